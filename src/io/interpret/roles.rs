//! What the name of a column says of its role.

use itertools::Itertools;

use crate::io::network::Side;
use crate::io::table::{MOST_NAMED, Row, column_named, is_called, words};
use crate::io::text::is_one_of;

/// The names of the two end columns. A header uses both names of one pair, perhaps with an affix.
const END_NAMES: [(&str, &str); 14] = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("origin", "destination"),
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("sender", "receiver"),
    ("fbus", "tbus"),
    ("initnode", "termnode"),
];
const AFFIXES: [&str; 7] = ["", "id", "node", "nodeid", "vertex", "name", "bus"];

/// The words by which the names of two ends differ, as in `bus0` and `bus1`.
const TWINS: [(&str, &str); 9] = [
    ("0", "1"),
    ("1", "2"),
    ("a", "b"),
    ("i", "j"),
    ("u", "v"),
    ("from", "to"),
    ("source", "target"),
    ("src", "dst"),
    ("start", "end"),
];
const VERTEX_WORDS: &str =
    "node vertex id bus interactor protein gene genome station stop junction user person";
const SITES: &str =
    "site facility facilities depot station warehouse store supply supplier provider server candidate";
const CLIENTS: &str = "client customer household home consumer resident patient demand";
pub(crate) const MEASURES: &str = "weight cost length distance dist minutes duration km miles";

/// Names of columns that are no end of an edge.
pub(super) const KEYS: &str = "id index edge edgeid linkid";
/// Names of columns that are seldom one.
pub(super) const STAMPS: &str = "idx link suid time timestamp date datetime year unnamed0";
/// Further names for the number on an edge, which alone would not rule out a column as an end.
const AMOUNTS: &str = "w wt value score strength rating count capacity time";

pub(crate) type Ends = [usize; 2];

/// The words of a name, without those that only say that it holds labels.
fn stem(name: &str) -> Vec<String> {
    let is_affix = |word: &String| is_one_of(word, "id name point node code no number index idx location");
    let bare = |word: String| word.strip_suffix("id").map_or(word.clone(), String::from);
    words(name).into_iter().filter(|word| !is_affix(word)).map(bare).collect()
}

/// The side that a word such as `depot` or `customers` stands for.
pub(crate) fn side_of_word(word: &str) -> Option<Side> {
    let is_in =
        |names| is_one_of(word, names) || word.strip_suffix('s').is_some_and(|one| is_one_of(one, names));
    is_in(CLIENTS).then_some(Side::Client).or(is_in(SITES).then_some(Side::Site))
}

/// The side whose labels a column such as `fire_station_id` holds.
pub(crate) fn side_of(name: &str) -> Option<Side> {
    let stem = stem(name);
    let last = side_of_word(stem.last()?)?;
    // A `demand site` is a client.
    Some(stem.iter().filter_map(|word| side_of_word(word)).find(|&side| side == Side::Client).unwrap_or(last))
}

/// The one column of sites and the one of clients.
pub(crate) fn sided_ends(header: &[String]) -> Option<Ends> {
    let header = &header[..header.len().min(MOST_NAMED)];
    // `demand` alone is rather an amount, if another column may hold the clients.
    let is_other = |name: &&String| !name.is_empty() && !is_called(name, MEASURES);
    let others: Vec<&String> = header.iter().filter(is_other).collect();
    let is_amount = |name: &String| {
        (is_one_of(name, "demand") && !others.iter().take(2).contains(&name)) || name.ends_with(['s', 'S'])
    };
    let find = |side| {
        let columns = header.iter().positions(|name| side_of(name) == Some(side) && !is_amount(name));
        columns.unique_by(|&column| stem(&header[column])).exactly_one().ok()
    };
    let fixed = || {
        Some([
            affixed(header, "site").or(affixed(header, "facility"))?,
            affixed(header, "client").or(affixed(header, "customer"))?,
        ])
    };
    fixed()
        .or_else(|| Some([find(Side::Site)?, find(Side::Client)?]).filter(|_| paired_ends(header).is_none()))
}

fn affixed(header: &[String], stem: &str) -> Option<usize> {
    column_named(header, &AFFIXES.map(|affix| format!("{stem}{affix} {affix}{stem}")).join(" "))
}

pub(crate) fn named_ends(header: &[String]) -> Option<Ends> {
    let find = |(source, target): &(&str, &str)| Some([affixed(header, source)?, affixed(header, target)?]);
    END_NAMES.iter().find_map(find).or_else(|| sided_ends(header))
}

/// Names such as `node1` and `node2` or `u` and `v`, which may also be those of vertices. Twins
/// whose names do not speak of vertices count only at the front of the table.
pub(crate) fn paired_ends(header: &[String]) -> Option<Ends> {
    let names: Vec<Vec<String>> = header.iter().take(MOST_NAMED / 4).map(|name| words(name)).collect();
    let are_twins = |&[first, second]: &Ends| {
        let mut differences = names[first].iter().zip(&names[second]).filter(|(one, other)| one != other);
        names[first].len() == names[second].len()
            && differences.next().is_some_and(|(one, other)| TWINS.contains(&(one, other)))
            && differences.next().is_none()
    };
    let pairs = || {
        (0..names.len())
            .flat_map(|first| (0..names.len()).map(move |second| [first, second]))
            .filter(are_twins)
    };
    let of_vertices = |&[first, _]: &Ends| match names[first].as_slice() {
        [letter] => is_one_of(letter, "u i"),
        name => name.iter().any(|word| is_one_of(word, VERTEX_WORDS)),
    };
    let is_in_front = |&[first, second]: &Ends| first + second == 1 && names[first].len() > 1;
    pairs().find(is_in_front).or_else(|| pairs().find(of_vertices))
}

/// The columns that a header calls the ends of an edge.
pub(crate) fn ends_in(names: &[String]) -> Option<[usize; 2]> {
    named_ends(names).or_else(|| paired_ends(names))
}

/// Whether a header of three names ends in one for the number on an edge, as `id,friend,w` does.
pub(crate) fn ends_in_number(header: &Row) -> bool {
    let [_, second, third] = header.filled() else { return false };
    // In `id,v,w` the two letters are of one kind.
    let is_number = |name: &str| is_called(name, MEASURES) || is_called(name, AMOUNTS);
    is_number(third) && !is_number(second) && (second.len() > 1 || third.len() > 1)
}

/// Whether the first of three names is one such as `id` or `year`, and the second may be that of an end.
pub(super) fn starts_with_key(header: &Row) -> bool {
    let [first, second, _] = header.filled() else { return false };
    (is_called(first, KEYS) || is_called(first, STAMPS)) && !is_called(second, MEASURES)
}

/// Whether three or more names differ only in their numbers.
pub(crate) fn is_series(header: &Row) -> bool {
    let names = header.filled().iter().filter(|name| !name.is_empty());
    header.width() > 2 && names.map(|name| name.replace(char::is_numeric, "")).all_equal()
}
