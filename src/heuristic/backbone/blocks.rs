//! The cut vertices of a connected set, kept up to date as it changes.

use super::selection::Selection;
use crate::containers::NONE;
use crate::graph::low_link::LowLink;

#[derive(Clone, Copy, Default)]
struct BlockNode {
    /// The block that leads towards the root, named after one of its vertices below its head.
    block: u32,
    /// For the vertex that names a block: the block's vertex nearest the root.
    head: u32,
    /// How many blocks it heads.
    headed: u32,
    /// The clock when a walk last came by.
    seen: u64,
    /// During a merge, the mark of a block that takes part.
    mark: u64,
}

/// The rooted tree of blocks. A change costs as much as the blocks that it merges or splits, which
/// in a nearly minimal set are few and small.
pub(super) struct Blocks {
    nodes: Vec<BlockNode>,
    clock: u64,
    search: LowLink,
    open: Vec<u32>,
}

impl Blocks {
    /// The blocks of `set`, which is connected.
    pub(super) fn new(set: &Selection<'_>) -> Self {
        let nodes = vec![BlockNode::default(); set.formulation.vertex_count()];
        let mut blocks = Self { search: LowLink::new(nodes.len()), nodes, clock: 0, open: Vec::new() };
        if let Some(root) = set.members().next() {
            blocks.nodes[root].block = NONE;
            blocks.split(set, 0, root);
        }
        blocks
    }

    #[inline]
    pub(super) fn is_cut(&self, vertex: usize) -> bool {
        let node = &self.nodes[vertex];
        node.headed > u32::from(node.block == NONE)
    }

    /// Follows the addition of `vertex`, which is the only member or next to another.
    pub(super) fn added(&mut self, set: &Selection<'_>, vertex: usize) {
        self.nodes[vertex].headed = 0;
        let Some((&first, others)) = set.around(vertex).split_first() else {
            self.nodes[vertex].block = NONE;
            return;
        };
        self.clock += 1;
        let mark = self.clock;
        let mut top = first as usize;
        for &other in others {
            let ends = [top, other as usize];
            top = self.common_ancestor(set, ends);
            ends.into_iter().for_each(|end| self.mark_blocks(end, top, mark));
        }
        self.nodes[top].headed += 1;
        self.nodes[vertex].block = vertex as u32;
        self.nodes[vertex].head = top as u32;
        if !others.is_empty() {
            self.absorb_marked(set, vertex, mark);
        }
    }

    /// Follows the removal of `vertex`, which was no cut vertex.
    pub(super) fn removed(&mut self, set: &Selection<'_>, vertex: usize) {
        let Some(&neighbor) = set.around(vertex).first() else { return };
        let (block, top) = match self.nodes[vertex].block {
            NONE => (std::mem::replace(&mut self.nodes[neighbor as usize].block, NONE), neighbor as usize),
            block => {
                let head = self.nodes[block as usize].head as usize;
                self.nodes[head].headed -= 1;
                (block, head)
            }
        };
        if set.count(vertex) > 1 {
            self.split(set, block, top);
        }
    }

    /// Climbs from both ends in turn, so that the cost is that of the path between them.
    fn common_ancestor(&mut self, set: &Selection<'_>, mut ends: [usize; 2]) -> usize {
        if ends[0] == ends[1] {
            return ends[0];
        }
        self.clock += 1;
        ends.iter().for_each(|&end| self.nodes[end].seen = self.clock);
        loop {
            set.charge(12);
            for end in &mut ends {
                let block = self.nodes[*end].block;
                if block != NONE {
                    *end = self.nodes[block as usize].head as usize;
                    if std::mem::replace(&mut self.nodes[*end].seen, self.clock) == self.clock {
                        return *end;
                    }
                }
            }
        }
    }

    fn mark_blocks(&mut self, mut vertex: usize, top: usize, mark: u64) {
        while vertex != top {
            let block = self.nodes[vertex].block as usize;
            vertex = self.nodes[block].head as usize;
            if std::mem::replace(&mut self.nodes[block].mark, mark) != mark {
                self.nodes[vertex].headed -= 1;
            }
        }
    }

    fn absorb_marked(&mut self, set: &Selection<'_>, name: usize, mark: u64) {
        self.open.push(name as u32);
        while let Some(vertex) = self.open.pop() {
            set.charge(6 * set.count(vertex as usize) as usize);
            for &next in set.around(vertex as usize) {
                let block = self.nodes[next as usize].block;
                if block != NONE && self.nodes[block as usize].mark == mark {
                    self.nodes[next as usize].block = name as u32;
                    self.open.push(next);
                }
            }
        }
    }

    /// Finds the blocks within the former `block` by a depth-first search from `top`.
    fn split(&mut self, set: &Selection<'_>, block: u32, top: usize) {
        let Self { nodes, search, .. } = self;
        let charge = |work: u64| {
            set.charge(work as usize);
            true
        };
        search.run(top, |v| set.around(v), |v| nodes[v].block == block, |_| true, charge);
        for (head, members) in search.blocks() {
            nodes[head].headed += 1;
            nodes[members[0] as usize].head = head as u32;
            members.iter().for_each(|&v| nodes[v as usize].block = members[0]);
        }
    }

    /// Whether the cut vertices are those that a fresh search finds.
    pub(super) fn is_consistent(&self, set: &Selection<'_>) -> bool {
        let cuts = crate::graph::connectivity::cut_vertices(
            &set.formulation.graph,
            &set.members().collect(),
            &mut |_| true,
        );
        set.members().all(|v| self.is_cut(v) == cuts.contains(v))
    }
}
