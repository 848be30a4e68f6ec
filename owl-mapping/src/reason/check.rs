//! Consistency and coherence, and why they fail.

use relowl_reasoner::{Exhausted, Outcome};

use super::compiled::Keep;
use super::justify::Repairs;
use super::lookup::find_class;
use super::prove::Evidence;
use super::session::{Halt, Session};
use super::stages::{ClassOutcome, Purpose, Topic};
use crate::Verdict;
use crate::map::claims;
use crate::model::{Axiom, Class, Name};

impl Session {
    pub(super) fn check(&mut self) -> Result<(), Halt> {
        let topic = if self.options.coherence { Topic::Coherence } else { Topic::Consistency };
        let keep = if self.options.model { Keep::Everything } else { Keep::Relevant };
        let consistency = self.consistency(Purpose { topic, keep })?;
        if consistency != Outcome::Satisfiable {
            return Ok(self.conclude_and_justify(consistency, Repairs::None)?);
        }
        let mut model = if self.options.model { self.model(topic)? } else { None };
        let classes = if self.options.coherence { Some(self.class_outcomes()?) } else { None };
        self.conclude_check(&mut model)?;
        if let Some(classes) = classes {
            self.list_unsatisfiable(&classes);
            if classes.iter().any(|class| class.outcome == Outcome::Undecided) {
                self.outside_dl("some classes were neither shown to be satisfiable nor shown not to be");
            }
        }
        if self.options.model && self.report.verdict == Verdict::Consistent {
            let excuse = "no finite model was found; the ontology may have only infinite or very large ones";
            self.report.message = model.is_none().then(|| excuse.to_owned());
            self.report.model = model;
        }
        Ok(())
    }

    pub(super) fn explain(&mut self) -> Result<(), Halt> {
        if let Some(name) = &self.options.class {
            return Ok(self.explain_class(find_class(&self.ontology, name)?)?);
        }
        let consistency = self.consistency(Purpose::default())?;
        Ok(self.conclude_and_justify(consistency, Repairs::Smallest)?)
    }

    fn explain_class(&mut self, class: Name) -> Result<(), Exhausted> {
        let is_empty = Axiom::SubClassOf(Class::Named(class), Class::Named(Name::NOTHING));
        let goal = claims(&self.ontology, [&is_empty].into_iter());
        let found = self.entailment(&goal, Evidence::Core)?;
        self.conclude(found.consistency);
        match (found.consistency, found.overall()) {
            (Outcome::Unsatisfiable, _) => self.justify(&[], found.core, Repairs::Smallest)?,
            (Outcome::Satisfiable, outcome @ Outcome::Unsatisfiable) => {
                self.justify(&goal, found.core, Repairs::Smallest)?;
                self.list_unsatisfiable(&[ClassOutcome { class, outcome }]);
                self.report.root_unsatisfiable_classes = None;
            }
            (Outcome::Satisfiable, Outcome::Satisfiable) => {
                self.report.unsatisfiable_classes = Some(Vec::new())
            }
            (Outcome::Satisfiable, _) => {
                self.outside_dl("the class was neither shown to be satisfiable nor shown not to be")
            }
            _ => {}
        }
        Ok(())
    }

    /// Sets the verdict on consistency.
    pub(super) fn conclude(&mut self, consistency: Outcome) {
        match consistency {
            Outcome::Unsatisfiable => self.report.verdict = Verdict::Inconsistent,
            Outcome::Satisfiable => {
                self.promise(Verdict::Consistent, !self.ontology.is_whole(), "the rest is consistent")
            }
            _ => self.outside_dl("neither a conflict nor a model was found"),
        }
    }

    /// Also explains an inconsistency, if that was asked for.
    pub(super) fn conclude_and_justify(
        &mut self,
        consistency: Outcome,
        repairs: Repairs,
    ) -> Result<(), Exhausted> {
        if consistency == Outcome::Satisfiable {
            return self.conclude_check(&mut None);
        }
        self.conclude(consistency);
        if consistency == Outcome::Unsatisfiable && self.options.justifications > 0 {
            let core = self.core()?;
            self.justify(&[], core, repairs)?;
        }
        Ok(())
    }
}
