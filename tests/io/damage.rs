//! Damaged files give a graph, or an error with its place.

use std::fs;
use std::path::Path;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::round_trip::{files, sample};
use crate::{service, sides, survival};

const SPLINTERS: [&str; 24] = [
    "\n",
    " ",
    "\t",
    ",",
    ";",
    "\"",
    "[",
    "]",
    "<",
    ">",
    "&",
    "#",
    "%",
    "-",
    ".",
    "0",
    "~",
    "é",
    "e",
    "{",
    "99999999999999999999",
    "1e308",
    "x y\n",
    "source",
];

fn damage(bytes: &mut Vec<u8>, rng: &mut impl Rng) {
    let start = rng.random_range(0..=bytes.len()).min(rng.random_range(0..=2 * bytes.len()));
    let span = start..bytes.len().min(start + rng.random_range(0..6));
    match rng.random_range(0..8) {
        0 => bytes.truncate(start),
        1 => bytes.insert(start, rng.random()),
        2 => drop(bytes.drain(span)),
        3 => drop(bytes.drain(..start)),
        _ => drop(bytes.splice(span, SPLINTERS.choose(rng).unwrap().bytes())),
    }
}

fn files_in(folder: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/io").join(folder)).unwrap();
    let mut contents: Vec<_> = entries.map(|entry| fs::read(entry.unwrap().path()).unwrap()).collect();
    contents.sort();
    assert!(!contents.is_empty());
    contents
}

#[test]
fn damaged_files_give_a_graph_or_an_error_with_its_place() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut originals = files_in("samples");
    originals.extend((1..7).flat_map(|seed| files(&sample(seed))).map(|(_, file)| file.into_bytes()));
    for cells in (0..2).map(sides::sample) {
        let files = sides::weighted_files(&cells).into_iter().map(|(_, file)| file);
        originals.extend(files.chain(sides::set_files(&cells).map(|(_, file)| file)).map(String::into_bytes));
    }
    originals.extend(service::files(&service::sample(0)).into_iter().map(String::into_bytes));
    originals.extend(["2\n1 2\n3 4\n", "from,to,weight\n1,2,3\n"].map(|file| file.as_bytes().to_vec()));
    for _ in 0..30_000 {
        let mut bytes = originals.choose(&mut rng).unwrap().clone();
        (0..rng.random_range(1..4)).for_each(|_| damage(&mut bytes, &mut rng));
        bytes.push(if rng.random() { b'\n' } else { rng.random() });
        survival::check(&bytes);
    }
}

#[test]
fn what_fuzzing_found_stays_fixed() {
    files_in("found").iter().for_each(|input| survival::check(input));
}
