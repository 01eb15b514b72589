//! A walk among the optimal sets of a cover, by exchanges of one member.

use rand::seq::SliceRandom;

use crate::graph::VertexSet;
use crate::search::{Cover, Random};

/// Exchanges each member of the feasible `set` for a column of the same cost where it can, and for
/// one of `wanted` where it has the choice. Members without a column in `cover` stay.
pub(super) fn sweep(cover: &Cover, set: &mut VertexSet, wanted: &VertexSet, random: &mut Random) {
    let mut surplus: Vec<i64> = cover.demands.iter().map(|&demand| -i64::from(demand)).collect();
    let count = |surplus: &mut [i64], column: usize, sign: i64| {
        cover
            .column(column)
            .iter()
            .for_each(|entry| surplus[entry.index as usize] += sign * i64::from(entry.amount));
    };
    let mut members: Vec<usize> = set.iter().filter(|&member| !cover.column(member).is_empty()).collect();
    members.iter().for_each(|&member| count(&mut surplus, member, 1));
    members.shuffle(random);
    let (mut short, mut others) = (Vec::new(), Vec::new());
    for member in members {
        count(&mut surplus, member, -1);
        short.clear();
        short.extend(
            cover.column(member).iter().map(|entry| entry.index as usize).filter(|&row| surplus[row] < 0),
        );
        let shortest =
            short.iter().map(|&row| cover.row(row)).min_by_key(|row| row.len()).unwrap_or_default();
        let meets = |column: usize, row: usize| {
            let place = cover.row(row).binary_search_by_key(&(column as u32), |entry| entry.index);
            place.is_ok_and(|place| surplus[row] + i64::from(cover.row(row)[place].amount) >= 0)
        };
        others.clear();
        others.extend(shortest.iter().map(|entry| entry.index as usize).filter(|&other| {
            cover.costs[other] == cover.costs[member]
                && !set.contains(other)
                && short.iter().all(|&row| meets(other, row))
        }));
        others.shuffle(random);
        let next = others.iter().copied().max_by_key(|&other| wanted.contains(other)).unwrap_or(member);
        set.remove(member);
        set.insert(next);
        count(&mut surplus, next, 1);
    }
}
