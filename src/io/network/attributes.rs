//! A number for each vertex or edge: weights, values and requirements.

use std::ops::RangeInclusive;

use super::labels::Side;
use crate::io::diagnostic::{ReadError, Result, quote};
use crate::problem::MixedRequirement;

/// What the numbers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Quantity {
    /// What a header may call it. The first name is its own.
    pub(crate) names: &'static str,
    /// The vertices that have it; `None` for the edges.
    pub(crate) side: Option<Side>,
}

impl Quantity {
    pub(crate) const WEIGHT: Self = Self { names: "weight cost price rent", side: Some(Side::Site) };
    pub(crate) const EDGE_WEIGHT: Self = Self { side: None, ..Self::WEIGHT };
    pub(crate) const VALUE: Self = Self { names: "value worth population demand", side: Some(Side::Client) };
    pub(crate) const REQUIREMENT: Self = Self { names: "requirement need demand", side: Some(Side::Client) };
    #[cfg(feature = "front")]
    pub(crate) const CAPACITY: Self = Self { names: "capacity limit supply", side: Some(Side::Site) };
    #[cfg(feature = "front")]
    pub(crate) const LOAD: Self = Self { names: "load demand traffic", side: Some(Side::Client) };

    pub(crate) fn name(self) -> &'static str {
        self.names.split(' ').next().unwrap_or_default()
    }
}

/// A row that gives a vertex or an edge a number.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) line: usize,
    /// The vertex, or one end of the edge, or both with a blank between them.
    pub(crate) label: Box<str>,
    pub(crate) other_end: Option<Box<str>>,
    pub(crate) value: f64,
    /// `+1` is a requirement of its own.
    pub(crate) has_plus: bool,
}

impl Entry {
    pub(crate) fn new(line: usize, label: impl Into<Box<str>>, word: &str) -> Self {
        let value = word.trim().parse().unwrap_or(f64::NAN);
        Self { line, label: label.into(), other_end: None, value, has_plus: word.starts_with('+') }
    }

    fn unlike(&self, expected: String) -> ReadError {
        let found = if self.value.is_nan() { "no number".into() } else { quote(&self.value.to_string()) };
        ReadError::malformed(self.line, format!("expected {expected}, found {found}"))
    }

    /// The value, which is a `what` and so not negative.
    pub(crate) fn amount(&self, what: &str) -> Result<f64> {
        let amount = Some(self.value).filter(|value| (0.0..f64::INFINITY).contains(value));
        amount.ok_or_else(|| self.unlike(format!("a {what} that is finite and not negative")))
    }

    pub(crate) fn mixed_requirement(&self) -> Result<MixedRequirement> {
        Ok(match self.requirement(&(-1..=1))? {
            -1 => MixedRequirement::Banned,
            0 => MixedRequirement::Free,
            _ if self.has_plus => MixedRequirement::Paired,
            _ => MixedRequirement::Dominated,
        })
    }

    pub(crate) fn requirement(&self, allowed: &RangeInclusive<i64>) -> Result<i64> {
        if self.value.fract() == 0.0 && allowed.contains(&(self.value as i64)) {
            return Ok(self.value as i64);
        }
        Err(self.unlike(match (*allowed.start(), *allowed.end()) {
            (i64::MIN, i64::MAX) => "a whole requirement".into(),
            (least, i64::MAX) => format!("a whole requirement of at least {least}"),
            (least, most) => format!("a whole requirement from {least} to {most}"),
        }))
    }

    pub(crate) fn repeats(&self, what: &str, earlier: &Self) -> ReadError {
        ReadError::malformed(self.line, format!("this {what} already has another value, {}", earlier.value))
    }
}

/// The numbers of one quantity.
#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub(crate) quantity: Quantity,
    pub(crate) entries: Vec<Entry>,
    /// Whether they come with the graph itself, and so may also be on the other side, on loops and
    /// on parallel edges.
    pub(crate) is_of_graph: bool,
}
