//! How much work an engine gets.
//!
//! Each engine has a priority, and the next turn goes to the one that has had least work for its
//! priority. So in the long run work is in proportion to priority, which is the sum of
//!
//! - a floor, from the engine's [`Purpose`],
//! - the share of the gap that it has lately closed, and
//! - a bonus, from the forecasts and the bounds that the engines report.
//!
//! Nothing here reads the clock, the limits, or the kind or size of the problem.

use crate::search::{EngineFactory, Incumbent, MILLISECOND, Purpose, Work};

/// Between these, a turn is a quarter of the engine's work so far. A shorter one would spend a
/// noticeable part in the scheduler, and a longer one would keep news from the other engines.
const SHORTEST_TURN: Work = MILLISECOND / 4;
const LONGEST_TURN: Work = 50 * MILLISECOND;
/// No engine is judged on less work than this, or than a few of its least turns.
const TRIAL: Work = 2 * MILLISECOND;
const TRIAL_TURNS: Work = 2;
/// The bonus of an engine that expects to finish soon. The others' floors then cost it 2%.
const FINISHING: f64 = 7.0;
/// "Soon" is within this many times the work that the problem has had. The bonus falls in proportion
/// beyond, so a forecast that is ten times too high still outweighs every floor.
const HORIZON: f64 = 2.0;
/// The bonus of a proof that holds the best bound, which is all that it can show while the next whole unit
/// is far off. The driver gets it unless it is out of reach, since its first LP and subtrees show no gain.
const PROVING: f64 = 0.7;
/// The bonus of a search while there is no set, and for each share of the cost that is unproven once
/// no proof is expected: it would take this many times the work so far, and that work is enough to tell.
const SEARCHING: f64 = 3.0;
const OUT_OF_REACH: f64 = 1_000.0;
const TIME_TO_TELL: Work = 200 * MILLISECOND;
/// That bonus fades once a search has worked this many times as long as its last better set took.
const PATIENCE: f64 = 30.0;

/// The work of all engines on a problem, and the forecasts of those that make one.
#[derive(Default)]
pub(super) struct Forecasts {
    spent: Work,
    by_engine: Vec<(&'static str, f64)>,
}

impl Forecasts {
    pub(super) fn record(&mut self, engine: &'static str, work: Work, forecast: Option<f64>) {
        self.spent = self.spent.saturating_add(work);
        self.by_engine.retain(|&(name, _)| name != engine);
        self.by_engine.extend(forecast.map(|forecast| (engine, forecast)));
    }

    fn best(&self) -> f64 {
        self.by_engine.iter().fold(f64::INFINITY, |best, &(_, forecast)| best.min(forecast))
    }

    pub(super) fn expects_no_proof(&self) -> bool {
        self.is_out_of_reach(self.best())
    }

    fn is_out_of_reach(&self, forecast: f64) -> bool {
        self.spent >= TIME_TO_TELL && forecast > OUT_OF_REACH * self.spent as f64
    }

    /// The bonus for a `forecast`. Only one engine needs to finish, so a better forecast lessens it.
    fn finishing(&self, forecast: f64) -> f64 {
        let horizon = HORIZON * (self.spent as f64 + TRIAL as f64);
        FINISHING * (horizon / forecast).min(1.0) * ((self.best() + 1.0) / (forecast + 1.0)).min(1.0)
    }

    /// The bonus of an engine with this `usage`, `forecast` and this handle on the `incumbent`. A problem
    /// `is_decisive` if its sets count for the caller's, as those of a mere relaxation do not.
    pub(super) fn bonus(
        &self,
        purpose: Purpose,
        usage: &Usage,
        forecast: Option<f64>,
        incumbent: &Incumbent<'_>,
        is_decisive: bool,
    ) -> f64 {
        let own = forecast.map_or(0.0, |forecast| self.finishing(forecast));
        // An engine that expects to finish makes any bound short of a proof worth less.
        let discount = 1.0 + self.finishing(self.best());
        match (purpose, incumbent.has_set().then(|| incumbent.gap())) {
            (Purpose::Driver, _) if !forecast.is_some_and(|forecast| self.is_out_of_reach(forecast)) => {
                own.max(PROVING)
            }
            (Purpose::Driver | Purpose::Proof, _) => own.max(PROVING * incumbent.closeness() / discount),
            (Purpose::Search, None) => SEARCHING,
            // A better set is then worth more to the caller than a bound that still says little.
            (Purpose::Search, Some(gap)) if is_decisive && self.expects_no_proof() => {
                SEARCHING * gap * usage.recency()
            }
            // A relaxation is there for its bound.
            (Purpose::Bound, _) if !is_decisive => SEARCHING / discount,
            _ => own,
        }
    }
}

/// What is assumed of an engine before it has shown anything.
struct Prior {
    floor: f64,
    /// The progress that it is credited with at the start.
    progress: f64,
    /// Progress fades with this power of the engine's work. A search may well strike again after as
    /// long again; a bound that has stopped seldom moves.
    fading: i32,
}

impl Prior {
    fn of(purpose: Purpose) -> Self {
        // A search keeps a few percent even beside a proof, which often waits for a better set.
        // A bound shows its worth within a turn or two, so it needs little credit in advance.
        let (floor, progress, fading) = match purpose {
            Purpose::Opening => (1.0, 1.0, 0),
            Purpose::Search => (0.1, 1.0, 2),
            Purpose::Improvement => (0.05, 0.002, 2),
            Purpose::Secondary => (0.005, 0.002, 2),
            Purpose::Detection => (0.05, 0.2, 2),
            Purpose::Bound => (0.005, 0.03, 4),
            Purpose::Proof | Purpose::Driver => (0.01, 0.5, 4),
        };
        Self { floor, progress, fading }
    }
}

/// The work and the priority of one engine.
pub(super) struct Usage {
    prior: Prior,
    least_turn: Work,
    pub(super) spent: Work,
    /// Its work up to the end of the last turn that gained anything.
    last_gain: Work,
    /// The shares of the gap that it has closed, the older the fainter.
    progress: f64,
    pub(super) bonus: f64,
}

impl Usage {
    pub(super) fn new(factory: &EngineFactory) -> Self {
        let prior = Prior::of(factory.purpose);
        Self {
            progress: prior.progress,
            prior,
            least_turn: factory.least_turn,
            spent: 0,
            last_gain: 0,
            bonus: 0.0,
        }
    }

    pub(super) fn next_turn(&self) -> Work {
        (self.spent / 4).clamp(SHORTEST_TURN, LONGEST_TURN).max(self.least_turn)
    }

    /// Records a turn of `work` that closed the share `progress` of the gap.
    pub(super) fn record(&mut self, work: Work, progress: f64) {
        let age = self.spent as f64 + (TRIAL + TRIAL_TURNS * self.least_turn) as f64;
        self.progress = self.progress * (age / (age + work as f64)).powi(self.prior.fading) + progress;
        self.spent = self.spent.saturating_add(work.max(1));
        self.last_gain = if progress > 0.0 { self.spent } else { self.last_gain };
    }

    /// 1 while its last gain is recent, and then less and less.
    fn recency(&self) -> f64 {
        (PATIENCE * self.last_gain.max(TRIAL + self.least_turn) as f64 / self.spent.max(1) as f64).min(1.0)
    }

    /// When its next turn is due, on a scale common to all engines of its problem.
    pub(super) fn due(&self) -> f64 {
        // Progress grows with the work given, so its root makes work follow the rate of progress.
        let priority = self.prior.floor + self.progress.min(1.0).sqrt() + self.bonus;
        (self.spent as f64 + self.next_turn() as f64 / 2.0) / priority
    }
}
