//! `relowl ore`, and what the framework needs to call it.

use std::path::Path;

use crate::{CLASH, FINE, Folder, PETS, RELOWL, axioms, outcome};

const ORE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/ore");

#[test]
fn the_ore_interface_writes_an_answer_or_the_problem() {
    let folder = Folder::with(&[("a.owl", FINE), ("b.owl", CLASH), ("c.owl", "Ontology(")]);
    let (code, said, _) = folder.run("ore 60 1000000000 consistency a.owl out");
    let lines: Vec<_> = said.lines().collect();
    assert_eq!(
        (code, lines[0], lines[2]),
        (0, "Started consistency on a.owl", "Completed consistency on a.owl")
    );
    assert!(lines[1].strip_prefix("Operation time: ").unwrap().parse::<u64>().is_ok());
    assert_eq!([folder.read("out"), folder.read("out_err")], ["true", "absent"]);

    for failing in ["consistency c.owl", "classification c.owl", "entailment a.owl"] {
        assert_eq!(folder.run(&format!("ore 60 1000000000 {failing} out")).0, 2);
        assert_eq!(folder.read("out"), "absent");
        assert!(folder.read("out_err").starts_with("error"));
    }
    assert_eq!(folder.run("ore 60 1000000000 consistency b.owl out").0, 0);
    assert_eq!([folder.read("out"), folder.read("out_err")], ["false", "absent"]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_framework_starts_the_script_with_or_without_limits() {
    let description = std::fs::read_to_string(Path::new(ORE).join("reasoner.dat")).unwrap();
    let value = |key: &str| description.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix('\t'));
    assert_eq!(value("InterfaceType"), Some("OREV2"));
    let script = value("StarterScript").unwrap().strip_prefix("RELATIVETOSOURCEDIRECTORY\t").unwrap();

    let folder = Folder::with(&[("a.owl", FINE)]);
    folder.write(script, &std::fs::read_to_string(Path::new(ORE).join(script)).unwrap());
    std::os::unix::fs::symlink(RELOWL, folder.0.path().join("relowl")).unwrap();
    for limits in ["", "151000 ", "151000 10737418240 "] {
        let (code, _, said) =
            outcome(&mut folder.command("sh", &format!("{script} {limits}consistency a.owl out")));
        assert_eq!((code, folder.read("out").as_str()), (0, "true"), "{said}");
    }
    assert_eq!(folder.run("ore consistency a.owl").0, 2);
    assert_eq!(folder.run("ore soon 1G consistency a.owl out").0, 2);

    // Nobody writes to the pipe, so only the time limit ends this: after a second, not a quarter of an hour.
    assert_eq!(outcome(&mut folder.command("mkfifo", "endless.owl")).0, 0);
    let arguments = format!("120 sh {script} 900 1G consistency endless.owl out");
    assert_eq!(outcome(&mut folder.command("timeout", &arguments)).0, 3);
    assert!(folder.read("out_err").contains("timeout"));
}

#[test]
fn a_hierarchy_has_direct_links_and_a_realisation_all_types() {
    let partial = "Ontology(Import(<urn:nowhere>) SubClassOf(<urn:A> <urn:B>))";
    let folder = Folder::with(&[("pets.owl", PETS), ("clash.owl", CLASH), ("partial.owl", partial)]);
    let answer =
        |arguments: &str| (folder.run(&format!("ore {arguments} out")).0, axioms(&folder.read("out")));
    let hierarchy = "EquivalentClasses(Hound Dog) EquivalentClasses(Yeti Nothing) SubClassOf(Animal Thing) \
        SubClassOf(Dog Pet) SubClassOf(Pet Animal)";
    assert_eq!(answer("classification pets.owl"), (0, hierarchy.to_owned()));
    let types = "ClassAssertion(Animal rex) ClassAssertion(Dog rex) ClassAssertion(Hound rex) \
        ClassAssertion(Pet rex) ClassAssertion(Thing rex) ClassAssertion(Thing stone)";
    assert_eq!(answer("realisation pets.owl"), (0, types.to_owned()));
    for task in ["classification", "realisation"] {
        assert_eq!(answer(&format!("{task} clash.owl")), (0, "SubClassOf(Thing Nothing)".to_owned()));
        assert_eq!((answer(&format!("{task} partial.owl")).0, folder.read("out").as_str()), (3, "absent"));
    }
}
