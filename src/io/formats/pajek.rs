//! Pajek: `*Vertices`, then sections of edges, arcs, lists or a matrix.

use crate::graph::Graph;
use crate::io::build::{Edges, sides};
use crate::io::diagnostic::{ReadError, Result, at_most, quote};
use crate::io::network::{Account, Labels, Names, Network, Space, Way};
use crate::io::text::{self, MOST_TITLE_LINES, begins_with, is_one_of, numbers};
use crate::io::{Format, Reader};

/// The sections that are no part of a network.
const ASIDES: &str = "partition vector permutation cluster hierarchy description";

fn statements(content: &str) -> impl Iterator<Item = (usize, &str)> {
    text::statements(content, &['%', '#'])
}

pub(crate) fn sign(content: &str) -> Option<Format> {
    let mut lines = statements(content).take(MOST_TITLE_LINES);
    lines.any(|(_, line)| begins_with(line, "*vertices")).then_some(Format::Pajek)
}

#[derive(Clone, Copy)]
enum Section {
    Vertices,
    Pairs(Way),
    Lists(Way),
    /// With the number of cells read so far.
    Matrix(u64),
    Other,
}

struct Vertex<'a> {
    place: u32,
    label: &'a str,
    position: Option<[f64; 2]>,
}

struct Draft<'a, 'o> {
    line: usize,
    count: usize,
    /// In a two-mode network, the number of vertices of the first kind.
    first_mode: Option<u64>,
    vertices: Vec<Vertex<'a>>,
    edges: Edges<'o>,
    section: Section,
    account: Account,
}

/// The networks of a file; a project file may hold several.
pub(crate) fn parse(content: &str, options: &Reader) -> Result<Vec<Network>> {
    let (mut networks, mut draft, mut title) = (Vec::new(), None::<Draft<'_, '_>>, None);
    let (mut declared, mut opens_aside) = (0, false);
    for (line, statement) in statements(content) {
        let mut words = statement.split_ascii_whitespace();
        let keyword = words.next().and_then(|word| word.strip_prefix('*'));
        // A partition or a vector repeats the `*Vertices` line.
        let is_aside = draft.as_ref().map_or(opens_aside, |draft| matches!(draft.section, Section::Other));
        match (keyword, &mut draft) {
            (Some(keyword), _) if is_one_of(keyword, "network") => {
                opens_aside = false;
                networks.extend(draft.take().map(|draft| draft.finish(line)).transpose()?);
            }
            (Some(keyword), _) if is_one_of(keyword, "vertices") && is_aside => {}
            (Some(keyword), _) if is_one_of(keyword, "vertices") => {
                networks.extend(draft.take().map(|draft| draft.finish(line)).transpose()?);
                let next = Draft::new(line, words, title.take(), options)?;
                // Each line of a small file could otherwise ask for a whole large graph.
                declared = at_most(line, "vertices", (declared + next.count) as u64, Graph::MAX_VERTICES)?;
                draft = Some(next);
            }
            (Some(keyword), None) if is_one_of(keyword, ASIDES) && !is_one_of(keyword, "description") => {
                opens_aside = true
            }
            (_, None) => title = title.filter(|_| is_aside).or(Some(line).filter(|_| !is_aside)),
            (Some(keyword), Some(draft)) => draft.enter(line, keyword)?,
            (None, Some(draft)) => draft.read(line, statement)?,
        }
    }
    let last = text::last_line(content);
    networks.extend(draft.map(|draft| draft.finish(last)).transpose()?);
    if networks.is_empty() {
        Err(ReadError::malformed(last, "the file has no `*Vertices` line"))
    } else {
        Ok(networks)
    }
}

impl<'a, 'o> Draft<'a, 'o> {
    fn new<'w>(
        line: usize,
        mut words: impl Iterator<Item = &'w str>,
        title: Option<usize>,
        options: &'o Reader,
    ) -> Result<Self> {
        let count = text::vertex_count(line, words.next())?;
        let first_mode =
            words.next().and_then(text::digits).filter(|&first| first > 0 && first < count as u64);
        let mut account = Account::default();
        title.into_iter().for_each(|line| account.skip_title(line));
        Ok(Self {
            line,
            count,
            first_mode,
            vertices: Vec::new(),
            edges: Edges::new(options),
            section: Section::Vertices,
            account,
        })
    }

    /// The number of rows and columns of a matrix, and the vertex of its first column.
    fn shape(&self) -> (u64, u64, u64) {
        let count = self.count as u64;
        self.first_mode.map_or((count, count, 0), |first| (first, count - first, first))
    }

    fn end_section(&self, line: usize) -> Result<()> {
        let (rows, columns, _) = self.shape();
        match self.section {
            Section::Matrix(cells) if cells != rows * columns => Err(ReadError::malformed(
                line,
                format!("the matrix has {cells} entries, and needs {}", rows * columns),
            )),
            _ => Ok(()),
        }
    }

    fn enter(&mut self, line: usize, keyword: &str) -> Result<()> {
        self.end_section(line)?;
        self.section = match keyword.to_ascii_lowercase().as_str() {
            "edges" => Section::Pairs(Way::Both),
            "arcs" => Section::Pairs(Way::Forward),
            "edgeslist" => Section::Lists(Way::Both),
            "arcslist" => Section::Lists(Way::Forward),
            "matrix" => Section::Matrix(0),
            _ if is_one_of(keyword, ASIDES) => {
                self.account.leave_out("skipped", format!("the section {} on line {line}", quote(keyword)));
                Section::Other
            }
            _ => {
                return Err(ReadError::malformed(
                    line,
                    format!("{} is not a section of a Pajek network", quote(keyword)),
                ));
            }
        };
        self.edges.is_mirrored |= matches!(self.section, Section::Lists(_) | Section::Matrix(_));
        Ok(())
    }

    fn read(&mut self, line: usize, statement: &'a str) -> Result<()> {
        let (mut words, count) = (statement.split_ascii_whitespace(), self.count);
        let vertex = |word| text::vertex(line, word, count);
        match self.section {
            Section::Vertices => self.vertices.push(read_vertex(line, statement, count)?),
            Section::Pairs(way) => {
                let ends = [vertex(words.next())?, vertex(words.next())?];
                self.edges.add_weighted(
                    line,
                    ends,
                    way,
                    words.next().filter(|word| numbers::finite(word).is_some()).or(Some("1")),
                )?;
            }
            Section::Lists(way) => {
                let source = vertex(words.next())?;
                words.try_for_each(|word| {
                    self.edges.add_weighted(line, [source, vertex(Some(word))?], way, Some("1"))
                })?;
            }
            Section::Matrix(mut cells) => {
                let (rows, columns, shift) = self.shape();
                for word in words {
                    if numbers::expect(line, word, "a number")? != 0.0 && cells < rows * columns {
                        let ends = [cells / columns, cells % columns + shift].map(|end| end as u32);
                        self.edges.add_weighted(line, ends, Way::Unstated, Some(word))?;
                    }
                    cells += 1;
                }
                self.section = Section::Matrix(cells);
            }
            Section::Other => {}
        }
        Ok(())
    }

    fn finish(mut self, line: usize) -> Result<Network> {
        self.end_section(line)?;
        self.vertices.sort_by_key(|vertex| vertex.place);
        let is_whole = self.vertices.iter().map(|vertex| vertex.place as usize).eq(0..self.count);
        let names =
            Names::distinct(self.vertices.iter().map(|vertex| Some(vertex.label))).filter(|_| is_whole);
        if names.is_none() && self.vertices.iter().any(|vertex| !vertex.label.is_empty()) {
            self.account.leave_out("ignored", "the labels, since they do not tell all vertices apart");
        }
        let labels = names.map_or(Labels::From(1), Labels::numbers_or);
        let aliases = matches!(labels, Labels::Names(_)).then_some(Labels::From(1));
        let points: Option<Vec<[f64; 2]>> = self.vertices.iter().map(|vertex| vertex.position).collect();
        let points = points.filter(|points| is_whole && points.iter().any(|point| *point != points[0]));
        let is_two_mode = self.edges.options.two_mode;
        let network = self.edges.into_network(self.line, self.count, labels)?;
        let mut network =
            Network { aliases, positions: points.map(|points| (Space::Drawing, points)), ..network };
        network.account.follow(self.account);
        match self.first_mode {
            Some(sites) if is_two_mode => network.split_after(self.line, sites as usize)?,
            Some(_) => {
                network
                    .account
                    .note("the two modes are read as one set of vertices")
                    .or(sides::two_mode("reads the first as sites and the second as clients"));
            }
            None => {}
        }
        Ok(network)
    }
}

/// A line such as `1 "Ann Lee" 0.2 0.7`.
fn read_vertex(line: usize, statement: &str, count: usize) -> Result<Vertex<'_>> {
    fn split(text: &str) -> (&str, &str) {
        text.split_once([' ', '\t']).map_or((text, ""), |(word, rest)| (word, rest.trim_ascii_start()))
    }
    let (number, rest) = split(statement);
    let (label, rest) = match rest.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"').ok_or_else(|| ReadError::unclosed_quote(line))?,
        None => split(rest),
    };
    let mut coordinates = rest.split_ascii_whitespace().map_while(numbers::finite);
    let position = coordinates.next().zip(coordinates.next()).map(|(x, y)| [x, -y]);
    Ok(Vertex { place: text::vertex(line, Some(number), count)?, label, position })
}
