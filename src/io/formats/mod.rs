//! One parser for each format that declares itself.

mod declared;
pub(super) mod dimacs;
pub(super) mod dot;
mod facts;
mod frames;
#[cfg(feature = "gexf")]
pub(super) mod gexf;
pub(super) mod gml;
pub(super) mod graph6;
#[cfg(feature = "graphml")]
pub(super) mod graphml;
pub(super) mod hgr;
#[cfg(feature = "json")]
pub(super) mod json;
pub(super) mod leda;
pub(super) mod matpower;
pub(super) mod matrix_market;
pub(super) mod metis;
pub(super) mod or_library;
pub(super) mod pajek;
pub(super) mod python;
mod sets;
pub(super) mod stp;
pub(super) mod tsplib;
#[cfg(any(feature = "gexf", feature = "graphml"))]
mod xml;

use super::error::ReadError;
use super::{Network, text};

/// How many lines may stand above the one by which a format shows itself.
const MOST_TITLE_LINES: usize = 10;

/// The error for a file that lists `found` of `what`, and whose header on `line` says `declared`.
pub(super) fn miscount(content: &str, line: usize, what: &str, declared: u64, found: usize) -> ReadError {
    let cause = if (found as u64) < declared { "the file ends after" } else { "the file lists" };
    let message = format!("{cause} {found} {what}, but its header on line {line} declares {declared}");
    ReadError::malformed(text::last_line(content), message)
}

/// A table inside another syntax counts as a file of that syntax.
fn without_format(mut network: Network) -> Network {
    network.account.format = None;
    network
}

/// The lines that hold anything and do not begin with one of the `comment` marks.
fn statements<'a>(content: &'a str, comment: &'a [char]) -> impl Iterator<Item = (usize, &'a str)> + Clone {
    text::lines(content).filter(move |(_, line)| !line.is_empty() && !line.starts_with(comment))
}
