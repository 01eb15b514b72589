//! The diameter of a small club as weighted faults: one for each pair of members too far apart.

use num_traits::PrimInt;

use super::super::selection::Selection;
use super::{StructureTracker, Weight};
use crate::containers::ones;

/// On larger graphs, pairs share weights.
const MAX_PAIR_WEIGHTS: usize = 1 << 18;
/// A larger set is never split, which would part too many pairs to be of use.
const MAX_MEMBERS_TO_SPLIT: usize = 24;

pub(in super::super) type NarrowBalls = Balls<u64, 64>;
pub(in super::super) type WideBalls = Balls<u128, 128>;

/// A set of slots, one bit each. Each member has a slot.
pub(in super::super) trait SlotSet: PrimInt + Send {
    fn single(slot: usize) -> Self {
        Self::one() << slot
    }

    fn below(slot: usize) -> Self {
        Self::single(slot) - Self::one()
    }
}

impl SlotSet for u64 {}
impl SlotSet for u128 {}

/// The balls of every radius up to `s` around every member, inside the set.
pub(in super::super) struct Balls<S, const SLOTS: usize> {
    s: usize,
    taken: S,
    vertices: [u32; SLOTS],
    slots: Vec<u8>,
    /// For each vertex, the slots of its chosen neighbours.
    touched: Vec<S>,
    edges: Vec<[u8; 2]>,
    balls: Vec<[S; SLOTS]>,
    far_pairs: Vec<[u8; 2]>,
    /// The slots that are in a far pair.
    strained: S,
    reliefs: [Weight; SLOTS],
    weights: Vec<u32>,
}

impl<S: SlotSet, const SLOTS: usize> Balls<S, SLOTS> {
    /// It starts from sets of at most this size, which leaves room to grow.
    pub(in super::super) const MAX_START: usize = SLOTS - 8;

    pub(in super::super) fn new(set: &Selection<'_>, s: usize) -> Self {
        let count = set.formulation.vertex_count();
        let s = s.min(SLOTS - 1);
        let mut balls = Self {
            s,
            taken: S::zero(),
            vertices: [0; SLOTS],
            slots: vec![0; count],
            touched: vec![S::zero(); count],
            edges: Vec::new(),
            balls: vec![std::array::from_fn(S::single); s + 1],
            far_pairs: Vec::new(),
            strained: S::zero(),
            reliefs: [0; SLOTS],
            weights: vec![
                1;
                (count.saturating_mul(count) / 2 + count).min(MAX_PAIR_WEIGHTS).next_power_of_two()
            ],
        };
        set.members().for_each(|vertex| balls.seat(set, vertex));
        balls.measure(set);
        balls
    }

    /// Gives `vertex` a slot, or frees the one that it had.
    fn seat(&mut self, set: &Selection<'_>, vertex: usize) {
        if set.contains(vertex) {
            let slot = self.taken.trailing_ones() as u8;
            (self.slots[vertex], self.vertices[slot as usize]) = (slot, vertex as u32);
            self.edges.extend(ones(self.touched[vertex]).map(|other| [slot, other as u8]));
        } else {
            self.edges.retain(|edge| !edge.contains(&self.slots[vertex]));
        }
        let bit = S::single(self.slots[vertex].into());
        self.taken = self.taken ^ bit;
        set.formulation.graph.neighbors(vertex).for_each(|v| self.touched[v] = self.touched[v] ^ bit);
    }

    fn measure(&mut self, set: &Selection<'_>) {
        for radius in 0..self.s {
            self.balls[radius + 1] = widen(&self.balls[radius], &self.edges);
        }
        self.far_pairs.clear();
        (self.strained, self.reliefs) = (S::zero(), [0; SLOTS]);
        for a in ones(self.taken) {
            for b in ones(self.far_from(a) & S::below(a)) {
                let weight = self.weight(self.vertices[a], b);
                self.far_pairs.push([a as u8, b as u8]);
                self.strained = self.strained | S::single(a) | S::single(b);
                self.reliefs[a] += weight;
                self.reliefs[b] += weight;
            }
        }
        set.charge(self.sweep_work() + 8 * self.far_pairs.len());
    }

    /// Whether paths inside `within` join all of `ends`.
    fn joins(&self, set: &Selection<'_>, ends: S, within: S) -> bool {
        let (mut reached, mut done) = (S::single(ends.trailing_zeros() as usize), S::zero());
        while reached != done && reached & ends != ends {
            let fresh = ones(reached & !std::mem::replace(&mut done, reached));
            reached = fresh.fold(reached, |all, slot| all | self.balls[1][slot]) & within;
        }
        set.charge(10 + 5 * done.count_ones() as usize);
        reached & ends == ends
    }

    fn sweep_work(&self) -> usize {
        self.s * (15 + (1 + SLOTS / 64) * self.edges.len()) + 3 * self.taken.count_ones() as usize
    }

    #[inline]
    fn far_from(&self, slot: usize) -> S {
        self.taken & !self.balls[self.s][slot]
    }

    #[inline]
    fn pair(&self, vertex: u32, slot: usize) -> usize {
        let (low, high) =
            (vertex.min(self.vertices[slot]) as usize, vertex.max(self.vertices[slot]) as usize);
        (high.wrapping_mul(high + 1) / 2 + low) & (self.weights.len() - 1)
    }

    #[inline]
    fn weight(&self, vertex: u32, slot: usize) -> Weight {
        self.weights[self.pair(vertex, slot)].into()
    }

    /// The weight of the pairs that `vertex` forms with `slots`.
    #[inline]
    fn total(&self, set: &Selection<'_>, vertex: u32, slots: S) -> Weight {
        ones(slots).inspect(|_| set.charge(4)).map(|slot| self.weight(vertex, slot)).sum()
    }
}

/// The balls of the next radius.
#[inline]
fn widen<S: SlotSet, const SLOTS: usize>(balls: &[S; SLOTS], edges: &[[u8; 2]]) -> [S; SLOTS] {
    let mut wider = *balls;
    for edge in edges {
        let [a, b] = edge.map(|slot| slot as usize % SLOTS);
        wider[a] = wider[a] | balls[b];
        wider[b] = wider[b] | balls[a];
    }
    wider
}

impl<S: SlotSet, const SLOTS: usize> StructureTracker for Balls<S, SLOTS> {
    const CAPACITY: usize = SLOTS;

    fn flipped(&mut self, set: &Selection<'_>, vertex: usize) {
        self.seat(set, vertex);
        self.measure(set);
    }

    fn gain(&self, set: &Selection<'_>, vertex: usize) -> Option<Weight> {
        let touched = self.touched[vertex];
        let ball =
            |radius: usize| ones(touched).fold(S::zero(), |ball, slot| ball | self.balls[radius - 1][slot]);
        let mut gain = -self.total(set, vertex as u32, self.taken & !ball(self.s));
        set.charge(15);
        if !self.strained.is_zero() && set.count(vertex) > 1 {
            // Each joined pair is counted from its end nearer to `vertex`.
            let mut nearer = S::zero();
            for radius in 1..=self.s / 2 {
                let (inner, outer) = (ball(radius), ball(self.s - radius));
                for slot in ones(inner & !nearer & self.strained) {
                    nearer = nearer | S::single(slot);
                    gain += self.total(set, self.vertices[slot], self.far_from(slot) & outer & !nearer);
                }
                nearer = inner;
            }
            set.charge(12 * self.s);
        }
        Some(gain)
    }

    fn relief(&self, vertex: usize) -> Option<Weight> {
        Some(self.reliefs[self.slots[vertex] as usize])
    }

    fn damage(&mut self, set: &Selection<'_>, vertex: usize) -> Option<Weight> {
        if set.count(vertex) <= 1 || self.s == 1 {
            return Some(0);
        }
        let gone = self.slots[vertex] as usize;
        let rest = self.taken & !S::single(gone);
        if set.len() > MAX_MEMBERS_TO_SPLIT && !self.joins(set, self.touched[vertex], rest) {
            return None;
        }
        let mut balls = self.balls[1];
        for _ in 1..self.s {
            balls[gone] = S::zero();
            balls = widen(&balls, &self.edges);
        }
        set.charge(self.sweep_work());
        let parted = |slot: usize| self.balls[self.s][slot] & !balls[slot] & rest & S::below(slot);
        Some(ones(rest).map(|slot| self.total(set, self.vertices[slot], parted(slot))).sum())
    }

    fn faults(&self) -> usize {
        self.far_pairs.len()
    }

    /// The vertices that complete a short path, or else those that could begin one.
    fn remedies(&self, set: &Selection<'_>, index: usize, candidates: &mut Vec<u32>) {
        let graph = &set.formulation.graph;
        let [a, b] = self.far_pairs[index].map(usize::from);
        let mut nearer = S::zero();
        for radius in 0..self.s - 1 {
            let (inner, outer) = (self.balls[radius][a], self.balls[self.s - 2 - radius][b]);
            for slot in ones(inner & !nearer) {
                let neighbors = graph.adjacent(self.vertices[slot] as usize);
                let is_new_link = |touched: S| !(touched & outer).is_zero() && (touched & nearer).is_zero();
                candidates.extend(neighbors.iter().filter(|&&v| is_new_link(self.touched[v as usize])));
                nearer = nearer | S::single(slot);
                set.charge(8 + 2 * neighbors.len());
            }
        }
        candidates.retain(|&v| set.is_available(v as usize));
        if candidates.is_empty() {
            [a, b].iter().for_each(|&end| candidates.extend(graph.adjacent(self.vertices[end] as usize)));
        }
    }

    fn raise_faults(&mut self) {
        for &[a, b] in &self.far_pairs {
            let pair = self.pair(self.vertices[a as usize], b as usize);
            self.weights[pair] = self.weights[pair].saturating_add(1);
            self.reliefs[a as usize] += 1;
            self.reliefs[b as usize] += 1;
        }
    }

    fn fade(&mut self) {
        self.weights.iter_mut().for_each(|weight| *weight = *weight / 2 + 1);
    }

    fn is_consistent(&self, set: &Selection<'_>) -> bool {
        let far_pair = crate::graph::traversal::far_pair(
            &set.formulation.graph,
            &set.members().collect(),
            self.s,
            &mut |_| true,
        );
        self.taken.count_ones() as usize == set.len() && far_pair.is_none() == self.far_pairs.is_empty()
    }
}
