//! `glushkov find`.
//!
//! The inputs are cut into jobs (`cut`). Each thread takes a job, reads and searches it (`work`),
//! and hands its output over to be printed in order (`order`).

mod args;
mod buffer;
mod clean;
mod competition;
mod cut;
mod damage;
mod hit;
mod input;
mod listing;
mod locate;
mod notes;
mod open;
mod order;
mod output;
mod patterns;
mod query;
mod reading;
mod sequences;
mod streams;
mod text;
mod work;

use std::error::Error;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::{Mutex, OnceLock};
use std::thread;

use crate::io::encoding::STDIN;
use crate::io::parallel;
use crate::io::terminal::{ERROR, complain, emit_or_exit, show_progress};
use crate::io::walk::File;
pub use args::Args;
use args::Show;
use buffer::Buffer;
use clean::Cleaning;
use cut::Cutter;
use order::Order;
use output::format::Format;
use patterns::Patterns;
use query::Query;
use work::Worker;

/// A pipe is read by one thread at a time, and more than these would only hold buffers.
const MOST_THREADS_FOR_A_PIPE: usize = 8;

pub fn run(args: &Args) -> Result<u8, Box<dyn Error>> {
    args.check()?;
    let (patterns, paths) = (Patterns::read(args)?, args.paths());
    let format = Format::new(
        args,
        &patterns,
        paths.len() > 1 || paths.iter().any(|path| path != Path::new(STDIN) && path.is_dir()),
    );
    let compile = |reading| Query::new(&patterns, reading, args, &format);
    let query = compile(patterns.reading)
        .map_err(|error| patterns.blame(&error) + &notes::on_error(&patterns, args))?;
    patterns.warnings().chain(format.warnings()).for_each(complain);
    let cleaning = Cleaning {
        checks_encoding: !args.text,
        mends_line_ends: !args.binary,
        keeps_offsets: format.needs_offsets(),
    };
    let is_typed = io::stdin().is_terminal() && paths.iter().any(|path| path == Path::new(STDIN));
    if !is_typed && !args.sequences.fasta {
        show_progress("{spinner} {decimal_bytes} searched", None);
    }
    let (files, failed) = args.walk.files(&paths)?;
    if !is_typed && args.sequences.fasta {
        show_progress_in_records(&files);
    }
    emit_or_exit(&format.header(), 0);
    let cutter = Mutex::new(Cutter::new(&files, &query, args));
    let (order, of_letters) = (Order::new(&format), OnceLock::new());

    let next_job = |buffer: &mut Buffer| cutter.lock().unwrap().next_job(buffer);
    let work = || {
        let compile_letters =
            || compile(patterns.reading.of_letters()).map_err(|error| error.to_string());
        let worker = Worker {
            query: &query,
            query_of_letters: &|| of_letters.get_or_init(compile_letters).as_ref(),
            patterns: patterns.texts.len(),
            strands: args.sequences.strands(),
            format: &format,
            cleaning,
            order: &order,
        };
        let mut buffer = Buffer::default();
        while let Some(job) = next_job(&mut buffer) {
            worker.run(job, &mut buffer);
        }
    };
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        for _ in 1..threads(args, &files) {
            let _ = parallel::worker().spawn_scoped(scope, work);
        }
        work();
    });
    let mut outcome = order.outcome();
    outcome.failed |= failed;
    notes::print(&patterns, args, &outcome);
    Ok(if outcome.failed { ERROR } else { u8::from(!outcome.found) })
}

/// A byte counts once when it is read, and once when it has been searched.
fn show_progress_in_records(files: &[File]) {
    let len =
        |file: &File| file.path.metadata().ok().filter(|it| it.is_file()).map(|it| 2 * it.len());
    match files.iter().map(len).sum() {
        Some(total) => show_progress("{bar:30} {percent}% after {elapsed}", Some(total)),
        None => show_progress("{spinner} searching for {elapsed}", None),
    }
}

fn threads(args: &Args, files: &[File]) -> usize {
    let wanted = args.threads.count();
    let is_pipe = |File { path, walked }: &File| {
        !walked && (path == Path::new(STDIN) || path.metadata().is_ok_and(|it| !it.is_file()))
    };
    match args.limit() {
        // Which matches are the first few depends on all earlier jobs.
        Some(_) if args.show() == Show::Matches => 1,
        // Another thread might be waiting for input that is not needed any more.
        Some(_) if files.iter().any(is_pipe) => 1,
        _ if files.len() == 1 && is_pipe(&files[0]) => wanted.min(MOST_THREADS_FOR_A_PIPE),
        _ => wanted,
    }
}
