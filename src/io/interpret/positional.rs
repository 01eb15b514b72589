//! Adjacency lists whose rows name no vertex: the first holds the neighbours of vertex 0 or 1.

use itertools::Itertools;

use super::reading::{Fit, Reading, with_account};
use crate::graph::VertexSet;
use crate::io::build::Edges;
use crate::io::network::{Labels, Way};
use crate::io::table::{Row, Table};
use crate::io::{Format, text};

pub(crate) fn read(table: &Table<'_>, is_named: bool) -> Option<Reading> {
    // Rows of pairs are edges, unless the user says otherwise.
    let is_pairs = table.sample.iter().skip(1).map(Row::width).all(|width| width == 2);
    if is_pairs && !is_named {
        return None;
    }
    let mut below = table.clone();
    let first = below.take_rows(1)?;
    let count = text::digits(first.field(0)).filter(|_| first.width() == 1);
    below.account.left_out.push(format!("the count on line {}", first.line));
    count.and_then(|count| read_rows(&below, Some(count))).or_else(|| read_rows(table, None))
}

/// Whether the first rows list each other, if the vertices count from `first`. Other tables of
/// numbers fail here, before all their rows are read.
fn sample_agrees(table: &Table<'_>, first: u64) -> bool {
    let size = table.sample.len() as u64;
    let places = |row: &Row| -> VertexSet {
        let numbers = row.fields.iter().filter_map(|field| text::digits(field)?.checked_sub(first));
        numbers.filter(|&other| other < size).map(|other| other as usize).collect()
    };
    let lists: Vec<VertexSet> = table.sample.iter().map(places).collect();
    lists.iter().enumerate().all(|(vertex, list)| list.iter().all(|other| lists[other].contains(vertex)))
}

/// The lists, if they agree with each other and with their `count`.
fn read_rows(table: &Table<'_>, count: Option<u64>) -> Option<Reading> {
    (0..2).find(|&first| sample_agrees(table, first))?;
    let (mut arcs, mut rows) = (Vec::new(), 0u32);
    let is_read = table.all_rows(|row| {
        rows += 1;
        let number = |field| u32::try_from(text::digits(field)?).ok();
        let mut add = |field| number(field).map(|other| arcs.push([rows - 1, other])).is_some();
        row.filled().iter().copied().all(&mut add)
    });
    let (least, most) = arcs.iter().map(|&[_, other]| other).minmax().into_option()?;
    if !is_read || least > 1 || most - least >= rows || count.is_some_and(|count| count != u64::from(rows)) {
        return None;
    }
    let mut edges = Edges::new(table.options);
    edges.is_mirrored = true;
    arcs.iter().for_each(|&[vertex, other]| edges.add(vertex, other - least, Way::Unstated));
    if edges.loops() > 0 || !edges.is_symmetric() || !arcs.iter().all_unique() {
        return None;
    }
    let network = edges.into_network(table.sample.first()?.line, rows as usize, Labels::From(least.into()));
    let reason = "each row lists the rows that list it";
    Some(Reading::new(Format::AdjacencyList, Fit::Certain, reason, with_account(network, table)))
}
