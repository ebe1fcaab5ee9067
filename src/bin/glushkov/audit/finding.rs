//! The verdict on a pattern that was found.

use std::path::Path;

use clap::ValueEnum;
use glushkov::redos::{Call, Dialect, FixError, Growth, Repair, Report, check};
use tree_sitter::Node;

use super::languages::constant::Constant;
use super::languages::holes::{self, Hole, HoleKind};
use super::languages::reader::{Found, Obstacle, Reading};
use super::languages::usage::Usage;
use super::source::Source;
use crate::redos::request::Request;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Severity {
    Unknown,
    Polynomial,
    Exponential,
    Never,
}

/// What a pattern is counted as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Checked(Growth),
    Excused(Excuse),
    NotChecked(Obstacle),
}

/// Why a pattern that is not linear fails no audit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Excuse {
    Rewritten,
    InBaseline,
    Silenced,
}

impl Status {
    /// `None` if it fails no audit.
    pub fn severity(self) -> Option<Severity> {
        match self {
            Status::Checked(Growth::Linear) | Status::Excused(_) | Status::NotChecked(_) => None,
            Status::Checked(Growth::Polynomial) => Some(Severity::Polynomial),
            Status::Checked(Growth::Exponential) => Some(Severity::Exponential),
            Status::Checked(_) => Some(Severity::Unknown),
        }
    }
}

pub struct Finding<'t> {
    pub path: &'t Path,
    pub source: &'t Source<'t>,
    pub node: Node<'t>,
    /// Which of the file's patterns it is.
    pub index: usize,
    pub verdict: Verdict<'t>,
    pub excuse: Option<Excuse>,
}

pub enum Verdict<'t> {
    Checked(Box<Checked<'t>>),
    Malformed { text: String, reason: String },
    NotChecked(Obstacle),
}

/// A pattern under the worst of the calls that are made on it.
pub struct Checked<'t> {
    /// With a stand-in in each hole.
    pub constant: Constant<'t>,
    pub holes: Vec<Hole<'t>>,
    /// The texts between the holes, with `None` for each.
    pub pieces: Vec<Option<String>>,
    pub usage: Usage,
    pub request: Request,
    pub report: Report,
    pub repair: Option<Result<Repair, FixError>>,
    /// Why `--write` left the repair out.
    pub unwritten: Option<&'static str>,
}

impl<'t> Verdict<'t> {
    fn new(source: &Source<'t>, found: &Found<'t>) -> Verdict<'t> {
        match &found.reading {
            Reading::Pattern { constant, .. }
                if source.is_garbled && constant.text().contains(char::REPLACEMENT_CHARACTER) =>
            {
                Verdict::NotChecked(Obstacle::Encoding)
            }
            Reading::Pattern { constant, flags } => {
                match Checked::new(source, found, constant, flags) {
                    Some(checked) => Verdict::Checked(Box::new(checked)),
                    None => Verdict::NotChecked(Obstacle::RunTime),
                }
            }
            Reading::Malformed { text, reason } => {
                Verdict::Malformed { text: text.clone(), reason: reason.clone() }
            }
            Reading::Unread(obstacle) => Verdict::NotChecked(*obstacle),
        }
    }

    pub fn growth(&self) -> Result<Growth, Obstacle> {
        match self {
            Verdict::Checked(checked) => Ok(checked.report.growth()),
            Verdict::Malformed { .. } => Ok(Growth::Invalid),
            Verdict::NotChecked(obstacle) => Err(*obstacle),
        }
    }
}

impl<'t> Checked<'t> {
    /// `None` if its holes leave nothing to check.
    fn new(
        source: &Source<'t>,
        found: &Found<'t>,
        constant: &Constant<'t>,
        flags: &str,
    ) -> Option<Checked<'t>> {
        let pieces = constant.pieces();
        let (constant, mut holes) = holes::fill(constant, source.text)?;
        let kind = HoleKind::Flags;
        holes.extend(found.flags_from.map(|source| Hole { kind, source, stand_in: flags.into() }));
        let reports = found.usage.calls().flat_map(|call| {
            let request = Request {
                pattern: constant.text().into_owned(),
                dialect: source.language.dialect(),
                flags: flags.to_owned(),
                call,
                budget: None,
                is_bytes: constant.is_bytes,
            };
            let inside = from_inside(&request).filter(|_| found.usage.has_offset);
            let patterns = [Some(request.pattern.clone()), inside].into_iter().flatten();
            patterns.map(move |pattern| (check(&pattern, &request.options()), request.clone()))
        });
        // Of equals, the first.
        let (report, request) = reports
            .rev()
            .max_by_key(|(it, _)| (Status::Checked(it.growth()).severity(), it.degree()))?;
        // The hole may hold what is missing, such as a parenthesis.
        if report.growth() == Growth::Invalid && !holes.is_empty() {
            return None;
        }
        let usage = found.usage;
        Some(Checked {
            constant,
            holes,
            pieces,
            usage,
            request,
            report,
            repair: None,
            unwritten: None,
        })
    }
}

/// A prefix is checked at the start of the text, where a leading lookbehind fails. A lexer matches
/// further in. So this pattern reads the text that it looked for, and all its offsets stay the same.
fn from_inside(request: &Request) -> Option<String> {
    let leading = glushkov::regex!(r"\A((?:\(\?\w+\)|\(\?:|\(|\^\||\s)*)\(\?<=");
    let group = if request.flags.contains('a') { "$1(?a:" } else { "$1(?u:" };
    let is_meant = (request.dialect, request.call) == (Dialect::Python, Call::Prefix);
    (is_meant && leading.is_match(&request.pattern))
        .then(|| leading.replace(&request.pattern, group).into_owned())
}

impl<'t> Finding<'t> {
    /// `None` if it was only guessed to be a pattern, and nothing bears that out.
    pub fn new(
        path: &'t Path,
        source: &'t Source<'t>,
        (index, found): (usize, &Found<'t>),
        is_marked: bool,
    ) -> Option<Finding<'t>> {
        let verdict = Verdict::new(source, found);
        if found.is_guess
            && matches!(verdict.growth(), Ok(Growth::Invalid) | Err(Obstacle::RunTime))
        {
            return None;
        }
        let is_silenced = is_marked && verdict.growth() != Ok(Growth::Linear);
        let excuse = is_silenced.then_some(Excuse::Silenced);
        Some(Finding { path, source, node: found.node, index, verdict, excuse })
    }

    pub fn status(&self) -> Status {
        match (self.excuse, self.verdict.growth()) {
            (Some(excuse), _) => Status::Excused(excuse),
            (None, Ok(growth)) => Status::Checked(growth),
            (None, Err(obstacle)) => Status::NotChecked(obstacle),
        }
    }

    pub fn checked(&self) -> Option<&Checked<'t>> {
        match &self.verdict {
            Verdict::Checked(checked) => Some(checked),
            _ => None,
        }
    }

    pub fn holes(&self) -> &[Hole<'t>] {
        self.checked().map_or(&[], |checked| &checked.holes)
    }

    pub fn repair(&self) -> Option<&Repair> {
        self.checked()?.repair.as_ref()?.as_ref().ok()
    }
}
