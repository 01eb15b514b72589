//! Set systems: a set on each line, or a list in a cell of each row.

use std::ops::ControlFlow::Continue;

use itertools::Itertools;

use super::lists;
use super::reading::{Fit, Reading, with_account};
use super::roles::{MEASURES, ends_in};
use crate::io::Format;
use crate::io::build::{Neighbours, sides};
use crate::io::diagnostic::{ReadError, ReadOption, Result};
use crate::io::network::{Labels, Network, Origin, Side, is_label};
use crate::io::table::{MOST_NAMED, Record, Row, Table, is_called};
use crate::io::text::{self, is_number, literal};

/// A column of lists, perhaps beside one that names them.
pub(crate) fn in_cells(table: &Table<'_>) -> Option<Reading> {
    let mut table = table.with_row_names();
    let (first, rest) = table.sample.split_first().filter(|_| !table.is_split_at_blanks())?;
    let body = if table.has_header == Some(false) { &table.sample[..] } else { rest };
    let cells = |column| body.iter().map(move |row| row.field(column));
    let at_blanks = |column| !cells(column).any(lists::has_punctuation);
    let lists = |column| cells(column).map(|cell| lists::members(cell, at_blanks(column))).collect_vec();
    let is_list = |cell: &str| matches!(literal::unwrap(cell), Some(("", _))) && !cell.starts_with('(');
    let is_bracketed = |&column: &usize| {
        cells(column).filter(|cell| !cell.is_empty()).map(is_list).all_equal_value() == Ok(true)
    };
    // Remarks and names such as `Lee, Ann` hold marks too, but seldom share parts and differ in length.
    let holds_lists = |&column: &usize| {
        let (lists, has_commas) = (lists(column), !at_blanks(column));
        let are_labels =
            has_commas || lists.iter().flatten().all(|member| member.ends_with(char::is_numeric));
        let overlap = !lists.iter().flatten().all_unique() && !lists.iter().map(Vec::len).all_equal();
        let is_marked = 2 * cells(column).filter(|cell| cell.contains([';', '|'])).count() > body.len();
        is_marked
            || (are_labels
                && overlap
                && !cells(column).all(is_number)
                && lists.iter().any(|list| list.len() > 1))
    };
    let columns = || 0..table.width().min(MOST_NAMED);
    let list = columns().rfind(is_bracketed).or_else(|| columns().rfind(holds_lists))?;
    let is_name = |&column: &usize| {
        let is_amount = table.has_header != Some(false) && column > 0 && cells(column).all(is_number);
        column != list
            && !is_amount
            && cells(column).all_unique()
            && !is_called(first.field(column), MEASURES)
    };
    let is_index = |&column: &usize| first.field(column).is_empty() && cells(column).all(is_number);
    let head = columns().filter(is_name).min_by_key(is_index);
    if (head.is_none() && !is_bracketed(&list))
        || ends_in(&first.fields).is_some_and(|ends| !ends.contains(&list))
    {
        return None;
    }
    let (at_blanks, members) = (at_blanks(list), lists(list).concat());
    let is_heading = |row: &&Row| {
        let name = row.field(list);
        let is_word = lists::members(name, at_blanks).len() < 2 && !is_list(name) && !row.has_number();
        is_word
            && members.iter().filter(|member| *member == name).count() <= usize::from(row.line > first.line)
    };
    // Below a title, only numbers as members show that a row of words is no set.
    let is_numbered = body
        .last()
        .is_some_and(|row| lists::members(row.field(list), at_blanks).iter().all(|member| is_number(member)));
    let headings = table.sample.iter().take_while(is_heading).collect_vec();
    let titles = headings.iter().rposition(|row| !row.field(list).is_empty()).filter(|_| is_numbered);
    let titles = titles.or(headings.iter().position(|row| !row.field(list).is_empty()));
    if table.has_header.unwrap_or(titles.is_some()) {
        table.skip_title(titles.unwrap_or(0));
        table.assume_header();
    }
    let network = read_cells(table, head, list, at_blanks);
    Some(Reading::new(Format::Sets, Fit::Certain, "a column holds a list in each row", network))
}

fn read_cells(mut table: Table<'_>, head: Option<usize>, list: usize, at_blanks: bool) -> Result<Network> {
    let (mut lists, is_two_mode) = (Neighbours::new(table.options), table.options.two_mode);
    let labels = if head.is_some() { Labels::From(1) } else { table.row_labels(1)? };
    table.each_row(|row| {
        let name = head.map_or_else(|| labels.spell(lists.lists), |head| row.field(head).into());
        if name.is_empty() || !lists.begin(row.line, &name) {
            return Err(ReadError::malformed(row.line, "each set needs a name of its own"));
        }
        lists::members(row.field(list), at_blanks).iter().for_each(|member| lists.add(row.line, member));
        Ok(Continue(()))
    })?;
    let side = if is_two_mode { Side::Site } else { Side::Client };
    let kept: Vec<_> = table.kept_columns().filter(|(quantity, _)| quantity.side == Some(side)).collect();
    kept.into_iter().try_for_each(|kept| table.keep(kept, head.as_slice(), &labels))?;
    let [sets, members] =
        [head.map_or(Origin::Index, |head| table.origin(head)), table.origin(list)].map(Some);
    table.account.origins = if is_two_mode { [sets, members] } else { [members, sets] };
    let roles: Vec<_> = head.map(|head| ("set", head)).into_iter().chain([("members", list)]).collect();
    table.account_for(&roles, Vec::new());
    with_account(lists.into_network(), &table)
}

/// The elements of a set on each line, perhaps after its name.
pub(crate) fn in_rows(table: &Table<'_>, is_named: bool) -> Reading {
    Reading::new(Format::Sets, Fit::Certain, "sets were asked for", read_rows(table, is_named))
}

fn read_rows(whole: &Table<'_>, is_named: bool) -> Result<Network> {
    let (mut table, mut lists) = (whole.clone(), Neighbours::new(whole.options));
    if table.has_header == Some(true) {
        table.take_header(0);
    }
    table.skip_prose();
    let (line, rows) = (table.first_row("sets")?.line, &table.sample);
    let later = || rows.iter().flat_map(|row| row.filled().iter().skip(1));
    let has_names = later().map(|field| is_number(field)).all_equal_value() == Ok(true)
        && !rows.iter().any(|row| is_number(row.field(0)));
    if let Some(doubt) = doubt(&table, &whole.sample[0], has_names).filter(|_| !is_named) {
        let error =
            ReadError::ambiguous(line, format!("this needs a set system, and {doubt}"), ReadOption::Format);
        let error = if doubt == PAIRS { error.or(sides::two_mode("reads sites and clients")) } else { error };
        return Err(error.offer(
            ReadOption::Format,
            Format::Sets,
            "is right only if every field is an element",
        ));
    }
    table.each_row(|Record { line, fields, .. }| {
        let (names, members) = fields.split_at(usize::from(has_names).min(fields.len()));
        let name = names.first().map_or_else(|| format!("set {}", lists.lists + 1), |&name| name.into());
        lists.begin(line, &name);
        members.iter().filter(|field| !field.is_empty()).for_each(|field| lists.add(line, field));
        Ok(Continue(()))
    })?;
    with_account(lists.into_network(), &table)
}

const PAIRS: &str = "each row may be a set, or a site with a client";

/// Why the rows may hold more than elements. `top` is the first row of all, which may be a header.
fn doubt(table: &Table<'_>, top: &Row, has_names: bool) -> Option<&'static str> {
    let (rows, first) = (&table.sample, table.sample.first()?);
    let is_alone = |field: &String| rows.iter().filter(|row| row.fields.contains(field)).count() == 1;
    let is_header = ends_in(&top.fields).is_some() || (top.line < first.line && top.width() == table.width());
    let is_even = rows.len() > 1 && rows.iter().map(Row::width).all_equal();
    let counts_rows = |(above, row): (u64, &Row)| {
        let mut counts = row.fields.iter().filter_map(|field| text::digits(field)).filter(|&count| count > 2);
        row.width() <= 2 && counts.any(|count| table.count_rows(u64::MAX) == count.checked_add(above))
    };
    let leads = || rows.iter().map(|row| text::digits(row.field(0)));
    let is_sized = leads().eq(rows.iter().map(|row| (row.width() as u64).checked_sub(1)));
    let is_numbered = (0..2).any(|from| leads().eq((from..).take(rows.len()).map(Some)));
    let is_set = |row: &Row| {
        let members = || row.fields.iter().filter(|field| !field.is_empty());
        members().all_unique() && members().all(|member| is_label(member))
    };
    let is_name = |row: &Row| !is_number(row.field(0)) && row.fields.first().is_some_and(is_alone);
    Some(
        if is_header
            || (is_even && (first.width() == 2 || (!first.has_number() && first.fields.iter().all(is_alone))))
        {
            PAIRS
        } else if (1..=2).zip(rows).any(counts_rows) {
            "the first lines may count the elements and the sets"
        } else if rows.len() > 2 && (is_sized || is_numbered) {
            "the first number of each line may be the size or the number of its set"
        } else if !rows.iter().all(is_set) {
            "a line repeats an element or holds a fraction, as a matrix or a set with its cost would"
        } else if rows.len() > 2 && !has_names && rows.iter().all(is_name) {
            "the first word of each line may be the name of its set, which a colon after it would show"
        } else {
            return None;
        },
    )
}
