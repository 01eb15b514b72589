//! Which radii to try, and for how long.
//!
//! Radii near the optimum are by far the hardest. So each try has an allowance of work, which grows
//! only when the value and the bound have closed in on the radii that it leaves open.

use super::clients::Clients;
use super::decision::{Effort, Finding};
use super::nearby::{Nearby, Nearest};
use super::standing::Standing;
use crate::graph::VertexSet;
use crate::search::{Budget, MILLISECOND, Random, Work};
use crate::{Error, Solver, Stop};

const FIRST_ALLOWANCE: Work = 2 * MILLISECOND;
const GROWTH: Work = 4;
/// Without a limit, the solver itself decides when to give up a cover that this much for each client has
/// not settled.
const LAST_PER_CLIENT: Work = 100_000;
const LAST_ALLOWANCE: Work = 2_000 * MILLISECOND;
/// A bisection ends when its interval is this share of the gap.
const PRECISION: f64 = 0.15;
/// Within this gap all radii are about as hard, so none is tried for the bound alone.
const NARROW_GAP: f64 = 0.01;
/// Beyond this gap no work goes to a proof.
const WIDE_GAP: f64 = 0.08;

pub(super) struct Bisection<'a> {
    pub(super) solver: &'a Solver,
    pub(super) k: usize,
    pub(super) clients: &'a Clients,
    pub(super) nearby: Nearby<'a>,
    pub(super) required: VertexSet,
    /// Each client's nearest site of all.
    pub(super) homes: Vec<Nearest>,
    /// The clients that the covers hold.
    pub(super) listed: VertexSet,
    /// The sites from which the next cover starts.
    pub(super) hint: Vec<u32>,
    /// Whether an allowance has ended a try since it last grew.
    pub(super) was_cut_short: bool,
    pub(super) standing: Standing<'a>,
    pub(super) budget: Budget<'a>,
    pub(super) random: Random,
}

impl Bisection<'_> {
    /// Searches from the sets `starts` until there is a proof, or else says why it stopped.
    pub(super) fn run(&mut self, starts: impl Iterator<Item = Vec<u32>>) -> Result<Stop, Error> {
        self.standing.raise_bound(self.clients.radius(&self.homes));
        for start in starts {
            self.hint = start;
            self.complete();
        }
        if self.standing.upper.is_infinite() && self.goes_on() {
            self.decide(f64::MAX, Effort::Solve(Work::MAX))?;
        }
        let last = LAST_ALLOWANCE.min(LAST_PER_CLIENT * self.homes.len() as Work);
        let mut allowance = FIRST_ALLOWANCE;
        while self.goes_on() && self.standing.upper.is_finite() {
            self.was_cut_short = false;
            self.bisect(Effort::Search(allowance))?;
            self.bisect(Effort::Solve(allowance))?;
            let is_last = !self.was_cut_short || allowance > last && !self.solver.is_limited();
            self.try_to_end(allowance, is_last)?;
            if is_last {
                break;
            }
            allowance = allowance.saturating_mul(GROWTH);
        }
        Ok(match self.standing.asked {
            Some(stop) => stop,
            None if self.budget.limits().is_reached() => Stop::at(self.budget.limits()),
            None if self.budget.remaining() == 0 => Stop::Iterations,
            None => Stop::Stalled,
        })
    }

    pub(super) fn goes_on(&mut self) -> bool {
        self.budget.spend(self.nearby.take_work())
            && !self.standing.is_settled()
            && self.standing.asked.is_none()
    }

    fn gap(&self) -> f64 {
        1.0 - self.standing.lower / self.standing.upper
    }

    /// A search goes on above a radius that stays open, to lower the value. The solver goes on below it, to
    /// raise the bound.
    fn bisect(&mut self, effort: Effort) -> Result<(), Error> {
        let (mut low, mut high) = (0.0, f64::INFINITY);
        let is_search = matches!(effort, Effort::Search(_));
        while self.goes_on() && (is_search || self.gap() > NARROW_GAP) {
            let Standing { lower, upper, .. } = self.standing;
            (low, high) = (lower.max(low), upper.min(high));
            if high - low <= PRECISION * (upper - lower) {
                break;
            }
            // A radius that stays open takes all its allowance, so the tries lean to the side that is decided.
            let radius = (low + if is_search { 0.5 } else { 0.3 } * (high - low)).min(high.next_down());
            match self.decide(radius, effort)? {
                Finding::Open if is_search => low = radius.next_up(),
                Finding::Open => high = radius,
                Finding::Enough | Finding::TooSmall => {}
            }
        }
        Ok(())
    }

    /// Tries the radius just below the value, which proves the best set optimal or gives a better one. The
    /// smaller the gap, the likelier is the proof, and the more work it gets.
    fn try_to_end(&mut self, allowance: Work, is_last: bool) -> Result<(), Error> {
        while self.goes_on() {
            let factor = (WIDE_GAP / self.gap()).powi(3);
            let effort = Effort::Solve(if is_last { Work::MAX } else { (factor * allowance as f64) as Work });
            if factor < 1.0 && !is_last
                || self.decide(self.standing.upper.next_down(), effort)? == Finding::Open
            {
                break;
            }
        }
        Ok(())
    }
}
