//! The plan: which engines apply to a problem. No other file knows them all.
//!
//! An engine is listed wherever it is valid. One that does not suit an instance gains nothing, and
//! so gets little work; one that needs too much memory steps aside, the last listed first.

use std::sync::Arc;

#[cfg(feature = "cbc")]
use crate::exact::cbc;
#[cfg(feature = "sat")]
use crate::exact::maxsat;
use crate::exact::{arborescence, best_first, dual_bound, narrow, picks, stable_set, tree, word};
use crate::formulation::{Formulation, Separator};
use crate::search::{Blueprint, Cover, MILLISECOND, Purpose, Relation, Subject, Work};
use crate::symmetry::Symmetries;
use crate::{decompose, heuristic, reduce, separator};

/// The greedy method's work on a bound for each vertex and edge: about that of its construction.
const GREEDY_BOUND: Work = 150;

/// How to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Method {
    /// Heuristics and exact engines chosen from the instance, until a proof or a limit.
    #[default]
    Auto,
    /// The generic branch-and-cut driver alone.
    BranchAndCut,
    /// CBC's own search, solved again while rows are violated. Needs the `cbc` feature. A running
    /// CBC call cannot be interrupted: a stopped solve leaves it to finish in the background, and
    /// the next CBC solve in the process waits for it.
    Cbc,
    /// One greedy construction.
    Greedy,
    /// Simulated annealing.
    Annealing,
    /// Reductions, then weighted local search.
    LocalSearch,
}

#[derive(Clone, Default)]
pub(crate) struct Plan {
    pub(crate) method: Method,
    /// The caller's own list of separators, which only the tree and CBC are given.
    pub(crate) separators: Option<Vec<Arc<dyn Separator>>>,
    /// Lets tests reach the other engines on graphs that are small enough for brute force.
    pub(crate) skips_exhaustive: bool,
}

impl Plan {
    /// The engines of one stage, or `None` past the last. Each stage but the last is one opening.
    pub(super) fn stage(&self, stage: usize, model: &Subject, relation: Relation) -> Option<Vec<Blueprint>> {
        let is_free = self.method == Method::Auto && self.separators.is_none();
        Some(match (stage, model) {
            // A restriction comes with a set, and lasts too short a time to prove anything.
            (0, Subject::Graph(formulation)) if relation == Relation::Restriction => {
                heuristic::local_search(formulation)
            }
            (0, Subject::Cover(cover)) if relation == Relation::Restriction => Self::on_window(cover),
            _ if relation == Relation::Restriction => return None,
            (0, Subject::Graph(formulation)) if is_free && !self.skips_exhaustive => {
                word::search(formulation).into_iter().collect()
            }
            (0, _) => Vec::new(),
            (1, Subject::Graph(formulation)) => vec![heuristic::greedy(formulation)],
            (1, Subject::Cover(cover)) => vec![heuristic::greedy_on_cover(cover)],
            (2, Subject::Graph(formulation))
                if formulation.is_covering() && (is_free || self.method == Method::LocalSearch) =>
            {
                vec![decompose::into_parts(formulation)]
            }
            (2, Subject::Graph(formulation)) => self.on_graph(formulation, relation),
            (2, Subject::Cover(cover)) => self.on_cover(cover),
            _ => return None,
        })
    }

    fn on_graph(&self, formulation: &Arc<Formulation>, relation: Relation) -> Vec<Blueprint> {
        let separators =
            || self.separators.clone().unwrap_or_else(|| separator::for_formulation(formulation));
        let bounds = || dual_bound::on_graph(formulation);
        let (mut engines, symmetries) = (Vec::new(), &Symmetries::default());
        match self.method {
            Method::Greedy => {
                let most = MILLISECOND + GREEDY_BOUND * formulation.size() as Work;
                let quick = bounds().into_iter().filter(|engine| engine.least_turn <= most);
                engines.extend(quick.map(|engine| engine.for_at_most(most)));
            }
            Method::Annealing => engines.extend([heuristic::annealing(formulation), bounds()].concat()),
            Method::LocalSearch => engines.extend([heuristic::searches(formulation), bounds()].concat()),
            Method::BranchAndCut => {
                engines = tree::on_graph(formulation, separators(), symmetries)
                    .map_or_else(bounds, |tree| vec![tree.with_purpose(Purpose::Proof)])
            }
            #[cfg(feature = "cbc")]
            Method::Cbc => engines.push(cbc::search(formulation, separators())),
            #[cfg(not(feature = "cbc"))]
            Method::Cbc => {}
            Method::Auto => {
                engines.extend(heuristic::searches(formulation));
                let is_backbone = formulation.structure.connectivity() > 0;
                // The parent's own are at least as strong.
                if !(is_backbone && relation == Relation::Relaxation) {
                    engines.extend(bounds());
                }
                engines.extend(reduce::small_cuts(formulation));
                let mut needs_tree = true;
                if self.separators.is_none() {
                    engines.extend(arborescence::bound(formulation));
                    engines.extend(narrow::sweep(formulation));
                    #[cfg(feature = "sat")]
                    engines.extend(maxsat::existence(formulation));
                    engines
                        .extend(decompose::relaxations(formulation).filter(|_| relation == Relation::Root));
                    engines.extend(decompose::lazy_cover(formulation));
                    engines.extend(heuristic::symmetric::on_graph(formulation, symmetries));
                    engines.extend(picks::on_graph(formulation, symmetries));
                    let suits = is_backbone || formulation.separators.is_empty();
                    if let Some(engine) = best_first::on_graph(
                        formulation,
                        separator::for_cutting_planes(formulation),
                        symmetries,
                    )
                    .filter(|_| suits)
                    {
                        engines.push(engine);
                        needs_tree =
                            tree::is_quick(formulation.entry_count(), [formulation.vertex_count(); 2]);
                    }
                }
                engines.extend(tree::on_graph(formulation, separators(), symmetries).filter(|_| needs_tree));
            }
        }
        engines
    }

    fn on_window(cover: &Arc<Cover>) -> Vec<Blueprint> {
        best_first::on_cover(cover, &Symmetries::default())
            .into_iter()
            .chain([narrow::joins(cover)])
            .collect()
    }

    fn on_cover(&self, cover: &Arc<Cover>) -> Vec<Blueprint> {
        let mut engines = vec![heuristic::local_search_on_cover(cover), dual_bound::on_cover(cover)];
        let symmetries = &Symmetries::default();
        if let Some(tabu) = heuristic::tabu_search(cover) {
            engines[0].purpose = Purpose::Refiner;
            engines.push(tabu);
        }
        if self.method == Method::Auto {
            engines.push(heuristic::symmetric::on_cover(cover, symmetries));
            engines.push(narrow::joins(cover));
            engines.extend(picks::on_cover(cover, symmetries));
            engines.extend(stable_set::search(cover));
            #[cfg(feature = "sat")]
            engines.extend(maxsat::suits(cover).then(|| maxsat::cores(cover)));
            engines.extend(best_first::on_cover(cover, symmetries));
            if tree::suits(cover) {
                engines.extend(tree::on_cover(cover, symmetries));
            }
            engines.push(heuristic::annealing_on_cover(cover));
            engines.push(decompose::windows(cover));
        }
        engines
    }
}
