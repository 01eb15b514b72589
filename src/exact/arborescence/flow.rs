//! Dinic's method against the arcs, from a group of vertices to all that lies far from it.

use super::arcs::Arcs;
use crate::containers::{Lists, NONE};
use crate::search::Work;

/// Capacities are whole multiples of its inverse.
const UNIT: f32 = 2_048.0;
/// A flow of this much shows that no cut is light, even where capacities are a little above the point.
const ENOUGH: u32 = (1.05 * UNIT) as u32;

#[derive(Clone, Copy)]
struct Link {
    to: u32,
    /// Its place in `residuals`, beside that of its reverse.
    slot: u32,
}

pub(super) struct Network<'a> {
    arcs: &'a Arcs,
    root: usize,
    links: Lists<Link>,
    residuals: Vec<u32>,
    /// The slots that carry flow.
    used: Vec<u32>,
    levels: Vec<u32>,
    /// For each vertex, how many of its links are spent in this phase.
    spent: Vec<u32>,
    queue: Vec<u32>,
    path: Vec<Link>,
    work: Work,
}

impl<'a> Network<'a> {
    pub(super) fn new(arcs: &'a Arcs, capacity: impl Fn(usize) -> f32) -> Self {
        let (mut ends, mut residuals) = (Lists::default(), Vec::new());
        let root = arcs.into.iter().count();
        for (head, into) in arcs.into.iter().enumerate() {
            for &arc in into {
                let amount = (capacity(arc as usize) * UNIT).round() as u32;
                if amount > 0 {
                    let (tail, slot) = (arcs.tails[arc as usize], residuals.len() as u32);
                    ends.extend([Link { to: head as u32, slot }, Link { to: tail, slot: slot + 1 }]);
                    residuals.extend([amount, 0]);
                }
            }
        }
        ends.close();
        let other_end = |slot: u32| ends.get(0)[slot as usize ^ 1].to;
        Self {
            links: ends.transposed(root + 1, |_, Link { to, slot }| (to, Link { to: other_end(slot), slot })),
            arcs,
            root,
            residuals,
            used: Vec::new(),
            levels: vec![NONE; root + 1],
            spent: vec![0; root + 1],
            queue: Vec::new(),
            path: Vec::new(),
            work: 0,
        }
    }

    pub(super) fn take_work(&mut self) -> Work {
        std::mem::take(&mut self.work)
    }

    /// The arcs, in rising order, into the least region around `group` that is entered least, if that is
    /// by less than about 1. The region holds neither the root nor a vertex that `is_far`.
    pub(super) fn light_cut(
        &mut self,
        group: impl Iterator<Item = usize> + Clone,
        is_far: impl Fn(usize) -> bool,
    ) -> Option<Vec<u32>> {
        for slot in self.used.drain(..).map(|slot| slot as usize & !1) {
            self.residuals[slot] += std::mem::take(&mut self.residuals[slot + 1]);
        }
        let root = self.root;
        let (is_sink, mut total) = (|v: usize| v == root || is_far(v), 0);
        while self.layer(group.clone(), is_sink) {
            for source in group.clone() {
                while let Some(amount) = self.augment(source, is_sink) {
                    total += amount;
                    if total >= ENOUGH {
                        return None;
                    }
                }
            }
        }
        self.queue.sort_unstable();
        let into = self.queue.iter().flat_map(|&v| self.arcs.into.get(v as usize));
        self.work += 4 * into.clone().count() as Work;
        Some(
            into.copied()
                .filter(|&arc| self.levels[self.arcs.tails[arc as usize] as usize] == NONE)
                .collect(),
        )
    }

    /// Finds the distances from `group` along residual links, and says whether a sink is reached.
    fn layer(&mut self, group: impl Iterator<Item = usize>, is_sink: impl Fn(usize) -> bool) -> bool {
        self.queue.drain(..).for_each(|v| self.levels[v as usize] = NONE);
        self.queue.extend(group.inspect(|&v| self.levels[v] = 0).map(|v| v as u32));
        let (mut head, mut has_sink) = (0, false);
        while let Some(vertex) = self.queue.get(head).map(|&v| v as usize) {
            head += 1;
            self.spent[vertex] = 0;
            if is_sink(vertex) {
                has_sink = true;
                continue;
            }
            for &Link { to, slot } in self.links.get(vertex) {
                if self.levels[to as usize] == NONE && self.residuals[slot as usize] > 0 {
                    self.levels[to as usize] = self.levels[vertex] + 1;
                    self.queue.push(to);
                }
            }
            self.work += 20 + 4 * self.links.get(vertex).len() as Work;
        }
        has_sink
    }

    /// Sends flow along one path that rises by a level at each link.
    fn augment(&mut self, source: usize, is_sink: impl Fn(usize) -> bool) -> Option<u32> {
        self.path.clear();
        let mut vertex = source;
        while !is_sink(vertex) {
            let (links, next) =
                (&self.links.get(vertex)[self.spent[vertex] as usize..], self.levels[vertex] + 1);
            let is_open =
                |link: &Link| self.levels[link.to as usize] == next && self.residuals[link.slot as usize] > 0;
            if let Some(place) = links.iter().position(is_open) {
                self.spent[vertex] += place as u32;
                self.path.push(links[place]);
                vertex = links[place].to as usize;
            } else {
                self.spent[vertex] += links.len() as u32;
                self.path.pop()?;
                vertex = self.path.last().map_or(source, |link| link.to as usize);
                self.spent[vertex] += 1;
            }
            self.work += 15;
        }
        let amount = self.path.iter().map(|link| self.residuals[link.slot as usize]).min()?;
        for link in &self.path {
            self.residuals[link.slot as usize] -= amount;
            self.residuals[link.slot as usize ^ 1] += amount;
            self.used.push(link.slot);
        }
        Some(amount)
    }
}
