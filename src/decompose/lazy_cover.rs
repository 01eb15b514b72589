//! Solves a problem with rows or separators as a series of covers. Each holds only the rows that an
//! earlier answer broke, so the reductions and all the covering engines work on it.
//!
//! A row with negative coefficients becomes a covering one in further columns that stand for "not
//! chosen". One of the two columns of such a vertex is needed, and both bear a penalty, which rises
//! until it no longer pays to take both. Any penalties give a relaxation.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::formulation::{Cost, Formulation, Row, Structure};
use crate::graph::{Graph, VertexSet};
use crate::search::{
    Budget, Candidate, Cover, Engine, EngineFactory, Incumbent, Job, MILLISECOND, Program, Purpose, Relation,
    Subject, Subproblem, Turn, Work, linear,
};
use crate::{heuristic, separator};

/// For each nonzero and each vertex: the rows, their index and a cover.
const BYTES: [usize; 2] = [50, 250];
/// Building a cover and completing a set greedily takes this for each nonzero.
const COMPLETION_WORK: Work = 40;
/// The first cover gets this for each nonzero, which lets the reductions finish.
const FIRST_ALLOWANCE: Work = 2_000;
/// Greedy answers find rows far more cheaply than exact ones, so this many follow each of those.
const GREEDY_ROUNDS: usize = 8;
/// Each such share of the cost that is not proven yet doubles the forecast.
const DOUBLING_GAP: f64 = 0.03;
/// Costs and penalties stay below this, where sums are exact in an `f64`.
const MAX_TOTAL: Cost = 1 << 52;

pub(crate) fn lazy_cover(formulation: &Arc<Formulation>) -> Option<EngineFactory> {
    let bytes = linear(BYTES, formulation.entry_count(), formulation.vertex_count());
    let factory = EngineFactory::new("lazy-cover", Purpose::Proof, formulation, |formulation, job, _| {
        Some(Box::new(LazyCover::new(formulation, job)))
    });
    let is_in_rows = match formulation.structure {
        Structure::Free => !formulation.is_declarative(),
        structure => matches!(structure, Structure::Latency { .. }),
    };
    let applies = is_in_rows;
    applies.then(|| factory.needing(bytes, 0))
}

struct LazyCover<'a> {
    formulation: &'a Formulation,
    program: Program,
    job: Job<'a>,
    /// The stated rows that are not in the cover yet.
    waiting: Vec<Row>,
    /// The rows of the cover, and the same as a set.
    rows: Vec<Row>,
    known: FxHashSet<Row>,
    /// The penalty of each vertex with a second column. Those follow the vertices, in this order.
    penalties: IndexMap<usize, Cost, FxBuildHasher>,
    /// The columns of the last answer.
    columns: VertexSet,
    /// The cover that the scheduler is working on.
    posted: Option<Incumbent<'static>>,
    allowance: Work,
    greedy_rounds: usize,
}

impl<'a> LazyCover<'a> {
    fn new(formulation: &'a Formulation, job: Job<'a>) -> Self {
        let mut program = Program::of_formulation(formulation, separator::for_formulation(formulation));
        let (rows, waiting) = program.rows.drain(..).partition(Row::is_covering);
        Self {
            formulation,
            program,
            job,
            waiting,
            rows,
            known: FxHashSet::default(),
            penalties: IndexMap::default(),
            columns: VertexSet::default(),
            posted: None,
            allowance: MILLISECOND + FIRST_ALLOWANCE * formulation.entry_count() as Work,
            greedy_rounds: 4 * GREEDY_ROUNDS,
        }
    }

    /// The present rows as a covering problem.
    fn relaxation(&self) -> Formulation {
        let Formulation { costs, required, forbidden, .. } = self.formulation;
        let mut costs: Vec<Cost> = costs.iter().chain(self.penalties.values()).copied().collect();
        self.penalties.iter().for_each(|(&vertex, penalty)| costs[vertex] += penalty);
        let edgeless = Formulation::new(&Graph::from_pairs(costs.len(), Vec::new()));
        let (rows, required, forbidden) = (self.rows.clone(), required.clone(), forbidden.clone());
        Formulation { rows, required, forbidden, costs, ..edgeless }
    }

    /// The vertices of the last answer.
    fn members(&self) -> VertexSet {
        let vertices = self.columns.iter().take_while(|&column| column < self.formulation.vertex_count());
        vertices.chain(self.formulation.required.iter()).collect()
    }

    /// Adds `row` in covering form, and says whether that is new.
    fn add(&mut self, row: &Row) -> bool {
        let Formulation { costs, required, forbidden, .. } = self.formulation;
        let (mut terms, mut bound) = (Vec::new(), row.bound());
        for (vertex, coefficient) in row.terms().filter(|&(vertex, _)| !forbidden.contains(vertex)) {
            if required.contains(vertex) || coefficient < 0 {
                bound -= coefficient;
            }
            terms.extend((!required.contains(vertex)).then_some((vertex, coefficient)));
        }
        if !Row::wide(terms.iter().map(|&(vertex, c)| (vertex, c.abs())), bound).is_covering() {
            return false;
        }
        let penalty = terms.iter().map(|&(vertex, _)| costs[vertex]).max().unwrap_or(0).max(1);
        for (vertex, coefficient) in terms.iter_mut().filter(|(_, coefficient)| *coefficient < 0) {
            let entry = self.penalties.entry(*vertex);
            let column = costs.len() + entry.index();
            entry.or_insert_with(|| {
                self.rows.push(Row::at_least([*vertex, column], 1));
                penalty
            });
            (*vertex, *coefficient) = (column, -*coefficient);
        }
        let row = Row::wide(terms, bound);
        let is_new = self.known.insert(row.clone());
        self.rows.extend(is_new.then_some(row));
        is_new
    }

    /// Makes the cover refuse the last answer if the problem does, and says whether it has changed.
    fn refine(&mut self, budget: &mut Budget<'_>) -> bool {
        let (set, count) = (self.members(), self.formulation.vertex_count());
        let mut broken: Vec<Row> = self.waiting.extract_if(.., |row| !row.holds_for(&set)).collect();
        for index in 0..self.program.separators.len() {
            broken.extend(self.program.separate(index, Candidate::Set(&set), count, budget));
        }
        let mut has_changed = false;
        for (column, (&vertex, penalty)) in (count..).zip(&mut self.penalties) {
            if self.columns.contains(vertex) && self.columns.contains(column) {
                (*penalty, has_changed) = (penalty.saturating_mul(2), true);
            }
        }
        broken.iter().fold(has_changed, |has_changed, row| self.add(row) | has_changed)
    }

    /// Offers the last answer, repaired if need be.
    fn offer(&self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
        let mut set = self.members();
        if self.formulation.cost(&set) >= incumbent.cost() {
            return;
        }
        budget.spend(COMPLETION_WORK * self.formulation.size() as Work);
        if !incumbent.offer(&set)
            && budget.overtime(|budget| heuristic::repair(self.formulation, &mut set, budget))
        {
            incumbent.offer(&set);
        }
    }

    fn total_penalty(&self) -> Cost {
        self.penalties.values().fold(0, |sum, &penalty| sum.saturating_add(penalty))
    }

    /// Takes in what the engines made of the `posted` cover, and says whether there is more to gain.
    fn collect(
        &mut self,
        posted: &Incumbent<'_>,
        incumbent: &Incumbent<'_>,
        budget: &mut Budget<'_>,
    ) -> bool {
        match posted.bound().saturating_sub(self.total_penalty()) {
            // The penalties alone have raised it past what any set costs.
            bound if bound > self.formulation.costs.iter().sum() => incumbent.settle(),
            bound => incumbent.raise_bound(bound),
        }
        self.columns = posted.best().unwrap_or_default();
        self.offer(incumbent, budget);
        self.greedy_rounds = GREEDY_ROUNDS;
        let has_changed = !incumbent.is_settled() && self.refine(budget);
        if !posted.is_settled() {
            // While new rows turn up, they help more than a longer search would.
            self.allowance = self.allowance.saturating_add(self.allowance / if has_changed { 4 } else { 1 });
        }
        has_changed || !posted.is_settled()
    }

    fn post(
        &mut self,
        relaxation: Formulation,
        cover: Cover,
        incumbent: &Incumbent<'_>,
    ) -> Subproblem<'static> {
        let (count, required) = (self.formulation.vertex_count(), relaxation.required.clone());
        let fixed = relaxation.cost(&required);
        let own = Incumbent::new(move |set| {
            let mut free = set.clone();
            free.difference_with(&required);
            Some(fixed + cover.evaluate(&free)?)
        });
        let best = incumbent.best().map(|mut best| {
            let unchosen: Vec<usize> = (count..)
                .zip(self.penalties.keys())
                .filter(|&(_, &v)| !best.contains(v))
                .map(|(column, _)| column)
                .collect();
            best.extend(unchosen);
            best
        });
        for mut set in [Some(self.columns.clone()), best].into_iter().flatten() {
            set.union_with(&relaxation.required);
            set.difference_with(&relaxation.forbidden);
            own.offer(&set);
        }
        // An answer at the bound so far is as good as a proof.
        own.raise_bound(incumbent.bound() + self.total_penalty());
        self.posted = Some(own.handle());
        let model = Subject::Graph(Arc::new(relaxation));
        Subproblem { model, incumbent: own, relation: Relation::Relaxation, weight: 1.0 }
    }
}

impl Engine for LazyCover<'_> {
    fn advance(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Turn {
        if self.posted.take().is_some_and(|posted| !self.collect(&posted, incumbent, budget)) {
            return Turn::Spent;
        }
        while !budget.is_over() && !incumbent.is_settled() {
            if self.total_penalty() > MAX_TOTAL / 4 {
                return Turn::Spent;
            }
            let relaxation = self.relaxation();
            let entries = relaxation.entry_count();
            if !self.job.memory.hold(linear(BYTES, entries, relaxation.vertex_count())) {
                return Turn::Spent;
            }
            let cover = Cover::of_demands(&relaxation);
            budget.spend(COMPLETION_WORK * entries as Work);
            let Some(columns) = heuristic::complete(&cover, self.columns.iter()) else {
                incumbent.settle();
                return Turn::Spent;
            };
            self.columns = columns;
            if self.greedy_rounds == 0 {
                let allowance = self.allowance.min(budget.overtime(|run| run.remaining()));
                return Turn::Restrict(self.post(relaxation, cover, incumbent), allowance);
            }
            self.greedy_rounds = if self.refine(budget) { self.greedy_rounds - 1 } else { 0 };
            if self.greedy_rounds == 0 {
                self.offer(incumbent, budget);
            }
        }
        Turn::Again
    }

    fn forecast(&self) -> Option<f64> {
        let incumbent = self.job.incumbent;
        let gap = if incumbent.has_set() { incumbent.gap() } else { 0.0 };
        Some(4.0 * self.allowance as f64 * (gap / DOUBLING_GAP).exp2())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::search::{Limits, Memory};
    use crate::testing::{Kind, cases, seeded, subsets};

    proptest! {
        #![proptest_config(seeded(600))]

        /// Each cover is solved by brute force here, so no other engine hides a fault.
        #[test]
        fn the_series_ends_at_the_optimum(case in prop_oneof![4 => cases(Kind::LAZY, 6), 1 => cases(&[Kind::Latency], 8)]) {
            let (incumbent, optimum) = (case.incumbent(), case.optimum());
            let (limits, memory) = (Limits::default(), Memory::new(usize::MAX));
            let job = Job { incumbent: &incumbent, limits: &limits, memory: &memory.claim(0), statistics: &Default::default(), seed: 0 };
            let mut engine = LazyCover::new(&case.formulation, job);
            while !incumbent.is_settled() {
                if let Turn::Restrict(Subproblem { model: Subject::Graph(cover), incumbent: own, .. }, _) =
                    engine.advance(&incumbent, &mut Budget::new(&limits, Work::MAX))
                {
                    let sets = subsets(cover.vertex_count()).filter(|set| cover.required.is_subset(set));
                    sets.filter(|set| set.is_subset(&cover.allowed())).for_each(|set| _ = own.offer(&set));
                    own.settle();
                } else {
                    prop_assert!(incumbent.is_settled());
                }
                prop_assert!(incumbent.bound() <= optimum);
            }
            prop_assert_eq!(incumbent.cost(), optimum);
        }
    }
}
