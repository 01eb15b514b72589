//! From a network to an answer in its own labels.

use super::labels::Label;
use super::model::Network;
use crate::io::diagnostic::Result;
use crate::{DominationProblem, Error, Outcome, Solver};

impl Solver {
    /// Solves `problem` on a network, with its [weights](Network::weights), sites and clients. The set
    /// is in the vertices that the network draws and writes; [`Network::labelled`] gives their names.
    ///
    /// ```
    /// use domination::{Solver, io::Reader, problem::Dominating};
    ///
    /// let network = Reader::new().read("ann bob\nbob cy\n".as_bytes())?.single()?;
    /// let outcome = Solver::new().solve_network(&network, &Dominating::new())?;
    /// assert_eq!(network.labelled(&outcome).to_string(), r#"optimal, value 1: ["bob"]"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Network::instance`] and [`Solver::solve_instance`].
    pub fn solve_network(
        &self,
        network: &Network,
        problem: &dyn DominationProblem,
    ) -> Result<Outcome<usize>, Error> {
        self.solve_instance(&network.instance()?, problem)
    }
}

impl Network {
    /// `outcome` in the file's own labels, in time linear in its set. A vertex that is not in the
    /// network keeps its number.
    pub fn labelled(&self, outcome: &Outcome<usize>) -> Outcome<Label<'_>> {
        outcome.clone().map(|vertex| self.label(vertex).unwrap_or(Label::Number(vertex as u64)))
    }
}
