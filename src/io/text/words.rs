//! Lines and words of decoded text.

use crate::graph::Graph;
use crate::io::diagnostic::{ReadError, Result, at_most, quote};

/// The lines with their numbers from 1, without blanks at their ends.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.split_terminator('\n').map(str::trim_ascii))
}

/// The number of the last line that holds anything.
pub(crate) fn last_line(text: &str) -> usize {
    lines(text.trim_ascii_end()).count().max(1)
}

/// Where `part`, which is a slice of `whole`, begins in it.
pub(crate) fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr().saturating_sub(whole.as_ptr().addr())
}

/// The line on which `part`, a slice of `whole`, begins. Takes linear time.
pub(crate) fn line_of(whole: &str, part: &str) -> usize {
    LineCounter::new(whole).line_at(offset(whole, part))
}

/// Whether `text` begins with `prefix`, in any letter case.
pub(crate) fn begins_with(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// Turns rising byte offsets into line numbers, in linear time overall.
pub(crate) struct LineCounter<'a> {
    rest: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { rest: text.as_bytes(), offset: 0, line: 1 }
    }

    pub(crate) fn line_at(&mut self, offset: usize) -> usize {
        let (passed, rest) = self.rest.split_at(offset.saturating_sub(self.offset).min(self.rest.len()));
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count();
        self.offset += passed.len();
        self.rest = rest;
        self.line
    }
}

/// The value of a word of decimal digits; `u64::MAX` if it is larger.
#[inline]
pub(crate) fn digits(word: &str) -> Option<u64> {
    let push = |value: u64, byte: u8| {
        byte.is_ascii_digit().then(|| value.saturating_mul(10).saturating_add(u64::from(byte - b'0')))
    };
    word.bytes().try_fold(0, push).filter(|_| !word.is_empty())
}

/// The count that a header gives as `what`.
pub(crate) fn count(line: usize, word: Option<&str>, what: &str) -> Result<u64> {
    let word = word.ok_or_else(|| ReadError::malformed(line, format!("the header lacks {what}")))?;
    digits(word).ok_or_else(|| ReadError::expected(line, what, word))
}

/// The number of vertices that a header gives.
pub(crate) fn vertex_count(line: usize, word: Option<&str>) -> Result<usize> {
    at_most(line, "vertices", count(line, word, "the number of vertices")?, Graph::MAX_VERTICES)
}

/// The number of edges that a header gives.
pub(crate) fn edge_count(line: usize, word: Option<&str>) -> Result<usize> {
    at_most(line, "edges", count(line, word, "the number of edges")?, Graph::MAX_EDGES)
}

/// The two vertices that the next `words` number.
#[inline]
pub(crate) fn ends<'a>(
    line: usize,
    words: &mut impl Iterator<Item = &'a str>,
    count: usize,
) -> Result<[u32; 2]> {
    Ok([vertex(line, words.next(), count)?, vertex(line, words.next(), count)?])
}

/// The vertex that a file numbers `word`, counting from 1.
#[inline]
pub(crate) fn vertex(line: usize, word: Option<&str>, vertex_count: usize) -> Result<u32> {
    match word.and_then(digits) {
        Some(number) if (1..=vertex_count as u64).contains(&number) => Ok(number as u32 - 1),
        _ => Err(not_a_vertex(line, word, vertex_count)),
    }
}

#[cold]
fn not_a_vertex(line: usize, word: Option<&str>, vertex_count: usize) -> ReadError {
    let message = match word {
        None => "the line ends where a vertex should follow".into(),
        Some(word) => format!("expected a vertex from 1 to {vertex_count}, found {}", quote(word)),
    };
    ReadError::malformed(line, message)
}

/// Whether `word` is one of the space-separated `names`, in any letter case.
pub(crate) fn is_one_of(word: &str, names: &str) -> bool {
    names.split(' ').any(|name| name.eq_ignore_ascii_case(word))
}

/// How many lines may stand above the one by which a format shows itself.
pub(crate) const MOST_TITLE_LINES: usize = 10;

/// The error for a file that lists `found` of `what`, and whose header on `line` says `declared`.
pub(crate) fn miscount(content: &str, line: usize, what: &str, declared: u64, found: usize) -> ReadError {
    let cause = if (found as u64) < declared { "the file ends after" } else { "the file lists" };
    let message = format!("{cause} {found} {what}, but its header on line {line} declares {declared}");
    ReadError::at_end(content, message)
}

/// The lines that hold anything and do not begin with one of the `comment` marks.
pub(crate) fn statements<'a>(
    content: &'a str,
    comment: &'a [char],
) -> impl Iterator<Item = (usize, &'a str)> + Clone {
    lines(content).filter(move |(_, line)| !line.is_empty() && !line.starts_with(comment))
}
