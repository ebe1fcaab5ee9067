//! Replaces a file in one step, so that a reader or a crash never sees half of it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// A symbolic link is followed, and the file keeps its permissions.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("not written, as it is read-only"));
    }
    let path = if old.is_some() { path.canonicalize()? } else { std::path::absolute(path)? };
    let folder = path.parent().unwrap_or(&path);
    // Not `tempfile_in`, whose file only its owner may read.
    let mut new =
        tempfile::Builder::new().prefix(".glushkov-").make_in(folder, |it| File::create_new(it))?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and it is root that would otherwise take it.
            _ = fchown(new.as_file(), Some(old.uid()), Some(old.gid()));
        }
        new.as_file().set_permissions(old.permissions())?;
    }
    new.write_all(contents)?;
    new.as_file().sync_all()?;
    new.persist(&path)?;
    Ok(())
}
