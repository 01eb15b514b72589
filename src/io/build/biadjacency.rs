//! A full matrix with a row for each site and a column for each client.

use itertools::Itertools;

use super::edges::Edges;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, counted};
use crate::io::network::{Labels, Network, Way};
use crate::io::{Format, Reader};

pub(crate) struct Biadjacency {
    /// The line of each row.
    pub(crate) lines: Vec<usize>,
    pub(crate) columns: usize,
    /// Row by row. NaN stands for a cell that is empty or infinite.
    pub(crate) cells: Vec<f64>,
}

impl Biadjacency {
    /// The row, the column and the value of each cell.
    fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.cells.iter().enumerate().map(|(at, &cell)| (at / self.columns, at % self.columns, cell))
    }

    /// Whether the zeros are as few as those between a site and the client that it stands at.
    fn zeros_are_distances(&self) -> bool {
        let zeros = || self.entries().filter(|entry| entry.2 == 0.0);
        zeros().map(|entry| entry.0).all_unique() && zeros().map(|entry| entry.1).all_unique()
    }

    /// The network of the cells that are not zero, or of those within the radius if there is one.
    pub(crate) fn into_network(self, labels: [Labels; 2], options: &Reader) -> Result<Network> {
        options.check_sole_value()?;
        let (rows, line) = (self.lines.len(), self.lines.first().copied().unwrap_or(1));
        let (is_filtered, is_binary) = (options.limits_numbers(), is_binary(&self.cells));
        let are_distances = !is_binary && self.zeros_are_distances();
        let is_full = are_distances && self.cells.len() > 4 && !self.cells.iter().any(|cell| cell.is_nan());
        if is_full && !is_filtered && options.format != Some(Format::Matrix) {
            return Err(needs_threshold(line));
        }
        let is_told = options.keeps_zeros || options.radius.is_some();
        let keeps_zeros = is_told || (are_distances && is_filtered);
        let mut edges = Edges::new(options);
        for (row, column, cell) in self.entries() {
            if cell <= options.radius.unwrap_or(f64::INFINITY) && (cell != 0.0 || keeps_zeros) {
                let value = options.check_length(self.lines[row], cell)?;
                edges.add_valued(row as u32, (rows + column) as u32, Way::Unstated, value);
            }
        }
        if !is_filtered && !is_binary {
            edges.mark_weighted();
        }
        let mut network = edges.into_two_mode(line, [rows, self.columns], labels)?;
        remark_on_signs(&mut network, self.cells.iter().copied(), is_filtered, keeps_zeros);
        if keeps_zeros && !is_told && options.passes(0.0) && self.cells.contains(&0.0) {
            let choice = Choice::new(ReadOption::AtLeast, "X", "reads it as no edge, for a small X");
            network.account.note("a zero in the matrix is read as a distance").or(choice);
        }
        let gaps = self.cells.iter().filter(|cell| cell.is_nan()).count();
        if gaps > 0 && is_filtered {
            network
                .account
                .leave_out("made no edge of", format!("{} without a finite number", counted(gaps, "cell")));
        }
        Ok(network)
    }
}

pub(crate) fn is_binary(cells: &[f64]) -> bool {
    cells.iter().all(|&cell| cell == 0.0 || cell == 1.0 || cell.is_nan())
}

/// Adds a note if the zeros or the negative numbers among `cells` may mean something else.
pub(crate) fn remark_on_signs(
    network: &mut Network,
    mut cells: impl Iterator<Item = f64>,
    is_filtered: bool,
    keeps_zeros: bool,
) {
    if is_filtered && !keeps_zeros && cells.any(|cell| cell == 0.0) {
        let choice = Choice::new(ReadOption::KeepZeros, "", "reads it as an edge with the number 0");
        network.account.note("a zero in the matrix is read as no edge").or(choice);
    } else if !is_filtered && cells.any(|cell| cell < 0.0) {
        let choice = Choice::new(ReadOption::AtLeast, 0, "drops them");
        network.account.note("negative entries are read as edges").or(choice);
    }
}

pub(crate) fn needs_threshold(line: usize) -> ReadError {
    let message = "this matrix has a number for every pair, as one of distances or similarities does";
    ReadError::ambiguous(line, message, ReadOption::AtMost)
        .offer(ReadOption::AtMost, "X", "joins the pairs whose number is at most X")
        .offer(ReadOption::AtLeast, "X", "joins those whose number is at least X")
        .or(Choice { effect: "joins them all".into(), ..Choice::format(Format::Matrix) })
}
