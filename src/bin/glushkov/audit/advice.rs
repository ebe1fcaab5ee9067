//! What to do about a slow pattern: a repair that suits the code, or else another engine.

use glushkov::redos::{Call, Dialect, Examples, FixError, Keeps, Repair, fix};

use super::finding::{Checked, Excuse, Finding, Verdict};
use super::languages::literal::pattern_literal;
use crate::redos::repair::promise;

impl Finding<'_> {
    /// Does nothing unless the pattern is slow, and that is not excused.
    pub fn seek_repair(&mut self, is_for_writing: bool) {
        if let (Verdict::Checked(checked), None) = (&mut self.verdict, self.excuse)
            && checked.report.attack().is_some()
        {
            let keeps_all = is_for_writing || checked.usage.reads_match;
            let keep = if keeps_all { Keeps::Matches } else { Keeps::Examples };
            checked.repair = Some(repair(checked, keep));
        }
    }

    /// The repair as it would be written in the source.
    pub fn repaired_literal(&self) -> Option<String> {
        Some(pattern_literal(&self.repair()?.pattern, &self.checked()?.request, self.node))
    }

    /// The repair or why there is none, and then the other way out. `quote` sets off a literal.
    pub fn advice(&self, quote: impl Fn(&str) -> String) -> Vec<String> {
        let Some(checked) = self.checked() else { return Vec::new() };
        let literal = self.repaired_literal().map(|it| quote(&it)).unwrap_or_default();
        let main = match &checked.repair {
            None => return Vec::new(),
            Some(Ok(repair)) if self.excuse == Some(Excuse::Rewritten) => {
                format!("rewritten as {literal}: {}", promise(repair.keeps).1)
            }
            Some(Ok(repair)) => format!("use {literal} instead: {}", promise(repair.keeps).1),
            Some(Err(error)) => format!("no repair: {error}"),
        };
        let unwritten = checked.unwritten.map(|why| format!("not written, since {why}"));
        [Some(main), unwritten, self.way_out()].into_iter().flatten().collect()
    }

    /// How to keep the pattern as it is, if no repair keeps its matches and our engine runs it.
    pub fn way_out(&self) -> Option<String> {
        let checked = self.checked()?;
        let is_kept = checked.repair.as_ref()?.as_ref().is_ok_and(|it| it.keeps == Keeps::Matches);
        if is_kept || !checked.request.runs_here() {
            return None;
        }
        let how = match checked.request.dialect {
            Dialect::Python if checked.usage.is_handed_over => {
                "change the import to `import glushkov as re` in the module that compiles it, or \
                 call `glushkov.install()` before that module is imported"
                    .to_owned()
            }
            Dialect::Python => "change the import to `import glushkov as re`".to_owned(),
            other => format!("build it with `Dialect::{other:?}` in the Rust crate `glushkov`"),
        };
        Some(format!("glushkov's engine runs the same pattern in linear time: {how}"))
    }
}

fn repair(checked: &Checked<'_>, keep: Keeps) -> Result<Repair, FixError> {
    let refuse = |why: &str| Err(FixError::NotFound(why.to_owned()));
    if !checked.holes.is_empty() {
        return refuse("none can be proved for a pattern with a hole");
    }
    let request = &checked.request;
    let for_call =
        |call| fix(&request.pattern, &request.options().call(call).keep(keep), &Examples::new());
    let repair = for_call(request.call)?;
    if repair.pattern == request.pattern {
        return refuse("it is slow only where its lookbehind holds, and none is sought for that");
    }
    // A promise is about one kind of call.
    let is_same = |other: Repair| (&other.pattern, other.keeps) == (&repair.pattern, repair.keeps);
    let mut others = checked.usage.calls().filter(|&call| call != request.call);
    if !others.all(|call| for_call(call).is_ok_and(is_same)) {
        return refuse("none is proved both for a match of the whole text and for the other calls");
    }
    // For the other calls, the promise holds at any offset.
    let scans = checked.usage.calls().any(|call| matches!(call, Call::Search | Call::All));
    if scans && checked.usage.has_offset && looks_further_back(&repair.pattern, &request.pattern) {
        return refuse("the one that was found looks behind, and the code starts inside the text");
    }
    Ok(repair)
}

/// Such a repair may count on a search having tried the offsets before. A `\b` after `+` sees only
/// what the match has read.
pub fn looks_further_back(repair: &str, original: &str) -> bool {
    let looks = glushkov::regex!(r"\(\?<[=!]|\+?\\[bBA]");
    let count =
        |pattern| looks.find_iter(pattern).filter(|it| !it.as_str().starts_with('+')).count();
    count(repair) > count(original)
}
