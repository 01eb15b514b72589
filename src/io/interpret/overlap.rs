//! The ends of an edge list whose header does not name them. Two columns of ends share many values,
//! and an index, a time stamp or an id shares few with either.

use std::hash::BuildHasher;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::reading::Fit;
use super::roles::{Ends, starts_with_key};
use crate::io::network::{is_label, labels};
use crate::io::table::Table;
use crate::io::text::{self, is_number};

/// How many columns are compared.
const COLUMNS: usize = 6;
/// With fewer rows, any pattern may be chance.
const ENOUGH_ROWS: usize = 8;

/// How many times more values a later pair must share than the first two columns.
const CLEARLY: f64 = 4.0;

#[derive(Default)]
struct Profile {
    rows: usize,
    /// For each value, the columns that hold it, as bits.
    holders: FxHashMap<u64, u8>,
    /// The same for small numbers, by their value.
    small: Vec<u8>,
    /// For each column, the rows in which the next one has the same value.
    loops: [usize; COLUMNS],
    /// Whether the first column ever fails to count the rows, and whether it ever falls.
    skips: bool,
    falls: bool,
}

const COUNTS_ROWS: &str = "the first column counts the rows, as an index does";

/// A whole number stands for itself, and any other text for its hash.
fn key(field: &str) -> u64 {
    labels::number(field).unwrap_or_else(|| FxBuildHasher.hash_one(field) | 1 << 63)
}

impl Profile {
    fn of(table: &Table<'_>, columns: &[usize]) -> Option<Self> {
        let (mut profile, mut previous) = (Self::default(), None);
        let is_read = table.all_rows(|row| {
            let keys: [u64; COLUMNS] = std::array::from_fn(|column| key(row.field(column)));
            for &column in columns {
                *profile.holders_of(
                    keys[column],
                    table.frame().map_or(table.content.len(), |frame| 8 * frame.rows),
                ) |= 1 << column;
                profile.loops[column] += usize::from(keys.get(column + 1) == Some(&keys[column]));
            }
            profile.skips |=
                previous.map_or(keys[0] > 1, |previous: u64| previous.checked_add(1) != Some(keys[0]));
            profile.falls |= previous.is_some_and(|previous| previous > keys[0]);
            previous = Some(keys[0]);
            profile.rows += 1;
            true
        });
        let small = (0..).zip(std::mem::take(&mut profile.small));
        profile.holders.extend(small.filter(|&(_, holders)| holders != 0));
        is_read.then_some(profile)
    }

    /// Numbers below `bound` need no hashing while the rows are read.
    fn holders_of(&mut self, value: u64, bound: usize) -> &mut u8 {
        if value >= bound as u64 {
            return self.holders.entry(value).or_default();
        }
        self.small.resize(self.small.len().max(value as usize + 1), 0);
        &mut self.small[value as usize]
    }

    fn values_in(&self, columns: Ends) -> impl Iterator<Item = u64> {
        let mask = 1 << columns[0] | 1 << columns[1];
        self.holders.iter().filter(move |(_, holders)| *holders & mask != 0).map(|(&value, _)| value)
    }

    /// The share of the values of two columns that both hold.
    fn overlap(&self, ends: Ends) -> f64 {
        let mask = 1 << ends[0] | 1 << ends[1];
        let shared = self.holders.values().filter(|&holders| holders & mask == mask).count();
        shared as f64 / self.values_in(ends).count().max(1) as f64
    }

    /// Whether two columns together hold nearly all the numbers from their least to their greatest.
    fn is_gapless(&self, ends: Ends) -> bool {
        let span = self.values_in(ends).minmax().into_option().map_or(0, |(least, most)| most - least);
        self.values_in(ends).count() as f64 >= 0.95 * (span as f64 + 1.0)
    }

    /// Whether the first two of three columns are the ends, and not the last two.
    fn key_is_end(&self, ends_in_number: bool) -> bool {
        let repeats = self.values_in([0, 0]).count() < self.rows;
        // The numbers of the edges are often those of vertices too.
        let clearly = if repeats { 1.0 } else { 2.0 };
        let is_linked = self.overlap([0, 1]) > clearly * self.overlap([1, 2]);
        (is_linked || ends_in_number && repeats) && 2 * self.loops[0] < self.rows
    }

    fn is_rare(&self, count: usize) -> bool {
        50 * count <= self.rows
    }
}

/// The columns that look more like the ends than the first two do, with the evidence. With
/// `is_needed`, the first two are known not to be the ends. They share at least `known_overlap`
/// of their values.
pub(crate) fn better_ends(
    table: &Table<'_>,
    is_needed: bool,
    known_overlap: f64,
) -> Option<(Ends, Fit, &'static str)> {
    let may_count = |first| table.sample.iter().zip(first..).all(|(row, number)| key(row.field(0)) == number);
    // No other pair could share enough more, which spares most lists with weights a second pass.
    if CLEARLY * known_overlap >= 1.0 && !(0..2).any(may_count) {
        return None;
    }
    let holds_labels = |&column: &usize| table.sample.iter().all(|row| is_label(row.field(column)));
    let later: Vec<usize> = (1..COLUMNS).filter(holds_labels).collect();
    let mut candidates = later.iter().tuple_windows().map(|(&first, &second)| [first, second]).peekable();
    candidates.peek()?;
    let profile = Profile::of(table, &[&[0], &later[..]].concat())?;
    if is_needed && table.header().is_some_and(starts_with_key) && profile.key_is_end(false) {
        return Some(([0, 1], Fit::Certain, "the first two columns share most values"));
    }
    let is_simple = |ends: &Ends| ends[1] > ends[0] + 1 || 2 * profile.loops[ends[0]] < profile.rows;
    let scored = candidates.filter(is_simple).map(|ends| (ends, profile.overlap(ends)));
    let (ends, overlap) = scored.reduce(|best, next| if next.1 > 1.5 * best.1 { next } else { best })?;
    if overlap == 0.0 && (profile.skips || is_needed) {
        return None;
    } else if is_needed {
        // Columns of a matrix share values too, but give few vertices or many loops.
        let is_graph = profile.values_in(ends).nth(2).is_some() && 4 * profile.loops[ends[0]] <= profile.rows;
        return is_graph.then_some((
            ends,
            Fit::Likely,
            "the header rules out the first column, and those two share values",
        ));
    }
    let is_numeric = table.sample.iter().all(|row| labels::number(row.field(0)).is_some());
    let are_names = || table.sample.iter().all(|row| ends.iter().all(|&end| !is_number(row.field(end))));
    if !profile.skips && are_names() {
        return Some((ends, if overlap > 0.0 { Fit::Likely } else { Fit::Weak }, COUNTS_ROWS));
    } else if !profile.skips && (profile.overlap([0, 1]) > 0.0 || profile.rows < ENOUGH_ROWS) {
        return beside_an_index(table, &profile, ends);
    }
    let is_unique = profile.values_in([0, 0]).count() == profile.rows;
    let is_time = table.sample.iter().all(|row| looks_like_time(row.field(0)));
    // One number in every row is the centre of a star, and one word a tag such as `edge`.
    let is_constant = profile.values_in([0, 0]).count() == 1;
    let is_key = is_unique || is_time || if is_constant { !is_numeric } else { is_numeric && !profile.falls };
    let is_clear = is_key
        && profile.is_rare(profile.loops[ends[0]])
        && (profile.rows >= ENOUGH_ROWS || is_time || (!is_numeric && profile.rows > 2));
    let fit = if is_clear && overlap >= 0.2 { Fit::Likely } else { Fit::Weak };
    (overlap >= 0.1 && CLEARLY * profile.overlap([0, 1]) < overlap).then_some((
        ends,
        fit,
        "the first two columns share few values, and a later pair shares many",
    ))
}

/// Whether the first column holds an end, though its name is that of a key. The third holds none.
pub(crate) fn key_is_end(table: &Table<'_>) -> bool {
    Profile::of(table, &[0, 1]).is_some_and(|profile| profile.key_is_end(true))
}

/// A first column that counts the rows may also be the vertices of a weighted path or tree. Then the
/// next two would make loops and repeats, or leave gaps among the vertices.
fn beside_an_index(table: &Table<'_>, profile: &Profile, ends: Ends) -> Option<(Ends, Fit, &'static str)> {
    let mut pairs = FxHashSet::default();
    table.all_rows(|row| {
        pairs.insert(ends.map(|end| key(row.field(end))));
        true
    });
    let flaws = profile.loops[ends[0]] + profile.rows - pairs.len();
    let branches = profile.values_in([ends[0]; 2]).count() < profile.rows;
    let least_overlap = if profile.is_gapless(ends) { 0.3 } else { 0.6 };
    let is_graph = profile.is_rare(flaws) && profile.overlap(ends) >= least_overlap;
    let has_own_loops = profile.rows > 2 && profile.loops[0] > 0 && flaws == 0 && profile.overlap(ends) > 0.0;
    let fit = if has_own_loops || (is_graph && branches && profile.rows >= ENOUGH_ROWS) {
        Fit::Likely
    } else {
        Fit::Weak
    };
    (profile.rows > 1 && 4 * flaws < profile.rows).then_some((ends, fit, COUNTS_ROWS))
}

/// A date or a time of day, such as `2024-05-17` or `09:30`, or the seconds or milliseconds since 1970.
fn looks_like_time(field: &str) -> bool {
    let is_epoch = matches!(field.len(), 10 | 13) && field.starts_with('1') && text::digits(field).is_some();
    is_epoch
        || field.starts_with(|first: char| first.is_ascii_digit())
            && field.contains(['-', '/', ':'])
            && field.chars().all(|character| character.is_ascii_digit() || "-/:.+ TZ".contains(character))
}
