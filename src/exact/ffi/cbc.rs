//! The calls of CBC that can throw. `coin_cbc` declares them as if they could not.

use std::ffi::{c_double, c_int, c_void};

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
    fn Cbc_solve(model: *mut c_void) -> c_int;
}

/// A column's cost and bounds, and its entries by rising row.
pub(in crate::exact) struct CbcColumn {
    pub(in crate::exact) cost: f64,
    pub(in crate::exact) range: [f64; 2],
    pub(in crate::exact) entries: Vec<(c_int, f64)>,
}

fn pointer(model: &mut Model) -> *mut c_void {
    const { assert!(size_of::<Model>() == size_of::<*mut c_void>()) };
    // SAFETY: the pointer is the model's one field, and fills it.
    unsafe { std::mem::transmute_copy(model) }
}

/// Loads rows that read `entries ≥ bound`. Entries in unknown rows are left out.
pub(in crate::exact) fn load(model: &mut Model, columns: &[CbcColumn], bounds: &[f64]) -> Result<(), Error> {
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for column in columns {
        let known = column.entries.iter().filter(|entry| (0..bounds.len() as c_int).contains(&entry.0));
        indices.extend(known.clone().map(|entry| entry.0));
        values.extend(known.map(|entry| entry.1));
        starts.push(indices.len() as c_int);
    }
    let each = |field: fn(&CbcColumn) -> f64| columns.iter().map(field).collect::<Vec<f64>>();
    let (lower, upper, costs) = (each(|c| c.range[0]), each(|c| c.range[1]), each(|c| c.cost));
    let model = pointer(model);
    // SAFETY: the arrays describe `columns.len()` columns over `bounds.len()` rows, and are copied.
    // Null stands for no upper bounds.
    catch("CBC", || unsafe {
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
        )
    })
}

pub(in crate::exact) fn solve(model: &mut Model) -> Result<(), Error> {
    let model = pointer(model);
    // SAFETY: the model is live, and borrowed mutably.
    catch("CBC", || unsafe { Cbc_solve(model) }).map(drop)
}
