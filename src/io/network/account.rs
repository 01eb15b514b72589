//! What a reader records about its work.

use std::borrow::Cow;

use crate::io::Format;
use crate::io::diagnostic::{Note, ReadOption, counted};

/// A column of a table, and what it was read as.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Column {
    /// What it holds, such as `source`, `target`, `value`, `id`, `x` or `lat`.
    pub role: &'static str,
    /// Its position from the left, from 1.
    pub position: usize,
    /// Its name in the header.
    pub name: Option<String>,
}

/// Where a table has the labels of vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "only the hidden `front` shows it")]
pub enum Origin {
    Index,
    Header,
    Column(usize),
}

/// What a reader has to say about its work.
#[derive(Clone, Debug, Default)]
pub(crate) struct Account {
    pub(crate) format: Option<Format>,
    pub(crate) reason: Cow<'static, str>,
    pub(crate) columns: Vec<Column>,
    /// Those of the first ends or the sites, and those of the second ends or the clients.
    pub(crate) origins: [Option<Origin>; 2],
    pub(crate) left_out: Vec<String>,
    pub(crate) notes: Vec<Note>,
}

impl Account {
    pub(crate) fn note(&mut self, message: impl Into<String>) -> &mut Note {
        let place = self.notes.len();
        self.notes.push(Note::new(message));
        &mut self.notes[place]
    }

    /// Records a part of the file as left out, with a note that begins with `verb`.
    pub(crate) fn leave_out(&mut self, verb: &str, part: impl Into<String>) -> &mut Note {
        let part = part.into();
        let message = format!("{verb} {part}");
        self.left_out.push(part);
        self.note(message)
    }

    /// As [`Account::leave_out`], for `parts` that an option would use.
    pub(crate) fn unused(&mut self, parts: impl Into<String>) -> &mut Note {
        let parts = parts.into();
        let message = format!("{parts} are not used");
        self.left_out.push(parts);
        self.note(message)
    }

    pub(crate) fn skip_title(&mut self, last_line: usize) {
        self.leave_out("skipped", format!("the title, which ends on line {last_line}"));
    }

    pub(crate) fn drop_zeros(&mut self, count: usize) {
        if count > 0 {
            self.leave_out("dropped", counted(count, "stored zero")).offer(
                ReadOption::KeepZeros,
                "",
                "reads every stored entry as an edge",
            );
        }
    }

    /// Puts what was found earlier in front.
    pub(crate) fn follow(&mut self, earlier: Self) {
        self.origins = earlier.origins;
        self.columns.splice(..0, earlier.columns);
        self.left_out.splice(..0, earlier.left_out);
        self.notes.splice(..0, earlier.notes);
    }
}
