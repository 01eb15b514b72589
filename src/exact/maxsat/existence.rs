//! Decides whether there is any club. Where few sets come near to being one, an LP sees nothing and a
//! local search finds nothing, while learnt clauses soon lead to one or rule them all out.

use std::sync::Arc;

use itertools::Itertools;

use super::LONGEST_CALL;
use super::encoding::{add_row, variable_of};
use super::paths::Paths;
use super::sat::{BYTES_PER_LITERAL, Literal, Sat};
use super::totalizer::Totalizer;
use crate::Error;
use crate::exact::ffi::cadical::SatAnswer;
use crate::formulation::{Formulation, Row, Structure};
use crate::graph::VertexSet;
use crate::search::{Cover, EngineFactory, Program, Purpose, Work, Yielder, resumable};
use crate::separator;

/// A check of a set and a search for its rows take about this for each vertex and edge.
const REFUSAL_WORK: Work = 100;
/// A larger formula is too slow to decide anything.
const MOST_BYTES: usize = 200 << 20;
/// The clauses of one source have a literal for each arc and hop, and cannot be interrupted.
const MOST_LITERALS_OF_SOURCE: usize = 1_000_000;

/// The engine, which ends once another has found a set. The other shapes need none: they have a set if
/// the largest candidate is one.
pub(crate) fn existence(formulation: &Arc<Formulation>) -> Option<EngineFactory> {
    let factory = EngineFactory::new("existence", Purpose::Search, formulation, |formulation, job, _| {
        let Structure::Club { s, .. } = formulation.structure else { return None };
        if job.incumbent.has_set() {
            return None;
        }
        resumable(job, move |mut yielder| async move { decide(formulation, s, &mut yielder).await.into() })
    });
    let entries = formulation.entry_count();
    let applies = matches!(formulation.structure, Structure::Club { s, .. } if s.saturating_mul(entries) <= MOST_LITERALS_OF_SOURCE);
    applies.then(|| factory.needing(BYTES_PER_LITERAL * entries, 0))
}

async fn decide(formulation: &Formulation, s: usize, yielder: &mut Yielder<'_>) -> Result<(), Error> {
    let incumbent = yielder.job.incumbent;
    let program = Program::of_formulation(formulation, separator::for_formulation(formulation));
    let (cover, mut sat) = (Cover::of_demands(formulation), Sat::new(program.member_count));
    for row in 0..cover.row_count() {
        add_row(&cover, row, &mut sat);
        yielder.spend(sat.take_work()).await;
    }
    program.ones.iter().for_each(|v| sat.add_clause([variable_of(v)]));
    program.zeros.iter().for_each(|v| sat.add_clause([-variable_of(v)]));
    let mut paths = Paths::new(formulation, s);
    // Once it has found the first club, it is also the likeliest to find a smaller one.
    let mut size: Option<Totalizer> = None;
    'search: while size.is_some() || !incumbent.has_set() {
        if let Some(size) = &mut size {
            let Some(most) =
                incumbent.cost().checked_sub(1).and_then(|cost| cost.checked_div(program.costs[0]))
            else {
                break;
            };
            let too_many = size.more_than(most as usize, &mut sat);
            too_many.into_iter().for_each(|literal| sat.add_clause([-literal]));
        }
        let effort = (yielder.budget.spent() / 4).min(LONGEST_CALL).max(yielder.budget.remaining());
        let set: VertexSet = match yielder.budget.overtime(|budget| sat.solve(&[], effort, budget))? {
            SatAnswer::Satisfiable(values) => values.into_iter().positions(|value| value).collect(),
            SatAnswer::Core(_) => {
                incumbent.settle();
                break;
            }
            SatAnswer::Unknown => {
                yielder.pause().await;
                continue;
            }
        };
        let mut is_club = true;
        for member in set.iter() {
            is_club &= !paths.join(member, &set, &mut sat, &mut yielder.budget);
            if sat.bytes() > MOST_BYTES || !yielder.job.memory.hold(sat.bytes()) {
                break 'search;
            }
            yielder.spend(sat.take_work()).await;
        }
        if !is_club {
            continue;
        }
        yielder.budget.spend(REFUSAL_WORK * formulation.size() as Work);
        if !incumbent.offer(&set) {
            refuse(&set, &program, &mut sat, yielder);
        } else if size.is_none() && program.costs.iter().all_equal() {
            size = Some(Totalizer::new(&(0..program.member_count).map(variable_of).collect_vec()));
        }
        yielder.spend(0).await;
    }
    Ok(())
}

/// Rules out `set`, which breaks some row: a set that meets the row differs in a vertex that helps.
fn refuse(set: &VertexSet, program: &Program, sat: &mut Sat, yielder: &mut Yielder<'_>) {
    let mut rows: Vec<Row> = program.enforce(set, &mut yielder.budget);
    rows.extend(program.rows.iter().filter(|row| !row.holds_for(set)).cloned());
    rows.extend(rows.is_empty().then(|| program.excluding(set)));
    for row in rows {
        let helpful = row.terms().filter(|&(v, coefficient)| set.contains(v) == (coefficient < 0));
        sat.add_clause(helpful.map(|(v, coefficient)| variable_of(v) * coefficient.signum() as Literal));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::search::Incumbent;
    use crate::testing::{Kind, cases, finish, seeded};

    proptest! {
        #![proptest_config(seeded(600))]

        #[test]
        fn it_finds_a_club_or_proves_that_there_is_none(case in cases(&[Kind::Club, Kind::RobustClub], 11)) {
            let incumbent = case.incumbent();
            finish(existence(&case.shared()), &incumbent);
            prop_assert_eq!(incumbent.has_set(), case.optimum() != Incumbent::INFINITE);
            prop_assert!(incumbent.bound() <= case.optimum());
            prop_assert!(incumbent.is_settled() || incumbent.has_set() && !case.formulation.costs.iter().all_equal() || incumbent.cost() == 0);
        }
    }
}
