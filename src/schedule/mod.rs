//! Which engines run, and when. Read `plan`, `share` and `scheduler`, in that order.

mod agenda;
mod plan;
mod scheduler;
mod share;
mod stall;
mod statistics;
mod task;
#[cfg(test)]
mod tests;

pub use plan::Method;
pub(crate) use plan::Plan;
pub(crate) use scheduler::{Scheduler, Terms};
pub use statistics::EngineStatistics;
pub(crate) use statistics::Statistics;
