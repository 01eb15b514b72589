//! `domination solve`.

use std::io::{BufWriter, Write};
use std::time::{Duration, Instant};

use clap::Args;
use domination::front::{self, Answer, Failure, Item, Question, Solve};
use domination::io::Network;
use domination::{MinimalSets, Stop};

use crate::plain::{self, list, row};
use crate::status::{Status, Stderr, note};
use crate::watch::Watch;
use crate::{Ending, output};

/// How long past the time limit input is still read and answered.
const GRACE: Duration = Duration::from_millis(700);
/// Sets that come slowly are still shown soon.
const FLUSH_INTERVAL: Duration = Duration::from_millis(100);

#[derive(Args)]
pub struct SolveCommand {
    #[command(flatten)]
    solve: Solve,
    /// Print one line of JSON for each graph
    #[arg(long, help_heading = "Output")]
    json: bool,
}

impl SolveCommand {
    pub fn run(&self, began: Instant) -> Ending {
        let solve = &self.solve;
        solve.validate(&Stderr)?;
        let fallback = self.json.then(|| front::unknown(&solve.problem()).json());
        let watch = Watch::start(solve.search.deadline(began), GRACE, fallback)?;
        let is_single = solve.files.paths().next().is_some();
        let mut networks = solve.input.networks(solve.needs(), is_single, &watch)?;
        let (mut status, mut answered, mut since) = (Status::Found, 0u64, began);
        while let Some(network) = watch.read(|| networks.next()) {
            if answered > 0 && watch.is_over(GRACE) {
                note(format_args!("stopped after graph {answered}, before the end of the input"));
                return Ok(Status::NotFound);
            }
            let network = network?;
            let mut question = watch.read(|| solve.question(&network, &watch))?;
            let separate = || if answered == 0 || self.json { Ok(()) } else { output::print("\n") };
            let is_found = if solve.has_curve() {
                separate()?;
                self.trace(&mut question, &network, &watch, since)?
            } else {
                let (answer, separated) = (solve.find(&question, &network, &watch, since)?, separate());
                self.show(&answer, &question, &watch).and(separated)?;
                answer.pieces.is_some()
            };
            status = status.max(Status::found_if(is_found));
            (answered, since) = (answered + 1, Instant::now());
        }
        Ok(status)
    }

    /// Prints the answers of a curve as they come, and says whether any has a set.
    fn trace(
        &self,
        question: &mut Question,
        network: &Network,
        watch: &Watch,
        since: Instant,
    ) -> Result<bool, Failure> {
        let (mut is_first, mut is_found) = (true, false);
        let chart = self.solve.trace(question, network, watch, since, &mut |answer| {
            is_found |= answer.pieces.is_some();
            let is_first = std::mem::take(&mut is_first);
            output::print(&if self.json {
                format!("{}\n", answer.record().json())
            } else {
                plain::step(answer, is_first)
            })
        })?;
        self.solve.write_chart(&chart).map(|()| is_found)
    }

    /// A failure of one output does not cost the others.
    fn show(&self, answer: &Answer<'_>, question: &Question, watch: &Watch) -> Result<(), Failure> {
        if self.solve.extras.minimal {
            let written = self.solve.write_files(answer, question, watch);
            return written.and(print_minimal(
                answer,
                question,
                self.solve.minimal_sets(question, watch)?,
                self.json,
            ));
        }
        let text = if self.json { format!("{}\n", answer.record().json()) } else { plain::answer(answer) };
        let printed = output::print(&text);
        self.solve.write_files(answer, question, watch).and(printed)
    }
}

/// Prints `answer`, and then each of `sets` as it is found.
fn print_minimal(
    answer: &Answer<'_>,
    question: &Question,
    mut sets: MinimalSets<'_, usize>,
    is_json: bool,
) -> Result<(), Failure> {
    output::write(None, |stdout| {
        let (mut out, mut count, mut flushed) = (BufWriter::new(stdout), 0u64, Instant::now());
        if is_json {
            let mut head = answer.record().json();
            head.as_object_mut().map(|head| head.shift_remove("stop"));
            write!(out, "{},\"sets\":[", head.to_string().strip_suffix('}').unwrap_or_default())?;
        } else {
            write!(out, "{}", plain::answer(answer))?;
        }
        for set in question.each(sets.by_ref(), &Stderr) {
            if is_json {
                write!(
                    out,
                    "{}{}",
                    if count == 0 { "" } else { "," },
                    Item::pieces(answer.network, &set).json()
                )?;
            } else {
                write!(out, "{}", row("minimal", list(answer.network, &set)))?;
            }
            count += 1;
            if count == 1 || flushed.elapsed() > FLUSH_INTERVAL {
                out.flush()?;
                flushed = Instant::now();
            }
        }
        let stop = sets.stop().filter(|&stop| stop != Stop::Proof).unwrap_or(answer.stop);
        if is_json {
            writeln!(out, "],\"sets_complete\":{},\"stop\":\"{stop}\"}}", sets.is_complete())?;
        } else {
            let extent = if sets.is_complete() {
                "all that are minimal"
            } else {
                "stopped early, so there may be more"
            };
            write!(out, "{}", row("sets", format_args!("{count} ({extent})")))?;
        }
        out.flush()
    })
}
