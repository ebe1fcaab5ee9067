//! Findings as text and as JSON, and their summary.

use std::ops::Range;

use annotate_snippets::{Group, Level};
use glushkov::redos::Growth;
use serde_json::{Value, json};
use tree_sitter::Node;

use super::finding::{Checked, Excuse, Finding, Status, Verdict};
use super::languages::holes::{Hole, HoleKind};
use super::languages::reader::Obstacle;
use crate::io::choices::{DIALECTS, name_of};
use crate::io::terminal::{Style, printable};
use crate::redos::report::{Excerpt, describe, growth_name, render, to_json};
use crate::redos::request::CALLS;

/// How many of the constants that a pattern is made of are shown.
const MAX_DEFINITIONS: usize = 3;
/// And how many of its holes.
const MAX_HOLES: usize = 4;

pub fn text(finding: &Finding<'_>, style: Style) -> String {
    let plain = |level, name, title| {
        remark(Level::with_name(level, name), title, &excerpt(finding, finding.node, &[]), style)
    };
    let text = match &finding.verdict {
        Verdict::Checked(checked) => report(finding, checked, style),
        Verdict::Malformed { reason, .. } => plain(Level::ERROR, "invalid", reason.as_str()),
        Verdict::NotChecked(obstacle) => plain(Level::NOTE, "not checked", obstacle.reason()),
    };
    text + "\n"
}

/// The report, and then the definitions of the constants that are to blame.
fn report(finding: &Finding<'_>, checked: &Checked<'_>, style: Style) -> String {
    let Checked { constant, request, report, .. } = checked;
    let spots: Vec<Range<usize>> =
        report.hotspots().iter().flat_map(|spot| constant.stretches(spot.clone())).collect();
    let place = excerpt(finding, finding.node, &spots);
    let mut text = describe(report, request, &place, &finding.advice(str::to_owned), style);
    for hole in checked.holes.iter().take(MAX_HOLES) {
        let level = Level::NOTE.with_name("rests on a hole");
        text +=
            &render(Group::with_title(level.primary_title(printable(&hole.assumption()))), style);
    }

    let mut shown = vec![finding.node];
    for &node in &constant.definitions {
        let is_to_blame = spots.is_empty() || spots.iter().any(|spot| holds(node, spot));
        if is_to_blame && !shown.contains(&node) && shown.len() <= MAX_DEFINITIONS {
            text += &remark(Level::NOTE, "defined here", &excerpt(finding, node, &spots), style);
            shown.push(node);
        }
    }
    text
}

fn remark(level: Level<'_>, title: &str, excerpt: &Excerpt<'_>, style: Style) -> String {
    render(Group::with_title(level.primary_title(title)).element(excerpt.snippet()), style)
}

/// The lines of `node`, with the spots marked that lie in it, or else all of it.
fn excerpt<'t>(finding: &Finding<'t>, node: Node<'_>, spots: &[Range<usize>]) -> Excerpt<'t> {
    let source = finding.source;
    let start = node.start_byte() - source.before(node).len();
    let end = node.end_byte() + source.after(node).len();
    let mut marked: Vec<Range<usize>> =
        spots.iter().filter(|it| holds(node, it)).cloned().collect();
    if marked.is_empty() {
        marked.push(node.byte_range());
    }
    Excerpt {
        text: &source.text[start..end],
        marked: marked.iter().map(|spot| spot.start - start..spot.end - start).collect(),
        place: Some((finding.path.to_string_lossy(), node.start_position().row + 1)),
    }
}

fn holds(node: Node<'_>, spot: &Range<usize>) -> bool {
    node.start_byte() <= spot.start && spot.end <= node.end_byte()
}

pub fn json(finding: &Finding<'_>) -> Value {
    let [(line, column), _] = finding.source.place(finding.node);
    let mut json = json!({
        "path": finding.path.to_string_lossy(),
        "line": line,
        "column": column,
        "dialect": name_of(&DIALECTS, &finding.source.language.dialect()),
        "flags": null,
        "call": null,
        "silenced": finding.excuse == Some(Excuse::Silenced),
        "in_baseline": finding.excuse == Some(Excuse::InBaseline),
        "holes": finding.holes().iter().map(hole).collect::<Value>(),
    });
    match &finding.verdict {
        Verdict::Checked(checked) => {
            let Checked { request, report, repair, .. } = &**checked;
            json["flags"] = json!(request.flags);
            json["call"] = json!(name_of(&CALLS, &request.call));
            merge(&mut json, to_json(Some(&request.pattern), Ok(report)));
            if let Some(repair) = repair {
                merge(&mut json, crate::redos::repair::to_json(Some(&request.pattern), repair));
                json["way_out"] = json!(finding.way_out());
                json["written"] = json!(finding.excuse == Some(Excuse::Rewritten));
                json["not_written"] = json!(checked.unwritten);
            }
        }
        Verdict::Malformed { text, reason } => merge(&mut json, to_json(Some(text), Err(reason))),
        Verdict::NotChecked(obstacle) => {
            merge(&mut json, to_json(None, Err(obstacle.reason())));
            json["growth"] = Value::Null;
        }
    }
    json
}

fn hole(hole: &Hole<'_>) -> Value {
    let kind = match hole.kind {
        HoleKind::Escaped => "escaped",
        HoleKind::Unknown => "unknown",
        HoleKind::Flags => "flags",
    };
    json!({ "kind": kind, "source": hole.source, "stand_in": hole.stand_in })
}

fn merge(json: &mut Value, more: Value) {
    if let (Value::Object(json), Value::Object(more)) = (json, more) {
        json.extend(more);
    }
}

/// `with_holes` is the number of verdicts that rest on a hole.
pub fn summary(files: usize, statuses: &[Status], with_holes: usize) -> String {
    use Growth::{Exponential, Invalid, Linear, Polynomial, Unknown};
    let checked = [Exponential, Polynomial, Unknown, Invalid, Linear].map(Status::Checked);
    let excused = [Excuse::Rewritten, Excuse::InBaseline, Excuse::Silenced].map(Status::Excused);
    let not_checked = Obstacle::ALL.map(Status::NotChecked);
    let mut parts = Vec::new();
    for status in checked.into_iter().chain(excused).chain(not_checked) {
        let count = statuses.iter().filter(|&&it| it == status).count();
        parts.push(match status {
            _ if count == 0 => continue,
            Status::Checked(growth) => format!("{count} {}", growth_name(growth)),
            Status::Excused(Excuse::Rewritten) => format!("{count} repaired"),
            Status::Excused(Excuse::InBaseline) => format!("{count} in the baseline"),
            Status::Excused(Excuse::Silenced) => format!("{count} silenced"),
            Status::NotChecked(obstacle) => format!("{count} not checked ({})", obstacle.reason()),
        });
    }
    let parts = if parts.is_empty() { "no patterns".to_owned() } else { parts.join(", ") };
    let holes = match with_holes {
        0 => String::new(),
        1 => "; 1 verdict rests on a hole".to_owned(),
        count => format!("; {count} verdicts rest on a hole"),
    };
    format!("{files} file{}: {parts}{holes}", if files == 1 { "" } else { "s" })
}
