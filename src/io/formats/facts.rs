//! The facts of a logic program, such as `node(1).` and `edge(1,2).`

use itertools::Itertools;

use crate::io::Reader;
use crate::io::build::{Edges, LabelIndex, points};
use crate::io::diagnostic::{ReadError, Result, listed, quote};
use crate::io::network::{Network, Way};
use crate::io::text::{self, LineCounter, is_one_of, items, open_group, scalar};

const EDGE_FACTS: &str = "edge e arc link adj";
const VERTEX_FACTS: &str = "vertex vtx node v";

/// Reads `facts`, which is a slice of `content`.
pub(super) fn read(content: &str, facts: &str, options: &Reader) -> Result<Network> {
    if options.radius.is_some() {
        return Err(points::not_points());
    }
    let (mut index, mut edges) = (LabelIndex::default(), Edges::new(options));
    let (mut lines, mut others) = (LineCounter::new(content), Vec::new());
    for fact in items(facts) {
        let line = lines.line_at(text::offset(content, fact));
        let (name, inside) = open_group(content, fact)?;
        let terms: Vec<_> = items(inside).map(scalar).collect();
        if inside.contains("..") || inside.contains(';') {
            let message = format!("{} stands for several facts: list each of them", quote(fact));
            return Err(ReadError::unsupported(message).at(line));
        }
        match &terms[..] {
            [vertex] if is_one_of(name, VERTEX_FACTS) => _ = index.place(line, vertex),
            [source, target, rest @ ..] if is_one_of(name, EDGE_FACTS) && rest.len() < 2 => {
                let ends = [source, target].map(|end| index.place(line, end));
                edges.add_weighted(line, ends, Way::Unstated, rest.first().map(|weight| &**weight))?;
            }
            _ => others.push((name, terms.len())),
        }
    }
    let others = listed(others.iter().unique().map(|(name, terms)| quote(&format!("{name}/{terms}"))));
    if index.len() == 0 {
        let message = format!("expected facts such as `edge(1,2).`, found only {others}");
        return Err(ReadError::malformed(text::line_of(content, facts), message));
    }
    let mut network = index.into_network(edges)?;
    if !others.is_empty() {
        network.account.leave_out("skipped", format!("the facts {others}"));
    }
    Ok(network)
}
