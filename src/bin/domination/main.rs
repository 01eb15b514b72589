//! The `domination` command line: arguments, signals and printing around the library's `front`.

mod bounds;
mod check;
mod generate;
mod inspect;
mod output;
mod pace;
mod plain;
mod solve;
mod status;
mod watch;

use std::time::Instant;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use domination::front::{Failure, names};

use status::Status;

const EXAMPLES: &str = "\
Examples:
  domination inspect network.csv
  domination solve network.csv
  domination solve network.gml --problem connected --time-limit 60 --json
  domination solve sensors.txt --radius 7.5 --problem k-connected -k 2 --svg backbone.svg
  domination solve roads.csv --edge-values km --reach 5 --assign
  domination check network.gr --problem total --set answer.sol
  domination generate unit-disk -n 100 --radius 0.2 | domination solve - --problem connected

Exit code: 0 with a set or a passed check, 1 without one, 2 for bad input.";

/// Finds least dominating sets of graphs, with a proof or an honest gap
#[derive(Parser)]
#[command(version, after_help = format!("{}\n{EXAMPLES}", names::summary()))]
enum Command {
    /// Find a best set
    #[command(after_help = EXAMPLES)]
    Solve(Box<solve::SolveCommand>),
    /// Test a set against the definition of a problem
    Check(check::CheckCommand),
    /// Bound the optimum without a search
    Bounds(bounds::BoundsCommand),
    /// Say how a file is read, and what graph it gives
    Inspect(inspect::Inspect),
    /// Write a seeded random graph
    #[command(subcommand)]
    Generate(generate::Generate),
    /// Solve dominating set or hitting set by the PACE 2025 protocol: an instance on stdin, a solution on stdout
    Pace(pace::Pace),
    /// Print the script that completes this program's commands and flags in a shell
    Completions {
        /// The shell
        shell: Shell,
    },
}

fn main() {
    let began = Instant::now();
    let result = match Command::parse() {
        Command::Solve(command) => command.run(began),
        Command::Check(command) => command.run(),
        Command::Bounds(command) => command.run(began),
        Command::Inspect(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Pace(command) => command.run(began),
        Command::Completions { shell } => completions(shell),
    };
    result.unwrap_or_else(status::report).exit()
}

fn completions(shell: Shell) -> Ending {
    // The generator would panic on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), env!("CARGO_BIN_NAME"), &mut script);
    output::write(None, |stdout| stdout.write_all(&script)).map(|()| Status::Found)
}

/// What a command ends with.
type Ending = Result<Status, Failure>;
