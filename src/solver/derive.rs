//! The instance on which a derived problem is solved.

use std::fmt::Debug;
use std::hash::Hash;

use super::instance::Instance;
use crate::formulation::{Formulation, Goal, Row};
use crate::graph::{Graph, VertexSet};
use crate::problem::{Derivation, DerivedProblem, Piece};
use crate::{DominationProblem, Error, Violation};

impl<N: Copy + Eq + Hash + Debug> Instance<N> {
    /// The instance whose vertices are the pieces of `problem`, and the problem to solve on it. A
    /// required vertex must hold a piece or be an end of one, and a forbidden one must not. The time
    /// is linear in the rows.
    ///
    /// ```
    /// use domination::problem::{Piece, Roman};
    /// use domination::{Instance, Solver};
    /// use petgraph::graphmap::UnGraphMap;
    ///
    /// let empire = UnGraphMap::<&str, ()>::from_edges([("Gaul", "Rome"), ("Egypt", "Rome"), ("Iberia", "Rome")]);
    /// let (levels, problem) = Instance::new(&empire)?.derive(Roman::new())?;
    /// let outcome = Solver::new().solve_instance(&levels, &problem)?;
    /// assert_eq!(outcome.set(), Some(&[Piece::Level { vertex: "Rome", level: 2 }][..]));
    /// # Ok::<(), domination::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of the problem; an instance with arcs, a reach or clients; or one with a starting set,
    /// which belongs on the derived instance.
    #[expect(clippy::type_complexity, reason = "an alias would hide what is returned")]
    pub fn derive<'a>(
        &self,
        problem: impl DerivedProblem + 'a,
    ) -> Result<(Instance<Piece<N>>, Box<dyn DominationProblem + 'a>), Error> {
        self.derive_within(problem, usize::MAX)
    }

    /// As [`Instance::derive`], for a solve with a [memory limit](crate::Solver::memory_limit) of `bytes`.
    ///
    /// # Errors
    /// Those of [`Instance::derive`], or a derived instance that leaves no room for a first set in `bytes`.
    #[expect(clippy::type_complexity, reason = "an alias would hide what is returned")]
    pub fn derive_within<'a>(
        &self,
        problem: impl DerivedProblem + 'a,
        bytes: usize,
    ) -> Result<(Instance<Piece<N>>, Box<dyn DominationProblem + 'a>), Error> {
        self.refuse_servers()?;
        if self.start.is_some() {
            return Err(Error::Unsupported("a starting set belongs on the derived instance".into()));
        }
        let mut derivation = Derivation::new(self.counted_weights(Goal::LeastWeight), bytes);
        Error::contain("the derivation", || problem.derive(&self.graph, &mut derivation))?;
        let ids = derivation.pieces.iter().map(|piece| piece.map(|vertex| self.ids[vertex])).collect();
        let edgeless = Graph::from_edges(derivation.pieces.len(), [])?;
        let mut instance =
            Instance::with_ids(ids, edgeless).weights(std::mem::take(&mut derivation.costs))?;
        let derived = Derived::new(Box::new(problem), derivation, self.numbered());
        instance.forbidden = derived.forbidden.clone();
        instance.required = self.required.clone();
        instance.required.intersect_with(&self.forbidden);
        Ok((instance, Box::new(derived)))
    }
}

/// A derived problem as a problem on its pieces. The first of those are the graph's own vertices,
/// so a violation names them as it is.
struct Derived<'a> {
    problem: Box<dyn DerivedProblem + 'a>,
    original: Instance<usize>,
    pieces: Vec<Piece>,
    rows: Vec<(usize, Row)>,
    forbidden: VertexSet,
}

impl<'a> Derived<'a> {
    fn new(problem: Box<dyn DerivedProblem + 'a>, derivation: Derivation, original: Instance<usize>) -> Self {
        let Derivation { pieces, mut rows, .. } = derivation;
        let count = original.graph.vertex_count();
        let mut forbidden = VertexSet::full(count);
        let mut held = vec![Vec::new(); count];
        for (number, piece) in pieces.iter().enumerate().skip(count) {
            for vertex in piece.vertices() {
                forbidden.extend(original.forbidden.contains(vertex).then_some(number));
                held[vertex].extend(original.required.contains(vertex).then_some(number));
            }
        }
        rows.extend(original.required.iter().map(|v| (v, Row::at_least(held[v].iter().copied(), 1))));
        Self { problem, original, pieces, rows, forbidden }
    }
}

impl DominationProblem for Derived<'_> {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        self.validate(graph)?;
        let most = |row: &Row| {
            row.terms().filter(|&(v, _)| !self.forbidden.contains(v)).map(|(_, c)| c.max(0)).sum()
        };
        Ok(Formulation {
            rows: self.rows.iter().map(|(_, row)| row.clone()).collect(),
            forbidden: self.forbidden.clone(),
            unservable: self.rows.iter().find(|(_, row)| row.bound() > most(row)).map(|&(vertex, _)| vertex),
            ..Formulation::new(graph)
        })
    }

    fn check(&self, _: &Graph, set: &VertexSet) -> Result<(), Violation> {
        if let Some(vertex) = set.iter().find(|&v| self.forbidden.contains(v) || v >= self.pieces.len()) {
            return Err(Violation::Forbidden { vertex });
        }
        let pieces: Vec<Piece> = set.iter().map(|number| self.pieces[number]).collect();
        let holders: VertexSet = pieces.iter().flat_map(|piece| piece.vertices()).collect();
        if let Some(vertex) = self.original.required.iter().find(|&v| !holders.contains(v)) {
            return Err(Violation::MissingRequired { vertex });
        }
        self.problem.check(&self.original.graph, &pieces)
    }

    fn validate(&self, graph: &Graph) -> Result<(), Error> {
        Error::one_per_vertex("piece", self.pieces.len(), graph.vertex_count())
    }
}
