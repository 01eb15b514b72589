//! Chooses the column to branch on: pseudocosts, with strong branching until they are reliable.

use super::nodes::Arrival;
use super::relaxation::Relaxation;
use super::settings::Settings;
use crate::exact::cuts::is_fractional;
use crate::search::{Work, Yielder};

/// A column's own record starts as this many mean branches.
const PRIOR: f64 = 2.0;
/// The LP stops at the cutoff, so a pruned side is taken to have gained this much past the target.
const PAST_TARGET: f64 = 0.2;
/// Strong branching tries a side, with so many pivots, until it has been seen so often.
const TRIAL_PIVOTS: usize = 40;
const RELIABLE: f64 = 4.0;
/// The choice ends after so many candidates in a row that are no better.
const LOOKAHEAD: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) column: usize,
    /// For the sides `x = 0` and `x = 1`: what is proven of them, and what is to be learnt.
    pub(super) bounds: [f64; 2],
    pub(super) arrivals: [Option<Arrival>; 2],
}

pub(super) enum Decision {
    Branch(Branch),
    /// One side of a branch holds no better set, so the node now has the other, and needs a solve.
    Fixed,
    /// The node holds no better set.
    Prune,
}

/// Sums over the branches on one side.
#[derive(Clone, Copy, Default)]
struct Pseudocost {
    gain: f64,
    distance: f64,
    count: f64,
}

#[derive(Clone)]
pub(super) struct Brancher {
    pseudocosts: Vec<[Pseudocost; 2]>,
    totals: [Pseudocost; 2],
    has_strong_branching: bool,
}

impl Branch {
    fn on(column: usize, node: &Relaxation<'_>) -> Self {
        let (value, at, scale) =
            (node.value, node.point[column], f64::from((node.norms[column] + 1e-3).cbrt()));
        let arrival =
            |is_up: bool| Arrival { column, is_up, distance: (f64::from(is_up) - at).abs() / scale, value };
        Self {
            column,
            bounds: [0.0; 2],
            arrivals: [false, true].map(|is_up| is_fractional(at).then(|| arrival(is_up))),
        }
    }
}

impl Brancher {
    pub(super) fn new(count: usize, settings: Settings) -> Self {
        Self {
            pseudocosts: vec![Default::default(); count],
            totals: [Pseudocost { gain: 1e-6, distance: 1e-6, count: 1.0 }; 2],
            has_strong_branching: settings.is_thorough,
        }
    }

    /// Learns that `arrival` led to an LP of this `value`, and returns the gain.
    pub(super) fn learn(&mut self, arrival: Arrival, value: f64, target: f64) -> f64 {
        let gain = (value.min(target + PAST_TARGET) - arrival.value).clamp(0.0, f64::from(f32::MAX));
        let side = usize::from(arrival.is_up);
        for sums in [&mut self.pseudocosts[arrival.column][side], &mut self.totals[side]] {
            *sums = Pseudocost {
                gain: sums.gain + gain,
                distance: sums.distance + arrival.distance,
                count: sums.count + 1.0,
            };
        }
        gain
    }

    /// What the weaker side of a branch gains on average.
    pub(super) fn typical_gain(&self) -> f64 {
        (self.totals[0].gain / self.totals[0].count).min(self.totals[1].gain / self.totals[1].count)
    }

    pub(super) async fn choose(&mut self, node: &mut Relaxation<'_>, yielder: &mut Yielder<'_>) -> Decision {
        let is_tied = node.is_tied();
        if !node.is_open() || is_tied && node.breaks_tie(&mut yielder.budget) {
            return Decision::Prune;
        }
        // In a tie, only fixing what the point pays for can lead to a proof.
        let paid = |column: usize| node.point[column] * node.domain.costs[column];
        let dearest =
            is_tied.then(|| self.best_free(node, paid)).flatten().filter(|&column| paid(column) > 0.0);
        if dearest.is_none() && self.has_strong_branching && node.whole_point().is_none() {
            return self.try_candidates(node, yielder).await;
        }
        let scores = self.scores(node);
        if let Some(column) = dearest.or_else(|| self.best_free(node, scores)) {
            return Decision::Branch(Branch::on(column, node));
        }
        // The node is a single set, which the last point need not be.
        let set =
            (0..self.pseudocosts.len()).filter(|&column| node.domain.fixings[column] == Some(true)).collect();
        node.offer(&set, &mut yielder.budget);
        Decision::Prune
    }

    fn best_free(&self, node: &Relaxation<'_>, key: impl Fn(usize) -> f64) -> Option<usize> {
        let free = (0..self.pseudocosts.len()).filter(|&column| node.domain.fixings[column].is_none());
        free.map(|column| (key(column), column)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, column)| column)
    }

    /// Gives the expected score of each column. Whole columns come last, by their values.
    fn scores<'a>(&'a self, node: &'a Relaxation<'_>) -> impl Fn(usize) -> f64 + 'a {
        let priors = self.totals.map(|all| [all.gain, all.distance].map(|sum| PRIOR * sum / all.count));
        move |column| {
            let (at, own) = (node.point[column], self.pseudocosts[column]);
            if !is_fractional(at) {
                return at - 2.0;
            }
            let [down, up] = [0, 1]
                .map(|side| (own[side].gain + priors[side][0]) / (own[side].distance + priors[side][1]));
            let norm = f64::from(node.norms[column]) + 1e-3;
            // Each of the three gains in the score is divided by the cube root of the norm.
            score([down * at, up * (1.0 - at)]) / norm
        }
    }

    /// Reliability branching, where some member is fractional.
    async fn try_candidates(&mut self, node: &mut Relaxation<'_>, yielder: &mut Yielder<'_>) -> Decision {
        let count = self.pseudocosts.len();
        let mut candidates: Vec<(f64, usize)> = (0..count).map(self.scores(node)).zip(0..).collect();
        candidates.retain(|&(score, column)| score >= 0.0 && node.domain.fixings[column].is_none());
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        yielder.spend((15 * count + 150 * candidates.len()) as Work).await;
        let (mut best, mut misses) = (None::<(f64, Branch)>, 0);
        for (mut merit, column) in candidates {
            let mut branch = Branch::on(column, node);
            if self.pseudocosts[column].iter().any(|side| side.count < RELIABLE) {
                let mut gains = [0.0; 2];
                for arrival in branch.arrivals.into_iter().rev().flatten() {
                    let (mark, side) = (node.push(), usize::from(arrival.is_up));
                    node.fix(column, arrival.is_up);
                    branch.bounds[side] = node.probe(TRIAL_PIVOTS, yielder).await.1;
                    gains[side] = self.learn(arrival, branch.bounds[side], node.target());
                    node.pop(mark);
                    if branch.bounds[side] > node.target() {
                        node.fix(column, !arrival.is_up);
                        return Decision::Fixed;
                    }
                }
                merit = score(gains);
            }
            (best, misses) = if best.is_none_or(|(most, _)| merit > most) {
                (Some((merit, branch)), 0)
            } else {
                (best, misses + 1)
            };
            if misses >= LOOKAHEAD {
                break;
            }
        }
        // Reduced costs may have fixed every fractional column.
        best.map_or(Decision::Fixed, |(_, branch)| Decision::Branch(branch))
    }
}

/// The side `x = 0` holds more of the tree, so its gain counts twice.
fn score(gains: [f64; 2]) -> f64 {
    let [down, up] = gains.map(|gain| gain.max(1e-6));
    down * down * up
}
