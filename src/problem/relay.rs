use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::Formulation;
use crate::graph::gateway_paths::GatewayPaths;
use crate::graph::{GoOn, Graph, VertexSet};

/// A relay network: the set holds the [gateways](crate::Instance::gateways), every client has a
/// member in range, and every member has a path of [links](crate::Instance::links) through members
/// to a gateway. On a plain graph every vertex is a site and a client, and the edges are the links.
///
/// ```
/// use domination::{Instance, problem::Relay};
///
/// let street = Instance::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)])?.gateways([0])?;
/// assert_eq!(street.solve(&Relay::new())?.set(), Some(&[0, 1, 2, 3][..]));
/// assert_eq!(street.solve(&Relay::new().within_hops(2)?)?.set(), None);
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relay {
    paths: GatewayPaths,
}

impl Relay {
    /// The problem with paths of any length, and no failures.
    pub fn new() -> Self {
        Self { paths: GatewayPaths { hops: None, failures: 0 } }
    }

    /// Lets the path from a member to a gateway have at most `s` links.
    ///
    /// # Errors
    /// `s = 0`.
    pub fn within_hops(mut self, s: usize) -> Result<Self, Error> {
        self.paths.hops = Some(Error::positive("s", s)?.min(Graph::MAX_VERTICES));
        Ok(self)
    }

    /// Asks that the network still works after any `r - 1` members leave. Gateways never do, so a
    /// client needs a gateway or `r` members in range.
    ///
    /// # Errors
    /// `r = 0`.
    pub fn robust(mut self, r: usize) -> Result<Self, Error> {
        self.paths.failures = Error::positive("r", r)? - 1;
        Ok(self)
    }

    /// For each vertex, how many members it needs in range, itself included.
    fn needs(&self, graph: &Graph) -> Vec<usize> {
        let mut needs = vec![self.paths.failures + 1; graph.vertex_count()];
        for gateway in graph.gateways().iter() {
            graph.outward().neighbors(gateway).chain([gateway]).for_each(|vertex| needs[vertex] = 0);
        }
        needs
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        if let Some(vertex) = graph.gateways().iter().find(|&gateway| !set.contains(gateway)) {
            return Err(Violation::MissingRequired { vertex });
        }
        let needs = self.needs(graph);
        definitions::dominates(graph, set, 1, go_on, |v| needs[v].saturating_sub(set.contains(v).into()))?;
        match self.paths.first_outage(graph.links(), &graph.gateways(), set, go_on) {
            Some((vertex, failed)) => Err(Violation::CutOff { vertex, limit: self.paths.hops, failed }),
            None => Ok(()),
        }
    }
}

impl Default for Relay {
    fn default() -> Self {
        Self::new()
    }
}

impl DominationProblem for Relay {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        let mut formulation = Formulation::new(graph);
        for (vertex, need) in self.needs(graph).into_iter().enumerate() {
            formulation.demand(vertex, need, need.saturating_sub(1))?;
        }
        formulation.required = graph.gateways();
        formulation.gateway_paths = Some(self.paths);
        Ok(formulation)
    }

    checks_by_test!();

    fn validate(&self, graph: &Graph) -> Result<(), Error> {
        if graph.gateways().is_empty() {
            let expected = "at least one site for a relay network";
            return Err(Error::InvalidParameter { name: "gateways", value: "empty".into(), expected });
        }
        Ok(())
    }

    takes_servers!();
}
