//! Rival readings of one text, and the choice among them.

use std::cmp::Reverse;

use super::error::{ReadError, ReadErrorKind, Result};
use super::note::{Choice, Note};
use super::{Format, Network};

/// How well a reading explains the whole file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// It is possible, and worth a word.
    Weak,
    /// Nothing speaks against it. This is the fit of an ordinary edge list.
    Plain,
    /// The file has a pattern that only this reading explains, though chance could.
    Likely,
    /// Chance could not, or the file or the user says so.
    Certain,
}

pub(super) struct Reading {
    pub(super) format: Format,
    pub(super) fit: Fit,
    /// The evidence, as a clause.
    pub(super) reason: String,
    /// What the file is on this reading, as in "an edge list".
    pub(super) what: String,
    /// The setting that picks this reading.
    pub(super) choice: Choice,
    pub(super) network: Result<Network>,
}

impl Reading {
    pub(super) fn new(format: Format, fit: Fit, reason: impl Into<String>, network: Result<Network>) -> Self {
        let what = format.description().into();
        Self { format, fit, reason: reason.into(), what, choice: Choice::format(format), network }
    }

    pub(super) fn differs_from(&self, network: &Network) -> bool {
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
pub(super) fn choose(mut readings: Vec<Reading>, line: usize) -> Result<Network> {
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
        let note = Note::new(format!("read as {}, {link} {reason}", best.what)).or(rival.choice);
        network.account.notes.insert(0, note);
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
