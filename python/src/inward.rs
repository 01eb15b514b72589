//! From the plain data that the Python half prepares to a call.

use std::path::PathBuf;
use std::sync::Arc;

use domination::front::{Call, Cloud, Given, Key, Keywords, Listing, Names, Row};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};

use crate::outward::error;

type Bytes<'py> = Bound<'py, PyBytes>;
type PlainRow<'py> = (Bound<'py, PyAny>, Option<Bound<'py, PyAny>>, String);

/// The command, its keywords, the graph, the label of each number, and the tables by their made-up paths.
#[derive(FromPyObject)]
pub struct Request<'py>(
    String,
    Keywords,
    Bound<'py, PyAny>,
    Option<Bound<'py, PyList>>,
    Vec<(PathBuf, Vec<PlainRow<'py>>)>,
);

impl<'py> Request<'py> {
    pub fn into_call(self) -> PyResult<(Call, Option<Bound<'py, PyList>>)> {
        let Self(command, keywords, source, labels, tables) = self;
        let mut given = Given::default();
        let path: PathBuf = if source.is_instance_of::<PyString>() {
            source.extract()?
        } else {
            given.graph = Some(listing(&source)?);
            "graph in memory".into()
        };
        given.names = labels.clone().map(|labels| Arc::new(Labels(labels.unbind())) as _);
        for (path, rows) in tables {
            given.tables.push((path, rows.into_iter().map(row).collect::<PyResult<_>>()?));
        }
        Ok((Call::new(&command, &keywords, &path, given).map_err(error)?, labels))
    }
}

/// Lists of numbers come as the bytes of native arrays.
fn listing(source: &Bound<'_, PyAny>) -> PyResult<Listing> {
    let (kind, parts): (String, Bound<'_, PyAny>) = source.extract()?;
    Ok(match kind.as_str() {
        "edges" => {
            let (count, ends, values, is_directed, clients): (_, [Bytes; 2], Option<Bytes>, _, _) =
                parts.extract()?;
            Listing::Edges {
                count,
                ends: ends.map(vertices),
                values: values.map(numbers),
                is_directed,
                clients,
            }
        }
        "matrix" => {
            let (shape, ends, values): (_, [Bytes; 2], _) = parts.extract()?;
            Listing::Matrix { shape, ends: ends.map(vertices), values: numbers(values) }
        }
        _ => {
            let (sites, clients): (Cloud, _) = parts.extract()?;
            Listing::Points { sites, clients }
        }
    })
}

fn vertices(bytes: Bytes<'_>) -> Vec<u32> {
    bytes.as_bytes().as_chunks().0.iter().copied().map(u32::from_ne_bytes).collect()
}

fn numbers(bytes: Bytes<'_>) -> Vec<f64> {
    bytes.as_bytes().as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect()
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
