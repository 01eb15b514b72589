//! Finds a vertex that can take a member's place without breaking a demand.

use rand::Rng;

use super::selection::Selection;
use crate::formulation::Formulation;
use crate::search::Random;

#[derive(Default)]
pub(super) struct Substitutes {
    /// Those whose demand would break without the member.
    needy: Vec<u32>,
    candidates: Vec<u32>,
}

impl Substitutes {
    /// Turns to the member `vertex`, and says whether any demand depends on it.
    pub(super) fn examine(&mut self, set: &Selection<'_>, vertex: usize) -> bool {
        let Formulation { graph, demands, .. } = set.formulation;
        self.needy.clear();
        self.needy.extend(graph.adjacent(vertex).iter().filter(|&&v| set.surplus(v as usize) <= 0));
        if set.count(vertex) < demands[vertex].outside {
            self.needy.push(vertex as u32);
        }
        set.charge(40 + 4 * graph.degree(vertex));
        !self.needy.is_empty()
    }

    /// A random vertex that is next to all who need the examined `vertex`, and to two other members
    /// if `vertex` is known to be a link.
    pub(super) fn replacement(
        &mut self,
        set: &Selection<'_>,
        vertex: usize,
        is_link: bool,
        random: &mut Random,
    ) -> Option<usize> {
        let Self { needy, candidates } = self;
        let Formulation { graph, demands, .. } = set.formulation;
        let near = if needy.is_empty() { set.around(vertex) } else { &needy[..] };
        let pivot = match near {
            [] => vertex as u32,
            _ => near[random.random_range(0..near.len() as u32) as usize],
        };
        let least = if is_link || needy.is_empty() { set.count(vertex).min(2) } else { 0 };
        candidates.clear();
        let around_pivot = graph.adjacent(pivot as usize).iter().chain([&pivot]);
        candidates.extend(around_pivot.filter(|&&v| set.count(v as usize) >= least));
        set.charge(4 * graph.degree(pivot as usize));
        while !candidates.is_empty() {
            let other =
                candidates.swap_remove(random.random_range(0..candidates.len() as u32) as usize) as usize;
            set.charge(35);
            let links = set.count(other) - u32::from(set.around(other).contains(&(vertex as u32)));
            if set.is_available(other)
                && links >= least.max(demands[other].inside)
                && needy
                    .iter()
                    .all(|&v| v == pivot || v as usize == other || graph.has_edge(other, v as usize))
            {
                return Some(other);
            }
        }
        None
    }
}
