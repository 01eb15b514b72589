//! A limit on hops. A whole test is slow, so the pair that last kept a member in is tried first.

use super::super::selection::Selection;
use super::Probe;
use super::diameter::{is_short, weakness};
use super::failures::SingleFailures;
use crate::formulation::Structure;
use crate::graph::robustness::Weakness;

/// The pairs that are kept for each vertex.
const REMEMBERED: usize = 4;

pub(in super::super) struct Hops {
    /// The quicker test of the connectivity that the limit implies.
    connectivity: Probe,
    failures: SingleFailures,
    /// For each vertex, what has failed without it, the latest first.
    excuses: Vec<Vec<Weakness>>,
    /// The search that last came to each vertex.
    marks: Vec<u64>,
    clock: u64,
    queue: Vec<u32>,
}

impl Hops {
    pub(super) fn new(connectivity: Probe, count: usize) -> Self {
        Self {
            connectivity,
            failures: SingleFailures::default(),
            excuses: vec![Vec::new(); count],
            marks: vec![0; count],
            clock: 0,
            queue: Vec::new(),
        }
    }

    /// As [`Probe::try_drop`]. Except in an ordinary club, the set need only have its connectivity before.
    pub(super) fn try_drop(&mut self, set: &mut Selection<'_>, vertex: usize, limit: usize) -> Option<bool> {
        if self.connectivity.try_drop(set, vertex, limit)? && !self.holds_without(set, vertex) {
            set.add(vertex);
        }
        Some(!set.contains(vertex))
    }

    /// Removes `vertex`, which has just joined, if it is too far from another member of a club.
    pub(super) fn undo_if_far(&mut self, set: &mut Selection<'_>, vertex: usize) {
        let is_near = match set.formulation.structure {
            Structure::Club { r: 1, .. } => is_short(set),
            Structure::Club { .. } => self.weakness(set, Some(vertex)) == Some(None),
            _ => true,
        };
        if !is_near {
            set.remove(vertex);
        }
    }

    /// As [`weakness`], of a set that had none before `newest` joined.
    fn weakness(&mut self, set: &Selection<'_>, newest: Option<usize>) -> Option<Option<Weakness>> {
        match set.formulation.structure {
            Structure::Club { s, r: 2 } if (3..=SingleFailures::MAX_MEMBERS).contains(&set.len()) => {
                Some(self.failures.weakness(set, s, newest))
            }
            _ => weakness(set),
        }
    }

    fn holds_without(&mut self, set: &Selection<'_>, vertex: usize) -> bool {
        if let Structure::Club { r: 1, .. } = set.formulation.structure {
            // No path between two members passes through a leaf.
            return set.count(vertex) <= 1 || is_short(set);
        }
        let mut excuses = std::mem::take(&mut self.excuses[vertex]);
        let holds = match excuses.iter().position(|excuse| self.still_fails(set, excuse)) {
            Some(place) => {
                excuses[..=place].rotate_right(1);
                false
            }
            None => self
                .weakness(set, None)
                .is_some_and(|found| found.map(|found| excuses.insert(0, found)).is_none()),
        };
        excuses.truncate(REMEMBERED);
        self.excuses[vertex] = excuses;
        holds
    }

    fn still_fails(&mut self, set: &Selection<'_>, &((a, b), ref failed): &Weakness) -> bool {
        let structure = set.formulation.structure;
        if matches!(structure, Structure::Club { .. }) && !(set.contains(a) && set.contains(b)) {
            return false;
        }
        self.clock += 1;
        failed.iter().chain([&a]).for_each(|&v| self.marks[v] = self.clock);
        self.queue.clear();
        self.queue.push(a as u32);
        let mut head = 0;
        for _ in 1..structure.diameter().unwrap_or(0).min(set.len() + 1) {
            for place in std::mem::replace(&mut head, self.queue.len())..self.queue.len() {
                for &next in set.around(self.queue[place] as usize) {
                    if std::mem::replace(&mut self.marks[next as usize], self.clock) != self.clock {
                        self.queue.push(next);
                    }
                }
            }
        }
        set.charge(30 + 20 * self.queue.len());
        !set.around(b)
            .iter()
            .map(|&v| v as usize)
            .any(|v| self.marks[v] == self.clock && !failed.contains(&v))
    }
}
