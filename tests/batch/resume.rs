//! `--resume`.

use std::fs::File;
use std::time::{Duration, SystemTime};

use crate::{CLASH, FINE, Folder, INCOHERENT, verdicts};

const IMPORTER: &str = "Ontology(Import(<urn:part>) ClassAssertion(<urn:A> <urn:a>))";
/// These two are of one size.
const HARMLESS: &str = "Ontology(<urn:part> SubClassOf(<urn:B> owl:Nothing))";
const HARMFUL: &str = "Ontology(<urn:part> SubClassOf(<urn:A> owl:Nothing))";

fn resume(folder: &Folder, options: &str) -> Vec<String> {
    let (code, _, said) = folder.run(format!("batch c --output r.csv --resume {options}").trim());
    assert_eq!(code, 0, "{said}");
    verdicts(&folder.read("r.csv"))
}

#[test]
fn whole_rows_are_kept_and_a_cut_one_is_redone() {
    for output in ["r.csv", "r.jsonl"] {
        let files =
            [("c/=a.ofn", FINE), ("c/a.ofn", "Ontology("), ("c/b.ofn", IMPORTER), ("c/c.ofn", HARMLESS)];
        let folder = Folder::with(&files);
        folder.run(&format!("batch c --jobs 1 --output {output}"));
        let whole = folder.read(output);
        let cut = &whole[..whole.rfind("c.ofn").unwrap() + 8];
        folder.write(output, cut);
        assert_eq!(folder.run(&format!("batch c --output {output} --resume")).0, 0);
        let resumed = folder.read(output);
        assert!(resumed.starts_with(cut) && resumed.lines().count() == whole.lines().count(), "{resumed}");
    }
}

#[test]
fn the_rows_of_edited_and_deleted_files_are_not_kept() {
    let folder = Folder::with(&[("c/a.ofn", FINE), ("c/b.ofn", FINE), ("e.csv", "a.ofn,true\nb.ofn,true")]);
    resume(&folder, "--expect e.csv");
    let first = folder.read("r.csv");
    folder.write("c/a.ofn", CLASH);
    folder.remove("c/b.ofn");
    let (code, _, said) = folder.run("batch c --output r.csv --resume --expect e.csv");
    assert!(code == 1 && said.ends_with("0 as expected, 2 not\n"), "{said}");
    assert_eq!(verdicts(&folder.read("r.csv")), ["a.ofn,inconsistent"]);
    assert_eq!(folder.read("r.csv.bak"), first);
}

#[test]
fn a_row_follows_its_imports() {
    let folder = Folder::with(&[("c/main.ofn", IMPORTER), ("list", "main.ofn")]);
    assert_eq!(resume(&folder, "--list list"), ["main.ofn,unknown"]);
    for (part, verdict) in [
        (HARMLESS, "consistent"),
        (HARMFUL, "inconsistent"),
        (&HARMFUL[..35], "error"),
        (HARMLESS, "consistent"),
    ] {
        folder.write("c/part.ofn", part);
        assert_eq!(resume(&folder, "--list list"), [format!("main.ofn,{verdict}")]);
    }
    folder.remove("c/part.ofn");
    assert_eq!(resume(&folder, "--list list"), ["main.ofn,unknown"]);
}

#[test]
fn a_row_follows_the_options_that_could_change_it() {
    let folder = Folder::with(&[("c/a.ofn", IMPORTER)]);
    assert_eq!(resume(&folder, "--lenient"), ["a.ofn,consistent"]);
    assert_eq!(resume(&folder, ""), ["a.ofn,unknown"]);
    folder.write("c/a.ofn", INCOHERENT);
    assert_eq!(resume(&folder, "--timeout 0.000001"), ["a.ofn,unknown"]);
    assert_eq!(resume(&folder, "--timeout 100"), ["a.ofn,consistent"]);
    let answered = folder.read("r.csv");
    resume(&folder, "--timeout 200");
    assert_eq!(folder.read("r.csv"), answered);
    assert!(folder.run("batch c --output r.csv --resume --coherence").2.contains("1 of them incoherent"));
}

/// Results as version 0.1.0 wrote them, in which each file was consistent after 777 ms.
fn without_fingerprints(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    let mut results = "file,verdict,reason,bytes,axioms,expressivity,read_ms,map_ms,solve_ms,wall_ms,\
        peak_memory_bytes,format,warnings,unsatisfiable_classes,message\n"
        .to_owned();
    for (name, text) in files {
        results += &format!(
            "{},consistent,,{},1,AL,0.1,0.1,0.1,777.0,9000,functional,0,,\n",
            &name[2..],
            text.len()
        );
    }
    folder.write("r.csv", &results);
    folder
}

#[test]
fn results_without_fingerprints_resume() {
    let same_size = "Ontology(ClassAssertion(owl:Nothing <urn:abcdefgh>))";
    let files = [
        ("c/kept.ofn", FINE),
        ("c/touched.ofn", FINE),
        ("c/edited.ofn", same_size),
        ("c/grown.ofn", FINE),
        ("c/gone.ofn", FINE),
        ("c/orphan.ofn", IMPORTER),
    ];
    let folder = without_fingerprints(&files);
    for name in ["c/touched.ofn", "c/edited.ofn"] {
        let file = File::options().append(true).open(folder.0.path().join(name)).unwrap();
        file.set_modified(SystemTime::now() + Duration::from_hours(1)).unwrap();
    }
    folder.write("c/grown.ofn", CLASH);
    folder.remove("c/gone.ofn");
    let expected = [
        "edited.ofn,inconsistent",
        "grown.ofn,inconsistent",
        "kept.ofn,consistent",
        "orphan.ofn,unknown",
        "touched.ofn,consistent",
    ];
    assert_eq!(resume(&folder, ""), expected);
    let migrated = folder.read("r.csv");
    assert_eq!(migrated.matches(",777.0,").count(), 2, "{migrated}");
    resume(&folder, "");
    assert_eq!(folder.read("r.csv"), migrated);
}
