//! DOT, the language of Graphviz. Subgraphs are flattened.
//!
//! The grammar is here so that nesting has a limit and no tree of the whole file is built.

mod tokens;

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::declared::{self, Attributes, Edge, Naming, Node};
use crate::io::build::Edges;
use crate::io::diagnostic::{ReadError, Result, at_most};
use crate::io::network::{Names, Network, Way};
use crate::io::text::{self, MOST_TITLE_LINES};
use crate::io::{Format, Reader};
use tokens::{Token, Tokens};

/// The most edges that statements such as `{a b} -- {c d}` may add to a file. Their number can be
/// quadratic in its size.
const MOST_IMPLIED_EDGES: usize = 10_000_000;

pub(crate) fn sign(content: &str) -> Option<Format> {
    // In `graph a {}`, NetworkX has written an edge.
    let is_edge = |line: &str| line.ends_with("{}") || line.contains("{'");
    let opens_graph = |text: &str| Tokens::new(text).and_then(|mut tokens| read_head(&mut tokens)).is_ok();
    let lines = || text::statements(content, &['#']).take(MOST_TITLE_LINES).map(|(_, line)| line);
    let is_dot = if opens_graph(content) {
        !lines().next().is_some_and(is_edge) || lines().count() == 1
    } else {
        // DOT allows no title, but an error beats reading the file as a table.
        lines().any(|line| opens_graph(line) && !is_edge(line))
    };
    is_dot.then_some(Format::Dot)
}

/// Reads up to the brace that opens a graph, and returns the direction of its edges.
fn read_head(tokens: &mut Tokens<'_>) -> Result<Way> {
    if tokens.next.is_keyword("strict") {
        tokens.advance()?;
    }
    if !tokens.next.is_keyword("graph digraph") {
        return Err(tokens.expected("`graph` or `digraph`"));
    }
    let way = Way::directed_if(tokens.advance()?.is_keyword("digraph"));
    if tokens.is_at_name() {
        tokens.name()?;
    }
    if tokens.accept('{')? { Ok(way) } else { Err(tokens.expected("`{`")) }
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Vec<Network>> {
    let (mut tokens, mut networks, mut implied) = (Tokens::new(content)?, Vec::new(), 0);
    while networks.is_empty() || tokens.next != Token::End {
        let way = read_head(&mut tokens)?;
        let (attributes, edges) = (Attributes::new(options), Edges::new(options));
        let (ids, nodes, mentions, subgraphs) = Default::default();
        let mut graph =
            Parser { tokens: &mut tokens, attributes, way, ids, nodes, edges, mentions, subgraphs, implied };
        graph.read_body(Defaults::default(), 1)?;
        let Parser { attributes, ids, nodes, edges, .. } = graph;
        implied = graph.implied;
        networks.push(declared::assemble(&nodes, ids, edges, tokens.line, Naming::Id, &attributes)?);
        tokens.accept(';')?;
    }
    Ok(networks)
}

#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Node<'a>,
    edge: Edge<'a>,
}

struct Parser<'a, 't, 'o> {
    tokens: &'t mut Tokens<'a>,
    attributes: Attributes<'o>,
    way: Way,
    ids: Names,
    nodes: Vec<Node<'a>>,
    edges: Edges<'o>,
    /// The nodes named in the current statement of the graph. Those of a subgraph are a range.
    mentions: Vec<u32>,
    /// The nodes of each named subgraph so far, since it may be opened again.
    subgraphs: FxHashMap<Cow<'a, str>, Vec<u32>>,
    implied: usize,
}

impl<'a> Parser<'a, '_, '_> {
    /// Reads statements up to the closing brace.
    fn read_body(&mut self, mut defaults: Defaults<'a>, depth: usize) -> Result<()> {
        at_most(self.tokens.line, "nested subgraphs", depth as u64, Reader::MAX_DEPTH)?;
        while !self.tokens.accept('}')? {
            if self.tokens.next.is_keyword("node edge graph") {
                let owner = self.tokens.advance()?;
                for (name, value) in self.read_attributes()? {
                    if owner.is_keyword("node") {
                        set_of_node(&mut self.attributes, &mut defaults.node, &name, value);
                    } else if owner.is_keyword("edge") {
                        self.set_of_edge(&mut defaults.edge, &name, value);
                    }
                }
                declared::check_defaults(self.tokens.line, &defaults.node, &defaults.edge)?;
            } else if !self.tokens.accept(';')? {
                self.read_statement(&defaults, depth)?;
            }
            if depth == 1 {
                self.mentions.clear();
            }
        }
        Ok(())
    }

    /// Reads nodes, a chain of edges, a subgraph or `name = value`.
    fn read_statement(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<()> {
        let mut edge = Edge { line: self.tokens.line, ..defaults.edge.clone() };
        let is_subgraph = self.is_at_subgraph();
        let mut groups = vec![self.read_group(defaults, depth, false)?];
        while self.tokens.next == Token::Link {
            self.tokens.advance()?;
            groups.push(self.read_group(defaults, depth, true)?);
        }
        let attributes = self.read_attributes()?;
        if let [group] = &groups[..] {
            let members = if is_subgraph { &[] } else { &self.mentions[group.clone()] };
            self.implied += members.len().saturating_sub(1)
                * attributes.iter().map(|(_, value)| 1 + value.len()).sum::<usize>();
            at_most(
                edge.line,
                "attributes shared by lists of nodes",
                self.implied as u64,
                MOST_IMPLIED_EDGES,
            )?;
            for (&node, (name, value)) in itertools::iproduct!(members, &attributes) {
                set_of_node(&mut self.attributes, &mut self.nodes[node as usize], name, value.clone());
            }
            return Ok(());
        }
        attributes.into_iter().for_each(|(name, value)| self.set_of_edge(&mut edge, &name, value));
        declared::check_defaults(edge.line, &Node::default(), &edge)?;
        for pair in groups.windows(2) {
            self.implied +=
                pair[0].len().saturating_mul(pair[1].len()).saturating_sub(1).min(MOST_IMPLIED_EDGES + 1);
            at_most(edge.line, "edges between groups of nodes", self.implied as u64, MOST_IMPLIED_EDGES)?;
            for (&u, &v) in
                itertools::iproduct!(&self.mentions[pair[0].clone()], &self.mentions[pair[1].clone()])
            {
                self.attributes.add(&mut self.edges, [u, v], &edge, self.way)?;
            }
        }
        Ok(())
    }

    fn is_at_subgraph(&self) -> bool {
        self.tokens.next.is_keyword("subgraph") || self.tokens.next == Token::Mark('{')
    }

    /// Reads a subgraph or a list of nodes, and returns where its nodes are among the mentions.
    fn read_group(&mut self, defaults: &Defaults<'a>, depth: usize, is_head: bool) -> Result<Range<usize>> {
        let start = self.mentions.len();
        if self.is_at_subgraph() {
            let mut name = None;
            if !self.tokens.accept('{')? {
                self.tokens.advance()?;
                name = self.tokens.is_at_name().then(|| self.tokens.name()).transpose()?;
                if !self.tokens.accept('{')? {
                    return Err(self.tokens.expected("`{`"));
                }
            }
            self.read_body(defaults.clone(), depth + 1)?;
            if let Some(members) = name.map(|name| self.subgraphs.entry(name).or_default()) {
                let earlier = if is_head || self.tokens.next == Token::Link { members.len() } else { 0 };
                self.implied = at_most(
                    self.tokens.line,
                    "edges between groups of nodes",
                    (self.implied + earlier) as u64,
                    MOST_IMPLIED_EDGES,
                )?;
                members.extend(&self.mentions[start..]);
                self.mentions.extend(&members[..earlier]);
            }
            return Ok(start..self.mentions.len());
        }
        loop {
            let (line, name) = (self.tokens.line, self.tokens.name()?);
            if self.tokens.accept('=')? {
                return self.tokens.name().map(|_| start..start);
            } else if name.trim().is_empty() {
                return Err(ReadError::malformed(line, "the node has no name"));
            }
            // A port says only where on the node an edge is drawn.
            while self.tokens.accept(':')? {
                self.tokens.name()?;
            }
            let (place, is_new) = self.ids.insert(&name);
            if is_new {
                self.nodes.push(defaults.node.placed(line, None));
            }
            self.mentions.push(place as u32);
            if !self.tokens.accept(',')? {
                return Ok(start..self.mentions.len());
            }
        }
    }

    fn read_attributes(&mut self) -> Result<Vec<(Cow<'a, str>, Cow<'a, str>)>> {
        let mut attributes = Vec::new();
        while self.tokens.accept('[')? {
            while !self.tokens.accept(']')? {
                if !self.tokens.accept(',')? && !self.tokens.accept(';')? {
                    let name = self.tokens.name()?;
                    attributes.push((
                        name,
                        if self.tokens.accept('=')? { self.tokens.name()? } else { "true".into() },
                    ));
                }
            }
        }
        Ok(attributes)
    }

    fn set_of_edge(&mut self, edge: &mut Edge<'a>, name: &str, value: Cow<'a, str>) {
        if name == "dir" && matches!(&*value, "none" | "both" | "forward" | "back") {
            edge.way = Some(Way::directed_if(matches!(&*value, "forward" | "back")));
            edge.is_reversed = value == "back";
        } else {
            self.attributes.set_of_edge(edge, name, value);
        }
    }
}

fn set_of_node<'a>(attributes: &mut Attributes<'_>, node: &mut Node<'a>, name: &str, value: Cow<'a, str>) {
    match value.trim_end_matches('!').split_once(',') {
        Some((x, y)) if name == "pos" => node.set_plotted([x, y]),
        // `\N` stands for the name of the node.
        _ if value == "\\N" => {}
        _ => attributes.set_of_node(node, name, value),
    }
}
