//! Light sets that meet every short path between two vertices, found greedily.

use super::by_falling_value;
use crate::graph::Graph;

/// One point yields at most this many cuts per separator.
pub(super) const MAX_CUTS: usize = 10;
/// A cut must be this much too light to count.
const MARGIN: f64 = 0.05;
/// How many of the least reachable targets of one source get a cut computed.
const TARGETS: usize = 2;
const FAR: usize = usize::MAX / 4;

pub(crate) struct ShortPaths<'a> {
    graph: &'a Graph,
    point: &'a [f64],
    order: Vec<usize>,
    /// The distance from each end along open vertices, for closed vertices too.
    distances: [Vec<usize>; 2],
    is_open: Vec<bool>,
    queue: Vec<usize>,
    pub(crate) work: u64,
}

impl<'a> ShortPaths<'a> {
    pub(crate) fn new(graph: &'a Graph, point: &'a [f64]) -> Self {
        let count = graph.vertex_count();
        Self {
            graph,
            point,
            order: by_falling_value(point),
            distances: [vec![FAR; count], vec![FAR; count]],
            is_open: vec![false; count],
            queue: Vec::new(),
            work: 0,
        }
    }

    /// The vertices whose value `is_heavy`, heaviest first.
    pub(super) fn heaviest(&self, is_heavy: impl Fn(f64) -> bool) -> Vec<usize> {
        self.order.iter().copied().take_while(|&v| is_heavy(self.point[v])).collect()
    }

    /// A vertex `b`, and a cut of the paths of at most `hops` edges from `source` to `b` that weighs
    /// less than `scale × need(b)`.
    pub(super) fn weakest_link(
        &mut self,
        source: usize,
        hops: usize,
        scale: f64,
        need: impl Fn(usize) -> f64,
    ) -> Option<(usize, Vec<usize>)> {
        // Opening vertices by falling value finds the widest short path to each target, whose width
        // is a lower bound on any cut.
        let mut widths = vec![0.0; self.point.len()];
        self.reset();
        self.open_end(0, source, hops);
        let mut waiting: Vec<usize> =
            self.graph.vertices().filter(|&b| need(b) > MARGIN && self.distances[0][b] > hops).collect();
        let mut targets = waiting.clone();
        for index in 0..self.order.len() {
            let v = self.order[index];
            if waiting.is_empty() || self.point[v] <= 0.0 {
                break;
            }
            self.is_open[v] = true;
            self.spread(0, v, hops);
            if self.order.get(index + 1).is_none_or(|&next| self.point[next] < self.point[v]) {
                self.work += waiting.len() as u64;
                waiting.retain(|&b| {
                    let is_reached = self.distances[0][b] <= hops;
                    widths[b] = if is_reached { self.point[v] } else { 0.0 };
                    !is_reached
                });
            }
        }
        let shortfall = |b: usize| scale * need(b) - widths[b];
        targets.retain(|&b| shortfall(b) > MARGIN);
        targets.sort_by(|&a, &b| shortfall(b).total_cmp(&shortfall(a)));
        targets
            .into_iter()
            .take(TARGETS)
            .find_map(|b| Some((b, self.light_cut((source, b), hops, scale * need(b) - MARGIN)?)))
    }

    /// A minimal set that meets every path of at most `hops` edges between the ends, if the greedy
    /// choice weighs less than `limit`.
    pub(crate) fn light_cut(
        &mut self,
        ends: (usize, usize),
        hops: usize,
        mut limit: f64,
    ) -> Option<Vec<usize>> {
        self.reset();
        self.open_end(0, ends.0, hops);
        self.open_end(1, ends.1, hops);
        if self.distances[0][ends.1] <= hops {
            return None;
        }
        let mut cut = Vec::new();
        for index in 0..self.order.len() {
            let v = self.order[index];
            if v == ends.0 || v == ends.1 {
                continue;
            }
            if self.distances[0][v] + self.distances[1][v] > hops {
                self.is_open[v] = true;
                self.spread(0, v, hops.saturating_sub(1));
                self.spread(1, v, hops.saturating_sub(1));
            } else {
                cut.push(v);
                limit -= self.point[v];
                if limit <= 0.0 {
                    return None;
                }
            }
        }
        Some(cut)
    }

    fn reset(&mut self) {
        self.distances.iter_mut().for_each(|distances| distances.fill(FAR));
        self.is_open.fill(false);
        self.work += 6 * self.is_open.len() as u64;
    }

    fn open_end(&mut self, side: usize, end: usize, hops: usize) {
        self.distances[side][end] = 0;
        self.spread(side, end, hops);
    }

    /// Passes the distance of `start` on through the open vertices, up to `hops`.
    #[inline]
    fn spread(&mut self, side: usize, start: usize, hops: usize) {
        let distances = &mut self.distances[side];
        if distances[start] >= hops {
            return;
        }
        self.queue.clear();
        self.queue.push(start);
        let mut head = 0;
        while let Some(&v) = self.queue.get(head) {
            head += 1;
            let next = distances[v] + 1;
            self.work += 5 + 2 * self.graph.degree(v) as u64;
            for u in self.graph.neighbors(v) {
                if next < distances[u] {
                    distances[u] = next;
                    if self.is_open[u] && next < hops {
                        self.queue.push(u);
                    }
                }
            }
        }
    }
}
