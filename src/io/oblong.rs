//! A full matrix with a row for each site and a column for each client.

use itertools::Itertools;

use super::edges::{Edges, Way};
use super::error::{ReadOption, Result};
use super::labels::Labels;
use super::note::{Choice, Note, counted};
use super::{Format, Network, Reader, square};

pub(super) struct Oblong {
    /// The line of each row.
    pub(super) lines: Vec<usize>,
    pub(super) columns: usize,
    /// Row by row. NaN stands for a cell that is empty or infinite.
    pub(super) cells: Vec<f64>,
}

impl Oblong {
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
    pub(super) fn into_network(self, labels: [Labels; 2], options: &Reader) -> Result<Network> {
        options.check_sole_value()?;
        let (rows, line) = (self.lines.len(), self.lines.first().copied().unwrap_or(1));
        let (is_filtered, is_binary) = (options.limits_numbers(), square::is_binary(&self.cells));
        let are_distances = !is_binary && self.zeros_are_distances();
        let is_full = are_distances && self.cells.len() > 4 && !self.cells.iter().any(|cell| cell.is_nan());
        if is_full && !is_filtered && options.format != Some(Format::Matrix) {
            return Err(square::needs_threshold(line));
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
        square::remark_on_signs(&mut network, self.cells.iter().copied(), is_filtered, keeps_zeros);
        if keeps_zeros && !is_told && options.passes(0.0) && self.cells.contains(&0.0) {
            let choice = Choice::new(ReadOption::AtLeast, "X", "reads it as no edge, for a small X");
            network.account.notes.push(Note::new("a zero in the matrix is read as a distance").or(choice));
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
