//! The `glushkov` command.

mod check;
mod diagnosis;
mod encoding;
mod find;
mod fix;
mod parallel;
mod request;
mod terminal;

use clap::Parser;

/// Regular expressions in linear time, with overlapping matches and lookaround
#[derive(Parser)]
#[command(name = "glushkov", version)]
enum Command {
    Find(find::Args),
    Check(check::Args),
    Fix(fix::Args),
}

fn main() {
    let result = match Command::parse() {
        Command::Find(args) => find::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Fix(args) => fix::run(&args),
    };
    terminal::exit(result.unwrap_or_else(|error| {
        terminal::complain(error);
        terminal::ERROR
    }))
}
