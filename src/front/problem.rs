//! From the problem's flags to a problem and an instance.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::io::network::Quantity;
use crate::io::{Label, Network};
use crate::problem::{
    Clique, Club, Connected, ConnectedTotal, ConnectedWithin, Dominating, DoubleRoman, EdgeDominating,
    Generalized, GeneralizedSelective, Independent, KConnected, KDominating, KTuple, Latency, MaxCoverage,
    MixedSelective, OuterConnected, Piece, Power, Rainbow, Restrained, RobustClub, Roman, Selective, Total,
};
use crate::{DominationProblem, Instance};
use clap::Args;

use super::Host;
use super::failure::Failure;
use super::input::{Input, Needs};
use super::names::{Form, ProblemName};
use super::question::Question;

#[derive(Args)]
#[command(next_help_heading = "Problem")]
pub struct Problem {
    /// What the set must satisfy
    #[arg(long = "problem", value_name = "NAME", default_value = "dominating", ignore_case = true)]
    pub kind: ProblemName,
    /// Chosen neighbours, connectivity or size, as the problem says
    #[arg(short, allow_negative_numbers = true)]
    k: Option<usize>,
    /// Chosen neighbours of each vertex outside a k-connected set
    #[arg(short, allow_negative_numbers = true)]
    d: Option<usize>,
    /// The diameter of a club, or the most hops for latency
    #[arg(short, allow_negative_numbers = true)]
    s: Option<usize>,
    /// The robustness of a club or of latency: the set survives r - 1 failures
    #[arg(short, allow_negative_numbers = true)]
    r: Option<usize>,
    /// Lines of `vertex requirement`, a COLUMN or FILE:COLUMN; a vertex left out has 1
    #[arg(long, value_name = "FILE")]
    requirements: Option<PathBuf>,
    /// Require ceil(F x degree) chosen neighbours; F is exact, as 0.25 or 1/3
    #[arg(long, value_name = "F", conflicts_with = "requirements", allow_hyphen_values = true)]
    fraction: Option<String>,
    /// Let a vertex dominate up to N hops away
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub distance: Option<usize>,
    /// Minimize weight: lines of `vertex weight`, or `vertex vertex weight` for edge, a COLUMN or FILE:COLUMN; what is left out has 1
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Minimize the vertex weights that the graph file stores
    #[arg(long, conflicts_with = "weights")]
    stored_weights: bool,
    /// For max-coverage, what serving each vertex is worth: lines of `vertex value`, a COLUMN or FILE:COLUMN; one left out has 1
    #[arg(long, value_name = "FILE")]
    values: Option<PathBuf>,
    /// Vertices that must be in the set
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    require: Vec<String>,
    /// Vertices that must stay out of it
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    forbid: Vec<String>,
}

impl Problem {
    /// The flags of [`ProblemName::flags`] that were given, with their values.
    fn given(&self) -> impl Iterator<Item = (&'static str, String)> {
        let counts =
            [("-k", self.k), ("-d", self.d), ("-s", self.s), ("-r", self.r), ("--distance", self.distance)];
        let file = |path: &Option<PathBuf>| path.as_ref().map(|path| path.display().to_string());
        (counts.into_iter().map(|(flag, count)| (flag, count.map(|count| count.to_string()))))
            .chain([
                ("--fraction", self.fraction.clone()),
                ("--requirements", file(&self.requirements)),
                ("--values", file(&self.values)),
            ])
            .filter_map(|(flag, value)| Some((flag, value?)))
    }

    /// Refuses flags that the problem does not take, before any file is read.
    pub fn validate(&self, input: &Input, host: &dyn Host) -> Result<(), Failure> {
        let flags = self.kind.flags();
        if let Some((flag, _)) = self.given().find(|(flag, _)| !flags.contains(flag)) {
            if (self.kind, flag) == (ProblemName::Connected, "--distance") {
                return Err(self.refusal(flag, "that is --problem connected-within"));
            }
            let taken = if flags.is_empty() { "no parameter".into() } else { flags.join(", ") };
            return Err(format!("--problem {} does not take {flag}; it takes {taken}", self.kind).into());
        }
        let service = input.service_flags();
        if let Some(flag) = service.first().filter(|_| !self.kind.takes_servers()) {
            return Err(self.refusal(flag, "it is defined on the edges of an undirected graph"));
        }
        if service.contains(&"--reach") && self.distance.is_some() {
            return Err("--reach and --distance both say how far a member serves; give one"
                .to_owned()
                .into());
        }
        if self.kind == ProblemName::Total && self.k.is_some() && self.has_requirements() {
            return Err("--problem total takes one of -k, --requirements and --fraction".to_owned().into());
        }
        if self.kind == ProblemName::Edge && self.stored_weights {
            return Err(
                self.refusal("--stored-weights", "those are on vertices; --weights FILE weighs the edges")
            );
        }
        if self.maximizes() && (self.weights.is_some() || self.stored_weights) {
            host.note(
                "max-coverage counts vertices, so the weights are ignored; --values FILE says what each is worth".into(),
            );
        }
        Ok(())
    }

    pub fn refusal(&self, flag: &str, reason: &str) -> Failure {
        format!("--problem {} does not take {flag}: {reason}", self.kind).into()
    }

    fn has_requirements(&self) -> bool {
        self.requirements.is_some() || self.fraction.is_some()
    }

    /// The problem as the command line gave it, or as `network` makes it by default.
    pub fn name_on(&self, network: &Network) -> String {
        let is_default =
            self.kind == ProblemName::Dominating && self.distance.is_none() && network.is_set_system();
        if is_default { ProblemName::HittingSet.to_string() } else { self.to_string() }
    }

    pub fn maximizes(&self) -> bool {
        self.kind == ProblemName::MaxCoverage
    }

    pub fn needs(&self) -> Needs<'_> {
        let weights = if self.kind == ProblemName::Edge { Quantity::EDGE_WEIGHT } else { Quantity::WEIGHT };
        let tables = [
            (weights, &self.weights),
            (Quantity::VALUE, &self.values),
            (Quantity::REQUIREMENT, &self.requirements),
        ];
        Needs {
            stored_weights: self.stored_weights && !self.maximizes(),
            set_system: self.kind == ProblemName::HittingSet,
            tables: tables
                .into_iter()
                .filter_map(|(quantity, path)| Some((quantity, path.as_deref()?)))
                .collect(),
        }
    }

    /// What the value of a set counts.
    pub fn measure(&self) -> &'static str {
        match self.kind {
            ProblemName::MaxCoverage => "coverage",
            _ if self.weights.is_some() || self.stored_weights => "weight",
            _ if matches!(self.kind.form(), Form::Levels | Form::Colours) => "value",
            _ => "size",
        }
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let paths = self.requirements.iter().chain(&self.weights).chain(&self.values).map(PathBuf::as_path);
        // FILE:COLUMN reads FILE.
        paths
            .flat_map(|path| {
                [Some(path), path.to_str().and_then(|name| Some(Path::new(name.rsplit_once(':')?.0)))]
            })
            .flatten()
    }

    fn instance(&self, input: &Input, network: &Network) -> Result<Instance<usize>, Failure> {
        match (self.kind, network.site_count()) {
            (ProblemName::HittingSet, None) => {
                return Err("--problem hitting-set needs a set system, such as an .hgr file, or --two-mode"
                    .to_owned()
                    .into());
            }
            (kind, Some(_)) if !kind.takes_servers() => {
                return Err(self.refusal("a set system", "it needs a graph"));
            }
            _ => {}
        }
        // The readers have checked each number, so only the sum can be at fault.
        let overflow = |what: &'static str| move |_| format!("the sum of the {what} is not finite");
        let mut instance = (network.instance().map_err(overflow("weights"))?)
            .require(locate(network, "--require", &self.require)?)?
            .forbid(locate(network, "--forbid", &self.forbid)?)?;
        if let Some(path) =
            self.weights.as_ref().filter(|_| !self.maximizes() && self.kind != ProblemName::Edge)
        {
            let weights = input.amounts(path, Quantity::WEIGHT, network)?;
            instance = instance.weights(weights).map_err(overflow("weights"))?;
        }
        if let Some(path) = &self.values {
            let values = input.amounts(path, Quantity::VALUE, network)?;
            instance = instance.values(values).map_err(overflow("values"))?;
        }
        Ok(instance)
    }

    /// A derived instance must fit in `memory` bytes, if that is given.
    pub fn question(
        &self,
        input: &Input,
        network: &Network,
        memory: Option<usize>,
    ) -> Result<Question, Failure> {
        let bytes = memory.unwrap_or(usize::MAX);
        let instance = self.instance(input, network)?;
        let missing = |flag: &str| Failure::from(format!("--problem {} needs {flag}", self.kind));
        let (k, s) = (self.k.ok_or_else(|| missing("-k")), self.s.ok_or_else(|| missing("-s")));
        let hops = self.distance.unwrap_or(1);
        let path = |flags| self.requirements.as_deref().ok_or_else(|| missing(flags));
        let listed = |flags, range| input.requirements(path(flags)?, network, range);
        let generalized = || -> Result<Generalized, Failure> {
            let problem = match &self.fraction {
                Some(fraction) => share_of_degree(fraction)?,
                None => {
                    let needs = listed("--requirements or --fraction", 0..=i64::MAX)?;
                    Generalized::new(needs.into_iter().map(|need| need.try_into().unwrap_or(usize::MAX)))
                }
            };
            Ok(problem.within(hops)?)
        };
        let problem: Box<dyn DominationProblem> = match self.kind {
            ProblemName::Dominating | ProblemName::HittingSet => Box::new(Dominating::new().within(hops)?),
            ProblemName::KDominating => Box::new(KDominating::new(k?)?.within(hops)?),
            ProblemName::Total if self.has_requirements() => Box::new(generalized()?.total()),
            ProblemName::Total => Box::new(Total::new(k.unwrap_or(1))?.within(hops)?),
            ProblemName::Connected => Box::new(Connected::new()),
            ProblemName::ConnectedWithin => {
                Box::new(ConnectedWithin::new(self.distance.ok_or_else(|| missing("--distance"))?)?)
            }
            ProblemName::ConnectedTotal => Box::new(ConnectedTotal::new(k.unwrap_or(1))?),
            ProblemName::Club => Box::new(Club::new(s?)?),
            ProblemName::Clique => Box::new(Clique::new()),
            ProblemName::RobustClub => Box::new(RobustClub::new(s?, self.r.ok_or_else(|| missing("-r"))?)?),
            ProblemName::Latency => Box::new(Latency::new(s?, self.r.unwrap_or(1))?),
            ProblemName::KConnected => Box::new(k.map(|k| KConnected::new(k, self.d.unwrap_or(k)))??),
            ProblemName::Selective => {
                Box::new(Selective::new(listed("--requirements", -1..=1)?)?.within(hops)?)
            }
            ProblemName::GeneralizedSelective => Box::new(
                GeneralizedSelective::new(listed("--requirements", i64::MIN..=i64::MAX)?).within(hops)?,
            ),
            ProblemName::MixedSelective => {
                let roles = input.mixed_requirements(path("--requirements")?, network)?;
                Box::new(MixedSelective::new(roles).within(hops)?)
            }
            ProblemName::Generalized => Box::new(generalized()?),
            ProblemName::MaxCoverage => Box::new(MaxCoverage::new(k?)?.within(hops)?),
            ProblemName::Independent => Box::new(Independent::new().within(hops)?),
            ProblemName::KTuple => Box::new(KTuple::new(k?)?.within(hops)?),
            ProblemName::Power => Box::new(Power::new()),
            ProblemName::Restrained => Box::new(Restrained::new()),
            ProblemName::OuterConnected => Box::new(OuterConnected::new()),
            ProblemName::Roman => return Ok(derived(instance.derive_within(Roman::new(), bytes)?)),
            ProblemName::DoubleRoman => {
                return Ok(derived(instance.derive_within(DoubleRoman::new(), bytes)?));
            }
            ProblemName::Rainbow => return Ok(derived(instance.derive_within(Rainbow::new(k?)?, bytes)?)),
            ProblemName::Edge => {
                let read = |path| input.edge_weights(path, network);
                let weights = self.weights.as_deref().map(read).transpose()?;
                return Ok(derived(
                    instance
                        .derive_within(weights.map(EdgeDominating::weighted).unwrap_or_default(), bytes)?,
                ));
            }
        };
        Ok(Question { problem, instance, derived: None })
    }
}

/// The problem as the command line gave it.
impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.kind)?;
        self.given().try_for_each(|(flag, value)| write!(formatter, " {flag} {value}"))
    }
}

fn derived((instance, problem): (Instance<Piece>, Box<dyn DominationProblem>)) -> Question {
    Question { problem, instance: instance.numbered(), derived: Some(instance.ids) }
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
