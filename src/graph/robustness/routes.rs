//! Finds the vertices that are too far from some other, by searches from 64 of them at a time.

use crate::containers::ones;
use crate::graph::traversal::UNREACHED;
use crate::graph::{GoOn, Graph, VertexSet};

/// Paths that may end anywhere, but pass only through relays.
pub(super) struct Routes<'a> {
    graph: &'a Graph,
    hops: u32,
    pub(super) is_relay: Vec<bool>,
    /// Of the last single search.
    depths: Vec<u32>,
    order: Vec<u32>,
    /// For each vertex, the sources that have reached it, and those that have done so in this round.
    reached: Vec<[u64; 2]>,
    work: u64,
}

impl<'a> Routes<'a> {
    pub(super) fn new(graph: &'a Graph, relays: &VertexSet, hops: usize) -> Self {
        let count = graph.vertex_count();
        let is_relay = graph.vertices().map(|v| relays.contains(v)).collect();
        let (depths, reached) = (vec![UNREACHED; count], vec![[0; 2]; count]);
        Self { graph, hops: hops.min(count) as u32, is_relay, depths, order: Vec::new(), reached, work: 0 }
    }

    /// The vertices that `source` reaches, nearest first.
    fn search(&mut self, source: u32) -> &[u32] {
        self.depths.fill(UNREACHED);
        self.depths[source as usize] = 0;
        self.order.clear();
        self.order.push(source);
        let mut head = 0;
        while let Some(vertex) = self.order.get(head).map(|&v| v as usize) {
            if head == 0 || self.is_relay[vertex] {
                for next in self.graph.neighbors(vertex) {
                    if self.depths[next] == UNREACHED {
                        self.depths[next] = self.depths[vertex] + 1;
                        self.order.push(next as u32);
                    }
                }
                self.work += 2 * self.graph.degree(vertex) as u64;
            }
            head += 1;
        }
        self.work += 100 + 8 * self.depths.len() as u64;
        &self.order
    }

    /// The relays, from a central one outwards. `None` if told to stop.
    pub(super) fn relays_from_centre(&mut self, go_on: GoOn<'_>) -> Option<Vec<u32>> {
        let mut relays: Vec<u32> =
            (0..self.depths.len() as u32).filter(|&v| self.is_relay[v as usize]).collect();
        let Some(mut centre) = relays.first().copied() else { return Some(relays) };
        let mut farthest = vec![0; self.depths.len()];
        for _ in 0..if relays.len() > 64 { 4 } else { 0 } {
            let end = self.search(centre).last().copied().unwrap_or(centre);
            go_on(std::mem::take(&mut self.work)).then_some(())?;
            self.search(end);
            go_on(std::mem::take(&mut self.work)).then_some(())?;
            farthest.iter_mut().zip(&self.depths).for_each(|(most, &depth)| *most = depth.max(*most));
            centre = relays.iter().copied().min_by_key(|&v| farthest[v as usize]).unwrap_or(centre);
        }
        self.search(centre);
        relays.sort_by_key(|&v| self.depths[v as usize]);
        go_on(std::mem::take(&mut self.work)).then_some(relays)
    }

    /// A vertex that is too far from `source`, and the farthest.
    pub(super) fn beyond(&mut self, source: u32) -> Option<usize> {
        self.search(source);
        self.graph.vertices().filter(|&v| self.depths[v] > self.hops).max_by_key(|&v| self.depths[v])
    }

    /// Given `suspects` that hold an end of each pair which is too far apart: such a list again, which is
    /// empty only if there is no such pair. With `wants_one`, just some such ends. `None` if told to stop.
    pub(super) fn late(
        &mut self,
        centre: Option<u32>,
        suspects: &[u32],
        wants_one: bool,
        go_on: GoOn<'_>,
    ) -> Option<Vec<u32>> {
        let (mut late, mut open) = (Vec::new(), suspects.to_vec());
        if let Some(centre) = centre {
            self.search(centre);
            let depth = |v: &u32| self.depths[*v as usize];
            late.extend((0..self.depths.len() as u32).filter(|v| depth(v) == UNREACHED));
            if !late.is_empty() && (wants_one || late.len() >= suspects.len()) {
                return go_on(std::mem::take(&mut self.work)).then_some(if wants_one { late } else { open });
            }
            // Two vertices are as near as their ways to the centre add up to.
            let deep = self.order.iter().rev().take_while(|v| depth(v) > self.hops / 2);
            if deep.clone().count() <= open.len() {
                open = deep.copied().collect();
            }
            let radius = self.order.last().map_or(0, depth);
            open.retain(|v| depth(v) != UNREACHED && depth(v) + radius > self.hops);
        } else {
            self.depths.fill(0);
        }
        for sources in open.chunks(64) {
            late.extend(ones(self.short_of_some(sources, go_on)?).filter_map(|bit| sources.get(bit)));
            if wants_one && !late.is_empty() {
                break;
            }
        }
        go_on(std::mem::take(&mut self.work)).then_some(late)
    }

    /// A bit for each of `sources` that is too far from some vertex which the last search reached.
    fn short_of_some(&mut self, sources: &[u32], go_on: GoOn<'_>) -> Option<u64> {
        self.reached.fill([0; 2]);
        let mut frontier: Vec<(u32, u64)> = sources.iter().zip(0..).map(|(&v, bit)| (v, 1 << bit)).collect();
        frontier.iter().for_each(|&(source, bit)| self.reached[source as usize][0] = bit);
        let mut touched = Vec::new();
        for _ in 0..self.hops {
            for &(vertex, bits) in &frontier {
                for next in self.graph.neighbors(vertex as usize) {
                    let [all, fresh] = &mut self.reached[next];
                    let new = bits & !*all;
                    if new != 0 && *fresh == 0 && self.is_relay[next] {
                        touched.push(next as u32);
                    }
                    (*all, *fresh) = (*all | new, *fresh | new);
                }
                self.work += 8 + 3 * self.graph.degree(vertex as usize) as u64;
            }
            go_on(std::mem::take(&mut self.work)).then_some(())?;
            frontier.clear();
            frontier.extend(touched.drain(..).map(|v| (v, std::mem::take(&mut self.reached[v as usize][1]))));
            if frontier.is_empty() {
                break;
            }
        }
        self.work += 200 + 2 * self.reached.len() as u64;
        let targets = self.reached.iter().zip(&self.depths).filter(|&(_, &depth)| depth != UNREACHED);
        Some(targets.fold(0, |missing, ([all, _], _)| missing | !all))
    }
}
