//! Carries edits from the text of a source file to its bytes. No other byte changes, whatever the
//! encoding and the line ends.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::edits::{Edit, apply};
use crate::audit::source::with_line_feeds;

/// `bytes` have no byte-order mark. `None` if they are not `text`, or if the encoding cannot hold the
/// result.
pub fn splice(
    bytes: &[u8],
    encoding: &'static Encoding,
    text: &str,
    edits: &[Edit],
) -> Option<Vec<u8>> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    // How far the bytes are read, and how much of the text they have given.
    let (mut read, mut given, mut is_after_return) = (0, 0, false);
    let mut seek = |offset: usize| {
        while given < offset {
            let mut buffer = [0; 16];
            let (.., len, _) = decoder.decode_to_utf8(bytes.get(read..=read)?, &mut buffer, false);
            read += 1;
            for &byte in &buffer[..len] {
                given += usize::from(!(is_after_return && byte == b'\n'));
                is_after_return = byte == b'\r';
            }
        }
        // An edit at the start of a line goes after the whole of `\r\n`.
        let feed = encode("\n", encoding)?;
        let is_cut = is_after_return && bytes[read..].starts_with(&feed);
        Some(read + if is_cut { feed.len() } else { 0 })
    };
    let (mut spliced, mut done) = (Vec::new(), 0);
    for edit in edits {
        spliced.extend(bytes.get(done..seek(edit.range.start)?)?);
        spliced.extend(encode(&edit.text, encoding)?);
        done = seek(edit.range.end)?;
    }
    spliced.extend(&bytes[done..]);
    let reads_as =
        |bytes, text: &str| with_line_feeds(&encoding.decode_without_bom_handling(bytes).0) == text;
    (reads_as(bytes, text) && reads_as(&spliced, &apply(text, edits)?)).then_some(spliced)
}

fn encode(text: &str, encoding: &'static Encoding) -> Option<Vec<u8>> {
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let unit = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        return Some(text.encode_utf16().flat_map(unit).collect());
    }
    let (bytes, _, is_lossy) = encoding.encode(text);
    (!is_lossy).then(|| bytes.into_owned())
}
