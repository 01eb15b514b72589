//! From the plain data that the Python half prepares to a call.

use std::path::PathBuf;
use std::sync::Arc;

use domination::front::{Call, Data, Given, Key, Keywords, Names, NumberedGraph, Row, Rows};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};

use crate::columns::{Table, unpack};
use crate::network::Network;
use crate::outward::error;

type Bytes<'py> = Bound<'py, PyBytes>;
type PlainRow<'py> = (Bound<'py, PyAny>, Option<Bound<'py, PyAny>>, String);

/// The command, its keywords, the kind and the parts of the graph, the clients, the label of each
/// number, and the tables by their made-up paths.
#[derive(FromPyObject)]
pub struct Request<'py>(
    String,
    Keywords,
    (String, Bound<'py, PyAny>),
    Option<Table<'py>>,
    Option<Bound<'py, PyList>>,
    Vec<(PathBuf, Bound<'py, PyAny>)>,
);

impl Request<'_> {
    pub fn into_call(self) -> PyResult<Call> {
        let Self(command, keywords, (kind, parts), clients, labels, tables) = self;
        let table = |(path, rows): (PathBuf, Bound<'_, PyAny>)| -> PyResult<_> {
            Ok((
                path,
                if rows.is_instance_of::<PyList>() {
                    Rows::Listed(rows.extract::<Vec<_>>()?.into_iter().map(row).collect::<PyResult<_>>()?)
                } else {
                    Rows::Frame(rows.extract::<Table<'_>>()?.into_frame()?)
                },
            ))
        };
        let given = Given {
            graph: data(&kind, &parts)?,
            clients: clients.map(Table::into_frame).transpose()?,
            names: labels.map(|labels| Arc::new(Labels(labels.unbind())) as _),
            tables: tables.into_iter().map(table).collect::<PyResult<_>>()?,
        };
        let path: PathBuf = if given.graph.is_some() { "graph".into() } else { parts.extract()? };
        Call::new(&command, &keywords, &path, given).map_err(error)
    }
}

/// `None` for a path. Lists of numbers come as the bytes of native arrays.
fn data(kind: &str, parts: &Bound<'_, PyAny>) -> PyResult<Option<Data>> {
    Ok(Some(match kind {
        "edges" | "matrix" => {
            let (shape, ends, values, is_directed): (_, [Bytes; 2], Option<Bytes>, _) = parts.extract()?;
            Data::Numbered(NumberedGraph {
                shape,
                ends: ends.map(|ends| unpack(&ends, u32::from_ne_bytes)),
                values: values.map(|values| unpack(&values, f64::from_ne_bytes)),
                is_directed,
                is_matrix: kind == "matrix",
            })
        }
        "frame" => Data::Frame(parts.extract::<Table<'_>>()?.into_frame()?),
        "bytes" => Data::Bytes(parts.cast::<PyBytes>()?.as_bytes().into()),
        "network" => Data::Network(parts.cast::<Network>()?.get().0.clone()),
        _ => return Ok(None),
    }))
}

fn row((vertex, other, word): PlainRow<'_>) -> PyResult<Row> {
    let key = |key: Bound<'_, PyAny>| match key.cast::<PyString>() {
        Ok(name) => name.extract().map(Key::Name),
        Err(_) => key.extract().map(Key::Number),
    };
    Ok(Row { vertex: key(vertex)?, other: other.map(key).transpose()?, word })
}

/// They are spelled only when a message or a picture needs them.
struct Labels(Py<PyList>);

impl Labels {
    fn spell(&self, number: u64, how: &str) -> String {
        let spell = |py: Python<'_>| self.0.bind(py).get_item(number as usize)?.call_method0(how)?.extract();
        Python::try_attach(spell).and_then(PyResult::ok).unwrap_or_else(|| number.to_string())
    }
}

impl Names for Labels {
    fn plain(&self, number: u64) -> String {
        self.spell(number, "__str__")
    }

    fn quoted(&self, number: u64) -> String {
        self.spell(number, "__repr__")
    }
}
