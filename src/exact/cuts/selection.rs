//! Picks the cuts that are worth a row of the LP.

use std::sync::Arc;

use super::is_fractional;
use crate::exact::lp::Constraint;
use crate::search::Work;

/// A cut nearer to the point than this would hardly move it.
const LEAST_DEPTH: f64 = 1e-3;
/// What a variable at 0 counts for in a cut's length, since it seldom moves.
const IDLE_WEIGHT: f64 = 0.3;
/// A long cut slows every pivot, so depth is divided by this power of its terms.
const DENSITY_POWER: f64 = 0.25;
/// A chosen cut has this share of the best one's merit, and at most this cosine with a better one.
const LEAST_MERIT: f64 = 0.1;
const MAX_COSINE: f32 = 0.7;

pub(in crate::exact) struct Cut {
    pub(in crate::exact) row: Arc<Constraint>,
    pub(in crate::exact) violation: f64,
    merit: f64,
}

impl Cut {
    /// `None` unless `point` clearly violates `row`.
    fn of(row: Arc<Constraint>, point: &[f64]) -> Option<Self> {
        let violation = Some(row.violation(point)).filter(|&violation| violation > LEAST_DEPTH)?;
        let square = |(column, c): (usize, i64)| {
            (c as f64).powi(2) * if point[column] > 0.0 { 1.0 } else { IDLE_WEIGHT }
        };
        let depth = violation / (row.terms().map(square).sum::<f64>() + 1e-9).sqrt();
        let merit = depth / (row.terms().len() as f64).powf(DENSITY_POWER);
        (depth > LEAST_DEPTH).then_some(Self { row, violation, merit })
    }
}

/// Up to `count` of `rows`, the best cut first, without any that is nearly parallel to a better one.
pub(in crate::exact) fn select(rows: Vec<Arc<Constraint>>, point: &[f64], count: usize) -> (Vec<Cut>, Work) {
    let mut work = 10 * point.len() + rows.iter().map(|row| 20 + 2 * row.terms().len()).sum::<usize>();
    let mut cuts: Vec<Cut> = rows.into_iter().filter_map(|row| Cut::of(row, point)).collect();
    cuts.sort_by(|a, b| b.merit.total_cmp(&a.merit));
    let least = cuts.first().map_or(0.0, |best| best.merit * LEAST_MERIT);
    // The chosen cuts by fractional column, at unit length.
    let mut chosen_terms: Vec<Vec<(u32, f32)>> = vec![Vec::new(); point.len()];
    let (mut chosen, mut cosines) = (Vec::new(), Vec::new());
    for cut in cuts.into_iter().take_while(|cut| cut.merit >= least) {
        let row = &cut.row;
        let terms = row.terms().filter(|&(column, _)| is_fractional(point[column]));
        let length = terms.clone().map(|(_, c)| (c as f32).powi(2)).sum::<f32>().sqrt();
        cosines.clear();
        cosines.resize(chosen.len(), 0.0);
        for (column, coefficient) in terms.clone() {
            let value = coefficient as f32 / length;
            chosen_terms[column].iter().for_each(|&(cut, other)| cosines[cut as usize] += value * other);
            work += 10 + chosen_terms[column].len();
        }
        work += 100 + chosen.len() / 2 + 6 * row.terms().len();
        if cosines.iter().all(|&cosine| cosine < MAX_COSINE) {
            terms.for_each(|(column, c)| chosen_terms[column].push((chosen.len() as u32, c as f32 / length)));
            chosen.push(cut);
            if chosen.len() >= count {
                break;
            }
        }
    }
    (chosen, work as Work)
}
