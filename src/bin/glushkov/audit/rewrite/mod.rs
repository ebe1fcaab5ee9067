//! `--write`: puts the repairs that keep the matches into their source file.
//!
//! No edit is trusted. The new text is parsed and its patterns are read again, and they must be the
//! old ones with just these repairs in their places.

mod edits;
mod splice;

use std::collections::HashSet;
use std::path::Path;
use std::{fs, io};

use encoding_rs::{Encoding, UTF_8};
use tree_sitter::Node;

use super::advice::looks_further_back;
use super::finding::{Excuse, Finding, Verdict};
use super::grammar::{Grammar, Language};
use super::languages::literal::pattern_literal;
use super::languages::reader::{Found, Reader, Reading};
use super::names::scope::Names;
use super::source::{MAX_DEPTH, Source, wrapped};
use crate::io::encoding::Decoding;
use crate::io::replace::replace;
use edits::{Edit, apply, least};
use splice::splice;

/// The bytes that may be parsed for the trials of one file.
const MAX_PARSED: usize = 64 << 20;

/// How the kinds of node begin that hold several patterns.
const CHOICES: &[&str] =
    &["list", "tuple", "array", "conditional_expression", "ternary_expression"];

/// A repair, and the ways to write it from the neatest.
struct Plan<'f> {
    /// Of the findings and of the patterns. They are several if calls share one literal.
    members: Vec<(usize, usize)>,
    pattern: &'f str,
    ways: Vec<Vec<Edit>>,
}

pub struct Rewriter<'r, 't> {
    pub grammar: &'r Grammar,
    pub reader: &'r Reader<'t>,
    pub patterns: &'r [Found<'t>],
    pub wrappers: &'r [String],
}

/// The file as it is on disk.
struct Stored {
    bytes: Vec<u8>,
    encoding: &'static Encoding,
    /// The length of its byte-order mark.
    mark: usize,
}

impl<'t> Rewriter<'_, 't> {
    /// Each finding with a repair is then either excused, or says why it was not written.
    pub fn run(
        &self,
        path: &Path,
        decoding: Decoding,
        findings: &mut [Finding<'t>],
    ) -> io::Result<()> {
        if findings.iter().all(|finding| finding.repair().is_none()) {
            return Ok(());
        }
        let bytes = fs::read(path)?;
        let is_python = self.grammar.language == Language::Python;
        let (encoding, mark) = decoding.for_source(&bytes, is_python).of(&bytes)?;
        let stored = Stored { bytes, encoding, mark };

        let mut outcomes =
            vec![Err("the edited file would not read as just this repair"); findings.len()];
        let plans = self.plan(findings, &stored, &mut outcomes);
        if let Some((written, new)) = self.choose(&plans, &stored) {
            // The analysis took a while, and an editor may have saved the file since.
            if fs::read(path)? != stored.bytes {
                return Err(io::Error::other("not written, as it changed during the audit"));
            }
            replace(path, &[&stored.bytes[..mark], &new].concat())?;
            written.iter().flat_map(|plan| &plan.members).for_each(|it| outcomes[it.0] = Ok(()));
        }
        for (finding, outcome) in
            findings.iter_mut().zip(outcomes).filter(|it| it.0.repair().is_some())
        {
            match (outcome, &mut finding.verdict) {
                (Err(why), Verdict::Checked(checked)) => checked.unwritten = Some(why),
                _ => finding.excuse = Some(Excuse::Rewritten),
            }
        }
        Ok(())
    }

    fn plan<'f>(
        &self,
        findings: &'f [Finding<'t>],
        stored: &Stored,
        outcomes: &mut [Result<(), &'static str>],
    ) -> Vec<Plan<'f>> {
        let source = self.reader.source;
        let obstacle = if source.root.has_error() {
            Some("the file does not parse")
        } else if splice(&stored.bytes[stored.mark..], stored.encoding, source.text, &[]).is_none()
        {
            Some("the file is packed, or has changed")
        } else {
            None
        };
        let known: HashSet<usize> =
            self.patterns.iter().flat_map(|it| [it.node.id(), it.argument.id()]).collect();
        let mut plans: Vec<Plan<'f>> = Vec::new();
        for (at, finding) in findings.iter().enumerate() {
            let Some(repair) = finding.repair() else { continue };
            let ways =
                obstacle.map_or_else(|| self.ways(finding, &repair.pattern, &known, stored), Err);
            let member = (at, finding.index);
            match ways.map(|ways| (plans.iter().position(|plan| plan.ways == ways), ways)) {
                Ok((Some(same), _)) => plans[same].members.push(member),
                Ok((None, ways)) => {
                    plans.push(Plan { members: vec![member], pattern: &repair.pattern, ways })
                }
                Err(why) => outcomes[at] = Err(why),
            }
        }
        plans
    }

    /// `known` has the ids of all expressions that are patterns.
    fn ways(
        &self,
        finding: &Finding<'t>,
        repair: &str,
        known: &HashSet<usize>,
        stored: &Stored,
    ) -> Result<Vec<Vec<Edit>>, &'static str> {
        let (source, target) = (self.reader.source, self.reader.names.resolve(finding.node));
        let checked = finding.checked().ok_or("it was not checked")?;
        if self.is_shared(target, known) || checked.usage.shows_text {
            return Err("other code may use the text of this pattern");
        }
        if checked.usage.is_passed_on && looks_further_back(repair, &checked.request.pattern) {
            return Err("it looks behind, and other code may start a search inside the text");
        }
        // PHP reads the bytes of the file, and the repair is for those of UTF-8.
        if source.language == Language::Php
            && stored.encoding != UTF_8
            && !source.of(target).is_ascii()
        {
            return Err("its bytes are not those of UTF-8");
        }
        let is_literal =
            matches!(target.kind(), "string" | "string_literal" | "encapsed_string" | "regex");
        let is_plain = is_literal
            && !source.of(target).contains('\n')
            && checked
                .constant
                .origins()
                .iter()
                .all(|it| target.byte_range().contains(&it.range.start));
        let text = pattern_literal(repair, &checked.request, target);
        let whole = is_plain.then(|| vec![Edit { range: target.byte_range(), text }]);
        let ways: Vec<_> =
            least(source, target, &checked.constant, repair).into_iter().chain(whole).collect();
        if ways.is_empty() {
            Err("it would change a part that is defined elsewhere, or computed")
        } else {
            Ok(ways)
        }
    }

    /// Whether the string `target` may be used for more than the patterns that were found.
    fn is_shared(&self, target: Node<'t>, known: &HashSet<usize>) -> bool {
        let (source, uses) = (self.reader.source, &self.reader.uses);
        // PHP wraps each argument in a node of its own.
        let is_pattern = |it: Node<'t>| {
            known.contains(&it.id()) || wrapped(it).is_some_and(|it| known.contains(&it.id()))
        };
        if !is_pattern(target) {
            return !uses.places(target).is_some_and(|places| places.into_iter().all(is_pattern));
        }
        // It may be one of several in a list or a condition, which has other uses in turn.
        let is_choice = |it: &Node<'t>| CHOICES.iter().any(|kind| it.kind().starts_with(kind));
        let all = source.ancestors(target).take(MAX_DEPTH).take_while(is_choice).last();
        all.is_some_and(|all| uses.places(all).is_none_or(|places| places.len() > 1))
    }

    /// The plans that pass their trial together, and the new bytes.
    fn choose<'p, 'f>(
        &self,
        plans: &'p [Plan<'f>],
        stored: &Stored,
    ) -> Option<(Vec<&'p Plan<'f>>, Vec<u8>)> {
        let all: Vec<_> = plans.iter().map(|plan| (plan, &plan.ways[0][..])).collect();
        if let Some(bytes) = self.trial(&all, stored).filter(|_| !all.is_empty()) {
            return Some((plans.iter().collect(), bytes));
        }
        let (mut chosen, mut bytes) = (Vec::new(), None);
        let mut trials = 0..MAX_PARSED / self.reader.source.text.len().max(1);
        for plan in plans {
            for (way, _) in plan.ways.iter().zip(&mut trials) {
                chosen.push((plan, &way[..]));
                if let Some(passed) = self.trial(&chosen, stored) {
                    bytes = Some(passed);
                    break;
                }
                chosen.pop();
            }
        }
        Some((chosen.into_iter().map(|it| it.0).collect(), bytes?))
    }

    /// The bytes of the file with these edits, if it then has just the patterns that it should.
    fn trial(&self, chosen: &[(&Plan<'_>, &[Edit])], stored: &Stored) -> Option<Vec<u8>> {
        let mut edits: Vec<Edit> = chosen.iter().flat_map(|it| it.1).cloned().collect();
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        let text = apply(self.reader.source.text, &edits)?;
        let tree = self.grammar.parse(&text).filter(|tree| !tree.root_node().has_error())?;
        let source = Source::new(self.grammar.language, &text, &tree);
        let names = Names::new(&source);
        let found = Reader::new(&source, &names, self.wrappers).patterns();

        let mut expected: Vec<_> = self.patterns.iter().map(outline).collect();
        for (plan, _) in chosen {
            for &(_, index) in &plan.members {
                expected[index].as_mut()?.0 = plan.pattern.as_bytes();
            }
        }
        found.iter().map(outline).eq(expected).then_some(())?;
        splice(&stored.bytes[stored.mark..], stored.encoding, self.reader.source.text, &edits)
    }
}

/// The pattern and its flags.
fn outline<'f>(found: &'f Found<'_>) -> Option<(&'f [u8], &'f str)> {
    match &found.reading {
        Reading::Pattern { constant, flags } => Some((constant.bytes(), flags)),
        _ => None,
    }
}
