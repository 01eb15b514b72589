//! Keeps the vertices outside the set connected: if two of them are outside, so is a vertex of each
//! cut between them.

use std::sync::Arc;

use crate::formulation::{Cost, Cuts, Row, Separator};
use crate::graph::traversal::{Bfs, UNREACHED, components};
use crate::graph::{Graph, VertexSet};

#[derive(Clone, Debug, Default)]
pub(crate) struct OuterCuts {
    /// The costs, and a cost that the outside is known to exceed.
    floor: Option<(Arc<[Cost]>, Cost)>,
}

impl OuterCuts {
    /// The cuts for sets whose outside costs more than `floor`.
    pub(crate) fn heavier_than(floor: Cost, costs: Arc<[Cost]>) -> Self {
        Self { floor: Some((costs, floor)) }
    }

    fn is_too_light(&self, part: &[usize]) -> bool {
        self.floor
            .as_ref()
            .is_some_and(|(costs, floor)| part.iter().map(|&v| costs[v]).sum::<Cost>() <= *floor)
    }
}

impl Separator for OuterCuts {
    fn name(&self) -> &str {
        "outer-cuts"
    }

    fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        /// More rows for one part would mostly repeat one another.
        const ROWS_PER_PART: usize = 3;
        let mut parts = components(graph, &set.complement(graph.vertex_count()));
        parts.sort_by_key(Vec::len);
        let Some(anchor) = parts.last().map(|largest| largest[0]) else { return };
        let mut search = Bfs::new(graph.vertex_count());
        for part in &parts {
            let is_too_light = self.is_too_light(part);
            if cuts.is_done() || part[0] == anchor && !is_too_light {
                return;
            }
            let mut cut: Vec<usize> =
                part.iter().flat_map(|&v| graph.neighbors(v)).filter(|&u| set.contains(u)).collect();
            cut.sort_unstable();
            cut.dedup();
            if !is_too_light {
                search.run(graph, [anchor], usize::MAX, |v| cut.binary_search(&v).is_err());
                cuts.spend(4 * search.work(graph, usize::MAX));
                cut.retain(|&v| graph.neighbors(v).any(|u| search.distance(u) != UNREACHED));
            }
            for &vertex in part.iter().step_by(part.len().div_ceil(ROWS_PER_PART)) {
                let ends = [vertex].into_iter().chain((!is_too_light).then_some(anchor)).map(|end| (end, 1));
                cuts.add(Row::wide(cut.iter().map(|&v| (v, -1)).chain(ends), 1 - cut.len() as i64));
            }
        }
    }
}
