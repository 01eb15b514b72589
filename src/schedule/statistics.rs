//! What each engine cost and gave.

use std::time::Duration;

use crate::search::{Credit, TreeStatistics, Work};

/// One engine's part in a solve, over all threads and subproblems.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct EngineStatistics {
    /// Such as `local-search`. The names may change from release to release.
    pub name: &'static str,
    /// The time of its turns.
    pub time: Duration,
    /// Their counted work, about a nanosecond a unit.
    pub work: u64,
    /// How often it improved the best set of the problem or of a subproblem.
    pub sets: u64,
    /// How often it improved a bound.
    pub bounds: u64,
    /// Whether it waited or stopped for lack of memory.
    pub stepped_aside: bool,
}

#[derive(Default)]
pub(crate) struct Statistics {
    /// In the order of their first turns.
    pub(crate) engines: Vec<EngineStatistics>,
    pub(crate) tree: TreeStatistics,
    pub(crate) closed_by: Option<&'static str>,
}

impl Statistics {
    pub(crate) fn of(&mut self, name: &'static str) -> &mut EngineStatistics {
        let place = self.engines.iter().position(|engine| engine.name == name).unwrap_or(self.engines.len());
        if place == self.engines.len() {
            self.engines.push(EngineStatistics { name, ..EngineStatistics::default() });
        }
        &mut self.engines[place]
    }

    /// The root bound of a subproblem says nothing by itself of the caller's problem.
    pub(super) fn record_tree(&mut self, tree: TreeStatistics, is_root: bool) {
        self.tree.add(TreeStatistics { root_bound: tree.root_bound.filter(|_| is_root), ..tree });
    }

    pub(crate) fn record(&mut self, name: &'static str, time: Duration, work: Work, credit: Credit) {
        let engine = self.of(name);
        engine.time += time;
        engine.work = engine.work.saturating_add(work);
        engine.sets += credit.sets;
        engine.bounds += credit.bounds;
    }
}
