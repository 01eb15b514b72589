//! Nodes and links, as NetworkX, D3, Cytoscape, vis.js, graphology and the JSON Graph Format have them.

use std::borrow::Cow;

use super::value::{Object, Value};
use crate::io::Reader;
use crate::io::diagnostic::{ReadError, Result, listed, quote};
use crate::io::formats::declared::{Attributes, Declared, Edge, Naming, Node};
use crate::io::network::{Names, Network, Way};
use crate::io::text::{self, LineCounter, is_one_of};

const SOURCE: &str = "source from src u";
const TARGET: &str = "target to dst v";

/// The members of a file that hold the graph.
pub(super) struct Parts<'a> {
    nodes: Option<Vec<(Option<String>, Value<'a>)>>,
    links: Vec<Value<'a>>,
    /// A list of neighbours for each node.
    adjacency: Option<Vec<Value<'a>>>,
    way: Way,
}

pub(super) fn find(root: Object<'_>) -> Option<Parts<'_>> {
    let has_links = |object: &Object<'_>| object.get("edges links adjacency").is_some();
    let way = |object: &Object<'_>| object.get("directed").map(|value| Way::directed_if(value.0 == "true"));
    let outer_way = way(&root);
    if let Some(elements) = root.get("elements").and_then(Value::list) {
        return Some(Parts::of_records(elements));
    }
    let graph = if has_links(&root) { root } else { root.inner("graph").inner("elements") };
    let nodes = graph.get("nodes vertices").and_then(|nodes| match nodes.object() {
        Some(by_id) => Some(by_id.iter().map(|(id, node)| (Some(id.to_owned()), node)).collect()),
        None => Some(nodes.list()?.into_iter().map(|node| (None, node)).collect()),
    });
    let (links, adjacency) =
        (graph.get("edges links").and_then(Value::list), graph.get("adjacency").and_then(Value::list));
    let way = way(&graph).or(outer_way).unwrap_or_default();
    (links.is_some() || (nodes.is_some() && (adjacency.is_some() || graph.get("directed").is_some())))
        .then(|| Parts { nodes, links: links.unwrap_or_default(), adjacency, way })
}

impl<'a> Parts<'a> {
    /// A list of edges, among which Cytoscape also puts the nodes.
    fn of_records(records: Vec<Value<'a>>) -> Self {
        let is_node = |record: &Value<'_>| {
            let data = record.object().and_then(|record| record.get("data")?.object());
            data.is_some_and(|data| data.get(SOURCE).is_none())
        };
        let (nodes, links): (Vec<_>, Vec<_>) = records.into_iter().partition(is_node);
        let nodes = (!nodes.is_empty()).then(|| nodes.into_iter().map(|node| (None, node)).collect());
        Self { nodes, links, adjacency: None, way: Way::Unstated }
    }
}

/// Whether a record is no link or node by its keys.
pub(super) fn is_foreign(record: Object<'_>) -> bool {
    record.get("data").is_none() && record.get(SOURCE).zip(record.get(TARGET)).is_none()
}

/// The members of `root` that are no part of the graph, such as a count of its vertices.
pub(super) fn other_members(root: &Object<'_>) -> String {
    let is_part = |name: &str, value: Value<'_>| {
        let is_group = value.0.starts_with(['[', '{']);
        is_one_of(name, "directed multigraph")
            || (is_group && is_one_of(name, "nodes vertices edges links adjacency elements graph data"))
    };
    listed(root.iter().filter(|&(name, value)| !is_part(name, value)).map(|(name, _)| quote(name)))
}

pub(super) fn read_records(content: &str, records: Vec<Value<'_>>, options: &Reader) -> Result<Network> {
    read(content, Parts::of_records(records), options)
}

struct Builder<'a, 'o> {
    content: &'a str,
    lines: LineCounter<'a>,
    attributes: Attributes<'o>,
    graph: Declared<'a>,
}

pub(super) fn read<'a>(content: &'a str, parts: Parts<'a>, options: &Reader) -> Result<Network> {
    let graph = Declared { way: parts.way, ..Declared::default() };
    let mut builder =
        Builder { content, lines: LineCounter::new(content), attributes: Attributes::new(options), graph };
    let has_nodes = parts.nodes.is_some();
    let mut nodes = parts.nodes.unwrap_or_default();
    nodes.sort_by_key(|(_, node)| text::offset(content, node.0));
    nodes.into_iter().for_each(|(id, node)| builder.add_node(id, node));
    builder.lines = LineCounter::new(content);
    parts.links.into_iter().try_for_each(|link| builder.add_link(link, None))?;
    builder.lines = LineCounter::new(content);
    builder.graph.is_mirrored = parts.adjacency.is_some();
    for (place, list) in parts.adjacency.iter().flatten().enumerate() {
        list.list().into_iter().flatten().try_for_each(|link| builder.add_link(link, Some(place)))?;
    }
    if has_nodes {
        builder.resolve_positions()
    } else {
        builder.imply_nodes()
    }
    builder.graph.finish(text::last_line(content), Naming::Id, &builder.attributes)
}

impl<'a> Builder<'a, '_> {
    fn line_of(&mut self, value: Value<'_>) -> usize {
        self.lines.line_at(text::offset(self.content, value.0))
    }

    fn add_node(&mut self, id: Option<String>, value: Value<'a>) {
        let mut node = Node::new(self.line_of(value), id.map(Cow::Owned));
        let Some(object) = value.object() else {
            node.id = node.id.take().or(Some(value.label()));
            return self.graph.nodes.push(node);
        };
        if let Some((x, y)) =
            object.get("position").and_then(Value::object).and_then(|at| at.get("x").zip(at.get("y")))
        {
            node.set_drawn("x", x.0);
            node.set_drawn("y", y.0);
        }
        let object = object.inner("data");
        node.id = node.id.take().or(object.get("id key name label").map(Value::label));
        node.id.get_or_insert_with(|| self.graph.nodes.len().to_string().into());
        for (name, value) in members(&object).filter(|(name, _)| !is_one_of(name, "id key")) {
            self.attributes.set_of_node(&mut node, &name, value.text());
        }
        self.graph.nodes.push(node);
    }

    /// Adds a link; one in a list of neighbours leaves the node at the place `owner`.
    fn add_link(&mut self, value: Value<'a>, owner: Option<usize>) -> Result<()> {
        let mut edge = Edge { line: self.line_of(value), owner, ..Edge::default() };
        let end = |value: Value<'a>| value.object().and_then(|node| node.get("id")).unwrap_or(value).label();
        if let Some(object) = value.object().map(|object| object.inner("data")) {
            let target = if owner.is_some() { "id" } else { TARGET };
            (edge.source, edge.target) = (object.get(SOURCE).map(end), object.get(target).map(end));
            for (name, value) in
                members(&object).filter(|(name, _)| !is_one_of(name, SOURCE) && !is_one_of(name, target))
            {
                self.attributes.set_of_edge(&mut edge, &name, value.text());
            }
        } else if let Some([source, target, rest @ ..]) = value.list().as_deref() {
            (edge.source, edge.target) = (Some(source.label()), Some(target.label()));
            match rest.first().map(|data| (data.object(), data)) {
                Some((Some(data), _)) => data
                    .iter()
                    .for_each(|(name, value)| self.attributes.set_of_edge(&mut edge, name, value.text())),
                Some((None, weight)) => self.attributes.set_of_edge(&mut edge, "weight", weight.text()),
                None => {}
            }
        } else {
            return Err(ReadError::expected(edge.line, "an edge", value.0));
        }
        self.graph.edges.push(edge);
        Ok(())
    }

    /// Declares the ends of the edges, in a file without a list of nodes.
    fn imply_nodes(&mut self) {
        let mut seen = Names::default();
        for edge in &self.graph.edges {
            let new = [&edge.source, &edge.target].into_iter().flatten().filter(|id| seen.insert(id).1);
            self.graph.nodes.extend(new.map(|id| Node::new(edge.line, Some(id.clone()))));
        }
    }

    /// Older files of D3 and NetworkX give the ends by their positions in the list of nodes.
    fn resolve_positions(&mut self) {
        let Declared { nodes, edges, .. } = &mut self.graph;
        let ids: Names = nodes.iter().filter_map(|node| node.id.as_deref()).collect();
        let position = |end: &str| text::digits(end).filter(|&place| place < nodes.len() as u64);
        let ends = || edges.iter().flat_map(|edge| [&edge.source, &edge.target]).flatten();
        if !edges.is_empty() && ends().all(|end| position(end).is_some() && ids.find(end).is_none()) {
            nodes.iter_mut().enumerate().for_each(|(place, node)| node.renumber(place));
        }
    }
}

/// The members of `object`, with those of its `attributes` or `metadata`.
fn members<'a>(object: &Object<'a>) -> impl Iterator<Item = (String, Value<'a>)> {
    let nested = object.get("attributes metadata").and_then(Value::object);
    let nested: Vec<_> =
        nested.iter().flat_map(Object::iter).map(|(name, value)| (name.to_owned(), value)).collect();
    let own = object.iter().filter(|(name, _)| !is_one_of(name, "attributes metadata"));
    own.map(|(name, value)| (name.to_owned(), value)).chain(nested)
}
