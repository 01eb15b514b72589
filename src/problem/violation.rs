use std::fmt;

/// Why a set is not feasible, in the caller's vertex ids `N`. It prints as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Violation<N = usize> {
    /// A vertex has too few neighbours in the set.
    Undominated {
        /// The vertex.
        vertex: N,
        /// How many it needs.
        needed: usize,
        /// How many it has.
        found: usize,
    },
    /// A required vertex is not in the set.
    MissingRequired {
        /// The vertex.
        vertex: N,
    },
    /// A forbidden vertex is in the set.
    Forbidden {
        /// The vertex.
        vertex: N,
    },
    /// The set has too few vertices.
    TooSmall {
        /// The least size allowed.
        needed: usize,
        /// Its size.
        found: usize,
    },
    /// The set has too many vertices.
    TooLarge {
        /// The greatest size allowed.
        allowed: usize,
        /// Its size.
        found: usize,
    },
    /// No path inside the set joins two members, once the `failed` members have left.
    Disconnected {
        /// The two members.
        pair: (N, N),
        /// A cut of the set; empty if it is disconnected as it stands.
        failed: Vec<N>,
    },
    /// No short path inside the set joins two members, once the `failed` members have left.
    TooFarApart {
        /// The two members.
        pair: (N, N),
        /// The most hops allowed.
        limit: usize,
        /// The members whose failure does it; empty for an ordinary club.
        failed: Vec<N>,
    },
    /// Two members of a set that must be independent are adjacent.
    Adjacent {
        /// The two members.
        pair: (N, N),
    },
    /// A rule of a problem defined outside this crate.
    Other {
        /// What is wrong.
        message: String,
        /// Where.
        vertices: Vec<N>,
    },
    /// Observation does not spread to a vertex.
    Unobserved {
        /// The vertex.
        vertex: N,
    },
    /// A vertex outside the set has no neighbour outside it.
    Enclosed {
        /// The vertex.
        vertex: N,
    },
    /// No path outside the set joins two vertices outside it.
    Separated {
        /// The two vertices.
        pair: (N, N),
    },
    /// The levels or colours on a vertex and its neighbours are not enough for it.
    Unserved {
        /// The vertex.
        vertex: N,
    },
    /// An edge has no end on a chosen edge.
    UndominatedEdge {
        /// Its ends.
        pair: (N, N),
    },
    /// No short path through the set joins two vertices, once the `failed` members have left.
    Unjoined {
        /// The two vertices, which need not be members.
        pair: (N, N),
        /// The most hops allowed.
        limit: usize,
        /// The members whose failure does it; empty if it takes none.
        failed: Vec<N>,
    },
    /// A member has no path to a gateway, once the `failed` members have left.
    CutOff {
        /// The member.
        vertex: N,
        /// The most hops allowed, if there is a limit.
        limit: Option<usize>,
        /// The members whose failure does it; empty if it takes none.
        failed: Vec<N>,
    },
    /// The served clients hold less than the share that was asked for.
    ShareNotServed {
        /// The least worth allowed.
        needed: f64,
        /// The worth that is served.
        found: f64,
    },
    /// The members weigh more than the budget.
    OverBudget {
        /// Their weight.
        cost: f64,
    },
    /// Clients that have only these members in range have more load than the members can carry.
    OverCapacity {
        /// The members.
        members: Vec<N>,
        /// The clients' load.
        load: f64,
        /// The members' capacity.
        capacity: f64,
    },
    /// No member is at any finite distance from a client.
    OutOfReach {
        /// The client.
        vertex: N,
    },
}

// No amount is NaN.
impl<N: Eq> Eq for Violation<N> {}

impl<N> Violation<N> {
    /// The same violation with each vertex renamed.
    pub fn map<M>(self, mut rename: impl FnMut(N) -> M) -> Violation<M> {
        use Violation as V;
        match self {
            Self::Undominated { vertex, needed, found } => {
                V::Undominated { vertex: rename(vertex), needed, found }
            }
            Self::MissingRequired { vertex } => V::MissingRequired { vertex: rename(vertex) },
            Self::Forbidden { vertex } => V::Forbidden { vertex: rename(vertex) },
            Self::TooSmall { needed, found } => V::TooSmall { needed, found },
            Self::TooLarge { allowed, found } => V::TooLarge { allowed, found },
            Self::Disconnected { pair: (a, b), failed } => V::Disconnected {
                pair: (rename(a), rename(b)),
                failed: failed.into_iter().map(rename).collect(),
            },
            Self::TooFarApart { pair: (a, b), limit, failed } => V::TooFarApart {
                pair: (rename(a), rename(b)),
                limit,
                failed: failed.into_iter().map(rename).collect(),
            },
            Self::Adjacent { pair: (a, b) } => V::Adjacent { pair: (rename(a), rename(b)) },
            Self::Unjoined { pair: (a, b), limit, failed } => V::Unjoined {
                pair: (rename(a), rename(b)),
                limit,
                failed: failed.into_iter().map(rename).collect(),
            },
            Self::CutOff { vertex, limit, failed } => {
                V::CutOff { vertex: rename(vertex), limit, failed: failed.into_iter().map(rename).collect() }
            }
            Self::ShareNotServed { needed, found } => V::ShareNotServed { needed, found },
            Self::OverBudget { cost } => V::OverBudget { cost },
            Self::OverCapacity { members, load, capacity } => {
                V::OverCapacity { members: members.into_iter().map(rename).collect(), load, capacity }
            }
            Self::Unobserved { vertex } => V::Unobserved { vertex: rename(vertex) },
            Self::OutOfReach { vertex } => V::OutOfReach { vertex: rename(vertex) },
            Self::Enclosed { vertex } => V::Enclosed { vertex: rename(vertex) },
            Self::Separated { pair: (a, b) } => V::Separated { pair: (rename(a), rename(b)) },
            Self::Unserved { vertex } => V::Unserved { vertex: rename(vertex) },
            Self::UndominatedEdge { pair: (a, b) } => V::UndominatedEdge { pair: (rename(a), rename(b)) },
            Self::Other { message, vertices } => {
                V::Other { message, vertices: vertices.into_iter().map(rename).collect() }
            }
        }
    }
}

impl<N: fmt::Debug> fmt::Display for Violation<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let without =
            |failed: &[N]| if failed.is_empty() { String::new() } else { format!(" without {failed:?}") };
        match self {
            Self::Undominated { vertex, needed, found } => {
                write!(f, "vertex {vertex:?} needs {needed} of its neighbours in the set, and has {found}")
            }
            Self::MissingRequired { vertex } => {
                write!(f, "vertex {vertex:?} is required, and is not in the set")
            }
            Self::Forbidden { vertex } => write!(f, "vertex {vertex:?} is forbidden, and is in the set"),
            Self::TooSmall { needed, found } => {
                write!(f, "the set has size {found}, and needs at least {needed}")
            }
            Self::TooLarge { allowed, found } => {
                write!(f, "the set has size {found}, and may have at most {allowed}")
            }
            Self::Disconnected { pair: (a, b), failed } => write!(
                f,
                "the set{} is not connected: no path inside it joins {a:?} and {b:?}",
                without(failed)
            ),
            Self::TooFarApart { pair: (a, b), limit, failed } => write!(
                f,
                "vertices {a:?} and {b:?} are more than {limit} hops apart inside the set{}",
                without(failed)
            ),
            Self::Adjacent { pair: (a, b) } => {
                write!(f, "vertices {a:?} and {b:?} are both in the set, and are adjacent")
            }
            Self::Unjoined { pair: (a, b), limit, failed } => write!(
                f,
                "no path of at most {limit} hops through the set{} joins {a:?} and {b:?}",
                without(failed)
            ),
            Self::CutOff { vertex, limit, failed } => {
                let short = limit.map(|hops| format!(" of at most {hops} hops")).unwrap_or_default();
                write!(f, "member {vertex:?} has no path{short} to a gateway{}", without(failed))
            }
            Self::ShareNotServed { needed, found } => {
                write!(f, "the served clients are worth {found}, and the share needs {needed}")
            }
            Self::OverBudget { cost } => write!(f, "the members cost {cost}, which is over the budget"),
            Self::OverCapacity { members, load, capacity } => write!(
                f,
                "clients with a load of {load} have only the members {members:?} in range, which can carry {capacity}"
            ),
            Self::Unobserved { vertex } => write!(f, "vertex {vertex:?} is not observed"),
            Self::OutOfReach { vertex } => write!(f, "no member is in reach of vertex {vertex:?}"),
            Self::Enclosed { vertex } => {
                write!(f, "vertex {vertex:?} is outside the set, and has no neighbour outside it")
            }
            Self::Separated { pair: (a, b) } => write!(f, "no path outside the set joins {a:?} and {b:?}"),
            Self::Unserved { vertex } => {
                write!(f, "vertex {vertex:?} and its neighbours hold too little to serve it")
            }
            Self::UndominatedEdge { pair: (a, b) } => {
                write!(f, "neither end of the edge from {a:?} to {b:?} is on a chosen edge")
            }
            Self::Other { message, vertices } if vertices.is_empty() => write!(f, "{message}"),
            Self::Other { message, vertices } => write!(f, "{message}: {vertices:?}"),
        }
    }
}

impl<N: fmt::Debug> std::error::Error for Violation<N> {}
