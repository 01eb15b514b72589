//! Which engines run, and when. Read `plan`, `priority` and `scheduler`, in that order.

mod plan;
mod priority;
mod queue;
mod scheduler;
mod stall;
mod statistics;
mod task;
#[cfg(test)]
mod tests;

pub use plan::Method;
pub(crate) use plan::Plan;
pub(crate) use scheduler::{RunOptions, Scheduler};
pub use statistics::EngineStatistics;
pub(crate) use statistics::Statistics;
