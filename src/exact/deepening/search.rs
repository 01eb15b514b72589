//! The depth-first enumeration of all sets up to a cost.
//!
//! What is left of that cost must buy all the open demand, so some pick is *heavy*: it meets at
//! least its share. A node branches on the heavy columns or on those of one row, whichever are fewer.

use super::matrix::PickMatrix;
use super::simd::{Bytes, Counter, Counting, LANES, Planes};
use crate::containers::{members, ones};
use crate::formulation::Cost;
use crate::search::{Budget, Work};
use crate::symmetry::Group;

/// With so many children, a node repays packing its open rows into planes of its own.
const LEAST_CHILDREN_TO_PACK: usize = 12;
/// So few heavy columns are not worth comparing with the rows.
const FEW_BRANCHES: usize = 16;
/// A row must be this much shorter than the list of heavy columns, whose branches leave less to do.
const ROW_HANDICAP: f64 = 0.6;

#[derive(Default)]
struct Level {
    /// The pick that led here.
    column: usize,
    spent: Cost,
    /// For each of 0, 1, …, the rows that need more than that. `need` is the sum of the needs.
    layers: Vec<u64>,
    need: usize,
    candidates: Vec<u64>,
    /// The depth whose planes it counts with, and the open rows of each plane.
    packed_at: usize,
    masks: Vec<u8>,
    /// Its own planes and their rows, if it has packed any.
    planes: Vec<Bytes>,
    plane_rows: Vec<u32>,
    /// The branches that are left, the next last, and how many there were.
    options: Vec<u32>,
    option_count: usize,
    /// Symmetries that fix the picks so far.
    group: Group,
}

pub(super) enum Stop {
    /// The picks meet every demand.
    Covered,
    Exhausted,
    Paused,
}

pub(super) struct Enumeration<'a> {
    matrix: &'a PickMatrix,
    /// The highest cost that is sought.
    pub(super) limit: Cost,
    levels: Vec<Level>,
    /// How many of them are on the path.
    depth: usize,
    gains: Vec<Bytes>,
    chosen: Vec<u64>,
    work: Work,
}

/// The enumeration up to its next stop.
pub(super) struct Advance<'s, 'a, 'b>(pub(super) &'s mut Enumeration<'a>, pub(super) &'s mut Budget<'b>);

impl Counting for Advance<'_, '_, '_> {
    type Output = Stop;

    #[inline(always)]
    fn run<C: Counter>(self) -> Stop {
        self.0.advance::<C>(self.1)
    }
}

#[inline(always)]
fn contains(words: &[u64], bit: usize) -> bool {
    words[bit / 64] >> (bit % 64) & 1 == 1
}

impl<'a> Enumeration<'a> {
    pub(super) fn new(matrix: &'a PickMatrix, limit: Cost, group: Group) -> Self {
        let (words, blocks) = (matrix.columns.stride, matrix.rows.stride);
        let most = matrix.demands.iter().max().map_or(1, |&most| most as usize);
        let mut root =
            Level { layers: vec![0; most * words], candidates: vec![0; blocks], group, ..Level::default() };
        for (row, &demand) in matrix.demands.iter().enumerate() {
            (0..demand as usize).for_each(|layer| root.layers[layer * words + row / 64] |= 1 << (row % 64));
            root.need += demand as usize;
        }
        (0..matrix.costs.len()).for_each(|column| root.candidates[column / 64] |= 1 << (column % 64));
        root.pack(matrix, 0);
        Self {
            matrix,
            limit,
            levels: vec![root],
            depth: 0,
            gains: vec![Bytes::ZERO; blocks],
            chosen: vec![0; blocks],
            work: 0,
        }
    }

    /// The picks at a [`Stop::Covered`].
    pub(super) fn picks(&self) -> impl Iterator<Item = usize> {
        self.levels[1..self.depth].iter().map(|level| level.column)
    }

    /// The share of the search that is done, if the branches of a node are all as large.
    pub(super) fn progress(&self) -> f64 {
        let (mut done, mut share) = (0.0, 1.0);
        for level in &self.levels[..self.depth] {
            share /= level.option_count.max(1) as f64;
            done += share * (level.option_count - level.options.len()).saturating_sub(1) as f64;
        }
        done
    }

    #[inline(always)]
    fn advance<C: Counter>(&mut self, budget: &mut Budget<'_>) -> Stop {
        let mut is_new = self.depth == 0;
        self.depth = self.depth.max(1);
        loop {
            if is_new {
                self.expand::<C>(self.depth - 1);
                if self.levels[self.depth - 1].need == 0 {
                    return Stop::Covered;
                }
            }
            if !budget.spend(std::mem::take(&mut self.work)) {
                return Stop::Paused;
            }
            let level = &mut self.levels[self.depth - 1];
            match level.options.pop() {
                Some(column) => is_new = self.enter(column as usize, budget),
                None if self.depth == 1 => return Stop::Exhausted,
                None => (self.depth, is_new) = (self.depth - 1, false),
            }
        }
    }

    /// Goes down to the node that picks `column`, unless that has been ruled out or is too dear.
    #[inline(always)]
    fn enter(&mut self, column: usize, budget: &mut Budget<'_>) -> bool {
        let (matrix, words) = (self.matrix, self.matrix.columns.stride);
        if self.levels.len() == self.depth {
            let Level { layers, candidates, .. } = &self.levels[0];
            self.levels.push(Level {
                layers: layers.clone(),
                candidates: candidates.clone(),
                ..Level::default()
            });
        }
        let (above, below) = self.levels.split_at_mut(self.depth);
        let (parent, child) = (&mut above[self.depth - 1], &mut below[0]);
        (child.column, child.spent) = (column, parent.spent + matrix.costs[column]);
        if child.spent > self.limit || !contains(&parent.candidates, column) {
            return false;
        }
        parent.candidates[column / 64] &= !(1 << (column % 64));
        match &matrix.rivals {
            Some(rivals) => (child.candidates.iter_mut().zip(&parent.candidates).zip(rivals.get(column)))
                .for_each(|((word, before), rivals)| *word = before & !rivals),
            None => child.candidates.copy_from_slice(&parent.candidates),
        }
        if !(parent.group.is_trivial() && child.group.is_trivial()) {
            child.group = parent.group.fixing(column, budget);
            parent
                .group
                .images(column)
                .into_iter()
                .for_each(|image| parent.candidates[image / 64] &= !(1 << (image % 64)));
        }
        let served = matrix.columns.get(column);
        for (layer, (now, before)) in
            child.layers.chunks_exact_mut(words).zip(parent.layers.chunks_exact(words)).enumerate()
        {
            now.iter_mut()
                .zip(before)
                .zip(served)
                .for_each(|((word, before), served)| *word = before & !served);
            now.iter_mut().zip(&parent.layers[(layer + 1) * words..]).for_each(|(word, next)| *word |= next);
        }
        for extra in &matrix.extras[column] {
            let (word, bit) = (extra.index as usize / 64, 1 << (extra.index % 64));
            let held = child.layers[word..].iter_mut().step_by(words).rev().filter(|word| **word & bit != 0);
            held.take(extra.amount as usize).for_each(|word| *word &= !bit);
        }
        child.need = child.layers.iter().map(|word| word.count_ones() as usize).sum();
        child.packed_at = parent.packed_at;
        self.work += 30 + child.layers.len() as Work;
        self.depth += 1;
        true
    }

    /// Lists the branches of the node at `depth`.
    #[inline(always)]
    fn expand<C: Counter>(&mut self, depth: usize) {
        let (matrix, level) = (self.matrix, &mut self.levels[depth]);
        let room = self.limit - level.spent;
        level.options.clear();
        level.option_count = 0;
        let Some(cheapest) =
            members(&level.candidates).next().map(|first| matrix.costs[first]).filter(|&cost| cost <= room)
        else {
            return;
        };
        let count = if matrix.costs.last() <= Some(&room) {
            matrix.costs.len()
        } else {
            matrix.costs.partition_point(|&cost| cost <= room)
        };
        let blocks = count.div_ceil(LANES);
        level.candidates[blocks..].fill(0);
        level.candidates[blocks - 1] &= u64::MAX >> (blocks * LANES - count);
        if level.need == 0 || room < 2 * cheapest {
            // Without needs, the set may still lack its structure, and any column may mend that.
            self.work += level.list_finishers(matrix);
        } else {
            self.count_gains::<C>(depth, blocks);
            self.list_branches::<C>(depth, blocks, room, cheapest);
        }
        let level = &mut self.levels[depth];
        level.option_count = level.options.len();
    }

    #[inline(always)]
    fn count_gains<C: Counter>(&mut self, depth: usize, blocks: usize) {
        let (matrix, stride) = (self.matrix, self.matrix.rows.stride);
        let (above, below) = self.levels.split_at_mut(depth);
        let level = &mut below[0];
        if let Some(parent) = above.last() {
            let owner = &above[level.packed_at];
            level.masks.resize(parent.masks.len(), 0);
            if level.layers.len() == matrix.columns.stride {
                let (block, lane) = (level.column / LANES, level.column % LANES);
                for (plane, (mask, before)) in level.masks.iter_mut().zip(&parent.masks).enumerate() {
                    *mask = before & !owner.planes[plane * stride + block].0[lane];
                }
            } else {
                for (mask, rows) in level.masks.iter_mut().zip(owner.plane_rows.chunks(4)) {
                    *mask = rows
                        .iter()
                        .rev()
                        .fold(0, |mask, &row| 2 * mask + u8::from(contains(&level.layers, row as usize)));
                }
                self.work += owner.plane_rows.len() as Work;
            }
        }
        let planes = above.get(level.packed_at).map_or(&level.planes, |owner| &owner.planes);
        self.gains[..blocks].copy_from_slice(&matrix.extra_sums[..blocks]);
        C::add_counts(&mut self.gains[..blocks], Planes { blocks: planes, stride, masks: &level.masks });
        self.work += (40 + level.masks.len() * (2 + blocks) / 2) as Work;
    }

    #[inline(always)]
    fn list_branches<C: Counter>(&mut self, depth: usize, blocks: usize, room: Cost, cheapest: Cost) {
        let (matrix, level, gains) = (self.matrix, &mut self.levels[depth], &self.gains);
        // A count of 255 may stand for any greater one.
        let gain = |column: usize| match gains[column / LANES].0[column % LANES] {
            u8::MAX => level.need as Cost,
            gain => gain.into(),
        };
        let is_heavy = |column: usize| {
            u128::from(gain(column)) * u128::from(room)
                >= level.need as u128 * u128::from(matrix.costs[column])
        };
        let (rate, mut heavy) = (level.need as f64 / room as f64, 0);
        for (block, (chosen, candidates)) in self.chosen.iter_mut().zip(&level.candidates).enumerate() {
            // Rounded so that it lets too many columns through, if any, for the exact test.
            let threshold = (rate * matrix.costs[block * LANES] as f64 + 0.999) as u8;
            *chosen = if block < blocks { candidates & C::at_least(&gains[block], threshold) } else { 0 };
            if matrix.costs.last() != Some(&1) {
                ones(*chosen)
                    .filter(|lane| !is_heavy(block * LANES + lane))
                    .for_each(|lane| *chosen &= !(1 << lane));
            }
            heavy += chosen.count_ones() as usize;
        }
        if heavy == 0 {
            return;
        }
        if heavy > FEW_BRANCHES && room >= 3 * cheapest {
            let length = |row: usize| -> usize {
                matrix
                    .rows
                    .get(row)
                    .iter()
                    .zip(&level.candidates)
                    .map(|(row, candidates)| (row & candidates).count_ones() as usize)
                    .sum()
            };
            let mut shortest = (usize::MAX, 0);
            for row in members(&level.layers[..matrix.columns.stride]) {
                shortest = shortest.min((length(row), row));
                self.work += 3 + blocks as Work / 2;
            }
            if (shortest.0 as f64) < heavy as f64 * ROW_HANDICAP {
                let words = self.chosen.iter_mut().zip(matrix.rows.get(shortest.1)).zip(&level.candidates);
                words.for_each(|((chosen, row), candidates)| *chosen = row & candidates);
            }
        }
        for column in members(&self.chosen) {
            level.options.push(column as u32);
        }
        if room >= 3 * cheapest {
            // The best first, which the later branches then do without.
            let merit =
                |column: u32| (gain(column as usize) as f32 / matrix.costs[column as usize] as f32).to_bits();
            level.options.sort_by_cached_key(|&column| merit(column));
            self.work += 15 * level.options.len() as Work;
            if level.options.len() >= LEAST_CHILDREN_TO_PACK && depth > 0 {
                self.work += level.pack(matrix, depth);
            }
        }
    }
}

impl Level {
    /// Lists the candidates that are in every open row, and returns the work.
    #[inline(always)]
    fn list_finishers(&mut self, matrix: &PickMatrix) -> Work {
        let mut work = 10;
        for row in members(&self.layers[..matrix.columns.stride]) {
            let mut any = 0;
            for (word, row) in self.candidates.iter_mut().zip(matrix.rows.get(row)) {
                *word &= row;
                any |= *word;
            }
            work += 5;
            if any == 0 {
                return work;
            }
        }
        self.options.extend(members(&self.candidates).map(|column| column as u32));
        self.options.reverse();
        work
    }

    /// Makes planes of the open rows, and returns the work.
    #[inline(always)]
    fn pack(&mut self, matrix: &PickMatrix, depth: usize) -> Work {
        let stride = matrix.rows.stride;
        self.plane_rows.clear();
        for row in members(&self.layers[..matrix.columns.stride]) {
            self.plane_rows.push(row as u32);
        }
        self.planes.resize(self.plane_rows.len().div_ceil(4) * stride, Bytes::ZERO);
        self.masks.clear();
        for (plane, rows) in self.planes.chunks_exact_mut(stride).zip(self.plane_rows.chunks(4)) {
            // A last plane repeats a row where it lacks one, and its mask hides that.
            let bytes = |index: usize| {
                &matrix.row_bytes[rows[index.min(rows.len() - 1)] as usize * stride..][..stride]
            };
            let four = [bytes(3), bytes(2), bytes(1), bytes(0)];
            for (index, block) in plane.iter_mut().enumerate() {
                let [a, b, c, d] =
                    [&four[0][index].0, &four[1][index].0, &four[2][index].0, &four[3][index].0];
                for lane in 0..LANES {
                    block.0[lane] = a[lane] << 3 | b[lane] << 2 | c[lane] << 1 | d[lane];
                }
            }
            self.masks.push((1 << rows.len()) - 1);
        }
        self.packed_at = depth;
        (self.plane_rows.len() * (2 + stride)) as Work
    }
}
