//! Standard output, standard error, and what differs when they are a terminal.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, IsTerminal, Read, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{process, thread};

use anstream::AutoStream;
use clap::ColorChoice;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// The exit status of every subcommand after an error.
pub const ERROR: u8 = 2;
/// What a shell reports for a program that a closed pipe has killed.
const CLOSED_PIPE: u8 = 141;
/// A run that is over sooner shows no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(700);

static PROGRESS: OnceLock<ProgressBar> = OnceLock::new();

#[derive(clap::Args, Clone, Copy)]
pub struct Style {
    /// Print JSON Lines
    #[arg(long)]
    pub json: bool,

    /// When to use colour; auto means on a terminal, unless NO_COLOR is set
    #[arg(long, alias = "colour", value_name = "WHEN", default_value_t = ColorChoice::Auto)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    color: ColorChoice,
}

impl Style {
    pub fn has_color(self) -> bool {
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => takes_color(),
        }
    }
}

/// Whether standard output gets colour, if no option says.
pub fn takes_color() -> bool {
    AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
}

pub fn complain(message: impl Display) {
    let message = message.to_string();
    let lines: Vec<Cow<'_, str>> = message.lines().map(printable).collect();
    // If standard error is gone too, the exit status has to tell.
    _ = beside_progress(|| writeln!(io::stderr(), "glushkov: {}", lines.join("\n")));
}

/// Writes to standard output at once. If that fails it ends the program, quietly for a closed pipe.
pub fn emit(bytes: &[u8]) {
    emit_or_exit(bytes, CLOSED_PIPE);
}

/// The same, with this exit status for a closed pipe.
pub fn emit_or_exit(bytes: &[u8], status: u8) {
    static IS_TERMINAL: OnceLock<bool> = OnceLock::new();
    let write = || {
        let mut stdout = io::stdout().lock();
        // `Stdout` reports success if its descriptor is not open for writing. A `File` does not.
        #[cfg(unix)]
        {
            use std::{fs::File, os::fd::AsFd};
            static FILE: OnceLock<io::Result<File>> = OnceLock::new();
            if let Ok(file) =
                FILE.get_or_init(|| stdout.as_fd().try_clone_to_owned().map(File::from))
            {
                return (&*file).write_all(bytes);
            }
        }
        stdout.write_all(bytes).and_then(|()| stdout.flush())
    };
    let shares_screen =
        !bytes.is_empty() && *IS_TERMINAL.get_or_init(|| io::stdout().is_terminal());
    match if shares_screen { beside_progress(write) } else { write() } {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => exit(status),
        Err(error) => {
            complain(format_args!("standard output: {error}"));
            exit(ERROR);
        }
    }
}

pub fn exit(status: u8) -> ! {
    if let Some(bar) = PROGRESS.get() {
        bar.finish_and_clear();
    }
    process::exit(status.into())
}

/// Spells out the characters that would drive a terminal, or reorder what it shows.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| {
        c.is_control() && c != '\t'
            || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(is_unsafe) {
        return text.into();
    }
    text.chars()
        .map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// From now on, shows what `advance` has counted, if the run lasts and standard error is a terminal.
pub fn show_progress(template: &str, total: Option<u64>) {
    let Some(style) =
        ProgressStyle::with_template(template).ok().filter(|_| io::stderr().is_terminal())
    else {
        return;
    };
    let bar = PROGRESS.get_or_init(|| {
        ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden()).with_style(style)
    });
    _ = thread::Builder::new().spawn(|| {
        thread::sleep(PROGRESS_DELAY);
        bar.set_draw_target(ProgressDrawTarget::stderr());
        bar.enable_steady_tick(Duration::from_millis(100));
    });
}

pub fn advance(amount: u64) {
    if let Some(bar) = PROGRESS.get() {
        bar.inc(amount);
    }
}

/// Counts the bytes that a reader gives, and shows them as progress.
#[derive(Clone, Default)]
pub struct Gauge(Arc<AtomicU64>);

impl Gauge {
    pub fn watch(&self, reader: impl Read + Send + 'static) -> Box<dyn Read + Send> {
        Box::new(Watched(reader, self.clone()))
    }

    /// The bytes since the last call.
    pub fn take(&self) -> u64 {
        self.0.swap(0, Relaxed)
    }
}

struct Watched<R>(R, Gauge);

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.0.read(buffer)?;
        self.1.0.fetch_add(len as u64, Relaxed);
        advance(len as u64);
        Ok(len)
    }
}

fn beside_progress<T>(write: impl FnOnce() -> T) -> T {
    match PROGRESS.get() {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}
