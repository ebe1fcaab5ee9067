//! The generator and the checks of the property tests, for the fuzz targets.

#[path = "../tests/properties/check/mod.rs"]
pub mod check;
#[path = "../tests/redos/claims/mod.rs"]
pub mod claims;
#[path = "../tests/properties/generate/mod.rs"]
pub mod generate;

/// Panics if the check failed. cargo-fuzz then prints the case.
pub fn expect(verdict: check::Verdict) {
    if let Err(error) = verdict {
        panic!("{error}");
    }
}
