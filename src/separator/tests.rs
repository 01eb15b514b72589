use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;
use crate::formulation::Cuts;
use crate::search::{Budget, Limits, Program, Work};
use crate::testing::{Case, Kind, cases, seeded, subsets};

/// Draws cases and points, checks every cut against every feasible set, and requires that cuts
/// were found often enough for that to mean something.
fn assert_valid(kinds: &'static [Kind], separator_for: impl Fn(&Formulation) -> Box<dyn Separator>) {
    let mut runner = TestRunner::new(seeded(0));
    let values = prop::sample::select(vec![0.0, 0.0, 0.2, 0.25, 0.5, 0.7, 1.0, 1.0]);
    let strategy = (cases(kinds, 10), prop::collection::vec(prop::collection::vec(values, 10), 12));
    let mut checked = 0;
    for _ in 0..600 {
        let (case, points) = strategy.new_tree(&mut runner).unwrap().current();
        let (graph, separator) = (&case.formulation.graph, separator_for(&case.formulation));
        let mut cuts = Cuts::new();
        for point in &points {
            let point = &point[..graph.vertex_count()];
            separator.strengthen(graph, point, &mut cuts);
            separator.enforce(graph, &graph.vertices().filter(|&v| point[v] >= 0.5).collect(), &mut cuts);
        }
        let sets = if cuts.rows().is_empty() { Vec::new() } else { case.feasible_sets() };
        for row in cuts.rows() {
            assert!(
                sets.iter().all(|set| row.holds_for(set)),
                "{} gave {row:?} on {case:?}",
                separator.name()
            );
        }
        checked += usize::from(!sets.is_empty());
    }
    assert!(checked >= 10, "only {checked} cases had both cuts and feasible sets");
}

fn club(formulation: &Formulation) -> (usize, usize) {
    let Structure::Club { s, r } = formulation.structure else { unreachable!() };
    (s, r)
}

const CLUBS: &[Kind] = &[Kind::Club, Kind::RobustClub];

#[test]
fn minimal_vertex_cuts_are_valid() {
    assert_valid(Kind::BACKBONE, |f| Box::new(MinimalVertexCuts::new(f.cut_demand())));
}

#[test]
fn weighted_connectivity_cuts_are_valid() {
    assert_valid(Kind::BACKBONE, |f| Box::new(WeightedConnectivity::new(f.cut_demand())));
}

#[test]
fn generalized_cutsets_are_valid() {
    assert_valid(Kind::BACKBONE, |f| Box::new(GeneralizedCutsets::new(f.cut_demand())));
}

#[test]
fn pair_separators_are_valid() {
    assert_valid(&[Kind::KConnected], |f| Box::new(PairSeparators::new(f.structure.connectivity())));
}

#[test]
fn neighbourhood_cuts_are_valid() {
    assert_valid(&[Kind::KConnected], |f| {
        Box::new(NeighbourhoodCuts::new(f.structure.connectivity(), f.cut_demand()))
    });
}

#[test]
fn partition_cuts_are_valid() {
    assert_valid(&[Kind::Connected], |_| Box::new(PartitionCuts::new()));
}

#[test]
fn robust_cuts_are_valid() {
    assert_valid(&[Kind::Connected, Kind::KConnected], |f| Box::new(RobustCuts::new(f.cut_demand())));
}

#[test]
fn diameter_critical_sets_are_valid() {
    assert_valid(CLUBS, |f| Box::new(DiameterCriticalSets::new(club(f).0)));
}

#[test]
fn length_bounded_cuts_are_valid() {
    assert_valid(CLUBS, |f| Box::new(LengthBoundedCuts::new(club(f).0, club(f).1)));
}

#[test]
fn latency_cuts_are_valid() {
    assert_valid(&[Kind::Latency], |f| {
        Box::new(LatencyCuts::new(f.structure.diameter().unwrap(), f.structure.connectivity()))
    });
}

fn violates_only_the_structure(case: &Case, program: &Program, set: &VertexSet) -> bool {
    program.rows.iter().all(|row| row.holds_for(set)) && case.problem.check(&program.graph, set).is_err()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_default_separators_reject_every_infeasible_set(case in cases(Kind::BACKBONE, 8)) {
        let program = Program::of_formulation(&case.formulation, for_formulation(&case.formulation));
        for set in subsets(program.member_count).filter(|set| violates_only_the_structure(&case, &program, set)) {
            prop_assert!(!program.enforce(&set, &mut Budget::new(&Limits::default(), Work::MAX)).is_empty(), "{:?}", set);
        }
    }
}
