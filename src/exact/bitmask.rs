//! Exhaustive search on graphs whose sets fit in one machine word. It sets nothing up, so it proves
//! tiny instances before any other engine would have started.

use std::ops::ControlFlow;
use std::sync::Arc;

use crate::containers::ones;
use crate::formulation::{Cost, Demand, Formulation, Structure};
use crate::graph::VertexSet;
use crate::search::{Budget, EngineFactory, Incumbent, Purpose, Work};

/// About what the other engines take to set themselves up on such a graph.
const ALLOWANCE: Work = 200_000;
const BITS: usize = u64::BITS as usize;

/// The engine, if `formulation` fits and has no rows or separators of its own.
pub(crate) fn search(formulation: &Arc<Formulation>) -> Option<EngineFactory> {
    (formulation.vertex_count() <= BITS && formulation.is_declarative()).then(|| {
        EngineFactory::new("exhaustive", Purpose::Opening, formulation, |formulation, job, budget| {
            solve(formulation, job.incumbent, ALLOWANCE, budget);
            None
        })
    })
}

fn solve(formulation: &Formulation, incumbent: &Incumbent<'_>, allowance: Work, budget: &mut Budget<'_>) {
    let Formulation { graph, reach, required, costs, .. } = formulation;
    let mask = |vertices: &mut dyn Iterator<Item = usize>| vertices.fold(0u64, |mask, v| mask | 1 << v);
    let mut search = BitmaskSearch {
        formulation,
        edges: [0; BITS],
        reach: [0; BITS],
        limit: incumbent.cost(),
        floor: incumbent.bound(),
        best: None,
        work: 0,
        allowance: allowance.min(budget.remaining()),
    };
    for v in graph.vertices() {
        (search.edges[v], search.reach[v]) = (mask(&mut graph.neighbors(v)), mask(&mut reach.neighbors(v)));
    }
    let (chosen, mut free) = (mask(&mut required.iter()), mask(&mut formulation.allowed().iter()));
    if formulation.structure == Structure::Independent {
        free &= !search.around(chosen);
    }
    let cost = formulation.cost(required);
    let is_complete = chosen & !free != 0 || search.visit(chosen, free & !chosen, cost).is_continue();
    if let Some(mut best) = search.best {
        // A vertex that costs nothing may have been taken in vain.
        while let Some(spare) =
            ones(best & !chosen).find(|&v| costs[v] == 0 && search.remedies(best ^ 1 << v, 0).is_none())
        {
            best ^= 1 << spare;
        }
        incumbent.offer(&ones(best).collect::<VertexSet>());
    }
    if is_complete {
        incumbent.raise_bound(search.limit);
    }
    budget.spend(search.work);
}

struct BitmaskSearch<'a> {
    formulation: &'a Formulation,
    edges: [u64; BITS],
    reach: [u64; BITS],
    /// The cost to get below, and the proven bound.
    limit: Cost,
    floor: Cost,
    best: Option<u64>,
    work: Work,
    allowance: Work,
}

impl BitmaskSearch<'_> {
    /// Searches the sets that add some of `free` to `chosen`. Breaks when the allowance ends.
    fn visit(&mut self, chosen: u64, mut free: u64, cost: Cost) -> ControlFlow<()> {
        let Formulation { costs, structure, .. } = self.formulation;
        free = ones(free).filter(|&v| cost + costs[v] < self.limit).fold(0, |free, v| free | 1 << v);
        let remedies = self.remedies(chosen, free);
        if self.work > self.allowance {
            return ControlFlow::Break(());
        }
        let Some(remedies) = remedies else {
            if cost < self.limit {
                (self.best, self.limit) = (Some(chosen), cost);
            }
            return ControlFlow::Continue(());
        };
        for vertex in ones(remedies) {
            free &= !(1 << vertex);
            if cost + costs[vertex] < self.limit && self.floor < self.limit {
                let rivals = if *structure == Structure::Independent { self.edges[vertex] } else { 0 };
                self.visit(chosen | 1 << vertex, free & !rivals, cost + costs[vertex])?;
            }
        }
        ControlFlow::Continue(())
    }

    /// `None` if `chosen` is feasible, and otherwise few of `free` of which a feasible set adds one.
    fn remedies(&mut self, chosen: u64, free: u64) -> Option<u64> {
        let Formulation { demands, structure, .. } = self.formulation;
        self.work += 20 + 3 * demands.len() as Work;
        let size = chosen.count_ones() as usize;
        let mut fewest: Option<u64> = None;
        for (vertex, &Demand { outside, inside }) in demands.iter().enumerate() {
            let (own, near) = (1 << vertex, self.reach[vertex]);
            let need = if chosen & own == 0 { outside } else { inside };
            if (near & chosen).count_ones() < need {
                let can_be_served = (near & (chosen | free)).count_ones() >= need;
                let remedies = (own | if can_be_served { near } else { 0 }) & free;
                fewest =
                    fewest.filter(|fewest| fewest.count_ones() <= remedies.count_ones()).or(Some(remedies));
            }
        }
        let hops = structure.diameter().unwrap_or(BITS);
        let failures = structure.connectivity().checked_sub(1);
        fewest
            .or_else(|| Some(self.bridge(chosen, chosen, hops, failures?)? & free))
            .or((size < structure.least_size()).then_some(free))
    }

    /// If `alive` leaves two vertices more than `hops` apart once up to `failures` of `mortal` are gone:
    /// the vertices at which a short path between them could first leave the set.
    fn bridge(&mut self, alive: u64, mortal: u64, hops: usize, failures: usize) -> Option<u64> {
        let is_for_all = matches!(self.formulation.structure, Structure::Latency { .. });
        let ends =
            if is_for_all { u64::MAX >> (BITS - self.formulation.vertex_count().max(1)) } else { alive };
        // Where no path is too long, one source is enough.
        let sources = if is_for_all || hops < alive.count_ones() as usize { BITS } else { 1 };
        for source in ones(ends).take(sources) {
            let (mut ball, mut layer) = (1 << source, 1 << source);
            for _ in 0..hops {
                layer = self.around(layer) & !ball;
                ball |= layer;
                layer &= alive;
                if layer == 0 {
                    break;
                }
            }
            self.work += 10 + 3 * Work::from(alive.count_ones());
            if ends & !ball != 0 {
                return Some(ball);
            }
        }
        // Past the allowance the answer is thrown away.
        if self.work > self.allowance {
            return Some(0);
        }
        let failures = failures.checked_sub(1)?;
        ones(mortal).find_map(|failed| {
            self.bridge(alive ^ 1 << failed, mortal & u64::MAX << failed << 1, hops, failures)
        })
    }

    fn around(&self, vertices: u64) -> u64 {
        ones(vertices).fold(0, |around, v| around | self.edges[v])
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::search::Limits;
    use crate::testing::{Kind, cases, seeded};

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn matches_brute_force(case in cases(Kind::ALL, 9).prop_filter("rows", |case| case.formulation.is_declarative()), allowance in prop_oneof![Just(Work::MAX), 0..3_000u64]) {
            let (incumbent, optimum) = (case.incumbent(), case.optimum());
            solve(&case.formulation, &incumbent, allowance, &mut Budget::new(&Limits::default(), Work::MAX));
            prop_assert!(incumbent.bound() <= optimum);
            prop_assert!(allowance < Work::MAX || incumbent.bound() == optimum && incumbent.cost() == optimum);
        }
    }
}
