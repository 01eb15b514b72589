//! An edge list below its numbers of vertices and edges: `N`, `N M`, `N N M`, `N M P`, or `N` above `M`.

use itertools::Itertools;

use super::edge_list::EdgeRows;
use super::ends::{self, Layout};
use super::reading::{Fit, Reading, with_account};
use crate::graph::Graph;
use crate::io::Format;
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, at_most, counted};
use crate::io::network::{Labels, Network};
use crate::io::table::Table;
use crate::io::text::{self, begins_with, is_one_of};

/// Up to this many edges, a first row may match the counts by chance.
const FEW: u64 = 3;
/// A row that may be an edge is not guessed to declare more vertices without an edge.
const MOST_ISOLATED: u64 = 100_000;

/// The numbers above the edges.
struct Counts {
    line: usize,
    numbers: Vec<u64>,
    /// Whether they have as many fields as an edge.
    may_be_edge: bool,
}

/// What the edges below them have.
struct Body {
    rows: u64,
    vertices: u64,
    /// The least and the greatest label, if all are numbers.
    range: Option<(u64, u64)>,
    /// Other ways to count the edges: without repeats, and in one or both directions.
    edge_counts: [u64; 3],
}

/// Takes the lines from `DL n=9` to `data:`, and returns the last with the number of vertices.
fn take_ucinet_heading(table: &mut Table<'_>) -> Option<(usize, u64)> {
    table.sample.first().filter(|row| is_one_of(row.field(0), "dl"))?;
    let rows = 1 + table.sample.iter().position(|row| is_one_of(row.field(0), "data:"))?;
    let words =
        table.sample[..rows].iter().flat_map(|row| &row.fields).flat_map(|field| field.split(['=', ',']));
    let count = words.skip_while(|word| !is_one_of(word, "n")).find_map(text::digits)?;
    Some((table.take_rows(rows)?.line, count))
}

impl Counts {
    fn take(table: &mut Table<'_>) -> Option<Self> {
        let (top_width, all_rows) = (table.sample.first()?.width(), table.sample.len());
        if let Some((line, count)) = take_ucinet_heading(table) {
            return Some(Self { line, numbers: vec![count], may_be_edge: false });
        }
        table.skip_prose();
        let [first, second, rest @ ..] = table.sample.as_slice() else { return None };
        let mut numbers =
            first.counts().filter(|numbers| numbers.len() <= 3 && numbers.first() > Some(&0))?;
        let below =
            second.counts().filter(|below| numbers.len() == 1 && below.len() == 1 && !rest.is_empty());
        let may_be_edge = first.width() == second.width() && below.is_none();
        if table.has_header == Some(true) && table.sample.len() < all_rows && top_width == second.width() {
            // The header that the user means is the row of names above.
            return None;
        }
        let rows = 1 + usize::from(below.is_some());
        numbers.extend(below.into_iter().flatten());
        Some(Self { line: table.take_rows(rows)?.line, numbers, may_be_edge })
    }

    /// The numbers of vertices and edges, in the order that fits `body` if any does.
    fn declared(&self, body: &Body) -> (u64, Option<u64>) {
        match self.numbers[..] {
            [rows, columns, entries] if rows == columns && !body.has_edges(columns) => (rows, Some(entries)),
            [edges, vertices]
                if edges == body.rows && !body.has_edges(vertices) && body.has_vertices(vertices) =>
            {
                (vertices, Some(edges))
            }
            _ => (self.numbers[0], self.numbers.get(1).copied()),
        }
    }
}

impl Body {
    fn of(listing: &EdgeRows<'_>) -> Self {
        let numbers = listing.index.numbers();
        let mut pairs: Vec<_> = listing.edges.pairs().iter().map(|&[u, v]| [u.min(v), u.max(v)]).collect();
        let rows = pairs.len() as u64;
        pairs.sort_unstable();
        pairs.dedup();
        Self {
            rows,
            vertices: listing.index.len() as u64,
            range: numbers.and_then(|numbers| numbers.into_iter().minmax().into_option()),
            edge_counts: [pairs.len() as u64, 2 * pairs.len() as u64, 2 * rows],
        }
    }

    fn has_edges(&self, count: u64) -> bool {
        count == self.rows || self.edge_counts.contains(&count)
    }

    fn has_vertices(&self, count: u64) -> bool {
        count == self.vertices
            || self
                .first_label(count)
                .is_some_and(|first| self.range.is_some_and(|(_, most)| most + 1 == first + count))
    }

    /// The first of `count` consecutive labels that include all those in use.
    fn first_label(&self, count: u64) -> Option<u64> {
        let (least, most) = self.range?;
        let first = least.min(1);
        (most - first < count && count <= u64::from(u32::MAX)).then_some(first)
    }
}

pub(crate) fn read(table: &Table<'_>) -> Option<Reading> {
    let (mut table, wish) = (table.clone(), table.has_header);
    let counts = Counts::take(&mut table).filter(|_| wish != Some(false) && table.frame().is_none())?;
    // Most edge lists begin with small numbers, and need no second reading.
    if counts.may_be_edge && wish.is_none() && !may_count_rows(&table, &counts.numbers) {
        return None;
    }
    table.has_header = None;
    let ends = match ends::find(&mut table) {
        Ok(Layout::Named(ends) | Layout::Assumed(ends)) => ends,
        // The counts stand where a header would.
        Err(error) if error.option() == Some(ReadOption::Header) => [0, 1],
        _ => return None,
    };
    let listing = EdgeRows::read(&table, ends).ok()?;
    let body = Body::of(&listing);
    let (vertices, edges) = counts.declared(&body);
    // A long id in the first row must not build a huge graph that is only compared.
    if counts.may_be_edge && wish.is_none() && vertices > MOST_ISOLATED + body.vertices {
        return (edges == Some(body.rows)).then(|| {
            let message = "this row may be an edge or the numbers of vertices and edges".into();
            Reading::refusal(Format::EdgeList, Fit::Likely, ends::header_or_edge(counts.line, message))
        });
    }
    let is_vertex = |number: u64| listing.index.contains(&number.to_string());
    let is_above_names = |edges| body.range.is_none() && !is_vertex(vertices) && !is_vertex(edges);
    let fit = match edges {
        Some(edges) if edges == body.rows && (!counts.may_be_edge || is_above_names(edges)) => Fit::Certain,
        Some(_) if !counts.may_be_edge && vertices < body.vertices => return None,
        _ if !counts.may_be_edge => Fit::Likely,
        // A path that is listed backwards begins with its numbers of edges and vertices.
        Some(edges) if vertices != counts.numbers[0] && (is_vertex(edges) || edges <= FEW) => Fit::Weak,
        Some(edges) => judge(&body, vertices, edges, is_vertex(edges))?,
        None => return None,
    };
    let fit = if wish == Some(true) && edges.is_some_and(|edges| body.has_edges(edges)) {
        Fit::Certain
    } else {
        fit
    };
    // Above a wide table of sites and clients, they rather count its rows and columns.
    let options = table.options;
    let is_wide = options.two_mode && table.width() > 3;
    if is_wide
        && fit >= Fit::Likely
        && options.format.is_none()
        && options.edge_values.is_none()
        && options.columns.is_none()
    {
        let message = "below these counts are rows of many numbers, which may be sets with their costs or sizes: \
        save them as a table with a site and a client in each row";
        return Some(Reading::refusal(
            Format::EdgeList,
            Fit::Likely,
            ReadError::unsupported(message).at(counts.line),
        ));
    }
    let fit = if is_wide { fit.min(Fit::Likely) } else { fit };
    let reason = format!("line {} looks like the numbers of vertices and edges", counts.line);
    Some(Reading {
        what: "an edge list below a header of counts".into(),
        choice: Choice::new(ReadOption::Header, "yes", format!("reads line {} as a header", counts.line)),
        ..Reading::new(Format::EdgeList, fit, reason, build(listing, &body, &counts))
    })
}

/// Whether one of the numbers is of the order of the number of rows.
fn may_count_rows(table: &Table<'_>, numbers: &[u64]) -> bool {
    table.count_rows(numbers.iter().copied().max().unwrap_or(0).saturating_mul(3)).is_some()
}

/// How much a first row that could be an edge looks like counts.
fn judge(body: &Body, vertices: u64, edges: u64, is_vertex: bool) -> Option<Fit> {
    let (is_exact, has_room) = (body.has_vertices(vertices), body.first_label(vertices).is_some());
    let is_below = body.range.is_some_and(|(_, most)| most <= vertices);
    let is_near = body.rows >= 20 && 10 * edges.abs_diff(body.rows).min(u64::MAX / 10) <= body.rows;
    if edges == body.rows && (is_exact || has_room) {
        Some(if body.rows > FEW { Fit::Likely } else { Fit::Plain })
    } else if edges == body.rows && vertices >= body.vertices {
        Some(if is_vertex && !is_below { Fit::Weak } else { Fit::Plain })
    } else if body.has_edges(edges) && (is_exact || has_room) {
        Some(if body.rows >= 20 || (!is_vertex && body.rows > 2 * FEW) { Fit::Likely } else { Fit::Weak })
    } else if is_exact && is_near && (!is_vertex || body.first_label(vertices).is_none()) {
        Some(Fit::Likely)
    } else {
        // A file that is cut short, or ends in a row such as `0 0`, still deserves a word.
        let is_off = has_room && body.rows > FEW && edges >= body.rows - 1;
        (is_off || (is_exact && !is_vertex && edges > vertices)).then_some(Fit::Weak)
    }
}

fn build(mut listing: EdgeRows<'_>, body: &Body, counts: &Counts) -> Result<Network> {
    let (line, (vertices, edges)) = (counts.line, counts.declared(body));
    let skip = Choice::new(ReadOption::SkipLines, line, "reads only the edges below it");
    let is_asked = listing.table.options.header == Some(true);
    let first = body.first_label(vertices);
    let mut remarks = Vec::new();
    match edges.filter(|&edges| !body.has_edges(edges)) {
        Some(edges) if !counts.may_be_edge && !is_asked => {
            return Err(
                text::miscount(listing.table.content, line, "edges", edges, body.rows as usize).or(skip)
            );
        }
        Some(edges) => remarks.push(format!("it declares {edges} edges, and the file lists {}", body.rows)),
        None => {}
    }
    // A lone number is that of the edges if it matches them and would add many isolated vertices.
    let is_sparse = first.is_none() || vertices - body.vertices.min(vertices) > 1 + vertices / 10;
    if edges.is_none()
        && vertices == body.rows
        && is_sparse
        && !begins_with(listing.table.content, "dl")
        && !(is_asked && first.is_some())
    {
        let choice =
            first.map(|_| Choice::new(ReadOption::Header, "yes", "reads it as the number of vertices"));
        listing
            .table
            .account
            .note(format!("line {line} is read as the number of edges"))
            .choices
            .extend(choice);
        return listing.into_network();
    }
    if first.is_none() && vertices != body.vertices {
        let message = format!(
            "this line seems to declare {vertices} vertices, and the edges below it name {}",
            body.vertices
        );
        if !is_asked {
            return Err(ReadError::ambiguous(line, message, ReadOption::SkipLines).or(skip));
        }
        remarks.push(format!("it declares {vertices} vertices, and the edges name {}", body.vertices));
    } else if vertices > body.vertices {
        remarks.push(format!("no edge touches {} of its {vertices} vertices", vertices - body.vertices));
    }
    let account = &mut listing.table.account;
    account.left_out.push(format!("the {} on line {line}", counted(counts.numbers.len(), "count")));
    if !remarks.is_empty() {
        account.note(format!("line {line} is read as counts: {}", remarks.join(", and "))).or(skip);
    }
    let (Some(first), Some(numbers)) = (first, listing.index.numbers()) else {
        return listing.into_network();
    };
    let count = at_most(line, "vertices", vertices, Graph::MAX_VERTICES)?;
    listing.edges.renumber(&numbers.iter().map(|number| (number - first) as u32).collect::<Vec<_>>());
    with_account(listing.edges.into_network(line, count, Labels::From(first)), &listing.table)
}
