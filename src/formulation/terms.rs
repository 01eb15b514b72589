//! A share to serve, a budget and capacities, and what a set achieves under them.

use super::infeasibility::MOST_NAMED;
use super::{Cost, Formulation, Goal, Infeasibility, Scale};
use crate::Violation;
use crate::containers::Lists;
use crate::graph::transport::Transport;
use crate::graph::traversal::{Bfs, components};
use crate::graph::{GoOn, VertexSet};

/// How much of the clients' worth a set has to serve.
#[derive(Clone, Debug)]
pub(crate) enum Quota {
    /// Every client, whatever it is worth.
    All,
    /// At least this worth.
    Share(Cost),
    /// As much as it can, with members whose `prices` add up to at most `most`.
    Budget { prices: Vec<Cost>, most: Cost, scale: Scale },
}

/// The conditions that an instance adds to the demands of any problem.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    pub(crate) quota: Quota,
    /// The worth of each client, which is its load if there are capacities. Both are on `scale`.
    pub(crate) worths: Vec<Cost>,
    pub(crate) capacities: Option<Vec<Cost>>,
    pub(crate) scale: Scale,
}

/// What a set does for the clients.
pub(crate) struct Achieved {
    /// The clients whose demands it meets.
    pub(crate) served: VertexSet,
    /// Their worth, or as much of their load as is carried.
    pub(crate) worth: Cost,
    pub(crate) transport: Option<Transport>,
}

impl Terms {
    pub(crate) fn total(&self) -> Cost {
        self.worths.iter().sum()
    }
}

impl Formulation {
    /// The scale and the costs for `weights`, which are what the goal counts.
    pub(crate) fn scale(&self, weights: &[f64]) -> (Scale, Vec<Cost>) {
        match self.terms.as_ref().filter(|_| self.goal == Goal::MostServed) {
            Some(terms) => (terms.scale, terms.worths.clone()),
            None => Scale::of(weights),
        }
    }

    /// For each member of `set` in turn, the clients that it can serve.
    fn clients_of(&self, set: &VertexSet, go_on: GoOn<'_>) -> Lists<u32> {
        let (mut lists, graph) = (Lists::default(), self.graph.outward());
        let mut search = (self.hops > 1).then(|| Bfs::new(self.vertex_count()));
        let is_client = |&v: &u32| self.graph.is_client(v as usize);
        for member in set.iter() {
            let others = match &mut search {
                Some(search) => &search.run(graph, [member], self.hops, |_| true)[1..],
                None => graph.adjacent(member),
            };
            let own = (!self.total.contains(member)).then_some(member as u32);
            lists.extend(others.iter().copied().chain(own).filter(is_client));
            lists.close();
            if !go_on(8 * others.len() as u64) {
                break;
            }
        }
        lists
    }

    /// For each vertex, how many other members of `set` can serve it, given their `clients`.
    fn other_servers(&self, set: &VertexSet, clients: &Lists<u32>) -> Vec<usize> {
        let mut others = vec![0; self.vertex_count()];
        for (member, clients) in set.iter().zip(clients.iter()) {
            clients.iter().for_each(|&v| others[v as usize] += usize::from(v as usize != member));
        }
        others
    }

    /// What `set` does for the clients under `terms`.
    pub(crate) fn achieved(&self, terms: &Terms, set: &VertexSet, go_on: GoOn<'_>) -> Achieved {
        let (count, members, lists) = (self.vertex_count(), set.to_vec(), self.clients_of(set, go_on));
        let others = self.other_servers(set, &lists);
        let least = usize::from(matches!(self.goal, Goal::MostCovered { .. }));
        let is_served = |&v: &usize| {
            let need = if set.contains(v) {
                self.demands[v].when(true)
            } else {
                self.demands[v].when(false).max(least)
            };
            self.graph.is_client(v) && others[v] >= need
        };
        let served: VertexSet = (0..count).filter(is_served).collect();
        let mut worth = served.iter().map(|v| terms.worths[v]).sum();
        let transport = terms.capacities.as_ref().map(|capacities| {
            let servers = lists.transposed(count, |place, client| (client, members[place as usize] as u32));
            let arcs =
                served.iter().flat_map(|v| servers.get(v).iter().map(move |&u| (v as u32, u, f64::INFINITY)));
            let load = |v: usize| if served.contains(v) { terms.worths[v] as f64 } else { 0.0 };
            let capacities = capacities.iter().map(|&capacity| capacity as f64);
            let mut transport = Transport::new((0..count).map(load).collect(), capacities, arcs, 0.0);
            transport.maximize(go_on);
            worth -= transport.left() as Cost;
            transport
        });
        Achieved { served, worth, transport }
    }

    /// The clients that `set` answers for under `terms`, or which of the terms it breaks.
    pub(crate) fn check_terms(
        &self,
        terms: &Terms,
        set: &VertexSet,
        go_on: GoOn<'_>,
    ) -> Result<VertexSet, Violation> {
        let clients = || self.graph.vertices().filter(|&v| self.graph.is_client(v));
        match &terms.quota {
            // Any clients may be left out.
            Quota::Budget { prices, most, scale } => match set.iter().map(|v| prices[v]).sum() {
                cost if cost <= *most => Ok(VertexSet::default()),
                cost => Err(Violation::OverBudget { cost: scale.weight(cost) }),
            },
            &Quota::Share(needed) => match self.achieved(terms, set, go_on) {
                Achieved { served, worth, .. } if worth >= needed => Ok(served),
                Achieved { worth, .. } => Err(Violation::ShareNotServed {
                    needed: terms.scale.weight(needed),
                    found: terms.scale.weight(worth),
                }),
            },
            Quota::All => match self.overload(terms, set, &self.achieved(terms, set, go_on)) {
                Some((members, _, load, capacity)) => {
                    Err(Violation::OverCapacity { members, load, capacity })
                }
                None => Ok(clients().collect()),
            },
        }
    }

    /// The members and the clients of an area where `set` has too little capacity, with both amounts.
    fn overload(
        &self,
        terms: &Terms,
        set: &VertexSet,
        achieved: &Achieved,
    ) -> Option<(Vec<usize>, VertexSet, f64, f64)> {
        let (transport, capacities) = achieved.transport.as_ref().zip(terms.capacities.as_ref())?;
        let area: VertexSet =
            transport.overloaded_areas().into_iter().min_by_key(Vec::len)?.into_iter().collect();
        let lists = self.clients_of(set, &mut |_| true);
        let in_area = |(_, clients): &(usize, &[u32])| clients.iter().any(|&v| area.contains(v as usize));
        let members: Vec<usize> = set.iter().zip(lists.iter()).filter(in_area).map(|(v, _)| v).collect();
        let load = terms.scale.weight(area.iter().map(|v| terms.worths[v]).sum());
        let capacity = terms.scale.weight(members.iter().map(|&v| capacities[v]).sum());
        Some((members, area, load, capacity))
    }

    /// The sites that a feasible set can hold, as far as fixings and paths to gateways say.
    pub(crate) fn usable_sites(&self, go_on: GoOn<'_>) -> VertexSet {
        let (links, allowed) = (self.graph.links(), self.allowed());
        if let Some(paths) = self.gateway_paths {
            return paths.greatest_subset(links, &self.graph.gateways(), allowed, go_on);
        }
        match self.required.iter().next().filter(|_| self.link_structure.connectivity() > 0) {
            Some(root) => {
                let mut search = Bfs::new(self.vertex_count());
                search
                    .run(links, [root], usize::MAX, |v| allowed.contains(v))
                    .iter()
                    .map(|&v| v as usize)
                    .collect()
            }
            None => allowed,
        }
    }

    /// The clients whose demands not even all of `sites` meet.
    pub(crate) fn unreachable(&self, sites: &VertexSet) -> Vec<usize> {
        let others = self.other_servers(sites, &self.clients_of(sites, &mut |_| true));
        let least = usize::from(matches!(self.goal, Goal::MostCovered { .. }));
        let is_short = |&v: &usize| {
            let is_short = |is_chosen: bool| others[v] < self.demands[v].when(is_chosen);
            (is_short(false) || others[v] < least) && (!sites.contains(v) || is_short(true))
        };
        self.graph.vertices().filter(|&v| self.graph.is_client(v)).filter(is_short).collect()
    }

    /// If the members must be connected and no component of `sites` serves every client, the fewest that one leaves out.
    fn unlinked(&self, sites: &VertexSet, go_on: GoOn<'_>) -> Option<Vec<usize>> {
        (self.link_structure.connectivity() > 0).then_some(())?;
        let (mut parts, mut fewest) = (components(self.graph.links(), sites), None::<Vec<usize>>);
        parts.sort_by_key(|part| !part.len());
        let reach =
            |part: &[usize]| part.iter().map(|&site| 1 + self.graph.outward().degree(site)).sum::<usize>();
        let needy = self.demands.iter().filter(|demand| demand.outside > 0).count();
        for part in parts {
            // A part with fewer pairs in range than the best has served clients cannot be better.
            if self.hops > 1 || fewest.as_ref().is_none_or(|fewest| reach(&part) + fewest.len() > needy) {
                go_on(20 * self.vertex_count() as u64).then_some(())?;
                let left =
                    Some(self.unreachable(&part.into_iter().collect())).filter(|left| !left.is_empty())?;
                fewest = fewest.into_iter().chain([left]).min_by_key(Vec::len);
            }
        }
        fewest
    }

    /// Why not even all of `sites`, the usable ones, would do, if that is so.
    pub(crate) fn shortage(&self, sites: &VertexSet, go_on: GoOn<'_>) -> Option<Infeasibility> {
        if let Some(vertex) = self.required.iter().find(|&v| self.forbidden.contains(v)) {
            return Some(Infeasibility::RequiredAndForbidden { vertex });
        }
        let limit = self.gateway_paths.and_then(|paths| paths.hops);
        let failures = self.gateway_paths.map_or(0, |paths| paths.failures);
        if let Some(vertex) = self.required.iter().find(|&v| !sites.contains(v)) {
            return Some(match self.gateway_paths {
                Some(_) => Infeasibility::CutOff { vertex, limit, failures },
                None => Infeasibility::Disconnected { pair: (self.required.iter().next()?, vertex) },
            });
        }
        let terms = self.terms.as_deref();
        match terms.map_or(&Quota::All, |terms| &terms.quota) {
            Quota::Budget { prices, most, scale } => {
                let cost = self.required.iter().map(|v| prices[v]).sum();
                (cost > *most).then(|| Infeasibility::OverBudget { cost: scale.weight(cost) })
            }
            &Quota::Share(needed) => {
                let (worth, scale) = (self.achieved(terms?, sites, go_on).worth, terms?.scale);
                let (is_short, needed) = (worth < needed, scale.weight(needed));
                is_short.then(|| Infeasibility::ShareOutOfReach { needed, available: scale.weight(worth) })
            }
            Quota::All if self.goal != Goal::LeastWeight => None,
            Quota::All => {
                let mut clients = self.unreachable(sites);
                if let Some(&first) = clients.first() {
                    let is_cut_off = |&v: &usize| !self.forbidden.contains(v) && !sites.contains(v);
                    let cut_off = self.graph.servers(first).chain([first]).find(is_cut_off);
                    let count = clients.len();
                    clients.truncate(MOST_NAMED);
                    return Some(Infeasibility::Unreachable { count, clients, cut_off });
                }
                if let Some(mut clients) = self.unlinked(sites, go_on) {
                    let count = clients.len();
                    clients.truncate(MOST_NAMED);
                    return Some(Infeasibility::Unlinked { count, clients });
                }
                let achieved = self.achieved(terms?, sites, go_on);
                let (sites, area, load, capacity) = self.overload(terms?, sites, &achieved)?;
                let clients = area.iter().take(MOST_NAMED).collect();
                Some(Infeasibility::TooLittleCapacity { count: area.len(), clients, sites, load, capacity })
            }
        }
    }
}
