//! A full matrix of numbers as a graph: of adjacencies, or of distances or similarities to filter.

use std::hash::{Hash, Hasher};

use itertools::iproduct;
use rustc_hash::FxHasher;

use super::biadjacency::{self, Biadjacency};
use super::edges::Edges;
use crate::io::diagnostic::{Result, counted};
use crate::io::network::{Labels, Network, Way};
use crate::io::{Format, Reader};

pub(crate) struct Adjacency {
    /// The line of each row.
    pub(crate) lines: Vec<usize>,
    pub(crate) size: usize,
    /// Row by row. NaN stands for a cell that is empty or infinite.
    pub(crate) cells: Vec<f64>,
}

impl Adjacency {
    fn at(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.size + column]
    }

    fn off_diagonal(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let places = iproduct!(0..self.size, 0..self.size).filter(|(row, column)| row != column);
        places.map(|(row, column)| (row, column, self.at(row, column)))
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        self.off_diagonal().all(|(row, column, cell)| cell.total_cmp(&self.at(column, row)).is_eq())
    }

    pub(crate) fn has_constant_diagonal(&self) -> bool {
        (0..self.size).all(|place| self.at(place, place).total_cmp(&self.at(0, 0)).is_eq())
    }

    pub(crate) fn is_binary(&self) -> bool {
        biadjacency::is_binary(&self.cells)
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
    pub(crate) fn into_network(self, labels: Labels, options: &Reader) -> Result<Network> {
        if options.two_mode {
            let oblong = Biadjacency { lines: self.lines, columns: self.size, cells: self.cells };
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
            return Err(biadjacency::needs_threshold(line));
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
        biadjacency::remark_on_signs(
            network,
            self.off_diagonal().map(|(_, _, cell)| cell),
            is_filtered,
            keeps_zeros,
        );
    }
}
