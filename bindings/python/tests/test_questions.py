"""The functions, their inputs, and their reports."""

import gzip
import json
import pickle
import re
import subprocess
import sysconfig
from pathlib import Path

import pytest
import rdflib

import relowl

ROOT = Path(__file__).resolve().parents[3]
PETS = "SubClassOf(:Cat :Animal) SubClassOf(:Toy :Artefact) DisjointClasses(:Animal :Artefact)"
ROBOT_CAT = "SubClassOf(:RobotCat :Cat) SubClassOf(:RobotCat :Toy)"
NS = rdflib.Namespace("urn:pets#")


def pets(*axioms):
    return "\n".join(["Prefix(:=<urn:pets#>) Ontology(", *axioms, ")"]).encode()


def test_check_lists_unsatisfiable_classes_and_finds_a_model():
    report = relowl.check(pets(PETS), pets(ROBOT_CAT), coherence=True, model=True)
    assert report and report.verdict == "consistent"
    assert report.unsatisfiable_classes == ("urn:pets#RobotCat",)
    assert report.names["urn:pets#RobotCat"] == "RobotCat"
    assert len(rdflib.Graph().parse(data=report.model, format="turtle")) > 0


def test_a_report_survives_pickling():
    for report in (
        relowl.check(pets(PETS, ROBOT_CAT), coherence=True, model=True),
        relowl.explain(ROOT / "ontologies/expedition.ttl"),
        relowl.explain(pets(PETS, ROBOT_CAT), unsatisfiable="roots"),
        relowl.classify(ROOT / "ontologies/orchestra.ofn", types=True, values=True, new=True),
    ):
        copy = pickle.loads(pickle.dumps(report))
        assert (str(copy), copy.to_dict(), copy.model) == (str(report), report.to_dict(), report.model)


def test_explain_gives_each_axiom_with_its_place():
    report = relowl.explain(ROOT / "ontologies/expedition.ttl")
    assert not report and len(report.justifications[0]) == 9
    first = report.justifications[0][0]
    assert (first.axiom, first.line) == ("flightNorth Type 'passenger flight'", 27)
    (explanation,) = relowl.explain(pets(PETS, ROBOT_CAT), unsatisfiable="roots").explanations
    assert (explanation.subject, len(explanation.justifications[0])) == ("urn:pets#RobotCat", 5)
    assert len(relowl.explain(pets(PETS, ROBOT_CAT), class_="RobotCat", repairs=2).repairs) == 2


def test_entails():
    assert relowl.entails(pets(PETS), pets("DisjointClasses(:Cat :Toy)"))
    report = relowl.entails(pets(PETS), pets("SubClassOf(:Animal :Cat)"))
    assert not report and [step.axiom for step in report.not_entailed] == ["Animal SubClassOf Cat"]


def test_classify_gives_nodes_and_axioms():
    report = relowl.classify(
        pets(
            "EquivalentClasses(:Owner ObjectSomeValuesFrom(:has :Cat))",
            "ClassAssertion(:Cat :tom)",
            "ObjectPropertyAssertion(:has :ann :tom)",
        ),
        types=True,
        values=True,
    )
    ann = report.inferences.individuals[0]
    assert ann.types == (relowl.Link("urn:pets#Owner", inferred=True),)
    assert ann.object_values == (relowl.ObjectValue("urn:pets#has", "urn:pets#tom"),)
    assert (NS.ann, rdflib.RDF.type, NS.Owner) in report.graph()
    assert "ClassAssertion(<urn:pets#Owner> <urn:pets#ann>)" in report.axioms("functional")


def test_a_path_bytes_and_a_graph_give_the_same():
    path = ROOT / "ontologies/lunch.ttl"
    graph, dataset = rdflib.Graph().parse(path), rdflib.Dataset()
    dataset.graph(NS.graph).parse(path)
    expected = {step.functional for step in relowl.explain(path).justifications[0]}
    assert len(expected) == 5
    for source in [str(path), path.read_bytes(), gzip.compress(path.read_bytes()), graph, dataset]:
        assert {step.functional for step in relowl.explain(source).justifications[0]} == expected
    assert relowl.check(rdflib.Graph(), rdflib.Dataset())


def test_unknown_is_neither_true_nor_false():
    source = pets("Import(<urn:missing>)", PETS)
    report = relowl.check(source)
    assert (report.verdict, report.reason, report.warnings[0].code) == (
        "unknown",
        "skipped-input",
        "missing-import",
    )
    with pytest.raises(relowl.Undecided, match="left out"):
        bool(report)
    with pytest.raises(relowl.Error, match="no whole hierarchy"):
        relowl.classify(source).axioms()
    assert relowl.check(source, lenient=True)


def test_bad_input_is_an_error_with_its_place():
    with pytest.raises(relowl.Error, match="did you mean `SubClassOf`") as caught:
        relowl.check(pets(PETS), pets("SubClasOf(:A :B)"))
    assert (caught.value.file, caught.value.line, caught.value.column) == ("<bytes 2>", 2, 1)
    with pytest.raises(relowl.Error, match="no such file"):
        relowl.check("absent.owl")


@pytest.mark.parametrize(
    ("source", "options", "error", "message"),
    [
        (pets().decode(), {}, TypeError, "encode"),
        (7, {}, TypeError, "not int"),
        (pets(), {"types": True}, TypeError, "no option 'types'"),
        (pets(), {"timeout": -1}, ValueError, "timeout"),
        (pets(), {"justifications": -1}, ValueError, "justifications"),
        (pets(), {"format": "yaml"}, ValueError, "unknown format"),
        (pets(), {"deny": ["nothing"]}, ValueError, "no gate"),
        (pets(), {"deny": "undeclared"}, ValueError, "a list of gates"),
    ],
)
def test_bad_arguments_are_refused(source, options, error, message):
    with pytest.raises(error, match=message):
        relowl.check(source, **options)


def test_labels_stay_text_in_a_terminal_and_a_notebook():
    label = 'AnnotationAssertion(rdfs:label :Cat "<b>cat</b> & \x1b[1m")'
    report = relowl.classify(pets(PETS, label))
    assert str(report).startswith("consistent\n") and "<b>cat</b> &" in str(report)
    assert "\x1b" not in repr(report)
    assert "&lt;b&gt;cat&lt;/b&gt; &amp;" in report._repr_html_()


def test_only_print_shows_all_of_a_long_report():
    report = relowl.classify(pets(*(f"Declaration(Class(:C{number}))" for number in range(300))))
    assert "C299" in str(report)
    assert len(repr(report).splitlines()) == 201


def test_the_command_is_installed_and_agrees():
    command, path = Path(sysconfig.get_path("scripts")) / "relowl", ROOT / "ontologies/expedition.ttl"
    run = subprocess.run([command, "explain", path], check=False, capture_output=True, text=True)
    assert (run.returncode, run.stdout.strip()) == (1, str(relowl.explain(path)))
    run = subprocess.run([command, "check", "--json", path], check=False, capture_output=True, text=True)
    assert json.loads(run.stdout)["ontology"] == relowl.check(path).to_dict()["ontology"]
    assert subprocess.check_output([command, "--version"], text=True).split()[1] == relowl.__version__


def test_the_manual_s_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    assert examples
    names = {}
    for example in examples:
        exec(example, names)
