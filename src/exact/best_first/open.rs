//! The nodes that are still to be searched.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::branching::Arrival;
use crate::exact::lp::{Basis, Fixing};
use crate::symmetry::Group;

/// Past this much memory the search goes depth-first, which needs hardly any more.
const MAX_BYTES: usize = 200 << 20;

pub(super) struct Node {
    /// No set in it costs less.
    pub(super) bound: f64,
    pub(super) depth: usize,
    pub(super) fixings: Vec<Fixing>,
    /// Its parent's, whose cuts hold within the parent's fixings.
    pub(super) basis: Arc<Basis>,
    pub(super) arrival: Option<Arrival>,
    /// Symmetries that fix the columns which branches have chosen. `None` while there is no such column.
    pub(super) group: Option<Group>,
}

#[derive(Default)]
pub(super) struct OpenNodes {
    /// By bound and then the latest first, each with its memory. The bits of positive floats sort
    /// as the floats do.
    by_bound: BTreeMap<(u64, u64), (Node, usize)>,
    /// Those that came while memory was short, each with the least bound up to it.
    stack: Vec<(Node, f64)>,
    arrivals: u64,
    bytes: usize,
}

impl OpenNodes {
    pub(super) fn push(&mut self, node: Node) {
        if self.bytes > MAX_BYTES {
            let least = self.stack.last().map_or(node.bound, |(_, least)| least.min(node.bound));
            return self.stack.push((node, least));
        }
        let bytes = 200 + node.fixings.len() + node.basis.bytes();
        self.bytes += bytes;
        self.arrivals += 1;
        self.by_bound.insert((node.bound.abs().to_bits(), !self.arrivals), (node, bytes));
    }

    /// The next node whose bound is at most `target`.
    pub(super) fn pop(&mut self, target: f64) -> Option<Node> {
        let mut next = || {
            self.stack.pop().map(|(node, _)| node).or_else(|| {
                let (_, (node, bytes)) = self.by_bound.pop_first()?;
                self.bytes -= bytes;
                Some(node)
            })
        };
        std::iter::from_fn(&mut next).find(|node| node.bound <= target)
    }

    pub(super) fn least_bound(&self) -> f64 {
        let first = self.by_bound.values().next().map(|(node, _)| node.bound);
        first.into_iter().chain(self.stack.last().map(|&(_, least)| least)).fold(f64::INFINITY, f64::min)
    }

    /// About the memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        self.bytes + self.stack.last().map_or(0, |(node, _)| self.stack.len() * node.basis.bytes())
    }
}
