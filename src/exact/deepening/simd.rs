//! Counts the open rows of every column at once, on AVX2 or in portable code.
//!
//! A *plane* holds four rows, as the low bits of one byte for each column. With the open ones among
//! them as a mask, a table look-up counts them for a whole register of columns.

#![allow(unsafe_code)]

use crate::exact::simd::{Instructions, Simd};

/// The columns in one word of a bitset, and so in one [`Bytes`].
pub(super) const LANES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(64))]
pub(super) struct Bytes(pub(super) [u8; LANES]);

impl Bytes {
    pub(super) const ZERO: Self = Self([0; LANES]);
}

/// Planes of `stride` blocks each, and the open rows of each.
#[derive(Clone, Copy)]
pub(super) struct Planes<'a> {
    pub(super) blocks: &'a [Bytes],
    pub(super) stride: usize,
    pub(super) masks: &'a [u8],
}

pub(super) trait Counter {
    /// Adds to each of `gains` the open rows of its column, up to 255.
    fn add_counts(gains: &mut [Bytes], planes: Planes<'_>);
    /// The lanes that hold at least `threshold`.
    fn at_least(gains: &Bytes, threshold: u8) -> u64;
}

/// Code that is compiled once for each counter. `run` must be inlined to gain its instructions.
pub(super) trait Counting {
    type Output;
    fn run<C: Counter>(self) -> Self::Output;
}

pub(super) fn run<R: Counting>(code: R, simd: Simd) -> R::Output {
    match simd.instructions() {
        Instructions::Portable => code.run::<Portable>(),
        // SAFETY: both kinds of `Simd` exist only where the processor has these features.
        #[cfg(target_arch = "x86_64")]
        Instructions::Avx2 | Instructions::Avx512 => unsafe { x86::run_avx2(code) },
    }
}

struct Portable;

impl Counter for Portable {
    #[inline(always)]
    fn add_counts(gains: &mut [Bytes], Planes { blocks, stride, masks }: Planes<'_>) {
        for (plane, &mask) in blocks.chunks_exact(stride).zip(masks) {
            for (gains, block) in gains.iter_mut().zip(plane) {
                for (gain, rows) in gains.0.iter_mut().zip(block.0) {
                    let pairs = (rows & mask & 5) + ((rows & mask) >> 1 & 5);
                    *gain = gain.saturating_add((pairs & 3) + (pairs >> 2));
                }
            }
        }
    }

    #[inline(always)]
    fn at_least(gains: &Bytes, threshold: u8) -> u64 {
        gains.0.as_chunks::<8>().0.iter().rev().fold(0, |lanes, eight| {
            let flags = u64::from_le_bytes(eight.map(|gain| u8::from(gain >= threshold)));
            // The product gathers the low bit of each byte in the top byte.
            lanes << 8 | flags.wrapping_mul(0x0102_0408_1020_4080) >> 56
        })
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Bytes, Counter, Counting, Planes};

    /// For each mask, the number of its bits in each nibble.
    static COUNTS: [[u8; 16]; 16] = {
        let (mut table, mut place) = ([[0; 16]; 16], 0usize);
        while place < 256 {
            table[place / 16][place % 16] = ((place / 16) & (place % 16)).count_ones() as u8;
            place += 1;
        }
        table
    };

    /// Only `run_avx2` names it.
    struct Avx2;

    #[target_feature(enable = "avx2,popcnt,bmi1,bmi2")]
    pub(super) fn run_avx2<R: Counting>(code: R) -> R::Output {
        code.run::<Avx2>()
    }

    #[inline(always)]
    fn halves(bytes: &Bytes) -> [__m256i; 2] {
        // SAFETY: both types are 64 bytes long, and any bits are valid for either.
        unsafe { std::mem::transmute(*bytes) }
    }

    /// [`Counter::add_counts`] on the `COUNT` blocks from `first` on, whose sums fit the registers.
    #[inline(always)]
    fn add_blocks<const COUNT: usize>(gains: &mut [Bytes], first: usize, planes: Planes<'_>) {
        let gains = &mut gains[first..first + COUNT];
        let mut sums: [[__m256i; 2]; COUNT] = std::array::from_fn(|block| halves(&gains[block]));
        let mut start = first;
        for &mask in planes.masks {
            // SAFETY: the processor has AVX2, and a table is 16 bytes long.
            unsafe {
                let table = _mm256_broadcastsi128_si256(_mm_loadu_si128(
                    COUNTS[usize::from(mask & 15)].as_ptr().cast(),
                ));
                for (sums, block) in sums.iter_mut().zip(&planes.blocks[start..start + COUNT]) {
                    let [low, high] = halves(block);
                    sums[0] = _mm256_adds_epu8(sums[0], _mm256_shuffle_epi8(table, low));
                    sums[1] = _mm256_adds_epu8(sums[1], _mm256_shuffle_epi8(table, high));
                }
            }
            start += planes.stride;
        }
        for (gains, sums) in gains.iter_mut().zip(sums) {
            // SAFETY: as in `halves`.
            *gains = unsafe { std::mem::transmute::<[__m256i; 2], Bytes>(sums) };
        }
    }

    impl Counter for Avx2 {
        #[inline(always)]
        fn add_counts(gains: &mut [Bytes], planes: Planes<'_>) {
            let mut first = 0;
            while gains.len() - first > 5 {
                add_blocks::<4>(gains, first, planes);
                first += 4;
            }
            match gains.len() - first {
                1 => add_blocks::<1>(gains, first, planes),
                2 => add_blocks::<2>(gains, first, planes),
                3 => add_blocks::<3>(gains, first, planes),
                4 => add_blocks::<4>(gains, first, planes),
                5 => add_blocks::<5>(gains, first, planes),
                _ => {}
            }
        }

        #[inline(always)]
        fn at_least(gains: &Bytes, threshold: u8) -> u64 {
            let [low, high] = halves(gains);
            // SAFETY: the processor has AVX2.
            unsafe {
                let least = _mm256_set1_epi8(threshold as i8);
                let low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(low, least), low));
                let high = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(high, least), high));
                u64::from(low as u32) | u64::from(high as u32) << 32
            }
        }
    }
}
