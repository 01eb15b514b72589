//! The cover of some clients at one radius.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::nearby::Nearby;
use crate::formulation::Cost;
use crate::graph::VertexSet;
use crate::search::{Cover, Entry};
use crate::{Error, Instance};

pub(super) struct RadiusCover {
    radius: f64,
    /// The least greater radius with another cover, or else the horizon.
    pub(super) next_radius: f64,
    /// Each list of sites that some clients have in range, with their worth.
    rows: IndexMap<Box<[u32]>, Cost, FxBuildHasher>,
    pub(super) entry_count: usize,
    /// The worth that may still stay unserved; `None` if too much has no site in range.
    spare: Option<Cost>,
}

/// A cover as a question for the solver. Its first vertices stand for the `sites`.
pub(super) struct Question {
    pub(super) instance: Instance<usize>,
    pub(super) sites: IndexSet<u32, FxBuildHasher>,
}

impl RadiusCover {
    /// Sites are sought no further than `horizon`, which is above `radius`.
    pub(super) fn new(radius: f64, horizon: f64, spare: Cost) -> Self {
        Self { radius, next_radius: horizon, rows: IndexMap::default(), entry_count: 0, spare: Some(spare) }
    }

    /// Adds a `group` of clients as one, unless one of the `required` sites serves it.
    pub(super) fn add(&mut self, nearby: &mut Nearby<'_>, group: &[u32], worth: Cost, required: &VertexSet) {
        let (mut row, next) = (Vec::new(), &mut self.next_radius);
        nearby.each_site_near(group, *next, |site, distance| {
            if distance <= self.radius {
                row.push(site);
            } else {
                *next = next.min(distance);
            }
        });
        if row.is_empty() {
            self.spare = self.spare.and_then(|spare| spare.checked_sub(worth));
        } else if !row.iter().any(|&site| required.contains(site as usize)) {
            row.sort_unstable();
            row.dedup();
            let entry = self.rows.entry(row.into());
            *entry.or_insert_with_key(|row| {
                self.entry_count += row.len();
                0
            }) += worth;
        }
    }

    /// The cover on all `site_count` sites, for an engine, if every row must be met.
    pub(super) fn as_plain(&self, site_count: usize) -> Option<Cover> {
        let rows = self.rows.keys().map(|row| (1, row.iter().map(|&index| Entry { index, amount: 1 })));
        (self.spare == Some(0)).then(|| Cover::new(vec![1; site_count], rows))
    }

    /// The question of the fewest further sites, which starts from `hint`. `None` if no number will do.
    pub(super) fn question(&self, hint: &[u32]) -> Result<Option<Question>, Error> {
        let Some(spare) = self.spare else { return Ok(None) };
        let mut sites = IndexSet::default();
        sites.extend(self.rows.keys().flatten().copied());
        let columns =
            |row: &'_ [u32]| row.iter().filter_map(|site| sites.get_index_of(site)).collect::<Vec<_>>();
        let mut instance = Instance::from_sets(sites.len(), self.rows.keys().map(|row| columns(row)))?;
        if self.rows.values().any(|&worth| worth <= spare) {
            let total: Cost = self.rows.values().sum();
            let worths = sites.iter().map(|_| 0.0).chain(self.rows.values().map(|&worth| worth as f64));
            instance = instance.values(worths)?.serve(total.saturating_sub(spare), total)?;
        }
        Ok(Some(Question { instance: instance.hint(columns(hint))?, sites }))
    }
}
