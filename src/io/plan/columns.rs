//! The columns of a plan's table, which every export reads.

use super::Plan;
use crate::io::network::Space;

#[derive(Clone, Copy)]
pub(crate) enum Cell {
    Empty,
    Flag(bool),
    Number(f64),
    Word(&'static str),
    /// Its label.
    Vertex(usize),
}

pub(crate) struct Field {
    pub(crate) name: &'static str,
    pub(crate) cell: fn(&Plan<'_>, usize) -> Cell,
}

fn number(number: Option<f64>) -> Cell {
    number.map_or(Cell::Empty, Cell::Number)
}

fn vertex(vertex: Option<usize>) -> Cell {
    vertex.map_or(Cell::Empty, Cell::Vertex)
}

impl Plan<'_> {
    pub(crate) fn columns(&self) -> Vec<Field> {
        let field = |name, cell| Field { name, cell };
        let mut columns = vec![
            field("id", |_, v| Cell::Vertex(v)),
            field("kind", |plan, v| Cell::Word(plan.kind(v))),
            field("chosen", |plan, v| Cell::Flag(plan.rows[v].role.is_member())),
            field("role", |plan, v| Cell::Word(plan.rows[v].role.name())),
            field("served_by", |plan, v| vertex(plan.rows[v].served_by)),
            field("in_range", |plan, v| number(plan.rows[v].in_range.map(|count| count as f64))),
            field("load", |plan, v| Cell::Number(plan.rows[v].load)),
            field("hops", |plan, v| number(plan.rows[v].hops.map(f64::from))),
            field("next_hop", |plan, v| vertex(plan.rows[v].next_hop)),
            field("weight", |plan, v| number(plan.rows[v].weight)),
            field("worth", |plan, v| number(plan.rows[v].worth)),
        ];
        let axes = self.network.positions.as_ref().map(|(space, _)| match space {
            Space::Globe => ["lon", "lat"],
            Space::Plane | Space::Drawing => ["x", "y"],
        });
        if let Some([x, y]) = axes {
            columns.push(field(x, |plan, v| number(plan.network.positions().map(|points| points[v][0]))));
            columns.push(field(y, |plan, v| number(plan.network.positions().map(|points| points[v][1]))));
        }
        if !self.in_optimal_sets.is_empty() {
            columns.push(field("in_optimal_sets", |plan, v| {
                plan.in_optimal_sets[v].map_or(Cell::Empty, Cell::Word)
            }));
        }
        columns
    }

    fn kind(&self, vertex: usize) -> &'static str {
        match self.network.site_count() {
            Some(sites) if vertex < sites => "site",
            Some(_) => "client",
            None => "vertex",
        }
    }
}
