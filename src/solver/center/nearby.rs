//! Finds the sites near a client and the clients near a site. Both are numbered from 0 here.

use std::ops::ControlFlow::Continue;

use super::distances::{Distances, Source};
use crate::graph::generate::rounding;
use crate::graph::kd_tree::{KdTree, Place, distance};
use crate::graph::lengths::{Dijkstra, Lengths};
use crate::search::Work;

/// Stands for no site, and no number.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) enum Side {
    Sites,
    Clients,
}

/// A client's nearest site among some. It is infinitely far if none is in reach.
#[derive(Clone, Copy)]
pub(super) struct Nearest {
    pub(super) site: u32,
    pub(super) distance: f64,
}

/// Each pair of lists or searches has that for the sites first.
pub(super) struct Nearby<'a> {
    vertices: [Vec<usize>; 2],
    /// The number of each vertex on each side, or [`NONE`].
    numbers: [Vec<u32>; 2],
    search: Search<'a>,
    work: Work,
}

enum Search<'a> {
    Points(&'a [Place], [KdTree; 2]),
    Table(&'a [Lengths; 2]),
    Paths([Dijkstra<'a>; 2]),
}

impl Search<'_> {
    fn work_per_vertex(&self) -> Work {
        match self {
            Self::Points(..) => 30,
            Self::Table(_) => 5,
            Self::Paths(_) => 100,
        }
    }
}

impl<'a> Nearby<'a> {
    pub(super) fn new(distances: &'a Distances, sites: Vec<usize>, clients: Vec<usize>) -> Self {
        let vertices = [sites, clients];
        let numbers = vertices.each_ref().map(|side| {
            let mut numbers = vec![NONE; distances.vertex_count];
            side.iter().zip(0..).for_each(|(&vertex, number)| numbers[vertex] = number);
            numbers
        });
        let search = match &*distances.source {
            Source::Points(places) => {
                let tree =
                    |side: &Vec<usize>| KdTree::new(&side.iter().map(|&v| places[v]).collect::<Vec<_>>());
                Search::Points(places, vertices.each_ref().map(tree))
            }
            Source::Table(arcs) => Search::Table(arcs),
            Source::Paths(arcs) => Search::Paths(arcs.each_ref().map(Lengths::search)),
        };
        Self { vertices, numbers, search, work: 0 }
    }

    /// The vertex behind each number.
    pub(super) fn vertices(&self, side: Side) -> &[usize] {
        &self.vertices[side as usize]
    }

    /// The numbers of those of `vertices` that are sites.
    pub(super) fn sites_among(&self, vertices: impl Iterator<Item = usize>) -> Vec<u32> {
        vertices
            .map(|vertex| self.numbers[Side::Sites as usize][vertex])
            .filter(|&site| site != NONE)
            .collect()
    }

    /// The work since the last call.
    pub(super) fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.work)
    }

    /// Visits those on the `sought` side that are within `radius` of `from`, which is on the other.
    pub(super) fn each_within(
        &mut self,
        sought: Side,
        from: u32,
        radius: f64,
        mut visit: impl FnMut(u32, f64),
    ) {
        let (side, mut seen) = (sought as usize, 10);
        let (from, numbers) = (self.vertices[1 - side][from as usize], &self.numbers[side]);
        let mut meet = |number: u32, distance: f64| {
            seen += 1;
            if number != NONE && distance <= radius {
                visit(number, distance);
            }
        };
        match &mut self.search {
            Search::Points(places, trees) => {
                _ = trees[side].each_within(places[from], radius, &mut |number| {
                    meet(number, distance(places[from], places[self.vertices[side][number as usize]]));
                    Continue(())
                });
            }
            Search::Table(arcs) => {
                let near = [(from, 0.0)].into_iter().chain(arcs[side].arcs(from));
                near.take_while(|arc| arc.1 <= radius).for_each(|(v, distance)| meet(numbers[v], distance));
            }
            Search::Paths(searches) => {
                searches[side]
                    .run_within([from], radius)
                    .for_each(|(v, _, distance)| meet(numbers[v], distance));
            }
        }
        self.work += seen * self.search.work_per_vertex();
    }

    /// Visits at least the sites within `radius` of any client of `group`, some perhaps twice, with at most
    /// their distance. For one client it visits just those.
    pub(super) fn each_site_near(&mut self, group: &[u32], radius: f64, mut visit: impl FnMut(u32, f64)) {
        let ([sites, clients], mut seen) = (&self.vertices, group.len() as Work);
        let members = group.iter().map(|&client| clients[client as usize]);
        let mut meet = |site: u32, distance: f64| {
            seen += 1;
            if site != NONE && distance <= radius {
                visit(site, distance);
            }
        };
        match &mut self.search {
            Search::Points(places, [tree, _]) if group.len() > 1 => {
                let mean = |axis: usize| members.clone().map(|v| places[v][axis] / group.len() as f64).sum();
                let middle = [0, 1, 2].map(mean);
                let spread = members.map(|v| distance(middle, places[v])).fold(0.0, f64::max);
                // The triangle inequality holds only up to rounding.
                let spread = spread + 4.0 * rounding(radius + spread, &middle);
                _ = tree.each_within(middle, radius + spread, &mut |site| {
                    meet(site, distance(middle, places[sites[site as usize]]) - spread);
                    Continue(())
                });
            }
            Search::Paths([search, _]) => {
                search
                    .run_within(members, radius)
                    .for_each(|(v, _, distance)| meet(self.numbers[0][v], distance));
            }
            _ => group.iter().for_each(|&client| self.each_within(Side::Sites, client, radius, &mut meet)),
        }
        self.work += seen * self.search.work_per_vertex();
    }

    /// For each client, the nearest of the distinct `members`.
    pub(super) fn nearest(&mut self, members: &[u32]) -> Vec<Nearest> {
        let ([sites, clients], [site_numbers, client_numbers]) = (&self.vertices, &self.numbers);
        let mut nearest = vec![Nearest { site: NONE, distance: f64::INFINITY }; clients.len()];
        let mut meet = |client: u32, site: u32, distance: f64| {
            if let Some(known) = nearest.get_mut(client as usize).filter(|known| distance < known.distance) {
                *known = Nearest { site, distance };
            }
        };
        let starts = members.iter().map(|&member| sites[member as usize]);
        match &mut self.search {
            Search::Points(places, [_, tree]) => {
                tree.each_nearest(starts.map(|v| (places[v], site_numbers[v])).collect(), &mut meet);
            }
            Search::Table(_) => {
                for &member in members {
                    self.each_within(Side::Clients, member, f64::MAX, |client, far| {
                        meet(client, member, far)
                    });
                }
            }
            Search::Paths([_, search]) => {
                for (vertex, start, distance) in search.run_within(starts, f64::MAX) {
                    meet(client_numbers[vertex], site_numbers[start], distance);
                }
            }
        }
        self.work += 2 * self.numbers[0].len() as Work * self.search.work_per_vertex();
        nearest
    }
}
