//! Every choice between the paths of a search, every meter, and every tuned constant.
//!
//! A path other than the table matcher and liveness is a shortcut. A *meter* weighs what a shortcut
//! has cost against the text that it has passed, and ends it when it no longer pays.
//!
//! | File | Decides |
//! |---|---|
//! | `strategy` | Which shortcuts a pattern allows, once for each pattern |
//! | `opening` | Where the first match of a search could start |
//! | `candidates` | Which scanner has its turn, as a search goes along |
//! | `meters` | When a shortcut ends |
//! | `counters` | Which repeats get counters, and when those take over |
//! | `pieces` | What a text in pieces may read again |
//! | `scanners` | What the scanners are built with, and how fast they are taken to be |
//! | `sets` | When a set is searched rule by rule |
//! | `sizes` | How large caches and blocks are |
//! | `tuning` | What tests can override |

mod candidates;
pub(super) mod counters;
pub(super) mod meters;
mod opening;
mod pieces;
mod query;
mod scanners;
pub(super) mod sets;
pub(super) mod sizes;
mod stage;
mod strategy;
mod tuning;

pub(super) use candidates::{Candidates, Planned};
pub(super) use meters::Meters;
pub(super) use opening::{Scanning, Window};
pub(super) use pieces::Credit;
pub use query::Anchor;
pub(crate) use query::Query;
pub(super) use stage::Stage;
pub(super) use strategy::Plan;
pub use tuning::Tuning;
