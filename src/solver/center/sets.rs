//! What a set does for all clients: its radius once it is filled up, and whom it misses.

use std::collections::BinaryHeap;

use super::bisection::Bisection;
use super::nearby::{Nearest, Side};
use crate::graph::VertexSet;

/// Missed clients within this share of the radius of one site need much the same, so one stands for them.
const ALIKE: f64 = 0.5;

impl Bisection<'_> {
    /// Offers the required sites with the hint, and then the home of the farthest client while there is room
    /// (Gonzalez, 1985). That set becomes the hint. Returns each client's nearest member.
    pub(super) fn complete(&mut self) -> Vec<Nearest> {
        let others = self.hint.iter().copied().filter(|&site| !self.required.contains(site as usize));
        let mut members: Vec<u32> =
            self.required.iter().map(|site| site as u32).chain(others).take(self.k).collect();
        let mut nearest = self.nearby.nearest(&members);
        let least = |client: usize| self.homes[client].distance.max(self.standing.lower);
        // The bits of distances sort as the distances do.
        let entry = |client: usize, nearest: &[Nearest]| {
            Some((nearest[client].distance.to_bits(), client))
                .filter(|_| nearest[client].distance > least(client))
        };
        let clients = 0..if members.len() < self.k { nearest.len() } else { 0 };
        let mut queue: BinaryHeap<_> = clients.filter_map(|client| entry(client, &nearest)).collect();
        while let Some((bits, client)) = queue.pop().filter(|_| members.len() < self.k) {
            let (farthest, site) = (nearest[client].distance, self.homes[client].site);
            if farthest.to_bits() < bits {
                queue.extend(entry(client, &nearest));
                continue;
            }
            members.push(site);
            self.nearby.each_within(Side::Clients, site, farthest.min(f64::MAX), |other, distance| {
                if distance < nearest[other as usize].distance {
                    nearest[other as usize] = Nearest { site, distance };
                }
            });
            // A first set is worth a little time past the limit.
            let is_over = !self.budget.spend(self.nearby.take_work());
            if is_over && (self.standing.upper.is_finite() || self.budget.limits().is_overdue()) {
                break;
            }
        }
        let sites = self.nearby.vertices(Side::Sites);
        self.standing.offer(members.iter().map(|&site| sites[site as usize]), self.clients.radius(&nearest));
        self.hint = members.split_off(self.required.len());
        nearest
    }

    /// Clients further than `radius` that no cover holds yet, the farthest first.
    pub(super) fn missed(&mut self, nearest: &[Nearest], radius: f64) -> Vec<usize> {
        let is_new = |&client: &usize| nearest[client].distance > radius && !self.listed.contains(client);
        let mut missed: Vec<usize> = (0..nearest.len()).filter(is_new).collect();
        missed.sort_by(|&a, &b| nearest[b].distance.total_cmp(&nearest[a].distance));
        let mut alike = VertexSet::with_capacity(nearest.len());
        missed.retain(|&client| {
            let is_first = !alike.contains(client) && self.budget.spend(self.nearby.take_work());
            if is_first {
                let site = self.homes[client].site;
                self.nearby.each_within(Side::Clients, site, ALIKE * radius, |other, _| {
                    alike.insert(other as usize);
                });
            }
            is_first
        });
        missed
    }
}
