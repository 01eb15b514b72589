//! `domination pace`: the protocol of the PACE 2025 challenge on dominating set and hitting set.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use clap::Args;
use domination::Solver;
use domination::front::{self, SearchOptions};
use domination::io::{Format, Networks, Reader};
use domination::problem::Dominating;

use crate::status::{Status, note};
use crate::watch::Watch;
use crate::{Ending, output};

/// A signal during reading must still end in a solution, so reading gets longer than in `solve`.
const GRACE: Duration = Duration::from_secs(5);

#[derive(Args)]
pub struct Pace {
    /// The heuristic track: improve the set until SIGTERM or a proof. Without it, a set that is not
    /// proven optimal comes with exit code 1
    #[arg(long)]
    heuristic: bool,
    #[command(flatten)]
    search: SearchOptions,
}

impl Pace {
    pub fn run(&self, began: Instant) -> Ending {
        let watch = Watch::start(self.search.deadline(began), GRACE, None)?;
        let network = Reader::new().format(Format::Pace).read(io::stdin().lock()).and_then(Networks::single);
        let network = front::accept(Path::new("-"), network, &watch)?;
        let instance = network.instance()?;
        // Under a limit, however far off, the searches go on after they have stalled.
        let solver = self.search.solver_from(Solver::new().iterations(u64::MAX));
        let outcome =
            front::search(&watch, solver, |solver| solver.solve_instance(&instance, &Dominating::new()))?;
        outcome.solution().and_then(|solution| solution.failure.as_ref()).into_iter().for_each(note);
        // All the vertices together always dominate, and all the elements meet every set.
        let set = outcome.set().unwrap_or(&instance.ids()[..network.size().0]);
        output::write(None, |stdout| network.write_solution(stdout, set))?;
        let is_enough = self.heuristic || outcome.is_optimal();
        if !is_enough {
            note("stopped before the set was proven optimal");
        }
        Ok(Status::found_if(is_enough))
    }
}
