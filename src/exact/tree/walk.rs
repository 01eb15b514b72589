//! One copy's depth-first walk, which takes the side `x = 1` first.

use super::branching::Branch;
use super::frontier::{Path, Seat};
use super::knowledge::Knowledge;
use super::node::{Evaluator, NodeDecision};
use super::size::TreeSize;
use crate::Error;
use crate::exact::lp::LpSolver;
use crate::formulation::Cost;
use crate::search::{MILLISECOND, Pacer, Work};
use crate::symmetry::{Group, Symmetries};

/// An endgame makes leaves so uneven that early estimates are far too high. On so small a program
/// the searches are done early anyway, so its tree never forecasts more than this times its work.
const MOST_LEFT_WITH_ENDGAME: f64 = 4.0;
/// After this much work, though, an estimate is too high by no more than this factor.
const SETTLED_AFTER: Work = 300 * MILLISECOND;
const MOST_EXCESS: f64 = 200.0;

/// Tells the scheduler of the work left, given the `estimate` from the tree's shape.
fn forecast(estimate: Option<f64>, known: &Knowledge, root_bound: f64, pacer: &mut Pacer<'_>) {
    // The first subtrees say little of a tree whose LP lacks cuts that have closed much of the gap.
    let (cost, bound) = (pacer.job.incumbent.cost() as f64, pacer.job.incumbent.bound() as f64);
    let lag = if known.program.separators.is_empty() {
        ((cost - root_bound) / (cost - bound).max(1.0)).max(1.0)
    } else {
        1.0
    };
    let estimate = estimate.map(|left| left * lag.powi(4));
    let spent = pacer.budget.spent();
    let least = estimate.filter(|_| spent > SETTLED_AFTER).map_or(0.0, |left| left / MOST_EXCESS);
    let most = known.endgame.as_ref().map(|_| least.max(MOST_LEFT_WITH_ENDGAME * spent as f64));
    if let Some(left) = estimate.into_iter().chain(most).reduce(f64::min) {
        pacer.forecast(left);
    }
}

/// A branch whose side `x = 0` is still to come.
struct Frame {
    branch: Branch,
    trail_length: usize,
    bound: Cost,
    /// Symmetries that fix the variables of the frames above.
    group: Group,
}

pub(super) struct Walker<'a, L> {
    pub(super) evaluator: Evaluator<'a, L>,
    pub(super) seat: Seat<'a>,
    pub(super) size: TreeSize,
}

impl<L: LpSolver> Walker<'_, L> {
    /// Moves to the end of `path`.
    pub(super) fn jump(&mut self, path: Path) {
        let known = &mut self.evaluator.known;
        known.assignment.undo(0);
        path.into_iter().for_each(|(variable, value)| known.assignment.fix(variable, value));
        self.evaluator.lp.load(known.node(), &known.first_rows);
    }

    /// Searches below the present node, in which nothing costs less than `floor`, less what it gives
    /// away. Says whether it got to the end, which only a lack of memory prevents.
    pub(super) async fn explore(
        &mut self,
        mut floor: Cost,
        symmetries: &Symmetries,
        pacer: &mut Pacer<'_>,
    ) -> Result<bool, Error> {
        let Self { evaluator, seat, size } = self;
        let mut frames: Vec<Frame> = Vec::new();
        // The lowest frames may have been given to other seats.
        let mut given = 0;
        let mut arrival = None;
        let (mut bound, mut group) = (floor, Group::default());
        size.restart(pacer.budget.spent());
        loop {
            match evaluator.evaluate(arrival, false, pacer).await? {
                NodeDecision::Branch(branch) => {
                    bound = bound.max(evaluator.bound.ceil() as Cost);
                    if frames.len() == given && bound > floor {
                        floor = bound;
                        seat.report(Some(floor));
                    }
                    if frames.is_empty() {
                        group = symmetries.group();
                    }
                    let below = group.fixing(branch.variable, &mut pacer.budget);
                    frames.push(Frame {
                        branch,
                        trail_length: evaluator.known.assignment.trail.len(),
                        bound,
                        group: std::mem::replace(&mut group, below),
                    });
                    size.branch(pacer.budget.spent());
                    evaluator.lp.push();
                    arrival = Some((branch, true));
                }
                NodeDecision::Prune => {
                    size.prune(pacer.budget.spent());
                    let Some(frame) = frames.pop().filter(|_| frames.len() >= given) else {
                        return Ok(true);
                    };
                    evaluator.known.assignment.undo(frame.trail_length);
                    evaluator.lp.pop(evaluator.known.node());
                    (arrival, bound, group) = (Some((frame.branch, false)), frame.bound, frame.group);
                    for image in group.images(frame.branch.variable) {
                        if evaluator.known.assignment.fixings[image].is_none() {
                            evaluator.fix(image, false);
                        }
                    }
                }
            }
            if let Some((branch, up)) = arrival {
                evaluator.fix(branch.variable, up);
                if up && L::RESTORES_ROWS {
                    evaluator.drop_spent_rows();
                }
            }
            if seat.is_wanted()
                && let Some(frame) = frames.get(given)
            {
                let mut path = evaluator.known.assignment.trail[..frame.trail_length].to_vec();
                path.push((frame.branch.variable, false));
                seat.give(path, frame.bound);
                given += 1;
            }
            if pacer.budget.is_over() || pacer.job.incumbent.is_settled() {
                if !pacer.job.memory.hold(evaluator.bytes()) {
                    return Ok(false);
                }
                let estimate = size.left(pacer.budget.spent());
                forecast(estimate, &evaluator.known, floor as f64, pacer);
                pacer.pause().await;
            }
        }
    }
}
