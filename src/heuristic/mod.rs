//! The engines that find good sets without a proof. They expect a presolved formulation.

pub(crate) mod backbone;
mod cover;
mod greedy;
mod one_pass;
mod rows;
#[cfg(test)]
mod tests;
mod turns;

use rand::RngCore;

use self::cover::coverage::{self, Exchange};
use self::cover::{CoverInput, CoverSearch};
pub(crate) use self::greedy::drop_spare;
use self::rows::RowSearch;
use self::turns::{deferred, idle, in_turns};
use crate::formulation::{Formulation, Goal, Structure};
use crate::graph::{Graph, VertexSet};
use crate::search::{Budget, Cover, Improver, Incumbent, Program, Random, Work};
use crate::separator;

/// The work, per vertex and edge, in which the greedy method may repair a set that breaks a row.
const REPAIR_WORK: Work = 5_000;
/// From this many edges on, the wait for a greedy set is worth bridging.
const LARGE: usize = 200_000;

#[derive(Clone, Copy, Debug)]
enum Style {
    Weighting,
    Annealing,
}

/// The kinds of formulation that have heuristics of their own.
#[derive(Clone, Copy)]
enum Family<'a> {
    Backbone,
    /// Demands that more members never break, and perhaps pairs that exclude one another.
    Cover {
        conflicts: Option<&'a Graph>,
    },
    Coverage {
        size: usize,
    },
    Other,
}

impl<'a> Family<'a> {
    fn of(formulation: &'a Formulation) -> Self {
        let Formulation { graph, demands, required, forbidden, structure, goal, .. } = formulation;
        let is_monotone = |v: usize| {
            demands[v].inside <= demands[v].outside || required.contains(v) || forbidden.contains(v)
        };
        match (*goal, *structure) {
            _ if !formulation.is_declarative() => Self::Other,
            _ if seeks_backbone(formulation) => Self::Backbone,
            (Goal::LeastWeight, _) if graph.vertices().all(is_monotone) => {
                Self::Cover { conflicts: conflicts(formulation) }
            }
            (Goal::MostCovered { size }, Structure::Free)
                if demands.iter().all(|&d| d == Default::default()) =>
            {
                Self::Coverage { size }
            }
            _ => Self::Other,
        }
    }
}

fn seeks_backbone(formulation: &Formulation) -> bool {
    formulation.structure.connectivity() > 0 && formulation.goal == Goal::LeastWeight
}

fn conflicts(formulation: &Formulation) -> Option<&Graph> {
    (formulation.structure == Structure::Independent).then_some(&formulation.graph)
}

/// Offers a rough first set on a large graph, in a fraction of the greedy's time.
pub(crate) fn quick_start(formulation: &Formulation, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
    let edges = formulation.reach.edge_count();
    if edges < LARGE || incumbent.cost() != Incumbent::INFINITE || budget.is_over() {
        return;
    }
    incumbent.offer(&match formulation.structure {
        Structure::Free if formulation.is_covering() => one_pass::covering(formulation),
        Structure::Independent => one_pass::independent(formulation),
        Structure::Connected => one_pass::connected(formulation),
        _ => return,
    });
    budget.spend(20 * edges as Work);
}

/// Offers one greedy set, if the construction finds one.
pub(crate) fn greedy(formulation: &Formulation, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
    quick_start(formulation, incumbent, budget);
    if budget.is_over() {
        return;
    }
    let set = match Family::of(formulation) {
        Family::Backbone => return backbone::greedy(formulation, incumbent, budget),
        Family::Coverage { size } => Some(coverage::greedy(formulation, size, budget)),
        Family::Cover { .. } => greedy_for_demands(formulation, budget),
        Family::Other => {
            if seeks_backbone(formulation) {
                backbone::greedy(formulation, incumbent, budget);
            }
            None
        }
    };
    if let Some(set) = set {
        incumbent.offer(&set);
    } else if incumbent.cost() == Incumbent::INFINITE && !budget.is_over() {
        let size = (formulation.vertex_count() + formulation.reach.edge_count()) as Work;
        let mut search = row_search(formulation, 0, incumbent, budget);
        budget.portion(REPAIR_WORK * size, |budget| search.find_first(incumbent, budget));
    }
}

/// A cover from which no column can be dropped, or `None` if there is none or `budget` is over
/// already. If it ends midway, one pass in column order completes the set.
pub(crate) fn greedy_cover(cover: &Cover, budget: &mut Budget<'_>) -> Option<VertexSet> {
    greedy::construct(cover, None, budget)
}

/// The local search for `formulation`. It needs no first set, and sets itself up in its first turn.
pub(crate) fn improver(formulation: &Formulation, seed: u64) -> Option<Box<dyn Improver + '_>> {
    search(formulation, Style::Weighting, seed)
}

/// Simulated annealing where `formulation` has it, and otherwise the local search.
pub(crate) fn annealer(formulation: &Formulation, seed: u64) -> Option<Box<dyn Improver + '_>> {
    search(formulation, Style::Annealing, seed)
}

/// As [`improver`], with an incumbent over the columns of `cover`.
pub(crate) fn cover_improver(cover: &Cover, seed: u64) -> Box<dyn Improver + '_> {
    deferred(move |incumbent, budget| {
        let task = CoverInput { cover, conflicts: None, fixed: Default::default() };
        Some(Box::new(CoverSearch::new(task, Style::Weighting, seed, incumbent, budget)?))
    })
}

fn search(formulation: &Formulation, style: Style, seed: u64) -> Option<Box<dyn Improver + '_>> {
    Some(match (Family::of(formulation), style) {
        (Family::Backbone, Style::Weighting) => backbone::improver(formulation, seed)?,
        (Family::Backbone, Style::Annealing) => backbone::annealer(formulation, seed)?,
        (Family::Coverage { size }, _) => deferred(move |incumbent, budget| {
            Some(Box::new(Exchange::new(formulation, size, seed, incumbent, budget)?))
        }),
        (Family::Cover { conflicts }, _) => deferred(move |incumbent, budget| {
            let cover = Cover::of_demands(formulation);
            budget.spend(15 * cover.entry_count() as Work);
            let fixed = (formulation.required.clone(), formulation.cost(&formulation.required));
            let style = if conflicts.is_some() { Style::Weighting } else { style };
            match CoverSearch::new(
                CoverInput { cover: &cover, conflicts, fixed },
                style,
                seed,
                incumbent,
                budget,
            ) {
                Some(search) => Some(Box::new(search)),
                None if budget.limits().is_reached() => None,
                // With bans, even to find an independent dominating set is hard.
                None => Some(Box::new(row_search(formulation, seed, incumbent, budget))),
            }
        }),
        (Family::Other, _) => {
            let rows = deferred(move |incumbent, budget| {
                Some(Box::new(row_search(formulation, seed, incumbent, budget)))
            });
            // The backbone search is blind to the caller's rows, but far stronger where they are slack.
            match seeks_backbone(formulation).then(|| backbone::improver(formulation, seed)).flatten() {
                Some(backbone) => in_turns(backbone, rows),
                None => rows,
            }
        }
    })
}

fn greedy_for_demands(formulation: &Formulation, budget: &mut Budget<'_>) -> Option<VertexSet> {
    let cover = Cover::of_demands(formulation);
    let set = if budget.limits().is_reached() {
        None
    } else {
        greedy::construct(&cover, conflicts(formulation), budget)
    };
    budget.spend(15 * cover.entry_count() as Work);
    set.map(|mut set| {
        set.union_with(&formulation.required);
        set
    })
}

/// The search that fits any formulation, from the incumbent's set or one that meets what is declared.
fn row_search(
    formulation: &Formulation,
    seed: u64,
    incumbent: &Incumbent<'_>,
    budget: &mut Budget<'_>,
) -> RowSearch {
    let start = incumbent.best().or_else(|| {
        if formulation.structure.connectivity() == 0 {
            return greedy_for_demands(formulation, budget);
        }
        let declared = Formulation {
            rows: Vec::new(),
            separators: Vec::new(),
            goal: Goal::LeastWeight,
            ..formulation.clone()
        };
        let any = Incumbent::new(|set| Some(declared.cost(set)));
        backbone::greedy(&declared, &any, budget);
        any.best()
    });
    let program = Program::of_formulation(formulation, separator::for_formulation(formulation));
    RowSearch::new(program, start.unwrap_or_default(), seed)
}

/// A random item. Its bias of at most `len / 2^32` buys a single multiplication.
#[inline]
fn pick<'a, T>(items: &'a [T], random: &mut Random) -> Option<&'a T> {
    items.get(((u64::from(random.next_u32()) * items.len() as u64) >> 32) as usize)
}
