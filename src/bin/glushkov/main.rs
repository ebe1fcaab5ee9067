//! The `glushkov` command.

mod audit;
mod explain;
mod find;
mod io;
mod manual;
mod redos;

use std::env;
use std::ffi::OsString;

use clap::{ColorChoice, CommandFactory, Parser};
use clap_complete::Shell;

use io::terminal;
use redos::{check, fix};

/// Find overlapping regex matches, and find and repair patterns that are slow in other engines
#[derive(Parser)]
#[command(
    name = "glushkov",
    version,
    after_help = r"Examples:
  glushkov find ana examples/sample.txt
  glushkov check '(a+)+$'
  glushkov fix '\s+$'
  glushkov audit examples"
)]
enum Command {
    Find(Box<find::Args>),
    Check(check::Args),
    Fix(fix::Args),
    Audit(audit::Args),
    Explain(explain::Args),
    /// Print a script that completes this command in a shell
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Print the man page
    Man,
}

fn main() {
    let command = Command::try_parse_from(arguments()).unwrap_or_else(|error| leave(&error));
    let result = match command {
        Command::Find(args) => find::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Fix(args) => fix::run(&args),
        Command::Audit(args) => audit::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Completions { shell } => manual::completions(shell, Command::command()),
        Command::Man => manual::man(Command::command()),
    };
    terminal::exit(result.unwrap_or_else(|error| {
        terminal::complain(error);
        terminal::ERROR
    }))
}

/// Prints the help, the version or what is wrong with the arguments. clap would not report a
/// failed write.
fn leave(message: &clap::Error) -> ! {
    if message.use_stderr() {
        message.exit();
    }
    let text = message.render();
    let text = if terminal::takes_color() { text.ansi().to_string() } else { text.to_string() };
    terminal::emit_or_exit(text.as_bytes(), 0);
    terminal::exit(0)
}

/// The arguments, with `--color always` as `--color=always`. The option takes a value only after
/// `=`, or else `--color PATTERN` would lose its pattern.
fn arguments() -> Vec<OsString> {
    let is_choice = |word: &OsString| word.to_string_lossy().parse::<ColorChoice>().is_ok();
    let (mut given, mut joined) = (env::args_os().peekable(), Vec::new());
    while let Some(mut word) = given.next_if(|word| word != "--") {
        let is_pattern = joined.last().is_some_and(|last| last == "-e" || last == "--regexp");
        if (word == "--color" || word == "--colour")
            && !is_pattern
            && let Some(choice) = given.next_if(is_choice)
        {
            word.push("=");
            word.push(choice);
        }
        joined.push(word);
    }
    joined.extend(given);
    joined
}
