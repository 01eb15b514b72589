//! Tries the pairs one by one, which suits many failures among few vertices.

use super::Weakness;
use crate::graph::traversal::{Bfs, UNREACHED};
use crate::graph::{GoOn, Graph, VertexSet};

pub(super) fn weak_pair(
    graph: &Graph,
    relays: &VertexSet,
    hops: usize,
    failures: usize,
    go_on: GoOn<'_>,
) -> Option<Weakness> {
    let count = graph.vertex_count();
    let (alive, search, failed) = (relays.clone(), Bfs::new(count), Vec::new());
    let mut attack = Attack { graph, hops, alive, search, failed, go_on, is_stopped: false };
    let mut pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b)));
    let pair = pairs.find(|&(a, b)| !graph.has_edge(a, b) && attack.parts(a, b, failures))?;
    (!attack.is_stopped).then_some((pair, attack.failed))
}

struct Attack<'a> {
    graph: &'a Graph,
    hops: usize,
    alive: VertexSet,
    search: Bfs,
    failed: Vec<usize>,
    go_on: GoOn<'a>,
    is_stopped: bool,
}

impl Attack<'_> {
    /// Whether `failures` more vertices can break every short path between the non-adjacent `a`
    /// and `b`. One of them must lie on any given path, so the search branches along one.
    fn parts(&mut self, a: usize, b: usize, failures: usize) -> bool {
        let Some(path) = self.short_path(a, b) else {
            return true;
        };
        if self.has_disjoint_paths(a, b, &path, failures) {
            return false;
        }
        path.into_iter().any(|vertex| {
            self.alive.remove(vertex);
            self.failed.push(vertex);
            let parted = self.parts(a, b, failures - 1);
            if !parted {
                self.alive.insert(vertex);
                self.failed.pop();
            }
            parted
        })
    }

    /// Whether a greedy choice finds `more` short paths disjoint from `first` and one another.
    fn has_disjoint_paths(&mut self, a: usize, b: usize, first: &[usize], more: usize) -> bool {
        let saved = self.alive.clone();
        let mut path = Some(first.to_vec());
        for _ in 0..more {
            let Some(used) = path else { break };
            self.alive.difference_with(&used.into_iter().collect());
            path = self.short_path(a, b);
        }
        self.alive = saved;
        path.is_some()
    }

    /// The inner vertices of a shortest path, if it is short enough.
    fn short_path(&mut self, a: usize, b: usize) -> Option<Vec<usize>> {
        let Self { graph, alive, search, .. } = self;
        // Without paths the first pair is parted, which ends the search at once.
        self.is_stopped =
            self.is_stopped || !(self.go_on)(5 * (graph.vertex_count() + graph.edge_count()) as u64);
        if self.is_stopped {
            return None;
        }
        search.run(graph, [a], self.hops, |v| v == b || alive.contains(v));
        if search.distance(b) == UNREACHED {
            return None;
        }
        let nearer =
            |&v: &usize| graph.neighbors(v).find(|&u| u != a && search.distance(u) < search.distance(v));
        Some(std::iter::successors(Some(b), nearer).skip(1).collect())
    }
}
