//! Lets whole groups of relays fail at once, and halves only the groups whose failure does harm.
//! A pair that survives the loss of a group survives that of any of its members.

use super::Weakness;
use super::routes::Routes;
use crate::graph::{GoOn, Graph, VertexSet};

/// Every `stride`-th relay from `first` on, of which `failures` fail. They lie far apart.
#[derive(Clone, Copy)]
struct Group {
    first: usize,
    stride: usize,
    failures: usize,
}

struct Tests<'a> {
    routes: Routes<'a>,
    relays: Vec<u32>,
    go_on: GoOn<'a>,
}

pub(super) fn weak_pair(
    graph: &Graph,
    relays: &VertexSet,
    hops: usize,
    failures: usize,
    go_on: GoOn<'_>,
) -> Option<Weakness> {
    let mut routes = Routes::new(graph, relays, hops);
    let mut tests = Tests { relays: routes.relays_from_centre(go_on)?, routes, go_on };
    let all: Vec<u32> = (0..graph.vertex_count() as u32).collect();
    let whole = Group { first: 0, stride: 1, failures: failures.min(tests.relays.len()) };
    let intact = tests.run(&[], &all, true)?;
    if intact.is_some() || whole.failures == 0 { intact } else { tests.run(&[whole], &all, false)? }
}

impl Tests<'_> {
    fn members(&self, group: Group) -> impl ExactSizeIterator<Item = usize> {
        self.relays.iter().skip(group.first).step_by(group.stride).map(|&v| v as usize)
    }

    /// A weakness with failures in `groups`, given that each has an end in `suspects`. `is_new` says
    /// that their union has not been tested. `None` if told to stop.
    fn run(&mut self, groups: &[Group], suspects: &[u32], is_new: bool) -> Option<Option<Weakness>> {
        let spare = |index: &usize| self.members(groups[*index]).len() - groups[*index].failures;
        let widest = (0..groups.len()).filter(|index| spare(index) > 0).max_by_key(spare);
        let mut late = None;
        if is_new || widest.is_none() {
            let mut failed: Vec<usize> = groups.iter().flat_map(|&group| self.members(group)).collect();
            failed.iter().for_each(|&v| self.routes.is_relay[v] = false);
            let centre = self.relays.iter().copied().find(|&v| self.routes.is_relay[v as usize]);
            let ends = late.insert(self.routes.late(centre, suspects, widest.is_none(), self.go_on)?);
            if let Some(&end) = ends.first().filter(|_| widest.is_none()) {
                let (a, b) = (end as usize, self.routes.beyond(end)?);
                failed.retain(|&v| v != a && v != b);
                return Some(Some(((a.min(b), a.max(b)), failed)));
            }
            failed.iter().for_each(|&v| self.routes.is_relay[v] = true);
        }
        let suspects = late.as_deref().unwrap_or(suspects);
        let Some(index) = widest.filter(|_| !suspects.is_empty()) else { return Some(None) };
        let Group { first, stride, failures } = groups[index];
        for share in 0..=failures {
            let halves = [(first, share), (first + stride, failures - share)];
            let halves = halves.map(|(first, failures)| Group { first, stride: 2 * stride, failures });
            if halves.iter().all(|&half| half.failures <= self.members(half).len()) {
                let mut finer = [groups, &halves].concat();
                finer.swap_remove(index);
                finer.retain(|group| group.failures > 0);
                if let found @ Some(_) = self.run(&finer, suspects, share == 0 || share == failures)? {
                    return Some(found);
                }
            }
        }
        Some(None)
    }
}
