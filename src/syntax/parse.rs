//! The two ways into the parser, and what comes out.

use bumpalo::Bump;

use super::options::Flags;
use super::parser::{Parser, Purpose};
use super::rewrite::rewrite;
use super::{Dialect, Error, Groups, Node, Options, letters};

/// For the analyser, the last characters for private use stand in for lone surrogates.
const LAST_CHARACTERS: u32 = 0x10_F800;

/// A parsed pattern.
#[derive(Clone, Debug)]
pub struct Tree<'a> {
    /// The whole pattern.
    pub root: Node<'a>,
    /// Its capturing groups.
    pub groups: Groups,
    /// `None` for our own syntax.
    pub dialect: Option<Dialect>,
    /// The rule of all its loops.
    pub empty_rounds: EmptyRounds,
    /// It is matched against a text that went through `to_units`.
    pub reads_units: bool,
    /// `Options::surrogates_at`.
    pub surrogates_at: Option<u32>,
}

/// What a repeat does after a round that has read nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EmptyRounds {
    /// A path fails when it comes back to a choice at the same offset.
    Regex,
    /// `x{2,4}` is `xx(?:xx?)?` and `x{2,}` is `xx+`, in which an empty round is the last. Our own
    /// syntax has this rule too, in a pattern with an atomic group or a backreference.
    Pcre,
    /// An empty round is the last, if it did not have to be made.
    Python,
    /// An empty round is the last, however many had to be made.
    Java,
    /// An empty round fails, if it did not have to be made.
    JavaScript,
}

/// Reads a pattern for searching: in the dialect of the `options`, or else in the syntax of the
/// `regex` crate with lookaround, atomic groups and backreferences.
pub fn parse<'a>(arena: &'a Bump, pattern: &str, options: &Options) -> Result<Tree<'a>, Error> {
    let flags = match options.dialect {
        Some(dialect) => letters::of_options(dialect, options)?,
        None => Flags::initial(options),
    };
    read(arena, pattern, options, flags, Purpose::Search)
}

/// Reads a pattern for the analyser, as `dialect` does under the `flags`, which are letters.
pub fn parse_dialect<'a>(
    arena: &'a Bump,
    pattern: &str,
    dialect: Dialect,
    flags: &str,
) -> Result<Tree<'a>, Error> {
    let reads_characters = dialect != Dialect::JavaScript || flags.contains(['u', 'v']);
    let surrogates_at = (reads_characters && names_surrogate(pattern)).then_some(LAST_CHARACTERS);
    let options = Options { dialect: Some(dialect), surrogates_at, ..Options::default() };
    read(arena, pattern, &options, letters::of_letters(dialect, flags)?, Purpose::Analysis)
}

/// Whether some escape seems to be the code of a surrogate.
fn names_surrogate(pattern: &str) -> bool {
    pattern.split('\\').skip(1).any(|escape| {
        let digits = ["u{", "x{", "U0000", "u"].iter().find_map(|start| escape.strip_prefix(start));
        let code = digits.and_then(|digits| u32::from_str_radix(digits.get(..4)?, 16).ok());
        code.is_some_and(|code| char::from_u32(code).is_none())
    })
}

fn read<'a>(
    arena: &'a Bump,
    pattern: &str,
    options: &Options,
    flags: Flags,
    purpose: Purpose,
) -> Result<Tree<'a>, Error> {
    let mut parser = Parser::new(arena, pattern, options, flags, purpose)?;
    let root = rewrite(arena, parser.root()?, options);
    let dialect = options.dialect;
    let empty_rounds = match dialect {
        None if parser.extensions == 0 => EmptyRounds::Regex,
        None | Some(Dialect::Pcre) => EmptyRounds::Pcre,
        Some(Dialect::Python) => EmptyRounds::Python,
        Some(Dialect::Java) => EmptyRounds::Java,
        Some(Dialect::JavaScript) => EmptyRounds::JavaScript,
    };
    let groups = Groups::new(&root, &parser.earlier_names, dialect.is_some());
    let (reads_units, surrogates_at) = (parser.reads_units(), options.surrogates_at);
    Ok(Tree { root, groups, dialect, empty_rounds, reads_units, surrogates_at })
}
