"""owlready2's `sync_reasoner`, without Java."""

from __future__ import annotations

import io
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import owlready2
from owlready2 import reasoning

from . import DataValue, Individual, Inferences, Node, ObjectValue, Report, Undecided, _options, classify
from ._inputs import EMPTY

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["sync_reasoner"]

Value = TypeVar("Value", ObjectValue, DataValue)
OWL = "http://www.w3.org/2002/07/owl#"


def sync_reasoner(
    x: Any = None,
    infer_property_values: bool = False,
    debug: int = 1,
    keep_tmp_file: bool = False,
    ignore_unsupported_datatypes: bool = False,
    *,
    infer_data_property_values: bool = False,
    **options: Unpack[_options.Options],
) -> Report:
    """Classifies a world, the world of an ontology, or a list of ontologies, and updates its entities.

    The results go to the given ontology, else to that of the enclosing `with`, else to `http://inferrences/`.
    It raises `OwlReadyInconsistentOntologyError` with a justification, or `relowl.Undecided`, and then changes
    nothing. `keep_tmp_file` has no effect, as no file is written.
    """
    first = x[0] if isinstance(x, list) else x
    world = first.world if isinstance(first, owlready2.Ontology) else first or owlready2.default_world
    started = time.monotonic()
    is_locked = world.graph.has_write_lock()
    if is_locked:
        world.graph.release_write_lock()
    try:
        values = infer_property_values or infer_data_property_values
        report = classify(
            triples(x, world), types=True, properties=True, values=values, justifications=1, **options
        )
    finally:
        if is_locked:
            world.graph.acquire_write_lock()
    if debug:
        print(f"* relowl * Reasoning took {time.monotonic() - started:.3f} seconds", file=sys.stderr)
    inferences = inferences_of(report, ignore_unsupported_datatypes)

    target = target_ontology(x, world)
    apply_hierarchies(inferences, target, debug)
    if infer_property_values:
        apply_object_values(inferences.individuals, target, debug)
    if infer_data_property_values:
        apply_data_values(inferences.individuals, target, debug)
    return report


def triples(x: Any, world: Any) -> bytes:
    """The world has the content of its imports already."""
    text = io.BytesIO()

    def keeps(graph: Any, subject: Any, predicate: Any, value: Any, datatype: Any) -> bool:
        return bool(predicate != owlready2.base.owl_imports)

    if isinstance(x, list):
        for ontology in x:
            ontology.save(text, format="ntriples", filter=keeps, commit=False)
    else:
        world.save(text, format="ntriples", filter=keeps)
    return text.getvalue() or EMPTY


def inferences_of(report: Report, ignore_unsupported_datatypes: bool) -> Inferences:
    if report.verdict == "inconsistent":
        raise owlready2.OwlReadyInconsistentOntologyError(str(report))
    is_excused = (
        ignore_unsupported_datatypes
        and report.reason == "outside-owl-2-dl"
        and any(warning.code == "unknown-datatype" for warning in report.warnings)
    )
    if report.inferences is None or not (report.verdict == "consistent" or is_excused):
        advice = "; lenient=True accepts the rest as the whole" if report.reason == "skipped-input" else ""
        raise Undecided(f"{report.message}{advice}")
    return report.inferences


def target_ontology(x: Any, world: Any) -> Any:
    if isinstance(x, owlready2.Ontology):
        return x
    namespaces = owlready2.namespace.CURRENT_NAMESPACES.get()
    return namespaces[-1].ontology if namespaces else world.get_ontology(reasoning._INFERRENCES_ONTOLOGY)


def apply_hierarchies(inferences: Inferences, target: Any, debug: int) -> None:
    """owlready2 wants all direct parents, since they replace the named members of `is_a`."""
    parents: dict[int, list[int]] = {}
    equivalents: dict[int, list[int]] = {}
    kinds: dict[int, str] = {}

    def note(links: dict[int, list[int]], kind: str, iri: str, others: Sequence[str]) -> None:
        entity = target._abbreviate(iri)
        # owlready2 has one object for an IRI, so of a punned name only the first kind counts.
        if not iri.startswith(OWL) and kinds.setdefault(entity, kind) == kind and others:
            links.setdefault(entity, []).extend(target._abbreviate(other) for other in others)

    hierarchies: list[tuple[str, Sequence[Node]]] = [
        ("class", inferences.classes),
        ("property", inferences.object_properties),
        ("property", inferences.data_properties),
    ]
    for kind, nodes in hierarchies:
        for node in nodes:
            above = [link.iri for link in node.parents if link.iri != nodes[0].iri]
            for member in members(node):
                others = [node.iri] if node.iri == OWL + "Nothing" else members(node)
                note(equivalents, kind, member, [other for other in others if other != member])
                note(parents, kind, member, above)
    classes = {node.iri: members(node) for node in inferences.classes}
    for individual in inferences.individuals:
        note(
            parents,
            "individual",
            individual.iri,
            [one for link in individual.types for one in classes[link.iri]],
        )
    reasoning._apply_reasoning_results(target.world, target, debug, parents, equivalents, kinds)


def members(node: Node) -> list[str]:
    return [node.iri, *(link.iri for link in node.equivalents)]


def apply_object_values(individuals: Sequence[Individual], target: Any, debug: int) -> None:
    world, relations = target.world, []
    for subject, relation, value in inferred(individuals, lambda one: one.object_values, target):
        other = target._abbreviate(value.individual)
        # owlready2 reads a property's values off its inverse too.
        is_known = relation._inverse_property and world._has_obj_triple_spo(
            other, relation._inverse_storid, subject
        )
        if not is_known:
            relations.append((subject, relation, other))
    reasoning._apply_inferred_obj_relations(world, target, debug, relations)


def apply_data_values(individuals: Sequence[Individual], target: Any, debug: int) -> None:
    relations = []
    for subject, relation, value in inferred(individuals, lambda one: one.data_values, target):
        datatype = f"@{value.language}" if value.language else target._abbreviate(value.datatype)
        # It stores numbers as numbers, and all else as text.
        kind = owlready2.base._universal_abbrev_2_datatype.get(datatype)
        stored = kind(value.lexical) if kind in (int, float) else value.lexical
        relations.append((subject, relation, stored, datatype))
    reasoning._apply_inferred_data_relations(target.world, target, debug, relations)


def inferred(
    individuals: Sequence[Individual], values: Callable[[Individual], Sequence[Value]], target: Any
) -> Iterator[tuple[int, Any, Value]]:
    """Each value that is not asserted, after owlready2's number for its subject and object for its property."""
    for individual in individuals:
        for value in values(individual):
            relation = target.world[value.property] if value.inferred else None
            if isinstance(relation, owlready2.PropertyClass):
                yield target._abbreviate(individual.iri), relation, value
