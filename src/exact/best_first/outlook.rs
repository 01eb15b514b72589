//! Forecasts the work that a proof has left, from how its gap has shrunk.

use crate::search::Work;

/// The bound at some moments, each a good deal later than the one before.
#[derive(Default)]
pub(super) struct Outlook(Vec<(Work, f64)>);

impl Outlook {
    /// The work to raise `bound` past `target`, if each doubling of the work gains as the last did. That
    /// is a share of a gap which is wide beside the `unit` of cost, and an amount of a narrow one.
    pub(super) fn work_left(&mut self, now: Work, bound: f64, target: f64, unit: f64) -> Option<f64> {
        if self.0.last().is_none_or(|&(then, _)| now > then + then / 8) {
            self.0.push((now, bound));
        }
        let &(then, before) = self.0.iter().rfind(|&&(then, _)| then <= now / 2).or(self.0.first())?;
        let [left, earlier] = [bound, before].map(|bound| ((target - bound).max(0.0) / unit).ln_1p());
        let growth = now as f64 / then.max(1) as f64;
        (left < earlier).then(|| (now as f64 * (growth.powf(left / (earlier - left)) - 1.0)).min(1e100))
    }
}
