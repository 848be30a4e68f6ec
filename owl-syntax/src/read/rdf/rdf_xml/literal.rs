//! The content of `rdf:parseType="Literal"`, as a fragment that needs nothing from the document around it.
//!
//! Which fragments are the same value is decided with the other datatypes.

use quick_xml::escape::escape;

use super::cursor::{Cursor, Item};
use crate::read::{Pace, Result};

/// Reads up to and including the end tag of the element that was just started.
pub(super) fn read(cursor: &mut Cursor<'_>, pace: &mut Pace<'_>) -> Result<String> {
    let (mut out, mut open) = (String::new(), Vec::new());
    loop {
        pace.step()?;
        match cursor.next(true)? {
            Item::Start(name) => {
                start_tag(name, cursor, &mut out)?;
                open.push(name);
            }
            Item::End => match open.pop() {
                Some(name) => out.extend(["</", name, ">"]),
                None => return Ok(out),
            },
            Item::Text(text) => out.push_str(&escape(text)),
            Item::Aside(written) => out.push_str(written),
            Item::EndOfFile => return Err(cursor.cut_short()),
        }
    }
}

/// Writes a tag with a declaration of each namespace that it uses.
fn start_tag(name: &str, cursor: &Cursor<'_>, out: &mut String) -> Result<()> {
    let mut prefixes: Vec<&str> = cursor.attributes.iter().filter_map(|(name, _)| prefix(name)).collect();
    prefixes.push(prefix(name).unwrap_or_default());
    prefixes.sort_unstable();
    prefixes.dedup();
    out.extend(["<", name]);
    for prefix in prefixes {
        if let Some(namespace) = cursor.namespace(prefix) {
            let colon = if prefix.is_empty() { "" } else { ":" };
            out.extend([" xmlns", colon, prefix, "=\"", &escape(namespace), "\""]);
        }
    }
    for (name, value) in &cursor.attributes {
        out.extend([" ", name, "=\"", &escape(cursor.value(value)?), "\""]);
    }
    out.push('>');
    Ok(())
}

fn prefix(name: &str) -> Option<&str> {
    name.split_once(':').map(|(prefix, _)| prefix)
}
