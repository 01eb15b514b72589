//! Files of `vertex vertex weight` rows.

use std::io::Read;
use std::ops::ControlFlow::Continue;

use super::values::{self, Entry, VALUE_NAMES};
use crate::io::diagnostic::{ReadError, Result};
use crate::io::network::Network;
use crate::io::table::{Record, Row, Table, column_named};
use crate::io::{Reader, interpret};

impl Reader {
    /// Reads `vertex vertex weight` rows. Returns a weight for each edge of `network`, in the order
    /// of [`Graph::edges`](crate::graph::Graph::edges): 1 for one that is left out.
    ///
    /// ```
    /// let reader = domination::io::Reader::new();
    /// let network = reader.read("a b\nb c\n".as_bytes())?.single()?;
    /// assert_eq!(reader.read_edge_weights("c b 2.5\n".as_bytes(), &network)?, [1.0, 2.5]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// A file without weights, a pair that is no edge, two values for one edge, or a weight that is
    /// negative or not finite.
    pub fn read_edge_weights(&self, input: impl Read, network: &Network) -> Result<Vec<f64>> {
        let entries = self.read_table(input, |table| parse(table, network))?;
        if entries.is_empty() && network.graph.edge_count() > 0 {
            return Err(values::no_entries("weights", "a b 2.5"));
        }
        values::spread(&entries, (network.graph.edge_count(), "edge"), 1.0, |entry| entry.amount("weight"))
    }
}

/// Skips the title and the header, and returns the columns of the ends and the weight if it names them.
fn find_columns(table: &mut Table<'_>, network: &Network) -> Option<[usize; 3]> {
    let names_ends = |row: &Row| !row.has_number() && interpret::ends_in(&row.fields).is_some();
    let is_prose = |row: &&Row| !row.has_number() && !values::begins_with_vertex(row, network);
    let named = table.sample.iter().take_while(|row| is_prose(row) || names_ends(row)).position(names_ends);
    table.take_header(named.or(table.sample.iter().take_while(is_prose).count().checked_sub(1))?);
    table.align_header();
    let names = &table.header()?.fields;
    let [source, target] = interpret::ends_in(names)?;
    let others = table.other_columns(&[source, target]);
    let only = (others.len() == 1).then(|| others[0]);
    Some([source, target, column_named(names, VALUE_NAMES).or(only)?])
}

fn parse(mut table: Table<'_>, network: &Network) -> Result<Vec<Entry>> {
    let (named, edges) = (find_columns(&mut table, network), network.graph.edges().collect::<Vec<_>>());
    let (mut entries, mut values) = (Vec::new(), table.numbers());
    table.each_row(|row @ Record { line, .. }| {
        let (edge, word) = match (named, row.filled()) {
            (_, ["c", ..]) if network.vertex("c").is_none() => return Ok(Continue(())),
            (None | Some([0, 1, 2]), [ends @ .., word]) if ends.len() > 2 && table.is_split_at_blanks() => {
                (network.edge_in(line, &ends.join(" "))?, *word)
            }
            (Some([u, v, weight]), _) => {
                (network.edge_between(line, [row.field(u), row.field(v)])?, row.field(weight))
            }
            (None, &[u, v, word]) => (network.edge_between(line, [u, v])?, word),
            _ => return Err(ReadError::malformed(line, "expected the two ends of an edge and one weight")),
        };
        let (place, value) =
            (edges.partition_point(|&other| other < edge), values.push(line, word, "a number")?);
        entries.push(Entry { line, place, word: word.into(), value });
        Ok(Continue(()))
    })?;
    entries.iter_mut().zip(values.finish()?).for_each(|(entry, value)| entry.value = value);
    Ok(entries)
}
