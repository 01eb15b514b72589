//! The models without a greedy start, which would hide one that loses the optimum.

use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::prelude::*;

use super::*;
use crate::graph::traversal::components;
use crate::testing::{graphs, seeded, subsets};

fn connected_graphs(max_vertices: usize) -> impl Strategy<Value = Graph> {
    let is_connected = |graph: &Graph| components(graph, &VertexSet::full(graph.vertex_count())).len() == 1;
    graphs(max_vertices).prop_filter("disconnected", is_connected)
}

fn switches() -> impl Strategy<Value = Switches> {
    let rows = prop::sample::select(&[DominationRows::Closed, DominationRows::Open, DominationRows::Counted]);
    (any::<(bool, bool)>(), rows).prop_map(|((critical_fixing, inclusion_fixing), domination)| Switches {
        critical_fixing,
        inclusion_fixing,
        domination,
    })
}

/// Asserts that `model` finds the optimum of `problem`, and counts the sets that the check refused.
fn refused_sets(model: Model, graph: &Graph, problem: &dyn DominationProblem) -> usize {
    let check = smallest(graph, problem);
    let optimum = subsets(graph.vertex_count()).filter_map(|set| check.evaluate(&set)).min();
    let refused = AtomicUsize::new(0);
    let incumbent = Incumbent::new(|set| {
        let cost = check.evaluate(set);
        refused.fetch_add(usize::from(cost.is_none()), Ordering::Relaxed);
        cost
    });
    model.run(graph, &incumbent, &mut Budget::new(&Limits::default(), Work::MAX)).unwrap();
    assert!(incumbent.is_settled());
    assert_eq!(incumbent.cost(), optimum.unwrap_or(Incumbent::INFINITE));
    refused.load(Ordering::Relaxed)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_compact_model_admits_only_clubs(graph in connected_graphs(9), s in 1..5usize, switches in switches()) {
        prop_assert_eq!(refused_sets(Model::CompactClub { s, switches }, &graph, &Club::new(s).unwrap()), 0);
    }

    #[test]
    fn connected_models_agree_with_brute_force(graph in connected_graphs(9), switches in switches()) {
        for model in [Model::RisingClubs { switches }, Model::SpanningTree, Model::VertexCuts] {
            refused_sets(model, &graph, &Connected::new());
        }
    }
}

/// Each graph breaks one reading of the printed rows (3.5)-(3.8).
#[test]
fn the_compact_model_is_right_where_the_printed_one_is_not() {
    let path = Graph::from_edges(5, [(0, 2), (0, 4), (1, 3), (1, 4)]).unwrap();
    let longer = Graph::from_edges(6, [(0, 2), (0, 4), (1, 2), (1, 3), (3, 5)]).unwrap();
    for (graph, s) in [(&path, 3), (&path, 4), (&longer, 4)] {
        let model = Model::CompactClub { s, switches: Switches::BASIC };
        assert_eq!(refused_sets(model, graph, &Club::new(s).unwrap()), 0);
    }
}
