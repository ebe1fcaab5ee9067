//! String literals, and the expressions inside them.

use std::ops::Range;

use tree_sitter::Node;

use super::evaluator::Evaluator;
use crate::audit::grammar::Language::{Java, JavaScript, Php, Python};
use crate::audit::languages::constant::{Constant, Origin, Way};
use crate::audit::languages::escapes::{Quoting, unescape};
use crate::audit::source::parts;

impl<'t> Evaluator<'_, 't> {
    pub fn string(&mut self, node: Node<'t>) -> Option<Constant<'t>> {
        let (source, range) = (self.reader.source, node.byte_range());
        let (text, field) = (source.of(node), |name: &str| node.child_by_field_name(name));
        let inside = |open: usize, close: usize| range.start + open..range.end - close;
        match (source.language, node.kind()) {
            (JavaScript, "string" | "template_string") => {
                self.template(&parts(node), inside(1, 1), Quoting::JavaScript)
            }
            (JavaScript, "call_expression") if source.field(node, "function") == "String.raw" => {
                let template = field("arguments").filter(|it| it.kind() == "template_string")?;
                let inside = template.start_byte() + 1..template.end_byte() - 1;
                self.template(&parts(template), inside, Quoting::Raw)
            }
            (Python, "string") => {
                let opening = source.of(node.child(0)?).to_ascii_lowercase();
                let (is_raw, is_bytes) = (opening.contains('r'), opening.contains('b'));
                let quoting =
                    Quoting::Python { is_raw, is_bytes, is_format: opening.contains('f') };
                // The grammar's closing token may hold the last escape of a raw string too.
                let inside =
                    inside(opening.len(), opening.trim_start_matches(char::is_alphabetic).len());
                let mut string = self.template(&parts(node), inside, quoting)?;
                string.is_bytes = is_bytes;
                Some(string)
            }
            (Python, "concatenated_string") => {
                parts(node).into_iter().try_fold(Constant::default(), |mut all, part| {
                    all.append(self.text(part)?);
                    Some(all)
                })
            }
            (Java, "string_literal") if text.starts_with(r#"""""#) => {
                self.block(&[], inside(text.find('\n')? + 1, 3), Quoting::Java)
            }
            (Java, "string_literal") => self.stretch(inside(1, 1), Quoting::Java),
            (Php, "string") => self.stretch(inside(text.find('\'')? + 1, 1), Quoting::PhpSingle),
            (Php, "encapsed_string") => {
                self.template(&parts(node), inside(text.find('"')? + 1, 1), Quoting::PhpDouble)
            }
            (Php, "nowdoc") => self.document(node, &[], Quoting::Raw),
            (Php, "heredoc") => self.document(node, &parts(field("value")?), Quoting::PhpHeredoc),
            _ => None,
        }
    }

    /// The pattern of a JavaScript literal, or of a name for one.
    pub fn literal(&mut self, node: Node<'t>) -> Option<Constant<'t>> {
        let regex = self.reader.names.resolve(node);
        let inside = regex.child_by_field_name("pattern")?.byte_range();
        let mut pattern = self.stretch(inside, Quoting::Raw)?;
        if !node.byte_range().contains(&regex.start_byte()) {
            pattern.definitions.push(regex);
        }
        Some(pattern)
    }

    pub fn stretch(&mut self, range: Range<usize>, quoting: Quoting) -> Option<Constant<'t>> {
        self.spend(range.len())?;
        let (mut constant, base) = (Constant::default(), range.start);
        unescape(self.reader.source.text.get(range)?, quoting, |bytes, at| {
            let range = base + at.start..base + at.end;
            constant.push(bytes, Origin { range, way: Way::Written(quoting) });
        })?;
        Some(constant)
    }

    /// PHP's `<<<END`. The line break before the closing mark is no part of it.
    fn document(
        &mut self,
        node: Node<'t>,
        parts: &[Node<'t>],
        quoting: Quoting,
    ) -> Option<Constant<'t>> {
        let start = node.start_byte() + self.reader.source.of(node).find('\n')? + 1;
        let end = node.child_by_field_name("end_tag")?.start_byte();
        let lines = self.block(parts, start..end, quoting)?;
        Some(lines.cut(0..lines.bytes().strip_suffix(b"\n")?.len()))
    }

    /// A stretch of a string, with those of its `parts` that are expressions filled in.
    fn template(
        &mut self,
        parts: &[Node<'t>],
        mut inside: Range<usize>,
        quoting: Quoting,
    ) -> Option<Constant<'t>> {
        let (source, mut all) = (self.reader.source, Constant::default());
        for &part in parts.iter().filter(|&&part| !is_text(part)) {
            let is_braced =
                source.language == Php && part.prev_sibling().is_some_and(|it| it.kind() == "{");
            let end = part.start_byte() - usize::from(is_braced);
            all.append(self.stretch(inside.start..end, quoting)?);
            // More than braces and an expression is a format, as in `{a!r}` or `{a=}`.
            let is_plain = part.child_count() == 3
                || part.child_count() == 4
                    && part.child(2).is_some_and(|it| matches!(source.of(it), "!s" | ":s" | ":d"));
            all.append(match part.kind() {
                "template_substitution" | "interpolation" if is_plain => self.part(part.child(1)?),
                _ => self.part(part),
            });
            inside.start = part.end_byte() + usize::from(is_braced);
        }
        all.append(self.stretch(inside, quoting)?);
        Some(all)
    }

    /// Lines that lose the indentation they share. The last ends at the closing mark.
    fn block(
        &mut self,
        mut parts: &[Node<'t>],
        range: Range<usize>,
        quoting: Quoting,
    ) -> Option<Constant<'t>> {
        let lines: Vec<&str> = self.reader.source.text.get(range.clone())?.split('\n').collect();
        let indent = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let shared = lines
            .iter()
            .filter(|line| !line.trim().is_empty())
            .chain(lines.last())
            .map(indent)
            .min()?;
        let (mut at, mut all) = (range.start, Constant::default());
        for (index, line) in lines.iter().enumerate() {
            let kept =
                if quoting == Quoting::Java { line.trim_end_matches([' ', '\t']) } else { line };
            let goes_on = quoting == Quoting::Java
                && (kept.len() - kept.trim_end_matches('\\').len()) % 2 == 1;
            let end = kept.len() - usize::from(goes_on);
            let own = parts.split_off(..parts.partition_point(|it| it.start_byte() < at + end))?;
            all.append(self.template(own, at + shared.min(end)..at + end, quoting)?);
            at += line.len() + 1;
            if !goes_on && index + 1 < lines.len() {
                self.spend(1)?;
                all.append(Constant::computed("\n", at - 1..at));
            }
        }
        Some(all)
    }
}

/// Whether this part of a string is not an expression.
fn is_text(part: Node<'_>) -> bool {
    part.kind().starts_with("string_") || part.kind().ends_with("escape_sequence")
}
