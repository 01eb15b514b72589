//! Files about the vertices of a network: weights, values and requirements.

use std::io::Read;
use std::ops::ControlFlow::Continue;
use std::ops::RangeInclusive;

use crate::io::Reader;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, quote};
use crate::io::network::{Network, Side, unknown_vertex};
use crate::io::table::{MOST_NAMED, Record, Row, Table, column_named};
use crate::io::text::{Decoded, decode, is_number};
use crate::problem::MixedRequirement;

const VERTEX_NAMES: &str = "vertex node id name label vertexid nodeid site client";
pub(crate) const VALUE_NAMES: &str = "value weight cost requirement demand population";

/// A row that gives a vertex or an edge a value.
pub(crate) struct Entry {
    pub(crate) line: usize,
    /// That of the vertex or the edge.
    pub(crate) place: usize,
    pub(crate) word: String,
    pub(crate) value: f64,
}

impl Reader {
    /// Reads `vertex weight` rows, with the same care as a table of edges. Returns a weight for each
    /// vertex of `network`: 1 for one that is left out. Where there are sites and clients, the rows
    /// name sites.
    ///
    /// ```
    /// let reader = domination::io::Reader::new();
    /// let network = reader.read("a b\nb c\n".as_bytes())?.single()?;
    /// assert_eq!(reader.read_weights("b 2.5\n".as_bytes(), &network)?, [1.0, 2.5, 1.0]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// A file without weights, an unknown vertex, two values for one vertex, or a weight that is
    /// negative or not finite.
    pub fn read_weights(&self, input: impl Read, network: &Network) -> Result<Vec<f64>> {
        let entries = self.read_entries(input, network, Side::Site)?;
        if entries.is_empty() && network.graph.vertex_count() > 0 {
            let effect = "takes rows such as `a 2.5`, and without it every vertex weighs 1";
            let choice = Choice::new(ReadOption::Weights, "FILE", effect);
            return Err(ReadError::malformed(1, "the file lists no weights").or(choice));
        }
        spread(&entries, vertices(network), 1.0, |entry| entry.amount("weight"))
    }

    /// As [`Reader::read_weights`], for what serving each vertex is worth. The rows name clients.
    ///
    /// # Errors
    /// As for [`Reader::read_weights`].
    pub fn read_values(&self, input: impl Read, network: &Network) -> Result<Vec<f64>> {
        let entries = self.read_entries(input, network, Side::Client)?;
        if entries.is_empty() && network.graph.vertex_count() > 0 {
            return Err(no_entries("values", "a 2.5"));
        }
        spread(&entries, vertices(network), 1.0, |entry| entry.amount("value"))
    }

    /// As [`Reader::read_weights`], for whole requirements in the range `allowed`. The rows name
    /// clients.
    ///
    /// # Errors
    /// An unknown vertex, two values for one vertex, or a requirement that is not allowed.
    pub fn read_requirements(
        &self,
        input: impl Read,
        network: &Network,
        allowed: RangeInclusive<i64>,
    ) -> Result<Vec<i64>> {
        let entries = self.read_entries(input, network, Side::Client)?;
        spread(&entries, vertices(network), 1, |entry| entry.requirement(&allowed))
    }

    /// As [`Reader::read_requirements`], for the values `-1`, `0`, `1` and `+1`.
    ///
    /// # Errors
    /// An unknown vertex, two values for one vertex, or any other value.
    pub fn read_mixed_requirements(
        &self,
        input: impl Read,
        network: &Network,
    ) -> Result<Vec<MixedRequirement>> {
        let entries = self.read_entries(input, network, Side::Client)?;
        spread(&entries, vertices(network), MixedRequirement::Dominated, Entry::mixed_requirement)
    }

    pub(crate) fn decode(&self, input: impl Read) -> Result<Decoded> {
        let (mut input, mut bytes) = (decode::unpack(input)?, Vec::new());
        decode::read_line(&mut input, &mut bytes)?;
        decode::read_rest(input, &mut bytes)?;
        Decoded::new(bytes, self.encoding.as_deref())
    }

    fn read_entries(&self, input: impl Read, network: &Network, side: Side) -> Result<Vec<Entry>> {
        self.read_table(input, |table| parse_entries(table, network, side))
    }

    pub(crate) fn read_table(
        &self,
        input: impl Read,
        parse: impl FnOnce(Table<'_>) -> Result<Vec<Entry>>,
    ) -> Result<Vec<Entry>> {
        let decoded = self.decode(input)?;
        // The other options describe the graph file.
        let options = Self { decimal: self.decimal, ..Self::default() };
        Table::new(&decoded.text, &options, false).and_then(parse).map_err(|error| decoded.explain(error))
    }
}

pub(crate) fn no_entries(what: &str, example: &str) -> ReadError {
    ReadError::malformed(1, format!("the file lists no {what}, which are rows such as `{example}`"))
}

fn vertices(network: &Network) -> (usize, &'static str) {
    (network.graph.vertex_count(), "vertex")
}

/// A value for each of `count` vertices or edges: that of its entry, or else `default`.
pub(crate) fn spread<T: Copy + PartialEq>(
    entries: &[Entry],
    (count, what): (usize, &str),
    default: T,
    convert: impl Fn(&Entry) -> Result<T>,
) -> Result<Vec<T>> {
    let mut values = vec![None; count];
    for entry in entries {
        let value = convert(entry)?;
        if let Some((line, _)) = values[entry.place].replace((entry.line, value)).filter(|old| old.1 != value)
        {
            return Err(ReadError::malformed(
                entry.line,
                format!("line {line} gives this {what} another value"),
            ));
        }
    }
    Ok(values.into_iter().map(|given| given.map_or(default, |(_, value)| value)).collect())
}

impl Entry {
    /// The value, which is a `what` and so not negative.
    pub(crate) fn amount(&self, what: &str) -> Result<f64> {
        let message =
            || format!("expected a {what} that is finite and not negative, found {}", quote(&self.word));
        let is_allowed = (0.0..f64::INFINITY).contains(&self.value);
        if is_allowed { Ok(self.value) } else { Err(ReadError::malformed(self.line, message())) }
    }

    pub(crate) fn mixed_requirement(&self) -> Result<MixedRequirement> {
        Ok(match self.requirement(&(-1..=1))? {
            -1 => MixedRequirement::Banned,
            0 => MixedRequirement::Free,
            _ if self.word.starts_with('+') => MixedRequirement::Paired,
            _ => MixedRequirement::Dominated,
        })
    }

    pub(crate) fn requirement(&self, allowed: &RangeInclusive<i64>) -> Result<i64> {
        if self.value.fract() == 0.0 && allowed.contains(&(self.value as i64)) {
            return Ok(self.value as i64);
        }
        let range = match (*allowed.start(), *allowed.end()) {
            (i64::MIN, i64::MAX) => String::new(),
            (least, i64::MAX) => format!(" of at least {least}"),
            (least, most) => format!(" from {least} to {most}"),
        };
        Err(ReadError::malformed(
            self.line,
            format!("expected a whole requirement{range}, found {}", quote(&self.word)),
        ))
    }
}

/// The error for a label that is not one of `side`.
fn stranger(network: &Network, line: usize, label: &str, side: Side) -> ReadError {
    let [found, wanted] = match side {
        _ if network.vertex(label).is_none() => return unknown_vertex(line, label),
        Side::Site => ["client", "sites"],
        Side::Client => ["site", "clients"],
    };
    ReadError::malformed(line, format!("{} is a {found}, and this file is about the {wanted}", quote(label)))
}

fn named_columns(header: &[String]) -> Option<[usize; 2]> {
    let vertex = column_named(header, VERTEX_NAMES)?;
    Some([vertex, column_named(header, VALUE_NAMES)?])
}

/// The columns under a header that a data frame has made up, such as `,0`, `,0,1`, `node,0` or `0,1`.
fn data_frame_columns(first: &Row, rest: &[Row], network: &Network) -> Option<[usize; 2]> {
    let is_unnamed = first.field(1) == "0" && column_named(&first.fields, VERTEX_NAMES) == Some(0);
    let is_default =
        is_unnamed || (first.counts_from(0, 0) && rest.iter().all(|row| !is_number(row.field(0))));
    match first.width() {
        _ if network.vertex(first.field(0)).is_some() => None,
        2 if first.field(0).is_empty() || is_default => Some([0, 1]),
        3 if first.field(0).is_empty() => named_columns(&first.fields).or(Some([1, 2])),
        _ => None,
    }
}

pub(crate) fn begins_with_vertex(row: &Row, network: &Network) -> bool {
    (1..=row.width().min(MOST_NAMED)).any(|end| network.vertex(&row.fields[..end].join(" ")).is_some())
}

/// Skips the title and the header, and returns the columns of vertex and value if it names them.
fn find_columns(table: &mut Table<'_>, network: &Network) -> Result<Option<[usize; 2]>> {
    if let Some(columns) =
        table.sample.first().and_then(|first| data_frame_columns(first, &table.sample[1..], network))
    {
        table.take_header(0);
        return Ok(Some(columns));
    }
    // A label with spaces makes a row wider than the others, as a title is.
    let is_entry = |row: &Row| match row.filled() {
        [label @ .., value] => is_number(value) && network.vertex(&label.join(" ")).is_some(),
        [] => false,
    };
    if table.sample.first().is_some_and(is_entry) {
        return Ok(None);
    }
    let first_rows = table.sample.clone();
    let named = table.find_header(named_columns);
    // No row that names a vertex may pass for a title or a header.
    let kept = table.sample.first().map_or(usize::MAX, |row| row.line);
    let mut skipped = first_rows.iter().take_while(|row| row.line < kept);
    if let Some(row) = skipped.find(|row| named.is_none() && begins_with_vertex(row, network)) {
        return Err(ReadError::malformed(row.line, "expected a vertex and one value"));
    }
    if let Some(first) = table.sample.first().filter(|_| named.is_none())
        && !first.has_number()
        && !begins_with_vertex(first, network)
        && table.sample.get(1).is_some_and(Row::has_number)
    {
        table.assume_header();
    }
    Ok(named)
}

fn parse_entries(mut table: Table<'_>, network: &Network, side: Side) -> Result<Vec<Entry>> {
    let named = find_columns(&mut table, network)?;
    let (mut entries, mut values) = (Vec::new(), table.numbers());
    let width = table.header().map_or(2, |header| header.fields.len());
    table.each_row(|row @ Record { line, fields, .. }| {
        let (label, word) = match (named, fields) {
            (_, ["c", ..]) if network.vertex("c").is_none() => return Ok(Continue(())),
            // A label may hold spaces, since the value comes last.
            (None | Some([0, 1]), [label @ .., word])
                if table.is_split_at_blanks() && width == 2 && !label.is_empty() =>
            {
                (label.join(" "), *word)
            }
            _ if fields.iter().skip(named.map_or(2, |_| width)).any(|field| !field.is_empty()) => {
                return Err(ReadError::malformed(line, "expected a vertex and one value, found more fields"));
            }
            _ => {
                let [vertex, value] = named.unwrap_or([0, 1]);
                (row.field(vertex).to_owned(), row.field(value))
            }
        };
        let place = network.find(&label, side).ok_or_else(|| stranger(network, line, &label, side))?;
        entries.push(Entry { line, place, word: word.into(), value: values.push(line, word, "a number")? });
        Ok(Continue(()))
    })?;
    entries.iter_mut().zip(values.finish()?).for_each(|(entry, value)| entry.value = value);
    Ok(entries)
}
