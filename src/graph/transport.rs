//! The most load that sites can carry for their clients: a maximum flow, by Dinic's method.

use super::GoOn;
use crate::containers::{Lists, NONE};

/// Whole amounts below 2^53 give a whole and exact flow.
pub(crate) struct Transport {
    /// The client and the site of each arc, sorted by client.
    ends: Vec<(u32, u32)>,
    first_arc: Vec<u32>,
    arcs_into: Lists<u32>,
    limits: Vec<f64>,
    flows: Vec<f64>,
    /// The load of each client that is not carried, and the capacity of each site that is not used.
    pub(crate) left: Vec<f64>,
    pub(crate) room: Vec<f64>,
    /// The distance of each client, then of each site, from a client with load left.
    levels: Vec<u32>,
    /// Amounts up to this count as zero.
    zero: f64,
}

impl Transport {
    /// `arcs` has a client, a site and the most that the site may carry for it, sorted by client.
    pub(crate) fn new(
        loads: Vec<f64>,
        capacities: Vec<f64>,
        arcs: impl IntoIterator<Item = (u32, u32, f64)>,
        zero: f64,
    ) -> Self {
        let (ends, limits): (Vec<_>, Vec<_>) = arcs.into_iter().map(|(c, s, most)| ((c, s), most)).unzip();
        let mut first_arc = vec![0; loads.len() + 1];
        ends.iter().for_each(|&(client, _)| first_arc[client as usize + 1] += 1);
        (0..loads.len()).for_each(|client| first_arc[client + 1] += first_arc[client]);
        let mut numbers = Lists::default();
        numbers.extend(0..ends.len() as u32);
        numbers.close();
        Self {
            arcs_into: numbers.transposed(capacities.len(), |_, arc| (ends[arc as usize].1, arc)),
            flows: vec![0.0; ends.len()],
            levels: vec![NONE; loads.len() + capacities.len()],
            ends,
            first_arc,
            limits,
            left: loads,
            room: capacities,
            zero,
        }
    }

    /// Carries all that can be carried, unless it is stopped.
    pub(crate) fn maximize(&mut self, go_on: GoOn<'_>) {
        let (mut next, mut path) = (Vec::new(), Vec::new());
        while self.find_levels() && go_on(12 * (self.ends.len() + self.levels.len()) as u64) {
            next.clear();
            next.resize(self.levels.len(), 0);
            for client in 0..self.left.len() {
                while self.left[client] > self.zero && self.augment(client, &mut next, &mut path) {}
            }
        }
    }

    /// The client, the site and the amount of each arc that carries something.
    pub(crate) fn carried(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let arcs = self.ends.iter().zip(&self.flows).filter(|&(_, &flow)| flow > self.zero);
        arcs.map(|(&(client, site), &flow)| (client as usize, site as usize, flow))
    }

    /// The groups of clients whose sites cannot carry all their load, after [`Transport::maximize`].
    /// Together they are the clients' side of a minimum cut, and no two share a full site.
    pub(crate) fn overloaded_areas(&self) -> Vec<Vec<usize>> {
        let mut is_open: Vec<bool> = self.levels.iter().map(|&level| level != NONE).collect();
        let mut areas = Vec::new();
        for first in (0..self.left.len()).filter(|&client| self.left[client] > self.zero) {
            let (mut area, mut stack) = (Vec::new(), vec![first]);
            while let Some(node) = stack.pop() {
                if std::mem::take(&mut is_open[node]) {
                    area.extend((node < self.left.len()).then_some(node));
                    let around = (0..).map_while(|place| self.step(node, place));
                    stack.extend(around.map(|(_, other, _)| other).filter(|&other| is_open[other]));
                }
            }
            areas.extend((!area.is_empty()).then_some(area));
        }
        areas
    }

    /// The arc at `place` of `node`, its other end, and how much more can pass that way.
    #[inline]
    fn step(&self, node: usize, place: usize) -> Option<(usize, usize, f64)> {
        let clients = self.left.len();
        if node < clients {
            let arc = self.first_arc[node] as usize + place;
            (arc < self.first_arc[node + 1] as usize)
                .then(|| (arc, clients + self.ends[arc].1 as usize, self.limits[arc] - self.flows[arc]))
        } else {
            let arc = *self.arcs_into.get(node - clients).get(place)? as usize;
            Some((arc, self.ends[arc].0 as usize, self.flows[arc]))
        }
    }

    fn has_room(&self, node: usize) -> bool {
        node.checked_sub(self.left.len()).is_some_and(|site| self.room[site] > self.zero)
    }

    /// Says whether any site with room is reached. Paths of all lengths are used in one phase, since
    /// the parts of a town are far apart.
    fn find_levels(&mut self) -> bool {
        self.levels.fill(NONE);
        let mut queue: Vec<usize> = (0..self.left.len()).filter(|&c| self.left[c] > self.zero).collect();
        queue.iter().for_each(|&client| self.levels[client] = 0);
        let (mut head, mut has_path) = (0, false);
        while let Some(&node) = queue.get(head) {
            head += 1;
            has_path |= self.has_room(node);
            let mut place = 0;
            while let Some((_, other, more)) = self.step(node, place) {
                place += 1;
                if more > self.zero && self.levels[other] == NONE {
                    self.levels[other] = self.levels[node] + 1;
                    queue.push(other);
                }
            }
        }
        has_path
    }

    /// Sends load from `client` along one path of rising levels, if there is one.
    fn augment(&mut self, client: usize, next: &mut [u32], path: &mut Vec<(usize, usize, f64)>) -> bool {
        path.clear();
        let mut node = client;
        while !self.has_room(node) {
            match self.step(node, next[node] as usize) {
                Some((arc, other, more))
                    if more > self.zero && self.levels[other] == self.levels[node] + 1 =>
                {
                    path.push((node, arc, more));
                    node = other;
                    continue;
                }
                Some(_) => {}
                None => match path.pop() {
                    Some((before, ..)) => node = before,
                    None => return false,
                },
            }
            next[node] += 1;
        }
        let site = node - self.left.len();
        let amount =
            path.iter().fold(self.left[client].min(self.room[site]), |least, step| least.min(step.2));
        for &(from, arc, _) in path.iter() {
            self.flows[arc] += if from < self.left.len() { amount } else { -amount };
        }
        self.left[client] -= amount;
        self.room[site] -= amount;
        true
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{seeded, subsets};

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn the_load_left_is_the_greatest_shortfall(loads in vec(0..9u32, 6), capacities in vec(0..12u32, 4), limits in vec(0..8u32, 24)) {
            let limit = |client: usize, site: usize| f64::from(limits[4 * client + site].saturating_sub(3));
            let arcs = (0..6).flat_map(|c| (0..4).map(move |s| (c as u32, s as u32, limit(c, s))));
            let amounts = |list: &[u32]| list.iter().map(|&amount| amount.into()).collect();
            let mut transport = Transport::new(amounts(&loads), amounts(&capacities), arcs, 0.0);
            transport.maximize(&mut |_| true);
            let shortfall = |area: &[usize]| {
                let carried = |site: usize| area.iter().map(|&c| limit(c, site)).sum::<f64>().min(capacities[site].into());
                area.iter().map(|&c| f64::from(loads[c])).sum::<f64>() - (0..4).map(carried).sum::<f64>()
            };
            let greatest = subsets(6).map(|area| shortfall(&area.to_vec())).fold(0.0, f64::max);
            prop_assert_eq!(transport.left.iter().sum::<f64>(), greatest);
            prop_assert_eq!(transport.overloaded_areas().iter().map(|area| shortfall(area)).sum::<f64>(), greatest);
        }
    }
}
