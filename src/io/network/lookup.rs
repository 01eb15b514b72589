//! Vertices and edges by the labels that a file gives them.

use super::attributes::{Attribute, Entry};
use super::labels::Side;
use super::model::Network;
use crate::io::diagnostic::{ReadError, Result, quote};

/// How many blanks of a line are tried as the gap between two labels.
const MOST_GAPS: usize = 32;

/// What `find` makes of a label as it stands, or else without its quotes.
fn unquoted(label: &str, find: impl Fn(&str) -> Option<usize>) -> Option<usize> {
    find(label).or_else(|| find(label.trim().strip_prefix('"')?.strip_suffix('"')?))
}

impl Network {
    pub(crate) fn vertex_on(&self, line: usize, label: &str) -> Result<usize> {
        unquoted(label, |label| self.vertex(label)).ok_or_else(|| {
            ReadError::malformed(line, format!("{} is not a vertex of the graph", quote(label)))
        })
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

impl Attribute {
    /// A value for each vertex of `network`: that of its entry, or else `default`.
    pub(crate) fn per_vertex<T: Copy + PartialEq>(
        &self,
        network: &Network,
        default: T,
        convert: impl Fn(&Entry) -> Result<T>,
    ) -> Result<Vec<T>> {
        let side = self.quantity.side.unwrap_or(Side::Site);
        let mut values: Vec<Option<(&Entry, T)>> = vec![None; network.graph.vertex_count()];
        for entry @ Entry { line, label, .. } in &self.entries {
            let Some(vertex) = network.find(label, side) else {
                network.vertex_on(*line, label)?;
                if self.is_of_graph {
                    continue;
                }
                let [found, wanted] =
                    if side == Side::Site { ["client", "sites"] } else { ["site", "clients"] };
                return Err(ReadError::malformed(
                    *line,
                    format!("{} is a {found}, and this table is about the {wanted}", quote(label)),
                ));
            };
            let value = convert(entry)?;
            if let Some((earlier, _)) = values[vertex].replace((entry, value)).filter(|old| old.1 != value) {
                return Err(entry.repeats("vertex", earlier));
            }
        }
        Ok(values.into_iter().map(|given| given.map_or(default, |(_, value)| value)).collect())
    }

    /// A weight for each edge of `network`: the least of its entries, or else 1. With `is_filtered`,
    /// a threshold may have dropped the edge of an entry.
    pub(crate) fn per_edge(&self, network: &Network, is_filtered: bool) -> Result<Vec<f64>> {
        let edges: Vec<_> = network.graph.edges().collect();
        let mut least: Vec<Option<&Entry>> = vec![None; edges.len()];
        for entry @ Entry { line, label, other_end, value, .. } in &self.entries {
            let edge = match other_end {
                Some(other) => network.edge_between(*line, [label, other]),
                None => network.edge_in(*line, label),
            };
            if edge.is_err() && self.is_of_graph && (is_filtered || other_end.as_ref() == Some(label)) {
                continue;
            }
            let (edge, _) = (edge?, entry.amount("weight")?);
            let slot = &mut least[edges.partition_point(|&other| other < edge)];
            match *slot {
                Some(earlier) if earlier.value != *value && !self.is_of_graph => {
                    return Err(entry.repeats("edge", earlier));
                }
                Some(earlier) if earlier.value <= *value => {}
                _ => *slot = Some(entry),
            }
        }
        Ok(least.into_iter().map(|entry| entry.map_or(1.0, |entry| entry.value)).collect())
    }
}
