//! How a problem describes its feasible sets to the engines.

mod admission;
mod condition;
mod infeasibility;
mod linear;
mod row;
mod scale;
mod separator;
mod structure;
mod terms;

use std::sync::Arc;

pub use condition::Condition;
use condition::Conditioned;
pub use infeasibility::Infeasibility;
pub(crate) use infeasibility::MOST_NAMED;
pub use row::Row;
pub(crate) use scale::Scale;
pub use separator::{Cuts, Separator};
pub use structure::Structure;
pub(crate) use terms::{Quota, Terms};

use crate::Error;
use crate::graph::gateway_paths::GatewayPaths;
use crate::graph::traversal::{Bfs, components};
use crate::graph::{GoOn, Graph, VertexSet};

/// Weights on the integer scale that all engines compute in.
pub(crate) type Cost = u64;

/// How many chosen neighbours a vertex needs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Demand {
    /// When the vertex itself is not chosen.
    pub(crate) outside: u32,
    /// When it is chosen.
    pub(crate) inside: u32,
}

impl Demand {
    fn raise(&mut self, outside: usize, inside: usize) {
        let clamp = |need: usize| need.min(i32::MAX as usize) as u32;
        self.outside = self.outside.max(clamp(outside));
        self.inside = self.inside.max(clamp(inside));
    }

    pub(crate) fn when(self, is_chosen: bool) -> usize {
        (if is_chosen { self.inside } else { self.outside }) as usize
    }
}

/// What the cost of a set is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The sum of its members' costs.
    LeastWeight,
    /// The sum of the costs of the vertices that it neither holds nor reaches; it must have `size` members.
    MostCovered { size: usize },
    /// The worth that it leaves unserved, within the budget of the [`Terms`].
    MostServed,
}

/// The feasible sets of a problem on one graph: the service that each client demands, the structure
/// of the links between members, fixed vertices, and any further rows and separators.
///
/// Together these should allow exactly the sets that the problem's check accepts, and must allow
/// no fewer. Demands, the structure and rows with small positive coefficients open the way to
/// reductions and special engines. One that allows a set which the check refuses is solved
/// slowly: see [`Error::Disagreement`].
///
/// ```
/// use domination::formulation::{Formulation, Row, Structure};
/// use domination::graph::Graph;
///
/// // A connected dominating set that holds at most one of the vertices 0 and 2.
/// let graph = Graph::from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let mut formulation = Formulation::new(&graph);
/// formulation.declare(Structure::Connected)?;
/// formulation.add_row(Row::at_most([0, 2], 1))?;
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone)]
pub struct Formulation {
    pub(crate) graph: Graph,
    /// How far away a chosen vertex counts towards a demand.
    pub(crate) hops: usize,
    /// For each vertex, the others that can serve it and those that it can serve. They go only one
    /// hop until [`Formulation::list_reach`] has run.
    pub(crate) reach: Graph,
    pub(crate) served: Graph,
    pub(crate) demands: Vec<Demand>,
    /// The vertices that need as much from the other members when they are chosen themselves.
    pub(crate) total: VertexSet,
    pub(crate) required: VertexSet,
    pub(crate) forbidden: VertexSet,
    /// Independence, or a connected structure whose links are also the edges that serve.
    pub(crate) structure: Structure,
    /// A connected structure on links that say nothing of who serves whom.
    pub(crate) link_structure: Structure,
    /// The paths that members need along the links to the graph's gateways.
    pub(crate) gateway_paths: Option<GatewayPaths>,
    /// Without these, every demand must be met and nothing has a capacity.
    pub(crate) terms: Option<Arc<Terms>>,
    pub(crate) rows: Vec<Row>,
    /// The problem's own separators; those of the structure are added by the solver.
    pub(crate) separators: Vec<Arc<dyn Separator>>,
    pub(crate) condition: Option<Conditioned>,
    /// A vertex whose row is known to fail whatever is chosen.
    pub(crate) unservable: Option<usize>,
    pub(crate) goal: Goal,
    pub(crate) costs: Vec<Cost>,
}

impl Formulation {
    /// The formulation that allows every subset of `graph`'s vertices.
    pub fn new(graph: &Graph) -> Self {
        let count = graph.vertex_count();
        Self {
            graph: graph.clone(),
            hops: 1,
            reach: graph.inward().clone(),
            served: graph.outward().clone(),
            demands: vec![Demand::default(); count],
            total: VertexSet::default(),
            required: VertexSet::with_capacity(count),
            forbidden: VertexSet::with_capacity(count),
            structure: Structure::Free,
            link_structure: Structure::Free,
            gateway_paths: None,
            terms: None,
            rows: Vec::new(),
            separators: Vec::new(),
            condition: None,
            unservable: None,
            goal: Goal::LeastWeight,
            costs: vec![1; count],
        }
    }

    /// Demands `outside` chosen neighbours of `vertex` when it is not chosen, and `inside` when it
    /// is. Of several demands on one vertex the highest holds, and only a [client](Graph::is_client) has any.
    ///
    /// # Errors
    /// An unknown vertex.
    pub fn demand(&mut self, vertex: usize, outside: usize, inside: usize) -> Result<(), Error> {
        if self.graph.is_client(self.known(vertex)?) {
            self.demands[vertex].raise(outside, inside);
            if inside >= self.demands[vertex].when(false).max(1) {
                self.total.insert(vertex);
            } else if outside > self.demands[vertex].when(true) {
                self.total.remove(vertex);
            }
        }
        self.condition = None;
        Ok(())
    }

    /// Counts chosen vertices up to `hops` away towards every demand.
    ///
    /// # Errors
    /// `hops = 0`, or a declared structure that is connected.
    pub fn set_distance(&mut self, hops: usize) -> Result<(), Error> {
        self.hops = Error::positive("distance", hops)?;
        self.condition = None;
        self.refuse_connectivity_at_a_distance()
    }

    /// Puts `vertex` in every set.
    ///
    /// # Errors
    /// An unknown vertex.
    pub fn require(&mut self, vertex: usize) -> Result<(), Error> {
        self.required.insert(self.known(vertex)?);
        Ok(())
    }

    /// Keeps `vertex` out of every set.
    ///
    /// # Errors
    /// An unknown vertex.
    pub fn forbid(&mut self, vertex: usize) -> Result<(), Error> {
        self.forbidden.insert(self.known(vertex)?);
        Ok(())
    }

    /// Declares the shape that the chosen set has on the graph's edges. The solver supplies the
    /// separators that enforce it.
    ///
    /// On a plain graph a connected shape also dominates, and this adds the demands that follow. On
    /// one with arcs, a reach or clients, the edges only join members, and the demands alone say who is served.
    ///
    /// # Errors
    /// A parameter of 0, a second structure, or a connected structure at a distance above 1.
    pub fn declare(&mut self, structure: Structure) -> Result<(), Error> {
        if (self.structure, self.link_structure) != (Structure::Free, Structure::Free) {
            return Err(Error::Unsupported("a formulation declares at most one structure".into()));
        }
        structure.validate()?;
        self.condition = None;
        if structure.connectivity() > 0 && !self.graph.is_plain() {
            self.link_structure = structure;
            return Ok(());
        }
        self.impose(structure);
        self.refuse_connectivity_at_a_distance()
    }

    /// Adds a row that every feasible set satisfies.
    ///
    /// # Errors
    /// An unknown vertex.
    pub fn add_row(&mut self, row: Row) -> Result<(), Error> {
        row.terms().try_for_each(|(vertex, _)| self.known(vertex).map(drop))?;
        self.rows.push(row);
        Ok(())
    }

    /// Adds a family of rows that is too large to list.
    pub fn add_separator(&mut self, separator: impl Separator + 'static) {
        self.separators.push(Arc::new(separator));
    }

    /// The graph that it is for.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The vertices that are in every set.
    pub fn required(&self) -> &VertexSet {
        &self.required
    }

    /// The vertices that are in no set.
    pub fn forbidden(&self) -> &VertexSet {
        &self.forbidden
    }

    /// The weight of `vertex` on the solver's scale of whole numbers, as a [`Condition`] sees it, or 0
    /// for an unknown vertex. It is 1 while the problem is being formulated.
    pub fn vertex_cost(&self, vertex: usize) -> u64 {
        self.costs.get(vertex).copied().unwrap_or(0)
    }

    /// The formulation with the same demand on every vertex.
    pub(crate) fn uniform(graph: &Graph, outside: usize, inside: usize) -> Result<Self, Error> {
        let mut formulation = Self::new(graph);
        graph.vertices().try_for_each(|vertex| formulation.demand(vertex, outside, inside))?;
        Ok(formulation)
    }

    /// As [`Formulation::declare`], for a structure that is known to be valid here.
    pub(crate) fn impose(&mut self, structure: Structure) {
        self.structure = structure;
        for (vertex, demand) in self.demands.iter_mut().enumerate() {
            let (outside, inside) = structure.implied_demand(self.graph.is_universal(vertex));
            demand.raise(outside, inside);
        }
    }

    /// Lists the pairs within the distance, and says whether it was allowed to finish. The error
    /// says that there are more than `most_pairs`.
    pub(crate) fn list_reach(&mut self, most_pairs: usize, go_on: GoOn<'_>) -> Result<bool, Error> {
        if self.hops == 1 {
            return Ok(true);
        }
        let most_pairs = most_pairs.min(Graph::MAX_POWER_EDGES);
        let Some(power) = self.graph.inward().power_within(self.hops, most_pairs, go_on)? else {
            return Ok(false);
        };
        self.served = if self.graph.serves_along_edges() { power.clone() } else { power.reversed() };
        self.reach = power;
        Ok(true)
    }

    /// The vertices, the pairs within the distance, and as many for the rows.
    pub(crate) fn size(&self) -> usize {
        self.vertex_count() + self.reach.edge_count() + self.term_count() / 2
    }

    /// The nonzeros of the demands and the rows.
    pub(crate) fn entry_count(&self) -> usize {
        self.vertex_count() + 2 * self.reach.edge_count() + self.term_count()
    }

    fn term_count(&self) -> usize {
        self.rows.iter().map(|row| row.terms().len()).sum()
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.graph.vertex_count()
    }

    /// About how many vertices are neither required nor forbidden.
    pub(crate) fn free_count(&self) -> usize {
        self.vertex_count().saturating_sub(self.required.len() + self.forbidden.len())
    }

    /// Whether demands, fixings and the structure say everything, as exchange arguments assume.
    pub(crate) fn is_declarative(&self) -> bool {
        self.rows.is_empty() && self.separators.is_empty() && !self.has_links_or_terms()
    }

    pub(crate) fn has_links_or_terms(&self) -> bool {
        self.link_structure != Structure::Free || self.gateway_paths.is_some() || self.terms.is_some()
    }

    /// Whether this is a pure covering problem: adding a vertex to a set never breaks a demand.
    pub(crate) fn is_covering(&self) -> bool {
        self.separators.is_empty()
            && self.rows.iter().all(Row::is_covering)
            && self.structure == Structure::Free
            && !self.has_links_or_terms()
            && self.goal == Goal::LeastWeight
            && self.demands.iter().all(|demand| demand.inside <= demand.outside)
    }

    /// Whether the demands are those of connected domination, and nothing but the structure and the
    /// fixings asks for more.
    pub(crate) fn has_plain_demands(&self) -> bool {
        let plain =
            |vertex: usize| Demand { outside: 1, inside: u32::from(!self.graph.is_universal(vertex)) };
        self.is_declarative()
            && self.goal == Goal::LeastWeight
            && self.graph.vertices().all(|vertex| self.demands[vertex] == plain(vertex))
    }

    /// Whether this is connected domination, perhaps with fixings.
    pub(crate) fn is_plain_connected(&self) -> bool {
        matches!(self.structure, Structure::Connected | Structure::KConnected { k: 1 })
            && self.has_plain_demands()
    }

    /// The vertices that are not forbidden.
    pub(crate) fn allowed(&self) -> VertexSet {
        self.forbidden.complement(self.vertex_count())
    }

    /// The cost of `set` under the goal.
    pub(crate) fn cost(&self, set: &VertexSet) -> Cost {
        match (self.goal, &self.terms) {
            (Goal::LeastWeight, _) => set.iter().map(|v| self.costs[v]).sum(),
            (_, Some(terms)) => terms.total() - self.achieved(terms, set, &mut |_| true).worth,
            (_, None) => {
                self.costs.iter().sum::<Cost>()
                    - self.counted(set).iter().map(|v| self.costs[v]).sum::<Cost>()
            }
        }
    }

    /// The vertices that make up the value of `set`: its members, or all that it covers.
    pub(crate) fn counted(&self, set: &VertexSet) -> VertexSet {
        if self.goal == Goal::LeastWeight {
            return set.clone();
        }
        if let Some(terms) = &self.terms {
            return self.achieved(terms, set, &mut |_| true).served;
        }
        let mut search = Bfs::new(self.vertex_count());
        search
            .run(self.graph.outward(), set.iter(), self.hops, |_| true)
            .iter()
            .map(|&v| v as usize)
            .collect()
    }

    /// The `k` for which every vertex cut of the graph holds `k` members of every feasible set.
    pub(crate) fn cut_demand(&self) -> usize {
        let least = self.demands.iter().map(|demand| demand.outside as usize).min();
        self.structure.connectivity().min(least.unwrap_or(usize::MAX))
    }

    fn known(&self, vertex: usize) -> Result<usize, Error> {
        if vertex >= self.vertex_count() {
            return Err(Error::unknown_vertex(vertex));
        }
        Ok(vertex)
    }

    fn refuse_connectivity_at_a_distance(&self) -> Result<(), Error> {
        let graph = &self.graph;
        let is_clique = |part: &Vec<usize>| part.iter().all(|&v| graph.degree(v) + 1 == part.len());
        // Among cliques, distance changes nothing.
        if self.structure.connectivity() > 0
            && self.hops > 1
            && !components(graph, &VertexSet::full(graph.vertex_count())).iter().all(is_clique)
        {
            return Err(Error::Unsupported(
                "a distance above 1 is only defined for problems without connectivity".into(),
            ));
        }
        Ok(())
    }
}

impl std::fmt::Debug for Formulation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Formulation")
            .field("demands", &self.demands)
            .field("required", &self.required)
            .field("forbidden", &self.forbidden)
            .field("structure", &self.structure)
            .field("rows", &self.rows)
            .finish_non_exhaustive()
    }
}
