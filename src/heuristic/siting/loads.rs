//! Who carries whose load. All the load of a served group lies on members, even past their capacities,
//! and augmenting paths move what is too much. The least overload is what a maximum flow leaves uncarried.

use crate::containers::{IndexSet, NONE};
use crate::formulation::Cost;
use crate::search::Work;
use crate::siting::Groups;

pub(super) struct Loads<'a> {
    groups: &'a Groups,
    capacities: &'a [Cost],
    /// By place in `groups.by_site`, what the site carries for the group.
    flows: Vec<Cost>,
    /// For each group, the members in range with their places in `flows`: the first `counts` of its
    /// places in `groups.sites`.
    holders: Vec<(u32, u32)>,
    counts: Vec<u32>,
    loads: Vec<Cost>,
    pub(super) overload: Cost,
    pub(super) overloaded: IndexSet,
    /// The members whose overload may have found a new way out.
    waiting: Vec<u32>,
    /// The site, the place and the old amount of each flow that has changed since [`Loads::commit`].
    journal: Vec<(u32, u32, Cost)>,
    /// In a search, the member from which each was reached, and the first of its groups that they may share.
    parents: Vec<(u32, u32)>,
    queue: Vec<u32>,
    pub(super) work: Work,
}

impl<'a> Loads<'a> {
    pub(super) fn new(groups: &'a Groups, capacities: &'a [Cost]) -> Self {
        let (entries, count) = (groups.sites.item_count(), capacities.len());
        Self {
            groups,
            capacities,
            flows: vec![0; entries],
            holders: vec![(0, 0); entries],
            counts: vec![0; groups.count()],
            loads: vec![0; count],
            overload: 0,
            overloaded: IndexSet::new(count),
            waiting: Vec::new(),
            journal: Vec::new(),
            parents: vec![(NONE, 0); count],
            queue: Vec::new(),
            work: 0,
        }
    }

    fn holders(&self, group: usize) -> &[(u32, u32)] {
        &self.holders[self.groups.sites.range(group).start..][..self.counts[group] as usize]
    }

    pub(super) fn excess(&self, site: usize) -> Cost {
        self.loads[site].saturating_sub(self.capacities[site])
    }

    fn room(&self, site: usize) -> Cost {
        self.capacities[site].saturating_sub(self.loads[site])
    }

    fn write(&mut self, site: usize, place: usize, amount: Cost) {
        let before = self.excess(site);
        self.loads[site] = self.loads[site] - std::mem::replace(&mut self.flows[place], amount) + amount;
        let after = self.excess(site);
        self.overload = self.overload - before + after;
        if (before > 0) != (after > 0) {
            self.overloaded.set(site, after > 0);
        }
    }

    fn set(&mut self, (site, place): (u32, u32), amount: Cost) {
        self.journal.push((site, place, self.flows[place as usize]));
        self.write(site as usize, place as usize, amount);
        self.work += 15;
    }

    /// Lists `site` as a member in range of its groups, or no longer, and moves no load.
    pub(super) fn list(&mut self, site: usize, is_member: bool) {
        for (place, group) in self.groups.by_site.range(site).zip(self.groups.of(site)) {
            let (holders, count) =
                (&mut self.holders[self.groups.sites.range(group)], &mut self.counts[group]);
            if is_member {
                holders[*count as usize] = (site as u32, place as u32);
                *count += 1;
            } else if let Some(own) = holders.iter().position(|holder| holder.0 as usize == site) {
                *count -= 1;
                holders[own] = holders[*count as usize];
            }
        }
        self.work += 8 * self.groups.of(site).len() as Work;
    }

    /// Moves the loads of the groups of `site`, which has just been [listed](Loads::list). `has_changed` says
    /// whether that has made a group served, or unserved.
    pub(super) fn follow(
        &mut self,
        site: usize,
        is_member: bool,
        has_changed: impl Fn(usize, usize) -> bool,
    ) {
        for (place, group) in self.groups.by_site.range(site).zip(self.groups.of(site)) {
            let (own, flow) = ((site as u32, place as u32), self.flows[place]);
            match (is_member, has_changed(place, group)) {
                (true, true) => self.set(own, self.groups.worths[group]),
                (true, false) if self.overload > 0 => {
                    for index in 0..self.counts[group] as usize {
                        let (other, at) = self.holders(group)[index];
                        if self.excess(other as usize) > 0
                            && self.flows[at as usize] > 0
                            && !self.waiting.contains(&other)
                        {
                            self.waiting.push(other);
                        }
                    }
                }
                (false, true) => {
                    (0..self.counts[group] as usize)
                        .for_each(|index| self.set(self.holders(group)[index], 0));
                    self.set(own, 0);
                }
                (false, false) if flow > 0 => {
                    let spare = |&(other, _): &(u32, u32)| {
                        self.capacities[other as usize] as i64 - self.loads[other as usize] as i64
                    };
                    let Some(heir) = self.holders(group).iter().copied().max_by_key(spare) else { continue };
                    self.set(own, 0);
                    self.set(heir, self.flows[heir.1 as usize] + flow);
                    if self.excess(heir.0 as usize) > 0 && !self.waiting.contains(&heir.0) {
                        self.waiting.push(heir.0);
                    }
                }
                _ => {}
            }
        }
        self.waiting.extend((self.excess(site) > 0).then_some(site as u32));
        self.work += 8 * self.groups.of(site).len() as Work;
    }

    pub(super) fn wake(&mut self, member: u32) {
        self.waiting.push(member);
    }

    /// Moves overload from the waiting members to others, looking at up to `reach` members for each. It
    /// gives up once the overload that it could not move is above `allowed`.
    pub(super) fn balance(&mut self, reach: usize, allowed: f64) {
        let mut stuck = 0;
        while let Some(member) = self.waiting.pop().map(|member| member as usize) {
            // The members that a search has found full stay marked, so that the next one passes them by.
            while stuck as f64 <= allowed && self.excess(member) > 0 && self.parents[member].0 == NONE {
                let first = self.queue.len();
                let (has_moved, scanned) = self.shed(member, reach);
                let has_room = || self.queue[first..].iter().any(|&other| self.room(other as usize) > 0);
                let kept = if self.excess(member) == 0 || has_moved && has_room() { first } else { scanned };
                self.queue.drain(kept..).for_each(|other| self.parents[other as usize].0 = NONE);
            }
            stuck += self.excess(member);
        }
        self.queue.drain(..).for_each(|other| self.parents[other as usize].0 = NONE);
    }

    /// One breadth-first search from `source`. Says whether it has moved any load, and how far in the
    /// queue it has come.
    fn shed(&mut self, source: usize, reach: usize) -> (bool, usize) {
        let (mut head, mut has_moved) = (self.queue.len(), false);
        let end = head.saturating_add(reach);
        self.parents[source].0 = source as u32;
        self.queue.push(source as u32);
        while head < self.queue.len().min(end) && self.excess(source) > 0 {
            let (member, known) = (self.queue[head] as usize, self.queue.len());
            let (places, entries) = (self.groups.by_site.range(member), self.groups.by_site.get(member));
            head += 1;
            for (index, &flow) in self.flows[places].iter().enumerate() {
                if flow > 0 {
                    let group = entries[index].index as usize;
                    let first = self.groups.sites.range(group).start;
                    for &(other, _) in &self.holders[first..][..self.counts[group] as usize] {
                        if self.parents[other as usize].0 == NONE {
                            self.parents[other as usize] = (member as u32, index as u32);
                            self.queue.push(other);
                        }
                    }
                    self.work += 20;
                }
            }
            self.work += entries.len() as Work;
            for index in known..self.queue.len() {
                // From the far end back, so that each transfer has its room.
                let mut to = self.queue[index] as usize;
                let mut amount = self.room(to).min(self.excess(source));
                while amount > 0 && to != source {
                    (amount, to) = (self.transfer(to, amount), self.parents[to].0 as usize);
                    has_moved |= amount > 0 && to == source;
                }
            }
        }
        (has_moved, head)
    }

    /// Moves up to `most` to `member` from its parent, over the groups that both have in range, and
    /// returns how much.
    fn transfer(&mut self, member: usize, most: Cost) -> Cost {
        let ((from, skipped), mut left) = (self.parents[member], most);
        let (first, entries) =
            (self.groups.by_site.range(from as usize).start, self.groups.by_site.get(from as usize));
        let mut index = skipped as usize;
        while left > 0 && index < entries.len() {
            let (place, amount) = (first + index, self.flows[first + index].min(left));
            if amount > 0 {
                self.work += 12;
                for &heir in self.holders(entries[index].index as usize) {
                    if heir.0 as usize == member {
                        self.set((from, place as u32), self.flows[place] - amount);
                        self.set(heir, self.flows[heir.1 as usize] + amount);
                        left -= amount;
                        break;
                    }
                }
            }
            index += 1;
        }
        self.work += (index - skipped as usize) as Work;
        // The next transfer need not look at the groups that this one has emptied.
        self.parents[member].1 = index as u32 - u32::from(left == 0);
        most - left
    }

    /// The site that `choose` likes best among those that could relieve the overloaded `member`, by the
    /// fewest transfers. `choose` is given the best so far and another. If there is none, there never
    /// is for the members that were tried either, which `is_hopeless` keeps.
    pub(super) fn relief(
        &mut self,
        member: usize,
        is_hopeless: &mut [bool],
        choose: impl Fn(Option<usize>, usize) -> Option<usize>,
    ) -> Option<usize> {
        let (mut best, mut head) = (None, 0);
        self.parents[member].0 = 0;
        self.queue.push(member as u32);
        while let Some(member) =
            self.queue.get(head).map(|&member| member as usize).filter(|_| best.is_none())
        {
            head += 1;
            if is_hopeless[member] {
                continue;
            }
            for (_, group) in self
                .groups
                .by_site
                .range(member)
                .zip(self.groups.of(member))
                .filter(|arc| self.flows[arc.0] > 0)
            {
                best = self.groups.near(group).fold(best, &choose);
                for index in 0..self.counts[group] as usize {
                    let other = self.holders(group)[index].0;
                    self.queue.extend(
                        (std::mem::replace(&mut self.parents[other as usize].0, 0) == NONE).then_some(other),
                    );
                }
                self.work += 20 + 3 * self.groups.near(group).len() as Work;
            }
        }
        self.queue.iter().for_each(|&other| is_hopeless[other as usize] |= best.is_none());
        self.queue.drain(..).for_each(|other| self.parents[other as usize].0 = NONE);
        best
    }

    pub(super) fn commit(&mut self) {
        self.journal.clear();
        self.waiting.clear();
    }

    /// Returns every flow to what it was at the last [`Loads::commit`].
    pub(super) fn undo(&mut self) {
        while let Some((site, place, amount)) = self.journal.pop() {
            self.write(site as usize, place as usize, amount);
        }
        self.waiting.clear();
    }
}
