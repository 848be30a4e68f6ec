#!/usr/bin/env python3
"""Writes ontologies of the shapes that stall reasoners. All of them are consistent.

shapes.py DIR [SHAPE ...] [--scale FACTOR]
"""

import argparse
import json
import random
from collections.abc import Callable, Iterator
from pathlib import Path

Lines = Iterator[str]
Triple = tuple[str, str, str]

BASE = "http://example.org/bench#"
NAMESPACES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "u": BASE,
}


def functional(axioms: Lines) -> Lines:
    yield f"Prefix(:=<{BASE}>)"
    yield from (f"Prefix({name}:=<{iri}>)" for name, iri in NAMESPACES.items())
    yield "Ontology(<http://example.org/bench>"
    yield from axioms
    yield ")"


def declare(kind: str, names: str) -> Lines:
    return (f"Declaration({kind}(:{name}))" for name in names.split())


def disjunctions(scale: float) -> Lines:
    """17 choices on every element, which no trigger can absorb, under nested existentials."""
    rng = random.Random(1)
    classes = int(300 * scale)
    yield from declare("ObjectProperty", "r0 r1 r2 r3 r4 r5")
    yield "InverseObjectProperties(:r4 :r5)"
    for k in range(17):
        otherwise = f"ObjectUnionOf(:Q{k} ObjectSomeValuesFrom(:r{(k + 1) % 6} :C{k}))"
        yield f"SubClassOf(ObjectAllValuesFrom(:r{k % 6} :P{k}) {otherwise})"
        yield f"DisjointClasses(:P{k} :C{k + 40})"
        yield f"DisjointClasses(:Q{k} :Q{(k + 1) % 17})"
        yield f"SubClassOf(ObjectIntersectionOf(:P{k} :Q{(k + 5) % 17}) ObjectComplementOf(:C{k + 17}))"
    for k in range(classes):
        inner, outer = rng.randrange(classes), rng.randrange(classes)
        nested = f"ObjectIntersectionOf(:C{outer} ObjectSomeValuesFrom(:r{rng.randrange(6)} :C{inner}))"
        yield f"SubClassOf(:C{k} ObjectSomeValuesFrom(:r{rng.randrange(6)} {nested}))"
        if k % 3 == 0 and k > 60:
            yield f"SubClassOf(:C{k} ObjectAllValuesFrom(:r{rng.randrange(4)} :P{rng.randrange(17)}))"
    yield from (f"ClassAssertion(:C{k} :i{k})" for k in range(0, classes, 30))


def anonymous(scale: float) -> Lines:
    """70,000 classes and 220,000 assertions, most of them on anonymous individuals."""
    rng = random.Random(2)
    classes, individuals = int(70_000 * scale), int(110_000 * scale)
    yield from declare("ObjectProperty", "partOf evidence")
    yield "TransitiveObjectProperty(:partOf)"
    yield "DisjointClasses(:C0 :Record)"
    yield "ObjectPropertyDomain(:evidence :C0)"
    yield "SubClassOf(:Record ObjectAllValuesFrom(:partOf :Record))"
    for k in range(1, classes):
        yield f"SubClassOf(:C{k} :C{rng.randrange(k // 4, k // 2 + 1)})"
        if k % 4 == 0:
            yield f"SubClassOf(:C{k} ObjectSomeValuesFrom(:partOf :C{rng.randrange(k)}))"
    names = [f":i{k}" if k % 10 == 0 else f"_:b{k}" for k in range(individuals)]
    for k, name in enumerate(names):
        yield f"ClassAssertion(:C{rng.randrange(classes)} {name})"
        yield f"ObjectPropertyAssertion(:evidence {names[k - k % 10 - 10]} {name})"


def literals(scale: float) -> Lines:
    """Distinct literals on functional properties, for records that one identifier forces together."""
    yield from declare("DataProperty", "name mass born")
    yield from declare("ObjectProperty", "identifier")
    yield from (f"FunctionalDataProperty(:{name})" for name in ("name", "mass", "born"))
    yield "InverseFunctionalObjectProperty(:identifier)"
    yield "DataPropertyRange(:mass xsd:decimal)"
    for k in range(int(30_000 * scale)):
        thing = k // 3
        yield f"ObjectPropertyAssertion(:identifier :record{k} :id{thing})"
        yield f'DataPropertyAssertion(:name :record{k} "specimen {thing}")'
        yield f'DataPropertyAssertion(:mass :record{k} "{thing}.5{"0" * (k % 3)}"^^xsd:decimal)'
        yield f'DataPropertyAssertion(:born :record{k} "{1000 + thing % 9000}-01-01T00:00:00Z"^^xsd:dateTime)'


def chains(scale: float) -> Lines:
    """Kinship through chains with inverses in them, over a large family tree."""
    rng = random.Random(4)
    yield from declare("ObjectProperty", "parent sibling cousin ancestor kin")
    yield "SubObjectPropertyOf(ObjectPropertyChain(:parent ObjectInverseOf(:parent)) :sibling)"
    yield "SubObjectPropertyOf(ObjectPropertyChain(:parent :sibling ObjectInverseOf(:parent)) :cousin)"
    yield "SubObjectPropertyOf(:parent :ancestor)"
    yield "TransitiveObjectProperty(:ancestor)"
    yield "SubObjectPropertyOf(ObjectPropertyChain(:ancestor ObjectInverseOf(:ancestor)) :kin)"
    yield "SubClassOf(:Royal ObjectAllValuesFrom(:kin :Noble))"
    yield "SubClassOf(ObjectSomeValuesFrom(:cousin :Noble) :Connected)"
    yield "ObjectPropertyRange(:cousin :Person)"
    yield "DisjointClasses(:Connected :Stranger)"
    yield "DisjointClasses(:Person :Place)"
    yield "ClassAssertion(:Stranger :outsider)"
    yield "ClassAssertion(:Royal :p1)"
    for k in range(1, int(100_000 * scale)):
        for parent in sorted({rng.randrange(k // 2, k), rng.randrange(k // 2, k)}):
            yield f"ObjectPropertyAssertion(:parent :p{k} :p{parent})"


def hub(scale: float) -> Lines:
    """One nominal with number restrictions of its own, and an edge from every witness."""
    yield from declare("ObjectProperty", "passport issuer capital")
    yield "DisjointClasses(:Person :Passport)"
    yield "SubClassOf(:Person ObjectSomeValuesFrom(:passport :Passport))"
    yield "SubClassOf(:Passport ObjectHasValue(:issuer :state))"
    yield "FunctionalObjectProperty(:capital)"
    yield "ClassAssertion(ObjectMaxCardinality(2 ObjectInverseOf(:issuer) :Royal) :state)"
    yield from (f"ClassAssertion(:Person :p{k})" for k in range(int(200_000 * scale)))


def huge(scale: float) -> Lines:
    """500 MB of a terminology with its annotations and instances, with every IRI written in full."""
    rng = random.Random(5)

    def term(number: int) -> str:
        return f"<http://example.org/bench/terms/TERM_{number:08}>"

    yield from declare("ObjectProperty", "partOf")
    yield f"DisjointClasses({term(0)} :Other)"
    for k in range(1, int(800_000 * scale)):
        yield f"Declaration(Class({term(k)}))"
        yield f'AnnotationAssertion(rdfs:label {term(k)} "term number {k}"@en)'
        yield f'AnnotationAssertion(rdfs:comment {term(k)} "{"A definition of the usual length. " * 4}")'
        yield f"SubClassOf({term(k)} {term(rng.randrange(k // 8, k // 4 + 1))})"
        yield f"SubClassOf({term(k)} ObjectSomeValuesFrom(:partOf {term(rng.randrange(k))}))"
        if k % 1000 == 0:
            yield f"ClassAssertion({term(k)} :sample{k})"


def university_schema(strict: bool) -> Iterator[Triple]:
    parents = {
        "Person": "Employee Student",
        "Employee": "Professor",
        "Student": "Undergraduate Graduate",
        "Organisation": "University Department",
        "Work": "Course Publication",
    }
    for parent, children in parents.items():
        yield f"u:{parent}", "rdf:type", "owl:Class"
        for child in children.split():
            yield f"u:{child}", "rdf:type", "owl:Class"
            yield f"u:{child}", "rdfs:subClassOf", f"u:{parent}"
    properties = [
        "memberOf Person Organisation",
        "worksFor Employee Organisation",
        "degreeFrom Person University",
        "partOf Organisation Organisation",
        "teaches Professor Course",
        "takes Student Course",
        "advisor Person Professor",
        "author Publication Person",
    ]
    for name, domain, range_ in map(str.split, properties):
        yield f"u:{name}", "rdf:type", "owl:ObjectProperty"
        yield f"u:{name}", "rdfs:domain", f"u:{domain}"
        yield f"u:{name}", "rdfs:range", f"u:{range_}"
    yield "u:worksFor", "rdfs:subPropertyOf", "u:memberOf"
    yield "u:partOf", "rdf:type", "owl:TransitiveProperty"
    yield from ((f"u:{name}", "rdf:type", "owl:DatatypeProperty") for name in ("name", "email", "phone"))
    if strict:
        yield "u:Person", "owl:disjointWith", "u:Organisation"
        yield "u:Person", "owl:disjointWith", "u:Work"


def university(triples: int, strict: bool) -> Iterator[Triple]:
    """Data in the manner of LUBM. Like LUBM it has no negation, unless it is `strict`."""
    rng = random.Random(6)
    yield from university_schema(strict)
    for number in range(max(1, triples // 4_800)):
        home = f"http://www.department{number % 20}.university{number // 20}.example.org"
        department, campus = f"<{home}>", f"<http://www.university{number // 20}.example.org>"
        yield department, "rdf:type", "u:Department"
        yield department, "u:partOf", campus
        for kind, count in {
            "Professor": 30,
            "Course": 60,
            "Undergraduate": 360,
            "Graduate": 105,
            "Publication": 300,
        }.items():
            for k in range(count):
                subject = f"<{home}/{kind}{k}>"
                yield subject, "rdf:type", f"u:{kind}"
                yield subject, "u:name", f'"{kind}{k}"'
                if kind == "Publication":
                    yield subject, "u:author", f"<{home}/Professor{rng.randrange(30)}>"
                elif kind != "Course":
                    is_staff = kind == "Professor"
                    yield subject, "u:email", f'"{kind}{k}@department{number}.example.org"'
                    yield subject, "u:phone", '"xxx-xxx-xxxx"'
                    yield subject, "u:worksFor" if is_staff else "u:memberOf", department
                    for course in rng.sample(range(60), 2):
                        yield subject, "u:teaches" if is_staff else "u:takes", f"<{home}/Course{course}>"
                    if kind != "Undergraduate":
                        yield subject, "u:degreeFrom", campus
                    if kind == "Graduate":
                        yield subject, "u:advisor", f"<{home}/Professor{rng.randrange(30)}>"


def turtle(triples: Iterator[Triple]) -> Lines:
    yield from (f"@prefix {name}: <{iri}> ." for name, iri in NAMESPACES.items())
    last = None
    for subject, predicate, value in triples:
        yield (
            f"  ; {predicate} {value}"
            if subject == last
            else f"{'.' if last else ''}\n{subject} {predicate} {value}"
        )
        last = subject
    yield "."


def rdf_xml(triples: Iterator[Triple]) -> Lines:
    def iri(term: str) -> str:
        prefix, _, local = term.partition(":")
        return term[1:-1] if term[0] == "<" else NAMESPACES[prefix] + local

    yield "<rdf:RDF " + " ".join(f'xmlns:{name}="{iri}"' for name, iri in NAMESPACES.items()) + ">"
    last = None
    for subject, predicate, value in triples:
        if subject != last:
            yield f'{"</rdf:Description>" if last else ""}\n<rdf:Description rdf:about="{iri(subject)}">'
        yield (
            f"  <{predicate}>{value[1:-1]}</{predicate}>"
            if value[0] == '"'
            else f'  <{predicate} rdf:resource="{iri(value)}"/>'
        )
        last = subject
    yield "</rdf:Description></rdf:RDF>"


def undeclared_chain(scale: float) -> Lines:
    """Manchester properties with no frames, of which only the last shows that all are about data."""
    length = int(3_000 * scale)
    yield f"Prefix: : <{BASE}>\nOntology: <http://example.org/bench>"
    yield from (f"EquivalentProperties: p{k}, p{k + 1}" for k in range(length))
    yield f"Individual: a Facts: p{length} 1"


def json_ld(scale: float, is_scoped: bool) -> Lines:
    """A large context, and on every node a small one of its own or of its type."""
    size = int(3_000 * scale)
    context: dict[str, object] = {f"p{k}": f"{BASE}p{k}" for k in range(size)}
    nodes = []
    for k in range(size):
        node: dict[str, object] = {"@id": f"{BASE}i{k}", "@type": f"C{k}", f"p{k}": k, "own": k}
        small = {"@context": {"own": f"{BASE}q{k}"}}
        context[f"C{k}"] = {"@id": f"{BASE}C{k}"} | (small if is_scoped else {})
        nodes.append(node if is_scoped else small | node)
    yield json.dumps({"@context": context, "@graph": nodes}, indent=1)


def repeated_restriction(scale: float) -> Lines:
    """One blank node whose triples every graph of a dataset states again."""
    yield from (f"@prefix {name}: <{iri}> ." for name, iri in NAMESPACES.items())
    for k in range(int(20_000 * scale)):
        restriction = "_:r a owl:Restriction ; owl:onProperty u:p ; owl:maxCardinality 1"
        yield f"u:g{k} {{ u:C{k} rdfs:subClassOf _:r . {restriction} }}"


def modules(scale: float) -> dict[str, Lines]:
    """A folder of Manchester documents, all of which `main.omn` imports."""
    count = int(3_000 * scale)

    def module(k: int) -> Lines:
        yield f"Prefix: : <{BASE}>\nOntology: <http://example.org/module{k}>\nObjectProperty: r{k}"
        yield from (f"Class: C{k}_{n} SubClassOf: r{k} some C{k}_0, undeclared min 1" for n in range(10))

    imports = (f"Import: <http://example.org/module{k}>" for k in range(count))
    main = iter(["Ontology: <http://example.org/bench>", *imports])
    return {"main.omn": main} | {f"module{k}.omn": module(k) for k in range(count)}


# A shape is one file, or a folder of several.
SHAPES: dict[str, Callable[[float], Lines | dict[str, Lines]]] = {
    "disjunctions.ofn": lambda scale: functional(disjunctions(scale)),
    "anonymous.ofn": lambda scale: functional(anonymous(scale)),
    "literals.ofn": lambda scale: functional(literals(scale)),
    "chains.ofn": lambda scale: functional(chains(scale)),
    "hub.ofn": lambda scale: functional(hub(scale)),
    "huge.ofn": lambda scale: functional(huge(scale)),
    "university.ttl": lambda scale: turtle(university(int(1e7 * scale), strict=False)),
    "university.rdf": lambda scale: rdf_xml(university(int(1e7 * scale), strict=False)),
    "university-strict.ttl": lambda scale: turtle(university(int(1e7 * scale), strict=True)),
    "undeclared-chain.omn": undeclared_chain,
    "scoped-contexts.jsonld": lambda scale: json_ld(scale, is_scoped=True),
    "local-contexts.jsonld": lambda scale: json_ld(scale, is_scoped=False),
    "repeated-restriction.trig": repeated_restriction,
    "modules": modules,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "shapes", nargs="*", metavar="SHAPE", help=f"some of {', '.join(SHAPES)}; all by default"
    )
    parser.add_argument("--scale", type=float, default=1.0)
    args = parser.parse_args()
    if unknown := set(args.shapes) - set(SHAPES):
        parser.error(f"no such shape: {', '.join(sorted(unknown))}")
    for name in args.shapes or SHAPES:
        shape = SHAPES[name](args.scale)
        for part, lines in (shape if isinstance(shape, dict) else {"": shape}).items():
            path = args.folder / name / part
            path.parent.mkdir(parents=True, exist_ok=True)
            with open(path, "w") as file:
                file.writelines(line + "\n" for line in lines)


if __name__ == "__main__":
    main()
