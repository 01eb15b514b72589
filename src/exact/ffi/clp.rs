//! A safe handle on Clp, the LP engine that `cbc-src` links.
//!
//! Only `Clp_dual` is used to solve: `Clp_initialSolve` would swap the process's SIGINT handler.

use std::ffi::{c_double, c_int, c_void};

use cbc_src as _;

use super::catch;
use crate::Error;

unsafe extern "C-unwind" {
    fn Clp_newModel() -> *mut c_void;
    fn Clp_deleteModel(model: *mut c_void);
    fn Clp_setLogLevel(model: *mut c_void, level: c_int);
    fn Clp_scaling(model: *mut c_void, mode: c_int);
    fn Clp_setPerturbation(model: *mut c_void, value: c_int);
    fn Clp_loadProblem(
        model: *mut c_void,
        columns: c_int,
        rows: c_int,
        starts: *const c_int,
        indices: *const c_int,
        elements: *const c_double,
        column_lower: *const c_double,
        column_upper: *const c_double,
        costs: *const c_double,
        row_lower: *const c_double,
        row_upper: *const c_double,
    );
    fn Clp_addRows(
        model: *mut c_void,
        count: c_int,
        lower: *const c_double,
        upper: *const c_double,
        starts: *const c_int,
        columns: *const c_int,
        elements: *const c_double,
    );
    fn Clp_chgColumnLower(model: *mut c_void, lower: *const c_double);
    fn Clp_chgColumnUpper(model: *mut c_void, upper: *const c_double);
    fn Clp_setMaximumIterations(model: *mut c_void, count: c_int);
    fn Clp_setDualObjectiveLimit(model: *mut c_void, limit: c_double);
    fn Clp_dual(model: *mut c_void, values_pass: c_int) -> c_int;
    fn Clp_status(model: *mut c_void) -> c_int;
    fn Clp_numberIterations(model: *mut c_void) -> c_int;
    fn Clp_copyinStatus(model: *mut c_void, statuses: *const u8);
    fn Clp_statusArray(model: *mut c_void) -> *mut u8;
    fn Clp_getColSolution(model: *mut c_void) -> *const c_double;
    fn Clp_getRowPrice(model: *mut c_void) -> *const c_double;
}

const BASIC: u8 = 1;
const AT_LOWER_BOUND: u8 = 3;
/// The bits of a status byte that say where the variable is.
const STATUS_BITS: u8 = 7;
/// Lets Clp perturb the costs at once; covering LPs are highly degenerate.
const ALWAYS_PERTURB: c_int = 50;

/// How a call of the dual simplex ended.
pub(in crate::exact) enum ClpEnding {
    Optimal,
    PastLimit,
    OutOfIterations,
    Failed,
}

/// A model whose rows all read `terms ≥ bound`. `columns` and `rows` always match Clp's sizes.
pub(in crate::exact) struct Clp {
    model: *mut c_void,
    columns: usize,
    rows: usize,
    /// Whether the solution arrays describe the present rows.
    is_solved: bool,
    /// The exception after which the model is left alone, and leaked.
    fault: Option<Error>,
}

// SAFETY: a model has no state tied to a thread, and `Clp` is not `Sync`.
unsafe impl Send for Clp {}

impl Clp {
    pub(in crate::exact) fn new(costs: &[f64]) -> Self {
        let starts = vec![0; costs.len() + 1];
        let none = std::ptr::null::<c_double>();
        // SAFETY: `starts` describes `costs.len()` empty columns, so no index or element is read,
        // and Clp takes null bounds as its defaults. It copies all that it is given.
        let made = catch("Clp", || unsafe {
            let model = Clp_newModel();
            Clp_setLogLevel(model, 0);
            Clp_loadProblem(
                model,
                costs.len() as c_int,
                0,
                starts.as_ptr(),
                std::ptr::null(),
                none,
                none,
                none,
                costs.as_ptr(),
                none,
                none,
            );
            Clp_scaling(model, 0);
            model
        });
        let model = made.clone().unwrap_or(std::ptr::null_mut());
        Self { model, columns: costs.len(), rows: 0, is_solved: false, fault: made.err() }
    }

    pub(in crate::exact) fn fault(&self) -> Option<&Error> {
        self.fault.as_ref()
    }

    /// Runs `change` on the model, unless that has thrown. It ends the last solution.
    fn change<T>(&mut self, change: impl FnOnce(*mut c_void) -> T) -> Option<T> {
        self.is_solved = false;
        let model = self.fault.is_none().then_some(self.model)?;
        catch("Clp", || change(model)).map_err(|error| self.fault = Some(error)).ok()
    }

    /// Adds `(terms, bound)` rows, which name no column twice. Unknown columns are left out.
    pub(in crate::exact) fn add_rows<T: Iterator<Item = (usize, f64)>>(
        &mut self,
        rows: impl Iterator<Item = (T, f64)>,
    ) {
        let (mut starts, mut columns, mut elements, mut lower) =
            (vec![0], Vec::new(), Vec::new(), Vec::new());
        for (terms, bound) in rows {
            for (column, element) in terms.filter(|&(column, _)| column < self.columns) {
                columns.push(column as c_int);
                elements.push(element);
            }
            starts.push(columns.len() as c_int);
            lower.push(bound);
        }
        let upper = vec![f64::MAX; lower.len()];
        // SAFETY: the arrays describe `lower.len()` rows over existing columns, and are copied.
        self.change(|model| unsafe {
            Clp_addRows(
                model,
                lower.len() as c_int,
                lower.as_ptr(),
                upper.as_ptr(),
                starts.as_ptr(),
                columns.as_ptr(),
                elements.as_ptr(),
            )
        });
        self.rows += lower.len();
    }

    /// Sets the bounds of each column from `bounds(column)`.
    pub(in crate::exact) fn set_bounds(&mut self, bounds: impl Fn(usize) -> (f64, f64)) {
        let (lower, upper): (Vec<f64>, Vec<f64>) = (0..self.columns).map(bounds).unzip();
        // SAFETY: both arrays have one entry per column, and are copied.
        self.change(|model| unsafe {
            Clp_chgColumnLower(model, lower.as_ptr());
            Clp_chgColumnUpper(model, upper.as_ptr());
        });
    }

    /// Runs the dual simplex from the last basis, and returns the iterations that it took.
    pub(in crate::exact) fn solve(
        &mut self,
        objective_limit: f64,
        max_iterations: usize,
    ) -> (ClpEnding, usize) {
        // SAFETY: the model is live, and `&mut self` keeps other threads away from it.
        let solved = self.change(|model| unsafe {
            Clp_setDualObjectiveLimit(model, objective_limit);
            Clp_setMaximumIterations(model, max_iterations as c_int);
            Clp_setPerturbation(model, ALWAYS_PERTURB);
            Clp_dual(model, 0);
            (Clp_status(model), Clp_numberIterations(model))
        });
        let Some((status, iterations)) = solved else { return (ClpEnding::Failed, 0) };
        self.is_solved = true;
        let ending = match status {
            0 => ClpEnding::Optimal,
            1 => ClpEnding::PastLimit,
            3 => ClpEnding::OutOfIterations,
            _ => ClpEnding::Failed,
        };
        (ending, iterations.max(0) as usize)
    }

    /// Says for each column and then each row whether it is basic. Missing entries are not.
    pub(in crate::exact) fn set_basis(&mut self, is_basic: &[bool]) {
        let status = |index: usize| if is_basic.get(index) == Some(&true) { BASIC } else { AT_LOWER_BOUND };
        let statuses: Vec<u8> = (0..self.columns + self.rows).map(status).collect();
        // SAFETY: `statuses` has one byte per column and row, and is copied.
        self.change(|model| unsafe { Clp_copyinStatus(model, statuses.as_ptr()) });
    }

    /// Whether each column and then each row is basic.
    pub(in crate::exact) fn basis(&self) -> Vec<bool> {
        let count = self.columns + self.rows;
        // SAFETY: the model is live unless it has a fault. Clp returns null or one byte per column and
        // row, which stay in place until the model changes, and that takes `&mut self`.
        let statuses = unsafe {
            let first = if self.fault.is_none() { Clp_statusArray(self.model) } else { std::ptr::null_mut() };
            if first.is_null() { &[] } else { std::slice::from_raw_parts(first, count) }
        };
        (0..count)
            .map(|index| statuses.get(index).is_some_and(|status| status & STATUS_BITS == BASIC))
            .collect()
    }

    /// One value per column; empty unless the rows are those of the last solve.
    pub(in crate::exact) fn values(&self) -> &[f64] {
        self.solution(Clp_getColSolution, self.columns)
    }

    /// One value per row; empty unless the rows are those of the last solve.
    pub(in crate::exact) fn duals(&self) -> &[f64] {
        self.solution(Clp_getRowPrice, self.rows)
    }

    fn solution(
        &self,
        getter: unsafe extern "C-unwind" fn(*mut c_void) -> *const c_double,
        length: usize,
    ) -> &[f64] {
        if !self.is_solved {
            return &[];
        }
        // SAFETY: after a solve the getter returns null or `length` numbers, which stay in place
        // until the model changes, and that takes `&mut self`.
        unsafe {
            let first = getter(self.model);
            if first.is_null() { &[] } else { std::slice::from_raw_parts(first, length) }
        }
    }
}

impl Drop for Clp {
    fn drop(&mut self) {
        // SAFETY: the model came from `Clp_newModel`, and nothing uses it after this.
        self.change(|model| unsafe { Clp_deleteModel(model) });
    }
}
