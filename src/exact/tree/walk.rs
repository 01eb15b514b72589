//! One thread's depth-first walk, which takes the side `x = 1` first.

use super::branching::Branch;
use super::node::{Evaluator, NodeDecision};
use crate::exact::frontier::{Explorer, Seat};
use crate::exact::lp::LpSolver;
use crate::formulation::Cost;
use crate::search::Budget;

/// The fixings that lead from the root to a subtree.
pub(super) type Path = Vec<(usize, bool)>;

/// A branch whose side `x = 0` is still to come.
struct Frame {
    branch: Branch,
    trail_length: usize,
    bound: Cost,
}

pub(super) struct Walker<'a, L> {
    pub(super) evaluator: Evaluator<'a, L>,
    /// Whether the LP already stands at the root of the whole tree.
    pub(super) is_at_root: bool,
}

impl<L: LpSolver> Explorer for Walker<'_, L> {
    type Task = Path;

    fn explore(
        &mut self,
        path: Path,
        mut floor: Cost,
        seat: &Seat<'_, Path>,
        budget: &mut Budget<'_>,
    ) -> bool {
        let evaluator = &mut self.evaluator;
        if !std::mem::take(&mut self.is_at_root) {
            let known = &mut evaluator.known;
            known.assignment.undo(0);
            path.into_iter().for_each(|(variable, value)| known.assignment.fix(variable, value));
            evaluator.lp.load(known.node(), &known.first_rows);
        }
        let mut frames: Vec<Frame> = Vec::new();
        // The lowest frames may have been given to other threads.
        let mut given = 0;
        let mut arrival = None;
        let mut bound = floor;
        while seat.goes_on(budget) {
            match evaluator.evaluate(arrival, false, budget) {
                NodeDecision::Stop => break,
                NodeDecision::Branch(branch) => {
                    bound = bound.max(evaluator.bound.ceil() as Cost);
                    if frames.len() == given && bound > floor {
                        floor = bound;
                        seat.report(floor);
                    }
                    frames.push(Frame {
                        branch,
                        trail_length: evaluator.known.assignment.trail.len(),
                        bound,
                    });
                    evaluator.lp.push();
                    arrival = Some((branch, true));
                }
                NodeDecision::Prune => {
                    let Some(frame) = frames.pop().filter(|_| frames.len() >= given) else {
                        return true;
                    };
                    evaluator.known.assignment.undo(frame.trail_length);
                    evaluator.lp.pop(evaluator.known.node());
                    (arrival, bound) = (Some((frame.branch, false)), frame.bound);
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
        }
        false
    }
}
