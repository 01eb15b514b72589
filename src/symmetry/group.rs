//! A group of permutations, given by generators.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

use crate::search::{Budget, Random, Work};

/// The image of each column.
pub(crate) type Permutation = Box<[u32]>;

/// So many random elements generate a stabilizer, or at least its orbits, almost always.
const SAMPLES: usize = 8;

#[derive(Clone, Debug, Default)]
pub(crate) struct Group(Option<Arc<[Permutation]>>);

impl Group {
    pub(crate) fn new(mut generators: Vec<Permutation>) -> Self {
        generators.retain(|images| images.iter().zip(0..).any(|(&image, column)| image != column));
        generators.sort_unstable();
        generators.dedup();
        Self((!generators.is_empty()).then(|| generators.into()))
    }

    pub(crate) fn is_trivial(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn generators(&self) -> &[Permutation] {
        self.0.as_deref().unwrap_or_default()
    }

    /// The other columns in the orbit of `column`.
    pub(crate) fn images(&self, column: usize) -> Vec<usize> {
        if self.is_trivial() {
            Vec::new()
        } else {
            self.orbit(column as u32).0[1..].iter().map(|&c| c as usize).collect()
        }
    }

    /// The orbit of `root`, and for each other member the generator that first reached it.
    fn orbit(&self, root: u32) -> (Vec<u32>, FxHashMap<u32, usize>) {
        let (mut members, mut origins, mut done) = (vec![root], FxHashMap::default(), 0);
        while let Some(&member) = members.get(done) {
            done += 1;
            for (index, generator) in self.generators().iter().enumerate() {
                let image = generator[member as usize];
                if image != root && !origins.contains_key(&image) {
                    origins.insert(image, index);
                    members.push(image);
                }
            }
        }
        (members, origins)
    }

    /// A product of some generators, which is spread well enough over the group.
    pub(crate) fn element(&self, random: &mut Random, budget: &mut Budget<'_>) -> Permutation {
        let generators = self.generators();
        let mut product: Permutation =
            (0..generators.first().map_or(0, |first| first.len() as u32)).collect();
        for generator in generators.iter().cycle().take(4 * generators.len()).filter(|_| random.random()) {
            product.iter_mut().for_each(|image| *image = generator[*image as usize]);
            budget.spend(product.len() as Work);
        }
        product
    }

    /// A subgroup that fixes `column`, and is usually the greatest.
    pub(crate) fn fixing(&self, column: usize, budget: &mut Budget<'_>) -> Self {
        if self.generators().iter().all(|generator| generator[column] as usize == column) {
            return self.clone();
        }
        let (origins, mut random) = (self.orbit(column as u32).1, Random::seed_from_u64(column as u64));
        let inverses: Vec<Permutation> = self.generators().iter().map(inverse).collect();
        budget.spend((inverses.len() * (inverses[0].len() + 20 * origins.len())) as Work);
        let sample = |_| {
            let mut element = self.element(&mut random, budget);
            // Walks the image of `column` back along the tree of its orbit.
            while let Some(&generator) = origins.get(&element[column]) {
                element.iter_mut().for_each(|image| *image = inverses[generator][*image as usize]);
                budget.spend(element.len() as Work);
            }
            element
        };
        Self::new((0..SAMPLES).map(sample).collect())
    }
}

fn inverse(permutation: &Permutation) -> Permutation {
    let mut inverse = permutation.clone();
    permutation.iter().zip(0..).for_each(|(&image, column)| inverse[image as usize] = column);
    inverse
}
