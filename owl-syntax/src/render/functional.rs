//! Writes axioms as an ontology document in the functional syntax.

use foldhash::HashMap;

use super::document::{Contents, Layout, blank_iri, is_plain_word};
use super::keywords::{atom_keyword, axiom_keyword, class_keyword, entity_keyword, range_keyword};
use super::standard_name;
use crate::model::{Axiom, Class, Expression, Name, Ontology, Operand, Range, RangeExpression, RuleAtom};
use crate::read::iri::STANDARD_PREFIXES;

/// A shared expression with more bytes than this gets a name, or the text could grow exponentially.
const LONGEST_REPEAT: usize = 4096;

/// A complete document with `axioms`, one to a line, after the declarations and labels of their entities.
pub fn functional_document<'a>(ontology: &Ontology, axioms: impl IntoIterator<Item = &'a Axiom>) -> String {
    let contents = Contents { labels: &ontology.labels, ..Contents::default() };
    document(&Layout::new(ontology, &contents, axioms.into_iter().collect()))
}

/// All of an ontology that has one document, with its header and every declaration.
#[cfg(feature = "horned-owl")]
pub(crate) fn whole_document(ontology: &Ontology) -> String {
    let header = &ontology.documents[0];
    let imports: Vec<String> = header.imports.iter().map(|(iri, _)| iri.clone()).collect();
    let contents = Contents {
        iri: header.iri.as_deref(),
        version_iri: header.version_iri.as_deref(),
        imports: &imports,
        declarations: &ontology.declarations,
        labels: &ontology.labels,
        ..Contents::default()
    };
    document(&Layout::new(ontology, &contents, ontology.axioms.iter().map(|(axiom, _)| axiom).collect()))
}

pub(super) fn document(layout: &Layout<'_>) -> String {
    let mut writer = Writer::new(layout.ontology);
    writer.header(layout);
    writer.entities(layout);
    for axiom in &layout.axioms {
        writer.axiom(axiom);
        writer.out.push('\n');
    }
    writer.definitions();
    writer.out + ")\n"
}

/// One axiom, with full IRIs.
pub(super) fn line(ontology: &Ontology, axiom: &Axiom) -> String {
    let mut writer = Writer::new(ontology);
    writer.axiom(axiom);
    writer.out
}

struct Writer<'a> {
    ontology: &'a Ontology,
    out: String,
    /// The prefix for each namespace, besides the standard ones.
    prefixes: HashMap<&'a str, &'a str>,
    /// The long expressions written so far, and whether each is among `named`.
    long: HashMap<Operand, bool>,
    named: Vec<Operand>,
}

impl<'a> Writer<'a> {
    fn new(ontology: &'a Ontology) -> Self {
        let (prefixes, long) = Default::default();
        Self { ontology, out: String::with_capacity(160), prefixes, long, named: Vec::new() }
    }

    fn header(&mut self, layout: &Layout<'a>) {
        for &(prefix, namespace) in STANDARD_PREFIXES.iter().chain(&layout.prefixes) {
            self.out += &format!("Prefix({prefix}:=<{namespace}>)\n");
        }
        self.prefixes.extend(layout.prefixes.iter().map(|&(prefix, namespace)| (namespace, prefix)));
        self.out += "\nOntology(";
        for iri in layout.iri.iter().chain(&layout.version_iri) {
            self.separate();
            self.full_iri(iri);
        }
        for iri in layout.imports {
            self.out += "\nImport(";
            self.full_iri(iri);
            self.out.push(')');
        }
        self.out.push('\n');
    }

    fn entities(&mut self, layout: &Layout<'_>) {
        for &(kind, name) in &layout.declarations {
            self.out += "Declaration(";
            self.construct(entity_keyword(kind), &[Operand::Iri(name)]);
            self.out += ")\n";
        }
        for &(name, label) in &layout.labels {
            let operands = [Operand::Iri(Name::LABEL), Operand::Iri(name), Operand::Literal(label)];
            self.construct("AnnotationAssertion", &operands);
            self.out.push('\n');
        }
    }

    fn definitions(&mut self) {
        while let Some(operand) = self.named.pop() {
            let (kind, axiom) = match operand {
                Operand::Class(_) => ("Class", "EquivalentClasses"),
                _ => ("Datatype", "DatatypeDefinition"),
            };
            let name = shared_name(operand);
            self.out += &format!("Declaration({kind}({name}))\n{axiom}({name} ");
            self.expression(operand);
            self.out += ")\n";
        }
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let mut operands = Vec::new();
        axiom.push_operands(&mut operands);
        self.out += axiom_keyword(axiom);
        self.out.push('(');
        match axiom {
            Axiom::PropertyChain(chain, _) => {
                self.construct("ObjectPropertyChain", &operands[..chain.len()]);
                self.operands(&operands[chain.len()..]);
            }
            Axiom::HasKey(key) => {
                let (objects, data) = operands[1..].split_at(key.properties.len());
                self.operands(&operands[..1]);
                self.construct("", objects);
                self.construct("", data);
            }
            Axiom::Rule(rule) => {
                self.atoms("Body(", &rule.body);
                self.atoms(" Head(", &rule.head);
            }
            _ => self.operands(&operands),
        }
        self.out.push(')');
    }

    fn atoms(&mut self, opening: &str, atoms: &[RuleAtom]) {
        self.out += opening;
        for atom in atoms {
            let mut operands = Vec::new();
            atom.push_operands(&mut operands);
            self.construct(atom_keyword(atom), &operands);
        }
        self.out.push(')');
    }

    fn separate(&mut self) {
        if !self.out.ends_with(['(', ' ', '\n']) {
            self.out.push(' ');
        }
    }

    fn construct(&mut self, keyword: &str, operands: &[Operand]) {
        self.separate();
        self.out += keyword;
        self.out.push('(');
        self.operands(operands);
        self.out.push(')');
    }

    fn operands(&mut self, operands: &[Operand]) {
        for &operand in operands {
            self.separate();
            self.operand(operand);
        }
    }

    fn operand(&mut self, operand: Operand) {
        match operand {
            Operand::Individual(name) if self.ontology.names.is_anonymous(name) => {
                self.out += &format!("_:b{}", name.0);
            }
            Operand::Class(Class::Named(name))
            | Operand::Individual(name)
            | Operand::Range(Range::Named(name))
            | Operand::DataProperty(name)
            | Operand::Iri(name) => self.name(name),
            Operand::Class(_) | Operand::Range(_) => self.expression_or_its_name(operand),
            Operand::Property(r) if r.inverse => self.construct("ObjectInverseOf", &[Operand::Iri(r.name)]),
            Operand::Property(r) => self.name(r.name),
            Operand::Variable(name) => self.construct("Variable", &[Operand::Iri(name)]),
            Operand::Number(number) => self.out += &number.to_string(),
            Operand::Literal(id) => {
                let literal = self.ontology.literal(id);
                self.out += &format!("\"{}\"", literal.lexical.replace('\\', "\\\\").replace('"', "\\\""));
                if !literal.language.is_empty() {
                    self.out += &format!("@{}", literal.language);
                } else if literal.datatype != Name::STRING {
                    self.out += "^^";
                    self.name(literal.datatype);
                }
            }
        }
    }

    fn expression_or_its_name(&mut self, operand: Operand) {
        if let Some(is_named) = self.long.get_mut(&operand) {
            if !std::mem::replace(is_named, true) {
                self.named.push(operand);
            }
            self.out += &shared_name(operand);
            return;
        }
        let start = self.out.len();
        self.expression(operand);
        if self.out.len() - start > LONGEST_REPEAT {
            self.long.insert(operand, false);
        }
    }

    fn expression(&mut self, operand: Operand) {
        let mut operands = Vec::new();
        let (keyword, is_list) = match operand {
            Operand::Class(Class::Expression(id)) => {
                let expression = &self.ontology[id];
                expression.push_operands(&mut operands);
                (class_keyword(expression), matches!(expression, Expression::And(_) | Expression::Or(_)))
            }
            Operand::Range(Range::Expression(id)) => {
                let range = &self.ontology[id];
                range.push_operands(&mut operands);
                (range_keyword(range), matches!(range, RangeExpression::And(_) | RangeExpression::Or(_)))
            }
            _ => return self.operand(operand),
        };
        // The grammar has no list this short, though RDF does.
        match (keyword, &operands[..]) {
            (_, &[only]) if is_list => self.operand(only),
            ("ObjectIntersectionOf", []) => self.out += "owl:Thing",
            ("ObjectUnionOf" | "ObjectOneOf", []) => self.out += "owl:Nothing",
            ("DataIntersectionOf", []) => self.out += "rdfs:Literal",
            ("DataUnionOf" | "DataOneOf", []) => self.out += "DataComplementOf(rdfs:Literal)",
            ("DatatypeRestriction", &[datatype]) => self.operand(datatype),
            _ => self.construct(keyword, &operands),
        }
    }

    fn name(&mut self, name: Name) {
        let iri = &self.ontology.names[name];
        if self.ontology.names.is_anonymous(name) {
            self.full_iri(&blank_iri(name));
        } else if let Some((prefix, local)) = standard_name(iri).or_else(|| self.prefixed(iri)) {
            self.out.extend([prefix, ":", local]);
        } else {
            self.full_iri(iri);
        }
    }

    fn prefixed(&self, iri: &'a str) -> Option<(&'a str, &'a str)> {
        if self.prefixes.is_empty() {
            return None;
        }
        let (namespace, local) = iri.split_at(iri.rfind(['#', '/'])? + 1);
        let prefix = self.prefixes.get(namespace)?;
        is_plain_word(local).then_some((prefix, local))
    }

    fn full_iri(&mut self, iri: &str) {
        // Without an early exit, the test is done many bytes at a time.
        if !iri.bytes().fold(false, |found, byte| found | (byte <= b' ') | (byte == b'<') | (byte == b'>')) {
            return self.out.extend(["<", iri, ">"]);
        }
        self.out.push('<');
        for c in iri.chars() {
            match c {
                '<' | '>' | '\0'..=' ' => self.out += &format!("%{:02X}", u32::from(c)),
                _ => self.out.push(c),
            }
        }
        self.out.push('>');
    }
}

fn shared_name(operand: Operand) -> String {
    match operand {
        Operand::Class(Class::Expression(id)) => format!("<urn:relowl:shared-class:{}>", id.0),
        Operand::Range(Range::Expression(id)) => format!("<urn:relowl:shared-range:{}>", id.0),
        _ => unreachable!("only an expression is long"),
    }
}
