use proptest::prelude::*;

use super::connectivity::{cut_vertices, lightest_cut, minimal_cut};
use super::traversal::components;
use super::{Graph, VertexSet};
use crate::testing::{graphs, seeded, subsets};

fn parts_without(graph: &Graph, removed: &VertexSet) -> usize {
    components(graph, &removed.complement(graph.vertex_count())).len()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_lightest_cut_is_lightest(graph in graphs(9), quarters in prop::collection::vec(0..6u8, 9)) {
        let weights: Vec<f64> = graph.vertices().map(|v| f64::from(quarters[v]) / 4.0).collect();
        let weigh = |cut: &VertexSet| cut.iter().map(|v| weights[v]).sum::<f64>();
        let cuts = subsets(graph.vertex_count()).filter(|cut| parts_without(&graph, cut) > 1);
        let found: Option<VertexSet> = lightest_cut(&graph, &weights, f64::INFINITY, &mut |_| true).map(VertexSet::from_iter);
        prop_assert!(found.iter().all(|cut| parts_without(&graph, cut) > 1));
        prop_assert_eq!(found.as_ref().map(weigh), cuts.map(|cut| weigh(&cut)).min_by(f64::total_cmp));
    }

    #[test]
    fn no_part_of_a_minimal_cut_is_a_cut(graph in graphs(7)) {
        let cuts: Vec<VertexSet> = subsets(graph.vertex_count()).filter(|cut| parts_without(&graph, cut) > 1).collect();
        for cut in &cuts {
            let minimal = minimal_cut(&graph, cut).unwrap();
            prop_assert!(minimal.is_subset(cut));
            prop_assert_eq!(cuts.iter().filter(|other| other.is_subset(&minimal)).collect::<Vec<_>>(), [&minimal]);
        }
    }

    #[test]
    fn cut_vertices_split_their_component(graph in graphs(10)) {
        let before = parts_without(&graph, &VertexSet::default());
        let splitting: VertexSet = graph.vertices().filter(|&v| parts_without(&graph, &VertexSet::from_iter([v])) > before).collect();
        prop_assert_eq!(cut_vertices(&graph, &VertexSet::full(graph.vertex_count()), &mut |_| true), splitting);
    }
}
