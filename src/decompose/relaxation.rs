//! The easier problem inside a hard one, as a subproblem that lasts.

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

/// The engine that posts the relaxation of `formulation`, if it has one.
pub(crate) fn relaxation(formulation: &Arc<Formulation>) -> Option<Blueprint> {
    let is_relaxable = formulation.structure != Structure::Free && !formulation.is_plain_connected();
    let blueprint = Blueprint::new("relaxation", Purpose::Bound, formulation, |formulation, job, _| {
        resumable(job, move |mut pacer| async move { post(formulation, &mut pacer) })
    });
    (is_relaxable && formulation.goal == Goal::LeastWeight)
        .then(|| blueprint.needing(60 * formulation.vertex_count(), 10 * CHECK_WORK * formulation.size()))
}

/// A problem without the caller's rows; else a backbone that is merely connected; else the demands.
fn relaxed(formulation: &Formulation) -> Formulation {
    let mut relaxed = Formulation { rows: Vec::new(), separators: Vec::new(), ..formulation.clone() };
    if !formulation.is_declarative() {
        return relaxed;
    }
    relaxed.structure = Structure::Free;
    if formulation.structure.connectivity() > 0 {
        relaxed.demands.fill(Default::default());
        relaxed.impose(Structure::Connected);
    }
    relaxed
}

fn post(formulation: &Formulation, pacer: &mut Pacer<'_>) -> Turn {
    let (parent, limits) = (pacer.job.incumbent, pacer.job.limits.clone());
    let mut relaxed = relaxed(formulation);
    let definition = relaxed.clone();
    let judge = move |set: &_| match definition.admits(set, &|| limits.is_overdue()) {
        Some(true) => Ruling::Feasible(definition.cost(set)),
        Some(false) => Ruling::Infeasible,
        None => Ruling::Void,
    };
    let incumbent = Incumbent::observed(judge, |_| {});
    let link = Exchange {
        check_work: (CHECK_WORK * formulation.size()) as Work,
        passed: Incumbent::INFINITE.into(),
    };
    pacer.budget.spend(link.report(0, &incumbent, parent, 0));
    if pacer.budget.overtime(|budget| reduce::presolve(&mut relaxed, &incumbent, budget)).is_err() {
        incumbent.settle();
    }
    pacer.budget.spend(link.report(0, &incumbent, parent, 0));
    let model = Subject::Graph(Arc::new(relaxed));
    Turn::Split(
        Arc::new(link),
        vec![Subproblem { model, incumbent, relation: Relation::Relaxation, weight: WEIGHT }],
    )
}

struct Exchange {
    check_work: Work,
    /// The cost of the last set that was passed either way.
    passed: AtomicU64,
}

impl Link for Exchange {
    fn report(&self, _: usize, child: &Incumbent<'_>, parent: &Incumbent<'_>, _: Work) -> Work {
        let (from, to) = if child.cost() < parent.cost() { (child, parent) } else { (parent, child) };
        let is_news =
            from.cost() < to.cost() && from.cost() < self.passed.fetch_min(from.cost(), Ordering::Relaxed);
        if is_news && let Some(set) = from.best() {
            to.offer(&set);
        }
        parent.raise_bound(child.bound());
        // Below the parent's bound, neither its sets nor its bounds are of use.
        child.raise_bound(parent.bound());
        if is_news { self.check_work } else { 0 }
    }
}
