use super::{DominationProblem, Violation, definitions};
use crate::Error;
use crate::formulation::Formulation;
use crate::graph::{GoOn, Graph, VertexSet};

/// Each vertex outside the set has as many neighbours in it as its own requirement says
/// (Definition 15). A requirement above the degree forces the vertex into the set.
///
/// ```
/// use domination::{Solver, problem::Generalized};
/// use petgraph::graph::UnGraph;
///
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 4)]);
/// let outcome = Solver::new().solve(&path, &Generalized::new([0, 2, 0, 2, 0]))?;
/// assert_eq!(outcome.value(), Some(2.0));
/// # Ok::<(), domination::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generalized {
    requirements: Requirements,
    distance: usize,
    is_total: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Requirements {
    Listed(Vec<usize>),
    ShareOfDegree { numerator: u64, denominator: u128 },
}

impl Generalized {
    /// The problem with one requirement per vertex.
    pub fn new(requirements: impl IntoIterator<Item = usize>) -> Self {
        Self {
            requirements: Requirements::Listed(requirements.into_iter().collect()),
            distance: 1,
            is_total: false,
        }
    }

    /// The problem with requirements `ceil(fraction × degree)`. The fraction counts as the ratio
    /// that it was rounded from, so 0.07 of 100 is 7, and `5.0 / 6.0` of 6 is 5.
    ///
    /// # Errors
    /// A fraction that is negative or not finite.
    pub fn fraction(fraction: f64) -> Result<Self, Error> {
        let invalid = || Error::InvalidParameter {
            name: "fraction",
            value: fraction.to_string(),
            expected: "finite and not negative",
        };
        if !(fraction.is_finite() && fraction >= 0.0) {
            return Err(invalid());
        }
        if let Some((numerator, denominator)) = simple_ratio(fraction) {
            return Ok(Self::share(numerator, denominator.into()));
        }
        // Past these ends, every degree gives the same set as at them.
        let text = if fraction == 0.0 { "0".into() } else { fraction.clamp(1e-12, 1e12).to_string() };
        let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
        let numerator = format!("{whole}{decimals}").parse().map_err(|_| invalid())?;
        Ok(Self::share(numerator, 10u128.pow(decimals.len() as u32)))
    }

    /// The problem with requirements `ceil(numerator × degree / denominator)`.
    ///
    /// # Errors
    /// A denominator of 0.
    pub fn ratio(numerator: usize, denominator: usize) -> Result<Self, Error> {
        Ok(Self::share(numerator as u64, Error::positive("denominator", denominator)? as u128))
    }

    /// Makes the requirements hold for members too. With a fraction of 0.5, this is positive influence.
    #[must_use]
    pub fn total(self) -> Self {
        Self { is_total: true, ..self }
    }

    fn share(numerator: u64, denominator: u128) -> Self {
        Self {
            requirements: Requirements::ShareOfDegree { numerator, denominator },
            distance: 1,
            is_total: false,
        }
    }

    fn requirement(&self, graph: &Graph, vertex: usize) -> usize {
        match &self.requirements {
            Requirements::Listed(list) => list.get(vertex).copied().unwrap_or(1),
            Requirements::ShareOfDegree { numerator, denominator } => {
                let share = (u128::from(*numerator) * graph.in_degree(vertex) as u128).div_ceil(*denominator);
                share.try_into().unwrap_or(usize::MAX)
            }
        }
    }

    fn test(&self, graph: &Graph, set: &VertexSet, go_on: GoOn<'_>) -> Result<(), Violation> {
        definitions::dominates(graph, set, self.distance, go_on, |vertex| {
            if set.contains(vertex) && !self.is_total { 0 } else { self.requirement(graph, vertex) }
        })
    }
}

/// The ratio with a denominator of up to a million that is `value` but for a few roundings.
fn simple_ratio(value: f64) -> Option<(u64, u64)> {
    // The convergents of the continued fraction, each as a numerator and a denominator.
    let (mut before, mut last, mut rest) = ([0.0, 1.0], [1.0, 0.0], value);
    loop {
        (before, last) = (last, [0, 1].map(|part| rest.floor() * last[part] + before[part]));
        if !(last[1] <= 1e6 && last[0] <= 1e12) {
            return None;
        } else if (last[0] / last[1] - value).abs() <= 4.0 * f64::EPSILON * value {
            return Some((last[0] as u64, last[1] as u64));
        }
        rest = rest.fract().recip();
    }
}

impl DominationProblem for Generalized {
    fn formulate(&self, graph: &Graph) -> Result<Formulation, Error> {
        self.validate(graph)?;
        let mut formulation = Formulation::new(graph);
        formulation.set_distance(self.distance)?;
        for vertex in graph.vertices() {
            let requirement = self.requirement(graph, vertex);
            formulation.demand(vertex, requirement, if self.is_total { requirement } else { 0 })?;
        }
        Ok(formulation)
    }

    checks_by_test!();
    takes_servers!();

    fn validate(&self, graph: &Graph) -> Result<(), Error> {
        match &self.requirements {
            Requirements::Listed(list) => {
                Error::one_per_vertex("requirement", list.len(), graph.vertex_count())
            }
            Requirements::ShareOfDegree { .. } => Ok(()),
        }
    }
}

at_a_distance!(Generalized);
