//! The best set of a search, on its way to the incumbent.

use super::probe::Probe;
use super::probe::diameter::is_testable;
use super::prune::prune;
use super::selection::Selection;
use crate::formulation::{Cost, Formulation, Structure};
use crate::graph::VertexSet;
use crate::search::{Budget, Incumbent, Limits, MILLISECOND, Work};

/// Pruning a set stops after this much work, and after a third of it once time is up, which leaves
/// time for the check.
const PRUNING_WORK: Work = 300 * MILLISECOND;
/// A search works this many times as long as an offer takes before it makes the next.
const WORK_PER_OFFER: Work = 30;

/// Holds sets back during a turn, since an offer takes at least linear time.
pub(super) struct BestSet<'a> {
    formulation: &'a Formulation,
    incumbent: &'a Incumbent<'a>,
    held: Option<VertexSet>,
    cost: Cost,
    /// How many sets it has held, and the size of the last.
    found: u64,
    members: usize,
    /// The work to be done before the next offer.
    wait: Work,
}

impl<'a> BestSet<'a> {
    pub(super) fn new(formulation: &'a Formulation, incumbent: &'a Incumbent<'a>) -> Self {
        let wait = WORK_PER_OFFER * pass_work(formulation);
        Self { formulation, incumbent, held: None, cost: Incumbent::INFINITE, found: 0, members: 0, wait }
    }

    pub(super) fn found(&self) -> u64 {
        self.found
    }

    pub(super) fn members(&self) -> usize {
        self.members
    }

    /// The cost to beat.
    #[inline]
    pub(super) fn limit(&self) -> Cost {
        self.cost.min(self.incumbent.cost())
    }

    /// The best set so far.
    pub(super) fn best(&self) -> Option<VertexSet> {
        self.held.clone().or_else(|| self.incumbent.best())
    }

    /// Keeps `set`, which has the structure and meets the demands, if it is the best so far.
    pub(super) fn note(&mut self, set: &Selection<'_>) {
        if set.cost() >= self.limit() {
            return;
        }
        let found = set.to_set();
        if !self.formulation.is_declarative() {
            set.charge(pass_work(self.formulation) as usize);
            if self.incumbent.evaluate(&found).is_none() {
                return;
            }
        }
        (self.held, self.cost) = (Some(found), set.cost());
        (self.found, self.members) = (self.found + 1, set.len());
    }

    /// Reports the work done on `set`, and says whether to search on.
    #[inline]
    pub(super) fn goes_on(&mut self, set: &Selection<'_>, budget: &mut Budget<'_>) -> bool {
        let work = set.take_work();
        self.wait = self.wait.saturating_sub(work);
        if self.held.is_some() && (self.wait == 0 || self.cost <= self.incumbent.bound()) {
            self.flush(budget);
        }
        budget.spend(work) && !self.incumbent.is_settled()
    }

    /// Prunes and offers the held set.
    pub(super) fn flush(&mut self, budget: &mut Budget<'_>) {
        let Some(found) = self.held.take() else { return };
        let began = budget.spent();
        let is_late = budget.limits().is_reached();
        let mut pruned = found.clone();
        if !is_late || pass_work(self.formulation) < PRUNING_WORK / 20 {
            let mut set = Selection::new(self.formulation, &found);
            if is_testable(&set) {
                let unlimited = Limits::default();
                let mut grace =
                    Budget::new(&unlimited, if is_late { PRUNING_WORK / 3 } else { PRUNING_WORK });
                prune(&mut set, &mut Probe::of(self.formulation), &mut grace);
                budget.spend(grace.spent());
            }
            pruned = set.to_set();
        }
        // The problem's own rows may need what was pruned.
        if !offer(self.formulation, &pruned, self.incumbent, budget) && pruned != found {
            offer(self.formulation, &found, self.incumbent, budget);
        }
        self.cost = Incumbent::INFINITE;
        self.wait = WORK_PER_OFFER.saturating_mul(budget.spent() - began);
    }
}

/// Offers `set`, counts the work of its check, and says whether it was accepted.
pub(super) fn offer(
    formulation: &Formulation,
    set: &VertexSet,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> bool {
    let size = set.len() as Work;
    let searches = match formulation.structure {
        Structure::KConnected { k: k @ 3.. } => (200 * size).saturating_mul((k as Work).saturating_pow(2)),
        Structure::Club { r: 2.., .. } | Structure::Latency { r: 2.., .. } => {
            1_000 * size + 200 * size * size
        }
        Structure::KConnected { k: 2 } | Structure::Club { .. } | Structure::Latency { .. } => 1_000 * size,
        _ => 0,
    };
    let is_accepted = incumbent.offer(set);
    budget.spend(searches.saturating_add(pass_work(formulation)));
    is_accepted
}

/// The work of a linear check.
pub(super) fn pass_work(formulation: &Formulation) -> Work {
    1_000 + (20 * formulation.vertex_count() + 4 * formulation.graph.edge_count()) as Work
}
