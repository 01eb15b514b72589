//! The weighted search for large connected sets, on one small region of the graph at a time.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

use super::BackboneSearch;
use super::floods::Floods;
use super::outbox::Outbox;
use super::selection::Selection;
use crate::containers::NONE;
use crate::formulation::{Demand, Formulation, Structure};
use crate::graph::{Graph, VertexSet};
use crate::search::{Budget, Incumbent, MILLISECOND, Random, Relation, Subject, Subproblem, Turn, Work};

/// A region takes in vertices until it has its share of the members, or this many arcs. Small
/// regions are searched best, but telling the pieces around one apart takes longer in a larger set.
const SHARE: usize = 128;
const MIN_MEMBERS: usize = 200;
const MAX_MEMBERS: usize = 1_500;
const MAX_ARCS: usize = 200_000;
/// The work for each member of a region starts here, and grows by as much with every pass.
const EFFORT: Work = 20_000;
/// A region cannot be resumed, so it gets this much work even if the turn is shorter.
const LEAST_TURN: Work = 10 * MILLISECOND;
/// The next region lies around the least searched of this many random members.
const CENTRE_SAMPLES: usize = 8;

/// Whether regions of `graph` are mostly closed, as in geometric graphs, meshes and road maps. In an
/// expander, nearly every vertex of a region is tied down from outside.
pub(super) fn has_regions(graph: &Graph) -> bool {
    /// About the vertices of a region.
    const SIZE: usize = 1_000;
    let (mut inner, mut all) = (0, 0);
    for centre in graph.vertices().step_by(graph.vertex_count() / CENTRE_SAMPLES + 1) {
        let (mut region, mut inside) = (vec![centre], VertexSet::from_iter([centre]));
        for head in 0..SIZE {
            let Some(&vertex) = region.get(head) else { break };
            let room = SIZE - region.len();
            region.extend(graph.neighbors(vertex).filter(|&v| inside.insert(v)).take(room));
            inner += graph.neighbors_in(vertex, &inside);
            all += graph.degree(vertex);
        }
    }
    3 * inner > 2 * all
}

/// Each region becomes a problem of its own, in which every piece of the set outside it is one
/// required vertex. It fits the cache, and its steps cost the same however large the graph is.
pub(super) struct Regions<'a> {
    set: Selection<'a>,
    floods: Floods,
    random: Random,
    region: Vec<usize>,
    /// The index of each vertex in `region`.
    places: Vec<u32>,
    visits: Vec<u32>,
    searched_members: usize,
    /// The best set of the region that is being searched.
    pending: Option<Incumbent<'static>>,
}

impl<'a> Regions<'a> {
    /// Starts from the feasible set `start`. `None` if a region would be open, or hold much of the set.
    pub(super) fn new(formulation: &'a Formulation, start: &VertexSet, seed: u64) -> Option<Self> {
        let count = formulation.vertex_count();
        (start.len() >= 3 * MIN_MEMBERS && has_regions(&formulation.graph)).then(|| Self {
            set: Selection::new(formulation, start),
            floods: Floods::new(count),
            random: Random::seed_from_u64(seed),
            region: Vec::new(),
            places: vec![NONE; count],
            visits: vec![0; count],
            searched_members: 0,
            pending: None,
        })
    }

    /// Searches breadth first from a centre, past the vertices whose degree would swamp the region.
    fn choose_region(&mut self) {
        let Self { set, random, region, places, visits, .. } = self;
        let graph = &set.formulation.graph;
        region.drain(..).for_each(|v| places[v] = NONE);
        let samples =
            (0..CENTRE_SAMPLES).map(|_| set.member(random.random_range(0..set.len() as u32) as usize));
        region.extend(samples.min_by_key(|&v| visits[v]));
        region.iter().for_each(|&centre| places[centre] = 0);
        let share = (set.len() / SHARE).clamp(MIN_MEMBERS, MAX_MEMBERS);
        let (mut head, mut members, mut arcs) = (0, 0, 0);
        while let Some(&vertex) = region.get(head) {
            head += 1;
            visits[vertex] = visits[vertex].saturating_add(1);
            for next in graph.neighbors(vertex) {
                if members >= share || arcs >= MAX_ARCS {
                    break;
                }
                if places[next] == NONE && graph.degree(next) < MAX_ARCS / 100 {
                    places[next] = region.len() as u32;
                    region.push(next);
                    members += usize::from(set.contains(next));
                    arcs += graph.degree(next);
                }
            }
        }
        set.charge(1_000 + 10 * arcs);
    }

    /// The problem of the region, and the current set in it. Its vertices are those of the region,
    /// then the pieces, and then the vertices outside whose demands depend on the region.
    fn subproblem(&mut self) -> (Formulation, VertexSet) {
        let (mut edges, pieces) = self.links_to_pieces();
        let Self { set, region, places, .. } = &*self;
        let Formulation { graph, demands, costs, required, forbidden, .. } = set.formulation;
        let from_outside =
            |v: usize| set.around(v).iter().filter(|&&u| places[u as usize] == NONE).count() as u32;
        let mut met: Vec<u32> = region.iter().map(|&v| from_outside(v)).collect();
        edges.iter().for_each(|&(place, _)| met[place as usize] -= 1);
        let rest = |(&v, met): (&usize, u32)| Demand {
            outside: demands[v].outside.saturating_sub(met),
            inside: demands[v].inside.saturating_sub(met),
        };
        let mut needs: Vec<Demand> = region.iter().zip(met).map(rest).collect();
        needs.resize(region.len() + pieces, Demand::default());
        let fixed = region.len()..needs.len();
        let mut dependants = FxHashMap::default();
        for (place, &vertex) in (0..).zip(region) {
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
            (0..region.len()).filter(|&place| keep(region[place])).collect::<Vec<_>>()
        };
        let mut part = Formulation::new(&Graph::from_pairs(needs.len(), edges));
        part.structure = Structure::Connected;
        part.costs = region.iter().map(|&v| costs[v]).collect();
        part.costs.resize(needs.len(), 0);
        part.required
            .extend(those(&|v| required.contains(v) && set.contains(v)).into_iter().chain(fixed.clone()));
        part.forbidden.extend(those(&|v| forbidden.contains(v)).into_iter().chain(fixed.end..needs.len()));
        part.demands = needs;
        (part, those(&|v| set.contains(v)).into_iter().chain(fixed).collect())
    }

    /// The edges from the region to the pieces of the set outside it, and the number of those.
    fn links_to_pieces(&mut self) -> (Vec<(u32, u32)>, usize) {
        let Self { set, floods, region, places, .. } = self;
        let outside = |v: usize| set.around(v).iter().copied().filter(|&u| places[u as usize] == NONE);
        let mut starts: Vec<u32> = region.iter().flat_map(|&v| outside(v)).collect();
        starts.sort_unstable();
        starts.dedup();
        floods.separate(set, &starts, |v| places[v] != NONE);
        let mut names = FxHashMap::default();
        let mut links = Vec::new();
        for (place, &vertex) in (0..).zip(region.iter()) {
            for member in outside(vertex) {
                let fresh = (region.len() + names.len()) as u32;
                links.push((place, *names.entry(floods.piece(member as usize)).or_insert(fresh)));
            }
        }
        links.sort_unstable();
        links.dedup();
        (links, names.len())
    }

    /// Asks for a search of the next region.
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

    /// Takes over the set that was `found` for the region.
    fn adopt(&mut self, found: &VertexSet) {
        for (place, &vertex) in self.region.iter().enumerate() {
            match (self.set.contains(vertex), found.contains(place)) {
                (false, true) => self.set.add(vertex),
                (true, false) => self.set.remove(vertex),
                _ => {}
            }
        }
    }
}

impl BackboneSearch for Regions<'_> {
    fn run(&mut self, outbox: &mut Outbox<'_>, budget: &mut Budget<'_>) -> Turn {
        if let Some(found) = self.pending.take().and_then(|region| region.best()) {
            self.adopt(&found);
            outbox.note(&self.set);
        }
        if outbox.goes_on(&self.set, budget) { self.restrict(budget) } else { Turn::Again }
    }
}
