//! The part of a pass that is particular to problems with a share, a budget, capacities or links.

use std::sync::Arc;

use super::options::Solver;
use crate::formulation::{Formulation, Goal};
use crate::graph::VertexSet;
use crate::heuristic::siting::without_spare;
use crate::search::{
    Budget, Change, CheckResult, Incumbent, Limits, MILLISECOND, Relation, Subject, Subproblem, Work,
};
use crate::siting::{Numbering, Siting};
use crate::{Error, Infeasibility, reduce, separator};

/// The rules that only make the model smaller stop after this much work for each of its entries, and a little more.
const OPTIONAL_WORK: Work = 600;

/// A problem on the model of sites and clients.
pub(super) struct Presolved {
    /// The model before presolve, if it has a budget.
    whole: Option<Siting>,
    kernel: Arc<Siting>,
    numbering: Arc<Numbering>,
}

/// The presolved model, or `None` if the limits end first. The error says why there is no set.
pub(super) fn presolve(
    formulation: &Formulation,
    solver: &Solver,
    budget: &mut Budget<'_>,
) -> Result<Option<Presolved>, Infeasibility> {
    reduce::check_sizes(formulation)?;
    let limits = budget.limits();
    let checked = crate::graph::until(&|| limits.is_overdue(), |go_on| {
        let usable = formulation.usable_sites(go_on);
        formulation.shortage(&usable, go_on).map_or(Ok(usable), Err)
    });
    let Some(usable) = checked.transpose()? else { return Ok(None) };
    let edit = |list: &mut Vec<_>| solver.separator_edit.iter().for_each(|edit| edit(list));
    let (siting, numbering) = Siting::of(formulation, &usable, separator::beside_siting(formulation, edit));
    budget.spend(20 * formulation.entry_count() as Work);
    let allowance = 10 * MILLISECOND + OPTIONAL_WORK * siting.entry_count() as Work;
    let presolved = budget.portion(allowance, |budget| siting.presolved(&mut |work| budget.spend(work)));
    let kernel = presolved.ok_or(Infeasibility::Exhausted)?.into();
    Ok(Some(Presolved { whole: (formulation.goal == Goal::MostServed).then_some(siting), kernel, numbering }))
}

impl Presolved {
    /// Has `schedule` search the kernel, from `hint`, and tells `incumbent` of all that it finds.
    pub(super) fn search<'a>(
        &'a self,
        incumbent: &'a Incumbent<'a>,
        hint: Option<&VertexSet>,
        limits: &Limits,
        schedule: impl FnOnce(Subproblem<'a>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self { whole, kernel, numbering } = self;
        let own = on_sites(incumbent, numbering);
        let model = Subject::Siting(kernel.clone(), hint.map(|hint| numbering.to_sites(hint)));
        let root = Subproblem { model, incumbent: own.handle(), relation: Relation::Root, weight: 1.0 };
        let ending = if own.is_settled() { Ok(()) } else { schedule(root) };
        incumbent.raise_bound(own.bound());
        if let Some(rest) = whole.as_ref().and_then(|whole| without_spare(whole, &own, limits)) {
            incumbent.prefer(&numbering.to_vertices(&rest));
        }
        ending
    }
}

/// An incumbent in the numbers of the sites, whose sets `whole` checks, and which tells it of each gain.
fn on_sites<'a>(whole: &'a Incumbent<'a>, numbering: &'a Numbering) -> Incumbent<'a> {
    let check = |set: &_| {
        whole.evaluate(&numbering.to_vertices(set)).map_or(CheckResult::Infeasible, CheckResult::Feasible)
    };
    let tell = |change: Change<'_>| {
        change.set.inspect(|&(set, cost)| whole.keep(&numbering.to_vertices(set), cost));
        whole.raise_bound(change.bound);
    };
    let own = Incumbent::observed(check, tell);
    whole.best().inspect(|best| own.keep(&numbering.to_sites(best), whole.cost()));
    own.raise_bound(whole.bound());
    own
}
