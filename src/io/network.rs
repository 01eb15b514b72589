use super::labels::{Label, Labels};
use super::report::Account;
use super::{Link, Note};
use crate::graph::Graph;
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
    pub(super) graph: Graph,
    pub(super) labels: Labels,
    /// A second name for each vertex, where a file has both ids and names.
    pub(super) aliases: Option<Labels>,
    /// What pictures show in place of the labels.
    pub(super) captions: Option<Vec<String>>,
    pub(super) positions: Option<(Space, Vec<[f64; 2]>)>,
    pub(super) weights: Option<Vec<f64>>,
    pub(super) links: Option<Vec<Link>>,
    pub(super) account: Account,
    /// The notes of the account, as text.
    pub(super) notes: Vec<String>,
}

/// What positions measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Space {
    /// Real coordinates.
    Plane,
    /// Longitude and latitude, in degrees.
    Globe,
    /// Places in someone's drawing, which have no scale.
    Drawing,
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
            links: None,
            account: Account::default(),
            notes: Vec::new(),
        }
    }
}

impl Network {
    /// The graph. Cloning it takes O(1).
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The graph with its [weights](Network::weights), ready for a solver.
    ///
    /// # Errors
    /// Weights whose sum is not finite.
    pub fn instance(&self) -> Result<Instance<usize>, Error> {
        let instance = Instance::from(self.graph.clone());
        match &self.weights {
            Some(weights) => instance.weights(weights.iter().copied()),
            None => Ok(instance),
        }
    }

    /// The label of `vertex`, in O(1); `None` if there is no such vertex.
    pub fn label(&self, vertex: usize) -> Option<Label<'_>> {
        self.labels.get(vertex).filter(|_| vertex < self.graph.vertex_count())
    }

    /// The vertex whose label prints as `label`, in O(log n). Where a file gives its vertices both
    /// ids and distinct names, either will do.
    pub fn vertex(&self, label: &str) -> Option<usize> {
        let find = |labels: &Labels| labels.find(label.trim()).filter(|&v| v < self.graph.vertex_count());
        find(&self.labels).or_else(|| find(self.aliases.as_ref()?))
    }

    /// The position of every vertex, if the file gives them all: x and y, or longitude and latitude.
    pub fn positions(&self) -> Option<&[[f64; 2]]> {
        self.positions.as_ref().map(|(_, points)| points.as_slice())
    }

    /// The vertex weights of the file, if [`Reader::stored_weights`](super::Reader::stored_weights)
    /// asked for them.
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    /// The arcs of the file with their numbers, if [`Reader::keep_links`](super::Reader::keep_links)
    /// asked for them.
    pub fn links(&self) -> Option<&[Link]> {
        self.links.as_deref()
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
