//! The LU factors of a basis, with Forrest and Tomlin's update.
//!
//! Each basic variable has the *place* of the row in which it was pivoted. A slack's column is the
//! unit vector of its row, so only the other places take part in a solve.

use crate::containers::{GrowableLists, Lists, NONE};

/// Anything smaller is rounding noise.
pub(super) const TINY: f64 = 1e-12;

#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub(super) struct Cell {
    pub(super) index: u32,
    pub(super) value: f64,
}

#[derive(Default)]
pub(super) struct Factor {
    /// The steps of the elimination: each subtracts multiples of its pivot's entry from others.
    pub(super) steps: Lists<Cell>,
    pub(super) step_pivots: Vec<u32>,
    /// The updates: each adds multiples of other entries to that of its pivot.
    pub(super) updates: Lists<Cell>,
    pub(super) update_pivots: Vec<u32>,
    /// The upper factor without its diagonal, twice.
    pub(super) columns: GrowableLists<Cell>,
    pub(super) rows: GrowableLists<Cell>,
    /// One over each entry of the diagonal.
    pub(super) inverses: Vec<f64>,
    /// The places in triangular order, after those of the slacks. An update leaves [`NONE`] behind.
    pub(super) order: Vec<u32>,
    /// Where each place is in `order`.
    pub(super) ranks: Vec<u32>,
    /// The cells read since this was last taken.
    pub(super) visits: usize,
}

#[inline(always)]
fn subtract<const N: usize>(vector: &mut [[f64; N]], cells: &[Cell], factors: [f64; N]) {
    for &Cell { index, value } in cells {
        let entry = &mut vector[index as usize];
        *entry = std::array::from_fn(|lane| entry[lane] - value * factors[lane]);
    }
}

#[inline(always)]
fn dot<const N: usize>(vector: &[[f64; N]], cells: &[Cell]) -> [f64; N] {
    // Two sums, so that one addition need not wait for the one before.
    let mut sums = [[0.0; N]; 2];
    for &Cell { index, value } in cells {
        let entry = vector[index as usize];
        sums = [sums[1], std::array::from_fn(|lane| sums[0][lane] + value * entry[lane])];
    }
    std::array::from_fn(|lane| sums[0][lane] + sums[1][lane])
}

#[inline(always)]
fn matters<const N: usize>(entry: [f64; N]) -> bool {
    entry.iter().map(|value| value.abs()).sum::<f64>() > TINY
}

/// Lists the entries of `vector` whose first lane is not noise, without a branch for each.
#[inline]
pub(super) fn gather<const N: usize>(vector: &[[f64; N]], cells: &mut Vec<Cell>) {
    cells.resize(vector.len(), Cell::default());
    let mut count = 0;
    for (index, entry) in vector.iter().enumerate() {
        cells[count] = Cell { index: index as u32, value: entry[0] };
        count += usize::from(entry[0].abs() > TINY);
    }
    cells.truncate(count);
}

impl Factor {
    pub(super) fn copy_from(&mut self, other: &Self) {
        self.steps.copy_from(&other.steps);
        self.step_pivots.clone_from(&other.step_pivots);
        self.updates.copy_from(&other.updates);
        self.update_pivots.clone_from(&other.update_pivots);
        self.columns.copy_from(&other.columns);
        self.rows.copy_from(&other.rows);
        self.inverses.clone_from(&other.inverses);
        self.order.clone_from(&other.order);
        self.ranks.clone_from(&other.ranks);
    }

    /// The cells that it has room for.
    pub(super) fn size(&self) -> usize {
        self.steps.item_count() + self.updates.item_count() + self.columns.room() + self.rows.room()
    }

    /// The first half of solving `B x = vector`, for `N` vectors in one pass.
    pub(super) fn solve_lower<const N: usize>(&mut self, vector: &mut [[f64; N]]) {
        for (cells, &pivot) in self.steps.iter().zip(&self.step_pivots) {
            let entry = vector[pivot as usize];
            if matters(entry) {
                subtract(vector, cells, entry);
                self.visits += 4 + cells.len();
            }
        }
        for (cells, &pivot) in self.updates.iter().zip(&self.update_pivots) {
            let (sum, entry) = (dot(vector, cells), &mut vector[pivot as usize]);
            *entry = std::array::from_fn(|lane| entry[lane] + sum[lane]);
        }
        self.visits += self.step_pivots.len() + self.updates.item_count();
    }

    /// The second half.
    pub(super) fn solve_upper<const N: usize>(&mut self, vector: &mut [[f64; N]]) {
        for &place in self.order.iter().rev() {
            let Some(entry) = vector.get_mut(place as usize).filter(|entry| matters(**entry)) else {
                continue;
            };
            *entry = entry.map(|value| value * self.inverses[place as usize]);
            let (entry, cells) = (*entry, self.columns.get(place as usize));
            subtract(vector, cells, entry);
            self.visits += 8 + cells.len();
        }
        self.visits += self.order.len();
    }

    /// Sets `vector` to row `place` of the upper factor's inverse, and lists its entries.
    pub(super) fn upper_row(&mut self, place: usize, vector: &mut [[f64; 1]], cells: &mut Vec<Cell>) {
        vector.fill([0.0]);
        vector[place] = [1.0];
        cells.clear();
        let rank = self.ranks[place];
        if rank == NONE {
            subtract(vector, self.rows.get(place), [1.0]);
        }
        self.solve_upper_transposed(if rank == NONE { 0 } else { rank as usize }, vector, cells);
    }

    /// The first half of solving `y B = vector`, which is 0 at the slacks and before the rank `first`.
    pub(super) fn solve_upper_transposed(
        &mut self,
        first: usize,
        vector: &mut [[f64; 1]],
        found: &mut Vec<Cell>,
    ) {
        for &place in &self.order[first..] {
            let Some(entry) = vector.get_mut(place as usize).filter(|entry| matters(**entry)) else {
                continue;
            };
            entry[0] *= self.inverses[place as usize];
            let (entry, cells) = (*entry, self.rows.get(place as usize));
            found.push(Cell { index: place, value: entry[0] });
            subtract(vector, cells, entry);
            self.visits += 8 + cells.len();
        }
        self.visits += self.order.len() - first;
    }

    /// The second half.
    pub(super) fn solve_lower_transposed(&mut self, vector: &mut [[f64; 1]]) {
        for (update, &pivot) in self.update_pivots.iter().enumerate().rev() {
            let entry = vector[pivot as usize];
            if matters(entry) {
                subtract(vector, self.updates.get(update), [-entry[0]]);
                self.visits += self.updates.get(update).len();
            }
        }
        for (step, &pivot) in self.step_pivots.iter().enumerate().rev() {
            vector[pivot as usize][0] -= dot(vector, self.steps.get(step))[0];
        }
        self.visits += 4 * self.step_pivots.len() + self.steps.item_count();
    }

    /// Puts a new column in `place`. `spike` is that column after [`Self::solve_lower`], `pivot`
    /// its entry in `place` after the whole solve, and `row` comes from [`Self::upper_row`].
    pub(super) fn replace(&mut self, place: usize, spike: &[Cell], row: &[Cell], pivot: f64) {
        let (own, diagonal) = (place as u32, 1.0 / self.inverses[place]);
        for cell in self.columns.get(place) {
            self.visits += 8 + self.rows.get(cell.index as usize).len() / 2;
            self.rows.take(cell.index as usize, |other| other.index == own);
        }
        for cell in self.rows.get(place) {
            self.visits += 8 + self.columns.get(cell.index as usize).len() / 2;
            self.columns.take(cell.index as usize, |other| other.index == own);
        }
        self.columns.clear(place);
        self.rows.clear(place);
        for &cell in spike.iter().filter(|cell| cell.index != own) {
            self.columns.push(place, cell);
            self.rows.push(cell.index as usize, Cell { index: own, ..cell });
        }
        let others = row.iter().filter(|cell| cell.index != own);
        self.updates.extend(others.map(|&cell| Cell { value: cell.value * diagonal, ..cell }));
        self.updates.close();
        self.update_pivots.push(own);
        self.inverses[place] /= pivot;
        if let Some(old) = self.order.get_mut(self.ranks[place] as usize) {
            *old = NONE;
        }
        self.ranks[place] = self.order.len() as u32;
        self.order.push(own);
        self.visits += 5 * spike.len() + row.len();
    }
}
