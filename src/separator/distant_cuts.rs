//! Keeps a set connected that dominates from a distance. A cut holds a member if both sides do, and
//! a side or the cut does if some vertex is too far from the other side to be served from there.

use crate::formulation::{Cuts, Row, Separator};
use crate::graph::traversal::{Bfs, UNREACHED, components};
use crate::graph::{Graph, VertexSet};

#[derive(Clone, Copy, Debug)]
pub(crate) struct DistantCuts {
    pub(crate) hops: usize,
}

impl Separator for DistantCuts {
    fn name(&self) -> &str {
        "distant-cuts"
    }

    fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        let (parts, count) = (components(graph, set), graph.vertex_count());
        let mut search = Bfs::new(count);
        for (part, other) in parts.iter().zip(parts.iter().cycle().skip(1)).filter(|_| parts.len() > 1) {
            if cuts.is_done() {
                return;
            }
            let around: VertexSet =
                part.iter().flat_map(|&v| graph.neighbors(v)).filter(|&v| !set.contains(v)).collect();
            let far: VertexSet = search
                .run(graph, [other[0]], count, |v| !around.contains(v))
                .iter()
                .map(|&v| v as usize)
                .collect();
            let cut: VertexSet = around.iter().filter(|&v| graph.neighbors_in(v, &far) > 0).collect();
            let near: VertexSet =
                graph.vertices().filter(|&v| !far.contains(v) && !cut.contains(v)).collect();
            // The member that stands for one side, unless the other side cannot serve all.
            let mut witness = |member: usize, rest: &VertexSet| {
                search.run(graph, rest.iter(), self.hops, |_| true);
                graph.vertices().all(|v| search.distance(v) != UNREACHED).then_some((member, -1))
            };
            let ends: Vec<(usize, i64)> =
                witness(part[0], &far).into_iter().chain(witness(other[0], &near)).collect();
            cuts.add(Row::wide(
                cut.iter().map(|v| (v, 1)).chain(ends.iter().copied()),
                1 - ends.len() as i64,
            ));
            cuts.spend(25 * (count + graph.edge_count()) as u64);
        }
    }
}
