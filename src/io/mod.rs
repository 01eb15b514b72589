//! Graph files in, and answers and pictures out.
//!
//! A [`Reader`] turns a file into a [`Network`]: a [`Graph`](crate::graph::Graph) with the file's own
//! labels and positions. The network writes an answer as a solution file, DOT or SVG, and
//! its [`Plan`] as CSV or GeoJSON.
//!
//! ```
//! use domination::{Solver, io::Reader, problem::Dominating};
//!
//! // A path whose middle vertex weighs 50.
//! let file = "p edge 3 2\nn 1 1\nn 2 50\nn 3 1\ne 1 2\ne 2 3\n";
//! let network = Reader::new().stored_weights(true).read(file.as_bytes())?.single()?;
//! let outcome = Solver::new().solve_network(&network, &Dominating::new())?;
//! let mut solution = Vec::new();
//! network.write_solution(&mut solution, outcome.set().unwrap_or_default())?;
//! assert_eq!(solution, b"2\n1\n3\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Reader::directed`], [`Reader::reach`], [`Reader::two_mode`] and [`Reader::read_clients`] say who
//! can serve whom.
//!
//! [`Network::notes`] says what the reader dropped or assumed, and [`Network::report`] how it read
//! the file.
//!
//! Cargo features add what needs another crate, and `formats` turns them all on: `csv`, `encodings`,
//! `gexf`, `graphml`, `gzip`, `json` and `wkt`. Input that needs one which is off gets an error that
//! names it.

// Data goes from `text` or a `frame` to a `table`, which `interpret` reads, or to one of the `formats`.
// Both hand edges, points, matrices or sets to `build`, which makes the `network`.
//
// Each module imports only those before it in this order: `diagnostic`, `text`, `format`, `network`,
// `frame`, `options`, `build`, `table`, `interpret`, `formats`, `read`, `plan`, `draw`.
mod build;
mod diagnostic;
mod draw;
mod format;
pub(crate) mod formats;
pub(crate) mod frame;
pub(crate) mod interpret;
pub(crate) mod network;
mod options;
pub(crate) mod plan;
pub(crate) mod read;
mod table;
mod text;

pub use diagnostic::{Choice, Note, ReadError, ReadErrorKind, ReadOption};
pub use draw::write_curve_svg;
pub use format::Format;
pub use formats::dimacs::write_pace;
pub use network::{Column, Label, Network, Report, Surface};
pub use options::Reader;
pub use plan::Plan;
pub use read::Networks;
pub use text::DecimalMark;

/// `number` to 15 significant digits, which makes 3 × 0.1 the same as 0.3.
pub(crate) fn rounded(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}
