//! Standard output, or a file in its place.

use std::io::{self, Write};
use std::path::Path;

use domination::front::Failure;
use domination::front::files::{self, is_standard_stream};

/// Writes to the file at `path`, or to stdout without one.
pub fn write(
    path: Option<&Path>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    match path.filter(|path| !is_standard_stream(path)) {
        Some(path) => files::write(path, fill),
        None => {
            let mut stdout = io::stdout().lock();
            fill(&mut stdout)
                .and_then(|()| stdout.flush())
                .map_err(|error| Failure::writing("the output", &error))
        }
    }
}

pub fn print(text: &str) -> Result<(), Failure> {
    write(None, |stdout| stdout.write_all(text.as_bytes()))
}
