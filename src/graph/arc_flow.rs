//! Dinic's method against the arcs of a directed graph, which finds regions that they enter too little.

use crate::containers::{Lists, NONE};

/// Capacities are whole multiples of its inverse.
const UNIT: f32 = 2_048.0;

#[derive(Clone, Copy)]
struct Link {
    to: u32,
    /// Its place in `residuals`, beside that of its reverse.
    slot: u32,
}

pub(crate) struct ArcFlow {
    links: Lists<Link>,
    residuals: Vec<u32>,
    /// The slots that carry flow.
    used: Vec<u32>,
    levels: Vec<u32>,
    /// For each vertex, how many of its links are spent in this phase.
    spent: Vec<u32>,
    queue: Vec<u32>,
    path: Vec<Link>,
    work: u64,
}

impl ArcFlow {
    /// For `count` vertices, and arcs with a tail, a head and a capacity.
    pub(crate) fn new(count: usize, arcs: impl IntoIterator<Item = (u32, u32, f32)>) -> Self {
        let (mut ends, mut residuals) = (Lists::default(), Vec::new());
        for (tail, head, capacity) in arcs {
            let (amount, slot) = ((capacity * UNIT).round() as u32, residuals.len() as u32);
            if amount > 0 {
                ends.extend([Link { to: head, slot }, Link { to: tail, slot: slot + 1 }]);
                residuals.extend([amount, 0]);
            }
        }
        ends.close();
        let other_end = |slot: u32| ends.get(0)[slot as usize ^ 1].to;
        Self {
            links: ends.transposed(count, |_, Link { to, slot }| (to, Link { to: other_end(slot), slot })),
            work: 20 * (count + residuals.len()) as u64,
            residuals,
            used: Vec::new(),
            levels: vec![NONE; count],
            spent: vec![0; count],
            queue: Vec::new(),
            path: Vec::new(),
        }
    }

    pub(crate) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// The least region around `group` that is entered least, if that is by less than `enough`. It holds
    /// no vertex that `is_sink`.
    pub(crate) fn light_region(
        &mut self,
        group: impl Iterator<Item = usize> + Clone,
        enough: f32,
        is_sink: impl Fn(usize) -> bool + Copy,
    ) -> Option<&[u32]> {
        for slot in self.used.drain(..).map(|slot| slot as usize & !1) {
            self.residuals[slot] += std::mem::take(&mut self.residuals[slot + 1]);
        }
        let mut total = 0;
        while self.layer(group.clone(), is_sink) {
            for source in group.clone() {
                while let Some(amount) = self.augment(source, is_sink) {
                    total += amount;
                    if total as f32 >= enough * UNIT {
                        return None;
                    }
                }
            }
        }
        Some(&self.queue)
    }

    /// Whether `vertex` is in the region that was found last.
    pub(crate) fn is_inside(&self, vertex: usize) -> bool {
        self.levels[vertex] != NONE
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
            self.work += 20 + 4 * self.links.get(vertex).len() as u64;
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
