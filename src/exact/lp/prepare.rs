//! Shrinks a program's rows before the search.

use crate::exact::lp::Fixing;
use crate::formulation::{Cost, Row};
use crate::search::Program;

/// Looking for implied rows stops after this many comparisons of terms.
const MAX_COMPARISONS: usize = 20_000_000;

/// The fixings and the costs at the root of a search for sets cheaper than `cutoff`.
pub(in crate::exact) fn root(program: &Program, cutoff: Cost) -> (Vec<Fixing>, Vec<f64>) {
    let state = |(variable, &cost): (usize, &Cost)| match variable {
        _ if program.ones.contains(variable) => (Some(true), cost as f64),
        _ if program.zeros.contains(variable) || cost >= cutoff => (Some(false), 0.0),
        _ => (None, cost as f64),
    };
    program.costs.iter().enumerate().map(state).unzip()
}

/// The row over the free variables, with coefficients no larger than they need to be. `None` if
/// every point satisfies it.
pub(in crate::exact) fn restrict(row: &Row, fixings: &[Fixing]) -> Option<Row> {
    let free = row.terms().filter(|&(variable, _)| fixings[variable].is_none());
    let met: i64 = row.terms().filter(|&(variable, _)| fixings[variable] == Some(true)).map(|(_, c)| c).sum();
    let negative = |terms: &mut dyn Iterator<Item = (usize, i64)>| terms.map(|(_, c)| c.min(0)).sum::<i64>();
    // Written in `1 - x` for negative coefficients, the row is a covering row with this demand.
    let demand = row.bound() - met - negative(&mut free.clone());
    let capped = free.map(|(variable, c)| (variable, c.min(demand).max(-demand)));
    (demand > 0).then(|| Row::wide(capped.clone(), demand + negative(&mut capped.clone())))
}

/// The rows that `fixings` leave open, without those that a shorter covering row implies.
pub(in crate::exact) fn essential_rows(rows: &[Row], fixings: &[Fixing]) -> Vec<Row> {
    let mut rows: Vec<Row> = rows.iter().filter_map(|row| restrict(row, fixings)).collect();
    rows.sort_by_key(|row| row.terms().len());
    let mut kept: Vec<Row> = Vec::new();
    let mut by_first_variable = vec![Vec::new(); fixings.len()];
    let mut coefficients = vec![0; fixings.len()];
    let mut comparisons = 0;
    for row in rows {
        if row.terms().all(|(_, c)| c > 0) && comparisons < MAX_COMPARISONS {
            row.terms().for_each(|(variable, c)| coefficients[variable] = c);
            let mut implies = |other: &Row| {
                other.bound() >= row.bound()
                    && other.terms().all(|(variable, c)| {
                        comparisons += 1;
                        c <= coefficients[variable]
                    })
            };
            let is_implied = row
                .terms()
                .flat_map(|(variable, _)| &by_first_variable[variable])
                .any(|&index: &usize| implies(&kept[index]));
            row.terms().for_each(|(variable, _)| coefficients[variable] = 0);
            if is_implied {
                continue;
            }
            if let Some((first, _)) = row.terms().next() {
                by_first_variable[first].push(kept.len());
            }
        }
        kept.push(row);
    }
    kept
}
