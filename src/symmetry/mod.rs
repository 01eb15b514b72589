//! Permutations of the columns that map each feasible set to a feasible set of the same cost.
//!
//! Once all sets that hold the chosen columns and a further one are ruled out, so are those with any
//! image of that one under a symmetry that fixes the chosen columns. That is orbital branching. It
//! is valid for any subgroup, so neither the search nor a stabilizer needs to be complete.

mod group;
mod pattern;
mod search;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

pub(crate) use group::Group;
pub(crate) use pattern::Pattern;

use crate::search::Yielder;

/// The symmetries of one problem, which one engine finds and the others use from then on.
#[derive(Clone, Default)]
pub(crate) struct Symmetries(Arc<OnceLock<Group>>);

impl Symmetries {
    /// Those that are known, which at first is none.
    pub(crate) fn group(&self) -> Group {
        self.0.get().cloned().unwrap_or_default()
    }

    pub(crate) async fn find(&self, pattern: Pattern<'_>, yielder: &mut Yielder<'_>) -> Group {
        let generators = search::generators(pattern, yielder).await;
        self.0.get_or_init(|| Group::new(generators)).clone()
    }
}
