//! The edges of a file as they are read, with their numbers and directions where those are wanted.

use super::error::{ReadError, ReadErrorKind, ReadOption, Result, at_most};
use super::labels::Labels;
use super::note::{Choice, Note, counted};
use super::text::{is_one_of, quote};
use super::{Network, Reader, numbers};
use crate::graph::Graph;

/// An arc as the file lists it. See [`Reader::keep_links`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The vertex that it leaves.
    pub source: usize,
    /// The vertex that it enters.
    pub target: usize,
    /// Its number, if [`Reader::edge_values`] or a threshold asked for one.
    pub value: Option<f64>,
}

/// What a file says of the direction of an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Way {
    /// It has none.
    Both,
    /// Nothing, so only the order of its ends can tell.
    #[default]
    Unstated,
    /// It is an arc.
    Forward,
}

impl Way {
    pub(super) fn directed_if(is_directed: bool) -> Self {
        if is_directed { Self::Forward } else { Self::Both }
    }
}

pub(super) struct Edges<'a> {
    pub(super) options: &'a Reader,
    pairs: Vec<[u32; 2]>,
    /// One for each pair, if the options need them.
    ways: Vec<Way>,
    /// One for each pair, if the options need them.
    values: Vec<f64>,
    arcs: usize,
    has_unused_values: bool,
    /// Whether the format lists an edge at both of its ends, so that repeats are no news.
    pub(super) is_mirrored: bool,
}

impl<'a> Edges<'a> {
    pub(super) fn new(options: &'a Reader) -> Self {
        let (pairs, ways, values) = Default::default();
        Self { options, pairs, ways, values, arcs: 0, has_unused_values: false, is_mirrored: false }
    }

    /// Adds an edge without a number.
    #[inline]
    pub(super) fn add(&mut self, u: u32, v: u32, way: Way) {
        self.pairs.push([u, v]);
        self.arcs += usize::from(way == Way::Forward);
        if self.options.keeps_links {
            self.ways.push(way);
        }
    }

    pub(super) fn add_valued(&mut self, u: u32, v: u32, way: Way, value: f64) {
        self.add(u, v, way);
        if self.options.wants_values() {
            self.values.push(value);
        }
    }

    /// Adds an edge of a format that has room for just one number, which is `word`.
    #[inline]
    pub(super) fn add_weighted(
        &mut self,
        line: usize,
        [u, v]: [u32; 2],
        way: Way,
        word: Option<&str>,
    ) -> Result<()> {
        self.add(u, v, way);
        if self.options.wants_values() {
            self.options.check_sole_value()?;
            self.values.push(numbers::edge_value(line, word.ok_or_else(|| no_value().at(line))?)?);
        } else {
            self.has_unused_values |= word.is_some_and(|word| word != "1" && word != "1.0");
        }
        Ok(())
    }

    /// Gives every edge added so far its number.
    pub(super) fn set_values(&mut self, values: Vec<f64>) {
        self.values = values;
    }

    /// Records that the file gives the edges numbers other than 1.
    pub(super) fn mark_weighted(&mut self) {
        self.has_unused_values = !self.options.wants_values();
    }

    /// How many were added, with loops and repeats.
    pub(super) fn len(&self) -> usize {
        self.pairs.len()
    }

    pub(super) fn pairs(&self) -> &[[u32; 2]] {
        &self.pairs
    }

    pub(super) fn loops(&self) -> usize {
        self.pairs.iter().filter(|[u, v]| u == v).count()
    }

    /// Whether every pair is also listed the other way round.
    pub(super) fn is_symmetric(&self) -> bool {
        let mut forward = self.pairs.clone();
        let mut backward: Vec<_> = forward.iter().map(|&[u, v]| [v, u]).collect();
        forward.sort_unstable();
        backward.sort_unstable();
        forward == backward
    }

    pub(super) fn renumber(&mut self, places: &[u32]) {
        self.pairs.as_flattened_mut().iter_mut().for_each(|end| *end = places[*end as usize]);
    }

    /// The network of these edges, whose ends are all below `vertex_count`. An error names `line`.
    pub(super) fn into_network(self, line: usize, vertex_count: usize, labels: Labels) -> Result<Network> {
        at_most(line, "vertices", vertex_count as u64, Graph::MAX_VERTICES)?;
        let loops = self.loops();
        let listed = at_most(line, "edges", (self.len() - loops) as u64, Graph::MAX_EDGES)?;
        if self.options.wants_values() && self.values.len() != self.len() {
            return Err(no_value());
        }
        let graph =
            Graph::from_edges(vertex_count, self.pairs.iter().map(|&[u, v]| (u as usize, v as usize)))?;
        let repeats = if self.is_mirrored { 0 } else { listed - graph.edge_count() };
        let mut network = Network { labels, links: self.links(), ..graph.into() };
        let account = &mut network.account;
        for (count, what) in [(loops, "loop"), (repeats, "repeated edge")] {
            if count > 0 {
                account.leave_out("dropped", counted(count, what));
            }
        }
        if self.arcs > 0 && !self.options.keeps_links {
            let arcs = counted(self.arcs, "arc");
            let note = Note::new(format!(
                "ignored the direction of {arcs}: each end counts as a neighbour of the other"
            ));
            account.notes.push(note.or(Choice::new(ReadOption::KeepLinks, true, "keeps it")));
            account.left_out.push(format!("the direction of {arcs}"));
        }
        if self.has_unused_values {
            let filter =
                Choice::new(ReadOption::AtMost, "X", "keeps only the edges whose number is at most X");
            account.notes.push(Note::new("the numbers on the edges are not used").or(filter));
            account.left_out.push("the numbers on the edges".into());
        }
        Ok(network)
    }

    fn links(&self) -> Option<Vec<Link>> {
        if !self.options.keeps_links && !self.options.has_threshold() {
            return None;
        }
        let mut links = Vec::with_capacity(self.len());
        for (place, &[u, v]) in self.pairs.iter().enumerate().filter(|(_, [u, v])| u != v) {
            let link =
                Link { source: u as usize, target: v as usize, value: self.values.get(place).copied() };
            links.push(link);
            if self.ways.get(place) == Some(&Way::Both) {
                links.push(Link { source: link.target, target: link.source, ..link });
            }
        }
        Some(links)
    }
}

fn no_value() -> ReadError {
    ReadError::new(ReadErrorKind::MissingColumn, "the file does not give each edge a number")
}

impl Reader {
    pub(super) fn has_threshold(&self) -> bool {
        self.at_most.is_some() || self.at_least.is_some()
    }

    #[inline]
    pub(super) fn wants_values(&self) -> bool {
        self.edge_values.is_some() || self.has_threshold()
    }

    /// Refuses a column name that cannot mean the only number that a format has for an edge.
    pub(super) fn check_sole_value(&self) -> Result<()> {
        match &self.edge_values {
            Some(name) if !is_one_of(name, "weight value length distance cost 3") => {
                let message = format!("the edges have one number each, and no column {}", quote(name));
                let choice = Choice::new(ReadOption::EdgeValues, "weight", "reads that number");
                Err(ReadError::new(ReadErrorKind::MissingColumn, message).or(choice))
            }
            _ => Ok(()),
        }
    }

    /// The error for numbers that are wanted from a column or attribute which is not among `known`.
    pub(super) fn missing_value(&self, known: &str) -> ReadError {
        if known.is_empty() {
            return no_value();
        }
        let message = match &self.edge_values {
            Some(name) => format!("the edges have no column or attribute {}, only {known}", quote(name)),
            None => format!("a threshold needs the number on each edge, and the edges have {known}"),
        };
        let choice = Choice::new(ReadOption::EdgeValues, "COLUMN", "picks one of those");
        ReadError::new(ReadErrorKind::MissingColumn, message).or(choice)
    }

    /// Drops the edges whose number fails a threshold.
    pub(super) fn apply_thresholds(&self, network: &mut Network) -> Result<()> {
        let Some(links) = network.links.as_mut().filter(|_| self.has_threshold()) else { return Ok(()) };
        let range = self.at_least.unwrap_or(f64::NEG_INFINITY)..=self.at_most.unwrap_or(f64::INFINITY);
        links.retain(|link| link.value.is_some_and(|value| range.contains(&value)));
        let before = network.graph.edge_count();
        let kept = links.iter().map(|link| (link.source, link.target));
        network.graph = Graph::from_edges(network.graph.vertex_count(), kept)?;
        let dropped = before - network.graph.edge_count();
        if dropped > 0 {
            network
                .account
                .leave_out("dropped", format!("{dropped} of {} by the threshold", counted(before, "edge")));
        }
        if !self.keeps_links {
            network.links = None;
        }
        Ok(())
    }
}
