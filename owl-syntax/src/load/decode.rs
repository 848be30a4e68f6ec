//! From an ontology's bytes to its text.

use std::borrow::Cow;

use relowl_encoding::{Decoded, Encoding, UTF_8, with_line_feeds};

use crate::Error;

/// Files that people take for ontologies, by their first bytes.
const FOREIGN: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a zip archive"),
    (b"BZh9", "a bzip2 archive"),
    (b"\xfd7zXZ", "an xz archive"),
    (b"\x28\xb5\x2f\xfd", "a zstd archive"),
    (b"7z\xbc\xaf", "a 7z archive"),
];

/// Decodes by the byte-order mark, else by the XML declaration, else as UTF-8. Plain UTF-8 is not copied.
pub(super) fn decode(bytes: Cow<'_, [u8]>) -> Result<Decoded<'_>, Error> {
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(format!("this is {what}, not an ontology")).with_help("unpack it first"));
    }
    let declared = declared(&bytes)?;
    let mut decoded = relowl_encoding::decode(bytes, declared);
    if let Some(encoding) = decoded.violated {
        return Err(malformed(encoding, &decoded.text));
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

fn malformed(encoding: &str, lossy: &str) -> Error {
    Error::new(format!("the file starts as {encoding}, but these bytes are not"))
        .at(lossy, lossy.find(char::REPLACEMENT_CHARACTER).unwrap_or(lossy.len()))
        .with_help("it may be cut short, or not be text")
}

/// Whether carriage returns end lines. Outside XML, one in a file of line feeds is part of a literal.
fn has_foreign_line_ends(text: &str) -> bool {
    let bytes = text.as_bytes();
    if text.starts_with("<?xml") || text.starts_with("<!") || text.starts_with("<rdf:") {
        return memchr::memchr(b'\r', bytes).is_some();
    }
    memchr::memchr2(b'\r', b'\n', bytes).is_some_and(|at| bytes[at] == b'\r')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> String {
        decode(Cow::Borrowed(bytes)).unwrap().text.into_owned()
    }

    #[test]
    fn a_declared_encoding_is_obeyed() {
        assert!(text(b"<?xml version='1.0' encoding='ISO-8859-2'?>\xb1").ends_with('ą'));
        assert!(text("<?xml version='1.0' encoding='UTF-16'?>ą".as_bytes()).ends_with('ą'));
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
