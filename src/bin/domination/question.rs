//! A problem on one network, whatever its answers are made of.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::Hash;
use std::path::Path;

use domination::io::{Label, Network};
use domination::problem::Piece;
use domination::{DominationProblem, Instance, Verdict};

use crate::answer::label;
use crate::failure::Failure;
use crate::input::Input;
use crate::names::Form;

pub enum Task {
    Vertices(Question<usize>),
    Pieces(Question<Piece>),
}

pub struct Question<N> {
    pub problem: Box<dyn DominationProblem>,
    pub instance: Instance<N>,
}

/// What a set holds.
pub trait Member: Copy + Eq + Hash + Debug {
    fn piece(self) -> Piece;

    /// Prints as messages name it.
    fn named(self, network: &Network) -> Piece<Label<'_>> {
        self.piece().map(|vertex| label(network, vertex))
    }
}

impl Member for usize {
    fn piece(self) -> Piece {
        Piece::Vertex(self)
    }
}

impl Member for Piece {
    fn piece(self) -> Piece {
        self
    }
}

/// The pieces of `set`, with only the highest level of each vertex.
pub fn pieces(set: &[impl Member]) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = set.iter().rev().map(|member| member.piece()).collect();
    pieces.dedup_by(|lower, higher| {
        matches!((*lower, *higher), (Piece::Level { vertex: u, .. }, Piece::Level { vertex: v, .. }) if u == v)
    });
    pieces.reverse();
    pieces
}

/// A set with its value, or why it is not feasible.
pub type Judged<N> = Result<(Vec<N>, f64), String>;

impl<N: Member> Question<N> {
    /// Reads the solution file at `path`, and checks it.
    pub fn judge(
        &self,
        path: &Path,
        form: Form,
        input: &Input,
        network: &Network,
    ) -> Result<Judged<N>, Failure> {
        let pieces = input.read_beside(path, |reader, file| match form {
            Form::Vertices => {
                Ok(reader.read_solution(file, network)?.into_iter().map(Piece::Vertex).collect())
            }
            Form::Levels => reader.read_levels(file, network),
            Form::Colours => reader.read_colours(file, network),
            Form::Edges => reader.read_edges(file, network),
        })?;
        let members: HashMap<Piece, N> = self.instance.ids().iter().map(|&id| (id.piece(), id)).collect();
        let mut set = Vec::new();
        for piece in pieces {
            let piece = if let Piece::Edge(u, v) = piece { Piece::Edge(u.min(v), u.max(v)) } else { piece };
            match members.get(&piece) {
                Some(&member) => set.push(member),
                None => return Ok(Err(format!("the problem does not allow {:?}", piece.named(network)))),
            }
        }
        Ok(match self.instance.check(&self.problem, set.iter().copied())? {
            Verdict::Feasible(value) => Ok((set, value)),
            Verdict::Violated(violation) => Err(violation.map(|member| member.named(network)).to_string()),
            other => Err(format!("{other:?}")),
        })
    }
}
