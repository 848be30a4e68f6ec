//! Adds what a document says to an ontology that has been read, or takes it away.
//!
//! Either leaves the warnings of reading, audited anew, and no later ones. A failure changes nothing.

use foldhash::HashSet;
use relowl_budget::Budget;

use super::{Conclusion, Input, LoadError, LoadOptions, closure, load_beside};
use crate::model::{Axiom, Class, Forms, Ontology, Operand, Range, Source};
use crate::read::audit::{self, AsRead, Remarks};
use crate::read::rdf::Role;
use crate::{Error, Warning};

/// How [`crate::model::Document::found`] marks a document that was added.
pub const EDIT: &str = "edit";

/// Returns the logical axioms that were added.
pub fn add(
    input: &Input,
    ontology: &mut Ontology,
    options: &LoadOptions,
    budget: &Budget,
) -> Result<Vec<Axiom>, LoadError> {
    let before = read(input, ontology, options, budget)?;
    ontology.documents[before.documents].found = EDIT;
    Ok(ontology.axioms[before.axioms..].iter().map(|(axiom, _)| axiom.clone()).collect())
}

/// Returns the logical axioms that were removed: all that are structurally equivalent to one of `input`.
pub fn remove(
    input: &Input,
    ontology: &mut Ontology,
    options: &LoadOptions,
    budget: &Budget,
) -> Result<Vec<Axiom>, LoadError> {
    let before = read(input, ontology, options, budget)?;
    let axioms = ontology.axioms.split_off(before.axioms);
    let declarations: HashSet<_> = ontology.declarations.drain(before.declarations..).collect();
    let labels = ontology.labels.split_off(before.labels);
    before.restore(ontology);

    ontology.declarations.retain(|declaration| !declarations.contains(declaration));
    let mut kept = std::mem::take(&mut ontology.labels);
    let labels: HashSet<_> = labels.iter().map(|&(name, text)| (name, ontology.literal(text))).collect();
    kept.retain(|&(name, text)| !labels.contains(&(name, ontology.literal(text))));
    ontology.labels = kept;
    let mut is_listed = find(axioms.iter().map(|(axiom, _)| axiom), ontology).into_iter();
    let removed = ontology.axioms.extract_if(.., |_| is_listed.next() == Some(true));
    let removed = removed.map(|(axiom, _)| axiom).collect();

    ontology.as_read.clone().restore(ontology);
    audit::check_kinds(ontology, &Budget::unlimited())?;
    Ok(removed)
}

/// Returns the logical axioms of `input`, over the names of an ontology that stays as it is. Each name has
/// the kind that `input` gives it. Fails rather than leave an axiom out.
pub fn read_apart(
    input: &Input,
    ontology: &mut Ontology,
    options: &LoadOptions,
    budget: &Budget,
) -> Result<Vec<(Axiom, Source)>, LoadError> {
    let (before, omissions) = (Checkpoint::of(ontology), ontology.omissions.len());
    let conclusion = load_beside(input, Role::Query, ontology, options, budget);
    let omission = ontology.omissions.get(omissions).map(|&at| ontology.warnings[at].clone());
    before.restore(ontology);
    match (conclusion?, omission) {
        (Conclusion { incomplete: true, .. }, Some(Warning { message, file, line, .. })) => {
            Err(Error { file, line, ..Error::new(message) }.into())
        }
        (Conclusion { axioms, .. }, _) => Ok(axioms),
    }
}

/// For each axiom of `ontology`, whether it is one of `wanted`.
fn find<'a>(wanted: impl Iterator<Item = &'a Axiom>, ontology: &Ontology) -> Vec<bool> {
    let (mut forms, mut operands) = (Forms::new(ontology), Vec::new());
    let mut wanted_forms = HashSet::default();
    for axiom in wanted {
        wanted_forms.insert(forms.axiom(axiom));
        axiom.push_operands(&mut operands);
    }
    // Most axioms are ruled out by a name, which is cheaper than their form.
    let wanted_operands: HashSet<Operand> = operands.drain(..).collect();
    let may_fit = |operand: Operand| match operand {
        Operand::Class(Class::Expression(_)) | Operand::Range(Range::Expression(_)) | Operand::Literal(_) => {
            true
        }
        named => wanted_operands.contains(&named),
    };
    let is_wanted = |(axiom, _): &(Axiom, _)| {
        axiom.push_operands(&mut operands);
        operands.drain(..).all(may_fit) && wanted_forms.contains(&forms.axiom(axiom))
    };
    ontology.axioms.iter().map(is_wanted).collect()
}

/// Adds `input` to the ontology, and returns the way back.
fn read(
    input: &Input,
    ontology: &mut Ontology,
    options: &LoadOptions,
    budget: &Budget,
) -> Result<Checkpoint, LoadError> {
    let before = Checkpoint::of(ontology);
    ontology.as_read.clone().restore(ontology);
    ontology.names.is_editing = true;
    let outcome = closure::add(std::slice::from_ref(input), Role::Premise, ontology, options, budget);
    ontology.names.is_editing = false;
    if let Err(error) = outcome {
        before.restore(ontology);
        return Err(error);
    }
    Ok(before)
}

/// An ontology before a document was read into it. Names and expressions that nothing uses do no harm.
struct Checkpoint {
    documents: usize,
    axioms: usize,
    declarations: usize,
    labels: usize,
    faults: AsRead,
    as_read: AsRead,
}

impl Checkpoint {
    fn of(ontology: &Ontology) -> Self {
        Self {
            documents: ontology.documents.len(),
            axioms: ontology.axioms.len(),
            declarations: ontology.declarations.len(),
            labels: ontology.labels.len(),
            faults: AsRead::of(ontology),
            as_read: ontology.as_read.clone(),
        }
    }

    fn restore(self, ontology: &mut Ontology) {
        ontology.documents.truncate(self.documents);
        ontology.axioms.truncate(self.axioms);
        ontology.declarations.truncate(self.declarations);
        ontology.labels.truncate(self.labels);
        (ontology.as_read, ontology.remarks) = (self.as_read, Remarks::default());
        self.faults.restore(ontology);
    }
}
