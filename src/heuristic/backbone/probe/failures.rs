//! Tests a club against the failure of any one member. Each bit of a word is a search of its own, with
//! its own source and its own failure.

use super::super::selection::Selection;
use crate::containers::{Lists, ones};
use crate::graph::robustness::Weakness;

type Lanes = u128;
const LANES: usize = Lanes::BITS as usize;

/// The places of a source and of a failure among the members.
type Trial = (usize, usize);

#[derive(Default)]
pub(super) struct SingleFailures {
    neighbors: Lists<u32>,
    /// For each member, the searches that have reached it, and those in which it has failed.
    reached: Vec<Lanes>,
    failed: Vec<Lanes>,
    wider: Vec<Lanes>,
}

impl SingleFailures {
    /// The work grows with the cube of the members, so larger sets are tested by groups.
    pub(super) const MAX_MEMBERS: usize = 400;

    /// Two of the three or more members that one failure leaves more than `s` hops apart. If the set had
    /// none before `newest` joined, only that one is looked at.
    pub(super) fn weakness(
        &mut self,
        set: &Selection<'_>,
        s: usize,
        newest: Option<usize>,
    ) -> Option<Weakness> {
        self.neighbors.clear();
        for vertex in set.members() {
            self.neighbors.extend(set.around(vertex).iter().map(|&v| set.place(v as usize) as u32));
            self.neighbors.close();
        }
        set.charge(100 + 3 * self.neighbors.item_count());
        let trials = match newest.map(|vertex| set.place(vertex)) {
            Some(source) => {
                (0..set.len()).filter(|&other| other != source).map(|other| (source, other)).collect()
            }
            None => self.doubtful(set, s),
        };
        trials.chunks(LANES).find_map(|trials| {
            self.search(set, trials, s);
            let (far, lane) = self.missed(trials.len()).next()?;
            let (source, failure) = trials[lane];
            Some(((set.member(source), set.member(far)), vec![set.member(failure)]))
        })
    }

    /// Each failure, with each member that it leaves more than half the way from a centre. One of two
    /// members that are too far apart is among those.
    fn doubtful(&mut self, set: &Selection<'_>, s: usize) -> Vec<Trial> {
        let (count, centre) = (set.len(), self.centre(set, s));
        let deputy = self.neighbors.get(centre).first().map_or((centre + 1) % count, |&place| place as usize);
        let probes: Vec<Trial> =
            (0..count).map(|failure| (if failure == centre { deputy } else { centre }, failure)).collect();
        let mut trials = Vec::new();
        for probes in probes.chunks(LANES) {
            self.search(set, probes, s / 2);
            trials.extend(self.missed(probes.len()).map(|(far, lane)| (far, probes[lane].1)));
        }
        set.charge(8 * trials.len());
        trials
    }

    /// The member that searches from a sample of the others all reach first.
    fn centre(&mut self, set: &Selection<'_>, s: usize) -> usize {
        let sample = (0..set.len()).step_by(set.len().div_ceil(LANES));
        self.search(set, &[], 0);
        sample.clone().enumerate().for_each(|(lane, place)| self.reached[place] = 1 << lane);
        let all = Lanes::MAX >> (LANES - sample.len());
        let mut rounds = (0..s.min(set.len())).map(|_| {
            self.widen(set);
            self.reached.iter().position(|&lanes| lanes == all)
        });
        rounds.find_map(|centre| centre).unwrap_or(0)
    }

    fn search(&mut self, set: &Selection<'_>, trials: &[Trial], hops: usize) {
        for list in [&mut self.reached, &mut self.failed] {
            list.clear();
            list.resize(set.len(), 0);
        }
        for (lane, &(source, failure)) in trials.iter().enumerate() {
            self.reached[source] |= 1 << lane;
            self.failed[failure] |= 1 << lane;
        }
        (0..hops.min(set.len())).for_each(|_| self.widen(set));
    }

    fn widen(&mut self, set: &Selection<'_>) {
        let Self { neighbors, reached, failed, wider } = self;
        wider.clear();
        wider.extend(neighbors.iter().zip(reached.iter().zip(&*failed)).map(|(around, (&own, &failed))| {
            around.iter().fold(own, |lanes, &place| lanes | reached[place as usize]) & !failed
        }));
        std::mem::swap(reached, wider);
        set.charge(10 + 2 * set.len() + neighbors.item_count());
    }

    /// The members that the first `count` searches have missed, each with such a search.
    fn missed(&self, count: usize) -> impl Iterator<Item = (usize, usize)> {
        let used = Lanes::MAX >> (LANES - count);
        let lanes =
            self.reached.iter().zip(&self.failed).map(move |(reached, failed)| used & !(reached | failed));
        lanes.enumerate().flat_map(|(place, lanes)| ones(lanes).map(move |lane| (place, lane)))
    }
}
