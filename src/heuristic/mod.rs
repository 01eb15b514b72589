//! The engines that find good sets without a proof. They expect a presolved formulation.

pub(crate) mod backbone;
mod cover;
mod greedy;
mod joining;
mod observers;
mod one_pass;
mod repair;
mod rows;
pub(crate) mod siting;
pub(crate) mod symmetric;
#[cfg(test)]
mod tests;
pub(crate) mod unlisted;

use std::sync::Arc;

use itertools::Itertools;
use rand::RngCore;

use self::cover::{CoverInput, CoverSearch};
pub(crate) use self::greedy::{complete, drop_spare, drop_spare_where};
pub(crate) use self::joining::join_up;
pub(crate) use self::observers::observe_all;
pub(crate) use self::one_pass::rough_set;
pub(crate) use self::repair::repair;
use self::repair::{REPAIR_WORK, has_repair};
use self::rows::RowSearch;
use crate::formulation::{Cost, Formulation, Structure};
use crate::graph::{Graph, VertexSet};
use crate::search::{
    Budget, Cover, EngineFactory, Incumbent, Job, Program, Purpose, Random, Start, Started, Work, linear,
};
use crate::separator;

/// A turn's work for each nonzero: ten times that of the offer at its end.
const TURN_PER_ENTRY: usize = 50;
/// With so many columns for each unit of demand, good exchanges last long without a change of weights.
const CHOICES_FOR_TABU: usize = 40;
/// For each nonzero and each column: a search of a cover, and a search of any rows.
const SEARCH_BYTES: [usize; 2] = [9, 100];
const ROW_BYTES: [usize; 2] = [50, 200];

#[derive(Clone, Copy, Debug)]
enum Style {
    Weighting,
    Tabu,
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
    Other,
}

impl<'a> Family<'a> {
    fn of(formulation: &'a Formulation) -> Self {
        let Formulation { graph, demands, required, forbidden, .. } = formulation;
        let is_monotone = |v: usize| {
            demands[v].inside <= demands[v].outside || required.contains(v) || forbidden.contains(v)
        };
        match formulation {
            _ if formulation.is_covering() => Self::Cover { conflicts: None },
            _ if !formulation.is_declarative() => Self::Other,
            _ if seeks_backbone(formulation) => Self::Backbone,
            _ if graph.vertices().all(is_monotone) => Self::Cover { conflicts: conflicts(formulation) },
            _ => Self::Other,
        }
    }
}

fn seeks_backbone(formulation: &Formulation) -> bool {
    formulation.structure.connectivity() > 0
}

fn conflicts(formulation: &Formulation) -> Option<&Graph> {
    (formulation.structure == Structure::Independent).then_some(&formulation.graph)
}

/// One greedy construction.
pub(crate) fn greedy(formulation: &Arc<Formulation>) -> EngineFactory {
    EngineFactory::new("greedy", Purpose::Opening, formulation, |formulation, job, budget| {
        let fits =
            job.memory.hold(linear(Cover::BYTES, formulation.entry_count(), formulation.vertex_count()));
        if !fits && let Some(set) = one_pass::for_structure(formulation) {
            job.incumbent.offer(&set);
        }
        // Any set is worth more than the memory limit.
        if fits || !job.incumbent.has_set() {
            offer_greedy(formulation, job, budget);
        }
        None
    })
}

/// `hint`, with what its demands lack and without what they can spare.
pub(crate) fn completed(
    formulation: &Formulation,
    hint: &VertexSet,
    budget: &mut Budget<'_>,
) -> Option<VertexSet> {
    let cover = Cover::of_demands(formulation);
    budget.spend(30 * cover.entry_count() as Work);
    let mut set = complete(&cover, hint.iter().filter(|&v| !cover.column(v).is_empty()))?;
    set.union_with(&formulation.required);
    Some(set)
}

pub(crate) fn greedy_on_cover(cover: &Arc<Cover>) -> EngineFactory {
    EngineFactory::new("greedy", Purpose::Opening, cover, |cover, job, budget| {
        job.incumbent.offer(&greedy::construct(cover, None, budget)?);
        None
    })
}

/// The weighted local search, which needs no first set.
pub(crate) fn local_search(formulation: &Arc<Formulation>) -> Vec<EngineFactory> {
    match Family::of(formulation) {
        Family::Backbone => vec![backbone::local_search(formulation)],
        Family::Cover { .. } => {
            vec![on_graph("local-search", formulation, SEARCH_BYTES, |formulation, job, budget| {
                start(formulation, Style::Weighting, job, budget)
            })]
        }
        Family::Other => {
            let rows = on_graph("row-search", formulation, ROW_BYTES, |formulation, job, budget| {
                Some(Box::new(row_search(formulation, job, budget)))
            });
            // The backbone search is blind to the caller's rows, but far stronger where they are slack.
            seeks_backbone(formulation)
                .then(|| backbone::local_search(formulation))
                .into_iter()
                .chain([rows])
                .collect()
        }
    }
}

/// The local search, and the searches that go on from its sets.
pub(crate) fn searches(formulation: &Arc<Formulation>) -> Vec<EngineFactory> {
    match Family::of(formulation) {
        Family::Backbone => backbone::all(formulation),
        _ if seeks_backbone(formulation) => {
            [local_search(formulation), backbone::refiners(formulation)].concat()
        }
        _ => local_search(formulation),
    }
}

/// Simulated annealing where `formulation` has it, and otherwise the local search.
pub(crate) fn annealing(formulation: &Arc<Formulation>) -> Vec<EngineFactory> {
    match Family::of(formulation) {
        Family::Backbone => vec![backbone::first_set(formulation), backbone::annealing(formulation)],
        Family::Cover { conflicts: None } => {
            vec![on_graph("annealing", formulation, SEARCH_BYTES, |formulation, job, budget| {
                start(formulation, Style::Annealing, job, budget)
            })]
        }
        _ => local_search(formulation),
    }
}

pub(crate) fn local_search_on_cover(cover: &Arc<Cover>) -> EngineFactory {
    on_cover("local-search", cover, |cover, job, budget| {
        CoverSearch::start(cover.into(), Style::Weighting, job, budget)
    })
}

/// The weighted search in a steadier manner, if the rows of `cover` are long enough for that to win.
pub(crate) fn tabu_search(cover: &Arc<Cover>) -> Option<EngineFactory> {
    let start: Start<Cover> = |cover, job, budget| CoverSearch::start(cover.into(), Style::Tabu, job, budget);
    let demand: usize = cover.demands.iter().map(|&demand| demand as usize).sum();
    (cover.entry_count() >= CHOICES_FOR_TABU * demand).then(|| on_cover("tabu-search", cover, start))
}

pub(crate) fn annealing_on_cover(cover: &Arc<Cover>) -> EngineFactory {
    on_cover("annealing", cover, |cover, job, budget| {
        CoverSearch::start(cover.into(), Style::Annealing, job, budget)
    })
    .with_purpose(purpose_of_annealing(&cover.costs))
}

/// Beside the weighted search, annealing often leads where costs differ, and seldom elsewhere.
fn purpose_of_annealing(costs: &[Cost]) -> Purpose {
    if costs.iter().all_equal() { Purpose::Secondary } else { Purpose::Search }
}

fn on_cover(name: &'static str, cover: &Arc<Cover>, start: Start<Cover>) -> EngineFactory {
    let bytes = linear(SEARCH_BYTES, cover.entry_count(), cover.column_count());
    EngineFactory::new(name, Purpose::Search, cover, start)
        .needing(bytes, TURN_PER_ENTRY * cover.entry_count())
        .parallel()
}

fn on_graph(
    name: &'static str,
    formulation: &Arc<Formulation>,
    rates: [usize; 2],
    start: Start<Formulation>,
) -> EngineFactory {
    let (entries, count) = (formulation.entry_count(), formulation.vertex_count());
    let bytes = linear(rates, entries, count) + linear(Cover::BYTES, entries, count);
    EngineFactory::new(name, Purpose::Search, formulation, start)
        .needing(bytes, TURN_PER_ENTRY * entries)
        .parallel()
}

/// Offers one greedy set, if the construction finds one.
fn offer_greedy(formulation: &Formulation, job: Job<'_>, budget: &mut Budget<'_>) {
    let incumbent = job.incumbent;
    let set = match Family::of(formulation) {
        Family::Backbone => return backbone::greedy(formulation, incumbent, budget),
        Family::Cover { .. } => greedy_for_demands(formulation, budget),
        Family::Other => {
            if seeks_backbone(formulation) {
                backbone::greedy(formulation, incumbent, budget);
            }
            repaired_greedy(formulation, budget)
        }
    };
    if let Some(set) = set {
        incumbent.offer(&set);
    } else if !incumbent.has_set()
        && !budget.is_over()
        && job.memory.hold(linear(ROW_BYTES, formulation.entry_count(), formulation.vertex_count()))
    {
        let mut search = row_search(formulation, job, budget);
        budget
            .portion(REPAIR_WORK * formulation.size() as Work, |budget| search.find_first(incumbent, budget));
    }
}

/// A set without spare members for `cover`, which is that of `formulation`, if the greedy finds one.
pub(crate) fn any_minimal(formulation: &Formulation, cover: &Cover) -> Option<VertexSet> {
    greedy::construct(cover, conflicts(formulation), &mut Budget::new(&Default::default(), Work::MAX))
}

/// A greedy set for the demands after its repair, if the formulation has a repair.
pub(crate) fn repaired_greedy(formulation: &Formulation, budget: &mut Budget<'_>) -> Option<VertexSet> {
    has_repair(formulation).then_some(())?;
    let mut set = greedy_for_demands(formulation, budget)?;
    // A repair takes some passes that cannot be stopped, and its set could no longer be checked.
    if budget.limits().is_overdue() {
        return None;
    }
    repair(formulation, &mut set, budget);
    Some(set)
}

/// The search for demands.
fn start<'a>(
    formulation: &'a Formulation,
    style: Style,
    job: Job<'a>,
    budget: &mut Budget<'_>,
) -> Started<'a> {
    let cover = Cover::of_demands(formulation);
    budget.spend(15 * cover.entry_count() as Work).then_some(())?;
    let fixed = (formulation.required.clone(), formulation.cost(&formulation.required));
    let input = CoverInput { cover: &cover, conflicts: conflicts(formulation), fixed };
    // With bans, even to find an independent dominating set is hard.
    CoverSearch::start(input, style, job, budget).or_else(|| {
        (!budget.limits().is_reached()).then(|| Box::new(row_search(formulation, job, budget)) as _)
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
fn row_search(formulation: &Formulation, job: Job<'_>, budget: &mut Budget<'_>) -> RowSearch {
    let start = job.incumbent.best().or_else(|| {
        if formulation.structure.connectivity() == 0 {
            return greedy_for_demands(formulation, budget);
        }
        let declared = formulation.declared();
        let any = Incumbent::new(|set| Some(declared.cost(set)));
        backbone::greedy(&declared, &any, budget);
        any.best()
    });
    let program = Program::of_formulation(formulation, separator::for_formulation(formulation));
    RowSearch::new(program, start.unwrap_or_default(), job.seed)
}

/// A random item. Its bias of at most `len / 2^32` buys a single multiplication.
#[inline]
fn pick<'a, T>(items: &'a [T], random: &mut Random) -> Option<&'a T> {
    items.get(((u64::from(random.next_u32()) * items.len() as u64) >> 32) as usize)
}
