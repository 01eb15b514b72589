//! What was read from a file, for a look before any time is spent on it.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::account::Column;
use super::labels::Label;
use super::model::Network;
use crate::io::Format;
use crate::io::diagnostic::Note;

const EDGES_SHOWN: usize = 5;

/// How a file was read, and the graph that came of it.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Report<'a> {
    /// The format; `None` for a network that came from no file.
    pub format: Option<Format>,
    /// Why the file is taken to have that format.
    pub reason: &'a str,
    /// The columns of a table that were used.
    pub columns: &'a [Column],
    /// The number of vertices; for a set system, of elements.
    pub vertices: usize,
    /// The number of edges; for a set system, of sets.
    pub edges: usize,
    /// The numbers of sites and of clients, in a network that has both.
    pub sides: Option<[usize; 2]>,
    /// The number of arcs, in a directed network. An edge that serves both ways is two.
    pub arcs: Option<usize>,
    /// The number of connected components.
    pub components: usize,
    /// The number of vertices without a neighbour.
    pub isolated: usize,
    /// The least degree; 0 without vertices.
    pub min_degree: usize,
    /// The greatest degree.
    pub max_degree: usize,
    /// The mean degree.
    pub mean_degree: f64,
    /// Up to five edges or arcs, in the order of the vertices.
    pub first_edges: Vec<[Label<'a>; 2]>,
    /// The lines, columns, attributes and edges of the file that are not in the graph.
    pub left_out: &'a [String],
    /// What the reader dropped, skipped or assumed.
    pub notes: &'a [Note],
}

impl Network {
    /// What was read and how, in O(n + m).
    ///
    /// ```
    /// use domination::io::{Format, Reader};
    ///
    /// let network = Reader::new().read("line bus0 bus1\nL1 a b\nL2 c d\n".as_bytes())?.single()?;
    /// let report = network.report();
    /// assert_eq!((report.format, report.components), (Some(Format::EdgeList), 2));
    /// assert_eq!(report.columns[0].name.as_deref(), Some("bus0"));
    /// assert_eq!(report.left_out, ["column 1 (`line`)"]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    pub fn report(&self) -> Report<'_> {
        let (graph, account) = (&self.graph, &self.account);
        let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
        let mut parts = UnionFind::<u32>::new(vertices);
        let merges = graph.edges().filter(|&(u, v)| parts.union(u as u32, v as u32)).count();
        let degrees = || graph.vertices().map(|vertex| graph.degree(vertex));
        let (min_degree, max_degree) = degrees().minmax().into_option().unwrap_or_default();
        let labelled = self.edges_or_arcs().filter_map(|(u, v)| Some([self.label(u)?, self.label(v)?]));
        Report {
            format: account.format,
            reason: &account.reason,
            columns: &account.columns,
            vertices: self.size().0,
            edges: self.size().1,
            sides: self.site_count().map(|sites| [sites, vertices - sites]),
            arcs: self.arcs.is_some().then(|| self.edges_or_arcs().count()),
            components: vertices - merges,
            isolated: degrees().filter(|&degree| degree == 0).count(),
            min_degree,
            max_degree,
            mean_degree: 2.0 * edges as f64 / vertices.max(1) as f64,
            first_edges: labelled.take(EDGES_SHOWN).collect(),
            left_out: &account.left_out,
            notes: &account.notes,
        }
    }
}
