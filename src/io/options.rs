//! The settings of a reader.

use std::path::PathBuf;
use std::sync::Arc;

use crate::io::Format;
use crate::io::diagnostic::{ReadError, ReadOption, Result};
use crate::io::network::{Network, Quantity, Surface};
use crate::io::text::{DecimalMark, MAX_BYTES, MAX_DEPTH};

/// Reads graph files, and the weight, requirement and solution files that go with them.
///
/// It detects compression, encoding, format, delimiter and header. Where a file can be read in two
/// ways, a [note](Network::notes) or an error names the option that picks the other. Reading takes
/// time and memory linear in the file, and O(m log m) to sort the edges.
///
/// ```
/// use domination::io::Reader;
///
/// let points = "name x y\nmast 0 0\nbarn 3 4\nwell 9 9\n";
/// let network = Reader::new().radius(5.0).read(points.as_bytes())?.single()?;
/// assert_eq!(network.graph().edges().collect::<Vec<_>>(), [(0, 1)]);
/// # Ok::<(), domination::io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub(crate) format: Option<Format>,
    pub(crate) radius: Option<f64>,
    pub(crate) link_radius: Option<f64>,
    pub(crate) encoding: Option<String>,
    pub(crate) delimiter: Option<char>,
    pub(crate) header: Option<bool>,
    pub(crate) columns: Option<Vec<String>>,
    pub(crate) decimal: Option<DecimalMark>,
    pub(crate) stored_weights: bool,
    pub(crate) weights_file: Option<PathBuf>,
    pub(crate) skip_lines: usize,
    pub(crate) surface: Option<Surface>,
    pub(crate) edge_values: Option<String>,
    pub(crate) at_most: Option<f64>,
    pub(crate) at_least: Option<f64>,
    pub(crate) keeps_zeros: bool,
    pub(crate) directed: bool,
    pub(crate) reach: Option<f64>,
    pub(crate) two_mode: bool,
    pub(crate) for_distances: bool,
    /// The positions of the clients, where they have a file of their own.
    pub(crate) clients: Option<Arc<Network>>,
    /// The clients, where they are some vertices of a graph, each with its line.
    pub(crate) client_labels: Option<Arc<[(usize, String)]>>,
    /// Why those cannot be points instead, for an input that is read for its distances.
    pub(crate) client_fault: Option<ReadError>,
    /// Whether the format follows from the shape of an array, and was not asked for.
    pub(crate) infers_format: bool,
    /// Whether lists are sets to meet, whose members are the sites.
    pub(crate) hits_sets: bool,
    /// The columns or attributes to keep, by their names.
    pub(crate) attributes: Vec<(Quantity, String)>,
    /// Whether points are read without edges, to be joined to those of another file.
    pub(crate) leaves_points_apart: bool,
}

impl Reader {
    /// The most bytes that a file may hold once unpacked. For graph6, that is one line.
    pub const MAX_BYTES: u64 = MAX_BYTES;
    /// How deep the lists, elements and subgraphs of a file may nest.
    pub const MAX_DEPTH: usize = MAX_DEPTH;

    /// A reader that detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads graph files in this format.
    #[must_use]
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Reads graph files as coordinates, and joins the points that are at most `radius` apart. For
    /// latitude and longitude, that is kilometres along the ground. A matrix is read as distances.
    #[must_use]
    pub fn radius(mut self, radius: f64) -> Self {
        self.radius = Some(radius);
        self
    }

    /// Makes the [links](crate::graph::Graph::links) join the sites that are at most `radius` apart, in
    /// the unit of [`Reader::radius`], which then only says who serves whom. Sites and clients from two
    /// files have no links without it.
    ///
    /// ```
    /// let reader = domination::io::Reader::new().radius(1.0).link_radius(5.0);
    /// let network = reader.read("name x y\nmast 0 0\nbarn 3 4\n".as_bytes())?.single()?;
    /// assert_eq!((network.graph().edge_count(), network.graph().links().edge_count()), (0, 1));
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    #[must_use]
    pub fn link_radius(mut self, radius: f64) -> Self {
        self.link_radius = Some(radius);
        self
    }

    /// Decodes files without a byte-order mark by this name, such as `windows-1251` or `shift_jis`.
    /// Needs the `encodings` feature.
    #[must_use]
    pub fn encoding(mut self, name: impl Into<String>) -> Self {
        self.encoding = Some(name.into());
        self
    }

    /// Splits the rows of a graph file at this ASCII character. A space means any run of blanks.
    #[must_use]
    pub fn delimiter(mut self, delimiter: char) -> Self {
        self.delimiter = Some(delimiter);
        self
    }

    /// Says whether the table of a graph file starts with a header row.
    #[must_use]
    pub fn header(mut self, is_present: bool) -> Self {
        self.header = Some(is_present);
        self
    }

    /// Says what the columns of a graph file hold, from the left: `source` and `target`, or `id`,
    /// `x`, `y`, `z`, `lat`, `lon` and `weight`. Any other name, such as `_`, skips a column.
    ///
    /// Entries such as `source=bus0` and `target=3` pick columns by their name in the header or their
    /// position from 1 instead. `id=NAME` also picks the attribute that labels the nodes of a graph.
    #[must_use]
    pub fn columns(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.columns = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Reads the numbers of all tables with this decimal mark.
    #[must_use]
    pub fn decimal(mut self, mark: DecimalMark) -> Self {
        self.decimal = Some(mark);
        self
    }

    /// Reads the vertex weights that a graph file stores. A file without any is then an error.
    #[must_use]
    pub fn stored_weights(mut self, is_wanted: bool) -> Self {
        self.stored_weights = is_wanted;
        self
    }

    /// Gives each network the weights in the file at `path`, in place of stored ones. The file is as
    /// for [`Reader::read_weights`].
    #[must_use]
    pub fn weights_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.weights_file = Some(path.into());
        self
    }

    /// Passes over the first `count` lines of a graph file.
    #[must_use]
    pub fn skip_lines(mut self, count: usize) -> Self {
        self.skip_lines = count;
        self
    }

    /// Says where the points of a file lie. On the sphere, x is the longitude and y the latitude.
    #[must_use]
    pub fn surface(mut self, surface: Surface) -> Self {
        self.surface = Some(surface);
        self
    }

    /// Reads the number on each edge from this column, given by name or by position from 1, or from
    /// this attribute. Where a format has one number for an edge, as a matrix has, its name is
    /// `weight`, and a threshold needs no name.
    ///
    /// ```
    /// let file = "from to km\na b 3\nb c 40\n";
    /// let reader = domination::io::Reader::new().edge_values("km").at_most(10.0);
    /// let network = reader.read(file.as_bytes())?.single()?;
    /// assert_eq!((network.graph().vertex_count(), network.graph().edge_count()), (3, 1));
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    #[must_use]
    pub fn edge_values(mut self, column: impl Into<String>) -> Self {
        self.edge_values = Some(column.into());
        self
    }

    /// Keeps only the edges whose number is at most `limit`, and all the vertices. An edge that is
    /// listed twice stays if either number passes.
    #[must_use]
    pub fn at_most(mut self, limit: f64) -> Self {
        self.at_most = Some(limit);
        self
    }

    /// As [`Reader::at_most`], for a lower limit.
    #[must_use]
    pub fn at_least(mut self, limit: f64) -> Self {
        self.at_least = Some(limit);
        self
    }

    /// Reads the zeros that a matrix stores as edges.
    #[must_use]
    pub fn keep_zeros(mut self, is_wanted: bool) -> Self {
        self.keeps_zeros = is_wanted;
        self
    }

    /// Lets the first end of each edge serve the second, and not the reverse. An edge that the file
    /// declares undirected still serves both ways.
    ///
    /// ```
    /// let network = domination::io::Reader::new().directed(true).read("a b\n".as_bytes())?.single()?;
    /// assert_eq!([0, 1].map(|vertex| network.graph().servers(vertex).len()), [0, 1]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    #[must_use]
    pub fn directed(mut self, is_directed: bool) -> Self {
        self.directed = is_directed;
        self
    }

    /// Lets a vertex serve all that a path of at most this total `length` leads to. The lengths are
    /// the [numbers on the edges](Reader::edge_values), or the distances between points that a
    /// radius joins. Reading then takes a search of that region from each vertex.
    ///
    /// ```
    /// let reader = domination::io::Reader::new().edge_values("3").reach(5.0);
    /// let network = reader.read("a b 2\nb c 3\nc d 9\n".as_bytes())?.single()?;
    /// assert_eq!(network.graph().servers(0).collect::<Vec<_>>(), [1, 2]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    #[must_use]
    pub fn reach(mut self, length: f64) -> Self {
        self.reach = Some(length);
        self
    }

    /// Reads the first ends of the edges, or the rows of a matrix, as sites, and the others as
    /// clients. Only sites can be chosen, and only clients need serving. A site and a client may
    /// have one name.
    ///
    /// ```
    /// let network = domination::io::Reader::new().two_mode(true).read("a a\na b\n".as_bytes())?.single()?;
    /// assert_eq!((network.site_count(), network.size()), (Some(1), (3, 2)));
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    #[must_use]
    pub fn two_mode(mut self, is_two_mode: bool) -> Self {
        self.two_mode = is_two_mode;
        self
    }

    /// Whether the input is to have sites and clients.
    pub(crate) fn has_sides(&self) -> bool {
        self.two_mode || self.hits_sets
    }

    /// Whether a site may serve a client over several edges.
    pub(crate) fn follows_paths(&self) -> bool {
        self.reach.is_some() || self.for_distances
    }

    pub(crate) fn describes_table(&self) -> bool {
        self.header.is_some() || self.columns.is_some() || self.delimiter.is_some()
    }

    #[inline]
    pub(crate) fn wants_values(&self) -> bool {
        self.edge_values.is_some() || self.has_threshold() || self.reach.is_some()
    }

    /// Whether the number on an edge decides what it is good for.
    pub(crate) fn limits_numbers(&self) -> bool {
        self.radius.is_some() || self.has_threshold() || self.reach.is_some()
    }

    pub(crate) fn has_threshold(&self) -> bool {
        self.at_most.is_some() || self.at_least.is_some()
    }

    /// Whether a greater number on an edge means nearer.
    pub(crate) fn has_similarities(&self) -> bool {
        self.at_least.is_some() && self.at_most.or(self.reach).or(self.radius).is_none()
    }

    /// Whether a number passes the thresholds.
    pub(crate) fn passes(&self, value: f64) -> bool {
        self.at_least.is_none_or(|least| least <= value) && self.at_most.is_none_or(|most| value <= most)
    }

    /// Refuses limits that no file could meet, before one is read.
    pub(crate) fn check_limits(&self) -> Result<()> {
        for (name, limit) in
            [("radius", self.radius), ("link radius", self.link_radius), ("reach", self.reach)]
        {
            if let Some(limit) = limit.filter(|limit| limit.is_nan() || *limit < 0.0) {
                return Err(ReadError::unsupported(format!("the {name} must be at least 0, and is {limit}")));
            }
        }
        let (least, most) =
            (self.at_least.unwrap_or(f64::NEG_INFINITY), self.at_most.unwrap_or(f64::INFINITY));
        if least <= most {
            return Ok(());
        }
        Err(ReadError::unsupported(format!("no number is at least {least} and at most {most}")))
    }

    /// Refuses a negative number on an edge that a path may use.
    #[inline]
    pub(crate) fn check_length(&self, line: usize, value: f64) -> Result<f64> {
        if self.reach.is_some() && value < 0.0 && self.passes(value) {
            let error = ReadError::malformed(line, format!("the length {value} is negative"));
            return Err(error.offer(ReadOption::AtLeast, 0, "drops such edges"));
        }
        Ok(value)
    }
}
