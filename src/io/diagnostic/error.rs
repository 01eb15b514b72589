use std::fmt;

use super::note::{Choice, ReadOption};
use super::wording::quote;
use crate::Error;

pub(crate) type Result<T, E = ReadError> = std::result::Result<T, E>;

/// Why a file could not be read, and where.
///
/// ```
/// use domination::io::{ReadErrorKind, Reader};
///
/// let error = Reader::new().read("p ds 3 2\n1 2\n2 4\n".as_bytes()).unwrap_err();
/// assert_eq!((error.kind(), error.line()), (ReadErrorKind::Malformed, Some(3)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    kind: ReadErrorKind,
    line: Option<usize>,
    message: String,
    option: Option<ReadOption>,
    choices: Vec<Choice>,
}

/// The class of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The bytes could not be fetched or unpacked.
    Io(std::io::ErrorKind),
    /// The file breaks its format, or is cut short.
    Malformed,
    /// The file can be read in two ways; [`ReadError::option`] settles it.
    Ambiguous,
    /// The file is past a stated limit.
    TooLarge,
    /// This build does not read such a file, or the options do not fit it.
    Unsupported,
    /// The file has no column or attribute of the name or position asked for.
    MissingColumn,
    /// What was asked for as the number on an edge is not a number.
    NotNumeric,
}

impl ReadError {
    /// The class of the error.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The line at fault, from 1, if there is one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The cause, without the line and the option.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The option that may get past the error.
    pub fn option(&self) -> Option<ReadOption> {
        self.option
    }

    /// The settings that get past the error, where the reader knows their values.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }

    pub(crate) fn new(kind: ReadErrorKind, message: impl Into<String>) -> Self {
        Self { kind, line: None, message: message.into(), option: None, choices: Vec::new() }
    }

    #[cold]
    pub(crate) fn malformed(line: usize, message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Malformed, message).at(line)
    }

    #[cold]
    pub(crate) fn expected(line: usize, what: &str, found: &str) -> Self {
        Self::malformed(line, format!("expected {what}, found {}", quote(found)))
    }

    /// A fault that shows only at the end of `content`.
    pub(crate) fn at_end(content: &str, message: impl Into<String>) -> Self {
        Self::malformed(content.trim_ascii_end().split_terminator('\n').count().max(1), message)
    }

    pub(crate) fn unclosed_quote(line: usize) -> Self {
        Self::malformed(line, "a quote is never closed")
    }

    pub(crate) fn ambiguous(line: usize, message: impl Into<String>, option: ReadOption) -> Self {
        Self::new(ReadErrorKind::Ambiguous, message).at(line).settled_by(option)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Unsupported, message)
    }

    #[allow(dead_code, reason = "unused once every format is built in")]
    pub(crate) fn needs_feature(what: &str, feature: &str) -> Self {
        Self::unsupported(format!("{what} needs the `{feature}` cargo feature"))
    }

    pub(crate) fn at(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }

    pub(crate) fn settled_by(mut self, option: ReadOption) -> Self {
        self.option = Some(option);
        self
    }

    pub(crate) fn or(mut self, choice: Choice) -> Self {
        self.option.get_or_insert(choice.option);
        if !self.choices.contains(&choice) {
            self.choices.push(choice);
        }
        self
    }

    pub(crate) fn offer(self, option: ReadOption, value: impl ToString, effect: impl Into<String>) -> Self {
        self.or(Choice::new(option, value, effect))
    }

    /// The same error, after a phrase that says where it lies.
    pub(crate) fn about(self, place: String) -> Self {
        Self { message: format!("{place}, {}", self.message), ..self }
    }

    pub(crate) fn of_kind(self, kind: ReadErrorKind) -> Self {
        Self { kind, ..self }
    }
}

/// Refuses a count above `limit`.
pub(crate) fn at_most(line: usize, what: &'static str, found: u64, limit: usize) -> Result<usize> {
    match usize::try_from(found) {
        Ok(count) if count <= limit => Ok(count),
        _ => Err(ReadError::from(Error::TooLarge { what, found, limit: limit as u64 }).at(line)),
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)?;
        match self.option {
            Some(option) if self.choices.is_empty() => write!(f, " (see Reader::{})", option.name()),
            _ => self.choices.iter().try_for_each(|choice| write!(f, "; {choice}")),
        }
    }
}

impl std::error::Error for ReadError {}

impl From<std::io::Error> for ReadError {
    fn from(error: std::io::Error) -> Self {
        Self::new(ReadErrorKind::Io(error.kind()), error.to_string())
    }
}

impl From<Error> for ReadError {
    fn from(error: Error) -> Self {
        match error {
            Error::TooLarge { .. } => Self::new(ReadErrorKind::TooLarge, error.to_string()),
            _ => Self::unsupported(error.to_string()),
        }
    }
}
