//! The native part of the Python package. It hands keywords and data to the crate's `front`, and
//! makes Python objects of what comes back.

#![forbid(unsafe_code)]

mod columns;
mod inward;
mod network;
mod outward;
mod worker;

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use clap::ValueEnum;
use domination::Progress;
use domination::front::names::{Form, ProblemName};
use domination::front::{self, Item, Reply};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use inward::Request;
use network::Network;
use outward::{Labels, error, object};
use worker::{Ending, Event, Task, Worker};

/// A call that is under way.
#[pyclass(module = "domination._native")]
struct Job {
    /// Python may hand the object to any thread.
    worker: Mutex<Worker>,
    labels: Labels,
}

impl Job {
    fn worker(&mut self) -> &mut Worker {
        self.worker.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Job {
    /// The time limit counts the seconds that were `spent` before.
    #[new]
    fn new(
        py: Python<'_>,
        task: &str,
        request: Request<'_>,
        labels: Labels,
        spent: f64,
        has_progress: bool,
    ) -> PyResult<Self> {
        let task = match task {
            "sets" => Task::Sets,
            "read" => Task::Read,
            "read-each" => Task::ReadEach,
            _ => Task::Answer,
        };
        let (now, spent) = (Instant::now(), Duration::try_from_secs_f64(spent).unwrap_or_default());
        let began = now.checked_sub(spent).unwrap_or(now);
        Ok(Self {
            worker: Worker::start(py, task, request.into_call()?, began, has_progress)?.into(),
            labels,
        })
    }

    /// The kind of the next event, and what comes with it.
    fn wait<'py>(&mut self, py: Python<'py>) -> PyResult<(&'static str, Bound<'py, PyAny>)> {
        let event = self.worker().next(py)?;
        let own = |item: Item| object(py, item, &self.labels, false);
        Ok(match event {
            Event::Progress(Progress { value, bound, elapsed, .. }) => (
                "progress",
                (own(value.into())?, own(bound.into())?, elapsed.as_secs_f64()).into_bound_py_any(py)?,
            ),
            Event::Set(set) => ("item", own(set)?),
            Event::Graph(network, notes) => ("item", (Network(network), notes).into_bound_py_any(py)?),
            Event::Done(ending) => (
                "done",
                match ending.map_err(error)? {
                    Ending::Answer(replies) => {
                        let reply = |(record, picture): Reply| Ok((own(record)?, picture.map(Picture)));
                        replies.into_iter().map(reply).collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
                    }
                    Ending::Graph(network) => Network(network).into_bound_py_any(py),
                    Ending::List(is_complete) => is_complete.into_bound_py_any(py),
                }?,
            ),
        })
    }

    /// Those that have come since the last call.
    fn notes(&mut self) -> Vec<String> {
        self.worker().notes()
    }

    fn cancel(&mut self) {
        self.worker().cancel();
    }

    #[getter]
    fn is_searching(&mut self) -> bool {
        self.worker().is_searching()
    }
}

/// The graph and the set of an answer.
#[pyclass(frozen, module = "domination._native")]
struct Picture(front::Picture);

#[pymethods]
impl Picture {
    fn svg(&self, py: Python<'_>, places: Vec<[f64; 2]>) -> PyResult<String> {
        py.detach(|| self.0.svg(&places)).map_err(error)
    }

    /// The columns of the plan, by their names.
    fn table<'py>(&self, py: Python<'py>, labels: Labels) -> PyResult<Bound<'py, PyAny>> {
        object(py, py.detach(|| self.0.table()).map_err(error)?, &labels, false)
    }
}

#[pyfunction]
fn is_graph6(text: &str) -> bool {
    front::is_graph6(text)
}

/// Whether a header names the two ends of an edge.
#[pyfunction]
fn names_ends(header: Vec<String>) -> bool {
    front::names_ends(&header)
}

/// Whether the answers and the weights of a problem are about edges.
#[pyfunction]
fn is_on_edges(problem: &str) -> bool {
    ProblemName::from_str(problem, true).is_ok_and(|name| name.form() == Form::Edges)
}

/// The name of every problem.
#[pyfunction]
fn problems() -> Vec<String> {
    ProblemName::value_variants().iter().map(ToString::to_string).collect()
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Job, Network, Picture, is_graph6, is_on_edges, names_ends, problems};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
