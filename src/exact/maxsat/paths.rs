//! Clauses that put a short path between two members, made only for the vertices that need them.

use rustc_hash::FxHashMap;

use super::encoding::variable_of;
use super::sat::{Literal, Sat};
use crate::formulation::Formulation;
use crate::graph::VertexSet;
use crate::graph::traversal::Bfs;
use crate::search::Budget;

pub(super) struct Paths<'a> {
    formulation: &'a Formulation,
    hops: u32,
    /// From the present source: through the members, and through all that may be chosen.
    inside: Bfs,
    possible: Bfs,
    /// The vertices whose pairs all have their clause.
    joined: VertexSet,
    /// For a source, a vertex and a number of hops: true only if so short a path of members ends there.
    reached: FxHashMap<[u32; 3], Literal>,
    /// Those of them that have no clauses yet.
    undefined: Vec<([u32; 3], Literal)>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(formulation: &'a Formulation, s: usize) -> Self {
        let count = formulation.vertex_count();
        let (inside, possible) = (Bfs::new(count), Bfs::new(count));
        Self {
            formulation,
            hops: s.min(count) as u32,
            inside,
            possible,
            joined: VertexSet::default(),
            reached: FxHashMap::default(),
            undefined: Vec::new(),
        }
    }

    /// If a member of `set` is too far from `source`, demands a path from there to any member, and says so.
    pub(super) fn join(
        &mut self,
        source: usize,
        set: &VertexSet,
        sat: &mut Sat,
        budget: &mut Budget<'_>,
    ) -> bool {
        let (Formulation { graph, forbidden, .. }, hops) = (self.formulation, self.hops as usize);
        self.inside.run(graph, [source], hops, |v| set.contains(v));
        budget.spend(self.inside.work(graph, hops));
        if self.inside.order().len() == set.len() || !self.joined.insert(source) {
            return false;
        }
        self.possible.run(graph, [source], hops, |v| !forbidden.contains(v));
        budget.spend(self.possible.work(graph, hops));
        let is_new =
            |v: &usize| !(self.joined.contains(*v) || forbidden.contains(*v) || graph.has_edge(source, *v));
        for target in graph.vertices().filter(is_new).collect::<Vec<usize>>() {
            let ways = self.ways([source as u32, target as u32, self.hops], sat);
            sat.add_clause(ways.into_iter().chain([source, target].map(|end| -variable_of(end))));
        }
        while let Some((key, literal)) = self.undefined.pop() {
            let ways = self.ways(key, sat);
            sat.add_clause(ways.into_iter().chain([-literal]));
            sat.add_clause([variable_of(key[1] as usize), -literal]);
        }
        true
    }

    /// The literals of which one holds if `vertex`, which is not next to `source`, is within `hops` of it.
    fn ways(&mut self, [source, vertex, hops]: [u32; 3], sat: &mut Sat) -> Vec<Literal> {
        let Self { formulation, possible, reached, undefined, .. } = self;
        let before = formulation.graph.neighbors(vertex as usize).filter(|&v| possible.distance(v) < hops);
        let literal = |v: usize| match [source, v as u32, hops - 1] {
            _ if possible.distance(v) == 1 => variable_of(v),
            key => *reached.entry(key).or_insert_with(|| {
                let literal = sat.new_variable();
                undefined.push((key, literal));
                literal
            }),
        };
        before.map(literal).collect()
    }
}
