//! Connects a set by short paths between its parts (Mehlhorn, 1988).

use std::cell::Cell;

use petgraph::unionfind::UnionFind;

use super::greedy::drop_spare_where;
use crate::formulation::Formulation;
use crate::graph::traversal::{Bfs, UNREACHED};
use crate::graph::{GoOn, VertexSet};
use crate::search::Work;

/// The search for a way around a member gives up after so many others, which keeps a pass linear.
const DETOUR_MEMBERS: usize = 400;

/// Joins the members of `set` along vertices that are not forbidden, and drops what is then spare.
pub(crate) fn join_up(formulation: &Formulation, set: &mut VertexSet, go_on: GoOn<'_>) {
    let Formulation { graph, forbidden, costs, .. } = formulation;
    let mut search = Bfs::new(graph.vertex_count());
    search.run(graph, set.iter(), usize::MAX, |v| !forbidden.contains(v));
    // The next vertex on the way to the nearest member, and that member.
    let (mut next, mut homes): (Vec<usize>, Vec<usize>) = graph.vertices().map(|v| (v, v)).unzip();
    for vertex in search.order().iter().map(|&v| v as usize) {
        let nearer = graph.neighbors(vertex).filter(|&u| search.distance(u) < search.distance(vertex));
        next[vertex] = nearer.min_by_key(|&u| costs[u]).unwrap_or(vertex);
        homes[vertex] = homes[next[vertex]];
    }
    let is_reached = |v: usize| search.distance(v) != UNREACHED;
    let mut bridges: Vec<(usize, usize)> =
        graph.edges().filter(|&(u, v)| homes[u] != homes[v] && is_reached(u) && is_reached(v)).collect();
    bridges.sort_by_key(|&(u, v)| (search.distance(u) + search.distance(v), costs[u] + costs[v]));
    let mut groups = UnionFind::new(graph.vertex_count());
    for (u, v) in bridges.into_iter().filter(|&(u, v)| groups.union(homes[u], homes[v])) {
        for mut vertex in [u, v] {
            while set.insert(vertex) {
                vertex = next[vertex];
            }
        }
    }
    let mut nearby = Bfs::new(graph.vertex_count());
    loop {
        // A member may leave if its neighbours in the set find each other without it, and soon.
        let mut may_leave = |set: &VertexSet, member: usize| {
            let mut ends = graph.neighbors(member).filter(|&v| set.contains(v));
            let Some(first) = ends.next() else { return false };
            if ends.clone().next().is_none() {
                return true;
            }
            let room = Cell::new(if go_on(nearby.work(graph, usize::MAX)) { DETOUR_MEMBERS } else { 0 });
            nearby.run(graph, [first], usize::MAX, |v| {
                v != member && set.contains(v) && room.replace(room.get().saturating_sub(1)) > 0
            });
            ends.all(|end| nearby.distance(end) != UNREACHED)
        };
        if !drop_spare_where(formulation, set, &mut may_leave) || !go_on(10 * formulation.size() as Work) {
            return;
        }
    }
}
