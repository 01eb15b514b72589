//! Depth-first enumeration of the remaining picks.

use super::level::Level;
use super::matrix::BitMatrix;
use super::simd::{Arithmetic, Routine};
use crate::containers::bits::Bits;
use crate::exact::branch_cut::propagation::BitGraph;
use crate::search::{Incumbent, Work};

/// With fewer picks left, trying them all is cheaper than improving the weights.
const LEAST_PICKS_TO_STEP: usize = 4;
/// With this many picks left, a subtree is large enough for a new bound after each child.
const LEAST_PICKS_TO_REBOUND: usize = 5;
/// Subgradient steps on entering a node, and after each child.
const FIRST_STEPS: usize = 8;
const LATER_STEPS: usize = 6;
/// A row with no more branches than this beats branching on the best column.
const FEW_BRANCHES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Enumerated {
    /// No feasible set is within reach of the picks.
    Exhausted,
    /// A better set was found.
    Improved,
    /// The allowance ended.
    TooHard,
}

pub(super) struct Enumeration<'a> {
    pub(super) matrix: &'a BitMatrix,
    pub(super) bit_graph: Option<&'a BitGraph>,
    pub(super) incumbent: &'a Incumbent<'a>,
    /// One per pick, and one more. The first has its needs, sets and weights filled in.
    pub(super) levels: &'a mut [Level],
    pub(super) work: Work,
    pub(super) allowance: Work,
}

/// The search below the node at `depth`.
pub(super) struct Descent<'s, 'a> {
    pub(super) search: &'s mut Enumeration<'a>,
    pub(super) depth: usize,
}

impl Routine for Descent<'_, '_> {
    type Output = Enumerated;

    #[inline(always)]
    fn run<A: Arithmetic>(self) -> Enumerated {
        self.search.visit::<A>(self.depth)
    }
}

/// Candidates of which `needed` must be picked.
#[derive(Clone, Copy)]
struct Branching {
    options: Bits,
    needed: usize,
}

impl Branching {
    fn one_of(options: Bits) -> Self {
        Self { options, needed: 1 }
    }

    /// Some pick is among any this many of the options.
    #[inline(always)]
    fn branches(self) -> usize {
        (self.options.len() + 1).saturating_sub(self.needed)
    }
}

impl Enumeration<'_> {
    #[inline(always)]
    fn visit<A: Arithmetic>(&mut self, depth: usize) -> Enumerated {
        let picks = self.levels.len() - 1 - depth;
        self.work += 50;
        let mut steps = if picks >= LEAST_PICKS_TO_STEP { FIRST_STEPS } else { 0 };
        if depth == 0 {
            if self.levels[0].needs_more_than(picks) {
                return Enumerated::Exhausted;
            }
            self.levels[0].own_weights::<A>(self.matrix, None);
            self.work += self.levels[0].weigh::<A>(self.matrix);
        }
        loop {
            let level = &mut self.levels[depth];
            if let Some(&tight) = level.needs.get(picks.wrapping_sub(1)) {
                level.candidates = self.matrix.in_all(tight, level.candidates);
            }
            let rebounds = picks >= LEAST_PICKS_TO_REBOUND && !level.needs[0].is_empty();
            let choice = if level.needs[0].is_empty() {
                self.complete(depth, picks)
            } else if picks <= 2 {
                Ok(Branching::one_of(level.heavy::<A>(picks)))
            } else {
                self.bound_and_choose::<A>(depth, picks, steps).ok_or(Enumerated::Exhausted)
            };
            let verdict = match choice {
                Ok(choice) => self.try_each::<A>(depth, choice),
                Err(verdict) => return verdict,
            };
            if verdict != Enumerated::Exhausted || !rebounds {
                return verdict;
            }
            steps = LATER_STEPS;
        }
    }

    /// What to branch on, or `None` if no set remains. Where the node is bounded again after each
    /// child, that is a single column.
    #[inline(always)]
    fn bound_and_choose<A: Arithmetic>(
        &mut self,
        depth: usize,
        picks: usize,
        steps: usize,
    ) -> Option<Branching> {
        let (above, below) = self.levels.split_at_mut(depth);
        let (level, matrix) = (&mut below[0], self.matrix);
        for step in 0..=steps {
            self.work += 20 * picks as Work;
            let best = level.bound::<A>(picks)?;
            if step < steps {
                if let Some(owner) = above.get(level.weights_at) {
                    level.own_weights::<A>(matrix, Some(&owner.weights));
                    level.weights_at = depth;
                }
                level.step::<A>(matrix, &best, picks);
                self.work += level.weigh::<A>(matrix);
            }
        }
        let mut bridge = None;
        if let Some(bit_graph) = self.bit_graph.filter(|bit_graph| bit_graph.is_club()) {
            self.work += 150 * level.chosen.len() as Work;
            bridge = bit_graph.narrow(level.chosen, &mut level.candidates, picks)?.map(Branching::one_of);
        }
        let mut fewest = Branching::one_of(level.heavy::<A>(picks));
        fewest = bridge.filter(|bridge| bridge.branches() < fewest.branches()).unwrap_or(fewest);
        let mut branches = fewest.branches();
        for layer in 0..matrix.max_demand {
            for row in (level.needs[layer] - level.needs[layer + 1]).iter() {
                let choice = Branching { options: matrix.rows[row] & level.candidates, needed: layer + 1 };
                if choice.branches() < branches {
                    (fewest, branches) = (choice, choice.branches());
                }
                self.work += 2;
            }
        }
        if picks >= LEAST_PICKS_TO_REBOUND {
            let is_narrow = branches <= FEW_BRANCHES || bridge.is_some();
            fewest = Branching::one_of(level.best_column::<A>(if is_narrow {
                fewest.options
            } else {
                level.candidates
            }));
        }
        (branches > 0).then_some(fewest)
    }

    /// Branches on which option is the first pick among them, and rules each out in turn.
    #[inline(always)]
    fn try_each<A: Arithmetic>(&mut self, depth: usize, choice: Branching) -> Enumerated {
        let picks = self.levels.len() - 1 - depth;
        let mut options = choice.options;
        for _ in 0..choice.branches() {
            let gains = &self.levels[depth].gains;
            let best =
                if picks > 3 { options & A::at_least(gains, A::greatest(gains, options)) } else { options };
            let Some(column) = best.iter().next() else { break };
            options = options - Bits::single(column);
            if self.enter::<A>(depth, column, picks - 1) {
                match A::call(Descent { search: self, depth: depth + 1 }) {
                    Enumerated::Exhausted => {}
                    verdict => return verdict,
                }
            }
        }
        if self.work > self.allowance { Enumerated::TooHard } else { Enumerated::Exhausted }
    }

    /// Fills in the next level for picking `column`, unless a quick test shows it to be hopeless.
    #[inline(always)]
    fn enter<A: Arithmetic>(&mut self, depth: usize, column: usize, picks: usize) -> bool {
        let (above, below) = self.levels.split_at_mut(depth + 1);
        above[depth].candidates = above[depth].candidates - Bits::single(column);
        let (parent, child, served) = (&above[depth], &mut below[0], self.matrix.columns[column]);
        for layer in 0..self.matrix.max_demand {
            child.needs[layer] = (parent.needs[layer] - served) | parent.needs[layer + 1];
        }
        self.work += 15;
        if child.needs_more_than(picks) {
            return false;
        }
        child.chosen = parent.chosen | Bits::single(column);
        child.candidates = parent.candidates & self.matrix.compatible[column];
        if picks <= 1 {
            child.candidates = self.matrix.in_all(child.needs[0], child.candidates);
            // A last pick that is in every open row is as good as any other: no weights are needed.
            (child.total, child.weighted, child.weights_at) = (0, Bits::EMPTY, 0);
            if child.candidates.is_empty() && !child.needs[0].is_empty() {
                return false;
            }
        } else {
            child.total = parent.total - i32::from(parent.gains.0[column]);
            (child.weighted, child.weights_at) = (parent.weighted, parent.weights_at);
        }
        let closed = (parent.needs[0] - child.needs[0]) & child.weighted;
        self.work += 20 + self.matrix.work_per_row * closed.len() as Work;
        A::subtract(
            &mut child.gains,
            &parent.gains,
            closed,
            &*self.matrix.rows,
            &above[child.weights_at].weights,
        );
        child.total <= 0 || !child.heavy::<A>(picks).is_empty()
    }

    /// Every row is met: offers the set, or says how to go on if it lacks the structure.
    fn complete(&mut self, depth: usize, picks: usize) -> Result<Branching, Enumerated> {
        let level = &mut self.levels[depth];
        let mut bridge = None;
        if let Some(bit_graph) = self.bit_graph {
            self.work += 100 * level.chosen.len() as Work;
            bridge =
                bit_graph.narrow(level.chosen, &mut level.candidates, picks).ok_or(Enumerated::Exhausted)?;
        }
        if bridge.is_none() {
            self.work += self.matrix.work_per_check;
            if self.incumbent.offer(&level.chosen.iter().collect()) {
                return Err(Enumerated::Improved);
            }
        }
        Ok(Branching::one_of(if picks == 0 { Bits::EMPTY } else { bridge.unwrap_or(level.candidates) }))
    }
}
