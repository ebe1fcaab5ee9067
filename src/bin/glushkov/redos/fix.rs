//! `glushkov fix`.

use std::error::Error;

use glushkov::redos::{Examples, FixError, Keeps, fix};

use super::args;
use super::batch::Entry;
use super::repair::{PROMISES, describe, to_json, way_out};
use super::report::gist;
use crate::io::choices::one_of;
use crate::io::terminal::{ERROR, complain, emit, printable};

/// Repair a slow pattern, and say what the repair keeps
///
/// The repair is in the same dialect, has the same groups, and is proved linear. The exit status is
/// 0 if every pattern is repaired or already linear, 1 if no repair was found, and 2 after an error.
#[derive(clap::Args)]
#[command(after_help = r"Examples:
  glushkov fix '^\d+\.?\d*$'
  glushkov fix --call full --accept '<a>x</a>' --reject '<a><b></b></a>' '<(.*)>.*</\1>'")]
pub struct Args {
    #[command(flatten)]
    request: args::Args,

    /// The weakest promise that a repair may make
    #[arg(long, value_name = "PROMISE", default_value = "examples", value_parser = one_of(&PROMISES))]
    keep: Keeps,

    /// A text on which the pattern must succeed; may be repeated. In a batch, use the list `accept`
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    accept: Vec<String>,

    /// A text on which the pattern must fail; may be repeated. In a batch, use the list `reject`
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    reject: Vec<String>,
}

pub fn run(args: &Args) -> Result<u8, Box<dyn Error>> {
    let args::Args { style, threads, .. } = args.request;
    let answer = |entry: &Entry| {
        let asked = entry.request.clone().and_then(|request| Ok((request, args.examples(entry)?)));
        let result = match &asked {
            Ok((request, examples)) => {
                fix(&request.pattern, &request.options().keep(args.keep), examples)
            }
            Err(why) => Err(FixError::Invalid(why.clone())),
        };
        let status = match result {
            Ok(_) => 0,
            Err(FixError::Invalid(_) | FixError::Contradiction(_)) if entry.line.is_none() => ERROR,
            Err(_) => 1,
        };
        let line = entry.line.map(|line| format!("line {line}: ")).unwrap_or_default();
        // A pattern that gets an example wrong does so on any engine.
        let way_out = asked.as_ref().ok().filter(|(_, examples)| examples.all().next().is_none());
        let way_out = way_out.and_then(|(request, _)| self::way_out(request, &result));
        let help = way_out.as_ref().map(|text| format!("help: {text}\n")).unwrap_or_default();
        let output = match (&asked, &result) {
            _ if style.json => {
                let mut json = to_json(entry.pattern(), &result);
                json["way_out"] = way_out.into();
                format!("{json}\n")
            }
            (Ok((request, _)), Ok(repair)) => line + &describe(request, repair, style) + &help,
            (Ok(_), Err(error)) if status != ERROR => {
                format!("{line}no repair: {}\n{help}", printable(gist(&error.to_string())))
            }
            (_, result) => {
                result.as_ref().err().map(|error| format!("{error}\n")).unwrap_or_default()
            }
        };
        (status, output)
    };
    let mut worst = 0;
    threads.map(&args.request.entries()?, "patterns", answer, |(status, output)| {
        worst = worst.max(status);
        if status == ERROR && !style.json { complain(output) } else { emit(output.as_bytes()) }
    });
    Ok(worst)
}

impl Args {
    fn examples(&self, entry: &Entry) -> Result<Examples, String> {
        let list = |key: &str, given: &[String]| -> Result<Vec<String>, String> {
            let own: Option<Vec<String>> = serde_json::from_value(entry.json[key].clone())
                .map_err(|_| {
                    format!("line {}: `{key}` must be a list of strings", entry.line.unwrap_or(1))
                })?;
            Ok([given, &own.unwrap_or_default()].concat())
        };
        let accepting = list("accept", &self.accept)?
            .iter()
            .fold(Examples::new(), |all, text| all.accept(text));
        Ok(list("reject", &self.reject)?.iter().fold(accepting, |all, text| all.reject(text)))
    }
}
