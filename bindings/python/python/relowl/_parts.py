"""The parts of a report. They have the fields of its JSON, which docs/commands.md describes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, get_args, get_type_hints


@dataclass(frozen=True)
class Finding:
    """A warning, or what a gate denies."""

    code: str
    message: str
    file: str | None = None
    line: int | None = None
    omission: bool = False
    """Whether something with logical meaning was left out, or may have been misread."""


@dataclass(frozen=True)
class Step:
    """An axiom of an explanation, in Manchester syntax and in the functional syntax."""

    axiom: str
    file: str
    line: int | None = None
    functional: str = ""


@dataclass(frozen=True)
class Explanation:
    """Why one class or property can have no member."""

    subject: str
    justifications: Sequence[Sequence[Step]]
    minimal: bool
    repairs: Sequence[Sequence[Step]]
    heirs: int | None = None


@dataclass(frozen=True)
class Link:
    """An entity at the other end of a relation, which is `inferred` unless an axiom states it."""

    iri: str
    inferred: bool = False


@dataclass(frozen=True)
class Node:
    """Equivalent classes or properties. If it is `open`, more may be above it."""

    iri: str
    equivalents: Sequence[Link] = ()
    parents: Sequence[Link] = ()
    inverse: Link | None = None
    open: bool = False


@dataclass(frozen=True)
class ObjectValue:
    property: str
    individual: str
    inferred: bool = False


@dataclass(frozen=True)
class DataValue:
    property: str
    lexical: str
    datatype: str
    language: str = ""
    inferred: bool = False


@dataclass(frozen=True)
class Individual:
    """What follows about one individual. If it is `open`, more may."""

    iri: str
    types: Sequence[Link] = ()
    same_as: Sequence[Link] = ()
    object_values: Sequence[ObjectValue] = ()
    data_values: Sequence[DataValue] = ()
    open: bool = False


@dataclass(frozen=True)
class Inferences:
    """In each hierarchy the top is first, and the bottom, if anything is equivalent to it, is last."""

    classes: Sequence[Node] = ()
    object_properties: Sequence[Node] = ()
    data_properties: Sequence[Node] = ()
    individuals: Sequence[Individual] = ()


def decode(part: type, data: Any) -> Any:
    """Makes a `part` of each object in `data`, and a tuple of each list."""
    if isinstance(data, list):
        return tuple(decode(part, item) for item in data)
    if not isinstance(data, dict):
        return data
    fields = innermost_types(part)
    return part(**{name: decode(fields[name], value) for name, value in data.items() if name in fields})


@cache
def innermost_types(part: type) -> dict[str, type]:
    types = get_type_hints(part)
    for name in types:
        while arguments := get_args(types[name]):
            types[name] = arguments[0]
    return types
