//! The picture and the table of an answer, which a program may ask for long after the solve.

use std::io::{self, Write};
use std::sync::Arc;

use super::answer::{Answer, RoleLists};
use super::curve::Chart;
use super::failure::Failure;
use super::given::Names;
use super::item::{Item, Key};
use super::names::ProblemName;
use super::question::Question;
use crate::io::Network;
use crate::io::plan::{Cell, Plan};
use crate::problem::Piece;

/// What they show of an answer.
#[derive(Clone)]
pub(super) struct Sketch {
    pieces: Option<Vec<Piece>>,
    title: String,
    roles: Option<RoleLists>,
    /// Whether members serve the vertices near them.
    has_table: bool,
    /// Whether the picture shows that table, and not just the edges.
    is_plan: bool,
}

impl Answer<'_> {
    pub(super) fn sketch(&self) -> Sketch {
        let has_sides = self.network.site_count().is_some() && !self.network.is_set_system();
        let is_plan = self.problem.planning.given().next().is_some()
            || self.problem.kind == ProblemName::Center
            || has_sides
            || self.has_links;
        Sketch {
            pieces: self.pieces.clone(),
            title: self.title(),
            roles: self.roles.clone(),
            has_table: self.problem.kind.serves_nearby(),
            is_plan: is_plan && self.problem.kind.serves_nearby() && self.pieces.is_some(),
        }
    }
}

impl Sketch {
    pub(super) fn plan<'a>(&self, question: &Question, network: &'a Network) -> io::Result<Plan<'a>> {
        let set: Vec<usize> = self.pieces.iter().flatten().flat_map(|piece| piece.vertices()).collect();
        let mut plan = question
            .serving(&set)
            .and_then(|instance| network.plan(&instance, &question.problem, &set))
            .map_err(io::Error::other)?;
        if question.center.is_some() {
            plan.rows.iter_mut().for_each(|row| row.in_range = None);
        }
        for (role, holders) in self.roles.iter().flatten() {
            plan.in_optimal_sets.resize(network.graph().vertex_count(), None);
            holders
                .iter()
                .flat_map(|piece| piece.vertices())
                .for_each(|v| plan.in_optimal_sets[v] = Some(role));
        }
        Ok(plan)
    }

    pub(super) fn draw(
        &self,
        file: &mut dyn Write,
        question: &Question,
        network: &Network,
    ) -> io::Result<()> {
        if self.is_plan {
            return self.plan(question, network)?.write_svg(file, &self.title);
        }
        network.write_pieces_svg(file, self.pieces.as_deref().unwrap_or_default(), &self.title)
    }
}

pub struct Picture {
    pub(super) network: Arc<Network>,
    pub(super) names: Option<Arc<dyn Names>>,
    pub(super) question: Arc<Question>,
    pub(super) sketch: Sketch,
    /// It is drawn in place of the network.
    pub(super) chart: Option<Chart>,
}

impl Picture {
    /// `places` holds a position for each number of a graph in memory, or nothing.
    pub fn svg(&self, places: &[[f64; 2]]) -> Result<String, Failure> {
        let mut network = match &self.names {
            Some(names) => self.network.captioned(&|number| names.plain(number)),
            None => Network::clone(&self.network),
        };
        network.draw_at(places);
        let mut file = Vec::new();
        let drawn = match &self.chart {
            Some(chart) => chart.write(&mut file),
            None => self.sketch.draw(&mut file, &self.question, &network),
        };
        drawn.map_err(|error| Failure::writing("the picture", &error))?;
        Ok(String::from_utf8_lossy(&file).into_owned())
    }

    /// A record with a list for each column of the plan.
    pub fn table(&self) -> Result<Item, Failure> {
        if !self.sketch.has_table {
            return Err(
                "there is no table, since this problem does not serve a vertex by the members near it".into(),
            );
        } else if self.sketch.pieces.is_none() {
            return Err("there is no table, since the answer has no set".into());
        }
        let network = &*self.network;
        let plan = self.sketch.plan(&self.question, network).map_err(|error| error.to_string())?;
        let item = |cell| match cell {
            Cell::Empty => Item::Nothing,
            Cell::Flag(flag) => flag.into(),
            Cell::Number(number) => number.into(),
            Cell::Word(word) => word.to_owned().into(),
            Cell::Vertex(vertex) if network.site_count().is_some_and(|sites| vertex >= sites) => {
                Item::Client(Key::of(network, vertex))
            }
            Cell::Vertex(vertex) => Item::Vertex(Key::of(network, vertex)),
        };
        let columns = plan.columns().into_iter().map(|column| {
            let cells = network.graph().vertices().map(|vertex| item((column.cell)(&plan, vertex)));
            (column.name, Item::List(cells.collect()))
        });
        Ok(Item::Record(columns.collect()))
    }
}
