//! Counts the members of a set near each vertex, without listing the pairs within the distance.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::traversal::UNREACHED;
use super::{GoOn, Graph, VertexSet};

/// What is known of the members around one vertex.
#[derive(Clone, Copy)]
struct Tally {
    count: u32,
    /// `enough` members lie within this distance, so a member no nearer adds nothing beyond here.
    radius: u32,
    /// The members since `radius` fell, all of which are nearer, and the farthest of them.
    nearer: u32,
    farthest: u32,
    last_member: u32,
}

/// For each vertex, the members within `hops` of it, itself included. Counts below `enough` are exact.
pub(crate) struct Nearby<'a> {
    graph: &'a Graph,
    hops: usize,
    enough: u32,
    tallies: Vec<Tally>,
    queue: Vec<(u32, u32)>,
}

impl<'a> Nearby<'a> {
    pub(crate) fn new(graph: &'a Graph, hops: usize, enough: usize) -> Self {
        let empty = Tally { count: 0, radius: UNREACHED, nearer: 0, farthest: 0, last_member: u32::MAX };
        let enough = u32::try_from(enough).unwrap_or(u32::MAX);
        Self { graph, hops, enough, tallies: vec![empty; graph.vertex_count()], queue: Vec::new() }
    }

    pub(crate) fn count(&self, vertex: usize) -> usize {
        self.tallies[vertex].count as usize
    }

    /// Counts a new `member`, and returns the work.
    pub(crate) fn add(&mut self, member: usize) -> u64 {
        let Self { graph, tallies, queue, .. } = self;
        let (mut head, mut arcs) = (0, 0);
        queue.clear();
        queue.push((member as u32, 0));
        tallies[member].last_member = member as u32;
        while let Some(&(vertex, distance)) = queue.get(head) {
            head += 1;
            let tally = &mut tallies[vertex as usize];
            tally.count += 1;
            if distance >= tally.radius {
                continue;
            }
            (tally.nearer, tally.farthest) = (tally.nearer + 1, tally.farthest.max(distance));
            if tally.nearer >= self.enough {
                (tally.radius, tally.nearer, tally.farthest) = (tally.farthest, 0, 0);
            }
            if (distance as usize) < self.hops {
                arcs += graph.degree(vertex as usize);
                for next in graph.neighbors(vertex as usize) {
                    if std::mem::replace(&mut tallies[next].last_member, member as u32) != member as u32 {
                        queue.push((next as u32, distance + 1));
                    }
                }
            }
        }
        (10 * head + 4 * arcs) as u64
    }
}

/// The first client with fewer than `needed(vertex)` other members of `set` within `hops`, and how
/// many it has.
pub(crate) fn first_short(
    graph: &Graph,
    set: &VertexSet,
    hops: usize,
    needed: impl Fn(usize) -> usize,
    go_on: GoOn<'_>,
) -> Option<(usize, usize)> {
    let needed = |vertex: usize| if graph.is_client(vertex) { needed(vertex) } else { 0 };
    let graph = graph.outward();
    let members = set.iter().take_while(|&v| v < graph.vertex_count());
    let is_short = |&(vertex, found): &(usize, usize)| found < needed(vertex);
    if hops == 1 {
        let mut counts = vec![0u32; graph.vertex_count()];
        members.for_each(|member| graph.neighbors(member).for_each(|v| counts[v] += 1));
        return graph.vertices().map(|v| (v, counts[v] as usize)).find(is_short);
    }
    let own = |v: usize| usize::from(set.contains(v));
    let enough = graph.vertices().map(|v| needed(v).saturating_add(own(v))).max()?;
    let (mut nearby, mut members) = (Nearby::new(graph, hops, enough), members.collect::<Vec<_>>());
    // In random order, few members are nearer to a vertex than those before them.
    members.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(0));
    members.into_iter().all(|member| go_on(nearby.add(member))).then_some(())?;
    graph.vertices().map(|v| (v, nearby.count(v) - own(v))).find(is_short)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{graphs, seeded};

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn counts_are_exact_up_to_enough(
            graph in graphs(14),
            order in Just((0..14usize).collect::<Vec<_>>()).prop_shuffle(),
            hops in 1..5usize,
            enough in 1..5usize,
        ) {
            let (power, mut set) = (graph.power(hops).unwrap(), VertexSet::default());
            let mut nearby = Nearby::new(&graph, hops, enough);
            for member in order.into_iter().filter(|&v| v < graph.vertex_count()) {
                set.insert(member);
                nearby.add(member);
                for v in graph.vertices() {
                    let all = power.neighbors_in(v, &set) + usize::from(set.contains(v));
                    prop_assert_eq!(nearby.count(v).min(enough), all.min(enough));
                }
            }
        }
    }
}
