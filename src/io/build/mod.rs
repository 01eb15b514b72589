//! From edges, neighbours, points, matrices and sets to a network, whatever format held them.

mod clients;
mod edges;
mod label_index;
mod links;
mod matrix;
mod neighbours;
pub(crate) mod points;
mod service;
mod sets;
pub(crate) mod sides;

pub(crate) use edges::Edges;
pub(crate) use label_index::LabelIndex;
pub(crate) use matrix::Matrix;
pub(crate) use neighbours::Neighbours;
pub(crate) use points::Points;
pub(crate) use sets::Sets;
