//! The `glushkov` command.

mod find;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::{self, ExitCode};

use clap::Parser;

/// Regular expressions in linear time, with overlapping matches and lookaround.
#[derive(Parser)]
#[command(name = "glushkov", version)]
enum Command {
    Find(find::Args),
}

/// The exit status of every subcommand after an error.
const ERROR: u8 = 2;

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Find(args) => find::run(&args),
    };
    result.unwrap_or_else(|error| {
        complain(error);
        ExitCode::from(ERROR)
    })
}

fn complain(message: impl Display) {
    // If standard error is gone too, the exit status has to tell.
    let _ = writeln!(io::stderr(), "glushkov: {message}");
}

/// Writes to standard output at once. If that fails it ends the program, quietly for a closed pipe.
fn emit(bytes: &[u8]) {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => process::exit(0),
        Err(error) => {
            complain(format_args!("standard output: {error}"));
            process::exit(ERROR.into());
        }
    }
}
