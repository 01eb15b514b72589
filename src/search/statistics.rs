//! What the branch-and-cut driver did.

use std::time::Duration;

/// The part of one separator, or one family of general cuts, in the branch-and-cut of a solve.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct SeparatorStatistics {
    /// Its [name](crate::formulation::Separator::name), or one such as `gomory`.
    pub name: String,
    /// How often the driver called it.
    pub calls: u64,
    /// The violated rows that it found. The driver uses the best of them.
    pub cuts: u64,
    /// The time of its calls.
    pub time: Duration,
}

#[derive(Default)]
pub(crate) struct TreeStatistics {
    pub(crate) nodes: u64,
    /// The best bound of a root after its cuts, as a cost.
    pub(crate) root_bound: Option<f64>,
    pub(crate) separators: Vec<SeparatorStatistics>,
}

impl TreeStatistics {
    pub(crate) fn record(&mut self, name: &str, calls: u64, cuts: u64, time: Duration) {
        let place = self.separators.iter().position(|separator| separator.name == name);
        let place = place.unwrap_or_else(|| {
            self.separators.push(SeparatorStatistics { name: name.into(), ..SeparatorStatistics::default() });
            self.separators.len() - 1
        });
        let separator = &mut self.separators[place];
        separator.calls += calls;
        separator.cuts += cuts;
        separator.time += time;
    }

    pub(crate) fn add(&mut self, other: Self) {
        self.nodes += other.nodes;
        self.root_bound = self.root_bound.into_iter().chain(other.root_bound).reduce(f64::max);
        for SeparatorStatistics { name, calls, cuts, time } in other.separators {
            self.record(&name, calls, cuts, time);
        }
    }
}
