//! `glushkov check`.

use std::error::Error;
use std::path::{Path, PathBuf};

use glushkov::redos::{Growth, Report, check};
use serde_json::json;

use super::args;
use super::batch::Entry;
use super::literal::attack_line;
use super::report::{Excerpt, describe, headline, to_json};
use super::request::{CALLS, Request};
use crate::io::choices::{DIALECTS, name_of};
use crate::io::encoding::STDIN;
use crate::io::terminal::{ERROR, complain, emit, printable};

/// Tell how slow a pattern can get in a backtracking engine, and on what text
///
/// The verdict is about plain backtracking; a real engine's optimisations can hide a fault. The exit
/// status is 0 if every pattern is linear, 1 for any other verdict, and 2 if a single pattern is invalid.
#[derive(clap::Args)]
#[command(after_help = r"Examples:
  glushkov check '^(\w+\s?)*$'
  glushkov check --dialect python --call prefix --flags i '\d+\.?\d*x'
  glushkov check --json --batch examples/patterns.jsonl")]
pub struct Args {
    #[command(flatten)]
    request: args::Args,

    /// Also count the backtracking steps on this file's text, and say whether it is in the attack
    /// language, the set of texts that may take exponential time
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
}

pub fn run(Args { request: args, input }: &Args) -> Result<u8, Box<dyn Error>> {
    if args.reads_stdin() && input.as_deref() == Some(Path::new(STDIN)) {
        return Err("`--batch` and `--input` cannot both read standard input".into());
    }
    let text = input.as_ref().map(|path| args.decoding.read(path)).transpose()?;
    let answer = |entry: &Entry| {
        let report =
            entry.request.as_ref().map(|request| check(&request.pattern, &request.options()));
        let growth = report.as_ref().map_or(Growth::Invalid, Report::growth);
        let on_input = text.as_deref().map(|text| {
            report.as_ref().map_or((None, None), |report| {
                (report.steps(text), report.in_attack_language(text))
            })
        });
        let output = if args.style.json {
            let mut json = to_json(entry.pattern(), report.as_ref().map_err(|why| why.as_str()));
            if let Some((steps, is_attack)) = on_input {
                (json["steps"], json["in_attack_language"]) = (json!(steps), json!(is_attack));
            }
            format!("{json}\n")
        } else {
            match entry.request.as_ref().and_then(|request| Ok((request, report?))) {
                Ok((request, report)) => for_people(request, &report, entry.line, on_input, args),
                Err(why) => format!("invalid: {why}\n"),
            }
        };
        (growth, output)
    };
    let mut status = 0;
    args.threads.map(&args.entries()?, "patterns", answer, |(growth, output)| {
        let is_error = growth == Growth::Invalid && !args.is_batch();
        status = if is_error { ERROR } else { status | u8::from(growth != Growth::Linear) };
        if is_error && !args.style.json { complain(output) } else { emit(output.as_bytes()) }
    });
    Ok(status)
}

fn for_people(
    request: &Request,
    report: &Report,
    line: Option<usize>,
    on_input: Option<(Option<u64>, Option<bool>)>,
    args: &args::Args,
) -> String {
    let Request { pattern, dialect, .. } = request;
    let input = on_input.map_or(String::new(), |(steps, is_attack)| {
        let steps = match steps {
            Some(u64::MAX) => "2^64 steps or more".to_owned(),
            Some(steps) => format!("{steps} steps"),
            None => "an unknown number of steps".to_owned(),
        };
        let is = is_attack.map_or("may be", |is| if is { "is" } else { "is not" });
        format!("input: it takes {steps}, and {is} in the attack language\n")
    });
    if let Some(line) = line {
        return format!("line {line}: {}\n{input}", one_line(request, report));
    } else if report.growth() == Growth::Invalid {
        return format!("not a valid {dialect} pattern: {}", report.reason().unwrap_or_default());
    }
    let advice = report.attack().map(|_| format!("for a repair, run: {}", fix_command(request)));
    let ran_out = report.reason().is_some_and(|reason| reason.contains("budget"));
    let advice = advice.or(ran_out.then(|| "a larger `--budget` may decide it".to_owned()));
    let excerpt = Excerpt { text: pattern, marked: report.hotspots().to_vec(), place: None };
    describe(report, request, &excerpt, advice.as_slice(), args.style) + &input
}

fn one_line(request: &Request, report: &Report) -> String {
    let (verdict, why) = headline(report);
    let attack = attack_line(report, request).map(|attack| format!("  attack: {attack}"));
    let detail = attack.or(report.reason().map(|_| format!("  ({why})"))).unwrap_or_default();
    printable(&format!("{verdict}: {}{detail}", request.pattern)).into_owned()
}

fn fix_command(request: &Request) -> String {
    let options = [
        ("dialect", name_of(&DIALECTS, &request.dialect), "pcre"),
        ("flags", &request.flags, ""),
        ("call", name_of(&CALLS, &request.call), "search"),
    ];
    let options: String = options
        .iter()
        .filter(|option| option.1 != option.2)
        .map(|(name, value, _)| format!(" --{name} {value}"))
        .collect();
    let pattern = if request.pattern.len() > 60 {
        "…".to_owned()
    } else {
        request.pattern.replace('\'', r"'\''")
    };
    let end_of_options = if pattern.starts_with('-') { " --" } else { "" };
    format!("glushkov fix{options}{end_of_options} '{pattern}'")
}
