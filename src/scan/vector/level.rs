//! The choice among instruction sets. On x86-64 it is made at run time.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
use super::neon::Neon;
use super::operations::Kernel;
use super::portable;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
use super::simd128::Simd128;
#[cfg(target_arch = "x86_64")]
use super::{ssse3::Ssse3, x86};

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    Neon(Neon),
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    Simd128(Simd128),
    #[cfg(target_arch = "x86_64")]
    Ssse3(Ssse3),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

/// The size of a level's vectors, by which the plan weighs its scanners.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "only x86-64 has all three")]
pub(crate) enum Width {
    /// There are none.
    Scalar,
    /// 128 bits.
    Narrow,
    /// 256 bits or more.
    Wide,
}

impl Level {
    /// From the widest, with their names. The last is always the portable one.
    pub(crate) fn available() -> impl Iterator<Item = (&'static str, Level)> {
        [
            #[cfg(target_arch = "x86_64")]
            ("avx512", x86::Avx512::detect().map(Instructions::Avx512)),
            #[cfg(target_arch = "x86_64")]
            ("avx2", x86::Avx2::detect().map(Instructions::Avx2)),
            #[cfg(target_arch = "x86_64")]
            ("ssse3", Ssse3::detect().map(Instructions::Ssse3)),
            #[cfg(all(
                target_arch = "aarch64",
                target_feature = "neon",
                target_endian = "little"
            ))]
            ("neon", Some(Instructions::Neon(Neon))),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            ("simd128", Some(Instructions::Simd128(Simd128))),
            ("portable", Some(Instructions::Portable)),
        ]
        .into_iter()
        .filter_map(|(name, found)| Some((name, Level(found?))))
    }

    /// The same level with the way to pack bits that this processor would not choose, if it has two.
    #[cfg(feature = "testing")]
    pub(crate) fn with_other_packing(self) -> Option<Level> {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2(v) => Some(Level(Instructions::Avx2(v.with_other_packing()))),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn width(self) -> Width {
        match self.0 {
            Instructions::Portable => Width::Scalar,
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Instructions::Neon(_) => Width::Narrow,
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Instructions::Simd128(_) => Width::Narrow,
            #[cfg(target_arch = "x86_64")]
            Instructions::Ssse3(_) => Width::Narrow,
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2(_) | Instructions::Avx512(_) => Width::Wide,
        }
    }

    #[inline]
    pub(crate) fn has_vectors(self) -> bool {
        self.width() != Width::Scalar
    }

    #[inline]
    pub(in crate::scan) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            Instructions::Portable => portable::run(kernel),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
            Instructions::Neon(v) => v.run(kernel),
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            Instructions::Simd128(v) => v.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Instructions::Ssse3(v) => v.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2(v) => v.run(kernel),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512(v) => v.run(kernel),
        }
    }
}

impl Default for Level {
    fn default() -> Level {
        #[cfg(feature = "testing-vectors")]
        if let Some(level) = chosen() {
            return level;
        }
        Level::available().next().map_or(Level(Instructions::Portable), |(_, level)| level)
    }
}

/// The level to which a benchmark holds this process. It must not time another by mistake.
#[cfg(feature = "testing-vectors")]
fn chosen() -> Option<Level> {
    static CHOSEN: std::sync::LazyLock<Option<Level>> = std::sync::LazyLock::new(|| {
        let name = std::env::var("GLUSHKOV_VECTORS").ok()?;
        let found = Level::available().find(|level| level.0 == name);
        Some(found.unwrap_or_else(|| panic!("GLUSHKOV_VECTORS: this processor lacks {name}")).1)
    });
    *CHOSEN
}
