//! Safe handles on the C++ solvers. Every call that can throw is declared `C-unwind` and runs under
//! [`catch`], so no exception leaves this module.

#![allow(unsafe_code)]

#[cfg(feature = "sat")]
pub(super) mod cadical;
#[cfg(feature = "cbc")]
pub(super) mod cbc;
#[cfg(feature = "cbc")]
pub(super) mod clp;

use std::ffi::{c_int, c_void};

use crate::Error;

unsafe extern "C" {
    fn domination_catch(call: unsafe extern "C-unwind" fn(*mut c_void), context: *mut c_void) -> c_int;
}

/// Runs `call`, which must not panic, and reports a C++ exception in it as a failure of `solver`.
fn catch<T, F: FnOnce() -> T>(solver: &str, call: F) -> Result<T, Error> {
    unsafe extern "C-unwind" fn run<T, F: FnOnce() -> T>(context: *mut c_void) {
        // SAFETY: `context` is the pair below, which outlives this call and is not used during it.
        let (call, result) = unsafe { &mut *context.cast::<(Option<F>, Option<T>)>() };
        *result = call.take().map(|call| call());
    }
    let mut pair = (Some(call), None);
    // SAFETY: the C++ function calls `run` once with the pointer, and lets nothing unwind past it.
    let code = unsafe { domination_catch(run::<T, F>, (&raw mut pair).cast()) };
    let cause = if code == 1 { "ran out of memory" } else { "threw a C++ exception" };
    pair.1.ok_or_else(|| Error::Engine(format!("{solver} {cause}")))
}

#[cfg(all(test, target_os = "linux", target_pointer_width = "64"))]
mod tests {
    use super::*;

    unsafe extern "C-unwind" {
        /// `operator new(unsigned long)`.
        fn _Znwm(bytes: usize) -> *mut c_void;
        /// Throws `std::bad_cast`.
        fn __cxa_bad_cast();
    }

    #[test]
    fn exceptions_become_errors() {
        assert_eq!(catch("it", || 7), Ok(7));
        // SAFETY: both functions take any argument, and only throw.
        let (oversized, other) = unsafe {
            let allocate = std::hint::black_box(_Znwm as unsafe extern "C-unwind" fn(usize) -> *mut c_void);
            (catch("it", || allocate(usize::MAX / 2)), catch("it", || __cxa_bad_cast()))
        };
        assert_eq!(oversized, Err(Error::Engine("it ran out of memory".into())));
        assert_eq!(other, Err(Error::Engine("it threw a C++ exception".into())));
    }
}
