//! The problems written out on bit masks, sharing no code with the crate.

use domination::DominationProblem;
use domination::graph::Graph;
use domination::problem::*;

#[derive(Clone, Debug)]
pub enum Definition {
    Dominating,
    KDominating(usize),
    Total(usize),
    Connected,
    ConnectedTotal(usize),
    Club(usize),
    Clique,
    RobustClub(usize, usize),
    KConnected(usize, usize),
    Selective(Vec<i64>),
    GeneralizedSelective(Vec<i64>),
    /// 2 stands for `+1`.
    MixedSelective(Vec<i64>),
    Generalized(Vec<i64>),
    MaxCoverage(usize),
    Independent,
    Latency(usize, usize),
}

impl Definition {
    pub const COUNT: usize = 16;

    /// The `index`-th problem, with parameters from 1 up and `marks` from -3 to 3.
    pub fn nth(index: usize, a: usize, b: usize, marks: &[i64]) -> Self {
        let mapped = |map: fn(i64) -> i64| marks.iter().copied().map(map).collect();
        match index {
            0 => Self::Dominating,
            1 => Self::KDominating(a),
            2 => Self::Total(a),
            3 => Self::Connected,
            4 => Self::ConnectedTotal(a),
            5 => Self::Club(a + b - 1),
            6 => Self::Clique,
            7 => Self::RobustClub(a, b),
            8 => Self::KConnected(a, b),
            9 => Self::Selective(mapped(i64::signum)),
            10 => Self::GeneralizedSelective(mapped(|mark| mark)),
            11 => Self::MixedSelective(mapped(|mark| mark.clamp(-1, 2))),
            12 => Self::Generalized(mapped(i64::abs)),
            13 => Self::MaxCoverage(a),
            14 => Self::Independent,
            _ => Self::Latency(a + 1, b),
        }
    }

    pub fn is_connected(&self) -> bool {
        use Definition::*;
        matches!(
            self,
            Connected | ConnectedTotal(_) | Club(_) | Clique | RobustClub(..) | Latency(..) | KConnected(..)
        )
    }

    pub fn problem(&self, hops: usize) -> Box<dyn DominationProblem> {
        use MixedRequirement::*;
        match self.clone() {
            Self::Dominating => Box::new(Dominating::new().within(hops).unwrap()),
            Self::KDominating(k) => Box::new(KDominating::new(k).unwrap().within(hops).unwrap()),
            Self::Total(k) => Box::new(Total::new(k).unwrap().within(hops).unwrap()),
            Self::Connected => Box::new(Connected::new()),
            Self::ConnectedTotal(k) => Box::new(ConnectedTotal::new(k).unwrap()),
            Self::Club(s) => Box::new(Club::new(s).unwrap()),
            Self::Clique => Box::new(Clique::new()),
            Self::RobustClub(s, r) => Box::new(RobustClub::new(s, r).unwrap()),
            Self::Latency(s, r) => Box::new(Latency::new(s, r).unwrap()),
            Self::KConnected(k, d) => Box::new(KConnected::new(k, d).unwrap()),
            Self::Selective(marks) => Box::new(Selective::new(marks).unwrap().within(hops).unwrap()),
            Self::GeneralizedSelective(marks) => {
                Box::new(GeneralizedSelective::new(marks).within(hops).unwrap())
            }
            Self::MixedSelective(marks) => {
                let requirements =
                    marks.iter().map(|mark| [Banned, Free, Dominated, Paired][(mark + 1) as usize]);
                Box::new(MixedSelective::new(requirements).within(hops).unwrap())
            }
            Self::Generalized(marks) => {
                Box::new(Generalized::new(marks.iter().map(|&mark| mark as usize)).within(hops).unwrap())
            }
            Self::MaxCoverage(k) => Box::new(MaxCoverage::new(k).unwrap().within(hops).unwrap()),
            Self::Independent => Box::new(Independent::new().within(hops).unwrap()),
        }
    }
}

pub fn members(set: u32) -> impl Iterator<Item = usize> {
    (0..u32::BITS as usize - set.leading_zeros() as usize).filter(move |v| set >> v & 1 == 1)
}

pub struct Oracle {
    adjacent: Vec<u32>,
    reach: Vec<u32>,
}

impl Oracle {
    pub fn new(graph: &Graph, hops: usize) -> Self {
        let adjacent = graph.vertices().map(|v| graph.neighbors(v).map(|u| 1 << u).sum()).collect();
        let mut oracle = Self { adjacent, reach: Vec::new() };
        oracle.reach = graph.vertices().map(|v| oracle.ball(v, u32::MAX, hops) & !(1 << v)).collect();
        oracle
    }

    fn ball(&self, center: usize, inside: u32, hops: usize) -> u32 {
        (0..hops)
            .fold(1 << center, |ball, _| members(ball).fold(ball, |ball, v| ball | self.adjacent[v] & inside))
    }

    fn spans(&self, set: u32, hops: usize) -> bool {
        set != 0 && members(set).all(|v| self.ball(v, set, hops) == set)
    }

    fn holds_after_failures(set: u32, failures: usize, holds: &impl Fn(u32) -> bool) -> bool {
        holds(set)
            && (failures == 0
                || members(set).all(|v| Self::holds_after_failures(set & !(1 << v), failures - 1, holds)))
    }

    pub fn covered(&self, set: u32) -> u32 {
        members(set).fold(set, |covered, v| covered | self.reach[v]).count_ones()
    }

    pub fn is_feasible(&self, definition: &Definition, set: u32) -> bool {
        let count = self.adjacent.len();
        let has = |v: usize| set >> v & 1 == 1;
        let seen = |v: usize| (self.reach[v] & set).count_ones() as usize;
        let outside = |need: usize| (0..count).all(|v| has(v) || seen(v) >= need);
        let total = |need: usize| (0..count).all(|v| seen(v) >= need);
        let signed = |v: usize, mark: i64| if has(v) { mark >= 0 } else { seen(v) as i64 >= mark.abs() };
        let club = |s: usize, set: u32| self.covered(set) as usize == count && self.spans(set, s);
        match definition {
            Definition::Dominating => outside(1),
            Definition::KDominating(k) => outside(*k),
            Definition::Total(k) => total(*k),
            Definition::Connected => club(count, set),
            Definition::ConnectedTotal(k) => total(*k) && self.spans(set, count),
            Definition::Club(s) => club(*s, set),
            Definition::Clique => club(1, set),
            Definition::RobustClub(s, r) => Self::holds_after_failures(set, r - 1, &|left| club(*s, left)),
            Definition::Latency(s, r) => Self::holds_after_failures(set, r - 1, &|left| {
                left != 0 && (0..count).all(|v| self.covered(self.ball(v, left, s - 1)) as usize == count)
            }),
            Definition::KConnected(k, d) => {
                outside(*d)
                    && set.count_ones() as usize > *k
                    && Self::holds_after_failures(set, k - 1, &|left| self.spans(left, count))
            }
            Definition::Selective(marks)
            | Definition::GeneralizedSelective(marks)
            | Definition::Generalized(marks) => (0..count).all(|v| signed(v, marks[v])),
            Definition::MixedSelective(marks) => {
                (0..count).all(|v| if marks[v] == 2 { has(v) && seen(v) > 0 } else { signed(v, marks[v]) })
            }
            Definition::MaxCoverage(k) => set.count_ones() as usize == *k,
            Definition::Independent => outside(1) && members(set).all(|v| self.adjacent[v] & set == 0),
        }
    }
}
