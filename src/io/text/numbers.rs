//! Numbers as people write them, with either decimal mark and with marks between thousands.

use super::words::is_one_of;
use crate::io::diagnostic::{ReadError, ReadOption, Result, quote};

/// The sign between the whole and the fractional part of a number. The other one, a space or an
/// apostrophe may stand between thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum DecimalMark {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

impl DecimalMark {
    /// The finite number that `word` is with this mark.
    fn parse(self, word: &str) -> Option<f64> {
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        if (self == Self::Point || !word.contains('.'))
            && let Ok(value) = word.parse::<f64>()
        {
            return value.is_finite().then_some(value);
        }
        let (sign, word) = word.strip_prefix(['-', '\u{2212}']).map_or((1.0, word), |rest| (-1.0, rest));
        let (whole, decimals) = word.split_once(mark).unwrap_or((word, ""));
        let groups: Vec<&str> = whole.split([other, ' ', '\'']).collect();
        let is_grouped = (1..=3).contains(&groups[0].len())
            && !whole.starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3);
        if (groups.len() > 1 && !is_grouped) || word.starts_with('-') {
            return None;
        }
        let point = if decimals.is_empty() { "" } else { "." };
        let value: f64 = format!("{}{point}{decimals}", groups.concat()).parse().ok()?;
        value.is_finite().then_some(sign * value)
    }
}

/// Whether `word` is a number with one mark or the other.
pub(crate) fn is_number(word: &str) -> bool {
    value(word).is_some()
}

/// The value of `word`, with a point for its mark if both would do.
pub(crate) fn value(word: &str) -> Option<f64> {
    if word.starts_with(|first: char| first.is_ascii_alphabetic()) {
        return None;
    }
    DecimalMark::Point.parse(word).or_else(|| DecimalMark::Comma.parse(word))
}

/// A vertex weight in a format whose decimal mark is the point.
pub(crate) fn weight(line: usize, word: &str) -> Result<f64> {
    let weight = finite(word).filter(|&value| value >= 0.0);
    weight.ok_or_else(|| ReadError::expected(line, "a weight that is finite and not negative", word))
}

/// A finite number in a format whose decimal mark is the point.
pub(crate) fn finite(word: &str) -> Option<f64> {
    word.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

/// As [`finite`], for a number that is to be `what`.
pub(crate) fn expect(line: usize, word: &str, what: &str) -> Result<f64> {
    finite(word).ok_or_else(|| not_a_number(line, word, what))
}

pub(crate) const EDGE_VALUE: &str = "a number on the edge";

fn not_a_number(line: usize, word: &str, what: &str) -> ReadError {
    let found = if word.is_empty() { "nothing".into() } else { quote(word) };
    ReadError::malformed(line, format!("expected {what}, found {found}"))
}

/// The numbers of one file, read with both marks until one of them fails: `1,234` alone is
/// ambiguous, and beside `0,5` it is not.
pub(crate) struct Numbers {
    /// The marks that fit so far.
    marks: Vec<DecimalMark>,
    /// The numbers under the first of them.
    values: Vec<f64>,
    /// Where the second gives another number, and which.
    others: Vec<(usize, f64)>,
    /// Whether `1.234` is in doubt too, as it is in a file with semicolons.
    doubts_points: bool,
    doubt: Option<ReadError>,
}

impl Numbers {
    pub(crate) fn new(mark: Option<DecimalMark>, doubts_points: bool) -> Self {
        let marks = mark.map_or(vec![DecimalMark::Point, DecimalMark::Comma], |mark| vec![mark]);
        Self { marks, values: Vec::new(), others: Vec::new(), doubts_points, doubt: None }
    }

    /// Reads `word`, which is to be `what`, and returns its value under one of the marks left.
    pub(crate) fn push(&mut self, line: usize, word: &str, what: &str) -> Result<f64> {
        let value = match (self.marks[0].parse(word), self.marks.get(1).and_then(|mark| mark.parse(word))) {
            (None, None) if is_number(word) => {
                let message = format!("{} does not fit the decimal mark of the other numbers", quote(word));
                return Err(ReadError::malformed(line, message).settled_by(ReadOption::Decimal));
            }
            (None, None) => return Err(not_a_number(line, word, what)),
            (Some(value), None) => {
                self.marks.truncate(1);
                value
            }
            (None, Some(value)) => {
                self.marks.remove(0);
                self.others.drain(..).for_each(|(place, other)| self.values[place] = other);
                value
            }
            (Some(value), Some(other)) if value == other => value,
            (Some(value), Some(other)) => {
                self.others.push((self.values.len(), other));
                if self.doubt.is_none() && (self.doubts_points || word.contains(',')) {
                    let message = format!("{} may be {value} or {other}", quote(word));
                    self.doubt = Some(ReadError::ambiguous(line, message, ReadOption::Decimal));
                }
                value
            }
        };
        Ok(self.push_known(value))
    }

    /// Adds a number that needs no reading.
    #[inline]
    pub(crate) fn push_known(&mut self, value: f64) -> f64 {
        self.values.push(value);
        value
    }

    /// Every number, in the order pushed.
    pub(crate) fn finish(self) -> Result<Vec<f64>> {
        self.doubt.filter(|_| self.marks.len() > 1).map_or(Ok(self.values), Err)
    }
}

/// The value of a cell that needs no decimal mark; NaN if it stands for no edge.
#[inline]
pub(crate) fn simple_cell(field: &str) -> Option<f64> {
    match field {
        "0" | "0.0" => Some(0.0),
        "1" | "1.0" => Some(1.0),
        "" => Some(f64::NAN),
        _ if field.starts_with(|first: char| first.is_ascii_digit()) => None,
        _ if is_one_of(field, "false") => Some(0.0),
        _ if is_one_of(field, "true") => Some(1.0),
        _ => is_one_of(field, "nan na n/a #n/a inf infinity null none - . \u{221e}").then_some(f64::NAN),
    }
}

pub(crate) fn is_cell(field: &str) -> bool {
    simple_cell(field).is_some() || is_number(field)
}
