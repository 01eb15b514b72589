//! The graph file and how to read it.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use crate::io::{
    Choice, DecimalMark, Format, Label, Network, Networks, Note, ReadError, ReadErrorKind, ReadOption,
    Reader, Surface,
};
use clap::{Args, ValueEnum};

use super::Host;
use super::failure::{Cause, Failure};
use super::files::is_standard_stream;
use super::given::Given;

const SERVICE: &str = "Who can serve whom";

#[derive(Args)]
#[command(next_help_heading = "Input (detected unless given)")]
pub struct Input {
    /// The graph, or - for stdin; gzip is unpacked
    #[arg(help_heading = "Arguments")]
    pub file: PathBuf,
    /// edge-list, adjacency-list, matrix, coordinates, pace, dimacs, metis, matrix-market, gml, graphml, gexf, dot, pajek, json, hgr, scp, rail and more; a wrong name lists them all
    #[arg(long, value_name = "NAME", value_parser = |name: &str| name.parse::<Format>())]
    format: Option<Format>,
    /// Read FILE as coordinates or distances and join points at most R apart (kilometres for lat and lon)
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    radius: Option<f64>,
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
    /// With --radius: the positions of the clients, while the main file holds those of the sites
    #[arg(long, value_name = "FILE", help_heading = SERVICE)]
    clients: Option<PathBuf>,
    #[arg(skip)]
    pub given: Given,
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

    /// The files that are read besides the main one.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.clients.as_deref().into_iter()
    }

    fn reader(&self) -> Reader {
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

    fn open(&self, stored_weights: bool) -> Result<Networks<'static>, Failure> {
        let reader = match &self.clients {
            Some(path) => self.read_beside(path, |reader, file| reader.clone().read_clients(file))?,
            None => self.reader(),
        };
        let reader = reader.stored_weights(stored_weights);
        let networks = if is_standard_stream(&self.file) {
            reader.read(io::stdin().lock())
        } else {
            reader.open(&self.file)
        };
        networks.map_err(|error| describe(&self.file, &error))
    }

    /// Every graph of the file, each with its notes told. With `is_single`, a second is an error.
    pub fn networks(
        &self,
        stored_weights: bool,
        is_single: bool,
        host: &dyn Host,
    ) -> Result<impl Iterator<Item = Result<Network, Failure>>, Failure> {
        let networks = self.open(stored_weights)?;
        let networks: Box<dyn Iterator<Item = _>> =
            if is_single { Box::new(std::iter::once(networks.single())) } else { Box::new(networks) };
        Ok(networks.map(|network| accept(&self.file, network, host)))
    }

    /// Every graph of the file, for a caller that shows the notes itself.
    pub fn quiet_networks(&self) -> Result<impl Iterator<Item = Result<Network, Failure>>, Failure> {
        let networks = self.open(false)?;
        Ok(networks.map(|network| network.map_err(|error| describe(&self.file, &error))))
    }

    /// The only graph of the file.
    pub fn network(&self, stored_weights: bool, host: &dyn Host) -> Result<Network, Failure> {
        let Some(listing) = &self.given.graph else {
            return accept(&self.file, self.open(stored_weights)?.single(), host);
        };
        let of_files = [
            ("--format", self.format.is_some()),
            ("--delimiter", self.delimiter.is_some()),
            ("--header", self.header.is_some()),
            ("--columns", self.columns.is_some()),
            ("--skip-lines", self.skip_lines > 0),
            ("--stored-weights", stored_weights),
        ];
        if let Some((flag, _)) = of_files.iter().find(|(_, is_given)| *is_given) {
            return Err(format!("only a graph that comes from a file takes {flag}").into());
        }
        let name = |number: u32| self.given.quote(Label::Number(number.into()));
        let network = self.reader().assemble(listing, &name);
        let network = network.map_err(|error| format!("{}{}", error.message(), flags(error.choices())))?;
        network.remarks().iter().for_each(|remark| host.note(spell(remark)));
        Ok(network)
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
            return Err("only one file can come from stdin".to_owned().into());
        } else {
            read(&self.reader(), &mut io::stdin().lock())
        };
        result.map_err(|error| describe(path, &error))
    }
}

/// Tells the notes on a network from `path`, or describes its error.
pub fn accept(path: &Path, network: Result<Network, ReadError>, host: &dyn Host) -> Result<Network, Failure> {
    let network = network.map_err(|error| describe(path, &error))?;
    network.remarks().iter().for_each(|remark| host.note(format!("{}: {}", name(path), spell(remark))));
    Ok(network)
}

/// A note with the flags that give its other readings.
pub fn spell(note: &Note) -> String {
    format!("{}{}", note.message, flags(&note.choices))
}

fn flags(choices: &[Choice]) -> String {
    let flag = |choice: &Choice| {
        let name = choice.option.name().trim_start_matches("read_").replace('_', "-");
        let space = if choice.value.is_empty() { "" } else { " " };
        format!("; --{name}{space}{} {}", choice.value, choice.effect)
    };
    choices.iter().map(flag).collect()
}

fn name(path: &Path) -> String {
    if is_standard_stream(path) { "stdin".into() } else { path.display().to_string() }
}

fn describe(path: &Path, error: &ReadError) -> Failure {
    let line = error.line().map(|line| format!(", line {line}")).unwrap_or_default();
    let advice = match error.option() {
        _ if !error.choices().is_empty() => &flags(error.choices()),
        Some(ReadOption::Format) => "; if the format is another, name it with --format",
        Some(ReadOption::Radius) => "; give --radius R, or --format edge-list if the rows are edges",
        Some(ReadOption::Encoding) => "; name the encoding, as in --encoding windows-1252",
        Some(ReadOption::Delimiter) => "; --delimiter says what separates the fields",
        Some(ReadOption::Header) => "; say which with --header yes or --header no",
        Some(ReadOption::Columns) => {
            "; name the columns, as in --columns source=2,target=3 or --columns id,x,y"
        }
        Some(ReadOption::Decimal) => "; name the mark with --decimal point or --decimal comma",
        _ => "",
    };
    let cause = if let ReadErrorKind::Io(kind) = error.kind() { Cause::Io(kind) } else { Cause::Input };
    Failure { message: format!("{}{line}: {}{advice}", name(path), error.message()), cause }
}
