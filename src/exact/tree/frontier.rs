//! Shares the open subtrees among the copies of the search, and tracks their least bound.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

use crate::formulation::Cost;
use crate::search::{Incumbent, MILLISECOND, Pacer, lock};

/// The fixings that lead from the root to a subtree.
pub(super) type Path = Vec<(usize, bool)>;

#[derive(Default)]
pub(super) struct Frontier {
    subtrees: Mutex<Subtrees>,
    has_grown: Condvar,
    /// Whether more seats are idle than subtrees wait, readable without the lock.
    is_wanting: AtomicBool,
}

#[derive(Default)]
struct Subtrees {
    /// Each with the least cost of a set in it.
    queue: Vec<(Path, Cost)>,
    /// The least bound of what each seat holds; `None` while it is idle.
    floors: Vec<Option<Cost>>,
    /// The seats that have been left, and the least bound of what they still held.
    vacated: usize,
    abandoned: Option<Cost>,
}

/// One copy's access to the frontier. If the copy ends early, what it holds stays open for ever.
pub(super) struct Seat<'a> {
    frontier: &'a Frontier,
    incumbent: &'a Incumbent<'a>,
    index: usize,
}

impl Frontier {
    /// The first seat holds the whole tree.
    pub(super) fn join<'a>(&'a self, incumbent: &'a Incumbent<'a>) -> Seat<'a> {
        let floors = &mut lock(&self.subtrees).floors;
        floors.push(floors.is_empty().then_some(0));
        Seat { frontier: self, incumbent, index: floors.len() - 1 }
    }

    fn take_stock(&self, subtrees: &Subtrees) {
        let idle = subtrees.floors.iter().filter(|floor| floor.is_none()).count() - subtrees.vacated;
        self.is_wanting.store(idle > subtrees.queue.len(), Ordering::Relaxed);
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        let subtrees = &mut *lock(&self.frontier.subtrees);
        subtrees.abandoned = subtrees.floors[self.index].take().into_iter().chain(subtrees.abandoned).min();
        subtrees.vacated += 1;
        self.frontier.take_stock(subtrees);
        self.frontier.has_grown.notify_all();
    }
}

impl Seat<'_> {
    pub(super) fn is_first(&self) -> bool {
        self.index == 0
    }

    /// Whether another seat waits for a subtree.
    #[inline]
    pub(super) fn is_wanted(&self) -> bool {
        self.frontier.is_wanting.load(Ordering::Relaxed)
    }

    /// Hands over a subtree in which nothing costs less than `bound`.
    pub(super) fn give(&self, path: Path, bound: Cost) {
        let mut subtrees = lock(&self.frontier.subtrees);
        subtrees.queue.push((path, bound));
        self.frontier.take_stock(&subtrees);
        self.frontier.has_grown.notify_one();
    }

    /// Records that nothing which this seat still holds costs less than `floor`, or that it holds
    /// nothing.
    pub(super) fn report(&self, floor: Option<Cost>) {
        let mut subtrees = lock(&self.frontier.subtrees);
        subtrees.floors[self.index] = floor;
        let open = subtrees.floors.iter().flatten().chain(subtrees.queue.iter().map(|(_, bound)| bound));
        let least = open.copied().chain(subtrees.abandoned).min().unwrap_or(Incumbent::INFINITE);
        drop(subtrees);
        self.incumbent.raise_bound(least);
    }

    /// The next subtree and its bound, or `None` once no seat holds any.
    pub(super) async fn take(&self, pacer: &mut Pacer<'_>) -> Option<(Path, Cost)> {
        loop {
            if let Some(ending) = self.wait_a_moment() {
                return ending;
            }
            // The seat that could give one may itself be waiting for this thread.
            pacer.budget.spend(MILLISECOND);
            pacer.pause().await;
        }
    }

    fn wait_a_moment(&self) -> Option<Option<(Path, Cost)>> {
        let is_busy = |subtrees: &mut Subtrees| {
            subtrees.queue.is_empty() && subtrees.floors.iter().any(Option::is_some)
        };
        let subtrees = lock(&self.frontier.subtrees);
        self.frontier.take_stock(&subtrees);
        let waited =
            self.frontier.has_grown.wait_timeout_while(subtrees, Duration::from_nanos(MILLISECOND), is_busy);
        let (mut subtrees, _) = waited.unwrap_or_else(PoisonError::into_inner);
        if is_busy(&mut subtrees) {
            return None;
        }
        let subtree = subtrees.queue.pop();
        subtrees.floors[self.index] = subtree.as_ref().map(|&(_, bound)| bound);
        self.frontier.take_stock(&subtrees);
        Some(subtree)
    }
}
