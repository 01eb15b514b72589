//! Chooses the searches for a problem, and shares the work between them.

use super::annealing::BackboneAnnealing;
use super::blocks::Blocks;
use super::construct::{ball, depths_of, grow};
use super::floods::Floods;
use super::outbox::Outbox;
use super::probe::diameter::is_testable;
use super::regions::{Regions, has_regions};
use super::selection::Selection;
use super::weighting::{BackboneWeighting, Balls, CutPool, StructureKeeper};
use super::{BackboneSearch, greedy};
use crate::formulation::{Cost, Formulation, Structure};
use crate::graph::VertexSet;
use crate::search::{Budget, Improver, Incumbent, Work};

/// Past this size, a connected set is left to regions, or searched without its tree of blocks.
const MAX_WHOLE_MEMBERS: usize = 2_000;
/// Connected sets from this size on are also searched region by region.
const MIN_WINDOWED_MEMBERS: usize = 600;
/// Learning a cut takes searches of the whole graph.
const MAX_EDGES_FOR_CUTS: usize = 500_000;
/// The search that improved last works this many times as long as the other.
const LEAD: Work = 4;
/// A search starts again from the best set once others have beaten it by this share of the cost,
/// and by three members' worth.
const LAG: f64 = 0.005;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    LocalSearch,
    /// The weighted search only runs until there is a set to anneal.
    Annealing,
}

/// The two searches that take shifts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The weighted search of the whole graph, which needs no first set.
    Finder,
    /// A search that goes from one feasible set to another.
    Refiner,
}

#[derive(Default)]
struct Runner<'a> {
    engine: Option<Box<dyn BackboneSearch + 'a>>,
    /// The cost that it started from, or the last that it found.
    level: Cost,
    /// Whether the problem has no search for this role.
    is_vacant: bool,
}

pub(super) struct Portfolio<'a> {
    formulation: &'a Formulation,
    style: Style,
    seed: u64,
    runners: [Runner<'a>; 2],
    current: Role,
    leader: Role,
    /// What is left of the current shift.
    shift: Work,
    spent: Work,
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(formulation: &'a Formulation, style: Style, seed: u64) -> Self {
        let runners = Default::default();
        Self {
            formulation,
            style,
            seed,
            runners,
            current: Role::Refiner,
            leader: Role::Finder,
            shift: 0,
            spent: 0,
        }
    }

    /// Hands over to the other search if there is one. Says whether either can run.
    fn begin_shift(&mut self, outbox: &Outbox<'_>, budget: &mut Budget<'_>) -> bool {
        let best = outbox.best();
        let roles = match self.current {
            Role::Finder => [Role::Refiner, Role::Finder],
            Role::Refiner => [Role::Finder, Role::Refiner],
        };
        let Some(role) = roles.into_iter().find(|&role| self.prepare(role, best.as_ref(), budget)) else {
            return false;
        };
        let length = (self.spent / 32).max(100_000 + 500 * self.formulation.vertex_count() as Work);
        self.current = role;
        self.shift = if role == self.leader { length * LEAD } else { length };
        true
    }

    /// Builds the search of `role` if it is new or has fallen behind, and says whether it can run.
    fn prepare(&mut self, role: Role, best: Option<&VertexSet>, budget: &mut Budget<'_>) -> bool {
        let Self { formulation, style, .. } = *self;
        let runner = &mut self.runners[role as usize];
        let is_wanted = match role {
            Role::Finder => best.is_none() || style == Style::LocalSearch,
            Role::Refiner => best.is_some(),
        };
        if runner.is_vacant || !is_wanted {
            return false;
        }
        let cost = best.map_or(Cost::MAX, |set| formulation.cost(set));
        let size = best.map_or(0, VertexSet::len);
        let lag = runner.level.saturating_sub(cost) as f64 / cost as f64;
        budget.spend(100 + size as Work);
        if runner.engine.is_none() || lag > LAG.max(3.0 / size as f64) {
            self.seed = self.seed.wrapping_add(1 << 32);
            runner.level = cost;
            runner.engine = None;
            runner.engine = match (role, best) {
                (Role::Refiner, Some(best)) => refiner(formulation, style, best, self.seed, budget),
                _ => finder(formulation, best, self.seed, budget),
            };
            runner.is_vacant = runner.engine.is_none();
        }
        !runner.is_vacant
    }
}

/// The weighted search for the structure, from `best` if that respects the fixed vertices.
fn finder<'a>(
    formulation: &'a Formulation,
    best: Option<&VertexSet>,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Option<Box<dyn BackboneSearch + 'a>> {
    let Formulation { graph, required, structure, .. } = formulation;
    let is_large = |size: usize| size > MAX_WHOLE_MEMBERS;
    let size = best.map_or(0, VertexSet::len);
    let is_left_to_refiner = match structure {
        Structure::Connected | Structure::KConnected { k: 1 } => is_large(size) && has_regions(graph),
        Structure::Club { r: 1, .. } => false,
        _ => graph.edge_count() > MAX_EDGES_FOR_CUTS,
    };
    if is_left_to_refiner {
        return None;
    }
    // A club from the greedy can be far larger than a good one.
    let is_oversized = matches!(structure, Structure::Club { r: 1, .. }) && size > Balls::MAX_START;
    let best = best.filter(|set| required.is_subset(set) && set.is_subset(&formulation.allowed()));
    let start = best.filter(|_| !is_oversized).map(|set| Selection::new(formulation, set));
    let set = start.or_else(|| grow(formulation, budget))?;
    match *structure {
        Structure::Connected | Structure::KConnected { k: 1 } if is_large(set.len()) => {
            return weighting(Floods::new(graph.vertex_count()), set, seed);
        }
        Structure::Connected | Structure::KConnected { k: 1 } => {
            return weighting(Blocks::new(&set), set, seed);
        }
        Structure::Club { s, r: 1 } if set.len() <= Balls::MAX_START => {
            return weighting(Balls::new(&set, s), set, seed);
        }
        Structure::Club { s, r: 1 } => {
            let club = best.map(|set| Selection::new(formulation, set));
            let rooted = club.and_then(|set| depths_of(&set, s, budget).map(|depths| (set, depths)));
            if let Some((set, depths)) = rooted.or_else(|| ball(formulation, s, budget)) {
                return weighting(depths, set, seed);
            }
        }
        _ => {}
    }
    if matches!(*structure, Structure::Club { r, .. } if !is_testable(&set, r)) {
        return None;
    }
    (graph.edge_count() <= MAX_EDGES_FOR_CUTS).then(|| weighting(CutPool::new(formulation), set, seed))?
}

fn weighting<'a>(
    keeper: impl StructureKeeper + 'a,
    set: Selection<'a>,
    seed: u64,
) -> Option<Box<dyn BackboneSearch + 'a>> {
    Some(Box::new(BackboneWeighting::new(set, keeper, seed)))
}

/// The search that starts from `best`, or none where the weighted search does better alone.
fn refiner<'a>(
    formulation: &'a Formulation,
    style: Style,
    best: &VertexSet,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Option<Box<dyn BackboneSearch + 'a>> {
    match (style, formulation.structure) {
        (Style::LocalSearch, Structure::Connected | Structure::KConnected { k: 1 }) => {
            (best.len() >= MIN_WINDOWED_MEMBERS && has_regions(&formulation.graph))
                .then(|| Box::new(Regions::new(formulation, best, seed)) as _)
        }
        (Style::LocalSearch, Structure::Club { r: 1, .. }) if best.len() <= Balls::MAX_START => None,
        _ => Some(Box::new(BackboneAnnealing::new(formulation, best, seed, budget))),
    }
}

/// Runs `task` to its end even if the turn is shorter, since it could not be resumed.
fn in_one_go<T>(budget: &mut Budget<'_>, task: impl FnOnce(&mut Budget<'_>) -> T) -> T {
    let mut whole = Budget::new(budget.limits(), Work::MAX);
    let result = task(&mut whole);
    budget.spend(whole.spent());
    result
}

impl Improver for Portfolio<'_> {
    fn improve(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
        if self.spent == 0 && incumbent.cost() == Incumbent::INFINITE && !budget.is_over() {
            self.spent = 1;
            in_one_go(budget, |budget| greedy(self.formulation, incumbent, budget));
        }
        let mut outbox = Outbox::new(self.formulation, incumbent);
        while !budget.is_over() && !incumbent.is_settled() {
            if self.shift == 0 && !in_one_go(budget, |budget| self.begin_shift(&outbox, budget)) {
                break;
            }
            let runner = &mut self.runners[self.current as usize];
            let Some(engine) = &mut runner.engine else { break };
            let (began, found) = (budget.spent(), outbox.found());
            budget.portion(self.shift, |budget| engine.run(&mut outbox, budget));
            if outbox.found() > found {
                (runner.level, self.leader) = (outbox.limit(), self.current);
            }
            self.shift = self.shift.saturating_sub(budget.spent() - began);
            self.spent = self.spent.saturating_add(budget.spent() - began);
        }
        outbox.flush(budget);
    }
}
