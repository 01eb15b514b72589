//! Beam search over the beginnings of an order, with a model of the program's work at each cut.
//!
//! The model's figures are fitted to table sizes on unit disk graphs, grids and sparse random graphs.

use rand::Rng;
use rustc_hash::FxHashSet;

use super::pieces::Piece;
use crate::search::{Random, Work, Yielder};

/// The weight of a cut is this times the logarithm of the work of a step there.
const SCALE: f64 = 256.0;
/// What the neighbourhood of a free vertex adds to that logarithm, before its size is allowed for.
const NEEDY_WEIGHT: f64 = 1.66;
const FREE_WEIGHT: f64 = 1.33;
const FORBIDDEN_WEIGHT: f64 = 0.66;
/// Large neighbourhoods overlap much, so their weights are divided by this power of their size.
const OVERLAP: f64 = 0.8;
/// How much the work behind a prefix counts beside its cut.
const PAST_WEIGHT: f64 = 0.3;
/// No order that passes a heavier cut can be improved into one within reach.
const MAX_CUT: i32 = 36 * SCALE as i32;
/// Cuts of more nets, or of nets with more members, overflow the slots of the boundary.
const MAX_CUT_NETS: u32 = 96;
const MAX_CANDIDATES: usize = 4_000;
/// The prefixes of a beam hold at most this many numbers.
const MAX_BEAM_CELLS: usize = 2_000_000;

/// A free vertex, and the expected work of deciding it.
pub(super) type Station = (u32, f64);

/// A score, the prefix to extend and the vertex to add.
type Move = (i32, u32, u32);

/// The neighbourhoods of a piece. Each one that a cut splits multiplies the size of the table.
pub(super) struct Nets {
    members: Vec<Vec<u32>>,
    weights: Vec<i32>,
    of_vertex: Vec<Vec<u32>>,
    /// A random number for each vertex, whose sums tell prefixes apart.
    marks: Vec<u64>,
}

/// The beginning of an order.
#[derive(Clone, Default)]
struct Prefix {
    /// How each vertex would change the cut if it came next.
    changes: Vec<i32>,
    /// The members that each net has left.
    left: Vec<u32>,
    /// Whether each vertex is in the prefix or in `candidates`.
    seen: Vec<bool>,
    candidates: Vec<u32>,
    cut: i32,
    cut_nets: u32,
    /// The expected work of its steps.
    total: f64,
    mark: u64,
}

fn work_at(cut: i32) -> f64 {
    1_000.0 + 80.0 * (f64::from(cut) / SCALE).exp()
}

impl Nets {
    pub(super) async fn new(piece: &Piece, random: &mut Random, yielder: &mut Yielder<'_>) -> Option<Self> {
        let Piece { graph, rows, .. } = piece;
        let count = piece.free_count();
        let mut weights = vec![FREE_WEIGHT; count];
        rows.iter().filter_map(|row| row.owner).for_each(|v| weights[v as usize] = NEEDY_WEIGHT);
        // A hub is a component in every state, however large its neighbourhood.
        weights.extend((count..graph.vertex_count()).map(|v| FREE_WEIGHT * (graph.degree(v) as f64).sqrt()));
        let around = graph.vertices().map(|v| {
            let free = graph.neighbors(v).chain([v]).filter(|&u| u < count);
            (free.map(|u| u as u32).collect::<Vec<_>>(), weights[v])
        });
        let others =
            rows.iter().filter(|row| row.owner.is_none()).map(|row| (row.members.clone(), FORBIDDEN_WEIGHT));
        let marks = (0..count).map(|_| random.random()).collect();
        let mut nets =
            Self { members: Vec::new(), weights: Vec::new(), of_vertex: vec![Vec::new(); count], marks };
        for (members, weight) in around.chain(others).filter(|(members, _)| members.len() > 1) {
            yielder.spend(150 + 20 * members.len() as Work).await;
            members.iter().for_each(|&v| nets.of_vertex[v as usize].push(nets.members.len() as u32));
            nets.weights.push((SCALE * weight / (members.len() as f64).powf(OVERLAP)).ceil() as i32);
            nets.members.push(members);
        }
        nets.of_vertex.iter().all(|nets| nets.len() <= MAX_CANDIDATES).then_some(nets)
    }

    fn empty_prefix(&self) -> Prefix {
        let weight_of = |nets: &Vec<u32>| nets.iter().map(|&net| self.weights[net as usize]).sum();
        Prefix {
            changes: self.of_vertex.iter().map(weight_of).collect(),
            left: self.members.iter().map(|members| members.len() as u32).collect(),
            seen: vec![false; self.of_vertex.len()],
            ..Prefix::default()
        }
    }

    fn extend(&self, prefix: &mut Prefix, vertex: u32) -> Work {
        prefix.candidates.retain(|&v| v != vertex);
        let vertex = vertex as usize;
        prefix.cut += prefix.changes[vertex];
        prefix.total += work_at(prefix.cut);
        prefix.mark ^= self.marks[vertex];
        prefix.seen[vertex] = true;
        let mut work = 50 + prefix.candidates.len() as Work;
        for net in self.of_vertex[vertex].iter().map(|&net| net as usize) {
            let (members, weight) = (&self.members[net], self.weights[net]);
            prefix.left[net] -= 1;
            let left = prefix.left[net] as usize;
            // The others no longer pay for cutting the net, and the last one is paid for closing it.
            let is_first = left + 1 == members.len();
            let relief = weight * (i32::from(is_first) + i32::from(left == 1));
            prefix.cut_nets = prefix.cut_nets + u32::from(is_first) - u32::from(left == 0);
            work += 3;
            if relief > 0 {
                work += 3 * members.len() as Work;
                for &member in members {
                    prefix.changes[member as usize] -= relief;
                    if !std::mem::replace(&mut prefix.seen[member as usize], true) {
                        prefix.candidates.push(member);
                    }
                }
            }
        }
        work
    }

    /// The best order that begins with `start`, among `width` prefixes of each length. `None` if
    /// they all get too wide, or it takes more than `allowance`.
    pub(super) async fn beam(
        &self,
        start: &[u32],
        width: usize,
        allowance: Work,
        yielder: &mut Yielder<'_>,
    ) -> Option<Vec<Station>> {
        let count = self.of_vertex.len();
        let cells = count + self.members.len();
        let width = width.min(1 + MAX_BEAM_CELLS / cells);
        let mut order = Vec::new();
        let mut first = self.empty_prefix();
        let end = yielder.budget.spent().saturating_add(allowance);
        yielder.spend(10 * cells as Work).await;
        for &vertex in start {
            yielder.spend(self.extend(&mut first, vertex)).await;
            order.push((vertex, work_at(first.cut)));
        }
        let mut prefixes = vec![first];
        // For each prefix of each length: the prefix before it, its last vertex and its cut.
        let mut links: Vec<(usize, u32, i32)> = Vec::new();
        let (mut moves, mut next) = (Vec::new(), Vec::new());
        for _ in start.len()..count {
            let mut work = self.choose_moves(&prefixes, width, &mut moves);
            let mut uses = vec![0; prefixes.len()];
            moves.iter().for_each(|&(_, index, _)| uses[index as usize] += 1);
            let level = links.len().saturating_sub(prefixes.len());
            for &(_, index, vertex) in &moves {
                let index = index as usize;
                uses[index] -= 1;
                // Moving the last copy keeps a beam of one linear in time.
                let mut prefix = if uses[index] == 0 {
                    std::mem::take(&mut prefixes[index])
                } else {
                    work += 200 + cells as Work / 8;
                    prefixes[index].clone()
                };
                work += 100 + self.extend(&mut prefix, vertex);
                links.push((level + index, vertex, prefix.cut));
                next.push(prefix);
            }
            prefixes.clear();
            prefixes.append(&mut next);
            yielder.spend(work).await;
            if yielder.budget.spent() > end || prefixes.is_empty() {
                return None;
            }
        }
        let backwards = std::iter::successors(links.last(), |link| links.get(link.0));
        order.extend(backwards.take(count - start.len()).map(|link| (link.1, work_at(link.2))));
        order[start.len()..].reverse();
        Some(order)
    }

    /// Fills `moves` with the best `width` that lead to different sets of vertices.
    fn choose_moves(&self, prefixes: &[Prefix], width: usize, moves: &mut Vec<Move>) -> Work {
        moves.clear();
        for (index, prefix) in prefixes.iter().enumerate() {
            if prefix.cut_nets <= MAX_CUT_NETS && prefix.candidates.len() <= MAX_CANDIDATES {
                let past = (PAST_WEIGHT * SCALE * prefix.total.ln()) as i32;
                let cuts = prefix.candidates.iter().map(|&v| (prefix.cut + prefix.changes[v as usize], v));
                let light = cuts.filter(|&(cut, _)| cut <= MAX_CUT);
                moves.extend(light.map(|(cut, v)| (cut + past, index as u32, v)));
            }
        }
        let work = 200 + 12 * moves.len() as Work;
        if moves.len() > 3 * width {
            moves.select_nth_unstable(3 * width);
            moves.truncate(3 * width);
        }
        moves.sort_unstable();
        let mut marks = FxHashSet::default();
        moves.retain(|&(_, index, v)| {
            marks.len() < width && marks.insert(prefixes[index as usize].mark ^ self.marks[v as usize])
        });
        work
    }
}
