//! The starts that the table matcher has parked in counters.

mod lanes;
mod ledger;
mod tickets;
mod window;

pub(super) use lanes::{Cohort, Parked};
