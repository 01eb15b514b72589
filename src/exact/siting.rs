//! Proofs for a [`Siting`]: the first-order bound, the sites and arcs that it fixes, and then the
//! driver on what is left.

use std::sync::Arc;

use itertools::Itertools;
use rand::SeedableRng;

use super::branch_cut::{self, Settings};
use super::first_order::FirstOrder;
use crate::containers::NONE;
use crate::formulation::Row;
use crate::search::{EngineFactory, Guess, Program, Purpose, Random, Turn, Work, Yielder, lock, resumable};
use crate::siting::{Guide, Siting, knob};

/// The rounds end when the last third of them have closed less than this share of the gap: the first
/// if the tree can go on from there.
const STALL: [f64; 2] = [0.05, 0.003];
/// Without a set, or with a poor one, the gap is taken for this share of the bound.
const WIDEST_GAP: f64 = 0.2;
/// For each entry of the model: its program, and the rows and matrices of the steps.
const BYTES_PER_ENTRY: usize = 50;
/// A turn holds the first few rounds, before which the bound may not move.
const TURN_PER_ENTRY: usize = 500;
/// With more than this in cuts, a round takes many seconds.
const MOST_BYTES: usize = 400 << 20;

pub(crate) fn bound(siting: &Arc<Siting>, guide: &Guide) -> EngineFactory {
    EngineFactory::new(
        "dual-bound",
        Purpose::Bound,
        &Arc::new((siting.clone(), guide.clone())),
        |(siting, guide), job, _| {
            resumable(job, move |mut yielder| async move {
                relax(siting, guide, false, &mut yielder).await;
                Turn::Spent
            })
        },
    )
    .needing(BYTES_PER_ENTRY * siting.entry_count(), TURN_PER_ENTRY * siting.entry_count())
}

pub(crate) fn driver(siting: &Arc<Siting>, guide: &Guide, settings: Settings) -> EngineFactory {
    let (own, guide) = (siting.clone(), guide.clone());
    let engine = branch_cut::after(settings, move |yielder| {
        let (siting, guide) = (own.clone(), guide.clone());
        Box::pin(async move { relax(&siting, &guide, true, yielder).await })
    });
    engine.needing(BYTES_PER_ENTRY * siting.entry_count(), 0)
}

/// Raises the bound until it stalls. Returns the program of the kernel, if a tree is wanted and can take it.
async fn relax(
    siting: &Arc<Siting>,
    guide: &Guide,
    has_tree: bool,
    yielder: &mut Yielder<'_>,
) -> Option<Program> {
    let (mut program, incumbent) = (siting.program(), yielder.job.incumbent);
    let mut lp = FirstOrder::new(&program);
    yielder.spend(40 * siting.entry_count() as Work).await;
    let most_rows = siting.site_count() + siting.groups.count() / 10;
    let (mut random, mut is_rounding) = (Random::seed_from_u64(yielder.job.seed), false);
    loop {
        if is_rounding {
            lp.add_rounding_cuts(&mut random, yielder).await;
        }
        let has_room =
            lp.bytes() < MOST_BYTES && yielder.job.memory.hold(lp.bytes() + 16 * siting.entry_count());
        lp.round(if has_room { most_rows } else { 0 }, yielder).await;
        lock(yielder.job.statistics).root_bound = Some(lp.bound().min(incumbent.cost() as f64));
        lock(&guide.0).point = Some(lp.point[..siting.site_count()].into());
        let free = lp.fixings.iter().filter(|fixing| fixing.is_none()).count();
        let is_handed_on = has_tree && branch_cut::can_take(lp.entry_count(), free);
        let gap =
            (incumbent.cost() as f64 - lp.bound()).min(WIDEST_GAP * (lp.bound() + siting.constant() + 1.0));
        let was_rounding = is_rounding;
        is_rounding |= lp.recent_gain() <= knob("RAT", 0.3) * gap && free as f64 >= knob("RMIN", 0.0);
        if incumbent.is_settled() {
            return None;
        } else if was_rounding == is_rounding
            && lp.recent_gain() <= knob("STALL", 1.0) * STALL[usize::from(!is_handed_on)] * gap
        {
            is_handed_on.then_some(())?;
            break;
        }
    }
    let Some((kernel, places)) = siting.with_fixings(&lp.fixings) else {
        incumbent.settle();
        return None;
    };
    let kernel = Arc::new(kernel);
    let moved = |row: Row| {
        let terms = row.terms().filter(|&(column, _)| places[column] != NONE);
        Row::wide(terms.map(|(column, c)| (places[column] as usize, c)), row.bound()).coarsened()
    };
    let basic =
        lp.basic_columns().filter(|&column| places[column] != NONE).map(|column| places[column] as usize);
    let mut guess = Guess {
        tight_rows: lp.priced_rows().map(moved).collect(),
        basic_columns: basic.sorted().dedup().collect(),
    };
    if knob("CRASH", 1.0) == 0.0 {
        guess.basic_columns.clear();
    }
    program = Program { guess, ..kernel.program() };
    lock(&guide.0).kernel = Some(kernel);
    yielder.spend(80 * siting.entry_count() as Work).await;
    Some(program)
}
