//! From edges, neighbours, points, matrices and sets to a network, whatever format held them.

mod adjacency;
pub(crate) mod biadjacency;
mod clients;
mod edges;
mod kd_tree;
mod label_index;
mod neighbours;
pub(crate) mod points;
mod service;
mod sets;
pub(crate) mod sides;

pub(crate) use adjacency::Adjacency;
pub(crate) use biadjacency::Biadjacency;
pub(crate) use edges::Edges;
pub(crate) use label_index::LabelIndex;
pub(crate) use neighbours::Neighbours;
pub(crate) use points::Points;
pub(crate) use sets::Sets;
