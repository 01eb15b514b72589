//! What goes with a graph: a number for each vertex or edge, and sets. Each comes from a file, a
//! column or memory.

use std::ops::RangeInclusive;
use std::path::Path;

use itertools::Itertools;

use super::Host;
use super::failure::{Cause, Failure};
use super::findings::OldSet;
use super::given::{Row, Rows};
use super::input::{Input, Place};
use super::messages::describe_frame;
use super::names::Form;
use crate::io::interpret::values;
use crate::io::network::{Attribute, Entry, Quantity};
use crate::io::{Label, Network, ReadError, Reader};
use crate::problem::{MixedRequirement, Piece};

impl Input {
    /// What `take` makes of the `quantity` that `path` names.
    fn numbers<T>(
        &self,
        path: &Path,
        quantity: Quantity,
        network: &Network,
        take: impl Fn(&Attribute, &Network) -> Result<T, ReadError>,
    ) -> Result<T, Failure> {
        let at_vertex = |attribute: &Attribute, error: ReadError| {
            let entry = attribute.entries.iter().find(|entry| Some(entry.line) == error.line());
            let label = entry.and_then(|entry| network.label(network.vertex(&entry.label)?));
            let place = label.map(|label| format!("at {}, ", self.given.quote(label))).unwrap_or_default();
            Failure::from(format!("{}: {place}{}", path.display(), error.message()))
        };
        match self.place(path) {
            Place::Memory(Rows::Listed(rows)) => {
                let entries = rows.iter().enumerate().map(|(line, row)| Entry {
                    other_end: row.other.as_ref().map(|other| other.text().into()),
                    ..Entry::new(line, row.vertex.text(), &row.word)
                });
                let attribute = Attribute { quantity, entries: entries.collect(), is_of_graph: true };
                take(&attribute, network).map_err(|error| at_vertex(&attribute, error))
            }
            Place::Memory(Rows::Frame(frame)) => {
                let network = self.given.spelled(network)?;
                let taken = Reader::frame_attribute(frame, &network, quantity)
                    .and_then(|attribute| take(&attribute, &network));
                taken.map_err(|error| describe_frame(&format!("{}: ", path.display()), "row", frame, &error))
            }
            Place::File(file, column) => {
                let network = self.given.spelled(network)?;
                self.read_beside(file, |reader, input| {
                    take(&reader.read_attribute(input, &network, quantity, column)?, &network)
                })
            }
            Place::Column(name) => match network.attributes.iter().find(|kept| kept.quantity == quantity) {
                Some(attribute) => take(attribute, network).map_err(|error| at_vertex(attribute, error)),
                None => Err(self.no_column(name, quantity, network)),
            },
        }
    }

    fn no_column(&self, name: &str, quantity: Quantity, network: &Network) -> Failure {
        let owners = match (quantity.side, network.site_count()) {
            (None, _) => "edges",
            (_, None) => "vertices",
            (Some(side), _) => ["sites", "clients"][side as usize],
        };
        let unused = network
            .account
            .left_out
            .iter()
            .filter(|part| ["column", "propert", "attribute"].iter().any(|word| part.contains(word)));
        let unused: String = unused.map(|part| format!("; not used so far: {part}")).collect();
        let cause = if self.given.graph.is_some() && !name.contains(['.', '/']) {
            Cause::Input
        } else {
            Cause::Io(std::io::ErrorKind::NotFound)
        };
        Failure {
            message: format!(
                "{name}: there is no such file, and the {owners} have no such column or attribute{unused}"
            ),
            cause,
        }
    }

    /// Weights, values or the like: 1 for a vertex that is left out.
    pub(super) fn amounts(
        &self,
        path: &Path,
        quantity: Quantity,
        network: &Network,
    ) -> Result<Vec<f64>, Failure> {
        self.numbers(path, quantity, network, |given, network| {
            given.per_vertex(network, 1.0, |entry| entry.amount(quantity.name()))
        })
    }

    pub(super) fn capacities(&self, path: &Path, network: &Network) -> Result<Vec<f64>, Failure> {
        let capacity = |entry: &Entry| {
            if entry.value == f64::INFINITY { Ok(entry.value) } else { entry.amount("capacity") }
        };
        self.numbers(path, Quantity::CAPACITY, network, |given, network| {
            given.per_vertex(network, f64::INFINITY, capacity)
        })
    }

    pub(super) fn requirements(
        &self,
        path: &Path,
        network: &Network,
        allowed: RangeInclusive<i64>,
    ) -> Result<Vec<i64>, Failure> {
        self.numbers(path, Quantity::REQUIREMENT, network, |given, network| {
            given.per_vertex(network, 1, |entry| entry.requirement(&allowed))
        })
    }

    pub(super) fn mixed_requirements(
        &self,
        path: &Path,
        network: &Network,
    ) -> Result<Vec<MixedRequirement>, Failure> {
        self.numbers(path, Quantity::REQUIREMENT, network, |given, network| {
            given.per_vertex(network, MixedRequirement::Dominated, Entry::mixed_requirement)
        })
    }

    pub(super) fn edge_weights(&self, path: &Path, network: &Network) -> Result<Vec<f64>, Failure> {
        self.numbers(path, Quantity::EDGE_WEIGHT, network, |given, network| {
            given.per_edge(network, self.reader().has_threshold())
        })
    }

    /// The vertices that a list names.
    pub(super) fn listed(&self, path: &Path, network: &Network) -> Result<Vec<usize>, Failure> {
        if self.given.rows(path).is_some() {
            return Ok(self
                .pieces(path, Form::Vertices, network)?
                .into_iter()
                .flat_map(Piece::vertices)
                .collect());
        }
        let network = &*self.given.spelled(network)?;
        self.read_beside(path, |reader, file| {
            let labels = reader.read_table(&reader.decode(file)?, values::labels)?;
            labels.iter().map(|(line, label)| network.vertex_on(*line, label)).collect()
        })
    }

    /// The set at `path`, some of which the network may have lost since.
    pub(super) fn old_set(&self, path: &Path, network: &Network, host: &dyn Host) -> Result<OldSet, Failure> {
        let found = match self.given.rows(path) {
            Some(Rows::Listed(rows)) => {
                let text = |row: &Row| row.vertex.text();
                rows.iter().map(|row| network.vertex(&text(row)).ok_or_else(|| text(row))).collect()
            }
            _ => {
                let network = &*self.given.spelled(network)?;
                self.read_beside(path, |reader, file| reader.read_old_solution(file, network))?
            }
        };
        let (members, gone): (Vec<usize>, Vec<String>) = found.into_iter().partition_result();
        if let Some(label) = gone.first() {
            let (path, count, label) = (path.display(), gone.len(), Label::Name(label));
            host.note(format!(
                "{path}: the graph does not have {count} of the old members, such as {label:?}"
            ));
        }
        Ok(OldSet { members, gone })
    }

    pub(super) fn pieces(&self, path: &Path, form: Form, network: &Network) -> Result<Vec<Piece>, Failure> {
        if let Some(Rows::Listed(rows)) = self.given.rows(path) {
            let pieces = rows.iter().filter_map(|row| self.given.piece(row, form, network).transpose());
            return pieces
                .collect::<Result<_, _>>()
                .map_err(|fault| format!("{}: {fault}", path.display()).into());
        }
        let network = &*self.given.spelled(network)?;
        self.read_beside(path, |reader, file| match form {
            Form::Vertices => {
                Ok(reader.read_solution(file, network)?.into_iter().map(Piece::Vertex).collect())
            }
            Form::Levels => reader.read_levels(file, network),
            Form::Colours => reader.read_colours(file, network),
            Form::Edges => reader.read_edges(file, network),
        })
    }
}
