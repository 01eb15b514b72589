//! Answers as Python objects, and failures as exceptions.

use std::io::{self, ErrorKind};

use domination::front::{Cause, Failure, Item, Key, respell};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyRuntimeError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PySet, PyTuple};

/// `labels` holds the caller's own object for each number of a graph in memory.
pub fn object<'py>(
    py: Python<'py>,
    item: Item,
    labels: Option<&Bound<'py, PyList>>,
) -> PyResult<Bound<'py, PyAny>> {
    let each = |items: Vec<Item>| {
        items.into_iter().map(|item| object(py, item, labels)).collect::<PyResult<Vec<_>>>()
    };
    let dict = |entries: &mut dyn Iterator<Item = (Item, Item)>| {
        let dict = PyDict::new(py);
        for (key, item) in entries {
            dict.set_item(object(py, key, labels)?, object(py, item, labels)?)?;
        }
        Ok(dict.into_any())
    };
    match item {
        Item::Nothing => Ok(py.None().into_bound(py)),
        Item::Flag(flag) => flag.into_bound_py_any(py),
        Item::Number(number) => match Item::whole(number) {
            Some(whole) => whole.into_bound_py_any(py),
            None => number.into_bound_py_any(py),
        },
        Item::Text(text) | Item::Vertex(Key::Name(text)) => text.into_bound_py_any(py),
        Item::Vertex(Key::Number(number)) => match labels {
            Some(labels) => labels.get_item(number as usize),
            None => number.into_bound_py_any(py),
        },
        Item::Pair(pair) => Ok(PyTuple::new(py, each((*pair).into())?)?.into_any()),
        Item::Set(items) => Ok(PySet::new(py, each(items)?)?.into_any()),
        Item::List(items) => Ok(PyList::new(py, each(items)?)?.into_any()),
        Item::ByVertex(entries) => {
            dict(&mut entries.into_iter().map(|(key, item)| (Item::Vertex(key), item)))
        }
        Item::Record(fields) => {
            dict(&mut fields.into_iter().map(|(name, item)| (name.to_owned().into(), item)))
        }
    }
}

pub fn error(failure: Failure) -> PyErr {
    let message = respell(&failure.message);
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
