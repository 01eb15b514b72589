use super::short_paths::{MAX_CUTS, ShortPaths};
use super::{fits, point_of};
use crate::formulation::{Cuts, Row, Separator};
use crate::graph::robustness::fragile_pair;
use crate::graph::{Graph, VertexSet};

/// `x(C) ≥ r (x_a + x_b - 1)` for minimal sets `C` that meet every path of at most `s` edges from `a`
/// to `b`. These rows make the model of a club exact, and of a robust one too.
///
/// Each cut takes O(s · m).
#[derive(Clone, Copy, Debug)]
pub struct LengthBoundedCuts {
    s: usize,
    r: usize,
}

impl LengthBoundedCuts {
    /// The separator for `r`-robust `s`-clubs; `r = 1` for ordinary ones. Its name is `length-bounded-cuts`.
    pub fn new(s: usize, r: usize) -> Self {
        Self { s: s.min(i32::MAX as usize), r: r.min(i32::MAX as usize) }
    }
}

impl Separator for LengthBoundedCuts {
    fn name(&self) -> &str {
        "length-bounded-cuts"
    }

    fn enforce(&self, graph: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        let mut point = point_of(set, graph.vertex_count());
        let before = cuts.rows().len();
        self.strengthen(graph, &point, cuts);
        if cuts.rows().len() == before
            && let Some(((a, b), failed)) =
                fragile_pair(graph, set, self.s, self.r.saturating_sub(1), &mut |work| cuts.go_on(work))
        {
            failed.into_iter().for_each(|v| point[v] = 0.0);
            let cut = ShortPaths::new(graph, &point).light_cut((a, b), self.s, f64::INFINITY);
            cut.into_iter().for_each(|cut| cuts.add(Row::linking(cut, (a, b), self.r)));
        }
    }

    fn strengthen(&self, graph: &Graph, point: &[f64], cuts: &mut Cuts<'_>) {
        if !fits(graph, point) {
            return;
        }
        let mut paths = ShortPaths::new(graph, point);
        let mut found = 0;
        for a in paths.heaviest(|value| value > 0.5) {
            let need = |b: usize| if b == a || point[b] > point[a] { 0.0 } else { point[a] + point[b] - 1.0 };
            if let Some((b, cut)) = paths.weakest_link(a, self.s, self.r as f64, need) {
                cuts.add(Row::linking(cut, (a, b), self.r));
                found += 1;
            }
            if found >= MAX_CUTS || cuts.is_done() {
                break;
            }
        }
        cuts.spend(paths.work);
    }
}
