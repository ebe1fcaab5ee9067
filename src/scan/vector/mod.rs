//! Each kernel is written once, over a trait that each instruction set implements.

#[cfg(feature = "testing")]
mod check;
mod level;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128"),
))]
#[allow(unsafe_code)]
mod narrow;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[allow(unsafe_code)]
mod neon;
mod operations;
mod portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[allow(unsafe_code)]
mod simd128;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod ssse3;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86;

pub(crate) use level::{Level, Width};
pub(super) use operations::{BLOCK, Buckets, Classes, Kernel, PAIRS, Pext, Vector, first_bytes};
