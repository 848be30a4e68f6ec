//! `--expect`.

use crate::{CLASH, FINE, Folder, INCOHERENT};

#[test]
fn disagreements_are_listed_and_fail_the_run() {
    let expected = "file,expected\nc/a.ofn,inconsistent\nb.ofn,inconsistent|error\ngone.ofn,consistent";
    let folder = Folder::with(&[("c/a.ofn", FINE), ("c/b.ofn", CLASH), ("e.csv", expected)]);
    let (code, _, said) = folder.run("batch c --expect e.csv");
    assert_eq!(code, 1);
    assert!(said.contains("c/a.ofn: expected inconsistent, got consistent"), "{said}");
    assert!(said.contains("gone.ofn: expected consistent, but it is not in the corpus"), "{said}");
    assert!(said.ends_with("1 as expected, 2 not\n"), "{said}");
}

#[test]
fn a_namesake_in_another_folder_does_not_answer_for_a_missing_file() {
    let folder = Folder::with(&[("c/pets.ofn", FINE), ("c/deep/cats.ofn", FINE), ("c/files/ore.ofn", FINE)]);
    let code = |table: &str, name: &str| {
        folder.write(table, &format!("{name},consistent"));
        folder.run(&format!("batch c --expect {table}")).0
    };
    for missing in ["broken/pets.ofn", "c/broken/pets.ofn", "deep/c/pets.ofn", "cats.ofn", "/old/pets.ofn"] {
        assert_eq!(code("e.csv", missing), 1, "{missing}");
    }
    for present in ["./pets.ofn", "c/pets.ofn", "/elsewhere/c/deep/cats.ofn", "deep\\cats.ofn", "ore.ofn"] {
        assert_eq!(code("e.csv", present), 0, "{present}");
    }
    assert_eq!(code("c/deep/e.csv", "cats.ofn"), 0);
    // One file does not answer for two.
    assert_eq!(code("e.csv", "pets.ofn,consistent\nc/pets.ofn"), 1);
}

#[test]
fn incoherence_is_counted_shown_and_expected() {
    let folder = Folder::with(&[("c/a.ofn", FINE), ("c/b.ofn", INCOHERENT)]);
    let gate = |verdicts: [&str; 2], options: &str| {
        folder.write("e.csv", &format!("a.ofn,{}\nb.ofn,{}", verdicts[0], verdicts[1]));
        folder.run(&format!("batch c --expect e.csv {options}"))
    };
    let (code, _, said) = gate(["coherent", "incoherent"], "--coherence --report r.html");
    assert!(code == 0 && said.starts_with("2 files: 2 consistent (1 of them incoherent)\n"), "{said}");
    let page = folder.read("r.html");
    assert!(
        page.contains("(1 of them incoherent)") && page.contains("b.ofn<td>incoherent (1 unsatisfiable)")
    );

    let (code, _, said) = gate(["incoherent", "coherent"], "--coherence");
    assert!(code == 1 && said.contains("a.ofn: expected incoherent, got coherent"), "{said}");
    assert!(said.contains("b.ofn: expected coherent, got incoherent (1 unsatisfiable)"), "{said}");
    assert_eq!(gate(["coherent", "incoherent"], "--lenient").0, 2);
    assert_eq!(gate(["consistent"; 2], "--coherence").0, 0);
    assert_eq!(gate(["consistent"; 2], "--coherence --strict").0, 1);
}

#[test]
fn a_strict_gate_holds_a_run_to_the_coherence_of_an_earlier_one() {
    for earlier in ["first.csv", "first.jsonl"] {
        let folder = Folder::with(&[("c/a.ofn", FINE), ("c/b.ofn", INCOHERENT)]);
        folder.run(&format!("batch c --coherence --output {earlier}"));
        let gate = format!("batch c --coherence --strict --expect {earlier} --report r.html --compare first");
        folder.write("first", &folder.read(earlier));
        assert_eq!(folder.run(&gate).0, 0);
        folder.write("c/a.ofn", INCOHERENT);
        assert_eq!(folder.run(&gate).0, 1);
        assert!(folder.read("r.html").contains("<mark>coherent</mark>"));
    }
}

#[test]
fn a_fault_in_an_unlisted_file_is_mentioned_and_fails_a_strict_gate() {
    let folder = Folder::with(&[("c/a.ofn", FINE), ("c/new.ofn", FINE), ("e.csv", "a.ofn,consistent")]);
    assert_eq!(folder.run("batch c --expect e.csv --strict").0, 0);
    folder.write("c/cut.ofn", "Ontology(");
    let (code, _, said) = folder.run("batch c --expect e.csv");
    assert!(code == 0 && said.contains("cut.ofn: not in the table, got error (unreadable)\n"), "{said}");
    assert!(said.ends_with("1 as expected, 0 not, 2 not in the table\n"), "{said}");
    assert_eq!(folder.run("batch c --expect e.csv --strict").0, 1);
}
