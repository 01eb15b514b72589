//! The files that a solve writes.

use std::path::PathBuf;

use clap::Args;

use super::answer::Answer;
use super::failure::Failure;
use super::input::Input;
use super::question::Question;
use super::{Host, files};
use crate::io::Network;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct Outputs {
    /// Draw the network and the set, or the --curve
    #[arg(long, value_name = "FILE")]
    pub(super) svg: Option<PathBuf>,
    /// Write the network and the set for Graphviz
    #[arg(long, value_name = "FILE", conflicts_with = "curve")]
    dot: Option<PathBuf>,
    /// Write the set as a PACE solution, which `check`, --start and --near read
    #[arg(long, value_name = "FILE", conflicts_with = "curve")]
    solution: Option<PathBuf>,
    /// Write a row for each site and client: chosen, served by, load, hops to a gateway, role
    #[arg(long, value_name = "FILE", conflicts_with = "curve")]
    csv: Option<PathBuf>,
    /// Write the same as points on a map, with the links and who serves whom
    #[arg(long, value_name = "FILE", conflicts_with = "curve")]
    geojson: Option<PathBuf>,
}

impl Outputs {
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.svg, &self.dot, &self.solution, &self.csv, &self.geojson].into_iter().flatten()
    }

    /// A flag that needs the table of the plan, if one was given.
    pub(super) fn table_flag(&self) -> Option<&'static str> {
        self.csv.as_ref().map(|_| "--csv").or(self.geojson.as_ref().map(|_| "--geojson"))
    }

    /// Fails now, not after a long search, if `network` cannot be put on a map.
    pub(super) fn admit(&self, network: &Network) -> Result<(), Failure> {
        match (&self.geojson, network.map_positions()) {
            (Some(_), Err(_)) => {
                Err("--geojson needs positions, and the input has none; --csv does without".into())
            }
            _ => Ok(()),
        }
    }

    /// A failure of one file does not cost the others.
    pub(super) fn write(
        &self,
        answer: &Answer<'_>,
        question: &Question,
        input: &Input,
        host: &dyn Host,
    ) -> Result<(), Failure> {
        if self.paths().next().is_none() {
            return Ok(());
        }
        let (network, picture) = (input.given.spelled(answer.network)?, answer.sketch());
        let pieces = answer.pieces.as_deref().unwrap_or_default();
        let [solution, csv, geojson] = [&self.solution, &self.csv, &self.geojson].map(|path| {
            if let (Some(path), None) = (path, &answer.pieces) {
                host.note(format!("there is no set, so {} is not written", path.display()));
            }
            path.as_ref().filter(|_| answer.pieces.is_some())
        });
        let plan = || picture.plan(question, &network);
        let written = [
            solution.map(|path| files::write(path, |file| network.write_pieces(file, pieces))),
            self.dot.as_ref().map(|path| files::write(path, |file| network.write_pieces_dot(file, pieces))),
            self.svg.as_ref().map(|path| files::write(path, |file| picture.draw(file, question, &network))),
            csv.map(|path| files::write(path, |file| plan()?.write_csv(file))),
            geojson.map(|path| files::write(path, |file| plan()?.write_geojson(file))),
        ];
        written.into_iter().flatten().collect()
    }
}
