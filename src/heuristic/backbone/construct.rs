//! The first set: greedy growth, thickened until it has the structure, and then pruned.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::fans::Fans;
use super::probe::Probe;
use super::probe::diameter::{Depths, is_short, is_testable};
use super::prune::prune;
use super::selection::Selection;
use super::shortcuts::shorten;
use crate::formulation::{Formulation, Structure};
use crate::graph::VertexSet;
use crate::graph::traversal::Bfs;
use crate::search::{Budget, MILLISECOND, Work};

/// A larger club is sought around a centre first, where the tests are far cheaper.
const MAX_MEMBERS_TO_THICKEN_FIRST: usize = 64;

/// Each shortcut and each drop takes a whole check, so a first set gets only so much of them.
const SHORTENING_WORK: Work = 300 * MILLISECOND;

/// A feasible set, or `None` if this finds none.
pub(super) fn construct<'a>(formulation: &'a Formulation, budget: &mut Budget<'_>) -> Option<Selection<'a>> {
    let mut grown = grow(formulation, budget)?;
    let (mut set, mut probe) = match formulation.structure {
        Structure::Club { s, r: 1 } => {
            shrink(&mut grown, &mut Probe::connectivity(formulation), budget);
            if is_short(&grown) || (!is_testable(&grown) && depths_of(&grown, s, budget).is_some()) {
                return Some(grown);
            }
            let is_large = grown.len() > MAX_MEMBERS_TO_THICKEN_FIRST;
            let around_centre = |budget: &mut Budget<'_>| {
                ball(formulation, s, budget).map(|(set, depths)| (set, Probe::Depths(depths)))
            };
            let thickened = |budget: &mut Budget<'_>| {
                thicken(grown, budget, |set, _| is_short(set)).map(|set| (set, Probe::of(formulation)))
            };
            if is_large {
                around_centre(budget).or_else(|| thickened(budget))?
            } else {
                thickened(budget).or_else(|| around_centre(budget))?
            }
        }
        Structure::Club { r, .. } | Structure::Latency { r, .. } => {
            let start = grown.to_set();
            let mut set = thicken(grown, budget, |set, budget| r == 1 || cut_to_core(set, r, budget))
                .unwrap_or_else(|| Selection::new(formulation, &start));
            shrink(&mut set, &mut Probe::connectivity(formulation), budget);
            if !budget.portion(SHORTENING_WORK, |budget| shorten(&mut set, budget)) {
                let fits = |set: &mut Selection<'_>, budget: &mut Budget<'_>| {
                    peel(set, set.members().collect(), budget) && is_short(set)
                };
                set = thicken(set, budget, fits)?;
            }
            budget
                .portion(SHORTENING_WORK / 2, |budget| prune(&mut set, &mut Probe::of(formulation), budget));
            return Some(set);
        }
        Structure::KConnected { k } if k > 1 => {
            (thicken(grown, budget, |set, budget| cut_to_core(set, k, budget))?, Probe::of(formulation))
        }
        _ => (grown, Probe::of(formulation)),
    };
    shrink(&mut set, &mut probe, budget);
    if matches!(probe, Probe::Depths(_)) && is_testable(&set) {
        shrink(&mut set, &mut Probe::of(formulation), budget);
    }
    Some(set)
}

/// Depths that prove `set` an `s`-club.
pub(super) fn depths_of(set: &Selection<'_>, s: usize, budget: &mut Budget<'_>) -> Option<Depths> {
    let depths = Depths::new(&set.formulation.graph, &set.to_set(), s, budget)?;
    set.members().all(|v| depths.covers(v)).then_some(depths)
}

/// Prunes within linear work.
fn shrink(set: &mut Selection<'_>, probe: &mut Probe, budget: &mut Budget<'_>) {
    let allowance = 2_000 * MILLISECOND + 2_000 * set.formulation.graph.edge_count() as Work;
    budget.portion(allowance, |budget| prune(set, probe, budget));
}

/// Grows a connected set, each time by the neighbour that serves the most unmet demands for its
/// cost, until all are met.
pub(super) fn grow<'a>(formulation: &'a Formulation, budget: &mut Budget<'_>) -> Option<Selection<'a>> {
    let Formulation { graph, demands, required, costs, .. } = formulation;
    let mut set = Selection::new(formulation, &VertexSet::default());
    let mut gains: Vec<u32> = graph.vertices().map(|v| graph.degree(v) as u32).collect();
    // Ratios that agree in five bits share a stack, so growth goes on where the cache is warm.
    let rank = |v: usize, gain: u32| match required.contains(v) {
        true => u32::MAX,
        false => ((gain as f32 + 0.01) / (costs[v] as f32 + 0.01)).to_bits() >> 19,
    };
    let can_join =
        |v: usize| !formulation.forbidden.contains(v) && graph.degree(v) >= demands[v].inside as usize;
    let root = graph.vertices().filter(|&v| can_join(v)).max_by_key(|&v| (rank(v, gains[v]), gains[v]))?;
    let mut frontier = BTreeMap::from([(0, vec![root as u32])]);
    let mut unmet = graph.vertex_count() + required.len();
    let mut changed = Vec::new();
    while unmet > 0 {
        let mut top = frontier.last_entry()?;
        let Some(vertex) = top.get_mut().pop().map(|v| v as usize) else {
            top.remove();
            continue;
        };
        set.charge(25);
        if rank(vertex, gains[vertex]) < *top.key() {
            frontier.entry(rank(vertex, gains[vertex])).or_default().push(vertex as u32);
            continue;
        }
        let was_short = set.surplus(vertex) < 0;
        set.add_with(vertex, |neighbor, surplus, others| {
            if surplus == 0 {
                changed.push((neighbor, -1));
            }
            if others.is_empty() && neighbor != root && can_join(neighbor) {
                frontier.entry(rank(neighbor, gains[neighbor])).or_default().push(neighbor as u32);
            }
        });
        if was_short != (set.surplus(vertex) < 0) {
            changed.push((vertex, if was_short { -1 } else { 1 }));
        }
        unmet -= usize::from(required.contains(vertex));
        for (needy, change) in changed.drain(..) {
            unmet = unmet.wrapping_add_signed(change as isize);
            graph.neighbors(needy).for_each(|v| gains[v] = gains[v].wrapping_add_signed(change));
            set.charge(20 + graph.degree(needy));
        }
        if !budget.spend(set.take_work()) {
            return None;
        }
    }
    Some(set)
}

/// Doubles the set with the vertices of most neighbours for their cost, up to all that are
/// allowed, until `fits` accepts it or makes it fit.
fn thicken<'a>(
    mut set: Selection<'a>,
    budget: &mut Budget<'_>,
    fits: impl Fn(&mut Selection<'_>, &mut Budget<'_>) -> bool,
) -> Option<Selection<'a>> {
    let Formulation { graph, costs, .. } = set.formulation;
    let mut order: Vec<usize> = set.members().collect();
    let mut size = order.len();
    order.extend(graph.vertices().filter(|&v| set.is_available(v)));
    order[size..].sort_by_cached_key(|&v| !(graph.degree(v) as f32 / (costs[v] as f32 + 0.01)).to_bits());
    while !fits(&mut set, budget) {
        if size == order.len() {
            return None;
        }
        size = order.len().min(2 * size);
        for &vertex in &order[..size] {
            if !set.contains(vertex) {
                set.add(vertex);
            }
            if !budget.spend(set.take_work()) {
                return None;
            }
        }
    }
    Some(set)
}

/// A set within `s / 2` of a centre that meets the demands. From the rim inwards, each vertex that
/// lacks a neighbour, or is a member without a shallower one, gets the best shallower one.
pub(super) fn ball<'a>(
    formulation: &'a Formulation,
    s: usize,
    budget: &mut Budget<'_>,
) -> Option<(Selection<'a>, Depths)> {
    let Formulation { graph, costs, required, .. } = formulation;
    let depths = Depths::new(graph, &formulation.allowed(), s, budget)?;
    if !required.iter().all(|v| depths.covers(v)) {
        return None;
    }
    let mut order: Vec<usize> = graph.vertices().collect();
    order.sort_by_cached_key(|&v| Reverse(depths.of(v)));
    let mut set = Selection::new(formulation, &required.iter().chain(order.last().copied()).collect());
    for vertex in order {
        let is_shallower = |v: &usize| depths.of(*v) < depths.of(vertex);
        let has_parent = set.around(vertex).iter().any(|&v| is_shallower(&(v as usize)));
        if set.surplus(vertex) < 0 || (set.contains(vertex) && !has_parent) {
            let merit = |&v: &usize| {
                set.charge(2 * graph.degree(v));
                let gain = graph.neighbors(v).filter(|&u| set.surplus(u) < 0).count();
                ((gain + 1) as f32 / (costs[v] as f32 + 0.01)).to_bits()
            };
            // The centre has no parent, and takes any neighbour instead.
            let fits = |v: &usize| {
                !set.contains(*v) && (is_shallower(v) || (depths.of(vertex) == 0 && depths.covers(*v)))
            };
            let is_needed = depths.of(vertex) > 0 || set.surplus(vertex) < 0;
            let parent = graph.neighbors(vertex).filter(|v| is_needed && fits(v)).max_by_key(merit);
            parent.into_iter().for_each(|parent| set.add(parent));
        }
        if !budget.spend(20 + set.take_work()) {
            return None;
        }
    }
    set.meets_demands().then_some((set, depths))
}

/// Removes the `suspects`, and then others, that have too few neighbours to be members. Says
/// whether the demands hold in the end.
fn peel(set: &mut Selection<'_>, mut suspects: Vec<usize>, budget: &mut Budget<'_>) -> bool {
    while let Some(vertex) = suspects.pop() {
        if set.surplus(vertex) < 0 && !(set.contains(vertex) && expel(set, vertex, &mut suspects)) {
            return false;
        }
        if !budget.spend(set.take_work()) {
            return false;
        }
    }
    true
}

/// Removes `vertex` and lists those that now lack a neighbour. Says whether it was free to go.
fn expel(set: &mut Selection<'_>, vertex: usize, lacking: &mut Vec<usize>) -> bool {
    set.remove_with(vertex, |neighbor, surplus, _| lacking.extend((surplus < 0).then_some(neighbor)));
    lacking.push(vertex);
    !set.formulation.required.contains(vertex)
}

/// Removes what small cuts part from the best-connected members, and says whether a feasible set
/// remains. Any cut of fewer than `k` vertices misses one of `k` roots.
fn cut_to_core(set: &mut Selection<'_>, k: usize, budget: &mut Budget<'_>) -> bool {
    let Formulation { graph, required, .. } = set.formulation;
    if !peel(set, set.members().collect(), budget) {
        return false;
    }
    let mut fans = Fans::new(graph.vertex_count(), k);
    let mut search = Bfs::new(graph.vertex_count());
    let mut cleared = VertexSet::default();
    while cleared.len() < k {
        let untried = set.members().filter(|&v| !cleared.contains(v));
        let Some(root) = untried.min_by_key(|&v| Reverse((required.contains(v), set.count(v)))) else {
            return false;
        };
        search.run(graph, [root], usize::MAX, |v| set.contains(v));
        let near_first = search.order().iter().map(|&v| v as usize);
        let order: Vec<usize> = near_first.chain(set.members()).collect();
        let size = set.len();
        set.charge(40 * size);
        fans.anchor_at(set, root);
        for vertex in order {
            if set.contains(vertex) && fans.reaches_anchors(set, vertex, usize::MAX) == Some(false) {
                let mut lacking = Vec::new();
                let is_free = fans.cut_off().iter().all(|&v| expel(set, v as usize, &mut lacking));
                if !is_free || !peel(set, lacking, budget) {
                    return false;
                }
            }
            if !budget.spend(set.take_work()) {
                return false;
            }
        }
        cleared.insert(root);
        if set.len() < size {
            cleared = VertexSet::default();
        }
    }
    true
}
