//! Rules that shrink a problem, or prove it infeasible, before any search.

pub(crate) mod bounds;
pub(crate) mod cover;
mod demands;
mod distances;
mod existence;
mod inclusion;
mod observers;
mod small_sets;
#[cfg(test)]
mod tests;

pub(crate) use existence::{check_connected, check_sizes, small_cuts};
pub(crate) use inclusion::{needy_vertices, next_to_all};
pub(crate) use observers::fix_observers;

use crate::formulation::{Formulation, Infeasibility, Structure};
use crate::search::{Budget, Incumbent, MILLISECOND, Work};

/// Flows, and the rules for backbones, each stop after this much work and keep what they have
/// fixed. The engines wait for them, and on graphs small enough for a proof they need far less.
const OPTIONAL_WORK: Work = 300 * MILLISECOND;
/// About what a round of those rules takes for each vertex and edge. One that could not finish
/// would fix next to nothing.
const ROUND_WORK: Work = 500;

/// Fixes vertices so that either some optimal set remains, or `incumbent` holds one. The error
/// says why no set remains. Its linear passes go on a little past the limits, so that a small graph
/// gets their answer however short the time.
pub(crate) fn presolve(
    formulation: &mut Formulation,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Infeasibility> {
    existence::check_sizes(formulation)?;
    let limits = budget.limits();
    let is_connected = formulation.structure.connectivity() > 0;
    if is_connected && !limits.is_overdue() {
        if let Structure::Latency { s, r } = formulation.structure {
            existence::check_latency(formulation, s, r, budget)?;
        }
        existence::check_connected(&formulation.graph)?;
        existence::check_and_fix_cuts(formulation, OPTIONAL_WORK, budget)?;
        if formulation.structure.connectivity() > 1 && formulation.cut_demand() == 1 {
            existence::keep_dominating_blocks(formulation, budget)?;
        }
    }
    if limits.is_overdue() {
        return Ok(());
    }
    let forbidden = formulation.forbidden.len();
    demands::propagate(formulation)?;
    if is_connected && !budget.is_over() && ROUND_WORK * formulation.size() as Work <= OPTIONAL_WORK {
        budget.portion(OPTIONAL_WORK, |budget| shrink_backbone(formulation, forbidden, incumbent, budget))?;
    }
    if let Some(condition) = formulation.whole_condition().cloned() {
        let most = OPTIONAL_WORK + ROUND_WORK * formulation.size() as Work;
        budget.portion(most, |budget| {
            condition.presolve(formulation, incumbent.cost(), &mut |work| budget.spend(work))
        })?;
        formulation.attach(condition);
    }
    incumbent.raise_bound(bounds::lower_bound(formulation, limits));
    Ok(())
}

/// Repeats the rules for connected structures while they forbid more than `forbidden` vertices.
fn shrink_backbone(
    formulation: &mut Formulation,
    mut forbidden: usize,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Infeasibility> {
    let may_exchange = inclusion::applies(formulation) && small_sets::try_all(formulation, incumbent, budget);
    while !incumbent.is_settled() && !budget.is_over() {
        let required = formulation.required.len();
        if let Structure::Club { s, .. } = formulation.structure {
            distances::fix(formulation, s, budget)?;
        }
        if may_exchange {
            inclusion::forbid_included(formulation, budget);
        }
        if budget.limits().is_reached() {
            break;
        }
        let follow_up = demands::propagate(formulation).and_then(|()| {
            if formulation.forbidden.len() > forbidden {
                existence::check_and_fix_cuts(formulation, budget.remaining(), budget)
            } else {
                Ok(())
            }
        });
        // These reasons would blame vertices that the caller never forbade.
        follow_up.map_err(|_| Infeasibility::Exhausted)?;
        budget.spend(40 * formulation.graph.edge_count() as Work);
        if (formulation.forbidden.len(), formulation.required.len()) == (forbidden, required) {
            break;
        }
        forbidden = formulation.forbidden.len();
    }
    Ok(())
}
