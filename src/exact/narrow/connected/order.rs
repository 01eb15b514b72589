//! The order of the sweep: one that cuts few neighbourhoods at a time.

use rand::{Rng, SeedableRng};

use super::beam::{Nets, Station};
use super::pieces::Piece;
use crate::exact::narrow::forecast::reach;
use crate::search::{Budget, Random};

/// The search for an order stops at this share of the sweep that the best one promises.
const SHARE_OF_SWEEP: f64 = 0.15;
/// No search brings an order within reach that is this many times too dear.
const HOPELESS: f64 = 1e4;

/// The free vertices in order, each with the expected work of deciding it.
pub(super) struct SweepOrder(pub(super) Vec<Station>);

impl SweepOrder {
    pub(super) fn work(&self) -> f64 {
        work_of(&self.0)
    }

    /// The same cuts from the other end.
    fn reverse(&mut self) {
        self.0.reverse();
        for index in 1..self.0.len() {
            let (before, after) = self.0.split_at_mut(index);
            std::mem::swap(&mut before[index - 1].1, &mut after[0].1);
        }
    }

    /// Takes over each stretch in which `other` passes the same vertices with less work.
    fn cross(&mut self, other: &Self) {
        let mut is_odd = vec![false; self.0.len()];
        let (mut odd_count, mut begin) = (0, 0);
        for end in 0..other.0.len() {
            for vertex in [self.0[end].0, other.0[end].0] {
                is_odd[vertex as usize] ^= true;
                odd_count += if is_odd[vertex as usize] { 1 } else { -1 };
            }
            if odd_count == 0 {
                if work_of(&other.0[begin..=end]) < work_of(&self.0[begin..=end]) {
                    self.0[begin..=end].copy_from_slice(&other.0[begin..=end]);
                }
                begin = end + 1;
            }
        }
    }
}

fn work_of(steps: &[Station]) -> f64 {
    steps.iter().map(|step| step.1).sum()
}

/// Improves a greedy order with ever wider beams, while that pays.
pub(super) fn find(piece: &Piece, budget: &mut Budget<'_>) -> Option<SweepOrder> {
    let mut random = Random::seed_from_u64(0);
    let began = budget.spent();
    let nets = Nets::new(piece, &mut random, budget)?;
    let count = piece.free_count() as u32;
    let outermost = (0..count).min_by_key(|&v| piece.graph.degree(v as usize))?;
    let mut starts = [outermost, random.random_range(0..count), random.random_range(0..count)].into_iter();
    let mut best = SweepOrder(starts.find_map(|start| nets.beam(&[start], 1, budget))?);
    let mut last_gain = 0;
    for round in 0.. {
        let (spent, work) = ((budget.spent() - began) as f64, best.work());
        let is_stale = round > 2 * last_gain + 20;
        if is_stale
            || spent > (work * SHARE_OF_SWEEP).min(reach(budget) / 8.0)
            || work > HOPELESS * reach(budget)
        {
            break;
        }
        // A round starts afresh, or keeps some of the way from one end to the dearest step.
        best.reverse();
        let start = if random.random_bool(0.2) {
            vec![random.random_range(0..count)]
        } else {
            let peak = (0..count).max_by(|&a, &b| best.0[a as usize].1.total_cmp(&best.0[b as usize].1))?;
            best.0[..=random.random_range(0..=peak) as usize].iter().map(|stop| stop.0).collect()
        };
        if let Some(found) = nets.beam(&start, 1 + round * 2 / 5, budget) {
            best.cross(&SweepOrder(found));
        }
        if best.work() < 0.95 * work {
            last_gain = round;
        }
    }
    Some(best)
}
