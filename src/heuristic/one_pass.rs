//! First sets from passes in vertex order. They are larger than greedy ones, but the passes read the
//! graph in sequence, and so stay fast when it outgrows the cache.

use petgraph::unionfind::UnionFind;

use super::greedy::drop_spare;
use super::repair::{has_repair, repair_while};
use crate::formulation::{Formulation, Row, Structure};
use crate::graph::VertexSet;
use crate::search::{Budget, Work};

/// From this many edges on, presolve and the greedy take long enough for a time limit to end them.
const WORTH_BRIDGING: usize = 200_000;

/// A set that may be feasible, if the wait for a greedy one is worth bridging.
pub(crate) fn rough_set(formulation: &Formulation, budget: &mut Budget<'_>) -> Option<VertexSet> {
    let edges = formulation.size() - formulation.vertex_count();
    if edges < WORTH_BRIDGING || budget.is_over() {
        return None;
    }
    budget.spend(20 * edges as Work);
    for_structure(formulation)
}

/// The pass that suits `formulation`, if one does.
pub(super) fn for_structure(formulation: &Formulation) -> Option<VertexSet> {
    match formulation.structure {
        Structure::Free if formulation.is_covering() => Some(covering(formulation)),
        Structure::Free if has_repair(formulation) => {
            // A repair that is stopped at once does only what makes the set feasible.
            let mut set = covering(&formulation.declared());
            repair_while(formulation, &mut set, &mut |_| false);
            Some(set)
        }
        Structure::Independent => Some(independent(formulation)),
        Structure::Connected => Some(connected(formulation)),
        _ => None,
    }
}

/// For a covering problem. It is feasible after presolve, and mostly before.
pub(super) fn covering(formulation: &Formulation) -> VertexSet {
    let Formulation { reach, demands, required, forbidden, .. } = formulation;
    let mut set = required.clone();
    for (vertex, demand) in demands.iter().enumerate() {
        let met = reach.neighbors_in(vertex, &set);
        if met < demand.outside as usize && demand.inside < demand.outside && !forbidden.contains(vertex) {
            set.insert(vertex);
        }
        let need = if set.contains(vertex) { demand.inside } else { demand.outside };
        let added = reach.neighbors(vertex).filter(|&other| !forbidden.contains(other) && set.insert(other));
        added.take((need as usize).saturating_sub(met)).for_each(drop);
    }
    if formulation.rows.is_empty() {
        drop_spare(formulation, &mut set);
    } else {
        meet_rows(formulation, &mut set);
    }
    set
}

/// Gives each covering row in turn the vertices that are in most rows for their cost.
fn meet_rows(formulation: &Formulation, set: &mut VertexSet) {
    let Formulation { rows, costs, forbidden, .. } = formulation;
    let mut counts = vec![0u32; costs.len()];
    rows.iter().flat_map(Row::terms).for_each(|(vertex, _)| counts[vertex] += 1);
    let merit = |vertex: usize| f64::from(counts[vertex]) / (costs[vertex] as f64).max(0.5);
    for row in rows.iter().filter(|row| row.bound() > 0) {
        let met: i64 =
            row.terms().filter(|&(vertex, _)| set.contains(vertex)).map(|(_, amount)| amount).sum();
        if met < row.bound() {
            let mut open: Vec<_> =
                row.terms().filter(|&(v, _)| !set.contains(v) && !forbidden.contains(v)).collect();
            open.sort_by(|a, b| merit(b.0).total_cmp(&merit(a.0)));
            let mut short = row.bound() - met;
            let needed = open.into_iter().take_while(|&(_, amount)| {
                short -= amount;
                short + amount > 0
            });
            set.extend(needed.map(|(vertex, _)| vertex));
        }
    }
}

/// Each vertex that is still unserved joins the set. Forbidden vertices can leave it infeasible.
fn independent(formulation: &Formulation) -> VertexSet {
    let mut set = formulation.required.clone();
    for vertex in formulation.allowed().iter() {
        if formulation.reach.neighbors(vertex).all(|other| !set.contains(other)) {
            set.insert(vertex);
        }
    }
    set
}

/// Joins a dominating set up by single vertices and then by pairs. Forbidden vertices and higher
/// demands can leave it infeasible.
fn connected(formulation: &Formulation) -> VertexSet {
    let Formulation { graph, forbidden, .. } = formulation;
    let mut set = independent(formulation);
    let mut groups = UnionFind::<u32>::new(graph.vertex_count());
    // A member next to each other vertex, and each member itself.
    let mut anchors: Vec<u32> = (0..graph.vertex_count() as u32).collect();
    for vertex in graph.vertices() {
        let mut members =
            graph.neighbors(vertex).filter(|&other| set.contains(other)).map(|other| other as u32);
        let Some(first) = members.next() else { continue };
        anchors[vertex] = first;
        let group = groups.find_mut(first);
        if set.contains(vertex)
            || !forbidden.contains(vertex) && members.any(|other| groups.find_mut(other) != group)
        {
            set.insert(vertex);
            for other in graph.neighbors(vertex).filter(|&other| set.contains(other)) {
                groups.union(vertex as u32, other as u32);
            }
        }
    }
    anchors.iter_mut().for_each(|anchor| *anchor = groups.find_mut(*anchor));
    // By now one group holds most vertices, and the pairs can be sought from the rest.
    let hub = graph.vertices().max_by_key(|&vertex| graph.degree(vertex)).map(|vertex| anchors[vertex]);
    for u in graph.vertices().filter(|&u| Some(anchors[u]) != hub && !forbidden.contains(u)) {
        for v in graph.neighbors(u).filter(|&v| anchors[u] != anchors[v] && !forbidden.contains(v)) {
            if groups.union(anchors[u], anchors[v]) {
                set.extend([u, v]);
            }
        }
    }
    set
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::search::Incumbent;
    use crate::testing::{Kind, cases, seeded};

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn one_pass_meets_covering_rows(
            mut case in cases(&[Kind::Dominating], 9),
            rows in prop::collection::vec((prop::collection::vec(0..3i32, 9), 0..4i32), 1..5),
        ) {
            let count = case.formulation.vertex_count();
            let row = |(amounts, bound): (Vec<i32>, i32)| Row::new(amounts.into_iter().take(count).enumerate(), bound);
            case.formulation.rows.extend(rows.into_iter().map(row));
            let meets_rows = |set: &VertexSet| case.formulation.rows.iter().all(|row| row.holds_for(set));
            let set = covering(&case.formulation);
            prop_assert_eq!(meets_rows(&set) && case.evaluate(&set).is_some(), case.feasible_sets().iter().any(meets_rows));
        }

        #[test]
        fn passes_are_feasible_without_bans(mut case in cases(&[Kind::Connected, Kind::Independent], 11)) {
            case.formulation.forbidden = VertexSet::default();
            let is_connected = case.formulation.structure.connectivity() > 0;
            let set = if is_connected { connected(&case.formulation) } else { independent(&case.formulation) };
            prop_assert_eq!(case.evaluate(&set).is_some(), case.optimum() != Incumbent::INFINITE);
        }
    }
}
