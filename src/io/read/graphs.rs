//! From the bytes of a file to its networks.

use std::fmt;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use super::detect;
use crate::io::build::points;
use crate::io::diagnostic::{ReadError, ReadErrorKind, ReadOption, Result, counted};
use crate::io::formats::graph6;
use crate::io::interpret::values;
use crate::io::network::{Label, Network, Side};
use crate::io::text::{Decoded, decode};
use crate::io::{Format, Reader};

impl Reader {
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
        let mut networks = self.with_measure(|options| {
            let networks = options.parse_marked(&decoded, mark, suggested)?;
            networks.into_iter().map(|network| options.finish(network)).collect()
        })?;
        if networks.len() > 1 {
            networks
                .iter_mut()
                .zip(1..)
                .for_each(|(network, number): (_, usize)| network.name = Some(number.to_string()));
        }
        Ok(Networks(Box::new(networks.into_iter().map(Ok))))
    }

    /// The graphs of a text, before the options that are the same for every format.
    pub(crate) fn parse(&self, decoded: &Decoded) -> Result<Vec<Network>> {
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
    pub(crate) fn finish(&self, network: Network) -> Result<Network> {
        self.finish_naming(network, &|label| format!("{label:?}"))
    }

    /// As [`Reader::finish`], where an error calls a vertex by its `name`.
    pub(crate) fn finish_naming(
        &self,
        mut network: Network,
        name: &dyn Fn(Label<'_>) -> String,
    ) -> Result<Network> {
        if self.stored_weights && network.weights.is_none() {
            return Err(no_weights());
        }
        if let Some(clients) = &self.clients {
            network = self.join_clients(network, clients)?;
        } else if let Some(labels) = &self.client_labels {
            network.split_off(labels, self, name)?;
        } else if self.two_mode && network.site_count().is_none() {
            network.split_by_ends()?;
        }
        self.apply_links(&mut network)?;
        if let Some(radius) = self.link_radius {
            network.link_within(radius)?;
        }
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

    /// Reads the positions of the clients. The files that this reader then opens hold those of the
    /// sites, and a site is joined to each client within the [radius](Reader::radius).
    ///
    /// With a [reach](Reader::reach) and no radius, it reads a list of labels instead: those vertices of
    /// the graph are the clients, and the others the sites.
    ///
    /// Call it last, since the options so far describe this file too, except for the format, the
    /// skipped lines and the stored weights.
    ///
    /// ```
    /// let homes = "name x y\nann 1 0\nbob 9 1\n";
    /// let reader = domination::io::Reader::new().radius(2.0).read_clients(homes.as_bytes())?;
    /// let network = reader.read("name x y\nwest 0 0\neast 9 0\n".as_bytes())?.single()?;
    /// assert_eq!(network.site_count(), Some(2));
    /// assert_eq!(network.graph().edges().collect::<Vec<_>>(), [(0, 2), (1, 3)]);
    /// # Ok::<(), domination::io::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// Neither a radius nor a reach, or a fault in `input`. See [`ReadErrorKind`].
    pub fn read_clients(self, input: impl Read) -> Result<Self> {
        let decoded = self.decode(input)?;
        let points =
            |options: &Self| options.parse(&decoded)?.into_iter().next().ok_or_else(points::no_points);
        if self.radius.is_some() || !self.follows_paths() {
            return self.with_clients(points);
        }
        let labels = self.read_table(&decoded, values::labels);
        self.with_listed_clients(labels, points)
    }

    /// The reader that joins sites to the points that `read` gives.
    pub(crate) fn with_clients(mut self, read: impl Fn(&Self) -> Result<Network>) -> Result<Self> {
        if self.radius.is_none() {
            return Err(ReadError::unsupported("the clients need a radius or a reach")
                .offer(ReadOption::Radius, "R", "lets a site serve the points at most R away")
                .offer(
                    ReadOption::Reach,
                    "L",
                    "lets it serve the listed vertices within a path of length L",
                ));
        }
        self.check_limits()?;
        let attributes =
            self.attributes.extract_if(.., |(quantity, _)| quantity.side == Some(Side::Client)).collect();
        let own = Self {
            format: None,
            stored_weights: false,
            leaves_points_apart: true,
            attributes,
            ..self.clone()
        };
        let mut clients = match read(&own) {
            // The columns were picked by names that only the sites have.
            Err(error) if error.kind() == ReadErrorKind::MissingColumn && own.columns.is_some() => {
                read(&Self { columns: None, ..own.clone() }).map_err(|_| error)
            }
            clients => clients,
        }?;
        let has_more = |other: Network| other.graph.vertex_count() > clients.graph.vertex_count();
        if own.header == Some(true) && read(&Self { header: None, ..own }).is_ok_and(has_more) {
            clients.account.note("the first row is skipped as a header, though it looks like a point");
        }
        points::space_of(&clients)?;
        Ok(Self { clients: Some(Arc::new(clients)), leaves_points_apart: true, ..self })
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
