//! The memory budget of a solve. Engines lease what they reckon that their tables take.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// The bytes that all engines together may hold.
#[derive(Debug)]
pub(crate) struct Memory {
    limit: usize,
    leased: AtomicUsize,
}

impl Memory {
    pub(crate) fn new(limit: usize) -> Self {
        Self { limit, leased: 0.into() }
    }

    pub(crate) fn free(&self) -> usize {
        self.limit.saturating_sub(self.leased.load(Ordering::Relaxed))
    }

    /// A lease of `bytes` that are in use already, whether they fit or not.
    pub(crate) fn claim(&self, bytes: usize) -> Lease<'_> {
        self.leased.fetch_add(bytes, Ordering::Relaxed);
        Lease { memory: self, bytes: bytes.into(), was_refused: false.into() }
    }
}

/// One holder's part of the budget, which returns when it is dropped.
#[derive(Debug)]
pub(crate) struct Lease<'a> {
    memory: &'a Memory,
    bytes: AtomicUsize,
    was_refused: AtomicBool,
}

impl Lease<'_> {
    /// Raises the lease to `bytes`, and says whether they fit. It never falls, since freed tables
    /// mostly keep their capacity.
    #[inline]
    pub(crate) fn hold(&self, bytes: usize) -> bool {
        bytes <= self.bytes.load(Ordering::Relaxed) || self.grow(bytes)
    }

    fn grow(&self, bytes: usize) -> bool {
        let more = bytes - self.bytes.load(Ordering::Relaxed);
        let add = |leased: usize| leased.checked_add(more).filter(|&sum| sum <= self.memory.limit);
        let fits = self.memory.leased.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add).is_ok();
        if fits {
            self.bytes.store(bytes, Ordering::Relaxed);
        } else {
            self.was_refused.store(true, Ordering::Relaxed);
        }
        fits
    }

    pub(crate) fn was_refused(&self) -> bool {
        self.was_refused.load(Ordering::Relaxed)
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        self.memory.leased.fetch_sub(*self.bytes.get_mut(), Ordering::Relaxed);
    }
}
