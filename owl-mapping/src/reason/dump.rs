//! The constraints that an ontology maps to, as text.

use std::fmt::Write;

use foldhash::HashMap;
use relowl_reasoner::Term;

use super::Notation;
use super::findings::Findings;
use super::session::{Halt, Session};
use crate::Error;
use crate::diagnostic::Harmless;
use crate::map::{Mapping, Opaque};
use crate::model::{Name, Ontology};
use crate::render::Manchester;

impl Session {
    pub(super) fn dump(&mut self, notation: Notation) -> Result<String, Halt> {
        let everything = 0..self.ontology.axioms.len();
        let mapping = Mapping::new(&self.ontology, everything, Opaque::Distinct, &self.budget)?;
        let mut findings = Findings::default();
        findings.note_mapping(&self.ontology, &mapping);
        let text = match notation {
            Notation::Calculus => calculus(&self.ontology, &mapping),
            Notation::SmtLib => smt_lib(&self.ontology, &mapping).map_err(Halt::Input)?,
        };
        findings.report_to(&mut self.ontology);
        Ok(text)
    }
}

fn calculus(ontology: &Ontology, mapping: &Mapping<'_>) -> String {
    let manchester = Manchester::new(ontology);
    let names: HashMap<Term, Name> = mapping.entities.iter().map(|(_, name, term)| (term, name)).collect();
    let name = |term| names.get(&term).map(|&name| manchester.name(name));
    let (mut text, mut line) = (String::new(), String::new());
    for (index, constraint) in mapping.problem.constraints.iter().enumerate() {
        let source = ontology.axioms[mapping.origin(index).expect("nothing was denied")].1;
        let file = &ontology.documents[source.document as usize].file;
        line.clear();
        let written = mapping.problem.write_constraint(&mut line, constraint, &name);
        written
            .and_then(|()| writeln!(text, "{}  # {}:{}", Harmless(&line), Harmless(file), source.line))
            .expect("a string takes any text");
    }
    text
}

fn smt_lib(ontology: &Ontology, mapping: &Mapping<'_>) -> Result<String, Error> {
    let manchester = Manchester::new(ontology);
    let names: HashMap<Term, Name> = mapping.entities.iter().map(|(_, name, term)| (term, name)).collect();
    mapping.problem.to_smt_lib(&|term| names.get(&term).map(|&name| manchester.name(name))).map_err(|index| {
        let source = ontology.axioms[mapping.origin(index).expect("nothing was denied")].1;
        let error = Error::new("an axiom with data values, a key or a rule cannot be written as SMT-LIB")
            .in_file(&ontology.documents[source.document as usize].file)
            .with_help("without `smt2`, the constraints are printed in the notation of the calculus");
        error.on_line(source.line)
    })
}
