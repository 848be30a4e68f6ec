//! `relowl batch`, `relowl ore` and `relowl completions`, run as a user runs them.

mod expect;
mod inferences;
mod mock;
mod network;
mod ore;
mod remote;
mod resume;
#[cfg(target_os = "linux")]
mod signals;

use std::fs;
use std::process::Command;

use tempfile::TempDir;

const FINE: &str = "Ontology(<urn:fine> ClassAssertion(<urn:A> <urn:a>))";
const CLASH: &str = "Ontology(ClassAssertion(owl:Nothing <urn:a>))";
const INCOHERENT: &str = "Ontology(SubClassOf(<urn:A> owl:Nothing))";
const PETS: &str =
    "Prefix(:=<urn:>) Ontology(SubClassOf(:Dog :Pet) SubClassOf(:Pet :Animal) SubClassOf(:Dog :Animal)
    EquivalentClasses(:Dog :Hound) SubClassOf(:Yeti ObjectComplementOf(:Yeti))
    ClassAssertion(:Hound :rex) Declaration(NamedIndividual(:stone)))";
const RELOWL: &str = env!("CARGO_BIN_EXE_relowl");

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_else(|_| "absent".to_owned())
    }

    fn remove(&self, name: &str) {
        fs::remove_file(self.0.path().join(name)).unwrap();
    }

    /// With no proxy and no cache from the environment.
    fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command.env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path)));
        command.env("XDG_CACHE_HOME", self.0.path().join(".cache"));
        command
    }

    fn run(&self, arguments: &str) -> (i32, String, String) {
        outcome(&mut self.command(RELOWL, arguments))
    }
}

/// The exit code, standard output and standard error.
fn outcome(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// The logical axioms of a document in the functional syntax, sorted and with bare names.
fn axioms(document: &str) -> String {
    let is_logical =
        |line: &&str| ["Sub", "Equivalent", "ClassAssertion"].iter().any(|start| line.starts_with(start));
    let bare = |line: &str| line.replace("<urn:", "").replace('>', "").replace("owl:", "");
    let mut axioms: Vec<_> = document.lines().map(str::trim).filter(is_logical).map(bare).collect();
    axioms.sort();
    axioms.join(" ")
}

/// The sorted `file,verdict` of each row.
fn verdicts(csv: &str) -> Vec<String> {
    assert!(csv.starts_with("file,verdict,reason,"), "{csv}");
    let mut rows: Vec<_> =
        csv.lines().skip(1).map(|row| row.split(',').take(2).collect::<Vec<_>>().join(",")).collect();
    rows.sort();
    rows
}

#[test]
fn every_ontology_gets_a_row_and_nothing_else_does() {
    let folder = Folder::with(&[
        ("c/fine.ofn", FINE),
        ("c/deep/no-extension", CLASH),
        ("c/cut.owl", "Ontology(\nSubClassOf("),
        ("c/partial.ofn", "Ontology(Import(<urn:nowhere>))"),
        ("c/README.md", FINE),
        ("c/catalog-v001.xml", "<catalog/>"),
        ("c/.git/old.ofn", FINE),
    ]);
    assert_eq!(folder.run("batch c --output r.csv").0, 0);
    let rows = folder.read("r.csv");
    let expected =
        ["cut.owl,error", "deep/no-extension,inconsistent", "fine.ofn,consistent", "partial.ofn,unknown"];
    assert_eq!(verdicts(&rows), expected);
    assert!(rows.contains("cut.owl:2:12: expected a class expression"), "{rows}");
    assert!(rows.contains("unknown,skipped-input"), "{rows}");
    assert!(verdicts(&folder.run("batch c --lenient").1).contains(&"partial.ofn,consistent".to_owned()));
}

#[test]
fn no_file_is_lost_to_an_output() {
    let folder = Folder::with(&[("c/a.ofn", FINE), ("notes.csv", "my notes"), ("e.csv", "a.ofn,true")]);
    assert_eq!(folder.run("batch c --output notes.csv --resume").0, 2);
    assert_eq!(folder.run("batch c --output e.csv --expect e.csv").0, 2);
    assert_eq!(folder.run("batch c --output notes.csv").0, 0);
    assert_eq!([folder.read("notes.csv.bak"), folder.read("e.csv")], ["my notes", "a.ofn,true"]);
}

#[test]
fn a_list_picks_files_from_the_ore_layout() {
    let folder = Folder::with(&[
        ("pool/files/ore_ont_1.owl", FINE),
        ("pool/files/ore_ont_2.owl", CLASH),
        ("pool/dl/consistency/fileorder.txt", "ore_ont_2.owl\r\nore_ont_9.owl\r\n"),
    ]);
    let rows = folder.run("batch pool --list pool/dl/consistency/fileorder.txt").1;
    assert_eq!(verdicts(&rows), ["files/ore_ont_2.owl,inconsistent", "ore_ont_9.owl,error"]);
}

#[cfg(unix)]
#[test]
fn names_stay_text_in_the_table_and_the_page() {
    let folder = Folder::with(&[("c/=1+1.ofn", FINE), ("c/<img src=x>\n.ofn", CLASH)]);
    folder.run("batch c --output first.csv");
    assert_eq!(
        verdicts(&folder.read("first.csv")),
        ["./=1+1.ofn,consistent", "<img src=x>\\n.ofn,inconsistent"]
    );
    assert_eq!(folder.run("batch c --report r.html --compare first.csv").0, 0);
    let page = folder.read("r.html");
    assert!(page.contains("&lt;img src=x&gt;") && !page.contains("<img"));
    assert_eq!(page.matches("<polyline").count(), 2);
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        let (code, script, _) = Folder::with(&[]).run(&format!("completions {shell}"));
        assert!(code == 0 && script.contains("fetch-imports"), "{shell}");
    }
}
