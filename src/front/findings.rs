//! What `solve` and `check` tell a planner about a set, beyond its value.

use itertools::Itertools;

use super::item::{Item, Key};
use super::problem::Problem;
use super::question::Question;
use crate::formulation::Goal;
use crate::graph::VertexSet;
use crate::io::{Label, Network};
use crate::{Coverage, Error, Outage};

#[derive(Default)]
pub struct Findings {
    /// With a share or a budget.
    pub coverage: Option<Coverage<usize>>,
    /// The clients that `--skip-unreachable` left out.
    pub skipped: Option<Vec<usize>>,
    pub failures: Option<Vec<Outage<usize>>>,
    /// Whether the first and the last were asked for. Without a set, they are null.
    asked: [bool; 2],
}

impl Findings {
    pub(super) fn of(
        set: Option<&[usize]>,
        problem: &Problem,
        question: &Question,
        wants_failures: bool,
    ) -> Result<Self, Error> {
        let asked = [problem.planning.is_partial(), wants_failures];
        let [for_coverage, for_failures] =
            asked.map(|is_asked| set.filter(|_| is_asked).map(<[usize]>::to_vec));
        let Question { instance, problem, skipped, .. } = question;
        Ok(Self {
            coverage: for_coverage.map(|set| question.serving(&set)?.coverage(problem, set)).transpose()?,
            skipped: skipped.clone(),
            failures: for_failures.map(|set| instance.failures(problem, set)).transpose()?,
            asked,
        })
    }

    pub(super) fn put_into(&self, record: &mut Item, network: &Network) {
        if self.asked[0] {
            let part = |pick: fn(&Coverage<usize>) -> f64| self.coverage.as_ref().map(pick);
            record.put("cost", part(|coverage| coverage.cost));
            record.put("worth", part(|coverage| coverage.worth));
            record.put("total_worth", part(|coverage| coverage.total));
        }
        if let Some(skipped) = &self.skipped {
            record.put("unreachable", Item::clients(network, skipped));
        }
        if self.asked[1] {
            let entry = |outage: &Outage<usize>| {
                let loss = vec![("members", outage.members.into()), ("worth", outage.worth.into())];
                (Key::of(network, outage.member), Item::Record(loss))
            };
            let failures = self.failures.as_ref();
            record.put("failures", failures.map(|all| Item::ByVertex(all.iter().map(entry).collect())));
        }
    }
}

/// The members that serve each client. With capacities, it is those that carry its load.
#[derive(Default)]
pub struct Assignment {
    pub served_by: Vec<(usize, Vec<usize>)>,
    /// What each of those members carries, in the same order.
    pub carried: Option<Vec<Vec<f64>>>,
}

impl Assignment {
    pub(super) fn of(set: Option<&[usize]>, question: &Question, network: &Network) -> Result<Self, Error> {
        let Question { instance, problem, .. } = question;
        let carried = instance.terms.capacities.as_ref().map(|_| Vec::new());
        let Some(set) = set else { return Ok(Self { served_by: Vec::new(), carried }) };
        let mut served_by = network.served_by(&question.serving(set)?.without_capacities(), problem, set)?;
        if carried.is_none() {
            return Ok(Self { served_by, carried });
        }
        let parts = instance.coverage(problem, set.iter().copied())?.carried.into_iter();
        let parts = parts.map(|(client, member, part)| ((client, member), part)).into_grouping_map().sum();
        let worths = instance.counted_weights(Goal::MostServed);
        let keep_carriers = |(client, by): &mut (usize, Vec<usize>)| {
            // A client without a load keeps all that are in range.
            by.retain(|&member| worths[*client] == 0.0 || parts.contains_key(&(*client, member)));
            by.iter().map(|&member| parts.get(&(*client, member)).copied().unwrap_or(0.0)).collect()
        };
        let carried = served_by.iter_mut().map(keep_carriers).collect();
        Ok(Self { served_by, carried: Some(carried) })
    }

    pub(super) fn put_into(&self, record: &mut Item, network: &Network, has_set: bool) {
        let key = |&vertex: &usize| Key::of(network, vertex);
        let list = |by: &[usize]| Item::List(by.iter().map(key).map(Item::Vertex).collect());
        let served = self.served_by.iter().map(|(client, by)| (key(client), list(by)));
        record.put("served_by", has_set.then(|| Item::ByVertex(served.collect())));
        if let Some(carried) = &self.carried {
            let entries = self.served_by.iter().zip(carried).map(|((client, by), parts)| {
                let parts = by.iter().map(key).zip(parts.iter().map(|&part| part.into()));
                (key(client), Item::ByVertex(parts.collect()))
            });
            record.put("carried", has_set.then(|| Item::ByVertex(entries.collect())));
        }
    }
}

/// The set that `--near` names.
pub(super) struct OldSet {
    pub(super) members: Vec<usize>,
    /// The labels that the network no longer has.
    pub(super) gone: Vec<String>,
}

/// How a set differs from an old one.
pub struct Changes {
    pub added: Vec<usize>,
    pub dropped: Vec<usize>,
    pub gone: Vec<String>,
}

impl OldSet {
    pub(super) fn changes(&self, set: &[usize]) -> Changes {
        let without = |all: &[usize], others: &[usize]| {
            let others: VertexSet = others.iter().copied().collect();
            all.iter().copied().filter(|&vertex| !others.contains(vertex)).sorted_unstable().dedup().collect()
        };
        Changes {
            added: without(set, &self.members),
            dropped: without(&self.members, set),
            gone: self.gone.clone(),
        }
    }
}

impl Changes {
    pub(super) fn put_into(changes: Option<&Self>, record: &mut Item, network: &Network) {
        let each = |all: &[usize]| all.iter().map(|&v| Item::Vertex(Key::of(network, v))).collect::<Vec<_>>();
        let are_numbers = matches!(network.label(0), Some(Label::Number(_)));
        let gone = |label: &String| match label.parse::<u32>() {
            Ok(number) if are_numbers => Item::Number(number.into()),
            _ => Item::Text(label.clone()),
        };
        record.put("added", changes.map(|changes| Item::Set(each(&changes.added))));
        let dropped = |changes: &Self| {
            each(&changes.dropped).into_iter().chain(changes.gone.iter().map(gone)).collect()
        };
        record.put("dropped", changes.map(dropped).map(Item::Set));
    }
}
