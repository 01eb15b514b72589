//! A changing set, with the chosen neighbours of every vertex at hand.

use std::cell::Cell;

use crate::containers::{NONE, Placed, SparseSet};
use crate::formulation::{Cost, Formulation};
use crate::graph::VertexSet;
use crate::search::Work;

/// At each of these sizes the tables outgrow a cache, and an operation takes about twice as long.
const CACHE_STEPS: [usize; 2] = [15_000, 80_000];

#[derive(Clone, Copy)]
struct VertexState {
    /// Where its chosen neighbours start in `around`.
    start: u32,
    count: u32,
    need: u32,
    /// Its index in `members`.
    place: u32,
}

impl Placed for VertexState {
    #[inline]
    fn place(&mut self) -> &mut u32 {
        &mut self.place
    }
}

/// A set in which adding or removing a vertex takes time in proportion to its degree.
pub(super) struct Selection<'a> {
    pub(super) formulation: &'a Formulation,
    entries: Vec<VertexState>,
    around: Vec<u32>,
    members: SparseSet,
    cost: Cost,
    work: Cell<Work>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(formulation: &'a Formulation, set: &VertexSet) -> Self {
        let Formulation { graph, demands, .. } = formulation;
        let entry = |v| VertexState {
            start: graph.first_arc(v) as u32,
            count: 0,
            need: demands[v].outside,
            place: NONE,
        };
        let mut selection = Self {
            formulation,
            entries: graph.vertices().map(entry).collect(),
            around: vec![0; 2 * graph.edge_count()],
            members: SparseSet::default(),
            cost: 0,
            work: Cell::new((3 * graph.vertex_count() + graph.edge_count()) as Work),
        };
        set.iter().for_each(|vertex| selection.add(vertex));
        selection
    }

    #[inline]
    pub(super) fn contains(&self, vertex: usize) -> bool {
        self.entries[vertex].place != NONE
    }

    /// Whether `vertex` is outside the set and not forbidden.
    #[inline]
    pub(super) fn is_available(&self, vertex: usize) -> bool {
        !self.contains(vertex) && !self.formulation.forbidden.contains(vertex)
    }

    /// The index of the member `vertex` in [`Selection::members`].
    #[inline]
    pub(super) fn place(&self, vertex: usize) -> usize {
        self.entries[vertex].place as usize
    }

    pub(super) fn members(&self) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.members.iter().map(|&v| v as usize)
    }

    pub(super) fn member(&self, place: usize) -> usize {
        self.members[place] as usize
    }

    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    pub(super) fn cost(&self) -> Cost {
        self.cost
    }

    pub(super) fn to_set(&self) -> VertexSet {
        let mut set = VertexSet::with_capacity(self.entries.len());
        set.extend(self.members());
        self.charge(30 + 2 * self.len());
        set
    }

    /// The chosen neighbours of `vertex`.
    #[inline]
    pub(super) fn around(&self, vertex: usize) -> &[u32] {
        let VertexState { start, count, .. } = self.entries[vertex];
        &self.around[start as usize..(start + count) as usize]
    }

    /// The number of chosen neighbours of `vertex`.
    #[inline]
    pub(super) fn count(&self, vertex: usize) -> u32 {
        self.entries[vertex].count
    }

    /// How many more chosen neighbours `vertex` has than it needs.
    #[inline]
    pub(super) fn surplus(&self, vertex: usize) -> i64 {
        let VertexState { count, need, .. } = self.entries[vertex];
        i64::from(count) - i64::from(need)
    }

    /// Whether `vertex` is available and would have enough neighbours as a member.
    pub(super) fn can_join(&self, vertex: usize) -> bool {
        self.is_available(vertex) && self.count(vertex) >= self.formulation.demands[vertex].inside
    }

    /// Whether the demands that hold now also hold without the member `vertex`.
    pub(super) fn can_spare(&self, vertex: usize) -> bool {
        let Formulation { graph, demands, required, .. } = self.formulation;
        self.charge(5 + graph.degree(vertex));
        !required.contains(vertex)
            && self.count(vertex) >= demands[vertex].outside
            && graph.neighbors(vertex).all(|u| self.surplus(u) > 0)
    }

    /// Whether the set meets the demands and holds the required vertices.
    pub(super) fn meets_demands(&self) -> bool {
        let Formulation { graph, required, .. } = self.formulation;
        self.charge(graph.vertex_count());
        graph.vertices().all(|v| self.surplus(v) >= 0) && required.iter().all(|v| self.contains(v))
    }

    pub(super) fn add(&mut self, vertex: usize) {
        self.add_with(vertex, |_, _, _| {});
    }

    pub(super) fn remove(&mut self, vertex: usize) {
        self.remove_with(vertex, |_, _, _| {});
    }

    /// Adds `vertex`, and shows `visit` each neighbour with its new surplus and its other chosen
    /// neighbours.
    #[inline]
    pub(super) fn add_with(&mut self, vertex: usize, mut visit: impl FnMut(usize, i64, &[u32])) {
        debug_assert!(!self.contains(vertex));
        let Formulation { graph, demands, costs, .. } = self.formulation;
        self.entries[vertex].need = demands[vertex].inside;
        self.members.insert(vertex, &mut self.entries);
        self.cost += costs[vertex];
        for u in graph.neighbors(vertex) {
            let entry = &mut self.entries[u];
            let (start, end) = (entry.start as usize, (entry.start + entry.count) as usize);
            entry.count += 1;
            self.around[end] = vertex as u32;
            visit(u, i64::from(entry.count) - i64::from(entry.need), &self.around[start..end]);
        }
        self.charge(15 + 4 * graph.degree(vertex));
    }

    /// The reverse of [`Selection::add_with`].
    #[inline]
    pub(super) fn remove_with(&mut self, vertex: usize, mut visit: impl FnMut(usize, i64, &[u32])) {
        let Formulation { graph, demands, costs, .. } = self.formulation;
        self.members.remove(vertex, &mut self.entries);
        self.entries[vertex].need = demands[vertex].outside;
        self.cost -= costs[vertex];
        let mut scanned = 0;
        for u in graph.neighbors(vertex) {
            let entry = &mut self.entries[u];
            entry.count -= 1;
            let end = (entry.start + entry.count) as usize;
            let last = self.around[end];
            let rest = &mut self.around[entry.start as usize..end];
            for other in rest.iter_mut() {
                *other = if *other == vertex as u32 { last } else { *other };
            }
            scanned += rest.len();
            visit(u, i64::from(entry.count) - i64::from(entry.need), rest);
        }
        self.charge(15 + 8 * graph.degree(vertex) + scanned / 2);
    }

    /// Counts about `nanoseconds` of work done on this set.
    #[inline]
    pub(super) fn charge(&self, nanoseconds: usize) {
        self.work.set(self.work.get() + nanoseconds as Work);
    }

    /// The work counted since the last call.
    #[inline]
    pub(super) fn take_work(&self) -> Work {
        self.work.take() << CACHE_STEPS.iter().filter(|&&size| self.entries.len() > size).count()
    }
}
