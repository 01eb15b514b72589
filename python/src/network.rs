//! A graph that the crate has read, as Python holds it between two calls.

use std::sync::Arc;

use domination::front::{self, Item, Origin};
use domination::io;
use pyo3::prelude::*;

use crate::columns;
use crate::outward::object;

#[pyclass(frozen, module = "domination._native")]
pub struct Network(pub Arc<io::Network>);

#[pymethods]
impl Network {
    #[getter]
    fn has_sides(&self) -> bool {
        self.0.site_count().is_some()
    }

    /// Whether its vertices are rows or columns of its table, and not the ends of edges.
    #[getter]
    fn is_ordered(&self) -> bool {
        front::is_ordered(&self.0)
    }

    #[getter]
    fn is_point_set(&self) -> bool {
        front::is_point_set(&self.0)
    }

    /// Where the labels of each side are: `index`, `header` or the place of a column.
    #[getter]
    fn origins(&self) -> [Option<String>; 2] {
        front::origins(&self.0).map(|origin| {
            Some(match origin? {
                Origin::Index => "index".into(),
                Origin::Header => "header".into(),
                Origin::Column(place) => place.to_string(),
            })
        })
    }

    /// The label of the vertex that each cell stands for, if any.
    fn keys<'py>(
        &self,
        py: Python<'py>,
        cells: Vec<Bound<'py, PyAny>>,
        are_clients: bool,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let key = |cell| {
            let mut text = String::new();
            columns::spell_label(cell, &mut text)?;
            object(
                py,
                front::key_of(&self.0, &text, are_clients).map(Item::Vertex).into(),
                &[None, None],
                false,
            )
        };
        cells.iter().map(key).collect()
    }
}
