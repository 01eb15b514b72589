//! A full matrix as a graph, or as sites in the rows and clients in the columns. It holds adjacencies,
//! or distances or similarities to filter.

use std::hash::{Hash, Hasher};

use itertools::Itertools;
use rustc_hash::FxHasher;

use super::edges::Edges;
use crate::io::diagnostic::{ReadError, ReadOption, Result, counted};
use crate::io::network::{Labels, Network, Way};
use crate::io::{Format, Reader};

pub(crate) struct Matrix {
    /// The line of each row.
    pub(crate) lines: Vec<usize>,
    pub(crate) columns: usize,
    /// Row by row. NaN stands for a cell that is empty or infinite.
    pub(crate) cells: Vec<f64>,
}

impl Matrix {
    fn at(&self, row: usize, column: usize) -> f64 {
        self.cells[row * self.columns + column]
    }

    /// The row, the column and the value of each cell; for a graph, off the diagonal.
    fn entries(&self, is_graph: bool) -> impl Iterator<Item = (usize, usize, f64)> {
        let places = (0..self.lines.len()).cartesian_product(0..self.columns);
        places
            .filter(move |(row, column)| !is_graph || row != column)
            .map(|(row, column)| (row, column, self.at(row, column)))
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        self.entries(true).all(|(row, column, cell)| cell.total_cmp(&self.at(column, row)).is_eq())
    }

    pub(crate) fn has_constant_diagonal(&self) -> bool {
        (0..self.columns).all(|place| self.at(place, place).total_cmp(&self.at(0, 0)).is_eq())
    }

    pub(crate) fn is_binary(&self) -> bool {
        self.cells.iter().all(|&cell| cell == 0.0 || cell == 1.0 || cell.is_nan())
    }

    pub(crate) fn transposed(&self) -> Self {
        let (rows, line) = (self.lines.len(), self.lines.first().copied().unwrap_or(1));
        let cells = (0..self.columns).cartesian_product(0..rows).map(|(column, row)| self.at(row, column));
        Self { lines: vec![line; self.columns], columns: rows, cells: cells.collect() }
    }

    /// Fills a half of a square that is left empty, which is a way to write an undirected graph.
    pub(crate) fn mirror(&mut self) {
        let is_empty = |is_upper| {
            self.entries(true).all(|(row, column, cell)| (row < column) != is_upper || cell.is_nan())
        };
        let Some(is_upper) = [true, false].into_iter().find(|&half| is_empty(half)) else { return };
        for (low, high) in (0..self.columns).tuple_combinations() {
            let (row, column) = if is_upper { (low, high) } else { (high, low) };
            self.cells[row * self.columns + column] = self.at(column, row);
        }
    }

    /// Whether each zero lies where one would between two things in one place.
    fn zeros_are_twins(&self, is_graph: bool) -> bool {
        let hash = |row: &[f64]| {
            let mut hasher = FxHasher::default();
            row.iter().for_each(|cell| cell.to_bits().hash(&mut hasher));
            hasher.finish()
        };
        let hashes: Vec<u64> = self.cells.chunks(self.columns.max(1)).map(hash).collect();
        let zeros = || self.entries(is_graph).filter(|entry| entry.2 == 0.0);
        if is_graph {
            return zeros().all(|(row, column, _)| hashes[row] == hashes[column]);
        }
        zeros().map(|entry| entry.0).all_unique() && zeros().map(|entry| entry.1).all_unique()
    }

    /// The network of a square, whose rows and columns have these `labels`.
    pub(crate) fn into_graph(mut self, labels: Labels, options: &Reader) -> Result<Network> {
        if options.two_mode {
            return self.network(Labels::sides(self.columns, [labels.clone(), labels]), options);
        }
        self.mirror();
        self.network(labels, options)
    }

    /// The network of the cells that are not zero, or of those within the radius if there is one.
    pub(crate) fn network(&self, labels: Labels, options: &Reader) -> Result<Network> {
        options.check_sole_value()?;
        let (is_graph, line) = (!options.two_mode, self.lines.first().copied().unwrap_or(1));
        let (is_filtered, is_binary) = (options.limits_numbers(), self.is_binary());
        let tally = |[pairs, gaps, zeros]: [usize; 3], (_, _, cell): (_, _, f64)| {
            [pairs + 1, gaps + usize::from(cell.is_nan()), zeros + usize::from(cell == 0.0)]
        };
        let [pairs, gaps, zeros] = self.entries(is_graph).fold([0; 3], tally);
        let are_twins = !is_binary && self.zeros_are_twins(is_graph);
        if are_twins
            && pairs > 4
            && gaps == 0
            && !is_filtered
            && (options.format != Some(Format::Matrix) || options.infers_format)
        {
            let message = "this matrix has a number for every pair, as one of distances or similarities does";
            return Err(ReadError::ambiguous(line, message, ReadOption::AtMost)
                .offer(ReadOption::AtMost, "X", "joins the pairs whose number is at most X")
                .offer(ReadOption::AtLeast, "X", "joins those whose number is at least X")
                .offer(ReadOption::Format, Format::Matrix, "joins them all"));
        }
        // Where a zero stands for no edge, zeros are many and no cell is empty.
        let are_few = !is_binary && zeros * if is_graph { 10 } else { 4 } <= pairs && options.reach.is_none();
        let is_told = options.keeps_zeros || (options.radius.is_some() && !is_graph);
        let keeps_zeros = is_told || (is_filtered && (are_twins || are_few || gaps > 0));
        let way = if is_graph { Way::directed_if(!self.is_symmetric()) } else { Way::Unstated };
        let (mut edges, offset) = (Edges::new(options), if is_graph { 0 } else { self.lines.len() });
        edges.is_mirrored = true;
        for (row, column, cell) in
            self.entries(is_graph).filter(|entry| way != Way::Both || entry.0 < entry.1)
        {
            if cell <= options.radius.unwrap_or(f64::INFINITY) && (cell != 0.0 || keeps_zeros) {
                edges.add_valued(
                    row as u32,
                    (offset + column) as u32,
                    way,
                    options.check_length(self.lines[row], cell)?,
                );
            }
        }
        if !is_filtered && !is_binary {
            edges.mark_weighted();
        }
        let mut network = edges.into_network(line, offset + self.columns, labels)?;
        network.is_cost_table = !is_binary && gaps == 0 && (zeros == 0 || keeps_zeros);
        let account = &mut network.account;
        let loops = (0..self.columns).filter(|&place| is_graph && self.at(place, place).abs() > 0.0).count();
        if loops > 0 && !is_filtered {
            account.leave_out("dropped", format!("{} on the diagonal", counted(loops, "loop")));
        }
        if is_filtered && zeros > 0 && !keeps_zeros {
            account.note("a zero in the matrix is read as no edge").offer(
                ReadOption::KeepZeros,
                "",
                "reads it as an edge with the number 0",
            );
        } else if is_filtered && zeros > 0 && !is_told && options.passes(0.0) && !(is_graph && are_twins) {
            account.note("a zero in the matrix is read as a distance").offer(
                ReadOption::AtLeast,
                "X",
                "reads it as no edge, for a small X",
            );
        } else if !is_filtered && !is_binary && self.entries(is_graph).any(|entry| entry.2 < 0.0) {
            account.note("negative entries are read as edges").offer(ReadOption::AtLeast, 0, "drops them");
        }
        if gaps > 0 && is_filtered && !is_graph {
            account
                .leave_out("made no edge of", format!("{} without a finite number", counted(gaps, "cell")));
        }
        Ok(network)
    }
}
