//! Lists, tuples and dictionaries as Python prints them. An item is split only when it is asked for,
//! so nothing recurses.

use std::borrow::Cow;

use itertools::Itertools;

use super::words;
use crate::io::diagnostic::{ReadError, Result, at_most, listed, quote};

/// The length of the string or bracketed group with which `text` begins, if it is ever closed.
pub(crate) fn group_length(text: &str) -> Option<usize> {
    let (bytes, mut depth, mut at) = (text.as_bytes(), 0usize, 0);
    loop {
        match *bytes.get(at)? {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
            // An apostrophe inside a word opens no string.
            quote @ (b'\'' | b'"') if at == 0 || !bytes[at - 1].is_ascii_alphanumeric() => {
                at += 1;
                while *bytes.get(at)? != quote {
                    at += 1 + usize::from(bytes[at] == b'\\');
                }
            }
            _ => {}
        }
        at += 1;
        if depth == 0 {
            return text.is_char_boundary(at).then_some(at);
        }
    }
}

/// The items of `text`, which commas, colons or blanks separate. A name stays with the group after
/// it, as in `edge(1, 2)`. An item that is never closed takes the rest.
pub(crate) fn items(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    let separates = |character: char| character.is_ascii_whitespace() || matches!(character, ',' | ':' | ';');
    std::iter::from_fn(move || {
        text = text.trim_start_matches(separates);
        while text.starts_with(['#', '%']) {
            text = text.split_once('\n')?.1.trim_start_matches(separates);
        }
        let word = match text.as_bytes().first()? {
            b'\'' | b'"' => 0,
            _ => {
                text.find(|character| separates(character) || "([{".contains(character)).unwrap_or(text.len())
            }
        };
        let rest = &text[word..];
        let group = if rest.starts_with(separates) { 0 } else { group_length(rest).unwrap_or(rest.len()) };
        let (item, after) = text.split_at(word + group);
        // A fact of a logic program ends in a full stop.
        text = if group > 0 { after.strip_prefix('.').unwrap_or(after) } else { after };
        Some(item)
    })
}

/// The name before the brackets of `item`, and the text between them.
pub(crate) fn unwrap(item: &str) -> Option<(&str, &str)> {
    let (name, group) = item.split_at(item.find(['(', '[', '{'])?);
    let is_name = name.chars().all(|character| character.is_alphanumeric() || "_.".contains(character));
    (is_name && group_length(group)? == group.len()).then(|| (name, &group[1..group.len() - 1]))
}

/// Whether the text between braces maps keys to values, and is no set.
pub(crate) fn is_mapping(inside: &str) -> bool {
    items(inside).next().is_some_and(|key| {
        inside[words::offset(inside, key) + key.len()..].trim_ascii_start().starts_with(':')
    })
}

/// The keys and values of a dictionary such as `{'weight': 2}`.
pub(crate) fn entries(item: &str) -> impl Iterator<Item = (&str, &str)> {
    Itertools::tuples(items(unwrap(item).map_or("", |(_, inside)| inside)))
}

/// The text of a string, the number in a wrapper such as `np.int64(3)`, and anything else as it is.
pub(crate) fn scalar(item: &str) -> Cow<'_, str> {
    let item = unwrap(item).filter(|(name, _)| name.starts_with("np.")).map_or(item, |(_, inside)| inside);
    let inside = ['\'', '"'].into_iter().find_map(|quote| item.strip_prefix(quote)?.strip_suffix(quote));
    match inside {
        Some(inside) if inside.contains('\\') => unescape(inside).into(),
        _ => inside.unwrap_or(item).into(),
    }
}

fn unescape(mut rest: &str) -> String {
    // JSON writes a rare character as two escapes, so the text is gathered in UTF-16.
    let mut units: Vec<u16> = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let hex = |length: usize| Some((u16::from_str_radix(escape.get(1..length)?, 16).ok()?, length));
        let known = match escape.as_bytes().first() {
            Some(b'u') => hex(5),
            Some(b'x') => hex(3),
            Some(b'n') => Some((10, 1)),
            Some(b'r') => Some((13, 1)),
            Some(b't') => Some((9, 1)),
            Some(&byte @ (b'\\' | b'\'' | b'"' | b'/')) => Some((byte.into(), 1)),
            _ => None,
        };
        let (unit, length) = known.unwrap_or((b'\\'.into(), 0));
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units)
}

pub(crate) const MAX_DEPTH: usize = 100;

/// Refuses brackets that are nested too deep, before anything is parsed.
pub(crate) fn check_depth(content: &str) -> Result<()> {
    let (mut depth, mut quote, mut is_escaped, mut line) = (0usize, None, false, 1);
    for byte in content.bytes() {
        line += usize::from(byte == b'\n');
        match (quote, byte) {
            (Some(mark), _) if (byte == mark && !is_escaped) || byte == b'\n' => quote = None,
            (Some(_), _) => {}
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => {
                depth = at_most(line, "nested brackets", depth as u64 + 1, MAX_DEPTH)?
            }
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    Ok(())
}

/// The name before the brackets of `item`, a slice of `content`, and the text between them.
pub(crate) fn open_group<'a>(content: &str, item: &'a str) -> Result<(&'a str, &'a str)> {
    unwrap(item).ok_or_else(|| {
        let message = if item == ELLIPSIS {
            "`...` stands for items that were not printed: save them all".into()
        } else if item.contains(['(', '[', '{']) {
            format!("the bracket in {} is never closed", quote(item))
        } else {
            format!("expected a list or a tuple, found {}", quote(item))
        };
        ReadError::malformed(words::line_of(content, item), message)
    })
}

/// What NumPy prints in place of the middle of a large array.
pub(crate) const ELLIPSIS: &str = "...";

/// The value of `name` in a map such as `{'weight': 2}`.
pub(crate) fn attribute<'r>(map: &'r str, name: &str) -> Option<Cow<'r, str>> {
    let entry = entries(map).find(|(key, _)| scalar(key).eq_ignore_ascii_case(name));
    entry.map(|(_, value)| scalar(value))
}

/// The keys of some maps, as a message lists them.
pub(crate) fn attribute_names<'r>(maps: impl Iterator<Item = &'r str>) -> String {
    listed(maps.flat_map(entries).map(|(key, _)| quote(&scalar(key))).unique())
}
