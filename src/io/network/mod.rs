//! What a reader returns: a graph with its labels, and the account of how it was read.

mod account;
mod attributes;
pub(crate) mod geometry;
pub(crate) mod labels;
mod lookup;
mod model;
pub(crate) mod nearest;
mod pieces;
mod report;
mod solving;

pub(crate) use account::Account;
pub use account::{Column, Origin};
pub(crate) use attributes::{Attribute, Entry, Quantity};
pub use geometry::{Crs, Shape, Surface};
pub(crate) use geometry::{EARTH_RADIUS, Space};
pub use labels::Label;
pub(crate) use labels::{Labels, Names, Side, is_label, is_serial};
pub use model::Network;
pub(crate) use model::{Link, Way};
pub use report::Report;
