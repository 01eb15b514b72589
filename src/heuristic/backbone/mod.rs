//! Heuristics for the connected structures.

mod annealing;
mod blocks;
mod construct;
mod fans;
mod floods;
mod outbox;
mod portfolio;
mod probe;
mod prune;
mod regions;
mod selection;
mod slides;
#[cfg(test)]
mod tests;
mod weighting;

use self::outbox::Outbox;
use self::portfolio::{Portfolio, Style};
use crate::formulation::Formulation;
use crate::search::{Budget, Improver, Incumbent};

/// Offers a first set. It finds one whenever all allowed vertices together are feasible, except
/// for clubs too large to check.
pub(crate) fn greedy(formulation: &Formulation, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
    if formulation.structure.connectivity() > 0
        && let Some(set) = construct::construct(formulation, budget)
    {
        outbox::offer(formulation, &set.to_set(), incumbent, budget);
    }
}

/// The local search, which needs no first set. `None` if the structure is not a connected one.
pub(crate) fn improver(formulation: &Formulation, seed: u64) -> Option<Box<dyn Improver + '_>> {
    search(formulation, Style::LocalSearch, seed)
}

/// Simulated annealing, otherwise like [`improver`].
pub(crate) fn annealer(formulation: &Formulation, seed: u64) -> Option<Box<dyn Improver + '_>> {
    search(formulation, Style::Annealing, seed)
}

fn search(formulation: &Formulation, style: Style, seed: u64) -> Option<Box<dyn Improver + '_>> {
    (formulation.structure.connectivity() > 0)
        .then(|| Box::new(Portfolio::new(formulation, style, seed)) as _)
}

/// A search that can be paused after any step.
trait BackboneSearch: Send {
    /// Searches until `outbox` says to stop.
    fn run(&mut self, outbox: &mut Outbox<'_>, budget: &mut Budget<'_>);
}
