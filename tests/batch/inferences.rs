//! `--classify`, `--types` and `--inferences`.

use serde_json::{Value, json};

use crate::{CLASH, Folder, PETS, axioms};

#[test]
fn a_row_sums_up_a_whole_hierarchy_and_a_document_holds_it() {
    let folder = Folder::with(&[("c/deep/pets.owl", PETS)]);
    let counts = |options: &str| {
        let (code, _, said) =
            folder.run(&format!("batch c --output r.jsonl --resume --inferences out {options}"));
        assert_eq!(code, 0, "{said}");
        let row: Value = serde_json::from_str(&folder.read("r.jsonl")).unwrap();
        json!([row["unsatisfiable_classes"], row["subsumptions"], row["types"]])
    };
    let document = "out/deep/pets.owl.ofn";
    assert_eq!(counts("--classify"), json!([1, 3, null]));
    assert!(axioms(&folder.read(document)).ends_with("SubClassOf(Dog Pet) SubClassOf(Pet Animal)"));
    assert_eq!(counts("--types"), json!([1, 3, 2]));
    folder.remove(document);
    counts("--types");
    assert!(
        axioms(&folder.read(document)).starts_with("ClassAssertion(Dog rex) ClassAssertion(Thing stone) Eq")
    );

    for without_hierarchy in [CLASH, "Ontology(Import(<urn:nowhere>) SubClassOf(<urn:A> <urn:B>))"] {
        folder.write("c/deep/pets.owl", without_hierarchy);
        assert_eq!((&counts("--types")[1], folder.read(document).as_str()), (&Value::Null, "absent"));
    }
    assert_eq!(folder.run("batch c --classify --inferences c/new/out").0, 2);
}

#[test]
fn a_gate_notices_a_change_in_what_follows() {
    let folder = Folder::with(&[("c/pets.owl", PETS)]);
    folder.run("batch c --classify --output first.csv");
    folder.write("c/pets.owl", &PETS.replace("SubClassOf(:Dog :Animal)", ""));
    assert_eq!(folder.run("batch c --classify --expect first.csv").0, 0);
    folder.write("c/pets.owl", &PETS.replace("(:Pet :Animal)", "(:Animal :Pet)"));
    let (code, _, said) = folder.run("batch c --classify --expect first.csv");
    assert!(code == 1 && said.contains("pets.owl: expected consistent, but the inferences differ"), "{said}");
}
