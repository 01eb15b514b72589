//! GEXF, as Gephi and NetworkX write it. Nested nodes are flattened, and times are ignored.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::declared::{self, Attributes, Declared, Edge, Naming, Node};
use super::xml::{self, Dialect, Tag};
use crate::io::Reader;
use crate::io::diagnostic::Result;
use crate::io::network::{Network, Way};
use crate::io::text::is_one_of;

enum Element {
    Graph,
    Node(usize),
    Edge(usize),
    /// The declarations of attributes; true for those of edges.
    Attributes(bool),
    Attribute(bool, Rc<str>),
    Default(bool, Rc<str>),
    Other,
}

struct Document<'o> {
    attributes: Attributes<'o>,
    /// The titles of the attributes of nodes and of edges, by their ids.
    titles: [FxHashMap<String, Rc<str>>; 2],
    defaults: (Node<'static>, Edge<'static>),
    graph: Declared<'static>,
    is_dynamic: bool,
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Vec<Network>> {
    let (titles, defaults, graph, is_dynamic) = Default::default();
    xml::parse(
        content,
        "gexf",
        Document { attributes: Attributes::new(options), titles, defaults, graph, is_dynamic },
    )
}

fn way(word: Option<Cow<'_, str>>) -> Option<Way> {
    word.map(|word| Way::directed_if(is_one_of(&word, "directed")))
}

impl Document<'_> {
    fn open_node(&mut self, tag: &Tag<'_>) -> Result<Element> {
        let mut node = self.defaults.0.placed(tag.line, tag.get("id")?);
        if let Some(label) = tag.get("label")? {
            self.attributes.set_of_node(&mut node, "label", label);
        }
        self.graph.nodes.push(node);
        Ok(Element::Node(self.graph.nodes.len() - 1))
    }

    fn open_edge(&mut self, tag: &Tag<'_>) -> Result<Element> {
        let (source, target, way) = (tag.get("source")?, tag.get("target")?, way(tag.get("type")?));
        let mut edge = Edge { line: tag.line, source, target, way, ..self.defaults.1.clone() };
        // The format gives an edge the weight 1 unless it says otherwise.
        if let Some(weight) =
            tag.get("weight")?.or(self.attributes.options.wants_values().then(|| "1".into()))
        {
            self.attributes.set_of_edge(&mut edge, "weight", weight);
        }
        self.graph.edges.push(edge);
        Ok(Element::Edge(self.graph.edges.len() - 1))
    }

    fn set_value(&mut self, tag: &Tag<'_>, owner: &Element) -> Result<()> {
        let (id, value) = (tag.get("for")?.or(tag.get("id")?).unwrap_or_default(), tag.text("value")?);
        let title = |of_edges: bool| self.titles[usize::from(of_edges)].get(&*id).map_or(&*id, |title| title);
        match *owner {
            Element::Node(node) => {
                self.attributes.set_of_node(&mut self.graph.nodes[node], title(false), value)
            }
            Element::Edge(edge) => {
                self.attributes.set_of_edge(&mut self.graph.edges[edge], title(true), value)
            }
            _ => {}
        }
        Ok(())
    }
}

impl Dialect for Document<'_> {
    type Element = Element;

    fn open(&mut self, tag: &Tag<'_>, open: &[Element]) -> Result<Element> {
        let is_in_graph = open.iter().any(|open| matches!(open, Element::Graph));
        match (open, tag.name.as_str()) {
            (_, "graph") if !is_in_graph => {
                self.graph.way = way(tag.get("defaultedgetype")?).unwrap_or(Way::Both);
                self.is_dynamic = is_one_of(&tag.text("mode")?, "dynamic");
                return Ok(Element::Graph);
            }
            (_, "node") if is_in_graph => return self.open_node(tag),
            (_, "edge") if is_in_graph => return self.open_edge(tag),
            (_, "attributes") => return Ok(Element::Attributes(is_one_of(&tag.text("class")?, "edge"))),
            (&[.., Element::Attributes(of_edges)], "attribute") => {
                let id = tag.text("id")?;
                let title: Rc<str> = tag.get("title")?.unwrap_or(id.clone()).into();
                self.titles[usize::from(of_edges)].insert(id.into(), title.clone());
                return Ok(Element::Attribute(of_edges, title));
            }
            ([.., Element::Attribute(of_edges, title)], "default") => {
                return Ok(Element::Default(*of_edges, title.clone()));
            }
            ([.., owner, _], "attvalue") => self.set_value(tag, owner)?,
            (&[.., Element::Node(node)], "position") => {
                self.graph.nodes[node].set_plotted([&tag.text("x")?, &tag.text("y")?])
            }
            _ => {}
        }
        Ok(Element::Other)
    }

    fn close(
        &mut self,
        element: Element,
        text: &str,
        line: usize,
        _open: &[Element],
    ) -> Result<Option<Network>> {
        let (node, edge) = &mut self.defaults;
        match element {
            Element::Default(false, title) => {
                self.attributes.set_of_node(node, &title, text.to_owned().into())
            }
            Element::Default(true, title) => {
                self.attributes.set_of_edge(edge, &title, text.to_owned().into())
            }
            Element::Graph => {
                let mut network =
                    std::mem::take(&mut self.graph).finish(line, Naming::Label, &self.attributes)?;
                if self.is_dynamic {
                    network.account.leave_out("ignored", "the times at which nodes and edges exist");
                }
                return Ok(Some(network));
            }
            _ => return Ok(None),
        }
        declared::check_defaults(line, node, edge).map(|()| None)
    }
}
