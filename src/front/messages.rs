//! The notes and errors of a reader, with flags in place of its methods.

use std::path::Path;

use super::Host;
use super::failure::{Cause, Failure};
use super::files::is_standard_stream;
use crate::io::frame::{Cells, Frame};
use crate::io::{Choice, Network, Note, ReadError, ReadErrorKind, ReadOption};

/// Tells the notes on a network from `path`, or describes its error.
pub fn accept(path: &Path, network: Result<Network, ReadError>, host: &dyn Host) -> Result<Network, Failure> {
    let network = network.map_err(|error| describe(path, &error))?;
    network.remarks().iter().for_each(|remark| host.note(format!("{}: {}", name(path), spell(remark))));
    Ok(network)
}

/// A note with the flags that give its other readings.
pub fn spell(note: &Note) -> String {
    format!("{}{}", note.message, flags(&note.choices))
}

fn flags(choices: &[Choice]) -> String {
    let flag = |choice: &Choice| {
        let name = choice.option.name().trim_start_matches("read_").replace('_', "-");
        let space = if choice.value.is_empty() { "" } else { " " };
        format!("; --{name}{space}{} {}", choice.value, choice.effect)
    };
    choices.iter().map(flag).collect()
}

fn name(path: &Path) -> String {
    if is_standard_stream(path) { "stdin".into() } else { path.display().to_string() }
}

pub(super) fn describe(path: &Path, error: &ReadError) -> Failure {
    let line = error.line().map(|line| format!(", line {line}")).unwrap_or_default();
    let advice = match error.option() {
        _ if !error.choices().is_empty() => &flags(error.choices()),
        Some(ReadOption::Format) => "; if the format is another, name it with --format",
        Some(ReadOption::Radius) => "; give --radius R, or --format edge-list if the rows are edges",
        Some(ReadOption::Encoding) => "; name the encoding, as in --encoding windows-1252",
        Some(ReadOption::Delimiter) => "; --delimiter says what separates the fields",
        Some(ReadOption::Header) => "; say which with --header yes or --header no",
        Some(ReadOption::Columns) => {
            "; name the columns, as in --columns source=2,target=3 or --columns id,x,y"
        }
        Some(ReadOption::Decimal) => "; name the mark with --decimal point or --decimal comma",
        _ => "",
    };
    let cause = if let ReadErrorKind::Io(kind) = error.kind() { Cause::Io(kind) } else { Cause::Input };
    Failure { message: format!("{}{line}: {}{advice}", name(path), error.message()), cause }
}

/// An error in data in memory, after the words that say where it lies.
pub(super) fn describe_data(place: &str, error: &ReadError) -> Failure {
    // A doubt about the whole is one about what kind of thing was passed.
    let is_misuse = error.kind() == ReadErrorKind::Ambiguous && error.line().is_none();
    let cause = if is_misuse { Cause::Usage } else { Cause::Input };
    Failure { message: format!("{place}{}{}", error.message(), flags(error.choices())), cause }
}

/// An error in `frame`, which names the `row` by its index.
pub(super) fn describe_frame(prefix: &str, row: &str, frame: &Frame, error: &ReadError) -> Failure {
    let place = error.line().and_then(|line| line.checked_sub(Frame::FIRST_LINE));
    let Some(place) = place.filter(|&place| place < frame.rows) else { return describe_data(prefix, error) };
    let mut label = String::new();
    frame.index.spell(place, &mut label);
    let quote = if matches!(frame.index, Cells::Text(..)) { "'" } else { "" };
    describe_data(&format!("{prefix}at the {row} {quote}{label}{quote}, "), error)
}
