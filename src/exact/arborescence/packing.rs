//! Prices on sets of arcs, of which a tree holds one each.

use crate::containers::{Lists, NONE};
use crate::exact::primal_dual::{self, Entry, Side};
use crate::formulation::Cost;
use crate::search::{Work, Yielder};

/// The steps leave out an arc unless its reduced cost was within this share of its cost in the last rounds.
const NEARLY_PAID: f32 = 0.1;
const ROUNDS_OF_ARC: u8 = 5;
/// A cut is dropped after so many rounds without a price.
const ROUNDS_OF_CUT: u8 = 2;
/// Arcs this near to being paid for carry a little flow in any case, which makes cuts that last.
const CREEP_WITHIN: f32 = 0.05;
const CREEP: f32 = 0.002;
/// The steps of the point against those of the prices.
const BALANCE: f32 = 2.0;
/// A price may pass the cost of its cheapest arc by this factor, which brings that arc into the steps.
const HEADROOM: f32 = 1.2;
/// A proof counts in units of cost over 2 to this power.
const FRACTION_BITS: u32 = 24;

struct Cut {
    arcs: Vec<u32>,
    cheapest: f32,
    price: f32,
    idle: u8,
}

pub(super) struct Packing {
    costs: Vec<Cost>,
    cuts: Vec<Cut>,
    /// The arcs of all cuts.
    entries: usize,
    /// For each arc: its value in the fractional tree, the prices of its cuts, and its rounds without use.
    point: Vec<f32>,
    paid: Vec<f32>,
    idle: Vec<u8>,
}

impl Packing {
    pub(super) fn new(costs: Vec<Cost>) -> Self {
        let point = costs.iter().map(|&cost| if cost == 0 { 1.0 } else { 0.0 }).collect();
        Self {
            point,
            paid: vec![0.0; costs.len()],
            idle: vec![0; costs.len()],
            cuts: Vec::new(),
            entries: 0,
            costs,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        100 * self.cuts.len() + 20 * self.entries
    }

    fn is_paid_within(&self, arc: usize, share: f32) -> bool {
        self.paid[arc] >= (1.0 - share) * self.costs[arc] as f32
    }

    pub(super) fn capacity(&self, arc: usize) -> f32 {
        self.point[arc] + if self.is_paid_within(arc, CREEP_WITHIN) { CREEP } else { 0.0 }
    }

    pub(super) fn load(&self, arcs: &[u32]) -> f32 {
        arcs.iter().map(|&arc| self.point[arc as usize]).sum()
    }

    pub(super) fn add(&mut self, arcs: Vec<u32>) {
        if let Some(cheapest @ 1..) = arcs.iter().map(|&arc| self.costs[arc as usize]).min() {
            self.entries += arcs.len();
            self.cuts.push(Cut { arcs, cheapest: cheapest as f32, price: 0.0, idle: 0 });
        }
    }

    /// Takes one round of `steps`.
    pub(super) async fn improve(&mut self, steps: usize, yielder: &mut Yielder<'_>) {
        let active: Vec<usize> =
            (0..self.costs.len()).filter(|&arc| self.idle[arc] <= ROUNDS_OF_ARC).collect();
        let [mut point, mut prices] = self.sides(&active);
        let work = 3 * prices.meets.item_count() / 2 + 8 * (active.len() + self.cuts.len());
        yielder.spend(10 * work as Work).await;
        for step in 0..steps {
            primal_dual::step(&mut point, &mut prices, step);
            yielder.spend(work as Work).await;
        }
        active.iter().zip(point.values).for_each(|(&arc, value)| self.point[arc] = value);
        self.paid.fill(0.0);
        for (cut, price) in self.cuts.iter_mut().zip(prices.values) {
            (cut.price, cut.idle) = (price, if price > 1e-5 * cut.cheapest { 0 } else { cut.idle + 1 });
            cut.arcs.iter().for_each(|&arc| self.paid[arc as usize] += price);
        }
        self.cuts.retain(|cut| cut.idle < ROUNDS_OF_CUT);
        self.entries = self.cuts.iter().map(|cut| cut.arcs.len()).sum();
        for arc in 0..self.costs.len() {
            let is_used = self.point[arc] > 1e-4 || self.is_paid_within(arc, NEARLY_PAID);
            self.idle[arc] = if is_used { 0 } else { self.idle[arc].saturating_add(1) };
        }
    }

    /// Each cut is scaled by its cheapest arc, so that the steps suit costs of any range.
    fn sides(&self, active: &[usize]) -> [Side<u32>; 2] {
        let mut places = vec![NONE; self.costs.len()];
        active.iter().zip(0..).for_each(|(&arc, place)| places[arc] = place);
        let mut rows = Lists::default();
        for cut in &self.cuts {
            rows.extend(cut.arcs.iter().map(|&arc| places[arc as usize]).filter(|&place| place != NONE));
            rows.close();
        }
        let columns = rows.transposed(active.len(), |cut, place| (place, cut));
        let point = active.iter().zip(columns.iter()).map(|(&arc, cuts)| {
            let scale: f32 = cuts.iter().map(|&cut| self.cuts[cut as usize].cheapest).sum();
            let (target, start) = (self.costs[arc] as f32, self.point[arc]);
            Entry { target, step: BALANCE / scale.max(1.0), most: 1.0, start }
        });
        let prices = self.cuts.iter().zip(rows.iter()).map(|(&Cut { cheapest, price, .. }, arcs)| {
            let step = -cheapest / BALANCE / arcs.len().max(1) as f32;
            Entry { target: 1.0, step, most: HEADROOM * cheapest, start: price }
        });
        let (point, prices) = (point.collect(), prices.collect());
        [Side::new(columns, point), Side::new(rows, prices)]
    }

    /// What the prices prove, rounded up and not. Each is cut down to what its arcs can pay, in
    /// integers, and then takes what they have left.
    pub(super) async fn prove(&self, yielder: &mut Yielder<'_>) -> (Cost, f64) {
        let unit = f64::from(1 << FRACTION_BITS);
        let mut left: Vec<u128> = self.costs.iter().map(|&cost| u128::from(cost) << FRACTION_BITS).collect();
        let mut total = 0;
        for is_first in [true, false] {
            for cut in &self.cuts {
                let arcs = cut.arcs.iter().map(|&arc| arc as usize);
                let fair =
                    || arcs.clone().map(|arc| self.costs[arc] as f32 / self.paid[arc]).fold(1.0, f32::min);
                let wanted =
                    if is_first { (f64::from(cut.price * fair()) * unit) as u128 } else { u128::MAX };
                let price = arcs.clone().map(|arc| left[arc]).fold(wanted, u128::min);
                arcs.for_each(|arc| left[arc] -= price);
                total += price;
                yielder.spend(4 * cut.arcs.len() as Work).await;
            }
        }
        (total.div_ceil(1 << FRACTION_BITS) as Cost, total as f64 / unit)
    }
}
