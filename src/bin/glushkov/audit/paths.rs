//! Names for a file that do not depend on how its path was typed.

use std::io;
use std::path::{Path, PathBuf};

/// The real path of the file's folder, and its name there. The file need not exist.
pub fn locate(file: &Path) -> io::Result<PathBuf> {
    let folder = file.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    Ok(folder.canonicalize()?.join(file.file_name().unwrap_or_default()))
}

/// The way from the folder `base` to `file`, with `/` on every system. Both are real paths.
pub fn relative(file: &Path, base: &Path) -> String {
    let shared = file.iter().zip(base).take_while(|(a, b)| a == b).count();
    let up = base.iter().skip(shared).map(|_| "..".into());
    let steps: Vec<_> = up.chain(file.iter().skip(shared).map(|it| it.to_string_lossy())).collect();
    steps.join("/")
}
