//! Clauses that would be misread if they were taken as they stand.

use std::borrow::Cow;
use std::cell::OnceCell;

use foldhash::HashSet;

use super::syntax::{Clause, Stanza};
use super::tags;
use crate::model::{Ontology, Source};
use crate::read::audit::Few;
use crate::read::{Result, excerpt};

pub(super) struct Faults<'a> {
    stanzas: &'a [Stanza<'a>],
    ids: OnceCell<HashSet<Cow<'a, str>>>,
    left_out: Few,
}

impl<'a> Faults<'a> {
    pub fn new(stanzas: &'a [Stanza<'a>]) -> Self {
        Self { stanzas, ids: OnceCell::new(), left_out: Few::default() }
    }

    /// Whether a clause can be read. If not, it is reported as left out.
    pub fn admits(&mut self, stanza: &Stanza<'_>, clause: &Clause<'_>, source: Source) -> Result<bool> {
        let Some(why) = self.objection(stanza.heading.tag, clause)? else { return Ok(true) };
        self.left_out.push(format!("left out a line with the tag `{}`: {why}", excerpt(clause.tag)), source);
        Ok(false)
    }

    fn objection(&self, stanza: &str, clause: &Clause<'_>) -> Result<Option<String>> {
        if !tags::has_meaning(stanza, clause.tag) {
            return Ok(tags::meant_by(clause.tag).map(|meant| match meant == clause.tag {
                true => format!("it has no meaning in `[{stanza}]`"),
                false => format!("did you mean `{meant}`?"),
            }));
        }
        let before_comment = clause.value.split('!').next().unwrap_or_default();
        let is_plain = before_comment.is_ascii() && !before_comment.contains(['{', ',', ';', '.', '"']);
        if is_plain || matches!(clause.tag, "xref" | "property_value") {
            return Ok(None);
        }
        let value = clause.parse()?;
        for id in &value.words {
            let ids = || self.stanzas.iter().filter_map(|stanza| stanza.id().ok()).collect();
            clause.check(id, || self.ids.get_or_init(ids).contains(&**id))?;
        }
        let is_term = stanza == "Term";
        let takes_counts = is_term && value.words.len() > 1;
        let takes_conditions = is_term && !matches!(clause.tag, "intersection_of" | "union_of");
        let stray =
            value.qualifiers.iter().find(|(name, _)| tags::is_stray(name, takes_counts, takes_conditions));
        Ok(stray.map(|(name, _)| format!("it does not take the qualifier `{}`", excerpt(name))))
    }

    pub fn report(self, ontology: &mut Ontology) {
        self.left_out.report("unknown-tag", ontology, Ontology::skip);
    }
}
