//! Families of cuts, one per module, which [`Solver::separators`](crate::Solver::separators) lets
//! the caller add, remove and reorder.
//!
//! ```
//! use std::sync::Arc;
//! use domination::separator::GeneralizedCutsets;
//! use domination::{Solver, problem::KConnected};
//! use petgraph::graph::UnGraph;
//!
//! let cycle = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 0)]);
//! let solver = Solver::new().separators(|list| {
//!     list.retain(|separator| separator.name() != "weighted-connectivity");
//!     list.insert(0, Arc::new(GeneralizedCutsets::new(2)));
//! });
//! assert_eq!(solver.solve(&cycle, &KConnected::new(2, 2)?)?.value(), Some(4.0));
//! # Ok::<(), domination::Error>(())
//! ```

mod capacity_cuts;
mod diameter_critical;
mod distant_cuts;
mod forts;
mod gateway_cuts;
mod generalized_cutset;
mod latency_cuts;
mod length_bounded;
mod light_cuts;
mod minimal_vertex_cut;
mod neighbourhood_cuts;
mod outer_cuts;
mod pair_separator;
mod partition;
mod robust_cut;
mod short_paths;
#[cfg(test)]
mod tests;
mod tree_cuts;
mod weighted_connectivity;

use std::sync::Arc;

pub use diameter_critical::DiameterCriticalSets;
pub(crate) use distant_cuts::DistantCuts;
pub(crate) use forts::Forts;
pub use generalized_cutset::GeneralizedCutsets;
pub use latency_cuts::LatencyCuts;
pub use length_bounded::LengthBoundedCuts;
pub use minimal_vertex_cut::MinimalVertexCuts;
use neighbourhood_cuts::NeighbourhoodCuts;
pub(crate) use outer_cuts::OuterCuts;
pub use pair_separator::PairSeparators;
pub use partition::PartitionCuts;
pub use robust_cut::RobustCuts;
pub(crate) use short_paths::ShortPaths;
pub use weighted_connectivity::WeightedConnectivity;

use crate::formulation::{Formulation, Separator, Structure};
use crate::graph::{Graph, VertexSet};
use crate::siting::{Backbone, Siting};

/// The separators of the declared structure, then the problem's own.
pub(crate) fn for_formulation(formulation: &Formulation) -> Vec<Arc<dyn Separator>> {
    let mut list: Vec<Arc<dyn Separator>> = Vec::new();
    let k = formulation.cut_demand();
    if k > 0 {
        list.push(Arc::new(MinimalVertexCuts::new(k)));
        if k == 1 {
            list.push(Arc::new(PartitionCuts::new()));
        }
        list.push(Arc::new(WeightedConnectivity::new(k)));
    }
    match formulation.structure {
        Structure::KConnected { k: connectivity } if connectivity > k => {
            list.push(Arc::new(PairSeparators::new(connectivity)));
        }
        Structure::Club { s, r } => {
            list.push(Arc::new(DiameterCriticalSets::new(s)));
            list.push(Arc::new(LengthBoundedCuts::new(s, r)));
        }
        Structure::Latency { s, r } => list.push(Arc::new(LatencyCuts::new(s, r))),
        _ => {}
    }
    // These rest on the links alone, and assume no domination.
    match formulation.link_structure {
        Structure::Free | Structure::Independent => {}
        Structure::Club { s, r } => list.push(Arc::new(LengthBoundedCuts::new(s, r))),
        Structure::Latency { s, r } => list.push(Arc::new(LatencyCuts::new(s, r))),
        connected => list.push(Arc::new(PairSeparators::new(connected.connectivity()))),
    }
    list.extend(formulation.separators.iter().cloned());
    list
}

/// The separators for what a [`Siting`] does not state of `formulation`, after `edit`, each with its graph.
pub(crate) fn beside_siting(
    formulation: &Formulation,
    edit: impl FnOnce(&mut Vec<Arc<dyn Separator>>),
) -> Vec<(Arc<dyn Separator>, Graph)> {
    let mut own = formulation.separators.clone();
    let mut of_structure = for_formulation(formulation);
    of_structure.truncate(if Backbone::structure_of(formulation).is_some() {
        0
    } else {
        of_structure.len() - own.len()
    });
    edit(&mut own);
    let on_links = of_structure.into_iter().map(|separator| (separator, formulation.graph.links().clone()));
    on_links.chain(own.into_iter().map(|separator| (separator, formulation.graph.clone()))).collect()
}

/// The separators for the capacities and the backbone of `siting`, which see all of its program's columns.
pub(crate) fn for_siting(siting: &Arc<Siting>) -> Vec<Arc<dyn Separator>> {
    let mut list: Vec<Arc<dyn Separator>> = Vec::new();
    if siting.capacities.is_some() {
        list.push(Arc::new(capacity_cuts::CapacityCuts(siting.clone())));
    }
    if let Some(backbone) = &siting.backbone {
        list.extend(tree_cuts::TreeCuts::new(siting, backbone).map(|cuts| Arc::new(cuts) as _));
        list.extend(gateway_cuts::GatewayCuts::new(siting, backbone).map(|cuts| Arc::new(cuts) as _));
    }
    list
}

/// A separator that pays only where each node is worth much work, if one applies.
pub(crate) fn for_strong_nodes(formulation: &Formulation) -> Option<Arc<dyn Separator>> {
    let (k, d) = (formulation.structure.connectivity(), formulation.cut_demand());
    (1..k).contains(&d).then(|| Arc::new(NeighbourhoodCuts::new(k, d)) as _)
}

/// The 0-1 vector of `set`.
fn point_of(set: &VertexSet, count: usize) -> Vec<f64> {
    (0..count).map(|v| f64::from(set.contains(v))).collect()
}

/// The vertices by falling value.
fn by_falling_value(point: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..point.len()).filter(|&v| point[v] > 0.0).collect();
    order.sort_by(|&a, &b| point[b].total_cmp(&point[a]));
    order.extend((0..point.len()).filter(|&v| point[v] <= 0.0));
    order
}

/// Whether `point` has one value in `[0, 1]` per vertex, give or take rounding.
fn fits(graph: &Graph, point: &[f64]) -> bool {
    point.len() == graph.vertex_count() && point.iter().all(|value| (-0.01..=1.01).contains(value))
}
