//! What `POST /consistency` explains, and of which file.

use serde_json::json;

use crate::client::INCONSISTENT;
use crate::harness::Server;

const PETS: &str = "Ontology(SubClassOf(<urn:Robot> <urn:Cat>) SubClassOf(<urn:Robot> <urn:Toy>)
    DisjointClasses(<urn:Cat> <urn:Toy>) SubClassOf(<urn:Kitten> <urn:Robot>) ObjectPropertyRange(<urn:owns> <urn:Robot>))";

#[test]
fn roots_classes_properties_and_axioms_are_explained() {
    let server = Server::start(&[]);
    for (query, subjects, repairs) in [
        ("coherence&explain", 1, 0),
        ("coherence&repairs", 1, 3),
        ("coherence&explain&max=2&repairs=1", 1, 1),
        ("unsatisfiable=all", 2, 3),
        ("class=Kitten&repairs=false", 1, 0),
        ("property=owns", 1, 3),
    ] {
        let explanations = &server.check(query, PETS).json["explanations"];
        let found = [explanations, &explanations[0]["repairs"]].map(|list| list.as_array().unwrap().len());
        assert_eq!(found, [subjects, repairs], "{query}");
    }
    assert_eq!(server.check("axiom=Kitten%20SubClassOf%20Cat", PETS).verdict(), "entailed");
    assert!(server.check("repairs=1", INCONSISTENT).json["repairs"][0].is_array());
    assert!(server.check("class=--help", PETS).problem(400).contains("no class is called `--help`"));
    for query in [
        "max=0",
        "repairs=some",
        "unsatisfiable=few",
        "class=A&axiom=B",
        "class=%00",
        "class=Cat&deny=undeclared",
    ] {
        server.check(query, PETS).problem(400);
    }
}

#[test]
fn a_picked_main_file_holds_for_later_questions() {
    let server = Server::start(&[]);
    let answer = server.check_form("main=*&keep", &[("examples/bad.ofn", INCONSISTENT), ("pets.ofn", PETS)]);
    assert_eq!(
        (answer.verdict(), &answer.json["main_files"]),
        ("consistent", &json!(["pets.ofn", "examples/bad.ofn"]))
    );
    let job = answer.header("content-location").unwrap().trim_start_matches("/jobs/");
    assert_eq!(server.get(&format!("/jobs/{job}")).json["name"], "2 files");
    assert_eq!(server.check(&format!("upload={job}&class=Kitten"), "").verdict(), "consistent");
    assert_eq!(server.check(&format!("upload={job}&main="), "").verdict(), "inconsistent");
}
