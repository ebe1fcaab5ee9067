//! `glushkov audit`.
//!
//! Each file is parsed (`source`), its patterns are found (`calls`) and worked out (`constant`),
//! and each is checked for every kind of call that the code makes on it.

mod calls;
mod constant;
mod escapes;
mod sarif;
mod source;

use std::error::Error;
use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use glushkov::redos::{Examples, Growth, Report, check, fix};
use serde_json::{Value, json};

use crate::diagnosis::{Excerpt, attack_line, describe, headline, to_json};
use crate::encoding::Decoding;
use crate::parallel::Threads;
use crate::request::{CALLS, DIALECTS, Request, name_of};
use crate::terminal::{ERROR, Style, complain, emit};
use crate::walk::{File, Walk};
use calls::Found;
use source::{Source, descendants};

const SILENCER: &str = "glushkov: ignore";
const MAX_FILE: u64 = 16 << 20;

/// Check the patterns in JavaScript, TypeScript, Python, Java and PHP sources
///
/// A comment with `glushkov: ignore`, on a pattern's line or alone on the line before, silences it.
/// The exit status is 1 if a pattern is at or over the bar of --fail-on, and 2 after an error.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  glushkov audit examples
  glushkov audit --fix --fail-on exponential examples
  glushkov audit --sarif examples")]
pub struct Args {
    /// Files and folders
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Propose a repair for each slow pattern. No file is changed
    #[arg(long)]
    fix: bool,

    /// The mildest verdict that gives the exit status 1. An invalid pattern counts as unknown
    #[arg(long, value_enum, default_value_t = Bar::Unknown, value_name = "VERDICT")]
    fail_on: Bar,

    /// Print SARIF 2.1.0
    #[arg(long, conflicts_with = "json")]
    sarif: bool,

    #[command(flatten)]
    style: Style,

    #[command(flatten)]
    walk: Walk,

    #[command(flatten)]
    decoding: Decoding,

    #[command(flatten)]
    threads: Threads,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
enum Bar {
    Unknown,
    Polynomial,
    Exponential,
    Never,
}

fn severity(growth: Growth) -> Option<Bar> {
    match growth {
        Growth::Linear => None,
        Growth::Polynomial => Some(Bar::Polynomial),
        Growth::Exponential => Some(Bar::Exponential),
        _ => Some(Bar::Unknown),
    }
}

/// A pattern that was checked.
struct Finding {
    growth: Growth,
    is_silenced: bool,
    /// The line and column of its start and of its end.
    place: [(usize, usize); 2],
}

/// What comes of one file, or of all.
#[derive(Default)]
struct Outcome {
    findings: Vec<Finding>,
    not_checked: usize,
    output: String,
    sarif: Vec<Value>,
    notes: Vec<String>,
    failed: bool,
}

pub fn run(args: &Args) -> Result<u8, Box<dyn Error>> {
    let (mut files, failed) = args.walk.files(&args.paths)?;
    files.retain(|file| !file.walked || source::language(&file.path).is_some());
    let mut all = Outcome { failed, ..Outcome::default() };
    args.threads.map(
        &files,
        "files",
        |File { path, .. }| args.audit(path),
        |mut one| {
            one.notes.iter().for_each(complain);
            emit(one.output.as_bytes());
            all.findings.append(&mut one.findings);
            all.sarif.append(&mut one.sarif);
            all.notes.append(&mut one.notes);
            (all.not_checked, all.failed) =
                (all.not_checked + one.not_checked, all.failed || one.failed);
        },
    );
    if args.sarif {
        emit(
            format!("{:#}\n", sarif::log(std::mem::take(&mut all.sarif), &all.notes, !all.failed))
                .as_bytes(),
        );
    }
    complain(all.summary(files.len()));
    let is_over =
        |finding: &Finding| !finding.is_silenced && severity(finding.growth) >= Some(args.fail_on);
    Ok(if all.failed { ERROR } else { all.findings.iter().any(is_over).into() })
}

impl Outcome {
    fn summary(&self, files: usize) -> String {
        let count = |growth: Growth| {
            self.findings.iter().filter(|it| !it.is_silenced && it.growth == growth).count()
        };
        let growths = [
            Growth::Exponential,
            Growth::Polynomial,
            Growth::Unknown,
            Growth::Invalid,
            Growth::Linear,
        ];
        let counts = growths.map(|growth| (count(growth), crate::diagnosis::growth_name(growth)));
        let others = [
            (self.findings.iter().filter(|it| it.is_silenced).count(), "silenced"),
            (self.not_checked, "not checked (built at run time)"),
        ];
        let parts: Vec<String> = counts
            .iter()
            .chain(&others)
            .filter(|it| it.0 > 0)
            .map(|(count, name)| format!("{count} {name}"))
            .collect();
        let parts = if parts.is_empty() { "no patterns".to_owned() } else { parts.join(", ") };
        format!("{files} file{}: {parts}", if files == 1 { "" } else { "s" })
    }
}

impl Args {
    fn audit(&self, path: &Path) -> Outcome {
        let mut outcome = Outcome::default();
        let notes = self.read(path, &mut outcome).unwrap_or_else(|error| {
            outcome.failed = true;
            vec![error.to_string()]
        });
        Outcome {
            notes: notes.iter().map(|note| format!("{}: {note}", path.display())).collect(),
            ..outcome
        }
    }

    /// Returns what there is to say about the file itself.
    fn read(&self, path: &Path, outcome: &mut Outcome) -> Result<Vec<String>, Box<dyn Error>> {
        if path.metadata()?.len() > MAX_FILE {
            return Ok(vec![format!("skipped, as it is larger than {} MiB", MAX_FILE >> 20)]);
        }
        let (language, grammar) = source::language(path)
            .ok_or("its name is not that of a JavaScript, TypeScript, Python, Java or PHP file")?;
        let (text, doubt) = self.decoding.decode(path, language == source::Language::Python)?;
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let tree = source::parse(&text, &grammar).ok_or("its grammar could not be loaded")?;
        let source = Source::new(language, &text, &tree);
        let mut notes = Vec::from_iter(doubt.map(|doubt| format!("warning: {doubt}")));
        let fault = source.root.has_error().then(|| {
            descendants(source.root)
                .find(|node| node.is_error() || node.is_missing())
                .unwrap_or(source.root)
        });
        notes.extend(fault.map(|node| {
            format!(
                "warning: this does not parse from line {}, so patterns may be missed",
                node.start_position().row + 1
            )
        }));

        let silencers = descendants(source.root)
            .filter(|node| node.kind().ends_with("comment") && source.of(*node).contains(SILENCER));
        let silenced: Vec<usize> = silencers
            .map(|comment| {
                let is_alone = text[line_start(&text, comment.start_byte())..comment.start_byte()]
                    .trim()
                    .is_empty();
                comment.end_position().row + 1 + usize::from(is_alone)
            })
            .collect();
        for found in source.patterns() {
            self.judge(path, &source, &found, &silenced, outcome);
        }
        Ok(notes)
    }

    fn judge(
        &self,
        path: &Path,
        source: &Source<'_>,
        found: &Found,
        silenced: &[usize],
        outcome: &mut Outcome,
    ) {
        let Some((constant, flags)) = &found.known else {
            outcome.not_checked += usize::from(!found.is_guess);
            return;
        };
        let checked = found.calls.iter().map(|&call| {
            let request = Request {
                pattern: constant.text.clone(),
                dialect: found.dialect,
                flags: flags.clone(),
                call,
                budget: None,
            };
            (check(&request.pattern, &request.options()), request)
        });
        let worst =
            checked.rev().max_by_key(|(report, _)| (severity(report.growth()), report.degree()));
        let Some((report, request)) =
            worst.filter(|(report, _)| !found.is_guess || report.growth() != Growth::Invalid)
        else {
            return;
        };
        let place = [found.place.start, found.place.end].map(|at| line_and_column(source.text, at));
        let is_silenced = report.growth() != Growth::Linear
            && silenced
                .iter()
                .any(|line| (source.first_line(&found.place)..=place[1].0).contains(line));
        let finding = Finding { growth: report.growth(), is_silenced, place };
        let repair = (self.fix && !is_silenced && report.attack().is_some())
            .then(|| fix(&request.pattern, &request.options(), &Examples::new()));
        let advice = repair.as_ref().map(|repair| match repair {
            Ok(repair) => {
                format!("use {} instead: {}", repair.pattern, crate::fix::promise(repair.keeps).1)
            }
            Err(error) => format!("no repair: {error}"),
        });

        if self.style.json {
            let mut json = json!({
                "path": path.to_string_lossy(), "line": place[0].0, "column": place[0].1, "dialect": name_of(&DIALECTS, &request.dialect),
                "flags": request.flags, "call": name_of(&CALLS, &request.call), "silenced": is_silenced,
            });
            let repair = repair.map(|repair| crate::fix::to_json(Some(&request.pattern), &repair));
            for more in repair.into_iter().chain([to_json(Some(&request.pattern), Ok(&report))]) {
                more.as_object()
                    .into_iter()
                    .flatten()
                    .for_each(|(key, value)| json[key] = value.clone());
            }
            outcome.output += &format!("{json}\n");
        } else if self.sarif {
            let attack =
                attack_line(&report, request.dialect).map(|attack| format!("Attack: {attack}"));
            let parts: Vec<String> =
                [Some(headline(&report) + "."), report.explanation(), attack, advice]
                    .into_iter()
                    .flatten()
                    .collect();
            outcome.sarif.extend(sarif::result(path, &finding, &parts.join("\n")));
        } else if finding.growth != Growth::Linear && !is_silenced {
            let excerpt = excerpt(path, source.text, found, &report, place[0].0);
            outcome.output +=
                &(describe(&report, request.dialect, &excerpt, advice.as_slice(), self.style)
                    + "\n");
        }
        outcome.findings.push(finding);
    }
}

/// The lines of a pattern, with its hotspots marked if they were written there, and else all of it.
fn excerpt<'a>(
    path: &'a Path,
    text: &'a str,
    found: &Found,
    report: &Report,
    line: usize,
) -> Excerpt<'a> {
    let origin = |spot: &Range<usize>| found.known.as_ref()?.0.origin(spot, &found.place);
    let spots: Option<Vec<Range<usize>>> = report.hotspots().iter().map(origin).collect();
    let spots =
        spots.filter(|spots| !spots.is_empty()).unwrap_or_else(|| Vec::from([found.place.clone()]));
    let (start, end) = (
        line_start(text, found.place.start),
        text[found.place.end..].find('\n').map_or(text.len(), |len| found.place.end + len),
    );
    let marked = spots.iter().map(|spot| spot.start - start..spot.end - start).collect();
    Excerpt { text: &text[start..end], marked, place: Some((path.to_string_lossy(), line)) }
}

fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |end| end + 1)
}

fn line_and_column(text: &str, at: usize) -> (usize, usize) {
    (
        1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..at]).count(),
        1 + text[line_start(text, at)..at].chars().count(),
    )
}
