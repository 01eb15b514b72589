//! What the loss of each member cuts off.

use std::fmt::Debug;
use std::hash::Hash;

use super::backbone::Backbone;
use super::instance::Instance;
use crate::formulation::Scale;
use crate::{DominationProblem, Error};

/// What the loss of one member cuts off: an entry of [`Instance::failures`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Outage<N> {
    /// The member that fails.
    pub member: N,
    /// How many other members lose their path to a gateway, or have none within the limit on hops.
    /// Under a connected [structure](crate::formulation::Structure), it is those outside the largest
    /// part that remains. It is 0 for any other problem.
    pub members: usize,
    /// The worth of the served clients that are left with no working member in range.
    pub worth: f64,
}

impl<N: Copy + Eq + Hash + Debug> Instance<N> {
    /// What the loss of each member of `set` cuts off, in the graph's order. Gateways never fail, and
    /// are left out. The set need not be feasible: what is cut off already does not count.
    ///
    /// With capacities a client's worth is its load, and the members that remain may carry any load.
    /// It takes O(d (n + m) log n), where no member is more than d links from a gateway or from another.
    ///
    /// ```
    /// use domination::{Instance, problem::Relay};
    ///
    /// let street = Instance::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)])?.gateways([0])?;
    /// let outages = street.failures(&Relay::new(), [0, 1, 2, 3])?;
    /// assert_eq!((outages[0].member, outages[0].members, outages[0].worth), (1, 2, 3.0));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Instance::served_by`].
    pub fn failures(
        &self,
        problem: &dyn DominationProblem,
        set: impl IntoIterator<Item = N>,
    ) -> Result<Vec<Outage<N>>, Error> {
        let (set, worths, unlimited) = (self.locate(set)?, self.worths(), self.without_capacities());
        let backbone = Backbone::of(&unlimited.formulate(problem)?, &set);
        let mut clients = vec![Vec::new(); backbone.members.len()];
        let mut working = vec![0; self.ids.len()];
        let unserved = unlimited.locate(unlimited.coverage(problem, set.iter())?.unserved)?;
        for (client, servers) in unlimited.served_by(problem, set.iter())? {
            let places = servers.iter().filter_map(|server| backbone.members.binary_search(server).ok());
            for member in places.filter(|&member| backbone.is_online(member) && !unserved.contains(client)) {
                clients[member].push(client);
                working[client] += 1;
            }
        }
        let (scale, costs) = Scale::of(&worths);
        let mut found = vec![(0, 0.0); backbone.members.len()];
        backbone.each_loss(|failed, lost| {
            let touched = || lost.iter().chain([&failed]).flat_map(|&member| &clients[member]).copied();
            let cut_off = touched().filter(|&client| {
                working[client] -= 1;
                working[client] == 0
            });
            let (cost, sum) = cut_off.fold((0, 0.0), |(cost, sum), v| (cost + costs[v], sum + worths[v]));
            touched().for_each(|client| working[client] += 1);
            found[failed] = (lost.len(), if scale.is_exact { scale.weight(cost) } else { sum });
        });
        let can_fail = backbone.members.iter().zip(found).filter(|(v, _)| !self.graph.is_gateway(**v));
        Ok(can_fail.map(|(&v, (members, worth))| Outage { member: self.ids[v], members, worth }).collect())
    }

    /// The [numbered](Instance::numbered) instance, in which a member serves all in its range.
    pub(crate) fn without_capacities(&self) -> Instance<usize> {
        let mut instance = self.numbered();
        instance.terms.capacities = None;
        instance
    }
}
