//! The names that a file gives its vertices.

use std::borrow::Cow;
use std::fmt;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::io::diagnostic::{Escaped, ReadError, Result, quote};
use crate::io::text::{self, is_number};

/// The greatest whole number that JSON readers and spreadsheets keep exactly.
const MAX_NUMBER: u64 = 1 << 53;

/// A vertex as its file names it. It prints with control characters escaped; `Debug` also puts a
/// name in quotes, so that it reads well inside a [`Violation`](crate::Violation).
///
/// ```
/// use domination::io::Label;
///
/// assert_eq!(format!("{} {:?}", Label::Number(7), Label::Name("hub")), "7 \"hub\"");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(untagged))]
pub enum Label<'a> {
    /// The file numbers its vertices.
    Number(u64),
    /// The file names them.
    Name(&'a str),
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Name(name) => Escaped(name).fmt(f),
        }
    }
}

impl fmt::Debug for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(_) => write!(f, "{self}"),
            Self::Name(_) => write!(f, "\"{self}\""),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Site,
    Client,
}

/// The label of every vertex, and the way back.
#[derive(Clone, Debug)]
pub(crate) enum Labels {
    /// Consecutive numbers from this one.
    From(u64),
    /// Rising numbers.
    Sorted(Vec<u64>),
    /// Whole numbers in the file's order, kept as names.
    Listed(Names),
    Names(Names),
    /// So many sites, and then the clients. Each side has labels of its own.
    Sides(usize, Box<[Labels; 2]>),
}

impl Labels {
    /// Numbers if every name is one as it stands, and else the names.
    pub(crate) fn numbers_or(names: Names) -> Self {
        if names.iter().all(|name| plain_number(name).is_some()) {
            Self::Listed(names)
        } else {
            Self::Names(names)
        }
    }

    pub(crate) fn sides(site_count: usize, labels: [Self; 2]) -> Self {
        Self::Sides(site_count, Box::new(labels))
    }

    /// The labels of some vertices, which are in rising order.
    pub(crate) fn select(&self, vertices: &[usize]) -> Self {
        match self {
            Self::From(first) => Self::Sorted(vertices.iter().map(|&vertex| first + vertex as u64).collect()),
            Self::Sorted(numbers) => Self::Sorted(vertices.iter().map(|&vertex| numbers[vertex]).collect()),
            Self::Listed(names) | Self::Names(names) => {
                let names = vertices.iter().filter_map(|&vertex| names.get(vertex)).collect();
                if matches!(self, Self::Listed(_)) { Self::Listed(names) } else { Self::Names(names) }
            }
            Self::Sides(..) => self.clone(),
        }
    }

    /// The labels that are text.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.sides_or_self()
            .iter()
            .filter_map(|side| if let Self::Names(names) = side { Some(names.iter()) } else { None })
            .flatten()
    }

    pub(crate) fn get(&self, vertex: usize) -> Option<Label<'_>> {
        match self {
            Self::From(first) => first.checked_add(vertex as u64).map(Label::Number),
            Self::Sorted(numbers) => numbers.get(vertex).copied().map(Label::Number),
            Self::Listed(names) => names.get(vertex).and_then(plain_number).map(Label::Number),
            Self::Names(names) => names.get(vertex).map(Label::Name),
            Self::Sides(sites, sides) if vertex < *sites => sides[0].get(vertex),
            Self::Sides(sites, sides) => sides[1].get(vertex - sites),
        }
    }

    /// The label on one line, which [`Labels::find`] takes for no other. Only a label with a control
    /// character is escaped.
    pub(crate) fn spell(&self, vertex: usize) -> String {
        let Some(label) = self.get(vertex) else { return String::new() };
        let (printed, Label::Name(name)) = (label.to_string(), label) else { return label.to_string() };
        if printed == name {
            return printed;
        }
        let mut spelled = Escaped(&name.replace('\\', "\\\\")).to_string();
        let is_taken = |text: &str| {
            self.sides_or_self()
                .iter()
                .any(|side| matches!(side, Self::Names(names) if names.find(text).is_some()))
        };
        // An escape of nothing sets it apart from a label that is written so.
        while is_taken(&spelled) {
            spelled += "\\u{}";
        }
        spelled
    }

    fn sides_or_self(&self) -> &[Self] {
        if let Self::Sides(_, sides) = self { &sides[..] } else { std::slice::from_ref(self) }
    }

    /// The vertex with this label; for consecutive numbers, perhaps one past the graph's end.
    /// `side` picks the sites or the clients, if there are both.
    pub(crate) fn find(&self, label: &str, side: Side) -> Option<usize> {
        let number = || text::digits(label).or_else(|| number(label));
        match self {
            Self::From(first) => number()?.checked_sub(*first)?.try_into().ok(),
            Self::Sorted(numbers) => numbers.binary_search(&number()?).ok(),
            Self::Listed(names) => names.find(&number()?.to_string()),
            Self::Names(names) => names.find(label).or_else(|| {
                let is_printed_so = |name| Label::Name(name).to_string() == label;
                let escaped =
                    || names.find(&unescape(label)?).or_else(|| names.iter().position(is_printed_so));
                label.contains('\\').then(escaped)?
            }),
            Self::Sides(sites, sides) => match side {
                Side::Site => sides[0].find(label, side).filter(|site| site < sites),
                Side::Client => sides[1].find(label, side)?.checked_add(*sites),
            },
        }
    }
}

/// Distinct names in the order of their first use. Two spellings that Unicode holds to be the same
/// text are one name, and the first is kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    /// The keys in one string, and where each ends.
    keys: String,
    ends: Vec<usize>,
    /// The fingerprint and the place of each key. A short key is found without a look at the others.
    places: HashTable<(u64, u32)>,
    /// The names that differ from their keys.
    spellings: FxHashMap<usize, Box<str>>,
}

impl Names {
    /// The place of `name`, and whether it is new.
    pub(crate) fn insert(&mut self, name: &str) -> (usize, bool) {
        let (key, place) = (key(name), self.len());
        if let Some(place) = self.find_key(&key) {
            return (place, false);
        }
        self.keys.push_str(&key);
        self.ends.push(self.keys.len());
        let (entry, hash) =
            ((fingerprint(&key), place as u32), |entry: &(u64, u32)| FxBuildHasher.hash_one(entry.0));
        self.places.insert_unique(hash(&entry), entry, hash);
        self.spellings.extend((key != name).then(|| (place, name.into())));
        (place, true)
    }

    fn key_at(&self, place: usize) -> &str {
        &self.keys[place.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[place]]
    }

    fn find_key(&self, key: &str) -> Option<usize> {
        let own = fingerprint(key);
        let is_same = |&(other, place): &(u64, u32)| {
            other == own && (key.len() < 8 || self.key_at(place as usize) == key)
        };
        self.places.find(FxBuildHasher.hash_one(own), is_same).map(|entry| entry.1 as usize)
    }

    /// Adds the name of a `what`, which must have one of its own.
    pub(crate) fn insert_new(&mut self, line: usize, what: &str, name: &str) -> Result<()> {
        let flaw = match self.insert(name) {
            _ if name.trim().is_empty() => "this one has none".into(),
            (_, false) => format!("{} is used twice", quote(name)),
            (_, true) => return Ok(()),
        };
        Err(ReadError::malformed(line, format!("each {what} needs a label of its own, and {flaw}")))
    }

    /// The names, if each is given and no two are the same.
    pub(crate) fn distinct<'a>(spellings: impl IntoIterator<Item = Option<&'a str>>) -> Option<Self> {
        let mut names = Self::default();
        let is_new =
            |name: Option<&str>| name.is_some_and(|name| !name.trim().is_empty() && names.insert(name).1);
        spellings.into_iter().all(is_new).then_some(names)
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.find_key(&key(name))
    }

    pub(crate) fn get(&self, place: usize) -> Option<&str> {
        let key = (place < self.len()).then(|| self.key_at(place));
        self.spellings.get(&place).map(|name| &**name).or(key)
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).filter_map(|place| self.get(place))
    }
}

impl<'a> FromIterator<&'a str> for Names {
    fn from_iter<I: IntoIterator<Item = &'a str>>(spellings: I) -> Self {
        let mut names = Self::default();
        spellings.into_iter().for_each(|name| _ = names.insert(name));
        names
    }
}

/// The bytes of a key of fewer than 8 below a leading 1, and else its hash with the highest bit set.
#[inline]
fn fingerprint(key: &str) -> u64 {
    match key.len() {
        0..8 => key.bytes().fold(1, |bits, byte| bits << 8 | u64::from(byte)),
        _ => FxBuildHasher.hash_one(key) | 1 << 63,
    }
}

fn key(name: &str) -> Cow<'_, str> {
    #[cfg(feature = "encodings")]
    if !name.is_ascii() {
        return unicode_normalization::UnicodeNormalization::nfc(name.trim()).collect::<String>().into();
    }
    name.trim().into()
}

/// A whole number that prints back as `word`.
#[inline]
pub(crate) fn plain_number(word: &str) -> Option<u64> {
    text::digits(word).filter(|&number| number <= MAX_NUMBER && (word.len() == 1 || !word.starts_with('0')))
}

/// A whole number, also as data frames write one: `12.0` or `1.2e+01`. `1.000` may be a thousand.
#[inline]
pub(crate) fn number(word: &str) -> Option<u64> {
    plain_number(word).or_else(|| {
        let (whole, decimals) = word.split_once('.')?;
        plain_number(whole).filter(|_| decimals != "000")?;
        let value: f64 = word.parse().ok()?;
        (value.fract() == 0.0 && value <= MAX_NUMBER as f64).then_some(value as u64)
    })
}

/// The label that [`Labels::spell`] wrote as `rest`.
fn unescape(mut rest: &str) -> Option<String> {
    let mut name = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        name += plain;
        if let Some((code, after)) = escape.strip_prefix("u{").and_then(|code| code.split_once('}')) {
            name.extend(u32::from_str_radix(code, 16).ok().and_then(char::from_u32));
            rest = after;
        } else {
            name.push(['\n', '\r', '\t', '\\']["nrt\\".find(escape.chars().next()?)?]);
            rest = &escape[1..];
        }
    }
    Some(name + rest)
}

/// Whether the names count from 0 or 1.
pub(crate) fn is_serial(names: &Names) -> bool {
    (0..2).any(|first| names.iter().zip(first..).all(|(name, place)| number(name) == Some(place)))
}

/// Whether a field could name a vertex, as a fraction or an empty field could not.
pub(crate) fn is_label(field: &str) -> bool {
    !field.is_empty() && (!is_number(field) || number(field).or(text::digits(field)).is_some())
}
