//! The native part of the Python package. It hands keywords and data to the crate's `front`, and
//! makes Python objects of what comes back.

#![forbid(unsafe_code)]

mod inward;
mod outward;
mod worker;

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use clap::ValueEnum;
use domination::front::names::{Form, ProblemName};
use domination::front::{self, Call};
use pyo3::prelude::*;
use pyo3::types::PyList;

use inward::Request;
use outward::{error, object};
use worker::{Event, Worker};

/// Answers a request: its record, its notes, and the picture of a solve.
#[pyfunction]
fn run<'py>(
    py: Python<'py>,
    request: Request<'py>,
    progress: Option<Py<PyAny>>,
) -> PyResult<(Bound<'py, PyAny>, Vec<String>, Option<Picture>)> {
    let began = Instant::now();
    let (call, labels) = request.into_call()?;
    let ((record, picture), notes) = worker::run(py, call, began, progress)?;
    Ok((object(py, record, labels.as_ref())?, notes, picture.map(Picture)))
}

/// The graph and the set of an answer.
#[pyclass(frozen, module = "domination._native")]
struct Picture(front::Picture);

#[pymethods]
impl Picture {
    fn svg(&self, py: Python<'_>, places: Vec<[f64; 2]>) -> PyResult<String> {
        py.detach(|| self.0.svg(&places)).map_err(error)
    }
}

/// Sets that another thread finds a little ahead of their use.
#[pyclass(module = "domination._native")]
struct Stream {
    /// Python may hand the object to any thread.
    worker: Mutex<Worker<bool>>,
    labels: Option<Py<PyList>>,
    /// Whether every set was given; `None` until the end.
    #[pyo3(get)]
    complete: Option<bool>,
}

#[pymethods]
impl Stream {
    #[new]
    fn new(request: Request<'_>) -> PyResult<Self> {
        let (call, labels) = request.into_call()?;
        let list = |call: &Call, host: &dyn front::Host, send: &dyn Fn(front::Item) -> ControlFlow<()>| {
            call.each_set(host, &mut |set| send(set))
        };
        let worker = Worker::start(call, Instant::now(), None, list)?;
        Ok(Self { worker: worker.into(), labels: labels.map(Bound::unbind), complete: None })
    }

    /// The next set, or `None`, and the notes that came before it.
    fn advance<'py>(&mut self, py: Python<'py>) -> PyResult<(Option<Bound<'py, PyAny>>, Vec<String>)> {
        let worker = self.worker.get_mut().unwrap_or_else(PoisonError::into_inner);
        if self.complete.is_some() {
            return Ok((None, Vec::new()));
        }
        let set = match worker.next(py)? {
            Event::Set(set) => Some(object(py, set, self.labels.as_ref().map(|labels| labels.bind(py)))?),
            Event::Done(result) => {
                self.complete = Some(matches!(result, Ok(true)));
                result.map(|_| None).map_err(error)?
            }
        };
        Ok((set, worker.notes()))
    }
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
    use super::{Picture, Stream, is_on_edges, problems, run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
