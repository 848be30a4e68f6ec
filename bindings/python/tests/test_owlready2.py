"""`sync_reasoner` on the real owlready2."""

import owlready2
import pytest
from owlready2 import DataProperty, Nothing, ObjectProperty, Thing

import relowl
from relowl.owlready2 import sync_reasoner


@pytest.fixture
def pets():
    ontology = owlready2.World().get_ontology("http://example.org/pets#")
    with ontology:

        class Animal(Thing):
            pass

        class Cat(Animal):
            pass

        class Person(Thing):
            pass

        class knows(ObjectProperty):
            pass

        class owns(knows):
            pass

        class owned_by(ObjectProperty):
            inverse_property = owns

        class lives(DataProperty):
            pass

        class Owner(Person):
            equivalent_to = [Person & owns.some(Animal)]

        class Keeper(Thing):
            equivalent_to = [owns.some(Animal) & Person]

        class CatOwner(Person):
            equivalent_to = [Person & owns.some(Cat)]

        class Centaur(Person, Animal):
            pass

        Cat.is_a.append(lives.value(9))
        owlready2.AllDisjoint([Person, Animal])
        Person("ann", owns=[Cat("tom")])
    return ontology


def test_entities_are_reparented_and_equated(pets):
    kim = pets.Keeper("kim")
    sync_reasoner(pets, debug=0)
    assert (pets.ann.is_a, set(kim.is_a)) == ([pets.CatOwner], {pets.Keeper, pets.Owner})
    assert (pets.CatOwner.is_a, pets.Keeper.is_a, pets.Owner.is_a) == (
        [pets.Keeper],
        [pets.Person],
        [pets.Person],
    )
    assert pets.Owner in pets.Keeper.equivalent_to
    assert Nothing in pets.Centaur.equivalent_to
    assert set(pets.world.inconsistent_classes()) == {pets.Centaur, Nothing}
    assert (pets.ann.knows, pets.tom.lives) == ([], [])


def test_values_are_inferred_on_request_and_only_once(pets):
    for _ in range(2):
        sync_reasoner(pets, infer_property_values=True, infer_data_property_values=True, debug=0)
        assert (pets.ann.knows, pets.tom.owned_by, pets.tom.lives) == ([pets.tom], [pets.ann], [9])


@pytest.mark.parametrize("where", ["ontology", "with", "world", "list"])
def test_results_go_where_owlready2_puts_them(pets, where):
    other, default = (
        pets.world.get_ontology(iri) for iri in ["http://example.org/other#", "http://inferrences/"]
    )
    if where == "with":
        with other:
            sync_reasoner(pets.world, debug=0)
    else:
        sync_reasoner({"ontology": pets, "world": pets.world, "list": [pets]}[where], debug=0)
    triple = (pets.ann.storid, owlready2.rdf_type, pets.CatOwner.storid)
    holders = [ontology for ontology in (pets, other, default) if ontology._has_obj_triple_spo(*triple)]
    assert holders == [{"ontology": pets, "with": other}.get(where, default)]


def test_a_class_or_property_that_is_also_an_individual_stays_what_it_is(pets):
    pets.ann.owns.extend([pets.Person, pets.knows])
    sync_reasoner(pets, infer_property_values=True, debug=0)
    assert (pets.Person.is_a, pets.knows.is_a) == ([Thing], [ObjectProperty])
    assert set(pets.ann.knows) == {pets.tom, pets.Person, pets.knows}


def test_an_inconsistency_is_raised_with_its_justification(pets):
    pets.tom.is_a.append(pets.Person)
    with pytest.raises(owlready2.OwlReadyInconsistentOntologyError, match="Cat SubClassOf Animal"):
        sync_reasoner(pets, debug=0)


def test_an_unknown_verdict_changes_nothing(pets):
    with pytest.raises(relowl.Undecided, match="memory limit"):
        sync_reasoner(pets, debug=0, memory=1)
    assert pets.ann.is_a == [pets.Person]


def test_an_empty_world_is_consistent():
    assert sync_reasoner(owlready2.World(), debug=0)
