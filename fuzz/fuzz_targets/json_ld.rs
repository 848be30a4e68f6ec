#![no_main]

use relowl_owl_syntax::{Format, fuzzing};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzing::read_and_render(Format::JsonLd, bytes));
