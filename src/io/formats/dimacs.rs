//! DIMACS and PACE, which is DIMACS without the letter before each edge.

use std::io::{self, BufWriter, Write};

use crate::graph::Graph;
use crate::io::build::{Edges, LabelIndex};
use crate::io::diagnostic::{ReadError, ReadOption, Result, counted, quote};
use crate::io::interpret::{Fit, Reading};
use crate::io::network::{Labels, Network, Way};
use crate::io::text::{self, MOST_TITLE_LINES, is_one_of, numbers};
use crate::io::{Format, Reader};

const GRAPH_KINDS: &str = "ds edge edges col clq graph tw td tww vc cep sp max min";
/// Their lines list sets or clauses, which may look like edges.
const OTHER_KINDS: &str = "hs cnf wcnf";

fn is_comment(line: &str) -> bool {
    matches!(line.as_bytes().first(), None | Some(b'c' | b'C' | b'#' | b'%'))
}

pub(super) fn statements(content: &str) -> impl Iterator<Item = (usize, &str)> {
    text::lines(content).filter(|(_, line)| !is_comment(line))
}

/// The words after `p`, if this is a problem line.
pub(super) fn problem_line(line: &str) -> Option<std::str::SplitAsciiWhitespace<'_>> {
    let mut words = line.split_ascii_whitespace();
    is_one_of(words.next()?, "p").then_some(words)
}

/// The format of a text that starts with a problem line of a known kind.
pub(crate) fn sign(content: &str) -> Option<Format> {
    let problems = statements(content).take(MOST_TITLE_LINES).filter_map(|(_, line)| problem_line(line));
    let kind = problems
        .filter_map(|mut words| Some((words.next()?, words.next()?).0))
        .find(|kind| is_one_of(kind, GRAPH_KINDS) || is_one_of(kind, OTHER_KINDS))?;
    Some(if is_one_of(kind, "hs") {
        Format::Hgr
    } else if is_one_of(kind, "ds tw td tww vc cep") {
        Format::Pace
    } else {
        Format::Dimacs
    })
}

/// The text as `e u v` lines that have lost their problem line.
pub(crate) fn without_header(content: &str, options: &Reader) -> Option<Reading> {
    let (mut index, mut edges, mut failure) = (LabelIndex::default(), Edges::new(options), Ok(()));
    let is_comment = |line: &str| {
        line.is_empty()
            || line.starts_with(['#', '%'])
            || is_one_of(line.split(' ').next().unwrap_or_default(), "c")
    };
    for (line, statement) in text::lines(content).filter(|(_, line)| !is_comment(line)) {
        let mut words = statement.split_ascii_whitespace();
        words.next().filter(|word| is_one_of(word, "e"))?;
        let mut end =
            || words.next().filter(|word| text::digits(word).is_some()).map(|word| index.place(line, word));
        let ends = [end()?, end()?];
        failure = failure.and(edges.add_weighted(line, ends, Way::Both, words.next()));
    }
    let network = (edges.len() > 1).then(|| failure.and_then(|()| index.into_network(edges)))?;
    Some(Reading::new(Format::Dimacs, Fit::Certain, "each line is `e` and two numbers", network))
}

struct Header {
    line: usize,
    vertex_count: usize,
    edge_count: u64,
    is_colouring: bool,
}

/// Reads up to the problem line, past a title.
fn header<'a>(lines: &mut impl Iterator<Item = (usize, &'a str)>) -> Result<Header> {
    let missing = |line| {
        ReadError::malformed(line, "expected a header such as `p ds VERTICES EDGES`")
            .settled_by(ReadOption::Format)
    };
    let mut last = 1;
    for (line, content) in lines.take(MOST_TITLE_LINES) {
        last = line;
        let Some(mut words) = problem_line(content) else {
            if content.split_ascii_whitespace().skip(1).take(2).map(text::digits).all(|n| n.is_some())
                && content.ends_with(|last: char| last.is_ascii_digit())
            {
                break;
            }
            continue;
        };
        let kind = words.next().ok_or_else(|| missing(line))?;
        if is_one_of(kind, OTHER_KINDS) {
            return Err(
                ReadError::unsupported(format!("a problem of kind {} is not a graph", quote(kind))).at(line)
            );
        }
        let vertex_count = text::vertex_count(line, words.next())?;
        let edge_count = text::edge_count(line, words.next())? as u64;
        let is_colouring = is_one_of(kind, "edge edges col");
        return Ok(Header { line, vertex_count, edge_count, is_colouring });
    }
    Err(missing(last))
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Network> {
    let mut lines = statements(content);
    let header = match header(&mut lines) {
        Ok(header) => header,
        Err(error) => return without_header(content, options).map_or(Err(error), |reading| reading.network),
    };
    let vertex = |line, word| text::vertex(line, word, header.vertex_count);
    let mut edges = Edges::new(options);
    let (mut weights, mut unused) = (None, 0);
    for (line, statement) in lines {
        let mut words = statement.split_ascii_whitespace();
        match words.next() {
            Some(letter @ ("e" | "E" | "a" | "A")) => {
                let ends = [vertex(line, words.next())?, vertex(line, words.next())?];
                edges.add_weighted(line, ends, Way::directed_if(is_one_of(letter, "a")), words.next())?;
            }
            Some("n" | "N") if options.stored_weights => {
                let vertex = vertex(line, words.next())? as usize;
                let weight = numbers::weight(line, words.next().unwrap_or_default())?;
                weights.get_or_insert_with(|| vec![1.0; header.vertex_count])[vertex] = weight;
            }
            Some("n" | "N" | "d" | "D" | "v" | "V" | "x" | "X") => unused += 1,
            Some("p" | "P") => return Err(ReadError::malformed(line, "the file has a second header")),
            first => {
                edges.add_weighted(
                    line,
                    [vertex(line, first)?, vertex(line, words.next())?],
                    Way::Unstated,
                    None,
                )?;
                if let Some(extra) = words.next().filter(|word| !word.starts_with(['#', '%'])) {
                    return Err(ReadError::malformed(
                        line,
                        format!("found {} after the two ends of an edge", quote(extra)),
                    ));
                }
            }
        }
    }
    let listed = edges.len();
    let mut network = edges.into_network(header.line, header.vertex_count, Labels::From(1))?;
    if ![listed, network.graph.edge_count()].contains(&(header.edge_count as usize)) {
        // Several published colouring files count each edge twice and list it once.
        if !(header.is_colouring && 2 * listed as u64 == header.edge_count) {
            return Err(text::miscount(content, header.line, "edges", header.edge_count, listed));
        }
        network.account.note(format!("the header declares twice the {listed} edges that the file lists"));
    }
    if let Some((line, _)) = statements(content).take_while(|&(line, _)| line < header.line).last() {
        network.account.skip_title(line);
    }
    if unused > 0 {
        network
            .account
            .leave_out("skipped", format!("{} of vertex weights or other data", counted(unused, "line")));
    }
    Ok(Network { weights, ..network })
}

/// Writes `graph` in the PACE format, with its vertices numbered from 1. Takes O(n + m).
///
/// ```
/// let mut file = Vec::new();
/// domination::io::write_pace(&mut file, &domination::graph::Graph::from_edges(3, [(0, 2)])?)?;
/// assert_eq!(file, b"p ds 3 1\n1 3\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `output`.
pub fn write_pace(output: impl Write, graph: &Graph) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    writeln!(output, "p ds {} {}", graph.vertex_count(), graph.edge_count())?;
    graph.edges().try_for_each(|(u, v)| writeln!(output, "{} {}", u + 1, v + 1))?;
    output.flush()
}
