//! One radius where a share of the clients is enough. A cover without some clients says little then, so
//! each holds all of them, in groups that count as one client.

use super::bisection::Bisection;
use super::cover::RadiusCover;
use super::decision::{Effort, Finding};
use super::nearby::Side;
use crate::Error;
use crate::graph::VertexSet;
use crate::search::{MILLISECOND, Work};

/// A group lies within this share of the radius of one site, if its cover gets a millisecond.
const WIDTH: f64 = 0.3;
/// The width shrinks as this root of the work grows.
const ROOT: f64 = 6.0;

impl Bisection<'_> {
    /// For a bound, a group is served by any site near one of its clients, which is a relaxation. For a
    /// search, its first client stands for it, which is nearer the truth but proves nothing.
    pub(super) fn decide_share(
        &mut self,
        radius: f64,
        enough: f64,
        effort: Effort,
    ) -> Result<Finding, Error> {
        let (Effort::Search(work) | Effort::Solve(work)) = effort;
        let width = WIDTH * (MILLISECOND as f64 / work as f64).powf(1.0 / ROOT);
        let groups = self.groups((work < Work::MAX).then_some(width * radius));
        let is_exact = groups.len() == self.homes.len();
        let is_relaxed = is_exact || matches!(effort, Effort::Solve(_));
        let mut cover = RadiusCover::new(radius, self.standing.upper, self.clients.spare);
        for group in &groups {
            let worth = group.iter().map(|&client| self.clients.worths[client as usize]).sum();
            if !self.add(&mut cover, if is_relaxed { group } else { &group[..1] }, worth) {
                return Ok(Finding::Open);
            }
        }
        match self.find_set(&cover, effort)? {
            Finding::TooSmall if is_relaxed => {
                self.standing.raise_bound(cover.next_radius);
                return Ok(Finding::TooSmall);
            }
            Finding::Enough if is_exact => {
                self.complete();
                self.standing.upper = self.standing.upper.min(radius);
            }
            // A set that is too large is cut down, and may still be the best so far.
            _ => _ = self.complete(),
        }
        self.was_cut_short |= !is_exact;
        Ok(if self.standing.upper <= enough { Finding::Enough } else { Finding::Open })
    }

    /// Each client that has no group yet, with the others within `width` of its nearest site.
    fn groups(&mut self, width: Option<f64>) -> Vec<Vec<u32>> {
        let (mut groups, mut grouped) = (Vec::new(), VertexSet::with_capacity(self.homes.len()));
        for (client, home) in (0..).zip(&self.homes) {
            if !grouped.insert(client as usize) {
                continue;
            }
            let mut group = vec![client];
            if let Some(width) = width.filter(|&width| home.distance <= width)
                && self.budget.spend(self.nearby.take_work())
            {
                self.nearby.each_within(Side::Clients, home.site, width, |other, _| {
                    group.extend(grouped.insert(other as usize).then_some(other));
                });
            }
            groups.push(group);
        }
        groups
    }
}
