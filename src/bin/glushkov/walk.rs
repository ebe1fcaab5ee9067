//! From the paths on the command line to files. Folders are walked as ripgrep walks them.

use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use ignore::overrides::OverrideBuilder;

use crate::terminal::complain;

#[derive(clap::Args)]
pub struct Walk {
    /// In folders, take only the files that match this glob, or with ! those that do not; may be repeated
    #[arg(short, long)]
    glob: Vec<String>,

    /// In folders, take hidden files too
    #[arg(long)]
    hidden: bool,

    /// In folders, take what .gitignore, .ignore and .rgignore exclude too
    #[arg(long)]
    no_ignore: bool,
}

pub struct File {
    pub path: PathBuf,
    /// It was found in a folder, and not named.
    pub walked: bool,
}

impl Walk {
    /// The files, in order of their names within a folder, and whether some folder could not be read.
    pub fn files(&self, paths: &[PathBuf]) -> Result<(Vec<File>, bool), ignore::Error> {
        let mut globs = OverrideBuilder::new(".");
        self.glob.iter().try_for_each(|glob| globs.add(glob).map(drop))?;
        let (globs, mut files, mut failed) = (globs.build()?, Vec::new(), false);
        for path in paths {
            if !path.is_dir() || path == Path::new(crate::encoding::STDIN) {
                files.push(File { path: path.clone(), walked: false });
                continue;
            }
            let mut builder = WalkBuilder::new(path);
            builder.standard_filters(!self.no_ignore).hidden(!self.hidden).overrides(globs.clone());
            if !self.no_ignore {
                builder.add_custom_ignore_filename(".rgignore");
            }
            for entry in builder.sort_by_file_name(Ord::cmp).build() {
                match entry {
                    Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) => {
                        files.push(File { path: entry.into_path(), walked: true });
                    }
                    Ok(_) => {}
                    Err(error) => {
                        failed |= error.is_io();
                        complain(error);
                    }
                }
            }
        }
        Ok((files, failed))
    }
}
