//! A cover laid out for local search.

use crate::containers::Lists;
use crate::formulation::Cost;
use crate::graph::{Graph, VertexSet};
use crate::search::{Budget, Cover, Entry, Work};

const ABSENT: u32 = u32::MAX;

/// One direction of a [`CompactCover`]. Nearly all amounts are 1, and those take half the room and
/// change a score far less often, so they are kept apart.
#[derive(Clone, Debug, Default)]
pub(super) struct Incidence {
    pub(super) unit: Lists<u32>,
    pub(super) heavy: Lists<Entry>,
}

impl Incidence {
    #[inline]
    pub(super) fn entries(&self, list: usize) -> impl Iterator<Item = Entry> + '_ {
        let unit = self.unit.get(list).iter().map(|&index| Entry { index, amount: 1 });
        unit.chain(self.heavy.get(list).iter().copied())
    }

    #[inline]
    fn push(&mut self, entry: Entry) {
        if entry.amount == 1 { self.unit.push(entry.index) } else { self.heavy.push(entry) }
    }

    #[inline]
    fn close(&mut self) {
        self.unit.close();
        self.heavy.close();
    }

    fn transposed(&self, count: usize) -> Self {
        Self {
            unit: self.unit.transposed(count, |list, index| (index, list)),
            heavy: self.heavy.transposed(count, |list, entry| (entry.index, Entry { index: list, ..entry })),
        }
    }
}

pub(super) struct CompactCover {
    pub(super) costs: Vec<Cost>,
    pub(super) demands: Vec<u32>,
    pub(super) rows: Incidence,
    pub(super) columns: Incidence,
    /// The cover's number for each column.
    pub(super) names: Vec<u32>,
    conflicts: Option<Lists<u32>>,
}

impl CompactCover {
    /// `cover` without its empty rows and columns, numbered breadth first so that neighbours share
    /// cache lines. `None` if a limit is reached.
    pub(super) fn relabelled(
        cover: &Cover,
        conflicts: Option<&Graph>,
        budget: &mut Budget<'_>,
    ) -> Option<Self> {
        let mut is_queued = vec![false; cover.column_count()];
        let mut places = vec![ABSENT; cover.row_count()];
        let (mut order, mut demands, mut columns) = (Vec::new(), Vec::new(), Incidence::default());
        let mut done = 0;
        for root in (0..cover.column_count()).filter(|&column| !cover.column(column).is_empty()) {
            if !std::mem::replace(&mut is_queued[root], true) {
                order.push(root as u32);
            }
            while let Some(&column) = order.get(done) {
                for entry in cover.column(column as usize) {
                    let row = entry.index as usize;
                    if places[row] == ABSENT {
                        places[row] = demands.len() as u32;
                        demands.push(cover.demands[row]);
                        let others = cover.row(row).iter().map(|entry| entry.index);
                        order
                            .extend(others.filter(|&c| !std::mem::replace(&mut is_queued[c as usize], true)));
                    }
                    columns.push(Entry { index: places[row], ..*entry });
                }
                columns.close();
                done += 1;
                if done % 1024 == 0 && budget.limits().is_reached() {
                    return None;
                }
            }
        }
        budget.spend(15 * cover.entry_count() as Work);
        let costs = order.iter().map(|&column| cover.costs[column as usize]).collect();
        let conflicts = conflicts.map(|graph| induced(graph, &order));
        Some(Self {
            rows: columns.transposed(demands.len()),
            costs,
            demands,
            columns,
            names: order,
            conflicts,
        })
    }

    /// Whether each column is in `set`, which is over the cover's columns.
    pub(super) fn flags(&self, set: &VertexSet) -> Vec<bool> {
        self.names.iter().map(|&name| set.contains(name as usize)).collect()
    }

    pub(super) fn has_conflicts(&self) -> bool {
        self.conflicts.is_some()
    }

    /// The columns that no set may hold together with `column`.
    #[inline]
    pub(super) fn conflicts(&self, column: usize) -> &[u32] {
        self.conflicts.as_ref().map_or(&[], |lists| lists.get(column))
    }

    /// The least cost of a column in `row`.
    pub(super) fn cheapest(&self, row: usize) -> Cost {
        self.rows.entries(row).map(|entry| self.costs[entry.index as usize]).min().unwrap_or(0)
    }

    pub(super) fn row_count(&self) -> usize {
        self.demands.len()
    }

    pub(super) fn column_count(&self) -> usize {
        self.costs.len()
    }

    pub(super) fn entry_count(&self) -> usize {
        self.rows.unit.item_count() + self.rows.heavy.item_count()
    }
}

/// The neighbours of each of `vertices` among them, by position.
fn induced(graph: &Graph, vertices: &[u32]) -> Lists<u32> {
    let mut places = vec![ABSENT; graph.vertex_count()];
    vertices.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = place);
    let mut lists = Lists::default();
    for &vertex in vertices {
        let neighbors = graph.neighbors(vertex as usize).map(|other| places[other]);
        neighbors.filter(|&place| place != ABSENT).for_each(|place| lists.push(place));
        lists.close();
    }
    lists
}
