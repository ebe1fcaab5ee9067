//! How the bytes of an input become text. No guess is acted on: it only words the warning.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::terminal::complain;

/// The path that stands for standard input.
pub const STDIN: &str = "-";
/// How much of an input is looked at to tell what it is.
pub const HEAD: usize = 8192;

#[derive(clap::Args, Clone, Copy)]
pub struct Decoding {
    /// The encoding of inputs without a byte-order mark, such as windows-1252, shift_jis or
    /// utf-16le [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = by_name)]
    encoding: Option<&'static Encoding>,
}

fn by_name(name: &str) -> Result<&'static Encoding, &'static str> {
    let known = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
    known(name)
        .or_else(|| known(&name.replace(['-', '_'], "")))
        .ok_or("unknown encoding; try windows-1252, shift_jis or utf-16le")
}

impl Decoding {
    /// The encoding of an input that starts with `head`, and the length of its byte-order mark.
    pub fn of(self, head: &[u8]) -> io::Result<(&'static Encoding, usize)> {
        if head.starts_with(b"\xFF\xFE\0\0") || head.starts_with(b"\0\0\xFE\xFF") {
            return Err(io::Error::other("this is UTF-32, which cannot be read; save it as UTF-8"));
        }
        Ok(Encoding::for_bom(head).unwrap_or((self.encoding.unwrap_or(UTF_8), 0)))
    }

    /// The text of a whole file, or of standard input. Warns if it may have been misread.
    pub fn read(self, path: &Path) -> Result<String, String> {
        let (text, doubt) = self
            .decode(path, false)
            .map_err(|error| format!("{}: {error}", name(path).display()))?;
        doubt.inspect(|doubt| complain(format_args!("{}: warning: {doubt}", name(path).display())));
        Ok(text)
    }

    /// The same, with the warning left to the caller. A Python file may declare its own encoding.
    pub fn decode(self, path: &Path, is_python: bool) -> io::Result<(String, Option<String>)> {
        let mut bytes = Vec::new();
        match path == Path::new(STDIN) {
            true => io::stdin().read_to_end(&mut bytes)?,
            false => fs::File::open(path)?.read_to_end(&mut bytes)?,
        };
        let declared = is_python.then(|| declared(&bytes)).flatten();
        let (encoding, mark) = Decoding { encoding: declared.or(self.encoding) }.of(&bytes)?;
        let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
        let doubt = match encoding == UTF_8 {
            true => unmarked_utf16(&bytes).or_else(|| is_malformed.then(|| not_utf8(&bytes))),
            false => is_malformed.then(|| malformed(encoding)),
        };
        Ok((text.into_owned(), doubt))
    }
}

/// The encoding that a comment in the first two lines names, as in `# coding: latin-1`.
fn declared(source: &[u8]) -> Option<&'static Encoding> {
    let comment =
        glushkov::bytes::regex!(r"(?-u)\A(?:.*\n)??[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)");
    by_name(str::from_utf8(&comment.captures(source)?[1]).ok()?).ok()
}

/// How an input is called in messages and plain output.
pub fn name(path: &Path) -> &Path {
    if path == Path::new(STDIN) { Path::new("(standard input)") } else { path }
}

/// A warning, if `head` looks like UTF-16: in most scripts every other byte is then a control
/// character, and in all a line break comes with a zero.
pub fn unmarked_utf16(head: &[u8]) -> Option<String> {
    let pairs = head[..head.len().min(HEAD)].as_chunks::<2>().0;
    let looks_like = |low: usize| {
        let units = pairs.iter().map(|pair| u16::from(pair[low]) | u16::from(pair[1 - low]) << 8);
        // The head may end in the middle of a character.
        let mut whole: Vec<u16> = units.clone().collect();
        whole.pop_if(|unit| (0xD800..0xDC00).contains(unit));
        let is_text = char::decode_utf16(whole)
            .all(|c| c.is_ok_and(|c| !c.is_control() || c.is_whitespace()));
        let small = units.clone().filter(|&unit| unit < 0x0900).count();
        let breaks = units.filter(|&unit| unit == 0x0A || unit == 0x20).count();
        (is_text
            && (2 * small > pairs.len()
                || breaks > 0 && str::from_utf8(pairs.as_flattened()).is_err()))
        .then_some(small)
    };
    let (_, encoding) = [(looks_like(0), UTF_16LE), (looks_like(1), UTF_16BE)]
        .into_iter()
        .filter(|guess| guess.0.is_some())
        .max_by_key(|guess| guess.0)?;
    let option = encoding.name().to_lowercase();
    Some(format!("this looks like UTF-16 without a byte-order mark; pass `--encoding {option}`"))
}

/// The warning for `bytes`, which are not valid UTF-8.
pub fn not_utf8(bytes: &[u8]) -> String {
    let from = Encoding::utf8_valid_up_to(bytes).saturating_sub(64);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let ascii = bytes[..from].iter().rposition(u8::is_ascii).unwrap_or(0);
    detector.feed(&bytes[ascii..bytes.len().min(ascii + HEAD)], false);
    let option = detector.guess(None, Utf8Detection::Deny).name().to_lowercase();
    format!(
        "this is not valid UTF-8; if it is in a legacy code page, name that, as in `--encoding {option}`"
    )
}

pub fn malformed(encoding: &'static Encoding) -> String {
    format!("some bytes are not valid {}; is another `--encoding` right?", encoding.name())
}
