//! What a reader tells the user besides the graph, and the settings that read a file otherwise.

use std::fmt;

use itertools::Itertools;

use super::Format;
use super::error::ReadOption;

/// Something that the reader dropped, skipped or assumed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Note {
    /// The doubt and the reading taken.
    pub message: String,
    /// The settings that give the other readings.
    pub choices: Vec<Choice>,
}

/// A setting of [`Reader`](super::Reader) that reads a file in another way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Choice {
    /// What to set.
    pub option: ReadOption,
    /// Its value as the command line spells it, in capitals where the user must fill it in. It is
    /// empty for a switch.
    pub value: String,
    /// What the setting does, beginning with a verb.
    pub effect: String,
}

impl Note {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), choices: Vec::new() }
    }

    pub(super) fn or(mut self, choice: Choice) -> Self {
        self.choices.push(choice);
        self
    }
}

impl Choice {
    pub(super) fn new(option: ReadOption, value: impl ToString, effect: impl Into<String>) -> Self {
        Self { option, value: value.to_string(), effect: effect.into() }
    }

    pub(super) fn format(format: Format) -> Self {
        Self::new(ReadOption::Format, format, format!("reads it as {}", format.description()))
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.choices.iter().try_for_each(|choice| write!(f, "; {choice}"))
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Reader::{}({}) {}", self.option.name(), self.value, self.effect)
    }
}

/// `1 loop` or `2 loops`.
pub(super) fn counted(count: usize, what: &str) -> String {
    format!("{count} {what}{}", if count == 1 { "" } else { "s" })
}

/// The first few of `items`, and how many more there are.
pub(super) fn listed(items: impl IntoIterator<Item = impl fmt::Display>) -> String {
    const MOST_SHOWN: usize = 8;
    let mut items = items.into_iter();
    let shown = items.by_ref().take(MOST_SHOWN).join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
