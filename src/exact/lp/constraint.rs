//! A row of the LP, with the reason why it holds.

use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, Weak};

use crate::formulation::Row;

#[derive(Debug)]
pub(in crate::exact) struct Constraint {
    row: Row,
    /// The sum of the absolute values of its numbers, which bounds their rounding.
    pub(super) magnitude: f64,
    pub(in crate::exact) origin: Origin,
}

#[derive(Debug)]
pub(in crate::exact) enum Origin {
    /// The program's own row, by its place among those that the root keeps.
    Definition(usize),
    /// A row of the separator at this place in the program's list.
    Separator(usize),
    /// One of the cuts that came with the program.
    Given,
    /// Rules out one set that fails the problem's check.
    Exclusion,
    /// A knapsack cover of another row.
    Knapsack(Weak<Constraint>),
    /// The mixed-integer rounding of these multiples of other rows, over `denominator`. It holds only
    /// within the fixings of the node that made it.
    Rounding { method: Rounding, multipliers: Box<[(Weak<Constraint>, i64)]>, denominator: i64 },
}

/// A way to find rows whose sum rounds to a violated cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::exact) enum Rounding {
    /// Zero-half cuts, by elimination modulo 2.
    ZeroHalf,
    /// Sums of a few rows over 2, 3 and 4, by a tabu search.
    Mod2,
    Mod3,
    Mod4,
    /// Gomory's mixed-integer cuts, from rows of the tableau.
    Gomory,
}

impl Rounding {
    pub(in crate::exact) const ALL: [Self; 5] =
        [Self::ZeroHalf, Self::Mod2, Self::Mod3, Self::Mod4, Self::Gomory];

    pub(in crate::exact) fn name(self) -> &'static str {
        ["zero-half", "mod-2", "mod-3", "mod-4", "gomory"][self as usize]
    }
}

impl Constraint {
    pub(in crate::exact) fn new(row: Row, origin: Origin) -> Arc<Self> {
        let magnitude = row
            .terms()
            .map(|(_, coefficient)| coefficient)
            .chain([row.bound()])
            .map(|n| (n as f64).abs())
            .sum();
        Arc::new(Self { row, magnitude, origin })
    }

    pub(in crate::exact) fn definitions(rows: Vec<Row>) -> Vec<Arc<Self>> {
        rows.into_iter().enumerate().map(|(place, row)| Self::new(row, Origin::Definition(place))).collect()
    }

    /// About the memory that it holds.
    pub(in crate::exact) fn bytes(&self) -> usize {
        let parents =
            if let Origin::Rounding { multipliers, .. } = &self.origin { multipliers.len() } else { 0 };
        40 + self.row.bytes() + 16 * parents
    }
}

impl Deref for Constraint {
    type Target = Row;

    fn deref(&self) -> &Row {
        &self.row
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parent = |parent: &Weak<Self>| parent.upgrade().map(|parent| parent.row.clone());
        write!(formatter, "{:?} from ", self.row)?;
        match &self.origin {
            Origin::Definition(place) => write!(formatter, "row {place} of the definition"),
            Origin::Separator(place) => write!(formatter, "separator {place}"),
            Origin::Given => write!(formatter, "the cuts of the program"),
            Origin::Exclusion => write!(formatter, "a set that failed the check"),
            Origin::Knapsack(row) => write!(formatter, "the knapsack {:?}", parent(row)),
            Origin::Rounding { method, multipliers, denominator } => {
                let sum: Vec<_> = multipliers.iter().map(|(row, times)| (times, parent(row))).collect();
                write!(formatter, "{} on {sum:?} over {denominator}", method.name())
            }
        }
    }
}
