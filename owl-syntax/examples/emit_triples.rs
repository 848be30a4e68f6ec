//! Counts the triples of a `.ttl` file with sophia, or of any other with oxrdfxml, and does nothing else.
//!
//! Its time is the baseline for that of `relowl check` on the same file.

use std::error::Error;
use std::{env, fs};

use oxrdfxml::RdfXmlParser;
use sophia_api::parser::TripleParser;
use sophia_api::source::TripleSource;
use sophia_turtle::parser::turtle::TurtleParser;

fn main() -> Result<(), Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("usage: emit_triples FILE")?;
    let text = fs::read_to_string(&path)?;
    let mut count = 0_u64;
    if path.ends_with(".ttl") {
        TurtleParser::new().parse_str(&text).for_each_triple(|_| count += 1)?;
    } else {
        for triple in RdfXmlParser::new().lenient().for_slice(&text) {
            triple?;
            count += 1;
        }
    }
    println!("{count} triples");
    Ok(())
}
