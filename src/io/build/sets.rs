//! A set system as a two-mode network: its elements are the sites, and its sets the clients.

use super::edges::Edges;
use crate::graph::Graph;
use crate::io::Reader;
use crate::io::diagnostic::{Result, at_most};
use crate::io::network::{Labels, Names, Network, Way};

/// So many sets are accepted from a file of any size.
const FEW_SETS: usize = 10_000;

pub(crate) struct Sets<'a> {
    line: usize,
    pub(crate) elements: usize,
    pub(crate) sets: usize,
    edges: Edges<'a>,
}

impl<'a> Sets<'a> {
    /// Begins a system with the counts that `content` declares on `line`.
    pub(crate) fn new(
        content: &str,
        line: usize,
        [elements, sets]: [u64; 2],
        options: &'a Reader,
    ) -> Result<Self> {
        at_most(line, "elements and sets", elements.saturating_add(sets), Graph::MAX_VERTICES)?;
        // Each set gets a name, which a small file must not ask for by the million.
        let sets = at_most(line, "sets in a file of this size", sets, content.len().max(FEW_SETS))?;
        Ok(Self { line, elements: elements as usize, sets, edges: Edges::new(options) })
    }

    pub(crate) fn add(&mut self, element: u32, set: u32) {
        self.edges.add(element, self.elements as u32 + set, Way::Unstated);
    }

    /// How many members the sets have so far.
    pub(crate) fn entries(&self) -> usize {
        self.edges.len()
    }

    /// The network, whose sets are labelled with `word` and their number. The number alone does too.
    pub(crate) fn into_network(self, word: &str) -> Result<Network> {
        let mut names = Names::default();
        (1..=self.sets).for_each(|set| _ = names.insert(&format!("{word} {set}")));
        let labels = [Labels::From(1), Labels::Names(names)];
        let network = self.edges.into_two_mode(self.line, [self.elements, self.sets], labels)?;
        let aliases = Some(Labels::sides(self.elements, [Labels::From(1), Labels::From(1)]));
        Ok(Network { aliases, is_set_system: true, ..network })
    }
}
