//! Rival readings of one text, and the choice among them.

use std::cmp::Reverse;

use crate::io::Format;
use crate::io::diagnostic::{Choice, Note, ReadError, ReadErrorKind, Result};
use crate::io::network::Network;
use crate::io::table::Table;

/// How well a reading explains the whole file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// It is possible, and worth a word.
    Weak,
    /// Nothing speaks against it. This is the fit of an ordinary edge list.
    Plain,
    /// The file has a pattern that only this reading explains, though chance could.
    Likely,
    /// Chance could not, or the file or the user says so.
    Certain,
}

pub(crate) struct Reading {
    pub(crate) format: Format,
    pub(crate) fit: Fit,
    /// The evidence, as a clause.
    pub(crate) reason: String,
    /// What the file is on this reading, as in "an edge list".
    pub(crate) what: String,
    /// The setting that picks this reading.
    pub(crate) choice: Choice,
    pub(crate) network: Result<Network>,
}

impl Reading {
    pub(crate) fn new(format: Format, fit: Fit, reason: impl Into<String>, network: Result<Network>) -> Self {
        let what = format.description().into();
        Self { format, fit, reason: reason.into(), what, choice: Choice::format(format), network }
    }

    /// A reading that can only say why `format` is refused.
    pub(crate) fn refusal(format: Format, fit: Fit, error: ReadError) -> Self {
        Self::new(format, fit, "", Err(error))
    }

    fn differs_from(&self, network: &Network) -> bool {
        self.network.as_ref().is_ok_and(|own| own.graph != network.graph)
    }

    fn has_other_labels(&self, network: &Network) -> bool {
        let differs =
            |own: &Network| own.graph.vertices().any(|vertex| own.label(vertex) != network.label(vertex));
        self.network.as_ref().is_ok_and(differs)
    }
}

/// Takes the reading that fits best. A rival with another graph makes that an error if it fits as
/// well, and a note if it fits nearly as well. `line` is where the data begins.
pub(crate) fn choose(mut readings: Vec<Reading>, line: usize) -> Result<Network> {
    readings.sort_by_key(|reading| Reverse((reading.fit, reading.network.is_ok())));
    let mut readings = readings.into_iter();
    let best = readings.next().ok_or_else(|| ReadError::malformed(line, "the file holds no graph"))?;
    let mut network = match best.network {
        Ok(network) => network,
        Err(error) => return Err(explain(error, best.fit, readings)),
    };
    let is_close =
        |fit: Fit| fit == best.fit || (best.fit != Fit::Certain && fit as u8 + 1 == best.fit as u8);
    for rival in readings.filter(|rival| is_close(rival.fit)) {
        if !rival.differs_from(&network) && (rival.fit == best.fit || !rival.has_other_labels(&network)) {
            continue;
        } else if rival.fit == best.fit {
            let message = format!("this may be {}, or {}, since {}", best.what, rival.what, rival.reason);
            let error = ReadError::ambiguous(line, message, rival.choice.option);
            return Err(error.or(best.choice).or(rival.choice));
        }
        let (link, reason) =
            if best.fit == Fit::Plain { ("though", &rival.reason) } else { ("since", &best.reason) };
        let message = format!("read as {}, {link} {reason}", best.what);
        network.account.notes.insert(0, Note { message, choices: vec![rival.choice] });
    }
    (network.account.format, network.account.reason) = (Some(best.format), best.reason.into());
    Ok(network)
}

/// The error of the reading that got furthest, with the settings under which the file can be read.
fn explain(mut error: ReadError, fit: Fit, rivals: impl Iterator<Item = Reading>) -> ReadError {
    let mut choices = Vec::new();
    for rival in rivals {
        match rival.network {
            Ok(_) => choices.push(rival.choice),
            Err(other)
                if fit <= Fit::Plain
                    && error.kind() == ReadErrorKind::Malformed
                    && other.line() > error.line() =>
            {
                error = other;
            }
            Err(_) => {}
        }
    }
    choices.into_iter().fold(error, ReadError::or)
}

/// Puts what was found out about `table` in the account of its network.
pub(crate) fn with_account(network: Result<Network>, table: &Table<'_>) -> Result<Network> {
    network.map(|mut network| {
        network.account.follow(table.account.clone());
        network.attributes.clone_from(&table.attributes);
        network
    })
}

pub(crate) const AS_ASKED: &str = "it was asked for";

pub(crate) const BY_EXTENSION: &str = "the extension of the file names it";
