//! Fixing by the structure: what connectivity and diameter say about a partly chosen set, on graphs
//! that fit in [`Bits`].

use crate::containers::bits::{Bits, CAPACITY};
use crate::search::Program;

/// Longer paths are left to the separators.
const MAX_HOPS: usize = 16;

#[derive(Clone)]
pub(super) struct BitGraph {
    adjacency: Vec<Bits>,
    diameter: Option<usize>,
}

impl BitGraph {
    pub(super) fn new(program: &Program) -> Option<Self> {
        let graph = &program.graph;
        let diameter = program.structure.diameter().filter(|&s| s < MAX_HOPS);
        (program.structure.connectivity() > 0 && graph.vertex_count() <= CAPACITY).then(|| Self {
            adjacency: graph.vertices().map(|v| graph.neighbors(v).collect()).collect(),
            diameter,
        })
    }

    pub(super) fn is_club(&self) -> bool {
        self.diameter.is_some()
    }

    /// The vertices that may share a set with `vertex`, among the `allowed` ones.
    pub(super) fn compatible(&self, vertex: usize, allowed: Bits) -> Bits {
        let Some(s) = self.diameter else { return allowed };
        let mut layer = Bits::single(vertex);
        let mut beyond = allowed - layer;
        for _ in 0..s {
            // Near the end it is quicker to ask which of the few that are left touch the layer.
            layer = if beyond.len() < layer.len() {
                beyond.iter().filter(|&v| !(self.adjacency[v] & layer).is_empty()).collect()
            } else {
                layer.union_of(&self.adjacency) & beyond
            };
            beyond = beyond - layer;
        }
        allowed - beyond
    }

    /// The `allowed` vertices that are near enough to all the `chosen` ones, to a fixed point.
    pub(super) fn near_all(&self, chosen: Bits, mut allowed: Bits) -> Bits {
        loop {
            let near = chosen.iter().fold(allowed, |near, vertex| self.compatible(vertex, near));
            if near == allowed || !(chosen - near).is_empty() {
                return near;
            }
            allowed = near;
        }
    }

    /// The vertices within 0, 1, …, `hops` of `center`, by paths whose inner vertices are `through`.
    #[inline(always)]
    fn balls(&self, center: usize, through: Bits, hops: usize) -> [Bits; MAX_HOPS] {
        let mut balls = [Bits::single(center); MAX_HOPS];
        let mut layer = balls[0];
        for hop in 1..=hops {
            balls[hop] = balls[hop - 1] | layer.union_of(&self.adjacency);
            layer = (balls[hop] - balls[hop - 1]) & through;
        }
        balls
    }

    /// Drops candidates that cannot join `chosen` within `picks`. Returns `None` if no set remains,
    /// and otherwise, if `chosen` lacks the structure, few candidates of which one must be picked.
    #[inline(always)]
    pub(super) fn narrow(&self, chosen: Bits, candidates: &mut Bits, picks: usize) -> Option<Option<Bits>> {
        let bridge = match self.diameter {
            Some(s) => self.narrow_club(s, chosen, candidates, picks)?,
            None => self.way_out(chosen).map(|around| around & *candidates),
        };
        bridge.is_none_or(|bridge| picks > 0 && !bridge.is_empty()).then_some(bridge)
    }

    /// The neighbours of one component of `chosen`, if it has several.
    fn way_out(&self, chosen: Bits) -> Option<Bits> {
        let mut layer = Bits::single(chosen.iter().next()?);
        let mut reached = layer;
        while !layer.is_empty() {
            let next = layer.union_of(&self.adjacency) - reached;
            reached |= next;
            layer = next & chosen;
        }
        (!(chosen - reached).is_empty()).then_some(reached - chosen)
    }

    #[inline(always)]
    fn narrow_club(
        &self,
        s: usize,
        chosen: Bits,
        candidates: &mut Bits,
        picks: usize,
    ) -> Option<Option<Bits>> {
        let mut fewest: Option<Bits> = None;
        // Bridges without a common vertex take a pick each.
        let (mut claimed, mut claims) = (Bits::EMPTY, 0);
        for a in chosen.iter() {
            let possible = self.balls(a, chosen | *candidates, s);
            *candidates &= possible[s];
            let present = self.balls(a, chosen, s);
            for b in (chosen - present[s]).iter().filter(|&b| b < a || s > 2) {
                // The first new vertex on a short path from `b` to `a`.
                let from_b = self.balls(b, chosen, s - 1);
                let bridge = (1..s)
                    .fold(Bits::EMPTY, |bridge, hops| bridge | (from_b[hops] & possible[s - hops]))
                    & *candidates;
                if (bridge & claimed).is_empty() {
                    claimed |= bridge;
                    claims += 1;
                }
                if bridge.is_empty() || claims > picks {
                    return None;
                }
                fewest = fewest.filter(|fewest| fewest.len() <= bridge.len()).or(Some(bridge));
            }
        }
        if claims == picks {
            *candidates &= claimed;
        }
        Some(fewest.map(|bridge| bridge & *candidates))
    }
}
