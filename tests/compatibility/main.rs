//! Programs that were written against each release, and that must go on working.
//!
//! A folder `release_NUMBER_COMMIT`, here or in `python/`, uses all that its commit added to the
//! releases before it. `.ci/compatibility releases` finds the commits by these names, and runs the
//! programs on them too.

#![expect(clippy::duplicate_mod, reason = "`text.rs` is compiled once for each type of text")]

/// Compiles only if each type has all of the traits.
macro_rules! implement {
    ($($type:ty),+ => $($traits:tt)+) => {
        const _: () = {
            const fn check<T: $($traits)+>() {}
            $(check::<$type>();)+
        };
    };
}

mod auto_traits;
#[cfg(unix)]
mod command;
mod release_1_5b20f3e;
mod release_2_f89fade;
