//! Good sets for a [`Siting`]: a first one by pruning, and then annealing of the whole and of windows.

mod annealing;
mod links;
mod loads;
mod pruning;
mod state;

use std::sync::Arc;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use self::annealing::{Annealing, FIRST_WEIGHT, HOT};
use self::state::State;
use super::pick;
use crate::graph::VertexSet;
use crate::search::{
    EngineFactory, Incumbent, Limits, Purpose, Random, Turn, Work, Yielder, in_one_turn, lock, resumable,
};
use crate::siting::{Advice, Aim, Guide, Siting};

/// A search for room looks at the groups of at most so many members.
const REACH: usize = 24;
/// For each entry of the model: the flows and the members in range.
const BYTES_PER_ENTRY: usize = 24;
/// The sweeps of the first cooling of the whole, and of a window.
const FIRST_SWEEPS: usize = 6;
const MOST_SWEEPS: usize = 1 << 20;
const WINDOW_SWEEPS: usize = 150;
/// A window holds about so many members.
const WINDOW_MEMBERS: usize = 16;
/// The shares of the work for windows, for coolings from the relaxation's point, and for the others.
const SHARES: [Work; 3] = [3, 2, 1];
/// The search does this much work for each entry between two offers, whose checks are linear.
const WORK_BETWEEN_OFFERS: Work = 200;

/// One pruning. It keeps the sites of the `hint` for as long as it can.
pub(crate) fn greedy(siting: &Arc<Siting>, hint: Option<VertexSet>) -> EngineFactory {
    EngineFactory::new(
        "greedy",
        Purpose::Opening,
        &Arc::new((siting.clone(), hint)),
        |(siting, hint), job, _| {
            resumable(job, move |mut yielder| async move {
                let merit = |site: usize| f64::from(hint.as_ref().is_some_and(|hint| hint.contains(site)));
                let merits: Vec<f64> = (0..siting.site_count()).map(merit).collect();
                if let Some(search) = start(siting, &merits, &mut yielder).await {
                    offer(&search, &mut yielder);
                }
                Turn::Spent
            })
        },
    )
}

pub(crate) fn annealing(siting: &Arc<Siting>, guide: &Guide) -> EngineFactory {
    EngineFactory::new(
        "annealing",
        Purpose::Search,
        &Arc::new((siting.clone(), guide.clone())),
        |(siting, guide), job, _| {
            resumable(job, move |mut yielder| async move {
                let (mut siting, mut sweeps) = (siting.clone(), FIRST_SWEEPS);
                while let Some(kernel) = search(&siting, guide, &mut sweeps, &mut yielder).await {
                    siting = kernel;
                }
                Turn::Spent
            })
        },
    )
    .needing(BYTES_PER_ENTRY * siting.entry_count(), 0)
    .parallel()
}

/// The best set without the members that serve no one, which a budget does not keep out. `None` if the
/// limits end first.
pub(crate) fn without_spare(
    siting: &Siting,
    incumbent: &Incumbent<'_>,
    limits: &Limits,
) -> Option<VertexSet> {
    let set = incumbent.best().filter(|_| !limits.is_reached())?;
    let trim = async |yielder: &mut Yielder<'_>| {
        let (mut state, mut members) = (State::new(siting, 1.0), set.to_vec());
        members.sort_by_key(|&member| !siting.prices[member]);
        state.force(set.iter());
        state.balance_all(usize::MAX);
        state.drop_spare(&members, yielder).await;
        state.set()
    };
    in_one_turn(incumbent, limits, Work::MAX, trim).0.filter(|rest| rest.len() < set.len())
}

/// A first set, which prefers the sites of most merit, and among equals the cheapest for their groups.
async fn start<'a>(siting: &'a Siting, merits: &[f64], yielder: &mut Yielder<'_>) -> Option<Annealing<'a>> {
    let sites = yielder
        .budget
        .overtime(|budget| pruning::joined_sites(siting, siting.allowed(), &mut |work| budget.spend(work)))?;
    let random = Random::seed_from_u64(yielder.job.seed ^ yielder.budget.spent());
    let mut prices: Vec<u64> =
        sites.iter().map(|site| siting.prices[site]).filter(|&price| price > 0).collect();
    prices.sort_unstable();
    // Members are among the cheaper sites.
    let unit = prices.get(prices.len() / 4).map_or(1.0, |&price| price as f64);
    let mut state = State::new(siting, FIRST_WEIGHT * unit);
    // Where one site alone serves a group, and needs no other, its gain says all.
    let is_simple = siting.backbone.is_none()
        && siting.capacities.is_none()
        && siting.groups.demands.iter().all(|&d| d == 1);
    let rate = if is_simple && siting.aim != Aim::All {
        1.0 / state.add_most_worth(merits, yielder).await
    } else {
        build_and_prune(&mut state, &sites, merits, unit, yielder).await
    };
    let mut search = Annealing::new(state, unit, rate.max(1e-30), random);
    search.begin();
    search.note(&[]);
    Some(search)
}

/// Fills the empty `state` from `sites`, and returns the price of a unit that is lost.
async fn build_and_prune(
    state: &mut State<'_>,
    sites: &VertexSet,
    merits: &[f64],
    unit: f64,
    yielder: &mut Yielder<'_>,
) -> f64 {
    let siting = state.siting;
    let yields: Vec<f64> = (0..siting.site_count())
        .map(|site| (state.gains[site] / unit + 1.0).sqrt() / (siting.prices[site] as f64 + 1e-3 * unit))
        .collect();
    let mut order: Vec<(f64, f64, usize)> =
        sites.iter().map(|site| (merits[site], yields[site], site)).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let order: Vec<usize> = order.into_iter().map(|(.., site)| site).collect();
    if !yielder.job.incumbent.has_set() {
        // Under a budget, or with both hops and failures, the first good set may be seconds away.
        let has_trials =
            siting.backbone.as_ref().is_some_and(|backbone| backbone.hops.is_some() && backbone.paths > 1);
        let first = if matches!(siting.aim, Aim::Budget { .. }) {
            Some(&siting.required)
        } else {
            has_trials.then_some(sites)
        };
        first.inspect(|set| _ = yielder.job.incumbent.offer(set));
    }
    let serving = pruning::serving_sites(siting, &order, yielder).await;
    let set = pruning::joining_sites(siting, serving, &order, yielder).await;
    let order: Vec<usize> = order.into_iter().filter(|&site| set.contains(site)).collect();
    for part in order.rchunks(64) {
        state.force(part.iter().copied());
        yielder.spend(state.take_work()).await;
    }
    state.balance_all(usize::MAX);
    if !yielder.job.incumbent.has_set() && !matches!(siting.aim, Aim::Budget { .. }) && state.loads.is_some()
    {
        // The flows that follow take seconds on a large problem.
        yielder.job.incumbent.offer(&set);
    }
    state.drop_spare(&order, yielder).await;
    let rate = match (siting.aim, &siting.capacities) {
        (Aim::All, Some(capacities)) => {
            let members = state.members.items();
            let load = members.iter().map(|&member| capacities[member as usize] as f64).sum::<f64>();
            4.0 * unit * members.len() as f64 / load.max(1.0)
        }
        _ => 1.0 / state.drop_least_worth(&order, merits, yielder).await,
    };
    state.balance_all(usize::MAX);
    rate
}

fn offer(search: &Annealing<'_>, yielder: &mut Yielder<'_>) {
    if search.best_cost < yielder.job.incumbent.cost() {
        yielder.job.incumbent.offer(search.best());
        yielder.budget.spend(20 * search.state.siting.entry_count() as Work);
    }
}

/// Takes turns among three kinds of cooling: of the whole, of the whole from the relaxation's point, which
/// knows the far parts of a network, and of windows. It returns a smaller problem once the guide has one.
async fn search(
    siting: &Arc<Siting>,
    guide: &Guide,
    sweeps: &mut usize,
    yielder: &mut Yielder<'_>,
) -> Option<Arc<Siting>> {
    let (incumbent, count) = (yielder.job.incumbent, siting.site_count());
    let mut search = start(siting, &vec![0.0; count], yielder).await?;
    let mut sites: Vec<u32> =
        (0..count).filter(|&site| siting.is_free(site)).map(|site| site as u32).collect();
    let (mut is_seen, mut next_offer, mut adopted) = (vec![false; count], 0, Incumbent::INFINITE);
    let mut works = [0; 3];
    while !sites.is_empty() {
        if incumbent.cost() < adopted.min(search.best_cost) {
            adopted = incumbent.cost();
            adopt(&mut search, yielder);
        }
        let (began, Advice { point, kernel, .. }) = (yielder.budget.spent(), lock(&guide.0).clone());
        if let Some(kernel) = kernel.filter(|kernel| 4 * kernel.entry_count() < 3 * siting.entry_count()) {
            offer(&search, yielder);
            return Some(kernel);
        }
        let applies = [search.state.members.items().len() >= 2 * WINDOW_MEMBERS, point.is_some(), true];
        let kind =
            (0..3).filter(|&kind| applies[kind]).min_by_key(|&kind| works[kind] / SHARES[kind]).unwrap_or(2);
        match (kind, point) {
            (0, _) => {
                let window = window(&mut search, &mut is_seen);
                search.begin();
                search.cool(&window, HOT, WINDOW_SWEEPS.min(4 * *sweeps).max(*sweeps / 2), yielder).await;
                search.end();
            }
            (1, Some(point)) => {
                let merits: Vec<f64> =
                    point.iter().map(|value| value * search.random.random_range(0.8..1.2)).collect();
                if let Some(mut guided) = start(siting, &merits, yielder).await {
                    guided.rate = search.rate;
                    guided.cool(&sites, HOT / 2.0, *sweeps, yielder).await;
                    guided.end();
                    offer(&guided, yielder);
                    search = if guided.is_ahead_of(&search) { guided } else { search };
                }
            }
            _ => {
                sites.shuffle(&mut search.random);
                search.begin();
                search.cool(&sites, HOT, *sweeps, yielder).await;
                search.end();
                *sweeps = (*sweeps + *sweeps / 2).min(MOST_SWEEPS);
            }
        }
        if kind > 0 || yielder.budget.spent() >= next_offer || search.best_cost <= incumbent.bound() {
            offer(&search, yielder);
            next_offer = yielder.budget.spent() + WORK_BETWEEN_OFFERS * siting.entry_count() as Work;
        }
        yielder.spend(1_000).await;
        works[kind] += yielder.budget.spent() - began;
    }
    offer(&search, yielder);
    None
}

/// Goes on from what the problem still allows of the incumbent's set, if that is joined.
fn adopt(search: &mut Annealing<'_>, yielder: &mut Yielder<'_>) {
    let (siting, mut set) = (search.state.siting, yielder.job.incumbent.best().unwrap_or_default());
    set.difference_with(&siting.forbidden);
    set.union_with(&siting.required);
    let joined =
        yielder.budget.overtime(|budget| pruning::joined_sites(siting, set, &mut |work| budget.spend(work)));
    joined.inspect(|set| search.move_to(set));
}

/// The free sites around a random member. Where a share or a budget ties far parts together, they lie
/// around two. `is_seen` is false before and after.
fn window(search: &mut Annealing<'_>, is_seen: &mut [bool]) -> Vec<u32> {
    let (Annealing { state, random, .. }, mut sites) = (search, Vec::new());
    let (siting, parts) = (state.siting, if state.siting.aim == Aim::All { 1 } else { 2 });
    let wanted = random.random_range(WINDOW_MEMBERS / 2..=3 * WINDOW_MEMBERS / 2) / parts;
    for _ in 0..parts {
        let (mut head, mut members) = (sites.len(), 0);
        let fault =
            pick(state.open.items(), random).and_then(|&group| siting.groups.near(group as usize).next());
        let centre = fault.map(|site| site as u32).or_else(|| pick(state.members.items(), random).copied());
        sites.extend(centre.filter(|&site| !std::mem::replace(&mut is_seen[site as usize], true)));
        while let Some(site) = sites.get(head).map(|&site| site as usize).filter(|_| members < wanted) {
            head += 1;
            let linked =
                siting.backbone.iter().filter(|b| b.root != Some(site)).flat_map(|b| b.links.neighbors(site));
            // A few of its groups hold most of the sites nearby.
            let groups = siting.groups.of(site).step_by(siting.groups.of(site).len() / 8 + 1);
            for other in groups.flat_map(|group| siting.groups.near(group)).chain(linked) {
                state.work += 3;
                if !std::mem::replace(&mut is_seen[other], true) {
                    members += usize::from(state.chosen[other]);
                    sites.push(other as u32);
                }
            }
        }
    }
    sites.iter().for_each(|&site| is_seen[site as usize] = false);
    sites.retain(|&site| siting.is_free(site as usize));
    state.work += 200;
    sites.shuffle(random);
    sites
}
