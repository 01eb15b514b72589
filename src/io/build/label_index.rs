//! The vertices of a file that names them only where it uses them.

use rustc_hash::FxHashMap;

use super::edges::Edges;
use crate::io::Format;
use crate::io::diagnostic::{Choice, Note, ReadError, ReadOption, Result, quote};
use crate::io::network::{Labels, Names, Network, labels};
use crate::io::text::{self, is_number};

/// Labels in the order of their first use.
#[derive(Default)]
pub(crate) struct LabelIndex {
    names: Names,
    /// The line on which each first occurs.
    lines: Vec<usize>,
    /// One more than the place of each small number, which spares most files the hashing.
    small: Vec<u32>,
}

impl LabelIndex {
    #[inline]
    pub(crate) fn place(&mut self, line: usize, label: &str) -> u32 {
        // The bound keeps the table within a few times the size of the names.
        let bound = 16 * self.lines.len() as u64 + 1024;
        let Some(number) = labels::plain_number(label).filter(|&number| number < bound) else {
            return self.insert(line, label);
        };
        let number = number as usize;
        if self.small.len() <= number {
            self.small.resize(number + 1, 0);
        }
        if self.small[number] == 0 {
            self.small[number] = self.insert(line, label) + 1;
        }
        self.small[number] - 1
    }

    fn insert(&mut self, line: usize, label: &str) -> u32 {
        let (place, is_new) = self.names.insert(label);
        if is_new {
            self.lines.push(line);
        }
        place as u32
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn find(&self, label: &str) -> Option<usize> {
        self.names.find(label)
    }

    pub(crate) fn get(&self, place: usize) -> Option<&str> {
        self.names.get(place)
    }

    pub(crate) fn contains(&self, label: &str) -> bool {
        self.find(label).is_some()
    }

    /// Each label with the line of its first use.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, usize)> {
        self.names.iter().zip(self.lines.iter().copied())
    }

    /// The labels as numbers, if they are all whole.
    pub(crate) fn numbers(&self) -> Option<Vec<u64>> {
        self.names.iter().map(labels::number).collect()
    }

    /// The labels that are numbers with a fraction, as coordinates and weights are.
    pub(crate) fn fractions(&self) -> impl Iterator<Item = (&str, usize)> {
        self.iter().filter(|(name, _)| name.contains(['.', ',']) && is_number(name))
    }

    /// Refuses labels that are all numbers, some with a fraction.
    pub(crate) fn refuse_coordinates(&self) -> Result<()> {
        match self.fractions().next() {
            Some((name, line)) if self.numbers().is_none() && self.names.iter().all(is_number) => {
                let message = format!("{} looks like a coordinate, not a vertex", quote(name));
                let radius = Choice::new(ReadOption::Radius, "R", "joins the points at most R apart");
                let edges = Choice::format(Format::EdgeList);
                Err(ReadError::ambiguous(line, message, ReadOption::Radius).or(radius).or(edges))
            }
            _ => Ok(()),
        }
    }

    /// The network of `edges` between these vertices. Whole numbers are put in rising order.
    pub(crate) fn into_network(self, mut edges: Edges<'_>) -> Result<Network> {
        let line = self.lines.first().copied().unwrap_or(1);
        let Some(numbers) = self.numbers() else {
            let note = self.stray_name(edges.is_two_mode).or_else(|| self.lookalikes()).map(Note::new);
            let mut network = edges.into_network(line, self.len(), Labels::Names(self.names))?;
            network.account.notes.splice(..0, note);
            return Ok(network);
        };
        let mut sorted = numbers.clone();
        sorted.sort_unstable();
        sorted.dedup();
        let places: Vec<u32> =
            numbers.iter().map(|number| sorted.partition_point(|other| other < number) as u32).collect();
        edges.renumber(&places);
        edges.into_network(line, sorted.len(), Labels::Sorted(sorted))
    }

    /// A note on a word among numbers, which may be a slip or a missing value.
    fn stray_name(&self, is_two_mode: bool) -> Option<String> {
        if let Some((name, line)) =
            self.iter().find(|(name, _)| matches!(*name, "NA" | "NaN" | "nan" | "NULL" | "None" | "-"))
        {
            return Some(format!(
                "{} on line {line} is read as a vertex, though it may mark a missing value",
                quote(name)
            ));
        }
        let mut words = self.iter().filter(|(name, _)| !is_number(name));
        // Sites may have names where clients have numbers.
        let (name, line) = words.next().filter(|_| !is_two_mode)?;
        (2 * (1 + words.count()) < self.len()).then(|| {
            format!("{} on line {line} is read as a vertex, though most vertices are numbers", quote(name))
        })
    }

    /// A note on two labels that differ only in letter case, spaces or the spelling of a number.
    fn lookalikes(&self) -> Option<String> {
        let mut seen = FxHashMap::default();
        self.iter().find_map(|(name, line)| {
            let number = text::digits(name).filter(|&n| n < u64::MAX).or_else(|| labels::number(name));
            let key =
                number.map_or_else(|| name.to_lowercase().replace(' ', ""), |number| number.to_string());
            let other = seen.insert(key, name)?;
            Some(format!(
                "{} on line {line} and {} are read as different vertices",
                quote(name),
                quote(other)
            ))
        })
    }
}
