//! The command, run as a user runs it.

#![cfg(feature = "cli")]

mod analysis;
mod audit;
mod competition;
mod dialects;
mod explain;
mod files;
mod find;
mod manual;
mod notes;
mod output;
mod packed;
mod sequences;
mod stdout;
mod streams;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::{fs, thread};

use serde_json::Value;
use tempfile::TempDir;

/// A folder to run the command in, and the arguments that come first.
struct Folder(TempDir, &'static [&'static str]);

struct Outcome {
    stdout: String,
    stderr: String,
    status: i32,
}

/// The command under test. `GLUSHKOV` names another build of it, such as one that was installed.
fn program() -> PathBuf {
    std::env::var_os("GLUSHKOV").unwrap_or(env!("CARGO_BIN_EXE_glushkov").into()).into()
}

impl Folder {
    fn new(first: &'static [&'static str], files: &[(&str, &[u8])]) -> Folder {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        Folder(folder, first)
    }

    fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(program());
        command.current_dir(&self.0).args(self.1).args(args);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    fn spawn(&self, args: &[&str]) -> Child {
        self.command(args).spawn().unwrap()
    }

    fn run(&self, args: &[&str], input: &[u8]) -> Outcome {
        let mut child = self.spawn(args);
        let mut stdin = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            // The command need not read all of it.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let status = output.status.code().unwrap();
        Outcome { stdout: text(&output.stdout), stderr: text(&output.stderr), status }
    }
}

fn records(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
