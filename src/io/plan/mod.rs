//! One table of what a set does for each site and client, from which the exports and the map are made.

mod columns;
mod csv;
mod geojson;

#[cfg(feature = "front")]
pub(crate) use columns::Cell;

use crate::formulation::{Formulation, Goal, Scale};
use crate::graph::VertexSet;
use crate::io::Network;
use crate::solver::Backbone;
use crate::{DominationProblem, Error, Instance};

/// A load counts as carried from this share on, since loads that are no decimals are rounded down.
const WHOLE: f64 = 1.0 - 1e-6;

/// What a set does for each vertex of a network, as a table to hand on: [CSV](Plan::write_csv),
/// [GeoJSON](Plan::write_geojson) or a [picture](Plan::write_svg).
///
/// | Column | Holds |
/// | --- | --- |
/// | `id`, `kind` | the label, and `site`, `client` or `vertex` |
/// | `chosen` | whether it is a member |
/// | `role` | `gateway`, `member`, `relay` (a member that serves nobody else) or `unused`; `served`, `partly-served`, `unserved` or `skipped` |
/// | `served_by`, `in_range` | a client's nearest member, or the one that carries most of its load, and the number of members in range |
/// | `load` | what a member carries, or else how much of a client's worth is served |
/// | `hops`, `next_hop` | the hops to a gateway, which for a client are one more than its member's, and the member that comes next |
/// | `weight`, `worth` | what a site costs, and a client's worth or, with capacities, its load |
/// | `x`, `y` or `lon`, `lat` | the position, if there is one |
///
/// ```
/// use domination::{io::Reader, problem::Relay};
///
/// let network = Reader::new().read("hub mast\nmast farm\n".as_bytes())?.single()?;
/// let mut file = Vec::new();
/// network.plan(&network.instance()?.gateways([0])?, &Relay::new(), &[0, 1])?.write_csv(&mut file)?;
/// assert!(String::from_utf8(file)?.ends_with("farm,vertex,false,served,mast,1,1,2,mast,1,1\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    pub(crate) network: &'a Network,
    pub(crate) rows: Vec<Row>,
    /// The links between members.
    pub(crate) links: Vec<(usize, usize)>,
    /// A client, a member, and how much of the client's worth that member serves.
    pub(crate) services: Vec<(usize, usize, f64)>,
    /// For each vertex, whether optimal sets hold it always, sometimes or never; empty if nobody asked.
    pub(crate) in_optimal_sets: Vec<Option<&'static str>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) role: Role,
    served_by: Option<usize>,
    pub(crate) in_range: Option<usize>,
    load: f64,
    hops: Option<u32>,
    next_hop: Option<usize>,
    weight: Option<f64>,
    worth: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    Gateway,
    Member,
    Relay,
    #[default]
    Unused,
    Served,
    PartlyServed,
    Unserved,
    Skipped,
}

impl Role {
    pub(crate) fn is_member(self) -> bool {
        matches!(self, Self::Gateway | Self::Member | Self::Relay)
    }

    pub(crate) fn is_left_out(self) -> bool {
        matches!(self, Self::PartlyServed | Self::Unserved | Self::Skipped)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gateway => "gateway",
            Self::Member => "member",
            Self::Relay => "relay",
            Self::Unused => "unused",
            Self::Served => "served",
            Self::PartlyServed => "partly-served",
            Self::Unserved => "unserved",
            Self::Skipped => "skipped",
        }
    }
}

impl Network {
    /// The table of `set`, which need not be feasible. `instance` is [this network's](Network::instance)
    /// with anything added. It takes what [`Instance::served_by`] and [`Instance::coverage`] take.
    ///
    /// # Errors
    /// Those of [`Instance::served_by`], or an instance of another size.
    pub fn plan(
        &self,
        instance: &Instance<usize>,
        problem: &dyn DominationProblem,
        set: &[usize],
    ) -> Result<Plan<'_>, Error> {
        Error::one_per_vertex("instance's id", instance.ids.len(), self.graph.vertex_count())?;
        let set: VertexSet = set.iter().map(|&id| instance.index_of(id)).collect::<Result<_, _>>()?;
        let (instance, rows) = (instance.numbered(), vec![Row::default(); self.graph.vertex_count()]);
        let (links, services, in_optimal_sets) = Default::default();
        let mut plan = Plan { network: self, rows, links, services, in_optimal_sets };
        plan.serve_clients(&instance, problem, &set)?;
        plan.join_members(&instance.formulate(problem)?, &set);
        let weights = instance.counted_weights(Goal::LeastWeight).into_iter();
        let sites = plan.rows.iter_mut().zip(weights).take(self.site_count().unwrap_or(usize::MAX));
        sites.for_each(|(row, weight)| row.weight = Some(weight));
        Ok(plan)
    }

    /// As [`Instance::served_by`], where the file may say which of a vertex's neighbours is nearest.
    pub(crate) fn served_by(
        &self,
        instance: &Instance<usize>,
        problem: &dyn DominationProblem,
        set: &[usize],
    ) -> Result<Vec<(usize, Vec<usize>)>, Error> {
        let mut lists = instance.served_by(problem, set.iter().copied())?;
        if instance.graph.lengths().is_none() && instance.formulate(problem)?.hops == 1 {
            lists.iter_mut().for_each(|(client, by)| self.sort_nearest(*client, by));
        }
        Ok(lists)
    }
}

impl Plan<'_> {
    fn serve_clients(
        &mut self,
        instance: &Instance<usize>,
        problem: &dyn DominationProblem,
        set: &VertexSet,
    ) -> Result<(), Error> {
        let (network, rows) = (self.network, &mut self.rows);
        let (coverage, worths) =
            (instance.coverage(problem, set.iter())?, instance.counted_weights(Goal::MostServed));
        let unserved: VertexSet = coverage.unserved.into_iter().collect();
        network
            .graph
            .vertices()
            .filter(|&v| network.graph.is_client(v))
            .for_each(|v| rows[v].role = Role::Skipped);
        self.services = coverage.carried;
        for (client, by) in network.served_by(&instance.without_capacities(), problem, &set.to_vec())? {
            let row = &mut rows[client];
            (row.in_range, row.worth) = (Some(by.len()), Some(worths[client]));
            row.role = if unserved.contains(client) { Role::Unserved } else { Role::Served };
            row.served_by = by.first().copied().filter(|_| row.role == Role::Served);
            if instance.terms.capacities.is_none() {
                self.services.extend(row.served_by.map(|member| (client, member, worths[client])));
            }
        }
        // Sums on a scale of whole numbers keep decimals exact.
        let parts: Vec<f64> = self.services.iter().map(|service| service.2).collect();
        let (scale, costs) = Scale::of(&parts);
        let (mut received, mut carried) = (vec![(0, 0.0); rows.len()], vec![(0, 0.0); rows.len()]);
        let mut largest = vec![0.0; rows.len()];
        for (&(client, member, part), cost) in self.services.iter().zip(costs) {
            for sum in [&mut received[client], &mut carried[member]] {
                *sum = (sum.0 + cost, sum.1 + part);
            }
            if part > largest[client] {
                (largest[client], rows[client].served_by) = (part, Some(member));
            }
        }
        let amount = |(cost, sum)| if scale.is_exact { scale.weight(cost) } else { sum };
        for (vertex, row) in rows.iter_mut().enumerate() {
            let served = amount(received[vertex]);
            if row.role == Role::Served
                && instance.terms.capacities.is_some()
                && served < worths[vertex] * WHOLE
            {
                (row.role, row.served_by) =
                    if served > 0.0 { (Role::PartlyServed, row.served_by) } else { (Role::Unserved, None) };
            }
            row.load = if set.contains(vertex) { amount(carried[vertex]) } else { served };
        }
        Ok(())
    }

    fn join_members(&mut self, formulation: &Formulation, set: &VertexSet) {
        let backbone = Backbone::of(formulation, set);
        let members = &backbone.members;
        let serving: VertexSet =
            self.services.iter().filter(|part| part.0 != part.1).map(|part| part.1).collect();
        self.links = backbone.links.edges().map(|(u, v)| (members[u], members[v])).collect();
        for (place, &member) in members.iter().enumerate() {
            let mut next: Vec<usize> = backbone.next_hops(place).map(|next| members[next]).collect();
            self.network.sort_nearest(member, &mut next);
            let row = &mut self.rows[member];
            (row.hops, row.next_hop) = (backbone.hops(place), next.first().copied());
            row.role = match () {
                () if formulation.graph.is_gateway(member) => Role::Gateway,
                () if backbone.links.degree(place) > 0 && !serving.contains(member) => Role::Relay,
                () => Role::Member,
            };
        }
        for client in set.complement(self.rows.len()).iter() {
            let member = self.rows[client].served_by;
            if let Some(hops) = member.and_then(|member| self.rows[member].hops) {
                (self.rows[client].hops, self.rows[client].next_hop) = (Some(hops + 1), member);
            }
        }
    }
}
