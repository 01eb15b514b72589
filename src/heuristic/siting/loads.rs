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
    parents: Vec<u32>,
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
            parents: vec![NONE; count],
            queue: Vec::new(),
            work: 0,
        }
    }

    fn holders(&self, group: usize) -> &[(u32, u32)] {
        &self.holders[self.groups.sites.range(group).start..][..self.counts[group] as usize]
    }

    fn excess(&self, site: usize) -> Cost {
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
            while stuck as f64 <= allowed && self.excess(member) > 0 && self.shed(member, reach) {}
            stuck += self.excess(member);
        }
    }

    /// One breadth-first search from `source`. Says whether it has moved any load.
    fn shed(&mut self, source: usize, reach: usize) -> bool {
        let (mut head, mut has_moved) = (0, false);
        self.parents[source] = source as u32;
        self.queue.push(source as u32);
        while let Some(&member) = self.queue.get(head).filter(|_| head < reach && self.excess(source) > 0) {
            let (member, known) = (member as usize, self.queue.len());
            head += 1;
            for (place, group) in self.groups.by_site.range(member).zip(self.groups.of(member)) {
                if self.flows[place] > 0 {
                    let first = self.groups.sites.range(group).start;
                    for &(other, _) in &self.holders[first..][..self.counts[group] as usize] {
                        if self.parents[other as usize] == NONE {
                            self.parents[other as usize] = member as u32;
                            self.queue.push(other);
                        }
                    }
                    self.work += 20;
                }
            }
            self.work += self.groups.of(member).len() as Work;
            for index in known..self.queue.len() {
                // From the far end back, so that each transfer has its room.
                let mut to = self.queue[index] as usize;
                let mut amount = self.room(to).min(self.excess(source));
                while amount > 0 && to != source {
                    let from = self.parents[to] as usize;
                    (amount, to) = (self.transfer(from, to, amount), from);
                    has_moved |= amount > 0 && to == source;
                }
            }
        }
        self.queue.drain(..).for_each(|member| self.parents[member as usize] = NONE);
        has_moved
    }

    /// Moves up to `most` over the groups that both members have in range, and returns how much.
    fn transfer(&mut self, from: usize, to: usize, most: Cost) -> Cost {
        let mut left = most;
        for (place, group) in self.groups.by_site.range(from).zip(self.groups.of(from)) {
            let amount = self.flows[place].min(left);
            if amount > 0 {
                self.work += 10;
                if let Some(&heir) = self.holders(group).iter().find(|holder| holder.0 as usize == to) {
                    self.set((from as u32, place as u32), self.flows[place] - amount);
                    self.set(heir, self.flows[heir.1 as usize] + amount);
                    left -= amount;
                }
            }
        }
        self.work += self.groups.of(from).len() as Work;
        most - left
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
