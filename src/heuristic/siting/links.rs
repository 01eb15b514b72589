//! The links between the members of a changing set, and whether they still make a backbone.

use std::collections::VecDeque;

use crate::containers::NONE;
use crate::search::Work;
use crate::siting::Backbone;

pub(super) struct Links<'a> {
    pub(super) backbone: &'a Backbone,
    /// For each site, the members that it is linked to: the first `counts` of its places in the graph's lists.
    members: Vec<u32>,
    counts: Vec<u32>,
    size: usize,
    /// The hops from the root to each member, or [`NONE`] for one that is late and for any other site.
    depths: Vec<u32>,
    most_hops: u32,
    late_count: usize,
    /// The members whose depths the last removal changed.
    moved: Vec<u32>,
    queue: VecDeque<u32>,
    paths: Paths,
    pub(super) work: Work,
}

/// Disjoint paths, by augmentation. Node `2v` is the entry of member `v`, and node `2v + 1` its exit.
struct Paths {
    /// For each member, how many paths may still end there.
    ends: Vec<u32>,
    /// The member before each one that a path enters.
    before: Vec<u32>,
    used: Vec<u32>,
    parents: Vec<u32>,
    seen: Vec<u32>,
}

impl<'a> Links<'a> {
    pub(super) fn new(backbone: &'a Backbone) -> Self {
        let count = backbone.links.vertex_count();
        let (ends, before, parents) = (vec![0; count], vec![NONE; count], vec![NONE; 2 * count]);
        Self {
            backbone,
            members: vec![0; 2 * backbone.links.edge_count()],
            counts: vec![0; count],
            size: 0,
            depths: vec![NONE; count],
            most_hops: backbone.hops.map_or(NONE - 1, |hops| hops as u32),
            late_count: 0,
            moved: Vec::new(),
            queue: VecDeque::new(),
            paths: Paths { ends, before, used: Vec::new(), parents, seen: Vec::new() },
            work: 0,
        }
    }

    /// The members that `site` is linked to.
    #[inline]
    pub(super) fn near(&self, site: usize) -> &[u32] {
        &self.members[self.backbone.links.first_arc(site)..][..self.counts[site] as usize]
    }

    fn needs_path(&self, site: usize) -> bool {
        self.backbone.root.is_some() && !self.backbone.gateways.contains(site)
    }

    pub(super) fn has_late(&self) -> bool {
        self.late_count > 0
    }

    /// A quick test that `site` must pass to complete the backbone when it is inserted.
    #[inline]
    pub(super) fn may_join(&self, site: usize) -> bool {
        let (near, Backbone { root, paths, .. }) = (self.near(site), self.backbone);
        let Some(root) = root else { return near.len() >= *paths || self.size == 0 };
        let depth = |&member: &u32| self.depths[member as usize];
        near.iter().any(|member| depth(member) < self.most_hops)
            && (near.len() >= *paths || near.contains(&(*root as u32)))
            && (self.late_count == 0 || near.iter().any(|member| depth(member) == NONE))
    }

    pub(super) fn insert(&mut self, site: usize) {
        let links = &self.backbone.links;
        for other in links.neighbors(site) {
            self.members[links.first_arc(other) + self.counts[other] as usize] = site as u32;
            self.counts[other] += 1;
        }
        (self.size, self.work) = (self.size + 1, self.work + 20 + 3 * links.degree(site) as Work);
        if self.needs_path(site) {
            self.late_count += 1;
            self.attach(site);
        } else if self.backbone.root.is_some() {
            self.depths[site] = 0;
            self.queue.push_back(site as u32);
        }
        self.spread();
    }

    /// `site` is no gateway.
    pub(super) fn remove(&mut self, site: usize) {
        let links = &self.backbone.links;
        for other in links.neighbors(site) {
            let near = &mut self.members[links.first_arc(other)..][..self.counts[other] as usize];
            near.iter()
                .position(|&member| member as usize == site)
                .inspect(|&place| near[place] = near[near.len() - 1]);
            self.counts[other] -= 1;
        }
        (self.size, self.work) = (self.size - 1, self.work + 20 + 6 * links.degree(site) as Work);
        let depth = std::mem::replace(&mut self.depths[site], NONE);
        if depth == NONE {
            self.late_count -= usize::from(self.needs_path(site));
            return;
        }
        // Level by level, the members that have lost all their parents.
        self.moved.clear();
        let (mut parent, mut depth, mut level_end, mut head) = (site, depth, 0, 0);
        loop {
            for place in 0..self.counts[parent] as usize {
                let child = self.near(parent)[place] as usize;
                if self.depths[child] == depth + 1
                    && self.near(child).iter().all(|&v| self.depths[v as usize] != depth)
                {
                    self.depths[child] = NONE;
                    self.moved.push(child as u32);
                }
            }
            self.work += 30 + 8 * Work::from(self.counts[parent]);
            let Some(&next) = self.moved.get(head) else { break };
            if head == level_end {
                (depth, level_end) = (depth + 1, self.moved.len());
            }
            (parent, head) = (next as usize, head + 1);
        }
        self.late_count += self.moved.len();
        (0..self.moved.len()).for_each(|place| self.attach(self.moved[place] as usize));
        self.spread();
    }

    /// Gives a member without a depth the one that its neighbours offer.
    fn attach(&mut self, member: usize) {
        let least = self.near(member).iter().map(|&v| self.depths[v as usize]).min().unwrap_or(NONE);
        if least < self.most_hops {
            (self.depths[member], self.late_count) = (least + 1, self.late_count - 1);
            self.queue.push_back(member as u32);
        }
    }

    fn spread(&mut self) {
        while let Some(member) = self.queue.pop_front().map(|member| member as usize) {
            let next = self.depths[member] + 1;
            for place in 0..if next <= self.most_hops { self.counts[member] as usize } else { 0 } {
                let other = self.near(member)[place];
                if next < self.depths[other as usize] {
                    self.late_count -= usize::from(self.depths[other as usize] == NONE);
                    self.depths[other as usize] = next;
                    self.queue.push_back(other);
                }
            }
            self.work += 20 + 4 * Work::from(self.counts[member]);
        }
    }

    pub(super) fn is_large_enough(&self) -> bool {
        self.size >= self.backbone.least_size
    }

    /// A member that lacks its paths, if the backbone was whole before `changed` came or left, and
    /// each that came passed [`Links::may_join`] after the others had left.
    pub(super) fn weak_member(&mut self, changed: &[u32], chosen: &[bool]) -> Option<usize> {
        let mut ends: Vec<u32> = Vec::new();
        if self.late_count > 0 {
            let around =
                changed.iter().flat_map(|&site| self.near(site as usize)).chain(changed).chain(&self.moved);
            let is_late = |&v: &usize| chosen[v] && self.depths[v] == NONE;
            return around.map(|&v| v as usize).find(is_late).or_else(|| (0..chosen.len()).find(is_late));
        } else if self.backbone.paths == 1 && self.backbone.root.is_some() {
            return None;
        } else if self.backbone.hops.is_some() {
            return self.fragile_member(changed, chosen);
        }
        // A region that is cut off had a path through a site that has left.
        ends.extend(
            changed.iter().filter(|&&site| !chosen[site as usize]).flat_map(|&site| self.near(site as usize)),
        );
        ends.sort_unstable_by_key(|&member| (self.depths[member as usize], member));
        ends.dedup();
        let count = self.backbone.paths;
        let mut weak = None;
        if self.backbone.root.is_none() {
            // Even's test: the first few are joined in pairs, and each later one to those before it.
            let first = &ends[..count.min(ends.len())];
            let mut pairs =
                first.iter().enumerate().flat_map(|(place, &a)| first[..place].iter().map(move |&b| (a, b)));
            weak = pairs.find(|&(a, b)| !self.has_paths(a as usize, Some(b as usize))).map(|(a, _)| a);
        }
        for (place, &member) in ends.iter().enumerate() {
            let is_known = self.backbone.root.map_or(place < count, |root| root == member as usize);
            if weak.is_none() && !is_known && !self.has_paths(member as usize, self.backbone.root) {
                weak = Some(member);
            }
            self.paths.ends[member as usize] = 1;
        }
        ends.iter().for_each(|&member| self.paths.ends[member as usize] = 0);
        weak.map(|member| member as usize)
    }

    /// Whether `source` has enough disjoint paths, to `hub` or each to another member that is marked as an end.
    fn has_paths(&mut self, source: usize, hub: Option<usize>) -> bool {
        let has_all = hub.is_some_and(|hub| self.near(source).contains(&(hub as u32)))
            || (0..self.backbone.paths).all(|_| self.augment(source, hub));
        self.paths.used.drain(..).for_each(|member| self.paths.before[member as usize] = NONE);
        has_all
    }

    fn augment(&mut self, source: usize, hub: Option<usize>) -> bool {
        let Self { backbone, members, counts, depths, queue, paths, work, .. } = self;
        let Paths { ends, before, used, parents, seen } = paths;
        let (start, mut last) = (2 * source as u32 + 1, None);
        queue.push_back(start);
        while let Some(node) = queue.pop_front().filter(|_| last.is_none()) {
            let member = node as usize / 2;
            let mut reach = |next: u32, is_urgent: bool| {
                if parents[next as usize] == NONE && next as usize / 2 != source {
                    parents[next as usize] = node;
                    seen.push(next);
                    let end = next as usize / 2;
                    if next.is_multiple_of(2) && (hub == Some(end) || ends[end] > 0 && before[end] == NONE) {
                        last = Some(next);
                    }
                    if is_urgent { queue.push_front(next) } else { queue.push_back(next) }
                }
            };
            if node % 2 == 0 {
                reach(if before[member] == NONE { node + 1 } else { 2 * before[member] + 1 }, true);
                continue;
            }
            if before[member] != NONE {
                reach(node - 1, false);
            }
            for &other in &members[backbone.links.first_arc(member)..][..counts[member] as usize] {
                reach(2 * other, depths[other as usize] < depths[member]);
            }
            *work += 20 + 8 * Work::from(counts[member]);
        }
        queue.clear();
        let mut node = last.unwrap_or(start);
        while node != start {
            let from = parents[node as usize];
            if node % 2 == 0 {
                before[node as usize / 2] = if from / 2 == node / 2 { NONE } else { from / 2 };
                used.push(node / 2);
            }
            node = from;
        }
        seen.drain(..).for_each(|node| parents[node as usize] = NONE);
        last.is_some()
    }

    /// With hops and failures: lets members fail for trial. Only those on the present paths of the
    /// members around `changed` can matter.
    fn fragile_member(&mut self, changed: &[u32], chosen: &[bool]) -> Option<usize> {
        let mut targets: Vec<u32> = Vec::new();
        for &site in changed {
            targets.extend(chosen[site as usize].then_some(site));
            if chosen[site as usize] {
                continue;
            }
            let least = self.near(site as usize).iter().map(|&v| self.depths[v as usize]).min().unwrap_or(0);
            let mut level = vec![site];
            for _ in least.min(self.most_hops)..self.most_hops {
                let next: Vec<u32> = level.iter().flat_map(|&v| self.near(v as usize)).copied().collect();
                self.work += 5 * next.len() as Work;
                level = next
                    .into_iter()
                    .filter(|&v| std::mem::replace(&mut self.paths.ends[v as usize], 1) == 0)
                    .collect();
                targets.extend(&level);
                if level.is_empty() {
                    break;
                }
            }
            targets.iter().for_each(|&member| self.paths.ends[member as usize] = 0);
        }
        self.lost_by_failures(&targets, self.backbone.paths - 1)
    }

    fn lost_by_failures(&mut self, targets: &[u32], failures: usize) -> Option<usize> {
        if self.late_count > 0 {
            return self
                .moved
                .iter()
                .map(|&member| member as usize)
                .find(|&member| self.depths[member] == NONE);
        }
        // The last failure must be someone's only parent.
        let mut relays = Vec::new();
        for &target in targets.iter().filter(|_| failures > 0) {
            let mut member = target as usize;
            while (2..NONE).contains(&self.depths[member]) && self.paths.ends[member] & 1 == 0 {
                let mut parents =
                    self.near(member).iter().filter(|&&v| self.depths[v as usize] < self.depths[member]);
                let Some(&parent) = parents.next() else { break };
                relays.push((member, parent, parents.next().is_none()));
                self.work += 20 + 2 * Work::from(self.counts[member]);
                self.paths.ends[member] = 1;
                member = parent as usize;
            }
        }
        relays.iter().for_each(|&(member, ..)| self.paths.ends[member] = 0);
        let mut relays: Vec<u32> =
            relays.into_iter().filter(|relay| relay.2 || failures > 1).map(|relay| relay.1).collect();
        relays.sort_unstable();
        relays.dedup();
        relays.into_iter().find_map(|relay| {
            self.remove(relay as usize);
            let lost = self.lost_by_failures(targets, failures - 1);
            self.insert(relay as usize);
            lost
        })
    }
}
