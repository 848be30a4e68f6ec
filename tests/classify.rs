//! `classify` and `query` as a user runs them.

use std::path::Path;
use std::process::Command;

const ZOO: &str = r#"Prefix(:=<urn:zoo#>) Ontology(
AnnotationAssertion(rdfs:label :Hunter "meat eater")
EquivalentClasses(:Hunter ObjectSomeValuesFrom(:eats :Animal))
SubClassOf(:Lion :Animal) SubClassOf(:Lion ObjectSomeValuesFrom(:eats :Zebra)) SubClassOf(:Zebra :Animal)
SubClassOf(:Cub :Lion) SubClassOf(:Leo :Lion) SubClassOf(:Lion :Leo)
InverseObjectProperties(:eats :feeds) ObjectPropertyAssertion(:eats :ada :zed) ClassAssertion(:Zebra :zed)
)"#;

/// The exit code and standard output, in a folder that has `zoo.ofn`.
fn relowl(folder: &Path, arguments: &[&str]) -> (i32, String) {
    std::fs::write(folder.join("zoo.ofn"), ZOO).unwrap();
    let output =
        Command::new(env!("CARGO_BIN_EXE_relowl")).args(arguments).current_dir(folder).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn the_tree_has_labels_and_marks_what_is_inferred() {
    let expected = "consistent
0 unsatisfiable classes

Classes (* is inferred):
  owl:Thing
    Animal
      Leo ≡ Lion*
        Cub
      Zebra
    'meat eater'
      Leo* (see above)

Individuals:
  ada
    Type 'meat eater'*
    eats zed
  zed
    Type Zebra
    feeds ada*
";
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        relowl(folder.path(), &["classify", "--types", "--values", "zoo.ofn"]),
        (0, expected.to_owned())
    );
}

#[test]
fn every_syntax_holds_the_same_axioms() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| relowl(folder.path(), arguments).0;
    for file in ["out.ofn", "out.owx", "out.owl", "out.ttl", "out.nt"] {
        assert_eq!(run(&["classify", "--types", "--properties", "--values", "zoo.ofn", "-o", file]), 0);
        for [premise, conclusion] in [["zoo.ofn", file], [file, "out.ofn"], ["out.ofn", file]] {
            assert_eq!(run(&["entails", premise, conclusion]), 0, "{premise} {conclusion}");
        }
    }
}

#[test]
fn only_a_whole_hierarchy_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| relowl(folder.path(), arguments).0;
    std::fs::write(
        folder.path().join("more.ofn"),
        "Ontology(Import(<urn:absent>) SubClassOf(<urn:X> owl:Nothing))",
    )
    .unwrap();
    assert_ne!(run(&["classify", "zoo.ofn", "more.ofn", "-o", "out.ofn"]), 0);
    assert!(!folder.path().join("out.ofn").exists());
    assert_eq!(run(&["classify", "--lenient", "zoo.ofn", "more.ofn", "-o", "out.ofn"]), 1);
    assert!(folder.path().join("out.ofn").exists());
    for output in ["zoo.ofn", "out.txt", "absent/out.ofn"] {
        assert_eq!(run(&["classify", "zoo.ofn", "-o", output]), 2, "{output}");
    }
}

#[test]
fn a_denied_finding_fails_the_command() {
    let folder = tempfile::tempdir().unwrap();
    for command in ["check", "classify"] {
        assert_eq!(
            relowl(folder.path(), &[command, "--deny", "outside-dl,unsatisfiable-properties", "zoo.ofn"]).0,
            0
        );
        let (code, text) = relowl(folder.path(), &[command, "--deny", "inferred-equivalences", "zoo.ofn"]);
        assert!(
            code == 1 && text.contains("Lion is equivalent to Leo, which no axiom states  zoo.ofn:4"),
            "{text}"
        );
    }
}

#[test]
fn a_query_lists_names_and_iris() {
    let folder = tempfile::tempdir().unwrap();
    let answer = relowl(
        folder.path(),
        &["query", "zoo.ofn", "--direct", "--subclasses", "Animal and eats some Zebra"],
    );
    assert_eq!(
        answer,
        (0, "consistent\n2 found\n  Leo   <urn:zoo#Leo>\n  Lion  <urn:zoo#Lion>\n".to_owned())
    );
}
