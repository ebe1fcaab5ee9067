//! `glushkov find`.
//!
//! The inputs are cut into jobs (`cut`). Each thread takes a job, reads and searches it (`work`),
//! and hands its output over to be printed in order (`order`).

mod args;
mod buffer;
mod cut;
mod input;
mod label;
mod locate;
mod order;
mod print;
mod query;
mod work;

use std::error::Error;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread;

pub use args::Args;
use args::{STDIN, Show};
use buffer::Buffer;
use cut::{Cutter, Ways};
use order::Order;
use print::Format;
use query::Query;
use work::Worker;

/// A pipe is read by one thread at a time, and more than these would only hold buffers.
const MOST_THREADS_FOR_A_PIPE: usize = 8;

pub fn run(args: &Args) -> Result<u8, Box<dyn Error>> {
    let query = Query::new(args.patterns()?, args)?;
    let paths = args.paths();
    let format = Format::new(args, paths.len());
    let ways = Ways { cut: query.stays_within_lines(), stream: query.stream().is_some() };
    let cutter = Mutex::new(Cutter::new(&paths, ways, args.limit()));
    let order = Order::new(format);

    let next_job = |buffer: &mut Buffer| cutter.lock().unwrap().next_job(buffer);
    let work = || {
        let worker = Worker { query: &query, format, order: &order };
        let mut buffer = Buffer::default();
        while let Some(job) = next_job(&mut buffer) {
            worker.run(job, &mut buffer);
        }
    };
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        for _ in 1..threads(args, &paths) {
            let _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    Ok(order.exit_status())
}

fn threads(args: &Args, paths: &[PathBuf]) -> usize {
    let wanted = args.threads.or_else(|| thread::available_parallelism().ok());
    let wanted = wanted.map_or(1, NonZeroUsize::get);
    let is_pipe = |path: &PathBuf| {
        path == Path::new(STDIN) || path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir())
    };
    match args.limit() {
        // Which matches are the first few depends on all earlier jobs.
        Some(_) if args.show() == Show::Matches => 1,
        // Another thread might be waiting for input that is not needed any more.
        Some(_) if paths.iter().any(is_pipe) => 1,
        _ if paths.len() == 1 && is_pipe(&paths[0]) => wanted.min(MOST_THREADS_FOR_A_PIPE),
        _ => wanted,
    }
}
