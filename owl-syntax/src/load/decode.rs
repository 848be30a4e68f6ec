//! From bytes in any usual encoding to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;

const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Files that people take for ontologies, by their first bytes.
const FOREIGN: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a zip archive"),
    (b"BZh9", "a bzip2 archive"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a zstd archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
];

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// The line of the first byte that was not UTF-8 and was taken for Windows-1252.
    pub guessed_at: Option<u32>,
}

/// Decodes by the byte-order mark, else by the XML declaration, else as UTF-8. Plain UTF-8 is not copied.
pub(super) fn decode(bytes: Cow<'_, [u8]>) -> Result<Decoded<'_>, Error> {
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(format!("this is {what}, not an ontology")).with_help("unpack it first"));
    }
    let known = |text: String| Decoded { text: Cow::Owned(text), guessed_at: None };
    let mut decoded = match *bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => known(utf32(&bytes, u32::from_le_bytes)?),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => known(utf32(&bytes, u32::from_be_bytes)?),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => known(strictly(UTF_16LE, &bytes)?),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => known(strictly(UTF_16BE, &bytes)?),
        _ => match declared(&bytes)? {
            Some(encoding) if !bytes.is_ascii() => known(strictly(encoding, &bytes)?),
            _ => utf8(bytes),
        },
    };
    while decoded.text.as_bytes().starts_with(UTF_8_MARK) {
        decoded.text.to_mut().remove(0);
    }
    if has_foreign_line_ends(&decoded.text) {
        decoded.text = Cow::Owned(with_line_feeds(decoded.text.into_owned()));
    }
    Ok(decoded)
}

/// The encoding that an XML declaration names, unless it is UTF-8 or cannot be right for these bytes.
fn declared(bytes: &[u8]) -> Result<Option<&'static Encoding>, Error> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let label = head.trim_start().strip_prefix("<?xml").and_then(|declaration| {
        declaration.split("?>").next()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)
    });
    let Some(label) = label else { return Ok(None) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // Only a mistake puts other bytes under the label ASCII, and those are most often UTF-8.
        Some(_) if label.to_ascii_lowercase().contains("ascii") => Ok(None),
        Some(encoding) => Ok(Some(encoding).filter(|encoding| encoding.output_encoding() != UTF_8)),
        None if str::from_utf8(bytes).is_ok() => Ok(None),
        None => Err(Error::new(format!("the encoding `{label}` is unknown")).with_help("save it as UTF-8")),
    }
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Error> {
    match encoding.decode_without_bom_handling(bytes) {
        (text, false) => Ok(text.into_owned()),
        (text, true) => Err(malformed(encoding.name(), &text)),
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Error> {
    let (units, rest) = bytes.as_chunks();
    let characters = || units.iter().map(|&bytes| char::from_u32(unit(bytes)));
    let text: String = characters().map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    if rest.is_empty() && characters().all(|c| c.is_some()) {
        Ok(text)
    } else {
        Err(malformed("UTF-32", &text))
    }
}

fn malformed(encoding: &str, lossy: &str) -> Error {
    Error::new(format!("the file starts as {encoding}, but these bytes are not"))
        .at(lossy, lossy.find(char::REPLACEMENT_CHARACTER).unwrap_or(lossy.len()))
        .with_help("it may be cut short, or not be text")
}

/// Keeps what is UTF-8 and takes the other bytes for Windows-1252, which also mends files that mix the two.
fn utf8(bytes: Cow<'_, [u8]>) -> Decoded<'_> {
    let valid = match bytes {
        Cow::Borrowed(bytes) => str::from_utf8(bytes).map(Cow::Borrowed).map_err(|_| Cow::Borrowed(bytes)),
        Cow::Owned(bytes) => String::from_utf8(bytes).map(Cow::Owned).map_err(|e| Cow::Owned(e.into_bytes())),
    };
    let bytes = match valid {
        Ok(text) => return Decoded { text, guessed_at: None },
        Err(bytes) => bytes,
    };
    let mut text = String::with_capacity(bytes.len());
    let mut guessed_at = None;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        guessed_at.get_or_insert_with(|| text.split('\n').count() as u32);
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    Decoded { text: Cow::Owned(text), guessed_at }
}

/// Whether carriage returns end lines. Outside XML, one in a file of line feeds is part of a literal.
fn has_foreign_line_ends(text: &str) -> bool {
    let bytes = text.as_bytes();
    if text.starts_with("<?xml") || text.starts_with("<!") || text.starts_with("<rdf:") {
        return memchr::memchr(b'\r', bytes).is_some();
    }
    memchr::memchr2(b'\r', b'\n', bytes).is_some_and(|at| bytes[at] == b'\r')
}

/// Turns CRLF and CR into LF, in place.
fn with_line_feeds(text: String) -> String {
    let mut bytes = text.into_bytes();
    let (mut read, mut written) = (0, 0);
    while read < bytes.len() {
        let length = memchr::memchr(b'\r', &bytes[read..]).unwrap_or(bytes.len() - read);
        bytes.copy_within(read..read + length, written);
        (read, written) = (read + length + 1, written + length);
        if read <= bytes.len() && bytes.get(read) != Some(&b'\n') {
            bytes[written] = b'\n';
            written += 1;
        }
    }
    bytes.truncate(written);
    String::from_utf8(bytes).expect("only ASCII was changed")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> String {
        decode(Cow::Borrowed(bytes)).unwrap().text.into_owned()
    }

    #[test]
    fn unicode_encodings_need_no_mark() {
        for original in ["#é𝒜", "\u{feff}#é𝒜"] {
            let encoded: [Vec<u8>; 5] = [
                original.into(),
                original.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                original.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                original.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                original.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for bytes in encoded {
                assert_eq!(text(&bytes), "#é𝒜");
            }
        }
    }

    #[test]
    fn a_declared_encoding_is_obeyed() {
        assert!(text(b"<?xml version='1.0' encoding='ISO-8859-2'?>\xb1").ends_with('ą'));
        assert!(text("<?xml version='1.0' encoding='UTF-16'?>ą".as_bytes()).ends_with('ą'));
    }

    #[test]
    fn stray_bytes_are_windows_1252() {
        let decoded = decode(Cow::Borrowed(b"\xc3\xa9\n\xe9\x80")).unwrap();
        assert_eq!((&*decoded.text, decoded.guessed_at), ("é\né€", Some(2)));
    }

    #[test]
    fn line_ends_become_line_feeds_but_literals_keep_theirs() {
        assert_eq!(text(b"a\r\nb\rc\r\n\r"), "a\nb\nc\n\n");
        assert_eq!(text(b"#\n'''a\r\nb'''"), "#\n'''a\r\nb'''");
    }

    #[test]
    fn truncated_utf16_is_an_error() {
        assert!(decode(Cow::Borrowed(b"\xff\xfea\0b")).is_err());
    }
}
