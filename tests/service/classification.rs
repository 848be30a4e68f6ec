//! `POST /classification`, and `deny`.

use serde_json::json;

use crate::client::{Answer, Client, INCONSISTENT};
use crate::harness::Server;

const PETS: &str = "Ontology(EquivalentClasses(<urn:Pet> ObjectSomeValuesFrom(<urn:livesWith> owl:Thing))
    SubClassOf(<urn:Cat> ObjectSomeValuesFrom(<urn:livesWith> <urn:Person>)) ClassAssertion(<urn:Cat> <urn:tom>))";

fn classify(client: &Client, query: &str, body: &str) -> Answer {
    client.try_send("POST", &format!("/classification?{query}"), body.as_bytes()).unwrap()
}

#[test]
fn accept_picks_the_report_or_axioms() {
    let server = Server::start(&[]);
    let answer = classify(&server, "types&new", PETS);
    let expected =
        json!({ "classes": [{ "iri": "urn:Cat", "parents": [{ "iri": "urn:Pet", "inferred": true }] }] });
    assert_eq!((answer.verdict(), &answer.json["inferences"]), ("consistent", &expected));

    let functional = server.with("Accept", "text/html, application/json;q=0.5, text/owl-functional");
    let axioms = classify(&functional, "types", PETS);
    assert_eq!(axioms.header("content-type"), Some("text/owl-functional; charset=utf-8"));
    assert!(axioms.text.contains("ClassAssertion(<urn:Cat> <urn:tom>)"), "{}", axioms.text);

    let later = format!("{}/axioms", answer.header("content-location").unwrap());
    let triples = server.with("Accept", "application/n-triples").get(&later).text;
    assert!(triples.contains("<http://www.w3.org/2000/01/rdf-schema#subClassOf>"), "{triples}");

    classify(&server.with("Accept", "text/html"), "", PETS).problem(406);
    assert!(classify(&functional, "", INCONSISTENT).problem(422).contains("inconsistent"));
}

#[test]
fn both_routes_take_gates() {
    let server = Server::start(&[]);
    for answer in
        [server.check("deny=outside-dl,undeclared", PETS), classify(&server, "deny=undeclared", PETS)]
    {
        assert_eq!((answer.verdict(), answer.json["denied"].as_array().unwrap().len()), ("consistent", 4));
    }
    assert!(server.check("deny=typos", PETS).problem(400).contains("outside-dl"));
}
