//! The formats and their names.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, quote};
use crate::io::text::is_one_of;

/// A graph file format. It parses from its name or a usual file extension, in any letter case,
/// and prints as its name.
///
/// ```
/// use domination::io::Format;
///
/// assert_eq!("mtx".parse(), Ok(Format::MatrixMarket));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Format {
    /// `p ds n m`, then one edge a line.
    Pace,
    /// `p edge n m`, then `e u v` lines.
    Dimacs,
    /// `n m`, then the neighbours of each vertex on a line.
    Metis,
    /// A square matrix whose entries are the edges.
    MatrixMarket,
    /// One edge a row, as SNAP has it. Any usual delimiter is detected.
    EdgeList,
    /// An edge list in which a comma is more likely a delimiter than a decimal mark.
    Csv,
    /// The Graph Modelling Language.
    Gml,
    /// GraphML. Needs the `graphml` feature.
    GraphMl,
    /// graph6, sparse6 and digraph6: one graph a line.
    Graph6,
    /// One point a row. Needs a [radius](crate::io::Reader::radius).
    Coordinates,
    /// A vertex and then its neighbours, in a row or in a block of lines.
    AdjacencyList,
    /// A square table of adjacencies, weights or distances, with or without names.
    Matrix,
    /// A row of sources above a row of targets.
    EdgeIndex,
    /// Lists, tuples or dictionaries as Python prints them, or facts such as `edge(1,2).`
    Python,
    /// Cytoscape's simple interaction format.
    Sif,
    /// The Large Graph Layout format: `# vertex`, then a neighbour a line.
    Lgl,
    /// Gephi's XML format. Needs the `gexf` feature.
    Gexf,
    /// Pajek's `.net`.
    Pajek,
    /// Nodes and links in JSON. Needs the `json` feature.
    Json,
    /// Points in GeoJSON. Needs the `json` feature and a [radius](crate::io::Reader::radius).
    GeoJson,
    /// The language of Graphviz.
    Dot,
    /// The buses and branches of a MATPOWER case.
    Matpower,
    /// The points, distances or edges of a TSPLIB file.
    Tsplib,
    /// SteinLib's STP.
    Stp,
    /// LEDA's native format.
    Leda,
    /// PACE's hitting sets: `p hs n m`, then the elements of a set on each line.
    Hgr,
    /// The OR-Library's set covering files that list the columns of each row.
    Scp,
    /// The OR-Library's set covering files that list the rows of each column.
    Rail,
    /// The elements of a set on each line. The sets are the clients, or in two modes the sites.
    Sets,
}

/// Each format with its name, its other names and extensions, and what a sentence calls it.
const NAMES: [(Format, &str, &str, &str); 29] = [
    (Format::Pace, "pace", "gr", "a PACE graph"),
    (Format::Dimacs, "dimacs", "col clq", "a DIMACS graph"),
    (Format::Metis, "metis", "graph mgraph chaco", "a METIS graph"),
    (Format::MatrixMarket, "matrix-market", "mtx mm matrixmarket", "Matrix Market"),
    (Format::EdgeList, "edge-list", "edges edgelist el snap tsv ncol", "an edge list"),
    (Format::Csv, "csv", "csv", "an edge list"),
    (Format::Gml, "gml", "gml", "GML"),
    (Format::GraphMl, "graphml", "graphmlz", "GraphML"),
    (Format::Graph6, "graph6", "g6 sparse6 s6 digraph6 d6", "graph6"),
    (Format::Coordinates, "coordinates", "xy points", "a table of points"),
    (Format::AdjacencyList, "adjacency-list", "adjlist", "an adjacency list"),
    (Format::Matrix, "matrix", "adjacency-matrix distance-matrix", "a matrix"),
    (Format::EdgeIndex, "edge-index", "edge_index", "a row of sources above a row of targets"),
    (Format::Python, "python", "lp", "a Python list or dictionary"),
    (Format::Sif, "sif", "sif", "rows of a source, a relation and targets"),
    (Format::Lgl, "lgl", "lgl", "an LGL file"),
    (Format::Gexf, "gexf", "gexf", "GEXF"),
    (Format::Pajek, "pajek", "net paj", "a Pajek network"),
    (Format::Json, "json", "node-link cyjs", "JSON"),
    (Format::GeoJson, "geojson", "geojson", "GeoJSON"),
    (Format::Dot, "dot", "gv", "DOT"),
    (Format::Matpower, "matpower", "m", "a MATPOWER case"),
    (Format::Tsplib, "tsplib", "tsp hcp vrp", "a TSPLIB file"),
    (Format::Stp, "stp", "steinlib", "a SteinLib file"),
    (Format::Leda, "leda", "gw", "a LEDA graph"),
    (Format::Hgr, "hgr", "hs", "a PACE set system"),
    (Format::Scp, "scp", "or-library", "an OR-Library set cover by rows"),
    (Format::Rail, "rail", "rail", "an OR-Library set cover by columns"),
    (Format::Sets, "sets", "set-system", "a set on each line"),
];

impl FromStr for Format {
    type Err = ReadError;

    fn from_str(word: &str) -> Result<Self> {
        let known =
            NAMES.iter().find(|(_, name, others, _)| is_one_of(word, name) || is_one_of(word, others));
        known.map(|entry| entry.0).ok_or_else(|| {
            let names = NAMES.map(|entry| entry.1).join(", ");
            ReadError::unsupported(format!("unknown format {}: the formats are {names}", quote(word)))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES.iter().find(|entry| entry.0 == *self).map_or("", |entry| entry.1))
    }
}

impl Format {
    pub(crate) fn description(self) -> &'static str {
        NAMES.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.3)
    }

    /// The format that a file's extension suggests, looking past `.gz`. Formats that always show in
    /// the content are left out, since extensions such as `.net` are used for other things too.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        use Format::*;
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let format = name.trim_end_matches(".gz").rsplit_once('.')?.1.parse().ok()?;
        let shows = matches!(
            format,
            Python
                | Gexf
                | Pajek
                | Json
                | GeoJson
                | Dot
                | Matpower
                | Tsplib
                | Stp
                | Leda
                | Hgr
                | Scp
                | Rail
                | Sets
        );
        (!shows).then_some(format)
    }
}

impl Choice {
    pub(crate) fn format(format: Format) -> Self {
        Self::new(ReadOption::Format, format, format!("reads it as {}", format.description()))
    }
}
