//! Local search with constraint weights. It holds the set below the best cost, drops what is missed
//! least, repairs a random broken constraint, and raises the weight of all that stays broken.

mod balls;
mod cuts;
mod demands;
mod rates;
mod tracker;

use rand::{Rng, SeedableRng};

pub(super) use self::balls::{NarrowBalls, WideBalls};
pub(super) use self::cuts::CutPool;
use self::demands::Demands;
use self::rates::{Ceiling, MoveRate};
pub(super) use self::tracker::StructureTracker;
use super::BackboneSearch;
use super::best_set::BestSet;
use super::selection::Selection;
use super::substitutes::Substitutes;
use crate::formulation::{Cost, Formulation};
use crate::search::{Budget, Random, Turn};

type Weight = i64;

/// Debug builds recount the scores once in this many steps, and more rarely on large graphs.
const REPLAY_INTERVAL: u64 = 8;

/// The weights are halved after this many steps for each vertex.
const FADE_INTERVAL: u64 = 150;
/// The share of the steps that drop before they add.
const DROP_FIRST: f64 = 0.9;
/// The share of the steps that add a random vertex.
const NOISE: f64 = 0.01;
/// In larger sets, the member to drop is the best of a sample.
const MAX_SCANNED: usize = 2_000;
const SAMPLES: usize = 48;

/// A vertex to flip. Those free to flip come first, then the best, then the longest at rest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Flip {
    is_free: bool,
    merit: f32,
    rest: u64,
    vertex: usize,
}

#[derive(Clone, Copy)]
struct History {
    flipped: u64,
    /// The first step at which it may flip again.
    free_from: u64,
    inverse_cost: f32,
}

pub(super) struct BackboneWeighting<'a, S> {
    set: Selection<'a>,
    tracker: S,
    demands: Demands,
    history: Vec<History>,
    step: u64,
    /// The vertex that was added last.
    newest: usize,
    /// After each step, the set costs less than this and has fewer members than `max_size`.
    limit: Cost,
    max_size: usize,
    ceiling: Ceiling,
    random: Random,
    candidates: Vec<u32>,
    substitutes: Substitutes,
    slide_pace: MoveRate,
    detour_pace: MoveRate,
}

impl<'a, S: StructureTracker> BackboneWeighting<'a, S> {
    /// Starts from `set`, which holds the required vertices and is the one that `tracker` follows.
    pub(super) fn new(set: Selection<'a>, tracker: S, seed: u64) -> Self {
        let fresh =
            |&cost: &Cost| History { flipped: 0, free_from: 0, inverse_cost: 1.0 / (cost as f32 + 0.01) };
        Self {
            demands: Demands::new(&set),
            history: set.formulation.costs.iter().map(fresh).collect(),
            step: 0,
            newest: 0,
            limit: Cost::MAX,
            max_size: S::CAPACITY,
            ceiling: Ceiling::new(set.len(), S::CAPACITY),
            random: Random::seed_from_u64(seed),
            candidates: Vec::new(),
            substitutes: Substitutes::default(),
            slide_pace: MoveRate::default(),
            detour_pace: MoveRate::default(),
            set,
            tracker,
        }
    }

    fn advance(&mut self, best_set: &mut BestSet<'_>) {
        self.step += 1;
        self.set.charge(100);
        debug_assert!(
            !self.step.is_multiple_of(REPLAY_INTERVAL + self.history.len() as u64 / 4)
                || (self.demands.is_consistent(&self.set) && self.tracker.is_consistent(&self.set))
        );
        let is_feasible = self.broken() == 0 && self.tracker.confirm(&self.set, &mut self.random);
        if is_feasible {
            best_set.note(&self.set);
        }
        self.limit = best_set.limit();
        self.max_size = if self.limit == Cost::MAX { self.ceiling.next(S::CAPACITY) } else { S::CAPACITY };
        if (is_feasible || self.is_over()) && self.drop_best() {
            return;
        }
        self.wander();
        if self.broken() > 0 || is_feasible {
            self.exchange();
        }
        self.demands.raise_unmet(&self.set);
        self.tracker.raise_faults();
        if self.step.is_multiple_of(FADE_INTERVAL * self.history.len() as u64) {
            self.demands.fade(&self.set);
            self.tracker.fade();
        }
    }

    fn broken(&self) -> usize {
        self.demands.unmet().len() + self.tracker.faults()
    }

    fn is_over(&self) -> bool {
        self.set.cost() >= self.limit || self.set.len() >= self.max_size
    }

    /// Dropping first is the stronger order, but only adding first can free a cut vertex.
    fn exchange(&mut self) {
        let (cost, size) = (self.set.cost(), self.set.len());
        let is_full = cost + cost / size.max(1) as Cost >= self.limit || size + 1 >= self.max_size;
        if is_full && self.random.random_bool(DROP_FIRST) {
            self.drop_best();
        }
        if self.set.len() < S::CAPACITY
            && let Some(choice) = self.best_add()
        {
            self.flip_for_a_while(choice.vertex);
        }
        if self.is_over() {
            self.drop_best();
        } else if self.tracker.faults() > 0
            && let Some(choice) = self.best_drop().filter(|choice| choice.is_free && choice.merit > 0.0)
        {
            self.flip_for_a_while(choice.vertex);
        }
    }

    /// Makes moves that do not raise the penalty, so that the set also changes where nothing is broken.
    fn wander(&mut self) {
        if self.set.len() == 0 || self.set.len() >= S::CAPACITY {
            return;
        }
        for _ in 0..self.slide_pace.tries() {
            let moved = self.broken() > 0 && self.slide();
            self.slide_pace.report(moved);
        }
        for _ in 0..self.detour_pace.tries() {
            let moved = self.broken() > 0 && self.detour();
            self.detour_pace.report(moved);
        }
    }

    /// Replaces a random member by a vertex that does all its work.
    fn slide(&mut self) -> bool {
        let Formulation { required, costs, .. } = self.set.formulation;
        let vertex = self.set.member(self.random.random_range(0..self.set.len() as u32) as usize);
        if required.contains(vertex) {
            return false;
        }
        self.substitutes.examine(&self.set, vertex);
        let is_link = self.tracker.relief(vertex).is_none();
        let Some(other) = self.substitutes.replacement(&self.set, vertex, is_link, &mut self.random) else {
            return false;
        };
        if costs[other] > costs[vertex] || self.tracker.gain(&self.set, other).is_none_or(|gain| gain < 0) {
            return false;
        }
        self.flip(other);
        let is_free =
            self.tracker.relief(vertex).is_some() && self.tracker.damage(&self.set, vertex) == Some(0);
        self.flip(if is_free { vertex } else { other });
        is_free
    }

    /// Adds a random vertex that closes a cycle, and drops the member that is then missed least.
    fn detour(&mut self) -> bool {
        let vertex = self.random.random_range(0..self.history.len() as u32) as usize;
        self.set.charge(15);
        if !self.set.is_available(vertex)
            || self.set.count(vertex) < 2
            || self.tracker.gain(&self.set, vertex).is_none()
        {
            return false;
        }
        self.flip(vertex);
        self.history[vertex].flipped = self.step;
        let dropped = self.best_drop().map_or(vertex, |choice| choice.vertex);
        self.flip(dropped);
        dropped != vertex
    }

    fn flip(&mut self, vertex: usize) {
        self.demands.flip(&mut self.set, vertex);
        self.tracker.flipped(&self.set, vertex);
        if self.set.contains(vertex) {
            self.newest = vertex;
        }
    }

    fn flip_for_a_while(&mut self, vertex: usize) {
        self.flip(vertex);
        let tenure = if self.set.contains(vertex) { 1..=2u32 } else { 2..=3 };
        let history = &mut self.history[vertex];
        history.flipped = self.step;
        history.free_from = self.step + u64::from(self.random.random_range(tenure));
    }

    fn drop_best(&mut self) -> bool {
        self.best_drop().map(|choice| self.flip_for_a_while(choice.vertex)).is_some()
    }

    #[inline]
    fn choice(&self, vertex: usize, benefit: Weight) -> Option<Flip> {
        let History { flipped, free_from, inverse_cost } = self.history[vertex];
        let merit = benefit as f32 * inverse_cost;
        Some(Flip { is_free: free_from <= self.step, merit, rest: self.step - flipped, vertex })
    }

    /// The best addition for a random broken constraint, or now and then a random vertex.
    fn best_add(&mut self) -> Option<Flip> {
        let Formulation { graph, costs, .. } = self.set.formulation;
        self.candidates.clear();
        let unmet = self.demands.unmet();
        if self.broken() == 0 || self.random.random_bool(NOISE) {
            self.candidates.push(self.random.random_range(0..graph.vertex_count() as u32));
        } else {
            let index = self.random.random_range(0..self.broken() as u32) as usize;
            match unmet.get(index) {
                Some(needy) => self.candidates.extend(graph.adjacent(*needy as usize).iter().chain([needy])),
                None => self.tracker.remedies(&self.set, index - unmet.len(), &mut self.candidates),
            }
        }
        self.demands.score(&self.set, &self.candidates);
        self.set.charge(10 * self.candidates.len());
        let mut best = None;
        for vertex in self.candidates.iter().map(|&v| v as usize) {
            if self.set.is_available(vertex)
                && costs[vertex] < self.limit
                && let Some(gain) = self.tracker.gain(&self.set, vertex)
            {
                let choice = self.choice(vertex, gain + self.demands.gain(&self.set, vertex));
                if choice > best {
                    best = choice;
                }
            }
        }
        best
    }

    fn best_drop(&mut self) -> Option<Flip> {
        let mut best = None;
        if self.set.len() <= MAX_SCANNED {
            (0..self.set.len()).for_each(|place| self.consider_drop(self.set.member(place), &mut best));
            self.set.charge(30 + 4 * self.set.len());
            return best;
        }
        // The newest member has taken work off those that share a neighbour with it.
        let Self { set, candidates, random, .. } = self;
        let newest = set.formulation.graph.neighbors(self.newest);
        candidates.clear();
        candidates.extend(set.around(self.newest));
        candidates.extend(newest.filter(|&v| set.surplus(v) == 1).flat_map(|v| set.around(v)));
        candidates.extend(
            (0..SAMPLES).map(|_| set.member(random.random_range(0..set.len() as u32) as usize) as u32),
        );
        set.charge(15 * candidates.len() + 2 * set.formulation.graph.degree(self.newest));
        (0..self.candidates.len())
            .for_each(|index| self.consider_drop(self.candidates[index] as usize, &mut best));
        best
    }

    #[inline]
    fn consider_drop(&mut self, vertex: usize, best: &mut Option<Flip>) {
        let Some(relief) = self.tracker.relief(vertex) else { return };
        let benefit = relief - self.demands.loss(&self.set, vertex);
        if self.choice(vertex, benefit) > *best
            && !self.set.formulation.required.contains(vertex)
            && let Some(damage) = self.tracker.damage(&self.set, vertex)
            && self.choice(vertex, benefit - damage) > *best
        {
            *best = self.choice(vertex, benefit - damage);
        }
    }
}

impl<S: StructureTracker> BackboneSearch for BackboneWeighting<'_, S> {
    fn run(&mut self, best_set: &mut BestSet<'_>, budget: &mut Budget<'_>) -> Turn {
        while best_set.goes_on(&self.set, budget) {
            self.advance(best_set);
        }
        Turn::Again
    }
}
