use std::sync::Arc;

/// The covering engines count a demand in steps of one, so a higher one with other coefficients
/// than 1 is left to the tree.
const MAX_COVERING_BOUND: i64 = 64;

/// Whole numbers up to this are exact in an `f32`, in which the LP keeps its matrix.
const MAX_COEFFICIENT: i64 = 1 << 24;

/// A linear inequality `Σ coefficient · x[vertex] ≥ bound` on the 0-1 vector of a set. To make one
/// sorts its terms, to test it is linear in them, and cloning takes O(1).
///
/// ```
/// use domination::formulation::Row;
///
/// let row = Row::at_least([0, 1, 2], 2);
/// assert_eq!(row.violation(&[1.0, 0.5, 0.0]), 0.5);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    /// Sorted by variable, without repeats or zeros.
    terms: Arc<[(usize, i64)]>,
    bound: i64,
}

impl Row {
    /// The row with these `(vertex, coefficient)` terms. Repeats of a vertex add up.
    pub fn new(terms: impl IntoIterator<Item = (usize, i32)>, bound: i32) -> Self {
        Self::wide(terms.into_iter().map(|(v, c)| (v, c.into())), bound.into())
    }

    /// At least `count` of `vertices` are chosen.
    pub fn at_least(vertices: impl IntoIterator<Item = usize>, count: usize) -> Self {
        Self::wide(vertices.into_iter().map(|v| (v, 1)), count.min(i32::MAX as usize) as i64)
    }

    /// At most `count` of `vertices` are chosen.
    pub fn at_most(vertices: impl IntoIterator<Item = usize>, count: usize) -> Self {
        Self::wide(vertices.into_iter().map(|v| (v, -1)), -(count.min(i32::MAX as usize) as i64))
    }

    /// At least `count` of `between` are chosen whenever both of `ends` are.
    pub(crate) fn linking(
        between: impl IntoIterator<Item = usize>,
        ends: (usize, usize),
        count: usize,
    ) -> Self {
        let count = count as i64;
        Self::wide(between.into_iter().map(|v| (v, 1)).chain([(ends.0, -count), (ends.1, -count)]), -count)
    }

    pub(crate) fn wide(terms: impl IntoIterator<Item = (usize, i64)>, bound: i64) -> Self {
        let mut terms: Vec<(usize, i64)> = terms.into_iter().collect();
        terms.sort_unstable_by_key(|&(variable, _)| variable);
        terms.dedup_by(|later, first| {
            let same = later.0 == first.0;
            if same {
                first.1 += later.1;
            }
            same
        });
        terms.retain(|&(_, coefficient)| coefficient != 0);
        Self { terms: terms.into(), bound }
    }

    /// A row that this one implies for points in `[0, 1]`, with coefficients that an `f32` holds.
    pub(crate) fn coarsened(self) -> Self {
        let greatest = self.terms().map(|(_, c)| c.abs()).max().unwrap_or(0);
        if greatest <= MAX_COEFFICIENT {
            return self;
        }
        let step = greatest / MAX_COEFFICIENT + 1;
        Self::wide(self.terms().map(|(v, c)| (v, -(-c).div_euclid(step))), self.bound.div_euclid(step))
    }

    /// About the memory that it holds.
    pub(crate) fn bytes(&self) -> usize {
        80 + 16 * self.terms.len()
    }

    /// Whether it can be a row of a cover.
    pub(crate) fn is_covering(&self) -> bool {
        self.terms().all(|(_, c)| c == 1 || c > 0 && self.bound <= MAX_COVERING_BOUND)
    }

    /// The `(vertex, coefficient)` terms, by rising vertex.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (usize, i64)> + Clone + '_ {
        self.terms.iter().copied()
    }

    /// The right-hand side.
    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// By how much `point` falls short of the bound; not positive if it satisfies the row. Entries
    /// past the end of `point` count as 0.
    pub fn violation(&self, point: &[f64]) -> f64 {
        let activity: f64 = self.terms().map(|(v, c)| c as f64 * point.get(v).unwrap_or(&0.0)).sum();
        self.bound as f64 - activity
    }

    /// Whether the 0-1 vector of `set` satisfies the row.
    pub fn holds_for(&self, set: &crate::graph::VertexSet) -> bool {
        self.terms().filter(|&(v, _)| set.contains(v)).map(|(_, c)| c).sum::<i64>() >= self.bound
    }
}
