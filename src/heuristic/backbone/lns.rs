//! Large neighbourhood search for connected sets: the weighted search, on one small part of the graph at a time.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

use super::BackboneSearch;
use super::best_set::BestSet;
use super::local_bfs::LocalBfs;
use super::selection::Selection;
use crate::containers::NONE;
use crate::formulation::{Demand, Formulation, Structure};
use crate::graph::{Graph, VertexSet};
use crate::search::{Budget, Incumbent, MILLISECOND, Random, Relation, Subject, Subproblem, Turn, Work};

/// A neighbourhood takes in vertices until it has its share of the members, or this many arcs. Small
/// neighbourhoods are searched best, but telling the pieces around one apart takes longer in a larger set.
const SHARE: usize = 128;
const MIN_MEMBERS: usize = 200;
const MAX_MEMBERS: usize = 1_500;
const MAX_ARCS: usize = 200_000;
/// The work for each member of a neighbourhood starts here, and grows by as much with every pass.
const EFFORT: Work = 20_000;
/// A neighbourhood cannot be resumed, so it gets this much work even if the turn is shorter.
const LEAST_TURN: Work = 10 * MILLISECOND;
/// The next neighbourhood lies around the least searched of this many random members.
const CENTRE_SAMPLES: usize = 8;

/// Whether neighbourhoods of `graph` are mostly closed, as in geometric graphs, meshes and road maps. In an
/// expander, nearly every vertex of a neighbourhood is tied down from outside.
pub(super) fn has_regions(graph: &Graph) -> bool {
    /// About the vertices of a neighbourhood.
    const SIZE: usize = 1_000;
    let (mut inner, mut all) = (0, 0);
    for centre in graph.vertices().step_by(graph.vertex_count() / CENTRE_SAMPLES + 1) {
        let (mut neighbourhood, mut inside) = (vec![centre], VertexSet::from_iter([centre]));
        for head in 0..SIZE {
            let Some(&vertex) = neighbourhood.get(head) else { break };
            let room = SIZE - neighbourhood.len();
            neighbourhood.extend(graph.neighbors(vertex).filter(|&v| inside.insert(v)).take(room));
            inner += graph.neighbors_in(vertex, &inside);
            all += graph.degree(vertex);
        }
    }
    3 * inner > 2 * all
}

/// Each neighbourhood becomes a problem of its own, in which every piece of the set outside it is one
/// required vertex. It fits the cache, and its steps cost the same however large the graph is.
pub(super) struct Lns<'a> {
    set: Selection<'a>,
    bfs: LocalBfs,
    random: Random,
    neighbourhood: Vec<usize>,
    /// The index of each vertex in `neighbourhood`.
    places: Vec<u32>,
    visits: Vec<u32>,
    searched_members: usize,
    /// The best set of the neighbourhood that is being searched.
    pending: Option<Incumbent<'static>>,
}

impl<'a> Lns<'a> {
    /// Starts from the feasible set `start`. `None` if a neighbourhood would be open, or hold much of the set.
    pub(super) fn new(formulation: &'a Formulation, start: &VertexSet, seed: u64) -> Option<Self> {
        let count = formulation.vertex_count();
        (start.len() >= 3 * MIN_MEMBERS && has_regions(&formulation.graph)).then(|| Self {
            set: Selection::new(formulation, start),
            bfs: LocalBfs::new(count),
            random: Random::seed_from_u64(seed),
            neighbourhood: Vec::new(),
            places: vec![NONE; count],
            visits: vec![0; count],
            searched_members: 0,
            pending: None,
        })
    }

    /// Searches breadth first from a centre, past the vertices whose degree would swamp the neighbourhood.
    fn choose_region(&mut self) {
        let Self { set, random, neighbourhood, places, visits, .. } = self;
        let graph = &set.formulation.graph;
        neighbourhood.drain(..).for_each(|v| places[v] = NONE);
        let samples =
            (0..CENTRE_SAMPLES).map(|_| set.member(random.random_range(0..set.len() as u32) as usize));
        neighbourhood.extend(samples.min_by_key(|&v| visits[v]));
        neighbourhood.iter().for_each(|&centre| places[centre] = 0);
        let share = (set.len() / SHARE).clamp(MIN_MEMBERS, MAX_MEMBERS);
        let (mut head, mut members, mut arcs) = (0, 0, 0);
        while let Some(&vertex) = neighbourhood.get(head) {
            head += 1;
            visits[vertex] = visits[vertex].saturating_add(1);
            for next in graph.neighbors(vertex) {
                if members >= share || arcs >= MAX_ARCS {
                    break;
                }
                if places[next] == NONE && graph.degree(next) < MAX_ARCS / 100 {
                    places[next] = neighbourhood.len() as u32;
                    neighbourhood.push(next);
                    members += usize::from(set.contains(next));
                    arcs += graph.degree(next);
                }
            }
        }
        set.charge(1_000 + 10 * arcs);
    }

    /// The problem of the neighbourhood, and the current set in it. Its vertices are those of the neighbourhood,
    /// then the pieces, and then the vertices outside whose demands depend on the neighbourhood.
    fn subproblem(&mut self) -> (Formulation, VertexSet) {
        let (mut edges, pieces) = self.links_to_pieces();
        let Self { set, neighbourhood, places, .. } = &*self;
        let Formulation { graph, demands, costs, required, forbidden, .. } = set.formulation;
        let from_outside =
            |v: usize| set.around(v).iter().filter(|&&u| places[u as usize] == NONE).count() as u32;
        let mut met: Vec<u32> = neighbourhood.iter().map(|&v| from_outside(v)).collect();
        edges.iter().for_each(|&(place, _)| met[place as usize] -= 1);
        let rest = |(&v, met): (&usize, u32)| Demand {
            outside: demands[v].outside.saturating_sub(met),
            inside: demands[v].inside.saturating_sub(met),
        };
        let mut needs: Vec<Demand> = neighbourhood.iter().zip(met).map(rest).collect();
        needs.resize(neighbourhood.len() + pieces, Demand::default());
        let fixed = neighbourhood.len()..needs.len();
        let mut dependants = FxHashMap::default();
        for (place, &vertex) in (0..).zip(neighbourhood) {
            for next in graph.neighbors(vertex) {
                let other = match places[next] {
                    NONE => *dependants.entry(next).or_insert_with(|| {
                        let need = i64::from(set.count(next) - from_outside(next)) - set.surplus(next);
                        set.charge(10 + set.count(next) as usize);
                        needs.extend((need > 0).then_some(Demand { outside: need as u32, inside: 0 }));
                        if need > 0 { needs.len() as u32 - 1 } else { 0 }
                    }),
                    other => other,
                };
                edges.extend((place < other).then_some((place, other)));
            }
        }
        let those = |keep: &dyn Fn(usize) -> bool| {
            (0..neighbourhood.len()).filter(|&place| keep(neighbourhood[place])).collect::<Vec<_>>()
        };
        let mut part = Formulation::new(&Graph::from_pairs(needs.len(), edges));
        part.structure = Structure::Connected;
        part.costs = neighbourhood.iter().map(|&v| costs[v]).collect();
        part.costs.resize(needs.len(), 0);
        part.required
            .extend(those(&|v| required.contains(v) && set.contains(v)).into_iter().chain(fixed.clone()));
        part.forbidden.extend(those(&|v| forbidden.contains(v)).into_iter().chain(fixed.end..needs.len()));
        part.demands = needs;
        (part, those(&|v| set.contains(v)).into_iter().chain(fixed).collect())
    }

    /// The edges from the neighbourhood to the pieces of the set outside it, and the number of those.
    fn links_to_pieces(&mut self) -> (Vec<(u32, u32)>, usize) {
        let Self { set, bfs, neighbourhood, places, .. } = self;
        let outside = |v: usize| set.around(v).iter().copied().filter(|&u| places[u as usize] == NONE);
        let mut starts: Vec<u32> = neighbourhood.iter().flat_map(|&v| outside(v)).collect();
        starts.sort_unstable();
        starts.dedup();
        bfs.separate(set, &starts, |v| places[v] != NONE);
        let mut names = FxHashMap::default();
        let mut links = Vec::new();
        for (place, &vertex) in (0..).zip(neighbourhood.iter()) {
            for member in outside(vertex) {
                let fresh = (neighbourhood.len() + names.len()) as u32;
                links.push((place, *names.entry(bfs.piece(member as usize)).or_insert(fresh)));
            }
        }
        links.sort_unstable();
        links.dedup();
        (links, names.len())
    }

    /// Asks for a search of the next neighbourhood.
    fn restrict(&mut self, budget: &mut Budget<'_>) -> Turn {
        self.choose_region();
        let (part, start) = self.subproblem();
        debug_assert!(Selection::new(&part, &start).meets_demands());
        let members = (start.len() - part.required.len()).max(1);
        self.searched_members += members;
        let passes = (self.searched_members / self.set.len()) as Work;
        let effort =
            (EFFORT * members as Work).saturating_mul(1 + passes).min(budget.remaining().max(LEAST_TURN));
        budget.spend(60 * part.graph.edge_count() as Work);
        let part = Arc::new(part);
        let model = Subject::Graph(part.clone());
        // The check comes when the whole set is offered.
        let incumbent = Incumbent::new(move |set| Some(part.cost(set)));
        incumbent.offer(&start);
        self.pending = Some(incumbent.handle());
        Turn::Restrict(Subproblem { model, incumbent, relation: Relation::Restriction, weight: 1.0 }, effort)
    }

    /// Takes over the set that was `found` for the neighbourhood.
    fn adopt(&mut self, found: &VertexSet) {
        for (place, &vertex) in self.neighbourhood.iter().enumerate() {
            match (self.set.contains(vertex), found.contains(place)) {
                (false, true) => self.set.add(vertex),
                (true, false) => self.set.remove(vertex),
                _ => {}
            }
        }
    }
}

impl BackboneSearch for Lns<'_> {
    fn run(&mut self, best_set: &mut BestSet<'_>, budget: &mut Budget<'_>) -> Turn {
        if let Some(found) = self.pending.take().and_then(|neighbourhood| neighbourhood.best()) {
            self.adopt(&found);
            best_set.note(&self.set);
        }
        if best_set.goes_on(&self.set, budget) { self.restrict(budget) } else { Turn::Again }
    }
}
