//! Answers as Python objects, and failures as exceptions.

use std::io::{self, ErrorKind};

use domination::front::{Cause, Failure, Item, Key, respell};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyRuntimeError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PySet, PyTuple};

/// For the sites and for the clients, what gives the caller's own object for a label.
pub type Labels = [Option<Py<PyAny>>; 2];

/// With `of_clients`, the keys of `item` are clients.
pub fn object<'py>(
    py: Python<'py>,
    item: Item,
    labels: &Labels,
    of_clients: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let each = |items: Vec<Item>| {
        items.into_iter().map(|item| object(py, item, labels, false)).collect::<PyResult<Vec<_>>>()
    };
    let vertex = |key: Key, is_client: bool| {
        let key = match key {
            Key::Name(name) => name.into_bound_py_any(py),
            Key::Number(number) => number.into_bound_py_any(py),
        }?;
        labels[usize::from(is_client)]
            .as_ref()
            .map_or(Ok(key.clone()), |labels| labels.bind(py).get_item(key))
    };
    match item {
        Item::Nothing => Ok(py.None().into_bound(py)),
        Item::Flag(flag) => flag.into_bound_py_any(py),
        Item::Number(number) => match Item::whole(number) {
            Some(whole) => whole.into_bound_py_any(py),
            None => number.into_bound_py_any(py),
        },
        Item::Text(text) => text.into_bound_py_any(py),
        Item::Vertex(key) => vertex(key, false),
        Item::Client(key) => vertex(key, true),
        Item::Pair(pair) => Ok(PyTuple::new(py, each((*pair).into())?)?.into_any()),
        Item::Set(items) => Ok(PySet::new(py, each(items)?)?.into_any()),
        Item::List(items) => Ok(PyList::new(py, each(items)?)?.into_any()),
        Item::ByVertex(entries) => {
            let dict = PyDict::new(py);
            for (key, item) in entries {
                dict.set_item(vertex(key, of_clients)?, object(py, item, labels, false)?)?;
            }
            Ok(dict.into_any())
        }
        Item::Record(fields) => {
            let dict = PyDict::new(py);
            for (name, item) in fields {
                let item = match item {
                    Item::Text(reason) if name == "reason" && reason.contains(" --") => {
                        Item::Text(respell(&reason))
                    }
                    item => item,
                };
                dict.set_item(name, object(py, item, labels, matches!(name, "served_by" | "carried"))?)?;
            }
            Ok(dict.into_any())
        }
    }
}

pub fn error(failure: Failure) -> PyErr {
    let advice = if failure.message.contains("several graphs") { "; solve_each answers each" } else { "" };
    let message = respell(&failure.message) + advice;
    match failure.cause {
        Cause::Usage => PyTypeError::new_err(message),
        Cause::Engine => PyRuntimeError::new_err(message),
        // A damaged archive is bad input, though its reader calls it an I/O error.
        Cause::Input
        | Cause::Io(ErrorKind::InvalidData | ErrorKind::InvalidInput | ErrorKind::UnexpectedEof) => {
            PyValueError::new_err(message)
        }
        Cause::Io(kind) => io::Error::new(kind, message).into(),
    }
}
