//! Sixteen-bit tallies indexed by [`Bits`], on AVX-512, on AVX2 or in portable code.

#![allow(unsafe_code)]

use crate::containers::bits::{Bits, CAPACITY};
use crate::exact::simd::{Instructions, Simd};

/// Tallies in one AVX-512 register, or in two of AVX2.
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
        (Instructions::Portable, _) => Portable::call(routine),
        #[cfg(target_arch = "x86_64")]
        (Instructions::Avx2, groups) => match groups {
            ..=4 => x86::Avx2Tallies::<4>::call(routine),
            5 => x86::Avx2Tallies::<5>::call(routine),
            6 | 7 => x86::Avx2Tallies::<7>::call(routine),
            _ => x86::Avx2Tallies::<8>::call(routine),
        },
        #[cfg(target_arch = "x86_64")]
        (Instructions::Avx512, groups) => match groups {
            ..=4 => x86::Avx512Tallies::<4>::call(routine),
            5 => x86::Avx512Tallies::<5>::call(routine),
            6 | 7 => x86::Avx512Tallies::<7>::call(routine),
            _ => x86::Avx512Tallies::<8>::call(routine),
        },
    }
}

/// Works on eight tallies at a time, which compilers vectorize on any target.
struct Portable;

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

impl Arithmetic for Portable {
    const WIDTH: usize = CAPACITY;

    #[inline(always)]
    fn subtract(out: &mut Tallies, start: &Tallies, which: Bits, sets: &[Bits], weights: &Tallies) {
        *out = *start;
        for index in which.iter() {
            let weight = weights.0[index];
            for (byte, eight) in out.0.as_chunks_mut::<8>().0.iter_mut().enumerate() {
                let mask = spread(&sets[index], byte);
                *eight = std::array::from_fn(|lane| eight[lane].wrapping_sub(mask[lane] & weight));
            }
        }
    }

    #[inline(always)]
    fn greatest(tallies: &Tallies, among: Bits) -> i16 {
        let mut best = [0; 8];
        for (byte, eight) in tallies.0.as_chunks::<8>().0.iter().enumerate() {
            let mask = spread(&among, byte);
            best = std::array::from_fn(|lane| best[lane].max(eight[lane] & mask[lane]));
        }
        best.into_iter().fold(0, i16::max)
    }

    #[inline(always)]
    fn at_least(tallies: &Tallies, threshold: i16) -> Bits {
        let mut bits = Bits::EMPTY;
        for (byte, eight) in tallies.0.as_chunks::<8>().0.iter().enumerate() {
            let flags = u64::from_le_bytes(eight.map(|tally| u8::from(tally >= threshold)));
            // The product gathers the low bit of each byte in the top byte.
            bits.0[byte / 8] |= (flags.wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * (byte % 8));
        }
        bits
    }

    fn call<R: Routine>(routine: R) -> R::Output {
        routine.run::<Self>()
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Arithmetic, Bits, CAPACITY, GROUP, Routine, Tallies};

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
                greatest_lane(_mm256_max_epi16(
                    _mm512_castsi512_si256(best),
                    _mm512_extracti64x4_epi64::<1>(best),
                ))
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

    /// Works on `GROUPS ≤ 8` pairs of registers. Only `run` names it, for a [`Simd`] that has AVX2.
    pub(super) struct Avx2Tallies<const GROUPS: usize>;

    #[target_feature(enable = "avx2,popcnt,bmi1,bmi2")]
    fn call_avx2<const GROUPS: usize, R: Routine>(routine: R) -> R::Output {
        routine.run::<Avx2Tallies<GROUPS>>()
    }

    #[inline(always)]
    fn load_half(tallies: &Tallies, half: usize) -> __m256i {
        // SAFETY: the slice holds one register, and the processor has AVX2.
        unsafe { _mm256_loadu_si256(tallies.0[16 * half..][..16].as_ptr().cast()) }
    }

    /// [`Arithmetic::subtract`] on the `COUNT` groups from `first` on, whose sums fit the registers.
    ///
    /// A group's 32 bits are copied to every pair of lanes, so even lanes see the low 16 and odd
    /// lanes the high 16. Each lane keeps one bit, and takes the weight with the sign of that.
    #[inline(always)]
    fn subtract_groups<const COUNT: usize>(
        first: usize,
        (out, start): (&mut Tallies, &Tallies),
        which: Bits,
        sets: &[Bits],
        weights: &Tallies,
    ) {
        // SAFETY: the processor has AVX2, and each store fills a slice of one register.
        unsafe {
            let both = _mm256_set1_epi32(0x1_0001);
            let low_bits = _mm256_sllv_epi32(both, _mm256_setr_epi32(0, 1, 2, 3, 8, 9, 10, 11));
            let high_bits = _mm256_slli_epi32::<4>(low_bits);
            let mut sums = [[_mm256_setzero_si256(); 2]; COUNT];
            for index in which.iter() {
                let (weight, set) = (_mm256_set1_epi16(weights.0[index]), &sets[index]);
                for (group, [low, high]) in sums.iter_mut().enumerate() {
                    let bits = _mm256_set1_epi32(mask(set, first + group) as i32);
                    *low =
                        _mm256_add_epi16(*low, _mm256_sign_epi16(weight, _mm256_and_si256(bits, low_bits)));
                    *high =
                        _mm256_add_epi16(*high, _mm256_sign_epi16(weight, _mm256_and_si256(bits, high_bits)));
                }
            }
            let even = _mm256_set1_epi32(0xffff);
            for (group, [low, high]) in sums.into_iter().enumerate() {
                // Bit 15 is the sign, so its lanes have summed the negatives.
                let high = _mm256_sign_epi16(high, high_bits);
                let halves = [
                    _mm256_packus_epi32(_mm256_and_si256(low, even), _mm256_and_si256(high, even)),
                    _mm256_packus_epi32(_mm256_srli_epi32::<16>(low), _mm256_srli_epi32::<16>(high)),
                ];
                for (offset, sum) in halves.into_iter().enumerate() {
                    let half = 2 * (first + group) + offset;
                    let rest = _mm256_sub_epi16(load_half(start, half), sum);
                    _mm256_storeu_si256(out.0[16 * half..][..16].as_mut_ptr().cast(), rest);
                }
            }
        }
    }

    impl<const GROUPS: usize> Arithmetic for Avx2Tallies<GROUPS> {
        const WIDTH: usize = GROUP * GROUPS;

        #[inline(always)]
        fn subtract(out: &mut Tallies, start: &Tallies, which: Bits, sets: &[Bits], weights: &Tallies) {
            if GROUPS == 5 {
                return subtract_groups::<5>(0, (out, start), which, sets, weights);
            }
            subtract_groups::<4>(0, (out, start), which, sets, weights);
            match GROUPS {
                7 => subtract_groups::<3>(4, (out, start), which, sets, weights),
                8 => subtract_groups::<4>(4, (out, start), which, sets, weights),
                _ => {}
            }
        }

        #[inline(always)]
        fn greatest(tallies: &Tallies, among: Bits) -> i16 {
            // SAFETY: the processor has AVX2.
            unsafe {
                let lanes = _mm256_setr_epi16(
                    1,
                    2,
                    4,
                    8,
                    16,
                    32,
                    64,
                    128,
                    256,
                    512,
                    1024,
                    2048,
                    4096,
                    8192,
                    16384,
                    i16::MIN,
                );
                let mut best = _mm256_setzero_si256();
                for half in 0..2 * GROUPS {
                    let bits = _mm256_set1_epi16((mask(&among, half / 2) >> (16 * (half % 2))) as i16);
                    let is_among = _mm256_cmpeq_epi16(_mm256_and_si256(bits, lanes), lanes);
                    best = _mm256_max_epi16(best, _mm256_and_si256(load_half(tallies, half), is_among));
                }
                greatest_lane(best)
            }
        }

        #[inline(always)]
        fn at_least(tallies: &Tallies, threshold: i16) -> Bits {
            let mut bits = Bits::EMPTY;
            for group in 0..GROUPS {
                // SAFETY: the processor has AVX2.
                let below = unsafe {
                    let threshold = _mm256_set1_epi16(threshold);
                    let low = _mm256_cmpgt_epi16(threshold, load_half(tallies, 2 * group));
                    let high = _mm256_cmpgt_epi16(threshold, load_half(tallies, 2 * group + 1));
                    _mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi16(
                        low, high,
                    )))
                };
                bits.0[group / 2] |= u64::from(!below as u32) << (GROUP * (group % 2));
            }
            bits
        }

        #[inline(always)]
        fn call<R: Routine>(routine: R) -> R::Output {
            // SAFETY: an AVX2 `Simd` exists only where the processor has these features.
            unsafe { call_avx2::<GROUPS, R>(routine) }
        }
    }

    /// The greatest of sixteen lanes, none of which is negative.
    #[inline(always)]
    fn greatest_lane(lanes: __m256i) -> i16 {
        // SAFETY: both arithmetics that call this run only where the processor has AVX2.
        unsafe {
            let half = _mm_max_epi16(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256::<1>(lanes));
            !(_mm_cvtsi128_si32(_mm_minpos_epu16(_mm_xor_si128(half, _mm_set1_epi16(-1)))) as i16)
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    #[derive(Clone, Copy)]
    struct Sample<'a> {
        tallies: &'a Tallies,
        sets: &'a [Bits],
        width: usize,
    }

    impl Routine for Sample<'_> {
        type Output = (Vec<i16>, i16, Vec<usize>);

        fn run<A: Arithmetic>(self) -> Self::Output {
            let Self { tallies, sets, width } = self;
            let mut out = Tallies::ZERO;
            A::subtract(&mut out, tallies, sets[0], sets, tallies);
            let high = A::at_least(tallies, tallies.0[0]).iter().filter(|&place| place < width).collect();
            (out.0[..width].to_vec(), A::greatest(tallies, sets[1]), high)
        }
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn every_arithmetic_gives_the_same(width in 2..=CAPACITY, seed: u64) {
            use rand::{Rng, SeedableRng};
            let mut random = crate::search::Random::seed_from_u64(seed);
            let tallies = &Tallies(std::array::from_fn(|_| random.random()));
            let sets: Vec<Bits> = (0..width).map(|_| (0..width).filter(|_| random.random()).collect()).collect();
            let results: Vec<_> = Simd::available().into_iter().map(|simd| run(Sample { tallies, sets: &sets, width }, width, simd)).collect();
            prop_assert!(results.iter().all(|result| *result == results[0]));
        }
    }
}
