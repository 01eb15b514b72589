//! Maximum flow with capacities on the vertices, which yields minimum vertex separators.

use super::Graph;

/// Residual capacities up to this share of the flow's scale count as zero.
const TOLERANCE: f64 = 1e-12;
const UNSEEN: u32 = u32::MAX;
const SOURCE: u32 = u32::MAX - 1;

/// Augmenting paths on the split graph, which is never built: node `2v` is the entry of vertex
/// `v` and node `2v + 1` its exit. A call costs only as much as the region it explores.
pub(crate) struct VertexFlow<'a> {
    graph: &'a Graph,
    through: Vec<f64>,
    /// The flow into each vertex from each neighbour, in adjacency order.
    inflow: Vec<f64>,
    used: Vec<u32>,
    parent: Vec<u32>,
    queue: Vec<u32>,
    /// The sinks that the last search reached.
    ends: Vec<usize>,
    /// Arcs scanned so far, for callers that count their work.
    pub(crate) scanned: u64,
}

impl<'a> VertexFlow<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            through: vec![0.0; graph.vertex_count()],
            inflow: vec![0.0; 2 * graph.edge_count()],
            used: Vec::new(),
            parent: vec![UNSEEN; 2 * graph.vertex_count()],
            queue: Vec::new(),
            ends: Vec::new(),
            scanned: 0,
        }
    }

    /// The lightest set that meets every path from `sources` to a sink, if it weighs less than
    /// `limit`. It may hold sources and sinks, and it is the one nearest the sources.
    pub(crate) fn lightest_separator(
        &mut self,
        capacities: &[f64],
        sources: &[u32],
        is_sink: impl Fn(usize) -> bool,
        limit: f64,
    ) -> Option<Vec<usize>> {
        for v in self.used.drain(..) {
            let first = self.graph.first_arc(v as usize);
            self.through[v as usize] = 0.0;
            self.inflow[first..first + self.graph.degree(v as usize)].fill(0.0);
        }
        let mut total = 0.0;
        while total < limit {
            self.find_paths(capacities, sources, &is_sink, total * TOLERANCE);
            if self.ends.is_empty() {
                let entered = self.queue.iter().filter(|&&node| node % 2 == 0);
                let stuck = entered.filter(|&&node| self.parent[node as usize + 1] == UNSEEN);
                return Some(stuck.map(|&node| node as usize / 2).collect());
            }
            while let Some(end) = self.ends.pop() {
                total += self.augment(capacities, end);
            }
        }
        None
    }

    /// Searches until it has finished the layer in which it first meets a sink.
    fn find_paths(
        &mut self,
        capacities: &[f64],
        sources: &[u32],
        is_sink: &impl Fn(usize) -> bool,
        zero: f64,
    ) {
        for node in self.queue.drain(..) {
            self.parent[node as usize] = UNSEEN;
        }
        for &source in sources {
            self.reach(2 * source as usize, SOURCE);
        }
        let graph = self.graph;
        let (mut head, mut last) = (0, usize::MAX);
        while let Some(&node) = self.queue.get(head).filter(|_| head < last) {
            head += 1;
            let v = node as usize / 2;
            let carries = self.through[v] > zero;
            if node % 2 == 1 {
                self.scanned += graph.degree(v) as u64;
                for u in graph.neighbors(v) {
                    self.reach(2 * u, node);
                }
                if carries {
                    self.reach(2 * v, node);
                }
                continue;
            }
            if capacities[v] - self.through[v] > zero {
                self.reach(2 * v + 1, node);
                if is_sink(v) {
                    self.ends.push(2 * v + 1);
                    last = last.min(self.queue.len() - 1);
                }
            }
            if carries {
                self.scanned += graph.degree(v) as u64;
                for (arc, u) in (graph.first_arc(v)..).zip(graph.neighbors(v)) {
                    if self.inflow[arc] > zero {
                        self.reach(2 * u + 1, node);
                    }
                }
            }
        }
    }

    #[inline]
    fn reach(&mut self, node: usize, from: u32) {
        if self.parent[node] == UNSEEN {
            self.parent[node] = from;
            self.queue.push(node as u32);
        }
    }

    fn arc(&self, into: usize, from: usize) -> usize {
        self.graph.first_arc(into) + self.graph.adjacent(into).partition_point(|&u| (u as usize) < from)
    }

    fn augment(&mut self, capacities: &[f64], end: usize) -> f64 {
        let mut amount = f64::INFINITY;
        let mut node = end;
        while self.parent[node] != SOURCE {
            let from = self.parent[node] as usize;
            let (u, v) = (from / 2, node / 2);
            amount = amount.min(match (u == v, node % 2 == 1) {
                (true, true) => capacities[v] - self.through[v],
                (true, false) => self.through[v],
                (false, true) => self.inflow[self.arc(u, v)],
                (false, false) => f64::INFINITY,
            });
            node = from;
        }
        node = end;
        while self.parent[node] != SOURCE {
            let from = self.parent[node] as usize;
            let (u, v) = (from / 2, node / 2);
            match (u == v, node % 2 == 1) {
                (true, true) => self.through[v] += amount,
                (true, false) => self.through[v] -= amount,
                (false, true) => {
                    let arc = self.arc(u, v);
                    self.inflow[arc] -= amount;
                }
                (false, false) => {
                    let arc = self.arc(v, u);
                    self.inflow[arc] += amount;
                }
            }
            self.used.push(v as u32);
            node = from;
        }
        amount
    }
}
