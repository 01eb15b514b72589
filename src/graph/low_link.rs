//! The depth-first search that finds blocks and articulation points.

use crate::containers::Lists;

/// A reusable search, whose cost is that of the region it visits.
pub(crate) struct LowLink {
    /// The clock when a search last entered each vertex.
    entered: Vec<u64>,
    clock: u64,
    /// Each vertex of the search path, with the neighbours that it has tried.
    path: Vec<Visit>,
    open: Vec<u32>,
    /// Each list is a head, and then its block.
    blocks: Lists<u32>,
}

struct Visit {
    vertex: u32,
    tried: u32,
    /// Where its subtree begins in `open`.
    begin: u32,
    /// The earliest entry that its subtree touches.
    low: u64,
}

impl LowLink {
    pub(crate) fn new(vertex_count: usize) -> Self {
        let entered = vec![0; vertex_count];
        Self { entered, clock: 0, path: Vec::new(), open: Vec::new(), blocks: Lists::default() }
    }

    /// Finds the blocks that `root` reaches through the vertices that `admits` accepts. A block
    /// whose head fails `splits_at` stays part of the one above, unless that head is `root`.
    /// `go_on` is told the work, and can stop the search; the result says whether it finished.
    #[inline]
    pub(crate) fn run<'g>(
        &mut self,
        root: usize,
        neighbors: impl Fn(usize) -> &'g [u32],
        admits: impl Fn(usize) -> bool,
        splits_at: impl Fn(usize) -> bool,
        mut go_on: impl FnMut(u64) -> bool,
    ) -> bool {
        let began = self.clock;
        self.path.clear();
        self.open.clear();
        self.blocks.clear();
        self.enter(root as u32);
        while let Some(visit) = self.path.last_mut() {
            let rest = &neighbors(visit.vertex as usize)[visit.tried as usize..];
            let fresh = rest.iter().position(|&next| {
                let entered = self.entered[next as usize];
                if entered > began {
                    visit.low = visit.low.min(entered);
                }
                entered <= began && admits(next as usize)
            });
            if !go_on(10 + 2 * fresh.unwrap_or(rest.len()) as u64) {
                return false;
            }
            if let Some(offset) = fresh {
                visit.tried += offset as u32 + 1;
                self.enter(rest[offset]);
                continue;
            }
            let (low, begin) = (visit.low, visit.begin as usize);
            self.path.pop();
            let Some(parent) = self.path.last_mut() else { break };
            parent.low = parent.low.min(low);
            let head = parent.vertex as usize;
            if low >= self.entered[head] && (head == root || splits_at(head)) {
                self.blocks.push(parent.vertex);
                self.blocks.extend(self.open.drain(begin..));
                self.blocks.close();
            }
        }
        true
    }

    /// Each block of the last run: its head, which is its vertex nearest the root, and the others.
    /// The first of those is a neighbour of the head.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = (usize, &[u32])> {
        self.blocks.iter().map(|list| (list[0] as usize, &list[1..]))
    }

    /// Whether any run has come by `vertex`.
    pub(crate) fn has_entered(&self, vertex: usize) -> bool {
        self.entered[vertex] > 0
    }

    #[inline]
    fn enter(&mut self, vertex: u32) {
        self.clock += 1;
        self.entered[vertex as usize] = self.clock;
        self.path.push(Visit { vertex, tried: 0, begin: self.open.len() as u32, low: self.clock });
        self.open.push(vertex);
    }
}
