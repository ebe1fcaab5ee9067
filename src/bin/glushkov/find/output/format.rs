//! The formats of the output.

use std::io::{self, IsTerminal, Write};

use clap::builder::styling::{AnsiColor, Style};

use super::escape::{self, number};
use super::groups::Groups;
use super::row::{Row, Site};
use crate::find::args::{Args, Around, Layout, Show};
use crate::find::input::Input;
use crate::find::patterns::Patterns;

const PATH: Style = AnsiColor::Magenta.on_default();
const NAME: Style = AnsiColor::Cyan.on_default();
const NUMBER: Style = AnsiColor::Green.on_default();
const MATCH: Style = AnsiColor::Red.on_default().bold();

pub struct Format<'a> {
    pub show: Show,
    layout: Layout,
    /// Those that follow the path. The groups come after them.
    columns: Vec<Column>,
    names: &'a [String],
    groups: Groups,
    with_groups: bool,
    template: Option<&'a str>,
    pub around: Option<Around>,
    color: bool,
    /// Control characters are spelt out.
    is_terminal: bool,
    with_paths: bool,
    /// A zero byte follows a path.
    null: bool,
    pub with_messages: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Record,
    Pattern,
    Name,
    Start,
    End,
    Line,
    Character,
    Score,
    Strand,
    Before,
    Text,
    After,
    Count,
}

enum Cell<'a> {
    Number(u64),
    Count(u128),
    Text(&'a [u8]),
}

impl Column {
    fn all(args: &Args, layout: Layout, are_named: bool) -> Vec<Column> {
        use Column::*;
        let columns: &[Column] = match (args.show(), layout, args.sequences.fasta) {
            (Show::Names { .. } | Show::Nothing, ..) => &[],
            (Show::Counts, ..) => &[Count],
            (Show::CountsByPattern, Layout::Text, _) => &[Name, Count],
            (Show::CountsByPattern, ..) => &[Pattern, Name, Count],
            (_, Layout::Bed, _) => &[Record, Start, End, Name, Score, Strand],
            (_, Layout::Text, false) => &[Line, Character, Start, Name, Before, Text, After],
            (_, Layout::Text, true) => &[Record, Start, End, Strand, Name, Before, Text, After],
            (.., false) => &[Pattern, Name, Start, End, Line, Character, Before, Text, After],
            (.., true) => &[Record, Pattern, Name, Start, End, Strand, Before, Text, After],
        };
        let is_wanted = |column: &Column| match (column, layout) {
            (Name, Layout::Text | Layout::Json) => are_named || args.show() != Show::Matches,
            (Start, Layout::Text) => args.byte_offset || args.sequences.fasta,
            (Before | After, _) => args.output.around.is_some(),
            _ => true,
        };
        columns.iter().copied().filter(is_wanted).collect()
    }

    fn style(self) -> Style {
        match self {
            Column::Text => MATCH,
            Column::Record | Column::Name => NAME,
            Column::Before | Column::After | Column::Count => Style::new(),
            _ => NUMBER,
        }
    }

    /// Its title as it stands in JSON, where one piece is quicker to write than three.
    fn key(self) -> &'static str {
        match self {
            Column::Record => r#","record":"#,
            Column::Pattern => r#","pattern":"#,
            Column::Name => r#","name":"#,
            Column::Start => r#","start":"#,
            Column::End => r#","end":"#,
            Column::Line => r#","line":"#,
            Column::Character => r#","column":"#,
            Column::Score => r#","score":"#,
            Column::Strand => r#","strand":"#,
            Column::Before => r#","before":"#,
            Column::Text => r#","text":"#,
            Column::After => r#","after":"#,
            Column::Count => r#","count":"#,
        }
    }

    fn title(self) -> &'static str {
        self.key().trim_matches([',', '"', ':'])
    }
}

impl<'a> Format<'a> {
    pub fn new(args: &'a Args, patterns: &'a Patterns, several_inputs: bool) -> Format<'a> {
        let lists = args.show() == Show::Matches;
        let layout =
            Some(args.layout()).filter(|&it| lists || it != Layout::Bed).unwrap_or(Layout::Text);
        let template = args.output.template.as_deref().filter(|_| lists);
        let with_groups = lists && (args.output.groups || template.is_some());
        Format {
            show: args.show(),
            layout,
            columns: Column::all(args, layout, patterns.are_named),
            names: &patterns.names,
            groups: if with_groups { Groups::of(patterns) } else { Groups::default() },
            with_groups,
            template,
            around: args.output.around.filter(|_| lists),
            color: layout == Layout::Text && args.style.has_color(),
            is_terminal: io::stdout().is_terminal(),
            with_paths: args.with_filename || several_inputs && !args.no_filename,
            null: args.null && layout == Layout::Text,
            with_messages: !args.no_messages,
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        self.template.map_or(Vec::new(), |template| self.groups.check(template))
    }

    /// Whether the output depends on which pattern a match belongs to.
    pub fn needs_pattern(&self) -> bool {
        self.with_groups
            || self.columns.iter().any(|it| matches!(it, Column::Pattern | Column::Name))
    }

    pub fn needs_groups(&self) -> bool {
        self.template.is_some() || !self.groups.columns.is_empty()
    }

    /// Whether offsets in the input are printed.
    pub fn needs_offsets(&self) -> bool {
        self.columns.contains(&Column::Start)
    }

    /// Whether a record of this name is printed with a `_` in front.
    pub fn renames(&self, record: &[u8]) -> bool {
        self.layout == Layout::Bed && !escape::can_start_bed(record)
    }

    /// The first line of a table. For the other formats it is empty.
    pub fn header(&self) -> Vec<u8> {
        if !matches!(self.layout, Layout::Tsv | Layout::Csv) || self.show == Show::Nothing {
            return Vec::new();
        }
        let fields = ["path"].into_iter().chain(self.columns.iter().map(|column| column.title()));
        let mut out = Vec::new();
        for title in self.groups.titles_after(fields) {
            out.extend((!out.is_empty()).then_some(self.separator()));
            self.text(&mut out, title.as_bytes());
        }
        self.end_line(&mut out);
        out
    }

    /// What each line about this input starts with.
    pub fn prefix(&self, input: &Input) -> Vec<u8> {
        let (mut out, is_name) = (Vec::new(), matches!(self.show, Show::Names { .. }));
        match self.layout {
            Layout::Json | Layout::Tsv | Layout::Csv => {
                out.extend(if self.layout == Layout::Json { &b"{\"path\":"[..] } else { b"" });
                self.text(&mut out, input.path.as_os_str().as_encoded_bytes());
            }
            Layout::Text if self.with_paths || is_name => {
                let name = input.name().as_os_str().as_encoded_bytes();
                // With a zero byte to end it, a path needs no escapes to be read by a program.
                self.paint(&mut out, PATH, |out| match self.null && !self.is_terminal {
                    true => out.extend(name),
                    false => self.text(out, name),
                });
                out.extend(if self.null { Some(0) } else { (!is_name).then_some(b':') });
            }
            Layout::Text | Layout::Bed => {}
        }
        out
    }

    /// Appends the line for a match.
    pub fn row(&self, out: &mut Vec<u8>, prefix: &[u8], row: &Row) {
        if let (Some(template), Some(groups)) = (self.template, &row.groups) {
            let start = out.len();
            groups.expand(template.as_bytes(), out);
            self.spell_out_from(out, start);
            return out.push(b'\n');
        }
        let ([start, end], around) =
            ((row.offsets)(row.range.clone()), self.around.unwrap_or(Around::Line));
        out.extend_from_slice(prefix);
        let renamed;
        let site = match row.site {
            Site::Record { name, strand } if self.renames(name) => {
                renamed = [b"_", name].concat();
                Site::Record { name: &renamed, strand }
            }
            site => site,
        };
        self.cells(out, |column| match (column, site) {
            (Column::Pattern, _) => Cell::Number(row.pattern as u64),
            (Column::Name, _) => Cell::Text(self.names[row.pattern].as_bytes()),
            (Column::Start, _) => Cell::Number(start),
            (Column::End, _) => Cell::Number(end),
            (Column::Before, _) => Cell::Text(row.before(around)),
            (Column::Text, _) => Cell::Text(row.matched()),
            (Column::After, _) => Cell::Text(row.after(around)),
            (Column::Line, Site::Line(place)) => Cell::Number(place.line),
            (Column::Character, Site::Line(place)) => Cell::Number(place.column),
            (Column::Record, Site::Record { name, .. }) => Cell::Text(name),
            (Column::Strand, Site::Record { strand, .. }) => Cell::Text(strand.sign()),
            _ => Cell::Number(0),
        });
        match self.layout {
            _ if !self.with_groups => {}
            Layout::Json => self.json_groups(out, row),
            Layout::Text => self.labelled_groups(out, row),
            _ => self.group_cells(out, row),
        }
        self.end_line(out);
    }

    /// The lines for an input that has been searched. There may be none.
    pub fn summary(&self, input: &Input) -> Vec<u8> {
        let counts = match self.show {
            Show::Names { matching } if matching != (input.matches() > 0) => Vec::new(),
            Show::Names { .. } if self.null => return self.prefix(input),
            Show::Names { .. } | Show::Counts => vec![input.matches()],
            Show::CountsByPattern => input.matches_by_pattern(self.names.len()),
            Show::Matches | Show::Nothing => Vec::new(),
        };
        let (mut out, prefix) = (Vec::new(), self.prefix(input));
        for (pattern, count) in counts.into_iter().enumerate() {
            out.extend(&prefix);
            self.cells(&mut out, |column| match column {
                Column::Pattern => Cell::Number(pattern as u64),
                Column::Name => Cell::Text(self.names[pattern].as_bytes()),
                _ => Cell::Count(count),
            });
            self.end_line(&mut out);
        }
        out
    }

    #[inline(always)]
    fn cells<'c>(&self, out: &mut Vec<u8>, cell: impl Fn(Column) -> Cell<'c>) {
        let separator = self.separator();
        for (index, &column) in self.columns.iter().enumerate() {
            match self.layout {
                Layout::Json => out.extend_from_slice(column.key().as_bytes()),
                Layout::Text | Layout::Bed if index == 0 => {}
                Layout::Text
                    if self.around.is_some() && matches!(column, Column::Text | Column::After) => {}
                _ => out.push(separator),
            }
            self.begin_style(out, || column.style());
            match cell(column) {
                Cell::Number(value) => number(out, value),
                Cell::Count(value) => number(out, value),
                Cell::Text(text) => self.text(out, text),
            }
            self.end_style(out, || column.style());
        }
    }

    fn json_groups(&self, out: &mut Vec<u8>, row: &Row) {
        out.extend(b",\"groups\":[");
        for (index, name) in self.groups.of_pattern(row.pattern) {
            out.extend((index > 1).then_some(b','));
            let Some(group) = row.groups.as_ref().and_then(|groups| groups.get(index)) else {
                out.extend(b"null");
                continue;
            };
            out.extend(b"{\"name\":");
            match name {
                Some(name) => self.text(out, name.as_bytes()),
                None => out.extend(b"null"),
            }
            for (column, offset) in
                [Column::Start, Column::End].into_iter().zip((row.offsets)(group.range()))
            {
                out.extend_from_slice(column.key().as_bytes());
                number(out, offset);
            }
            out.extend_from_slice(Column::Text.key().as_bytes());
            self.text(out, group.as_bytes());
            out.push(b'}');
        }
        out.push(b']');
    }

    fn labelled_groups(&self, out: &mut Vec<u8>, row: &Row) {
        for (index, name) in self.groups.of_pattern(row.pattern) {
            let Some(group) = row.groups.as_ref().and_then(|groups| groups.get(index)) else {
                continue;
            };
            out.push(b'\t');
            self.paint(out, NAME, |out| match name {
                Some(name) => out.extend(name.bytes()),
                None => number(out, index),
            });
            out.push(b'=');
            self.text(out, group.as_bytes());
        }
    }

    fn group_cells(&self, out: &mut Vec<u8>, row: &Row) {
        for key in &self.groups.columns {
            let group =
                row.groups.as_ref().and_then(|it| self.groups.in_column(key, row.pattern, it));
            out.push(self.separator());
            self.text(out, group.map_or(&[], |group| group.as_bytes()));
        }
    }

    fn separator(&self) -> u8 {
        match self.layout {
            Layout::Text => b':',
            Layout::Json | Layout::Csv => b',',
            Layout::Tsv | Layout::Bed => b'\t',
        }
    }

    fn text(&self, out: &mut Vec<u8>, text: &[u8]) {
        let start = out.len();
        match self.layout {
            Layout::Json => return escape::json(out, text),
            Layout::Text => escape::on_one_line(out, text),
            Layout::Tsv => escape::tsv(out, text),
            Layout::Csv => escape::csv(out, text),
            Layout::Bed => escape::bed(out, text),
        }
        self.spell_out_from(out, start);
    }

    /// On a terminal, takes the control characters out of what was written from `start` on.
    #[inline]
    fn spell_out_from(&self, out: &mut Vec<u8>, start: usize) {
        if self.is_terminal {
            let written = out.split_off(start);
            escape::for_terminal(out, &written);
        }
    }

    fn end_line(&self, out: &mut Vec<u8>) {
        out.extend((self.layout == Layout::Json).then_some(b'}'));
        out.push(b'\n');
    }

    fn paint(&self, out: &mut Vec<u8>, style: Style, write: impl FnOnce(&mut Vec<u8>)) {
        self.begin_style(out, || style);
        write(out);
        self.end_style(out, || style);
    }

    #[inline]
    fn begin_style(&self, out: &mut Vec<u8>, style: impl Fn() -> Style) {
        if self.color {
            write!(out, "{}", style()).expect("a Vec takes any write");
        }
    }

    #[inline]
    fn end_style(&self, out: &mut Vec<u8>, style: impl Fn() -> Style) {
        if self.color {
            write!(out, "{:#}", style()).expect("a Vec takes any write");
        }
    }
}
