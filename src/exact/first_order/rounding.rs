//! Rounding cuts at an inexact point, from the rows that are nearly tight there.

use std::sync::Arc;

use super::{FirstOrder, Line};
use crate::exact::cuts::{RoundingCuts, is_fractional, select};
use crate::exact::lp::{Constraint, Origin, Rounding};
use crate::search::{Random, Work, Yielder};

/// A value this near to 0 or 1 is taken for whole, and a row with a price and less slack than this for tight.
const NOISE: f64 = 0.02;
/// A row with more slack, or greater coefficients, gives no cut.
const MOST_SLACK: f64 = 0.2;
const MOST_SCALE: f32 = 8.0;
/// A round adds up to this many cuts for each fractional member.
const CUTS_PER_MEMBER: f64 = 0.5;

impl FirstOrder<'_> {
    pub(crate) async fn add_rounding_cuts(&mut self, random: &mut Random, yielder: &mut Yielder<'_>) {
        let snapped = |&value: &f64| {
            if (NOISE / 4.0..1.0 - NOISE / 4.0).contains(&value) { value } else { value.round() }
        };
        let point: Vec<f64> = self.point.iter().map(snapped).collect();
        let tight = |line: &Line| {
            let slack = Some(line.slack(&self.point)).filter(|&slack| slack < MOST_SLACK)?;
            let row = Constraint::new(line.row(), Origin::Given);
            Some((row, if line.price > 0.0 && slack < NOISE { 0.0 } else { slack.max(0.0) + NOISE / 4.0 }))
        };
        let small = self.lines.iter().filter(|line| line.scale <= MOST_SCALE && line.idle == 0);
        let (rows, slacks): (Vec<Arc<Constraint>>, Vec<f64>) = small.filter_map(tight).unzip();
        yielder.spend(15 * self.entry_count() as Work).await;
        let fractional =
            point[..self.program.member_count].iter().filter(|&&value| is_fractional(value)).count();
        let count = 10 + (CUTS_PER_MEMBER * fractional as f64) as usize;
        let mut search = RoundingCuts::among(&rows, slacks, &point, &self.fixings, self.program.whole_count);
        let found = search.find(Rounding::ZeroHalf, 1, count, random, yielder).await;
        let (cuts, work) = select(found, &self.point, count);
        cuts.iter().for_each(|cut| _ = yielder.budget.spend(self.add_cut(&cut.row)));
        yielder.spend(work).await;
    }
}
