//! Exit codes, errors and notes.

use std::fmt::Display;
use std::io::{self, Write};

use domination::front::{Cause, Failure, Host};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// A set, or a passed check.
    Found = 0,
    NotFound = 1,
    BadInput = 2,
}

impl Status {
    pub fn found_if(is_found: bool) -> Self {
        if is_found { Self::Found } else { Self::NotFound }
    }

    /// Ends the process without C++ destructors, under which an abandoned CBC call may still run.
    pub fn exit(self) -> ! {
        signal_hook::low_level::exit(self as i32)
    }
}

/// Tells of a failure, unless whoever reads the output has only seen enough.
pub fn report(failure: Failure) -> Status {
    if failure.cause == Cause::Io(io::ErrorKind::BrokenPipe) {
        return Status::Found;
    }
    tell(format_args!("error: {}\n", failure.message));
    Status::BadInput
}

/// The host of a command that does not search.
pub struct Stderr;

impl Host for Stderr {
    fn note(&self, message: String) {
        note(message);
    }
}

pub fn note(message: impl Display) {
    tell(format_args!("note: {message}\n"));
}

/// Writes to stderr. If that fails there is nobody left to tell.
pub fn tell(text: impl Display) {
    let _ = io::stderr().write_all(text.to_string().as_bytes());
}
