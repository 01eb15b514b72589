//! The order in which the columns of a cover are merged: a branch decomposition, found by
//! least-degree elimination of the rows and improved by annealing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::unionfind::UnionFind;
use rand::{Rng, SeedableRng};

use crate::search::{Cover, Random, Work, Yielder};

/// No table can follow more rows than this.
const MAX_BOUNDARY: usize = 128;
/// The logarithm of a table's size, for each doubling of the values that its rows can take.
const GROWTH: f32 = 0.26;
const WORK_PER_PAIR: f64 = 30.0;
const WORK_PER_STATE: f64 = 600.0;
const WORK_PER_SHARE: Work = 10;
/// The first temperature, in logarithms of work.
const HEAT: f64 = 0.4;

/// What a group of columns can give to a row that also has columns outside the group.
#[derive(Clone, Copy)]
struct Share {
    row: u32,
    supply: u32,
}

#[derive(Clone, Default)]
struct Group {
    /// By rising row.
    boundary: Vec<Share>,
    /// The expected size of its table.
    states: f64,
}

/// A binary tree. Nodes below the column count are the columns, and the last node is the root.
#[derive(Clone)]
pub(super) struct Decomposition<'a> {
    cover: &'a Cover,
    /// What all columns together can give to each row.
    supplies: &'a [u32],
    groups: Vec<Group>,
    /// Of the inner nodes.
    children: Vec<[usize; 2]>,
}

impl<'a> Decomposition<'a> {
    /// A first decomposition, unless it would have a table of over `max_states`. The cover has a column.
    pub(super) async fn new(
        cover: &'a Cover,
        supplies: &'a [u32],
        max_states: f64,
        yielder: &mut Yielder<'_>,
    ) -> Option<Self> {
        let mut decomposition = Self { cover, supplies, groups: Vec::new(), children: Vec::new() };
        for column in 0..cover.column_count() {
            let shares = cover.column(column).iter().map(|e| Share { row: e.index, supply: e.amount });
            let mut group = Group::default();
            decomposition.unite(&shares.collect::<Vec<_>>(), &[], &mut group);
            if group.boundary.len() > MAX_BOUNDARY {
                return None;
            }
            yielder.spend(50 + work_of(&group)).await;
            group.states = group.states.min(2.0);
            decomposition.groups.push(group);
        }
        decomposition.eliminate_rows(max_states, yielder).await?;
        Some(decomposition)
    }

    /// About the memory that it takes.
    pub(super) fn bytes(&self) -> usize {
        self.groups.iter().map(|group| 64 + 8 * group.boundary.capacity()).sum()
    }

    /// The expected work of the dynamic program.
    pub(super) fn work(&self) -> f64 {
        (0..self.groups.len()).map(|node| self.work_at(node)).sum()
    }

    pub(super) fn work_at(&self, node: usize) -> f64 {
        let states = |node: usize| self.groups[node].states;
        self.children(node).map_or(0.0, |[a, b]| join_work(states(a), states(b), states(node)))
    }

    /// The children of `node`, unless it is a column.
    pub(super) fn children(&self, node: usize) -> Option<[usize; 2]> {
        node.checked_sub(self.cover.column_count()).map(|inner| self.children[inner])
    }

    /// All nodes, each after its children. The child with the larger table comes first.
    pub(super) fn post_order(&self) -> Vec<usize> {
        let mut order = Vec::with_capacity(self.groups.len());
        let mut stack = vec![self.groups.len() - 1];
        while let Some(node) = stack.pop() {
            order.push(node);
            if let Some([a, b]) = self.children(node) {
                stack.extend(if self.groups[a].states >= self.groups[b].states { [a, b] } else { [b, a] });
            }
        }
        order.reverse();
        order
    }

    /// Merges the groups of one row after another, always where the result is smallest.
    async fn eliminate_rows(&mut self, max_states: f64, yielder: &mut Yielder<'_>) -> Option<()> {
        let columns = self.cover.column_count();
        let mut merged = UnionFind::<usize>::new(columns);
        let mut node_of: Vec<usize> = (0..columns).collect();
        let mut queue: BinaryHeap<_> = (0..self.cover.row_count()).map(|row| Reverse((0, row))).collect();
        let (mut parts, mut fewest_states) = (Vec::new(), max_states);
        while let Some(Reverse((key, row))) = queue.pop() {
            let entries = self.cover.row(row);
            parts.clear();
            parts.extend(entries.iter().map(|entry| node_of[merged.find_mut(entry.index as usize)]));
            parts.sort_unstable_by_key(|&node| (Reverse(self.groups[node].boundary.len()), node));
            parts.dedup();
            let states = self.states_of_union(&parts, yielder);
            // Every row has key 0 at first. After that, none that is left has fewer states than `key`.
            fewest_states =
                if key == 0 { fewest_states.min(states) } else { f64::from_bits(key).min(max_states) };
            yielder.forecast(queue.len() as f64 * (100.0 + 10.0 * fewest_states));
            yielder.spend(100 + 20 * entries.len() as Work).await;
            // Keys are brought up to date only here. The bits of positive floats sort as they do.
            if parts.len() > 1 && states.to_bits() > key {
                queue.push(Reverse((states.to_bits(), row)));
            } else if parts.len() > 1 {
                if states > max_states {
                    return None;
                }
                let first = entries[0].index as usize;
                for entry in entries {
                    merged.union(first, entry.index as usize);
                }
                node_of[merged.find_mut(first)] = self.chain(&parts);
            }
        }
        let roots: Vec<usize> = (0..columns).filter(|&c| merged.find(c) == c).map(|c| node_of[c]).collect();
        self.chain(&roots);
        Some(())
    }

    fn states_of_union(&self, parts: &[usize], yielder: &mut Yielder<'_>) -> f64 {
        let (mut union, mut next) = (self.groups[parts[0]].clone(), Group::default());
        for &part in &parts[1..] {
            self.unite(&union.boundary, &self.groups[part].boundary, &mut next);
            std::mem::swap(&mut union, &mut next);
            yielder.budget.spend(work_of(&union));
            if union.boundary.len() > MAX_BOUNDARY {
                return f64::INFINITY;
            }
        }
        union.states
    }

    /// Joins `parts` one by one, and returns the last node.
    fn chain(&mut self, parts: &[usize]) -> usize {
        parts[1..].iter().fold(parts[0], |left, &right| {
            let mut group = Group::default();
            self.unite(&self.groups[left].boundary, &self.groups[right].boundary, &mut group);
            group.states = group.states.min(self.groups[left].states * self.groups[right].states);
            self.groups.push(group);
            self.children.push([left, right]);
            self.groups.len() - 1
        })
    }

    fn unite(&self, left: &[Share], right: &[Share], union: &mut Group) {
        union.boundary.clear();
        let mut doublings = 0.0;
        let (mut i, mut j) = (0, 0);
        let end = Share { row: u32::MAX, supply: 0 };
        while i < left.len() || j < right.len() {
            let (a, b) = (left.get(i).unwrap_or(&end), right.get(j).unwrap_or(&end));
            let (from_left, from_right) = (a.row <= b.row, b.row <= a.row);
            let row = a.row.min(b.row);
            let supply = a.supply * u32::from(from_left) + b.supply * u32::from(from_right);
            i += usize::from(from_left);
            j += usize::from(from_right);
            let (demand, outside) = (self.cover.demands[row as usize], self.supplies[row as usize] - supply);
            if outside > 0 {
                union.boundary.push(Share { row, supply });
                let range = demand.min(outside) - demand.saturating_sub(supply);
                doublings += if range == 1 { 1.0 } else { (range as f32 + 1.0).log2() };
            }
        }
        union.states = f64::from(GROWTH * doublings).exp();
    }

    /// Rotates subtrees at a falling temperature for about `effort`.
    pub(super) async fn anneal(&mut self, effort: Work, yielder: &mut Yielder<'_>) {
        let mut random = Random::seed_from_u64(effort);
        let mut spare = Group::default();
        let mut spent = 0;
        while spent < effort {
            let temperature = HEAT * (1.0 - spent as f64 / effort as f64);
            spent += 1;
            for inner in 0..self.children.len() {
                let work = self.try_rotation(inner, temperature, &mut spare, &mut random);
                spent += work;
                yielder.spend(work).await;
            }
        }
    }

    /// Considers turning `((kept, moved), other)` into `((kept, other), moved)`.
    fn try_rotation(
        &mut self,
        inner: usize,
        temperature: f64,
        spare: &mut Group,
        random: &mut Random,
    ) -> Work {
        let columns = self.cover.column_count();
        let dice = random.random::<u32>() as usize;
        let side = if self.children[inner][dice & 1] < columns { !dice & 1 } else { dice & 1 };
        let (middle, other) = (self.children[inner][side], self.children[inner][1 - side]);
        let Some(below) = self.children(middle) else {
            return 5;
        };
        let (kept, moved) = (below[dice >> 1 & 1], below[!dice >> 1 & 1]);
        self.unite(&self.groups[kept].boundary, &self.groups[other].boundary, spare);
        let states = |node: usize| self.groups[node].states;
        spare.states = spare.states.min(states(kept) * states(other));
        let both_joins = |first: usize, middle: f64, second: usize| {
            join_work(states(kept), states(first), middle) + WORK_PER_PAIR * middle * states(second)
        };
        let ratio = both_joins(other, spare.states, moved) / both_joins(moved, states(middle), other);
        let work = 50 + work_of(spare);
        if ratio <= 1.0 || ratio.ln() < -temperature * random.random::<f64>().ln() {
            std::mem::swap(&mut self.groups[middle], spare);
            self.children[middle - columns] = [kept, other];
            self.children[inner] = [middle, moved];
        }
        work
    }
}

fn work_of(group: &Group) -> Work {
    20 + WORK_PER_SHARE * group.boundary.len() as Work
}

/// A state costs more in a large table, where the search for one that dominates it is longer.
fn join_work(left: f64, right: f64, joined: f64) -> f64 {
    WORK_PER_PAIR * left * right + WORK_PER_STATE * joined * joined.sqrt().sqrt()
}
