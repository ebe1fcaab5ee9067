//! `glushkov audit`.
//!
//! A file is parsed (`grammar`, `source`) and its names are resolved (`names`). Its patterns are
//! found and evaluated (`languages`). Each is then checked (`finding`), perhaps excused (`suppression`,
//! `baseline`) or repaired (`advice`, `rewrite`), and reported (`print`, `sarif`).

mod advice;
mod baseline;
mod finding;
mod grammar;
mod languages;
mod names;
mod paths;
mod print;
mod rewrite;
mod sarif;
mod source;
mod suppression;
mod unread;

use std::collections::HashSet;
use std::error::Error;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::io::encoding::Decoding;
use crate::io::parallel::Threads;
use crate::io::terminal::{ERROR, Style, complain, emit, printable};
use crate::io::walk::{File, Walk};
use baseline::{Baseline, Entry};
use finding::{Excuse, Finding, Severity, Status};
use grammar::{Grammar, Language};
use languages::holes::HoleKind;
use languages::reader::Reader;
use names::scope::Names;
use rewrite::Rewriter;
use source::{Source, with_line_feeds};
use suppression::Suppressions;

const MAX_FILE: u64 = 16 << 20;

/// Check the patterns in JavaScript, TypeScript, Python, Java and PHP sources
///
/// A comment with `glushkov: ignore`, beside a pattern or alone above its statement, silences it.
/// The exit status is 1 if a verdict is at least as bad as --fail-on, and 2 after an error.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  glushkov audit examples
  glushkov audit --fix --fail-on exponential examples
  glushkov audit --pattern-function compile_lazily examples
  glushkov audit --sarif examples")]
pub struct Args {
    /// Files and folders
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Propose a repair for each slow pattern. No file is changed
    #[arg(long)]
    fix: bool,

    /// Apply the repairs that keep the matches. Only the literals of those patterns change
    #[arg(long, conflicts_with = "sarif")]
    write: bool,

    /// Calls of this function take a pattern first; may be repeated
    #[arg(long, value_name = "NAME", value_parser = function_name)]
    pattern_function: Vec<String>,

    /// Report and fail on only the findings that are not in this file
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// Store all findings in this file for --baseline, in place of reporting them
    #[arg(long, value_name = "FILE", conflicts_with_all = ["baseline", "sarif", "fix"])]
    write_baseline: Option<PathBuf>,

    /// The mildest verdict that gives the exit status 1. An invalid pattern counts as unknown
    #[arg(long, value_enum, default_value_t = Severity::Unknown, value_name = "VERDICT")]
    fail_on: Severity,

    /// List what is not checked too: patterns built at run time, wholly or in part, and files in
    /// other languages
    #[arg(long, conflicts_with = "sarif")]
    not_checked: bool,

    /// Print SARIF 2.1.0, the format of code-scanning services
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

fn function_name(name: &str) -> Result<String, &'static str> {
    let path = glushkov::regex!(r"^\\?[\w$]+((\.|::|->|\\)[\w$]+)*$");
    let advice = "expected the name of one function, such as compile_lazily or util.regex";
    path.is_match(name).then(|| name.to_owned()).ok_or(advice)
}

/// What comes of one file, or of all.
#[derive(Default)]
struct Outcome {
    files_read: usize,
    statuses: Vec<Status>,
    with_holes: usize,
    output: String,
    sarif: Vec<(Severity, Value)>,
    /// For `--write-baseline`.
    entries: Vec<Entry>,
    /// The entries of `--baseline` that these files no longer need.
    outdated: usize,
    warnings: Vec<String>,
    errors: Vec<String>,
}

impl Outcome {
    /// All but the output, which is printed as it comes.
    fn add(&mut self, one: Outcome) {
        self.files_read += one.files_read;
        self.statuses.extend(one.statuses);
        self.with_holes += one.with_holes;
        self.sarif.extend(one.sarif);
        self.entries.extend(one.entries);
        self.outdated += one.outdated;
        self.warnings.extend(one.warnings);
        self.errors.extend(one.errors);
    }
}

pub fn run(args: &Args) -> Result<u8, Box<dyn Error>> {
    let baseline = match (&args.baseline, &args.write_baseline) {
        (Some(file), _) => Some(Baseline::read(file)?),
        (_, file) => file.as_deref().map(Baseline::create).transpose()?,
    };
    let (files, is_incomplete) = args.walk.files(&args.paths)?;
    let (mut sources, mut others): (Vec<File>, _) = files.into_iter().partition(is_to_be_read);
    others.retain(|file| unread::language(&file.path).is_some());
    // A file that two paths lead to must be counted, and above all written, only once.
    let mut seen = HashSet::new();
    for files in [&mut sources, &mut others] {
        files.retain(|file| seen.insert(paths::locate(&file.path).unwrap_or(file.path.clone())));
    }
    let unread: Vec<_> =
        others.iter().filter_map(|it| Some((unread::language(&it.path)?, &*it.path))).collect();

    let mut all = Outcome::default();
    let audit = |File { path, .. }: &File| {
        args.audit(path, baseline.as_ref()).unwrap_or_else(|error| Outcome {
            errors: vec![format!("{}: {error}", path.display())],
            ..Outcome::default()
        })
    };
    args.threads.map(&sources, "files", audit, |one| {
        one.errors.iter().chain(&one.warnings).for_each(complain);
        emit(one.output.as_bytes());
        all.add(one);
    });
    if args.not_checked && !args.style.json {
        for (language, path) in &unread {
            let line = format!("not read: {} is {language}\n", printable(&path.to_string_lossy()));
            emit(line.as_bytes());
        }
    }

    // With nothing but other languages, success would say that they are clean.
    let is_blind = sources.is_empty() && !unread.is_empty();
    let failed = is_incomplete || is_blind || !all.errors.is_empty();
    let unread = unread::summary(&unread);
    if args.sarif {
        all.warnings.extend(unread.clone());
        let (log, cut) = sarif::log(all.sarif, &all.errors, &all.warnings, !failed);
        emit(log.as_bytes());
        cut.inspect(|it| complain(it));
    }
    complain(print::summary(all.files_read, &all.statuses, all.with_holes));
    unread.inspect(|it| complain(it));
    if all.outdated > 0 {
        let count = all.outdated;
        complain(format_args!(
            "{count} of the baseline's findings can go; `--write-baseline` renews it"
        ));
    }
    if let Some((baseline, file)) = baseline.zip(args.write_baseline.as_ref()) {
        if failed {
            return Err(
                format!("{}: not written, as the audit is not complete", file.display()).into()
            );
        }
        baseline.write(all.entries)?;
    }
    let is_over = all.statuses.iter().any(|status| status.severity() >= Some(args.fail_on));
    Ok(if failed { ERROR } else { is_over.into() })
}

/// A file that was named is read or is an error. In a folder, a script may have no extension.
fn is_to_be_read(File { path, walked }: &File) -> bool {
    let is_script = || path.extension().is_none() && Grammar::by_shebang(path).is_some();
    !walked || Grammar::by_name(path).is_some() || is_script()
}

impl Args {
    fn audit(&self, path: &Path, baseline: Option<&Baseline>) -> Result<Outcome, Box<dyn Error>> {
        let (grammar, text, doubt) = self.load(path)?;
        let tree = grammar.parse(&text).ok_or("its grammar could not be loaded")?;
        let mut source = Source::new(grammar.language, &text, &tree);
        source.is_garbled = doubt.is_some();
        let names = Names::new(&source);
        let reader = Reader::new(&source, &names, &self.pattern_function);
        let patterns = reader.patterns();
        let suppressions = Suppressions::new(&source, &patterns);

        let mut findings = Vec::new();
        for (index, found) in patterns.iter().enumerate() {
            let nodes = [found.node, names.resolve(found.node), found.argument];
            let is_marked = nodes.into_iter().any(|node| suppressions.cover(node));
            findings.extend(Finding::new(path, &source, (index, found), is_marked));
        }
        let mut outcome = Outcome { files_read: 1, ..Outcome::default() };
        if let Some(baseline) = baseline {
            outcome.outdated = baseline.excuse(path, &mut findings);
        }
        if self.fix || self.write {
            findings.iter_mut().for_each(|finding| finding.seek_repair(self.write));
        }
        if self.write {
            let wrappers = &self.pattern_function;
            let rewriter =
                Rewriter { grammar: &grammar, reader: &reader, patterns: &patterns, wrappers };
            let fault = rewriter.run(path, self.decoding, &mut findings).err();
            outcome.errors.extend(fault.map(|error| format!("{}: {error}", path.display())));
        }
        if let Some(baseline) = baseline.filter(|_| self.write_baseline.is_some()) {
            outcome.entries = baseline.record(path, &mut findings);
        }
        self.report(&findings, &mut outcome);

        let fault = source
            .first_fault()
            .map(|line| format!("this does not parse from line {line}, so patterns may be missed"));
        let warning = |text| format!("{}: warning: {text}", path.display());
        outcome.warnings = doubt.into_iter().chain(fault).map(warning).collect();
        Ok(outcome)
    }

    /// The grammar and the text of a file, and a warning if some of its bytes were not understood.
    fn load(&self, path: &Path) -> Result<(Grammar, String, Option<String>), Box<dyn Error>> {
        let metadata = path.metadata()?;
        if !metadata.is_file() {
            return Err("this is not a regular file".into());
        }
        if metadata.len() > MAX_FILE {
            return Err(format!("not read, as it is larger than {} MiB", MAX_FILE >> 20).into());
        }
        let grammar = Grammar::by_name(path).or_else(|| Grammar::by_shebang(path)).ok_or(
            "neither its name nor a #! line says JavaScript, TypeScript, Python, Java or PHP",
        )?;
        let (text, doubt) = self.decoding.decode(path, grammar.language == Language::Python)?;
        match doubt {
            // A legacy code page leaves the code readable. UTF-16 does not.
            Some(doubt) if text.contains('\0') => Err(doubt.into()),
            _ => Ok((grammar, with_line_feeds(&text), doubt)),
        }
    }

    fn report(&self, findings: &[Finding<'_>], outcome: &mut Outcome) {
        if self.sarif {
            outcome.sarif = sarif::results(findings);
        }
        for finding in findings {
            let status = finding.status();
            let is_shown = match status {
                Status::Checked(_) if status.severity().is_some() => true,
                Status::Checked(_) => {
                    self.not_checked
                        && finding.holes().iter().any(|it| it.kind == HoleKind::Unknown)
                }
                Status::Excused(excuse) => excuse == Excuse::Rewritten,
                Status::NotChecked(_) => self.not_checked,
            };
            if self.style.json {
                outcome.output += &format!("{}\n", print::json(finding));
            } else if is_shown && !self.sarif {
                outcome.output += &print::text(finding, self.style);
            }
            outcome.statuses.push(status);
            outcome.with_holes += usize::from(!finding.holes().is_empty());
        }
    }
}
