//! One question from a program, which gives keywords and perhaps its data in memory.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxHashSet;

use super::keywords::{Keywords, parse};
use super::names::Form;
use super::{
    AllSets, Answer, Bounds, Check, Data, Failure, Given, Host, Input, Item, Picture, Problem, Question,
    Solve, search,
};
use crate::Stop;
use crate::io::Network;
use crate::problem::Piece;

/// `auto` proves any set of vertices of such a graph within milliseconds.
const TINY: usize = 16;

pub enum Call {
    Solve(Box<Solve>),
    Check(Box<Check>),
    Bounds(Box<Bounds>),
}

/// The record that the command line prints as JSON, and the picture of a solve. A curve has a reply for
/// each step, and then the last again with the picture of the whole.
pub type Reply = (Item, Option<Picture>);

impl Call {
    /// A call of `check`, `bounds` or else `solve`. `path` is not read if the graph is `given`.
    pub fn new(command: &str, keywords: &Keywords, path: &Path, given: Given) -> Result<Self, Failure> {
        let mut call = match command {
            "check" => Self::Check(Box::new(parse(keywords, path)?)),
            "bounds" => Self::Bounds(Box::new(parse(keywords, path)?)),
            _ => Self::Solve(Box::new(parse(keywords, path)?)),
        };
        match &mut call {
            Self::Solve(solve) => solve.input.given = given,
            Self::Check(check) => check.input.given = given,
            Self::Bounds(bounds) => bounds.input.given = given,
        }
        Ok(call)
    }

    /// When a search must end.
    pub fn deadline(&self, began: Instant) -> Option<Instant> {
        if let Self::Solve(solve) = self { solve.search.deadline(began) } else { None }
    }

    /// Whether it is sure to end so soon that nobody need be able to interrupt it.
    pub fn is_instant(&self) -> bool {
        let (problem, input) = match self {
            Self::Solve(solve) if solve.is_plain() => (&solve.flags, &solve.input),
            Self::Check(check) => (&check.problem, &check.input),
            _ => return false,
        };
        problem.kind.form() == Form::Vertices
            && match &input.given.graph {
                Some(Data::Numbered(graph)) => graph.shape.iter().all(|&side| side <= TINY),
                Some(Data::Network(network)) => network.graph().vertex_count() <= TINY,
                _ => false,
            }
    }

    fn parts(&self) -> (&Problem, &Input) {
        match self {
            Self::Solve(solve) => (&solve.flags, &solve.input),
            Self::Check(check) => (&check.problem, &check.input),
            Self::Bounds(bounds) => (&bounds.problem, &bounds.input),
        }
    }

    fn network(&self, host: &dyn Host) -> Result<Arc<Network>, Failure> {
        match self {
            Self::Solve(solve) => solve.validate(host),
            Self::Check(check) => check.validate(host),
            Self::Bounds(bounds) => bounds.validate(host),
        }?;
        self.read(host)
    }

    /// Only reads the graph, for a later call that is given it.
    pub fn read(&self, host: &dyn Host) -> Result<Arc<Network>, Failure> {
        let (problem, input) = self.parts();
        input.network(problem.needs(), host)
    }

    /// As [`Call::read`], for every graph of a file.
    pub fn read_each<'a>(
        &'a self,
        host: &'a dyn Host,
    ) -> Result<impl Iterator<Item = Result<Network, Failure>>, Failure> {
        let (problem, input) = self.parts();
        input.networks(problem.needs(), false, host)
    }

    pub fn run(&self, host: &dyn Host, began: Instant) -> Result<Vec<Reply>, Failure> {
        let network = self.network(host)?;
        let solve = match self {
            Self::Solve(solve) => solve,
            Self::Check(check) => return Ok(vec![(check.run(&network, host)?.record(&network), None)]),
            Self::Bounds(bounds) => {
                let estimate = bounds.estimate(&network, host, began)?;
                return Ok(vec![(estimate.record(&network, began.elapsed()), None)]);
            }
        };
        let mut question = solve.question(&network, host)?;
        let mut replies = Vec::new();
        // The answer may have taken hours, so a file that fails this late must not cost it.
        let written = if solve.has_curve() {
            let chart = solve.trace(&mut question, &network, host, began, &mut |answer| {
                replies.push((answer.record(), answer.sketch(), None));
                Ok(())
            })?;
            let written = solve.write_chart(&chart);
            replies.extend(replies.last().map(|last| (last.0.clone(), last.1.clone(), Some(chart))));
            written
        } else {
            let answer = Self::answer(solve, &question, &network, host, began)?;
            replies.push((answer.record(), answer.sketch(), None));
            solve.write_files(&answer, &question, host)
        };
        written.unwrap_or_else(|failure| host.note(failure.message));
        let (question, names) = (Arc::new(question), &solve.input.given.names);
        let reply = |(record, sketch, chart)| {
            let (network, names, question) = (network.clone(), names.clone(), question.clone());
            (record, Some(Picture { network, names, question, sketch, chart }))
        };
        Ok(replies.into_iter().map(reply).collect())
    }

    /// The answer with its minimal sets, which the command line prints as they come.
    fn answer<'a>(
        solve: &Solve,
        question: &Question,
        network: &'a Network,
        host: &dyn Host,
        began: Instant,
    ) -> Result<Answer<'a>, Failure> {
        let mut answer = solve.find(question, network, host, began)?;
        if solve.extras.minimal {
            let mut minimal = solve.minimal_sets(question, host)?;
            let sets = question.each(minimal.by_ref(), host).collect();
            answer.all = Some(AllSets { sets, is_complete: minimal.is_complete() });
            answer.stop = minimal.stop().filter(|&stop| stop != Stop::Proof).unwrap_or(answer.stop);
        }
        Ok(answer)
    }

    /// Hands `take` each minimal set of a solve that asks for them, and else each optimal one, as
    /// it is found. Says whether that was all of them.
    pub fn each_set(
        &self,
        host: &dyn Host,
        take: &mut dyn FnMut(Item) -> ControlFlow<()>,
    ) -> Result<bool, Failure> {
        let Self::Solve(solve) = self else { return Ok(false) };
        if let Some(flag) = solve.single_flag() {
            return Err(format!("a list of sets does not go with {flag}").into());
        }
        let (network, form) = (self.network(host)?, solve.flags.kind.form());
        let question = solve.question(&network, host)?;
        let mut seen = FxHashSet::default();
        let mut give = |set: Vec<Piece>| {
            // A vertex that weighs nothing can hide one level under another.
            let is_new = form != Form::Levels || seen.insert(set.clone());
            if is_new { take(Item::holdings(&network, form, &set)) } else { ControlFlow::Continue(()) }
        };
        if solve.extras.minimal {
            let mut sets = solve.minimal_sets(&question, host)?;
            let flow = question.each(sets.by_ref(), host).try_for_each(&mut give);
            return Ok(flow.is_continue() && sets.is_complete());
        }
        search(host, solve.solver(), |solver| {
            let mut sets = solver.optimal_sets(&question.instance, &question.problem)?;
            let flow = question.each(sets.by_ref(), host).try_for_each(&mut give);
            Ok(flow.is_continue() && sets.is_complete())
        })
    }
}
