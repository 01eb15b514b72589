//! Estimates of the work that a proof has left, one for each node order.

use crate::search::Work;

/// For a best-bound search: its bound at some moments, each a good deal later than the one before.
#[derive(Default)]
pub(super) struct BoundTrend(Vec<(Work, f64)>);

impl BoundTrend {
    /// The work to raise `bound` past `target`, if each doubling of the work gains as the last did. That
    /// is a share of a gap which is wide beside the `unit` of cost, and an amount of a narrow one.
    pub(super) fn left(&mut self, now: Work, bound: f64, target: f64, unit: f64) -> Option<f64> {
        if self.0.last().is_none_or(|&(then, _)| now > then + then / 8) {
            self.0.push((now, bound));
        }
        let &(then, before) = self.0.iter().rfind(|&&(then, _)| then <= now / 2).or(self.0.first())?;
        let [left, earlier] = [bound, before].map(|bound| ((target - bound).max(0.0) / unit).ln_1p());
        let growth = now as f64 / then.max(1) as f64;
        (left < earlier).then(|| (now as f64 * (growth.powf(left / (earlier - left)) - 1.0)).min(1e100))
    }
}

/// A node on the path to the present one.
struct Ancestor {
    began: Work,
    /// The work of its first side, once that is done.
    first_side: Option<Work>,
}

/// For a depth-first search that takes the side `x = 1` first: the shape of its tree so far.
pub(super) struct TreeSize {
    path: Vec<Ancestor>,
    /// The work of all finished nodes, and of their first sides.
    whole: f64,
    first_sides: f64,
    /// The work of the last leaf.
    leaf: Work,
    last_step: Work,
    /// The logarithm of the last estimate.
    smoothed: Option<f64>,
}

impl TreeSize {
    pub(super) fn new() -> Self {
        Self { path: Vec::new(), whole: 2.0, first_sides: 1.0, leaf: 0, last_step: 0, smoothed: None }
    }

    /// Starts on another subtree, at the work `now`.
    pub(super) fn restart(&mut self, now: Work) {
        self.path.clear();
        self.last_step = now;
    }

    pub(super) fn branch(&mut self, now: Work) {
        self.path.push(Ancestor { began: now, first_side: None });
        self.last_step = now;
    }

    pub(super) fn prune(&mut self, now: Work) {
        self.leaf = now - std::mem::replace(&mut self.last_step, now);
        while let Some(ancestor) = self.path.last_mut() {
            let work = now - ancestor.began;
            let Some(first_side) = ancestor.first_side else { return ancestor.first_side = Some(work) };
            self.whole += work as f64;
            self.first_sides += first_side as f64;
            self.path.pop();
        }
    }

    /// The work left, if each open node splits as the finished ones did. `None` before the first leaf.
    pub(super) fn left(&mut self, now: Work) -> Option<f64> {
        let done = (now - self.path.first().filter(|_| self.leaf > 0)?.began) as f64;
        let growth = self.whole / self.first_sides;
        let total = self.path.iter().rev().fold(self.leaf as f64, |below, ancestor| {
            let below = below.max((now - ancestor.began - ancestor.first_side.unwrap_or(0)) as f64);
            ancestor.first_side.map_or(below * growth, |first_side| first_side as f64 + below)
        });
        let estimate = (total - done).clamp(1.0, 1e100).ln();
        self.smoothed = Some(self.smoothed.map_or(estimate, |earlier| 0.75 * earlier + 0.25 * estimate));
        self.smoothed.map(f64::exp)
    }
}
