//! From the problem's flags to a problem and an instance.

use std::fmt;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use domination::io::{Label, Network};
use domination::problem::{
    Clique, Club, Connected, ConnectedTotal, Dominating, Generalized, GeneralizedSelective, Independent,
    KConnected, KDominating, MaxCoverage, MixedSelective, RobustClub, Selective, Total,
};
use domination::{DominationProblem, Instance};

use crate::failure::{Failure, note};
use crate::input::Input;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ProblemName {
    /// Every vertex is in the set or next to it
    Dominating,
    /// Every vertex outside the set has -k neighbours in it
    KDominating,
    /// Every vertex, chosen or not, has -k neighbours in the set (default 1)
    Total,
    /// A dominating set that is connected
    Connected,
    /// A total set for -k (default 1) that is connected
    ConnectedTotal,
    /// A dominating set whose members are at most -s hops apart inside it
    Club,
    /// A dominating set whose members are all adjacent
    Clique,
    /// A dominating club for -s that stays one when fewer than -r members fail
    RobustClub,
    /// A -k-connected set in which every other vertex has -d neighbours (default k)
    KConnected,
    /// By --requirements, a vertex needs a chosen neighbour (1), nothing (0), or one and is banned (-1)
    Selective,
    /// As selective, with any number of neighbours; a negative one bans the vertex
    GeneralizedSelective,
    /// As selective, and +1 asks for the vertex and one of its neighbours
    MixedSelective,
    /// A vertex outside the set has the chosen neighbours that --requirements or --fraction asks
    Generalized,
    /// The -k vertices that dominate the most vertices
    MaxCoverage,
    /// A dominating set without an edge inside it
    Independent,
}

impl ProblemName {
    /// The flags that only some problems take.
    fn flags(self) -> &'static [&'static str] {
        match self {
            Self::Dominating | Self::Independent => &["--distance"],
            Self::KDominating | Self::Total | Self::MaxCoverage => &["-k", "--distance"],
            Self::Connected | Self::Clique => &[],
            Self::ConnectedTotal => &["-k"],
            Self::Club => &["-s"],
            Self::RobustClub => &["-s", "-r"],
            Self::KConnected => &["-k", "-d"],
            Self::Selective | Self::GeneralizedSelective | Self::MixedSelective => {
                &["--requirements", "--distance"]
            }
            Self::Generalized => &["--requirements", "--fraction", "--distance"],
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

#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct Problem {
    /// What the set must satisfy
    #[arg(long = "problem", value_name = "NAME", default_value = "dominating", ignore_case = true)]
    kind: ProblemName,
    /// Chosen neighbours, connectivity or size, as the problem says
    #[arg(short, allow_negative_numbers = true)]
    k: Option<usize>,
    /// Chosen neighbours of each vertex outside a k-connected set
    #[arg(short, allow_negative_numbers = true)]
    d: Option<usize>,
    /// The diameter of a club
    #[arg(short, allow_negative_numbers = true)]
    s: Option<usize>,
    /// The robustness of a club: it survives r - 1 failures
    #[arg(short, allow_negative_numbers = true)]
    r: Option<usize>,
    /// Lines of `vertex requirement`; a vertex left out has 1
    #[arg(long, value_name = "FILE")]
    requirements: Option<PathBuf>,
    /// Require ceil(F x degree) chosen neighbours; F is exact, as 0.25 or 1/3
    #[arg(long, value_name = "F", conflicts_with = "requirements", allow_hyphen_values = true)]
    fraction: Option<String>,
    /// Let a vertex dominate up to N hops away (problems without connectivity)
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    distance: Option<usize>,
    /// Minimize weight: lines of `vertex weight`; a vertex left out has 1
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Minimize the vertex weights that the graph file stores
    #[arg(long, conflicts_with = "weights")]
    stored_weights: bool,
    /// Vertices that must be in the set
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    require: Vec<String>,
    /// Vertices that must stay out of it
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    forbid: Vec<String>,
}

/// A problem on one network.
pub struct Question {
    pub problem: Box<dyn DominationProblem>,
    pub instance: Instance<usize>,
}

impl Problem {
    /// The flags of [`ProblemName::flags`] that were given, with their values.
    fn given(&self) -> impl Iterator<Item = (&'static str, String)> {
        let counts =
            [("-k", self.k), ("-d", self.d), ("-s", self.s), ("-r", self.r), ("--distance", self.distance)];
        let file = self.requirements.as_ref().map(|path| path.display().to_string());
        (counts.into_iter().map(|(flag, count)| (flag, count.map(|count| count.to_string()))))
            .chain([("--fraction", self.fraction.clone()), ("--requirements", file)])
            .filter_map(|(flag, value)| Some((flag, value?)))
    }

    /// Refuses flags that the problem does not take, before any file is read.
    pub fn validate(&self) -> Result<(), Failure> {
        let flags = self.kind.flags();
        if let Some((flag, _)) = self.given().find(|(flag, _)| !flags.contains(flag)) {
            let taken = if flags.is_empty() { "no parameter".into() } else { flags.join(", ") };
            return Err(format!("--problem {} does not take {flag}; it takes {taken}", self.kind).into());
        }
        if self.maximizes() && (self.weights.is_some() || self.stored_weights) {
            note("max-coverage counts vertices, so the weights are ignored");
        }
        Ok(())
    }

    pub fn maximizes(&self) -> bool {
        self.kind == ProblemName::MaxCoverage
    }

    pub fn wants_stored_weights(&self) -> bool {
        self.stored_weights && !self.maximizes()
    }

    /// What the value of a set counts.
    pub fn measure(&self) -> &'static str {
        match self.kind {
            ProblemName::MaxCoverage => "coverage",
            _ if self.weights.is_some() || self.stored_weights => "weight",
            _ => "size",
        }
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.requirements.iter().chain(&self.weights).map(PathBuf::as_path)
    }

    pub fn task(&self, input: &Input, network: &Network) -> Result<Question, Failure> {
        let mut instance = Instance::from(network.graph().clone())
            .require(locate(network, "--require", &self.require)?)?
            .forbid(locate(network, "--forbid", &self.forbid)?)?;
        let weights = match self.weights.as_ref().filter(|_| !self.maximizes()) {
            Some(path) => Some(input.read_beside(path, |reader, file| reader.read_weights(file, network))?),
            None => network.weights().map(<[f64]>::to_vec),
        };
        if let Some(weights) = weights {
            // The readers have checked each weight, so only the sum can be at fault.
            instance =
                instance.weights(weights).map_err(|_| "the sum of the weights is not finite".to_owned())?;
        }
        Ok(Question { problem: self.build(input, network)?, instance })
    }

    fn build(&self, input: &Input, network: &Network) -> Result<Box<dyn DominationProblem>, Failure> {
        let missing = |flag: &str| Failure::from(format!("--problem {} needs {flag}", self.kind));
        let (k, s) = (self.k.ok_or_else(|| missing("-k")), self.s.ok_or_else(|| missing("-s")));
        let hops = self.distance.unwrap_or(1);
        let path = |flags| self.requirements.as_deref().ok_or_else(|| missing(flags));
        let listed = |flags, range| {
            input.read_beside(path(flags)?, |reader, file| reader.read_requirements(file, network, range))
        };
        Ok(match self.kind {
            ProblemName::Dominating => Box::new(Dominating::new().within(hops)?),
            ProblemName::KDominating => Box::new(KDominating::new(k?)?.within(hops)?),
            ProblemName::Total => Box::new(Total::new(k.unwrap_or(1))?.within(hops)?),
            ProblemName::Connected => Box::new(Connected::new()),
            ProblemName::ConnectedTotal => Box::new(ConnectedTotal::new(k.unwrap_or(1))?),
            ProblemName::Club => Box::new(Club::new(s?)?),
            ProblemName::Clique => Box::new(Clique::new()),
            ProblemName::RobustClub => Box::new(RobustClub::new(s?, self.r.ok_or_else(|| missing("-r"))?)?),
            ProblemName::KConnected => Box::new(k.map(|k| KConnected::new(k, self.d.unwrap_or(k)))??),
            ProblemName::Selective => {
                Box::new(Selective::new(listed("--requirements", -1..=1)?)?.within(hops)?)
            }
            ProblemName::GeneralizedSelective => Box::new(
                GeneralizedSelective::new(listed("--requirements", i64::MIN..=i64::MAX)?).within(hops)?,
            ),
            ProblemName::MixedSelective => {
                let path = path("--requirements")?;
                let roles =
                    input.read_beside(path, |reader, file| reader.read_mixed_requirements(file, network))?;
                Box::new(MixedSelective::new(roles).within(hops)?)
            }
            ProblemName::Generalized => {
                let problem = match &self.fraction {
                    Some(fraction) => share_of_degree(fraction)?,
                    None => {
                        let needs = listed("--requirements or --fraction", 0..=i64::MAX)?;
                        Generalized::new(needs.into_iter().map(|need| need.try_into().unwrap_or(usize::MAX)))
                    }
                };
                Box::new(problem.within(hops)?)
            }
            ProblemName::MaxCoverage => Box::new(MaxCoverage::new(k?)?.within(hops)?),
            ProblemName::Independent => Box::new(Independent::new().within(hops)?),
        })
    }
}

/// The problem as the command line gave it.
impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.kind)?;
        self.given().try_for_each(|(flag, value)| write!(formatter, " {flag} {value}"))
    }
}

fn share_of_degree(fraction: &str) -> Result<Generalized, Failure> {
    let ratio = || -> Option<(usize, usize)> {
        if let Some((numerator, denominator)) = fraction.split_once('/') {
            return Some((numerator.trim().parse().ok()?, denominator.trim().parse().ok()?));
        }
        let (mantissa, exponent) = fraction.split_once(['e', 'E']).unwrap_or((fraction, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: usize = format!("{whole}{decimals}").parse().ok()?;
        let shift = exponent.parse::<i32>().ok()?.checked_sub(decimals.len().try_into().ok()?)?;
        let power = 10usize.checked_pow(shift.unsigned_abs())?;
        Some(if shift < 0 { (digits, power) } else { (digits.checked_mul(power)?, 1) })
    };
    let (numerator, denominator) = ratio().ok_or_else(|| {
        format!("--fraction {fraction} is not allowed: it must be a decimal of at most 18 digits or a ratio such as 1/3, and not negative")
    })?;
    Ok(Generalized::ratio(numerator, denominator)?)
}

/// The vertices in comma-separated `lists`. A list that is one label as a whole is not split.
fn locate(network: &Network, flag: &str, lists: &[String]) -> Result<Vec<usize>, Failure> {
    let labels = lists
        .iter()
        .flat_map(|list| list.splitn(if network.vertex(list).is_some() { 1 } else { usize::MAX }, ','));
    let unknown = |label| format!("{flag}: vertex {:?} is not in the graph", Label::Name(label)).into();
    labels
        .filter(|label| !label.trim().is_empty())
        .map(|label| network.vertex(label).ok_or_else(|| unknown(label)))
        .collect()
}
