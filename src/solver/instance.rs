use std::fmt::Debug;
use std::hash::Hash;
use std::sync::OnceLock;

use petgraph::Undirected;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};
use rustc_hash::FxHashMap;

use super::terms::GivenTerms;
use crate::formulation::{Formulation, Goal, Row};
use crate::graph::{Graph, VertexSet};
use crate::{DominationProblem, Error, Violation};

/// A graph with its weights, fixed vertices and starting set, in the caller's node ids `N`.
/// Each method that sets one of those takes O(n).
///
/// ```
/// use domination::{Instance, Solver, problem::Dominating};
/// use petgraph::graphmap::UnGraphMap;
///
/// let network = UnGraphMap::<&str, ()>::from_edges([("a", "hub"), ("b", "hub"), ("b", "c")]);
/// let instance = Instance::new(&network)?
///     .weigh(|node| if node == "hub" { 5.0 } else { 1.0 })?
///     .forbid(["c"])?;
/// let outcome = Solver::new().solve_instance(&instance, &Dominating::new())?;
/// assert_eq!(outcome.set(), Some(&["a", "b"][..]));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Instance<N> {
    pub(crate) graph: Graph,
    pub(crate) ids: Vec<N>,
    pub(crate) weights: Option<Vec<f64>>,
    pub(super) values: Option<Vec<f64>>,
    pub(crate) required: VertexSet,
    pub(crate) forbidden: VertexSet,
    pub(crate) start: Option<VertexSet>,
    pub(crate) hint: Option<VertexSet>,
    pub(crate) known: Option<VertexSet>,
    pub(crate) terms: GivenTerms,
    places: OnceLock<FxHashMap<N, usize>>,
}

/// The result of [`Instance::check`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Verdict<N> {
    /// The set is feasible, with this value.
    Feasible(f64),
    /// The set is not feasible.
    Violated(Violation<N>),
}

/// An instance whose ids are the graph's own vertices `0..n`.
impl From<Graph> for Instance<usize> {
    fn from(graph: Graph) -> Self {
        Self::with_ids(graph.vertices().collect(), graph)
    }
}

impl<N: Copy + Eq + Hash + Debug> Instance<N> {
    /// Copies an undirected petgraph graph in O(n + m log Δ). Loops and parallel edges change
    /// nothing. A directed graph needs [`Instance::directed`], and does not compile here:
    ///
    /// ```compile_fail
    /// let directed = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1)]);
    /// domination::Instance::new(&directed);
    /// ```
    ///
    /// # Errors
    /// A graph past the limits of [`Graph`].
    pub fn new<G>(graph: G) -> Result<Self, Error>
    where
        G: IntoNodeIdentifiers<NodeId = N>
            + IntoEdgeReferences
            + NodeIndexable
            + GraphProp<EdgeType = Undirected>,
    {
        Ok(Self::copy(graph)?.0)
    }

    /// The instance of the edges of `graph` without their directions, and the vertex of each id.
    pub(super) fn copy<G>(graph: G) -> Result<(Self, impl Fn(N) -> usize), Error>
    where
        G: IntoNodeIdentifiers<NodeId = N> + IntoEdgeReferences + NodeIndexable,
    {
        let ids: Vec<N> = graph.node_identifiers().collect();
        let mut places = vec![usize::MAX; graph.node_bound()];
        for (place, &id) in ids.iter().enumerate() {
            places[graph.to_index(id)] = place;
        }
        let place = move |id: N| places.get(graph.to_index(id)).copied().unwrap_or(usize::MAX);
        let edges = graph.edge_references().map(|edge| (place(edge.source()), place(edge.target())));
        let compact = Graph::from_edges(ids.len(), edges)?;
        Ok((Self::with_ids(ids, compact), place))
    }

    /// The same instance with the vertices as their own ids.
    pub(crate) fn numbered(&self) -> Instance<usize> {
        let Self { graph, weights, values, required, forbidden, start, hint, terms, .. } = self.clone();
        Instance { weights, values, required, forbidden, start, hint, terms, ..graph.into() }
    }

    pub(super) fn with_ids(ids: Vec<N>, graph: Graph) -> Self {
        let (required, forbidden) = Default::default();
        Self {
            graph,
            ids,
            weights: None,
            values: None,
            required,
            forbidden,
            start: None,
            hint: None,
            known: None,
            terms: GivenTerms::default(),
            places: OnceLock::new(),
        }
    }

    /// Gives each vertex the weight that `weight` returns for its id, in place of 1.
    ///
    /// # Errors
    /// A weight that is negative or not finite.
    pub fn weigh(self, weight: impl FnMut(N) -> f64) -> Result<Self, Error> {
        let weights: Vec<f64> = self.ids.iter().copied().map(weight).collect();
        self.weights(weights)
    }

    /// Sets the weights from a list in the order of [`Instance::ids`].
    ///
    /// # Errors
    /// A list of the wrong length, or a weight that is negative or not finite.
    pub fn weights(mut self, weights: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        self.weights = Some(self.checked("weight", weights.into_iter().collect())?);
        Ok(self)
    }

    /// Says what covering each vertex is worth, in place of 1, by a list in the order of
    /// [`Instance::ids`]. It counts for [`MaxCoverage`](crate::problem::MaxCoverage), and with a
    /// [share](Instance::serve) or a [budget](Instance::budget).
    ///
    /// # Errors
    /// A list of the wrong length, or a value that is negative or not finite.
    pub fn values(mut self, values: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        self.values = Some(self.checked("value", values.into_iter().collect())?);
        Ok(self)
    }

    fn checked(&self, list: &'static str, weights: Vec<f64>) -> Result<Vec<f64>, Error> {
        Error::one_per_vertex(list, weights.len(), self.ids.len())?;
        let mut total = 0.0;
        for (id, &weight) in self.ids.iter().zip(&weights) {
            total += weight;
            if weight < 0.0 || !f64::is_finite(total) {
                return Err(Error::InvalidWeight { vertex: format!("{id:?}"), weight });
            }
        }
        Ok(weights)
    }

    /// Puts `vertices` in every set.
    ///
    /// # Errors
    /// A vertex that is not in the graph.
    pub fn require(mut self, vertices: impl IntoIterator<Item = N>) -> Result<Self, Error> {
        self.required.union_with(&self.locate(vertices)?);
        Ok(self)
    }

    /// Keeps `vertices` out of every set.
    ///
    /// # Errors
    /// A vertex that is not in the graph.
    pub fn forbid(mut self, vertices: impl IntoIterator<Item = N>) -> Result<Self, Error> {
        self.forbidden.union_with(&self.locate(vertices)?);
        Ok(self)
    }

    /// Gives the solver a feasible set to improve on. Solving fails with [`Error::InvalidStart`]
    /// if it is not feasible.
    ///
    /// # Errors
    /// A vertex that is not in the graph.
    pub fn start(mut self, set: impl IntoIterator<Item = N>) -> Result<Self, Error> {
        self.start = Some(self.locate(set)?);
        Ok(self)
    }

    /// For those who work on engines and separators: in a debug build, a bound or a cut that rules out
    /// this feasible set fails the run in the engine that made it. A release build ignores it.
    ///
    /// # Errors
    /// An unknown vertex.
    pub fn known_optimum(mut self, set: impl IntoIterator<Item = N>) -> Result<Self, Error> {
        self.known = Some(self.locate(set)?);
        Ok(self)
    }

    /// The graph in compact form.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The id of each vertex of [`Instance::graph`].
    pub fn ids(&self) -> &[N] {
        &self.ids
    }

    /// The vertex of [`Instance::graph`] that has this id. The first call takes O(n).
    ///
    /// # Errors
    /// An id that is not in the graph.
    pub fn index_of(&self, id: N) -> Result<usize, Error> {
        let places = self.places.get_or_init(|| self.ids.iter().copied().zip(0..).collect());
        places.get(&id).copied().ok_or_else(|| Error::unknown_vertex(id))
    }

    /// The row `Σ coefficient · x[id] ≥ bound` for [`Constrained`](crate::problem::Constrained), from
    /// `(id, coefficient)` terms. [`Row`]'s own constructors take indices, which need not be the ids.
    ///
    /// ```
    /// use domination::Instance;
    /// use domination::problem::{Constrained, Dominating};
    ///
    /// let path = Instance::from_edges([(2, 1), (1, 0)])?;
    /// let problem = Constrained::new(Dominating::new(), [path.row([(0, 1)], 1)?, path.at_most([1], 0)?]);
    /// assert_eq!(path.solve(&problem)?.set(), Some(&[2, 0][..]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// An id that is not in the graph.
    pub fn row(&self, terms: impl IntoIterator<Item = (N, i32)>, bound: i32) -> Result<Row, Error> {
        let terms = terms.into_iter().map(|(id, coefficient)| Ok((self.index_of(id)?, coefficient)));
        Ok(Row::new(terms.collect::<Result<Vec<_>, Error>>()?, bound))
    }

    /// The [row](Instance::row) that chooses at least `count` of `ids`.
    ///
    /// # Errors
    /// An id that is not in the graph.
    pub fn at_least(&self, ids: impl IntoIterator<Item = N>, count: usize) -> Result<Row, Error> {
        Ok(Row::at_least(self.locate(ids)?.iter(), count))
    }

    /// The [row](Instance::row) that chooses at most `count` of `ids`.
    ///
    /// # Errors
    /// An id that is not in the graph.
    pub fn at_most(&self, ids: impl IntoIterator<Item = N>, count: usize) -> Result<Row, Error> {
        Ok(Row::at_most(self.locate(ids)?.iter(), count))
    }

    /// Tests `set` against the definition of `problem` and the fixed vertices, and gives its value
    /// or what it violates. It takes O(n + m) for a covering or a connected problem, and a search or a
    /// flow from each member for a distance, a club or a higher connectivity.
    ///
    /// ```
    /// use domination::{Instance, Verdict, problem::Dominating};
    ///
    /// let path = Instance::from_edges([("a", "b"), ("b", "c")])?;
    /// assert_eq!(path.check(&Dominating::new(), ["b"])?, Verdict::Feasible(1.0));
    /// assert!(matches!(path.check(&Dominating::new(), ["a"])?, Verdict::Violated(_)));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// A vertex that is not in the graph, or parameters that do not fit it.
    pub fn check(
        &self,
        problem: &dyn DominationProblem,
        set: impl IntoIterator<Item = N>,
    ) -> Result<Verdict<N>, Error> {
        self.validate(problem)?;
        if !self.terms.is_empty() {
            self.formulate(problem)?;
        }
        let set = self.locate(set)?;
        Ok(match self.violation(problem, &set) {
            Some(violation) => Verdict::Violated(violation),
            None => Verdict::Feasible(self.valuation(self.formulate(problem)?)(&set)),
        })
    }

    pub(crate) fn violation(&self, problem: &dyn DominationProblem, set: &VertexSet) -> Option<Violation<N>> {
        let with_terms = (!self.terms.is_empty()).then(|| self.formulate(problem).ok()).flatten();
        let check = check_fixings(&self.required, &self.forbidden, set).and_then(|()| match with_terms {
            Some(formulation) => formulation.check(problem, &self.graph, set, &|| false).unwrap_or(Ok(())),
            None => problem.check(&self.graph, set),
        });
        check.err().map(|violation| self.named(violation))
    }

    /// `violation` in the caller's ids.
    pub(super) fn named(&self, violation: Violation) -> Violation<N> {
        // A problem from outside the crate may name a vertex that does not exist.
        let mut is_known = true;
        violation.clone().map(|vertex| is_known &= vertex < self.ids.len());
        if is_known {
            violation.map(|vertex| self.ids[vertex])
        } else {
            Violation::Other { message: violation.to_string(), vertices: Vec::new() }
        }
    }

    fn validate(&self, problem: &dyn DominationProblem) -> Result<(), Error> {
        if !problem.takes_servers() {
            self.refuse_servers()?;
        }
        problem.validate(&self.graph)
    }

    pub(super) fn refuse_servers(&self) -> Result<(), Error> {
        let message = if self.terms.is_empty() {
            "this problem is defined only on plain graphs, without arcs, a reach, or sites and clients"
        } else {
            "this problem takes no share to serve, budget or capacity"
        };
        self.graph.is_plain().then_some(()).ok_or_else(|| Error::Unsupported(message.into()))
    }

    /// The problem's formulation with this instance's fixed vertices, and unit costs.
    pub(crate) fn formulate(&self, problem: &dyn DominationProblem) -> Result<Formulation, Error> {
        self.validate(problem)?;
        let mut formulation = problem.formulate(&self.graph)?;
        Error::one_per_vertex("formulation's demand", formulation.vertex_count(), self.ids.len())?;
        formulation.required.union_with(&self.required);
        formulation.forbidden.union_with(&self.forbidden);
        self.impose_terms(&mut formulation)?;
        Ok(formulation)
    }

    /// What each vertex adds to the value of a set under `goal`.
    pub(crate) fn counted_weights(&self, goal: Goal) -> Vec<f64> {
        match goal {
            Goal::LeastWeight => self.weights.clone().unwrap_or_else(|| vec![1.0; self.ids.len()]),
            _ => self.worths(),
        }
    }

    /// Gives the value of a set as the caller counts it.
    pub(crate) fn valuation(&self, formulation: Formulation) -> impl Fn(&VertexSet) -> f64 + use<N> {
        let counted_weights = self.counted_weights(formulation.goal);
        let (scale, costs) = formulation.scale(&counted_weights);
        let formulation = Formulation { costs, ..formulation };
        move |set| scale.value_of_set(&formulation, &counted_weights, set, formulation.cost(set))
    }

    pub(super) fn locate(&self, vertices: impl IntoIterator<Item = N>) -> Result<VertexSet, Error> {
        vertices.into_iter().map(|id| self.index_of(id)).collect()
    }
}

pub(super) fn check_fixings(
    required: &VertexSet,
    forbidden: &VertexSet,
    set: &VertexSet,
) -> Result<(), Violation> {
    if let Some(vertex) = required.iter().find(|&v| !set.contains(v)) {
        return Err(Violation::MissingRequired { vertex });
    }
    if let Some(vertex) = forbidden.iter().find(|&v| set.contains(v)) {
        return Err(Violation::Forbidden { vertex });
    }
    Ok(())
}
