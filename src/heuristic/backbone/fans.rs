//! Local tests of k-connectivity, by disjoint paths inside a set.

use super::selection::Selection;
use crate::containers::NONE;

#[derive(Clone, Copy, Default)]
struct FanNode {
    /// The previous vertex on the path through this one.
    before: u32,
    /// The vertex from whose exit the search came to this one's entry, and the reverse.
    entered_from: u32,
    left_from: u32,
    entered: u64,
    left: u64,
    anchored: u64,
}

/// Finds `k` disjoint paths from a vertex to the anchors: vertices that no small cut parts from a
/// root. Each vertex that passes becomes an anchor, which keeps the paths short.
pub(super) struct Fans {
    k: usize,
    nodes: Vec<FanNode>,
    clock: u64,
    anchor_mark: u64,
    used: Vec<u32>,
    queue: Vec<u32>,
    /// The member that paths must avoid.
    avoided: u32,
}

impl Fans {
    pub(super) fn new(vertex_count: usize, k: usize) -> Self {
        let nodes = vec![FanNode { before: NONE, ..FanNode::default() }; vertex_count];
        Self { k, nodes, clock: 0, anchor_mark: 0, used: Vec::new(), queue: Vec::new(), avoided: NONE }
    }

    /// Whether the k-connected `set` has no small cut without `dropped`; `None` if searches of
    /// `limit` visits do not decide it. Such a cut would part two neighbours of `dropped`, and
    /// miss one of any `k`.
    pub(super) fn survive(&mut self, set: &Selection<'_>, dropped: usize, limit: usize) -> Option<bool> {
        let neighbors = set.around(dropped);
        for (index, &root) in neighbors.iter().enumerate().take(self.k) {
            self.anchor_at(set, root as usize);
            self.avoided = dropped as u32;
            for &other in &neighbors[index + 1..] {
                if !self.reaches_anchors(set, other as usize, limit)? {
                    return Some(false);
                }
            }
        }
        Some(true)
    }

    /// Makes `root` and its neighbours the only anchors.
    pub(super) fn anchor_at(&mut self, set: &Selection<'_>, root: usize) {
        self.clock += 1;
        (self.anchor_mark, self.avoided) = (self.clock, NONE);
        self.nodes[root].anchored = self.clock;
        set.around(root).iter().for_each(|&v| self.nodes[v as usize].anchored = self.clock);
        set.charge(5 + set.count(root) as usize);
    }

    /// Whether no cut of fewer than `k` members parts `source` from the root; `None` if searches
    /// of `limit` visits do not decide it.
    pub(super) fn reaches_anchors(
        &mut self,
        set: &Selection<'_>,
        source: usize,
        limit: usize,
    ) -> Option<bool> {
        if self.nodes[source].anchored == self.anchor_mark {
            return Some(true);
        }
        self.used.drain(..).for_each(|v| self.nodes[v as usize].before = NONE);
        let mut paths = 0;
        for &next in set.around(source) {
            if next != self.avoided && self.nodes[next as usize].anchored == self.anchor_mark {
                self.nodes[next as usize].before = source as u32;
                self.used.push(next);
                paths += 1;
            }
        }
        set.charge(10 + 3 * set.count(source) as usize);
        for _ in paths..self.k {
            if !self.add_path(set, source as u32, limit)? {
                return Some(false);
            }
        }
        self.nodes[source].anchored = self.anchor_mark;
        Some(true)
    }

    /// After a test that failed: the members on its source's side of the cut.
    pub(super) fn cut_off(&self) -> &[u32] {
        &self.queue
    }

    fn add_path(&mut self, set: &Selection<'_>, source: u32, limit: usize) -> Option<bool> {
        self.clock += 1;
        let clock = self.clock;
        let start = &mut self.nodes[source as usize];
        (start.entered, start.left) = (clock, clock);
        self.queue.clear();
        self.queue.push(source);
        for head in 0..limit {
            let Some(&vertex) = self.queue.get(head) else { return Some(false) };
            set.charge(8 + 4 * set.count(vertex as usize) as usize);
            // A path may also back up through the vertex itself, which frees it.
            for &next in set.around(vertex as usize).iter().chain([&vertex]) {
                let node = &mut self.nodes[next as usize];
                if node.entered == clock || next == self.avoided {
                    continue;
                }
                (node.entered, node.entered_from) = (clock, vertex);
                if node.before == NONE && node.anchored == self.anchor_mark {
                    self.reroute(source, next);
                    return Some(true);
                }
                let exit = if node.before == NONE { next } else { node.before };
                let node = &mut self.nodes[exit as usize];
                if node.left != clock {
                    (node.left, node.left_from) = (clock, next);
                    self.queue.push(exit);
                }
            }
        }
        None
    }

    fn reroute(&mut self, source: u32, mut vertex: u32) {
        loop {
            let from = self.nodes[vertex as usize].entered_from;
            self.nodes[vertex as usize].before = if from == vertex { NONE } else { from };
            self.used.push(vertex);
            if from == source {
                return;
            }
            vertex = self.nodes[from as usize].left_from;
        }
    }
}
