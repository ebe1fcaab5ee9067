//! One job, from reading to formatted output.

use std::io::{self, Read};

use super::args::Show;
use super::buffer::Buffer;
use super::clean::{Cleaner, Cleaning};
use super::cut::{Job, Work};
use super::input::Input;
use super::listing::Listing;
use super::locate::line_breaks;
use super::open::Reader;
use super::order::{Order, Output};
use super::output::format::Format;
use super::output::row::Site;
use super::query::Query;
use super::sequences::bases::Strand;
use super::sequences::batch::Batch;
use super::sequences::records::in_record;
use super::sequences::search::each_strand;
use super::text::Text;

/// What all jobs have in common.
pub struct Worker<'a, 'p> {
    pub query: &'a Query,
    /// The query for a record that is not DNA or RNA.
    pub query_of_letters: &'a dyn Fn() -> Result<&'a Query, &'a String>,
    pub patterns: usize,
    pub strands: &'static [Strand],
    pub format: &'a Format<'a>,
    pub cleaning: Cleaning,
    pub order: &'a Order<'p>,
}

impl<'p> Worker<'_, 'p> {
    pub fn run(&self, job: Job<'p>, buffer: &mut Buffer) {
        let Job { ticket, part, input, start, work } = job;
        let mut listing = Listing {
            format: self.format,
            order: self.order,
            ticket,
            prefix: self.format.prefix(&input),
            most: input.remaining(),
            listed: 0,
            output: Vec::new(),
        };
        let mut search_text = |buffer: &mut Buffer, read, rest, is_last| {
            let mut cleaner = Cleaner::new(self.cleaning, &input, rest);
            buffer.rewrite(|text| cleaner.clean(text));
            // Even a part that could not be read has to ask, or the next would wait for ever.
            let line = match self.format.show {
                Show::Matches => {
                    input.first_line(part, if is_last { 0 } else { line_breaks(buffer) })
                }
                _ => 0,
            };
            let damage = is_last.then_some(&input.damage);
            let text = Text { query: self.query, buffer, cleaner, start, dropped: 0, damage };
            io::Result::and_then(read, |()| self.search_text(text, line, &input, &mut listing))
        };
        let searched = match work {
            Work::End => return self.order.finish(ticket, Output::Summary(input)),
            Work::Range { mut file, len, last } => {
                let read = buffer.read_exactly(&mut file, len);
                search_text(buffer, read, None, last)
            }
            Work::Buffered { last } => search_text(buffer, Ok(()), None, last),
            Work::Rest(reader) => {
                let rest: Reader = Box::new(io::Cursor::new(buffer.to_vec()).chain(reader));
                buffer.clear();
                search_text(buffer, Ok(()), Some(rest), true)
            }
            Work::Records(batch) => self.search_records(batch, &input, &mut listing),
        };
        input.add_matches(listing.listed);
        searched.unwrap_or_else(|error| input.fail(error));
        self.order.finish(ticket, Output::Text(listing.output));
    }

    fn search_text(
        &self,
        mut text: Text,
        line: u64,
        input: &Input,
        listing: &mut Listing,
    ) -> io::Result<()> {
        match self.format.show {
            Show::Matches => text.list(line, listing)?,
            Show::CountsByPattern => {
                let mut counts = vec![0; self.patterns];
                self.query.count_by_pattern(text.buffer, text.missing(), &mut counts);
                input.add_matches_by_pattern(&counts);
            }
            _ => input.add_matches(text.count(listing.most)?),
        }
        Ok(())
    }

    fn search_records(&self, batch: Batch, input: &Input, listing: &mut Listing) -> io::Result<()> {
        let (mut count, mut counts) = (0, vec![0; self.patterns]);
        let searched = each_strand(batch, self.strands, input, |read, progress| {
            let query = if read.has_bases { Ok(self.query) } else { (self.query_of_letters)() };
            let query =
                query.map_err(|why| in_record(read.name, &format!("is a protein: {why}")))?;
            match self.format.show {
                Show::Matches => {
                    let site = |start| {
                        progress.reach(start);
                        Site::Record { name: read.name, strand: read.strand }
                    };
                    let (listed, hits) = (listing.listed, query.hits(read.text, read.missing));
                    listing.list(query, read.text, hits, site, &|range| read.on_plus(range));
                    if listing.listed > listed && self.format.renames(read.name) {
                        let fault = "gets a `_` before its name, or readers of BED would skip it";
                        input.doubt(|| in_record(read.name, fault).to_string());
                    }
                }
                Show::CountsByPattern => {
                    query.count_by_pattern(read.text, read.missing, &mut counts)
                }
                _ => count += query.count(read.text, read.missing, listing.most - count),
            }
            Ok(count < listing.most && !listing.is_full())
        });
        input.add_matches(count);
        input.add_matches_by_pattern(&counts);
        searched
    }
}
