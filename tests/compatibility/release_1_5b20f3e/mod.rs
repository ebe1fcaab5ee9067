//! The first release: the library, and the command.

mod bytes;
#[cfg(unix)]
pub mod command;
mod explain;
mod redos;
mod string;

/// Cargo refuses a manifest that asks for a feature which is gone.
#[test]
fn the_features() {
    let features = "cli default logging pattern std unstable use_std perf perf-backtrack perf-cache \
        perf-dfa perf-dfa-full perf-inline perf-literal perf-onepass unicode unicode-age \
        unicode-bool unicode-case unicode-gencat unicode-perl unicode-script unicode-segment";
    for feature in features.split(' ') {
        assert!(
            include_str!("../../../Cargo.toml").contains(&format!("\n{feature} = [")),
            "{feature}"
        );
    }
}
