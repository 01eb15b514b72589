//! Core-guided MaxSAT for covers: the OLL algorithm with totalizers, on CaDiCaL.
//!
//! The solver is asked for a set that pays for nothing. Each refusal names a core, some terms of
//! which one must be paid. The bound rises, and a counter prices every further one.

mod encoding;
mod existence;
mod objective;
mod paths;
mod sat;
#[cfg(test)]
mod tests;
mod totalizer;

use std::sync::Arc;

use itertools::Itertools;

use self::encoding::variable_of;
pub(crate) use self::existence::existence;
use self::objective::Objective;
use self::sat::{BYTES_PER_LITERAL, Literal, Sat};
use super::ffi::cadical::SatAnswer;
use crate::Error;
use crate::formulation::Cost;
use crate::search::{
    Budget, Cover, Engine, EngineFactory, Incumbent, Lease, MILLISECOND, Purpose, Turn, Work,
};

/// The work for a try at shrinking or exhausting a core.
const LEAST_EFFORT: Work = 400_000;
/// Each call begins the solver's schedule of restarts and modes anew, so a hard one must outlast the
/// turn. This is long enough for a few changes of mode.
const LONGEST_CALL: Work = 800 * MILLISECOND;
/// Cores seldom beat linear programs where the demands take more literals than this for each nonzero.
const COMPACT_GROWTH: usize = 4;
const SHORT_ROW: usize = 10;
/// Where cores often overtake an LP, they expect to end within so many times their work.
const AT_HOME: f64 = 50.0;

/// Past this growth, the encoding alone takes longer than the root of an LP.
const MOST_GROWTH: u64 = 20;

pub(crate) fn suits(cover: &Cover) -> bool {
    encoding::size(cover) <= MOST_GROWTH * cover.entry_count() as u64
}

pub(crate) fn cores(cover: &Arc<Cover>) -> EngineFactory {
    let literals = usize::try_from(encoding::size(cover)).unwrap_or(usize::MAX);
    let is_compact = literals <= COMPACT_GROWTH * cover.entry_count();
    EngineFactory::new(
        "maxsat",
        if is_compact { Purpose::Proof } else { Purpose::Secondary },
        cover,
        |cover, job, budget| {
            budget.spend(20 * cover.entry_count() as Work + 300 * cover.column_count() as Work);
            Some(Box::new(CoreSearch::new(cover, job.memory)))
        },
    )
    // Each call of the solver starts by assuming every term again.
    .needing(literals.saturating_mul(BYTES_PER_LITERAL), literals.saturating_mul(50))
}

/// The relative gap within which cores are worth pursuing while another bound leads. With equal costs and
/// short rows, they close a narrow one on clauses, and any where a row needs most of its columns.
fn hopeful_gap(cover: &Cover) -> f64 {
    let demand: u64 = cover.demands.iter().map(|&demand| u64::from(demand)).sum();
    let rows = 0..cover.row_count();
    match rows.map(|row| encoding::partial_supply(cover, row)).sum::<u64>() {
        _ if !cover.costs.iter().all_equal() || cover.entry_count() > SHORT_ROW * cover.row_count() => 0.0,
        0 => 0.03,
        supply => f64::from(5 * demand > 3 * supply && 2 * demand > 3 * cover.row_count() as u64),
    }
}

struct CoreSearch<'a> {
    cover: &'a Cover,
    memory: &'a Lease<'a>,
    sat: Sat,
    objective: Objective,
    encoded_rows: usize,
    /// The rows not yet tried as cores, last first.
    seeds: Vec<usize>,
    /// Lighter terms are ignored for now.
    level: Cost,
    /// Whether the postponed prices are being turned into terms.
    is_between_rounds: bool,
    /// The least work of the next call, which grows while calls run out.
    next_call: Work,
    hopeful_gap: f64,
    spent: Work,
    forecast: Option<f64>,
}

impl<'a> CoreSearch<'a> {
    fn new(cover: &'a Cover, memory: &'a Lease<'a>) -> Self {
        let mut seeds = encoding::packing_order(cover);
        seeds.reverse();
        Self {
            cover,
            memory,
            sat: Sat::new(cover.column_count()),
            objective: Objective::new(&cover.costs),
            encoded_rows: 0,
            seeds,
            level: Cost::MAX,
            is_between_rounds: true,
            next_call: 0,
            hopeful_gap: hopeful_gap(cover),
            spent: 0,
            forecast: None,
        }
    }

    fn step(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Result<(), Error> {
        if self.encoded_rows < self.cover.row_count() {
            encoding::add_row(self.cover, self.encoded_rows, &mut self.sat);
            self.encoded_rows += 1;
            budget.spend(self.sat.take_work());
        } else if let Some(row) = self.seeds.pop() {
            self.seed(row);
            budget.spend(50 * self.cover.row(row).len() as Work);
        } else if self.is_between_rounds {
            self.admit_next(budget)?;
        } else {
            self.find_core(incumbent, budget)?;
        }
        incumbent.raise_bound(self.objective.bound);
        Ok(())
    }

    fn seed(&mut self, row: usize) {
        let is_free = |column: usize| self.objective.weight(variable_of(column)) > 0;
        if let Some((columns, count)) = encoding::evident_core(self.cover, row, is_free) {
            self.objective.charge(&columns.into_iter().map(variable_of).collect::<Vec<_>>(), count);
        }
    }

    /// Admits one postponed price, and exhausts it: it is paid at once if that is easy to prove.
    fn admit_next(&mut self, budget: &mut Budget<'_>) -> Result<(), Error> {
        let Some(excess) = self.objective.postponed.pop() else {
            self.is_between_rounds = false;
            return Ok(());
        };
        if let Some(literal) = self.objective.admit(excess, &mut self.sat)
            && let SatAnswer::Core(_) = self.sat.solve(&[-literal], LEAST_EFFORT, budget)?
        {
            self.sat.add_clause([literal]);
            self.objective.charge(&[literal], 1);
        }
        Ok(())
    }

    fn find_core(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Result<(), Error> {
        self.objective.harden(incumbent.cost(), &mut self.sat);
        let assumptions = self.objective.assumptions(self.level);
        let before = budget.spent();
        let effort = budget.remaining().max(std::mem::take(&mut self.next_call));
        match budget.overtime(|budget| self.sat.solve(&assumptions, effort, budget))? {
            SatAnswer::Unknown => self.next_call = effort.saturating_mul(3).min(LONGEST_CALL),
            SatAnswer::Satisfiable(values) => self.end_round(&values, incumbent),
            SatAnswer::Core(core) => {
                let effort = (budget.spent() - before) / 8 + LEAST_EFFORT;
                let core = self.shrink(core, effort.min(20 * MILLISECOND), budget)?;
                if core.is_empty() {
                    incumbent.settle();
                    return Ok(());
                }
                let paid: Vec<Literal> = core.iter().map(|assumption| -assumption).collect();
                self.sat.add_clause(paid.iter().copied());
                self.objective.charge(&paid, 1);
            }
        }
        Ok(())
    }

    /// Offers the set found. It is optimal unless prices were postponed or light terms ignored.
    fn end_round(&mut self, values: &[bool], incumbent: &Incumbent<'_>) {
        let columns = 0..self.cover.column_count();
        incumbent.offer(&columns.filter(|&column| values[column]).collect());
        self.is_between_rounds = !self.objective.postponed.is_empty();
        if !self.is_between_rounds {
            self.level = self.objective.level_below(self.level).unwrap_or(1);
        }
    }

    /// Cores come in bursts, so a pause says little. While they hold the best bound, the work left
    /// grows with about the cube of the gap, counted in columns. A small gap may as well be the fault
    /// of the set, so it promises no quick end.
    fn expect(&self, incumbent: &Incumbent<'_>) -> Option<f64> {
        let members =
            incumbent.best().filter(|_| self.objective.bound >= incumbent.bound()).map(|set| set.len());
        let share = incumbent.gap();
        let by_gap = members.map(|members| (share * members as f64 / 2.0).powi(3).max(24.0));
        let is_hopeful = share < self.hopeful_gap;
        let times = by_gap.into_iter().chain(is_hopeful.then_some(AT_HOME)).reduce(f64::min)?;
        Some(self.spent as f64 * times)
    }

    /// Drops each assumption, the lightest first, without which `effort` still finds a conflict.
    /// A large core harms every later round, so only the limits of the run cut this short.
    fn shrink(
        &mut self,
        mut core: Vec<Literal>,
        effort: Work,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Literal>, Error> {
        let mut overtime = Budget::new(budget.limits(), 500 * MILLISECOND);
        core.sort_by_key(|&assumption| std::cmp::Reverse(self.objective.weight(-assumption)));
        let mut untried = core.len();
        while untried > 0 && core.len() > 1 && !overtime.is_over() {
            untried -= 1;
            let dropped = core.remove(untried);
            match self.sat.solve(&core, effort, &mut overtime)? {
                SatAnswer::Core(smaller) => {
                    untried = smaller.iter().filter(|kept| core[..untried].contains(kept)).count();
                    core = smaller;
                }
                _ => core.insert(untried, dropped),
            }
        }
        budget.spend(overtime.spent());
        Ok(core)
    }
}

impl Engine for CoreSearch<'_> {
    fn advance(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Turn {
        let began = budget.spent();
        while !budget.is_over() && !incumbent.is_settled() {
            if !self.memory.hold(self.sat.bytes()) {
                return Turn::Spent;
            }
            if let Err(failure) = self.step(incumbent, budget) {
                return Turn::Failed(failure);
            }
        }
        self.spent += budget.spent() - began;
        self.forecast = self.expect(incumbent);
        Turn::Again
    }

    fn forecast(&self) -> Option<f64> {
        self.forecast
    }
}
