//! Maximum coverage: a greedy start, then annealing by exchanges of one member.

use rand::{Rng, SeedableRng};

use super::matrix::CompactCover;
use super::state::ScoredSet;
use crate::formulation::{Cost, Formulation};
use crate::graph::VertexSet;
use crate::heuristic::greedy::Greedy;
use crate::heuristic::pick;
use crate::search::{Budget, Cover, Engine, Entry, Incumbent, Random, Turn, Work};

/// Temperatures, in vertices of mean worth. Gains spread with the root of the degree, and the first one with them.
const HOT_PER_ROOT_DEGREE: f64 = 0.25;
const COLD: f64 = 0.12;

/// The searches see this many binary digits of the greatest worth.
const WORTH_DIGITS: u32 = 30;

/// The binary digits of each worth that the searches leave out.
fn lost_digits(formulation: &Formulation) -> u32 {
    let greatest = formulation.costs.iter().copied().max().unwrap_or(0);
    (Cost::BITS - greatest.leading_zeros()).saturating_sub(WORTH_DIGITS)
}

/// The cover with a row for each vertex of some worth that the required ones do not reach. Its
/// demand and its amounts are `demand` of that worth.
fn cover_of(formulation: &Formulation, demand: fn(u32) -> u32) -> Cover {
    let Formulation { reach, costs, required, forbidden, .. } = formulation;
    let lost = lost_digits(formulation);
    let rows = reach.vertices().map(|v| {
        let around = reach.neighbors(v).chain([v]);
        let amount =
            if around.clone().any(|u| required.contains(u)) { 0 } else { demand((costs[v] >> lost) as u32) };
        (amount, around.filter(|&u| !forbidden.contains(u)).map(move |u| Entry { index: u as u32, amount }))
    });
    Cover::new(vec![1; costs.len()], rows)
}

/// The required vertices and `picks`, filled up to `size` with any allowed ones.
fn filled(formulation: &Formulation, size: usize, picks: impl Iterator<Item = usize>) -> VertexSet {
    let mut set = formulation.required.clone();
    set.extend(picks);
    let mut spare = formulation.allowed();
    spare.difference_with(&set);
    set.extend(spare.iter().take(size.saturating_sub(set.len())));
    set
}

/// The greedy set of `size` vertices, which covers at least 1 - 1/e of the most possible.
pub(in crate::heuristic) fn greedy(
    formulation: &Formulation,
    size: usize,
    budget: &mut Budget<'_>,
) -> VertexSet {
    let cover = cover_of(formulation, |worth| worth);
    let mut greedy = Greedy::new(&cover);
    budget.spend(20 * cover.entry_count() as Work);
    let picks = std::iter::from_fn(|| greedy.pop().inspect(|&column| _ = budget.spend(greedy.take(column))));
    filled(formulation, size, picks.take(size.saturating_sub(formulation.required.len())))
}

pub(in crate::heuristic) struct CoverageSearch<'a> {
    formulation: &'a Formulation,
    size: usize,
    matrix: CompactCover,
    state: ScoredSet<true>,
    members: Vec<u32>,
    /// The worth of the open rows, and the least so far. `best` has that, unless `members` has.
    missed: i64,
    fewest: i64,
    best: Vec<u32>,
    /// What the last set offered has missed.
    offered: i64,
    hot: f64,
    mean_worth: f64,
    /// The length of this cooling, and the steps done.
    steps: u64,
    step: u64,
    random: Random,
}

impl<'a> CoverageSearch<'a> {
    pub(in crate::heuristic) fn new(
        formulation: &'a Formulation,
        size: usize,
        seed: u64,
        incumbent: &Incumbent<'_>,
        budget: &mut Budget<'_>,
    ) -> Option<Self> {
        let first = incumbent.best().unwrap_or_else(|| greedy(formulation, size, budget));
        incumbent.offer(&first);
        let matrix = CompactCover::relabelled(&cover_of(formulation, |worth| worth.min(1)), None, budget)?;
        // The two covers have one pattern, and so get one order.
        let worths = if formulation.costs.iter().all(|&cost| cost <= 1) {
            matrix.demands.clone()
        } else {
            CompactCover::relabelled(&cover_of(formulation, |worth| worth), None, budget)?.demands
        };
        let mut chosen = matrix.flags(&first);
        // Members that reach nothing new have no column, and leave room for others.
        let room =
            size.saturating_sub(formulation.required.len() + chosen.iter().filter(|&&is_in| is_in).count());
        chosen.iter_mut().filter(|is_in| !**is_in).take(room).for_each(|is_in| *is_in = true);
        let members: Vec<u32> = (0..chosen.len() as u32).filter(|&column| chosen[column as usize]).collect();
        let state = ScoredSet::new(&matrix, chosen, |row| worths[row] as i32);
        let missed = state.open.iter().map(|&row| i64::from(worths[row as usize])).sum();
        let degree = matrix.entry_count() as f64 / matrix.column_count().max(1) as f64;
        Some(Self {
            formulation,
            size,
            missed,
            fewest: missed,
            mean_worth: worths.iter().copied().map(f64::from).sum::<f64>() / worths.len().max(1) as f64,
            best: members.clone(),
            offered: i64::MAX,
            hot: (HOT_PER_ROOT_DEGREE * degree.sqrt()).max(2.0 * COLD),
            steps: 16 * members.len() as u64,
            step: 0,
            random: Random::seed_from_u64(seed),
            matrix,
            state,
            members,
        })
    }

    fn step(&mut self) {
        let Self { matrix, state, members, random, .. } = self;
        self.step += 1;
        if self.step > self.steps {
            state.audit(matrix);
            (self.step, self.steps) = (0, 2 * self.steps);
        }
        let temperature = self.hot + (COLD - self.hot) * self.step as f64 / self.steps as f64;
        let tolerance = -temperature * self.mean_worth * random.random::<f64>().ln();
        let place = random.random_range(0..members.len());
        let (leaver, before) = (members[place] as usize, state.open.len());
        state.flip(matrix, leaver);
        // Rows that have just opened are last in the list; meeting one of them substitutes the member.
        let is_slide = state.open.len() > before && random.random_ratio(2, 3);
        let row = pick(&state.open[if is_slide { before } else { 0 }..], random);
        let columns = row.map_or(&[][..], |&row| matrix.rows.unit.get(row as usize));
        let (earlier, later) = columns.split_at(random.random_range(0..=columns.len()));
        let others = later.iter().chain(earlier).map(|&column| column as usize).filter(|&c| c != leaver);
        let entrant = others.max_by_key(|&column| state.scores[column]).unwrap_or(leaver);
        let loss = state.scores[leaver] - state.scores[entrant];
        state.work += 80 + 2 * columns.len() as Work;
        if loss as f64 > tolerance {
            return state.flip(matrix, leaver);
        }
        if loss > 0 && self.missed == self.fewest {
            self.best.clone_from(members);
            state.work += members.len() as Work / 8;
        }
        state.flip(matrix, entrant);
        members[place] = entrant as u32;
        self.missed += loss;
        self.fewest = self.fewest.min(self.missed);
    }

    fn offer(&mut self, incumbent: &Incumbent<'_>) -> Work {
        if std::mem::replace(&mut self.offered, self.fewest) == self.fewest
            || (self.fewest as Cost) << lost_digits(self.formulation) >= incumbent.cost()
        {
            return 0;
        }
        let best = if self.missed == self.fewest { &self.members } else { &self.best };
        let picks = best.iter().map(|&column| self.matrix.names[column as usize] as usize);
        incumbent.offer(&filled(self.formulation, self.size, picks));
        5 * self.matrix.entry_count() as Work
    }
}

impl Engine for CoverageSearch<'_> {
    fn advance(&mut self, incumbent: &Incumbent<'_>, budget: &mut Budget<'_>) -> Turn {
        let pause = super::WORK_BETWEEN_OFFERS * self.matrix.entry_count() as Work;
        let can_gain = |search: &Self| search.fewest > 0 && !search.members.is_empty();
        loop {
            let visit = budget.spent().saturating_add(pause);
            while can_gain(self) && budget.spent() < visit && !budget.is_over() {
                self.step();
                budget.spend(std::mem::take(&mut self.state.work));
            }
            if !budget.spend(self.offer(incumbent)) || incumbent.is_settled() {
                return Turn::Again;
            }
            if !can_gain(self) {
                return Turn::Spent;
            }
        }
    }
}
