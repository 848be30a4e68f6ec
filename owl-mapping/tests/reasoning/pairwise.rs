//! On random ontologies, all that `classify` and `query` give is compared with entailment, pair by pair.

use std::collections::BTreeSet;

use relowl_owl_mapping::{Inferences, Node, Options, Query, Reasoner, Relatives, Verdict};

use super::{ontology, options};

const CLASSES: [&str; 7] = [":A", ":B", ":C", ":D", ":E", "owl:Thing", "owl:Nothing"];
const PROPERTIES: [&str; 5] = [":r", ":s", ":t", "owl:topObjectProperty", "owl:bottomObjectProperty"];
const DATA_PROPERTIES: [&str; 3] = [":d", ":e", "owl:bottomDataProperty"];
const INDIVIDUALS: [&str; 3] = [":a", ":b", ":c"];
const LITERALS: [&str; 2] = ["\"1\"^^xsd:integer", "\"2\"^^xsd:integer"];

/// Each capital letter after a `$` is a hole. Only `:t` is ever composite, so `$S` is simple.
const EXPRESSIONS: &[&str] = &[
    "And($X $X)",
    "Or($X $X)",
    "Not($C)",
    "Some($R $X)",
    "Some($R $X)",
    "All($R $X)",
    "Min(2 $S $X)",
    "Max(1 $S $X)",
    "ObjectHasValue($R $I)",
    "ObjectOneOf($I $I)",
    "ObjectHasSelf($S)",
    "DataHasValue($D $L)",
    "DataSomeValuesFrom($D xsd:integer)",
];
pub const AXIOMS: &[&str] = &[
    "Sub($C $X)",
    "Sub($C $X)",
    "Sub($X $C)",
    "Sub($X $X)",
    "EquivalentClasses($C $X)",
    "EquivalentClasses($C $X)",
    "DisjointClasses($C Some($R $X))",
    "ObjectPropertyDomain($R $X)",
    "SubObjectPropertyOf($S $R)",
    "SubObjectPropertyOf(Chain($S $S) :t)",
    "TransitiveObjectProperty(:t)",
    "FunctionalObjectProperty($S)",
    "Is($X $I)",
    "Edge($R $I $I)",
    "Edge($R $I $I)",
    "Value($D $I $L)",
    "SubDataPropertyOf($D $D)",
    "FunctionalDataProperty($D)",
    "DataPropertyRange($D DataOneOf($L))",
    "DataPropertyDomain($D $X)",
    "DLSafeRule(Body(ClassAtom($C Var(:x)) ObjectPropertyAtom(:r Var(:x) Var(:y))) Head(ObjectPropertyAtom(:s Var(:y) Var(:x))))",
];

/// These have a rule of their own, which the axioms above seldom call for.
const NEGATED_FILLERS: &str =
    "; EquivalentClasses(:D Some($R Not(:A))); EquivalentClasses(:E Some($R Not(:B)))";

pub struct Generator(pub u64);

impl Generator {
    pub fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        choices[(self.0 >> 33) as usize % choices.len()]
    }

    pub fn fill(&mut self, template: &str, depth: u32) -> String {
        let mut parts = template.split('$');
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            let filling = match &part[..1] {
                "X" if depth > 0 && self.pick(&["nest", "nest", "stop"]) == "nest" => self.pick(EXPRESSIONS),
                "X" | "C" => self.pick(&CLASSES[..5]),
                "R" => self.pick(&["$S", "$S", ":t"]),
                "S" => self.pick(&[":r", ":r", ":s", ":s", "Inv(:r)", "Inv(:s)"]),
                "D" => self.pick(&DATA_PROPERTIES[..2]),
                "I" => self.pick(&INDIVIDUALS),
                _ => self.pick(&LITERALS),
            };
            text += &(self.fill(filling, depth.saturating_sub(1)) + &part[1..]);
        }
        text
    }

    pub fn ontology(&mut self) -> String {
        let kinds = [
            ("Class", &CLASSES[..5]),
            ("ObjectProperty", &PROPERTIES[..3]),
            ("DataProperty", &DATA_PROPERTIES[..2]),
            ("NamedIndividual", &INDIVIDUALS),
        ];
        let mut lines = Vec::new();
        for (kind, names) in kinds {
            lines.extend(names.iter().map(|name| format!("Declaration({kind}({name}))")));
        }
        for _ in 0..10 {
            let template = self.pick(AXIOMS);
            lines.push(self.fill(template, 2));
        }
        lines.join("; ")
    }
}

fn iri(name: &str) -> String {
    name.replace("owl:", "http://www.w3.org/2002/07/owl#").replacen(
        ':',
        "urn:t#",
        name.starts_with(':').into(),
    )
}

fn node<'a>(nodes: &'a [Node], iri: &str) -> Option<&'a Node> {
    nodes.iter().find(|node| node.iri == iri || node.equivalents.iter().any(|other| other.iri == iri))
}

/// Whether the hierarchy has a way up from `sub` to `sup`.
fn is_below(nodes: &[Node], sub: &str, sup: &str) -> bool {
    let Some(own) = node(nodes, sub).filter(|own| !own.parents.is_empty() || *own == &nodes[0]) else {
        return true;
    };
    node(nodes, sup) == Some(own) || own.parents.iter().any(|parent| is_below(nodes, &parent.iri, sup))
}

/// Every statement about two or three names, and whether `inferences` say that it holds.
fn statements(inferences: &Inferences) -> Vec<(String, bool)> {
    let Inferences { classes, object_properties: properties, data_properties, individuals, .. } = inferences;
    let mut all = Vec::new();
    let hierarchies = [
        ("Sub", &CLASSES[..], classes),
        ("SubObjectPropertyOf", &PROPERTIES, properties),
        ("SubDataPropertyOf", &DATA_PROPERTIES, data_properties),
    ];
    for (keyword, names, nodes) in hierarchies {
        for (sub, sup) in names.iter().flat_map(|sub| names.iter().map(move |sup| (sub, sup))) {
            all.push((format!("{keyword}({sub} {sup})"), is_below(nodes, &iri(sub), &iri(sup))));
        }
    }
    for (one, other) in PROPERTIES[..3].iter().flat_map(|one| PROPERTIES[..3].iter().map(move |it| (one, it)))
    {
        let [own, theirs] = [one, other].map(|name| node(properties, &iri(name)).unwrap());
        let is_extreme = own == theirs && own.parents.is_empty();
        let is_inverse = is_extreme || own.inverse.as_ref().is_some_and(|inverse| inverse.iri == theirs.iri);
        all.push((format!("InverseObjectProperties({one} {other})"), is_inverse));
    }
    for (from, found) in INDIVIDUALS.iter().zip(individuals) {
        for class in CLASSES {
            let is_in = found.types.iter().any(|direct| is_below(classes, &direct.iri, &iri(class)));
            all.push((format!("Is({class} {from})"), is_in));
        }
        for to in INDIVIDUALS {
            let is_same = to == *from || found.same_as.iter().any(|same| same.iri == iri(to));
            all.push((format!("Is(ObjectOneOf({to}) {from})"), is_same));
            for property in &PROPERTIES[..3] {
                let mut values = found.object_values.iter();
                let has = values.any(|value| value.property == iri(property) && value.individual == iri(to));
                all.push((format!("Edge({property} {from} {to})"), has));
            }
        }
        for (property, literal) in DATA_PROPERTIES[..2].iter().flat_map(|one| LITERALS.map(|it| (one, it))) {
            let mut values = found.data_values.iter();
            let has = values.any(|value| value.property == iri(property) && value.lexical == literal[1..2]);
            all.push((format!("Value({property} {from} {literal})"), has));
        }
    }
    all
}

/// For each of `axioms`, whether it follows; `None` if that was not decided.
fn follow(reasoner: &mut Reasoner, axioms: &[String]) -> Option<Vec<bool>> {
    let report = reasoner.entails(ontology(&axioms.join("; ")), &options()).unwrap();
    let failed: BTreeSet<u32> = report.not_entailed.iter().map(|step| step.line.unwrap() - 2).collect();
    (report.verdict != Verdict::Unknown)
        .then(|| (0..axioms.len() as u32).map(|at| !failed.contains(&at)).collect())
}

fn assert_edges_are_direct(inferences: &Inferences, axioms: &str) {
    let Inferences { classes, object_properties, data_properties, individuals, .. } = inferences;
    let hierarchies = [classes, object_properties, data_properties].into_iter();
    let parents = hierarchies.flat_map(|nodes| nodes.iter().map(move |node| (nodes, &node.parents)));
    for (nodes, links) in parents.chain(individuals.iter().map(|individual| (classes, &individual.types))) {
        for link in links {
            let below = links.iter().filter(|other| is_below(nodes, &other.iri, &link.iri));
            assert_eq!(below.count(), 1, "{} is not direct in {axioms}", link.iri);
        }
    }
}

/// A query on an expression answers as the hierarchy does for a class that is defined as it.
fn compare_queries(classified: &mut Reasoner, axioms: &str, everything: &Options) {
    let defined = ontology(&format!("{axioms}; EquivalentClasses(:Q And(:A Or(:B Some(:r :C))))"));
    let Some(found) = relowl_owl_mapping::classify([defined], everything).unwrap().inferences else { return };
    let (asked, below) = (iri(":Q"), |sub: &str, sup: &str| is_below(&found.classes, sub, sup));
    let strictly = |sub: &str, sup: &str| below(sub, sup) && !below(sup, sub);
    let classes: Vec<String> = CLASSES.map(iri).into();
    let is_in = |name: &str, class: &str| {
        found
            .individuals
            .iter()
            .any(|one| one.iri == name && one.types.iter().any(|it| below(&it.iri, class)))
    };
    let mut fresh = Reasoner::new([ontology(axioms)], &options()).unwrap();
    for direct in [false, true] {
        let nothing_is =
            |is_between: &dyn Fn(&str) -> bool| !direct || !classes.iter().any(|it| is_between(it));
        let expected = |relatives, name: &str| match relatives {
            Relatives::Equivalents => below(name, &asked) && below(&asked, name),
            _ if name == classes[6] => false,
            Relatives::Subclasses => {
                strictly(name, &asked) && nothing_is(&|it| strictly(name, it) && strictly(it, &asked))
            }
            Relatives::Superclasses => {
                strictly(&asked, name) && nothing_is(&|it| strictly(&asked, it) && strictly(it, name))
            }
            _ => is_in(name, &asked) && nothing_is(&|it| is_in(name, it) && strictly(it, &asked)),
        };
        for relatives in
            [Relatives::Instances, Relatives::Subclasses, Relatives::Superclasses, Relatives::Equivalents]
        {
            let mut query = Query::new(relatives, "A and (B or r some C)");
            query.direct = direct;
            let mut names =
                if relatives == Relatives::Instances { INDIVIDUALS.map(iri).into() } else { classes.clone() };
            names.retain(|name| expected(relatives, name));
            names.sort();
            for reasoner in [&mut fresh, &mut *classified] {
                assert_eq!(
                    reasoner.query(&query, &options()).unwrap().answers.unwrap(),
                    names,
                    "{query:?} on {axioms}"
                );
            }
        }
    }
}

/// Each ontology also has the axioms of the template `more`.
fn compare(seeds: std::ops::Range<u64>, more: &str) {
    let mut everything = options();
    (everything.types, everything.properties, everything.values) = (true, true, true);
    let mut compared = 0;
    for seed in seeds.clone() {
        let mut generator = Generator(seed);
        let axioms = generator.ontology() + &generator.fill(more, 2);
        let mut reasoner = Reasoner::new([ontology(&axioms)], &options()).unwrap();
        let report = reasoner.classify(&everything).unwrap();
        if report.verdict == Verdict::Inconsistent {
            continue;
        }
        assert_eq!(report.verdict, Verdict::Consistent, "seed {seed}: {axioms}");
        let inferences = report.inferences.unwrap();
        assert_edges_are_direct(&inferences, &axioms);
        let (statements, said): (Vec<String>, Vec<bool>) = statements(&inferences).into_iter().unzip();
        let Some(follows) = follow(&mut reasoner, &statements) else { continue };
        for ((statement, said), follows) in statements.iter().zip(said).zip(follows) {
            assert_eq!(said, follows, "seed {seed}: {statement} in {axioms}");
        }
        if seed % 4 == 0 {
            compare_queries(&mut reasoner, &axioms, &everything);
        }
        compared += 1;
    }
    assert!(2 * compared > seeds.count(), "only {compared} were compared");
}

#[test]
fn every_hierarchy_agrees_with_entailment() {
    compare(0..40, "");
    compare(0..15, NEGATED_FILLERS);
}

#[test]
#[ignore = "the long form"]
fn every_hierarchy_agrees_with_entailment_at_length() {
    compare(40..1000, "");
    compare(15..1000, NEGATED_FILLERS);
}
