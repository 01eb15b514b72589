//! A full matrix of numbers as a graph: of adjacencies, or of distances or similarities to filter.

use std::hash::{Hash, Hasher};

use itertools::iproduct;
use rustc_hash::FxHasher;

use super::edges::{Edges, Way};
use super::error::{ReadError, ReadOption, Result};
use super::labels::Labels;
use super::note::{Choice, Note, counted};
use super::oblong::Oblong;
use super::{Format, Network, Reader};

pub(super) struct Square {
    /// The line of each row.
    pub(super) lines: Vec<usize>,
    pub(super) size: usize,
    /// Row by row. NaN stands for a cell that is empty or infinite.
    pub(super) cells: Vec<f64>,
}

impl Square {
    fn at(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.size + column]
    }

    fn off_diagonal(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let places = iproduct!(0..self.size, 0..self.size).filter(|(row, column)| row != column);
        places.map(|(row, column)| (row, column, self.at(row, column)))
    }

    pub(super) fn is_symmetric(&self) -> bool {
        self.off_diagonal().all(|(row, column, cell)| cell.total_cmp(&self.at(column, row)).is_eq())
    }

    pub(super) fn has_constant_diagonal(&self) -> bool {
        (0..self.size).all(|place| self.at(place, place).total_cmp(&self.at(0, 0)).is_eq())
    }

    pub(super) fn is_binary(&self) -> bool {
        is_binary(&self.cells)
    }

    /// Whether each zero joins two equal rows, as it does between two points in one place.
    fn zeros_are_distances(&self) -> bool {
        let hash = |row: &[f64]| {
            let mut hasher = FxHasher::default();
            row.iter().for_each(|cell| cell.to_bits().hash(&mut hasher));
            hasher.finish()
        };
        let hashes: Vec<u64> = self.cells.chunks(self.size.max(1)).map(hash).collect();
        !self.is_binary()
            && self.off_diagonal().all(|(row, column, cell)| cell != 0.0 || hashes[row] == hashes[column])
    }

    /// The graph of the cells that are not zero, within the radius if there is one.
    pub(super) fn into_network(self, labels: Labels, options: &Reader) -> Result<Network> {
        if options.two_mode {
            let oblong = Oblong { lines: self.lines, columns: self.size, cells: self.cells };
            return oblong.into_network([labels.clone(), labels], options);
        }
        options.check_sole_value()?;
        let (line, radius) =
            (self.lines.first().copied().unwrap_or(1), options.radius.unwrap_or(f64::INFINITY));
        let is_filtered = options.limits_numbers();
        let are_distances = self.zeros_are_distances();
        let is_full =
            are_distances && self.size > 2 && self.off_diagonal().all(|(_, _, cell)| !cell.is_nan());
        if is_full && !is_filtered && options.format != Some(Format::Matrix) {
            return Err(needs_threshold(line));
        }
        let keeps_zeros = options.keeps_zeros || (are_distances && is_filtered);
        let way = Way::directed_if(!self.is_symmetric() && !self.is_triangular());
        let mut edges = Edges::new(options);
        edges.is_mirrored = true;
        for (row, column, cell) in self.off_diagonal() {
            let is_twin = way == Way::Both && row > column && cell == self.at(column, row);
            if cell <= radius && (cell != 0.0 || keeps_zeros) && !is_twin {
                edges.add_valued(
                    row as u32,
                    column as u32,
                    way,
                    options.check_length(self.lines[row], cell)?,
                );
            }
        }
        if !is_filtered && !self.is_binary() {
            edges.mark_weighted();
        }
        let mut network = edges.into_network(line, self.size, labels)?;
        self.remark(&mut network, is_filtered, keeps_zeros);
        Ok(network)
    }

    /// Whether one half is left empty, which is a way to write an undirected graph.
    fn is_triangular(&self) -> bool {
        let is_empty = |is_upper: bool| {
            self.off_diagonal().all(|(row, column, cell)| (row < column) != is_upper || cell.is_nan())
        };
        is_empty(true) || is_empty(false)
    }

    fn remark(&self, network: &mut Network, is_filtered: bool, keeps_zeros: bool) {
        let account = &mut network.account;
        let loops = (0..self.size).filter(|&place| self.at(place, place).abs() > 0.0).count();
        if loops > 0 && !is_filtered {
            account.leave_out("dropped", format!("{} on the diagonal", counted(loops, "loop")));
        }
        remark_on_signs(network, self.off_diagonal().map(|(_, _, cell)| cell), is_filtered, keeps_zeros);
    }
}

pub(super) fn is_binary(cells: &[f64]) -> bool {
    cells.iter().all(|&cell| cell == 0.0 || cell == 1.0 || cell.is_nan())
}

/// Adds a note if the zeros or the negative numbers among `cells` may mean something else.
pub(super) fn remark_on_signs(
    network: &mut Network,
    mut cells: impl Iterator<Item = f64>,
    is_filtered: bool,
    keeps_zeros: bool,
) {
    let notes = &mut network.account.notes;
    if is_filtered && !keeps_zeros && cells.any(|cell| cell == 0.0) {
        let choice = Choice::new(ReadOption::KeepZeros, "", "reads it as an edge with the number 0");
        notes.push(Note::new("a zero in the matrix is read as no edge").or(choice));
    } else if !is_filtered && cells.any(|cell| cell < 0.0) {
        let choice = Choice::new(ReadOption::AtLeast, 0, "drops them");
        notes.push(Note::new("negative entries are read as edges").or(choice));
    }
}

pub(super) fn needs_threshold(line: usize) -> ReadError {
    let message = "this matrix has a number for every pair, as one of distances or similarities does";
    ReadError::ambiguous(line, message, ReadOption::AtMost)
        .or(Choice::new(ReadOption::AtMost, "X", "joins the pairs whose number is at most X"))
        .or(Choice::new(ReadOption::AtLeast, "X", "joins those whose number is at least X"))
        .or(Choice { effect: "joins them all".into(), ..Choice::format(Format::Matrix) })
}
