//! Breadth-first search, components and diameter tests inside a subset of the vertices.

use super::{GoOn, Graph, VertexSet};

/// The distance of a vertex that a search did not reach.
pub(crate) const UNREACHED: u32 = u32::MAX;
/// About as many cache misses as a core can have under way.
const LOOKAHEAD: usize = 32;

/// A reusable breadth-first search, whose cost is that of the region it visits.
pub(crate) struct Bfs {
    distances: Vec<u32>,
    order: Vec<u32>,
}

impl Bfs {
    pub(crate) fn new(vertex_count: usize) -> Self {
        Self { distances: vec![UNREACHED; vertex_count], order: Vec::new() }
    }

    /// Visits the sources and every vertex within `hops` of them along `allowed` vertices, and
    /// returns them nearest first.
    pub(crate) fn run(
        &mut self,
        graph: &Graph,
        sources: impl IntoIterator<Item = usize>,
        hops: usize,
        allowed: impl Fn(usize) -> bool,
    ) -> &[u32] {
        for v in self.order.drain(..) {
            self.distances[v as usize] = UNREACHED;
        }
        for source in sources {
            if std::mem::replace(&mut self.distances[source], 0) == UNREACHED {
                self.order.push(source as u32);
            }
        }
        let mut head = 0;
        while let Some(&v) = self.order.get(head) {
            head += 1;
            let distance = self.distances[v as usize];
            if distance as usize >= hops || self.order.len() == self.distances.len() {
                break;
            }
            for u in graph.neighbors(v as usize) {
                if self.distances[u] == UNREACHED && allowed(u) {
                    self.distances[u] = distance + 1;
                    self.order.push(u as u32);
                }
            }
        }
        &self.order
    }

    /// The distance of `vertex` in the last run, or [`UNREACHED`].
    #[inline]
    pub(crate) fn distance(&self, vertex: usize) -> u32 {
        self.distances[vertex]
    }

    /// About the nanoseconds that the last run took, which went `hops` far.
    pub(crate) fn work(&self, graph: &Graph, hops: usize) -> u64 {
        let inner =
            self.order.iter().map(|&v| v as usize).take_while(|&v| (self.distances[v] as usize) < hops);
        (20 + 4 * self.order.len() + 2 * inner.map(|v| graph.degree(v)).sum::<usize>()) as u64
    }

    /// The vertices of the last run, nearest first.
    pub(crate) fn order(&self) -> &[u32] {
        &self.order
    }
}

/// A breadth-first forest: the vertices of each tree, deepest first, and the parent of each vertex.
/// A root is its own parent.
pub(crate) fn deepest_first(graph: &Graph) -> (Vec<u32>, Vec<u32>) {
    let (mut order, mut parents) = (Vec::new(), vec![UNREACHED; graph.vertex_count()]);
    for root in graph.vertices() {
        let mut head = order.len();
        if parents[root] == UNREACHED {
            parents[root] = root as u32;
            order.push(root as u32);
        }
        while let Some(&parent) = order.get(head) {
            head += 1;
            for child in graph.neighbors(parent as usize) {
                if parents[child] == UNREACHED {
                    parents[child] = parent;
                    order.push(child as u32);
                }
            }
        }
    }
    order.reverse();
    (order, parents)
}

/// The components of the subgraph induced by `set`, ordered by their least vertex.
pub(crate) fn components(graph: &Graph, set: &VertexSet) -> Vec<Vec<usize>> {
    let mut left = set.clone();
    let mut found = Vec::new();
    for root in set.iter() {
        if !left.remove(root) {
            continue;
        }
        let mut component = vec![root];
        let mut head = 0;
        while let Some(&v) = component.get(head) {
            if head % LOOKAHEAD == 0 {
                // Touching the next lists together lets their cache misses overlap.
                let ahead = component[head..].iter().take(LOOKAHEAD).map(|&v| graph.adjacent(v));
                std::hint::black_box(
                    ahead.fold(0, |sum, list| sum ^ list.first().unwrap_or(&0) ^ list.last().unwrap_or(&0)),
                );
            }
            head += 1;
            component.extend(graph.neighbors(v).filter(|&u| left.remove(u)));
        }
        found.push(component);
    }
    found
}

/// Two members of `set` that no path of at most `hops` edges inside `set` joins.
///
/// One search clears every vertex whose distance plus the source's eccentricity is within `hops`,
/// so far fewer than `|set|` searches are usual.
pub(crate) fn far_pair(
    graph: &Graph,
    set: &VertexSet,
    hops: usize,
    go_on: GoOn<'_>,
) -> Option<(usize, usize)> {
    let (inside, members) = graph.induced(set);
    let mut search = Bfs::new(members.len());
    let mut upper = vec![usize::MAX; members.len()];
    let mut lower = vec![0; members.len()];
    let mut open: Vec<usize> = inside.vertices().collect();
    for round in 0usize.. {
        // Central sources clear many vertices, and peripheral ones find a far pair early.
        let source = if round % 2 == 0 {
            *open.iter().min_by_key(|&&v| lower[v])?
        } else {
            *open.iter().max_by_key(|&&v| upper[v])?
        };
        search.run(&inside, [source], hops, |_| true);
        if let Some(far) = inside.vertices().find(|&v| search.distance(v) == UNREACHED) {
            return Some((members[source.min(far)], members[source.max(far)]));
        }
        let eccentricity = search.order().last().map_or(0, |&v| search.distance(v as usize)) as usize;
        open.retain(|&v| {
            let distance = search.distance(v) as usize;
            upper[v] = upper[v].min(eccentricity + distance);
            lower[v] = lower[v].max(distance).max(eccentricity - distance);
            upper[v] > hops
        });
        go_on(10 * (members.len() + inside.edge_count()) as u64).then_some(())?;
    }
    None
}
