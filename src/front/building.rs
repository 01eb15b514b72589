//! From the problem's flags to a problem and an instance.

use super::Host;
use super::failure::Failure;
use super::input::Input;
use super::names::ProblemName;
use super::numbers::ratio;
use super::problem::Problem;
use super::question::Question;
use crate::io::Network;
use crate::io::network::Quantity;
use crate::problem::{
    Clique, Club, Connected, ConnectedTotal, ConnectedWithin, Dominating, DoubleRoman, EdgeDominating,
    Generalized, GeneralizedSelective, Independent, KConnected, KDominating, KTuple, Latency, MaxCoverage,
    MixedSelective, OuterConnected, Piece, Power, Rainbow, Relay, Restrained, RobustClub, Roman, Selective,
    Total, ZeroInjection,
};
use crate::{DominationProblem, Instance};

impl Problem {
    fn instance(
        &self,
        input: &Input,
        network: &Network,
        host: &dyn Host,
    ) -> Result<Instance<usize>, Failure> {
        let joins_sites = |sites| network.graph().links().edges().any(|(_, later)| later < sites);
        let has_links = !self.kind.takes_links()
            || input.links.is_some()
            || input.link_radius().is_some()
            || network.site_count().is_none_or(joins_sites);
        match (self.kind, network.site_count()) {
            (ProblemName::HittingSet, None) => {
                return Err("--problem hitting-set needs a set system, such as an .hgr file, or --two-mode"
                    .to_owned()
                    .into());
            }
            (kind, Some(_)) if !has_links => {
                return Err(
                    format!("--problem {kind} needs the links between the sites: give --links FILE").into()
                );
            }
            (kind, Some(_)) if !kind.takes_servers() && !kind.takes_links() => {
                return Err(self.refusal("a set system", "it needs a graph"));
            }
            _ => {}
        }
        // The readers have checked each number, so only the sum can be at fault.
        let overflow = |what: &'static str| move |_| format!("the sum of the {what} is not finite");
        let mut instance = (network.instance().map_err(overflow("weights"))?)
            .require(input.locate(network, "--require", &self.require)?)?
            .forbid(input.locate(network, "--forbid", &self.forbid)?)?;
        if let Some(path) =
            self.weights.as_ref().filter(|_| !self.counts_members() && self.kind != ProblemName::Edge)
        {
            let weights = input.amounts(path, Quantity::WEIGHT, network)?;
            instance = instance.weights(weights).map_err(overflow("weights"))?;
        }
        if let Some(path) = &self.values {
            let values = input.amounts(path, Quantity::VALUE, network)?;
            instance = instance.values(values).map_err(overflow("values"))?;
        }
        if let Some(path) = &input.links {
            instance = instance.links(input.linked_pairs(path, network, host)?)?;
        }
        self.planning.apply(instance, input, network)
    }

    /// The problem whose sets have `-k` members.
    pub(super) fn with_size(&self) -> Result<Box<dyn DominationProblem>, Failure> {
        let k = self.k.ok_or("--problem max-coverage needs -k or --budget")?;
        Ok(Box::new(MaxCoverage::new(k)?.within(self.distance.unwrap_or(1))?))
    }

    fn power(
        &self,
        input: &Input,
        network: &Network,
        host: &dyn Host,
    ) -> Result<Box<dyn DominationProblem>, Failure> {
        let known = network.zero_injection_buses();
        let buses = match self.zero_injection.as_deref() {
            Some(path) if path.as_os_str() == "auto" => known
                .ok_or("--zero-injection auto needs a MATPOWER case with its loads and generators; give a FILE of buses")?
                .to_vec(),
            Some(path) => input.listed(path, network)?,
            None => {
                if let Some(known) = known.filter(|known| known.len() < network.graph().vertex_count()) {
                    host.note(format!(
                        "every bus is taken to have no load and no generator, which is true of only {} in this case; --zero-injection auto heeds that",
                        known.len()
                    ));
                }
                return Ok(Box::new(Power::new()));
            }
        };
        Ok(Box::new(ZeroInjection::new(buses)))
    }

    /// A derived instance must fit in `memory` bytes, if that is given.
    pub fn question(
        &self,
        input: &Input,
        network: &Network,
        memory: Option<usize>,
        host: &dyn Host,
    ) -> Result<Question, Failure> {
        let bytes = memory.unwrap_or(usize::MAX);
        let instance = self.instance(input, network, host)?;
        let missing = |flag: &str| Failure::from(format!("--problem {} needs {flag}", self.kind));
        let (k, s) = (self.k.ok_or_else(|| missing("-k")), self.s.ok_or_else(|| missing("-s")));
        let hops = self.distance.unwrap_or(1);
        let path = |flags| self.requirements.as_deref().ok_or_else(|| missing(flags));
        let listed = |flags, range| input.requirements(path(flags)?, network, range);
        let generalized = || -> Result<Generalized, Failure> {
            let problem = match &self.fraction {
                Some(fraction) => {
                    let (numerator, denominator) = ratio("--fraction", fraction)?;
                    Generalized::ratio(numerator, denominator)?
                }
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
            ProblemName::Relay => {
                let relay = Relay::new().robust(self.r.unwrap_or(1))?;
                Box::new(self.s.map_or(Ok(relay), |hops| relay.within_hops(hops))?)
            }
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
            ProblemName::MaxCoverage if self.planning.budget.is_some() => {
                Box::new(Dominating::new().within(hops)?)
            }
            ProblemName::MaxCoverage => self.with_size()?,
            ProblemName::Center => return self.center_question(instance, network),
            ProblemName::Independent => Box::new(Independent::new().within(hops)?),
            ProblemName::KTuple => Box::new(KTuple::new(k?)?.within(hops)?),
            ProblemName::Power => self.power(input, network, host)?,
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
        if !self.planning.skip_unreachable {
            return Ok(Question::new(instance, problem));
        }
        let (instance, skipped) = instance.skip_unreachable(&problem)?;
        Ok(Question { skipped: Some(skipped), ..Question::new(instance, problem) })
    }
}

fn derived((instance, problem): (Instance<Piece>, Box<dyn DominationProblem>)) -> Question {
    let question = Question::new(instance.numbered(), problem);
    Question { derived: Some(instance.ids), ..question }
}
