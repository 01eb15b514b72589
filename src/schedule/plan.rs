//! The plan: which engines apply to a problem. No other file knows them all.
//!
//! An engine is listed wherever it is valid. One that does not suit an instance gains nothing, and
//! so gets little work; one that needs too much memory steps aside, the last listed first.

use std::sync::Arc;

use crate::exact::branch_cut::{self, LpSolver, NodeOrder, Settings};
#[cfg(feature = "cbc")]
use crate::exact::cbc;
#[cfg(feature = "sat")]
use crate::exact::maxsat;
use crate::exact::{arborescence, bitmask, deepening, dual_bound, dynamic_program, stable_set};
use crate::formulation::{Formulation, Separator};
use crate::search::{Cover, EngineFactory, MILLISECOND, Purpose, Relation, Subject, Work};
use crate::siting::{Guide, Siting};
use crate::symmetry::Symmetries;
use crate::{decompose, exact, heuristic, reduce, separator};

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
    pub(crate) node_order: Option<NodeOrder>,
    pub(crate) lp_solver: LpSolver,
    /// The separators for the caller's own problem, if the caller has edited them.
    pub(crate) separators: Option<Vec<Arc<dyn Separator>>>,
    /// Lets tests reach the other engines on graphs that are small enough for brute force.
    pub(crate) skips_exhaustive: bool,
    /// Lets tests run several threads on such graphs.
    pub(crate) starts_threads_at_once: bool,
}

impl Plan {
    /// The engines of one stage, or `None` past the last. Each stage but the last is one opening.
    pub(super) fn stage(
        &self,
        stage: usize,
        model: &Subject,
        relation: Relation,
    ) -> Option<Vec<EngineFactory>> {
        let is_auto = self.method == Method::Auto;
        Some(match (stage, model) {
            // A restriction comes with a set, and lasts too short a time to prove anything.
            (0, Subject::Graph(formulation)) if relation == Relation::Restriction => {
                heuristic::local_search(formulation)
            }
            (0, Subject::Cover(cover)) if relation == Relation::Restriction => self.on_neighbourhood(cover),
            _ if relation == Relation::Restriction => return None,
            // Whoever edits the separators expects them to be called, on a tiny graph too.
            (0, Subject::Graph(formulation))
                if is_auto && !self.skips_exhaustive && self.separators.is_none() =>
            {
                bitmask::search(formulation).into_iter().collect()
            }
            (0, _) => Vec::new(),
            (1, Subject::Graph(formulation)) => vec![heuristic::greedy(formulation)],
            (1, Subject::Cover(cover)) => vec![heuristic::greedy_on_cover(cover)],
            (1, Subject::Siting(siting, hint)) => vec![heuristic::siting::greedy(siting, hint.clone())],
            (2, Subject::Siting(siting, _)) => self.on_siting(siting),
            (2, Subject::Graph(formulation))
                if formulation.is_covering() && (is_auto || self.method == Method::LocalSearch) =>
            {
                // The parts have other columns, so only a driver on the whole can call a separator.
                let has_separators = is_auto && !self.separators(formulation, relation).is_empty();
                let whole = has_separators
                    .then(|| self.drivers_on_graph(formulation, relation, &Symmetries::default()));
                let whole = whole.into_iter().flatten().map(|driver| driver.with_purpose(Purpose::Secondary));
                [decompose::into_parts(formulation)].into_iter().chain(whole).collect()
            }
            (2, Subject::Graph(formulation)) => self.on_graph(formulation, relation),
            (2, Subject::Cover(cover)) => self.on_cover(cover),
            _ => return None,
        })
    }

    fn separators(&self, formulation: &Formulation, relation: Relation) -> Vec<Arc<dyn Separator>> {
        let edited = self.separators.clone().filter(|_| relation == Relation::Root);
        edited.unwrap_or_else(|| separator::for_formulation(formulation))
    }

    /// The driver under each of the settings that are to run. Where quick nodes suit, either may be many
    /// times faster than the other, so `auto` runs both.
    fn drivers(
        &self,
        suits_dense: bool,
        driver: impl Fn(Settings) -> Option<EngineFactory>,
    ) -> Vec<EngineFactory> {
        let [quick, mut strong] = [Settings::quick_nodes(), Settings::strong_nodes()]
            .map(|settings| settings.solved_by(self.lp_solver));
        strong.order = self.node_order.unwrap_or(strong.order);
        let has_quick = suits_dense && self.node_order != Some(NodeOrder::BestBound);
        let has_both = has_quick && self.method == Method::Auto && self.node_order.is_none();
        let beside = has_both
            .then(|| driver(strong))
            .flatten()
            .map(|engine| engine.named("best-bound").with_purpose(Purpose::Proof));
        beside.into_iter().chain(driver(if has_quick { quick } else { strong })).collect()
    }

    fn drivers_on_graph(
        &self,
        formulation: &Arc<Formulation>,
        relation: Relation,
        symmetries: &Symmetries,
    ) -> Vec<EngineFactory> {
        let suits_dense = branch_cut::suits_dense(formulation.entry_count(), [formulation.vertex_count(); 2]);
        self.drivers(suits_dense, |settings| {
            let dear = separator::for_strong_nodes(formulation).filter(|_| settings.is_thorough);
            let separators = dear.into_iter().chain(self.separators(formulation, relation)).collect();
            branch_cut::on_graph(formulation, separators, settings, symmetries)
        })
    }

    fn on_graph(&self, formulation: &Arc<Formulation>, relation: Relation) -> Vec<EngineFactory> {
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
                engines = self.drivers_on_graph(formulation, relation, symmetries);
                if engines.is_empty() {
                    engines = bounds();
                }
            }
            #[cfg(feature = "cbc")]
            Method::Cbc => engines.push(cbc::search(formulation, self.separators(formulation, relation))),
            #[cfg(not(feature = "cbc"))]
            Method::Cbc => {}
            Method::Auto => {
                engines
                    .extend(decompose::relaxations(formulation).filter(|_| relation != Relation::Relaxation));
                engines.extend(heuristic::searches(formulation));
                let is_backbone = formulation.structure.connectivity() > 0;
                // The parent's own are at least as strong.
                if !(is_backbone && relation == Relation::Relaxation) {
                    engines.extend(bounds());
                }
                engines.extend(reduce::small_cuts(formulation));
                engines.extend(self.drivers_on_graph(formulation, relation, symmetries));
                engines.extend(arborescence::bound(formulation));
                engines.extend(dynamic_program::on_graph(formulation));
                #[cfg(feature = "sat")]
                engines.extend(maxsat::existence(formulation));
                engines.extend(decompose::lazy_cover(formulation));
                engines.extend(heuristic::symmetric::on_graph(formulation, symmetries));
                engines.extend(deepening::on_graph(formulation, symmetries));
            }
        }
        engines
    }

    /// A backbone has two programs. Arcs make the bound far tighter where links are scarce, and the
    /// program in the sites alone has far quicker nodes.
    fn on_siting(&self, siting: &Arc<Siting>) -> Vec<EngineFactory> {
        let (guide, in_sites) = (&Guide::default(), &Arc::new(siting.without_arcs()));
        let with_arcs =
            siting.backbone.as_ref().and_then(|backbone| backbone.parents.as_ref()).map(|_| siting);
        let on_both = |engine: &dyn Fn(&Arc<Siting>) -> Vec<EngineFactory>| {
            let of_arcs = with_arcs.into_iter().flat_map(engine).map(|engine| engine.named("arborescence"));
            engine(in_sites).into_iter().chain(of_arcs).collect::<Vec<_>>()
        };
        let bounds = on_both(&|siting| vec![exact::siting::bound(siting, guide)]);
        let drivers = on_both(&|siting| {
            self.drivers(false, |settings| Some(exact::siting::driver(siting, guide, settings)))
        });
        let search = vec![heuristic::siting::annealing(siting, guide)];
        match self.method {
            Method::Greedy => {
                let most = MILLISECOND + 4 * GREEDY_BOUND * siting.entry_count() as Work;
                vec![exact::siting::bound(in_sites, guide).for_at_most(most)]
            }
            Method::Annealing | Method::LocalSearch => [search, bounds].concat(),
            // CBC could not tell how much of a load is carried.
            #[cfg(feature = "cbc")]
            Method::Cbc if siting.capacities.is_none() => vec![cbc::on_siting(in_sites)],
            Method::BranchAndCut | Method::Cbc => drivers,
            Method::Auto => [search, drivers].concat(),
        }
    }

    fn on_neighbourhood(&self, cover: &Arc<Cover>) -> Vec<EngineFactory> {
        let mut engines =
            self.drivers(false, |settings| branch_cut::on_cover(cover, settings, &Symmetries::default()));
        engines.push(dynamic_program::on_cover(cover));
        engines
    }

    fn on_cover(&self, cover: &Arc<Cover>) -> Vec<EngineFactory> {
        let mut engines = vec![heuristic::local_search_on_cover(cover), dual_bound::on_cover(cover)];
        let symmetries = &Symmetries::default();
        if let Some(tabu) = heuristic::tabu_search(cover) {
            engines[0].purpose = Purpose::Improvement;
            engines.push(tabu);
        }
        if self.method == Method::Auto {
            engines.push(heuristic::symmetric::on_cover(cover, symmetries));
            engines.push(dynamic_program::on_cover(cover));
            engines.extend(deepening::on_cover(cover, symmetries));
            engines.extend(stable_set::search(cover));
            #[cfg(feature = "sat")]
            engines.extend(maxsat::suits(cover).then(|| maxsat::cores(cover)));
            let driver = |settings| branch_cut::on_cover(cover, settings, symmetries);
            engines.extend(self.drivers(branch_cut::suits_dense_cover(cover), driver));
            engines.push(heuristic::annealing_on_cover(cover));
            engines.push(decompose::lns(cover));
        }
        engines
    }
}
