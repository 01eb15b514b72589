//! A bound for connected domination whose gap does not grow with the graph.
//!
//! A spanning tree of the set, directed away from a root, enters every region that holds a closed
//! neighbourhood. So prices on such regions are a bound, if no arc enters more of them than its head
//! costs. Flows find the regions, nearby ones first, and a first-order method prices them.

mod arcs;
mod packing;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use self::arcs::Arcs;
use self::packing::Packing;
use super::dual_bound::path_count;
use crate::formulation::Formulation;
use crate::graph::traversal::Bfs;
use crate::reduce::needy_vertices;
use crate::search::{EngineFactory, Purpose, Turn, Work, Yielder, resumable};

/// The steps on the prices in the first round, and how many more each later round takes.
const FIRST_STEPS: usize = 100;
const MORE_STEPS: usize = 15;
/// Lns reach further once a round gains less than this share of the gap.
const STALL_OF_GAP: f64 = 0.03;
/// Without a set, or with a poor one, the gap is taken for this share of the bound.
const WIDEST_GAP: f64 = 0.1;
/// It ends when a reach beyond the nearby ones gains less than this share of the bound.
const STALL: f64 = 2e-4;
const NEARBY: usize = 4;
/// A region that the point enters by more than this is not worth a price.
const ENTERED: f32 = 0.98;
/// For each edge, its two arcs in the lists and in the network.
const BYTES_PER_EDGE: usize = 200;
/// With more cuts than this, a round takes many minutes.
const MOST_BYTES: usize = 600 << 20;

/// The engine, for plain connected domination.
pub(crate) fn bound(formulation: &Arc<Formulation>) -> Option<EngineFactory> {
    let paths = path_count(formulation).filter(|_| formulation.is_plain_connected())?;
    let factory = EngineFactory::new("arborescence", Purpose::Bound, formulation, |formulation, job, _| {
        resumable(job, move |mut yielder| async move {
            raise(formulation, &mut yielder).await;
            Turn::Spent
        })
    });
    Some(factory.needing(BYTES_PER_EDGE * formulation.graph.edge_count() + 12 * paths, 30 * paths))
}

async fn raise(formulation: &Formulation, yielder: &mut Yielder<'_>) {
    let Formulation { graph, required, .. } = formulation;
    let (incumbent, fixed) = (yielder.job.incumbent, formulation.cost(required));
    let mut terminals = needy_vertices(formulation, &mut yielder.budget);
    terminals.union_with(required);
    let arcs = Arcs::new(formulation, yielder).await;
    let (mut packing, mut ball) = (Packing::new(arcs.costs.clone()), Bfs::new(graph.vertex_count()));
    let (mut reach, mut level, mut level_of_reach) = (2, 0.0, 0.0);
    for round in 0.. {
        let mut network = arcs.network(|arc| packing.capacity(arc));
        let (mut seen, mut is_whole) = (FxHashSet::default(), true);
        for terminal in terminals.iter() {
            is_whole &= ball.run(graph, [terminal], reach, |_| true).len() == graph.vertex_count();
            let around = graph.neighbors(terminal).filter(|_| !required.contains(terminal));
            let cut =
                arcs.light_cut(&mut network, around.chain([terminal]), |v| ball.distance(v) as usize > reach);
            let listing = cut.as_ref().map_or(0, |cut| 8 * cut.len() as Work);
            if let Some(cut) = cut.filter(|cut| packing.load(cut) < ENTERED && seen.insert(cut.clone())) {
                packing.add(cut);
            }
            if packing.bytes() > MOST_BYTES
                || !yielder.job.memory.hold(BYTES_PER_EDGE * graph.edge_count() + packing.bytes())
            {
                return;
            }
            yielder.spend(network.take_work() + listing + ball.work(graph, reach)).await;
        }
        packing.improve(FIRST_STEPS + MORE_STEPS * round, yielder).await;
        let (proven, reached) = packing.prove(yielder).await;
        incumbent.raise_bound(fixed + proven);
        yielder.spend(30 * arcs.costs.len() as Work).await;
        let gap = (incumbent.cost().saturating_sub(fixed) as f64 - reached).min(WIDEST_GAP * reached);
        if round > 1 && reached - level <= (STALL_OF_GAP * gap).max(STALL * reached) {
            if reached - level_of_reach <= STALL * reached && (is_whole || reach > NEARBY) {
                return;
            }
            (reach, level_of_reach) = (reach + reach / 2, reached.max(level));
        }
        level = reached.max(level);
    }
}
