//! Sorted lists in one arena, from which entries are deleted lazily.

use super::order::LINES_PER_POLL;
use crate::search::{Entry, Limits};

#[derive(Clone, Copy, Default)]
struct Head {
    start: usize,
    len: u32,
    capacity: u32,
    /// How many of the `len` entries are not deleted.
    live: u32,
    signature: u64,
}

#[derive(Default)]
pub(super) struct EditableLists {
    heads: Vec<Head>,
    entries: Vec<Entry>,
}

/// A hash of a set of indices that keeps inclusion, so that most subset tests need no list.
pub(super) fn signature(indices: impl Iterator<Item = usize>) -> u64 {
    indices.fold(0, |bits, index| bits | 1 << ((index as u32).wrapping_mul(0x9E37_79B9) >> 26))
}

fn signature_of(entries: &[Entry]) -> u64 {
    signature(entries.iter().map(|entry| entry.index as usize))
}

impl EditableLists {
    /// Copies `lists`, with each index replaced by its place. Gives up when `limits` are reached.
    pub(super) fn renumbered<'a>(
        lists: impl ExactSizeIterator<Item = &'a [Entry]>,
        places: &[u32],
        entry_count: usize,
        limits: &Limits,
    ) -> Option<Self> {
        let mut all =
            Self { heads: Vec::with_capacity(lists.len()), entries: Vec::with_capacity(entry_count) };
        let mut copy = Vec::new();
        for (position, list) in lists.enumerate() {
            if position.is_multiple_of(LINES_PER_POLL) && limits.is_reached() {
                return None;
            }
            copy.clear();
            copy.extend(list.iter().map(|entry| Entry { index: places[entry.index as usize], ..*entry }));
            copy.sort_unstable_by_key(|entry| entry.index);
            all.add(&copy);
        }
        Some(all)
    }

    pub(super) fn add(&mut self, list: &[Entry]) {
        let (start, len) = (self.entries.len(), list.len() as u32);
        self.heads.push(Head { start, len, capacity: len, live: len, signature: signature_of(list) });
        self.entries.extend_from_slice(list);
    }

    /// The entries of `list`, some deleted ones included.
    #[inline]
    pub(super) fn get(&self, list: usize) -> &[Entry] {
        let head = &self.heads[list];
        &self.entries[head.start..head.start + head.len as usize]
    }

    #[inline]
    pub(super) fn live(&self, list: usize) -> usize {
        self.heads[list].live as usize
    }

    /// Whether `list` may hold all of a set with this signature.
    #[inline]
    pub(super) fn may_include(&self, list: usize, signature: u64) -> bool {
        signature & !self.heads[list].signature == 0
    }

    /// The amount at `index`, or 0.
    #[inline]
    pub(super) fn amount(&self, list: usize, index: usize) -> u32 {
        let entries = self.get(list);
        entries.binary_search_by_key(&(index as u32), |entry| entry.index).map_or(0, |at| entries[at].amount)
    }

    /// Appends an entry whose index is above all others.
    pub(super) fn push(&mut self, list: usize, entry: Entry) {
        let head = &mut self.heads[list];
        if head.len == head.capacity {
            let start = self.entries.len();
            self.entries.extend_from_within(head.start..head.start + head.len as usize);
            (head.start, head.capacity) = (start, 2 * head.len + 2);
            self.entries.resize(start + head.capacity as usize, entry);
        }
        self.entries[head.start + head.len as usize] = entry;
        head.len += 1;
        head.live += 1;
        head.signature |= signature_of(&[entry]);
    }

    /// Notes that one more index of `list` fails `is_live`. Takes amortized constant time.
    pub(super) fn lose_one(&mut self, list: usize, is_live: impl Fn(usize) -> bool) {
        let head = &mut self.heads[list];
        head.live -= 1;
        if 2 * head.live < head.len {
            let entries = &mut self.entries[head.start..head.start + head.len as usize];
            let mut kept = 0;
            for position in 0..entries.len() {
                entries[kept] = entries[position];
                kept += usize::from(is_live(entries[kept].index as usize));
            }
            head.len = kept as u32;
            head.signature = signature_of(&entries[..kept]);
        }
    }
}
