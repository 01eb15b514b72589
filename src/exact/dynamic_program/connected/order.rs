//! The order of the program: one that cuts few neighbourhoods at a time.

use rand::{Rng, SeedableRng};

use super::beam::{Nets, Station};
use super::pieces::Piece;
use crate::exact::dynamic_program::forecast::MAX_WORK;
use crate::search::{Random, Work, Yielder};

/// The search for an order stops at this share of the program that the best one would take.
const SHARE_OF_SWEEP: f64 = 0.15;
/// How many times cheaper the search can make a greedy order: the most seen on unit disk graphs.
const MOST_GAIN: f64 = 1e4;

/// The free vertices in order, each with the expected work of deciding it.
pub(super) struct VertexOrder(pub(super) Vec<Station>);

impl VertexOrder {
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
pub(super) async fn find(piece: &Piece, yielder: &mut Yielder<'_>) -> Option<VertexOrder> {
    let mut random = Random::seed_from_u64(0);
    let began = yielder.budget.spent();
    let nets = Nets::new(piece, &mut random, yielder).await?;
    let count = piece.free_count() as u32;
    let outermost = (0..count).min_by_key(|&v| piece.graph.degree(v as usize))?;
    let mut first = None;
    for start in [outermost, random.random_range(0..count), random.random_range(0..count)] {
        if first.is_none() {
            first = nets.beam(&[start], 1, Work::MAX, yielder).await;
        }
    }
    let mut best = VertexOrder(first?);
    let mut last_gain = 0;
    for round in 0.. {
        let (spent, work) = ((yielder.budget.spent() - began) as f64, best.work());
        let allowance = work * SHARE_OF_SWEEP - spent;
        if round > 2 * last_gain + 20 || allowance <= 0.0 {
            break;
        }
        // What is left to gain falls quickly with the rounds.
        let forecast =
            (spent / SHARE_OF_SWEEP).max(work / (MOST_GAIN / (1.0 + round as f64).powi(2)).max(2.0));
        (forecast <= MAX_WORK).then_some(())?;
        yielder.forecast(forecast);
        // A round starts afresh, or keeps some of the way from one end to the dearest step.
        best.reverse();
        let start = if random.random_bool(0.2) {
            vec![random.random_range(0..count)]
        } else {
            let peak = (0..count).max_by(|&a, &b| best.0[a as usize].1.total_cmp(&best.0[b as usize].1))?;
            best.0[..=random.random_range(0..=peak) as usize].iter().map(|stop| stop.0).collect()
        };
        if let Some(found) = nets.beam(&start, 1 + round * 2 / 5, allowance as Work, yielder).await {
            best.cross(&VertexOrder(found));
        }
        if best.work() < 0.95 * work {
            last_gain = round;
        }
    }
    Some(best)
}
