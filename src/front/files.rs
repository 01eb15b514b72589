//! Files that are replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::Failure;

pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    replace(path, fill).map_err(|error| Failure::writing(path.display(), &error))
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Fails now, not after a long search, if `path` cannot be written or is one of the `inputs`.
pub fn probe(path: &Path, inputs: &[&Path]) -> Result<(), Failure> {
    let target = resolve(path);
    let result = if is_standard_stream(path) || path.is_dir() {
        Err(io::Error::other("it is not a file"))
    } else if is_special(path) {
        Ok(())
    } else if inputs.iter().any(|input| resolve(input) == target) {
        Err(io::Error::other("it is an input of this run"))
    } else {
        draft(&target).map(drop)
    };
    result.map_err(|error| Failure::writing(path.display(), &error))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    if is_special(path) {
        return fill(&mut File::options().append(true).open(path)?);
    }
    let target = resolve(path);
    let mut draft = draft(&target)?;
    fill(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}

/// Whether `path` is a device, a pipe or an open descriptor, which must be written in place.
fn is_special(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|stream| path.starts_with(stream))
        || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// The file behind any links.
fn resolve(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

/// A temporary file beside `target`, with its permissions if it exists.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| File::create_new(path);
    let draft = tempfile::Builder::new().prefix(".domination-").make_in(folder, create)?;
    if let Ok(existing) = fs::metadata(target) {
        if existing.permissions().readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        draft.as_file().set_permissions(existing.permissions())?;
    }
    Ok(draft)
}
