//! What can go wrong before or outside the search.

/// Bad input or an engine failure. An instance without a solution is not an error: see
/// [`Outcome::Infeasible`](crate::Outcome::Infeasible).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter lies outside its range, such as `k = 0`.
    #[error("{name} = {value} is not allowed: it must be {expected}")]
    InvalidParameter {
        /// The parameter's name.
        name: &'static str,
        /// The value given.
        value: String,
        /// What would be accepted.
        expected: &'static str,
    },
    /// A list with one entry per vertex has another length.
    #[error("the {list} list has {found} entries, but the graph has {expected} vertices")]
    WrongLength {
        /// Which list.
        list: &'static str,
        /// The number of vertices.
        expected: usize,
        /// The number of entries.
        found: usize,
    },
    /// A weight is negative, infinite or NaN, or makes the total weight overflow.
    #[error("vertex {vertex} has weight {weight}: weights and their sum must be finite and not negative")]
    InvalidWeight {
        /// The vertex, as its id prints.
        vertex: String,
        /// The weight given.
        weight: f64,
    },
    /// A requirement is not one that the problem defines.
    #[error("entry {position} of the requirement list is {value}: it must be {expected}")]
    InvalidRequirement {
        /// The place in the list, from 0.
        position: usize,
        /// The requirement given.
        value: i64,
        /// What would be accepted.
        expected: &'static str,
    },
    /// A vertex is not in the graph.
    #[error("vertex {vertex} is not in the graph")]
    UnknownVertex {
        /// The vertex, as its id prints.
        vertex: String,
    },
    /// The starting set fails the problem's check.
    #[error("the starting set is not feasible: {violation}")]
    InvalidStart {
        /// What the check found.
        violation: String,
    },
    /// The input is past a stated size limit.
    #[error("too many {what}: {found} is past the limit of {limit}")]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// How many there are, or a count already past the limit.
        found: u64,
        /// The most that is accepted.
        limit: u64,
    },
    /// The options do not go together, or need a cargo feature that is off.
    #[error("{0}")]
    Unsupported(String),
    /// A problem's check refuses a set that its formulation allows. The solver then rules such sets
    /// out one by one, and reports this only if that has not led to a proof. [`Method::Auto`] without
    /// a limit tries for some seconds.
    ///
    /// [`Method::Auto`]: crate::Method::Auto
    #[error(
        "the problem's check and its formulation disagree: of a set that the formulation allows, the check says: {violation}"
    )]
    #[non_exhaustive]
    Disagreement {
        /// What the check found.
        violation: String,
    },
    /// An engine failed, or the caller's own code panicked, before any set was found. After that,
    /// see [`Solution::failure`](crate::Solution::failure).
    #[error("the solver failed: {0}")]
    Engine(String),
    /// [`brute_force::compare`](crate::brute_force::compare) found a graph on which the formulation
    /// and the check of a problem give different answers.
    #[error("on {instance}, brute force finds {expected}, but the solver says: {found}")]
    #[non_exhaustive]
    Mismatch {
        /// The graph, with its weights and fixed vertices.
        instance: String,
        /// The best set that passes the check.
        expected: String,
        /// What the solver made of the formulation.
        found: String,
    },
}

impl Error {
    /// Runs `task`, and turns a panic in it into an error that names the `place`.
    pub(crate) fn contain<T>(place: &str, task: impl FnOnce() -> Result<T, Self>) -> Result<T, Self> {
        // Whatever the panic left half done is dropped, but for the incumbent, which is always whole.
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(task)).unwrap_or_else(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let message = text.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
            Err(Self::Engine(format!("a panic during {place}: {message}")))
        })
    }

    /// Passes `value` on if it is at least 1.
    pub(crate) fn positive(name: &'static str, value: usize) -> Result<usize, Self> {
        if value == 0 {
            return Err(Self::InvalidParameter { name, value: value.to_string(), expected: "at least 1" });
        }
        Ok(value)
    }

    /// Refuses a count above `limit`.
    pub(crate) fn at_most(what: &'static str, found: usize, limit: usize) -> Result<(), Self> {
        if found > limit {
            return Err(Self::TooLarge { what, found: found as u64, limit: limit as u64 });
        }
        Ok(())
    }

    /// Refuses a per-vertex list of the wrong length.
    pub(crate) fn one_per_vertex(list: &'static str, found: usize, expected: usize) -> Result<(), Self> {
        if found != expected {
            return Err(Self::WrongLength { list, expected, found });
        }
        Ok(())
    }

    pub(crate) fn unknown_vertex(vertex: impl std::fmt::Debug) -> Self {
        Self::UnknownVertex { vertex: format!("{vertex:?}") }
    }
}
