//! The table of a group of columns: what its rows still need from outside, and at what cost.

use rustc_hash::FxHashMap;

use super::rows::Rows;
use crate::containers::ones;
use crate::exact::dynamic_program::forecast::MAX_WORK;
use crate::exact::dynamic_program::front::{Front, Member};
use crate::formulation::Cost;
use crate::search::{Work, Yielder};

/// With the hash table and the front, which both grow by doubling.
const CANDIDATE_BYTES: usize = 200;
/// Thinning costs as much as making the candidates, so within a join it waits for this many.
const FIRST_THINNING: usize = 1_000_000;
const WORK_PER_PAIR: Work = 25;
const BITS: usize = u128::BITS as usize;

/// Where a row's need is kept, in unary: bit `offset + i` says that it is above `low + i`.
#[derive(Clone, Copy)]
struct Field {
    row: u32,
    /// What the group's columns can give to the row.
    supply: u32,
    low: u32,
    high: u32,
    offset: u32,
}

impl Field {
    /// The bits that stand for `need`.
    fn encode(&self, need: u32) -> u128 {
        let count = need.saturating_sub(self.low);
        u128::MAX.unbounded_shr(u128::BITS - count).unbounded_shl(self.offset)
    }

    fn decode(&self, needs: u128) -> u32 {
        self.low + needs.unbounded_shr(self.offset).trailing_ones().min(self.high - self.low)
    }
}

#[derive(Clone, Copy)]
pub(super) struct JoinState {
    needs: u128,
    pub(super) cost: Cost,
    /// The states of the two joined tables that gave this one.
    pub(super) origin: [u32; 2],
}

pub(super) struct JoinTable {
    /// By rising row.
    fields: Vec<Field>,
    pub(super) states: Vec<JoinState>,
}

impl JoinTable {
    /// State 0 leaves `column` out and state 1 takes it. `None` if the needs do not fit in a key.
    pub(super) fn of_column(rows: &Rows<'_>, column: usize) -> Option<Self> {
        let mut fields = Vec::new();
        let (mut offset, mut needs) = (0, 0);
        for entry in rows.cover.column(column) {
            let high = rows.cover.demands[entry.index as usize];
            let field =
                Field { row: entry.index, supply: entry.amount, low: high - entry.amount, high, offset };
            offset = offset.checked_add(entry.amount).filter(|&end| end <= u128::BITS)?;
            needs |= field.encode(high);
            fields.push(field);
        }
        let state = |needs, cost| JoinState { needs, cost, origin: [0; 2] };
        Some(Self { fields, states: vec![state(needs, 0), state(0, rows.cover.costs[column])] })
    }
}

/// A row of a join, and its fields in the two tables. A table without the row leaves all its demand.
struct Meeting {
    joint: Field,
    sides: [Field; 2],
}

/// The key of a joined table.
struct Layout {
    meetings: Vec<Meeting>,
    /// Needs that the columns outside cannot meet, so that their penalty falls due.
    overdue: u128,
    penalties: [Cost; BITS],
}

impl Layout {
    fn new(rows: &Rows<'_>, tables: [&JoinTable; 2]) -> Option<Self> {
        let mut layout = Self { meetings: Vec::new(), overdue: 0, penalties: [0; BITS] };
        let mut rests = tables.map(|table| table.fields.iter().copied().peekable());
        let mut offset = 0;
        while let Some(row) = rests.iter_mut().filter_map(|rest| rest.peek().map(|field| field.row)).min() {
            let demand = rows.cover.demands[row as usize];
            let absent = Field { row, supply: 0, low: demand, high: demand, offset: 0 };
            let sides = rests.each_mut().map(|rest| rest.next_if(|field| field.row == row).unwrap_or(absent));
            let [a, b] = sides;
            let (low, high) = (a.low.saturating_sub(demand - b.low), a.high.saturating_sub(demand - b.high));
            let joint = Field { row, supply: a.supply + b.supply, low, high, offset };
            offset = offset.checked_add(high - low).filter(|&end| end <= u128::BITS)?;
            layout.penalties[joint.offset as usize..offset as usize].fill(rows.penalties[row as usize]);
            layout.overdue |= joint.encode(high) & !joint.encode(high.min(rows.outside(row, joint.supply)));
            layout.meetings.push(Meeting { joint, sides });
        }
        Some(layout)
    }

    /// The joint needs of a state of the first table, if the second gives as little as it can.
    fn spread(&self, needs: u128) -> u128 {
        self.meetings.iter().fold(0, |spread, Meeting { joint, sides: [first, _] }| {
            spread | joint.encode(joint.high.saturating_sub(first.high - first.decode(needs)))
        })
    }

    /// What a state of the second table does to spread needs: each mask's fields drop by its shift.
    /// The first shift is 0, and fields that are met in full are in no mask.
    fn shifts(&self, needs: u128, shifts: &mut Vec<(u32, u128)>) {
        shifts.clear();
        shifts.push((0, 0));
        for Meeting { joint, sides: [_, second] } in &self.meetings {
            let given = second.high - second.decode(needs);
            if given < joint.high - joint.low {
                let mask = joint.encode(joint.high - given);
                match shifts.iter_mut().find(|(shift, _)| *shift == given) {
                    Some((_, fields)) => *fields |= mask,
                    None => shifts.push((given, mask)),
                }
            }
        }
    }

    fn penalty(&self, needs: u128) -> Cost {
        ones(needs).map(|need| self.penalties[need]).sum()
    }

    #[inline]
    fn affords(&self, needs: u128, mut saving: Cost) -> bool {
        ones(needs).all(|need| saving.checked_sub(self.penalties[need]).map(|left| saving = left).is_some())
    }

    fn into_fields(self, rows: &Rows<'_>) -> Vec<Field> {
        let open = self.meetings.into_iter().filter_map(|Meeting { joint, .. }| {
            let outside = rows.outside(joint.row, joint.supply);
            (outside > 0).then_some(Field { high: joint.high.min(outside), ..joint })
        });
        open.collect()
    }
}

/// Joins tables, and keeps its memory from one join to the next.
#[derive(Default)]
pub(super) struct Joiner {
    front: Front,
}

impl Joiner {
    /// The undominated unions of a state of each table. `None` past a limit of width, work or
    /// memory, of which `held` bytes are in use.
    pub(super) async fn join(
        &mut self,
        rows: &Rows<'_>,
        tables: [&JoinTable; 2],
        held: usize,
        yielder: &mut Yielder<'_>,
    ) -> Option<JoinTable> {
        let layout = Layout::new(rows, tables)?;
        let [first, second] = tables.map(|table| &table.states);
        if WORK_PER_PAIR as f64 * first.len() as f64 * second.len() as f64 > MAX_WORK {
            return None;
        }
        let spread: Vec<u128> = first.iter().map(|state| layout.spread(state.needs)).collect();
        yielder.budget.spend(400 + 3 * ((first.len() + second.len()) * layout.meetings.len()) as Work);
        let mut states: Vec<JoinState> = Vec::new();
        let mut places = FxHashMap::<u128, u32>::default();
        let (mut shifts, mut thinning) = (Vec::new(), FIRST_THINNING);
        for (j, other) in second.iter().enumerate() {
            layout.shifts(other.needs, &mut shifts);
            for (i, (state, &spread)) in first.iter().zip(&spread).enumerate() {
                let needs = shifts.iter().fold(0, |needs, &(shift, mask)| needs | spread >> shift & mask);
                let cost = state.cost + other.cost + layout.penalty(needs & layout.overdue);
                let joined = JoinState { needs: needs & !layout.overdue, cost, origin: [i as u32, j as u32] };
                let place = *places.entry(joined.needs).or_insert(states.len() as u32);
                match states.get_mut(place as usize) {
                    Some(known) if cost < known.cost => *known = joined,
                    Some(_) => {}
                    None => states.push(joined),
                }
            }
            // A large hash table misses the cache.
            let pair_work = WORK_PER_PAIR + (states.len() as Work / 4_000).min(3 * WORK_PER_PAIR);
            yielder.spend(pair_work * first.len() as Work).await;
            yielder.job.memory.hold(held + CANDIDATE_BYTES * states.len()).then_some(())?;
            if states.len() > thinning {
                self.thin(&layout, &mut states, yielder).await;
                thinning = thinning.max(2 * states.len());
                places.clear();
                places.extend(states.iter().enumerate().map(|(place, state)| (state.needs, place as u32)));
            }
        }
        self.thin(&layout, &mut states, yielder).await;
        states.shrink_to_fit();
        Some(JoinTable { fields: layout.into_fields(rows), states })
    }

    /// Drops each state that another matches by paying the penalties of its further needs.
    async fn thin(&mut self, layout: &Layout, states: &mut Vec<JoinState>, yielder: &mut Yielder<'_>) {
        states.sort_by_cached_key(|state| (state.cost, state.needs.count_ones()));
        self.front.clear();
        let mut kept = 0;
        for index in 0..states.len() {
            let member = Member { needs: states[index].needs, cost: states[index].cost, id: 0 };
            if !self.front.dominates(member, |needs, saving| layout.affords(needs, saving), |_| true) {
                self.front.insert(member);
                states[kept] = states[index];
                kept += 1;
            }
            yielder.spend(100 + 2 * self.front.take_work()).await;
        }
        states.truncate(kept);
    }
}
