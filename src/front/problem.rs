//! The flags of a problem, and which go together.

use std::fmt;
use std::path::{Path, PathBuf};

use clap::Args;

use super::Host;
use super::failure::Failure;
use super::input::{Input, Needs};
use super::names::{Form, ProblemName};
use super::planning::Planning;
use crate::io::Network;
use crate::io::network::Quantity;

const PLANNING_PROBLEMS: &str =
    "that is for dominating, k-dominating, k-tuple, total, hitting-set, relay, connected and k-connected";

#[derive(Args, Clone)]
#[command(next_help_heading = "Problem")]
pub struct Problem {
    /// What the set must satisfy
    #[arg(long = "problem", value_name = "NAME", default_value = "dominating", ignore_case = true)]
    pub kind: ProblemName,
    /// Chosen neighbours, connectivity or size, as the problem says
    #[arg(short, allow_negative_numbers = true)]
    pub(super) k: Option<usize>,
    /// Chosen neighbours of each vertex outside a k-connected set
    #[arg(short, allow_negative_numbers = true)]
    pub(super) d: Option<usize>,
    /// The diameter of a club, or the most hops for latency and relay
    #[arg(short, allow_negative_numbers = true)]
    pub(super) s: Option<usize>,
    /// The robustness of a club, of latency or of relay: the set survives r - 1 failures
    #[arg(short, allow_negative_numbers = true)]
    pub(super) r: Option<usize>,
    /// Lines of `vertex requirement`, a COLUMN or FILE:COLUMN; a vertex left out has 1
    #[arg(long, value_name = "FILE")]
    pub(super) requirements: Option<PathBuf>,
    /// Require ceil(F x degree) chosen neighbours; F is exact, as 0.25 or 1/3
    #[arg(long, value_name = "F", conflicts_with = "requirements", allow_hyphen_values = true)]
    pub(super) fraction: Option<String>,
    /// For power: the buses without a load or a generator, as a file of labels, or `auto` for those of a MATPOWER case
    #[arg(long, value_name = "FILE|auto")]
    pub(super) zero_injection: Option<PathBuf>,
    /// Let a vertex dominate up to N hops away
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub distance: Option<usize>,
    /// Minimize weight: lines of `vertex weight`, or `vertex vertex weight` for edge, a COLUMN or FILE:COLUMN; what is left out has 1
    #[arg(long, value_name = "FILE")]
    pub(super) weights: Option<PathBuf>,
    /// Minimize the vertex weights that the graph file stores
    #[arg(long, conflicts_with = "weights")]
    pub(super) stored_weights: bool,
    /// For max-coverage, --serve, --budget and --failures, what serving each vertex is worth: lines of `vertex value`, a COLUMN or FILE:COLUMN; one left out has 1
    #[arg(long, value_name = "FILE")]
    pub(super) values: Option<PathBuf>,
    /// Vertices that must be in the set
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    pub(super) require: Vec<String>,
    /// Vertices that must stay out of it
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    pub(super) forbid: Vec<String>,
    #[command(flatten)]
    pub(super) planning: Planning,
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
                ("--zero-injection", file(&self.zero_injection)),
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
        self.validate_planning(input)?;
        let service = input.service_flags();
        let is_taken =
            |flag: &str| self.kind.takes_servers() || self.kind.takes_links() && flag != "--directed";
        if let Some(flag) = service.iter().find(|flag| !is_taken(flag)) {
            return Err(self.refusal(flag, "it is defined on the edges of an undirected graph"));
        }
        if service.contains(&"--reach") && self.distance.is_some() {
            return Err("--reach and --distance both say how far a member serves; give one"
                .to_owned()
                .into());
        }
        if self.kind == ProblemName::Total && self.k.is_some() && self.has_requirements() {
            return Err("--problem total takes one of -k, --requirements and --fraction".into());
        }
        if self.kind == ProblemName::Edge && self.stored_weights {
            return Err(
                self.refusal("--stored-weights", "those are on vertices; --weights FILE weighs the edges")
            );
        }
        if self.counts_members() && (self.weights.is_some() || self.stored_weights) {
            host.note(
                "max-coverage counts vertices, so the weights are ignored; --values FILE says what each is worth, and --budget B limits their weight".into(),
            );
        }
        Ok(())
    }

    fn validate_planning(&self, input: &Input) -> Result<(), Failure> {
        let Self { kind, planning, .. } = self;
        let is_budgeted = *kind == ProblemName::MaxCoverage && planning.budget.is_some();
        if is_budgeted && self.k.is_some() {
            return Err("--problem max-coverage takes one of -k and --budget".into());
        }
        if let Some(flag) = input.link_flag().filter(|_| !kind.takes_links()) {
            return Err(self.refusal(flag, "that is for relay, connected and k-connected"));
        }
        match (*kind == ProblemName::Relay, planning.gateways.iter().all(|list| list.trim().is_empty())) {
            (true, true) => return Err("--problem relay needs --gateways".into()),
            (false, false) => return Err(self.refusal("--gateways", "that is for --problem relay")),
            _ => {}
        }
        if *kind == ProblemName::Center {
            self.validate_center(input)?;
        } else if let Some((flag, _)) =
            planning.given().next().filter(|_| !kind.is_for_planning() && !is_budgeted)
        {
            return Err(match kind {
                ProblemName::MaxCoverage if flag != "--serve" => {
                    self.refusal(flag, "that needs --budget in place of -k")
                }
                _ => self.refusal(flag, PLANNING_PROBLEMS),
            });
        }
        if self.values.is_some() && planning.has_capacities() {
            return Err(
                "--values does not go with a capacity, where the worth is the load; give --loads".into()
            );
        }
        planning.validate()
    }

    /// Refuses values that would count for nothing.
    pub(super) fn refuse_idle_values(&self) -> Result<(), Failure> {
        if self.values.is_some() && !self.maximizes() && !self.planning.is_partial() {
            return Err(self.refusal("--values", "they count only with --serve, --budget or --failures"));
        }
        Ok(())
    }

    /// Refuses a `flag` that is about who serves whom, if the problem does not say that.
    pub(super) fn require_service(&self, flag: &str) -> Result<(), Failure> {
        if !self.kind.serves_nearby() {
            return Err(self.refusal(flag, "it does not serve a vertex by the members near it"));
        } else if (self.kind, flag) == (ProblemName::ConnectedWithin, "--failures") {
            return Err(self.refusal(flag, "give --problem connected a --reach instead"));
        } else if (self.kind, flag) == (ProblemName::Center, "--failures") {
            return Err(self.refusal(flag, "it has no range beyond which a client is cut off"));
        }
        Ok(())
    }

    pub fn refusal(&self, flag: &str, reason: &str) -> Failure {
        format!("--problem {} does not take {flag}: {reason}", self.kind).into()
    }

    pub(super) fn has_requirements(&self) -> bool {
        self.requirements.is_some() || self.fraction.is_some()
    }

    /// The problem as the command line gave it, or as `network` makes it by default.
    pub fn name_on(&self, network: &Network) -> String {
        let is_default =
            self.kind == ProblemName::Dominating && self.distance.is_none() && network.is_set_system();
        if is_default { ProblemName::HittingSet.to_string() } else { self.to_string() }
    }

    pub fn maximizes(&self) -> bool {
        self.kind == ProblemName::MaxCoverage || self.planning.budget.is_some()
    }

    /// Whether only the number of members counts, and not their weights.
    pub(super) fn counts_members(&self) -> bool {
        self.kind == ProblemName::MaxCoverage && self.planning.budget.is_none()
    }

    /// The options that name a file or a column.
    fn tables(&self) -> impl Iterator<Item = (Quantity, &Path)> {
        let weights = if self.kind == ProblemName::Edge { Quantity::EDGE_WEIGHT } else { Quantity::WEIGHT };
        let tables = [
            (weights, self.weights.as_deref()),
            (Quantity::VALUE, self.values.as_deref()),
            (Quantity::REQUIREMENT, self.requirements.as_deref()),
        ];
        tables
            .into_iter()
            .chain(self.planning.tables())
            .filter_map(|(quantity, path)| Some((quantity, path?)))
    }

    pub fn needs(&self) -> Needs<'_> {
        Needs {
            stored_weights: self.stored_weights && !self.counts_members(),
            set_system: self.kind == ProblemName::HittingSet,
            distances: self.kind == ProblemName::Center,
            links: self.kind.takes_links(),
            tables: self.tables().collect(),
        }
    }

    /// What the value of a set counts.
    pub fn measure(&self) -> &'static str {
        match self.kind {
            ProblemName::Center => "radius",
            _ if self.maximizes() => "coverage",
            _ if self.weights.is_some() || self.stored_weights => "weight",
            _ if matches!(self.kind.form(), Form::Levels | Form::Colours) => "value",
            _ => "size",
        }
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let paths = self.tables().map(|(_, path)| path).chain(self.zero_injection.as_deref());
        // FILE:COLUMN reads FILE.
        paths
            .flat_map(|path| {
                [Some(path), path.to_str().and_then(|name| Some(Path::new(name.rsplit_once(':')?.0)))]
            })
            .flatten()
    }
}

/// The problem as the command line gave it.
impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.kind)?;
        let values = self.values.as_ref().map(|path| ("--values", path.display().to_string()));
        // The gateways may be many, and an answer shows them anyway.
        let planning = self.planning.given().filter(|(flag, _)| *flag != "--gateways");
        (self.given().chain(values).chain(planning))
            .try_for_each(|(flag, value)| formatter.write_str(format!(" {flag} {value}").trim_end()))
    }
}
