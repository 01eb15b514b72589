//! Drops the members that a feasible set can do without.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::probe::Probe;
use super::selection::Selection;
use crate::formulation::Formulation;
use crate::graph::connectivity::cut_vertices;
use crate::graph::{Graph, VertexSet};
use crate::search::{Budget, Work};

/// How many vertices a test may visit at first. Those that need more wait for a higher limit.
const FIRST_LIMIT: usize = 128;

/// Leaves no member that can simply be dropped, unless `budget` ends first.
pub(super) fn prune(set: &mut Selection<'_>, probe: &mut Probe, budget: &mut Budget<'_>) {
    loop {
        let size = set.len();
        prune_once(set, probe, budget);
        // Only with a limit on hops can a drop free a vertex far away.
        if set.len() == size || !matches!(probe, Probe::Hops(_)) {
            return;
        }
    }
}

fn prune_once(set: &mut Selection<'_>, probe: &mut Probe, budget: &mut Budget<'_>) {
    let Formulation { graph, costs, .. } = set.formulation;
    let price = |v: usize| (costs[v] as f32 / (graph.degree(v) + 1) as f32).to_bits();
    let mut spare: Vec<_> = set.members().filter(|&v| set.can_spare(v)).map(|v| (!price(v), v)).collect();
    spare.sort_unstable();
    let mut pending: VecDeque<usize> = spare.into_iter().map(|(_, v)| v).collect();
    let mut waiting: VertexSet = pending.iter().copied().collect();
    let is_long = matches!(probe, Probe::LocalBfs(_)) && set.len() > FIRST_LIMIT && !pending.is_empty();
    let skeleton = is_long.then(|| InducedCopy::of(set));
    if let Some(skeleton) = &skeleton {
        let leaves = skeleton.leaves(|v| waiting.contains(v).then(|| price(v)));
        pending.retain(|&vertex| {
            if leaves.contains(vertex) && set.can_spare(vertex) {
                set.remove(vertex);
            }
            set.contains(vertex)
        });
    }
    let sweep = 30 * set.len() as Work;
    let mut limit = FIRST_LIMIT;
    while !pending.is_empty() && budget.spend(set.take_work() + sweep) {
        let mut cuts = skeleton.as_ref().map(|skeleton| skeleton.cuts(set)).unwrap_or_default();
        let (mut undecided, mut wasted) = (Vec::new(), 0);
        // Once failed searches have cost as much as finding the cut vertices, that is done again.
        while (skeleton.is_none() || wasted <= 2 * sweep)
            && let Some(vertex) = pending.pop_front()
        {
            let may_leave = !cuts.contains(vertex) && set.can_spare(vertex);
            let dropped = if may_leave { probe.try_drop(set, vertex, limit) } else { Some(false) };
            let work = set.take_work();
            match dropped {
                None => undecided.push(vertex),
                Some(_) => drop(waiting.remove(vertex)),
            }
            if dropped == Some(true) {
                for neighbor in set.around(vertex).iter().map(|&v| v as usize) {
                    cuts.remove(neighbor);
                    if waiting.insert(neighbor) {
                        pending.push_front(neighbor);
                    }
                }
            } else if may_leave {
                wasted += work;
            }
            if !budget.spend(work) {
                return;
            }
        }
        pending.extend(undecided);
        limit = limit.saturating_mul(4);
    }
}

/// A compact copy of the subgraph that a set induced, which fits the cache when the graph does not.
struct InducedCopy {
    graph: Graph,
    vertices: Vec<usize>,
}

impl InducedCopy {
    fn of(set: &Selection<'_>) -> Self {
        let mut pairs = Vec::new();
        for (place, vertex) in (0..).zip(set.members()) {
            let later = set.around(vertex).iter().filter(|&&v| v as usize > vertex);
            pairs.extend(later.map(|&v| (place, set.place(v as usize) as u32)));
        }
        set.charge(60 * pairs.len());
        Self { graph: Graph::from_pairs(set.len(), pairs), vertices: set.members().collect() }
    }

    /// The leaves of a spanning tree that branches from the vertices without a `price` first, and
    /// then from the cheapest. They can all leave together, which breaks most long cycles.
    fn leaves(&self, price: impl Fn(usize) -> Option<u32>) -> VertexSet {
        let mut frontier = BinaryHeap::from([Reverse((None, 0))]);
        let mut reached = VertexSet::with_capacity(self.vertices.len());
        reached.insert(0);
        let mut leaves = Vec::new();
        while let Some(Reverse((_, place))) = frontier.pop() {
            let waiting = frontier.len();
            let children = self.graph.neighbors(place).filter(|&next| reached.insert(next));
            children.for_each(|child| frontier.push(Reverse((price(self.vertices[child]), child))));
            leaves.extend((frontier.len() == waiting).then_some(self.vertices[place]));
        }
        leaves.into_iter().collect()
    }

    /// The cut vertices of what is left of the set.
    fn cuts(&self, set: &Selection<'_>) -> VertexSet {
        let members = set.to_set();
        let left = self.graph.vertices().filter(|&place| members.contains(self.vertices[place])).collect();
        cut_vertices(&self.graph, &left, &mut |_| true).iter().map(|place| self.vertices[place]).collect()
    }
}
