//! TSPLIB: points, a table of distances, or the edges of a Hamiltonian cycle problem.

use crate::io::build::{Edges, Matrix, Points, points};
use crate::io::diagnostic::{ReadError, Result, quote};
use crate::io::network::{Account, Labels, Names, Network, Surface, Way};
use crate::io::text::{self, MOST_TITLE_LINES, begins_with, is_one_of, numbers};
use crate::io::{Format, Reader};

const DATA_SECTIONS: &str = "node_coord_section edge_weight_section edge_data_section";

/// The keyword of a line such as `TYPE : TSP`, and its value.
fn entry(statement: &str) -> (&str, &str) {
    let (key, value) = statement.split_once([':', ' ', '\t']).unwrap_or((statement, ""));
    (key, value.trim_start_matches([':', ' ', '\t']))
}

pub(crate) fn sign(content: &str) -> Option<Format> {
    let keys =
        || text::statements(content, &[]).take(4 * MOST_TITLE_LINES).map(|(_, statement)| entry(statement).0);
    keys().any(|key| is_one_of(key, DATA_SECTIONS)).then_some(Format::Tsplib)
}

/// The lines of one section, and what the file says above them.
struct Section<'a> {
    content: &'a str,
    line: usize,
    name: &'a str,
    rows: Vec<(usize, &'a str)>,
    size: Option<(usize, usize)>,
    kind: String,
    layout: String,
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Network> {
    let (mut size, mut kind, mut layout) = (None, String::new(), String::new());
    let mut sections: Vec<(usize, &str, Vec<_>)> = Vec::new();
    for (line, statement) in text::statements(content, &['#']) {
        let (key, value) = entry(statement);
        match (key.to_ascii_lowercase().as_str(), sections.last_mut()) {
            ("eof", _) => break,
            ("dimension", _) => size = Some((line, text::vertex_count(line, Some(value))?)),
            ("edge_weight_type", _) => kind = value.to_ascii_lowercase(),
            ("edge_weight_format" | "edge_data_format", _) => layout = value.to_ascii_lowercase(),
            (name, _) if name.ends_with("_section") => sections.push((line, key, Vec::new())),
            (_, Some((_, _, rows))) if !statement.contains(':') => rows.push((line, statement)),
            _ => {}
        }
    }
    let preferred = ["edge_data_section", "edge_weight_section", "node_coord_section"];
    let place =
        preferred.iter().find_map(|name| sections.iter().position(|section| is_one_of(section.1, name)));
    let missing = || ReadError::at_end(content, "the file has no section of points, distances or edges");
    let (line, name, rows) = sections.remove(place.ok_or_else(missing)?);
    let section = Section { content, line, name, rows, size, kind, layout };
    let mut network = if is_one_of(section.name, preferred[0]) {
        section.edges(options)
    } else if is_one_of(section.name, preferred[1]) {
        section.distances(options)
    } else {
        section.points(options)
    }?;
    for (line, name, _) in sections {
        network.account.leave_out("skipped", format!("the section {} on line {line}", quote(name)));
    }
    Ok(network)
}

impl Section<'_> {
    fn size(&self) -> Result<(usize, usize)> {
        self.size.ok_or_else(|| ReadError::malformed(self.line, "the file has no `DIMENSION` line"))
    }

    fn words(&self) -> impl Iterator<Item = (usize, &str)> {
        self.rows.iter().flat_map(|&(line, row)| row.split_ascii_whitespace().map(move |word| (line, word)))
    }

    fn points(&self, options: &Reader) -> Result<Network> {
        if begins_with(&self.kind, "man") || begins_with(&self.kind, "max") || begins_with(&self.kind, "xray")
        {
            return Err(ReadError::unsupported(format!(
                "distances of the type {} are not supported",
                quote(&self.kind)
            )));
        }
        let (mut points, mut ids, mut account) = (Points::default(), Names::default(), Account::default());
        for &(line, row) in &self.rows {
            let mut words = row.split_ascii_whitespace();
            let id = words.next().unwrap_or_default();
            let place: Vec<f64> =
                words.map(|word| numbers::expect(line, word, "a coordinate")).collect::<Result<_>>()?;
            if !ids.insert(id).1 || !(2..=3).contains(&place.len()) {
                return Err(ReadError::expected(line, "a new id and its coordinates", row));
            }
            match self.kind.as_str() {
                "geo" => points.push(line, &[place[1], place[0]].map(from_minutes)),
                "geom" => points.push(line, &[place[1], place[0]]),
                "att" => points.push(line, &[place[0], place[1]].map(|value| value / 10f64.sqrt())),
                _ => points.push(line, &place),
            }
        }
        if let Some((line, size)) = self.size.filter(|&(_, size)| size != points.len()) {
            return Err(text::miscount(self.content, line, "points", size as u64, points.len()));
        }
        if self.kind == "att" {
            account.note("distances of the type ATT are Euclidean ones divided by the square root of 10");
        }
        account.left_out.push("TSPLIB's rounding of distances to whole numbers".into());
        let surface = if begins_with(&self.kind, "geo") { Surface::Sphere } else { Surface::Plane };
        points.join(options, surface, Labels::numbers_or(ids), account)
    }

    fn distances(&self, options: &Reader) -> Result<Network> {
        let (line, size) = self.size()?;
        // The columns of one triangle are the rows of the other.
        let is_upper = self.layout.starts_with("upper") == self.layout.ends_with("row");
        let diagonal = usize::from(self.layout.contains("diag"));
        let is_full = self.layout == "full_matrix";
        if !is_full && !self.layout.starts_with("upper") && !self.layout.starts_with("lower") {
            return Err(ReadError::malformed(
                self.line,
                "no `EDGE_WEIGHT_FORMAT` says how the distances are listed",
            ));
        }
        let (side, found) = (size as u64, self.words().count());
        let needed =
            if is_full { side * side } else { side * side.saturating_sub(1) / 2 + side * diagonal as u64 };
        if found as u64 != needed {
            return Err(text::miscount(self.content, line, "distances", needed, found));
        }
        let columns = |row: usize| match is_upper {
            _ if is_full => 0..size,
            true => row + 1 - diagonal..size,
            false => 0..row + diagonal,
        };
        let places = (0..size).flat_map(|row| columns(row).map(move |column| (row, column)));
        let mut cells = vec![0.0; size * size];
        for ((row, column), (line, word)) in
            places.zip(self.words()).filter(|((row, column), _)| row != column)
        {
            cells[row * size + column] =
                options.check_length(line, numbers::expect(line, word, "a distance")?)?;
            if !is_full {
                cells[column * size + row] = cells[row * size + column];
            }
        }
        let options = options.clone().keep_zeros(true);
        Matrix { lines: vec![self.line; size], columns: size, cells }.into_graph(Labels::From(1), &options)
    }

    fn edges(&self, options: &Reader) -> Result<Network> {
        if options.radius.is_some() {
            return Err(points::not_points());
        }
        let (size, mut edges, mut source) = (self.size()?.1, Edges::new(options), None);
        edges.is_mirrored = self.layout == "adj_list";
        for (line, word) in self.words() {
            let vertex = (word != "-1").then(|| text::vertex(line, Some(word), size)).transpose()?;
            source = match source.zip(vertex) {
                Some((u, v)) => {
                    edges.add(u, v, Way::Both);
                    source.filter(|_| edges.is_mirrored)
                }
                None => vertex,
            };
        }
        if self.words().last().is_none_or(|(_, word)| word != "-1") {
            return Err(ReadError::at_end(
                self.content,
                "the file ends before the `-1` that closes its edges",
            ));
        }
        edges.into_network(self.line, size, Labels::From(1))
    }
}

/// Degrees from TSPLIB's `DDD.MM`, whose fraction is minutes.
fn from_minutes(angle: f64) -> f64 {
    angle.trunc() + angle.fract() * 100.0 / 60.0
}
