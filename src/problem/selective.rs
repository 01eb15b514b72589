use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::Formulation;
use crate::graph::{GoOn, Graph, VertexSet};

/// Each vertex has a requirement of -1, 0 or 1. Outside the set it needs `|r|` neighbours in it,
/// and -1 bans it from the set (Definition 12).
///
/// ```
/// use domination::{Solver, problem::Selective};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
/// let outcome = Solver::new().solve(&path, &Selective::new([1, -1, 0, 0])?)?;
/// assert_eq!(outcome.value(), Some(1.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selective {
    roles: Vec<Role>,
    distance: usize,
}

impl Selective {
    /// The problem with one requirement per vertex.
    ///
    /// # Errors
    /// A requirement other than -1, 0 or 1.
    pub fn new(requirements: impl IntoIterator<Item = i64>) -> Result<Self, Error> {
        let role = |(position, value): (usize, i64)| match value {
            -1..=1 => Ok(Role::signed(value)),
            _ => Err(Error::InvalidRequirement { position, value, expected: "-1, 0 or 1" }),
        };
        let roles = requirements.into_iter().enumerate().map(role).collect::<Result<_, _>>()?;
        Ok(Self { roles, distance: 1 })
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        check(&self.roles, self.distance, graph, set, go_on)
    }
}

impl DominationProblem for Selective {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        formulate(&self.roles, self.distance, graph)
    }

    checks_by_test!();
    takes_servers!();

    fn validate(&self, graph: &Graph) -> Result<(), Error> {
        Error::one_per_vertex("requirement", self.roles.len(), graph.vertex_count())
    }
}

/// As [`Selective`] with any integers: a vertex outside the set needs `|r|` neighbours in it, and a
/// negative `r` bans it (Definition 13).
///
/// ```
/// use domination::{Solver, problem::GeneralizedSelective};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
/// let outcome = Solver::new().solve(&path, &GeneralizedSelective::new([0, -2, 0, 1]))?;
/// assert_eq!(outcome.value(), Some(2.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeneralizedSelective {
    roles: Vec<Role>,
    distance: usize,
}

impl GeneralizedSelective {
    /// The problem with one requirement per vertex.
    pub fn new(requirements: impl IntoIterator<Item = i64>) -> Self {
        Self { roles: requirements.into_iter().map(Role::signed).collect(), distance: 1 }
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        check(&self.roles, self.distance, graph, set, go_on)
    }
}

impl DominationProblem for GeneralizedSelective {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        formulate(&self.roles, self.distance, graph)
    }

    checks_by_test!();
    takes_servers!();

    fn validate(&self, graph: &Graph) -> Result<(), Error> {
        Error::one_per_vertex("requirement", self.roles.len(), graph.vertex_count())
    }
}

/// What a vertex asks for in a [`MixedSelective`] problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum MixedRequirement {
    /// `-1`: it stays outside the set and has a neighbour in it.
    Banned,
    /// `0`: nothing.
    Free,
    /// `1`: it is in the set or has a neighbour in it.
    Dominated,
    /// `+1`: it is in the set and has a neighbour in it.
    Paired,
}

/// As [`Selective`], and a vertex may also ask to be chosen together with a neighbour
/// (Definition 14).
///
/// ```
/// use domination::{Solver, problem::{MixedRequirement::*, MixedSelective}};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
/// let outcome = Solver::new().solve(&path, &MixedSelective::new([Paired, Free, Free, Banned]))?;
/// assert_eq!(outcome.value(), Some(3.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MixedSelective {
    roles: Vec<Role>,
    distance: usize,
}

impl MixedSelective {
    /// The problem with one requirement per vertex.
    pub fn new(requirements: impl IntoIterator<Item = MixedRequirement>) -> Self {
        let role = |requirement| match requirement {
            MixedRequirement::Banned => Role::Banned(1),
            MixedRequirement::Free => Role::Optional(0),
            MixedRequirement::Dominated => Role::Optional(1),
            MixedRequirement::Paired => Role::Paired,
        };
        Self { roles: requirements.into_iter().map(role).collect(), distance: 1 }
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        check(&self.roles, self.distance, graph, set, go_on)
    }
}

impl DominationProblem for MixedSelective {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        formulate(&self.roles, self.distance, graph)
    }

    checks_by_test!();
    takes_servers!();

    fn validate(&self, graph: &Graph) -> Result<(), Error> {
        Error::one_per_vertex("requirement", self.roles.len(), graph.vertex_count())
    }
}

at_a_distance!(Selective, GeneralizedSelective, MixedSelective);

/// A requirement with its ban kept apart from its count, so that lowering one leaves the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Optional(usize),
    Banned(usize),
    Paired,
}

impl Role {
    fn signed(requirement: i64) -> Self {
        let count = requirement.unsigned_abs().try_into().unwrap_or(usize::MAX);
        if requirement < 0 { Self::Banned(count) } else { Self::Optional(count) }
    }
}

fn formulate(roles: &[Role], distance: usize, graph: &Graph) -> Result<Formulation, Error> {
    Error::one_per_vertex("requirement", roles.len(), graph.vertex_count())?;
    let mut formulation = Formulation::new(graph);
    formulation.set_distance(distance)?;
    for (vertex, &role) in roles.iter().enumerate() {
        match role {
            Role::Optional(count) => formulation.demand(vertex, count, 0)?,
            Role::Banned(count) => {
                formulation.demand(vertex, count, 0)?;
                formulation.forbid(vertex)?;
            }
            Role::Paired => {
                formulation.demand(vertex, 1, 1)?;
                formulation.require(vertex)?;
            }
        }
    }
    Ok(formulation)
}

fn check(
    roles: &[Role],
    distance: usize,
    graph: &Graph,
    set: &VertexSet,
    go_on: GoOn<'_>,
) -> Result<(), Violation> {
    for (vertex, role) in roles.iter().enumerate() {
        match (role, set.contains(vertex)) {
            (Role::Banned(_), true) => return Err(Violation::Forbidden { vertex }),
            (Role::Paired, false) => return Err(Violation::MissingRequired { vertex }),
            _ => {}
        }
    }
    definitions::dominates(graph, set, distance, go_on, |vertex| match roles.get(vertex) {
        Some(&(Role::Optional(count) | Role::Banned(count))) if !set.contains(vertex) => count,
        Some(Role::Paired) => 1,
        _ => 0,
    })
}
