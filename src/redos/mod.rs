//! How slow a pattern can get in a backtracking engine, and how to repair it.
//!
//! ```
//! use glushkov::redos::{Dialect, Growth, Options, check};
//!
//! let report = check(r"\s+$", &Options::new().dialect(Dialect::JavaScript));
//! assert_eq!((report.growth(), report.degree()), (Growth::Polynomial, Some(2)));
//!
//! let attack = report.attack().unwrap().text(1000);
//! assert!(report.steps(&attack).unwrap() > 500_000);
//! ```
//!
//! A verdict is about plain backtracking. A real engine's optimisations can hide a fault on some
//! texts, or on all.

mod attack;
mod budget;
mod growth;
mod model;
mod options;
mod pattern;
mod repair;
mod report;

pub use crate::syntax::Dialect;
pub use attack::family::{Attack, Part};
pub use options::{Call, Keeps, Options};
pub use repair::{Examples, FixError, Repair, fix};
pub use report::{Growth, Report, check};
