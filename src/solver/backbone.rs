//! How the members of a set hang together, and which of them hang on a single one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::formulation::Formulation;
use crate::graph::traversal::{Bfs, UNREACHED, components};
use crate::graph::{Graph, VertexSet};

/// The members with their links. A member goes by its place in `members`.
pub(crate) struct Backbone {
    pub(crate) members: Vec<usize>,
    /// It has no edges if the problem does not join its members.
    pub(crate) links: Graph,
    /// The links between each member and a root, or [`UNREACHED`] if it is cut off already.
    depths: Vec<u32>,
    roots: Roots,
    most_hops: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Roots {
    /// Each member works on its own.
    Everyone,
    Gateways,
    /// One in the middle of the largest part, which stays in the largest part whichever other fails.
    Middle,
}

impl Backbone {
    pub(crate) fn of(formulation: &Formulation, set: &VertexSet) -> Self {
        let graph = &formulation.graph;
        let (mut links, members) = graph.links().induced(set);
        let (roots, sources) = if formulation.gateway_paths.is_some() {
            (Roots::Gateways, links.vertices().filter(|&v| graph.is_gateway(members[v])).collect())
        } else if formulation.structure.connectivity() + formulation.link_structure.connectivity() > 0 {
            (Roots::Middle, Vec::from_iter(middle(&links)))
        } else {
            links = Graph::from_pairs(members.len(), Vec::new());
            (Roots::Everyone, links.vertices().collect())
        };
        let most_hops = formulation.gateway_paths.and_then(|paths| paths.hops).unwrap_or(usize::MAX);
        let mut search = Bfs::new(members.len());
        search.run(&links, sources, most_hops, |_| true);
        let depths = links.vertices().map(|v| search.distance(v)).collect();
        Self { members, links, depths, roots, most_hops }
    }

    pub(crate) fn is_online(&self, member: usize) -> bool {
        self.depths[member] != UNREACHED
    }

    /// The links on a shortest path from `member` to a gateway, if it has one.
    pub(crate) fn hops(&self, member: usize) -> Option<u32> {
        (self.roots == Roots::Gateways && self.is_online(member)).then_some(self.depths[member])
    }

    /// The members that come next on such a path.
    pub(crate) fn next_hops(&self, member: usize) -> impl Iterator<Item = usize> {
        self.parents(member).filter(move |_| self.hops(member).is_some())
    }

    fn parents(&self, member: usize) -> impl Iterator<Item = usize> {
        self.links.neighbors(member).filter(move |&other| self.depths[other] < self.depths[member])
    }

    /// Shows `visit` each member that is online and no gateway, with the others that its loss cuts off.
    pub(crate) fn each_loss(&self, mut visit: impl FnMut(usize, &[usize])) {
        let parent_counts: Vec<usize> = self.links.vertices().map(|v| self.parents(v).count()).collect();
        let (mut parents_lost, mut is_lost) = (vec![0; self.members.len()], vec![false; self.members.len()]);
        for failed in self.links.vertices().filter(|&v| self.is_online(v)) {
            match self.roots {
                Roots::Gateways if self.depths[failed] == 0 => continue,
                Roots::Middle if self.depths[failed] == 0 => {
                    visit(failed, &self.outside_largest_part(failed));
                    continue;
                }
                _ => {}
            }
            // Only those whose every shortest path runs through it can be cut off.
            let children =
                |v: usize| self.links.neighbors(v).filter(move |&u| self.depths[u] == self.depths[v] + 1);
            let (mut below, mut next) = (vec![failed], 0);
            while let Some(&member) = below.get(next) {
                (is_lost[member], next) = (true, next + 1);
                for child in children(member) {
                    parents_lost[child] += 1;
                    below.extend((parents_lost[child] == parent_counts[child]).then_some(child));
                }
            }
            self.reroute(&below, &mut is_lost);
            visit(failed, &below[1..].iter().copied().filter(|&v| is_lost[v]).collect::<Vec<_>>());
            for &member in &below {
                is_lost[member] = false;
                children(member).for_each(|child| parents_lost[child] = 0);
            }
        }
    }

    /// Unmarks those of `below` that have another path within the limit. The first of them has failed.
    fn reroute(&self, below: &[usize], is_lost: &mut [bool]) {
        let detour = |&member: &usize| {
            let working = self.links.neighbors(member).filter(|&v| self.is_online(v) && !is_lost[v]);
            Some(Reverse((working.map(|v| self.depths[v] as usize).min()? + 1, member)))
        };
        let mut queue: BinaryHeap<_> = below[1..].iter().filter_map(detour).collect();
        while let Some(Reverse((hops, member))) = queue.pop().filter(|next| next.0.0 <= self.most_hops) {
            if std::mem::take(&mut is_lost[member]) {
                let waiting = self.links.neighbors(member).filter(|&v| is_lost[v] && v != below[0]);
                queue.extend(waiting.map(|v| Reverse((hops + 1, v))));
            }
        }
    }

    fn outside_largest_part(&self, failed: usize) -> Vec<usize> {
        let mut others: VertexSet =
            self.links.vertices().filter(|&v| self.is_online(v) && v != failed).collect();
        others.difference_with(&largest_part(&self.links, &others).into_iter().collect());
        others.to_vec()
    }
}

/// Of several, it is the first.
fn largest_part(graph: &Graph, set: &VertexSet) -> Vec<usize> {
    components(graph, set).into_iter().min_by_key(|part| Reverse(part.len())).unwrap_or_default()
}

/// A vertex that leaves no branch of a spanning tree of the largest part with more than half of it.
fn middle(graph: &Graph) -> Option<usize> {
    let count = graph.vertex_count();
    let (mut search, mut sizes) = (Bfs::new(count), vec![1; count]);
    let first = *largest_part(graph, &VertexSet::full(count)).first()?;
    let size = search.run(graph, [first], usize::MAX, |_| true).len();
    search.order().iter().rev().map(|&v| v as usize).find(|&v| {
        if let Some(parent) = graph.neighbors(v).find(|&u| search.distance(u) < search.distance(v)) {
            sizes[parent] += sizes[v];
        }
        2 * sizes[v] > size
    })
}
