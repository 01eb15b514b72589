//! What a picture shows of an answer.

use std::io;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::CHOSEN;
use crate::graph::VertexSet;
use crate::io::network::Network;
use crate::io::plan::{Plan, Role};
use crate::problem::Piece;

/// Levels 1, 2, and 3 or more.
const SHADES: [&str; 3] = ["#d98a3d", CHOSEN, "#6e1f3a"];
/// Further colours use these again.
const PALETTE: [&str; 8] =
    [CHOSEN, "#0072b2", "#009e73", "#d98a00", "#8e5aa8", "#56a0d3", "#7a5230", "#555b63"];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Set,
    Levels,
    Colours,
    Edges,
}

/// What a link has to do with the answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layer {
    Idle,
    Served,
    Chosen,
}

/// What a vertex has to do with the answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Group {
    Others,
    LeftOut,
    Chosen,
    Gateways,
}

#[derive(Default)]
pub(super) struct Marks<'a> {
    pub(super) kind: Kind,
    /// The vertices that hold anything.
    pub(super) set: VertexSet,
    /// The level or the colours of each.
    numbers: FxHashMap<usize, Vec<usize>>,
    edges: FxHashSet<(usize, usize)>,
    /// The ends of those.
    ends: VertexSet,
    is_directed: bool,
    /// Its links and who serves whom are drawn in place of the edges.
    pub(super) plan: Option<&'a Plan<'a>>,
}

impl<'a> Marks<'a> {
    pub(super) fn of_plan(plan: &'a Plan<'a>) -> Self {
        let set = plan.rows.iter().positions(|row| row.role.is_member()).collect();
        Self { set, plan: Some(plan), ..Self::default() }
    }

    pub(super) fn of_set(network: &Network, set: &[usize]) -> io::Result<Self> {
        Ok(Self { set: network.members(set)?, is_directed: network.arcs.is_some(), ..Self::default() })
    }

    pub(super) fn of_pieces(network: &Network, pieces: &[Piece]) -> io::Result<Self> {
        let mut marks = Self::of_set(network, &[])?;
        for piece in network.checked(pieces)? {
            match piece {
                Piece::Vertex(vertex) => _ = marks.set.insert(vertex),
                Piece::Level { vertex, level: number } | Piece::Colour { vertex, colour: number } => {
                    marks.kind =
                        if matches!(piece, Piece::Level { .. }) { Kind::Levels } else { Kind::Colours };
                    marks.set.insert(vertex);
                    marks.numbers.entry(vertex).or_default().push(number);
                }
                Piece::Edge(u, v) => {
                    marks.kind = Kind::Edges;
                    marks.edges.insert((u, v));
                    marks.ends.extend([u, v]);
                }
            }
        }
        Ok(marks)
    }

    pub(super) fn numbers(&self, vertex: usize) -> &[usize] {
        self.numbers.get(&vertex).map_or(&[], Vec::as_slice)
    }

    /// What follows the name of `vertex`, such as ` (2)` or ` {1, 3}`.
    pub(super) fn suffix(&self, vertex: usize) -> String {
        match (self.kind, self.numbers(vertex)) {
            (_, []) => String::new(),
            (Kind::Levels, [level]) => format!(" ({level})"),
            (_, colours) => format!(" {{{}}}", colours.iter().join(", ")),
        }
    }

    fn paint(&self, number: usize) -> &'static str {
        match self.kind {
            Kind::Levels => SHADES[number.min(SHADES.len()) - 1],
            _ => PALETTE[(number - 1) % PALETTE.len()],
        }
    }

    /// The paints of a chosen vertex, of which there is at least one.
    pub(super) fn fills(&self, vertex: usize) -> Vec<&'static str> {
        match self.numbers(vertex) {
            [] => vec![CHOSEN],
            numbers => numbers.iter().map(|&number| self.paint(number)).collect(),
        }
    }

    /// The paints of the chosen vertices, and what they mean.
    pub(super) fn keys(&self) -> Vec<(&'static str, String)> {
        let word = if self.kind == Kind::Levels { "level" } else { "colour" };
        let numbers = self.numbers.values().flatten().sorted_unstable().dedup().take(PALETTE.len());
        let keys = numbers.map(|&number| (self.paint(number), format!("{word} {number}")));
        keys.chain((self.kind == Kind::Set).then(|| (CHOSEN, "chosen".into()))).collect()
    }

    pub(super) fn group(&self, vertex: usize) -> Group {
        match self.plan.map(|plan| plan.rows[vertex].role) {
            Some(Role::Gateway) => Group::Gateways,
            Some(role) if role.is_left_out() => Group::LeftOut,
            _ if self.set.contains(vertex) => Group::Chosen,
            _ => Group::Others,
        }
    }

    /// The two ends of each line in a layer.
    pub(super) fn lines(&self, network: &Network, layer: Layer) -> Vec<(usize, usize)> {
        match (self.plan, layer) {
            (None, _) => network.edges_or_arcs().filter(|&(u, v)| self.layer(u, v) == layer).collect(),
            (Some(_), Layer::Idle) => Vec::new(),
            (Some(plan), Layer::Served) => plan
                .services
                .iter()
                .map(|&(client, member, _)| (member, client))
                .filter(|(u, v)| u != v)
                .collect(),
            (Some(plan), Layer::Chosen) => plan.links.clone(),
        }
    }

    /// That of the edge or the arc from `u` to `v`.
    pub(super) fn layer(&self, u: usize, v: usize) -> Layer {
        let (has_tail, has_head) = (self.set.contains(u), self.set.contains(v));
        if self.edges.contains(&(u.min(v), u.max(v))) || (self.kind == Kind::Set && has_tail && has_head) {
            Layer::Chosen
        } else if has_tail
            || (has_head && !self.is_directed)
            || self.ends.contains(u)
            || self.ends.contains(v)
        {
            Layer::Served
        } else {
            Layer::Idle
        }
    }
}
