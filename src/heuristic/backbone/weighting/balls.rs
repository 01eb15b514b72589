//! The diameter of a small club as weighted faults: one for each pair of members too far apart.

use super::super::selection::Selection;
use super::{StructureKeeper, Weight};

/// A set of slots, one bit each. Each member has a slot.
type SlotSet = u64;
const SLOTS: usize = SlotSet::BITS as usize;
/// On larger graphs, pairs share weights.
const MAX_PAIR_WEIGHTS: usize = 1 << 18;

fn each(mut slots: SlotSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let slot = (slots != 0).then(|| slots.trailing_zeros() as usize % SLOTS);
        slots &= slots.wrapping_sub(1);
        slot
    })
}

/// The balls of every radius up to `s` around every member, inside the set.
pub(in super::super) struct Balls {
    s: usize,
    taken: SlotSet,
    vertices: [u32; SLOTS],
    slots: Vec<u8>,
    /// For each vertex, the slots of its chosen neighbours.
    touched: Vec<SlotSet>,
    edges: Vec<[u8; 2]>,
    balls: Vec<[SlotSet; SLOTS]>,
    far_pairs: Vec<[u8; 2]>,
    /// The slots that are in a far pair.
    strained: SlotSet,
    reliefs: [Weight; SLOTS],
    weights: Vec<u32>,
}

impl Balls {
    /// It starts from sets of at most this size, which leaves room to grow.
    pub(in super::super) const MAX_START: usize = SLOTS - 8;

    pub(in super::super) fn new(set: &Selection<'_>, s: usize) -> Self {
        let count = set.formulation.vertex_count();
        let s = s.min(SLOTS - 1);
        let mut balls = Self {
            s,
            taken: 0,
            vertices: [0; SLOTS],
            slots: vec![0; count],
            touched: vec![0; count],
            edges: Vec::new(),
            balls: vec![std::array::from_fn(|slot| 1 << slot); s + 1],
            far_pairs: Vec::new(),
            strained: 0,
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
            self.edges.extend(each(self.touched[vertex]).map(|other| [slot, other as u8]));
        } else {
            self.edges.retain(|edge| !edge.contains(&self.slots[vertex]));
        }
        let bit = 1 << self.slots[vertex];
        self.taken ^= bit;
        set.formulation.graph.neighbors(vertex).for_each(|v| self.touched[v] ^= bit);
    }

    fn measure(&mut self, set: &Selection<'_>) {
        for radius in 0..self.s {
            self.balls[radius + 1] = widen(&self.balls[radius], &self.edges);
        }
        self.far_pairs.clear();
        (self.strained, self.reliefs) = (0, [0; SLOTS]);
        for a in each(self.taken) {
            for b in each(self.far_from(a) & ((1 << a) - 1)) {
                let weight = self.weight(self.vertices[a], b);
                self.far_pairs.push([a as u8, b as u8]);
                self.strained |= 1 << a | 1 << b;
                self.reliefs[a] += weight;
                self.reliefs[b] += weight;
            }
        }
        set.charge(self.sweep_work() + 8 * self.far_pairs.len());
    }

    fn sweep_work(&self) -> usize {
        self.s * (15 + 2 * self.edges.len()) + 3 * self.taken.count_ones() as usize
    }

    #[inline]
    fn far_from(&self, slot: usize) -> SlotSet {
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
    fn total(&self, set: &Selection<'_>, vertex: u32, slots: SlotSet) -> Weight {
        each(slots).inspect(|_| set.charge(4)).map(|slot| self.weight(vertex, slot)).sum()
    }
}

/// The balls of the next radius.
#[inline]
fn widen(balls: &[SlotSet; SLOTS], edges: &[[u8; 2]]) -> [SlotSet; SLOTS] {
    let mut wider = *balls;
    for edge in edges {
        let [a, b] = edge.map(|slot| slot as usize % SLOTS);
        wider[a] |= balls[b];
        wider[b] |= balls[a];
    }
    wider
}

impl StructureKeeper for Balls {
    const CAPACITY: usize = SLOTS;

    fn flipped(&mut self, set: &Selection<'_>, vertex: usize) {
        self.seat(set, vertex);
        self.measure(set);
    }

    fn gain(&self, set: &Selection<'_>, vertex: usize) -> Option<Weight> {
        let touched = self.touched[vertex];
        let ball = |radius: usize| each(touched).fold(0, |ball, slot| ball | self.balls[radius - 1][slot]);
        let mut gain = -self.total(set, vertex as u32, self.taken & !ball(self.s));
        set.charge(15);
        if self.strained != 0 && touched & touched.wrapping_sub(1) != 0 {
            // Each joined pair is counted from its end nearer to `vertex`.
            let mut nearer = 0;
            for radius in 1..=self.s / 2 {
                let (inner, outer) = (ball(radius), ball(self.s - radius));
                for slot in each(inner & !nearer & self.strained) {
                    nearer |= 1 << slot;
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
        let mut balls = self.balls[1];
        for _ in 1..self.s {
            balls[gone] = 0;
            balls = widen(&balls, &self.edges);
        }
        set.charge(self.sweep_work());
        let rest = self.taken & !(1 << gone);
        let parted = |slot: usize| self.balls[self.s][slot] & !balls[slot] & rest & ((1 << slot) - 1);
        Some(each(rest).map(|slot| self.total(set, self.vertices[slot], parted(slot))).sum())
    }

    fn faults(&self) -> usize {
        self.far_pairs.len()
    }

    /// The vertices that complete a short path, or else those that could begin one.
    fn remedies(&self, set: &Selection<'_>, index: usize, candidates: &mut Vec<u32>) {
        let graph = &set.formulation.graph;
        let [a, b] = self.far_pairs[index].map(usize::from);
        let mut nearer = 0;
        for radius in 0..self.s - 1 {
            let (inner, outer) = (self.balls[radius][a], self.balls[self.s - 2 - radius][b]);
            for slot in each(inner & !nearer) {
                let neighbors = graph.adjacent(self.vertices[slot] as usize);
                let is_new_link = |touched: SlotSet| touched & outer != 0 && touched & nearer == 0;
                candidates.extend(neighbors.iter().filter(|&&v| is_new_link(self.touched[v as usize])));
                nearer |= 1 << slot;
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
