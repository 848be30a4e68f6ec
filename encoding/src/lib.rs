//! From bytes in any usual encoding to text. It serves relowl's readers, and is no API of its own.

#![doc(hidden)]

use std::borrow::Cow;

pub use encoding_rs::{Encoding, UTF_8};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

const BYTE_ORDER_MARK: char = '\u{feff}';

pub struct Decoded<'a> {
    /// It has no byte-order mark.
    pub text: Cow<'a, str>,
    /// The line of the first byte that was not UTF-8 and was taken for Windows-1252.
    pub guessed_at: Option<u32>,
    /// The name of the encoding, if some bytes broke its rules. Each became a replacement character.
    pub violated: Option<&'static str>,
}

/// Decodes as UTF-16 or UTF-32 if the first bytes look so, else as `declared`, else as UTF-8, which is not copied.
pub fn decode<'a>(bytes: Cow<'a, [u8]>, declared: Option<&'static Encoding>) -> Decoded<'a> {
    let mut decoded = match (&*bytes, declared) {
        ([0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..], _) => utf32(&bytes, u32::from_le_bytes),
        ([0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..], _) => utf32(&bytes, u32::from_be_bytes),
        ([0xff, 0xfe, ..] | [1..=255, 0, ..], _) => known(UTF_16LE, &bytes),
        ([0xfe, 0xff, ..] | [0, 1..=255, ..], _) => known(UTF_16BE, &bytes),
        (_, Some(encoding)) if !bytes.is_ascii() => known(encoding, &bytes),
        _ => utf8(bytes),
    };
    while decoded.text.starts_with(BYTE_ORDER_MARK) {
        decoded.text.to_mut().remove(0);
    }
    decoded
}

/// The text of a file that declares no encoding, and in which a carriage return can only end a line.
pub fn lines(bytes: &[u8]) -> String {
    with_line_feeds(decode(bytes.into(), None).text.into_owned())
}

/// Turns CRLF and CR into LF, in place.
pub fn with_line_feeds(text: String) -> String {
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

fn known(encoding: &'static Encoding, bytes: &[u8]) -> Decoded<'static> {
    let (text, is_malformed) = encoding.decode_without_bom_handling(bytes);
    let violated = is_malformed.then(|| encoding.name());
    Decoded { text: text.into_owned().into(), guessed_at: None, violated }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Decoded<'static> {
    let (units, rest) = bytes.as_chunks();
    let cut_short = (!rest.is_empty()).then_some(None);
    let characters = || units.iter().map(|&bytes| char::from_u32(unit(bytes))).chain(cut_short);
    Decoded {
        text: characters().map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect(),
        guessed_at: None,
        violated: characters().any(|c| c.is_none()).then_some("UTF-32"),
    }
}

/// Keeps what is UTF-8 and takes the other bytes for Windows-1252, which also mends files that mix the two.
fn utf8(bytes: Cow<'_, [u8]>) -> Decoded<'_> {
    let valid = match bytes {
        Cow::Borrowed(bytes) => str::from_utf8(bytes).map(Cow::Borrowed).map_err(|_| Cow::Borrowed(bytes)),
        Cow::Owned(bytes) => String::from_utf8(bytes).map(Cow::Owned).map_err(|e| Cow::Owned(e.into_bytes())),
    };
    let bytes = match valid {
        Ok(text) => return Decoded { text, guessed_at: None, violated: None },
        Err(bytes) => bytes,
    };
    let mut text = String::with_capacity(bytes.len());
    let mut guessed_at = None;
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        guessed_at.get_or_insert_with(|| text.split('\n').count() as u32);
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    Decoded { text: Cow::Owned(text), guessed_at, violated: None }
}

#[cfg(test)]
mod tests {
    use super::*;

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
                assert_eq!(lines(&bytes), "#é𝒜");
            }
        }
    }

    #[test]
    fn stray_bytes_are_windows_1252() {
        let decoded = decode(Cow::Borrowed(b"\xc3\xa9\n\xe9\x80"), None);
        assert_eq!((&*decoded.text, decoded.guessed_at), ("é\né€", Some(2)));
    }

    #[test]
    fn line_ends_become_line_feeds() {
        assert_eq!(lines(b"a\r\nb\rc\r\n\r"), "a\nb\nc\n\n");
    }

    #[test]
    fn a_character_that_is_cut_short_is_marked() {
        for (bytes, encoding) in [(&b"\xff\xfea\0b"[..], "UTF-16LE"), (b"a\0\0\0b\0", "UTF-32")] {
            let decoded = decode(bytes.into(), None);
            assert_eq!((&*decoded.text, decoded.violated), ("a\u{fffd}", Some(encoding)));
        }
    }
}
