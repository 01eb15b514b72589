//! Simulated annealing over feasible sets, with moves that add, drop or slide one vertex.

use rand::{RngCore, SeedableRng};

use super::BackboneSearch;
use super::best_set::BestSet;
use super::blocks::Blocks;
use super::construct::depths_of;
use super::probe::Probe;
use super::probe::diameter::is_testable;
use super::selection::Selection;
use super::substitutes::Substitutes;
use crate::formulation::{Formulation, Structure};
use crate::graph::VertexSet;
use crate::graph::traversal::Bfs;
use crate::search::{Budget, Random, Turn};

/// In larger sets a block may be huge, so bounded searches take the place of the tree of blocks.
const MAX_MEMBERS_FOR_BLOCKS: usize = 3_000;
/// Larger clubs are kept by depths, if they can be.
const MAX_MEMBERS_FOR_EXACT_CLUBS: usize = 300;
/// A move whose test needs more visits than this is not made.
const VISIT_LIMIT: usize = 200;
/// The share of the set's size that a sweep adds, at the start of a round and at its end.
const HOT: f32 = 0.03;
const COLD: f32 = 0.003;
/// The end of a round is colder by this factor still, which settles the choice between unequal costs.
const QUENCH: f32 = 0.3;
/// The number of sweeps in the first round.
const FIRST_ROUND: u64 = 8;

/// Sweeps over the vertices while it cools, and then starts a longer round from where it is.
pub(super) struct BackboneAnnealing<'a> {
    set: Selection<'a>,
    probe: Probe,
    random: Random,
    /// The vertices that may change, with neighbours close together.
    order: Vec<u32>,
    position: usize,
    sweep: u64,
    round_length: u64,
    temperature: f32,
    substitutes: Substitutes,
}

impl<'a> BackboneAnnealing<'a> {
    /// Starts from the feasible set `start`.
    pub(super) fn new(
        formulation: &'a Formulation,
        start: &VertexSet,
        seed: u64,
        budget: &mut Budget<'_>,
    ) -> Self {
        let Formulation { graph, required, forbidden, structure, .. } = formulation;
        let set = Selection::new(formulation, start);
        let probe = match (Probe::of(formulation), *structure) {
            (Probe::LocalBfs(_), _) if set.len() <= MAX_MEMBERS_FOR_BLOCKS => {
                Probe::Blocks(Blocks::new(&set))
            }
            (exact, Structure::Club { s, r: 1 })
                if set.len() > MAX_MEMBERS_FOR_EXACT_CLUBS || !is_testable(&set) =>
            {
                depths_of(&set, s, budget).map_or(exact, Probe::Depths)
            }
            (probe, _) => probe,
        };
        let mut search = Bfs::new(graph.vertex_count());
        let mut order = search.run(graph, start.iter().take(1), usize::MAX, |_| true).to_vec();
        order.retain(|&v| {
            if set.contains(v as usize) {
                !required.contains(v as usize)
            } else {
                !forbidden.contains(v as usize)
            }
        });
        set.charge(4 * graph.edge_count());
        let random = Random::seed_from_u64(seed);
        Self {
            set,
            probe,
            random,
            order,
            position: 0,
            sweep: 0,
            round_length: FIRST_ROUND,
            temperature: 0.0,
            substitutes: Substitutes::default(),
        }
    }

    /// Sets the temperature by the share of the set's size that a sweep should add.
    fn begin_sweep(&mut self) {
        self.position = 0;
        self.sweep += 1;
        if self.sweep > self.round_length {
            self.sweep = 1;
            self.round_length += self.round_length / 2;
        }
        let done = self.sweep as f32 / self.round_length as f32;
        let share = HOT * (COLD / HOT).powf(done);
        let size = self.set.len() as f32;
        let chance = share * (size / self.order.len() as f32).min(1.0);
        self.temperature = self.set.cost() as f32 / size / -chance.log2();
        self.temperature *= QUENCH.powf(done.powi(4));
        self.set.charge(50);
        debug_assert!(self.set.meets_demands());
    }

    /// Accepts a rise in cost with probability about `2^(-rise / temperature)`.
    #[inline]
    fn accepts(&mut self, rise: f32) -> bool {
        // The bits of a float are a piecewise linear logarithm of it.
        let drawn = (self.random.next_u32() as f32).to_bits();
        let surprise = (((127 + 32) << 23) - drawn) as f32 / (1 << 23) as f32;
        rise <= self.temperature * surprise
    }

    fn try_add(&mut self, vertex: usize) {
        let costs = &self.set.formulation.costs;
        self.set.charge(8);
        if self.accepts(costs[vertex] as f32) && self.set.can_join(vertex) {
            self.probe.try_add(&mut self.set, vertex);
        }
    }

    /// Drops the member `vertex`, or else substitutes it to a vertex that can do its work.
    fn try_move(&mut self, vertex: usize) {
        let costs = &self.set.formulation.costs;
        if !self.substitutes.examine(&self.set, vertex)
            && self.probe.try_drop(&mut self.set, vertex, VISIT_LIMIT) == Some(true)
        {
            return;
        }
        let is_link = self.probe.is_known_cut(vertex);
        let Some(other) = self.substitutes.replacement(&self.set, vertex, is_link, &mut self.random) else {
            return;
        };
        if self.accepts(costs[other] as f32 - costs[vertex] as f32)
            && !self.probe.swap_twins(&mut self.set, vertex, other)
            && self.probe.add_before_drop(&mut self.set, other)
            && !(self.set.can_spare(vertex)
                && self.probe.try_drop(&mut self.set, vertex, VISIT_LIMIT) == Some(true))
        {
            self.probe.drop(&mut self.set, other);
        }
    }
}

impl BackboneSearch for BackboneAnnealing<'_> {
    fn run(&mut self, best_set: &mut BestSet<'_>, budget: &mut Budget<'_>) -> Turn {
        // Copying a large set at each improvement would cost more than finding it.
        let is_small = self.set.len() <= MAX_MEMBERS_FOR_BLOCKS;
        while best_set.goes_on(&self.set, budget) {
            let Some(&vertex) = self.order.get(self.position) else {
                best_set.note(&self.set);
                self.begin_sweep();
                continue;
            };
            self.position += 1;
            if !self.set.contains(vertex as usize) {
                self.try_add(vertex as usize);
            } else if !self.set.formulation.required.contains(vertex as usize) {
                self.try_move(vertex as usize);
                if is_small {
                    best_set.note(&self.set);
                }
            }
        }
        if self.set.cost() < best_set.limit() && budget.limits().is_reached() {
            best_set.note(&self.set);
        }
        Turn::Again
    }
}
