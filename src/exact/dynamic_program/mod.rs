//! Dynamic programs for instances with small cuts. Their tables are sparse: they hold only the
//! partial solutions that no other one dominates.

mod connected;
mod cover;
mod forecast;
mod front;

pub(crate) use connected::on_graph;
pub(crate) use cover::on_cover;
