//! Sixteen `f32` lanes on AVX-512, on AVX2 and in portable code, chosen at run time.

#![allow(unsafe_code)]

use crate::exact::simd::{Instructions, Simd};

/// The `f32`s in the widest register.
pub(super) const WIDTH: usize = 16;

/// Sixteen numbers in one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Block(pub(super) [f32; WIDTH]);

/// A [`Block`] in registers. The vector types are private, and [`run`] alone names them,
/// after it has seen that the processor has their instructions.
pub(super) trait Lanes: Copy {
    fn splat(value: f32) -> Self;
    fn load(block: &Block) -> Self;
    fn store(self, block: &mut Block);
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// `self * factor + addend`.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    /// `then` in the lanes where `self > other`, and `otherwise` in the rest.
    fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self;
    fn greatest(self) -> f32;
}

/// Code that is compiled once per instruction set.
pub(super) trait Vectorized {
    type Output;
    fn run<L: Lanes>(self) -> Self::Output;
}

pub(super) fn run<V: Vectorized>(simd: Simd, code: V) -> V::Output {
    match simd.instructions() {
        Instructions::Portable => code.run::<Block>(),
        // SAFETY: an AVX2 `Simd` exists only where the processor has AVX2 and FMA.
        #[cfg(target_arch = "x86_64")]
        Instructions::Avx2 => unsafe { x86::run_avx2(code) },
        // SAFETY: an AVX-512 `Simd` exists only where the processor has AVX-512F.
        #[cfg(target_arch = "x86_64")]
        Instructions::Avx512 => unsafe { x86::run_avx512(code) },
    }
}

impl Block {
    #[inline(always)]
    fn zip(self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        Self(std::array::from_fn(|lane| combine(self.0[lane], other.0[lane])))
    }
}

#[rustfmt::skip]
impl Lanes for Block {
    #[inline(always)] fn splat(value: f32) -> Self { Self([value; WIDTH]) }
    #[inline(always)] fn load(block: &Block) -> Self { *block }
    #[inline(always)] fn store(self, block: &mut Block) { *block = self; }
    #[inline(always)] fn add(self, other: Self) -> Self { self.zip(other, |a, b| a + b) }
    #[inline(always)] fn sub(self, other: Self) -> Self { self.zip(other, |a, b| a - b) }
    #[inline(always)] fn mul(self, other: Self) -> Self { self.zip(other, |a, b| a * b) }
    #[inline(always)] fn div(self, other: Self) -> Self { self.zip(other, |a, b| a / b) }
    #[inline(always)] fn max(self, other: Self) -> Self { self.zip(other, |a, b| if a > b { a } else { b }) }
    #[inline(always)] fn mul_add(self, factor: Self, addend: Self) -> Self { self.mul(factor).add(addend) }
    #[inline(always)] fn greatest(self) -> f32 { self.0.into_iter().fold(f32::MIN, f32::max) }
    #[inline(always)]
    fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
        Self(std::array::from_fn(|lane| if self.0[lane] > other.0[lane] { then.0[lane] } else { otherwise.0[lane] }))
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Block, Lanes, Vectorized};

    #[target_feature(enable = "avx2,fma")]
    pub(super) fn run_avx2<V: Vectorized>(code: V) -> V::Output {
        code.run::<Avx2>()
    }

    #[target_feature(enable = "avx512f")]
    pub(super) fn run_avx512<V: Vectorized>(code: V) -> V::Output {
        code.run::<Avx512>()
    }

    #[derive(Clone, Copy)]
    struct Avx2(__m256, __m256);

    #[derive(Clone, Copy)]
    struct Avx512(__m512);

    macro_rules! methods {
        ($(fn $name:ident($($parameter:tt)*) $(-> $output:ty)? $body:block)+) => {$(
            #[inline(always)]
            fn $name($($parameter)*) $(-> $output)? {
                // SAFETY: these types are used only below `run_avx2` and `run_avx512`, which have
                // the instructions, and a `Block` is 64 bytes long and aligned to 64.
                unsafe { $body }
            }
        )+};
    }

    impl Lanes for Avx512 {
        methods! {
            fn splat(value: f32) -> Self { Self(_mm512_set1_ps(value)) }
            fn load(block: &Block) -> Self { Self(_mm512_load_ps(block.0.as_ptr())) }
            fn store(self, block: &mut Block) { _mm512_store_ps(block.0.as_mut_ptr(), self.0) }
            fn add(self, other: Self) -> Self { Self(_mm512_add_ps(self.0, other.0)) }
            fn sub(self, other: Self) -> Self { Self(_mm512_sub_ps(self.0, other.0)) }
            fn mul(self, other: Self) -> Self { Self(_mm512_mul_ps(self.0, other.0)) }
            fn div(self, other: Self) -> Self { Self(_mm512_div_ps(self.0, other.0)) }
            fn max(self, other: Self) -> Self { Self(_mm512_max_ps(self.0, other.0)) }
            fn mul_add(self, factor: Self, addend: Self) -> Self { Self(_mm512_fmadd_ps(self.0, factor.0, addend.0)) }
            fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
                Self(_mm512_mask_blend_ps(_mm512_cmp_ps_mask::<_CMP_GT_OQ>(self.0, other.0), otherwise.0, then.0))
            }
            fn greatest(self) -> f32 { _mm512_reduce_max_ps(self.0) }
        }
    }

    impl Lanes for Avx2 {
        methods! {
            fn splat(value: f32) -> Self { Self(_mm256_set1_ps(value), _mm256_set1_ps(value)) }
            fn load(block: &Block) -> Self {
                Self(_mm256_load_ps(block.0.as_ptr()), _mm256_load_ps(block.0.as_ptr().add(8)))
            }
            fn store(self, block: &mut Block) {
                _mm256_store_ps(block.0.as_mut_ptr(), self.0);
                _mm256_store_ps(block.0.as_mut_ptr().add(8), self.1);
            }
            fn add(self, other: Self) -> Self { Self(_mm256_add_ps(self.0, other.0), _mm256_add_ps(self.1, other.1)) }
            fn sub(self, other: Self) -> Self { Self(_mm256_sub_ps(self.0, other.0), _mm256_sub_ps(self.1, other.1)) }
            fn mul(self, other: Self) -> Self { Self(_mm256_mul_ps(self.0, other.0), _mm256_mul_ps(self.1, other.1)) }
            fn div(self, other: Self) -> Self { Self(_mm256_div_ps(self.0, other.0), _mm256_div_ps(self.1, other.1)) }
            fn max(self, other: Self) -> Self { Self(_mm256_max_ps(self.0, other.0), _mm256_max_ps(self.1, other.1)) }
            fn mul_add(self, factor: Self, addend: Self) -> Self {
                Self(_mm256_fmadd_ps(self.0, factor.0, addend.0), _mm256_fmadd_ps(self.1, factor.1, addend.1))
            }
            fn if_above(self, other: Self, then: Self, otherwise: Self) -> Self {
                Self(
                    _mm256_blendv_ps(otherwise.0, then.0, _mm256_cmp_ps::<_CMP_GT_OQ>(self.0, other.0)),
                    _mm256_blendv_ps(otherwise.1, then.1, _mm256_cmp_ps::<_CMP_GT_OQ>(self.1, other.1)),
                )
            }
            fn greatest(self) -> f32 {
                let eight = _mm256_max_ps(self.0, self.1);
                let four = _mm_max_ps(_mm256_castps256_ps128(eight), _mm256_extractf128_ps::<1>(eight));
                let two = _mm_max_ps(four, _mm_movehl_ps(four, four));
                _mm_cvtss_f32(_mm_max_ss(two, _mm_movehdup_ps(two)))
            }
        }
    }
}
