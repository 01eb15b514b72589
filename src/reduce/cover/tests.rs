use proptest::prelude::*;

use super::*;
use crate::DominationProblem;
use crate::formulation::Cost;
use crate::graph::Graph;
use crate::problem::Dominating;
use crate::search::{Budget, Entry, Incumbent, Limits, in_one_turn};
use crate::testing::{Kind, cases, cover_optimum, covers, seeded, subsets};

fn reduced_within(cover: &Cover, allowance: Work) -> Reduced {
    let reduce = async |yielder: &mut Yielder<'_>| {
        reduce_within(cover.clone(), VertexSet::default(), allowance, yielder).await
    };
    in_one_turn(&Incumbent::new(|_| None), &Default::default(), Work::MAX, reduce).0.unwrap()
}

/// Checks that the optimum is kept, and that every set of the kernel lifts.
fn assert_equivalent(cover: &Cover, mut reduced: Reduced) {
    for set in subsets(reduced.kernel.column_count()) {
        if let Some(cost) = reduced.kernel.evaluate(&set) {
            assert!(
                cover.evaluate(&reduced.lift(&set)).unwrap_or(Incumbent::INFINITE) <= cost + reduced.offset
            );
        }
    }
    let parts = reduced.take_components().into_iter().map(|(_, part)| cover_optimum(&part));
    assert_eq!(parts.fold(reduced.offset, Cost::saturating_add), cover_optimum(cover));
}

/// Applies `rule` once to every row that is left, with no other rule to do its work first.
fn check_alone(cover: &Cover, rule: impl Fn(&mut EditableCover, usize)) {
    let mut matrix = EditableCover::new(cover, &VertexSet::default(), &Limits::default()).unwrap();
    for row in 0..cover.row_count() {
        if matrix.demand(row) > 0 {
            rule(&mut matrix, row);
        }
    }
    assert_equivalent(cover, Reduced::of(matrix, &mut Budget::new(&Limits::default(), Work::MAX)).unwrap());
}

/// Clauses of two or three columns, on which forcing and dominance leave much to the other rules.
fn sparse_clauses() -> impl Strategy<Value = Cover> {
    let rows = prop::collection::vec(prop::collection::btree_set(0..10u32, 2..=3), 5..16);
    (rows, prop::collection::vec(1..4u64, 10), any::<bool>()).prop_map(|(rows, costs, weighted)| {
        let rows = rows.into_iter().map(|row| (1, row.into_iter().map(|index| Entry { index, amount: 1 })));
        Cover::new(if weighted { costs } else { vec![1; 10] }, rows)
    })
}

fn any_cover() -> impl Strategy<Value = Cover> {
    let of_graphs = cases(Kind::COVERING, 10).prop_map(|case| Cover::of_demands(&case.formulation));
    prop_oneof![covers(10), sparse_clauses(), of_graphs]
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn all_rules_together_keep_the_optimum(cover in any_cover()) {
        assert_equivalent(&cover, reduced_within(&cover, Work::MAX));
    }

    #[test]
    fn an_early_stop_keeps_the_optimum(cover in any_cover(), allowance in 0..8_000u64) {
        assert_equivalent(&cover, reduced_within(&cover, allowance));
    }

    #[test]
    fn each_row_rule_keeps_the_optimum(cover in any_cover()) {
        check_alone(&cover, dominance::drop_implied_rows);
        check_alone(&cover, |matrix, row| _ = forcing::simplify_row(matrix, row));
        for rule in [folding::fold, pieces::cut_off] {
            check_alone(&cover, |matrix, row| _ = matrix.demand(row) == 1 && rule(matrix, row));
        }
    }

    #[test]
    fn each_column_rule_keeps_the_optimum(cover in any_cover()) {
        for rule in [forcing::simplify_column, dominance::drop_if_dominated, dominance::take_better_partner] {
            check_alone(&cover, |matrix, row| {
                let last = matrix.columns_of(row).last();
                last.into_iter().for_each(|column| _ = rule(matrix, column));
            });
        }
    }
}

fn domination_of(count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Cover {
    Cover::of_demands(&Dominating::new().formulate(&Graph::from_edges(count, edges).unwrap()).unwrap())
}

#[test]
fn folding_solves_long_cycles() {
    for count in 3_000..3_003 {
        let cover = domination_of(count, (0..count).map(|v| (v, (v + 1) % count)));
        let reduced = reduced_within(&cover, Work::MAX);
        assert_eq!((reduced.kernel.row_count(), reduced.offset), (0, count.div_ceil(3) as Cost));
        assert_eq!(cover.evaluate(&reduced.lift(&Default::default())), Some(reduced.offset));
    }
}

#[test]
fn cut_vertices_solve_a_weighted_chain_of_cycles() {
    let edges = (0..200).flat_map(|ring| (0..5).map(move |v| (4 * ring + v, 4 * ring + (v + 1) % 5)));
    let mut cover = domination_of(801, edges);
    cover.costs = (0..801).map(|v| 10 + v * v % 7).collect();
    let reduced = reduced_within(&cover, Work::MAX);
    assert_eq!(reduced.kernel.row_count(), 0);
    assert_eq!(cover.evaluate(&reduced.lift(&Default::default())), Some(reduced.offset));
}

#[test]
fn an_unchanged_cover_is_its_own_kernel() {
    let cover = domination_of(9, (1..9).map(|v| (v - 1, v)));
    assert_equivalent(&cover, Reduced::unchanged(cover.clone(), VertexSet::default()));
}

#[test]
fn a_hub_is_not_rescanned_for_every_leaf() {
    let count = 20_001;
    let cover = domination_of(count, (1..count).map(|v| (v, if v % 2 == 1 { 0 } else { v - 1 })));
    let reduced = reduced_within(&cover, 2_000 * count as Work);
    assert_eq!((reduced.kernel.row_count(), reduced.offset), (0, 10_000));
}
