//! CBC's own search. It takes no lazy rows, so it is run again while its set violates some.

mod digits;
mod milp;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::Error;
use crate::formulation::{Cost, Formulation, Row, Separator};
use crate::graph::VertexSet;
use crate::search::{Budget, EngineFactory, Incumbent, Program, Purpose, Turn, resumable};
use crate::siting::Siting;
use digits::Digits;
use milp::{Column, Effort, Milp};

/// CBC cannot be interrupted, so it gets a node limit, which grows whenever it is reached.
const FIRST_NODES: u64 = 200;
const NODE_GROWTH: u64 = 8;
const ITERATIONS_PER_NODE: u64 = 20;

/// CBC's tolerances are about 10⁻⁶ of a row's largest coefficient, so up to this one they cannot
/// blur a whole unit.
const MAX_COEFFICIENT: i64 = 10_000;

/// The engine, where `separators` enforce what the rows of `formulation` do not. A turn is one call.
pub(crate) fn search(formulation: &Arc<Formulation>, separators: Vec<Arc<dyn Separator>>) -> EngineFactory {
    let own = formulation.clone();
    engine(move || Program::of_formulation(&own, separators.clone()), formulation.entry_count())
}

/// `siting` has no arcs, whose rows only a fractional point would bring.
pub(crate) fn on_siting(siting: &Arc<Siting>) -> EngineFactory {
    let own = siting.clone();
    engine(move || own.program(), siting.entry_count())
}

fn engine(program: impl Fn() -> Program + Send + Sync + 'static, entries: usize) -> EngineFactory {
    EngineFactory::new("cbc", Purpose::Proof, &Arc::new(program), |program, job, _| {
        resumable(job, move |mut yielder| async move {
            let program = program();
            let enforce = &|set: &VertexSet, budget: &mut Budget<'_>| program.enforce(set, budget);
            let options =
                CbcOptions { integer_count: program.costs.len(), enforce, plain_nodes: FIRST_NODES };
            let mut search = CbcSearch::new(&program, &options);
            loop {
                if let Err(failure) = yielder.budget.overtime(|budget| search.call(job.incumbent, budget)) {
                    return Turn::Failed(failure);
                }
                yielder.pause().await;
            }
        })
    })
    .needing(200 * entries, 0)
}

pub(crate) type Enforce<'a> = &'a (dyn Fn(&VertexSet, &mut Budget<'_>) -> Vec<Row> + Sync);

/// What a caller with a program of its own can choose.
pub(crate) struct CbcOptions<'a> {
    /// Later variables are continuous, and must cost nothing.
    pub(crate) integer_count: usize,
    /// The lazy rows against an infeasible set, on any variables.
    pub(crate) enforce: Enforce<'a>,
    /// Up to this node limit, CBC's cuts, heuristics and strong branching are off: on a small
    /// tree they cost more than they save.
    pub(crate) plain_nodes: u64,
}

/// Settles `incumbent`, or raises its bound until `budget` ends.
pub(crate) fn solve_by(
    program: &Program,
    options: &CbcOptions<'_>,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Error> {
    let mut search = CbcSearch::new(program, options);
    while !incumbent.is_settled() && budget.spend(0) && !budget.limits().is_reached() {
        search.call(incumbent, budget)?;
    }
    Ok(())
}

struct CbcSearch<'a> {
    program: &'a Program,
    options: &'a CbcOptions<'a>,
    milp: Milp,
    digits: Digits,
    added: FxHashSet<Row>,
    nodes: u64,
}

impl<'a> CbcSearch<'a> {
    fn new(program: &'a Program, options: &'a CbcOptions<'a>) -> Self {
        let column = |variable: usize| Column {
            cost: 0,
            lower: program.ones.contains(variable).into(),
            upper: (!program.zeros.contains(variable)).into(),
            is_integer: variable < options.integer_count,
        };
        let columns = (0..program.costs.len()).map(column).collect();
        let mut milp = Milp { columns, rows: program.rows.iter().map(coarsened).collect() };
        let digits = Digits::leading(&program.costs, &mut milp);
        Self { program, options, milp, digits, added: FxHashSet::default(), nodes: FIRST_NODES }
    }

    /// Calls CBC once, and prepares the next call.
    fn call(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Result<(), Error> {
        let Self { program, options, milp, digits, added, nodes } = self;
        let best = incumbent.cost();
        if digits.cost(0) >= best {
            incumbent.settle();
            return Ok(());
        }
        let affordable = budget.remaining() / (ITERATIONS_PER_NODE * milp.iteration_work());
        let cutoff = (best != Incumbent::INFINITE).then(|| digits.cutoff(best));
        let effort =
            Effort { cutoff, nodes: (*nodes).min(affordable), is_plain: *nodes <= options.plain_nodes };
        let answer = milp.solve(effort, budget.limits())?;
        budget.spend(answer.work);
        let set = answer.point.map(|point| (0..program.member_count).filter(|&v| point[v] > 0.5).collect());
        let is_feasible = set.as_ref().is_some_and(|set| incumbent.offer(set));
        incumbent.raise_bound(if answer.bound == Cost::MAX {
            Incumbent::INFINITE
        } else {
            digits.cost(answer.bound)
        });
        if incumbent.is_settled() || budget.limits().is_reached() {
            return Ok(());
        }
        match set {
            Some(set) if !is_feasible => {
                let mut rows = (options.enforce)(&set, budget);
                rows.retain(|row| added.insert(row.clone()));
                if rows.is_empty() {
                    rows.push(exclude(program, &set, added)?);
                }
                milp.rows.extend(rows.iter().map(coarsened));
            }
            Some(set) if answer.is_complete => {
                if !digits.refine(answer.bound, incumbent.cost(), milp) {
                    // The set costs more than the program says. It has been offered, so it can go.
                    milp.rows.push(exclude(program, &set, added)?);
                }
            }
            _ => *nodes = nodes.saturating_mul(NODE_GROWTH),
        }
        Ok(())
    }
}

/// A row with small coefficients that every whole point of `row` satisfies. The sets that it lets
/// through fail their check, and are excluded one by one.
fn coarsened(row: &Row) -> Row {
    let largest = row.terms().map(|(_, coefficient)| coefficient.abs()).max().unwrap_or(1);
    let divisor = num_integer::div_ceil(largest, MAX_COEFFICIENT);
    let round = |number: i64| num_integer::div_ceil(number, divisor);
    Row::wide(row.terms().map(|(variable, coefficient)| (variable, round(coefficient))), round(row.bound()))
}

fn exclude(program: &Program, set: &VertexSet, added: &mut FxHashSet<Row>) -> Result<Row, Error> {
    let row = program.excluding(set);
    if !added.insert(row.clone()) {
        return Err(Error::Engine("CBC returned a set that its rows exclude".into()));
    }
    Ok(row)
}
