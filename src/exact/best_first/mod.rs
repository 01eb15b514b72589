//! Branch-and-cut that spends much on each node: rounds of cuts, strong branching, and always the
//! node of least bound next.

mod branching;
mod cutting;
mod dive;
mod effort;
mod lazy;
mod node;
mod open;
mod outlook;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use branching::Pseudocosts;
use cutting::Cutter;
use node::Relaxation;
use open::{Node, OpenNodes};

use super::lp::MAX_ENTRIES;
use crate::formulation::{Formulation, Goal, Separator};
use crate::search::{Blueprint, Cover, Pacer, Program, Purpose, Turn, Work, linear, resumable};
use crate::symmetry::Symmetries;

/// Setting up takes this for each nonzero and each variable.
const SETUP_WORK: [usize; 2] = [50, 500];
const SETUP_BYTES: [usize; 2] = [120, 1_000];
/// The root takes about an iteration for each row, at this work for each row.
const ROOT_WORK: f64 = 30.0;
/// A root that takes longer than a minute gives less than the dual bound does.
const LONGEST_ROOT: f64 = 60e9;
/// The share of the work that goes to dives.
const DIVE_SHARE: f64 = 0.05;

type Source = Box<dyn Fn() -> Program + Send + Sync>;

/// The engine for a least weight, where `separators` enforce what the rows of `formulation` do not.
pub(crate) fn on_graph(
    formulation: &Arc<Formulation>,
    separators: Vec<Arc<dyn Separator>>,
    symmetries: &Symmetries,
) -> Option<Blueprint> {
    let own = formulation.clone();
    let program = move || Program::of_formulation(&own, separators.clone());
    blueprint(formulation.entry_count(), formulation.vertex_count(), Box::new(program), symmetries)
        .filter(|_| formulation.goal == Goal::LeastWeight)
}

pub(crate) fn on_cover(cover: &Arc<Cover>, symmetries: &Symmetries) -> Option<Blueprint> {
    let own = cover.clone();
    blueprint(
        cover.entry_count(),
        cover.column_count(),
        Box::new(move || Program::of_cover(&own)),
        symmetries,
    )
}

fn blueprint(
    entries: usize,
    variables: usize,
    program: Source,
    symmetries: &Symmetries,
) -> Option<Blueprint> {
    let is_in_reach = ROOT_WORK * (variables as f64).powi(2) <= LONGEST_ROOT;
    let blueprint = Blueprint::new(
        "cutting-planes",
        Purpose::Proof,
        &Arc::new((program, symmetries.clone())),
        |(program, symmetries), job, _| {
            resumable(job, move |mut pacer| async move {
                search(&program(), symmetries, &mut pacer).await;
                Turn::Spent
            })
        },
    );
    let scaled = |rates| linear(rates, entries, variables);
    (is_in_reach && entries <= MAX_ENTRIES)
        .then(|| blueprint.needing(scaled(SETUP_BYTES), scaled(SETUP_WORK)))
}

/// Works until the incumbent is settled, or memory runs out.
async fn search(program: &Program, symmetries: &Symmetries, pacer: &mut Pacer<'_>) {
    let incumbent = pacer.job.incumbent;
    let entries: usize = program.rows.iter().map(|row| row.terms().len()).sum();
    pacer.budget.spend(linear(SETUP_WORK, entries, program.costs.len()) as Work);
    let (mut relaxation, root) = Relaxation::new(program, incumbent);
    let mut cutter = Cutter::new(program, &relaxation, pacer.job.seed);
    let mut pseudocosts = Pseudocosts::new(program.costs.len());
    let (mut open, mut next, mut dive_work) = (OpenNodes::default(), Some(root), 0);
    while let Some(node) = next.take().or_else(|| open.pop(relaxation.target())) {
        let Node { depth, arrival, .. } = node;
        let group = node.group.clone();
        relaxation.enter(node, open.least_bound());
        let mut is_open = relaxation.solve(pacer).await;
        if let Some(arrival) = arrival {
            pseudocosts.learn(arrival, relaxation.estimate());
        }
        is_open = is_open
            && match depth {
                0 => cutter.strengthen_root(&mut relaxation, pacer).await,
                _ => cutter.strengthen(&mut relaxation, pseudocosts.typical_gain(), pacer).await,
            };
        // A dive knows no separator, so it would end at a set that one rejects.
        if is_open
            && program.separators.is_empty()
            && dive_work as f64 <= DIVE_SHARE * pacer.budget.spent() as f64
        {
            let before = pacer.budget.spent();
            dive::dive(&mut relaxation, pacer).await;
            dive_work += pacer.budget.spent() - before;
        }
        if is_open && let Some(branch) = pseudocosts.choose(&mut relaxation, pacer).await {
            relaxation
                .children(branch, depth + 1, group, symmetries, &mut pacer.budget)
                .into_iter()
                .for_each(|child| open.push(child));
        }
        relaxation.report(open.least_bound(), pacer);
        if !pacer.job.memory.hold(relaxation.lp.bytes() + open.bytes()) {
            return;
        }
        pacer.spend(relaxation.lp.take_work()).await;
    }
    incumbent.settle();
}
