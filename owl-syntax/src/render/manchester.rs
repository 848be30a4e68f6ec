//! Writes an axiom on one line, in Manchester syntax as Protégé shows it.

use foldhash::HashSet;

use super::short_names::{ShortNames, escape, local_name};
use super::standard_name;
use crate::model::{
    Axiom, Bound, Class, Expression, ExpressionId, LiteralId, Name, Ontology, Operand, Part, Range,
    RangeExpression, RuleAtom,
};

/// A line is cut after about this many bytes, because shared expressions can unfold exponentially.
const LONGEST_LINE: usize = 1 << 16;

/// Renders the axioms of one ontology. Making one indexes every name, so keep it.
pub struct Manchester<'a> {
    ontology: &'a Ontology,
    names: ShortNames<'a>,
}

/// What an explanation wants the reader to see in an axiom.
#[derive(Clone, Debug, Default)]
pub struct Emphasis {
    /// The parts that play no role.
    pub idle: HashSet<Part>,
    /// Whether literals show even the datatypes that usually go without saying.
    pub datatypes: bool,
}

/// A stretch of an axiom's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    pub text: String,
    pub is_idle: bool,
}

impl<'a> Manchester<'a> {
    pub fn new(ontology: &'a Ontology) -> Self {
        Self { ontology, names: ShortNames::new(ontology) }
    }

    /// The name as it appears in axioms.
    pub fn name(&self, name: Name) -> String {
        self.names.get(name)
    }

    pub fn axiom(&self, axiom: &Axiom) -> String {
        self.stretches(axiom, &Emphasis::default()).into_iter().map(|stretch| stretch.text).collect()
    }

    /// The text of `axiom`, cut where it passes between parts that play a role and parts that do not.
    pub fn stretches(&self, axiom: &Axiom, emphasis: &Emphasis) -> Vec<Stretch> {
        let mut line =
            Line { renderer: self, emphasis, out: Vec::new(), length: 0, parent: None, is_idle: false };
        line.axiom(axiom);
        if line.is_full() {
            line.out.push(Stretch { text: "…".to_owned(), is_idle: false });
        }
        line.out
    }

    /// The axiom in the functional syntax, with full IRIs.
    pub fn functional(&self, axiom: &Axiom) -> String {
        super::functional::line(self.ontology, axiom)
    }
}

struct Line<'a> {
    renderer: &'a Manchester<'a>,
    emphasis: &'a Emphasis,
    out: Vec<Stretch>,
    length: usize,
    /// The expression whose operands are being written.
    parent: Option<ExpressionId>,
    is_idle: bool,
}

impl Line<'_> {
    fn is_full(&self) -> bool {
        self.length > LONGEST_LINE
    }

    fn text(&mut self, text: &str) -> &mut Self {
        if self.is_full() || text.is_empty() {
            return self;
        }
        self.length += text.len();
        // Idle neighbours in a list make one stretch.
        if let [.., before, between] = &mut self.out[..]
            && self.is_idle
            && before.is_idle
            && matches!(&*between.text, ", " | " and " | " or ")
        {
            before.text += &between.text;
            self.out.pop();
        }
        match self.out.last_mut() {
            Some(last) if last.is_idle == self.is_idle => last.text += text,
            _ => self.out.push(Stretch { text: text.to_owned(), is_idle: self.is_idle }),
        }
        self
    }

    /// Marks what `write` writes as idle, if `operand` is.
    fn part(&mut self, operand: Operand, write: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        let (parent, was_idle) = (self.parent, self.is_idle);
        self.is_idle |= self.emphasis.idle.contains(&Part { parent, operand });
        write(self);
        (self.parent, self.is_idle) = (parent, was_idle);
        self
    }

    fn name(&mut self, name: Name) -> &mut Self {
        self.text(&self.renderer.name(name))
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let mut operands = Vec::new();
        axiom.push_operands(&mut operands);
        let all = &operands[..];
        match axiom {
            Axiom::SubClassOf(..) => self.join(all, " SubClassOf "),
            Axiom::EquivalentClasses(_) => self.group(all, " EquivalentTo ", "EquivalentClasses: "),
            Axiom::DisjointClasses(_) => self.group(all, " DisjointWith ", "DisjointClasses: "),
            Axiom::DisjointUnion(..) => self.operand(all[0]).text(" DisjointUnionOf ").join(&all[1..], ", "),
            Axiom::SubPropertyOf(..) | Axiom::SubDataPropertyOf(..) => self.join(all, " SubPropertyOf "),
            Axiom::PropertyChain(chain, _) => {
                self.join(&all[..chain.len()], " o ").text(" SubPropertyOf ").operand(all[chain.len()])
            }
            Axiom::EquivalentProperties(_) | Axiom::EquivalentDataProperties(_) => {
                self.group(all, " EquivalentTo ", "EquivalentProperties: ")
            }
            Axiom::DisjointProperties(_) | Axiom::DisjointDataProperties(_) => {
                self.group(all, " DisjointWith ", "DisjointProperties: ")
            }
            Axiom::InverseProperties(..) => self.join(all, " InverseOf "),
            Axiom::Domain(..) | Axiom::DataDomain(..) => self.join(all, " Domain "),
            Axiom::Range(..) | Axiom::DataRange(..) => self.join(all, " Range "),
            Axiom::Characteristic(characteristic, _) => {
                self.text(&format!("{characteristic:?}: ")).operand(all[0])
            }
            Axiom::FunctionalData(_) => self.text("Functional: ").operand(all[0]),
            Axiom::DatatypeDefinition(..) => self.join(all, " EquivalentTo "),
            Axiom::HasKey(_) => self.operand(all[0]).text(" HasKey ").join(&all[1..], ", "),
            Axiom::SameIndividual(_) => self.group(all, " SameAs ", "SameIndividual: "),
            Axiom::DifferentIndividuals(_) => self.group(all, " DifferentFrom ", "DifferentIndividuals: "),
            Axiom::ClassAssertion(..) => self.join(&[all[1], all[0]], " Type "),
            Axiom::PropertyAssertion(..) | Axiom::DataAssertion(..) => {
                self.join(&[all[1], all[0], all[2]], " ")
            }
            Axiom::NegativePropertyAssertion(..) | Axiom::NegativeDataAssertion(..) => {
                self.text("not (").join(&[all[1], all[0], all[2]], " ").text(")")
            }
            Axiom::Rule(rule) => {
                self.text("Rule: ").atoms(&rule.body, "true").text(" -> ").atoms(&rule.head, "false")
            }
        };
    }

    /// A pair reads best with a word between, and any other number as a list.
    fn group(&mut self, operands: &[Operand], infix: &str, heading: &str) -> &mut Self {
        if operands.len() == 2 { self.join(operands, infix) } else { self.text(heading).join(operands, ", ") }
    }

    fn each<T>(&mut self, items: &[T], separator: &str, write: impl Fn(&mut Self, &T)) -> &mut Self {
        for (index, item) in items.iter().enumerate() {
            write(self.text(if index == 0 { "" } else { separator }), item);
        }
        self
    }

    fn join(&mut self, operands: &[Operand], separator: &str) -> &mut Self {
        self.each(operands, separator, |line, &operand| _ = line.operand(operand))
    }

    fn join_nested(&mut self, operands: &[Operand], separator: &str, if_empty: &str) -> &mut Self {
        self.text(if operands.is_empty() { if_empty } else { "" });
        self.each(operands, separator, |line, &operand| _ = line.nested(operand))
    }

    fn atoms(&mut self, atoms: &[RuleAtom], if_empty: &str) -> &mut Self {
        self.text(if atoms.is_empty() { if_empty } else { "" }).each(atoms, ", ", |line, atom| {
            let mut operands = Vec::new();
            atom.push_operands(&mut operands);
            match atom {
                RuleAtom::Same(..) => line.text("SameAs"),
                RuleAtom::Different(..) => line.text("DifferentFrom"),
                _ => line.nested(operands.remove(0)),
            };
            line.text("(").join(&operands, ", ").text(")");
        })
    }

    /// An operand inside an expression, in parentheses unless it delimits itself.
    fn nested(&mut self, operand: Operand) -> &mut Self {
        let ontology = self.renderer.ontology;
        let is_open = match operand {
            Operand::Class(Class::Expression(id)) => !matches!(ontology[id], Expression::OneOf(_)),
            Operand::Range(Range::Expression(id)) => {
                !matches!(ontology[id], RangeExpression::OneOf(_) | RangeExpression::Restriction(..))
            }
            _ => false,
        };
        if is_open {
            self.part(operand, |line| line.text("(").operand(operand).text(")"))
        } else {
            self.operand(operand)
        }
    }

    fn operand(&mut self, operand: Operand) -> &mut Self {
        self.part(operand, |line| line.bare_operand(operand))
    }

    fn bare_operand(&mut self, operand: Operand) -> &mut Self {
        let ontology = self.renderer.ontology;
        match operand {
            _ if self.is_full() => self,
            Operand::Class(Class::Expression(id)) => {
                self.parent = Some(id);
                self.class(&ontology[id])
            }
            Operand::Range(Range::Expression(id)) => self.range(&ontology[id]),
            Operand::Property(r) if r.inverse => self.text("inverse (").name(r.name).text(")"),
            Operand::Property(r) => self.name(r.name),
            Operand::Literal(id) => self.literal(id, self.emphasis.datatypes),
            Operand::Number(number) => self.text(&number.to_string()),
            Operand::Variable(name) => self.text("?").text(&escape(local_name(&ontology.names[name]), ' ')),
            Operand::Class(Class::Named(name))
            | Operand::Range(Range::Named(name))
            | Operand::DataProperty(name)
            | Operand::Individual(name)
            | Operand::Iri(name) => self.name(name),
        }
    }

    fn class(&mut self, expression: &Expression) -> &mut Self {
        let mut all = Vec::new();
        expression.push_operands(&mut all);
        match expression {
            Expression::And(_) => self.join_nested(&all, " and ", "owl:Thing"),
            Expression::Or(_) => self.join_nested(&all, " or ", "owl:Nothing"),
            Expression::Not(_) => self.text("not ").nested(all[0]),
            Expression::OneOf(_) => self.text("{").join(&all, ", ").text("}"),
            Expression::Some(..) | Expression::DataSome(..) => self.join_nested(&all, " some ", ""),
            Expression::All(..) | Expression::DataAll(..) => self.join_nested(&all, " only ", ""),
            Expression::HasValue(..) | Expression::DataHasValue(..) => self.join(&all, " value "),
            Expression::HasSelf(_) => self.operand(all[0]).text(" Self"),
            Expression::Cardinality(bound, ..) | Expression::DataCardinality(bound, ..) => {
                let word = match bound {
                    Bound::Min => " min ",
                    Bound::Max => " max ",
                    Bound::Exact => " exactly ",
                };
                self.operand(all.remove(1)).text(word).join_nested(&all, " ", "")
            }
        }
    }

    fn range(&mut self, range: &RangeExpression) -> &mut Self {
        let mut all = Vec::new();
        range.push_operands(&mut all);
        match range {
            RangeExpression::And(_) => self.join_nested(&all, " and ", "rdfs:Literal"),
            RangeExpression::Or(_) => self.join_nested(&all, " or ", "not rdfs:Literal"),
            RangeExpression::Not(_) => self.text("not ").nested(all[0]),
            RangeExpression::OneOf(_) => self.text("{").join(&all, ", ").text("}"),
            RangeExpression::Restriction(datatype, facets) => {
                self.name(*datatype).text("[");
                self.each(facets, ", ", |line, &(facet, value)| {
                    _ = line.facet(facet).text(" ").literal(value, false)
                });
                self.text("]")
            }
        }
    }

    fn facet(&mut self, facet: Name) -> &mut Self {
        match standard_name(&self.renderer.ontology.names[facet]) {
            Some((_, "minInclusive")) => self.text(">="),
            Some((_, "minExclusive")) => self.text(">"),
            Some((_, "maxInclusive")) => self.text("<="),
            Some((_, "maxExclusive")) => self.text("<"),
            Some((_, local)) => self.text(local),
            None => self.name(facet),
        }
    }

    fn literal(&mut self, id: LiteralId, with_datatype: bool) -> &mut Self {
        let ontology = self.renderer.ontology;
        let literal = ontology.literal(id);
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let unsigned = literal.lexical.strip_prefix(['-', '+']).unwrap_or(literal.lexical);
        let is_bare = match standard_name(&ontology.names[literal.datatype]) {
            Some(("xsd", "integer")) => is_digits(unsigned),
            Some(("xsd", "decimal")) => {
                unsigned.split_once('.').is_some_and(|(a, b)| is_digits(a) && is_digits(b))
            }
            Some(("xsd", "boolean")) => matches!(literal.lexical, "true" | "false"),
            _ => false,
        };
        if is_bare && !with_datatype {
            return self.text(literal.lexical);
        }
        self.text(&format!("\"{}\"", escape(literal.lexical, '"')));
        match literal.datatype {
            _ if !literal.language.is_empty() => {
                let datatype = if with_datatype { " (an rdf:langString)" } else { "" };
                self.text("@").text(&escape(literal.language, ' ')).text(datatype)
            }
            Name::STRING if !with_datatype => self,
            datatype => self.text("^^").name(datatype),
        }
    }
}
