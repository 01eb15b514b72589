//! Numbers as people write them, with either decimal mark and with marks between thousands.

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
    finite(word).filter(|&value| value >= 0.0).ok_or_else(|| bad_weight(line, word))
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

pub(crate) fn bad_weight(line: usize, word: &str) -> ReadError {
    ReadError::malformed(
        line,
        format!("expected a weight that is finite and not negative, found {}", quote(word)),
    )
}

/// The numbers of one file, read with both marks until one of them fails: `1,234` alone is
/// ambiguous, and beside `0,5` it is not.
pub(crate) struct Numbers {
    readings: Vec<(DecimalMark, Vec<f64>)>,
    /// Whether `1.234` is in doubt too, as it is in a file with semicolons.
    doubts_points: bool,
    doubt: Option<ReadError>,
}

impl Numbers {
    pub(crate) fn new(mark: Option<DecimalMark>, doubts_points: bool) -> Self {
        let marks = [DecimalMark::Point, DecimalMark::Comma].into_iter();
        let readings =
            marks.filter(|&m| mark.is_none_or(|mark| mark == m)).map(|m| (m, Vec::new())).collect();
        Self { readings, doubts_points, doubt: None }
    }

    /// Reads `word`, which is to be `what`, and returns its value under one of the marks left.
    pub(crate) fn push(&mut self, line: usize, word: &str, what: &str) -> Result<f64> {
        self.readings.retain_mut(|(mark, values)| mark.parse(word).map(|value| values.push(value)).is_some());
        let mut values = self.readings.iter().filter_map(|(_, values)| values.last().copied());
        let Some(value) = values.next() else {
            return Err(if is_number(word) {
                let message = format!("{} does not fit the decimal mark of the other numbers", quote(word));
                ReadError::malformed(line, message).settled_by(ReadOption::Decimal)
            } else {
                not_a_number(line, word, what)
            });
        };
        if let Some(other) = values.find(|&other| other != value)
            && self.doubt.is_none()
            && (self.doubts_points || word.contains(','))
        {
            let message = format!("{} may be {value} or {other}", quote(word));
            self.doubt = Some(ReadError::ambiguous(line, message, ReadOption::Decimal));
        }
        Ok(value)
    }

    /// Every number, in the order pushed.
    pub(crate) fn finish(self) -> Result<Vec<f64>> {
        match self.doubt {
            Some(doubt) if self.readings.len() > 1 => Err(doubt),
            _ => Ok(self.readings.into_iter().next().map(|(_, values)| values).unwrap_or_default()),
        }
    }
}
