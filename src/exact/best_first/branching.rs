//! Reliability branching: a few pivots on each side of a branch, until its pseudocosts are known.

use super::node::Relaxation;
use crate::exact::cuts::is_fractional;
use crate::exact::lp::LpStatus;
use crate::search::{Pacer, Work};

/// A side is tried out, with so many pivots, until it has been seen so often.
const TRIAL_PIVOTS: usize = 40;
const RELIABLE: f64 = 4.0;
/// The choice ends after so many candidates in a row that are no better.
const LOOKAHEAD: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub(super) column: usize,
    /// What is proven of its two sides.
    pub(super) bounds: [f64; 2],
}

/// One side of a branch, as it was taken.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    column: usize,
    is_up: bool,
    /// How far it moves the point, and the LP's value before.
    distance: f64,
    objective: f64,
}

impl Arrival {
    /// `None` if the column is whole already.
    pub(super) fn of(relaxation: &Relaxation<'_>, column: usize, is_up: bool) -> Option<Self> {
        let value = relaxation.point[column];
        let distance = (f64::from(is_up) - value).abs() / (relaxation.lp.mobility(column) + 1e-3).cbrt();
        is_fractional(value).then_some(Self { column, is_up, distance, objective: relaxation.lp.objective() })
    }
}

/// Sums over the branches on one side.
#[derive(Clone, Copy, Default)]
struct Record {
    gain: f64,
    distance: f64,
    count: f64,
}

pub(super) struct Pseudocosts {
    records: Vec<[Record; 2]>,
    totals: [Record; 2],
}

enum Trial {
    Gains([f64; 2], Branch),
    /// This side holds no better set.
    Closes(bool),
}

impl Pseudocosts {
    pub(super) fn new(count: usize) -> Self {
        Self {
            records: vec![Default::default(); count],
            totals: [Record { gain: 1e-6, distance: 1e-6, count: 1.0 }; 2],
        }
    }

    /// Learns that the LP has the value `objective` after `arrival`.
    pub(super) fn learn(&mut self, arrival: Arrival, objective: f64) {
        let side = usize::from(arrival.is_up);
        for record in [&mut self.records[arrival.column][side], &mut self.totals[side]] {
            record.gain += (objective - arrival.objective).max(0.0);
            record.distance += arrival.distance;
            record.count += 1.0;
        }
    }

    /// What the weaker side of a branch gains on average.
    pub(super) fn typical_gain(&self) -> f64 {
        (self.totals[0].gain / self.totals[0].count).min(self.totals[1].gain / self.totals[1].count)
    }

    fn expected_gain(&self, arrival: Arrival) -> f64 {
        let side = usize::from(arrival.is_up);
        let (own, all) = (self.records[arrival.column][side], self.totals[side]);
        // A column's record starts as one mean branch.
        arrival.distance * (own.gain + all.gain / all.count) / (own.distance + all.distance / all.count)
    }

    /// The branch to take, or `None` if the node turns out to hold no better set.
    pub(super) async fn choose(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        pacer: &mut Pacer<'_>,
    ) -> Option<Branch> {
        'node: loop {
            let candidates = self.ranked(relaxation);
            pacer.spend(5 * relaxation.point.len() as Work + 150 * candidates.len() as Work).await;
            let (mut best, mut misses, mut is_saved) = (None::<(f64, Branch)>, 0, false);
            for (expected, sides) in candidates {
                let column = sides[0].column;
                let mut judged = (expected, Branch { column, bounds: [0.0; 2] });
                if self.records[column].iter().any(|record| record.count < RELIABLE) {
                    if !std::mem::replace(&mut is_saved, true) {
                        relaxation.lp.save();
                    }
                    match self.try_out(sides, relaxation, pacer).await {
                        Trial::Gains(gains, branch) => judged = (score(gains), branch),
                        Trial::Closes(is_up) => {
                            relaxation.fix(column, !is_up);
                            relaxation.solve(pacer).await.then_some(())?;
                            continue 'node;
                        }
                    }
                }
                if best.is_none_or(|(score, _)| judged.0 > score) {
                    (best, misses) = (Some(judged), 0);
                } else {
                    misses += 1;
                }
                if misses >= LOOKAHEAD {
                    break;
                }
            }
            return best.map(|(_, branch)| branch).or_else(|| any_branch(relaxation, pacer));
        }
    }

    /// The fractional columns with their expected scores, the best first.
    fn ranked(&self, relaxation: &Relaxation<'_>) -> Vec<(f64, [Arrival; 2])> {
        let free = (0..relaxation.point.len()).filter(|&column| {
            relaxation.fixings[column].is_none() && is_fractional(relaxation.point[column])
        });
        let sides = free.filter_map(|column| {
            Some([Arrival::of(relaxation, column, false)?, Arrival::of(relaxation, column, true)?])
        });
        let mut ranked: Vec<_> =
            sides.map(|sides| (score(sides.map(|side| self.expected_gain(side))), sides)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked
    }

    async fn try_out(
        &mut self,
        sides: [Arrival; 2],
        relaxation: &mut Relaxation<'_>,
        pacer: &mut Pacer<'_>,
    ) -> Trial {
        let column = sides[0].column;
        let (mut gains, mut bounds) = ([0.0; 2], [0.0; 2]);
        for side in [1, 0] {
            relaxation.fix(column, side == 1);
            let end = relaxation.lp.pivots + TRIAL_PIVOTS;
            while relaxation.lp.solve(relaxation.cutoff(), end - relaxation.lp.pivots, &mut pacer.budget)
                == LpStatus::Paused
            {
                pacer.pause().await;
            }
            self.learn(sides[side], relaxation.estimate());
            gains[side] = relaxation.estimate() - sides[side].objective;
            bounds[side] = relaxation.prove(&mut pacer.budget);
            relaxation.fixings[column] = None;
            relaxation.lp.restore();
            if bounds[side] > relaxation.target() {
                return Trial::Closes(side == 1);
            }
        }
        Trial::Gains(gains, Branch { column, bounds })
    }
}

fn score(gains: [f64; 2]) -> f64 {
    gains[0].max(1e-6) * gains[1].max(1e-6)
}

/// Where the point is whole but the bound falls short: the free column that adds most to its cost.
/// Without one, the node is a single set.
fn any_branch(relaxation: &Relaxation<'_>, pacer: &mut Pacer<'_>) -> Option<Branch> {
    let Relaxation { fixings, point, costs, .. } = relaxation;
    let columns = 0..fixings.len();
    let paid: f64 =
        columns.clone().filter(|&column| fixings[column] == Some(true)).map(|column| costs[column]).sum();
    if paid > relaxation.target() {
        return None;
    }
    let free = columns.clone().filter(|&column| fixings[column].is_none());
    let dearest = free.max_by(|&a, &b| (point[a] * costs[a]).total_cmp(&(point[b] * costs[b])));
    if dearest.is_none() {
        relaxation
            .offer(columns.filter(|&column| fixings[column] == Some(true)).collect(), &mut pacer.budget);
    }
    dearest.map(|column| Branch { column, bounds: [0.0; 2] })
}
