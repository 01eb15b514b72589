//! The moving boundary of a program: the vertices to come that are next to a decided one, and the
//! rows with members on both sides. Each holds one bit, its slot, while it is on the boundary.

use super::pieces::Piece;
use crate::containers::ones;
use crate::search::Work;

const SLOTS: usize = u64::BITS as usize;

/// Deciding one vertex, in terms of slots.
pub(super) struct Step {
    /// The slot that the vertex had, if any.
    pub(super) own: u64,
    /// Its neighbours that are still to come.
    pub(super) neighbors: u64,
    /// The rows whose first member it is.
    pub(super) begun: u64,
    /// The rows that hold it.
    pub(super) served: u64,
    /// The rows whose last member it is.
    pub(super) ended: u64,
    /// Whether no hub and no untouched row lies ahead.
    pub(super) may_finish: bool,
    pub(super) work: Work,
}

/// Hands out slots to vertices or to rows.
struct Slots {
    /// The bit of each holder, or 0.
    bits: Vec<u64>,
    holders: [usize; SLOTS],
    used: u64,
}

impl Slots {
    fn new(count: usize) -> Self {
        Self { bits: vec![0; count], holders: [0; SLOTS], used: 0 }
    }

    fn acquire(&mut self, holder: usize) -> Option<u64> {
        if self.bits[holder] == 0 {
            let slot = self.used.trailing_ones() as usize;
            *self.holders.get_mut(slot)? = holder;
            self.bits[holder] = 1 << slot;
            self.used |= 1 << slot;
        }
        Some(self.bits[holder])
    }

    fn release(&mut self, holder: usize) -> u64 {
        self.used &= !self.bits[holder];
        std::mem::take(&mut self.bits[holder])
    }
}

pub(super) struct Boundary<'a> {
    piece: &'a Piece,
    rows_of: Vec<Vec<usize>>,
    is_decided: Vec<bool>,
    /// The members that each row has left.
    left: Vec<usize>,
    /// The hubs and the untouched rows.
    duties_ahead: usize,
    vertices: Slots,
    rows: Slots,
    /// The boundary rows of each vertex.
    serves: Vec<u64>,
    /// By vertex slot: the boundary rows that hold it, and its closed neighbourhood.
    slot_serves: [u64; SLOTS],
    slot_neighbors: [u64; SLOTS],
    /// By row slot: the rows that hold all its remaining members, and the slots of those members.
    row_implies: [u64; SLOTS],
    row_members: [u64; SLOTS],
    /// The rows whose remaining members all have slots.
    framed: u64,
}

impl<'a> Boundary<'a> {
    pub(super) fn new(piece: &'a Piece) -> Self {
        let count = piece.graph.vertex_count();
        let mut rows_of = vec![Vec::new(); count];
        for (index, row) in piece.rows.iter().enumerate() {
            row.members.iter().for_each(|&v| rows_of[v as usize].push(index));
        }
        Self {
            piece,
            rows_of,
            is_decided: vec![false; count],
            left: piece.rows.iter().map(|row| row.members.len()).collect(),
            duties_ahead: piece.hub_count() + piece.rows.len(),
            vertices: Slots::new(count),
            rows: Slots::new(piece.rows.len()),
            serves: vec![0; count],
            slot_serves: [0; SLOTS],
            slot_neighbors: [0; SLOTS],
            row_implies: [0; SLOTS],
            row_members: [0; SLOTS],
            framed: 0,
        }
    }

    pub(super) fn is_decided(&self, vertex: usize) -> bool {
        self.is_decided[vertex]
    }

    /// Moves past `vertex`. `None` if the slots run out.
    pub(super) fn advance(&mut self, vertex: usize) -> Option<Step> {
        self.is_decided[vertex] = true;
        self.duties_ahead -= usize::from(vertex >= self.piece.free_count());
        let own = self.vertices.release(vertex);
        let (mut neighbors, mut begun, mut ended) = (0, 0, 0);
        for other in self.piece.graph.neighbors(vertex).filter(|&v| !self.is_decided[v]) {
            neighbors |= self.vertices.acquire(other)?;
        }
        for &row in &self.rows_of[vertex] {
            let members = &self.piece.rows[row].members;
            if self.left[row] == members.len() {
                let bit = self.rows.acquire(row)?;
                begun |= bit;
                members.iter().for_each(|&v| self.serves[v as usize] |= bit);
                self.duties_ahead -= 1;
            }
            self.left[row] -= 1;
        }
        for &row in self.rows_of[vertex].iter().filter(|&&row| self.left[row] == 0) {
            ended |= self.rows.release(row);
        }
        let work = self.describe_slots();
        Some(Step {
            own,
            neighbors,
            begun,
            served: self.serves[vertex],
            ended,
            may_finish: self.duties_ahead == 0,
            work,
        })
    }

    fn describe_slots(&mut self) -> Work {
        let mut visits = 0;
        for slot in ones(self.vertices.used) {
            let vertex = self.vertices.holders[slot];
            let neighbors = self.piece.graph.neighbors(vertex);
            visits += neighbors.len();
            self.slot_serves[slot] = self.serves[vertex];
            self.slot_neighbors[slot] = neighbors.fold(1 << slot, |mask, v| mask | self.vertices.bits[v]);
        }
        self.framed = self.rows.used;
        for slot in ones(self.rows.used) {
            let members = &self.piece.rows[self.rows.holders[slot]].members;
            visits += members.len();
            (self.row_implies[slot], self.row_members[slot]) = (u64::MAX, 0);
            for member in members.iter().map(|&v| v as usize).filter(|&v| !self.is_decided[v]) {
                self.row_implies[slot] &= self.serves[member];
                self.row_members[slot] |= self.vertices.bits[member];
                self.framed &= !(u64::from(self.vertices.bits[member] == 0) << slot);
            }
        }
        200 + 3 * visits as Work
    }

    /// The rows that every completion meets, if it meets `open` and touches each of `parts`.
    #[inline]
    pub(super) fn implied_rows(&self, open: u64, parts: &[u64]) -> u64 {
        let by_part = |&part: &u64| ones(part).fold(u64::MAX, |rows, slot| rows & self.slot_serves[slot]);
        ones(open).map(|row| self.row_implies[row]).chain(parts.iter().map(by_part)).fold(0, |a, b| a | b)
    }

    /// The vertices of `part` that are not next to all its others. It can only help to link these.
    #[inline]
    pub(super) fn core(&self, part: u64) -> u64 {
        part & !ones(part).fold(u64::MAX, |common, slot| common & self.slot_neighbors[slot])
    }

    /// Whether one of the rows `open` can only be met within `part`.
    #[inline]
    pub(super) fn forces(&self, open: u64, part: u64) -> bool {
        ones(open & self.framed).any(|row| self.row_members[row] & !part == 0)
    }
}
