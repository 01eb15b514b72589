//! Whether short paths survive the failure of a few vertices.

mod attack;
mod groups;
mod routes;

use super::connectivity::cut_smaller_than;
use super::traversal::far_pair;
use super::{GoOn, Graph, VertexSet};

/// The work of groups grows with this power of the relays, and that of pairs with this power of the hops.
const MOST_FAILURES_BY_GROUPS: usize = 2;

/// Two vertices, and the others whose failure leaves them too far apart.
pub(crate) type Weakness = ((usize, usize), Vec<usize>);

/// Two members of `set`, and at most `failures` others without which no path of at most `hops`
/// edges inside `set` joins them.
pub(crate) fn fragile_pair(
    graph: &Graph,
    set: &VertexSet,
    hops: usize,
    failures: usize,
    go_on: GoOn<'_>,
) -> Option<Weakness> {
    let (inside, members) = graph.induced(set);
    let count = members.len();
    let named = |(a, b): (usize, usize), failed: Vec<usize>| {
        ((members[a], members[b]), failed.into_iter().map(|v| members[v]).collect())
    };
    let mut alive = VertexSet::full(count);
    if let Some(pair) = far_pair(&inside, &alive, hops, go_on) {
        return Some(named(pair, Vec::new()));
    }
    if failures == 0 {
        return None;
    }
    if let Some(cut) = cut_smaller_than(&inside, &alive, failures.saturating_add(1), go_on) {
        alive.difference_with(&cut.iter().copied().collect());
        return far_pair(&inside, &alive, hops, go_on).map(|pair| named(pair, cut));
    }
    // What is left stays connected, and no path has as many edges as the set has members.
    if hops >= count.saturating_sub(1) {
        return None;
    }
    weak_pair(&inside, &alive, hops, failures, go_on).map(|(pair, failed)| named(pair, failed))
}

/// Two vertices of the graph, and at most `failures` of the `relays` without which no path of at most
/// `hops` edges joins them whose inner vertices are all relays.
pub(crate) fn weak_pair(
    graph: &Graph,
    relays: &VertexSet,
    hops: usize,
    failures: usize,
    go_on: GoOn<'_>,
) -> Option<Weakness> {
    let by_groups = if failures <= MOST_FAILURES_BY_GROUPS { failures } else { 0 };
    let found = groups::weak_pair(graph, relays, hops, by_groups, go_on);
    found.or_else(|| {
        (by_groups < failures).then(|| attack::weak_pair(graph, relays, hops, failures, go_on))?
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::graph::generate;
    use crate::graph::traversal::{Bfs, UNREACHED};

    proptest! {
        #![proptest_config(crate::testing::seeded(400))]

        /// The larger graphs take several words of sources.
        #[test]
        fn groups_and_pairs_find_the_same(count in prop_oneof![6 => 1..14usize, 1 => 70..150usize], degree in 3..16usize, hops in 1..7usize, failures in 0..3usize, gaps in 2..9usize, seed: u64) {
            let graph = generate::random(count, (degree as f64 / count as f64).min(0.9), seed).unwrap();
            let relays: VertexSet = graph.vertices().filter(|v| v % gaps > 0).collect();
            let found = groups::weak_pair(&graph, &relays, hops, failures, &mut |_| true);
            prop_assert_eq!(found.is_some(), attack::weak_pair(&graph, &relays, hops, failures, &mut |_| true).is_some());
            if let Some(((a, b), failed)) = found {
                let mut search = Bfs::new(count);
                search.run(&graph, [a], hops, |v| v == b || relays.contains(v) && !failed.contains(&v));
                prop_assert!(failed.len() <= failures && search.distance(b) == UNREACHED);
            }
        }
    }
}
