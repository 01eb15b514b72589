//! Which reader gets a text: the one that the text or the user names, or else the best of those for
//! tables.

use crate::io::build::points;
use crate::io::diagnostic::{ReadError, ReadErrorKind, ReadOption, Result};
use crate::io::formats::{
    dimacs, dot, gml, graph6, hgr, leda, matpower, matrix_market, metis, or_library, pajek, python, stp,
    tsplib,
};
use crate::io::interpret::{self, AS_ASKED, BY_EXTENSION, Fit, choose};
use crate::io::network::Network;
use crate::io::table::Table;
use crate::io::text::{begins_with, is_one_of, literal};
use crate::io::{Format, Reader};

/// A format that something other than the shape of the rows points to.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) format: Format,
    reason: &'static str,
}

/// Finds the format that a text declares.
type Sign = fn(&str) -> Option<Format>;

/// How formats declare themselves. No two of these signs fit one ordinary file.
const SIGNS: [(Sign, &str); 13] = [
    (matrix_market::sign, "it begins with the Matrix Market banner"),
    (xml_sign, "the root element of the XML names it"),
    (graph6::sign, "it begins with a graph6 banner"),
    (json_sign, "it is JSON"),
    (dimacs::sign, "it has a `p` line with the numbers of vertices and of edges or sets"),
    (dot::sign, "it begins with `graph {` or `digraph {`"),
    (gml::sign, "it has a `graph [` list"),
    (pajek::sign, "it has a `*Vertices` line"),
    (leda::sign, "it begins with `LEDA.GRAPH`"),
    (stp::sign, "it has the banner or the sections of an STP file"),
    (tsplib::sign, "it has a TSPLIB section of points, distances or edges"),
    (matpower::sign, "it assigns a `branch` matrix"),
    (python::sign, "it consists of lists, tuples or a dictionary"),
];

fn xml_sign(content: &str) -> Option<Format> {
    let start = content.trim_ascii_start();
    if !start.starts_with('<') {
        return None;
    }
    let root = start.split('<').find(|tag| tag.starts_with(char::is_alphabetic)).unwrap_or_default();
    if begins_with(root, "gexf") {
        return Some(Format::Gexf);
    }
    (begins_with(root, "graphml") || start.contains("<?xml") || start.contains("graphml"))
        .then_some(Format::GraphMl)
}

/// An object, or a list of objects, with a key in double quotes.
fn json_sign(content: &str) -> Option<Format> {
    let start = content.trim_ascii_start();
    let object = start.strip_prefix('[').unwrap_or(start).trim_ascii_start();
    let inside = object.strip_prefix('{')?.trim_ascii_start();
    (inside.starts_with('"') && literal::is_mapping(inside)).then_some(Format::Json)
}

/// A well-known format that would otherwise be mistaken for a table.
fn refuse_foreign(content: &str) -> Result<()> {
    let first_word = content.split_ascii_whitespace().next().unwrap_or_default();
    let says = |word| content.to_ascii_lowercase().contains(word);
    let what = if is_one_of(first_word, "<!doctype <html> <html") {
        "a web page"
    } else if is_one_of(first_word, "[title] [junctions]") {
        "an EPANET project, of which only the table of pipes can be read"
    } else if begins_with(first_word, "nodedef>") {
        "GDF, which is not a supported format: save it as GEXF"
    } else if is_one_of(first_word, "dl") && says("data:") && !says("edgelist1") {
        "UCINET's DL, of which only edge lists can be read: save it as Pajek"
    } else if matches!(first_word.split(',').collect::<Vec<_>>()[..], [_, _, "u" | "d", _, _, _, kind] if kind.starts_with("simple"))
    {
        "the LG format of Julia's Graphs.jl, which is not read: save it as GraphML"
    } else if begins_with(first_word, "numberofnodes") {
        "sections of positions, weights and connections, which are not read: save the matrix and the weights as two tables"
    } else if content
        .lines()
        .next()
        .and_then(|line| line.split_once('='))
        .is_some_and(|(name, rest)| !name.contains(',') && rest.trim_start().starts_with('['))
        && content.contains(';')
    {
        "a MATLAB matrix, which is not read: save it with `writematrix`"
    } else {
        return Ok(());
    };
    Err(ReadError::unsupported(format!("this looks like {what}")).settled_by(ReadOption::Format))
}

/// The format that the user, the content or the extension names, in that order.
pub(crate) fn mark(content: &str, options: &Reader, suggested: Option<Format>) -> Result<Option<Mark>> {
    if content.trim_ascii().is_empty() {
        return Err(ReadError::malformed(1, "the file is empty"));
    } else if let Some(format) = options.format {
        return Ok(Some(Mark { format, reason: AS_ASKED }));
    } else if let Some(mark) =
        SIGNS.iter().find_map(|&(sign, reason)| Some(Mark { format: sign(content)?, reason }))
    {
        return Ok(Some(mark));
    }
    refuse_foreign(content)?;
    if options.radius.is_some() {
        return Ok(None);
    } else if let Some(format) = suggested {
        // Edges below their counts often have the extension of METIS.
        let is_table = interpret::reads(format) || (format == Format::Metis && metis::is_edge_list(content));
        return Ok((!is_table).then_some(Mark { format, reason: BY_EXTENSION }));
    }
    let first_line = content.trim_ascii_start().lines().next().unwrap_or_default();
    let is_graph6 = !options.describes_table() && graph6::is_graph(first_line.as_bytes());
    Ok(is_graph6.then_some(Mark { format: Format::Graph6, reason: graph6::REASON }))
}

/// The graphs of a text in any format but graph6.
pub(crate) fn read(
    content: &str,
    options: &Reader,
    mark: Option<Mark>,
    suggested: Option<Format>,
) -> Result<Vec<Network>> {
    let Some(Mark { format, reason }) = mark.filter(|mark| !interpret::reads(mark.format)) else {
        return Ok(vec![read_table(content, options, suggested)?]);
    };
    let has_distances = matches!(
        format,
        Format::Json | Format::GeoJson | Format::Tsplib | Format::Python | Format::MatrixMarket
    );
    if options.radius.is_some() && !has_distances {
        return Err(points::not_points());
    }
    let mut networks = read_as(format, content, options).map_err(|error| {
        let is_doubtful = reason == BY_EXTENSION && error.kind() == ReadErrorKind::Malformed;
        if is_doubtful && error.option().is_none() { error.settled_by(ReadOption::Format) } else { error }
    })?;
    for Network { account, .. } in &mut networks {
        account.format.get_or_insert(format);
        account.reason = reason.into();
    }
    Ok(networks)
}

fn read_as(format: Format, content: &str, options: &Reader) -> Result<Vec<Network>> {
    let network = match format {
        Format::Pace if dimacs::sign(content) == Some(Format::Hgr) => hgr::parse(content, options),
        Format::Pace | Format::Dimacs => dimacs::parse(content, options),
        Format::Hgr => hgr::parse(content, options),
        Format::Scp | Format::Rail => or_library::parse(content, format, options),
        Format::Metis => metis::parse(content, options),
        Format::MatrixMarket => matrix_market::parse(content, options),
        Format::Pajek => return pajek::parse(content, options),
        Format::Matpower => matpower::parse(content, options),
        Format::Tsplib => tsplib::parse(content, options),
        Format::Stp => stp::parse(content, options),
        Format::Leda => leda::parse(content, options),
        Format::Python => python::parse(content, options),
        Format::Gml => return gml::parse(content, options),
        Format::Dot => return dot::parse(content, options),
        #[cfg(feature = "graphml")]
        Format::GraphMl => return crate::io::formats::graphml::parse(content, options),
        #[cfg(not(feature = "graphml"))]
        Format::GraphMl => Err(ReadError::needs_feature("GraphML", "graphml")),
        #[cfg(feature = "gexf")]
        Format::Gexf => return crate::io::formats::gexf::parse(content, options),
        #[cfg(not(feature = "gexf"))]
        Format::Gexf => Err(ReadError::needs_feature("GEXF", "gexf")),
        #[cfg(feature = "json")]
        Format::Json | Format::GeoJson => crate::io::formats::json::parse(content, options),
        #[cfg(not(feature = "json"))]
        Format::Json | Format::GeoJson => Err(ReadError::needs_feature("JSON", "json")),
        _ => Err(ReadError::at_end(content, format!("the file is not {}", format.description()))),
    };
    Ok(vec![network?])
}

fn read_table(content: &str, options: &Reader, suggested: Option<Format>) -> Result<Network> {
    let hint = options.format.or(suggested);
    let mut readings = Vec::new();
    if hint.is_none() && options.radius.is_none() && !options.describes_table() {
        let lists = (!options.has_sides()).then(|| metis::reading(content, options)).flatten();
        readings.extend(lists.into_iter().chain(dimacs::without_header(content, options)));
        let covers = [Format::Scp, Format::Rail].into_iter();
        readings.extend(covers.filter_map(|format| or_library::reading(content, format, options)));
        // Lists that match their header and each other do not arise by chance.
        if readings.iter().any(|reading| reading.fit == Fit::Certain) {
            return choose(readings, 1);
        }
    }
    let mut table = Table::new(content, options, hint)?;
    if hint != Some(Format::Lgl) {
        table.account_for_comments();
    }
    interpret::compare(&table, hint, readings)
}
