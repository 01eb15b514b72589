//! From text to rows of fields.

use std::ops::ControlFlow;

use super::row::Record;
use super::syntax::{BLANKS, Syntax, is_comment};
use crate::io::diagnostic::{ReadError, Result};
use crate::io::frame::{Cells, Frame};
use crate::io::text::{self, literal};

pub(crate) type Visit<'v> = &'v mut dyn FnMut(Record<'_>) -> Result<ControlFlow<()>>;

/// Visits every row that holds anything and is not a comment, until `visit` breaks.
pub(crate) fn scan(content: &str, syntax: Syntax, visit: Visit<'_>) -> Result<()> {
    if syntax.delimiter != BLANKS {
        return scan_delimited(content, syntax, visit);
    }
    let mut fields = Vec::new();
    for (line, row) in text::lines(content).filter(|(_, row)| !is_comment(row)) {
        let attributes = split_blanks(line, syntax.strip(row), &mut fields)?;
        if !fields.is_empty() && visit(Record { line, fields: &fields, attributes, cells: None })?.is_break()
        {
            break;
        }
    }
    Ok(())
}

/// Splits at blanks outside quotes and brackets, up to a comment. Returns the attribute map that
/// ends the row, such as `{'weight': 2}`.
pub(crate) fn split_blanks<'a>(line: usize, mut rest: &'a str, fields: &mut Vec<&'a str>) -> Result<&'a str> {
    fields.clear();
    // One bracket that is never closed ends the search for more, which keeps the time linear.
    let mut has_groups = true;
    while let Some(&first) = rest.as_bytes().first() {
        let (field, after) = match first {
            b'#' => break,
            b'{' if fields.len() >= 2 => return Ok(rest),
            b'"' => rest[1..].split_once('"').ok_or_else(|| ReadError::unclosed_quote(line))?,
            _ => {
                let mut group = 0;
                if first == b'(' && has_groups {
                    group = literal::group_length(rest).unwrap_or(0);
                    has_groups = group > 0;
                }
                let word = rest[group..].bytes().position(|byte| byte.is_ascii_whitespace());
                rest.split_at(word.map_or(rest.len(), |length| group + length))
            }
        };
        fields.push(field);
        rest = after.trim_ascii_start();
    }
    Ok("")
}

#[cfg(feature = "csv")]
fn scan_delimited(content: &str, syntax: Syntax, visit: Visit<'_>) -> Result<()> {
    let delimiter = syntax.delimiter;
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter as u8)
        .has_headers(false)
        .flexible(true)
        .from_reader(content.as_bytes());
    let (mut record, mut lines, mut end) = (csv::StringRecord::new(), text::LineCounter::new(content), 0);
    while reader
        .read_record(&mut record)
        .map_err(|error| ReadError::malformed(lines.line_at(end), error.to_string()))?
    {
        let start = std::mem::replace(&mut end, reader.position().byte() as usize);
        let source = content.get(start..end).unwrap_or_default().trim_start_matches('\n');
        let line = lines.line_at(end - source.len());
        // A marker without a space after it may begin a label, such as a hashtag.
        if line <= syntax.preamble
            || is_comment(source)
                && (record.len() < 2 || source.trim_start_matches(['#', '%', '/']).starts_with(' '))
        {
            continue;
        }
        let is_rule = || source.contains("---") && source.chars().all(|mark| "|-: \n".contains(mark));
        // The line below the header of a Markdown table.
        if delimiter == '|' && is_rule() {
            continue;
        }
        if source.contains('"') && has_runaway_quote(source, &record, delimiter) {
            return Err(ReadError::unclosed_quote(line));
        }
        let has_group = record.iter().any(|field| field.trim_start().starts_with(['(', '{']));
        let grouped = (has_group && !source.contains('"')).then(|| split_groups(source, delimiter)).flatten();
        let mut fields: Vec<&str> = grouped.unwrap_or_else(|| record.iter().map(unquote).collect());
        if let Some(last) = fields.last_mut() {
            *last = syntax.strip(last);
        }
        let has_map = fields.len() > 2
            && fields.last().is_some_and(|last| last.starts_with('{') && last.ends_with('}'));
        let attributes = fields.pop_if(|_| has_map).unwrap_or_default();
        if fields.iter().any(|field| !field.is_empty())
            && visit(Record { line, fields: &fields, attributes, cells: None })?.is_break()
        {
            break;
        }
    }
    Ok(())
}

/// Splits a row whose tuples and attribute maps may hold the delimiter, as NetworkX writes it.
#[cfg(feature = "csv")]
fn split_groups(mut rest: &str, delimiter: char) -> Option<Vec<&str>> {
    let mut fields = Vec::new();
    loop {
        rest = rest.trim_start_matches(' ');
        let group = if rest.starts_with(['(', '{']) { literal::group_length(rest)? } else { 0 };
        let end = rest[group..].find(delimiter).map_or(rest.len(), |length| group + length);
        if group > 0 && !rest[group..end].trim().is_empty() {
            return None;
        }
        fields.push(rest[..end].trim());
        match rest.get(end + 1..) {
            Some(after) => rest = after,
            None => return Some(fields),
        }
    }
}

/// Whether a quote was left open to the end of the file, or closed only by one in a later row.
#[cfg(feature = "csv")]
fn has_runaway_quote(source: &str, record: &csv::StringRecord, delimiter: char) -> bool {
    let opens_field = source.split(delimiter).any(|piece| piece.trim_start().starts_with('"'));
    let spans_rows = |field: &str| field.contains('\n') && field.contains(delimiter);
    let closes_inside_field =
        || source.split([delimiter, '\n']).filter(|piece| piece.ends_with('"')).count() == 0;
    opens_field
        && (source.matches('"').count() % 2 == 1 || (record.iter().any(spans_rows) && closes_inside_field()))
}

/// Trims a field. Quotes after a space are not CSV's own, so they are still there.
#[cfg(feature = "csv")]
fn unquote(field: &str) -> &str {
    let quoted = field.strip_prefix(' ').and_then(|field| field.trim().strip_prefix('"')?.strip_suffix('"'));
    quoted.unwrap_or(field).trim()
}

#[cfg(not(feature = "csv"))]
fn scan_delimited(_content: &str, Syntax { delimiter, .. }: Syntax, _visit: Visit<'_>) -> Result<()> {
    Err(ReadError::needs_feature(&format!("a table with {delimiter:?} between its fields"), "csv"))
}

/// Visits the header and the rows of a frame but the `skipped` first. A column of numbers or shapes
/// has fields only if it `is_spelled`.
pub(crate) fn scan_frame(
    frame: &Frame,
    has_index: bool,
    skipped: usize,
    is_spelled: &dyn Fn(usize) -> bool,
    visit: Visit<'_>,
) -> Result<()> {
    if let Some(names) = frame.names.as_ref().filter(|_| skipped == 0) {
        let names = has_index.then_some(&frame.index_name).into_iter().chain(names);
        let fields: Vec<&str> = names.map(|name| name.trim()).collect();
        if visit(Record { line: 1, fields: &fields, attributes: "", cells: None })?.is_break() {
            return Ok(());
        }
    }
    let columns: Vec<&Cells> = has_index.then_some(&frame.index).into_iter().chain(&frame.columns).collect();
    let (mut text, mut ends) = (String::new(), vec![0; columns.len() + 1]);
    for row in skipped.saturating_sub(usize::from(frame.names.is_some()))..frame.rows {
        text.clear();
        for (column, cells) in columns.iter().enumerate() {
            if matches!(cells, Cells::Text(..)) || is_spelled(column) {
                cells.spell(row, &mut text);
            }
            ends[column + 1] = text.len();
        }
        let fields: Vec<&str> = ends.windows(2).map(|range| &text[range[0]..range[1]]).collect();
        let cells = Some((&columns[..], row));
        if visit(Record { line: row + Frame::FIRST_LINE, fields: &fields, attributes: "", cells })?.is_break()
        {
            break;
        }
    }
    Ok(())
}
