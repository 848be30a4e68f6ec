//! What the targets in `fuzz/` call. It stops short of the solver, so that their time goes to the readers.

use relowl_budget::Budget;

use crate::load::{LoadOptions, load};
use crate::render::{Manchester, functional_document};
use crate::{Format, Input};

/// Reads `bytes`. If they are an ontology, each axiom must render on one line and survive a round trip.
pub fn read_and_render(format: Format, bytes: &[u8]) {
    let read = |format, bytes: &[u8]| {
        // An import that the fuzzer makes up must not reach the rest of the disk.
        let confine_to = Some(concat!(env!("CARGO_MANIFEST_DIR"), "/src").into());
        let options = LoadOptions {
            format: Some(format),
            confine_to,
            labels: true,
            texts: true,
            ..LoadOptions::default()
        };
        load(&[Input::bytes("fuzz", bytes)], &options, &Budget::unlimited())
    };
    let Ok(ontology) = read(format, bytes) else { return };
    let axioms = || ontology.axioms.iter().map(|(axiom, _)| axiom);
    let manchester = Manchester::new(&ontology);
    axioms().for_each(|axiom| assert!(!manchester.axiom(axiom).contains('\n')));

    let written = functional_document(&ontology, axioms());
    match read(Format::Functional, written.as_bytes()) {
        Ok(again) => assert!(again.axioms.len() >= ontology.axioms.len(), "lost an axiom of\n{written}"),
        Err(error) => panic!("{error:?} in\n{written}"),
    }
}
