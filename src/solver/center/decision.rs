//! Whether k members are enough for one radius. Each cover holds only clients that an earlier set missed.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use rand::Rng;

use super::bisection::Bisection;
use super::cover::RadiusCover;
use super::nearby::Side;
use crate::exact::dual_bound;
use crate::formulation::Cost;
use crate::problem::Dominating;
use crate::search::{Cover, EngineFactory, Incumbent, Job, MILLISECOND, Memory, Turn, Work};
use crate::solver::options::WORK_PER_ITERATION;
use crate::{Error, Method, Solver, Stop, heuristic};

/// For each vertex: its numbers, its place in a tree or a search, and its nearest sites.
const BYTES_PER_VERTEX: usize = 200;
/// For each pair in a cover: its row, and what the solver takes before its engines can step aside.
const BYTES_PER_ENTRY: usize = 100;
const KEPT_BYTES_PER_ENTRY: usize = 8;
/// To state a cover and complete a set takes this for each pair.
const WORK_PER_ENTRY: Work = 40;
/// The solver takes this for each pair before its engines get far.
const OPENING_PER_ENTRY: Work = 2_000;
/// The same for the search and the bound alone.
const SEARCH_PER_ENTRY: Work = 200;
const BOUND_PER_ENTRY: Work = 1_000;
/// The search before a solve gets a small part of its work, up to this.
const LONGEST_FIRST_SEARCH: Work = 50 * MILLISECOND;
/// Clients that are only just missed would take most rounds. So a search at one radius is content with
/// a set whose own is this share of the way from there to the value.
const SLACK: f64 = 0.5;

/// What each cover of a radius gets.
#[derive(Clone, Copy, Debug)]
pub(super) enum Effort {
    /// Enough to find sets.
    Search(Work),
    /// The whole solver, or only a bound if that is too little work for it.
    Solve(Work),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    Enough,
    TooSmall,
    Open,
}

impl Bisection<'_> {
    /// Solves covers at `radius` until a set serves all clients, or none is found.
    pub(super) fn decide(&mut self, radius: f64, effort: Effort) -> Result<Finding, Error> {
        let (upper, slack) =
            (self.standing.upper, if matches!(effort, Effort::Search(_)) { SLACK } else { 0.0 });
        let enough = (radius + slack * (upper.min(f64::MAX) - radius)).min(upper.next_down());
        if self.clients.spare > 0 {
            return self.decide_share(radius, enough, effort);
        }
        let (mut cover, mut missed) = (RadiusCover::new(radius, upper, 0), self.listed.to_vec());
        while missed.iter().all(|&client| self.add(&mut cover, &[client as u32], 1)) {
            self.listed.extend(missed);
            match self.find_set(&cover, effort)? {
                Finding::Enough => {}
                Finding::TooSmall => {
                    self.standing.raise_bound(cover.next_radius);
                    return Ok(Finding::TooSmall);
                }
                Finding::Open => break,
            }
            let nearest = self.complete();
            let is_served =
                |client: usize| nearest[client].distance <= enough || self.listed.contains(client);
            if (0..nearest.len()).all(is_served) {
                self.standing.upper = self.standing.upper.min(enough);
            }
            if self.standing.upper <= enough {
                return Ok(Finding::Enough);
            }
            missed = self.missed(&nearest, enough);
        }
        Ok(Finding::Open)
    }

    /// Adds a `group` of clients to `cover`, and says whether the limits allow more.
    pub(super) fn add(&mut self, cover: &mut RadiusCover, group: &[u32], worth: Cost) -> bool {
        cover.add(&mut self.nearby, group, worth, &self.required);
        let fits = cover.entry_count <= self.memory() / BYTES_PER_ENTRY;
        if !fits {
            self.standing.note_lack_of_memory();
        }
        fits && self.goes_on()
    }

    /// What the memory limit leaves for a cover.
    fn memory(&self) -> usize {
        let count = self.nearby.vertices(Side::Sites).len() + self.homes.len();
        self.solver.memory_for(count).saturating_sub(BYTES_PER_VERTEX * count)
    }

    /// How many sites may join the required ones.
    fn room(&self) -> usize {
        self.k - self.required.len()
    }

    /// Whether there is room for a set that meets `cover`. The best that is found becomes the hint.
    pub(super) fn find_set(&mut self, cover: &RadiusCover, effort: Effort) -> Result<Finding, Error> {
        let (entries, site_count) = (cover.entry_count as Work, self.nearby.vertices(Side::Sites).len());
        let (Effort::Search(allowance) | Effort::Solve(allowance)) = effort;
        if !self.budget.spend(WORK_PER_ENTRY * entries) || !self.goes_on() {
            return Ok(Finding::Open);
        }
        let opening = OPENING_PER_ENTRY * entries;
        let may_search = matches!(self.solver.method, Method::Auto | Method::LocalSearch);
        if let Some(plain) = may_search.then(|| cover.as_plain(site_count)).flatten().map(Arc::new) {
            let is_search = matches!(effort, Effort::Search(_));
            let search = if is_search { allowance } else { (allowance / 16).min(LONGEST_FIRST_SEARCH) };
            if self.search(&plain, search.saturating_add(SEARCH_PER_ENTRY * entries)) {
                return Ok(Finding::Enough);
            } else if is_search || allowance < opening {
                self.was_cut_short = true;
                let is_refuted = !is_search && self.refutes(&plain, allowance + BOUND_PER_ENTRY * entries);
                return Ok(if is_refuted { Finding::TooSmall } else { Finding::Open });
            }
        }
        self.solve(cover, allowance.saturating_add(opening))
    }

    /// Runs the local search alone, and says whether it has found a set for which there is room. It stays
    /// near the hint, where a whole solve would start afresh and miss other clients each time.
    fn search(&mut self, cover: &Arc<Cover>, allowance: Work) -> bool {
        let incumbent = Incumbent::new(|set| cover.evaluate(set));
        let start = heuristic::complete(cover, self.hint.iter().map(|&site| site as usize));
        start.iter().for_each(|start| _ = incumbent.offer(start));
        // The search ends at the bound, and a smaller set would be no better.
        incumbent.raise_bound(self.room() as Cost);
        self.run_engine(&heuristic::local_search_on_cover(cover), &incumbent, allowance, || {
            incumbent.is_settled()
        });
        incumbent.best().iter().for_each(|best| self.hint = best.iter().map(|site| site as u32).collect());
        incumbent.is_settled()
    }

    /// Whether the prices on the rows of `cover` alone show that there is no room for a set.
    fn refutes(&mut self, cover: &Arc<Cover>, allowance: Work) -> bool {
        let (incumbent, room) = (Incumbent::new(|set| cover.evaluate(set)), self.room() as Cost);
        self.run_engine(&dual_bound::on_cover(cover), &incumbent, allowance, || incumbent.bound() > room);
        incumbent.bound() > room
    }

    fn run_engine(
        &mut self,
        factory: &EngineFactory,
        incumbent: &Incumbent<'_>,
        allowance: Work,
        is_done: impl Fn() -> bool,
    ) {
        if is_done() {
            return;
        }
        let (began, spent) = (Instant::now(), self.budget.spent());
        // `BYTES_PER_ENTRY` has room for either engine.
        let (memory, statistics) = (Memory::new(usize::MAX), Default::default());
        let (limits, seed) = (self.budget.limits(), self.random.random());
        let job = Job { incumbent, limits, memory: &memory.claim(0), statistics: &statistics, seed };
        self.budget.portion(allowance, |budget| {
            let Some(mut engine) = factory.start(job, budget) else { return };
            let length = factory.least_turn.max(MILLISECOND);
            while !budget.is_over() && !is_done() {
                if !matches!(budget.portion(length, |turn| engine.advance(incumbent, turn)), Turn::Again) {
                    break;
                }
            }
        });
        self.standing.record_engine(
            factory.name,
            began,
            self.budget.spent() - spent,
            incumbent.take_credit(),
        );
    }

    /// Runs the solver until it has a set for which there is room, or a bound that leaves none.
    fn solve(&mut self, cover: &RadiusCover, allowance: Work) -> Result<Finding, Error> {
        let Some(question) = cover.question(&self.hint)? else { return Ok(Finding::TooSmall) };
        let work =
            if self.solver.iterations.is_some() { allowance.min(self.budget.remaining()) } else { allowance };
        let solver = Solver {
            time_limit: self
                .budget
                .limits()
                .deadline
                .map(|end| end.saturating_duration_since(Instant::now())),
            iterations: (work < Work::MAX).then(|| work.div_ceil(WORK_PER_ITERATION)),
            memory_limit: Some(self.memory().saturating_sub(KEPT_BYTES_PER_ENTRY * cover.entry_count)),
            gap: None,
            observer: None,
            // The caller's separators know nothing of these vertices.
            separator_edit: None,
            ..self.solver.clone()
        };
        let room = self.room() as f64;
        let finding = |count: Option<f64>, bound: Option<f64>| match count {
            Some(count) if count <= room => Finding::Enough,
            _ if bound.is_none_or(|bound| bound > room) => Finding::TooSmall,
            _ => Finding::Open,
        };
        let report = solver.watch(&question.instance, &Dominating::new(), |progress, _| {
            let is_open = finding(progress.value, Some(progress.bound)) == Finding::Open;
            if is_open { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        let outcome = report.outcome.clone();
        self.was_cut_short |= report.stop == Stop::Iterations;
        self.budget.spend(self.standing.record(report));
        self.budget.poll();
        if let Some(best) = outcome.solution() {
            best.failure.clone().map_or(Ok(()), Err)?;
            self.hint = best.set.iter().map(|&vertex| question.sites[vertex]).collect();
        }
        Ok(finding(outcome.value(), outcome.bound()))
    }
}
