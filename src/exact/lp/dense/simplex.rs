//! The dual simplex method on a [`Tableau`], with exact steepest-edge pricing.

use super::simd::{Block, Lanes, Vectorized, WIDTH};
use super::tableau::{Label, Strip, Tableau, UNBOUNDED};
use crate::exact::lp::LpStatus;

/// Well above the rounding that `f32` pivots build up. Bounds are proven apart from the tableau, so
/// these affect only speed.
const PRIMAL_TOLERANCE: f32 = 2e-4;
const DUAL_TOLERANCE: f32 = 2e-6;
const LEAST_PIVOT: f32 = 5e-4;
/// The square of an entry that is only rounding noise.
const NEGLIGIBLE: f32 = 1e-14;
const LANE_INDICES: Block = Block([0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.]);

/// Pivots until the tableau is optimal, passes `cutoff`, or has used `max_pivots`.
pub(super) struct Iterate<'a> {
    pub(super) tableau: &'a mut Tableau,
    pub(super) pivot_row: &'a mut Strip,
    pub(super) cutoff: f64,
    pub(super) max_pivots: usize,
}

impl Vectorized for Iterate<'_> {
    type Output = LpStatus;

    #[inline(always)]
    fn run<L: Lanes>(self) -> LpStatus {
        let Self { tableau, pivot_row, cutoff, max_pivots } = self;
        for _ in 0..max_pivots {
            if tableau.objective > cutoff {
                return LpStatus::CutOff;
            }
            let Some(row) = leaving_row::<L>(tableau) else {
                return LpStatus::Optimal;
            };
            let leaving = Leaving::gather(tableau, row, tableau.values[row] > tableau.upper[row], pivot_row);
            let Some(column) = entering_column::<L>(tableau, pivot_row) else {
                follow_ray(tableau, leaving, pivot_row, cutoff);
                return LpStatus::CutOff;
            };
            pivot::<L>(tableau, leaving, column, pivot_row);
        }
        LpStatus::Stalled
    }
}

/// Brings `variables` into the basis, each in place of one of the slacks marked `tight`.
pub(super) struct Crash<'a> {
    pub(super) tableau: &'a mut Tableau,
    pub(super) pivot_row: &'a mut Strip,
    pub(super) variables: &'a [usize],
    pub(super) tight: Vec<usize>,
}

impl Vectorized for Crash<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self) {
        let Self { tableau, pivot_row, variables, mut tight } = self;
        for &variable in variables {
            let Some(column) = tableau.column_of(variable) else { continue };
            let size = |row: usize| tableau.row(row).0[column].0[row % WIDTH].abs();
            let best = (0..tight.len()).max_by(|&a, &b| size(tight[a]).total_cmp(&size(tight[b])));
            if let Some(best) = best.filter(|&best| size(tight[best]) > LEAST_PIVOT) {
                let leaving = Leaving::gather(tableau, tight.swap_remove(best), false, pivot_row);
                pivot::<L>(tableau, leaving, column, pivot_row);
            }
        }
    }
}

/// A basic label on its way out, measured from the bound at which it leaves.
#[derive(Clone, Copy)]
struct Leaving {
    row: usize,
    label: Label,
    value: f32,
}

impl Leaving {
    /// Copies the row into `pivot_row`, negated if it leaves at its upper bound.
    #[inline(always)]
    fn gather(tableau: &Tableau, row: usize, at_upper: bool, pivot_row: &mut Strip) -> Self {
        let (blocks, lane) = tableau.row(row);
        let sign = if at_upper { -1.0 } else { 1.0 };
        pivot_row.0.resize(blocks.len().div_ceil(WIDTH), Block::default());
        for (to, from) in pivot_row.0.iter_mut().zip(blocks.chunks(WIDTH)) {
            *to = Block::default();
            for (entry, block) in to.0.iter_mut().zip(from) {
                *entry = sign * block.0[lane];
            }
        }
        let label = tableau.basic[row];
        if at_upper {
            Self { row, label: label.complemented(), value: tableau.upper[row] - tableau.values[row] }
        } else {
            Self { row, label, value: tableau.values[row] - tableau.lower[row] }
        }
    }
}

/// Finds the place of the greatest positive score among blocks offered in order.
struct ArgMax<L> {
    scores: L,
    places: L,
    next: L,
}

impl<L: Lanes> ArgMax<L> {
    #[inline(always)]
    fn new() -> Self {
        Self { scores: L::splat(0.0), places: L::splat(-1.0), next: L::load(&LANE_INDICES) }
    }

    #[inline(always)]
    fn offer(&mut self, scores: L) {
        self.places = scores.if_above(self.scores, self.next, self.places);
        self.scores = scores.max(self.scores);
        self.next = self.next.add(L::splat(WIDTH as f32));
    }

    #[inline(always)]
    fn place(self) -> Option<usize> {
        let best = L::splat(self.scores.greatest());
        let place = best.if_above(self.scores, L::splat(-1.0), self.places).greatest();
        (place >= 0.0).then_some(place as usize)
    }
}

#[inline(always)]
fn leaving_row<L: Lanes>(tableau: &Tableau) -> Option<usize> {
    let mut best = ArgMax::new();
    let bounds = tableau.lower.0.iter().zip(&tableau.upper.0);
    for ((values, norms), (lower, upper)) in tableau.values.0.iter().zip(&tableau.norms.0).zip(bounds) {
        let values = L::load(values);
        let excess = L::load(lower).sub(values).max(values.sub(L::load(upper)));
        let score = excess.mul(excess).div(L::load(norms).add(L::splat(1.0)));
        best.offer(excess.if_above(L::splat(PRIMAL_TOLERANCE), score, L::splat(0.0)));
    }
    best.place().filter(|&row| row < tableau.basic.len())
}

/// Harris's ratio test: the largest pivot among those that keep the reduced costs nearly feasible.
#[inline(always)]
fn entering_column<L: Lanes>(tableau: &Tableau, pivot_row: &Strip) -> Option<usize> {
    let (zero, least) = (L::splat(0.0), L::splat(LEAST_PIVOT));
    let mut steepest = zero;
    for (entries, costs) in pivot_row.0.iter().zip(&tableau.reduced_costs.0) {
        let entries = L::load(entries);
        let slope = entries.div(L::load(costs).max(zero).add(L::splat(DUAL_TOLERANCE)));
        steepest = steepest.max(entries.if_above(least, slope, zero));
    }
    let steepest = L::splat(steepest.greatest() * (1.0 - 4.0 * f32::EPSILON));
    let mut best = ArgMax::new();
    for (entries, costs) in pivot_row.0.iter().zip(&tableau.reduced_costs.0) {
        let entries = L::load(entries);
        best.offer(entries.if_above(L::load(costs).mul(steepest).max(least), entries, zero));
    }
    best.place().filter(|&column| column < tableau.nonbasic.len())
}

/// No point is feasible: moves the duals along the ray until their objective is well past the
/// cutoff. The leaving label gets a reduced cost without a column, so the tableau is spent.
fn follow_ray(tableau: &mut Tableau, leaving: Leaving, pivot_row: &Strip, cutoff: f64) {
    let step = (2.0 * (cutoff - tableau.objective) as f32 + 1.0) / -leaving.value;
    for column in 0..tableau.nonbasic.len() {
        tableau.reduced_costs[column] -= step * pivot_row[column];
    }
    tableau.ray = leaving.label.slack().map(|row| (row, step));
    tableau.objective = f64::INFINITY;
}

#[inline(always)]
fn pivot<L: Lanes>(tableau: &mut Tableau, leaving: Leaving, column: usize, pivot_row: &mut Strip) {
    let Leaving { row, label, value } = leaving;
    let inverse = 1.0 / pivot_row[column];
    let step = -value * inverse;
    pivot_row[column] = -1.0;
    let price = std::mem::take(&mut tableau.reduced_costs[column]);
    for (entries, costs) in pivot_row.0.iter_mut().zip(&mut tableau.reduced_costs.0) {
        let scaled = L::load(entries).mul(L::splat(-inverse));
        scaled.store(entries);
        scaled.mul_add(L::splat(price), L::load(costs)).store(costs);
    }
    tableau.objective += f64::from(price * step);
    tableau.values[row] = 0.0;
    let columns = tableau.nonbasic.len();
    let strips = tableau.values.0.iter_mut().zip(&mut tableau.norms.0);
    for (index, (panel, (values, norms))) in
        tableau.cells.chunks_exact_mut(tableau.stride).zip(strips).enumerate()
    {
        let panel = &mut panel[..columns];
        let mut factors = L::load(&panel[column]);
        if factors.mul(factors).greatest() < NEGLIGIBLE {
            continue;
        }
        L::splat(0.0).store(&mut panel[column]);
        let sums = if index == row / WIDTH {
            // The entering variable's row replaces the old one: 0 · old + 1 · pivot row.
            let offset = L::load(&LANE_INDICES).sub(L::splat((row % WIDTH) as f32));
            let (distance, zero, one) = (offset.mul(offset), L::splat(0.0), L::splat(1.0));
            factors = distance.if_above(zero, factors, one);
            update_panel::<L, true>(panel, pivot_row, factors, distance.if_above(zero, one, zero))
        } else {
            update_panel::<L, false>(panel, pivot_row, factors, factors)
        };
        sums.store(norms);
        factors.mul_add(L::splat(step), L::load(values)).store(values);
    }
    let was_fixed = tableau.lower[row] == tableau.upper[row];
    let entering = std::mem::replace(&mut tableau.nonbasic[column], label);
    tableau.basic[row] = entering;
    (tableau.lower[row], tableau.upper[row]) =
        (0.0, if entering.slack().is_some() { UNBOUNDED } else { 1.0 });
    tableau.age += 1;
    if was_fixed {
        tableau.remove_column(column);
    }
}

/// Adds `factors × pivot_row` to a panel, and returns its rows' squared lengths.
#[inline(always)]
fn update_panel<L: Lanes, const MASKED: bool>(
    panel: &mut [Block],
    pivot_row: &Strip,
    factors: L,
    keep: L,
) -> L {
    #[inline(always)]
    fn update<L: Lanes, const MASKED: bool>(block: &mut Block, entry: f32, factors: L, keep: L, sum: L) -> L {
        let old = if MASKED { L::load(block).mul(keep) } else { L::load(block) };
        let new = factors.mul_add(L::splat(entry), old);
        new.store(block);
        new.mul_add(new, sum)
    }
    // Two sums, so that one addition need not wait for the one before.
    let mut sums = [L::splat(0.0); 2];
    let (whole, rest) = panel.as_chunks_mut::<WIDTH>();
    for (blocks, entries) in whole.iter_mut().zip(&pivot_row.0) {
        for lane in (0..WIDTH).step_by(2) {
            sums[0] = update::<L, MASKED>(&mut blocks[lane], entries.0[lane], factors, keep, sums[0]);
            sums[1] = update::<L, MASKED>(&mut blocks[lane + 1], entries.0[lane + 1], factors, keep, sums[1]);
        }
    }
    if let Some(entries) = pivot_row.0.get(whole.len()) {
        for (block, &entry) in rest.iter_mut().zip(&entries.0) {
            sums = [sums[1], update::<L, MASKED>(block, entry, factors, keep, sums[0])];
        }
    }
    sums[0].add(sums[1])
}
