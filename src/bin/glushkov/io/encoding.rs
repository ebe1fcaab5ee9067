//! How the bytes of an input become text. No guess is acted on: it only words the warning.

use std::fs;
use std::io::{self, Read};
use std::path::Path;
use std::str::Utf8Error;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memchr_iter;

use super::compression::{GZIP, Gunzip, refusal};
use super::terminal::complain;

/// The path that stands for standard input.
pub const STDIN: &str = "-";
/// How much of an input is looked at to tell what it is.
pub const HEAD: usize = 8192;
/// Switches the character set in ISO-2022-JP, whose bytes are all ASCII.
const ESCAPE: u8 = 0x1B;

#[derive(clap::Args, Clone, Copy, Default)]
pub struct Decoding {
    /// The encoding of inputs without a byte-order mark, such as windows-1252, shift_jis or
    /// utf-16le [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = by_name)]
    encoding: Option<&'static Encoding>,
}

/// Takes the names of the web, and those that Windows and Python have for the same encodings.
fn by_name(name: &str) -> Result<&'static Encoding, &'static str> {
    let bare = name.to_lowercase().replace(['-', '_', ' '], "");
    let alias = match &bare[..] {
        "utf8sig" | "utf8bom" | "utf8unix" | "utf8dos" | "cp65001" => "utf-8",
        "utf16" | "utf16le" | "ucs2" | "cp1200" => "utf-16le",
        "utf16be" | "cp1201" => "utf-16be",
        "latin" | "isolatin1" => "latin1",
        "latin9" => "iso-8859-15",
        "macroman" => "macintosh",
        "maccyrillic" => "x-mac-cyrillic",
        "koi8r" => "koi8-r",
        "koi8u" => "koi8-u",
        "cp874" => "windows-874",
        "cp932" | "shiftjis" => "shift_jis",
        "eucjp" | "ujis" => "euc-jp",
        "iso2022jp" => "iso-2022-jp",
        "cp936" | "ms936" | "euccn" => "gbk",
        "cp949" | "ms949" | "uhc" | "euckr" => "euc-kr",
        "cp950" | "ms950" => "big5",
        other => &other.replace("windows", "cp"),
    };
    [name, &name.replace('_', "-"), alias]
        .into_iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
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
        report(path, self.decode(path, false))
    }

    /// The same for a file that `--encoding` need not be meant for: if it is UTF-8, it stays so.
    pub fn read_preferring_utf8(self, path: &Path) -> Result<String, String> {
        let decoded = contents(path).and_then(|bytes| {
            Decoding { encoding: self.encoding.filter(|_| !is_plain_utf8(&bytes)) }.text(&bytes)
        });
        report(path, decoded)
    }

    /// As `read`, with the warning left to the caller. A Python file may declare its own encoding.
    pub fn decode(self, path: &Path, is_python: bool) -> io::Result<(String, Option<String>)> {
        let bytes = contents(path)?;
        self.for_source(&bytes, is_python).text(&bytes)
    }

    pub fn for_source(self, bytes: &[u8], is_python: bool) -> Decoding {
        Decoding { encoding: is_python.then(|| declared(bytes)).flatten().or(self.encoding) }
    }

    fn text(self, bytes: &[u8]) -> io::Result<(String, Option<String>)> {
        let (encoding, mark) = self.of(bytes)?;
        let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
        let doubt = other_encoding(bytes, encoding).or_else(|| {
            is_malformed
                .then(|| if encoding == UTF_8 { not_utf8(bytes) } else { malformed(encoding) })
        });
        Ok((text.into_owned(), doubt))
    }
}

fn contents(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match path == Path::new(STDIN) {
        true => _ = io::stdin().read_to_end(&mut bytes)?,
        false => bytes = fs::read(path)?,
    }
    if bytes.starts_with(GZIP) {
        Gunzip::new(&std::mem::take(&mut bytes)[..]).read_to_end(&mut bytes)?;
    }
    refusal(&bytes).map_or(Ok(bytes), |message| Err(io::Error::other(message)))
}

fn report(path: &Path, decoded: io::Result<(String, Option<String>)>) -> Result<String, String> {
    let name = name(path).display();
    let (text, doubt) = decoded.map_err(|error| format!("{name}: {error}"))?;
    if let Some(doubt) = doubt {
        complain(format_args!("{name}: warning: {doubt}"));
    }
    Ok(text)
}

/// The lines of a text, whether they end in `\n`, `\r\n` or `\r`.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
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

/// A warning, if an input that starts with `head` seems not to be in `encoding`, even though it may
/// be valid in it.
pub fn other_encoding(head: &[u8], encoding: &'static Encoding) -> Option<String> {
    if Encoding::for_bom(head).is_some() {
        return None;
    }
    // Plain ASCII is misread only as UTF-16.
    let is_utf16 = encoding == UTF_16LE || encoding == UTF_16BE;
    let differs = || if is_utf16 { head.contains(&b'\n') } else { !head.is_ascii() };
    if encoding != UTF_8 && differs() && is_plain_utf8(head) {
        return Some(format!("this looks like UTF-8, but it is read as {}", encoding.name()));
    }
    if encoding != ISO_2022_JP && !is_utf16 && switches_to_kanji(head) {
        return Some("this looks like ISO-2022-JP; pass `--encoding iso-2022-jp`".to_owned());
    }
    if is_utf16 { None } else { unmarked_utf16(head) }
}

fn switches_to_kanji(head: &[u8]) -> bool {
    let switches = |at: usize| matches!(head[at + 1..], [b'$', b'B' | b'@', ..]);
    head.is_ascii() && memchr_iter(ESCAPE, head).any(switches)
}

/// Whether this is UTF-8 with no sign of UTF-16 or ISO-2022-JP. A full head may end in the middle of
/// a character.
fn is_plain_utf8(bytes: &[u8]) -> bool {
    let is_cut = |error: Utf8Error| bytes.len() == HEAD && error.error_len().is_none();
    str::from_utf8(bytes).err().is_none_or(is_cut)
        && !bytes.contains(&0)
        && !switches_to_kanji(bytes)
}

/// A warning, if `head` looks like UTF-16: in most scripts every other byte is then a control
/// character, and in all a line break comes with a zero.
fn unmarked_utf16(head: &[u8]) -> Option<String> {
    let pairs = head[..head.len().min(HEAD)].as_chunks::<2>().0;
    // A stray zero in plain text can pair up with a space or a line break by chance.
    let is_plain = |byte: &u8| !byte.is_ascii_control() || byte.is_ascii_whitespace();
    let bytes = pairs.as_flattened();
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    let is_utf8 =
        Encoding::utf8_valid_up_to(head) + 3 * usize::from(head.len() == HEAD) >= head.len();
    let has_only_zeros = is_utf8 && bytes.iter().all(|byte| *byte == 0 || is_plain(byte));
    if has_only_zeros && (zeros < 2 || 2 * zeros <= pairs.len()) {
        return None;
    }
    let looks_like = |low: usize| {
        let units = pairs.iter().map(|pair| u16::from(pair[low]) | u16::from(pair[1 - low]) << 8);
        // The head may end in the middle of a character.
        let mut whole: Vec<u16> = units.clone().collect();
        whole.pop_if(|unit| (0xD800..0xDC00).contains(unit));
        let is_text = char::decode_utf16(whole)
            .all(|c| c.is_ok_and(|c| !c.is_control() || c.is_whitespace()));
        let small = units.clone().filter(|&unit| unit < 0x0900).count();
        let has_break = units.clone().any(|unit| unit == 0x0A || unit == 0x20);
        (is_text && (has_break || 2 * small > pairs.len())).then_some(small)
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
    if bytes.contains(&0) {
        return "this is binary, and not text".to_owned();
    }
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
