//! Finds symmetries by singling out columns and refining colours, until no two columns share one.
//!
//! A first path does so once. Each other choice at each of its levels, the deepest first, then seeks
//! a path with the same colours, which pairs the columns of the two.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::group::Permutation;
use super::pattern::{Colouring, Pattern};
use crate::search::{Work, Yielder};

/// A longer first path means many small, local symmetries, of which a search gains little.
const MAX_DEPTH: usize = 24;
/// The search ends after so many rounds of refinement. A grid takes one for every two steps across.
const MAX_ROUNDS: usize = 3_000;
/// Checking a permutation takes as long as so many rounds.
const ROUNDS_PER_CHECK: Work = 6;

/// A step of the first path.
struct Level {
    before: Colouring,
    /// The colour of which the first column was singled out, and the signature that came of it.
    colour: u64,
    signature: u64,
}

struct Refiner<'a, 'b> {
    pattern: Pattern<'a>,
    yielder: &'a mut Yielder<'b>,
    rounds_left: usize,
}

/// Generators of a group of symmetries of `pattern`.
pub(super) async fn generators(pattern: Pattern<'_>, yielder: &mut Yielder<'_>) -> Vec<Permutation> {
    let mut found = Vec::new();
    Refiner { pattern, yielder, rounds_left: MAX_ROUNDS }.search(&mut found).await;
    found
}

impl Refiner<'_, '_> {
    /// `None` once the rounds are used up.
    async fn refined(&mut self, mut colouring: Colouring, single: Option<usize>) -> Option<Colouring> {
        single.into_iter().for_each(|column| colouring.single_out(column));
        loop {
            self.rounds_left = self.rounds_left.checked_sub(1)?;
            self.yielder.spend(self.pattern.round_work()).await;
            if !self.pattern.refine(&mut colouring) {
                return Some(colouring);
            }
        }
    }

    async fn search(&mut self, found: &mut Vec<Permutation>) -> Option<()> {
        let (mut leaf, mut path) = (self.refined(self.pattern.first_colouring(), None).await?, Vec::new());
        let count = leaf.columns.len();
        // A symmetry that moves half the columns leaves at most three colours for four of them.
        (4 * leaf.count <= 3 * count).then_some(())?;
        while leaf.count < count {
            let (_, colour) = leaf.columns.iter().copied().sorted_unstable().dedup_with_count().max()?;
            let next = self.refined(leaf.clone(), leaf.cell(colour).first().copied()).await?;
            path.push(Level {
                colour,
                signature: next.signature(),
                before: std::mem::replace(&mut leaf, next),
            });
            (path.len() <= MAX_DEPTH).then_some(())?;
        }
        let mut orbits = UnionFind::<usize>::new(count);
        for depth in (0..path.len()).rev() {
            let cell = path[depth].before.cell(path[depth].colour);
            let mut tried = vec![cell[0]];
            for column in cell {
                if tried.iter().any(|&other| orbits.equiv(other, column)) {
                    continue;
                }
                tried.push(column);
                if let Some(images) = self.follow(&path[depth..], column, &leaf).await? {
                    images
                        .iter()
                        .enumerate()
                        .for_each(|(column, &image)| _ = orbits.union(column, image as usize));
                    found.push(images);
                }
            }
        }
        Some(())
    }

    /// A symmetry, if there is one, that maps `path` to a path which starts with `first` instead.
    async fn follow(
        &mut self,
        path: &[Level],
        first: usize,
        leaf: &Colouring,
    ) -> Option<Option<Permutation>> {
        let mut choices = vec![(path[0].before.clone(), vec![first])];
        while let Some((colouring, columns)) = choices.last_mut() {
            let Some(column) = columns.pop() else {
                choices.pop();
                continue;
            };
            let next = self.refined(colouring.clone(), Some(column)).await?;
            if next.signature() != path[choices.len() - 1].signature {
                continue;
            }
            if let Some(level) = path.get(choices.len()) {
                let cell = next.cell(level.colour);
                choices.push((next, cell));
                continue;
            }
            self.yielder.spend(ROUNDS_PER_CHECK * self.pattern.round_work()).await;
            let images = pairing(leaf, &next);
            if self.pattern.is_kept_by(&images) {
                return Some(Some(images));
            }
        }
        Some(None)
    }
}

/// Maps each column to the one whose colour has the same rank.
fn pairing(from: &Colouring, to: &Colouring) -> Permutation {
    let ranked = |colouring: &Colouring| {
        (0..from.columns.len()).sorted_unstable_by_key(|&column| colouring.columns[column])
    };
    let mut images = vec![0; from.columns.len()];
    ranked(from).zip(ranked(to)).for_each(|(column, image)| images[column] = image as u32);
    images.into()
}
