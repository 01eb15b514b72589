//! What the engines share: their interface, the models that they work on, the best known set, and
//! the work and memory that they spend.

mod budget;
mod cover;
mod engine;
mod incumbent;
mod limits;
mod memory;
mod program;
mod resumable;
mod statistics;
mod subproblem;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use budget::{Budget, MILLISECOND, Work};
pub(crate) use cover::{Cover, Entry};
pub(crate) use engine::{Engine, EngineFactory, Job, Purpose, Start, Started, Turn};
pub(crate) use incumbent::{Change, CheckResult, Credit, Incumbent};
pub use limits::CancelToken;
pub(crate) use limits::Limits;
pub(crate) use memory::{Lease, Memory};
pub(crate) use program::{Candidate, Guess, Program};
pub(crate) use resumable::{Yielder, in_one_turn, resumable};
pub use statistics::SeparatorStatistics;
pub(crate) use statistics::TreeStatistics;
pub(crate) use subproblem::{Link, Relation, Subject, Subproblem};

/// The random number generator of every engine.
pub(crate) type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// Locks `mutex` even after a panic in a caller's code, which leaves what it guards whole.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An estimate of work or memory, from its rates for each nonzero and each column.
pub(crate) fn linear([per_entry, per_column]: [usize; 2], entries: usize, columns: usize) -> usize {
    per_entry * entries + per_column * columns
}
