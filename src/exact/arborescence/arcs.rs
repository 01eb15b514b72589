//! The arcs that a spanning tree of some best set may need.

use crate::containers::{Lists, NONE};
use crate::formulation::{Cost, Formulation};
use crate::graph::arc_flow::ArcFlow;
use crate::reduce::next_to_all;
use crate::search::{Work, Yielder};

/// A flow of this much shows that no cut is light, even where capacities are a little above the point.
const ENOUGH: f32 = 1.05;

pub(super) struct Arcs {
    /// For each vertex, the arcs into it.
    pub(super) into: Lists<u32>,
    /// The root of the tree, which is no vertex, is the number of vertices.
    pub(super) tails: Vec<u32>,
    /// What the head of each arc costs, unless it is required.
    pub(super) costs: Vec<Cost>,
}

impl Arcs {
    /// A child is left out if a sibling that costs no more is next to all that it adds to their parent.
    /// In a breadth-first tree that sibling can take its place, which makes no member deeper and changes
    /// nothing nearer to the root. So such exchanges end, with a set that needs no other arcs.
    pub(super) async fn new(formulation: &Formulation, yielder: &mut Yielder<'_>) -> Self {
        let Formulation { graph, required, forbidden, costs, .. } = formulation;
        let (count, roots) = (graph.vertex_count(), roots(formulation));
        let price = |v: usize| if required.contains(v) { 0 } else { costs[v] };
        let mut is_root = vec![false; count];
        roots.iter().for_each(|&v| is_root[v] = true);
        let (mut near, mut kept, mut children) = (vec![NONE; count], vec![NONE; count], Lists::default());
        for parent in graph.vertices() {
            let (mark, mut work) = (parent as u32, 0);
            graph.neighbors(parent).chain([parent]).for_each(|v| near[v] = mark);
            let mut candidates: Vec<(usize, Vec<usize>)> = (graph.neighbors(parent))
                .filter(|&v| !forbidden.contains(v) && !forbidden.contains(parent))
                .map(|v| (v, graph.neighbors(v).filter(|&u| near[u] != mark).collect()))
                .collect();
            candidates.sort_by_key(|(v, added)| (price(*v), std::cmp::Reverse(added.len())));
            for (child, added) in candidates {
                work += 100 + 3 * graph.degree(child) as Work;
                let has_rival = next_to_all(graph, &added, |v| kept[v] == mark, &mut work).next().is_some();
                if required.contains(child) || !(added.is_empty() || has_rival) {
                    kept[child] = mark;
                    // The arc from the root enters every region that this one would.
                    children.extend((!is_root[child]).then_some(child as u32));
                }
            }
            children.close();
            yielder.spend(work).await;
        }
        children.extend(roots.into_iter().map(|v| v as u32));
        children.close();
        let mut arcs = Self { into: Lists::default(), tails: Vec::new(), costs: Vec::new() };
        for (head, parents) in children.transposed(count, |parent, child| (child, parent)).iter().enumerate()
        {
            arcs.into.extend((arcs.tails.len() as u32..).take(parents.len()));
            arcs.into.close();
            arcs.tails.extend(parents);
            arcs.costs.resize(arcs.tails.len(), price(head));
        }
        arcs
    }

    pub(super) fn network(&self, capacity: impl Fn(usize) -> f32) -> ArcFlow {
        let ends = self
            .into
            .iter()
            .zip(0..)
            .flat_map(|(into, head)| into.iter().map(move |&arc| (arc as usize, head)));
        ArcFlow::new(self.into.count() + 1, ends.map(|(arc, head)| (self.tails[arc], head, capacity(arc))))
    }

    /// The arcs, in rising order, into the least region around `group` that is entered least, if that is
    /// by less than about 1. The region holds neither the root nor a vertex that `is_far`.
    pub(super) fn light_cut(
        &self,
        network: &mut ArcFlow,
        group: impl Iterator<Item = usize> + Clone,
        is_far: impl Fn(usize) -> bool,
    ) -> Option<Vec<u32>> {
        let mut region =
            network.light_region(group, ENOUGH, |v| v == self.into.count() || is_far(v))?.to_vec();
        region.sort_unstable();
        let into = region.iter().flat_map(|&v| self.into.get(v as usize)).copied();
        Some(into.filter(|&arc| !network.is_inside(self.tails[arc as usize] as usize)).collect())
    }
}

/// A few vertices of which every set holds one.
fn roots(formulation: &Formulation) -> Vec<usize> {
    let Formulation { graph, required, forbidden, .. } = formulation;
    let dominators = |v: usize| graph.neighbors(v).chain([v]).filter(|&u| !forbidden.contains(u));
    match required.iter().next() {
        Some(vertex) => vec![vertex],
        None => {
            graph.vertices().min_by_key(|&v| dominators(v).count()).into_iter().flat_map(dominators).collect()
        }
    }
}
