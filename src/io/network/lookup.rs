//! Vertices and edges by the labels that a file gives them.

use super::model::Network;
use crate::io::diagnostic::{ReadError, Result, quote};

/// How many blanks of a line are tried as the gap between two labels.
const MOST_GAPS: usize = 32;

/// What `find` makes of a label as it stands, or else without its quotes.
fn unquoted(label: &str, find: impl Fn(&str) -> Option<usize>) -> Option<usize> {
    find(label).or_else(|| find(label.trim().strip_prefix('"')?.strip_suffix('"')?))
}

pub(crate) fn unknown_vertex(line: usize, label: &str) -> ReadError {
    ReadError::malformed(line, format!("{} is not a vertex of the graph", quote(label)))
}

impl Network {
    pub(crate) fn vertex_on(&self, line: usize, label: &str) -> Result<usize> {
        unquoted(label, |label| self.vertex(label)).ok_or_else(|| unknown_vertex(line, label))
    }

    /// The edge between the vertices with these labels, with its lower end first.
    pub(crate) fn edge_between(&self, line: usize, labels: [&str; 2]) -> Result<(usize, usize)> {
        labels.iter().try_for_each(|label| self.vertex_on(line, label).map(drop))?;
        let edge = |[site, client]: [&str; 2]| {
            let u = unquoted(site, |label| self.vertex(label))?;
            let v = unquoted(client, |label| self.client(label))?;
            self.graph.has_edge(u, v).then_some((u.min(v), u.max(v)))
        };
        edge(labels).or_else(|| edge([labels[1], labels[0]])).ok_or_else(|| {
            let [one, other] = labels.map(quote);
            ReadError::malformed(line, format!("no edge of the graph joins {one} and {other}"))
        })
    }

    /// The edge whose two labels make up `row`. They may hold spaces.
    pub(crate) fn edge_in(&self, line: usize, row: &str) -> Result<(usize, usize)> {
        let gap = if row.contains('\t') { '\t' } else { ' ' };
        let gaps = row.match_indices(gap).filter(|&(at, _)| !row[..at].ends_with(gap)).take(MOST_GAPS);
        let readings: Vec<_> =
            gaps.map(|(at, _)| self.edge_between(line, [row[..at].trim(), row[at..].trim()])).collect();
        let fault = |message: &str| Err(ReadError::malformed(line, format!("{} {message}", quote(row))));
        match (&readings[..], &readings.iter().flatten().collect::<Vec<_>>()[..]) {
            ([only], _) => only.clone(),
            (_, [edge]) => Ok(**edge),
            (_, []) => fault("is not the two ends of an edge of the graph"),
            _ => fault("may be either of two edges: put a tab between the labels"),
        }
    }
}
