//! The graph file and how to read it.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, ValueEnum};

use super::Host;
use super::failure::Failure;
use super::files::is_standard_stream;
use super::given::{Data, Given, Rows};
use super::messages::{accept, describe, describe_data, describe_frame, spell};
use crate::io::network::Quantity;
use crate::io::{DecimalMark, Format, Label, Network, Networks, ReadError, Reader, Surface};

const SERVICE: &str = "Who can serve whom";

#[derive(Args)]
#[command(next_help_heading = "Input (detected unless given)")]
pub struct Input {
    /// The graph, or - for stdin; gzip is unpacked
    #[arg(help_heading = "Arguments")]
    pub file: PathBuf,
    /// edge-list, adjacency-list, matrix, coordinates, pace, dimacs, metis, matrix-market, gml, graphml, gexf, dot, pajek, json, hgr, scp, rail, sets and more; a wrong name lists them all
    #[arg(long, value_name = "NAME", value_parser = |name: &str| name.parse::<Format>())]
    format: Option<Format>,
    /// Read FILE as coordinates or distances and join points at most R apart (kilometres for lat and lon)
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    pub(super) radius: Option<f64>,
    /// The code page of files that are not UTF-8 or UTF-16, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// What stands between the fields of FILE: a character, tab or space
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// Whether the table in FILE starts with a header row
    #[arg(long, value_name = "yes|no", hide_possible_values = true, value_parser = clap::builder::BoolishValueParser::new())]
    header: Option<bool>,
    /// The columns of FILE: from the left, as in _,source,target or id,lat,lon, or by name or position, as in source=bus0,target=3
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    columns: Option<Vec<String>>,
    /// The decimal mark of tables
    #[arg(long, value_name = "MARK", ignore_case = true)]
    decimal: Option<Decimal>,
    /// Pass over the first N lines of FILE
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    skip_lines: usize,
    /// Where the points lie; on the sphere, x is the longitude and y the latitude
    #[arg(long, value_name = "NAME", ignore_case = true)]
    surface: Option<SurfaceName>,
    /// The number on each edge: a column's name or position from 1, or an attribute
    #[arg(long, value_name = "COLUMN")]
    edge_values: Option<String>,
    /// Keep only the edges whose number is at most X, and all the vertices
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    at_most: Option<f64>,
    /// Keep only the edges whose number is at least X, and all the vertices
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    at_least: Option<f64>,
    /// Read the zeros that a matrix stores as edges
    #[arg(long)]
    keep_zeros: bool,
    /// An arc from u to v lets u serve v, and not the reverse
    #[arg(long, help_heading = SERVICE)]
    directed: bool,
    /// A member serves every vertex within a path of total length L; see --edge-values
    #[arg(long, value_name = "L", allow_negative_numbers = true, help_heading = SERVICE)]
    reach: Option<f64>,
    /// The first ends of the edges, or the rows of a matrix, are sites; only the others need serving
    #[arg(long, help_heading = SERVICE)]
    two_mode: bool,
    /// With --radius or for center: the positions of the clients, while the main file holds those of the sites. With only --reach: the vertices that are clients
    #[arg(long, value_name = "FILE", help_heading = SERVICE)]
    pub(super) clients: Option<PathBuf>,
    /// For a backbone: link the sites that are at most L apart [default: the radius]
    #[arg(long, value_name = "L", allow_negative_numbers = true, help_heading = SERVICE)]
    pub(super) link_radius: Option<f64>,
    /// For a backbone: the links, as a file of edges between sites
    #[arg(long, value_name = "FILE", conflicts_with = "link_radius", help_heading = SERVICE)]
    pub(super) links: Option<PathBuf>,
    #[arg(skip)]
    pub given: Given,
}

/// What a problem needs the reader to find or keep.
#[derive(Default)]
pub struct Needs<'a> {
    pub(super) stored_weights: bool,
    pub(super) set_system: bool,
    pub(super) links: bool,
    pub(super) distances: bool,
    /// The options that name a file or a column.
    pub(super) tables: Vec<(Quantity, &'a Path)>,
}

/// What the value of an option such as `--weights` names.
pub(super) enum Place<'a> {
    Memory(&'a Rows),
    /// A file, and perhaps one of its columns.
    File(&'a Path, Option<&'a str>),
    /// A column or an attribute of the graph's own files.
    Column(&'a str),
}

#[derive(Clone, Copy, ValueEnum)]
enum SurfaceName {
    Plane,
    Sphere,
}

#[derive(Clone, Copy, ValueEnum)]
enum Decimal {
    Point,
    Comma,
}

fn delimiter(word: &str) -> Result<char, &'static str> {
    match word {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => word.parse().map_err(|_| "expected one character, `tab` or `space`"),
    }
}

impl Input {
    /// Those of the flags that say who can serve whom which were given.
    pub fn service_flags(&self) -> Vec<&'static str> {
        let flags = [
            ("--directed", self.directed),
            ("--reach", self.reach.is_some()),
            ("--two-mode", self.two_mode),
            ("--clients", self.clients.is_some()),
        ];
        flags.into_iter().filter_map(|(flag, is_given)| is_given.then_some(flag)).collect()
    }

    /// What a message calls `vertex`.
    pub(super) fn quote(&self, network: &Network, vertex: usize) -> String {
        self.given.quote(super::label(network, vertex))
    }

    /// The vertices in comma-separated `lists`. A list that is one label as a whole is not split.
    pub(super) fn locate(
        &self,
        network: &Network,
        flag: &str,
        lists: &[String],
    ) -> Result<Vec<usize>, Failure> {
        let labels = lists
            .iter()
            .flat_map(|list| list.splitn(if network.vertex(list).is_some() { 1 } else { usize::MAX }, ','));
        let unknown = |label| format!("{flag}: vertex {:?} is not in the graph", Label::Name(label)).into();
        labels
            .filter(|label| !label.trim().is_empty())
            .map(|label| network.vertex(label).ok_or_else(|| unknown(label)))
            .collect()
    }

    /// The files that are read besides the main one.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.clients.as_deref().into_iter()
    }

    /// An existing file wins over a column of the same name.
    pub(super) fn place<'a>(&'a self, path: &'a Path) -> Place<'a> {
        let is_file = |path: &Path| is_standard_stream(path) || (path.exists() && !path.is_dir());
        if let Some(rows) = self.given.rows(path) {
            return Place::Memory(rows);
        }
        let Some(name) = path.to_str().filter(|_| !is_file(path)) else { return Place::File(path, None) };
        let mut splits = name.match_indices(':').map(|(at, _)| (Path::new(&name[..at]), &name[at + 1..]));
        match splits.find(|(file, _)| is_file(file)) {
            Some((file, column)) if self.files().chain([&*self.file]).any(|own| own == file) => {
                Place::Column(column)
            }
            Some((file, column)) => Place::File(file, Some(column)),
            None => Place::Column(name),
        }
    }

    pub(super) fn reader(&self) -> Reader {
        fn with<T>(reader: Reader, value: Option<T>, set: impl FnOnce(Reader, T) -> Reader) -> Reader {
            match value {
                Some(value) => set(reader, value),
                None => reader,
            }
        }
        let mark = self.decimal.map(|mark| match mark {
            Decimal::Point => DecimalMark::Point,
            Decimal::Comma => DecimalMark::Comma,
        });
        let surface = self.surface.map(|surface| match surface {
            SurfaceName::Plane => Surface::Plane,
            SurfaceName::Sphere => Surface::Sphere,
        });
        let reader = Reader::new().skip_lines(self.skip_lines).keep_zeros(self.keep_zeros);
        let reader = with(reader.directed(self.directed).two_mode(self.two_mode), self.reach, Reader::reach);
        let reader = with(reader, self.format, Reader::format);
        let reader = with(reader, surface, Reader::surface);
        let reader = with(reader, self.edge_values.clone(), Reader::edge_values);
        let reader = with(reader, self.at_most, Reader::at_most);
        let reader = with(reader, self.at_least, Reader::at_least);
        let reader = with(reader, self.radius, Reader::radius);
        let reader = with(reader, self.encoding.clone(), Reader::encoding);
        let reader = with(reader, self.delimiter, Reader::delimiter);
        let reader = with(reader, self.header, Reader::header);
        let reader = with(reader, self.columns.clone(), Reader::columns);
        with(reader, mark, Reader::decimal)
    }

    /// The reader of the graph, which has the clients already.
    fn reader_for(&self, needs: &Needs<'_>) -> Result<Reader, Failure> {
        let mut reader = self.reader().for_distances(needs.distances);
        reader.hits_sets = needs.set_system && !self.two_mode && self.clients.is_none();
        reader.link_radius = if needs.links { self.link_radius() } else { self.link_radius };
        let column = |&(quantity, path): &(Quantity, &Path)| match self.place(path) {
            Place::Column(name) => Some((quantity, name.to_owned())),
            _ => None,
        };
        reader.attributes = needs.tables.iter().filter_map(column).collect();
        let reader = match (&self.given.clients, &self.clients) {
            (Some(frame), _) => reader
                .with_client_frame(frame)
                .map_err(|error| describe_frame("clients: ", self.row(), frame, &error))?,
            (None, Some(path)) => self.read_beside(path, |_, file| reader.read_clients(file))?,
            (None, None) => reader,
        };
        Ok(reader.stored_weights(needs.stored_weights))
    }

    /// What a message calls a row of a frame.
    fn row(&self) -> &'static str {
        if self.radius.is_some() && !self.two_mode { "point" } else { "row" }
    }

    fn open(&self, needs: &Needs<'_>) -> Result<Networks<'static>, Failure> {
        let reader = self.reader_for(needs)?;
        let networks = match &self.given.graph {
            Some(Data::Bytes(bytes)) => reader.read(io::Cursor::new(bytes.clone())),
            _ if is_standard_stream(&self.file) => reader.read(io::stdin().lock()),
            _ => reader.open(&self.file),
        };
        networks.map_err(|error| describe(&self.file, &error))
    }

    /// Every graph of the file, each with its notes told. With `is_single`, a second is an error.
    pub fn networks<'a>(
        &'a self,
        needs: Needs<'_>,
        is_single: bool,
        host: &'a dyn Host,
    ) -> Result<impl Iterator<Item = Result<Network, Failure>> + use<'a>, Failure> {
        let networks = self.open(&needs)?;
        let networks: Box<dyn Iterator<Item = _>> =
            if is_single { Box::new(std::iter::once(networks.single())) } else { Box::new(networks) };
        Ok(networks.map(|network| accept(&self.file, network, host)))
    }

    /// Every graph of the file, for a caller that shows the notes itself.
    pub fn quiet_networks(&self) -> Result<impl Iterator<Item = Result<Network, Failure>>, Failure> {
        let networks = self.open(&Needs::default())?;
        Ok(networks.map(|network| network.map_err(|error| describe(&self.file, &error))))
    }

    /// The only graph of the file, or that in memory.
    pub fn network(&self, needs: Needs<'_>, host: &dyn Host) -> Result<Arc<Network>, Failure> {
        let network = match &self.given.graph {
            None | Some(Data::Bytes(_)) => {
                return accept(&self.file, self.open(&needs)?.single(), host).map(Arc::new);
            }
            Some(Data::Network(network)) => return Ok(network.clone()),
            Some(Data::Frame(frame)) => {
                self.refuse_file_options(&[])?;
                self.reader_for(&needs)?
                    .read_frame(frame)
                    .map_err(|error| describe_frame("", self.row(), frame, &error))?
            }
            Some(Data::Numbered(graph)) => {
                self.refuse_file_options(&[
                    ("--format", self.format.is_some()),
                    ("--columns", self.columns.is_some()),
                    ("--stored-weights", needs.stored_weights),
                ])?;
                self.reader_for(&needs)?
                    .read_numbered(graph, &|label| self.given.quote(label))
                    .map_err(|error| describe_data("", &error))?
            }
        };
        network.remarks().iter().for_each(|remark| host.note(spell(remark)));
        Ok(Arc::new(network))
    }

    /// Refuses the options that describe text, and the `others` that were given.
    fn refuse_file_options(&self, others: &[(&str, bool)]) -> Result<(), Failure> {
        let has_names = matches!(&self.given.graph, Some(Data::Frame(frame)) if frame.names.is_some());
        let of_text = [
            ("--delimiter", self.delimiter.is_some()),
            ("--header", self.header.is_some_and(|header| header != has_names)),
            ("--skip-lines", self.skip_lines > 0),
        ];
        match of_text.iter().chain(others).find(|(_, is_given)| *is_given) {
            Some((flag, _)) => Err(format!("only a graph that comes from a file takes {flag}").into()),
            None => Ok(()),
        }
    }

    /// Reads a file that goes with the graph.
    pub(super) fn read_beside<T>(
        &self,
        path: &Path,
        read: impl FnOnce(&Reader, &mut dyn io::Read) -> Result<T, ReadError>,
    ) -> Result<T, Failure> {
        let result = if !is_standard_stream(path) {
            File::open(path).map_err(ReadError::from).and_then(|mut file| read(&self.reader(), &mut file))
        } else if is_standard_stream(&self.file) {
            return Err("only one file can come from stdin".into());
        } else {
            read(&self.reader(), &mut io::stdin().lock())
        };
        result.map_err(|error| describe(path, &error))
    }
}
