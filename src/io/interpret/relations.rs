//! Edges in tables of other shapes: with a relation between the ends, in two rows, or between two
//! kinds of vertices.

use std::ops::ControlFlow::Continue;

use itertools::Itertools;

use super::reading::{Fit, Reading, with_account};
use crate::io::Format;
use crate::io::build::{Edges, LabelIndex, Neighbours, sides};
use crate::io::diagnostic::{Choice, ReadError, Result, listed, quote};
use crate::io::network::{Names, Network, Way, labels};
use crate::io::table::{Row, Table};
use crate::io::text::{self, is_number, is_one_of};

/// SIF: a source, a relation and one or more targets, or a vertex alone.
pub(crate) fn sif(table: &Table<'_>, is_named: bool) -> Option<Reading> {
    // Numbers beside names are measures, and no targets.
    let holds_numbers = |column| table.sample.iter().skip(1).all(|row| is_number(row.field(column)));
    if !is_named
        && (table.options.wants_values() || (table.sample.len() > 1 && holds_numbers(2) && !holds_numbers(0)))
    {
        return None;
    }
    let mut table = table.clone();
    // A title stands above an empty line, or has two fields.
    let is_title = |(row, next): &(&Row, &Row)| {
        let has_words = row.width() > 1 || row.field(0).contains(' ');
        row.width() == 2 || (next.line > row.line + 1 && row.field(1) != next.field(1) && has_words)
    };
    let titles = table.sample.iter().tuple_windows().take_while(is_title).count();
    if titles == 1 && table.sample.len() > 2 && table.has_header.is_none() {
        table.skip_title(titles);
    }
    let is_header = |row: &Row| is_one_of(row.field(1), "interaction relation type") && row.width() == 3;
    if table.has_header.unwrap_or_else(|| table.sample.first().is_some_and(is_header)) {
        table.assume_header();
    }
    let (mut lists, mut relations) = (Neighbours::new(table.options), Names::default());
    lists.edges.is_mirrored = false;
    let mut has_only_numbers = true;
    let is_read = table.all_rows(|row| match row.filled() {
        [vertex] => {
            lists.begin(row.line, vertex);
            true
        }
        [source, relation, targets @ ..] if !targets.is_empty() && !source.is_empty() => {
            relations.insert(relation);
            lists.begin(row.line, source);
            targets.iter().filter(|name| !name.is_empty()).for_each(|name| lists.add(row.line, name));
            has_only_numbers &= targets.iter().all(|name| is_number(name)) && !is_number(source);
            let is_apart = !lists.index.contains(relation) && relations.find(source).is_none();
            is_named || (relation.contains(char::is_alphabetic) && is_apart)
        }
        _ => false,
    });
    let is_apart = !relations.iter().any(|relation| lists.index.contains(relation));
    let is_few = relations.len() == 1 || 2 * relations.len() <= lists.lists;
    let is_linked = lists.is_linked();
    let is_star = relations.len() == 1 && lists.lists > 1;
    if !is_read || !(is_named || (is_apart && is_few && (is_linked || is_star) && !has_only_numbers)) {
        return None;
    }
    if relations.len() > 0 {
        let kinds = format!("the kinds of relation ({})", listed(relations.iter().map(quote)));
        if relations.len() > 1 {
            table.account.leave_out("ignored", kinds);
        } else {
            table.account.left_out.push(kinds);
        }
    }
    let (fit, reason) = if is_linked {
        (Fit::Likely, "the second field is never a vertex, and the first and third share values")
    } else {
        (Fit::Weak, "the second field is the same word in every row")
    };
    Some(Reading::new(Format::Sif, fit, reason, with_account(lists.into_network(), &table)))
}

/// Two rows of equal length, as NumPy saves the `edge_index` of a graph.
pub(crate) fn edge_index(table: &Table<'_>, is_named: bool) -> Option<Reading> {
    let mut table = table.clone();
    table.skip_title(
        table.sample.len().saturating_sub(2).min(usize::from(!table.sample.first()?.has_number())),
    );
    let [sources, targets] = table.sample.as_slice() else { return None };
    let is_whole = |row: &Row| row.filled().iter().all(|field| labels::number(field).is_some());
    if sources.width() != targets.width()
        || !(is_named || (sources.width() > 2 && is_whole(sources) && is_whole(targets)))
    {
        return None;
    }
    let (mut index, mut edges) = (LabelIndex::default(), Edges::new(table.options));
    for (source, target) in sources.filled().iter().zip(targets.filled()) {
        edges.add(index.place(sources.line, source), index.place(targets.line, target), Way::Unstated);
    }
    let is_linked = index.len() < 2 * edges.len();
    let fit = if sources.width() > 4 && is_linked { Fit::Likely } else { Fit::Weak };
    let network = with_account(index.into_network(edges), &table);
    Some(Reading::new(Format::EdgeIndex, fit, "it has just two rows, of equal length", network))
}

/// KONECT's `% bip` files, whose two columns number two different sets of vertices.
pub(crate) fn two_mode(table: &Table<'_>) -> Option<Reading> {
    let (_, banner) = text::lines(table.text()?).find(|(_, row)| !row.is_empty())?;
    is_one_of(banner.strip_prefix('%')?.split_ascii_whitespace().next()?, "bip").then(|| {
        let network = read_two_mode(table);
        Reading::new(Format::EdgeList, Fit::Certain, "it begins with KONECT's `% bip`", network)
    })
}

fn read_two_mode(table: &Table<'_>) -> Result<Network, ReadError> {
    let (mut table, mut index, mut edges) = (table.clone(), LabelIndex::default(), Edges::new(table.options));
    let is_two_mode = table.options.two_mode;
    let sides = if is_two_mode { [("", 0), ("", 1)] } else { [("L", 0), ("R", 1)] };
    table.each_row(|row| {
        let ends = sides.map(|(side, column)| {
            text::count(row.line, row.fields.get(column).copied(), "a vertex")
                .map(|number| index.place(row.line, &format!("{side}{number}")))
        });
        let [u, v] = ends;
        edges.add_weighted(row.line, [u?, v?], Way::Unstated, row.fields.get(2).copied()).map(Continue)
    })?;
    let note =
        "the two columns number different sets of vertices, which are labelled L1, L2, ... and R1, R2, ...";
    let choice = Choice { effect: "reads them as one set".into(), ..Choice::format(Format::EdgeList) };
    if !is_two_mode {
        table.account.note(note).or(sides::two_mode("reads them as sites and clients")).or(choice);
    }
    table.account_for(&[("source", 0), ("target", 1)], Vec::new());
    with_account(index.into_network(edges), &table)
}
