//! Pieces of a file, counts and lists as messages show them.

use std::fmt::{self, Write};

use itertools::Itertools;

/// Text that prints with its control characters escaped.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| {
            if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
                write!(f, "{}", character.escape_default())
            } else {
                f.write_char(character)
            }
        })
    }
}

/// A piece of the file as a message shows it: short, and without control characters.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    let (shown, rest) = text.char_indices().nth(LONGEST).map_or((text, ""), |(end, _)| (&text[..end], "..."));
    format!("`{}{rest}`", Escaped(shown))
}

/// `1 loop` or `2 loops`.
pub(crate) fn counted(count: usize, what: &str) -> String {
    format!("{count} {what}{}", if count == 1 { "" } else { "s" })
}

/// The first few of `items`, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item = impl fmt::Display>) -> String {
    const MOST_SHOWN: usize = 8;
    let mut items = items.into_iter();
    let shown = items.by_ref().take(MOST_SHOWN).join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
