//! A plan for a map.

use std::fmt::{self, Display, Write as _};
use std::io::{self, BufWriter, Write};

use itertools::Itertools;

use super::Plan;
use super::columns::Cell;
use crate::io::network::{Network, Space};

/// It keeps a map from reading x and y as degrees.
const UNKNOWN_PLANE: &str = r#"LOCAL_CS["unknown plane",UNIT["metre",1]]"#;

impl Network {
    /// The positions for a map, which a mere drawing does not have.
    pub(crate) fn map_positions(&self) -> io::Result<&[[f64; 2]]> {
        let points = self.positions.as_ref().filter(|(space, _)| *space != Space::Drawing);
        let fault =
            || io::Error::new(io::ErrorKind::InvalidInput, "GeoJSON needs positions, and the input has none");
        points.map(|(_, points)| points.as_slice()).ok_or_else(fault)
    }
}

impl Plan<'_> {
    /// Writes a GeoJSON point for each row of the table, and a line for each `link` between two members
    /// and each `service` of a member to a client. The positions are the input's own, and a projected
    /// system is named as GDAL and QGIS expect it.
    ///
    /// # Errors
    /// Those of `output`, or a network without positions.
    pub fn write_geojson(&self, output: impl Write) -> io::Result<()> {
        let points = self.network.map_positions()?;
        let place = |vertex: usize| format!("[{:?},{:?}]", points[vertex][0], points[vertex][1]);
        let (mut out, mut separator) = (BufWriter::new(output), "");
        write!(out, r#"{{"type":"FeatureCollection","#)?;
        if let Some(name) = self.crs_name(points) {
            write!(out, r#""crs":{{"type":"name","properties":{{"name":{}}}}},"#, Quoted(&name))?;
        }
        write!(out, r#""features":["#)?;
        let mut feature = |shape: &str,
                           coordinates: String,
                           cells: &mut dyn Iterator<Item = (&str, Cell)>| {
            let properties = cells.format_with(",", |(name, cell), show| {
                show(&format_args!("\"{name}\":{}", Value(self.network, cell)))
            });
            write!(
                out,
                r#"{}
{{"type":"Feature","geometry":{{"type":"{shape}","coordinates":{coordinates}}},"properties":{{{properties}}}}}"#,
                std::mem::replace(&mut separator, ",")
            )
        };
        let columns = self.columns();
        for vertex in self.network.graph.vertices() {
            let mut cells = columns.iter().map(|column| (column.name, (column.cell)(self, vertex)));
            feature("Point", place(vertex), &mut cells)?;
        }
        let links = self.links.iter().map(|&(u, v)| ("link", u, v, Cell::Empty));
        let services =
            self.services.iter().map(|&(client, by, load)| ("service", by, client, Cell::Number(load)));
        for (kind, from, to, load) in links.chain(services).filter(|line| line.1 != line.2) {
            let cells = [
                ("kind", Cell::Word(kind)),
                ("from", Cell::Vertex(from)),
                ("to", Cell::Vertex(to)),
                ("load", load),
            ];
            feature("LineString", format!("[{},{}]", place(from), place(to)), &mut cells.into_iter())?;
        }
        writeln!(out, "\n]}}")?;
        out.flush()
    }

    /// `None` for longitudes and latitudes of WGS 84, which a reader assumes.
    fn crs_name(&self, points: &[[f64; 2]]) -> Option<String> {
        let fit_the_globe = || points.iter().all(|[x, y]| x.abs() <= 360.0 && y.abs() <= 90.0);
        match self.network.crs.as_ref().map(|crs| crs.name.as_str()) {
            None if !fit_the_globe() => Some(UNKNOWN_PLANE.into()),
            None | Some("EPSG:4326") => None,
            Some(name) => Some(match name.strip_prefix("EPSG:") {
                Some(code) => format!("urn:ogc:def:crs:EPSG::{code}"),
                None => name.into(),
            }),
        }
    }
}

struct Value<'a>(&'a Network, Cell);

impl Display for Value<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.1 {
            Cell::Empty => formatter.write_str("null"),
            Cell::Flag(flag) => flag.fmt(formatter),
            // A reader may take a long whole number for an integer, which overflows.
            Cell::Number(number) if number.abs() >= 1e15 => write!(formatter, "{number:e}"),
            Cell::Number(number) => number.fmt(formatter),
            Cell::Word(word) => Quoted(word).fmt(formatter),
            Cell::Vertex(vertex) => Quoted(&self.0.text_of(vertex)).fmt(formatter),
        }
    }
}

/// A JSON string. The `json` feature, which has a writer of its own, may be off.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_char('"')?;
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(formatter, "\\{character}"),
            ..' ' => write!(formatter, "\\u{:04x}", u32::from(character)),
            _ => formatter.write_char(character),
        })?;
        formatter.write_char('"')
    }
}
