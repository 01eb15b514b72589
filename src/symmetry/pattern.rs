//! What a symmetry must keep, and the colours that tell columns apart.

use rustc_hash::FxHashSet;

use crate::formulation::{Formulation, Structure};
use crate::search::{Cover, Entry, Work};

/// A cover, or a formulation that says all in its demands and its structure.
#[derive(Clone, Copy)]
pub(crate) struct Pattern<'a> {
    pub(crate) cover: &'a Cover,
    /// That of which `cover` holds the demands, which must be plain.
    pub(crate) formulation: Option<&'a Formulation>,
}

/// A hash for each column and each row. No symmetry that keeps the singled-out columns changes them.
#[derive(Clone)]
pub(super) struct Colouring {
    pub(super) columns: Vec<u64>,
    rows: Vec<u64>,
    /// How many colours the columns have.
    pub(super) count: usize,
}

/// The finalizer of SplitMix64.
fn mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

fn weighted_sum(entries: &[Entry], colours: &[u64]) -> u64 {
    let term = |entry: &Entry| colours[entry.index as usize].wrapping_mul(2 * u64::from(entry.amount) + 1);
    entries.iter().map(term).fold(0, u64::wrapping_add)
}

impl Colouring {
    pub(super) fn single_out(&mut self, column: usize) {
        self.columns[column] = mix(!self.columns[column]);
        self.count += 1;
    }

    /// Equal for two colourings that a symmetry maps to one another.
    pub(super) fn signature(&self) -> u64 {
        self.columns.iter().copied().fold(0, u64::wrapping_add)
    }

    pub(super) fn cell(&self, colour: u64) -> Vec<usize> {
        (0..self.columns.len()).filter(|&column| self.columns[column] == colour).collect()
    }
}

impl Pattern<'_> {
    /// What sets a column apart on its own.
    fn kind(&self, column: usize) -> [u64; 2] {
        let fixing = self.formulation.map_or(0, |formulation| {
            u64::from(formulation.required.contains(column))
                + 2 * u64::from(formulation.forbidden.contains(column))
        });
        [self.cover.costs[column], fixing]
    }

    /// The neighbours of a vertex in the graph on which the structure is declared.
    fn neighbours(&self, column: usize) -> &[u32] {
        let structured = self.formulation.filter(|formulation| formulation.structure != Structure::Free);
        structured.map_or(&[], |formulation| formulation.graph.adjacent(column))
    }

    pub(super) fn first_colouring(&self) -> Colouring {
        let colour = |column: usize| self.kind(column).into_iter().fold(0, |colour, part| mix(colour ^ part));
        Colouring {
            columns: (0..self.cover.column_count()).map(colour).collect(),
            rows: self.cover.demands.iter().map(|&demand| mix(demand.into())).collect(),
            count: 0,
        }
    }

    /// The work of a round of [`Self::refine`].
    pub(super) fn round_work(&self) -> Work {
        let arcs = self.formulation.map_or(0, |formulation| formulation.size());
        (2 * self.cover.entry_count() + arcs + 25 * self.cover.column_count() + 10 * self.cover.row_count())
            as Work
    }

    /// Mixes the colours around each row and column into its own, and says whether more rounds may split more.
    pub(super) fn refine(&self, colouring: &mut Colouring) -> bool {
        let Colouring { columns, rows, count } = colouring;
        for (row, colour) in rows.iter_mut().enumerate() {
            *colour = mix(*colour ^ weighted_sum(self.cover.row(row), columns));
        }
        let recolour = |column: usize| {
            let around = self
                .neighbours(column)
                .iter()
                .map(|&other| columns[other as usize])
                .fold(0, u64::wrapping_add);
            mix(mix(columns[column] ^ weighted_sum(self.cover.column(column), rows)) ^ around)
        };
        *columns = (0..columns.len()).map(recolour).collect();
        let before = std::mem::replace(count, columns.iter().collect::<FxHashSet<_>>().len());
        before < *count && *count < columns.len()
    }

    /// Whether the permutation `images` is a symmetry. Unlike the colours, this is exact.
    pub(super) fn is_kept_by(&self, images: &[u32]) -> bool {
        let cover = self.cover;
        let keeps_column = |(column, &image): (usize, &u32)| {
            let around = self.neighbours(image as usize);
            self.kind(column) == self.kind(image as usize)
                && self
                    .neighbours(column)
                    .iter()
                    .all(|&other| around.binary_search(&images[other as usize]).is_ok())
        };
        let rows: FxHashSet<(u32, &[Entry])> =
            (0..cover.row_count()).map(|row| (cover.demands[row], cover.row(row))).collect();
        let keeps_row = |row: usize| {
            let mut moved: Vec<Entry> = cover
                .row(row)
                .iter()
                .map(|entry| Entry { index: images[entry.index as usize], ..*entry })
                .collect();
            moved.sort_unstable();
            rows.contains(&(cover.demands[row], &moved[..]))
        };
        images.iter().enumerate().all(keeps_column) && (0..cover.row_count()).all(keeps_row)
    }
}
