//! What a reader tells the user besides the graph, and the settings that read a file otherwise.

use std::fmt;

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

/// A setting of [`Reader`](crate::io::Reader) that reads a file in another way.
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
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), choices: Vec::new() }
    }

    pub(crate) fn or(&mut self, choice: Choice) -> &mut Self {
        self.choices.push(choice);
        self
    }

    pub(crate) fn offer(
        &mut self,
        option: ReadOption,
        value: impl ToString,
        effect: impl Into<String>,
    ) -> &mut Self {
        self.or(Choice::new(option, value, effect))
    }
}

impl Choice {
    pub(crate) fn new(option: ReadOption, value: impl ToString, effect: impl Into<String>) -> Self {
        Self { option, value: value.to_string(), effect: effect.into() }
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

/// The method of [`Reader`](crate::io::Reader) that may get past an error, or give another reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum ReadOption {
    /// [`Reader::format`](crate::io::Reader::format).
    Format,
    /// [`Reader::radius`](crate::io::Reader::radius).
    Radius,
    /// [`Reader::encoding`](crate::io::Reader::encoding).
    Encoding,
    /// [`Reader::delimiter`](crate::io::Reader::delimiter).
    Delimiter,
    /// [`Reader::header`](crate::io::Reader::header).
    Header,
    /// [`Reader::columns`](crate::io::Reader::columns).
    Columns,
    /// [`Reader::decimal`](crate::io::Reader::decimal).
    Decimal,
    /// [`Reader::skip_lines`](crate::io::Reader::skip_lines).
    SkipLines,
    /// [`Reader::edge_values`](crate::io::Reader::edge_values).
    EdgeValues,
    /// [`Reader::at_most`](crate::io::Reader::at_most).
    AtMost,
    /// [`Reader::at_least`](crate::io::Reader::at_least).
    AtLeast,
    /// [`Reader::keep_zeros`](crate::io::Reader::keep_zeros).
    KeepZeros,
    /// [`Reader::directed`](crate::io::Reader::directed).
    Directed,
    /// [`Reader::two_mode`](crate::io::Reader::two_mode).
    TwoMode,
    /// [`Reader::read_clients`](crate::io::Reader::read_clients).
    Clients,
    /// [`Reader::stored_weights`](crate::io::Reader::stored_weights).
    StoredWeights,
    /// [`Reader::surface`](crate::io::Reader::surface).
    Surface,
    /// [`Reader::read_weights`](crate::io::Reader::read_weights).
    Weights,
    /// [`Reader::reach`](crate::io::Reader::reach).
    Reach,
}

impl ReadOption {
    /// The name of the method.
    pub fn name(self) -> &'static str {
        match self {
            Self::Format => "format",
            Self::Radius => "radius",
            Self::Encoding => "encoding",
            Self::Delimiter => "delimiter",
            Self::Header => "header",
            Self::Columns => "columns",
            Self::Decimal => "decimal",
            Self::SkipLines => "skip_lines",
            Self::EdgeValues => "edge_values",
            Self::AtMost => "at_most",
            Self::AtLeast => "at_least",
            Self::KeepZeros => "keep_zeros",
            Self::Directed => "directed",
            Self::TwoMode => "two_mode",
            Self::Clients => "read_clients",
            Self::StoredWeights => "stored_weights",
            Self::Surface => "surface",
            Self::Weights => "read_weights",
            Self::Reach => "reach",
        }
    }
}
