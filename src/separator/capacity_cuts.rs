//! Rows that say that the members in range of an area can carry its load.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::formulation::{Cuts, Row, Separator};
use crate::graph::transport::Transport;
use crate::graph::{Graph, VertexSet};
use crate::siting::{Columns, Siting};

/// The shares of their capacities that the sites get in the flows. With less than all, the flow also
/// shows areas that are nearly full, whose rows may be violated once they are rounded.
const SHARES: [f64; 5] = [0.75, 0.9, 0.97, 1.0, 1.05];
/// In the flows for a point, this share of a client's mean load counts as none.
const NOISE: f64 = 1e-5;
/// A site with less than this in the point carries nothing.
const LEAST_VALUE: f64 = 1e-4;
/// A row is worth adding if it is violated by this share of its greatest coefficient.
const LEAST_VIOLATION: f64 = 2e-3;

/// For a set `T` of groups, each site `v` carries at most `min(C_v, load of T in range of v)`. These
/// rows are the minimum cuts of the flow that checks a set. Each is tried rounded too.
pub(super) struct CapacityCuts(pub(super) Arc<Siting>);

#[derive(Default)]
struct Class {
    sites: Vec<usize>,
    groups: Vec<usize>,
    worth: f64,
    /// The part of the worth that the point serves.
    load: f64,
}

impl CapacityCuts {
    fn separate(&self, point: &[f64], shares: &[f64], noise: f64, cuts: &mut Cuts<'_>) {
        let (siting, columns) = (&self.0, Columns::of(&self.0));
        let (groups, capacities) = (&siting.groups, siting.capacities.as_deref().unwrap_or_default());
        // Groups with the same sites in the point's support are one client of the flow.
        let (mut places, mut classes, mut sites) = (FxHashMap::default(), Vec::<Class>::new(), Vec::new());
        for group in (0..groups.count()).filter(|&group| columns.served(group, point) > LEAST_VALUE) {
            sites.clear();
            sites.extend(groups.near(group).filter(|&site| point[site] > LEAST_VALUE));
            let place = *places.entry(FxBuildHasher.hash_one(&sites)).or_insert(classes.len());
            classes
                .extend((place == classes.len()).then(|| Class { sites: sites.clone(), ..Class::default() }));
            let (class, worth) = (&mut classes[place], groups.worths[group] as f64);
            // An inexact point may give a group less than its demand, which is another row's concern.
            class.load +=
                worth * columns.served(group, point).min(sites.iter().map(|&site| point[site]).sum());
            class.worth += worth;
            class.groups.push(group);
        }
        let arcs = classes.iter().zip(0..).flat_map(|(class, place)| {
            class.sites.iter().map(move |&site| (place, site as u32, class.worth * point[site]))
        });
        let loads: Vec<f64> = classes.iter().map(|class| class.load).collect();
        let zero = noise * loads.iter().sum::<f64>() / loads.len().max(1) as f64;
        let mut transport = Transport::new(loads, vec![0.0; capacities.len()], arcs, zero);
        cuts.spend((6 * groups.sites.item_count() + 100 * groups.count()) as u64);
        let (mut in_range, mut given, mut seen) = (vec![0; siting.site_count()], 0.0, FxHashSet::default());
        for &share in shares {
            let more = share - std::mem::replace(&mut given, share);
            (0..capacities.len())
                .for_each(|site| transport.add_capacity(site, more * capacities[site] as f64 * point[site]));
            transport.maximize(&mut |work| cuts.go_on(work));
            for area in transport
                .overloaded_areas()
                .into_iter()
                .filter(|area| seen.insert((area.iter().min().copied(), area.len())))
            {
                let area: Vec<usize> =
                    area.into_iter().flat_map(|class| &classes[class].groups).copied().collect();
                self.add_rows(&area, point, &mut in_range, cuts);
            }
        }
    }

    /// `in_range` holds zeros before and after.
    fn add_rows(&self, area: &[usize], point: &[f64], in_range: &mut [i64], cuts: &mut Cuts<'_>) {
        let (siting, columns, mut sites) = (&self.0, Columns::of(&self.0), Vec::new());
        let (groups, capacities) = (&siting.groups, siting.capacities.as_deref().unwrap_or_default());
        for &group in area {
            for site in groups.near(group) {
                sites.extend((in_range[site] == 0).then_some(site));
                in_range[site] += groups.worths[group] as i64;
            }
            cuts.spend(3 * groups.near(group).len() as u64);
        }
        let carried = |site: usize| (site, std::mem::take(&mut in_range[site]).min(capacities[site] as i64));
        let (fixed, terms): (Vec<_>, Vec<_>) =
            sites.into_iter().map(carried).partition(|&(site, _)| siting.required.contains(site));
        let load = area.iter().map(|&g| groups.worths[g] as i64).sum::<i64>()
            - fixed.iter().map(|term| term.1).sum::<i64>();
        let unserved =
            || area.iter().filter_map(|&group| Some((columns.unserved(group)?, groups.worths[group] as i64)));
        let left: f64 = unserved().map(|(column, worth)| worth as f64 * point[column]).sum();
        let Some(greatest) = terms.iter().map(|term| term.1).chain([1]).max().filter(|_| load > 0) else {
            return;
        };
        let violation = |(terms, bound): &(Vec<(usize, i64)>, i64)| {
            let activity: f64 = terms.iter().map(|&(site, c)| c as f64 * point[site]).sum();
            (*bound as f64 - activity - left) / terms.iter().map(|term| term.1).fold(1, i64::max) as f64
        };
        let mut divisors: Vec<i64> = terms
            .iter()
            .filter(|&&(site, _)| (0.02..0.98).contains(&point[site]))
            .map(|term| term.1)
            .collect();
        divisors.push(greatest);
        divisors.sort_unstable_by_key(|&divisor| -divisor);
        divisors.dedup();
        let roundings =
            divisors.into_iter().take(6).filter_map(|divisor| rounded(&terms, load, divisor, point));
        let best = roundings.max_by(|a, b| violation(a).total_cmp(&violation(b)));
        cuts.spend(100 * terms.len() as u64);
        let plain = (terms.into_iter().map(|(site, c)| (site, c.min(load))).collect(), load);
        for (terms, bound) in [plain].into_iter().chain(best).filter(|row| violation(row) > LEAST_VIOLATION) {
            cuts.add(Row::wide(terms.into_iter().chain(unserved()), bound).coarsened());
        }
    }
}

/// The mixed-integer rounding of `Σ terms + s ≥ load`, for a real `s ≥ 0` that keeps its coefficient.
/// A site that is nearly chosen is measured from 1.
fn rounded(
    terms: &[(usize, i64)],
    load: i64,
    divisor: i64,
    point: &[f64],
) -> Option<(Vec<(usize, i64)>, i64)> {
    let is_high = |site: usize| point[site] > 0.5;
    let side = load - terms.iter().filter(|&&(site, _)| is_high(site)).map(|term| term.1).sum::<i64>();
    let remainder = Some(side.checked_rem_euclid(divisor)?).filter(|&remainder| remainder > 0)?;
    let round = |value: i64| remainder * value.div_euclid(divisor) + remainder.min(value.rem_euclid(divisor));
    let terms: Vec<_> =
        terms.iter().map(|&(site, c)| (site, if is_high(site) { -round(-c) } else { round(c) })).collect();
    let bound =
        round(side) + terms.iter().filter(|&&(site, _)| is_high(site)).map(|term| term.1).sum::<i64>();
    Some((terms, bound))
}

impl Separator for CapacityCuts {
    fn name(&self) -> &str {
        "capacity-cuts"
    }

    fn enforce(&self, _: &Graph, set: &VertexSet, cuts: &mut Cuts<'_>) {
        if Columns::of(&self.0).unserved(0).is_none() {
            self.separate(&super::point_of(set, self.0.site_count()), &[1.0], 0.0, cuts);
        }
    }

    fn strengthen(&self, _: &Graph, point: &[f64], cuts: &mut Cuts<'_>) {
        self.separate(point, &SHARES, NOISE, cuts);
    }
}
