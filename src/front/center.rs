//! `--problem center`, which has a solver call of its own and no range.

use std::borrow::Cow;

use super::failure::Failure;
use super::input::Input;
use super::problem::Problem;
use super::question::Question;
use crate::graph::VertexSet;
use crate::io::Network;
use crate::problem::Dominating;
use crate::{Center, Error, Instance, Outcome, Report, Solver, Verdict};

impl Problem {
    pub(super) fn validate_center(&self, input: &Input) -> Result<(), Failure> {
        let range = input.service_flags().into_iter().find(|&flag| flag == "--reach");
        if let Some(flag) = range.or(input.radius.map(|_| "--radius")) {
            return Err(self.refusal(flag, "the radius is what it finds"));
        }
        let weights =
            self.weights.as_ref().map(|_| "--weights").or(self.stored_weights.then_some("--stored-weights"));
        let mut terms = self.planning.given().map(|(flag, _)| flag);
        match weights.or(terms.find(|flag| !["--serve", "--skip-unreachable"].contains(flag))) {
            Some(flag) => Err(self.refusal(flag, "it has -k members, and takes --serve")),
            None => Ok(()),
        }
    }

    pub(super) fn center(&self, network: &Network) -> Result<Center, Failure> {
        Ok(Center::new(self.k.ok_or("--problem center needs -k")?, network.distances()?)?)
    }

    pub(super) fn center_question(
        &self,
        mut instance: Instance<usize>,
        network: &Network,
    ) -> Result<Question, Failure> {
        let (center, mut skipped) = (self.center(network)?, None);
        if self.planning.skip_unreachable {
            let sites = instance.forbidden.complement(instance.ids.len());
            let nearest = center.served_by(&instance, sites.iter())?;
            let clients = |are_reached| {
                nearest.iter().filter(move |one| one.1.is_some() == are_reached).map(|one| one.0)
            };
            skipped = Some(clients(false).collect());
            instance = instance.clients(clients(true))?;
        }
        Ok(Question { center: Some(center), skipped, ..Question::new(instance, Box::new(Dominating::new())) })
    }
}

/// Starts from the `old` set, and keeps it unless another is better.
pub(super) fn near(
    solver: &Solver,
    instance: &Instance<usize>,
    center: &Center,
    old: VertexSet,
) -> Result<Report<usize>, Error> {
    let mut report = solver.center(&instance.clone().hint(old.iter())?, center)?;
    if let Outcome::Optimal(best) | Outcome::Feasible(best) = &mut report.outcome
        && center.check(instance, old.iter())? == Verdict::Feasible(best.value)
    {
        best.set = old.to_vec();
    }
    Ok(report)
}

impl Question {
    /// The instance that says whom `set` serves. For a center, a client has its nearest member if that
    /// is within the radius.
    pub(super) fn serving(&self, set: &[usize]) -> Result<Cow<'_, Instance<usize>>, Error> {
        let Some(center) = &self.center else { return Ok(Cow::Borrowed(&self.instance)) };
        let radius = match center.check(&self.instance, set.iter().copied())? {
            Verdict::Feasible(radius) => radius,
            Verdict::Violated(_) => f64::INFINITY,
        };
        let nearest = center.served_by(&self.instance, set.iter().copied())?.into_iter();
        let arcs = nearest.filter_map(|(client, by)| Some((by.filter(|by| by.1 <= radius)?.0, client)));
        let mut instance = self.instance.clone();
        instance.graph = instance.graph.with_arcs(arcs.filter(|(member, client)| member != client));
        Ok(Cow::Owned(instance))
    }
}
