//! A graph whose file declares each node and edge with its attributes, as GML and GraphML do.

use std::borrow::Cow;

use itertools::Itertools;

use crate::io::Reader;
use crate::io::build::Edges;
use crate::io::diagnostic::{ReadError, ReadErrorKind, ReadOption, Result, at_most, listed, quote};
use crate::io::network::{Attribute, Entry, Labels, Names, Network, Space, Way};
use crate::io::text::{self, is_one_of, numbers};

/// How many names of attributes are kept for messages.
const MOST_NAMES: usize = 64;
/// The longest default value. Each node or edge gets a copy, so this keeps memory linear in the file.
const MOST_DEFAULT_BYTES: usize = 256;

#[derive(Clone, Default)]
pub(super) struct Node<'a> {
    pub(super) line: usize,
    pub(super) id: Option<Cow<'a, str>>,
    label: Option<Cow<'a, str>>,
    /// Whether the label is the attribute `name`, or the one that the user picked.
    is_named: bool,
    weight: Option<Cow<'a, str>>,
    /// The attributes that the options ask to keep, each with its place among those.
    kept: Vec<(usize, Cow<'a, str>)>,
    /// The position in each of `SPACES`; NaN where it is not given.
    positions: Option<Box<[[f64; 2]; 3]>>,
}

/// Where a picture would rather take its positions from, first.
const SPACES: [Space; 3] = [Space::Globe, Space::Plane, Space::Drawing];

impl<'a> Node<'a> {
    pub(super) fn new(line: usize, id: Option<Cow<'a, str>>) -> Self {
        Self::default().placed(line, id)
    }

    /// A node with these defaults.
    pub(super) fn placed(&self, line: usize, id: Option<Cow<'a, str>>) -> Self {
        Self { line, id, ..self.clone() }
    }

    /// Makes `place` the id, and the old id the name.
    #[cfg(feature = "json")]
    pub(super) fn renumber(&mut self, place: usize) {
        (self.label, self.is_named) = (self.id.replace(place.to_string().into()), true);
    }

    /// Keeps the text that a drawing shows on the node.
    #[cfg(feature = "graphml")]
    pub(super) fn set_caption(&mut self, caption: Cow<'a, str>) {
        self.label = self.label.take().or(Some(caption).filter(|caption| !caption.trim().is_empty()));
    }

    /// Keeps an attribute of the node's shape in a drawing, whose y runs down the page.
    pub(super) fn set_drawn(&mut self, name: &str, value: &str) {
        if is_one_of(name, "x") {
            self.set_position(4, numbers::finite(value));
        } else if is_one_of(name, "y") {
            self.set_position(5, numbers::finite(value).map(|y| -y));
        }
    }

    /// Keeps the node's place in a drawing whose y runs up the page.
    pub(super) fn set_plotted(&mut self, [x, y]: [&str; 2]) {
        self.set_position(4, numbers::finite(x));
        self.set_position(5, numbers::finite(y));
    }

    fn set_position(&mut self, slot: usize, value: Option<f64>) {
        self.positions.get_or_insert_with(|| Box::new([[f64::NAN; 2]; 3]))[slot / 2][slot % 2] =
            value.unwrap_or(f64::NAN);
    }
}

#[derive(Clone, Default)]
pub(super) struct Edge<'a> {
    pub(super) line: usize,
    pub(super) source: Option<Cow<'a, str>>,
    pub(super) target: Option<Cow<'a, str>>,
    /// The place of the node in whose list it stands, which is then its source.
    pub(super) owner: Option<usize>,
    /// Its own direction, if it overrides that of the graph.
    pub(super) way: Option<Way>,
    /// Whether it runs from its target to its source.
    pub(super) is_reversed: bool,
    pub(super) value: Option<Cow<'a, str>>,
}

/// Sorts the attributes of a file into those that matter here and those that are left out.
#[derive(Clone)]
pub(super) struct Attributes<'o> {
    pub(super) options: &'o Reader,
    /// The attribute that the user picked to label the nodes.
    picked: Option<&'o str>,
    unused_of_nodes: Names,
    unused_of_edges: Names,
}

impl<'o> Attributes<'o> {
    pub(super) fn new(options: &'o Reader) -> Self {
        let picked = options.columns.iter().flatten().find_map(|entry| entry.strip_prefix("id="));
        Self { options, picked, unused_of_nodes: Names::default(), unused_of_edges: Names::default() }
    }

    pub(super) fn set_of_node<'a>(&mut self, node: &mut Node<'a>, name: &str, value: Cow<'a, str>) {
        let kept = self.options.attributes.iter().positions(|(_, wanted)| wanted.eq_ignore_ascii_case(name));
        for place in kept {
            node.kept.retain(|old| old.0 != place);
            node.kept.push((place, value.clone()));
        }
        let is_label = match self.picked {
            Some(picked) => name.eq_ignore_ascii_case(picked),
            None => is_one_of(name, "label") || (is_one_of(name, "name") && node.label.is_none()),
        };
        let is_weight = is_one_of(name, "weight") || (is_one_of(name, "cost") && node.weight.is_none());
        let axes = ["longitude lon lng", "latitude lat", "x", "y"];
        if is_label {
            node.label = Some(value).filter(|label| !label.trim().is_empty());
            node.is_named = is_one_of(name, "name");
        } else if is_weight && self.options.stored_weights {
            node.weight = Some(value);
        } else if let Some(slot) = axes.iter().position(|names| is_one_of(name, names)) {
            node.set_position(slot, numbers::finite(&value));
        } else if !self.options.attributes.iter().any(|(_, wanted)| wanted.eq_ignore_ascii_case(name)) {
            remember(&mut self.unused_of_nodes, name);
        }
    }

    pub(super) fn set_of_edge<'a>(&mut self, edge: &mut Edge<'a>, name: &str, value: Cow<'a, str>) {
        if self.options.edge_values.as_ref().is_some_and(|wanted| wanted.eq_ignore_ascii_case(name)) {
            edge.value = Some(value);
        } else {
            remember(&mut self.unused_of_edges, name);
        }
    }

    /// Adds an edge with the number that it was given, which it must have if any is wanted.
    pub(super) fn add(
        &self,
        edges: &mut Edges<'_>,
        [u, v]: [u32; 2],
        edge: &Edge<'_>,
        way: Way,
    ) -> Result<()> {
        let (way, [u, v]) = (edge.way.unwrap_or(way), if edge.is_reversed { [v, u] } else { [u, v] });
        match &edge.value {
            Some(word) => edges.add_valued(u, v, way, self.options.edge_value(edge.line, word)?),
            None if !self.options.wants_values() => edges.add(u, v, way),
            None if edges.len() == 0 => {
                return Err(self.options.missing_value(&names(&self.unused_of_edges)).at(edge.line));
            }
            None => {
                let message = "this edge lacks the number that those above it have";
                return Err(ReadError::new(ReadErrorKind::MissingColumn, message).at(edge.line));
            }
        }
        Ok(())
    }
}

fn remember(unused: &mut Names, name: &str) {
    // A long name that is declared once may be used by every node.
    if unused.len() < MOST_NAMES && name.len() <= MOST_DEFAULT_BYTES {
        unused.insert(name);
    }
}

/// Refuses default values that are too long to copy.
pub(super) fn check_defaults(line: usize, node: &Node<'_>, edge: &Edge<'_>) -> Result<()> {
    let longest = [&node.label, &node.weight, &edge.value]
        .into_iter()
        .flatten()
        .chain(node.kept.iter().map(|kept| &kept.1))
        .map(|text| text.len())
        .max();
    at_most(line, "bytes in a default value", longest.unwrap_or(0) as u64, MOST_DEFAULT_BYTES).map(drop)
}

fn names(names: &Names) -> String {
    listed(names.iter().map(quote))
}

/// What names a vertex in answers. The other of id and label is accepted in its place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    /// Its id, which is text, unless the ids just count the nodes and each has a distinct `name`.
    #[cfg(feature = "graphml")]
    TextId,
    /// The same, for an id that may be a number.
    Id,
    /// Its label if all nodes have distinct ones, and else its id.
    Label,
}

#[derive(Default)]
pub(super) struct Declared<'a> {
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) edges: Vec<Edge<'a>>,
    /// The direction of the edges that have none of their own.
    pub(super) way: Way,
    /// Whether each edge is listed at both of its ends.
    pub(super) is_mirrored: bool,
}

impl Declared<'_> {
    /// The network, once the graph has ended on `line`.
    pub(super) fn finish(self, line: usize, naming: Naming, attributes: &Attributes<'_>) -> Result<Network> {
        let ids = self.ids()?;
        let mut edges = Edges::new(attributes.options);
        edges.is_mirrored = self.is_mirrored;
        for edge in &self.edges {
            let end = |id: &Option<Cow<'_, str>>, role: &str| {
                let id = id.as_deref().ok_or_else(|| format!("the edge has no {role}"))?;
                ids.find(id).ok_or_else(|| format!("the edge's {role} {} is not a declared node", quote(id)))
            };
            let place = |id, role| end(id, role).map_err(|message| ReadError::malformed(edge.line, message));
            let owner = edge.owner.filter(|&owner| owner < ids.len());
            let source = owner.map_or_else(|| place(&edge.source, "source"), Ok)?;
            let ends = [source as u32, place(&edge.target, "target")? as u32];
            attributes.add(&mut edges, ends, edge, self.way)?;
        }
        assemble(&self.nodes, ids, edges, line, naming, attributes)
    }

    fn ids(&self) -> Result<Names> {
        let mut ids = Names::default();
        for node in &self.nodes {
            let id = node.id.as_deref().filter(|id| !id.trim().is_empty());
            let id = id.ok_or_else(|| ReadError::malformed(node.line, "the node has no id"))?;
            if let (first, false) = ids.insert(id) {
                let message = format!(
                    "the id {} is already that of the node on line {}",
                    quote(id),
                    self.nodes[first].line
                );
                return Err(ReadError::malformed(node.line, message));
            }
        }
        Ok(ids)
    }
}

/// The network of `nodes`, which have these `ids`.
pub(super) fn assemble(
    nodes: &[Node<'_>],
    ids: Names,
    edges: Edges<'_>,
    line: usize,
    naming: Naming,
    attributes: &Attributes<'_>,
) -> Result<Network> {
    let caption = |(node, id): (&Node<'_>, &str)| node.label.as_deref().unwrap_or(id).to_owned();
    let has_captions = nodes.iter().any(|node| node.label.is_some());
    let captions = has_captions.then(|| nodes.iter().zip(ids.iter()).map(caption).collect());
    let (labels, aliases) = choose_labels(nodes, ids, naming, attributes)?;
    let mut network = edges.into_network(line, nodes.len(), labels)?;
    for (owner, unused) in [("node", &attributes.unused_of_nodes), ("edge", &attributes.unused_of_edges)] {
        network
            .account
            .left_out
            .extend((unused.len() > 0).then(|| format!("the {owner} attributes {}", names(unused))));
    }
    let Attributes { options, unused_of_edges, .. } = attributes;
    if options.for_distances && !options.wants_values() && unused_of_edges.len() > 0 {
        let note = network
            .account
            .note(format!("distances are hops, though the edges have {}", names(unused_of_edges)));
        note.offer(ReadOption::EdgeValues, "ATTRIBUTE", "reads one as the lengths");
    }
    for (place, &(quantity, _)) in attributes.options.attributes.iter().enumerate() {
        let entry = |(vertex, node): (usize, &Node<'_>)| {
            Some(Entry::new(
                node.line,
                network.text_of(vertex),
                &node.kept.iter().find(|kept| kept.0 == place)?.1,
            ))
        };
        let entries: Vec<Entry> = nodes.iter().enumerate().filter_map(entry).collect();
        if !entries.is_empty() && quantity.side.is_some() {
            network.attributes.push(Attribute { quantity, entries, is_of_graph: true });
        }
    }
    Ok(Network { aliases, captions, positions: positions(nodes), weights: weights(nodes)?, ..network })
}

fn choose_labels(
    nodes: &[Node<'_>],
    ids: Names,
    naming: Naming,
    attributes: &Attributes<'_>,
) -> Result<(Labels, Option<Labels>)> {
    let labels = Names::distinct(nodes.iter().map(|node| node.label.as_deref()));
    let is_serial =
        |(id, place): (&str, u64)| text::digits(id.strip_prefix('n').unwrap_or(id)) == Some(place);
    let prefers_labels = match attributes.picked {
        Some("id") => false,
        Some(picked) if labels.is_none() => {
            let message =
                format!("the attribute {} does not give each node a label of its own", quote(picked));
            return Err(ReadError::new(ReadErrorKind::MissingColumn, message).settled_by(ReadOption::Columns));
        }
        Some(_) => true,
        None => {
            naming == Naming::Label
                || (nodes.iter().all(|node| node.is_named) && ids.iter().zip(0..).all(is_serial))
        }
    };
    let labels = labels.filter(|labels| naming == Naming::Label || !labels.iter().eq(ids.iter()));
    let ids = if matches!(naming, Naming::Id | Naming::Label) {
        Labels::numbers_or(ids)
    } else {
        Labels::Names(ids)
    };
    Ok(match labels.map(Labels::Names) {
        Some(labels) if prefers_labels => {
            // Among labels that are numbers, a mistyped one must not pass for an id.
            let is_confusing =
                nodes.iter().any(|node| node.label.as_deref().and_then(text::digits).is_some());
            (labels, (!is_confusing || matches!(ids, Labels::Names(_))).then_some(ids))
        }
        labels => (ids, labels),
    })
}

fn positions(nodes: &[Node<'_>]) -> Option<(Space, Vec<[f64; 2]>)> {
    SPACES.into_iter().enumerate().find_map(|(place, space)| {
        let point = |node: &Node<'_>| {
            Some(node.positions.as_ref()?[place]).filter(|[x, y]| !x.is_nan() && !y.is_nan())
        };
        let points: Vec<[f64; 2]> = nodes.iter().map(point).collect::<Option<_>>()?;
        // Editors put every node at one spot until a layout is run.
        points.iter().any(|point| *point != points[0]).then_some((space, points))
    })
}

fn weights(nodes: &[Node<'_>]) -> Result<Option<Vec<f64>>> {
    let weight =
        |node: &Node<'_>| node.weight.as_deref().map_or(Ok(1.0), |word| numbers::weight(node.line, word));
    let has_any = nodes.iter().any(|node| node.weight.is_some());
    has_any.then(|| nodes.iter().map(weight).collect()).transpose()
}
