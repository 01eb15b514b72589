use super::light_cuts::{separators_around, splits};
use super::{by_falling_value, fits};
use crate::formulation::{Cuts, Row, Separator};
use crate::graph::flow::VertexFlow;
use crate::graph::{Graph, VertexSet};

/// A smaller shortfall is not worth a flow.
const LEAST_NEED: f64 = 0.05;

/// `x(C) ≥ k (x_a + x_b - 1)` for minimal separators `C` of non-adjacent `a` and `b` (model 4.9).
///
/// Valid for every `k`-connected set, and needed when `k > d`, where a cut of the graph may hold
/// fewer than `k` members. It takes O(n + m) per cut at integer points, and up to `n` flows otherwise.
#[derive(Clone, Copy, Debug)]
pub struct PairSeparators {
    k: usize,
}

impl PairSeparators {
    /// The separator for `k`-connected sets. Its name is `pair-separators`.
    pub fn new(k: usize) -> Self {
        Self { k: k.min(i32::MAX as usize) }
    }
}

impl Separator for PairSeparators {
    fn name(&self) -> &str {
        "pair-separators"
    }

    fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        for parts in splits(graph, set, self.k, cuts) {
            for part in parts.iter().filter(|_| parts.len() > 1) {
                for (beyond, separator) in separators_around(graph, part) {
                    if let Some(&other) = beyond.iter().find(|&&v| set.contains(v)) {
                        cuts.add(Row::linking(separator.iter(), (part[0], other), self.k));
                    }
                    if cuts.is_done() {
                        return;
                    }
                }
            }
        }
    }

    fn strengthen(&self, graph: &Graph, point: &[f64], cuts: &mut Cuts<'_>) {
        if !fits(graph, point) {
            return;
        }
        let order = by_falling_value(point);
        let Some((&a, others)) = order.split_first() else { return };
        let mut flow = VertexFlow::new(graph);
        for &b in others.iter().filter(|&&b| !graph.has_edge(a, b)) {
            let needed = self.k as f64 * (point[a] + point[b] - 1.0);
            if needed < LEAST_NEED || cuts.is_done() {
                break;
            }
            if let Some(cut) = flow.lightest_separator(
                point,
                graph.adjacent(b),
                |v| graph.has_edge(a, v),
                needed - LEAST_NEED,
            ) {
                cuts.add(Row::linking(cut.into_iter().filter(|&v| v != a && v != b), (a, b), self.k));
            }
        }
        cuts.spend(5 * flow.scanned);
    }
}
