//! A graph with its labels, positions and weights.

use super::account::Account;
use super::attributes::Attribute;
use super::geometry::{Crs, Space};
use super::labels::{Label, Labels, Side};
use crate::graph::Graph;
use crate::io::diagnostic::{Note, Result};
use crate::{Error, Instance};

/// A graph with what its file says of it: labels and, where given, positions and weights. Vertices
/// are those of [`Network::graph`].
///
/// ```
/// use domination::io::{Label, Reader};
///
/// let network = Reader::new().read("ann bob\nbob cy\ncy bob\n".as_bytes())?.single()?;
/// assert_eq!(network.label(1), Some(Label::Name("bob")));
/// assert_eq!(network.vertex("cy"), Some(2));
/// assert_eq!(network.notes(), ["dropped 1 repeated edge"]);
/// # Ok::<(), domination::io::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Network {
    pub(crate) graph: Graph,
    pub(crate) labels: Labels,
    /// A second name for each vertex, where a file has both ids and names.
    pub(crate) aliases: Option<Labels>,
    /// What pictures show in place of the labels.
    pub(crate) captions: Option<Vec<String>>,
    pub(crate) positions: Option<(Space, Vec<[f64; 2]>)>,
    /// The third coordinate of each position in a plane; empty if all are 0.
    pub(crate) heights: Vec<f64>,
    pub(crate) weights: Option<Vec<f64>>,
    /// The system of the positions, if the input names it.
    pub(crate) crs: Option<Crs>,
    /// The columns and attributes that [`Reader`](crate::io::Reader) was asked to keep.
    pub(crate) attributes: Vec<Attribute>,
    /// Its line of graph6, or its number in a file of several.
    pub(crate) name: Option<String>,
    /// The edges as listed, while the options still need them.
    pub(crate) links: Vec<Link>,
    /// In a directed network, the heads of each vertex's arcs.
    pub(crate) arcs: Option<Graph>,
    /// How far each neighbour of each vertex is by the numbers on the edges; empty without any.
    pub(crate) remoteness: Vec<f64>,
    /// Whether a greater number is nearer, so that the table holds its negative.
    pub(crate) has_similarities: bool,
    /// Whether those numbers are all the distances, as in a table of costs, and no parts of paths.
    pub(crate) is_cost_table: bool,
    /// Whether the file holds points, and no edges of its own.
    pub(crate) is_point_set: bool,
    pub(crate) zero_injection_buses: Option<Vec<usize>>,
    pub(crate) is_set_system: bool,
    pub(crate) account: Account,
    /// The notes of the account, as text.
    pub(crate) notes: Vec<String>,
}

/// The graph with its vertices numbered from 1.
impl From<Graph> for Network {
    fn from(graph: Graph) -> Self {
        Self {
            graph,
            labels: Labels::From(1),
            aliases: None,
            captions: None,
            positions: None,
            weights: None,
            crs: None,
            attributes: Vec::new(),
            name: None,
            heights: Vec::new(),
            links: Vec::new(),
            arcs: None,
            remoteness: Vec::new(),
            has_similarities: false,
            is_cost_table: false,
            is_point_set: false,
            zero_injection_buses: None,
            is_set_system: false,
            account: Account::default(),
            notes: Vec::new(),
        }
    }
}

impl Network {
    /// The graph, which knows [who serves whom](Graph::servers). Cloning it takes O(1).
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The graph with its [weights](Network::weights), ready for a solver. Clients are forbidden.
    /// Takes O(n).
    ///
    /// # Errors
    /// Weights whose sum is not finite.
    pub fn instance(&self) -> Result<Instance<usize>, Error> {
        let count = self.graph.vertex_count();
        let instance =
            Instance::from(self.graph.clone()).forbid(self.site_count().unwrap_or(count)..count)?;
        match &self.weights {
            Some(weights) => instance.weights(weights.iter().copied()),
            None => Ok(instance),
        }
    }

    /// The number of sites, if the network has sites and clients. The sites are the first vertices.
    pub fn site_count(&self) -> Option<usize> {
        if let Labels::Sides(sites, _) = self.labels { Some(sites) } else { None }
    }

    /// Whether the file is a set system. Its elements are then the sites, and the sets to meet are
    /// the clients, with labels such as `set 3` or, from the OR-Library, `row 3`.
    ///
    /// ```
    /// let network = domination::io::Reader::new().read("p hs 3 2\n1 2\n2 3\n".as_bytes())?.single()?;
    /// assert!(network.is_set_system());
    /// assert_eq!((network.size(), network.vertex("set 2")), ((3, 2), Some(4)));
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    pub fn is_set_system(&self) -> bool {
        self.is_set_system
    }

    /// The numbers of vertices and edges; for a set system, those of elements and sets.
    pub fn size(&self) -> (usize, usize) {
        match self.site_count().filter(|_| self.is_set_system) {
            Some(elements) => (elements, self.graph.vertex_count() - elements),
            None => (self.graph.vertex_count(), self.graph.edge_count()),
        }
    }

    /// The label of `vertex`, in O(1); `None` if there is no such vertex.
    pub fn label(&self, vertex: usize) -> Option<Label<'_>> {
        self.labels.get(vertex).filter(|_| vertex < self.graph.vertex_count())
    }

    /// The vertex whose label prints as `label`, in O(log n). Where a file gives its vertices both
    /// ids and distinct names, either will do. Of a site and a client with one label, it is the site.
    pub fn vertex(&self, label: &str) -> Option<usize> {
        self.find(label, Side::Site).or_else(|| self.site_count().and_then(|_| self.client(label)))
    }

    /// The label of `vertex` as its file has it, with nothing escaped.
    pub(crate) fn text_of(&self, vertex: usize) -> String {
        match self.label(vertex) {
            Some(Label::Name(name)) => name.into(),
            label => label.map(|label| label.to_string()).unwrap_or_default(),
        }
    }

    /// Each edge once, or each arc of a directed network.
    pub(crate) fn edges_or_arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        let heads = self.arcs.as_ref().unwrap_or(&self.graph);
        let arcs = self.graph.vertices().flat_map(|u| heads.neighbors(u).map(move |v| (u, v)));
        arcs.filter(|(u, v)| u < v || self.arcs.is_some())
    }

    /// The site or the client with this label. In a network of one mode, every vertex is both.
    pub(crate) fn find(&self, label: &str, side: Side) -> Option<usize> {
        let find =
            |labels: &Labels| labels.find(label.trim(), side).filter(|&v| v < self.graph.vertex_count());
        find(&self.labels).or_else(|| find(self.aliases.as_ref()?))
    }

    pub(crate) fn client(&self, label: &str) -> Option<usize> {
        self.find(label, Side::Client)
    }

    /// The position of every vertex, if the file gives them all: x and y, or longitude and latitude.
    pub fn positions(&self) -> Option<&[[f64; 2]]> {
        self.positions.as_ref().map(|(_, points)| points.as_slice())
    }

    /// The vertex weights, if [`Reader::stored_weights`](crate::io::Reader::stored_weights) or
    /// [`Reader::weights_file`](crate::io::Reader::weights_file) asked for them.
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    /// The buses of a MATPOWER case that have no load, and no generator or DC line in service, for
    /// [`ZeroInjection`](crate::problem::ZeroInjection). It is `None` for any other file, and for a case
    /// that lacks its loads or generators or has code that changes them.
    pub fn zero_injection_buses(&self) -> Option<&[usize]> {
        self.zero_injection_buses.as_deref().filter(|_| self.site_count().is_none())
    }

    /// What the reader dropped, skipped or assumed, as sentences for the user.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The same as [`Network::notes`], with the settings that they name as data.
    pub fn remarks(&self) -> &[Note] {
        &self.account.notes
    }
}

/// An edge as the file lists it, which may be a loop or a repeat.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) ends: [u32; 2],
    pub(crate) way: Way,
    /// NaN if no numbers were read, or if the pair is out of reach.
    pub(crate) value: f64,
}

/// What a file says of the direction of an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Way {
    /// It has none.
    Both,
    /// Nothing, so only the order of its ends can tell.
    #[default]
    Unstated,
    /// It is an arc.
    Forward,
}

impl Way {
    pub(crate) fn directed_if(is_directed: bool) -> Self {
        if is_directed { Self::Forward } else { Self::Both }
    }
}
