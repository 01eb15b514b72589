//! Weights on the demands, and what each change does to the weight that is unmet.

use super::super::selection::Selection;
use super::Weight;
use crate::containers::IndexSet;
use crate::formulation::Demand;

/// Far above the rise of 1 a step, so that a few steps do not reshape the penalty.
const FIRST_WEIGHT: Weight = 150;

/// The penalty is the sum, over all vertices, of weight times missing neighbours.
pub(super) struct Demands {
    weights: Vec<Weight>,
    /// For each member, the weight of the neighbours that have none to spare.
    losses: Vec<Weight>,
    /// The weight of the neighbours that lack one; only valid for the last candidates.
    gains: Vec<Weight>,
    unmet: IndexSet,
}

impl Demands {
    pub(super) fn new(set: &Selection<'_>) -> Self {
        let count = set.formulation.vertex_count();
        let weights = vec![FIRST_WEIGHT; count];
        let mut demands =
            Self { weights, losses: vec![0; count], gains: vec![0; count], unmet: IndexSet::new(count) };
        (0..count).for_each(|vertex| demands.enter(set, vertex, 1));
        demands
    }

    pub(super) fn unmet(&self) -> &[u32] {
        self.unmet.items()
    }

    /// Adds or removes `vertex`.
    pub(super) fn flip(&mut self, set: &mut Selection<'_>, vertex: usize) {
        self.enter(set, vertex, -1);
        let Self { weights, losses, unmet, .. } = self;
        if set.contains(vertex) {
            set.remove_with(vertex, |neighbor, surplus, others| match surplus {
                0 => others.iter().for_each(|&v| losses[v as usize] += weights[neighbor]),
                -1 => unmet.set(neighbor, true),
                _ => {}
            });
        } else {
            losses[vertex] = 0;
            set.add_with(vertex, |neighbor, surplus, others| match surplus {
                1 => others.iter().for_each(|&v| losses[v as usize] -= weights[neighbor]),
                ..=0 => {
                    losses[vertex] += weights[neighbor];
                    unmet.set(neighbor, surplus < 0);
                }
                _ => {}
            });
        }
        set.charge(20 + 3 * set.formulation.graph.degree(vertex));
        self.enter(set, vertex, 1);
    }

    /// Counts the demand of `vertex` in the losses (`sign` 1), or takes it out of them (-1).
    fn enter(&mut self, set: &Selection<'_>, vertex: usize, sign: Weight) {
        if set.surplus(vertex) <= 0 {
            set.around(vertex).iter().for_each(|&v| self.losses[v as usize] += sign * self.weights[vertex]);
        }
        self.unmet.set(vertex, set.surplus(vertex) < 0);
    }

    /// Makes [`Demands::gain`] valid for `candidates`. Few demands are unmet, so this is cheaper
    /// than keeping every gain.
    pub(super) fn score(&mut self, set: &Selection<'_>, candidates: &[u32]) {
        let graph = &set.formulation.graph;
        candidates.iter().for_each(|&v| self.gains[v as usize] = 0);
        for needy in self.unmet.items().iter().map(|&v| v as usize) {
            let weight = self.weights[needy];
            graph.neighbors(needy).for_each(|v| self.gains[v] = self.gains[v].wrapping_add(weight));
            set.charge(8 + graph.degree(needy));
        }
    }

    /// How far the penalty falls when `vertex` joins.
    #[inline]
    pub(super) fn gain(&self, set: &Selection<'_>, vertex: usize) -> Weight {
        self.gains[vertex] + self.own_share(set, vertex)
    }

    /// How far the penalty rises when `vertex` leaves.
    #[inline]
    pub(super) fn loss(&self, set: &Selection<'_>, vertex: usize) -> Weight {
        self.losses[vertex] + self.own_share(set, vertex)
    }

    /// What `vertex` saves on its own demand by being a member.
    #[inline]
    fn own_share(&self, set: &Selection<'_>, vertex: usize) -> Weight {
        let Demand { outside, inside } = set.formulation.demands[vertex];
        if outside == inside {
            return 0;
        }
        let lack = |need: u32| Weight::from(need.saturating_sub(set.count(vertex)));
        self.weights[vertex] * (lack(outside) - lack(inside))
    }

    pub(super) fn raise_unmet(&mut self, set: &Selection<'_>) {
        for needy in self.unmet.items().iter().map(|&v| v as usize) {
            self.weights[needy] += 1;
            set.around(needy).iter().for_each(|&v| self.losses[v as usize] += 1);
        }
        set.charge(5 * self.unmet().len());
    }

    /// Shrinks the weights, so that old troubles count for less.
    pub(super) fn fade(&mut self, set: &Selection<'_>) {
        self.losses.fill(0);
        for vertex in 0..self.weights.len() {
            self.weights[vertex] = self.weights[vertex] / 2 + FIRST_WEIGHT;
            self.enter(set, vertex, 1);
        }
        set.charge(10 * self.weights.len());
    }

    /// Whether the losses and the list are those that a recount gives.
    pub(super) fn is_consistent(&self, set: &Selection<'_>) -> bool {
        let graph = &set.formulation.graph;
        let loss =
            |v| graph.neighbors(v).filter(|&u| set.surplus(u) <= 0).map(|u| self.weights[u]).sum::<Weight>();
        set.members().all(|v| self.losses[v] == loss(v))
            && self.unmet().iter().all(|&v| set.surplus(v as usize) < 0)
            && self.unmet().len() == graph.vertices().filter(|&v| set.surplus(v) < 0).count()
    }
}
