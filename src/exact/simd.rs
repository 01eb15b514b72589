//! Which vector instructions this processor has.

/// Proof that an instruction set is present: only detection makes one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Simd(Instructions);

#[derive(Clone, Copy, Debug)]
pub(super) enum Instructions {
    Portable,
    /// With FMA, POPCNT, BMI1 and BMI2.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// Those of `Avx2`, and AVX-512 F, BW and VL.
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

#[cfg(target_arch = "x86_64")]
macro_rules! has_all {
    ($($feature:tt),+) => { $(is_x86_feature_detected!($feature))&&+ };
}

impl Simd {
    /// Every instruction set that can run here, slowest first.
    pub(super) fn available() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        let has_avx2 = has_all!("avx2", "fma", "popcnt", "bmi1", "bmi2");
        let sets = [
            (true, Instructions::Portable),
            #[cfg(target_arch = "x86_64")]
            (has_avx2, Instructions::Avx2),
            #[cfg(target_arch = "x86_64")]
            (has_avx2 && has_all!("avx512f", "avx512bw", "avx512vl"), Instructions::Avx512),
        ];
        sets.into_iter().filter_map(|(is_present, set)| is_present.then_some(Self(set))).collect()
    }

    pub(super) fn fastest() -> Self {
        Self::available().pop().unwrap_or(Self(Instructions::Portable))
    }

    pub(super) fn instructions(self) -> Instructions {
        self.0
    }
}
