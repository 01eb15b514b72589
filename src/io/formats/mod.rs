//! One parser for each format that declares itself.

mod declared;
pub(crate) mod dimacs;
pub(crate) mod dot;
mod facts;
mod frames;
#[cfg(feature = "gexf")]
pub(crate) mod gexf;
pub(crate) mod gml;
pub(crate) mod graph6;
#[cfg(feature = "graphml")]
pub(crate) mod graphml;
pub(crate) mod hgr;
#[cfg(feature = "json")]
pub(crate) mod json;
pub(crate) mod leda;
pub(crate) mod matpower;
pub(crate) mod matrix_market;
pub(crate) mod metis;
pub(crate) mod or_library;
pub(crate) mod pajek;
pub(crate) mod python;
pub(crate) mod stp;
pub(crate) mod tsplib;
#[cfg(any(feature = "gexf", feature = "graphml"))]
mod xml;
