//! GraphML. Nested graphs are flattened.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::declared::{self, Attributes, Declared, Edge, Naming, Node};
use super::xml::{self, Dialect, Tag};
use crate::io::Reader;
use crate::io::diagnostic::{ReadError, Result};
use crate::io::network::{Network, Way};
use crate::io::text::is_one_of;

/// A node or an edge, by its place in the graph.
#[derive(Clone, Copy)]
enum Owner {
    Node(usize),
    Edge(usize),
}

/// The name of an attribute, and whether nodes and edges have it.
#[derive(Clone)]
struct Key {
    name: Rc<str>,
    of_nodes: bool,
    of_edges: bool,
}

enum Element {
    /// A graph with the direction of its edges.
    Graph(Way),
    Owner(Owner),
    Key(Key),
    Default(Key),
    Value(Owner, Rc<str>),
    /// The text on a node in a drawing.
    Caption(usize),
    Other,
}

struct Document<'o> {
    attributes: Attributes<'o>,
    /// The name of each attribute, by the id of its key.
    names: FxHashMap<String, Rc<str>>,
    defaults: (Node<'static>, Edge<'static>),
    graph: Declared<'static>,
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Vec<Network>> {
    let (names, defaults, graph) = Default::default();
    xml::parse(
        content,
        "graphml graph",
        Document { attributes: Attributes::new(options), names, defaults, graph },
    )
}

impl Document<'_> {
    fn open_key(&mut self, tag: &Tag<'_>) -> Result<Element> {
        let (id, owner) = (tag.text("id")?, tag.get("for")?.unwrap_or("all".into()));
        let name: Rc<str> = tag.get("attr.name")?.or(tag.get("yfiles.type")?).unwrap_or(id.clone()).into();
        self.names.insert(id.into(), name.clone());
        Ok(Element::Key(Key {
            name,
            of_nodes: is_one_of(&owner, "node all"),
            of_edges: is_one_of(&owner, "edge all"),
        }))
    }
}

impl Dialect for Document<'_> {
    type Element = Element;

    fn open(&mut self, tag: &Tag<'_>, open: &[Element]) -> Result<Element> {
        let line = tag.line;
        let owner = || {
            open.iter()
                .rev()
                .find_map(|open| if let Element::Owner(owner) = open { Some(*owner) } else { None })
        };
        Ok(match (open.last(), tag.name.as_str()) {
            (Some(Element::Graph(_)), "node") => {
                self.graph.nodes.push(self.defaults.0.placed(line, tag.get("id")?));
                Element::Owner(Owner::Node(self.graph.nodes.len() - 1))
            }
            (Some(&Element::Graph(way)), "edge") => {
                let way = Some(
                    tag.get("directed")?.map_or(way, |word| Way::directed_if(is_one_of(&word, "true 1"))),
                );
                let (source, target) = (tag.get("source")?, tag.get("target")?);
                self.graph.edges.push(Edge { line, source, target, way, ..self.defaults.1.clone() });
                Element::Owner(Owner::Edge(self.graph.edges.len() - 1))
            }
            (Some(Element::Graph(_)), "hyperedge") => {
                return Err(ReadError::unsupported("hyperedges are not supported").at(line));
            }
            (_, "graph") => {
                let way = tag.get("edgedefault")?.map(|word| Way::directed_if(is_one_of(&word, "directed")));
                Element::Graph(way.unwrap_or_default())
            }
            (_, "key") => self.open_key(tag)?,
            (Some(Element::Key(key)), "default") => Element::Default(key.clone()),
            (Some(&Element::Owner(owner)), "data") => {
                let key = tag.text("key")?;
                Element::Value(owner, self.names.get(&*key).cloned().unwrap_or_else(|| key.into()))
            }
            (_, "nodelabel") => match owner() {
                Some(Owner::Node(node)) => Element::Caption(node),
                _ => Element::Other,
            },
            (_, "geometry") => {
                if let Some(Owner::Node(node)) = owner() {
                    for axis in ["x", "y"] {
                        self.graph.nodes[node].set_drawn(axis, &tag.text(axis)?);
                    }
                }
                Element::Other
            }
            _ => Element::Other,
        })
    }

    fn close(
        &mut self,
        element: Element,
        text: &str,
        line: usize,
        open: &[Element],
    ) -> Result<Option<Network>> {
        let (graph, attributes, value) = (&mut self.graph, &mut self.attributes, || text.to_owned().into());
        match element {
            Element::Value(Owner::Node(node), name) => {
                attributes.set_of_node(&mut graph.nodes[node], &name, value())
            }
            Element::Value(Owner::Edge(edge), name) => {
                attributes.set_of_edge(&mut graph.edges[edge], &name, value())
            }
            Element::Caption(node) => graph.nodes[node].set_caption(value()),
            Element::Default(key) => {
                if key.of_nodes {
                    attributes.set_of_node(&mut self.defaults.0, &key.name, value());
                }
                if key.of_edges {
                    attributes.set_of_edge(&mut self.defaults.1, &key.name, value());
                }
                declared::check_defaults(line, &self.defaults.0, &self.defaults.1)?;
            }
            Element::Graph(_) if !open.iter().any(|open| matches!(open, Element::Graph(_))) => {
                return std::mem::take(graph).finish(line, Naming::TextId, attributes).map(Some);
            }
            _ => {}
        }
        Ok(None)
    }
}
