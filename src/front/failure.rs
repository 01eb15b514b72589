//! Why a run gives no answer.

use std::fmt::Display;
use std::io;

use crate::Error;

#[derive(Debug)]
pub struct Failure {
    pub message: String,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Bad input, or options that do not go together.
    Input,
    /// An option that does not exist, or a value of the wrong kind.
    Usage,
    /// A file could not be read or written.
    Io(io::ErrorKind),
    Engine,
}

impl Failure {
    /// An error while writing to `target`.
    pub fn writing(target: impl Display, error: &io::Error) -> Self {
        Self { message: format!("cannot write {target}: {error}"), cause: Cause::Io(error.kind()) }
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self { message, cause: Cause::Input }
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let cause = if matches!(error, Error::Engine(_)) { Cause::Engine } else { Cause::Input };
        Self { message: error.to_string(), cause }
    }
}
