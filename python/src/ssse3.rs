//! Converts the alphabets of two bytes, such as Cyrillic, to UTF-8 eight characters at a time.

use std::arch::x86_64::*;

use crate::text::Unit;

const LANES: usize = 8;

/// By which of eight pairs of bytes are whole, the bytes to keep.
static SHUFFLES: [[u8; 16]; 256] = {
    let mut shuffles = [[0; 16]; 256];
    let mut index = 0;
    while index < 256 * LANES {
        let (wide, lane) = (index / LANES, index % LANES);
        let place = lane + (wide & ((1 << lane) - 1)).count_ones() as usize;
        // The next lane overwrites the second byte if that does not count.
        shuffles[wide][place] = 2 * lane as u8;
        shuffles[wide][place + 1] = 2 * lane as u8 + 1;
        index += 1;
    }
    shuffles
};

#[inline]
pub fn is_available() -> bool {
    is_x86_feature_detected!("ssse3") && is_x86_feature_detected!("popcnt")
}

/// Converts units for as long as they are below U+0800, or somewhat less far. Returns how many it has
/// read, and the bytes that they took.
///
/// # Safety
///
/// `is_available` must hold, and `out` must have room for two bytes for each unit.
#[target_feature(enable = "ssse3,popcnt")]
pub unsafe fn encode<T: Unit>(units: &[T], out: *mut u8) -> (usize, usize) {
    let (mut read, mut len) = (0, 0);
    while read < units.len() && units.len() >= LANES {
        // The last eight may overlap those before them.
        let from = read.min(units.len() - LANES);
        let place = units[from..from + LANES].as_ptr().cast::<__m128i>();
        let zero = _mm_setzero_si128();
        // SAFETY: each load reads just those eight units.
        let codes = unsafe {
            match size_of::<T>() {
                1 => _mm_unpacklo_epi8(_mm_loadl_epi64(place), zero),
                2 => _mm_loadu_si128(place),
                _ => _mm_packs_epi32(_mm_loadu_si128(place), _mm_loadu_si128(place.add(1))),
            }
        };
        if _mm_movemask_epi8(_mm_cmpeq_epi16(_mm_srli_epi16(codes, 11), zero)) != 0xFFFF {
            break;
        }
        let is_wide = _mm_cmpgt_epi16(codes, _mm_set1_epi16(0x7F));
        let tails = _mm_slli_epi16(_mm_and_si128(codes, _mm_set1_epi16(0x3F)), 8);
        let pairs = _mm_or_si128(
            _mm_or_si128(_mm_srli_epi16(codes, 6), tails),
            _mm_set1_epi16(0x80C0_u16 as i16),
        );
        let pairs = _mm_or_si128(_mm_and_si128(is_wide, pairs), _mm_andnot_si128(is_wide, codes));
        let wide = _mm_movemask_epi8(_mm_packs_epi16(is_wide, zero)) as u8;
        let again = read - from;
        len -= again + (wide & !(u8::MAX << again)).count_ones() as usize;
        // SAFETY: a shuffle has 16 bytes, and `len` is at most twice `from`, which has eight units after it.
        unsafe {
            let shuffle = _mm_loadu_si128(SHUFFLES[usize::from(wide)].as_ptr().cast());
            _mm_storeu_si128(out.add(len).cast(), _mm_shuffle_epi8(pairs, shuffle));
        }
        (read, len) = (from + LANES, len + LANES + wide.count_ones() as usize);
    }
    (read, len)
}
