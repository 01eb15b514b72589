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
use crate::search::{EngineFactory, Purpose, Random, Turn, Work, Yielder, lock, resumable};
use crate::siting::{Aim, Guide, Siting};

/// A search for room looks at the groups of at most so many members.
const REACH: usize = 24;
/// For each entry of the model: the flows and the members in range.
const BYTES_PER_ENTRY: usize = 24;
/// The sweeps of the first cooling of the whole, and of a window.
const FIRST_SWEEPS: usize = 16;
const WINDOW_SWEEPS: usize = 100;
/// A window holds about so many members.
const WINDOW_MEMBERS: usize = 16;
/// The windows get this many times the work of each cooling of the whole.
const WINDOW_SHARE: Work = 2;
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
                if let Some(search) = start(siting, &merit, 0.0, &mut yielder).await {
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

/// Prunes all the sites, those of least `merit` first, and among equals the dearest for their groups.
async fn start<'a>(
    siting: &'a Siting,
    merit: &(dyn Fn(usize) -> f64 + Sync),
    noise: f64,
    yielder: &mut Yielder<'_>,
) -> Option<Annealing<'a>> {
    let sites =
        yielder.budget.overtime(|budget| pruning::joined_sites(siting, &mut |work| budget.spend(work)))?;
    let mut random = Random::seed_from_u64(yielder.job.seed ^ yielder.budget.spent());
    let mut prices: Vec<u64> =
        sites.iter().map(|site| siting.prices[site]).filter(|&price| price > 0).collect();
    prices.sort_unstable();
    // Members are among the cheaper sites.
    let unit = prices.get(prices.len() / 4).map_or(1.0, |&price| price as f64);
    let mut state = State::new(siting, FIRST_WEIGHT * unit);
    let yields: Vec<f64> = (0..siting.site_count())
        .map(|site| (state.gains[site] / unit + 1.0).sqrt() / (siting.prices[site] as f64 + 1e-3 * unit))
        .collect();
    let mut order: Vec<(f64, f64, usize)> = sites
        .iter()
        .map(|site| (merit(site) * (1.0 + noise * random.random::<f64>()), yields[site], site))
        .collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let order: Vec<usize> = order.into_iter().map(|(.., site)| site).collect();
    for part in order.rchunks(64) {
        state.force(part.iter().copied());
        yielder.spend(state.take_work()).await;
    }
    state.balance_all(usize::MAX);
    state.drop_spare(&order, yielder).await;
    let rate = match (siting.aim, &siting.capacities) {
        (Aim::All, Some(capacities)) => {
            let members = state.members.items();
            let load = members.iter().map(|&member| capacities[member as usize] as f64).sum::<f64>();
            4.0 * unit * members.len() as f64 / load.max(1.0)
        }
        _ => 1.0 / state.drop_least_worth(&order, yielder).await,
    };
    state.balance_all(usize::MAX);
    let mut search = Annealing::new(state, unit, rate.max(1e-30), random);
    search.begin();
    search.note(&[]);
    Some(search)
}

fn offer(search: &Annealing<'_>, yielder: &mut Yielder<'_>) {
    if search.best_cost < yielder.job.incumbent.cost() {
        yielder.job.incumbent.offer(search.best());
        yielder.budget.spend(20 * search.state.siting.entry_count() as Work);
    }
}

/// Cools the whole for twice as long each time, and windows in between. It returns a smaller problem
/// once the guide has one.
async fn search(
    siting: &Arc<Siting>,
    guide: &Guide,
    sweeps: &mut usize,
    yielder: &mut Yielder<'_>,
) -> Option<Arc<Siting>> {
    let incumbent = yielder.job.incumbent;
    let best = incumbent.best().unwrap_or_default();
    let mut search = start(siting, &|site| f64::from(best.contains(site)), 0.0, yielder).await?;
    let mut sites: Vec<u32> =
        (0..siting.site_count()).filter(|&site| siting.is_free(site)).map(|site| site as u32).collect();
    let (mut is_seen, mut next_offer) = (vec![false; siting.site_count()], 0);
    while !sites.is_empty() {
        let began = yielder.budget.spent();
        sites.shuffle(&mut search.random);
        // Every other cooling starts from the relaxation's point, which knows the far parts of a network.
        let point = lock(&guide.0).point.clone();
        if let Some(point) = point
            && let Some(mut guided) = start(siting, &|site| point[site], 0.3, yielder).await
        {
            guided.rate = search.rate;
            guided.cool(&sites, HOT / 2.0, *sweeps / 2, yielder).await;
            guided.end();
            offer(&guided, yielder);
            if guided.is_ahead_of(&search) {
                search = guided;
            }
        }
        search.begin();
        search.cool(&sites, HOT, *sweeps, yielder).await;
        search.end();
        *sweeps += *sweeps / 2;
        let end = yielder.budget.spent() + WINDOW_SHARE * (yielder.budget.spent() - began);
        loop {
            if yielder.budget.spent() >= next_offer || search.best_cost <= incumbent.bound() {
                offer(&search, yielder);
                next_offer = yielder.budget.spent() + WORK_BETWEEN_OFFERS * siting.entry_count() as Work;
            }
            let kernel = lock(&guide.0).kernel.clone();
            if let Some(kernel) = kernel.filter(|kernel| !Arc::ptr_eq(kernel, siting)) {
                offer(&search, yielder);
                return Some(kernel);
            } else if yielder.budget.spent() >= end || search.state.members.items().len() < 2 * WINDOW_MEMBERS
            {
                break;
            }
            let window = window(&mut search, &mut is_seen);
            search.begin();
            search.cool(&window, HOT, WINDOW_SWEEPS.max(*sweeps / 2), yielder).await;
            search.end();
        }
        offer(&search, yielder);
        yielder.spend(1_000).await;
    }
    offer(&search, yielder);
    None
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
