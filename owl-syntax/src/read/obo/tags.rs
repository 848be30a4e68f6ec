//! Which tags and qualifiers have a logical meaning, and which only look as if they had.

const TERM: &[&str] =
    &["is_a", "relationship", "intersection_of", "union_of", "equivalent_to", "disjoint_from"];
const INSTANCE: &[&str] = &["instance_of", "relationship", "property_value"];
#[rustfmt::skip]
const TYPEDEF: &[&str] = &[
    "is_a", "intersection_of", "union_of", "equivalent_to", "disjoint_from", "inverse_of", "transitive_over",
    "domain", "range", "holds_over_chain", "equivalent_to_chain", "is_functional", "is_inverse_functional",
    "is_reflexive", "is_symmetric", "is_asymmetric", "is_transitive", "is_metadata_tag", "is_class_level",
];
const HEADER: &[&str] = &["import", "owl-axioms", "idspace"];

/// The commonest tags, which are passed over without a search for what they resemble.
#[rustfmt::skip]
const ANNOTATIONS: &[&str] = &[
    "name", "def", "synonym", "xref", "namespace", "subset", "alt_id", "comment", "property_value", "created_by",
    "creation_date", "is_obsolete", "replaced_by", "consider", "relationship", "is_anti_symmetric",
];

const COUNTS: &[&str] = &["cardinality", "minCardinality", "maxCardinality", "all_only", "all_some"];
const CONDITIONS: &[&str] = &["gci_relation", "gci_filler"];

/// Whether the mapping reads a tag in this kind of stanza.
pub(super) fn has_meaning(stanza: &str, tag: &str) -> bool {
    tag == "id"
        || match stanza {
            "Term" => TERM.contains(&tag),
            "Typedef" => TYPEDEF.contains(&tag) || tag == "xref",
            _ => INSTANCE.contains(&tag),
        }
}

/// The logical tag that one without a meaning resembles, or is in another kind of stanza.
pub(super) fn meant_by(tag: &str) -> Option<&'static str> {
    if ANNOTATIONS.contains(&tag) {
        return None;
    }
    nearest(tag, &[TYPEDEF, &INSTANCE[..2], &HEADER[..2]])
}

/// The same for a tag of the header.
pub(super) fn meant_in_header(tag: &str) -> Option<&'static str> {
    nearest(tag, &[HEADER]).filter(|_| !HEADER.contains(&tag))
}

/// Whether a qualifier would change the meaning of a clause, but is misspelt or is not one that the clause takes.
pub(super) fn is_stray(qualifier: &str, takes_counts: bool, takes_conditions: bool) -> bool {
    let is_taken = ["source", "is_inferred"].contains(&qualifier)
        || takes_counts && COUNTS.contains(&qualifier)
        || takes_conditions && CONDITIONS.contains(&qualifier);
    !is_taken && (qualifier.starts_with("gci_") || nearest(qualifier, &[COUNTS, CONDITIONS]).is_some())
}

/// The word that differs only in case and separators, or if it is long in one character more.
fn nearest(written: &str, lists: &[&[&'static str]]) -> Option<&'static str> {
    let letters = |word: &str| word.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
    let wanted = letters(written);
    let close = lists.iter().copied().flatten().filter(|word| word.len().abs_diff(wanted.len()) <= 3);
    let distances = close.map(|&word| (strsim::osa_distance(&letters(word), &wanted), word));
    distances.filter(|&(distance, word)| distance <= usize::from(word.len() > 5)).min().map(|(_, word)| word)
}
