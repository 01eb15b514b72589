use std::fmt;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::decode::{self, Decoded};
use super::error::{ReadError, ReadErrorKind, Result};
use super::formats::graph6;
use super::note::counted;
use super::{DecimalMark, Format, Network, Surface, detect};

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
    pub(super) format: Option<Format>,
    pub(super) radius: Option<f64>,
    pub(super) encoding: Option<String>,
    pub(super) delimiter: Option<char>,
    pub(super) header: Option<bool>,
    pub(super) columns: Option<Vec<String>>,
    pub(super) decimal: Option<DecimalMark>,
    pub(super) stored_weights: bool,
    pub(super) weights_file: Option<PathBuf>,
    pub(super) skip_lines: usize,
    pub(super) surface: Option<Surface>,
    pub(super) edge_values: Option<String>,
    pub(super) at_most: Option<f64>,
    pub(super) at_least: Option<f64>,
    pub(super) keeps_zeros: bool,
    pub(super) directed: bool,
    pub(super) reach: Option<f64>,
    pub(super) two_mode: bool,
    /// The positions of the clients, where they have a file of their own.
    pub(super) clients: Option<Arc<Network>>,
    /// Whether points are read without edges, to be joined to those of another file.
    pub(super) leaves_points_apart: bool,
}

impl Reader {
    /// The most bytes that a file may hold once unpacked. For graph6, that is one line.
    pub const MAX_BYTES: u64 = 1 << 31;
    /// How deep the lists, elements and subgraphs of a file may nest.
    pub const MAX_DEPTH: usize = 100;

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

    /// The only graph of a file: [`Reader::open`], and then [`Networks::single`].
    ///
    /// # Errors
    /// See [`ReadErrorKind`].
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Network> {
        self.open(path)?.single()
    }

    /// The graphs of a file. Its extension decides the format where its content does not.
    ///
    /// # Errors
    /// See [`ReadErrorKind`].
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Networks<'static>> {
        let file = File::open(&path)?;
        let suggested = Format::of_path(path.as_ref());
        if self.format.or(suggested) != Some(Format::Graph6) {
            decode::check_size(file.metadata()?.len())?;
        }
        self.read_suggested(file, suggested)
    }

    /// The graphs of a stream. graph6 lines are read one at a time, as the iterator asks for them.
    ///
    /// # Errors
    /// See [`ReadErrorKind`].
    pub fn read<'a>(&self, input: impl Read + 'a) -> Result<Networks<'a>> {
        self.read_suggested(input, None)
    }

    fn read_suggested<'a>(&self, input: impl Read + 'a, suggested: Option<Format>) -> Result<Networks<'a>> {
        self.check_limits()?;
        let mut input = decode::unpack(input)?;
        let mut bytes = Vec::new();
        decode::read_line(&mut input, &mut bytes)?;
        let may_stream = self.radius.is_none()
            && self.skip_lines == 0
            && self.format.or(suggested).is_none_or(|format| format == Format::Graph6);
        if may_stream && graph6::is_graph(&bytes) {
            return self.stream(Cursor::new(bytes).chain(input));
        }
        decode::read_rest(input, &mut bytes)?;
        let mut decoded = Decoded::new(bytes, self.encoding.as_deref())?;
        decoded.blank_lines(self.skip_lines);
        let mark = detect::mark(&decoded.text, self, suggested)?;
        if mark.is_some_and(|mark| mark.format == Format::Graph6) {
            return self.stream(Cursor::new(decoded.text));
        }
        let networks = self.parse_marked(&decoded, mark, suggested)?;
        let networks: Vec<Network> =
            networks.into_iter().map(|network| self.finish(network)).collect::<Result<_>>()?;
        Ok(Networks(Box::new(networks.into_iter().map(Ok))))
    }

    /// The graphs of a text, before the options that are the same for every format.
    pub(super) fn parse(&self, decoded: &Decoded) -> Result<Vec<Network>> {
        self.parse_marked(decoded, detect::mark(&decoded.text, self, None)?, None)
    }

    fn parse_marked(
        &self,
        decoded: &Decoded,
        mark: Option<detect::Mark>,
        suggested: Option<Format>,
    ) -> Result<Vec<Network>> {
        let mut networks =
            detect::read(&decoded.text, self, mark, suggested).map_err(|error| decoded.explain(error))?;
        let Some(doubt) = decoded.doubt else { return Ok(networks) };
        for Network { labels, account, .. } in &mut networks {
            let note =
                labels.names().try_fold(None, |note, name| doubt.judge(name).map(|new| note.or(new)))?;
            account.notes.extend(note);
        }
        Ok(networks)
    }

    fn stream<'a>(&self, input: impl std::io::BufRead + 'a) -> Result<Networks<'a>> {
        if self.stored_weights {
            return Err(no_weights());
        } else if self.wants_values() {
            return Err(self.missing_value(""));
        }
        self.refuse_two_mode("graph6")?;
        let options = self.clone();
        let finish = move |network| options.finish(network);
        let networks = graph6::stream(Box::new(input), self.clone());
        Ok(Networks(Box::new(networks.map(move |network| network.and_then(&finish)))))
    }

    /// Applies the options that are the same for every format.
    pub(super) fn finish(&self, mut network: Network) -> Result<Network> {
        if self.stored_weights && network.weights.is_none() {
            return Err(no_weights());
        }
        if let Some(clients) = &self.clients {
            network = self.join_clients(network, clients)?;
        } else if self.two_mode && network.site_count().is_none() {
            network.split_by_ends()?;
        }
        self.apply_links(&mut network)?;
        if let Some(path) = &self.weights_file {
            let weights =
                File::open(path).map_err(Into::into).and_then(|file| self.read_weights(file, &network));
            network.weights = Some(weights.map_err(|error| error.about(format!("in {}", path.display())))?);
        }
        if self.skip_lines > 0 {
            network.account.left_out.insert(0, format!("the first {}", counted(self.skip_lines, "line")));
        }
        network.notes = network.account.notes.iter().map(ToString::to_string).collect();
        Ok(network)
    }
}

fn no_weights() -> ReadError {
    ReadError::unsupported("the file stores no vertex weights")
}

/// The graphs of one file or stream, in order. It ends after the first error.
///
/// ```
/// let graphs = domination::io::Reader::new().read("Bw\nCF\n".as_bytes())?;
/// let sizes = graphs.map(|network| network.map(|network| network.graph().vertex_count()));
/// assert_eq!(sizes.collect::<Result<Vec<_>, _>>()?, [3, 4]);
/// # Ok::<(), domination::io::ReadError>(())
/// ```
pub struct Networks<'a>(Box<dyn Iterator<Item = Result<Network>> + 'a>);

impl Networks<'_> {
    /// The only graph.
    ///
    /// # Errors
    /// A malformed graph, none, or more than one.
    pub fn single(mut self) -> Result<Network> {
        let none = || ReadError::new(ReadErrorKind::Malformed, "the file holds no graph");
        let network = self.next().ok_or_else(none)??;
        match self.next().transpose()? {
            None => Ok(network),
            Some(_) => Err(ReadError::unsupported("the file holds several graphs, where one is needed")),
        }
    }
}

impl Iterator for Networks<'_> {
    type Item = Result<Network>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

impl fmt::Debug for Networks<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Networks").finish_non_exhaustive()
    }
}
