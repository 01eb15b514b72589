//! Core-guided MaxSAT for covers: the OLL algorithm with totalizers, on CaDiCaL.
//!
//! The solver is asked for a set that pays for nothing. Each refusal names a core, some terms of
//! which one must be paid. The bound rises, and a counter prices every further one.

mod encoding;
mod objective;
mod sat;
#[cfg(test)]
mod tests;
mod totalizer;

use self::encoding::variable_of;
use self::objective::Objective;
use self::sat::{Literal, Sat, SatAnswer};
use crate::formulation::Cost;
use crate::search::{Budget, Cover, Incumbent, MILLISECOND, Work};

/// The largest encoding of a cover, in literals.
const MAX_FIRST_SIZE: u64 = 2_000_000;
/// The search gives up at this many literals, which bounds its memory.
const MAX_SIZE: usize = 20_000_000;
/// The work for a try at shrinking or exhausting a core.
const LEAST_EFFORT: Work = 400_000;

/// A search that can be paused and resumed.
pub(crate) struct CoreSearch<'a> {
    cover: &'a Cover,
    sat: Sat,
    objective: Objective,
    encoded_rows: usize,
    /// The rows not yet tried as cores, last first.
    seeds: Vec<usize>,
    /// Lighter terms are ignored for now.
    level: Cost,
    /// Whether the postponed prices are being turned into terms.
    is_between_rounds: bool,
}

impl<'a> CoreSearch<'a> {
    /// The literals that the encoding of `cover` needs per nonzero, unless it is too large.
    pub(crate) fn growth(cover: &Cover) -> Option<u64> {
        let size = encoding::size(cover);
        (size <= MAX_FIRST_SIZE).then(|| size / cover.entry_count().max(1) as u64)
    }

    pub(crate) fn new(cover: &'a Cover) -> Self {
        let mut seeds = encoding::packing_order(cover);
        seeds.reverse();
        Self {
            cover,
            sat: Sat::new(cover.column_count()),
            objective: Objective::new(&cover.costs),
            encoded_rows: 0,
            seeds,
            level: Cost::MAX,
            is_between_rounds: true,
        }
    }

    /// Whether the search has reached its memory limit, and will do no more.
    pub(crate) fn is_spent(&self) -> bool {
        self.sat.literal_count() > MAX_SIZE
    }

    /// Raises the bound of `incumbent`, whose sets are columns of the cover, until it is settled or
    /// `budget` ends. Every call must pass the same incumbent.
    pub(crate) fn advance(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
        while !budget.is_over() && !incumbent.is_settled() && !self.is_spent() {
            if self.encoded_rows < self.cover.row_count() {
                encoding::add_row(self.cover, self.encoded_rows, &mut self.sat);
                self.encoded_rows += 1;
                budget.spend(self.sat.take_work());
            } else if let Some(row) = self.seeds.pop() {
                self.seed(row);
                budget.spend(50 * self.cover.row(row).len() as Work);
            } else if self.is_between_rounds {
                self.admit_next(budget);
            } else {
                self.find_core(incumbent, budget);
            }
            incumbent.raise_bound(self.objective.bound);
        }
    }

    fn seed(&mut self, row: usize) {
        let is_free = |column: usize| self.objective.weight(variable_of(column)) > 0;
        if let Some((columns, count)) = encoding::evident_core(self.cover, row, is_free) {
            self.objective.charge(&columns.into_iter().map(variable_of).collect::<Vec<_>>(), count);
        }
    }

    /// Admits one postponed price, and exhausts it: it is paid at once if that is easy to prove.
    fn admit_next(&mut self, budget: &mut Budget<'_>) {
        let Some(excess) = self.objective.postponed.pop() else {
            self.is_between_rounds = false;
            return;
        };
        if let Some(literal) = self.objective.admit(excess, &mut self.sat)
            && let SatAnswer::Core(_) = self.sat.solve(&[-literal], LEAST_EFFORT, budget)
        {
            self.sat.add_clause([literal]);
            self.objective.charge(&[literal], 1);
        }
    }

    fn find_core(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
        self.objective.harden(incumbent.cost(), &mut self.sat);
        let assumptions = self.objective.assumptions(self.level);
        let before = budget.spent();
        match self.sat.solve(&assumptions, Work::MAX, budget) {
            SatAnswer::Unknown => {}
            SatAnswer::Satisfiable => self.end_round(incumbent),
            SatAnswer::Core(core) => {
                let effort = (budget.spent() - before) / 8 + LEAST_EFFORT;
                let core = self.shrink(core, effort.min(20 * MILLISECOND), budget);
                if core.is_empty() {
                    return incumbent.settle();
                }
                let paid: Vec<Literal> = core.iter().map(|assumption| -assumption).collect();
                self.sat.add_clause(paid.iter().copied());
                self.objective.charge(&paid, 1);
            }
        }
    }

    /// Offers the set found. It is optimal unless prices were postponed or light terms ignored.
    fn end_round(&mut self, incumbent: &Incumbent<'_>) {
        let columns = 0..self.cover.column_count();
        incumbent.offer(&columns.filter(|&column| self.sat.is_true(variable_of(column))).collect());
        self.is_between_rounds = !self.objective.postponed.is_empty();
        if !self.is_between_rounds {
            self.level = self.objective.level_below(self.level).unwrap_or(1);
        }
    }

    /// Drops each assumption, the lightest first, without which `effort` still finds a conflict.
    /// A large core harms every later round, so only the limits of the run cut this short.
    fn shrink(&mut self, mut core: Vec<Literal>, effort: Work, budget: &mut Budget<'_>) -> Vec<Literal> {
        let mut overtime = Budget::new(budget.limits(), 500 * MILLISECOND);
        core.sort_by_key(|&assumption| std::cmp::Reverse(self.objective.weight(-assumption)));
        let mut untried = core.len();
        while untried > 0 && core.len() > 1 && !overtime.is_over() {
            untried -= 1;
            let dropped = core.remove(untried);
            match self.sat.solve(&core, effort, &mut overtime) {
                SatAnswer::Core(smaller) => {
                    untried = smaller.iter().filter(|kept| core[..untried].contains(kept)).count();
                    core = smaller;
                }
                _ => core.insert(untried, dropped),
            }
        }
        budget.spend(overtime.spent());
        core
    }
}
