//! Edge lists: SNAP, plain text, CSV and TSV.

use std::cell::Cell;

use itertools::Itertools;

use super::ends::{self, Layout};
use super::overlap;
use super::reading::{Fit, Reading, with_account};
use super::roles::{Ends, is_series, named_ends, side_of, sided_ends};
use crate::graph::VertexSet;
use crate::io::Format;
use crate::io::build::{Edges, LabelIndex, sides};
use crate::io::diagnostic::{Choice, Note, ReadError, ReadErrorKind, ReadOption, Result, quote};
use crate::io::network::{Labels, Network, Side, Way, labels};
use crate::io::table::{Record, Row, Table};
use crate::io::text::{self, EDGE_VALUE, is_cell, is_number, literal};

/// The table as one edge a row, with its ends in the columns that it names or that look like ends.
pub(crate) fn read(table: &Table<'_>) -> Vec<Reading> {
    let mut table = table.clone();
    let layout = ends::find(&mut table);
    let overlap = Cell::new(0.0);
    let reading = |fit, reason: &str, ends: Ends| {
        let ends = sites_first(&table, ends);
        let listing = EdgeRows::read(&table, ends);
        overlap.set(listing.as_ref().ok().filter(|_| ends == [0, 1]).map_or(0.0, EdgeRows::overlap));
        let network = listing.and_then(EdgeRows::into_network);
        let what = format!("an edge list with its ends in {}", table.name_columns(ends.into_iter().dedup()));
        let picks = format!("source={},target={}", ends[0] + 1, ends[1] + 1);
        let choice =
            Choice::new(ReadOption::Columns, picks, "reads each row as an edge between those columns");
        Reading { what, choice, ..Reading::new(Format::EdgeList, fit, reason, network) }
    };
    let refusal = |error| Reading::refusal(Format::EdgeList, Fit::Plain, error);
    let (first, is_needed) = match layout {
        Err(error) => return vec![refusal(error)],
        Ok(Layout::Named(ends)) if table.options.columns.is_some() => {
            return vec![reading(Fit::Plain, "its columns were given", ends)];
        }
        Ok(Layout::Named(ends)) => {
            // `v0,v1,v2` may as well name the columns of a matrix.
            let may_name_clients =
                |header: &Row| table.options.two_mode && named_ends(&header.fields).is_none();
            let fit = if table.header().is_some_and(|header| is_series(header) || may_name_clients(header)) {
                Fit::Likely
            } else {
                Fit::Certain
            };
            return vec![reading(fit, "its header names the ends of an edge", ends)];
        }
        Ok(Layout::Joined(column)) => {
            return vec![reading(Fit::Certain, "one column holds both ends of each edge", [column; 2])];
        }
        Ok(Layout::Unknown(error)) => (refusal(error), true),
        Ok(Layout::Doubted(ends)) => {
            let reason = "its header calls the first column a time or a key";
            let ends = overlap::better_ends(&table, true, 0.0).map_or(ends, |better| better.0);
            if ends == [0, 1] {
                return vec![reading(Fit::Plain, "no later columns hold two ends", ends)];
            }
            return vec![reading(Fit::Likely, reason, ends), reading(Fit::Plain, "", [0, 1])];
        }
        Ok(Layout::Assumed(ends)) => {
            (reading(Fit::Plain, "each row holds two ends, and no other reading fits better", ends), false)
        }
    };
    // Sites and clients need not share any labels, so columns that do are only worth a word.
    let most = if table.options.two_mode && !is_needed { Fit::Weak } else { Fit::Certain };
    let other = overlap::better_ends(&table, is_needed, overlap.get())
        .map(|(ends, fit, reason)| reading(fit.min(most), reason, ends));
    [first].into_iter().chain(other).collect()
}

/// The ends with the sites first, where the name of one of them tells its side.
fn sites_first(table: &Table<'_>, ends: Ends) -> Ends {
    let is_open = table.options.two_mode && table.options.columns.is_none();
    match ends.map(|end| side_of(table.name_of(end).filter(|_| is_open)?)) {
        [Some(Side::Client), None | Some(Side::Site)] | [None, Some(Side::Site)] => [ends[1], ends[0]],
        _ => ends,
    }
}

/// Where a row has the number of its edge.
#[derive(Clone, Copy)]
enum Value<'a> {
    Column(usize),
    Attribute(&'a str),
}

/// The rows of an edge list, before its vertices have their final places.
pub(crate) struct EdgeRows<'a> {
    pub(crate) table: Table<'a>,
    pub(crate) index: LabelIndex,
    pub(crate) edges: Edges<'a>,
}

impl<'a> EdgeRows<'a> {
    /// Reads the ends from two columns, or from one that joins them.
    pub(crate) fn read(table: &Table<'a>, ends: Ends) -> Result<Self> {
        let (mut table, mut index, mut edges) =
            (table.clone(), LabelIndex::default(), Edges::new(table.options));
        let line = table.first_row("edges")?.line;
        if table.width() == 1 {
            let choice = Choice::new(ReadOption::Delimiter, "CHAR", "says what separates the ends");
            return Err(
                ReadError::malformed(line, "an edge needs two ends, and each row has one field").or(choice)
            );
        }
        for kept @ (quantity, _) in table.kept_columns().collect::<Vec<_>>() {
            match quantity.side {
                None => table.keep(kept, &ends, &Labels::From(0))?,
                Some(side) if table.options.two_mode => {
                    table.keep(kept, &[ends[side as usize]], &Labels::From(0))?
                }
                Some(_) => {}
            }
        }
        let (value, mut values) = (find_value(&table, ends)?, table.numbers());
        table.each_record(&ends, |row| {
            let joined =
                (ends[0] == ends[1]).then(|| ends::split_joined(row.field(ends[0])).unwrap_or_default());
            let names = joined.unwrap_or(ends.map(|end| row.field(end)));
            check_name(row, names[0], ends[0]).and_then(|()| check_name(row, names[1], ends[1]))?;
            let [u, v] = names.map(|name| index.place(row.line, name));
            edges.add(u, v, Way::Unstated);
            if let Some(value) = value {
                let pushed = match value {
                    Value::Column(column) => {
                        row.read(column, &mut values, EDGE_VALUE, column < row.fields.len())
                    }
                    Value::Attribute(name) => values.push(
                        row.line,
                        &literal::attribute(row.attributes, name).unwrap_or_default(),
                        EDGE_VALUE,
                    ),
                };
                let value = pushed.map_err(|error| error.of_kind(ReadErrorKind::NotNumeric))?;
                table.options.check_length(row.line, value)?;
            }
            Ok(())
        })?;
        edges.set_values(values.finish()?);
        account_for(&mut table, ends, value);
        Ok(Self { table, index, edges })
    }

    pub(crate) fn into_network(mut self) -> Result<Network> {
        let (content, options) = (self.table.content, self.table.options);
        if options.format.is_none() && options.columns.is_none() && !self.has_named_ends() {
            self.index.refuse_coordinates()?;
        }
        if let Some((line, declared)) =
            snap_edge_count(content).filter(|&(_, count)| (self.edges.len() as u64) < count)
        {
            return Err(text::miscount(content, line, "edges", declared, self.edges.len()));
        }
        self.table.account.notes.extend(self.measures_among_vertices());
        self.table.account.notes.extend(self.counts_of_sides());
        with_account(self.index.into_network(self.edges), &self.table)
    }

    /// The share of the vertices that are both a first and a second end.
    fn overlap(&self) -> f64 {
        let mut roles = vec![0u8; self.index.len()];
        for &[u, v] in self.edges.pairs() {
            roles[u as usize] |= 1;
            roles[v as usize] |= 2;
        }
        roles.iter().filter(|&&role| role == 3).count() as f64 / roles.len().max(1) as f64
    }

    fn has_named_ends(&self) -> bool {
        self.table.header().is_some_and(|header| named_ends(&header.fields).is_some())
    }

    /// A note on a first row that holds the numbers of the sites and the clients below it.
    fn counts_of_sides(&self) -> Option<Note> {
        let first = self
            .table
            .sample
            .first()
            .filter(|_| self.table.options.two_mode && self.table.header().is_none())?;
        let rest = self.edges.pairs().get(1..).filter(|rest| rest.len() > 1)?;
        let is_count = |end: usize| {
            let side: VertexSet = rest.iter().map(|pair| pair[end] as usize).collect();
            text::digits(first.field(end)) == Some(side.len() as u64)
        };
        (is_count(0) && is_count(1)).then(|| {
            let message = format!(
                "line {} is read as an edge, though it may count the sites and the clients",
                first.line
            );
            Note::new(message).offer(ReadOption::SkipLines, first.line, "skips it").clone()
        })
    }

    /// A note on fractions among numbered vertices, as when weights are listed above the edges.
    fn measures_among_vertices(&self) -> Option<Note> {
        let fractions = || self.index.fractions().filter(|(name, _)| labels::number(name).is_none());
        let ((name, line), (_, last)) = (fractions().next()?, fractions().last()?);
        self.index.iter().any(|(name, _)| text::digits(name).is_some()).then(|| {
            let message = format!(
                "{} on line {line} is read as a vertex, though it looks like a weight or a coordinate",
                quote(name)
            );
            Note::new(message).offer(ReadOption::SkipLines, last, "begins below the last such number").clone()
        })
    }
}

fn sample_attributes(table: &Table<'_>) -> String {
    literal::attribute_names(table.sample.iter().map(|row| row.attributes.as_str()))
}

fn find_value<'a>(table: &Table<'a>, ends: Ends) -> Result<Option<Value<'a>>> {
    let options = table.options;
    let found = options.edge_values.as_deref().and_then(|name| {
        let is_attribute = table.sample.iter().any(|row| literal::attribute(&row.attributes, name).is_some());
        table.find_column(name).map(Value::Column).or(is_attribute.then_some(Value::Attribute(name)))
    });
    if found.is_some() || !options.wants_values() {
        return Ok(found);
    }
    let mut others = table.other_columns(&ends);
    others.retain(|&column| column > 0 || table.header().is_none() || table.name_of(0).is_some());
    // A number that is the only one on an edge needs no name.
    let is_unnamed = options.edge_values.as_deref().is_none_or(|name| name == "weight");
    let is_free = |&&column: &&usize| {
        table.kept_columns().all(|(quantity, kept)| kept != column || quantity.side.is_none())
    };
    if let Ok(&only) = others.iter().filter(is_free).exactly_one()
        && is_unnamed
        && sample_attributes(table).is_empty()
        && table.sample.iter().any(|row| is_cell(row.field(only)))
    {
        return Ok(Some(Value::Column(only)));
    }
    let columns = (!others.is_empty()).then(|| table.name_columns(others));
    let known =
        columns.into_iter().chain([sample_attributes(table)]).filter(|names| !names.is_empty()).join(" and ");
    Err(options.missing_value(&known))
}

fn account_for(table: &mut Table<'_>, ends: Ends, value: Option<Value<'_>>) {
    let mut roles = vec![("source", ends[0]), ("target", ends[1])];
    let mut choices = vec![ends::other_ends()];
    let is_numeric =
        |&column: &usize| column > ends[1] && table.sample.iter().all(|row| is_number(row.field(column)));
    match value {
        Some(Value::Column(column)) => roles.push(("value", column)),
        None if table.other_columns(&ends).iter().any(is_numeric) => choices.push(filter_by("COLUMN")),
        _ => {}
    }
    table.account.origins = ends.map(|end| Some(table.origin(end)));
    if let [Some(first), Some(second)] = ends.map(|end| table.name_of(end).map(quote))
        && table.options.columns.is_none()
    {
        if table.options.two_mode {
            let swapped = format!("site={},client={}", table.pick(ends[1]), table.pick(ends[0]));
            table.account.note(format!("the sites are in {first}, and the clients in {second}")).offer(
                ReadOption::Columns,
                swapped,
                "swaps them",
            );
        } else if table.header().and_then(|header| sided_ends(&header.fields)) == Some(ends)
            && table.options.client_labels.is_none()
        {
            table.account.note(format!("{first} and {second} are read as one set of vertices, each of which can be chosen and must be served"))
            .or(sides::two_mode("reads them as sites and clients"));
        }
    }
    table.account_for(&roles, choices);
    let attributes = sample_attributes(table);
    if value.is_none() && !attributes.is_empty() {
        table
            .account
            .note(format!("the attributes of the edges ({attributes}) are not used"))
            .or(filter_by("NAME"));
        table.account.left_out.push(format!("the edge attributes {attributes}"));
    }
}

fn filter_by(what: &str) -> Choice {
    Choice::new(ReadOption::EdgeValues, what, "picks a number to filter the edges by")
}

#[inline]
fn check_name(Record { line, fields, .. }: Record<'_>, name: &str, column: usize) -> Result<()> {
    if name.trim_ascii().is_empty() {
        let cause = if fields.len() == 1 {
            "this row has one field, as a count, a heading or a lone vertex would".into()
        } else {
            format!("field {} is empty", column + 1)
        };
        let message = format!("an edge needs two ends, and {cause}");
        return Err(ReadError::malformed(line, message));
    }
    if name.starts_with(['(', '[']) && !name.contains([')', ']']) {
        let message = format!(
            "{} looks like part of a label that holds the delimiter: put labels in quotes",
            quote(name)
        );
        return Err(ReadError::ambiguous(line, message, ReadOption::Delimiter));
    }
    Ok(())
}

/// The line and the count of a comment such as `# Nodes: 7 Edges: 9`.
fn snap_edge_count(content: &str) -> Option<(usize, u64)> {
    text::lines(content).take_while(|(_, line)| line.starts_with('#')).find_map(|(line, comment)| {
        Some((line, text::digits(comment.strip_prefix("# Nodes:")?.split_once("Edges:")?.1.trim())?))
    })
}
