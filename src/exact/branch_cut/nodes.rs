//! The open nodes that no worker holds, and the least bound of all open nodes.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::task::Poll;
use std::time::Duration;

use crate::exact::lp::{Basis, Fixing};
use crate::search::{Incumbent, MILLISECOND, Yielder, lock};
use crate::symmetry::Group;

/// Past this much memory the queue takes no more nodes, unless a worker is idle.
const MAX_BYTES: usize = 200 << 20;

/// One side of a branch as it was taken, from which its pseudocost is learnt.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub(super) column: usize,
    pub(super) is_up: bool,
    /// How far it moves the point, and the LP's value before.
    pub(super) distance: f64,
    pub(super) value: f64,
}

/// How a node differs from its parent.
#[derive(Clone, Default)]
pub(super) struct Child {
    /// No set in it costs less.
    pub(super) bound: f64,
    /// The column that it fixes and the value, unless it is the root.
    pub(super) branch: Option<(usize, bool)>,
    pub(super) arrival: Option<Arrival>,
    /// The rest of that column's orbit, which it fixes at 0 too.
    pub(super) images: Vec<usize>,
    /// Symmetries that fix the columns which branches have chosen. `None` while there is no such column.
    pub(super) group: Option<Group>,
}

impl Child {
    pub(super) fn fixings(&self) -> impl Iterator<Item = (usize, bool)> {
        self.branch.into_iter().chain(self.images.iter().map(|&image| (image, false)))
    }
}

/// A child with its parent's fixings and LP, whose cuts hold within those fixings.
pub(super) struct Node {
    pub(super) child: Child,
    pub(super) fixings: Vec<Fixing>,
    pub(super) basis: Arc<Basis>,
}

#[derive(Default)]
pub(super) struct NodeQueue {
    open: Mutex<Open>,
    has_changed: Condvar,
    /// Whether more workers are idle than nodes wait, readable without the lock.
    is_wanted: AtomicBool,
}

#[derive(Default)]
struct Open {
    /// By bound and then the latest first, each with its memory. The bits of positive floats sort as the floats do.
    nodes: BTreeMap<(u64, u64), (Node, usize)>,
    arrivals: u64,
    bytes: usize,
    /// The least bound of what each worker holds; `None` while it is idle or gone.
    held: Vec<Option<f64>>,
    gone: usize,
    /// The least bound of what workers held when they stopped early, which stays open for ever.
    abandoned: Option<f64>,
}

impl Open {
    /// The least bound of all that the worker with this `index` does not hold.
    fn bound_without(&self, index: usize) -> f64 {
        let held = self.held.iter().enumerate().filter_map(|(other, bound)| bound.filter(|_| other != index));
        let queued = self.nodes.values().next().map(|(node, _)| node.child.bound);
        held.chain(queued).chain(self.abandoned).fold(f64::INFINITY, f64::min)
    }

    /// Whether a node may still come, though none is there.
    fn must_wait(&mut self) -> bool {
        self.nodes.is_empty() && self.held.iter().any(Option::is_some)
    }

    fn pop(&mut self) -> Option<Node> {
        let (_, (node, bytes)) = self.nodes.pop_first()?;
        self.bytes -= bytes;
        Some(node)
    }
}

/// One worker's access to the queue.
pub(super) struct QueueHandle<'a> {
    queue: &'a NodeQueue,
    index: usize,
}

impl NodeQueue {
    /// The first worker to join holds the root.
    pub(super) fn join(&self) -> QueueHandle<'_> {
        let held = &mut lock(&self.open).held;
        held.push(held.is_empty().then_some(0.0));
        QueueHandle { queue: self, index: held.len() - 1 }
    }

    fn count_idle(&self, open: &Open) {
        let idle = open.held.iter().filter(|bound| bound.is_none()).count() - open.gone;
        self.is_wanted.store(idle > open.nodes.len(), Ordering::Relaxed);
    }
}

impl Drop for QueueHandle<'_> {
    fn drop(&mut self) {
        let open = &mut *lock(&self.queue.open);
        open.abandoned = open.held[self.index].take().into_iter().chain(open.abandoned).reduce(f64::min);
        open.gone += 1;
        self.queue.count_idle(open);
        self.queue.has_changed.notify_all();
    }
}

impl QueueHandle<'_> {
    pub(super) fn has_root(&self) -> bool {
        self.index == 0
    }

    /// Whether another worker waits for a node.
    pub(super) fn is_wanted(&self) -> bool {
        self.queue.is_wanted.load(Ordering::Relaxed)
    }

    pub(super) fn is_full(&self) -> bool {
        lock(&self.queue.open).bytes > MAX_BYTES
    }

    /// This worker's share of the queue's memory.
    pub(super) fn bytes(&self) -> usize {
        let open = lock(&self.queue.open);
        open.bytes / (open.held.len() - open.gone)
    }

    pub(super) fn push<const COUNT: usize>(&self, nodes: [Node; COUNT]) {
        let bytes = nodes.first().map_or(0, |node| 200 + node.fixings.len() + node.basis.bytes());
        let open = &mut *lock(&self.queue.open);
        for node in nodes {
            (open.arrivals, open.bytes) = (open.arrivals + 1, open.bytes + bytes);
            open.nodes.insert((node.child.bound.abs().to_bits(), !open.arrivals), (node, bytes));
        }
        if self.is_wanted() {
            self.queue.count_idle(open);
            self.queue.has_changed.notify_all();
        }
    }

    /// Records the least bound of what this worker holds, and returns that of all the other nodes.
    pub(super) fn report(&self, bound: f64) -> f64 {
        let mut open = lock(&self.queue.open);
        open.held[self.index] = Some(bound);
        open.bound_without(self.index)
    }

    /// Gives up what this worker held, which is done, for the node of least bound and the least bound of
    /// the others. Once no node is left anywhere, it settles the incumbent and returns `None`.
    pub(super) async fn take(&self, yielder: &mut Yielder<'_>) -> Option<(Node, f64)> {
        loop {
            if let Poll::Ready(next) = self.try_take(yielder.job.incumbent) {
                return next;
            }
            // The worker that could give one may itself be waiting for this thread.
            yielder.budget.spend(MILLISECOND);
            yielder.pause().await;
        }
    }

    fn try_take(&self, incumbent: &Incumbent<'_>) -> Poll<Option<(Node, f64)>> {
        let mut open = lock(&self.queue.open);
        open.held[self.index] = None;
        self.queue.count_idle(&open);
        let waited = self.queue.has_changed.wait_timeout_while(
            open,
            Duration::from_nanos(MILLISECOND),
            Open::must_wait,
        );
        let (mut open, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let target = incumbent.cost() as f64 - 1.0;
        let node = std::iter::from_fn(|| open.pop()).find(|node| node.child.bound <= target);
        open.held[self.index] = node.as_ref().map(|node| node.child.bound);
        self.queue.count_idle(&open);
        let others_bound = open.bound_without(self.index);
        if node.is_none() && open.must_wait() {
            return Poll::Pending;
        }
        drop(open);
        if node.is_none() {
            incumbent.raise_bound(others_bound.ceil() as u64);
        }
        Poll::Ready(node.map(|node| (node, others_bound)))
    }
}
