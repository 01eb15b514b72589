//! Any connected structure as weighted faults: a pool of the vertex cuts that sets have missed.

use rand::Rng;
use rand::seq::SliceRandom;

use super::super::fans::Fans;
use super::super::probe::diameter::{is_testable, weakness};
use super::super::selection::Selection;
use super::{StructureTracker, Weight};
use crate::containers::IndexSet;
use crate::formulation::{Formulation, Structure};
use crate::graph::robustness::Weakness;
use crate::graph::traversal::{Bfs, UNREACHED};
use crate::search::Random;
use crate::separator::ShortPaths;

/// A full pool forgets the half that has been quiet for longest.
const POOL_SIZE: usize = 512;

/// Vertices of which the set must hold as many as its connectivity, while it holds all `ends`.
struct Cut {
    vertices: Vec<u32>,
    ends: Vec<usize>,
    /// The members among `vertices`, less the need, plus the need for each absent end.
    surplus: Weight,
    weight: Weight,
    last_broken: u64,
}

pub(in super::super) struct CutPool {
    need: Weight,
    /// Whether some cuts only bind the sets that have members on both of its sides.
    is_conditional: bool,
    pool: Vec<Cut>,
    /// For each vertex, its cuts and what it adds to their surplus as a member.
    terms: Vec<Vec<(u32, i32)>>,
    broken: IndexSet,
    clock: u64,
    fans: Fans,
    searches: [Bfs; 2],
}

impl CutPool {
    pub(in super::super) fn new(formulation: &Formulation) -> Self {
        let count = formulation.vertex_count();
        let need = formulation.structure.connectivity().min(count);
        Self {
            need: need as Weight,
            is_conditional: formulation.cut_demand() < need
                || matches!(formulation.structure, Structure::Club { .. }),
            pool: Vec::new(),
            terms: vec![Vec::new(); count],
            broken: IndexSet::new(POOL_SIZE),
            clock: 0,
            fans: Fans::new(count, need),
            searches: [Bfs::new(count), Bfs::new(count)],
        }
    }

    fn learn(&mut self, set: &Selection<'_>, vertices: Vec<u32>, ends: Option<[usize; 2]>) {
        if self.pool.len() == POOL_SIZE {
            let mut kept = std::mem::take(&mut self.pool);
            kept.sort_by_key(|cut| std::cmp::Reverse(cut.last_broken));
            self.terms.iter_mut().for_each(Vec::clear);
            self.broken = IndexSet::new(POOL_SIZE);
            kept.into_iter().take(POOL_SIZE / 2).for_each(|cut| self.insert(set, cut));
        }
        let ends = ends.into_iter().flatten().collect();
        self.insert(set, Cut { vertices, ends, surplus: 0, weight: 1, last_broken: self.clock });
    }

    fn insert(&mut self, set: &Selection<'_>, mut cut: Cut) {
        let index = self.pool.len();
        cut.vertices.iter().for_each(|&v| self.terms[v as usize].push((index as u32, 1)));
        cut.ends.iter().for_each(|&v| self.terms[v].push((index as u32, -self.need as i32)));
        cut.surplus = self.recount(set, &cut);
        self.broken.set(index, cut.surplus < 0);
        set.charge(100 + 8 * cut.vertices.len());
        self.pool.push(cut);
    }

    fn recount(&self, set: &Selection<'_>, cut: &Cut) -> Weight {
        let members = cut.vertices.iter().filter(|&&v| set.contains(v as usize)).count() as Weight;
        members + self.need * (cut.ends.iter().filter(|&&v| !set.contains(v)).count() as Weight - 1)
    }

    /// How far the penalty of the cuts that `vertex` lies in rises when it joins (`sign` 1) or
    /// leaves (-1), and with `with_ends` also that of the cuts that it is an end of.
    fn rise(&self, set: &Selection<'_>, vertex: usize, sign: Weight, with_ends: bool) -> Weight {
        set.charge(5 + 2 * self.terms[vertex].len());
        let terms = self.terms[vertex].iter().filter(|term| with_ends || term.1 > 0);
        let rises = terms.map(|&(index, amount)| {
            let Cut { surplus, weight, .. } = self.pool[index as usize];
            weight * (surplus.min(0) - (surplus + sign * Weight::from(amount)).min(0))
        });
        rises.sum()
    }

    /// Learns a small cut of the set, if it has one.
    fn learn_small_cut(&mut self, set: &Selection<'_>, random: &mut Random) -> bool {
        let mut members: Vec<usize> = set.members().collect();
        members.shuffle(random);
        for (index, &root) in members.iter().enumerate().take(self.need as usize) {
            self.fans.anchor_at(set, root);
            for &other in &members[index + 1..] {
                if self.fans.reaches_anchors(set, other, usize::MAX) == Some(false) {
                    let side: Vec<usize> = self.fans.cut_off().iter().map(|&v| v as usize).collect();
                    let ends = (set.formulation.cut_demand() < self.need as usize).then_some([root, other]);
                    let (cut, beyond) = self.cut_around(set, side, root);
                    self.learn(set, cut, ends);
                    let (cut, _) = self.cut_around(set, beyond, other);
                    self.learn(set, cut, ends);
                    return true;
                }
            }
        }
        false
    }

    /// The minimal cut next to `side` that parts it from `target`, and the members beyond it.
    fn cut_around(&mut self, set: &Selection<'_>, side: Vec<usize>, target: usize) -> (Vec<u32>, Vec<usize>) {
        let Formulation { graph, forbidden, .. } = set.formulation;
        let [near, far] = &mut self.searches;
        near.run(graph, side, 1, |v| !forbidden.contains(v));
        far.run(graph, [target], usize::MAX, |v| near.distance(v) > 1 && !forbidden.contains(v));
        let is_beyond = |v: usize| far.distance(v) != UNREACHED;
        let cut = near.order().iter().copied().filter(|&v| graph.neighbors(v as usize).any(is_beyond));
        set.charge(10 * graph.vertex_count() + 4 * graph.edge_count());
        (cut.collect(), set.members().filter(|&v| is_beyond(v)).collect())
    }

    /// Learns a random minimal set that meets every short path between a weak pair.
    fn learn_long_cut(&mut self, set: &Selection<'_>, ((a, b), failed): Weakness, random: &mut Random) {
        let Formulation { graph, forbidden, structure, .. } = set.formulation;
        let rank = |v: usize| match () {
            () if forbidden.contains(v) || failed.contains(&v) => 0.0,
            () if set.contains(v) => 1.0,
            () => random.random(),
        };
        let ranks: Vec<f64> = graph.vertices().map(rank).collect();
        let mut paths = ShortPaths::new(graph, &ranks);
        let cut =
            paths.light_cut((a, b), structure.diameter().unwrap_or(0), f64::INFINITY).unwrap_or_default();
        set.charge(paths.work as usize + 60 * ranks.len());
        let ends = matches!(structure, Structure::Club { .. }).then_some([a, b]);
        self.learn(set, cut.into_iter().map(|v| v as u32).collect(), ends);
    }
}

impl StructureTracker for CutPool {
    fn flipped(&mut self, set: &Selection<'_>, vertex: usize) {
        let sign = if set.contains(vertex) { 1 } else { -1 };
        for &(index, amount) in &self.terms[vertex] {
            let cut = &mut self.pool[index as usize];
            cut.surplus += sign * Weight::from(amount);
            self.broken.set(index as usize, cut.surplus < 0);
        }
        set.charge(3 * self.terms[vertex].len());
    }

    fn gain(&self, set: &Selection<'_>, vertex: usize) -> Option<Weight> {
        Some(-self.rise(set, vertex, 1, true))
    }

    fn relief(&self, vertex: usize) -> Option<Weight> {
        if !self.is_conditional {
            return Some(0);
        }
        let broken = self.broken.items().iter().map(|&index| &self.pool[index as usize]);
        Some(broken.filter(|cut| cut.ends.contains(&vertex)).map(|cut| -cut.surplus * cut.weight).sum())
    }

    fn damage(&mut self, set: &Selection<'_>, vertex: usize) -> Option<Weight> {
        Some(self.rise(set, vertex, -1, false))
    }

    fn faults(&self) -> usize {
        self.broken.items().len()
    }

    fn confirm(&mut self, set: &Selection<'_>, random: &mut Random) -> bool {
        if self.learn_small_cut(set, random) || !is_testable(set) {
            return false;
        }
        match set.formulation.structure.diameter().map_or(Some(None), |_| weakness(set)) {
            Some(Some(found)) => self.learn_long_cut(set, found, random),
            verdict => return verdict.is_some(),
        }
        false
    }

    fn remedies(&self, _: &Selection<'_>, index: usize, candidates: &mut Vec<u32>) {
        candidates.extend(&self.pool[self.broken.items()[index] as usize].vertices);
    }

    fn raise_faults(&mut self) {
        self.clock += 1;
        for &index in self.broken.items() {
            let cut = &mut self.pool[index as usize];
            cut.weight += 1;
            cut.last_broken = self.clock;
        }
    }

    fn fade(&mut self) {
        self.pool.iter_mut().for_each(|cut| cut.weight = cut.weight / 2 + 1);
    }

    fn is_consistent(&self, set: &Selection<'_>) -> bool {
        self.pool.iter().all(|cut| cut.surplus == self.recount(set, cut))
            && self.faults() == self.pool.iter().filter(|cut| cut.surplus < 0).count()
    }
}
