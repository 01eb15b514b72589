use std::fmt;

/// A reason names at most this many clients or sites.
pub(crate) const MOST_NAMED: usize = 5;

/// Why no feasible set exists, in the caller's vertex ids `N`. It prints as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Infeasibility<N = usize> {
    /// A vertex is both required and forbidden.
    RequiredAndForbidden {
        /// The vertex.
        vertex: N,
    },
    /// A vertex has too few neighbours that can be chosen.
    TooFewNeighbors {
        /// The vertex.
        vertex: N,
        /// How many chosen neighbours it needs.
        needed: usize,
        /// How many of its neighbours can be chosen.
        available: usize,
    },
    /// Too few vertices can be chosen.
    TooFewVertices {
        /// The least size of a feasible set.
        needed: usize,
        /// How many vertices can be chosen.
        available: usize,
    },
    /// More vertices are required than a set may hold.
    TooManyRequired {
        /// The size of a feasible set.
        size: usize,
        /// How many vertices are required.
        required: usize,
    },
    /// The graph is disconnected.
    Disconnected {
        /// Two vertices that no path joins.
        pair: (N, N),
    },
    /// A vertex cut has too few vertices that can be chosen (Theorem 8).
    SmallCut {
        /// The vertices of the cut, forbidden ones included.
        cut: Vec<N>,
        /// How many vertices of every cut a feasible set holds.
        needed: usize,
    },
    /// Two vertices are too far apart for any club to serve both (Theorem 4).
    TooFarApart {
        /// The two vertices.
        pair: (N, N),
        /// The greatest distance that a feasible set can span between them.
        limit: usize,
    },
    /// Two required vertices are adjacent, where the set must be independent.
    AdjacentRequired {
        /// The two vertices.
        pair: (N, N),
    },
    /// A complete search found no feasible set.
    Exhausted,
    /// A vertex does not get what it needs even if all is chosen that can be.
    Unservable {
        /// The vertex.
        vertex: N,
    },
    /// No short path joins two vertices, even if all is chosen that can be.
    Unjoinable {
        /// The two vertices.
        pair: (N, N),
        /// The most hops allowed.
        limit: usize,
        /// The vertices whose failure does it; empty if it takes none.
        failed: Vec<N>,
    },
    /// Some clients have too few usable sites in range. See
    /// [`Instance::skip_unreachable`](crate::Instance::skip_unreachable).
    Unreachable {
        /// How many clients.
        count: usize,
        /// The first few.
        clients: Vec<N>,
        /// A site in range of the first, which is of no use because it lacks its path of links.
        cut_off: Option<N>,
    },
    /// The links do not join sites that serve all the clients.
    Unlinked {
        /// How many clients the best part of the network leaves out.
        count: usize,
        /// The first few.
        clients: Vec<N>,
    },
    /// A required site cannot reach a gateway.
    CutOff {
        /// The site.
        vertex: N,
        /// The most hops allowed, if there is a limit.
        limit: Option<usize>,
        /// How many members may fail.
        failures: usize,
    },
    /// All usable sites together serve less than the share that was asked for.
    ShareOutOfReach {
        /// The least worth allowed.
        needed: f64,
        /// The worth that they serve.
        available: f64,
    },
    /// The required sites weigh more than the budget.
    OverBudget {
        /// Their weight.
        cost: f64,
    },
    /// The clients of an area have more load than all the sites in their range can carry.
    TooLittleCapacity {
        /// How many clients.
        count: usize,
        /// The first few.
        clients: Vec<N>,
        /// The usable sites in their range.
        sites: Vec<N>,
        /// The clients' load.
        load: f64,
        /// The sites' capacity.
        capacity: f64,
    },
}

// No amount is NaN.
impl<N: Eq> Eq for Infeasibility<N> {}

impl<N> Infeasibility<N> {
    /// The same reason with each vertex renamed.
    pub fn map<M>(self, mut rename: impl FnMut(N) -> M) -> Infeasibility<M> {
        use Infeasibility as I;
        match self {
            Self::RequiredAndForbidden { vertex } => I::RequiredAndForbidden { vertex: rename(vertex) },
            Self::TooFewNeighbors { vertex, needed, available } => {
                I::TooFewNeighbors { vertex: rename(vertex), needed, available }
            }
            Self::TooFewVertices { needed, available } => I::TooFewVertices { needed, available },
            Self::TooManyRequired { size, required } => I::TooManyRequired { size, required },
            Self::Disconnected { pair: (a, b) } => I::Disconnected { pair: (rename(a), rename(b)) },
            Self::SmallCut { cut, needed } => {
                I::SmallCut { cut: cut.into_iter().map(rename).collect(), needed }
            }
            Self::TooFarApart { pair: (a, b), limit } => {
                I::TooFarApart { pair: (rename(a), rename(b)), limit }
            }
            Self::AdjacentRequired { pair: (a, b) } => I::AdjacentRequired { pair: (rename(a), rename(b)) },
            Self::Unreachable { count, clients, cut_off } => I::Unreachable {
                count,
                cut_off: cut_off.map(&mut rename),
                clients: clients.into_iter().map(rename).collect(),
            },
            Self::CutOff { vertex, limit, failures } => I::CutOff { vertex: rename(vertex), limit, failures },
            Self::ShareOutOfReach { needed, available } => I::ShareOutOfReach { needed, available },
            Self::Unlinked { count, clients } => {
                I::Unlinked { count, clients: clients.into_iter().map(rename).collect() }
            }
            Self::OverBudget { cost } => I::OverBudget { cost },
            Self::TooLittleCapacity { count, clients, sites, load, capacity } => I::TooLittleCapacity {
                count,
                clients: clients.into_iter().map(&mut rename).collect(),
                sites: sites.into_iter().map(rename).collect(),
                load,
                capacity,
            },
            Self::Exhausted => I::Exhausted,
            Self::Unjoinable { pair: (a, b), limit, failed } => I::Unjoinable {
                pair: (rename(a), rename(b)),
                limit,
                failed: failed.into_iter().map(rename).collect(),
            },
            Self::Unservable { vertex } => I::Unservable { vertex: rename(vertex) },
        }
    }
}

impl<N: fmt::Debug> fmt::Display for Infeasibility<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RequiredAndForbidden { vertex } => {
                write!(f, "vertex {vertex:?} is both required and forbidden")
            }
            Self::TooFewNeighbors { vertex, needed, available } => {
                write!(
                    f,
                    "vertex {vertex:?} needs {needed} of its neighbours in the set, and {available} can be chosen"
                )
            }
            Self::TooFewVertices { needed, available } => {
                write!(f, "the set needs a size of at least {needed}, and {available} vertices can be chosen")
            }
            Self::TooManyRequired { size, required } => {
                write!(f, "the set has size {size}, and {required} vertices are required")
            }
            Self::Disconnected { pair: (a, b) } => {
                write!(f, "the graph is disconnected: no path joins {a:?} and {b:?}")
            }
            Self::SmallCut { cut, needed } => match (cut.as_slice(), needed) {
                ([vertex], 1) => write!(f, "vertex {vertex:?} is a cut vertex, and it cannot be chosen"),
                ([vertex], _) => {
                    write!(f, "vertex {vertex:?} is a cut vertex, and the set must be {needed}-connected")
                }
                _ => write!(
                    f,
                    "the vertices {cut:?} cut the graph, and fewer than {needed} of them can be chosen"
                ),
            },
            Self::TooFarApart { pair: (a, b), limit } => {
                write!(
                    f,
                    "vertices {a:?} and {b:?} are more than {limit} hops apart, too far for one club to serve both"
                )
            }
            Self::AdjacentRequired { pair: (a, b) } => {
                write!(f, "vertices {a:?} and {b:?} must both be chosen, and they are adjacent")
            }
            Self::Unjoinable { pair: (a, b), limit, failed } => {
                write!(f, "no set joins {a:?} and {b:?} in at most {limit} hops")?;
                if failed.is_empty() { Ok(()) } else { write!(f, " without {failed:?}") }
            }
            Self::Unreachable { count, clients, cut_off } => {
                write!(f, "too few usable sites are in range of {}", some_of(*count, "client", clients))?;
                let Some((site, client)) = cut_off.as_ref().zip(clients.first()) else { return Ok(()) };
                write!(
                    f,
                    "; site {site:?} is in range of {client:?}, and lacks the path of links that it needs"
                )
            }
            Self::Unlinked { count, clients } => write!(
                f,
                "the links split the sites into parts, and none serves every client: the best leaves out {}",
                some_of(*count, "client", clients)
            ),
            Self::CutOff { vertex, limit, failures } => {
                write!(f, "site {vertex:?} is required, and cannot reach a gateway")?;
                limit.iter().try_for_each(|hops| write!(f, " in {hops} hops"))?;
                if *failures == 0 { Ok(()) } else { write!(f, " when {failures} of the other members fail") }
            }
            Self::ShareOutOfReach { needed, available } => {
                write!(
                    f,
                    "the share needs a worth of {needed}, and all usable sites together serve {available}"
                )
            }
            Self::OverBudget { cost } => {
                write!(f, "the required sites cost {cost}, which is over the budget")
            }
            Self::TooLittleCapacity { count, clients, sites, load, capacity } => write!(
                f,
                "an area has too little capacity: a load of {load} from {} can go only to {}, with a capacity of {capacity}",
                some_of(*count, "client", clients),
                some_of(sites.len(), "site", sites)
            ),
            Self::Exhausted => write!(f, "a complete search found no feasible set"),
            Self::Unservable { vertex } => {
                write!(f, "vertex {vertex:?} is not served even if all is chosen that can be")
            }
        }
    }
}

/// A count with its first few items, such as `7 clients (a, b, c, d, e, ...)`.
fn some_of<N: fmt::Debug>(count: usize, noun: &str, items: &[N]) -> String {
    let mut names: Vec<String> = items.iter().take(MOST_NAMED).map(|item| format!("{item:?}")).collect();
    names.extend((count > names.len()).then(|| "...".into()));
    format!("{count} {noun}{} ({})", if count == 1 { "" } else { "s" }, names.join(", "))
}
