//! The easier problems inside a hard one, as subproblems that last.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::formulation::{Formulation, Goal, Structure};
use crate::reduce;
use crate::search::{
    Blueprint, Incumbent, Link, Pacer, Purpose, Relation, Ruling, Subject, Subproblem, Turn, Work, resumable,
};

/// A relaxation seldom settles its parent. At this weight it costs a proof there a twentieth, and
/// still gets most of the work when only its own engines have hope.
const WEIGHT: f64 = 0.05;
/// Checking a set takes about this for each vertex and edge, and presolve ten times as much.
const CHECK_WORK: usize = 30;

/// The engine that posts the relaxations of `formulation`, if it has any.
pub(crate) fn relaxations(formulation: &Arc<Formulation>) -> Option<Blueprint> {
    let is_relaxable = formulation.structure != Structure::Free && !formulation.is_plain_connected();
    let blueprint = Blueprint::new("relaxation", Purpose::Bound, formulation, |formulation, job, _| {
        resumable(job, move |mut pacer| async move { post(formulation, &mut pacer).await })
    });
    (is_relaxable && formulation.goal == Goal::LeastWeight)
        .then(|| blueprint.needing(200 * formulation.vertex_count(), 10 * CHECK_WORK * formulation.size()))
}

/// The problem without the caller's rows, without its limit on hops, without independence, and merely
/// connected: each where that is easier.
fn easier(formulation: &Formulation) -> Vec<Formulation> {
    let Formulation { graph, demands, structure, .. } = formulation;
    let declared =
        Formulation { rows: Vec::new(), separators: Vec::new(), condition: None, ..formulation.clone() };
    let (k, mut list) = (structure.connectivity(), Vec::new());
    list.extend((!formulation.is_declarative()).then(|| declared.clone()));
    // Only `k` universal vertices make a set that is too small to be `k`-connected.
    if structure.diameter().is_some()
        && k > 1
        && graph.vertices().filter(|&v| graph.is_universal(v)).count() < k
    {
        let mut tolerant = declared.clone();
        tolerant.impose(Structure::KConnected { k });
        list.push(tolerant);
    }
    if k == 0 {
        list.push(Formulation { structure: Structure::Free, ..declared.clone() });
    }
    if k > 0 && !declared.is_plain_connected() {
        let mut connected = Formulation { demands: vec![Default::default(); demands.len()], ..declared };
        connected.impose(Structure::Connected);
        list.push(connected);
    }
    list
}

async fn post(formulation: &Formulation, pacer: &mut Pacer<'_>) -> Turn {
    let (parent, list) = (pacer.job.incumbent, easier(formulation));
    let passed = list.iter().map(|_| Incumbent::INFINITE.into()).collect();
    let (link, mut posted) =
        (Exchange { check_work: (CHECK_WORK * formulation.size()) as Work, passed }, Vec::new());
    for (index, mut relaxed) in list.into_iter().enumerate() {
        let (definition, limits) = (relaxed.clone(), pacer.job.limits.clone());
        let judge = move |set: &_| match definition.admits(set, &|| limits.is_overdue()) {
            Some(true) => Ruling::Feasible(definition.cost(set)),
            Some(false) => Ruling::Infeasible,
            None => Ruling::Void,
        };
        let incumbent = Incumbent::observed(judge, |_| {});
        pacer.budget.spend(link.report(index, &incumbent, parent, 0));
        if pacer.budget.overtime(|budget| reduce::presolve(&mut relaxed, &incumbent, budget)).is_err() {
            incumbent.settle();
        }
        pacer.spend(link.report(index, &incumbent, parent, 0)).await;
        let model = Subject::Graph(Arc::new(relaxed));
        posted.push(Subproblem { model, incumbent, relation: Relation::Relaxation, weight: WEIGHT });
    }
    Turn::Split(Arc::new(link), posted)
}

struct Exchange {
    check_work: Work,
    /// For each relaxation, the cost of the last set that was passed either way.
    passed: Vec<AtomicU64>,
}

impl Link for Exchange {
    fn report(&self, index: usize, child: &Incumbent<'_>, parent: &Incumbent<'_>, _: Work) -> Work {
        let (from, to) = if child.cost() < parent.cost() { (child, parent) } else { (parent, child) };
        let is_news = from.cost() < to.cost()
            && from.cost() < self.passed[index].fetch_min(from.cost(), Ordering::Relaxed);
        if is_news && let Some(set) = from.best() {
            to.offer(&set);
        }
        parent.raise_bound(child.bound());
        // Below the parent's bound, neither its sets nor its bounds are of use.
        child.raise_bound(parent.bound());
        if is_news { self.check_work } else { 0 }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{Kind, cases, seeded};

    proptest! {
        #![proptest_config(seeded(600))]

        #[test]
        fn each_easier_problem_admits_every_set(case in cases(Kind::BACKBONE, 8)) {
            let sets = case.feasible_sets();
            for relaxed in easier(&case.formulation) {
                prop_assert!(sets.iter().all(|set| relaxed.admits(set, &|| false) == Some(true)), "{:?}", relaxed);
            }
        }
    }
}
