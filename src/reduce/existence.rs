//! Existence tests from sizes and vertex cuts (Theorem 8), and cut-vertex fixing (Proposition 1).

use std::sync::Arc;

use petgraph::unionfind::UnionFind;

use crate::formulation::{Formulation, Goal, Infeasibility};
use crate::graph::connectivity::{cut_smaller_than, cut_vertices, minimal_cut};
use crate::graph::low_link::LowLink;
use crate::graph::robustness::weak_pair;
use crate::graph::{GoOn, Graph, VertexSet, until};
use crate::search::{Budget, EngineFactory, Purpose, Turn, Work, resumable};

/// Two edges of each vertex join nearly all of a random graph.
const SAMPLED_EDGES: usize = 2;
/// About what the flows take for each vertex and edge where they stay local.
const FLOW_WORK: usize = 1_000;

pub(crate) fn check_sizes(formulation: &Formulation) -> Result<(), Infeasibility> {
    let Formulation { required, forbidden, .. } = formulation;
    if let Some(vertex) = required.iter().find(|&v| forbidden.contains(v)) {
        return Err(Infeasibility::RequiredAndForbidden { vertex });
    }
    if let Some(vertex) = formulation.unservable {
        return Err(Infeasibility::Unservable { vertex });
    }
    let needed = match formulation.goal {
        Goal::MostCovered { size } if required.len() > size => {
            return Err(Infeasibility::TooManyRequired { size, required: required.len() });
        }
        Goal::MostCovered { size } => size,
        _ => formulation.structure.least_size().max(formulation.link_structure.least_size()),
    };
    let available = formulation.vertex_count() - forbidden.len();
    if available < needed {
        return Err(Infeasibility::TooFewVertices { needed, available });
    }
    Ok(())
}

/// More relays never do harm, so there is a set exactly if all that are allowed make one.
pub(super) fn check_latency(
    formulation: &Formulation,
    s: usize,
    r: usize,
    budget: &mut Budget<'_>,
) -> Result<(), Infeasibility> {
    let (limits, mut left) = (budget.limits(), super::OPTIONAL_WORK + linear_work(formulation));
    let search = |go_on: GoOn<'_>| {
        weak_pair(&formulation.graph, &formulation.allowed(), s, r - 1, &mut |work| {
            left = left.saturating_sub(work);
            budget.spend(work);
            go_on(work) && left > 0
        })
    };
    let weakness = until(&|| limits.is_overdue(), search).flatten();
    weakness.map_or(Ok(()), |(pair, failed)| Err(Infeasibility::Unjoinable { pair, limit: s, failed }))
}

pub(crate) fn check_connected(graph: &Graph) -> Result<(), Infeasibility> {
    // Reading the edges in sequence is much faster than a search once the graph outgrows the cache.
    let mut groups = UnionFind::<u32>::new(graph.vertex_count());
    for u in graph.vertices() {
        for &v in graph.adjacent(u).iter().step_by(graph.degree(u) / SAMPLED_EDGES + 1) {
            groups.union(u as u32, v);
        }
    }
    // A few edges each join most vertices, and only the others need all of theirs.
    let hub = (0..graph.vertex_count() as u32).max_by_key(|&v| graph.degree(v as usize)).unwrap_or(0);
    for u in 0..graph.vertex_count() as u32 {
        if groups.find_mut(u) != groups.find_mut(hub) {
            for &v in graph.adjacent(u as usize) {
                groups.union(u, v);
            }
        }
    }
    match graph.vertices().find(|&vertex| groups.find_mut(vertex as u32) != groups.find_mut(0)) {
        Some(apart) => Err(Infeasibility::Disconnected { pair: (0, apart) }),
        None => Ok(()),
    }
}

/// For a connected structure on a connected graph, where every vertex cut holds `cut_demand`
/// members of every set. Cuts of two or more vertices take flows, which stop after `flow_work`.
pub(super) fn check_and_fix_cuts(
    formulation: &mut Formulation,
    flow_work: Work,
    budget: &mut Budget<'_>,
) -> Result<(), Infeasibility> {
    let (graph, limits) = (&formulation.graph, budget.limits());
    let (allowed, needed) = (formulation.allowed(), formulation.cut_demand());
    let mut left = flow_work.saturating_add(linear_work(formulation));
    let may_be_small = needed > 1 || !formulation.forbidden.is_empty();
    let search = |go_on: GoOn<'_>| {
        cut_smaller_than(graph, &allowed, needed, &mut |work| {
            left = left.saturating_sub(work);
            budget.spend(work);
            go_on(work) && left > 0
        })
    };
    if may_be_small && let Some(small) = until(&|| limits.is_overdue(), search).flatten() {
        let mut cut = formulation.forbidden.clone();
        cut.extend(small);
        return Err(Infeasibility::SmallCut {
            cut: minimal_cut(graph, &cut).unwrap_or(cut).to_vec(),
            needed,
        });
    }
    if needed == 1 {
        let cuts = until(&|| limits.is_overdue(), |go_on| cut_vertices(graph, &allowed, go_on));
        formulation.required.union_with(&cuts.unwrap_or_default());
    }
    Ok(())
}

/// A 2-connected set lies in one block of the allowed vertices, which must therefore dominate the graph.
/// Forbids the vertices that are in no such block.
pub(super) fn keep_dominating_blocks(
    formulation: &mut Formulation,
    budget: &mut Budget<'_>,
) -> Result<(), Infeasibility> {
    let (graph, allowed) = (&formulation.graph, formulation.allowed());
    let (mut search, Some(root)) = (LowLink::new(graph.vertex_count()), allowed.iter().next()) else {
        return Ok(());
    };
    let limits = budget.limits();
    let run =
        |go_on: GoOn<'_>| search.run(root, |v| graph.adjacent(v), |v| allowed.contains(v), |_| true, go_on);
    if until(&|| limits.is_overdue(), run).is_none() || allowed.iter().any(|v| !search.has_entered(v)) {
        return Ok(());
    }
    let (mut kept, mut cut_vertex, mut left) = (VertexSet::default(), None, linear_work(formulation));
    for (head, rest) in search.blocks() {
        let block = || rest.iter().map(|&v| v as usize).chain([head]);
        let reach: usize = block().map(|v| graph.degree(v) + 1).sum();
        // A hub may be in so many blocks that there is no time to look at each.
        let is_affordable = reach >= graph.vertex_count() && {
            left = left.saturating_sub(reach as Work);
            left > 0
        };
        let dominated = || block().flat_map(|v| graph.neighbors(v).chain([v])).collect::<VertexSet>().len();
        if reach >= graph.vertex_count() && (!is_affordable || dominated() == graph.vertex_count()) {
            kept.extend(block());
        }
        // Of several blocks, the first to be finished hangs on a cut vertex.
        cut_vertex = cut_vertex.or((rest.len() + 1 < allowed.len()).then_some(head));
    }
    let needed = formulation.structure.connectivity();
    match cut_vertex {
        Some(vertex) if kept.is_empty() || !formulation.required.is_subset(&kept) => {
            let cut: VertexSet = formulation.forbidden.iter().chain([vertex]).collect();
            Err(Infeasibility::SmallCut { cut: minimal_cut(graph, &cut).unwrap_or(cut).to_vec(), needed })
        }
        Some(_) => {
            formulation.forbidden = kept.complement(graph.vertex_count());
            Ok(())
        }
        None => Ok(()),
    }
}

/// More than a search for cut vertices takes.
fn linear_work(formulation: &Formulation) -> Work {
    200 * formulation.size() as Work
}

/// The engine that takes up the flows where presolve may have stopped them, for as long as no set
/// is known. Each try gets twice the work, so all together take twice that of the last.
pub(crate) fn small_cuts(formulation: &Arc<Formulation>) -> Option<EngineFactory> {
    let factory = EngineFactory::new("small-cuts", Purpose::Search, formulation, |formulation, job, _| {
        resumable(job, move |mut yielder| async move {
            let (allowed, needed) = (formulation.allowed(), formulation.cut_demand());
            let mut allowance = (FLOW_WORK * formulation.size()) as Work;
            while !job.incumbent.has_set() {
                let (cut, is_complete) = yielder.budget.overtime(|budget| {
                    budget.portion(allowance, |budget| {
                        let cut = cut_smaller_than(&formulation.graph, &allowed, needed, &mut |work| {
                            budget.spend(work)
                        });
                        (cut, !budget.is_over())
                    })
                });
                if cut.is_some() {
                    job.incumbent.settle();
                }
                if cut.is_some() || is_complete {
                    break;
                }
                allowance = allowance.saturating_mul(2);
                yielder.pause().await;
            }
            Turn::Spent
        })
    });
    (formulation.cut_demand() > 2)
        .then(|| factory.needing(60 * formulation.size(), FLOW_WORK * formulation.size()))
}
