//! The calls of CBC that can throw. `coin_cbc` declares them as if they could not.

use std::ffi::{CStr, c_char, c_double, c_int, c_void};
use std::mem::ManuallyDrop;

use cbc_src as _;
use coin_cbc::raw::Model;

use super::catch;
use crate::Error;

unsafe extern "C-unwind" {
    fn Cbc_loadProblem(
        model: *mut c_void,
        columns: c_int,
        rows: c_int,
        starts: *const c_int,
        indices: *const c_int,
        values: *const c_double,
        column_lower: *const c_double,
        column_upper: *const c_double,
        costs: *const c_double,
        row_lower: *const c_double,
        row_upper: *const c_double,
    );
    fn Cbc_newModel() -> *mut c_void;
    fn Cbc_setInteger(model: *mut c_void, column: c_int);
    fn Cbc_setParameter(model: *mut c_void, name: *const c_char, value: *const c_char);
    fn Cbc_solve(model: *mut c_void) -> c_int;
}

/// A column's cost and bounds, and its entries by rising row.
pub(in crate::exact) struct CbcColumn {
    pub(in crate::exact) cost: f64,
    pub(in crate::exact) range: [f64; 2],
    pub(in crate::exact) is_integer: bool,
    pub(in crate::exact) entries: Vec<(c_int, f64)>,
}

/// Runs `call` on the pointer of `model`. After an exception the model may be broken, so it is leaked.
fn change(model: Model, call: impl FnOnce(*mut c_void)) -> Result<Model, Error> {
    const { assert!(size_of::<Model>() == size_of::<*mut c_void>()) };
    let model = ManuallyDrop::new(model);
    // SAFETY: the pointer is the model's one field, and fills it.
    let pointer = unsafe { std::mem::transmute_copy(&*model) };
    catch("CBC", || call(pointer)).map(|()| ManuallyDrop::into_inner(model))
}

/// Loads rows that read `entries ≥ bound`. Entries in unknown rows are left out.
pub(in crate::exact) fn load(columns: &[CbcColumn], bounds: &[f64]) -> Result<Model, Error> {
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for column in columns {
        let known = column.entries.iter().filter(|entry| (0..bounds.len() as c_int).contains(&entry.0));
        indices.extend(known.clone().map(|entry| entry.0));
        values.extend(known.map(|entry| entry.1));
        starts.push(indices.len() as c_int);
    }
    let each = |field: fn(&CbcColumn) -> f64| columns.iter().map(field).collect::<Vec<f64>>();
    let (lower, upper, costs) = (each(|c| c.range[0]), each(|c| c.range[1]), each(|c| c.cost));
    // SAFETY: this takes no argument, and a model is nothing but the pointer that it returns.
    let model = catch("CBC", || unsafe { std::mem::transmute::<*mut c_void, Model>(Cbc_newModel()) })?;
    // SAFETY: the arrays describe `columns.len()` columns over `bounds.len()` rows, and are copied.
    // Null stands for no upper bounds.
    change(model, |model| unsafe {
        Cbc_loadProblem(
            model,
            columns.len() as c_int,
            bounds.len() as c_int,
            starts.as_ptr(),
            indices.as_ptr(),
            values.as_ptr(),
            lower.as_ptr(),
            upper.as_ptr(),
            costs.as_ptr(),
            bounds.as_ptr(),
            std::ptr::null(),
        );
        (0..)
            .zip(columns)
            .filter(|(_, column)| column.is_integer)
            .for_each(|(index, _)| Cbc_setInteger(model, index));
    })
}

pub(in crate::exact) fn solve(model: Model, parameters: &[(&CStr, &CStr)]) -> Result<Model, Error> {
    // SAFETY: the model is live and owned, and the strings are copied.
    change(model, |model| unsafe {
        parameters.iter().for_each(|(name, value)| Cbc_setParameter(model, name.as_ptr(), value.as_ptr()));
        Cbc_solve(model);
    })
}
