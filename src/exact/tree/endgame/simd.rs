//! Sixteen-bit tallies indexed by [`Bits`], on AVX-512 masks or in portable code.

#![allow(unsafe_code)]

use crate::containers::bits::{Bits, CAPACITY};
use crate::exact::simd::{Instructions, Simd};

/// Tallies in one AVX-512 register.
pub(super) const GROUP: usize = 32;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(super) struct Tallies(pub(super) [i16; CAPACITY]);

impl Tallies {
    pub(super) const ZERO: Self = Self([0; CAPACITY]);
}

/// Operations on the tallies that are in use; the others are left undefined.
pub(super) trait Arithmetic {
    /// How many tallies are in use.
    const WIDTH: usize;
    /// `out = start`, less `weights[i]` at the members of `sets[i]` for each `i` in `which`.
    fn subtract(out: &mut Tallies, start: &Tallies, which: Bits, sets: &[Bits], weights: &Tallies);
    /// The greatest tally `among` some places, or 0.
    fn greatest(tallies: &Tallies, among: Bits) -> i16;
    fn at_least(tallies: &Tallies, threshold: i16) -> Bits;
    /// Runs `routine` in a function that is compiled for this instruction set.
    fn call<R: Routine>(routine: R) -> R::Output;
}

/// Code that is compiled once for each arithmetic. `run` must be inlined to gain its instructions.
pub(super) trait Routine {
    type Output;
    fn run<A: Arithmetic>(self) -> Self::Output;
}

/// Runs `routine` with the arithmetic of `simd` for `width` tallies.
pub(super) fn run<R: Routine>(routine: R, width: usize, simd: Simd) -> R::Output {
    match (simd.instructions(), width.div_ceil(GROUP)) {
        (Instructions::Portable, _) => Portable::<32, false>::call(routine),
        #[cfg(target_arch = "x86_64")]
        (Instructions::Avx2, ..=5) => Portable::<20, true>::call(routine),
        #[cfg(target_arch = "x86_64")]
        (Instructions::Avx2, _) => Portable::<32, true>::call(routine),
        #[cfg(target_arch = "x86_64")]
        (Instructions::Avx512, groups) => match groups {
            ..=4 => x86::Avx512Tallies::<4>::call(routine),
            5 => x86::Avx512Tallies::<5>::call(routine),
            6 | 7 => x86::Avx512Tallies::<7>::call(routine),
            _ => x86::Avx512Tallies::<8>::call(routine),
        },
    }
}

/// Works on `BYTES × 8` tallies, eight at a time, which compilers vectorize on any target.
/// Only `run` sets `AVX2`, for a [`Simd`] that has it.
struct Portable<const BYTES: usize, const AVX2: bool>;

/// Each byte with its bits spread to 0 or -1.
static SPREAD: [[i16; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut place = 0;
    while place < 256 * 8 {
        table[place / 8][place % 8] = -(((place / 8) >> (place % 8) & 1) as i16);
        place += 1;
    }
    table
};

#[inline(always)]
fn spread(bits: &Bits, byte: usize) -> &'static [i16; 8] {
    &SPREAD[(bits.0[byte / 8] >> (8 * (byte % 8))) as u8 as usize]
}

impl<const BYTES: usize, const AVX2: bool> Arithmetic for Portable<BYTES, AVX2> {
    const WIDTH: usize = 8 * BYTES;

    #[inline(always)]
    fn subtract(out: &mut Tallies, start: &Tallies, which: Bits, sets: &[Bits], weights: &Tallies) {
        *out = *start;
        for index in which.iter() {
            let weight = weights.0[index];
            for (byte, eight) in out.0.as_chunks_mut::<8>().0[..BYTES].iter_mut().enumerate() {
                let mask = spread(&sets[index], byte);
                *eight = std::array::from_fn(|lane| eight[lane].wrapping_sub(mask[lane] & weight));
            }
        }
    }

    #[inline(always)]
    fn greatest(tallies: &Tallies, among: Bits) -> i16 {
        let mut best = [0; 8];
        for (byte, eight) in tallies.0.as_chunks::<8>().0[..BYTES].iter().enumerate() {
            let mask = spread(&among, byte);
            best = std::array::from_fn(|lane| best[lane].max(eight[lane] & mask[lane]));
        }
        best.into_iter().fold(0, i16::max)
    }

    #[inline(always)]
    fn at_least(tallies: &Tallies, threshold: i16) -> Bits {
        let mut bits = Bits::EMPTY;
        for (byte, eight) in tallies.0.as_chunks::<8>().0[..BYTES].iter().enumerate() {
            let flags = u64::from_le_bytes(eight.map(|tally| u8::from(tally >= threshold)));
            // The product gathers the low bit of each byte in the top byte.
            bits.0[byte / 8] |= (flags.wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * (byte % 8));
        }
        bits
    }

    fn call<R: Routine>(routine: R) -> R::Output {
        #[cfg(target_arch = "x86_64")]
        if AVX2 {
            // SAFETY: an AVX2 `Simd` exists only where the processor has these features.
            return unsafe { x86::call_avx2::<Self, R>(routine) };
        }
        routine.run::<Self>()
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Arithmetic, Bits, CAPACITY, GROUP, Routine, Tallies};

    #[target_feature(enable = "avx2,popcnt,bmi1,bmi2")]
    pub(super) fn call_avx2<A: Arithmetic, R: Routine>(routine: R) -> R::Output {
        routine.run::<A>()
    }

    /// Works on `GROUPS ≤ 8` registers. Only `run` names it, for a [`Simd`] that has AVX-512.
    pub(super) struct Avx512Tallies<const GROUPS: usize>;

    #[inline(always)]
    fn mask(bits: &Bits, group: usize) -> u32 {
        assert!(group < CAPACITY / GROUP);
        // SAFETY: `bits` is eight aligned little-endian `u32`s. Reading one from memory lets it go
        // straight into a mask register.
        unsafe { bits.0.as_ptr().cast::<u32>().add(group).read() }
    }

    #[inline(always)]
    fn load(tallies: &Tallies, group: usize) -> __m512i {
        // SAFETY: the slice holds one register, and the processor has AVX-512.
        unsafe { _mm512_loadu_epi16(tallies.0[GROUP * group..][..GROUP].as_ptr()) }
    }

    #[target_feature(enable = "avx512bw,avx512vl,popcnt,bmi1,bmi2")]
    fn call_avx512<const GROUPS: usize, R: Routine>(routine: R) -> R::Output {
        routine.run::<Avx512Tallies<GROUPS>>()
    }

    impl<const GROUPS: usize> Arithmetic for Avx512Tallies<GROUPS> {
        const WIDTH: usize = GROUP * GROUPS;

        #[inline(always)]
        fn subtract(out: &mut Tallies, start: &Tallies, which: Bits, sets: &[Bits], weights: &Tallies) {
            // SAFETY: the processor has AVX-512BW, and each store fills a slice of one register.
            unsafe {
                let mut sums = [_mm512_setzero_si512(); GROUPS];
                for (group, sum) in sums.iter_mut().enumerate() {
                    *sum = load(start, group);
                }
                for index in which.iter() {
                    let weight = _mm512_set1_epi16(weights.0[index]);
                    for (group, sum) in sums.iter_mut().enumerate() {
                        *sum = _mm512_mask_sub_epi16(*sum, mask(&sets[index], group), *sum, weight);
                    }
                }
                for (group, sum) in sums.into_iter().enumerate() {
                    _mm512_storeu_epi16(out.0[GROUP * group..][..GROUP].as_mut_ptr(), sum);
                }
            }
        }

        #[inline(always)]
        fn greatest(tallies: &Tallies, among: Bits) -> i16 {
            // SAFETY: the processor has AVX-512BW.
            unsafe {
                let mut best = _mm512_setzero_si512();
                for group in 0..GROUPS {
                    best = _mm512_mask_max_epi16(best, mask(&among, group), best, load(tallies, group));
                }
                let half =
                    _mm256_max_epi16(_mm512_castsi512_si256(best), _mm512_extracti64x4_epi64::<1>(best));
                let quarter =
                    _mm_max_epi16(_mm256_castsi256_si128(half), _mm256_extracti128_si256::<1>(half));
                !(_mm_cvtsi128_si32(_mm_minpos_epu16(_mm_xor_si128(quarter, _mm_set1_epi16(-1)))) as i16)
            }
        }

        #[inline(always)]
        fn at_least(tallies: &Tallies, threshold: i16) -> Bits {
            let mut bits = Bits::EMPTY;
            for group in 0..GROUPS {
                // SAFETY: the processor has AVX-512BW.
                let flags =
                    unsafe { _mm512_cmpge_epi16_mask(load(tallies, group), _mm512_set1_epi16(threshold)) };
                bits.0[group / 2] |= u64::from(flags) << (GROUP * (group % 2));
            }
            bits
        }

        #[inline(always)]
        fn call<R: Routine>(routine: R) -> R::Output {
            // SAFETY: an AVX-512 `Simd` exists only where the processor has these features.
            unsafe { call_avx512::<GROUPS, R>(routine) }
        }
    }
}
