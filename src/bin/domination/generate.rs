//! `domination generate`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::{Args, Subcommand};
use domination::graph::generate;
use domination::io::write_pace;

use crate::status::Status;
use crate::{Ending, output};

#[derive(Subcommand)]
pub enum Generate {
    /// Random points of the unit square, joined when they are close
    UnitDisk {
        #[command(flatten)]
        common: Common,
        /// Join points at most R apart; the mean degree is about 3.14 x R x R x N
        #[arg(
            long,
            value_name = "R",
            required_unless_present = "coordinates",
            allow_negative_numbers = true
        )]
        radius: Option<f64>,
        /// Write the points, for `solve --radius`, in place of the graph
        #[arg(long)]
        coordinates: bool,
    },
    /// The random graph G(n, p)
    Random {
        #[command(flatten)]
        common: Common,
        /// The chance that a pair is an edge
        #[arg(short, long, value_name = "P", allow_negative_numbers = true)]
        probability: f64,
    },
}

#[derive(Args)]
pub struct Common {
    /// The number of vertices
    #[arg(short = 'n', long, value_name = "N")]
    vertices: usize,
    /// One seed gives one graph
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write the PACE file here, not to stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Generate {
    pub fn run(&self) -> Ending {
        match self {
            Self::UnitDisk { common, radius, coordinates } => {
                let radius = radius.filter(|_| !coordinates).unwrap_or(0.0);
                let (graph, points) = generate::unit_disk(common.vertices, radius, common.seed)?;
                output::write(common.output.as_deref(), |file| {
                    if *coordinates { write_points(file, &points) } else { write_pace(file, &graph) }
                })?;
            }
            Self::Random { common, probability } => {
                let graph = generate::random(common.vertices, *probability, common.seed)?;
                output::write(common.output.as_deref(), |file| write_pace(file, &graph))?;
            }
        }
        Ok(Status::Found)
    }
}

fn write_points(file: impl Write, points: &[[f64; 2]]) -> io::Result<()> {
    let mut file = BufWriter::new(file);
    writeln!(file, "id x y")?;
    (1..).zip(points).try_for_each(|(id, [x, y])| writeln!(file, "{id} {x} {y}"))?;
    file.flush()
}
