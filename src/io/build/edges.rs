//! The edges of a file as they are read, with their numbers and directions where those are wanted.

use itertools::Itertools;

use crate::graph::Graph;
use crate::io::Reader;
use crate::io::diagnostic::{Choice, ReadError, ReadErrorKind, ReadOption, Result, at_most, counted, quote};
use crate::io::network::{Labels, Link, Network, Way};
use crate::io::text::{is_number, is_one_of, literal, numbers};

pub(crate) struct Edges<'a> {
    pub(crate) options: &'a Reader,
    pairs: Vec<[u32; 2]>,
    /// One for each pair, if the options need them.
    ways: Vec<Way>,
    /// One for each pair, if the options need them.
    values: Vec<f64>,
    arcs: usize,
    has_unused_values: bool,
    /// Whether the format lists an edge at both of its ends, so that repeats are no news.
    pub(crate) is_mirrored: bool,
    /// Whether the first ends and the second lie on different sides.
    pub(crate) is_two_mode: bool,
}

impl<'a> Edges<'a> {
    pub(crate) fn new(options: &'a Reader) -> Self {
        let (pairs, ways, values) = Default::default();
        Self {
            options,
            pairs,
            ways,
            values,
            arcs: 0,
            has_unused_values: false,
            is_mirrored: false,
            is_two_mode: options.two_mode,
        }
    }

    /// Adds an edge without a number.
    #[inline]
    pub(crate) fn add(&mut self, u: u32, v: u32, way: Way) {
        self.pairs.push([u, v]);
        self.arcs += usize::from(way == Way::Forward);
        if self.options.directed || self.is_two_mode || self.options.client_labels.is_some() {
            self.ways.push(way);
        }
    }

    pub(crate) fn add_valued(&mut self, u: u32, v: u32, way: Way, value: f64) {
        self.add(u, v, way);
        if self.options.wants_values() || self.options.radius.is_some() {
            self.values.push(value);
        }
    }

    /// Adds an edge of a format that has room for just one number, which is `word`.
    #[inline]
    pub(crate) fn add_weighted(
        &mut self,
        line: usize,
        [u, v]: [u32; 2],
        way: Way,
        word: Option<&str>,
    ) -> Result<()> {
        self.add(u, v, way);
        if self.options.wants_values() {
            self.options.check_sole_value()?;
            self.values.push(self.options.edge_value(line, word.ok_or_else(|| no_value().at(line))?)?);
        } else {
            self.has_unused_values |= word.is_some_and(|word| word != "1" && word != "1.0");
        }
        Ok(())
    }

    /// Gives every edge added so far its number.
    pub(crate) fn set_values(&mut self, values: Vec<f64>) {
        self.values = values;
    }

    /// Records that the file gives the edges numbers other than 1.
    pub(crate) fn mark_weighted(&mut self) {
        self.has_unused_values = !self.options.wants_values();
    }

    /// How many were added, with loops and repeats.
    pub(crate) fn len(&self) -> usize {
        self.pairs.len()
    }

    pub(crate) fn pairs(&self) -> &[[u32; 2]] {
        &self.pairs
    }

    pub(crate) fn loops(&self) -> usize {
        self.pairs.iter().filter(|[u, v]| u == v).count()
    }

    /// Whether every pair is also listed the other way round.
    pub(crate) fn is_symmetric(&self) -> bool {
        let mut forward = self.pairs.clone();
        let mut backward: Vec<_> = forward.iter().map(|&[u, v]| [v, u]).collect();
        forward.sort_unstable();
        backward.sort_unstable();
        forward == backward
    }

    pub(crate) fn renumber(&mut self, places: &[u32]) {
        self.pairs.as_flattened_mut().iter_mut().for_each(|end| *end = places[*end as usize]);
    }

    /// The network of these edges, whose ends are all below `vertex_count`. An error names `line`.
    pub(crate) fn into_network(self, line: usize, vertex_count: usize, labels: Labels) -> Result<Network> {
        at_most(line, "vertices", vertex_count as u64, Graph::MAX_VERTICES)?;
        // A site and a client may have one name.
        let loops = if self.is_two_mode { 0 } else { self.loops() };
        let listed = at_most(line, "edges", (self.len() - loops) as u64, Graph::MAX_EDGES)?;
        if self.options.wants_values() && self.values.len() != self.len() {
            return Err(no_value());
        }
        let graph =
            Graph::from_edges(vertex_count, self.pairs.iter().map(|&[u, v]| (u as usize, v as usize)))?;
        let repeats = if self.is_mirrored { 0 } else { listed - self.distinct(&graph) };
        let mut network = Network { labels, links: self.links(), ..graph.into() };
        let account = &mut network.account;
        for (count, what) in [(loops, "loop"), (repeats, "repeated edge")] {
            if count > 0 {
                account.leave_out("dropped", counted(count, what));
            }
        }
        // An arc between a site and a client only says that the one serves the other.
        let tells_sides =
            self.is_two_mode || (self.options.client_labels.is_some() && !self.options.follows_paths());
        if self.arcs > 0 && !self.options.directed && !tells_sides {
            let arcs = counted(self.arcs, "arc");
            account
                .note(format!("ignored the direction of {arcs}: each end counts as a neighbour of the other"))
                .offer(ReadOption::Directed, "", "lets only the tail serve the head");
            account.left_out.push(format!("the direction of {arcs}"));
        }
        if self.has_unused_values {
            account.unused("the numbers on the edges").offer(
                ReadOption::AtMost,
                "X",
                "keeps only the edges whose number is at most X",
            );
        }
        Ok(network)
    }

    /// How many differ. Where the order of the ends counts, an arc and its reverse do.
    fn distinct(&self, graph: &Graph) -> usize {
        if self.ways.is_empty() {
            return graph.edge_count();
        }
        let is_two_mode = self.is_two_mode;
        let ordered = |(&[u, v], &way): (&[u32; 2], &Way)| {
            if way == Way::Both && !is_two_mode { [u.min(v), u.max(v)] } else { [u, v] }
        };
        let pairs = self.pairs.iter().zip(&self.ways).map(ordered);
        pairs.filter(|[u, v]| is_two_mode || u != v).sorted_unstable().dedup().count()
    }

    /// The links, if the options need more than the graph.
    fn links(&self) -> Vec<Link> {
        let link = |place: usize| Link {
            ends: self.pairs[place],
            way: self.ways.get(place).copied().unwrap_or_default(),
            value: self.values.get(place).copied().unwrap_or(f64::NAN),
        };
        (0..self.ways.len().max(self.values.len()).min(self.len())).map(link).collect()
    }
}

fn no_value() -> ReadError {
    ReadError::new(ReadErrorKind::MissingColumn, "the file does not give each edge a number")
}

impl Reader {
    /// The number on an edge, in a format whose decimal mark is the point.
    pub(crate) fn edge_value(&self, line: usize, word: &str) -> Result<f64> {
        let value = numbers::expect(line, word, numbers::EDGE_VALUE);
        self.check_length(line, value.map_err(|error| error.of_kind(ReadErrorKind::NotNumeric))?)
    }

    /// Refuses a column name that cannot mean the only number that a format has for an edge.
    pub(crate) fn check_sole_value(&self) -> Result<()> {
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
    pub(crate) fn missing_value(&self, known: &str) -> ReadError {
        if known.is_empty() {
            return no_value();
        }
        let message = match &self.edge_values {
            Some(name) => format!("the edges have no column or attribute {}, only {known}", quote(name)),
            None if self.for_distances => {
                format!("distances need the length of each edge, and the edges have {known}")
            }
            None if self.reach.is_some() => {
                format!("a reach needs the length of each edge, and the edges have {known}")
            }
            None => format!("a threshold needs the number on each edge, and the edges have {known}"),
        };
        let choice = Choice::new(ReadOption::EdgeValues, "COLUMN", "picks one of those");
        ReadError::new(ReadErrorKind::MissingColumn, message).or(choice)
    }
}

pub(crate) fn graph_of(vertex_count: usize, links: &[Link]) -> Result<Graph> {
    Ok(Graph::from_edges(vertex_count, links.iter().map(|link| link.ends.map(|end| end as usize).into()))?)
}

impl Edges<'_> {
    /// Adds an edge whose number, if one is wanted, is in a map such as `{'weight': 2}`.
    pub(crate) fn add_with_map(&mut self, line: usize, [u, v]: [u32; 2], map: &str) -> Result<()> {
        let options = self.options;
        if !options.wants_values() {
            if literal::entries(map).any(|(_, value)| is_number(value)) {
                self.mark_weighted();
            }
            self.add(u, v, Way::Unstated);
            return Ok(());
        }
        let word = literal::attribute(map, options.edge_values.as_deref().unwrap_or("weight"));
        let word =
            word.ok_or_else(|| options.missing_value(&literal::attribute_names([map].into_iter())).at(line))?;
        self.add_valued(u, v, Way::Unstated, options.edge_value(line, &word)?);
        Ok(())
    }
}
