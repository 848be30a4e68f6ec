//! `relowl session` as a client speaks to it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

const PETS: &str = "SubClassOf(:Cat :Animal) SubClassOf(:Toy :Artefact) DisjointClasses(:Animal :Artefact)
    ClassAssertion(:Cat :tom)";

struct Client {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Client {
    fn start(flags: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_relowl"));
        let mut process =
            command.arg("session").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut client = Self { replies: BufReader::new(process.stdout.take().unwrap()), process };
        assert_eq!(client.receive(), json!({ "protocol": 1, "relowl": env!("CARGO_PKG_VERSION") }));
        client
    }

    fn with(axioms: &str) -> Self {
        let mut client = Self::start(&["--protocol", "1", "--drop-pending"]);
        let loaded = client.call(json!({ "op": "load", "documents": [document(axioms)] }));
        assert!(loaded["report"]["ontology"].is_object(), "{loaded}");
        client
    }

    fn send(&mut self, line: impl AsRef<[u8]>) {
        self.process.stdin.as_ref().unwrap().write_all(&[line.as_ref(), b"\n"].concat()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut line = String::new();
        self.replies.read_line(&mut line).unwrap();
        serde_json::from_str(&line).unwrap()
    }

    fn call(&mut self, request: Value) -> Value {
        self.send(request.to_string());
        self.receive()
    }

    fn edit(&mut self, op: &str, axioms: &str) -> Value {
        self.call(json!({ "op": op, "document": document(axioms) }))
    }

    fn verdict(&mut self) -> Value {
        self.call(json!({ "op": "ask", "question": "consistency" }))["report"]["verdict"].take()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // Waiting closes its input, which must be enough to end it.
        assert!(self.process.wait().unwrap().success());
    }
}

fn document(axioms: &str) -> Value {
    json!({ "name": "pets.ofn", "text": format!("Prefix(:=<urn:p#>) Ontology({axioms})") })
}

/// Puts 41 pigeons into 40 holes, clause by clause, which no search refutes in time.
fn pigeons() -> String {
    let mut axioms = String::new();
    for pigeon in 0..=40 {
        let holes: Vec<String> = (0..40).map(|hole| format!(":P{pigeon}H{hole}")).collect();
        axioms += &format!("ClassAssertion(ObjectUnionOf({}) :loft)", holes.join(" "));
    }
    for hole in 0..40 {
        let pigeons: Vec<String> = (0..=40).map(|pigeon| format!(":P{pigeon}H{hole}")).collect();
        axioms += &format!("DisjointClasses({})", pigeons.join(" "));
    }
    axioms
}

#[test]
fn edits_change_the_answers_and_can_be_explained() {
    let mut client = Client::with(PETS);
    assert_eq!(client.verdict(), "consistent");
    assert_eq!(client.edit("add", "ClassAssertion(:Toy :tom)")["axioms"], 1);
    assert_eq!(client.verdict(), "inconsistent");
    let explained = client.call(json!({ "op": "explain", "repairs": 0 }));
    assert_eq!(explained["report"]["justifications"][0].as_array().unwrap().len(), 5);
    assert_eq!(client.edit("remove", "SubClassOf(:Cat :Animal) SubClassOf(:Dog :Animal)")["axioms"], 1);
    let query =
        client.call(json!({ "op": "ask", "question": "instances", "expression": "Cat and Artefact" }));
    assert_eq!(query["report"]["answers"], json!(["urn:p#tom"]));
    let conclusion = document("ClassAssertion(:Animal :tom)");
    let entailment = client.call(json!({ "op": "ask", "question": "entailment", "document": conclusion }));
    assert_eq!(entailment["report"]["verdict"], "not-entailed");
}

#[test]
fn a_classification_can_give_only_what_changed() {
    let mut client = Client::with(PETS);
    let classify = |id, since| json!({ "id": id, "op": "ask", "question": "classification", "since": since });
    let iris = |reply: &Value| -> Vec<Value> {
        reply["report"]["inferences"]["classes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|node| node["iri"].clone())
            .collect()
    };
    assert_eq!(iris(&client.call(classify(1, 0))).len(), 5);
    client.edit("add", "SubClassOf(:Animal :Cat)");
    let second = client.call(classify(2, 1));
    assert_eq!(iris(&second), ["urn:p#Animal"]);
    assert_eq!(second["changes"], json!({ "since": 1, "gone": ["urn:p#Cat"] }));
    let outdated = client.call(classify(3, 1));
    assert_eq!((iris(&outdated).len(), outdated.get("changes")), (4, None));
}

#[test]
fn batches_get_an_answer_for_each_entry_and_leave_no_trace() {
    let mut client = Client::with(PETS);
    let subjects =
        ["ObjectOneOf(<urn:p#tom>)", "ObjectIntersectionOf(<urn:p#Cat>\n<urn:p#Toy>)", "<urn:p#New>"];
    let targets = ["ObjectComplementOf(<urn:p#Toy>)", "<urn:p#Toy>", "owl:Thing"];
    let placed = client
        .call(json!({ "op": "ask", "question": "inclusions", "subjects": subjects, "targets": targets }));
    assert_eq!(placed["placements"], json!([{ "within": [0, 2] }, { "empty": true }, { "within": [2] }]));
    let claims = [
        "DisjointClasses(<urn:p#Cat> <urn:p#Toy>)\nClassAssertion(<urn:p#Animal> _:some)",
        "ClassAssertion(<urn:p#Cat> <urn:p#tom>) ClassAssertion(<urn:p#New> <urn:p#tom>)",
        "Declaration(Class(<urn:p#New>))",
    ];
    let decided = client.call(json!({ "op": "ask", "question": "consequences", "claims": claims }));
    assert_eq!(decided["entailed"], json!([true, false, true]));
    let classified = client.call(json!({ "op": "ask", "question": "classification" }));
    assert!(!classified.to_string().contains("New"), "{classified}");

    let two = ["<urn:a> owl:Thing) SubClassOf(<urn:b>"];
    let refused =
        client.call(json!({ "op": "ask", "question": "inclusions", "subjects": two, "targets": [] }));
    assert_eq!(refused["error"]["message"], "subjects[0] is not one class expression");
}

#[test]
fn what_was_left_out_makes_batches_and_later_answers_unknown() {
    let rule = "DLSafeRule(Body(BuiltInAtom(<urn:p#magic> Variable(:x))) Head(ClassAtom(:Toy :tom)))";
    let mut client = Client::with(&format!("{PETS} {rule}"));
    let mut inclusions =
        json!({ "op": "ask", "question": "inclusions", "subjects": ["<urn:p#Cat>"], "targets": [] });
    let consequences =
        json!({ "op": "ask", "question": "consequences", "claims": ["SubClassOf(<urn:a> <urn:b>)"] });
    for question in [&inclusions, &consequences] {
        assert_eq!(client.call(question.clone())["report"]["reason"], "skipped-input");
    }
    assert_eq!(client.verdict(), "unknown");
    inclusions["lenient"] = true.into();
    assert_eq!(client.call(inclusions)["report"]["verdict"], "consistent");
}

#[test]
fn a_batch_may_use_a_name_as_any_kind() {
    let mut client = Client::with(
        "Declaration(DataProperty(:size)) SubObjectPropertyOf(:size rdf:type) DataPropertyDomain(:size :Box)",
    );
    let some = |property: &str| format!("ObjectSomeValuesFrom({property} xsd:int)");
    let subjects = [some("<urn:p#size>"), "DataSomeValuesFrom(<urn:p#size> rdfs:Literal)".to_owned()];
    let targets = [some("rdf:type"), "<urn:p#Box>".to_owned()];
    let placed = client
        .call(json!({ "op": "ask", "question": "inclusions", "subjects": subjects, "targets": targets }));
    assert_eq!(placed["placements"], json!([{ "within": [0] }, { "within": [1] }]));
    assert_eq!(placed["report"]["reason"], "skipped-input");
    assert_eq!(placed["report"]["warnings"][0]["omission"], true);
}

#[test]
fn a_bad_line_gets_an_error_and_changes_nothing() {
    let mut client = Client::with(PETS);
    let lines: [(&[u8], &str); 9] = [
        (b"{\"op\":", "line 2 is no request: EOF while parsing"),
        (b"\xff\xfe", "line 3 is no request"),
        (b"[1]", "expected a JSON object"),
        (br#"{"id":7}"#, "`op` is missing"),
        (br#"{"op":"fly"}"#, "must be load, add"),
        (br#"{"op":"ask","question":"consistency","typos":true}"#, "takes no `typos`"),
        (br#"{"op":"ask","question":"consistency","timeout":-1}"#, "bad `timeout`"),
        (br#"{"op":"add","document":{}}"#, "either `file`, or `text`"),
        (br#"{"op":"explain","class":"Cat","axiom":"Cat SubClassOf Toy"}"#, "only one of"),
    ];
    for (line, cause) in lines {
        client.send(line);
        let error = client.receive()["error"].take();
        assert!(
            error["code"] == "bad-request" && error["message"].as_str().unwrap().contains(cause),
            "{error}"
        );
    }
    let broken = "ClassAssertion(:Toy :tom)\nSubClassOf(:Cat)";
    for reply in
        [client.edit("add", broken), client.call(json!({ "op": "load", "documents": [document(broken)] }))]
    {
        let error = &reply["error"];
        assert_eq!(json!([error["code"], error["file"], error["line"]]), json!(["failed", "pets.ofn", 2]));
    }
    assert_eq!(client.verdict(), "consistent");
}

#[test]
fn a_question_can_be_cancelled_or_limited_and_the_session_goes_on() {
    let mut client = Client::with(&pigeons());
    client.send(
        json!({ "id": "long", "op": "ask", "question": "classification", "progress": true }).to_string(),
    );
    assert_eq!(client.receive()["progress"]["task"], "classes");
    client.send(json!({ "id": "stop", "op": "cancel", "target": "long" }).to_string());
    let mut replies = [client.receive(), client.receive()];
    replies.sort_by_key(|reply| reply["id"].to_string());
    assert_eq!((&replies[0]["report"]["reason"], &replies[1]["cancelled"]), (&json!("cancelled"), &json!(1)));
    assert_eq!(client.call(json!({ "op": "cancel", "target": "long" }))["cancelled"], 0);

    let limited = client.call(json!({ "op": "ask", "question": "consistency", "timeout": 0.05 }));
    assert_eq!(limited["report"]["reason"], "timeout");
    client.edit("remove", &pigeons());
    assert_eq!(client.verdict(), "consistent");
}

#[test]
fn the_end_of_input_ends_it_after_the_answers_or_if_told_at_once() {
    let mut patient = Client::start(&[]);
    let check = json!({ "op": "ask", "question": "consistency" }).to_string();
    patient.send(format!("{check}\r\n\n{}\n{check}", json!({ "op": "load", "documents": [] })));
    drop(patient.process.stdin.take());
    assert_eq!(patient.receive()["error"]["message"], "no ontology has been loaded");
    assert_eq!(patient.receive()["report"]["ontology"]["axioms"], 0);
    assert_eq!(patient.receive()["report"]["verdict"], "consistent");

    Client::with(&pigeons()).send(check);
}

#[test]
fn another_version_of_the_protocol_is_refused() {
    let output =
        Command::new(env!("CARGO_BIN_EXE_relowl")).args(["session", "--protocol", "2"]).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("speaks version 1"));
}
