//! A handle on the SAT solver that the `cadical` crate links.

use std::ffi::{c_int, c_void};

use ::cadical as _;

use super::catch;
use crate::Error;

unsafe extern "C-unwind" {
    fn ccadical_init() -> *mut c_void;
    fn ccadical_release(solver: *mut c_void);
    fn ccadical_reserve(solver: *mut c_void, variables: c_int);
    fn ccadical_add(solver: *mut c_void, literal: c_int);
    fn ccadical_assume(solver: *mut c_void, literal: c_int);
    fn ccadical_solve(solver: *mut c_void) -> c_int;
    fn ccadical_val(solver: *mut c_void, literal: c_int) -> c_int;
    fn ccadical_failed(solver: *mut c_void, literal: c_int) -> c_int;
    fn ccadical_set_terminate(
        solver: *mut c_void,
        data: *mut c_void,
        call: Option<unsafe extern "C" fn(*mut c_void) -> c_int>,
    );
    fn ccadical_set_learn(
        solver: *mut c_void,
        data: *mut c_void,
        longest: c_int,
        call: Option<unsafe extern "C" fn(*mut c_void, *const c_int)>,
    );
}

const SATISFIABLE: c_int = 10;
const UNSATISFIABLE: c_int = 20;

/// Follows a search. Neither method may panic.
pub(in crate::exact) trait Listener {
    fn must_stop(&mut self) -> bool;
    fn learned(&mut self, length: usize);
}

pub(in crate::exact) enum SatAnswer {
    /// The value of each input variable.
    Satisfiable(Vec<bool>),
    /// Some of the assumptions that cannot all hold; none if the clauses alone cannot.
    Core(Vec<i32>),
    Unknown,
}

/// After an exception it does nothing more, and every search gives that error.
pub(in crate::exact) struct Cadical {
    solver: Result<*mut c_void, Error>,
    input_count: c_int,
}

// SAFETY: the solver has no state tied to a thread, and every use takes `&mut self`.
unsafe impl Send for Cadical {}

impl Cadical {
    /// A solver with the variables `1..=input_count`.
    pub(in crate::exact) fn new(input_count: i32) -> Self {
        // SAFETY: this takes no argument.
        let mut handle = Self { solver: catch("CaDiCaL", || unsafe { ccadical_init() }), input_count };
        // SAFETY: the solver is live.
        let _ = handle.call(|solver| unsafe { ccadical_reserve(solver, input_count) });
        handle
    }

    /// Adds a clause of literals that are not 0.
    pub(in crate::exact) fn add_clause(&mut self, clause: &[i32]) {
        let _ = self.call(|solver| {
            // SAFETY: the solver is live, and 0 ends the clause.
            clause.iter().chain([&0]).for_each(|&literal| unsafe { ccadical_add(solver, literal) })
        });
    }

    pub(in crate::exact) fn solve<L: Listener>(
        &mut self,
        assumptions: &[i32],
        listener: &mut L,
    ) -> Result<SatAnswer, Error> {
        unsafe extern "C" fn must_stop<L: Listener>(listener: *mut c_void) -> c_int {
            // SAFETY: the pointer is the listener, which the search alone uses, one call at a time.
            unsafe { (*listener.cast::<L>()).must_stop().into() }
        }
        unsafe extern "C" fn learned<L: Listener>(listener: *mut c_void, clause: *const c_int) {
            // SAFETY: as above, and the clause ends with 0.
            unsafe {
                (*listener.cast::<L>()).learned((0..).take_while(|&place| *clause.add(place) != 0).count())
            }
        }
        let (listener, inputs) = (std::ptr::from_mut(listener).cast(), 1..=self.input_count);
        // SAFETY: the solver is live, and forgets the listener before it goes. Values are read only
        // after a satisfiable answer, and failed assumptions only after an unsatisfiable one.
        self.call(|solver| unsafe {
            ccadical_set_terminate(solver, listener, Some(must_stop::<L>));
            ccadical_set_learn(solver, listener, c_int::MAX, Some(learned::<L>));
            assumptions.iter().for_each(|&literal| ccadical_assume(solver, literal));
            let status = ccadical_solve(solver);
            ccadical_set_terminate(solver, std::ptr::null_mut(), None);
            ccadical_set_learn(solver, std::ptr::null_mut(), 0, None);
            match status {
                SATISFIABLE => {
                    SatAnswer::Satisfiable(inputs.map(|input| ccadical_val(solver, input) > 0).collect())
                }
                UNSATISFIABLE => SatAnswer::Core(
                    assumptions.iter().copied().filter(|&a| ccadical_failed(solver, a) == 1).collect(),
                ),
                _ => SatAnswer::Unknown,
            }
        })
    }

    /// A solver that has thrown is in no state to be freed, so it is leaked.
    fn call<T>(&mut self, call: impl FnOnce(*mut c_void) -> T) -> Result<T, Error> {
        let solver = self.solver.clone()?;
        catch("CaDiCaL", || call(solver)).inspect_err(|error| self.solver = Err(error.clone()))
    }
}

impl Drop for Cadical {
    fn drop(&mut self) {
        // SAFETY: the solver is live, and nothing uses it after this.
        let _ = self.call(|solver| unsafe { ccadical_release(solver) });
    }
}
