//! The easier problems inside a hard one, as subproblems that last.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::formulation::{Formulation, Structure};
use crate::reduce;
use crate::search::{
    CheckResult, EngineFactory, Incumbent, Link, Purpose, Relation, Subject, Subproblem, Turn, Work, Yielder,
    resumable,
};

/// A relaxation seldom settles its parent. At this weight it costs a proof there a twentieth, and
/// still gets most of the work when only its own engines have hope.
const WEIGHT: f64 = 0.05;
/// The problem without its side constraints has engines that the whole lacks, so it gets more.
const WEIGHT_WITHOUT_SIDE_CONSTRAINTS: f64 = 0.5;
/// Checking a set takes about this for each vertex and edge, and presolve ten times as much.
const CHECK_WORK: usize = 30;

/// The engine that posts the relaxations of `formulation`, if it has any.
pub(crate) fn relaxations(formulation: &Arc<Formulation>) -> Option<EngineFactory> {
    let factory = EngineFactory::new("relaxation", Purpose::Bound, formulation, |formulation, job, _| {
        resumable(job, move |mut yielder| async move { post(formulation, &mut yielder).await })
    });
    let bytes = 200 * formulation.vertex_count();
    if !formulation.is_trusted() {
        return Some(factory.with_purpose(Purpose::Search).needing(bytes, 0));
    }
    let is_relaxable = formulation.structure != Structure::Free && !formulation.is_plain_connected();
    is_relaxable.then(|| factory.needing(bytes, 10 * CHECK_WORK * formulation.size()))
}

/// The problem without its condition, without its limit on hops, without independence, and merely
/// connected: each where that is easier.
fn easier(formulation: &Formulation) -> Vec<Formulation> {
    let Formulation { graph, demands, structure, .. } = formulation;
    let (declared, k, mut list) = (formulation.declared(), structure.connectivity(), Vec::new());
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

async fn post(formulation: &Formulation, yielder: &mut Yielder<'_>) -> Turn {
    let parent = yielder.job.incumbent;
    let (list, relation, weight) = match formulation.without_side_constraints() {
        Some(relaxed) => (vec![relaxed], Relation::WithoutSideConstraints, WEIGHT_WITHOUT_SIDE_CONSTRAINTS),
        None => (easier(formulation), Relation::Relaxation, WEIGHT),
    };
    let passed = list.iter().map(|_| Incumbent::INFINITE.into()).collect();
    let (link, mut posted) =
        (Exchange { check_work: (CHECK_WORK * formulation.size()) as Work, passed }, Vec::new());
    for (index, mut relaxed) in list.into_iter().enumerate() {
        let (definition, limits) = (relaxed.clone(), yielder.job.limits.clone());
        let check = move |set: &_| match definition.admits(set, &|| limits.is_overdue()) {
            Some(true) => CheckResult::Feasible(definition.cost(set)),
            Some(false) => CheckResult::Infeasible,
            None => CheckResult::Inconclusive,
        };
        let incumbent = Incumbent::observed(check, |_| {});
        yielder.budget.spend(link.report(index, &incumbent, parent, 0));
        if yielder.budget.overtime(|budget| reduce::presolve(&mut relaxed, &incumbent, budget)).is_err() {
            incumbent.settle();
        }
        yielder.spend(link.report(index, &incumbent, parent, 0)).await;
        let model = Subject::Graph(Arc::new(relaxed));
        posted.push(Subproblem { model, incumbent, relation, weight });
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
