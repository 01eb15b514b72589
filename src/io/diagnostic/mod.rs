//! Errors and notes, with the settings that read a file otherwise.

mod error;
mod note;
mod wording;

pub use error::{ReadError, ReadErrorKind};
pub(crate) use error::{Result, at_most};
pub use note::{Choice, Note, ReadOption};
pub(crate) use wording::{Escaped, counted, listed, quote};
