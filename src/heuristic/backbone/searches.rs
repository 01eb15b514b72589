//! The engines that search for backbones, and what each keeps the structure with.

use std::sync::Arc;

use super::annealing::BackboneAnnealing;
use super::best_set::pass_work;
use super::blocks::Blocks;
use super::construct::{ball, depths_of, grow};
use super::lns::Lns;
use super::local_bfs::LocalBfs;
use super::probe::diameter::is_testable;
use super::restarts::{Built, Restarts};
use super::selection::Selection;
use super::weighting::{BackboneWeighting, CutPool, NarrowBalls, StructureTracker, WideBalls};
use crate::formulation::{Formulation, Structure};
use crate::graph::VertexSet;
use crate::heuristic::purpose_of_annealing;
use crate::search::{Budget, EngineFactory, Purpose, Start, Turn};

/// In a larger connected set, a step of the tree of blocks costs more than local searches do.
const MAX_MEMBERS_FOR_BLOCKS: usize = 2_000;
/// The offer at the end of a turn takes a few passes over the graph, and should be a small part of it.
const PASSES_PER_TURN: usize = 10;
/// For each edge and each vertex: a selection, its scores and what keeps its structure.
const BYTES: [usize; 2] = [8, 130];

/// The weighted search of the whole graph, which needs no first set.
pub(in crate::heuristic) fn local_search(formulation: &Arc<Formulation>) -> EngineFactory {
    factory("local-search", formulation, |formulation, job, _| {
        Restarts::start(formulation, job, weighted, false)
    })
}

/// The weighted search, until there is a set.
pub(in crate::heuristic) fn first_set(formulation: &Arc<Formulation>) -> EngineFactory {
    factory("local-search", formulation, |formulation, job, _| {
        Restarts::start(formulation, job, weighted, true)
    })
}

pub(in crate::heuristic) fn annealing(formulation: &Arc<Formulation>) -> EngineFactory {
    factory("annealing", formulation, |formulation, job, _| {
        Restarts::start(formulation, job, annealed, false)
    })
}

/// The weighted search, and the searches that go on from its sets.
pub(in crate::heuristic) fn all(formulation: &Arc<Formulation>) -> Vec<EngineFactory> {
    let weighted = match formulation.structure {
        Structure::Club { r: 2.., .. } => {
            vec![first_set(formulation), local_search(formulation).with_purpose(Purpose::Improvement)]
        }
        _ => vec![local_search(formulation)],
    };
    [weighted, refiners(formulation)].concat()
}

/// The searches that go from one feasible set to another.
pub(in crate::heuristic) fn refiners(formulation: &Arc<Formulation>) -> Vec<EngineFactory> {
    let annealing = annealing(formulation).with_purpose(purpose_of_annealing(&formulation.costs));
    match formulation.structure {
        Structure::Connected | Structure::KConnected { k: 1 } => vec![
            factory("lns", formulation, |formulation, job, _| {
                Restarts::start(formulation, job, by_lns, false)
            }),
            annealing,
        ],
        // The rows for short paths are too many for the weighted search to learn.
        Structure::Club { r: 2.., .. } | Structure::Latency { .. } => {
            vec![annealing.with_purpose(Purpose::Search)]
        }
        _ => vec![annealing],
    }
}

fn factory(name: &'static str, formulation: &Arc<Formulation>, start: Start<Formulation>) -> EngineFactory {
    let bytes = BYTES[0] * formulation.graph.edge_count() + BYTES[1] * formulation.vertex_count();
    let least_turn = PASSES_PER_TURN * pass_work(formulation) as usize;
    EngineFactory::new(name, Purpose::Search, formulation, start).needing(bytes, least_turn).parallel()
}

fn annealed<'a>(
    formulation: &'a Formulation,
    best: Option<&VertexSet>,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Built<'a> {
    Ok(Box::new(BackboneAnnealing::new(formulation, best.ok_or(Turn::NeedsSet)?, seed, budget)))
}

fn by_lns<'a>(
    formulation: &'a Formulation,
    best: Option<&VertexSet>,
    seed: u64,
    _: &mut Budget<'_>,
) -> Built<'a> {
    Ok(Box::new(Lns::new(formulation, best.ok_or(Turn::NeedsSet)?, seed).ok_or(Turn::Spent)?))
}

/// The weighted search for the structure, from `best` if that respects the fixed vertices.
fn weighted<'a>(
    formulation: &'a Formulation,
    best: Option<&VertexSet>,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Built<'a> {
    let Formulation { graph, required, structure, .. } = formulation;
    // A club from the greedy can be far larger than a good one.
    let is_oversized = matches!(structure, Structure::Club { r: 1, .. })
        && best.is_some_and(|set| set.len() > WideBalls::MAX_START);
    let best = best.filter(|set| required.is_subset(set) && set.is_subset(&formulation.allowed()));
    let start = best.filter(|_| !is_oversized).map(|set| Selection::new(formulation, set));
    let set = start.or_else(|| grow(formulation, budget)).ok_or(Turn::Spent)?;
    match *structure {
        Structure::Connected | Structure::KConnected { k: 1 } if set.len() > MAX_MEMBERS_FOR_BLOCKS => {
            return kept_by(LocalBfs::new(graph.vertex_count()), set, seed);
        }
        Structure::Connected | Structure::KConnected { k: 1 } => {
            return kept_by(Blocks::new(&set), set, seed);
        }
        Structure::Club { s, r: 1 } if set.len() <= NarrowBalls::MAX_START => {
            return kept_by(NarrowBalls::new(&set, s), set, seed);
        }
        Structure::Club { s, r: 1 } if set.len() <= WideBalls::MAX_START => {
            return kept_by(WideBalls::new(&set, s), set, seed);
        }
        Structure::Club { s, r: 1 } => {
            let club = best.map(|set| Selection::new(formulation, set));
            let rooted = club.and_then(|set| depths_of(&set, s, budget).map(|depths| (set, depths)));
            if let Some((set, depths)) = rooted.or_else(|| ball(formulation, s, budget)) {
                return kept_by(depths, set, seed);
            }
        }
        _ => {}
    }
    if !is_testable(&set) {
        return Err(Turn::Spent);
    }
    kept_by(CutPool::new(formulation), set, seed)
}

/// Whether a club that has shrunk from `before` to `now` members has come within reach of a better tracker.
pub(super) fn has_better_keeper(formulation: &Formulation, before: usize, now: usize) -> bool {
    matches!(formulation.structure, Structure::Club { r: 1, .. })
        && [NarrowBalls::MAX_START, WideBalls::MAX_START].iter().any(|most| (now..before).contains(most))
}

fn kept_by<'a>(tracker: impl StructureTracker + 'a, set: Selection<'a>, seed: u64) -> Built<'a> {
    Ok(Box::new(BackboneWeighting::new(set, tracker, seed)))
}
