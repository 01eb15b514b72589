//! The set covering files of the OR-Library. Both kinds begin with the numbers of rows and columns.
//! An `scp` file goes on with all costs, and then the count and the columns of each row. A `rail`
//! file has the cost, the count and the rows of each column.

use itertools::Itertools;

use crate::io::build::Sets;
use crate::io::diagnostic::{ReadError, ReadOption, Result, quote};
use crate::io::interpret::{Fit, Reading};
use crate::io::network::Network;
use crate::io::table::SAMPLE;
use crate::io::text::{self, numbers};
use crate::io::{Format, Reader};

/// With fewer entries, other files may add up by chance.
const ENOUGH_ENTRIES: usize = 10;
/// A file that breaks off after so many good lists is a damaged one of this format.
const ENOUGH_LISTS: usize = 8;

/// The words of a file, in which lines may break anywhere.
struct Words<'a, L> {
    lines: L,
    line: usize,
    rest: &'a str,
    /// The lists read so far, and whether each has ended with its line.
    lists: usize,
    is_aligned: bool,
    /// Whether only such files are wanted.
    is_strict: bool,
}

impl<'a, L: Iterator<Item = (usize, &'a str)>> Words<'a, L> {
    fn next(&mut self) -> Option<&'a str> {
        if self.rest.is_empty() {
            (self.line, self.rest) = self.lines.next()?;
        }
        let (word, rest) = self.rest.split_once([' ', '\t']).unwrap_or((self.rest, ""));
        self.rest = rest.trim_ascii_start();
        Some(word)
    }

    fn expect(&mut self, what: &str) -> Result<&'a str> {
        self.next().ok_or_else(|| ReadError::malformed(self.line, format!("the file ends before {what}")))
    }

    fn count(&mut self, what: &str) -> Result<u64> {
        let word = self.expect(what)?;
        text::count(self.line, Some(word), what)
    }

    fn cost(&mut self) -> Result<f64> {
        let word = self.expect("the cost of a column")?;
        numbers::weight(self.line, word)
    }

    /// Reads a count, and then so many numbers from 1 to `most`, each of which is a `what`.
    fn list(&mut self, what: &str, most: usize, mut visit: impl FnMut(u32)) -> Result<()> {
        for _ in 0..self.count("the length of a list")? {
            let word = self.expect("the end of its last list")?;
            visit(
                text::vertex(self.line, Some(word), most).map_err(|_| {
                    ReadError::expected(self.line, &format!("a {what} from 1 to {most}"), word)
                })?,
            );
        }
        self.end_list()
    }

    fn end_list(&mut self) -> Result<()> {
        self.is_aligned &= self.rest.is_empty();
        self.lists += 1;
        if self.is_strict && !self.is_aligned {
            return Err(ReadError::malformed(self.line, "this line is longer than its list"));
        }
        Ok(())
    }

    /// The sets and the costs.
    fn read<'o>(
        &mut self,
        content: &str,
        format: Format,
        options: &'o Reader,
    ) -> Result<(Sets<'o>, Vec<f64>)> {
        let (rows, columns) = (self.count("the number of rows")?, self.count("the number of columns")?);
        let (mut sets, mut costs) = (Sets::new(content, self.line, [columns, rows], options)?, Vec::new());
        self.end_list()?;
        for column in 0..columns as u32 {
            costs.push(self.cost()?);
            if format == Format::Rail {
                self.list("row", sets.sets, |row| sets.add(column, row))?;
            }
        }
        if format == Format::Scp {
            self.end_list()?;
            for row in 0..rows as u32 {
                self.list("column", sets.elements, |column| sets.add(column, row))?;
            }
        }
        match self.next() {
            Some(word) => {
                let message = format!("found {} after the {rows} rows and {columns} columns", quote(word));
                Err(ReadError::malformed(self.line, message))
            }
            None => Ok((sets, costs)),
        }
    }
}

fn words(content: &str, is_strict: bool) -> Words<'_, impl Iterator<Item = (usize, &str)>> {
    Words {
        lines: text::statements(content, &['#', '%']),
        line: 1,
        rest: "",
        lists: 0,
        is_aligned: true,
        is_strict,
    }
}

pub(crate) fn parse(content: &str, format: Format, options: &Reader) -> Result<Network> {
    build(words(content, false).read(content, format, options)?, options)
}

/// The text as a file of this format, if its counts add up and each list ends with a line.
pub(crate) fn reading(content: &str, format: Format, options: &Reader) -> Option<Reading> {
    let lines = text::statements(content, &['#', '%']).skip(1).take(SAMPLE);
    let mut widths = lines.map(|(_, line)| line.split_ascii_whitespace().take(SAMPLE).count());
    // Even rows of two or three numbers are edges.
    if widths.all_equal_value().is_ok_and(|width| width <= 3) {
        return None;
    }
    let mut words = words(content, true);
    let (fit, network) = match words.read(content, format, options) {
        Ok(system) if system.0.entries() >= ENOUGH_ENTRIES => (Fit::Certain, build(system, options)),
        Ok(system) if system.0.entries() > 1 => (Fit::Likely, build(system, options)),
        Err(error) if words.lists >= ENOUGH_LISTS => (Fit::Likely, Err(error.settled_by(ReadOption::Format))),
        _ => return None,
    };
    Some(Reading::new(format, fit, "its counts, costs and lists add up as in the OR-Library", network))
}

fn build((sets, mut costs): (Sets<'_>, Vec<f64>), options: &Reader) -> Result<Network> {
    let mut network = sets.into_network("row")?;
    if options.stored_weights {
        costs.resize(network.graph.vertex_count(), 1.0);
        network.weights = Some(costs);
    } else if costs.iter().any(|&cost| cost != 1.0) {
        network.account.unused("the costs of the columns").offer(
            ReadOption::StoredWeights,
            "",
            "reads them as weights",
        );
    }
    Ok(network)
}
