//! The most load that sites can carry for their clients: a maximum flow, by pushing and relabelling.

use std::collections::VecDeque;

use super::GoOn;
use crate::containers::{Lists, NONE};

/// One direction of an arc. The nodes are the clients, and then the sites.
#[derive(Clone, Copy)]
struct Link {
    to: u32,
    /// Its place in `residuals`, beside that of its reverse. Towards a site it is even.
    slot: u32,
}

/// Whole amounts below 2^53 give a whole and exact flow.
pub(crate) struct Transport {
    client_count: usize,
    links: Lists<Link>,
    residuals: Vec<f64>,
    /// For each node, the load that it holds and cannot carry. A site with room has less than none.
    excesses: Vec<f64>,
    /// At most the distance from each node to a site with room.
    labels: Vec<u32>,
    /// Amounts up to this count as zero.
    zero: f64,
}

impl Transport {
    /// `arcs` has a client, a site and the most that the site may carry for it.
    pub(crate) fn new(
        loads: Vec<f64>,
        capacities: impl IntoIterator<Item = f64>,
        arcs: impl IntoIterator<Item = (u32, u32, f64)>,
        zero: f64,
    ) -> Self {
        let (client_count, mut excesses, mut ends, mut residuals) =
            (loads.len(), loads, Lists::default(), Vec::new());
        excesses.extend(capacities.into_iter().map(|capacity| -capacity));
        for (client, site, most) in arcs {
            let slot = residuals.len() as u32;
            ends.extend([Link { to: client, slot }, Link { to: client_count as u32 + site, slot: slot + 1 }]);
            residuals.extend([most.min(excesses[client as usize] + 1.0), 0.0]);
        }
        ends.close();
        let other_end = |slot: u32| ends.get(0)[slot as usize ^ 1].to;
        let links =
            ends.transposed(excesses.len(), |_, Link { to, slot }| (to, Link { to: other_end(slot), slot }));
        Self { client_count, links, residuals, labels: vec![NONE; excesses.len()], excesses, zero }
    }

    pub(crate) fn add_capacity(&mut self, site: usize, more: f64) {
        self.excesses[self.client_count + site] -= more;
    }

    /// Carries all that can be carried, unless it is stopped.
    pub(crate) fn maximize(&mut self, go_on: GoOn<'_>) {
        let (size, mut active) = (self.links.item_count() + self.labels.len(), VecDeque::new());
        loop {
            let order = self.label_all();
            active.clear();
            active.extend(order.into_iter().rev().filter(|&node| self.excesses[node as usize] > self.zero));
            if !go_on(8 * size as u64) || active.is_empty() {
                break;
            }
            // Exact labels are worth their pass once the local ones have cost as much.
            let mut scanned = 0;
            while let Some(node) = active.pop_front().filter(|_| scanned < 2 * size) {
                scanned += self.discharge(node as usize, &mut active);
            }
            go_on(6 * scanned as u64);
        }
        self.return_excess();
    }

    /// The load that is not carried.
    pub(crate) fn left(&self) -> f64 {
        self.excesses[..self.client_count].iter().sum()
    }

    /// The client, the site and the amount of each arc that carries something.
    pub(crate) fn carried(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let arcs = (0..self.client_count)
            .flat_map(|client| self.links.get(client).iter().map(move |link| (client, link)));
        let flow = |(client, link): (usize, &Link)| {
            (client, link.to as usize - self.client_count, self.residuals[link.slot as usize ^ 1])
        };
        arcs.map(flow).filter(|arc| arc.2 > self.zero)
    }

    /// The groups of clients whose sites cannot carry all their load, after [`Transport::maximize`].
    /// Together they are the clients' side of a minimum cut, and no two share a full site.
    pub(crate) fn overloaded_areas(&self) -> Vec<Vec<usize>> {
        let mut is_inside = vec![false; self.labels.len()];
        let sources = || (0..self.client_count).filter(|&client| self.excesses[client] > self.zero);
        let mut stack: Vec<usize> = sources().collect();
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut is_inside[node], true) {
                let open =
                    self.links.get(node).iter().filter(|link| self.residuals[link.slot as usize] > self.zero);
                stack.extend(open.map(|link| link.to as usize).filter(|&other| !is_inside[other]));
            }
        }
        let mut areas = Vec::new();
        for first in sources() {
            let mut area = Vec::new();
            stack.push(first);
            while let Some(node) = stack.pop() {
                if std::mem::take(&mut is_inside[node]) {
                    area.extend((node < self.client_count).then_some(node));
                    stack.extend(
                        self.links
                            .get(node)
                            .iter()
                            .map(|link| link.to as usize)
                            .filter(|&other| is_inside[other]),
                    );
                }
            }
            areas.extend((!area.is_empty()).then_some(area));
        }
        areas
    }

    /// Makes the labels exact, and returns the nodes that reach a site with room, nearest first.
    fn label_all(&mut self) -> Vec<u32> {
        self.labels.fill(NONE);
        let sites = self.client_count as u32..self.labels.len() as u32;
        let (mut order, mut head): (Vec<u32>, _) =
            (sites.filter(|&site| self.excesses[site as usize] < -self.zero).collect(), 0);
        order.iter().for_each(|&site| self.labels[site as usize] = 0);
        while let Some(&node) = order.get(head) {
            head += 1;
            for &Link { to, slot } in self.links.get(node as usize) {
                if self.labels[to as usize] == NONE && self.residuals[slot as usize ^ 1] > self.zero {
                    self.labels[to as usize] = self.labels[node as usize] + 1;
                    order.push(to);
                }
            }
        }
        order
    }

    /// Pushes the excess of `node` to lower neighbours, and lifts it if some is left. Returns the links scanned.
    fn discharge(&mut self, node: usize, active: &mut VecDeque<u32>) -> usize {
        let (mut lowest, links) = (NONE, self.links.get(node));
        for (place, &Link { to, slot }) in links.iter().enumerate() {
            let (other, slot) = (to as usize, slot as usize);
            if self.residuals[slot] <= self.zero {
                continue;
            } else if self.labels[other] >= self.labels[node] {
                lowest = lowest.min(self.labels[other]);
                continue;
            }
            let (amount, before) = (self.residuals[slot].min(self.excesses[node]), self.excesses[other]);
            self.residuals[slot] -= amount;
            self.residuals[slot ^ 1] += amount;
            self.excesses[node] -= amount;
            self.excesses[other] += amount;
            if before <= self.zero && self.excesses[other] > self.zero {
                active.push_back(to);
            }
            if self.excesses[node] <= self.zero {
                return place + 4;
            }
        }
        self.labels[node] = lowest.saturating_add(1);
        active.extend(((lowest as usize) < self.labels.len()).then_some(node as u32));
        links.len() + 4
    }

    /// Gives what the sites cannot carry back to their clients.
    fn return_excess(&mut self) {
        for site in self.client_count..self.excesses.len() {
            for &Link { to, slot } in self.links.get(site) {
                let amount = self.residuals[slot as usize].min(self.excesses[site]).max(0.0);
                self.residuals[slot as usize] -= amount;
                self.residuals[slot as usize ^ 1] += amount;
                self.excesses[site] -= amount;
                self.excesses[to as usize] += amount;
            }
        }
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
            let amounts = |list: &[u32]| list.iter().map(|&amount| amount.into()).collect::<Vec<f64>>();
            let mut transport = Transport::new(amounts(&loads), amounts(&capacities), arcs, 0.0);
            transport.maximize(&mut |_| true);
            let shortfall = |area: &[usize]| {
                let carried = |site: usize| area.iter().map(|&c| limit(c, site)).sum::<f64>().min(capacities[site].into());
                area.iter().map(|&c| f64::from(loads[c])).sum::<f64>() - (0..4).map(carried).sum::<f64>()
            };
            let greatest = subsets(6).map(|area| shortfall(&area.to_vec())).fold(0.0, f64::max);
            prop_assert_eq!(transport.left(), greatest);
            prop_assert_eq!(transport.overloaded_areas().iter().map(|area| shortfall(area)).sum::<f64>(), greatest);
        }
    }
}
