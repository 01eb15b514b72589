//! A cover as bitsets and bytes, with its columns in the order of rising cost.

use itertools::Itertools;

use super::simd::{Bytes, LANES};
use crate::formulation::Cost;
use crate::graph::Graph;
use crate::search::{Cover, Entry};
use crate::symmetry::Group;

/// Bitsets of one length.
#[derive(Default)]
pub(super) struct BitSets {
    words: Vec<u64>,
    pub(super) stride: usize,
}

impl BitSets {
    fn new(count: usize, bits: usize) -> Self {
        let stride = bits.div_ceil(64).max(1);
        Self { words: vec![0; count * stride], stride }
    }

    fn insert(&mut self, set: usize, bit: usize) {
        self.words[set * self.stride + bit / 64] |= 1 << (bit % 64);
    }

    #[inline(always)]
    pub(super) fn get(&self, set: usize) -> &[u64] {
        &self.words[set * self.stride..][..self.stride]
    }
}

pub(super) struct PickMatrix {
    /// The cover's number for each column.
    pub(super) names: Vec<usize>,
    /// In multiples of `unit`, all positive.
    pub(super) costs: Vec<Cost>,
    pub(super) unit: Cost,
    pub(super) demands: Vec<u32>,
    pub(super) rows: BitSets,
    pub(super) columns: BitSets,
    /// The columns that may not share a set with each, if there are any.
    pub(super) rivals: Option<BitSets>,
    /// Each row as a 0 or a 1 for each column.
    pub(super) row_bytes: Vec<Bytes>,
    /// The amounts of each column beyond the first of a row, and their sums up to 255.
    pub(super) extras: Vec<Vec<Entry>>,
    pub(super) extra_sums: Vec<Bytes>,
}

impl PickMatrix {
    /// The columns `names` of `cover`, of which there is at least one.
    pub(super) fn new(cover: &Cover, mut names: Vec<usize>, conflicts: Option<&Graph>) -> Self {
        names.sort_by_key(|&name| (cover.costs[name], std::cmp::Reverse(cover.column(name).len())));
        let (count, blocks) = (names.len(), names.len().div_ceil(LANES));
        let unit = names.iter().fold(0, |unit, &name| num_integer::gcd(unit, cover.costs[name]));
        let mut matrix = Self {
            costs: names.iter().map(|&name| cover.costs[name] / unit).collect(),
            unit,
            demands: cover.demands.clone(),
            rows: BitSets::new(cover.row_count(), count),
            columns: BitSets::new(count, cover.row_count()),
            rivals: None,
            row_bytes: vec![Bytes::ZERO; cover.row_count() * blocks],
            extras: vec![Vec::new(); count],
            extra_sums: vec![Bytes::ZERO; blocks],
            names,
        };
        for (column, &name) in matrix.names.iter().enumerate() {
            for &Entry { index, amount } in cover.column(name) {
                matrix.rows.insert(index as usize, column);
                matrix.columns.insert(column, index as usize);
                matrix.row_bytes[index as usize * blocks + column / LANES].0[column % LANES] = 1;
                matrix.extras[column].extend((amount > 1).then_some(Entry { index, amount: amount - 1 }));
                let sum = &mut matrix.extra_sums[column / LANES].0[column % LANES];
                *sum = sum.saturating_add((amount - 1).min(255) as u8);
            }
        }
        matrix.rivals = conflicts.map(|graph| {
            let (mut rivals, places) = (BitSets::new(count, count), matrix.places(cover.column_count()));
            for (column, &name) in matrix.names.iter().enumerate() {
                graph
                    .neighbors(name)
                    .filter_map(|rival| places[rival])
                    .for_each(|rival| rivals.insert(column, rival as usize));
            }
            rivals
        });
        matrix
    }

    fn places(&self, name_count: usize) -> Vec<Option<u32>> {
        let mut places = vec![None; name_count];
        self.names.iter().zip(0..).for_each(|(&name, column)| places[name] = Some(column));
        places
    }

    /// A group on the cover's columns, as one on these.
    pub(super) fn translate(&self, group: &Group) -> Group {
        let places = self.places(
            group
                .generators()
                .first()
                .map_or(self.names.iter().max().map_or(0, |last| last + 1), |first| first.len()),
        );
        let translated = group
            .generators()
            .iter()
            .filter_map(|images| self.names.iter().map(|&name| places[images[name] as usize]).collect());
        Group::new(translated.collect_vec())
    }
}
