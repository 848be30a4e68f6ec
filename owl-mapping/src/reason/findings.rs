//! Warnings about what the mapping and the solver could not take as it was.

use std::time::Duration;

use foldhash::{HashMap, HashSet};
use relowl_reasoner::{Limitation, RuleLimit, Statistics};

use super::compiled::Compiled;
use crate::map::{Mapping, Unmappable, stronger_rule};
use crate::model::{Axiom, Ontology, Source};
use crate::render::Manchester;

/// Further warnings of one kind are only counted.
const MOST_OF_A_KIND: usize = 20;

/// An axiom in a warning is cut to this many characters.
const LONGEST_AXIOM: usize = 200;

struct Finding {
    code: &'static str,
    message: String,
    source: Source,
    /// Whether an axiom was left out.
    loses: bool,
}

#[derive(Default)]
pub(super) struct Findings {
    pub mapping_time: Duration,
    pub statistics: Option<Statistics>,
    /// Whether the solver left an axiom out. Unlike the mapping, it looks only at those that the question needs.
    pub has_unsupported: bool,
    found: Vec<Finding>,
    /// The axioms that were left out, each with the code and the cause.
    lost: Vec<(usize, Unmappable)>,
    counts: HashMap<&'static str, usize>,
}

impl Findings {
    fn add(&mut self, code: &'static str, source: Source, loses: bool, message: impl FnOnce() -> String) {
        let count = self.counts.entry(code).or_default();
        *count += 1;
        if *count <= MOST_OF_A_KIND + 1 {
            self.found.push(Finding { code, message: message(), source, loses });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn note_mapping(&mut self, ontology: &Ontology, mapping: &Mapping<'_>) {
        let source = |axiom: usize| {
            ontology.axioms.get(axiom).map_or(Source { document: 0, line: 0 }, |axiom| axiom.1)
        };
        self.lost.extend_from_slice(&mapping.skipped);
        for (axiom, skipped) in &mapping.skipped {
            self.add(skipped.code, source(*axiom), true, || {
                format!("an axiom was left out: {}", skipped.cause)
            });
        }
        for &(datatype, axiom) in &mapping.unknown_datatypes {
            self.add("unknown-datatype", source(axiom), false, || {
                format!(
                    "the datatype <{}> is unknown, so nothing is assumed about its values",
                    &ontology.names[datatype]
                )
            });
        }
    }

    pub fn note_limitations(&mut self, ontology: &Ontology, compiled: &Compiled) {
        let limitations = compiled.limitations();
        if limitations.is_empty() {
            return;
        }
        let manchester = Manchester::new(ontology);
        let axiom_of = |constraint: usize| compiled.origin(constraint).map(|axiom| &ontology.axioms[axiom]);
        let quote = |(axiom, source): &(Axiom, Source)| {
            let text = manchester.axiom(axiom);
            let cut = text
                .char_indices()
                .nth(LONGEST_AXIOM)
                .map_or(text.clone(), |(end, _)| format!("{}...", &text[..end]));
            format!(
                "`{cut}` ({})",
                place(
                    &ontology.documents[source.document as usize].file,
                    Some(source.line).filter(|&line| line > 0)
                )
            )
        };
        let chain = |constraints: &[usize]| {
            constraints.iter().filter_map(|&at| axiom_of(at)).map(quote).collect::<Vec<_>>().join(", and ")
        };
        for limitation in &limitations {
            match limitation {
                Limitation::CompositeRelation { constraint, because }
                    if let Some(axiom) = axiom_of(*constraint) =>
                {
                    let cause = Some(chain(because))
                        .filter(|chain| !chain.is_empty())
                        .unwrap_or("it is owl:topObjectProperty, or above it".to_owned());
                    self.add("non-simple-property", axiom.1, false, || {
                        format!(
                            "OWL 2 DL needs a simple property in {}, but it is not simple, because {cause}",
                            quote(axiom)
                        )
                    });
                }
                Limitation::IrregularChains { cycle }
                    if let Some(axiom) = cycle.first().and_then(|&at| axiom_of(at)) =>
                {
                    self.add("irregular-hierarchy", axiom.1, false, || {
                        format!(
                            "OWL 2 DL does not allow properties to imply each other in this cycle: {}",
                            chain(cycle)
                        )
                    });
                }
                Limitation::Unsupported { constraint } if let Some(axiom) = axiom_of(*constraint) => {
                    self.has_unsupported = true;
                    let cause =
                        Unmappable { code: "unsupported-axiom", cause: why_unsupported(&axiom.0).to_owned() };
                    self.lost.extend(compiled.origin(*constraint).map(|axiom| (axiom, cause)));
                    self.add("unsupported-axiom", axiom.1, true, || {
                        format!("{} was left out: {}", quote(axiom), why_unsupported(&axiom.0))
                    });
                }
                _ => {}
            }
        }
    }

    /// Notes how the search went.
    pub fn note_search(&mut self, ontology: &Ontology, compiled: &Compiled) {
        self.statistics = Some(compiled.statistics());
        let Some((axiom, limit)) = compiled.unfinished_rule() else { return };
        let cause = match limit {
            RuleLimit::Depth(most) => format!("it computes values without end, or more than {most} in a row"),
            RuleLimit::Values(most) => format!("it computes values without end, or more than {most} in all"),
            RuleLimit::Guesses(most) => format!("it needs a value that is only known to exist, and {most} were tried"),
            _ => "a built-in has a result that is too large or not determined, or a pattern that cannot be read".to_owned(),
        };
        let source = axiom.map_or(Source { document: 0, line: 0 }, |axiom| ontology.axioms[axiom].1);
        self.add("rule-limit", source, false, || format!("a rule was not applied in full: {cause}"));
    }

    /// Adds the warnings that an earlier mapping of the ontology has not added.
    pub fn report_to(self, ontology: &mut Ontology) {
        let earlier = ontology.warnings.len();
        let mut seen: HashMap<&str, usize> = HashMap::default();
        for Finding { code, mut message, source, loses } in self.found {
            let number = seen.entry(code).or_default();
            *number += 1;
            if *number > MOST_OF_A_KIND && self.counts[code] > *number {
                message = format!("{message} (and {} more like it)", self.counts[code] - *number);
            }
            let mut warning = ontology.warning(code, message.clone(), source);
            warning.omission = loses;
            if ontology.warnings[..earlier].contains(&warning) {
                continue;
            }
            if loses {
                ontology.skip_implied(code, message, source, [])
            } else {
                ontology.warn(code, message, source)
            }
        }
        if !self.lost.is_empty() {
            strengthen(self.lost, ontology);
        }
    }
}

/// Bounds each axiom that was left out, if an earlier mapping has not.
fn strengthen(lost: Vec<(usize, Unmappable)>, ontology: &mut Ontology) {
    let mut known: HashSet<(Axiom, Source)> = ontology.strengthening.axioms.iter().cloned().collect();
    for (index, Unmappable { code, cause }) in lost {
        let (ref axiom, source) = ontology.axioms[index];
        let stronger = match axiom {
            Axiom::Rule(rule) => {
                stronger_rule(rule, &ontology.names).map(|rule| vec![Axiom::Rule(Box::new(rule))])
            }
            _ => axiom.vacuous_given(),
        };
        match stronger {
            Some(stronger) => {
                let stronger = stronger.into_iter().map(|axiom| (axiom, source));
                ontology.strengthening.axioms.extend(stronger.filter(|axiom| known.insert(axiom.clone())));
            }
            None if ontology.strengthening.unbounded.is_none() => {
                let warning = ontology.warning(code, format!("an axiom was left out: {cause}"), source);
                ontology.strengthening.unbounded = Some(warning);
            }
            None => {}
        }
    }
}

fn why_unsupported(axiom: &Axiom) -> &'static str {
    match axiom {
        Axiom::DatatypeDefinition(..) => "a datatype may be defined only once, and not in terms of itself",
        Axiom::Rule(_) => {
            "a data variable must get its value from a data property or a built-in in the body, and be tested only against known datatypes"
        }
        _ => "owl:topDataProperty is not supported in this place",
    }
}

pub(super) fn place(file: &str, line: Option<u32>) -> String {
    line.map_or(file.to_owned(), |line| format!("{file}:{line}"))
}
