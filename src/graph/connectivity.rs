//! Cut vertices, minimum and minimal vertex cuts.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::flow::VertexFlow;
use super::low_link::LowLink;
use super::traversal::{Bfs, UNREACHED, components};
use super::{GoOn, Graph, VertexSet};

/// Flows that scan more arcs than this for each arc of the graph are not staying local. On meshes
/// and random graphs they scan under 20.
const LOCAL_SCANS: u64 = 50;

/// The vertices whose removal splits their component of the subgraph induced by `set`. O(n + m).
pub(crate) fn cut_vertices(graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> VertexSet {
    let mut search = LowLink::new(graph.vertex_count());
    let mut cuts = VertexSet::with_capacity(graph.vertex_count());
    for root in set.iter() {
        if search.has_entered(root) {
            continue;
        }
        if !search.run(root, |v| graph.adjacent(v), |v| set.contains(v), |_| true, &mut *go_on) {
            break;
        }
        let heads = || search.blocks().map(|(head, _)| head);
        cuts.extend(heads().filter(|&head| head != root));
        cuts.extend(heads().filter(|&head| head == root).nth(1));
    }
    cuts
}

/// A vertex cut of fewer than `size` vertices in the subgraph induced by `set`; empty if that is
/// disconnected. A clique has none. Linear up to `size = 2`.
pub(crate) fn cut_smaller_than(
    graph: &Graph,
    set: &VertexSet,
    size: usize,
    go_on: GoOn<'_>,
) -> Option<Vec<usize>> {
    if size >= 1 && components(graph, set).len() > 1 {
        return Some(Vec::new());
    }
    if size >= 2
        && let Some(vertex) = cut_vertices(graph, set, go_on).iter().next()
    {
        return Some(vec![vertex]);
    }
    if size <= 2 {
        return None;
    }
    let (inside, members) = graph.induced(set);
    let cut = lightest_cut(&inside, &vec![1.0; members.len()], size as f64, go_on)?;
    Some(cut.into_iter().map(|v| members[v]).collect())
}

/// The lightest vertex cut, if it weighs less than `limit`. A complete graph has none.
///
/// Each round fixes a root and finds the lightest cut that avoids it, then counts the root as cut.
/// A vertex that has been tested joins the sinks, which keeps every flow local.
pub(crate) fn lightest_cut(
    graph: &Graph,
    weights: &[f64],
    limit: f64,
    go_on: GoOn<'_>,
) -> Option<Vec<usize>> {
    let mut roots: Vec<usize> = graph.vertices().collect();
    roots.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    let mut capacities = weights.to_vec();
    let mut flow = VertexFlow::new(graph);
    let mut search = Bfs::new(graph.vertex_count());
    let (mut best, mut best_weight, mut spent) = (None, limit, 0.0);
    for root in roots {
        if spent >= best_weight {
            break;
        }
        let mut anchored: VertexSet = graph.neighbors(root).collect();
        search.run(graph, [root], usize::MAX, |_| true);
        if graph.vertices().any(|v| search.distance(v) == UNREACHED) {
            return Some(Vec::new());
        }
        let mut order = search.order()[1 + graph.degree(root)..].to_vec();
        let mut patience = Some(flow.scanned + LOCAL_SCANS * 2 * graph.edge_count() as u64);
        for index in 0..order.len() {
            // On a ring, each flow goes all the way round unless the sinks are scattered.
            if patience.take_if(|patience| flow.scanned > *patience).is_some() {
                order[index..].shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(0));
            }
            let (far, scanned) = (order[index] as usize, flow.scanned);
            let room = best_weight - spent;
            if let Some(mut cut) =
                flow.lightest_separator(&capacities, graph.adjacent(far), |v| anchored.contains(v), room)
            {
                cut.retain(|&v| v != far && v != root);
                let weight = cut.iter().map(|&v| weights[v]).sum();
                if weight < best_weight {
                    cut.sort_unstable();
                    (best, best_weight) = (Some(cut), weight);
                }
            }
            anchored.insert(far);
            if !go_on(50 + 5 * (flow.scanned - scanned)) {
                return best;
            }
        }
        spent += std::mem::take(&mut capacities[root]);
    }
    best
}

/// The vertices outside `side` with a neighbour in it.
pub(crate) fn boundary(graph: &Graph, side: &[usize]) -> VertexSet {
    let mut around = VertexSet::with_capacity(graph.vertex_count());
    for &v in side {
        around.extend(graph.neighbors(v));
    }
    for &v in side {
        around.remove(v);
    }
    around
}

/// Shrinks a vertex cut until each of its vertices has a neighbour in every component that it
/// leaves, which makes it minimal (Remark 3). `None` if `cut` is no cut. Near-linear.
pub(crate) fn minimal_cut(graph: &Graph, cut: &VertexSet) -> Option<VertexSet> {
    let count = graph.vertex_count();
    let parts = components(graph, &cut.complement(count));
    let mut remaining = parts.len();
    if remaining < 2 {
        return None;
    }
    let mut merged = petgraph::unionfind::UnionFind::<usize>::new(count);
    for part in &parts {
        for &v in part {
            merged.union(part[0], v);
        }
    }
    let mut cut = cut.clone();
    // A vertex that touches no component would found a new one, which the vertices already kept
    // need not touch. So those that miss the first component go first: none of them is kept.
    let around = boundary(graph, &parts[0]);
    let (inner, outer): (Vec<usize>, Vec<usize>) = cut.iter().partition(|&v| around.contains(v));
    for v in outer.into_iter().chain(inner) {
        let mut touched: Vec<usize> =
            graph.neighbors(v).filter(|&u| !cut.contains(u)).map(|u| merged.find_mut(u)).collect();
        touched.sort_unstable();
        touched.dedup();
        if touched.len() < remaining {
            remaining = remaining + 1 - touched.len();
            cut.remove(v);
            for part in touched {
                merged.union(v, part);
            }
        }
    }
    Some(cut)
}
