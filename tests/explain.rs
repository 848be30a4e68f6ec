//! `explain`, and `check` as a gate, as a user runs them. That includes the recipes in the docs.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

const PETS: &str = r#"Prefix(:=<urn:pets#>) Ontology(
SubClassOf(:RobotCat :Cat)
SubClassOf(:RobotCat ObjectIntersectionOf(:Toy :Gift))
DisjointClasses(:Cat :Toy)
SubClassOf(:RobotKitten :RobotCat)
AnnotationAssertion(rdfs:label :RobotCat "100% robot")
)"#;

struct Run {
    code: i32,
    out: String,
    err: String,
}

/// Runs a line of shell in `folder`, with `relowl` on the path.
fn shell(folder: &Path, line: &str) -> Run {
    let binaries = Path::new(env!("CARGO_BIN_EXE_relowl")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.args(["-c", line]).env("PATH", path).env("GITHUB_STEP_SUMMARY", "summary.md");
    let output = command.current_dir(folder).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap(), out, err }
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[test]
fn each_command_names_the_next_until_the_repairs() {
    let folder = folder_with(&[("my pets.ofn", PETS)]);
    let next = "relowl explain --unsatisfiable roots --lenient 'my pets.ofn'";
    assert!(shell(folder.path(), "relowl check --coherence --lenient 'my pets.ofn'").err.contains(next));
    let plain = shell(folder.path(), "relowl explain --lenient 'my pets.ofn'");
    assert_eq!(plain.out, format!("consistent\n2 classes are unsatisfiable; to see why, run: {next}\n"));
    let expected = "consistent
2 unsatisfiable classes, from 1 root

Cause 1: '100% robot' is unsatisfiable, and takes 1 class with it (3 axioms):
  '100% robot' SubClassOf Cat           my pets.ofn:2
  '100% robot' SubClassOf Toy and Gift  my pets.ofn:3
  Cat DisjointWith Toy                  my pets.ofn:4

Repairs, by the number of classes that they mend:
  2  remove '100% robot' SubClassOf Cat           my pets.ofn:2
  2  remove '100% robot' SubClassOf Toy and Gift  my pets.ofn:3
  2  remove Cat DisjointWith Toy                  my pets.ofn:4
";
    let run = shell(folder.path(), next);
    assert_eq!((run.code, &*run.out), (1, expected));
}

#[test]
fn a_proved_fault_fails_the_gate_even_if_input_was_left_out() {
    let folder =
        folder_with(&[("pets.ofn", &PETS.replace("Ontology(", "Ontology(<urn:o> Import(<urn:gone>)"))]);
    for (arguments, code) in
        [("check --coherence", 1), ("explain --class RobotKitten", 1), ("explain --class Cat", 3)]
    {
        let run = shell(folder.path(), &format!("relowl {arguments} pets.ofn"));
        assert_eq!(
            (run.code, run.out.lines().next()),
            (code, Some("unknown (skipped-input)")),
            "{arguments}"
        );
    }
}

#[test]
fn a_limit_in_the_coherence_pass_leaves_the_verdict_and_fails_the_gate() {
    // A member of `Hard` is twenty pigeons, each in one of nineteen holes of its own.
    let pigeon = |p| (0..19).map(|h| format!("<urn:p{p}h{h}> ")).collect::<String>();
    let hole = |h| (0..20).map(|p| format!("<urn:p{p}h{h}> ")).collect::<String>();
    let pigeons = (0..20).map(|p| format!("SubClassOf(<urn:Hard> ObjectUnionOf({}))", pigeon(p)));
    let axioms: String = pigeons.chain((0..19).map(|h| format!("DisjointClasses({})", hole(h)))).collect();
    let folder = folder_with(&[("hard.ofn", &format!("Ontology({axioms})"))]);
    let run = shell(folder.path(), "relowl check --coherence --json --timeout 3 hard.ofn");
    let report: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(
        (run.code, &report["verdict"], &report["reason"]),
        (3, &json!("consistent"), &json!("timeout"))
    );
    assert!(report["undecided_classes"].as_array().unwrap().contains(&json!("urn:Hard")));
}

#[test]
fn faults_are_put_on_their_lines() {
    let folder = folder_with(&[("a,b/my pets.ofn", PETS), ("broken.ofn", "Ontology(\nNonsense())")]);
    let run = shell(folder.path(), "relowl check --coherence --github --sarif out.sarif './a,b/my pets.ofn'");
    let annotation =
        "::error file=a%2Cb/my pets.ofn,line=2,title=relowl unsatisfiable-class::'100%25 robot' is";
    assert!(run.code == 1 && run.out.starts_with("consistent\n"));
    assert!(run.out.lines().last().unwrap().starts_with(annotation), "{}", run.out);
    let results = || {
        let log: Value = serde_json::from_slice(&fs::read(folder.path().join("out.sarif")).unwrap()).unwrap();
        log["runs"][0]["results"].as_array().unwrap().clone()
    };
    let place = json!({ "artifactLocation": { "uri": "a%2Cb/my%20pets.ofn" }, "region": { "startLine": 2 } });
    let [result] = &results()[..] else { panic!("one root is one result") };
    assert_eq!(result["locations"][0]["physicalLocation"], place);
    assert_eq!(result["relatedLocations"][2]["message"]["text"], "Cat DisjointWith Toy");

    assert_eq!(shell(folder.path(), "relowl check --sarif out.sarif broken.ofn").code, 2);
    assert_eq!(results()[0]["locations"][0]["physicalLocation"]["region"]["startLine"], 2);
}

#[test]
fn the_main_file_is_picked_from_a_repository() {
    let (main, clash) = (
        "Ontology(<urn:main> Import(<urn:part>))",
        "Ontology(Import(<urn:main>) ClassAssertion(owl:Nothing <urn:x>))",
    );
    let mut files =
        vec![("core.json", "{\"graphs\": []}"), ("examples/bad.ofn", clash), ("lone.ofn", "Ontology()")];
    files.extend([("main.ofn", main), ("part.ofn", "Ontology(<urn:part>)")]);
    for expected in ["main.ofn", "src/pets-edit.ofn"] {
        let names: Vec<&str> = files.iter().map(|(name, _)| *name).collect();
        let run = shell(
            folder_with(&files).path(),
            &format!("relowl check --json --pick-main {}", names.join(" ")),
        );
        let report: Value = serde_json::from_str(&run.out).unwrap();
        assert_eq!((run.code, &report["main_files"][0]), (0, &json!(expected)));
        files.push(("src/pets-edit.ofn", "Ontology()"));
    }
}

/// The commands in a page's code blocks and tables.
fn recipes(page: &str) -> Vec<&str> {
    let starts = page.match_indices("relowl ").map(|(at, _)| at);
    let commands =
        starts.filter(|&at| ["| `", "run: ", "```sh\n"].iter().any(|before| page[..at].ends_with(before)));
    commands.map(|at| page[at..].split(['`', '\n']).next().unwrap()).collect()
}

#[test]
fn the_recipes_in_the_docs_run() {
    let ontology = PETS.replace("RobotCat", "A").replace(":Cat", ":B");
    let turtle = "<urn:tom> a <urn:pets#B> .";
    let mut files = vec![("b.ttl", turtle), ("data/tom.ttl", turtle), ("tests/must-follow.omn", "Ontology:")];
    files.extend(["a.owl", "pets.owl", "src/ontology/pets-edit.owl"].map(|name| (name, &*ontology)));
    files.push(("tests/expected.csv", "file,verdict\nmust-follow.omn,consistent\n"));
    let folder = folder_with(&files);
    let all = [include_str!("../docs/ci.md"), include_str!("../docs/migrating.md")].map(recipes).concat();
    assert!(all.len() > 20, "{all:?}");
    for recipe in
        all.into_iter().filter(|recipe| !recipe.contains("serve") && !recipe.contains("completions"))
    {
        let own_part = recipe.split(" && git").next().unwrap();
        let run = shell(folder.path(), &own_part.replace("IRI", "urn:pets#A"));
        assert!(run.code <= 1, "{recipe}: {}", run.err);
    }
    let summary = fs::read_to_string(folder.path().join("summary.md")).unwrap();
    assert!(summary.contains("- `'100% robot' SubClassOf Toy and` ~~`Gift`~~"), "{summary}");
    assert!(summary.contains("**Repairs"), "{summary}");
}
