//! Weighted local search on any 0-1 program: the fallback for rows and separators of the caller's.
//!
//! A step picks a violated row and flips the variable in it that does most for the weighted
//! violation. Once all rows hold, the separators add what they miss, or the set is offered and its
//! cost becomes one more row to meet.

use std::cmp::Reverse;

use rand::{Rng, SeedableRng};

use super::pick;
use crate::containers::{NONE, Placed, SparseSet};
use crate::formulation::{Cost, Row};
use crate::graph::VertexSet;
use crate::search::{Budget, Engine, Incumbent, MILLISECOND, Program, Random, Turn, Work};

/// The most variables that a step compares.
const SAMPLE: usize = 24;
/// Separated rows are forgotten once they have this many terms more than the program's own.
const SEPARATED_TERMS: usize = 1_000_000;
/// Dropping spare members takes a check each, and may overrun a turn by this much.
const TRIM_WORK: Work = 50 * MILLISECOND;
/// The row that asks for a lower cost.
const COST_ROW: usize = 0;

struct Constraint {
    row: Row,
    /// The left-hand side less the bound.
    slack: i64,
    weight: f64,
    /// One over the mean size of a coefficient.
    unit: f64,
    /// Where it is in the list of violated rows, if it is violated.
    place: u32,
}

impl Placed for Constraint {
    #[inline]
    fn place(&mut self) -> &mut u32 {
        &mut self.place
    }
}

pub(super) struct RowSearch {
    program: Program,
    set: VertexSet,
    constraints: Vec<Constraint>,
    /// Each variable's constraints and its coefficients in them.
    columns: Vec<Vec<(u32, i64)>>,
    violated: SparseSet,
    stamps: Vec<u64>,
    step: u64,
    /// The cost to get below.
    target: Cost,
    terms: usize,
    term_limit: usize,
    random: Random,
    work: Work,
}

impl RowSearch {
    pub(super) fn new(program: Program, mut set: VertexSet, seed: u64) -> Self {
        set.union_with(&program.ones);
        set.difference_with(&program.zeros);
        let mut search = Self {
            stamps: vec![0; program.costs.len()],
            program,
            set,
            constraints: Vec::new(),
            columns: Vec::new(),
            violated: SparseSet::default(),
            step: 8,
            target: Incumbent::INFINITE,
            terms: 0,
            term_limit: 0,
            random: Random::seed_from_u64(seed),
            work: 0,
        };
        search.load();
        search
    }

    /// Searches until `incumbent` has a set or `budget` ends.
    pub(super) fn find_first(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
        while !incumbent.has_set() && self.take_step(incumbent, budget) {}
    }

    /// Starts over with the program's own rows.
    fn load(&mut self) {
        self.columns = vec![Vec::new(); self.program.costs.len()];
        (self.constraints, self.violated, self.terms) = (Vec::new(), SparseSet::default(), 0);
        let costs = self.program.costs.iter().map(|&cost| -(cost as i64));
        let total: i64 = costs.clone().sum();
        self.add(Row::wide(costs.enumerate(), total));
        self.target = total.unsigned_abs() + 1;
        for index in 0..self.program.rows.len() {
            self.add(self.program.rows[index].clone());
        }
        self.term_limit = 2 * self.terms + SEPARATED_TERMS;
    }

    fn add(&mut self, row: Row) {
        let index = self.constraints.len();
        row.terms()
            .for_each(|(variable, coefficient)| self.columns[variable].push((index as u32, coefficient)));
        let activity: i64 = row.terms().filter(|&(v, _)| self.set.contains(v)).map(|(_, c)| c).sum();
        let size: f64 = row.terms().map(|(_, coefficient)| coefficient.abs() as f64).sum();
        let (slack, length) = (activity - row.bound(), row.terms().len());
        self.terms += length;
        self.work += 50 + 20 * length as Work;
        self.constraints.push(Constraint {
            row,
            slack: 0,
            weight: 1.0,
            unit: length as f64 / size,
            place: NONE,
        });
        self.shift(index, slack);
    }

    fn shift(&mut self, index: usize, change: i64) {
        self.constraints[index].slack += change;
        self.violated.set(index, self.constraints[index].slack < 0, &mut self.constraints);
    }

    /// What a flip adds to `variable`.
    fn direction(&self, variable: usize) -> i64 {
        if self.set.contains(variable) { -1 } else { 1 }
    }

    fn flip(&mut self, variable: usize) {
        let direction = self.direction(variable);
        if !self.set.remove(variable) {
            self.set.insert(variable);
        }
        self.stamps[variable] = self.step;
        for position in 0..self.columns[variable].len() {
            let (index, coefficient) = self.columns[variable][position];
            self.shift(index as usize, direction * coefficient);
        }
        self.work += 8 * self.columns[variable].len() as Work;
    }

    /// The fall in weighted violation if `variable` is flipped.
    fn gain(&self, variable: usize) -> f64 {
        let direction = self.direction(variable);
        let gain = |&(index, coefficient): &(u32, i64)| {
            let Constraint { slack, weight, unit, .. } = self.constraints[index as usize];
            ((slack + direction * coefficient).min(0) - slack.min(0)) as f64 * weight * unit
        };
        self.columns[variable].iter().map(gain).sum()
    }

    fn is_free(&self, variable: usize) -> bool {
        !self.program.ones.contains(variable) && !self.program.zeros.contains(variable)
    }

    /// Flips a variable towards meeting the violated constraint `index`, if there is one.
    fn repair(&mut self, index: usize) {
        let terms = self.constraints[index].row.terms();
        let start = self.random.random_range(0..terms.len().max(1));
        let tenure = self.random.random_range(1..4);
        let (mut looked, mut scored) = (0, 0);
        let best = (terms.clone().skip(start).chain(terms.take(start)))
            .inspect(|_| looked += 1)
            .filter(|&(variable, coefficient)| {
                coefficient * self.direction(variable) > 0 && self.is_free(variable)
            })
            .take(SAMPLE)
            .map(|(variable, _)| {
                scored += self.columns[variable].len() as Work;
                let stamp = self.stamps[variable];
                ((self.step - stamp > tenure, self.gain(variable), Reverse(stamp)), variable)
            })
            .reduce(|best, next| if next.0 > best.0 { next } else { best });
        self.work += 60 + 3 * looked + 3 * scored;
        self.step += 1;
        self.constraints[index].weight += 1.0;
        if let Some((_, variable)) = best {
            self.flip(variable);
        }
    }

    fn members(&self) -> VertexSet {
        self.set.iter().take_while(|&variable| variable < self.program.member_count).collect()
    }

    fn check_work(&self) -> Work {
        200 + 10 * (self.program.member_count + self.program.graph.edge_count()) as Work
    }

    /// Deals with a set that meets every known row.
    fn check_set(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) {
        debug_assert!(self.constraints[COST_ROW + 1..].iter().all(|c| c.row.holds_for(&self.set)));
        let members = self.members();
        self.work += 2 * self.check_work();
        if incumbent.evaluate(&members).is_some() {
            let mut trimming = Budget::new(budget.limits(), budget.remaining().max(TRIM_WORK));
            while self.trim(incumbent, &mut trimming) {}
            self.work += trimming.spent();
            incumbent.offer(&self.members());
            return self.aim_below(self.set.iter().map(|variable| self.program.costs[variable]).sum());
        }
        if self.terms > self.term_limit {
            self.load();
        }
        let mut rows = self.program.enforce(&members, budget);
        if rows.is_empty() {
            rows.push(self.program.excluding(&members));
        }
        rows.into_iter().for_each(|row| self.add(row));
    }

    /// Drops the variables that the feasible set can spare, and says whether there was one.
    fn trim(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> bool {
        let mut candidates: Vec<usize> = self.set.iter().filter(|&variable| self.is_free(variable)).collect();
        candidates.sort_by_key(|&variable| Reverse(self.program.costs[variable]));
        let mut has_dropped = false;
        for variable in candidates {
            if self.gain(variable) < 0.0 {
                continue;
            }
            self.flip(variable);
            let needs_check = !self.program.separators.is_empty();
            if needs_check
                && !(budget.spend(self.check_work()) && incumbent.evaluate(&self.members()).is_some())
            {
                self.flip(variable);
            } else {
                has_dropped = true;
            }
        }
        has_dropped
    }

    fn aim_below(&mut self, cost: Cost) {
        if cost < self.target {
            self.shift(COST_ROW, -((self.target - cost) as i64));
            self.target = cost;
        }
    }

    /// One step. Says whether to go on.
    fn take_step(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> bool {
        self.aim_below(incumbent.cost());
        match pick(&self.violated, &mut self.random) {
            Some(&index) => self.repair(index as usize),
            None => self.check_set(incumbent, budget),
        }
        budget.spend(std::mem::take(&mut self.work)) && !incumbent.is_settled()
    }
}

impl Engine for RowSearch {
    fn advance(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Turn {
        while self.target > 0 && self.take_step(incumbent, budget) {}
        if self.target > 0 { Turn::Again } else { Turn::Spent }
    }
}
