use super::light_cuts::{MARGIN, separators_around, splits};
use super::{by_falling_value, fits, point_of};
use crate::formulation::{Cuts, Row, Separator};
use crate::graph::flow::VertexFlow;
use crate::graph::traversal::{Bfs, UNREACHED, components};
use crate::graph::{Graph, VertexSet};

/// A flow from a vertex ends this many hops nearer to the root, which keeps it local.
const DEPTH: u32 = 3;

/// Rows for a cut `C` of the graph in a `k`-connected set whose other vertices have only `d < k` chosen
/// neighbours. `C` holds `d` members, and `k` if both sides hold one. A side does if its vertex `a` is
/// chosen, and also unless `a` has `d` chosen neighbours in `C`. So `d x(C) + (k - d) (A + B) ≥ d k`, where
/// `A` is either `d (1 - x_a)` or `x(C ∩ N(a))`, and `B` is the like for the other side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NeighbourhoodCuts {
    k: usize,
    d: usize,
}

impl NeighbourhoodCuts {
    pub(crate) fn new(k: usize, d: usize) -> Self {
        Self { k: k.min(1 << 15), d: d.min(k).min(1 << 15) }
    }

    /// Adds the row of `cut` that is most violated, if any is.
    fn add(self, graph: &Graph, cut: &VertexSet, point: &[f64], cuts: &mut Cuts<'_>) {
        let mut loads = vec![0.0; point.len()];
        for v in cut.iter() {
            graph.neighbors(v).for_each(|u| loads[u] += point[v].max(0.0) + 1e-6);
        }
        let absence = |v: usize| self.d as f64 * (1.0 - point[v]);
        let by_doubt =
            |a: &usize, b: &usize| loads[*a].min(absence(*a)).total_cmp(&loads[*b].min(absence(*b)));
        let sides = components(graph, &cut.complement(point.len()));
        let mut ends: Vec<usize> =
            sides.into_iter().filter_map(|side| side.into_iter().min_by(by_doubt)).collect();
        ends.sort_by(by_doubt);
        cuts.spend(10 * (point.len() + graph.edge_count()) as u64);
        let Some(ends) = ends.get(..2) else { return };
        let (watched, chosen): (Vec<usize>, Vec<usize>) = ends.iter().partition(|&&v| loads[v] < absence(v));
        let (k, d) = (self.k as i64, self.d as i64);
        let terms =
            cut.iter().map(|v| (v, if watched.iter().any(|&end| graph.has_edge(end, v)) { k } else { d }));
        let terms = terms.chain(chosen.iter().map(|&end| (end, -d * (k - d))));
        let row = Row::wide(terms, d * k - d * (k - d) * chosen.len() as i64);
        if row.violation(point) > 0.0 {
            cuts.add(row);
        }
    }
}

impl Separator for NeighbourhoodCuts {
    fn name(&self) -> &str {
        "neighbourhood-cuts"
    }

    fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        let point = point_of(set, graph.vertex_count());
        for parts in splits(graph, set, self.k, cuts).into_iter().filter(|parts| parts.len() > 1) {
            for (_, separator) in parts.iter().flat_map(|part| separators_around(graph, part)) {
                self.add(graph, &separator, &point, cuts);
                if cuts.is_done() {
                    return;
                }
            }
        }
    }

    fn strengthen(&self, graph: &Graph, point: &[f64], cuts: &mut Cuts<'_>) {
        let Some(&root) = by_falling_value(point).first().filter(|_| fits(graph, point)) else { return };
        let (mut flow, mut search) = (VertexFlow::new(graph), Bfs::new(point.len()));
        search.run(graph, [root], usize::MAX, |_| true);
        let (mut capacities, mut seen) = (point.to_vec(), Vec::new());
        let (k, d) = (self.k as f64, self.d as f64);
        for far in graph.vertices().filter(|&v| (2..UNREACHED).contains(&search.distance(v))) {
            let level = search.distance(far).saturating_sub(DEPTH).max(1);
            let is_sink = |v: usize| search.distance(v) <= level;
            graph.neighbors(far).for_each(|v| capacities[v] = k / d * point[v]);
            let cut = flow.lightest_separator(&capacities, graph.adjacent(far), is_sink, k - MARGIN);
            graph.neighbors(far).for_each(|v| capacities[v] = point[v]);
            let cut = cut.map(|cut| cut.into_iter().filter(|&v| v != far && v != root).collect());
            if let Some(cut) = cut.filter(|cut| !seen.contains(cut)) {
                self.add(graph, &cut, point, cuts);
                seen.push(cut);
            }
            if cuts.is_done() {
                break;
            }
        }
        cuts.spend(3 * flow.scanned);
    }
}
