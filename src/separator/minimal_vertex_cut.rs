use super::light_cuts::{separators_around, splits};
use crate::formulation::{Cuts, Row, Separator};
use crate::graph::connectivity::minimal_cut;
use crate::graph::{Graph, VertexSet};

/// `x(C) ≥ k` for minimal vertex cuts `C`, at integer points (section 4.5 and Remark 3).
///
/// Valid for `k`-connected `d`-dominating sets with `d ≥ k`, and with `k = 1` for connected
/// dominating sets and clubs. It takes O(n + m) per cut for `k ≤ 2`.
#[derive(Clone, Copy, Debug)]
pub struct MinimalVertexCuts {
    k: usize,
}

impl MinimalVertexCuts {
    /// The separator for cuts that hold `k` chosen vertices. Its name is `minimal-vertex-cuts`.
    pub fn new(k: usize) -> Self {
        Self { k: k.min(i32::MAX as usize) }
    }
}

impl Separator for MinimalVertexCuts {
    fn name(&self) -> &str {
        "minimal-vertex-cuts"
    }

    fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        for parts in splits(graph, set, self.k, cuts) {
            // The boundary of a part holds only the failed members, fewer than `k`.
            for part in parts.iter().filter(|_| parts.len() > 1) {
                for (_, separator) in separators_around(graph, part) {
                    let cut = minimal_cut(graph, &separator).unwrap_or(separator);
                    cuts.add(Row::at_least(cut.iter(), self.k));
                    if cuts.is_done() {
                        return;
                    }
                }
            }
        }
    }
}
