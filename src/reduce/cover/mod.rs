//! Shrinks a covering problem to a kernel with the same optimum, and lifts sets back.

mod dominance;
mod folding;
mod forcing;
mod kernel;
mod lifting;
mod lists;
mod matrix;
mod order;
mod pieces;
#[cfg(test)]
mod tests;

pub(crate) use kernel::Reduced;
use matrix::{EditableCover, Line};

use crate::graph::VertexSet;
use crate::search::{Cover, MILLISECOND, Work, Yielder};

/// The rules stop after this much work per nonzero, which keeps them linear on any input.
const WORK_PER_ENTRY: Work = 4_000;
/// The search for pieces looks at everything, so it runs only where a sample, or the last search,
/// finds one this often.
const TRIES_PER_PIECE: usize = 2_000;

/// Applies every rule until none applies, and carries the set `start` along.
pub(crate) async fn reduce(cover: Cover, start: VertexSet, yielder: &mut Yielder<'_>) -> Reduced {
    let allowance = 10 * MILLISECOND + WORK_PER_ENTRY * cover.entry_count() as Work;
    reduce_within(cover, start, allowance, yielder).await
}

/// The result is valid however soon `allowance` ends.
async fn reduce_within(
    cover: Cover,
    start: VertexSet,
    allowance: Work,
    yielder: &mut Yielder<'_>,
) -> Reduced {
    if let Some(matrix) = EditableCover::new(&cover, &start, yielder.job.limits) {
        let mut rules = Rules { matrix, end: yielder.budget.spent().saturating_add(allowance), yielder };
        rules.apply().await;
        if let Some(reduced) = Reduced::of(rules.matrix, &mut yielder.budget) {
            return reduced;
        }
    }
    yielder.pause().await;
    Reduced::unchanged(cover, start)
}

struct Rules<'a, 'b> {
    matrix: EditableCover,
    yielder: &'a mut Yielder<'b>,
    /// The work at which they stop.
    end: Work,
}

#[derive(Default)]
struct Yield {
    tried: usize,
    applied: usize,
}

impl Rules<'_, '_> {
    /// Turns to a dearer rule only when the cheaper ones have nothing left to do.
    async fn apply(&mut self) {
        let mut seeks_pieces = true;
        while self.check_changed_lines().await {
            if self.matrix.resume_long_lines() {
                continue;
            }
            let touched = std::mem::take(&mut self.matrix.touched);
            let fold = |matrix: &mut EditableCover, row: usize| {
                matrix.rows.live(row) <= folding::MAX_CHOICES
                    && matrix.columns_of(row).any(|column| touched.contains(column))
                    && folding::fold(matrix, row)
            };
            if self.sweep(1, fold).await.applied > 0 {
                continue;
            }
            if !seeks_pieces {
                break;
            }
            let clauses = (0..self.matrix.row_count()).filter(|&row| self.matrix.demand(row) == 1).count();
            let stride = clauses / (2 * TRIES_PER_PIECE);
            if stride > 1 && self.sweep(stride, pieces::cut_off).await.applied == 0 {
                break;
            }
            let Yield { tried, applied } = self.sweep(1, pieces::cut_off).await;
            seeks_pieces = applied * TRIES_PER_PIECE > tried;
        }
    }

    /// Applies the rules that look at one row or column, and says whether to go on.
    async fn check_changed_lines(&mut self) -> bool {
        let Self { matrix, yielder, end } = self;
        while !matrix.is_infeasible && yielder.budget.spent() < *end {
            yielder.spend(matrix.take_work()).await;
            match matrix.next_changed() {
                Some(Line::Row(row)) => {
                    if !forcing::simplify_row(matrix, row) {
                        dominance::drop_implied_rows(matrix, row);
                    }
                }
                Some(Line::Column(column)) => {
                    let _ = forcing::simplify_column(matrix, column)
                        || dominance::drop_if_dominated(matrix, column)
                        || dominance::take_better_partner(matrix, column);
                }
                None => return true,
            }
        }
        false
    }

    /// Tries `rule` on one clause in every `stride`.
    async fn sweep(&mut self, stride: usize, rule: impl Fn(&mut EditableCover, usize) -> bool) -> Yield {
        let mut count = Yield::default();
        self.yielder.spend(self.matrix.row_count() as Work).await;
        for row in 0..self.matrix.row_count() {
            if self.matrix.demand(row) == 1 {
                count.tried += 1;
                if !count.tried.is_multiple_of(stride) {
                    continue;
                }
                count.applied += usize::from(rule(&mut self.matrix, row));
                self.matrix.charge(1);
                if !self.check_changed_lines().await {
                    break;
                }
            }
        }
        count
    }
}
