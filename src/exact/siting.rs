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
use crate::siting::{Columns, Guide, Siting};

/// The rounds end when the last third of them have closed less than a share of the gap. It is the first
/// for a program of up to `QUICK_ENTRIES`, whose simplex is quick, and falls to the second for larger
/// ones. The third is for one that the tree cannot take.
const STALL: [f64; 3] = [0.5, 0.03, 0.003];
const QUICK_ENTRIES: f64 = 90_000.0;
/// Rounding cuts begin once the rounds close less than this share of the gap.
const ROUNDING_FROM: f64 = 0.3;
/// Without a set, or with a poor one, the gap is taken for this share of the value.
const WIDEST_GAP: f64 = 0.2;
/// For each entry of the model: its program, and the rows and matrices of the steps.
const BYTES_PER_ENTRY: usize = 50;
/// A turn holds the first few rounds, before which the bound may not move.
const TURN_PER_ENTRY: usize = 500;
/// With more than this in cuts, a round takes many seconds.
const MOST_BYTES: usize = 250 << 20;

pub(crate) fn bound(siting: &Arc<Siting>, guide: &Guide) -> EngineFactory {
    let model = Arc::new((siting.clone(), guide.clone()));
    EngineFactory::new("dual-bound", Purpose::Bound, &model, |(siting, guide), job, _| {
        resumable(job, move |mut yielder| async move {
            relax(siting, guide, false, &mut yielder).await;
            Turn::Spent
        })
    })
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
    let rows = std::mem::take(&mut program.rows);
    let mut lp = FirstOrder::new(&program, rows);
    yielder.spend(40 * siting.entry_count() as Work).await;
    let most_rows = siting.site_count() + siting.groups.count() / 10;
    let (mut random, mut is_rounding) = (Random::seed_from_u64(yielder.job.seed), false);
    loop {
        let has_room =
            lp.bytes() < MOST_BYTES && yielder.job.memory.hold(lp.bytes() + 16 * siting.entry_count());
        if is_rounding && has_room {
            lp.add_rounding_cuts(&mut random, yielder).await;
        }
        lp.round(if has_room { most_rows } else { 0 }, yielder).await;
        exchange(siting, &mut lp, guide, yielder);
        let free = lp.fixings.iter().filter(|fixing| fixing.is_none()).count();
        let is_handed_on = has_tree && branch_cut::can_take(lp.entry_count(), free);
        let quickness = (QUICK_ENTRIES / lp.entry_count() as f64).min(1.0).powi(2);
        let stall = if is_handed_on { (STALL[0] * quickness).max(STALL[1]) } else { STALL[2] };
        let gap =
            (incumbent.cost() as f64 - lp.bound()).min(WIDEST_GAP * (siting.size_of_value(lp.bound()) + 1.0));
        if incumbent.is_settled() {
            return None;
        } else if lp.recent_gain() <= stall * gap && (is_rounding || stall > ROUNDING_FROM / 2.0) {
            // A tree with arcs is slow, and repays that only if its bound is the better one.
            let has_arcs = Columns::of(siting).with_arcs(siting.site_count()) > siting.site_count();
            (is_handed_on && (!has_arcs || lp.bound().ceil() >= incumbent.bound() as f64)).then_some(())?;
            return kernel_program(siting, &lp, guide, yielder);
        }
        is_rounding |= lp.recent_gain() <= ROUNDING_FROM * gap;
    }
}

/// Tells the searches of the point, if its bound is the best. The program in the sites alone tells the
/// one with arcs of its cuts, since it finds them far more easily.
fn exchange(siting: &Siting, lp: &mut FirstOrder<'_>, guide: &Guide, yielder: &mut Yielder<'_>) {
    let (incumbent, columns, mut advice) = (yielder.job.incumbent, Columns::of(siting), lock(&guide.0));
    lock(yielder.job.statistics).root_bound = Some(lp.bound().min(incumbent.cost() as f64));
    if advice.point.is_none() || lp.bound().ceil() >= incumbent.bound() as f64 {
        advice.point = Some(lp.point[..siting.site_count()].into());
    }
    match &siting.backbone {
        Some(backbone) if backbone.parents.is_some() => {
            let cuts = std::mem::take(&mut advice.cuts);
            drop(advice);
            for cut in cuts.iter() {
                let terms = cut.terms().map(|(column, c)| (columns.with_arcs(column), c));
                yielder.budget.spend(lp.add_cut(&Row::wide(terms, cut.bound())));
            }
        }
        Some(backbone) if backbone.paths == 1 => advice.cuts = lp.priced_rows(false).collect(),
        _ => {}
    }
}

/// The program without what `lp` has fixed, with its rows and basis to start from.
fn kernel_program(
    siting: &Siting,
    lp: &FirstOrder<'_>,
    guide: &Guide,
    yielder: &mut Yielder<'_>,
) -> Option<Program> {
    yielder.budget.spend(80 * siting.entry_count() as Work);
    let Some((kernel, places)) = siting.with_fixings(&lp.fixings) else {
        yielder.job.incumbent.settle();
        return None;
    };
    let place = |column: usize| Some(places[column] as usize).filter(|&place| place != NONE as usize);
    let moved =
        |row: Row| Row::wide(row.terms().filter_map(|(column, c)| Some((place(column)?, c))), row.bound());
    let guess = Guess {
        tight_rows: lp.priced_rows(true).map(moved).map(Row::coarsened).collect(),
        basic_columns: lp.basic_columns().filter_map(place).sorted().dedup().collect(),
    };
    let kernel = Arc::new(kernel);
    let program = Program { guess, ..kernel.program() };
    lock(&guide.0).kernel = Some(kernel);
    Some(program)
}
