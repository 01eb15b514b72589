//! The states that survive dominance, in a tree that finds a dominating one without a full scan.

use crate::containers::ones;
use crate::formulation::Cost;
use crate::search::Work;

/// A leaf splits at this size. It is a power of two.
const LEAF_SIZE: usize = 16;
const WORK_PER_NODE: Work = 6;
const WORK_PER_MEMBER: Work = 2;
const WORK_PER_INSERT: Work = 80;

/// A state as dominance sees it: fewer needs and a lower cost are better.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) needs: u128,
    pub(super) cost: Cost,
    pub(super) id: u32,
}

#[derive(Clone, Copy)]
struct FrontNode {
    /// The needs that all members below have.
    common: u128,
    least_cost: Cost,
    /// A leaf's list, or the child without the need `split`; the child with it comes next.
    link: u32,
    split: Option<u8>,
}

/// Members must arrive by rising cost.
#[derive(Default)]
pub(super) struct Front {
    nodes: Vec<FrontNode>,
    /// The first `leaf_count` are in use; the others keep their memory for later.
    leaves: Vec<Vec<Member>>,
    leaf_count: usize,
    stack: Vec<u32>,
    work: Work,
}

impl Front {
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.leaf_count = 0;
    }

    /// The work done since the last call.
    pub(super) fn take_work(&mut self) -> Work {
        // A large tree misses the cache.
        std::mem::take(&mut self.work) * (1 + (self.nodes.len() as Work / 4_000).min(2))
    }

    /// Whether some member dominates `state`. `affords(needs, saving)` says whether a lower cost
    /// makes up for further needs, and `confirms` has the last word on a member that passes.
    #[inline]
    pub(super) fn dominates(
        &mut self,
        state: Member,
        affords: impl Fn(u128, Cost) -> bool,
        mut confirms: impl FnMut(&Member) -> bool,
    ) -> bool {
        let passes = |needs: u128, cost: Cost| affords(needs & !state.needs, state.cost - cost);
        self.stack.clear();
        self.stack.extend((!self.nodes.is_empty()).then_some(0));
        while let Some(index) = self.stack.pop() {
            let mut node = &self.nodes[index as usize];
            loop {
                self.work += WORK_PER_NODE;
                if !passes(node.common, node.least_cost) {
                    break;
                }
                let Some(split) = node.split else {
                    let members = &self.leaves[node.link as usize];
                    self.work += WORK_PER_MEMBER * members.len() as Work;
                    if members.iter().any(|member| passes(member.needs, member.cost) && confirms(member)) {
                        return true;
                    }
                    break;
                };
                // A dominating member is most often much like the state.
                let side = (state.needs >> split) as u32 & 1;
                self.stack.push(node.link + 1 - side);
                node = &self.nodes[(node.link + side) as usize];
            }
        }
        false
    }

    pub(super) fn insert(&mut self, member: Member) {
        self.work += WORK_PER_INSERT;
        if self.nodes.is_empty() {
            let list = self.new_list();
            self.leaves[list].push(member);
            return self.push_leaf(list);
        }
        let mut index = 0;
        loop {
            let node = &mut self.nodes[index];
            node.common &= member.needs;
            let Some(split) = node.split else { break };
            index = node.link as usize + ((member.needs >> split) as usize & 1);
        }
        let members = &mut self.leaves[self.nodes[index].link as usize];
        members.push(member);
        if members.len() >= LEAF_SIZE && members.len().is_power_of_two() {
            self.split(index);
        }
    }

    /// Splits a leaf by the need that halves it best, unless its members all have the same needs.
    fn split(&mut self, index: usize) {
        let FrontNode { common, link, .. } = self.nodes[index];
        let without = link as usize;
        let mut counts = [0; u128::BITS as usize];
        let mut varying = 0;
        for member in &self.leaves[without] {
            varying |= member.needs & !common;
            ones(member.needs & !common).for_each(|need| counts[need] += 1);
        }
        let half = self.leaves[without].len() / 2;
        let Some(split) = ones(varying).min_by_key(|&need| half.abs_diff(counts[need])) else {
            return;
        };
        let with = self.new_list();
        let (earlier, later) = self.leaves.split_at_mut(with);
        later[0].extend(earlier[without].extract_if(.., |member| member.needs >> split & 1 == 1));
        self.nodes[index].link = self.nodes.len() as u32;
        self.nodes[index].split = Some(split as u8);
        self.push_leaf(without);
        self.push_leaf(with);
    }

    fn new_list(&mut self) -> usize {
        if self.leaf_count == self.leaves.len() {
            self.leaves.push(Vec::with_capacity(LEAF_SIZE));
        }
        self.leaves[self.leaf_count].clear();
        self.leaf_count += 1;
        self.leaf_count - 1
    }

    fn push_leaf(&mut self, list: usize) {
        let members = &self.leaves[list];
        let common = members.iter().fold(u128::MAX, |common, member| common & member.needs);
        self.nodes.push(FrontNode { common, least_cost: members[0].cost, link: list as u32, split: None });
    }
}
