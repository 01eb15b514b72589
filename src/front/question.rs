//! A problem on one network, whatever its answers are made of.

use std::fmt::{self, Debug};
use std::path::Path;

use rustc_hash::FxHashMap;

use super::center;
use super::failure::Failure;
use super::findings::OldSet;
use super::input::Input;
use super::names::Form;
use super::problem::Problem;
use crate::io::Network;
use crate::problem::Piece;
use crate::{Center, DominationProblem, Error, Infeasibility, Instance, Report, Solver, Verdict};

pub struct Question {
    pub problem: Box<dyn DominationProblem>,
    pub instance: Instance<usize>,
    /// What each vertex of the instance stands for, unless it is the network's own.
    pub(super) derived: Option<Vec<Piece>>,
    /// The clients that `--skip-unreachable` left out.
    pub(super) skipped: Option<Vec<usize>>,
    /// If there is one, it is solved in place of the problem.
    pub(super) center: Option<Center>,
    pub(super) old: Option<OldSet>,
}

/// A set with its value, or with why it is not feasible.
pub type Judged = (Vec<usize>, Result<f64, String>);

/// A vertex as messages name it.
struct Name(String);

impl Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

fn named(piece: Piece, input: &Input, network: &Network) -> Piece<Name> {
    piece.map(|vertex| Name(input.quote(network, vertex)))
}

impl Question {
    pub(super) fn new(instance: Instance<usize>, problem: Box<dyn DominationProblem>) -> Self {
        Self { problem, instance, derived: None, skipped: None, center: None, old: None }
    }

    pub(super) fn report(&self, solver: &Solver, max_new: Option<usize>) -> Result<Report<usize>, Error> {
        let Self { instance, problem, .. } = self;
        match (&self.center, self.old.as_ref().map(|old| old.members.iter().copied())) {
            (None, None) => solver.report(instance, problem),
            (None, Some(old)) => solver.near(instance, problem, old, max_new),
            (Some(center), None) => solver.center(instance, center),
            (Some(center), Some(old)) => center::near(solver, instance, center, old.collect()),
        }
    }

    pub(super) fn piece(&self, member: usize) -> Piece {
        self.derived.as_ref().map_or(Piece::Vertex(member), |pieces| pieces[member])
    }

    /// The pieces of `set`, with only the highest level of each vertex.
    pub fn pieces(&self, set: &[usize]) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = set.iter().rev().map(|&member| self.piece(member)).collect();
        pieces.dedup_by(|lower, higher| {
            matches!((*lower, *higher), (Piece::Level { vertex: u, .. }, Piece::Level { vertex: v, .. }) if u == v)
        });
        pieces.reverse();
        pieces
    }

    pub(super) fn explain(
        &self,
        reason: &Infeasibility<usize>,
        problem: &Problem,
        input: &Input,
        network: &Network,
    ) -> String {
        let is_unreachable = matches!(reason, Infeasibility::Unreachable { .. })
            && (problem.kind.is_for_planning() || self.center.is_some());
        let advice = if is_unreachable && self.skipped.is_none() {
            "; --skip-unreachable leaves such clients out"
        } else {
            ""
        };
        format!("{}{advice}", reason.clone().map(|member| named(self.piece(member), input, network)))
    }

    /// Reads the solution at `path`, and checks it.
    pub(super) fn judge(
        &self,
        path: &Path,
        form: Form,
        input: &Input,
        network: &Network,
    ) -> Result<Judged, Failure> {
        let members: FxHashMap<Piece, usize> =
            self.instance.ids().iter().map(|&id| (self.piece(id), id)).collect();
        let mut set = Vec::new();
        for piece in input.pieces(path, form, network)? {
            let piece = if let Piece::Edge(u, v) = piece { Piece::Edge(u.min(v), u.max(v)) } else { piece };
            match members.get(&piece) {
                Some(&member) => set.push(member),
                None => {
                    return Ok((
                        set,
                        Err(format!("the problem does not allow {:?}", named(piece, input, network))),
                    ));
                }
            }
        }
        let verdict = match &self.center {
            Some(center) => center.check(&self.instance, set.iter().copied())?,
            None => self.instance.check(&self.problem, set.iter().copied())?,
        };
        let verdict = match verdict {
            Verdict::Feasible(value) => Ok(value),
            Verdict::Violated(violation) => {
                Err(violation.map(|member| named(self.piece(member), input, network)).to_string())
            }
        };
        Ok((set, verdict))
    }
}
