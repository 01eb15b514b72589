//! What separates the fields of a table.

use itertools::Itertools;

use crate::io::Format;
use crate::io::diagnostic::{ReadError, ReadOption, Result};
use crate::io::text::{is_number, literal};

/// The delimiter that stands for any run of spaces and tabs.
pub(crate) const BLANKS: char = ' ';

/// How many rows the delimiter and the header are judged by.
pub(crate) const SAMPLE: usize = 64;

#[derive(Clone, Copy)]
pub(crate) struct Syntax {
    pub(crate) delimiter: char,
    /// Whether rows end in a semicolon, as in MATLAB.
    has_terminator: bool,
    /// The number of lines that declare the delimiter.
    #[cfg_attr(not(feature = "csv"), allow(dead_code))]
    pub(crate) preamble: usize,
}

pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%']) || line.starts_with("//")
}

impl Syntax {
    pub(crate) fn of(content: &str, given: Option<char>, hint: Option<Format>) -> Result<Self> {
        // One tab in a SIF file lets all its names hold spaces.
        let given = given.or((hint == Some(Format::Sif) && content.contains('\t')).then_some('\t'));
        let lines =
            content.lines().filter(|line| !line.trim_ascii().is_empty() && !is_comment(line.trim_ascii()));
        let mut sample: Vec<String> = lines.take(SAMPLE).map(without_quoted_text).collect();
        let is_terminated = |line: &String| {
            let row = line.trim_ascii().strip_suffix(';');
            row.is_some_and(|row| !row.contains(';') && row.trim_ascii().contains([' ', '\t', ',']))
        };
        let has_terminator = given != Some(';') && sample[sample.len() / 2..].iter().all(is_terminated);
        if has_terminator {
            sample
                .iter_mut()
                .for_each(|line| line.truncate(line.trim_ascii_end().trim_end_matches(';').len()));
        }
        let declared = declared_delimiter(content);
        let delimiter =
            given.or(declared).unwrap_or_else(|| detect_delimiter(&sample, hint == Some(Format::Csv)));
        if !delimiter.is_ascii() || "\"\n\r".contains(delimiter) {
            let error = ReadError::unsupported(format!("{delimiter:?} cannot be a delimiter"));
            return Err(error.settled_by(ReadOption::Delimiter));
        }
        Ok(Self { delimiter, has_terminator, preamble: usize::from(declared.is_some()) })
    }

    /// The row without its terminator.
    #[inline]
    pub(crate) fn strip(self, row: &str) -> &str {
        if self.has_terminator { row.trim_end_matches(';').trim_ascii_end() } else { row }
    }
}

/// The delimiter that a first line such as `sep=;` declares for spreadsheets.
fn declared_delimiter(content: &str) -> Option<char> {
    let line = content.lines().next()?.trim_matches('"');
    line.strip_prefix("sep=").or_else(|| line.strip_prefix("SEP="))?.parse().ok()
}

/// The delimiter that most of the sample's later lines hold: titles come first, and hold anything.
fn detect_delimiter(sample: &[String], is_csv: bool) -> char {
    let later = &sample[sample.len() / 2..];
    let is_common = |delimiter: char| {
        let holding =
            |lines: &[String]| lines.iter().filter(|line| line.trim_ascii_end().contains(delimiter)).count();
        // The last rows of an adjacency list often hold one field.
        let lone =
            later.iter().filter(|line| !line.trim_ascii().contains([' ', '\t', ';', ',', '|'])).count();
        let count = holding(later);
        (count > 0 && 2 * count >= later.len() - lone) || (lone == later.len() && 2 < holding(sample))
    };
    // Plain numbers between tabs, perhaps with spaces among them, need no CSV parser.
    let is_numeric = |line: &String| !line.contains("\t\t") && line.split_ascii_whitespace().all(is_number);
    let has_only_decimal_commas = |line: &String| {
        let is_decimal = |at: usize| {
            line[..at].ends_with(char::is_numeric) && line[at + 1..].starts_with(char::is_numeric)
        };
        let has_blank = line.trim_ascii().contains(' ');
        line.match_indices(',').all(|(at, _)| has_blank && is_decimal(at))
    };
    // Only the header of a data frame begins with an empty field.
    let has_corner =
        matches!(sample, [first, second, ..] if first.starts_with('\t') && !second.starts_with('\t'));
    let has_corner = has_corner && sample.iter().map(|line| line.matches('\t').count()).all_equal();
    let is_even = |mark| {
        sample
            .iter()
            .filter(|line| line.contains([',', ';']))
            .map(|line| line.matches(mark).count())
            .all_equal_value()
            .is_ok_and(|count| count > 0)
    };
    match ['\t', ';', ',', '|'].into_iter().find(|&delimiter| is_common(delimiter)) {
        Some('\t') if has_corner => '\t',
        Some('\t') if sample.iter().filter(|line| line.contains('\t')).all(is_numeric) => BLANKS,
        Some('\t') if later.iter().all(|line| line.contains(",\t")) => ',',
        Some(',') if !is_csv && sample.iter().all(has_only_decimal_commas) => BLANKS,
        // A semicolon or a bar that some rows lack is part of their text.
        Some(';')
            if !later.iter().all(|line| line.contains(';'))
                && later.iter().all(|line| line.contains(',')) =>
        {
            ','
        }
        Some(';') if is_even(',') && !is_even(';') => ',',
        None if is_csv && sample.is_empty() => ',',
        found => found.unwrap_or(BLANKS),
    }
}

/// The line with a letter for each quoted part and tuple, and without a trailing comment or
/// attribute map.
fn without_quoted_text(line: &str) -> String {
    let plain = line.split('"').step_by(2).collect::<Vec<_>>().join("q");
    let end = [" {", " # "].iter().filter_map(|marker| plain.find(marker)).min();
    let (mut rest, mut masked) = (&plain[..end.unwrap_or(plain.len())], String::new());
    while let Some((start, length)) =
        rest.find('(').and_then(|start| Some((start, literal::group_length(&rest[start..])?)))
    {
        masked.extend([&rest[..start], "q"]);
        rest = &rest[start + length..];
    }
    masked + rest
}
