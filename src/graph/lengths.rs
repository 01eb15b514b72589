//! Arcs with lengths, and the vertices within reach along them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::Graph;
use crate::Error;
use crate::containers::Lists;

/// A path may be longer than the reach by this share, so that 0.1 and 0.2 add up to 0.3.
const ROUNDING: f64 = 1e-12;

/// Lengths are kept as their bits, which sort as numbers that are not negative do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lengths {
    /// The head and the length of each vertex's arcs, the shortest first.
    arcs: Lists<(u32, u64)>,
    in_degrees: Vec<u32>,
    reach: u64,
}

impl Lengths {
    pub(crate) fn new(
        vertex_count: usize,
        arcs: impl IntoIterator<Item = (usize, usize, f64)>,
        reach: f64,
    ) -> Result<Self, Error> {
        let bits = |name, value: f64| {
            let invalid =
                || Error::InvalidParameter { name, value: value.to_string(), expected: "at least 0" };
            (value >= 0.0).then(|| value.abs().to_bits()).ok_or_else(invalid)
        };
        bits("reach", reach)?;
        let arcs = arcs.into_iter().filter(|(u, v, _)| u != v);
        let mut arcs: Vec<(u32, u32, u64)> = arcs
            .map(|(u, v, length)| Ok((u as u32, v as u32, bits("length", length)?)))
            .try_collect::<_, _, Error>()?;
        arcs.sort_unstable();
        arcs.dedup_by_key(|&mut (u, v, _)| (u, v));
        let (mut lists, mut in_degrees) = (Lists::default(), vec![0; vertex_count]);
        let mut arcs = arcs.into_iter().peekable();
        for tail in 0..vertex_count as u32 {
            for (_, head, length) in arcs.peeking_take_while(|arc| arc.0 == tail) {
                lists.push((head, length));
                in_degrees[head as usize] += 1;
            }
            lists.open_list().sort_unstable_by_key(|&(_, length)| length);
            lists.close();
        }
        Ok(Self { arcs: lists, in_degrees, reach: bits("reach", reach * (1.0 + ROUNDING))? })
    }

    pub(super) fn in_degree(&self, vertex: usize) -> usize {
        self.in_degrees[vertex] as usize
    }

    /// The heads and lengths of the arcs that leave `vertex`, the shortest first.
    pub(crate) fn arcs(&self, vertex: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.arcs.get(vertex).iter().map(|&(head, length)| (head as usize, f64::from_bits(length)))
    }

    /// For each vertex, the list of the others within its reach.
    pub(super) fn pairs(&self) -> Result<Graph, Error> {
        let (mut search, mut starts, mut targets) = (self.search(), vec![0], Vec::new());
        for source in 0..self.in_degrees.len() {
            let begin = targets.len();
            targets.extend(search.run(source).skip(1).map(|(vertex, _)| vertex as u32));
            targets[begin..].sort_unstable();
            Error::at_most("pairs of vertices within the reach", targets.len() / 2, Graph::MAX_POWER_EDGES)?;
            starts.push(targets.len() as u32);
        }
        Ok(Graph::from_lists(&starts, &targets))
    }

    pub(crate) fn search(&self) -> Dijkstra<'_> {
        Dijkstra {
            lengths: self,
            distances: vec![u64::MAX; self.in_degrees.len()],
            sources: vec![0; self.in_degrees.len()],
            order: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }
}

/// A reusable search for shortest paths, whose cost is that of the region within reach.
pub(crate) struct Dijkstra<'a> {
    lengths: &'a Lengths,
    distances: Vec<u64>,
    /// Where the shortest path to each vertex begins.
    sources: Vec<u32>,
    order: Vec<u32>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Dijkstra<'_> {
    /// `source` and the vertices within its reach, nearest first, with their distances.
    pub(crate) fn run(&mut self, source: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let reach = f64::from_bits(self.lengths.reach);
        self.run_within([source], reach).map(|(vertex, _, distance)| (vertex, distance))
    }

    /// The vertices within `reach` of any of the distinct `starts`, nearest first, each with its nearest
    /// start and the distance from there.
    pub(crate) fn run_within<S: IntoIterator<Item = usize>>(
        &mut self,
        starts: S,
        reach: f64,
    ) -> impl Iterator<Item = (usize, usize, f64)> + use<'_, S> {
        let Self { lengths, distances, sources, order, queue } = self;
        order.drain(..).for_each(|vertex| distances[vertex as usize] = u64::MAX);
        for start in starts {
            (distances[start], sources[start]) = (0, start as u32);
            queue.push(Reverse((0, start as u32)));
        }
        while let Some(Reverse((distance, vertex))) = queue.pop() {
            if distance > distances[vertex as usize] {
                continue;
            }
            order.push(vertex);
            for &(head, length) in lengths.arcs.get(vertex as usize) {
                let further = (f64::from_bits(distance) + f64::from_bits(length)).to_bits();
                if further > reach.to_bits() {
                    break;
                }
                if further < distances[head as usize] {
                    (distances[head as usize], sources[head as usize]) = (further, sources[vertex as usize]);
                    queue.push(Reverse((further, head)));
                }
            }
        }
        let (sources, distances) = (&sources[..], &distances[..]);
        order.iter().map(|&v| v as usize).map(move |v| (v, sources[v] as usize, f64::from_bits(distances[v])))
    }
}
