//! Lazy DFAs: tables whose states are sets of positions, filled in as the text asks for them.

mod by_start;
mod counting;
mod dfas;
mod driver;
mod key;
mod lazy;
mod progress;
mod restart;
mod table;
mod transition;
mod visitor;
mod work;

pub(super) use counting::{CountingDfa, FIRST_CLOCK};
pub(super) use dfas::Dfas;
pub(super) use driver::{Driver, Repeats, Scratch};
pub(super) use lazy::{Action, Cut, LazyDfa, Policy, RECORDS, SKIPS, Start};
#[cfg(feature = "bindings")]
pub use progress::on_progress;
pub(super) use restart::{RestartDfa, Token};
pub(super) use table::{Cell, Cursor, Halt, State};
pub(super) use visitor::{Accept, LastAccept, Visitor};
pub(super) use work::{count_steps, count_work};
#[cfg(feature = "testing")]
pub use work::{take_steps, take_work};
