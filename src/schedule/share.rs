//! How much work an engine gets.
//!
//! Each has a *promise*: a floor, plus what it has lately gained, plus its hope of finishing. The
//! next turn goes to the engine that has had least work for its promise, so in the long run work is
//! in proportion to promise. Nothing here reads the clock, the limits or the number of vertices.

use crate::search::{Blueprint, MILLISECOND, Purpose, Subject, Work};

/// Between these, a turn is a quarter of the engine's work so far. A shorter one would spend a
/// noticeable part in the scheduler, and a longer one would keep news from the other engines.
const SHORTEST_TURN: Work = MILLISECOND / 4;
const LONGEST_TURN: Work = 50 * MILLISECOND;
/// No engine is judged on less work than this, or than a few of its least turns.
const TRIAL: Work = 2 * MILLISECOND;
const TRIAL_TURNS: Work = 2;
/// The promise of an engine that expects to finish soon. The others' floors then cost it 3%.
const FULL_HOPE: f64 = 4.0;
/// The promise of a proof that holds the best bound of a cover, which is all that it can show while
/// the next whole unit is far off.
const LEAD: f64 = 0.15;
/// The same with demands above 1, where the searches are done early and cuts go on gaining.
const LEAD_WITH_DEMANDS: f64 = 0.7;
/// The same for a backbone, while no engine expects to finish. One that trails has a part of it, since
/// its cuts often overtake the bound of a relaxation.
const LEAD_OF_BACKBONE: f64 = 0.7;
/// The like for a search under a limit on hops, whose steps are slow and which goes on gaining for long.
const NEED_WITH_HOPS: f64 = 0.6;
/// "Soon" is within this many times the work that the problem has had. Hope falls in proportion
/// beyond, so a forecast that is ten times too high still outweighs every floor.
const HORIZON: f64 = 2.0;

/// The promise of a search for each share of its cost that is unproven, once a proof is out of sight:
/// it would take this many times the work so far, and that work is enough to tell.
const URGENCY: f64 = 3.0;
const OUT_OF_SIGHT: f64 = 1_000.0;
const TIME_TO_TELL: Work = 200 * MILLISECOND;
/// The relaxations of a backbone then count this many times as much, since its bound may well be theirs.
const FALLBACK: f64 = 5.0;

/// The kinds of problem that share their work differently.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Cover,
    CoverWithDemands,
    Backbone { limits_hops: bool },
    Other,
}

impl Kind {
    pub(super) fn of(model: &Subject) -> Self {
        match model {
            Subject::Cover(cover) if cover.demands.iter().any(|&demand| demand > 1) => Self::CoverWithDemands,
            Subject::Cover(_) => Self::Cover,
            Subject::Graph(formulation) if formulation.structure.connectivity() > 0 => {
                Self::Backbone { limits_hops: formulation.structure.diameter().is_some() }
            }
            Subject::Graph(_) => Self::Other,
        }
    }

    /// The promise of a proof whose bound has this `closeness` to the best, where the most hopeful engine
    /// has `best_hope`.
    pub(super) fn lead(self, is_decisive: bool, closeness: f64, best_hope: f64) -> f64 {
        let leads = is_decisive && closeness >= 1.0;
        match self {
            Self::Cover if leads => LEAD,
            Self::CoverWithDemands if leads => LEAD_WITH_DEMANDS,
            Self::Backbone { .. } => LEAD_OF_BACKBONE * closeness / (1.0 + best_hope),
            _ => 0.0,
        }
    }

    /// The further promise of a search or a bound, where the most hopeful engine has `best_hope`.
    pub(super) fn need(self, purpose: Purpose, is_decisive: bool, has_set: bool, best_hope: f64) -> f64 {
        match (self, purpose) {
            (Self::Backbone { .. }, Purpose::Search) if !has_set => URGENCY,
            (Self::Backbone { limits_hops: true }, Purpose::Search) => NEED_WITH_HOPS / (1.0 + best_hope),
            // A relaxation is there for its bound.
            (Self::Backbone { .. }, Purpose::Bound) if !is_decisive => URGENCY / (1.0 + best_hope),
            _ => 0.0,
        }
    }

    /// The factor on the weight of its relaxations, once a proof is out of sight.
    pub(super) fn fallback(self) -> f64 {
        if matches!(self, Self::Backbone { .. }) { FALLBACK } else { 1.0 }
    }

    /// The further promise in a relative `gap`, once a proof is out of sight. If that is wide and will
    /// stay so, a better set is worth more to the caller than a bound that still says little.
    pub(super) fn urgency(self, purpose: Purpose, gap: f64) -> f64 {
        match purpose {
            _ if self == Self::CoverWithDemands => 0.0,
            Purpose::Search => URGENCY * gap,
            // The gap may be wide only because this engine has not had its time yet.
            Purpose::Bound => URGENCY * gap / 16.0,
            _ => 0.0,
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
            Purpose::Refiner => (0.05, 0.002, 2),
            Purpose::Sideline => (0.005, 0.002, 2),
            Purpose::Scout => (0.05, 0.2, 2),
            Purpose::Bound => (0.005, 0.03, 4),
            Purpose::Proof => (0.01, 0.5, 4),
        };
        Self { floor, progress, fading }
    }
}

/// The work and the gains of one engine.
pub(super) struct Account {
    prior: Prior,
    least_turn: Work,
    pub(super) spent: Work,
    /// The shares of the gap that it has closed, the older the fainter.
    progress: f64,
}

impl Account {
    pub(super) fn new(blueprint: &Blueprint) -> Self {
        let prior = Prior::of(blueprint.purpose);
        Self { progress: prior.progress, prior, least_turn: blueprint.least_turn, spent: 0 }
    }

    pub(super) fn next_turn(&self) -> Work {
        (self.spent / 4).clamp(SHORTEST_TURN, LONGEST_TURN).max(self.least_turn)
    }

    /// Records a turn of `work` that closed the share `progress` of the gap.
    pub(super) fn record(&mut self, work: Work, progress: f64) {
        let age = self.spent as f64 + (TRIAL + TRIAL_TURNS * self.least_turn) as f64;
        self.progress = self.progress * (age / (age + work as f64)).powi(self.prior.fading) + progress;
        self.spent = self.spent.saturating_add(work.max(1));
    }

    /// When its next turn is due, on a scale common to all engines of its problem.
    pub(super) fn due(&self, hope: f64) -> f64 {
        // Progress grows with the work given, so its root makes work follow the rate of progress.
        let promise = self.prior.floor + self.progress.min(1.0).sqrt() + hope;
        (self.spent as f64 + self.next_turn() as f64 / 2.0) / promise
    }
}

/// The promise in a `forecast` of the work left, when the best one for the problem is `best` and
/// the problem has had `spent`. Only one engine needs to finish, so a better forecast lessens it.
pub(super) fn hope(forecast: f64, best: f64, spent: Work) -> f64 {
    let horizon = HORIZON * (spent as f64 + TRIAL as f64);
    FULL_HOPE * (horizon / forecast).min(1.0) * ((best + 1.0) / (forecast + 1.0)).min(1.0)
}

pub(super) fn is_out_of_sight(best_forecast: f64, spent: Work) -> bool {
    spent >= TIME_TO_TELL && best_forecast > OUT_OF_SIGHT * spent as f64
}
