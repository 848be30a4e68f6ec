//! The syntaxes, and their names.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A syntax in which an ontology can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// OWL 2 functional-style syntax.
    Functional,
    /// OWL 2 XML serialisation.
    OwlXml,
    /// OWL 2 Manchester syntax.
    Manchester,
    /// The OBO flat file format.
    Obo,
    /// RDF/XML.
    RdfXml,
    /// Turtle.
    Turtle,
    /// N-Triples.
    NTriples,
    /// N-Quads. All graphs are read as one.
    NQuads,
    /// TriG. All graphs are read as one.
    TriG,
    /// JSON-LD. All graphs are read as one.
    JsonLd,
    /// OBO Graphs JSON.
    OboGraphs,
}

/// Each format with its name and its aliases, the latter in lower case and without punctuation.
const NAMES: [(Format, &str, &[&str]); 11] = [
    (Format::Functional, "functional", &["ofn", "fss", "owlfunctional", "textowlfunctional"]),
    (Format::OwlXml, "owl-xml", &["owx", "applicationowlxml"]),
    (Format::Manchester, "manchester", &["omn", "owlmanchester", "textowlmanchester"]),
    (Format::Obo, "obo", &["textobo"]),
    (Format::RdfXml, "rdf-xml", &["rdf", "applicationrdfxml"]),
    (Format::Turtle, "turtle", &["ttl", "n3", "textturtle"]),
    (Format::NTriples, "n-triples", &["nt", "applicationntriples"]),
    (Format::NQuads, "n-quads", &["nq", "applicationnquads"]),
    (Format::TriG, "trig", &["applicationtrig"]),
    (Format::JsonLd, "json-ld", &["json", "applicationldjson"]),
    (Format::OboGraphs, "obo-graphs", &["obograph", "obojson", "obographsjson"]),
];

impl Format {
    /// The name that reports show and that [`FromStr`] accepts.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Accepts a name, a file extension or a media type, whatever its case and punctuation.
    fn from_str(text: &str) -> Result<Self, Error> {
        let bare = |text: &str| text.replace(|c: char| !c.is_ascii_alphanumeric(), "").to_ascii_lowercase();
        let wanted = bare(text);
        let found =
            NAMES.iter().find(|(_, name, aliases)| bare(name) == wanted || aliases.contains(&&*wanted));
        found.map(|entry| entry.0).ok_or_else(|| {
            let names = NAMES.map(|entry| entry.1).join(", ");
            Error::new(format!("unknown format `{text}`")).with_help(format!("use one of {names}"))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_round_trip() {
        for (format, ..) in NAMES {
            assert_eq!(format.to_string().parse(), Ok(format));
        }
    }

    #[test]
    fn aliases_ignore_case_and_punctuation() {
        assert_eq!("RDF/XML".parse(), Ok(Format::RdfXml));
        assert_eq!("application/ld+json".parse(), Ok(Format::JsonLd));
        assert_eq!(".ttl".parse(), Ok(Format::Turtle));
        assert!("owl".parse::<Format>().is_err());
    }
}
