//! The value of an expression that is a constant string, with where each character was written.

use std::ops::Range;

use tree_sitter::Node;

use super::escapes::{Quoting, unescape};
use super::source::{Language, Source, parts};

/// The expressions that one constant may be made of, and how deeply they may nest.
const MAX_WORK: usize = 5000;
const MAX_DEPTH: usize = 300;

#[derive(Default)]
pub struct Constant {
    pub text: String,
    /// For each byte, the part of the source that gave it.
    origins: Vec<Range<usize>>,
    /// It is a Python `bytes`.
    pub is_bytes: bool,
}

impl Constant {
    pub fn push(&mut self, text: &str, origin: Range<usize>) {
        self.text += text;
        self.origins.resize(self.text.len(), origin);
    }

    /// Keeps only these bytes.
    pub fn cut(&mut self, range: Range<usize>) {
        self.text = self.text[range.clone()].to_owned();
        self.origins = self.origins[range].to_vec();
    }

    /// The part of the source that gave these bytes, if it lies `within` that.
    pub fn origin(&self, range: &Range<usize>, within: &Range<usize>) -> Option<Range<usize>> {
        let (start, end) = (
            self.origins.get(range.start)?.start,
            self.origins.get(range.end.checked_sub(1)?)?.end,
        );
        (within.start <= start && start < end && end <= within.end).then_some(start..end)
    }
}

struct Evaluator<'s, 't> {
    source: &'s Source<'t>,
    constant: Constant,
    work: usize,
}

impl<'t> Source<'t> {
    pub fn constant(&self, node: Node<'t>) -> Option<Constant> {
        let mut evaluator = Evaluator { source: self, constant: Constant::default(), work: 0 };
        evaluator.add(node, 0).map(|()| evaluator.constant)
    }

    /// The pattern of a JavaScript literal.
    pub fn literal(&self, regex: Node<'t>) -> Option<Constant> {
        self.constant(regex.child_by_field_name("pattern")?)
    }
}

impl<'t> Evaluator<'_, 't> {
    fn add(&mut self, node: Node<'t>, depth: usize) -> Option<()> {
        self.work += 1;
        if self.work > MAX_WORK || depth > MAX_DEPTH || node.has_error() {
            return None;
        }
        let (source, range, depth) = (self.source, node.byte_range(), depth + 1);
        let (text, field) = (source.of(node), |name: &str| node.child_by_field_name(name));
        let inside = |open: usize, close: usize| range.start + open..range.end - close;
        match (node.kind(), source.language) {
            ("regex_pattern", _) => self.stretch(range, Quoting::Raw),
            ("string" | "template_string", Language::JavaScript) => {
                self.template(node, inside(1, 1), Quoting::JavaScript, depth)
            }
            ("string", Language::Python) => {
                let (opening, closing) =
                    (source.of(node.child(0)?).to_ascii_lowercase(), parts(node).pop()?);
                let (is_raw, is_bytes) = (opening.contains('r'), opening.contains('b'));
                self.constant.is_bytes |= is_bytes;
                let quoting =
                    Quoting::Python { is_raw, is_bytes, is_format: opening.contains('f') };
                self.template(node, inside(opening.len(), source.of(closing).len()), quoting, depth)
            }
            ("string_literal", _) if text.starts_with(r#"""""#) => {
                self.block(inside(text.find('\n')? + 1, 3), Quoting::Java)
            }
            ("string_literal" | "character_literal", _) => {
                self.stretch(inside(1, 1), Quoting::Java)
            }
            ("string", Language::Php) => {
                self.stretch(inside(text.find('\'')? + 1, 1), Quoting::PhpSingle)
            }
            ("encapsed_string", _) => {
                self.template(node, inside(text.find('"')? + 1, 1), Quoting::PhpDouble, depth)
            }
            ("nowdoc" | "heredoc", _) if node.kind() == "nowdoc" || !text.contains('$') => {
                let quoting =
                    if node.kind() == "nowdoc" { Quoting::Raw } else { Quoting::PhpDouble };
                self.block(
                    range.start + text.find('\n')? + 1..field("end_tag")?.start_byte(),
                    quoting,
                )?;
                let len = self.constant.text.strip_suffix('\n')?.len();
                self.constant.cut(0..len);
                Some(())
            }
            ("concatenated_string", _) => {
                parts(node).into_iter().try_for_each(|part| self.add(part, depth))
            }
            (
                "parenthesized_expression" | "as_expression" | "satisfies_expression" | "argument",
                _,
            ) => self.add(
                field("value").or(if node.kind() == "argument" {
                    parts(node).pop()
                } else {
                    parts(node).first().copied()
                })?,
                depth,
            ),
            ("binary_expression" | "binary_operator", language) => {
                (source.field(node, "operator")
                    == if language == Language::Php { "." } else { "+" })
                .then_some(())?;
                self.add(field("left")?, depth).and_then(|()| self.add(field("right")?, depth))
            }
            ("call_expression", _) if source.field(node, "function") == "String.raw" => {
                let template = field("arguments").filter(|it| it.kind() == "template_string")?;
                self.template(
                    template,
                    template.start_byte() + 1..template.end_byte() - 1,
                    Quoting::Raw,
                    depth,
                )
            }
            ("member_expression", _) if source.field(node, "property") == "source" => {
                let object = field("object")?;
                self.add(
                    source.value_of(object).unwrap_or(object).child_by_field_name("pattern")?,
                    depth,
                )
            }
            _ => self.add(source.value_of(node)?, depth),
        }
    }

    fn stretch(&mut self, range: Range<usize>, quoting: Quoting) -> Option<()> {
        unescape(self.source.text.get(range.clone())?, range.start, quoting, &mut self.constant)
    }

    /// A string that may have expressions in it.
    fn template(
        &mut self,
        node: Node<'t>,
        mut inside: Range<usize>,
        quoting: Quoting,
        depth: usize,
    ) -> Option<()> {
        for part in parts(node) {
            let inner = match (part.kind(), &parts(part)[..]) {
                ("template_substitution" | "interpolation", &[only]) => only,
                ("variable_name", _) => part,
                (kind, _) if kind.starts_with("string_") || kind.ends_with("escape_sequence") => {
                    continue;
                }
                _ => return None,
            };
            let is_braced = quoting == Quoting::PhpDouble
                && self.source.text[..part.start_byte()].ends_with('{');
            self.stretch(inside.start..part.start_byte() - usize::from(is_braced), quoting)?;
            self.add(inner, depth)?;
            inside.start = part.end_byte() + usize::from(is_braced);
        }
        self.stretch(inside, quoting)
    }

    /// Lines that lose the indentation they share. The last has only what stands before the closing mark.
    fn block(&mut self, range: Range<usize>, quoting: Quoting) -> Option<()> {
        let lines: Vec<&str> = self.source.text.get(range.clone())?.split('\n').collect();
        let indent = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let shared = lines
            .iter()
            .filter(|line| !line.trim().is_empty())
            .chain(lines.last())
            .map(indent)
            .min()?;
        let mut at = range.start;
        for (index, line) in lines.iter().enumerate() {
            let kept =
                if quoting == Quoting::Java { line.trim_end_matches([' ', '\t']) } else { line };
            let goes_on = quoting == Quoting::Java
                && (kept.len() - kept.trim_end_matches('\\').len()) % 2 == 1;
            let end = kept.len() - usize::from(goes_on);
            self.stretch(at + shared.min(end)..at + end, quoting)?;
            at += line.len() + 1;
            if !goes_on && index + 1 < lines.len() {
                self.constant.push("\n", at - 1..at);
            }
        }
        Some(())
    }
}
