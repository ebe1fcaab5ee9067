//! Runs the checks of each level that the target has. It uses no clock, thread or file.

#[allow(dead_code, unused_imports, reason = "the other checks run in the main package")]
#[path = "../../properties/check/mod.rs"]
mod check;
#[allow(dead_code, unused_imports, reason = "the same")]
#[path = "../../properties/generate/mod.rs"]
mod generate;
#[path = "../../properties/level.rs"]
mod level;
mod sizes;

use glushkov::testing::Tuning;

#[cfg(not(target_family = "wasm"))]
fn print(line: &str) {
    println!("{line}");
}

#[cfg(target_family = "wasm")]
fn print(line: &str) {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        fn print_line(start: *const u8, len: usize);
    }
    // SAFETY: `run.js` only reads those bytes.
    unsafe { print_line(line.as_ptr(), line.len()) }
}

fn main() {
    std::panic::set_hook(Box::new(|panic| print(&panic.to_string())));
    // An emulator is too slow to run the portable level again, and it has 64 bits like the host.
    let is_small = usize::BITS < 64;
    for name in Tuning::levels().into_iter().take(if is_small { 2 } else { 1 }) {
        print(&level::all(name).unwrap_or_else(|error| panic!("{name}: {error}")));
    }
    if is_small {
        sizes::all();
        print("passed 32 bits: counts, offsets and repeats beyond them, and the analyser");
    }
}
