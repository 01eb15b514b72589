//! Local search on a cover, whose columns may also exclude one another.

mod annealing;
mod heap;
mod matrix;
pub(super) mod orbits;
mod phases;
mod record;
mod state;
mod weighting;

use rand::SeedableRng;

use self::annealing::CoverAnnealing;
use self::matrix::CompactCover;
use self::phases::Phases;
use self::record::BestCover;
use super::Style;
use super::greedy::construct;
use crate::formulation::Cost;
use crate::graph::{Graph, VertexSet};
use crate::search::{Budget, Cover, Engine, Incumbent, Job, Random, Started, Turn, Work};

/// The work between two visits to the incumbent, per entry: many times that of checking a set.
const WORK_BETWEEN_OFFERS: Work = 200;

/// A way to move from set to set.
trait CoverMoves: Send {
    /// Takes a few steps, keeps `record` at the best cover seen, and returns the work done.
    fn advance(&mut self, matrix: &CompactCover, record: &mut BestCover, random: &mut Random) -> Work;

    /// Takes note that something else has changed `record`.
    fn follow(&mut self, _matrix: &CompactCover, _record: &BestCover) {}
}

/// A cover as a part of the incumbent's problem.
pub(super) struct CoverInput<'a> {
    pub(super) cover: &'a Cover,
    /// The pairs of columns that no set may hold.
    pub(super) conflicts: Option<&'a Graph>,
    /// What the incumbent's sets hold besides the cover's columns, and its cost.
    pub(super) fixed: (VertexSet, Cost),
}

impl<'a> From<&'a Cover> for CoverInput<'a> {
    fn from(cover: &'a Cover) -> Self {
        Self { cover, conflicts: None, fixed: Default::default() }
    }
}

pub(super) struct CoverSearch {
    matrix: CompactCover,
    fixed: (VertexSet, Cost),
    record: BestCover,
    moves: Box<dyn CoverMoves>,
    random: Random,
    /// The incumbent's cost after the last visit.
    known: Cost,
}

impl CoverSearch {
    /// Starts from the incumbent's set or a greedy one. `None` without either, or at a limit.
    pub(super) fn start(
        task: CoverInput<'_>,
        style: Style,
        job: Job<'_>,
        budget: &mut Budget<'_>,
    ) -> Started<'static> {
        let Job { incumbent, seed, .. } = job;
        let known = incumbent.cost();
        let matrix = CompactCover::relabelled(task.cover, task.conflicts, budget)?;
        let record = (incumbent.best().and_then(|set| BestCover::of_set(&matrix, &set)))
            .or_else(|| BestCover::of_set(&matrix, &construct(task.cover, task.conflicts, budget)?))?;
        if budget.limits().is_reached() && known != Incumbent::INFINITE {
            return None;
        }
        let moves: Box<dyn CoverMoves> = match (style, matrix.demands.iter().all(|&demand| demand == 1)) {
            (Style::Annealing, true) => Box::new(CoverAnnealing::<true>::new(&matrix, &record)),
            (Style::Annealing, false) => Box::new(CoverAnnealing::<false>::new(&matrix, &record)),
            (_, true) => Box::new(Phases::<true>::new(&matrix, &record, matches!(style, Style::Tabu))),
            (_, false) => Box::new(Phases::<false>::new(&matrix, &record, matches!(style, Style::Tabu))),
        };
        Some(Box::new(Self {
            matrix,
            fixed: task.fixed,
            record,
            moves,
            random: Random::seed_from_u64(seed),
            known,
        }))
    }

    fn cost(&self) -> Cost {
        self.fixed.1 + self.record.cost
    }

    /// Takes over the better parts of a set that another engine or thread has found.
    fn learn(&mut self, incumbent: &Incumbent<'_>) -> Work {
        if std::mem::replace(&mut self.known, incumbent.cost()) == self.known {
            return 0;
        }
        let Some(other) = incumbent.best().and_then(|set| BestCover::of_set(&self.matrix, &set)) else {
            return 0;
        };
        let work = self.record.absorb(&self.matrix, &other.chosen);
        self.moves.follow(&self.matrix, &self.record);
        2 * work
    }

    fn offer(&mut self, incumbent: &Incumbent<'_>) -> Work {
        if self.cost() >= incumbent.cost() {
            return 0;
        }
        let mut record = self.record.clone();
        record.trim(&self.matrix);
        let mut set = self.fixed.0.clone();
        set.extend(record.members().map(|column| self.matrix.names[column] as usize));
        if incumbent.offer(&set) {
            self.known = self.cost();
        }
        5 * self.matrix.entry_count() as Work
    }
}

impl Engine for CoverSearch {
    fn advance(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Turn {
        let pause = WORK_BETWEEN_OFFERS * self.matrix.entry_count() as Work;
        loop {
            if !budget.is_over() {
                budget.spend(self.learn(incumbent));
            }
            let floor = incumbent.bound().max(self.fixed.1);
            let visit = budget.spent().saturating_add(pause);
            while self.cost() > floor && budget.spent() < visit && !budget.is_over() {
                budget.spend(self.moves.advance(&self.matrix, &mut self.record, &mut self.random));
            }
            if !budget.spend(self.offer(incumbent)) || incumbent.is_settled() {
                return Turn::Again;
            }
            if self.cost() <= floor {
                return Turn::Spent;
            }
        }
    }
}
