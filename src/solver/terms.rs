//! What a planner adds to an instance: gateways and links, a share or a budget, and capacities.

use std::fmt::Debug;
use std::hash::Hash;

use super::instance::Instance;
use crate::formulation::{Cost, Formulation, Goal, Quota, Scale, Terms};
use crate::graph::Graph;
use crate::{DominationProblem, Error};

/// The terms in the caller's numbers.
#[derive(Clone, Debug, Default)]
pub(crate) struct GivenTerms {
    pub(crate) share: Option<(u64, u64)>,
    pub(crate) budget: Option<f64>,
    pub(crate) capacities: Option<Vec<f64>>,
    pub(crate) loads: Option<Vec<f64>>,
}

impl GivenTerms {
    pub(crate) fn is_empty(&self) -> bool {
        self.share.is_none() && self.budget.is_none() && self.capacities.is_none()
    }
}

/// What a set costs and what it does for the clients: the result of [`Instance::coverage`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coverage<N> {
    /// The weight of the members.
    pub cost: f64,
    /// The worth of the served clients. With capacities, it is the load that is carried.
    pub worth: f64,
    /// The worth, or the load, of all clients.
    pub total: f64,
    /// The clients that lack what the problem asks for them.
    pub unserved: Vec<N>,
    /// With capacities, a client, a member, and the part of the client's load that the member carries.
    pub carried: Vec<(N, N, f64)>,
}

impl<N: Copy + Eq + Hash + Debug> Instance<N> {
    /// Says which sites can talk to each other, for [`Relay`](crate::problem::Relay),
    /// [`Connected`](crate::problem::Connected) and [`KConnected`](crate::problem::KConnected). The
    /// graph's edges then say only who serves whom.
    ///
    /// # Errors
    /// A vertex that is not in the graph.
    pub fn links(mut self, links: impl IntoIterator<Item = (N, N)>) -> Result<Self, Error> {
        let pairs = links.into_iter().map(|(a, b)| Ok((self.index_of(a)?, self.index_of(b)?)));
        let links = Graph::from_edges(self.ids.len(), pairs.collect::<Result<Vec<_>, Error>>()?)?;
        self.graph = self.graph.with_links(links);
        Ok(self)
    }

    /// Names the gateways of a [`Relay`](crate::problem::Relay) network: members of every set, which
    /// never fail and are joined to each other by other means.
    ///
    /// # Errors
    /// A vertex that is not in the graph.
    pub fn gateways(mut self, gateways: impl IntoIterator<Item = N>) -> Result<Self, Error> {
        let gateways = self.locate(gateways)?;
        self.required.union_with(&gateways);
        self.graph = self.graph.with_gateways(&gateways);
        Ok(self)
    }

    /// Asks only that the served clients hold the share `numerator / denominator` of all
    /// [worth](Instance::values). A client is served when it has what the problem asks for it.
    ///
    /// ```
    /// use domination::{Instance, problem::Dominating};
    ///
    /// let path = Instance::from_edges([(0, 1), (1, 2), (2, 3)])?;
    /// assert_eq!(path.serve(3, 4)?.solve(&Dominating::new())?.value(), Some(1.0));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// A share above 1, or a denominator of 0.
    pub fn serve(mut self, numerator: u64, denominator: u64) -> Result<Self, Error> {
        if denominator == 0 || numerator > denominator {
            let value = format!("{numerator}/{denominator}");
            return Err(Error::InvalidParameter { name: "share", value, expected: "from 0 to 1" });
        }
        self.terms.share = Some((numerator, denominator));
        Ok(self.with_terms())
    }

    /// Maximizes the [worth](Instance::values) of the served clients, with members that
    /// [weigh](Instance::weights) at most `budget` in all.
    ///
    /// ```
    /// use domination::{Instance, problem::Dominating};
    ///
    /// let path = Instance::from_edges([(0, 1), (1, 2), (2, 3)])?.weights([1.0, 5.0, 4.0, 1.0])?;
    /// assert_eq!(path.budget(2.0)?.solve(&Dominating::new())?.set(), Some(&[0, 3][..]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// A budget that is negative or NaN.
    pub fn budget(mut self, budget: f64) -> Result<Self, Error> {
        if budget.is_nan() || budget < 0.0 {
            return Err(Error::InvalidParameter {
                name: "budget",
                value: budget.to_string(),
                expected: "at least 0",
            });
        }
        self.terms.budget = Some(budget);
        Ok(self.with_terms())
    }

    /// Limits the [load](Instance::loads) that each member carries, by a list in the order of
    /// [`Instance::ids`]. A capacity may be infinite. The load of a served client is carried by
    /// members in range, and may be split. With a share or a budget, the worth is the load that is carried.
    ///
    /// # Errors
    /// A list of the wrong length, or a capacity that is negative or NaN.
    pub fn capacities(mut self, capacities: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        let capacities: Vec<f64> = capacities.into_iter().collect();
        self.refuse_negative("capacity", &capacities, f64::INFINITY)?;
        self.terms.capacities = Some(capacities);
        Ok(self.with_terms())
    }

    /// Gives each client a load in place of 1, by a list in the order of [`Instance::ids`]. Loads
    /// count only with [capacities](Instance::capacities).
    ///
    /// # Errors
    /// A list of the wrong length, or a load that is negative or not finite.
    pub fn loads(mut self, loads: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        let loads: Vec<f64> = loads.into_iter().collect();
        self.refuse_negative("load", &loads, f64::MAX / (loads.len() as f64 + 1.0).powi(2))?;
        self.terms.loads = Some(loads);
        Ok(self)
    }

    /// Gives the solver a set to start from, which it repairs if it is not feasible.
    ///
    /// # Errors
    /// A vertex that is not in the graph.
    pub fn hint(mut self, set: impl IntoIterator<Item = N>) -> Result<Self, Error> {
        self.hint = Some(self.locate(set)?);
        Ok(self)
    }

    /// The clients that no set can serve: too few sites in their range can be chosen and reach a gateway.
    ///
    /// # Errors
    /// Parameters that do not fit the graph.
    pub fn unreachable(&self, problem: &dyn DominationProblem) -> Result<Vec<N>, Error> {
        let formulation = self.formulate(problem)?;
        let clients = formulation.unreachable(&formulation.usable_sites(&mut |_| true));
        Ok(clients.into_iter().map(|client| self.ids[client]).collect())
    }

    /// The instance without its [unreachable](Instance::unreachable) clients, and those clients.
    ///
    /// # Errors
    /// Parameters that do not fit the graph.
    pub fn skip_unreachable(mut self, problem: &dyn DominationProblem) -> Result<(Self, Vec<N>), Error> {
        let skipped = self.unreachable(problem)?;
        if !skipped.is_empty() {
            let left_out = self.locate(skipped.iter().copied())?;
            let clients = self.graph.vertices().filter(|&v| self.graph.is_client(v) && !left_out.contains(v));
            self.graph = self.graph.clone().with_clients(clients.collect());
        }
        Ok((self, skipped))
    }

    /// What `set` costs and whom it serves. The set need not be feasible, and how its members are
    /// joined is not looked at. It takes O(n + m), and a maximum flow if there are capacities.
    ///
    /// # Errors
    /// A vertex that is not in the graph, or parameters that do not fit it.
    pub fn coverage(
        &self,
        problem: &dyn DominationProblem,
        set: impl IntoIterator<Item = N>,
    ) -> Result<Coverage<N>, Error> {
        let (set, formulation, terms) = (self.locate(set)?, self.formulate(problem)?, self.scaled_terms());
        let achieved = formulation.achieved(&terms, &set, &mut |_| true);
        let weights: Vec<f64> = set.iter().map(|v| self.weights.as_ref().map_or(1.0, |all| all[v])).collect();
        let (scale, costs) = Scale::of(&weights);
        let cost = if scale.is_exact { scale.weight(costs.iter().sum()) } else { weights.iter().sum() };
        let unserved =
            self.graph.vertices().filter(|&v| self.graph.is_client(v) && !achieved.served.contains(v));
        let carried = achieved.transport.iter().flat_map(|transport| transport.carried());
        Ok(Coverage {
            cost,
            worth: terms.scale.weight(achieved.worth),
            total: terms.scale.weight(terms.total()),
            unserved: unserved.map(|v| self.ids[v]).collect(),
            carried: carried
                .map(|(v, u, part)| (self.ids[v], self.ids[u], terms.scale.weight(part as Cost)))
                .collect(),
        })
    }

    /// A set that need not serve every vertex gets no help from the theorems on plain graphs.
    fn with_terms(mut self) -> Self {
        self.graph = self.graph.with_service();
        self
    }

    fn refuse_negative(&self, name: &'static str, amounts: &[f64], most: f64) -> Result<(), Error> {
        Error::one_per_vertex(name, amounts.len(), self.ids.len())?;
        let Some((id, amount)) =
            self.ids.iter().zip(amounts).find(|(_, amount)| !(0.0..=most).contains(*amount))
        else {
            return Ok(());
        };
        let expected = if most.is_finite() { "finite and at least 0" } else { "at least 0" };
        Err(Error::InvalidParameter { name, value: format!("{amount}, for {id:?},"), expected })
    }

    /// Adds the terms to the formulation of a problem.
    pub(super) fn impose_terms(&self, formulation: &mut Formulation) -> Result<(), Error> {
        let refusal = match &self.terms {
            terms if terms.is_empty() => return Ok(()),
            GivenTerms { share: Some(_), budget: Some(_), .. } => {
                "a share to serve and a budget exclude each other"
            }
            _ if formulation.goal != Goal::LeastWeight => {
                "maximum coverage takes no share, budget or capacity; give them to a dominating set"
            }
            _ if formulation.demands.iter().any(|demand| demand.inside > demand.outside) => {
                "a share, a budget or a capacity needs demands that are no higher for a member"
            }
            GivenTerms { budget, .. } => {
                formulation.goal = budget.map_or(Goal::LeastWeight, |_| Goal::MostServed);
                formulation.terms = Some(self.scaled_terms().into());
                return Ok(());
            }
        };
        Err(Error::Unsupported(refusal.into()))
    }

    /// The worth of each vertex, which is 0 unless it is a client.
    pub(super) fn worths(&self) -> Vec<f64> {
        let given = if self.terms.capacities.is_some() { &self.terms.loads } else { &self.values };
        let worth =
            |v: usize| if self.graph.is_client(v) { given.as_ref().map_or(1.0, |all| all[v]) } else { 0.0 };
        self.graph.vertices().map(worth).collect()
    }

    fn scaled_terms(&self) -> Terms {
        let mut amounts = self.worths();
        let total: f64 = amounts.iter().sum();
        // A capacity that is never reached would only blur the scale.
        let given = self.terms.capacities.as_deref().unwrap_or_default();
        amounts.extend(given.iter().map(|&capacity| if capacity < total { capacity } else { 0.0 }));
        let (scale, mut worths) = Scale::of(&amounts);
        let mut capacities = worths.split_off(self.ids.len());
        let scaled_total: Cost = worths.iter().sum();
        capacities
            .iter_mut()
            .zip(given)
            .filter(|(_, given)| **given >= total)
            .for_each(|(c, _)| *c = scaled_total);
        let quota = match (self.terms.share, self.terms.budget) {
            (Some((part, whole)), _) => {
                Quota::Share((u128::from(scaled_total) * u128::from(part)).div_ceil(whole.into()) as Cost)
            }
            (None, Some(budget)) => {
                let (scale, prices, most) =
                    Scale::up_to(self.weights.as_deref().unwrap_or(&vec![1.0; self.ids.len()]), budget);
                Quota::Budget { prices, most, scale }
            }
            (None, None) => Quota::All,
        };
        let capacities = self.terms.capacities.is_some().then_some(capacities);
        Terms { quota, worths, capacities, scale: scale.with_total(scaled_total) }
    }
}
