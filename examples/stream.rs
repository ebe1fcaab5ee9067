//! Prints the offsets of every match in standard input, which it never holds whole:
//! `cargo run --example stream ana < examples/sample.txt`.

use std::error::Error;
use std::io::{self, BufRead, Write};

use glushkov::bytes::{Regex, Spans};

fn main() -> Result<(), Box<dyn Error>> {
    let pattern = std::env::args().nth(1).ok_or("usage: stream PATTERN < FILE")?;
    let mut stream = Regex::new(&pattern)?.stream()?;
    let mut input = io::stdin().lock();
    loop {
        let chunk = input.fill_buf()?;
        let len = chunk.len();
        if len == 0 {
            return Ok(print(stream.finish())?);
        }
        print(stream.feed(chunk))?;
        input.consume(len);
    }
}

fn print(mut spans: Spans) -> io::Result<()> {
    spans.try_for_each(|span| writeln!(io::stdout(), "{:?}", span.range()))
}
