//! Knapsack-cover cuts: a row must still hold, with smaller coefficients, when some of its
//! variables are taken as chosen. They give the convex hull of a demand row.

use crate::formulation::Row;

/// Whether [`cut`] can strengthen `row`. A variable from `whole_count` on need not be whole, but is 1
/// unless the others meet the row.
pub(in crate::exact) fn applies(row: &Row, whole_count: usize) -> bool {
    row.terms().all(|(variable, c)| c > 0 && (variable < whole_count || c >= row.bound()))
        && row.terms().any(|(_, c)| c > 1)
        && row.terms().any(|(_, c)| c < row.bound())
}

/// A cut of `row` that `point` violates by more than `threshold`.
pub(in crate::exact) fn cut(row: &Row, point: &[f64], threshold: f64) -> Option<Row> {
    let (heaviest, _) = row.terms().max_by_key(|&(_, c)| c)?;
    // Taking a unit variable as chosen pays exactly when it adds up to over 1 with the heaviest.
    let level = 1.0 - point[heaviest];
    let is_taken = |variable: usize| variable != heaviest && point[variable] > level;
    let taken: i64 = row.terms().filter(|&(variable, _)| is_taken(variable)).map(|(_, c)| c).sum();
    let demand = row.bound() - taken;
    let rest = row
        .terms()
        .filter(|&(variable, _)| !is_taken(variable))
        .map(|(variable, c)| (variable, c.min(demand)));
    let activity: f64 = rest.clone().map(|(variable, c)| c as f64 * point[variable]).sum();
    (taken > 0 && demand > 0 && demand as f64 - activity > threshold).then(|| Row::wide(rest, demand))
}
