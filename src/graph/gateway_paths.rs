//! Whether members keep a path to a gateway when others fail.

use std::ops::ControlFlow;

use super::flow::VertexFlow;
use super::traversal::{Bfs, UNREACHED};
use super::{GoOn, Graph, VertexSet};

/// What each member needs: a path of at most `hops` links through members to a gateway, after any
/// `failures` others have left. Gateways never fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GatewayPaths {
    pub(crate) hops: Option<usize>,
    pub(crate) failures: usize,
}

/// Is shown a member that is cut off, and the failures that do it.
type Visit<'a> = &'a mut dyn FnMut(usize, &[usize]) -> ControlFlow<()>;

impl GatewayPaths {
    /// A member of `set` that lacks its path, and the members whose failure does it.
    pub(crate) fn first_outage(
        self,
        links: &Graph,
        gateways: &VertexSet,
        set: &VertexSet,
        go_on: GoOn<'_>,
    ) -> Option<(usize, Vec<usize>)> {
        let mut found = None;
        self.outages(links, gateways, set, go_on, &mut |member, failed| {
            found = Some((member, failed.to_vec()));
            ControlFlow::Break(())
        });
        found
    }

    /// The greatest subset of `set` in which each member has its paths. Every other such set is in it.
    pub(crate) fn greatest_subset(
        self,
        links: &Graph,
        gateways: &VertexSet,
        mut set: VertexSet,
        go_on: GoOn<'_>,
    ) -> VertexSet {
        loop {
            let mut lost = VertexSet::default();
            self.outages(links, gateways, &set, go_on, &mut |member, _| {
                lost.insert(member);
                ControlFlow::Continue(())
            });
            set.difference_with(&lost);
            // Without failures, a member that is cut off is on no other's path.
            if lost.is_empty() || self.failures == 0 {
                return set;
            }
        }
    }

    /// Visits members that lack their paths: at least one if there is any.
    pub(crate) fn outages(
        self,
        links: &Graph,
        gateways: &VertexSet,
        set: &VertexSet,
        go_on: GoOn<'_>,
        visit: Visit<'_>,
    ) {
        let (graph, members) = links.induced(set);
        let mut search = Outages {
            gateways: graph.vertices().filter(|&v| gateways.contains(members[v])).collect(),
            graph: &graph,
            hops: self.hops.filter(|&hops| hops + 1 < members.len()),
            search: Bfs::new(members.len()),
            failed: Vec::new(),
            go_on,
            visit: &mut |member, failed| {
                visit(members[member], &failed.iter().map(|&v| members[v]).collect::<Vec<_>>())
            },
        };
        let failures = self.failures.min(members.len());
        let _ = match search.hops {
            None if failures > 0 => search.by_flows(failures),
            _ => search.by_branching(&search.in_doubt(failures), failures),
        };
    }
}

struct Outages<'a, 'b> {
    graph: &'a Graph,
    gateways: Vec<usize>,
    hops: Option<usize>,
    search: Bfs,
    failed: Vec<usize>,
    go_on: GoOn<'b>,
    visit: Visit<'a>,
}

impl Outages<'_, '_> {
    fn spend(&mut self, work: u64) -> ControlFlow<()> {
        if (self.go_on)(work) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    /// Visits those of `targets` that no path reaches.
    fn visit_unreached(&mut self, targets: &[usize]) -> ControlFlow<()> {
        let hops = self.hops.unwrap_or(usize::MAX);
        self.search.run(self.graph, self.gateways.iter().copied(), hops, |v| !self.failed.contains(&v));
        self.spend(self.search.work(self.graph, hops))?;
        let mut lost = targets.iter().filter(|&&v| self.search.distance(v) == UNREACHED);
        lost.try_for_each(|&v| (self.visit)(v, &self.failed))
    }

    /// The members that are not plainly safe. A member is safe within some hops if a gateway is next to
    /// it, or more neighbours than can fail are safe within one hop less.
    fn in_doubt(&self, failures: usize) -> Vec<usize> {
        let (mut lacks, mut level) = (vec![failures + 1; self.graph.vertex_count()], self.gateways.clone());
        level.iter().for_each(|&gateway| lacks[gateway] = 0);
        for hops in 0..self.hops.unwrap_or(lacks.len()) {
            let help = if hops == 0 { failures + 1 } else { 1 };
            let becomes_safe = |&v: &usize| {
                let before = lacks[v];
                lacks[v] = before.saturating_sub(help);
                before > 0 && lacks[v] == 0
            };
            level = level.iter().flat_map(|&v| self.graph.neighbors(v)).filter(becomes_safe).collect();
        }
        self.graph.vertices().filter(|&v| lacks[v] > 0).collect()
    }

    /// A further failure that cuts a target off lies on the target's shortest path.
    fn by_branching(&mut self, targets: &[usize], failures: usize) -> ControlFlow<()> {
        self.visit_unreached(targets)?;
        if failures == 0 {
            return ControlFlow::Continue(());
        }
        let distance = |v: usize| self.search.distance(v);
        let parent = |&v: &usize| {
            self.graph.neighbors(v).find(|&u| distance(u) < distance(v)).filter(|&u| distance(u) > 0)
        };
        // The last failure changes nothing unless it takes the only parent of a member on that path.
        let matters = |&v: &usize| {
            failures > 1 || self.graph.neighbors(v).filter(|&u| distance(u) < distance(v)).count() == 1
        };
        let (mut uses, mut work) = (Vec::new(), 0);
        for &target in targets.iter().filter(|&&v| distance(v) != UNREACHED) {
            let path = std::iter::successors(Some(target), parent)
                .inspect(|&v| work += 40 + 3 * self.graph.degree(v));
            uses.extend(path.filter(matters).filter_map(|v| Some((parent(&v)?, target))));
        }
        uses.sort_unstable();
        self.spend(work as u64)?;
        for users in uses.chunk_by(|a, b| a.0 == b.0) {
            self.failed.push(users[0].0);
            self.by_branching(&users.iter().map(|&(_, v)| v).collect::<Vec<_>>(), failures - 1)?;
            self.failed.pop();
        }
        ControlFlow::Continue(())
    }

    /// Disjoint paths to members that are known to be safe will do, so each flow stays local.
    fn by_flows(&mut self, failures: usize) -> ControlFlow<()> {
        let graph = self.graph;
        self.visit_unreached(&graph.vertices().collect::<Vec<_>>())?;
        let (paths, mut flow) = (failures as f64 + 1.0, VertexFlow::new(graph));
        let mut capacities = vec![1.0; graph.vertex_count()];
        let mut is_safe = vec![false; graph.vertex_count()];
        for &gateway in &self.gateways {
            (capacities[gateway], is_safe[gateway]) = (paths, true);
        }
        for place in self.gateways.len()..self.search.order().len() {
            let v = self.search.order()[place] as usize;
            match flow.lightest_separator(&capacities, graph.adjacent(v), |u| is_safe[u], paths) {
                Some(cut) => (self.visit)(v, &cut.into_iter().filter(|&u| u != v).collect::<Vec<_>>())?,
                None => is_safe[v] = true,
            }
            self.spend(100 + 4 * std::mem::take(&mut flow.scanned))?;
        }
        ControlFlow::Continue(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{graphs, seeded, subsets};

    proptest! {
        #![proptest_config(seeded(600))]

        #[test]
        fn outages_are_those_of_the_definition(graph in graphs(9), hops in proptest::option::of(1..4usize), failures in 0..3usize, gateway_count in 1..3usize) {
            let count = graph.vertex_count();
            let (paths, all) = (GatewayPaths { hops, failures }, VertexSet::full(count));
            let gateways: VertexSet = (0..gateway_count.min(count)).collect();
            let is_lost = |v: usize, failed: &VertexSet| {
                let mut search = Bfs::new(count);
                search.run(&graph, gateways.iter(), hops.unwrap_or(count), |u| !failed.contains(u));
                !failed.contains(v) && search.distance(v) == UNREACHED
            };
            let may_fail = |failed: &VertexSet| failed.len() <= failures && !gateways.iter().any(|v| failed.contains(v));
            let has_outage = subsets(count).filter(may_fail).any(|failed| all.iter().any(|v| is_lost(v, &failed)));
            let found = paths.first_outage(&graph, &gateways, &all, &mut |_| true);
            prop_assert_eq!(found.is_some(), has_outage);
            if let Some((member, failed)) = found {
                let failed = failed.into_iter().collect();
                prop_assert!(may_fail(&failed) && is_lost(member, &failed));
            }
        }
    }
}
