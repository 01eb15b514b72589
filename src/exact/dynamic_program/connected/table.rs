//! The dynamic program: decides the vertices of a piece one by one, and keeps the undominated states.

use super::boundary::{Boundary, Step};
use super::order::VertexOrder;
use super::pieces::Piece;
use crate::exact::dynamic_program::forecast::Forecast;
use crate::exact::dynamic_program::front::{Front, Member};
use crate::formulation::Cost;
use crate::search::{Work, Yielder};

/// A state with its two successors and its place in the front.
const STATE_BYTES: usize = 250;
/// A part in the table and in each successor.
const PART_BYTES: usize = 24;
/// A link, in a list that grows by doubling.
const LINK_BYTES: usize = 12;
const NO_LINK: u32 = u32::MAX;

/// All that the vertices to come can see of a partial set. At least one of them must join it.
#[derive(Clone, Copy)]
struct PathState {
    /// The boundary rows that are unmet, or that any completion meets again.
    open: u64,
    cost: Cost,
    /// Where its parts lie in the table. A part is the neighbours to come of one component.
    begin: u32,
    end: u32,
    /// Its last chosen vertex among the links.
    link: u32,
    /// Whether it takes the vertex at hand, which has no link yet.
    takes: bool,
}

#[derive(Default)]
struct PathTable {
    states: Vec<PathState>,
    parts: Vec<u64>,
}

impl PathTable {
    fn parts(&self, state: &PathState) -> &[u64] {
        &self.parts[state.begin as usize..state.end as usize]
    }

    fn clear(&mut self) {
        self.states.clear();
        self.parts.clear();
    }

    /// Adds `state` with `parts`, unless one of its components is cut off for good.
    #[inline]
    fn push(&mut self, state: PathState, parts: impl Iterator<Item = u64>, boundary: &Boundary<'_>) {
        let begin = self.parts.len();
        for part in parts {
            if part == 0 {
                return self.parts.truncate(begin);
            }
            if !self.parts[begin..].contains(&part) {
                self.parts.push(part);
            }
        }
        let open = boundary.implied_rows(state.open, &self.parts[begin..]);
        self.states.push(PathState { open, begin: begin as u32, end: self.parts.len() as u32, ..state });
    }
}

/// How a program that did not give up ends.
pub(super) enum PathEnding {
    /// The free vertices of an optimal set.
    Best(Vec<usize>),
    NothingCheaper,
}

struct PathProgram<'a> {
    piece: &'a Piece,
    boundary: Boundary<'a>,
    table: PathTable,
    successors: PathTable,
    ranking: Vec<(Cost, u32, u32)>,
    front: Front,
    /// A chosen vertex, and the link of the one before it.
    links: Vec<(u32, u32)>,
    /// Only cheaper sets are of interest.
    limit: Cost,
    best_link: Option<u32>,
    held: usize,
}

/// Looks for the best set of `piece` that beats the incumbent when the rest costs `rest`. The
/// engine holds `held` bytes besides.
pub(super) async fn run(
    piece: &Piece,
    order: &VertexOrder,
    rest: Cost,
    held: usize,
    yielder: &mut Yielder<'_>,
) -> Option<PathEnding> {
    let empty = PathState { open: 0, cost: 0, begin: 0, end: 0, link: NO_LINK, takes: false };
    let mut program = PathProgram {
        piece,
        boundary: Boundary::new(piece),
        table: PathTable { states: vec![empty], parts: Vec::new() },
        successors: PathTable::default(),
        ranking: Vec::new(),
        front: Front::default(),
        links: Vec::new(),
        limit: Cost::MAX,
        best_link: None,
        held,
    };
    let mut forecast = Forecast::new(order.work(), yielder);
    for &(vertex, expected) in &order.0 {
        forecast.allows(expected, yielder).then_some(())?;
        let limit = yielder.job.incumbent.cost().saturating_sub(rest);
        if limit <= program.limit {
            (program.limit, program.best_link) = (limit, None);
        }
        let vertex = vertex as usize;
        // A hub comes just before its first neighbour, so that no part ever holds a hub.
        for hub in piece.graph.neighbors(vertex).filter(|&v| v >= piece.free_count()) {
            if !program.boundary.is_decided(hub) {
                program.decide(hub, yielder).await?;
            }
        }
        program.decide(vertex, yielder).await?;
    }
    Some(program.best_link.map_or(PathEnding::NothingCheaper, |last| {
        let chain = std::iter::successors(program.links.get(last as usize), |link| {
            program.links.get(link.1 as usize)
        });
        PathEnding::Best(chain.map(|link| link.0 as usize).filter(|&v| v < piece.free_count()).collect())
    }))
}

impl PathProgram<'_> {
    async fn decide(&mut self, vertex: usize, yielder: &mut Yielder<'_>) -> Option<()> {
        let step = self.boundary.advance(vertex)?;
        self.branch(vertex, &step);
        yielder.spend(step.work + 100 * self.successors.states.len() as Work).await;
        self.thin(vertex, yielder).await
    }

    /// Fills `successors` with each state without and with `vertex`.
    fn branch(&mut self, vertex: usize, step: &Step) {
        // A hub has no cost, and cannot be left out.
        let price = self.piece.costs.get(vertex).copied();
        self.successors.clear();
        for state in &self.table.states {
            let parts = self.table.parts(state).iter().copied();
            let open = state.open | step.begun;
            if price.is_some() && open & step.ended == 0 && state.cost < self.limit {
                let without = PathState { open, takes: false, ..*state };
                self.successors.push(without, parts.clone().map(|part| part & !step.own), &self.boundary);
            }
            let cost = state.cost + price.unwrap_or(0);
            if cost >= self.limit {
                continue;
            }
            let with = PathState { open: open & !step.served, cost, takes: true, ..*state };
            let apart = parts.clone().filter(|part| part & step.own == 0);
            if step.may_finish && with.open == 0 && apart.clone().next().is_none() {
                self.limit = cost;
                self.best_link = Some(self.links.len() as u32);
                self.links.push((vertex as u32, state.link));
                continue;
            }
            let joined = parts.filter(|part| part & step.own != 0).fold(0, |joined, part| joined | part);
            self.successors.push(with, apart.chain([joined & !step.own | step.neighbors]), &self.boundary);
        }
    }

    /// Fills `table` with the successors that no other dominates.
    ///
    /// A state dominates a dearer one if every completion of that one completes it too: it has no
    /// further open row, it links whatever the other links, and each of its parts is sure to be touched.
    async fn thin(&mut self, vertex: usize, yielder: &mut Yielder<'_>) -> Option<()> {
        let Self { boundary, table, successors, ranking, front, links, held, .. } = self;
        let union = |parts: &[u64]| parts.iter().fold(0, |union, part| union | part);
        let needs = |open: u64, offered: u64| u128::from(open) << 64 | u128::from(!offered);
        ranking.clear();
        ranking.extend(successors.states.iter().enumerate().map(|(index, state)| {
            let parts = successors.parts(state);
            let weakness = needs(state.open, union(parts)).count_ones() + parts.len() as u32;
            (state.cost, weakness, index as u32)
        }));
        ranking.sort_unstable();
        table.clear();
        front.clear();
        let mut cores = Vec::new();
        for &(cost, _, index) in ranking.iter() {
            let mut state = successors.states[index as usize];
            let parts = successors.parts(&state);
            cores.clear();
            cores.extend(parts.iter().map(|&part| boundary.core(part)).filter(|&core| core != 0));
            let id = table.states.len() as u32;
            let mut checks = 0;
            let confirms = |member: &Member| {
                checks += 1;
                let better = table.parts(&table.states[member.id as usize]);
                let is_touched = |&wide: &u64| {
                    parts.iter().any(|part| part & !wide == 0) || boundary.forces(state.open, wide)
                };
                cores.iter().all(|core| better.iter().any(|part| core & !part == 0))
                    && better.iter().all(is_touched)
            };
            let query = Member { needs: needs(state.open, union(&cores)), cost, id };
            if !front.dominates(query, |further, _| further == 0, confirms) {
                front.insert(Member { needs: needs(state.open, union(parts)), cost, id });
                if state.takes {
                    links.push((vertex as u32, state.link));
                    state.link = links.len() as u32 - 1;
                }
                state.begin = table.parts.len() as u32;
                table.parts.extend_from_slice(parts);
                table.states.push(PathState { end: table.parts.len() as u32, ..state });
            }
            let bytes =
                STATE_BYTES * table.states.len() + PART_BYTES * table.parts.len() + LINK_BYTES * links.len();
            (links.len() < NO_LINK as usize && yielder.job.memory.hold(*held + bytes)).then_some(())?;
            yielder.spend(100 + 20 * checks + front.take_work()).await;
        }
        Some(())
    }
}
