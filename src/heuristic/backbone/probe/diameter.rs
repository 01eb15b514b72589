//! Tests of a club's diameter: an exact one, and a certificate for sets too large for that.

use super::super::selection::Selection;
use crate::containers::NONE;
use crate::formulation::{Formulation, Structure};
use crate::graph::robustness::Weakness;
use crate::graph::traversal::{Bfs, UNREACHED, far_pair};
use crate::graph::{Graph, VertexSet};
use crate::search::{Budget, MILLISECOND, Work};

/// An exact test cannot be interrupted, so none goes on for longer than this.
const LONGEST_TEST: Work = 500 * MILLISECOND;
/// Pairs of searches spent on finding a centre.
const CENTRE_ROUNDS: usize = 5;

/// The most work that the check of `set` as an ordinary club takes.
fn check_work(set: &Selection<'_>) -> Work {
    set.charge(2 * set.len());
    set.len() as Work * set.members().map(|v| 4 + Work::from(set.count(v))).sum::<Work>()
}

pub(in super::super) fn is_testable(set: &Selection<'_>) -> bool {
    !matches!(set.formulation.structure, Structure::Club { r: 1, .. }) || check_work(set) <= LONGEST_TEST
}

/// A pair that `set` leaves too far apart, or `None` if the test takes too long to tell.
pub(in super::super) fn weakness(set: &Selection<'_>) -> Option<Option<Weakness>> {
    let Formulation { graph, structure, .. } = set.formulation;
    let mut work = 2_000 + 20 * set.len() as Work + graph.vertex_count() as Work;
    let found = structure.weak_pair(graph, &set.to_set(), &mut |more| {
        work += more;
        work <= LONGEST_TEST
    });
    set.charge(work as usize);
    (work <= LONGEST_TEST).then_some(found)
}

/// Whether `set` is sure to keep the limit on hops, with the failures that its structure allows.
pub(in super::super) fn is_short(set: &Selection<'_>) -> bool {
    match set.formulation.structure {
        Structure::Club { s, r: 1 } => is_testable(set) && is_within(set, s),
        _ => weakness(set) == Some(None),
    }
}

/// Searches from 64 members at a time, one bit each, where that takes fewer rounds than 64 searches.
fn is_within(set: &Selection<'_>, s: usize) -> bool {
    if s.min(set.len()) > 64 {
        set.charge(check_work(set) as usize / 8 + set.formulation.vertex_count());
        return far_pair(&set.formulation.graph, &set.to_set(), s, &mut |_| true).is_none();
    }
    let mut arcs = Vec::new();
    for (place, vertex) in set.members().enumerate() {
        arcs.extend(set.around(vertex).iter().map(|&u| (set.place(u as usize) as u32, place as u32)));
    }
    set.charge(150 + 3 * arcs.len());
    (0..set.len()).step_by(64).all(|first| {
        let width = (set.len() - first).min(64);
        let mut reached = vec![0u64; set.len()];
        (0..width).for_each(|bit| reached[first + bit] = 1 << bit);
        let mut before = Vec::new();
        for _ in 0..s {
            if before == reached {
                break;
            }
            before.clone_from(&reached);
            arcs.iter().for_each(|&(to, from)| reached[to as usize] |= before[from as usize]);
            set.charge(20 + arcs.len());
        }
        reached.iter().all(|bits| bits.count_ones() as usize == width)
    })
}

/// Depths of at most `s / 2`, such that each member but the root has a shallower neighbour in the
/// set. They prove the diameter, and a change is checked next to where it happens.
pub(in super::super) struct Depths {
    depths: Vec<u32>,
    radius: u32,
}

impl Depths {
    /// The depths of the vertices of `within` that are near enough to a centre of it.
    pub(in super::super) fn new(
        graph: &Graph,
        within: &VertexSet,
        s: usize,
        budget: &mut Budget<'_>,
    ) -> Option<Self> {
        let mut search = Bfs::new(graph.vertex_count());
        let mut sweep = |source: usize, distances: &mut dyn FnMut(usize, u32)| {
            let last = *search.run(graph, [source], usize::MAX, |v| within.contains(v)).last()? as usize;
            within.iter().for_each(|v| distances(v, search.distance(v)));
            let work = search.order().iter().map(|&v| 20 + 3 * graph.degree(v as usize) as Work).sum();
            budget.spend(work).then_some((search.distance(last), last))
        };
        // The distance to the farthest end found so far bounds each eccentricity from below.
        let mut farthest = vec![0; graph.vertex_count()];
        let mut best = (UNREACHED, 0);
        for _ in 0..CENTRE_ROUNDS {
            let centre = within.iter().min_by_key(|&v| (farthest[v], std::cmp::Reverse(graph.degree(v))))?;
            let (eccentricity, end) = sweep(centre, &mut |_, _| {})?;
            best = best.min((eccentricity, centre));
            if eccentricity as usize <= s / 2 {
                break;
            }
            sweep(end, &mut |v, distance| farthest[v] = farthest[v].max(distance))?;
        }
        let radius = (s / 2).min(graph.vertex_count()) as u32;
        let mut depths = vec![NONE; graph.vertex_count()];
        sweep(best.1, &mut |v, depth| depths[v] = if depth <= radius { depth } else { NONE })?;
        Some(Self { depths, radius })
    }

    /// The depth of `vertex`, which is above all others if it lies too far out.
    pub(in super::super) fn of(&self, vertex: usize) -> u32 {
        self.depths[vertex]
    }

    pub(in super::super) fn covers(&self, vertex: usize) -> bool {
        self.depths[vertex] != NONE
    }

    pub(in super::super) fn allows_add(&self, set: &Selection<'_>, vertex: usize) -> bool {
        self.depth_below(set, vertex) <= self.radius
    }

    pub(in super::super) fn added(&mut self, set: &Selection<'_>, vertex: usize) {
        self.depths[vertex] = self.depth_below(set, vertex);
    }

    pub(in super::super) fn allows_drop(&self, set: &Selection<'_>, vertex: usize) -> bool {
        let keeps_a_parent = |&child: &u32| {
            let depth = self.depths[child as usize];
            set.charge(5 + set.count(child as usize) as usize);
            depth <= self.depths[vertex]
                || set
                    .around(child as usize)
                    .iter()
                    .any(|&v| v as usize != vertex && self.depths[v as usize] < depth)
        };
        self.depths[vertex] > 0 && set.around(vertex).iter().all(keeps_a_parent)
    }

    fn depth_below(&self, set: &Selection<'_>, vertex: usize) -> u32 {
        set.around(vertex).iter().map(|&v| self.depths[v as usize] + 1).min().unwrap_or(NONE)
    }
}
