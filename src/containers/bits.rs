//! Sets of small numbers that live in registers: one word, or [`Bits`] for up to 256.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub};

use num_traits::PrimInt;

/// Four words, which stay in registers.
pub(crate) const CAPACITY: usize = 256;

/// The positions of the ones of `mask`, lowest first.
#[inline]
pub(crate) fn ones<M: PrimInt>(mut mask: M) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        (!mask.is_zero()).then(|| {
            let position = mask.trailing_zeros() as usize;
            mask = mask & (mask - M::one());
            position
        })
    })
}

/// The same for a bitset of any length.
#[inline(always)]
pub(crate) fn members(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |bit| 64 * index + bit))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(32))]
pub(crate) struct Bits(pub(crate) [u64; CAPACITY / 64]);

impl Bits {
    pub(crate) const EMPTY: Self = Self([0; CAPACITY / 64]);

    #[inline(always)]
    pub(crate) fn single(member: usize) -> Self {
        Self(std::array::from_fn(|word| u64::from(word == member / 64) << (member % 64)))
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones() + self.0[2].count_ones() + self.0[3].count_ones())
            as usize
    }

    #[inline(always)]
    pub(crate) fn iter(self) -> Members {
        Members { words: self.0, word: self.0[0], index: 0 }
    }

    /// The union of the `sets` that the members stand for.
    #[inline(always)]
    pub(crate) fn union_of(self, sets: &[Self]) -> Self {
        let mut union = Self::EMPTY;
        for member in self.iter() {
            union |= sets[member];
        }
        union
    }

    #[inline(always)]
    fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let (a, b) = (self.0, other.0);
        Self([combine(a[0], b[0]), combine(a[1], b[1]), combine(a[2], b[2]), combine(a[3], b[3])])
    }
}

pub(crate) struct Members {
    words: [u64; CAPACITY / 64],
    word: u64,
    index: usize,
}

impl Iterator for Members {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.index += 1;
            self.word = *self.words.get(self.index)?;
        }
        let member = 64 * self.index + self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(member % CAPACITY)
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut bits = Self::EMPTY;
        members.into_iter().for_each(|member| bits.0[member / 64] |= 1 << (member % 64));
        bits
    }
}

impl BitAnd for Bits {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }
}

impl BitOr for Bits {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }
}

impl Sub for Bits {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }
}

impl BitAndAssign for Bits {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

impl BitOrAssign for Bits {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
