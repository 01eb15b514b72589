//! The problems by name, and what each takes.

use std::fmt;

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ProblemName {
    /// Every vertex is in the set or next to it
    Dominating,
    /// Every vertex outside the set has -k neighbours in it
    KDominating,
    /// Every vertex, chosen or not, has -k neighbours in the set (default 1), or what --requirements or --fraction asks
    Total,
    /// A dominating set that is connected
    Connected,
    /// A connected set from which every vertex is at most --distance hops away
    ConnectedWithin,
    /// A total set for -k (default 1) that is connected
    ConnectedTotal,
    /// A dominating set whose members are at most -s hops apart inside it
    Club,
    /// A dominating set whose members are all adjacent
    Clique,
    /// A dominating club for -s that stays one when fewer than -r members fail
    RobustClub,
    /// Any two vertices are at most -s hops apart through the set, also when fewer than -r (default 1) members fail
    Latency,
    /// A -k-connected set in which every other vertex has -d neighbours (default k)
    KConnected,
    /// Every client has a member in range, and every member a path of at most -s links to one of the --gateways, also when fewer than -r (default 1) members fail
    Relay,
    /// By --requirements, a vertex needs a chosen neighbour (1), nothing (0), or one and is banned (-1)
    Selective,
    /// As selective, with any number of neighbours; a negative one bans the vertex
    GeneralizedSelective,
    /// As selective, and +1 asks for the vertex and one of its neighbours
    MixedSelective,
    /// A vertex outside the set has the chosen neighbours that --requirements or --fraction asks
    Generalized,
    /// The -k vertices, or those within a --budget, that dominate the most vertices
    MaxCoverage,
    /// At most -k members, such that the farthest client is as near to one as can be
    Center,
    /// A dominating set without an edge inside it
    Independent,
    /// Every vertex has -k members among itself and its neighbours
    KTuple,
    /// The set meets every set of a set system; the default for such a file
    HittingSet,
    /// Observation spreads from the set and its neighbours to every vertex, as in a power grid; see --zero-injection
    Power,
    /// Every vertex outside the set has a neighbour in it and a neighbour outside it
    Restrained,
    /// A dominating set that leaves the other vertices connected
    OuterConnected,
    /// Levels 0 to 2, where a 0 has a neighbour at 2
    Roman,
    /// Levels 0 to 3, where a 0 has a neighbour at 3 or two at 2, and a 1 has one at 2 or 3
    DoubleRoman,
    /// Sets of -k colours, where a vertex with none sees them all among its neighbours
    Rainbow,
    /// Edges that share an end with every edge
    Edge,
}

/// What an answer is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Vertices,
    Levels,
    Colours,
    Edges,
}

impl ProblemName {
    /// The flags that only some problems take.
    pub fn flags(self) -> &'static [&'static str] {
        match self {
            Self::Dominating | Self::Independent | Self::ConnectedWithin => &["--distance"],
            Self::KDominating | Self::KTuple => &["-k", "--distance"],
            Self::Total => &["-k", "--requirements", "--fraction", "--distance"],
            Self::MaxCoverage => &["-k", "--distance"],
            Self::HittingSet | Self::Restrained | Self::OuterConnected => &[],
            Self::Power => &["--zero-injection"],
            Self::Roman | Self::DoubleRoman | Self::Edge => &[],
            Self::Connected | Self::Clique => &[],
            Self::ConnectedTotal | Self::Rainbow | Self::Center => &["-k"],
            Self::Club => &["-s"],
            Self::RobustClub | Self::Latency | Self::Relay => &["-s", "-r"],
            Self::KConnected => &["-k", "-d"],
            Self::Selective | Self::GeneralizedSelective | Self::MixedSelective => {
                &["--requirements", "--distance"]
            }
            Self::Generalized => &["--requirements", "--fraction", "--distance"],
        }
    }

    /// Whether it only counts the members that serve each vertex, so that any relation may say who does.
    pub fn takes_servers(self) -> bool {
        matches!(self, Self::HittingSet | Self::Center)
            || self != Self::ConnectedWithin && self.flags().contains(&"--distance")
    }

    /// Whether its members are joined by links, which need not be the edges that serve.
    pub fn takes_links(self) -> bool {
        matches!(self, Self::Relay | Self::Connected | Self::KConnected)
    }

    /// Whether it takes a share to serve, a budget and capacities.
    pub fn is_for_planning(self) -> bool {
        self.takes_links()
            || matches!(
                self,
                Self::Dominating | Self::KDominating | Self::KTuple | Self::Total | Self::HittingSet
            )
    }

    /// Whether a vertex is served by the members near it.
    pub fn serves_nearby(self) -> bool {
        self != Self::Power && self.form() == Form::Vertices
    }

    pub fn form(self) -> Form {
        match self {
            Self::Roman | Self::DoubleRoman => Form::Levels,
            Self::Rainbow => Form::Colours,
            Self::Edge => Form::Edges,
            _ => Form::Vertices,
        }
    }
}

impl fmt::Display for ProblemName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| formatter.write_str(value.get_name()))
    }
}

/// A line on each problem, for the top-level help.
pub fn summary() -> String {
    let lines =
        ProblemName::value_variants().iter().filter_map(ProblemName::to_possible_value).map(|value| {
            format!(
                "  {:<23}{}\n",
                value.get_name(),
                value.get_help().map(ToString::to_string).unwrap_or_default()
            )
        });
    format!("Problems (--problem NAME):\n{}", lines.collect::<String>())
}
