//! The flags of a plan: its gateways, how much it must serve or may cost, and what a member can carry.

use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::Failure;
use super::input::Input;
use super::numbers::{amount, ratio};
use crate::Instance;
use crate::io::Network;
use crate::io::network::Quantity;

#[derive(Args, Clone)]
#[command(next_help_heading = "Planning")]
pub struct Planning {
    /// For relay: members that never fail, and that are joined to each other by other means
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    pub(super) gateways: Vec<String>,
    /// Serve at least the share F of the clients' worth; F is exact, as 0.98 or 2/3
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    pub(super) serve: Option<String>,
    /// Serve the most worth with members that weigh at most B, or without weights number at most B
    #[arg(long, value_name = "B", value_parser = amount, allow_negative_numbers = true, conflicts_with = "serve")]
    pub(super) budget: Option<f64>,
    /// The most load that a member can carry
    #[arg(long, value_name = "C", value_parser = amount, allow_negative_numbers = true)]
    capacity: Option<f64>,
    /// The same for each site: lines of `site capacity`, a COLUMN or FILE:COLUMN; one left out has no limit
    #[arg(long, value_name = "FILE", conflicts_with = "capacity")]
    capacities: Option<PathBuf>,
    /// What each client needs carried: lines of `client load`, a COLUMN or FILE:COLUMN; one left out has 1
    #[arg(long, value_name = "FILE")]
    loads: Option<PathBuf>,
    /// Leave out the clients that no plan can serve, and list them
    #[arg(long)]
    pub(super) skip_unreachable: bool,
}

impl Planning {
    /// The flags that were given, with their values.
    pub(super) fn given(&self) -> impl Iterator<Item = (&'static str, String)> {
        let file = |path: &Option<PathBuf>| path.as_ref().map(|path| path.display().to_string());
        let flags = [
            ("--gateways", (!self.gateways.is_empty()).then(|| self.gateways.join(","))),
            ("--serve", self.serve.clone()),
            ("--budget", self.budget.map(|budget| budget.to_string())),
            ("--capacity", self.capacity.map(|capacity| capacity.to_string())),
            ("--capacities", file(&self.capacities)),
            ("--loads", file(&self.loads)),
            ("--skip-unreachable", self.skip_unreachable.then(String::new)),
        ];
        flags.into_iter().filter_map(|(flag, value)| Some((flag, value?)))
    }

    pub(super) fn has_capacities(&self) -> bool {
        self.capacity.is_some() || self.capacities.is_some()
    }

    /// Whether a plan may leave clients unserved.
    pub(super) fn is_partial(&self) -> bool {
        self.serve.is_some() || self.budget.is_some()
    }

    pub(super) fn validate(&self) -> Result<(), Failure> {
        if self.loads.is_some() && !self.has_capacities() {
            return Err(
                "--loads needs --capacity or --capacities; --values says what a client is worth".into()
            );
        }
        self.share().map(drop)
    }

    pub(super) fn share(&self) -> Result<Option<(u64, u64)>, Failure> {
        let Some(word) = &self.serve else { return Ok(None) };
        let (numerator, denominator) = ratio("--serve", word)?;
        if numerator > denominator || denominator == 0 {
            return Err(
                format!("--serve {word} is not allowed: a share is from 0 to 1, as 0.98 for 98%").into()
            );
        }
        Ok(Some((numerator as u64, denominator as u64)))
    }

    pub(super) fn tables(&self) -> [(Quantity, Option<&Path>); 2] {
        [(Quantity::CAPACITY, self.capacities.as_deref()), (Quantity::LOAD, self.loads.as_deref())]
    }

    /// `instance` under these flags, but for the clients to skip, which depend on the problem.
    pub(super) fn apply(
        &self,
        mut instance: Instance<usize>,
        input: &Input,
        network: &Network,
    ) -> Result<Instance<usize>, Failure> {
        let gateways = input.locate(network, "--gateways", &self.gateways)?;
        if let Some(&vertex) = gateways.iter().find(|&&vertex| instance.forbidden.contains(vertex)) {
            let is_client = network.site_count().is_some_and(|sites| vertex >= sites);
            let fault = if is_client { "a client, not a site" } else { "also in --forbid" };
            return Err(format!("--gateways: {} is {fault}", input.quote(network, vertex)).into());
        }
        if !gateways.is_empty() {
            instance = instance.gateways(gateways)?;
        }
        if let Some((numerator, denominator)) = self.share()? {
            instance = instance.serve(numerator, denominator)?;
        }
        if let Some(budget) = self.budget {
            instance = instance.budget(budget)?;
        }
        if let Some(capacity) = self.capacity {
            instance = instance.capacities(network.graph().vertices().map(|_| capacity))?;
        }
        if let Some(path) = &self.capacities {
            instance = instance.capacities(input.capacities(path, network)?)?;
        }
        if let Some(path) = &self.loads {
            let loads = input.amounts(path, Quantity::LOAD, network)?;
            instance = instance.loads(loads).map_err(|_| "the sum of the loads is not finite")?;
        }
        Ok(instance)
    }
}
