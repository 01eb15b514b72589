//! The branch-and-cut driver. `driver` has the node loop, and is the place to start reading.

mod branching;
mod dive;
mod domain;
mod driver;
mod endgame;
mod forecast;
mod nodes;
mod pool;
mod propagation;
mod relaxation;
mod separation;
mod settings;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use domain::Domain;
use driver::{Preparing, SETUP_WORK, Tree};
use relaxation::Relaxation;
use separation::Separation;
pub use settings::{LpSolver, NodeOrder};
pub(crate) use settings::{Settings, suits_dense, suits_dense_cover};

use super::lp::MAX_ENTRIES;
use crate::formulation::{Formulation, Separator};
use crate::search::{
    Cover, EngineFactory, Incumbent, Limits, Program, Purpose, Turn, Work, Yielder, in_one_turn, linear,
    resumable,
};
use crate::symmetry::Symmetries;

/// Setting up takes this for each nonzero and each column.
const SETUP_BYTES: [usize; 2] = [136, 1_000];
/// Past this many columns the root takes over a minute, and gives less than the dual bound does.
const MAX_COLUMNS: usize = 45_000;

/// The search of `formulation`, where `separators` enforce what its rows do not.
pub(crate) fn on_graph(
    formulation: &Arc<Formulation>,
    separators: Vec<Arc<dyn Separator>>,
    settings: Settings,
    symmetries: &Symmetries,
) -> Option<EngineFactory> {
    let own = formulation.clone();
    let tree = Tree::new(move || Program::of_formulation(&own, separators.clone()), settings, symmetries);
    engine(tree, formulation.entry_count(), formulation.free_count())
}

pub(crate) fn on_cover(
    cover: &Arc<Cover>,
    settings: Settings,
    symmetries: &Symmetries,
) -> Option<EngineFactory> {
    let own = cover.clone();
    engine(
        Tree::new(move || Program::of_cover(&own), settings, symmetries),
        cover.entry_count(),
        cover.column_count(),
    )
}

/// The search of the program that `prepare` gives, if it gives one.
pub(crate) fn after(
    settings: Settings,
    prepare: impl for<'y> Fn(&'y mut Yielder<'_>) -> Preparing<'y> + Send + Sync + 'static,
) -> EngineFactory {
    searching(Tree::after(prepare, settings, &Symmetries::default()))
}

/// Whether the LP of a program with so many nonzeros and free columns is worth starting.
pub(crate) fn can_take(entries: usize, columns: usize) -> bool {
    entries <= MAX_ENTRIES && columns <= MAX_COLUMNS
}

fn engine(tree: Tree, entries: usize, columns: usize) -> Option<EngineFactory> {
    let scaled = |rates| linear(rates, entries, columns);
    can_take(entries, columns).then(|| searching(tree).needing(scaled(SETUP_BYTES), scaled(SETUP_WORK)))
}

fn searching(tree: Tree) -> EngineFactory {
    EngineFactory::new("branch-and-cut", Purpose::Driver, &Arc::new(tree), |tree, job, _| {
        resumable(job, move |mut yielder| async move {
            tree.search(&mut yielder).await;
            Turn::Spent
        })
    })
    .parallel()
}

/// The value of the LP with the separators' rows, or a lower bound on it if `allowance` ends first.
/// `None` if the LP is infeasible.
pub(crate) fn relaxation_bound(program: Program, limits: &Limits, allowance: Work) -> Option<f64> {
    let (incumbent, settings) = (Incumbent::new(|_| None), Settings::strong_nodes());
    let (domain, program) = (Domain::new(&program, Incumbent::INFINITE), Arc::new(program));
    let mut separation = Separation::new(&program, &domain, settings, 0);
    let mut root = Relaxation::new(&program, domain, settings, &incumbent);
    root.enter(root.root(), f64::INFINITY);
    in_one_turn(&incumbent, limits, allowance, async |yielder| {
        while root.solve(yielder).await && separation.add_all_violated(&mut root, yielder).await {}
    });
    root.is_open().then_some(root.bound)
}
