//! IRIs that break RFC 3987, such as `http://e.org/a#b#c`. Published ontologies have them and parsers take them,
//! but sophia does not. It is given proxies, which are replaced in its output.

use foldhash::HashMap;

use super::Node;

pub(super) struct Irregular {
    /// By IRI.
    proxies: HashMap<String, String>,
}

impl Irregular {
    const SCHEME: &str = "relowl-irregular-iri:";

    pub fn replace(nodes: &mut [Node<'_>]) -> Self {
        let mut proxies = HashMap::default();
        for node in nodes {
            if let Node::Iri(iri) | Node::Typed { datatype: iri, .. } = node
                && oxiri::Iri::parse(&iri[..]).is_err()
            {
                let next = format!("{}{}", Self::SCHEME, proxies.len());
                *iri = proxies.entry(iri.to_string()).or_insert(next).clone().into();
            }
        }
        Self { proxies }
    }

    pub fn restore(&self, text: String) -> String {
        if self.proxies.is_empty() {
            return text;
        }
        let iris: HashMap<&str, &str> =
            self.proxies.iter().map(|(iri, proxy)| (&proxy[Self::SCHEME.len()..], iri.as_str())).collect();
        let mut pieces = text.split(Self::SCHEME);
        let mut restored = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (number, rest) = piece.split_at(piece.find('>').unwrap_or(0));
            match iris.get(number) {
                Some(iri) => restored.extend(iri.chars().map(in_turtle_iri)),
                None => restored.extend([Self::SCHEME, number]),
            }
            restored += rest;
        }
        restored
    }
}

fn in_turtle_iri(c: char) -> String {
    if c <= ' ' || "<>\"{}|^`\\".contains(c) { format!("\\u{:04X}", u32::from(c)) } else { c.to_string() }
}
