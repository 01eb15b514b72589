//! The columns of a table, from the bytes of native arrays or from lists of objects.

use domination::front::{Cells, Crs, Frame, Shape};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyFrozenSet, PyInt, PyList, PySet, PyString};

type Column<'py> = (String, Bound<'py, PyAny>);
type Spelling = fn(&Bound<'_, PyAny>, &mut String) -> PyResult<()>;

/// The number of rows, the columns, their names, the index, its name, and the CRS.
#[derive(FromPyObject)]
pub struct Table<'py>(
    usize,
    Vec<Column<'py>>,
    Option<Vec<String>>,
    Option<Column<'py>>,
    String,
    Option<(String, bool, Option<String>)>,
);

impl Table<'_> {
    pub fn into_frame(self) -> PyResult<Frame> {
        let Self(rows, columns, names, index, index_name, crs) = self;
        if names.as_ref().is_some_and(|names| names.len() != columns.len()) {
            return Err(PyValueError::new_err("each column needs one name"));
        }

        Ok(Frame {
            rows,
            columns: columns.into_iter().map(|column| cells(column, rows, spell)).collect::<PyResult<_>>()?,
            names,
            index: index.map_or_else(
                || Ok(Cells::Integers((0..rows as i64).collect())),
                |index| cells(index, rows, spell_label),
            )?,
            index_name,
            crs: crs.map(|(name, is_geographic, unit)| Crs { name, is_geographic, unit }),
        })
    }
}

pub fn unpack<const BYTES: usize, T>(bytes: &Bound<'_, PyBytes>, read: impl Fn([u8; BYTES]) -> T) -> Vec<T> {
    bytes.as_bytes().as_chunks().0.iter().copied().map(read).collect()
}

fn cells((kind, data): Column<'_>, rows: usize, spell: Spelling) -> PyResult<Cells> {
    let shape = |&[kind, x, y, z]: &[f64; 4]| match kind {
        1.0 => Shape::Point([x, y, z]),
        2.0 => Shape::Centroid([x, y]),
        _ => Shape::Other,
    };
    // A single stands for the decimal that it prints as, which a file would hold.
    let widen = |bytes| f32::from_ne_bytes(bytes).to_string().parse().unwrap_or(f64::NAN);
    let cells = match kind.as_str() {
        "flags" => {
            let words = unpack(data.cast()?, |[flag]| if flag == 0 { "False" } else { "True" });
            let ends = words.iter().scan(0, |end, word| {
                *end += word.len();
                Some(*end)
            });
            Cells::Text(words.concat(), ends.collect())
        }
        "integers" => Cells::Integers(unpack(data.cast()?, i64::from_ne_bytes)),
        "doubles" => Cells::Numbers(unpack(data.cast()?, f64::from_ne_bytes)),
        "singles" => Cells::Numbers(unpack(data.cast()?, widen)),
        "shapes" => {
            Cells::Shapes(unpack(data.cast()?, f64::from_ne_bytes).as_chunks().0.iter().map(shape).collect())
        }
        _ => objects(data.cast()?, spell)?,
    };
    let length = match &cells {
        Cells::Integers(cells) => cells.len(),
        Cells::Numbers(cells) => cells.len(),
        Cells::Text(_, ends) => ends.len(),
        Cells::Shapes(cells) => cells.len(),
    };
    if length == rows { Ok(cells) } else { Err(PyValueError::new_err("the columns differ in length")) }
}

fn objects(list: &Bound<'_, PyList>, spell: Spelling) -> PyResult<Cells> {
    let whole = |cell: Bound<'_, PyAny>| cell.is_exact_instance_of::<PyInt>().then(|| cell.extract().ok())?;
    let real = |cell: Bound<'_, PyAny>| match cell.cast::<PyFloat>() {
        Ok(number) => Some(number.value()),
        Err(_) if cell.is_none() => Some(f64::NAN),
        Err(_) => {
            whole(cell).filter(|number: &i64| number.unsigned_abs() <= 1 << 53).map(|number| number as f64)
        }
    };
    if let Some(cells) = list.iter().map(whole).collect() {
        return Ok(Cells::Integers(cells));
    } else if let Some(cells) = list.iter().map(real).collect() {
        return Ok(Cells::Numbers(cells));
    }
    let (mut text, mut ends) = (String::new(), Vec::with_capacity(list.len()));
    for cell in list {
        spell(&cell, &mut text)?;
        ends.push(text.len());
    }
    Ok(Cells::Text(text, ends))
}

/// Appends `cell` as a file would have it, where a set is a list of labels.
fn spell(cell: &Bound<'_, PyAny>, text: &mut String) -> PyResult<()> {
    let is_set = cell.is_instance_of::<PySet>() || cell.is_instance_of::<PyFrozenSet>();
    let is_array = || cell.get_type().name().is_ok_and(|name| name == "ndarray");
    if cell.is_instance_of::<PyString>() || !(is_set || cell.is_instance_of::<PyList>() || is_array()) {
        return spell_label(cell, text);
    }
    let quoted = |member: PyResult<Bound<'_, PyAny>>| {
        let mut name = String::new();
        spell_label(&member?, &mut name)?;
        Ok(format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'")))
    };
    let mut members = cell.try_iter()?.map(quoted).collect::<PyResult<Vec<_>>>()?;
    // The order of a set differs from run to run.
    if is_set {
        members.sort_unstable();
    }
    *text += &format!("[{}]", members.join(", "));
    Ok(())
}

/// Appends `label` as a file would have it: nothing if it is missing.
pub fn spell_label(label: &Bound<'_, PyAny>, text: &mut String) -> PyResult<()> {
    if let Ok(string) = label.cast_exact::<PyString>() {
        *text += string.to_str()?;
    } else if let Ok(number) = label.cast::<PyFloat>() {
        Cells::Numbers(vec![number.value()]).spell(0, text);
    } else if !label.is_none() {
        *text += label.str()?.to_str()?;
    }
    Ok(())
}
