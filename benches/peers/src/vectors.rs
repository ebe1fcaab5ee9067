//! The levels of vector instructions to which a run can be held.

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

/// The variable that glushkov reads, with its feature `testing-vectors`.
const VARIABLE: &str = "GLUSHKOV_VECTORS";
const WASM_TARGET: &str = "wasm32-unknown-unknown";

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Vectors {
    Portable,
    Ssse3,
    Neon,
    Avx2,
    Avx512,
    /// Glushkov and `regex` both run in WebAssembly, under Node
    Simd128,
}

fn wasm_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("wasm")
}

impl Vectors {
    pub fn name(self) -> String {
        self.to_possible_value().expect("no level is hidden").get_name().to_owned()
    }

    /// Holds this process and its workers to the level. It must come before any thread or search.
    pub fn prepare(self) -> Result<()> {
        if self == Vectors::Simd128 {
            return build_wasm();
        }
        ensure!(cfg!(feature = "vectors"), "`--vectors` needs a build with `--features vectors`");
        // SAFETY: there is no other thread yet.
        unsafe { env::set_var(VARIABLE, self.name()) };
        Ok(())
    }
}

/// `GLUSHKOV_CROSS` may name the folder of another toolchain, which has the target.
fn build_wasm() -> Result<()> {
    let mut cargo = Command::new("cargo");
    if let Some(toolchain) = env::var_os("GLUSHKOV_CROSS") {
        cargo.env("RUSTC", Path::new(&toolchain).join("bin/rustc"));
    }
    cargo.args(["build", "--release", "--target", WASM_TARGET, "--target-dir", "target"]);
    cargo.current_dir(wasm_folder()).env("RUSTFLAGS", "-C target-feature=+simd128");
    ensure!(cargo.status().context("cargo")?.success(), "the build for {WASM_TARGET} failed");
    Ok(())
}

/// A worker that runs its engine in WebAssembly.
pub fn wasm_worker() -> Command {
    let mut node = Command::new("node");
    // V8 would otherwise time its first, unoptimised code until another thread has replaced that.
    node.current_dir(wasm_folder()).args(["--no-liftoff", "worker.js"]);
    node.arg(format!("target/{WASM_TARGET}/release/peers_wasm.wasm"));
    node
}
