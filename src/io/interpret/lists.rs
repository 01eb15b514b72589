//! Adjacency lists with a line for each vertex.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::reading::{Fit, Reading, with_account};
use super::roles::named_ends;
use crate::io::Format;
use crate::io::build::Neighbours;
use crate::io::diagnostic::{Choice, ReadOption, Result};
use crate::io::network::labels;
use crate::io::table::{MOST_NAMED, Row, SAMPLE, Table, is_comment, words};
use crate::io::text::{self, is_number, is_one_of, literal, numbers};

/// What a cell must hold to be a list.
const MARKS: [char; 6] = [',', ';', '|', '\t', ' ', '['];
const LIST_NAMES: &str = "neighbors neighbours neighbor neighbour adjacent adjacency adj targets connections";

pub(super) fn reading(fit: Fit, reason: &str, lists: Result<Neighbours<'_>>, table: &Table<'_>) -> Reading {
    Reading::new(
        Format::AdjacencyList,
        fit,
        reason,
        with_account(lists.and_then(Neighbours::into_network), table),
    )
}

/// The members of `b c`, `b, c` or `['b', 'c']`. Blanks separate only where no punctuation does.
pub(crate) fn members(list: &str, at_blanks: bool) -> Vec<std::borrow::Cow<'_, str>> {
    let list = list.trim();
    if let Some(("" | "set", inside)) = literal::unwrap(list) {
        return literal::items(inside).map(literal::scalar).collect();
    }
    let separates = |character: char| ",;|\t".contains(character) || (at_blanks && character == ' ');
    list.split(separates).map(str::trim).filter(|name| !name.is_empty()).map(literal::scalar).collect()
}

/// The neighbours and numbers in `b(3) c(2)`, `(b, 3) (c, 2)` or `b,3 c,2`.
fn weighted_members(list: &str) -> Option<Vec<[&str; 2]>> {
    let bracketed = |item| match literal::unwrap(item)? {
        ("", pair) => literal::items(pair).collect_tuple(),
        named => Some(named),
    };
    let list = list.trim();
    let list = list.strip_prefix('[').and_then(|list| list.strip_suffix(']')).unwrap_or(list);
    let pairs: Vec<(&str, &str)> = if list.contains('(') {
        literal::items(list).map(bracketed).collect::<Option<_>>()?
    } else {
        list.split_ascii_whitespace().map(|word| word.split_once(',')).collect::<Option<_>>()?
    };
    pairs.into_iter().map(|(name, weight)| numbers::finite(weight).map(|_| [name, weight])).collect()
}

pub(crate) fn has_punctuation(list: &str) -> bool {
    list.trim().contains([',', ';', '|', '\t'])
}

/// The vertex before `mark`, and the list after it.
fn split_head<'r>(row: &'r str, mark: &str) -> Option<(&'r str, &'r str)> {
    // A label may hold a colon, so one with a blank after it comes first.
    let (head, list) = row.split_once(": ").filter(|_| mark == ":").or_else(|| row.rsplit_once(mark))?;
    (!head.contains(['\t', '{']) && !head.trim().is_empty()).then_some((head.trim(), list))
}

/// Lines such as `a: b c` or `a -> b, c`.
pub(crate) fn after_colons(table: &Table<'_>, is_named: bool) -> Option<Reading> {
    let lines =
        text::lines(table.text()?).filter(|(_, row)| row.contains(char::is_alphanumeric) && !is_comment(row));
    let sample: Vec<&str> = lines.clone().take(SAMPLE).map(|(_, row)| row).collect();
    let later = sample.get(sample.len() / 2..).filter(|later| !later.is_empty())?;
    let mark = [":", "->"].into_iter().find(|mark| later.iter().all(|row| row.contains(mark)))?;
    let split = |row| split_head(row, mark);
    let at_blanks = !later
        .iter()
        .filter_map(|row| split(row))
        .any(|(head, list)| has_punctuation(list) || head.contains(' '));
    let is_numbered = later.iter().all(|row| split(row).is_some_and(|(head, _)| is_number(head)));
    let is_title =
        |row: &&&str| split_head(row, mark).is_none_or(|(head, _)| is_numbered && !is_number(head));
    let titles = sample.iter().take_while(is_title).count();
    if titles > sample.len() / 2 {
        return None;
    }
    let weighted = |row| weighted_members(split(row)?.1);
    // One pair on each line may as well be two neighbours.
    let is_weighted = !later.iter().any(|row| row.starts_with('('))
        && later.iter().all(|row| weighted(row).is_some())
        && sample.iter().filter_map(|row| weighted(row)).any(|list| list.len() > 1);
    let (mut table, mut lists, mut failure) = (table.clone(), Neighbours::new(table.options), Ok(()));
    if let Some((line, _)) = lines.clone().take(titles).last() {
        table.account.skip_title(line);
    }
    for (line, row) in lines.skip(titles) {
        let (head, list) = split(row)?;
        if !lists.begin(line, &literal::scalar(head)) && !is_named {
            return None;
        }
        if is_weighted {
            for [name, weight] in weighted_members(list)? {
                failure = failure.and(lists.add_weighted(line, &literal::scalar(name), Some(weight)));
            }
        } else {
            members(list, at_blanks).iter().for_each(|name| lists.add(line, name));
        }
    }
    let is_spaced = later.iter().all(|row| row.contains(": ") || row.ends_with(':'));
    if !(is_named || is_spaced || lists.is_linked()) {
        return None;
    }
    let fit = if lists.is_linked() || lists.lists == 1 {
        Fit::Certain
    } else if later.iter().filter_map(|row| split(row)).any(|(head, _)| head.contains([',', ';', ' '])) {
        // The colon may be inside the last field of a table.
        Fit::Weak
    } else {
        Fit::Likely
    };
    Some(reading(fit, "each line gives a vertex, a mark and its neighbours", failure.map(|()| lists), &table))
}

/// A column of vertices beside one of lists. Without a header, there are no others.
pub(crate) fn in_cells(table: &Table<'_>, _is_named: bool) -> Option<Reading> {
    let mut table = table.clone();
    let names_lists = |name: &String| words(name).iter().any(|word| is_one_of(word, LIST_NAMES));
    let find_columns = |(place, row): (usize, &Row)| {
        let names = &row.fields[..row.width().min(MOST_NAMED)];
        let list = names.iter().rposition(names_lists)?;
        let head = (0..names.len()).find(|&column| column != list && !names[column].is_empty())?;
        Some((place, [head, list]))
    };
    let header = table.sample.iter().take(SAMPLE / 2).enumerate().find_map(find_columns);
    let header = header.filter(|_| table.has_header != Some(false));
    match header {
        Some((place, _)) => table.take_header(place),
        None if table.usual_width() > 2 || !table.sample.iter().any(|row| row.field(1).contains(MARKS)) => {
            return None;
        }
        None => skip_heading(&mut table, true),
    }
    let [head, list] = header.map_or([0, 1], |(_, columns)| columns);
    let width = table.header().map_or(2, Row::width);
    let cells = || table.sample.iter().map(|row| row.field(list));
    let at_blanks =
        !cells().any(has_punctuation) && !table.sample.iter().any(|row| row.field(head).contains(' '));
    if !cells().any(|cell| members(cell, at_blanks).len() > 1 || cell.starts_with('[')) {
        return None;
    }
    let (mut lists, mut whole_cells) = (Neighbours::new(table.options), Vec::new());
    let is_read = table.all_rows(|row| {
        let is_list = row.filled().len() <= width
            && !row.field(head).is_empty()
            && lists.begin(row.line, row.field(head));
        let names = members(row.field(list), at_blanks);
        names.iter().for_each(|name| lists.add(row.line, name));
        if names.len() > 1 && whole_cells.len() < SAMPLE {
            whole_cells.push(row.field(list).to_owned());
        }
        is_list
    });
    // Labels such as `Lee, Ann` occur whole in the first column too, and their parts do not.
    let is_label = whole_cells.iter().any(|cell| lists.index.contains(cell));
    let parts = || whole_cells.iter().flat_map(|cell| members(cell, at_blanks));
    let known = parts().filter(|part| lists.has_list(part)).count();
    let fit = match header {
        _ if !is_read || is_label => return None,
        Some(_) if known > 0 || !at_blanks => Fit::Certain,
        Some(_) => Fit::Weak,
        None if lists.strangers() == 0 => Fit::Certain,
        None if known > 1 && 2 * known >= parts().count() => Fit::Likely,
        None if known > 0 || !at_blanks => Fit::Weak,
        None => return None,
    };
    table.account.origins = [head, list].map(|column| Some(table.origin(column)));
    table.account_for(&[("source", head), ("neighbours", list)], Vec::new());
    Some(reading(fit, "a column holds lists of vertices", Ok(lists), &table))
}

/// Skips a title and a header: first rows of which no label occurs again, in a list where the
/// others do.
fn skip_heading(table: &mut Table<'_>, has_lists: bool) {
    if let Some(is_present) = table.has_header {
        return if is_present {
            table.take_header(0)
        };
    }
    let is_numbered = table.sample.last().is_some_and(|row| is_number(row.field(0)));
    let is_prose = |row: &Row| row.width() > 1 || (!table.is_split_at_blanks() && row.field(0).contains(' '));
    let may_be_heading = |row: &&Row| !is_number(row.field(0)) && (is_numbered || is_prose(row));
    let mut rows = table.sample.iter().take(SAMPLE / 2).take_while(may_be_heading).count();
    if !is_numbered {
        rows = rows_apart(table, rows, has_lists);
    }
    if rows > 0 && 2 * rows < table.sample.len() {
        let heading = format!("the heading, which ends on line {}", table.sample[rows - 1].line);
        table.account.leave_out("skipped", heading).offer(ReadOption::Header, "no", "reads it as data");
        table.take_rows(rows);
    }
}

/// How many of the first `most` rows in a run share no label with another. In a large graph, a label
/// may recur only far below, so this looks at the whole table.
fn rows_apart(table: &Table<'_>, mut most: usize, has_lists: bool) -> usize {
    let (mut first_rows, mut place) = (FxHashMap::<String, usize>::default(), 0);
    table.all_rows(|row| {
        let mut visit = |label: &str| match first_rows.get(label) {
            Some(&first) if first < place => most = most.min(first),
            None if place < most && !label.is_empty() => _ = first_rows.insert(label.into(), place),
            _ => {}
        };
        if has_lists {
            visit(row.field(0));
            members(row.field(1), false).iter().for_each(|label| visit(label));
        } else {
            row.fields.iter().copied().for_each(visit);
        }
        place += 1;
        most > 0
    });
    most
}

/// Skips a first row such as `N` or `N M` above N rows in rising order.
fn skip_counts(table: &mut Table<'_>) {
    let [first, rest @ ..] = table.sample.as_slice() else { return };
    let heads: Option<Vec<u64>> = rest.iter().map(|row| text::digits(row.field(0))).collect();
    let is_ordered = heads.is_none_or(|heads| heads.is_sorted() && heads.first() <= Some(&1));
    let count = text::digits(first.field(0)).filter(|&count| count > 1 && first.width() <= 2);
    let Some(count) = count.filter(|_| is_ordered && table.has_header != Some(false)) else { return };
    let line = first.line;
    if count.checked_add(1).is_some_and(|rows| table.count_rows(rows) == Some(rows)) {
        table.take_rows(1);
        let choice = Choice::new(ReadOption::Header, "no", "reads it as a vertex");
        table
            .account
            .leave_out("dropped", format!("line {line}, as the count of the rows below it"))
            .or(choice);
    }
}

/// Rows that begin with a vertex, and may go on with its degree before its neighbours.
pub(crate) fn in_rows(table: &Table<'_>, is_named: bool) -> Option<Reading> {
    let mut table = table.clone();
    let [first, rest @ ..] = table.sample.as_slice() else { return None };
    if !is_named
        && named_ends(&first.fields).is_some()
        && first.width() + 1 >= table.width()
        && rest.iter().map(Row::width).all_equal()
    {
        return None;
    }
    // A data frame names its columns by number, and pads its short rows.
    let has_words = rest.iter().all(|row| !is_number(row.field(0)));
    let has_default_names = first.width() == table.width()
        && (first.field(0).is_empty() && first.counts_from(1, 0)
            || first.counts_from(0, 0) && (has_words || rest.iter().any(|row| row.field(0) == "0")));
    if has_default_names && table.has_header.is_none() && !table.is_split_at_blanks() {
        table.assume_header();
    } else {
        skip_heading(&mut table, false);
    }
    skip_counts(&mut table);
    let has_degrees = table.sample.len() > 2
        && table.all_rows(|row| {
            text::digits(row.field(1)).is_some_and(|degree| degree == row.filled().len() as u64 - 2)
        })
        && !table.sample.iter().map(Row::width).all_equal();
    let is_padding = |name: &str| name.is_empty() || is_one_of(name, "nan na -1");
    let mut lists = Neighbours::new(table.options);
    let (mut narrowest, mut widest, mut is_odd) = (usize::MAX, 0, false);
    let is_read = table.all_rows(|row| {
        let names = || row.fields.iter().skip(1 + usize::from(has_degrees)).filter(|name| !is_padding(name));
        let is_list = !row.field(0).is_empty() && (lists.begin(row.line, row.field(0)) || is_named);
        let before = lists.edges.len();
        names().for_each(|name| lists.add(row.line, name));
        let added = &lists.edges.pairs()[before..];
        (narrowest, widest) = (narrowest.min(added.len()), widest.max(added.len()));
        is_odd |= !added.iter().all_unique()
            || names().any(|name| is_number(name) && labels::number(name).is_none());
        is_list && (is_named || !is_odd && row.attributes.is_empty())
    });
    if !is_read || lists.lists == 0 {
        return None;
    } else if has_degrees {
        table.account.leave_out("skipped", "the second field of each row, which is the number of neighbours");
    }
    let is_closed = lists.strangers() == 0;
    let is_signed = table.content.lines().take(3).any(|line| line.starts_with("# GMT "));
    let (fit, reason) = if is_named {
        (Fit::Weak, "")
    } else if is_signed && is_closed {
        (Fit::Certain, "it has the heading that NetworkX writes, and a row for each vertex")
    } else if narrowest < widest {
        let fit = if is_closed && widest > 1 && lists.edges.loops() * 2 < lists.lists {
            Fit::Certain
        } else {
            Fit::Weak
        };
        (fit, "the rows differ in length, and each begins with another vertex")
    } else if widest < 2 || lists.edges.loops() > 0 {
        return None;
    } else if is_closed && lists.is_symmetric() {
        let fit = if lists.lists > 5 { Fit::Certain } else { Fit::Likely };
        (fit, "each vertex has a row, and is in the rows of its neighbours")
    } else {
        let fit = if widest > 2 && lists.lists > widest + 2 { Fit::Plain } else { Fit::Weak };
        (is_closed.then_some(fit)?, "each vertex has a row, and all the fields are vertices")
    };
    Some(reading(fit, reason, Ok(lists), &table))
}
