//! Files about the vertices of a network: weights, requirements and solutions.

use std::io::{self, BufWriter, Read, Write};
use std::ops::ControlFlow::Continue;
use std::ops::RangeInclusive;

use super::decode::{self, Decoded};
use super::error::{ReadError, ReadOption, Result};
use super::note::Choice;
use super::numbers::{self, is_number};
use super::table::{Record, Row, Table, column_named};
use super::text::{self, quote};
use super::{Network, Reader};
use crate::graph::VertexSet;
use crate::problem::MixedRequirement;

const VERTEX_NAMES: &str = "vertex node id name label vertexid nodeid site";

/// A row of a `vertex value` file.
struct Entry {
    line: usize,
    vertex: usize,
    word: String,
    value: f64,
}

impl Reader {
    /// Reads `vertex weight` rows, with the same care as a table of edges. Returns a weight for each
    /// vertex of `network`: 1 for one that is left out.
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
        let entries = self.read_entries(input, network)?;
        if entries.is_empty() && network.graph.vertex_count() > 0 {
            let effect = "takes rows such as `a 2.5`, and without it every vertex weighs 1";
            let choice = Choice::new(ReadOption::Weights, "FILE", effect);
            return Err(ReadError::malformed(1, "the file lists no weights").or(choice));
        }
        spread(&entries, network, 1.0, |entry| {
            if entry.value < 0.0 {
                Err(numbers::bad_weight(entry.line, &entry.word))
            } else {
                Ok(entry.value)
            }
        })
    }

    /// As [`Reader::read_weights`], for whole requirements in the range `allowed`.
    ///
    /// # Errors
    /// An unknown vertex, two values for one vertex, or a requirement that is not allowed.
    pub fn read_requirements(
        &self,
        input: impl Read,
        network: &Network,
        allowed: RangeInclusive<i64>,
    ) -> Result<Vec<i64>> {
        spread(&self.read_entries(input, network)?, network, 1, |entry| entry.requirement(&allowed))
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
        spread(&self.read_entries(input, network)?, network, MixedRequirement::Dominated, |entry| {
            Ok(match entry.requirement(&(-1..=1))? {
                -1 => MixedRequirement::Banned,
                0 => MixedRequirement::Free,
                _ if entry.word.starts_with('+') => MixedRequirement::Paired,
                _ => MixedRequirement::Dominated,
            })
        })
    }

    /// Reads a PACE solution: the size, then one label a line, with `c` comment lines.
    ///
    /// ```
    /// let reader = domination::io::Reader::new();
    /// let network = reader.read("p ds 3 1\n1 2\n".as_bytes())?.single()?;
    /// assert_eq!(reader.read_solution("c best\n2\n3\n1\n".as_bytes(), &network)?, [2, 0]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// An unknown or repeated vertex, or a size that is not the number of vertices listed.
    pub fn read_solution(&self, input: impl Read, network: &Network) -> Result<Vec<usize>> {
        let decoded = self.decode(input)?;
        parse_solution(&decoded.text, network).map_err(|error| decoded.explain(error))
    }

    fn decode(&self, input: impl Read) -> Result<Decoded> {
        let (mut input, mut bytes) = (decode::unpack(input)?, Vec::new());
        decode::read_line(&mut input, &mut bytes)?;
        decode::read_rest(input, &mut bytes)?;
        Decoded::new(bytes, self.encoding.as_deref())
    }

    fn read_entries(&self, input: impl Read, network: &Network) -> Result<Vec<Entry>> {
        let decoded = self.decode(input)?;
        // The other options describe the graph file.
        let options = Self { decimal: self.decimal, ..Self::default() };
        parse_entries(&decoded.text, &options, network).map_err(|error| decoded.explain(error))
    }
}

/// A value for each vertex: that of its entry, or else `default`.
fn spread<T: Copy + PartialEq>(
    entries: &[Entry],
    network: &Network,
    default: T,
    convert: impl Fn(&Entry) -> Result<T>,
) -> Result<Vec<T>> {
    let mut values = vec![None; network.graph.vertex_count()];
    for entry in entries {
        let value = convert(entry)?;
        if let Some((line, _)) =
            values[entry.vertex].replace((entry.line, value)).filter(|old| old.1 != value)
        {
            return Err(ReadError::malformed(
                entry.line,
                format!("line {line} gives this vertex another value"),
            ));
        }
    }
    Ok(values.into_iter().map(|given| given.map_or(default, |(_, value)| value)).collect())
}

impl Entry {
    fn requirement(&self, allowed: &RangeInclusive<i64>) -> Result<i64> {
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

fn unknown_vertex(line: usize, label: &str) -> ReadError {
    ReadError::malformed(line, format!("{} is not a vertex of the graph", quote(label)))
}

fn named_columns(header: &[String]) -> Option<[usize; 2]> {
    let vertex = column_named(header, VERTEX_NAMES)?;
    Some([vertex, column_named(header, "value weight cost requirement demand")?])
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

/// Skips the title and the header, and returns the columns of vertex and value if it names them.
fn find_columns(table: &mut Table<'_>, network: &Network) -> Result<Option<[usize; 2]>> {
    if let Some(columns) =
        table.sample.first().and_then(|first| data_frame_columns(first, &table.sample[1..], network))
    {
        table.take_header(0);
        return Ok(Some(columns));
    }
    let first_rows = table.sample.clone();
    let named = table.find_header(named_columns);
    // No row that names a vertex may pass for a title or a header.
    let kept = table.sample.first().map_or(usize::MAX, |row| row.line);
    let mut skipped = first_rows.iter().take_while(|row| row.line < kept);
    if let Some(row) = skipped.find(|row| named.is_none() && network.vertex(row.field(0)).is_some()) {
        return Err(ReadError::malformed(row.line, "expected a vertex and one value"));
    }
    if let Some(first) = table.sample.first().filter(|_| named.is_none())
        && !first.has_number()
        && (1..=first.width()).all(|end| network.vertex(&first.fields[..end].join(" ")).is_none())
        && table.sample.get(1).is_some_and(Row::has_number)
    {
        table.assume_header();
    }
    Ok(named)
}

fn parse_entries(content: &str, options: &Reader, network: &Network) -> Result<Vec<Entry>> {
    let mut table = Table::new(content, options, false)?;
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
        let vertex = network.vertex(&label).ok_or_else(|| unknown_vertex(line, &label))?;
        entries.push(Entry { line, vertex, word: word.into(), value: values.push(line, word, "a number")? });
        Ok(Continue(()))
    })?;
    entries.iter_mut().zip(values.finish()?).for_each(|(entry, value)| entry.value = value);
    Ok(entries)
}

fn parse_solution(content: &str, network: &Network) -> Result<Vec<usize>> {
    let is_comment = |line: &str| {
        line.split_ascii_whitespace()
            .next()
            .is_none_or(|word| text::is_one_of(word, "c") || word.starts_with(['#', '%']))
    };
    let mut lines = text::lines(content);
    let (size_line, size) = lines.find(|(_, line)| !is_comment(line)).unwrap_or((1, ""));
    let size = text::count(size_line, Some(size), "the size of the set")?;
    let (mut set, mut seen) = (Vec::new(), VertexSet::default());
    for (line, label) in lines {
        match network.vertex(label).or_else(|| network.vertex(label.strip_prefix('"')?.strip_suffix('"')?)) {
            Some(vertex) if seen.insert(vertex) => set.push(vertex),
            Some(_) => return Err(ReadError::malformed(line, format!("{} is listed twice", quote(label)))),
            None if is_comment(label) => {}
            None => return Err(unknown_vertex(line, label)),
        }
    }
    if set.len() as u64 != size {
        let message = format!("the size is given as {size}, but the file lists {} vertices", set.len());
        return Err(ReadError::malformed(size_line, message));
    }
    Ok(set)
}

impl Network {
    /// Writes `set` as a PACE solution, which [`Reader::read_solution`] reads back.
    ///
    /// # Errors
    /// Those of `output`, or a vertex that is not in the graph.
    pub fn write_solution(&self, output: impl Write, set: &[usize]) -> io::Result<()> {
        let set = self.members(set)?;
        let mut output = BufWriter::new(output);
        writeln!(output, "{}", set.len())?;
        set.iter()
            .filter_map(|vertex| self.label(vertex))
            .try_for_each(|label| writeln!(output, "{label}"))?;
        output.flush()
    }

    pub(super) fn members(&self, set: &[usize]) -> io::Result<VertexSet> {
        match set.iter().find(|&&vertex| vertex >= self.graph.vertex_count()) {
            Some(vertex) => Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                crate::Error::UnknownVertex { vertex: vertex.to_string() },
            )),
            None => Ok(set.iter().copied().collect()),
        }
    }
}
