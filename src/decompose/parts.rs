//! Reduces a covering problem to a kernel, and puts the answers of its components together.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use itertools::Itertools;

use crate::formulation::{Cost, Formulation};
use crate::graph::VertexSet;
use crate::heuristic;
use crate::reduce::cover::{Reduced, reduce};
use crate::search::{
    Cover, EngineFactory, Incumbent, Link, Purpose, Relation, Subject, Subproblem, Turn, Work, Yielder,
    linear, lock, resumable,
};

/// Lifting and checking a set takes this for each vertex and edge.
const LIFT_WORK: Work = 40;
/// The parts get this many times as much work between two lifts.
const WORK_PER_LIFT: Work = 40;
/// For each nonzero and each vertex: a cover with its editable copy.
const REDUCTION_BYTES: [usize; 2] = [34, 130];

pub(crate) fn into_parts(formulation: &Arc<Formulation>) -> EngineFactory {
    let bytes = linear(Cover::BYTES, formulation.entry_count(), formulation.vertex_count());
    EngineFactory::new(
        "reductions",
        Purpose::Opening,
        &Arc::new(Arc::clone(formulation)),
        |formulation, job, _| {
            resumable(job, move |mut yielder| async move { split(formulation, &mut yielder).await })
        },
    )
    .needing(bytes, 0)
}

async fn split(formulation: &Arc<Formulation>, yielder: &mut Yielder<'_>) -> Turn {
    let incumbent = yielder.job.incumbent;
    let cover = Cover::of_demands(formulation);
    yielder.spend(15 * cover.entry_count() as Work).await;
    let start = incumbent.best().unwrap_or_default();
    // The rules do not depend on the set that they carry, so a second run gives the same kernel.
    let known = match incumbent.known() {
        Some((set, _)) => Some(reduce(cover.clone(), set.clone(), yielder).await.start),
        None => None,
    };
    let mut reduced = if yielder.job.memory.hold(linear(
        REDUCTION_BYTES,
        formulation.entry_count(),
        formulation.vertex_count(),
    )) {
        reduce(cover, start, yielder).await
    } else {
        Reduced::unchanged(cover, start)
    };
    let fixed_cost = formulation.cost(&formulation.required) + reduced.offset;
    incumbent.raise_bound(fixed_cost);
    let total = reduced.kernel.entry_count().max(1) as f64;
    let mut sums = Sums {
        chosen: VertexSet::with_capacity(reduced.kernel.column_count()),
        cost: fixed_cost,
        bound: fixed_cost,
        ..Sums::default()
    };
    let mut parts = Vec::new();
    for (columns, cover) in reduced.take_components() {
        yielder.spend(500 + 20 * cover.entry_count() as Work).await;
        let (weight, cover) = (cover.entry_count().max(1) as f64 / total, Arc::new(cover));
        let own = cover.clone();
        let part = Incumbent::new(move |set| own.evaluate(set));
        let start = columns.clone().filter(|&column| reduced.start.contains(column));
        // Taking every column fails only if a row cannot be met at all.
        let Some(start) = heuristic::complete(&cover, start.map(|column| column - columns.start)) else {
            incumbent.settle();
            return Turn::Spent;
        };
        part.offer(&start);
        if let Some(known) = &known {
            part.watch_for(&columns.clone().positions(|column| known.contains(column)).collect());
        }
        sums.parts.push(PartSum { columns, cost: 0, bound: 0 });
        sums.update(parts.len(), &part);
        parts.push(Subproblem {
            model: Subject::Cover(cover),
            incumbent: part,
            relation: Relation::Part,
            weight,
        });
    }
    let lift_work = LIFT_WORK * formulation.size() as Work;
    let assembly = Assembly { formulation: formulation.clone(), lift_work, reduced, sums: sums.into() };
    assembly.flush(incumbent);
    yielder.budget.spend(lift_work);
    Turn::Split(Arc::new(assembly), parts)
}

struct Assembly {
    formulation: Arc<Formulation>,
    lift_work: Work,
    reduced: Reduced,
    sums: Mutex<Sums>,
}

/// The parts' sets and bounds as last reported.
#[derive(Default)]
struct Sums {
    parts: Vec<PartSum>,
    /// Columns of the kernel.
    chosen: VertexSet,
    cost: Cost,
    bound: Cost,
    lifted_cost: Option<Cost>,
    work_since_lift: Work,
}

struct PartSum {
    columns: Range<usize>,
    cost: Cost,
    bound: Cost,
}

impl Sums {
    fn update(&mut self, index: usize, part: &Incumbent<'_>) {
        let sum = &mut self.parts[index];
        // The set is read last, so it costs no more than this even if another thread improves it.
        let (bound, cost) = (part.bound(), part.cost());
        self.bound = self.bound - sum.bound + bound;
        self.cost = self.cost - sum.cost + cost;
        sum.bound = bound;
        if std::mem::replace(&mut sum.cost, cost) != cost || cost == 0 {
            sum.columns.clone().for_each(|column| _ = self.chosen.remove(column));
            self.chosen
                .extend(part.best().unwrap_or_default().iter().map(|column| sum.columns.start + column));
        }
    }
}

impl Assembly {
    /// Offers the parts' sets if they are better, and returns the work.
    fn lift(&self, sums: &mut Sums, parent: &Incumbent<'_>) -> Work {
        if sums.lifted_cost.replace(sums.cost) == Some(sums.cost) || sums.cost >= parent.cost() {
            return 0;
        }
        sums.work_since_lift = 0;
        let mut set = self.reduced.lift(&sums.chosen);
        set.union_with(&self.formulation.required);
        heuristic::drop_spare(&self.formulation, &mut set);
        parent.offer(&set);
        self.lift_work
    }
}

impl Link for Assembly {
    fn report(&self, index: usize, child: &Incumbent<'_>, parent: &Incumbent<'_>, work: Work) -> Work {
        let sums = &mut *lock(&self.sums);
        sums.update(index, child);
        sums.work_since_lift = sums.work_since_lift.saturating_add(work);
        parent.raise_bound(sums.bound);
        let is_due = sums.cost <= parent.bound() || sums.work_since_lift >= WORK_PER_LIFT * self.lift_work;
        if is_due { self.lift(sums, parent) } else { 0 }
    }

    fn flush(&self, parent: &Incumbent<'_>) {
        self.lift(&mut lock(&self.sums), parent);
    }
}
