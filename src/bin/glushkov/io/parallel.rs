//! Works on a list with all cores, and takes the results in order.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

use super::terminal::{advance, show_progress};

/// As much as a main thread usually has. The default of 2 MiB is too little for the deepest patterns
/// and expressions in a build without optimisation.
const STACK_SIZE: usize = 8 << 20;

pub fn worker() -> thread::Builder {
    thread::Builder::new().stack_size(STACK_SIZE)
}

#[derive(clap::Args, Clone, Copy)]
pub struct Threads {
    /// The most threads to use [default: one for each core]
    #[arg(short = 'j', long, value_name = "NUM")]
    threads: Option<NonZeroUsize>,
}

impl Threads {
    pub fn count(self) -> usize {
        self.threads.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get)
    }

    /// `noun` names the items in the display of progress.
    pub fn map<T: Sync, R: Send>(
        self,
        items: &[T],
        noun: &str,
        work: impl Fn(&T) -> R + Sync,
        mut take: impl FnMut(R),
    ) {
        show_progress(&format!("{{bar:30}} {{pos}} of {{len}} {noun}"), Some(items.len() as u64));
        let (next, (sender, results)) = (AtomicUsize::new(0), mpsc::channel());
        let take_items = |sender: mpsc::Sender<(usize, R)>| {
            while let index = next.fetch_add(1, Relaxed)
                && let Some(item) = items.get(index)
            {
                _ = sender.send((index, work(item)));
                advance(1);
            }
        };
        thread::scope(|scope| {
            let spawn = |_| {
                let sender = sender.clone();
                worker().spawn_scoped(scope, move || take_items(sender)).ok()
            };
            // If the system refuses a thread, the others do its share, or else this one does all.
            match (0..self.count().min(items.len())).map_while(spawn).count() {
                0 => take_items(sender),
                _ => drop(sender),
            }
            let (mut held, mut turn): (BTreeMap<usize, R>, usize) = (BTreeMap::new(), 0);
            for (index, result) in results {
                held.insert(index, result);
                while let Some(result) = held.remove(&turn) {
                    take(result);
                    turn += 1;
                }
            }
        });
    }
}
