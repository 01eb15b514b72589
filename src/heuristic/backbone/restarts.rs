//! Makes an engine of a backbone search, which starts again whenever it has fallen behind.

use rand::{RngCore, SeedableRng};

use super::BackboneSearch;
use super::best_set::BestSet;
use super::searches::has_better_keeper;
use crate::formulation::{Cost, Formulation};
use crate::graph::VertexSet;
use crate::search::{Budget, Engine, Incumbent, Job, Random, Started, Turn};

/// A search starts again from the best set once others have beaten it by this share of the cost,
/// and by so many members' worth. A smaller lead is not worth what the search has learnt.
const LAG: f64 = 0.005;
const LAG_IN_MEMBERS: f64 = 3.0;

/// Sets a search up from the best set so far and a seed, or says why it cannot.
pub(super) type Build = for<'a> fn(&'a Formulation, Option<&VertexSet>, u64, &mut Budget<'_>) -> Built<'a>;
pub(super) type Built<'a> = Result<Box<dyn BackboneSearch + 'a>, Turn>;

pub(super) struct Restarts<'a> {
    formulation: &'a Formulation,
    build: Build,
    search: Option<Box<dyn BackboneSearch + 'a>>,
    best_set: BestSet<'a>,
    seeds: Random,
    /// The cost and the size of the set that it started from, or last found.
    level: Cost,
    members: usize,
    ends_with_a_set: bool,
}

impl<'a> Restarts<'a> {
    pub(super) fn start(
        formulation: &'a Formulation,
        job: Job<'a>,
        build: Build,
        ends_with_a_set: bool,
    ) -> Started<'a> {
        let (best_set, seeds) = (BestSet::new(formulation, job.incumbent), Random::seed_from_u64(job.seed));
        Some(Box::new(Self {
            formulation,
            build,
            search: None,
            best_set,
            seeds,
            level: 0,
            members: 0,
            ends_with_a_set,
        }))
    }

    fn is_behind(&self) -> bool {
        let cost = self.best_set.limit();
        let lag = self.level.saturating_sub(cost) as f64 / cost as f64;
        lag > LAG.max(LAG_IN_MEMBERS / self.members.max(1) as f64)
    }
}

impl Engine for Restarts<'_> {
    fn advance(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Turn {
        if self.ends_with_a_set && incumbent.has_set() {
            return Turn::Spent;
        }
        let is_behind = self.is_behind() && !budget.is_over();
        let mut search = match self.search.take().filter(|_| !is_behind) {
            Some(search) => search,
            None => {
                let (best, seed) = (self.best_set.best(), self.seeds.next_u64());
                (self.level, self.members) = (self.best_set.limit(), best.as_ref().map_or(0, VertexSet::len));
                match budget.overtime(|budget| (self.build)(self.formulation, best.as_ref(), seed, budget)) {
                    Ok(search) => search,
                    Err(turn) => return turn,
                }
            }
        };
        let found = self.best_set.found();
        let turn = search.run(&mut self.best_set, budget);
        self.search = Some(search);
        if self.best_set.found() > found {
            if has_better_keeper(self.formulation, self.members, self.best_set.members()) {
                self.search = None;
            }
            (self.level, self.members) = (self.best_set.limit(), self.best_set.members());
        }
        if !matches!(turn, Turn::Restrict(..)) {
            self.best_set.flush(budget);
        }
        turn
    }
}
