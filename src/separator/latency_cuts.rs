use super::short_paths::{MAX_CUTS, ShortPaths};
use super::{fits, point_of};
use crate::formulation::{Cuts, Row, Separator};
use crate::graph::robustness::weak_pair;
use crate::graph::{Graph, VertexSet};

/// A set that fails yields up to so many rows. There are far more than for connectivity, and each is weaker.
const ROWS_PER_SET: usize = 100;

/// `x(C) ≥ r` for minimal sets `C` that meet every path of at most `s` edges between two other vertices.
/// These rows are the whole model of a [`Latency`](crate::problem::Latency) backbone.
///
/// Each cut takes O(s · m), and a check of the set.
#[derive(Clone, Copy, Debug)]
pub struct LatencyCuts {
    s: usize,
    r: usize,
}

impl LatencyCuts {
    /// The separator for at most `s` hops and robustness `r`. Its name is `latency-cuts`.
    pub fn new(s: usize, r: usize) -> Self {
        Self { s: s.min(i32::MAX as usize), r: r.clamp(1, i32::MAX as usize) }
    }
}

impl Separator for LatencyCuts {
    fn name(&self) -> &str {
        "latency-cuts"
    }

    fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        let mut relays = set.clone();
        for _ in 0..ROWS_PER_SET {
            let weakness = weak_pair(graph, &relays, self.s, self.r - 1, &mut |work| cuts.go_on(work));
            let Some((ends, failed)) = weakness else { return };
            let mut point = point_of(&relays, graph.vertex_count());
            failed.into_iter().for_each(|v| point[v] = 0.0);
            let mut paths = ShortPaths::new(graph, &point);
            let cut = paths.light_cut(ends, self.s, f64::INFINITY).unwrap_or_default();
            cuts.spend(paths.work);
            // With one more vertex of this cut, the next pair is another.
            let next = cut.iter().copied().filter(|&v| !relays.contains(v)).max_by_key(|&v| graph.degree(v));
            cuts.add(Row::at_least(cut, self.r));
            let Some(next) = next.filter(|_| !cuts.is_done()) else { return };
            relays.insert(next);
        }
    }

    fn strengthen(&self, graph: &Graph, point: &[f64], cuts: &mut Cuts<'_>) {
        if !fits(graph, point) {
            return;
        }
        let mut paths = ShortPaths::new(graph, point);
        // A vertex with little around it is the likeliest to be cut off.
        let mut sources: Vec<usize> = graph.vertices().collect();
        sources.sort_by_cached_key(|&v| graph.neighbors(v).map(|u| point[u].abs()).sum::<f64>().to_bits());
        let mut found = 0;
        for source in sources {
            if let Some((_, cut)) = paths.weakest_link(source, self.s, self.r as f64, |_| 1.0) {
                cuts.add(Row::at_least(cut, self.r));
                found += 1;
            }
            if found >= MAX_CUTS || cuts.is_done() {
                break;
            }
        }
        cuts.spend(paths.work);
    }
}
