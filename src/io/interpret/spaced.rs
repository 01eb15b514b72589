//! Edge lists whose labels hold spaces and have no quotes, as NetworkX writes them:
//! `New York Boston {}`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::edge_list::EdgeRows;
use super::reading::{Fit, Reading, with_account};
use crate::io::Format;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, quote};
use crate::io::table::{Row, SplitRow, Table, is_comment};
use crate::io::text::{self, is_number};

/// The most words that a row may have.
const MOST_WORDS: usize = 16;
/// How often the labels that are known are used to split more rows.
const ROUNDS: usize = 8;

struct Line<'a> {
    number: usize,
    words: &'a str,
    weight: Option<&'a str>,
    attributes: &'a str,
    ends: Option<[&'a str; 2]>,
}

impl<'a> Line<'a> {
    fn splits(&self) -> impl Iterator<Item = [&'a str; 2]> + use<'a> {
        let words = self.words;
        let gaps = words.match_indices(' ').filter(move |&(at, _)| !words[..at].ends_with(' '));
        gaps.map(move |(at, _)| [&words[..at], words[at..].trim_ascii_start()])
    }

    fn middle(&self) -> Option<[&'a str; 2]> {
        let gaps = self.splits().count();
        self.splits().nth(gaps / 2).filter(|_| gaps % 2 == 1)
    }

    fn to_row(&self) -> SplitRow<'a> {
        let fields = self.ends.into_iter().flatten().chain(self.weight).map(Into::into).collect();
        SplitRow { line: self.number, fields, attributes: self.attributes }
    }
}

pub(crate) fn read(table: &Table<'_>) -> Option<Reading> {
    let has_words = |row: &Row| row.fields.iter().any(|field| !is_number(field));
    let has_maps = table.sample.iter().all(|row| !row.attributes.is_empty());
    let is_weighted = !has_maps
        && table.sample.iter().all(|row| row.filled().last().is_some_and(|last| is_number(last)))
        && table.sample.iter().any(|row| row.width() % 2 == 1);
    let is_wide = table.width() > 2 + usize::from(is_weighted);
    if !table.is_split_at_blanks()
        || !is_wide
        || !table.sample.iter().all(has_words)
        || table.content.contains('"') && !has_maps
    {
        return None;
    }
    let rows = text::lines(table.content).filter(|(_, row)| !row.is_empty() && !is_comment(row));
    let line = |(number, row): (usize, _)| {
        let (words, attributes) = str::split_at(row, str::find(row, " {").unwrap_or(str::len(row)));
        let (words, weight) = if is_weighted {
            words.rsplit_once(' ').map(|(words, last)| (words, Some(last)))?
        } else {
            (words, None)
        };
        let line = Line {
            number,
            words: words.trim_ascii(),
            weight,
            attributes: attributes.trim_ascii(),
            ends: None,
        };
        (1..MOST_WORDS).contains(&line.splits().count()).then_some(line)
    };
    let mut lines: Vec<Line<'_>> = rows.map(line).collect::<Option<_>>()?;
    let outcome = split_all(&mut lines);
    let sources: FxHashSet<&str> = lines.iter().filter_map(|line| Some(line.ends?[0])).collect();
    let recurs = lines
        .iter()
        .filter_map(|line| line.ends)
        .any(|[_, target]| target.contains(' ') && sources.contains(target));
    let is_evident = has_maps || (recurs && outcome.is_ok());
    if !is_evident {
        return None;
    }
    let rows: Vec<SplitRow<'_>> = lines.iter().map(Line::to_row).collect();
    let network = outcome.and_then(|()| {
        EdgeRows::read(&Table::of_rows(table.content, table.options, &rows)?, [0, 1])?.into_network()
    });
    let reason = if has_maps {
        "more than two words stand before the attributes"
    } else {
        "the same runs of words begin and end the rows"
    };
    Some(Reading {
        what: "an edge list with spaces in its labels".into(),
        choice: Choice::new(ReadOption::Delimiter, "tab", "reads it once tabs separate the labels"),
        ..Reading::new(Format::EdgeList, Fit::Likely, reason, with_account(network, table))
    })
}

/// Splits the rows of two words, then those with a known label at one side, and so on. Where that
/// stalls, rows of an even number of words are split in the middle.
fn split_all(lines: &mut [Line<'_>]) -> Result<()> {
    let mut known = FxHashSet::default();
    for may_halve in [false, true] {
        for round in 0..ROUNDS {
            let before = known.len();
            for line in lines.iter_mut().filter(|line| line.ends.is_none()) {
                let familiar = |ends: &[&str; 2]| ends.iter().filter(|end| known.contains(*end)).count();
                let best = line.splits().max_set_by_key(familiar);
                line.ends = if let [ends] = best[..] {
                    Some(ends)
                } else {
                    line.middle().filter(|_| may_halve && round == 0)
                };
                known.extend(line.ends.into_iter().flatten());
            }
            if known.len() == before {
                break;
            }
        }
    }
    lines.iter().find(|line| line.ends.is_none()).map_or(Ok(()), |line| {
        let message = format!(
            "nothing shows where the first label of {} ends: save the file with tabs or commas",
            quote(line.words)
        );
        Err(ReadError::ambiguous(line.number, message, ReadOption::Delimiter))
    })
}
