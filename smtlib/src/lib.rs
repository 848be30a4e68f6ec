//! Runs SMT-LIB 2.6 scripts over finite sets and relations, with the symbols that cvc5 has for them.
//!
//! ```
//! use relowl_reasoner::Budget;
//!
//! let script = "(declare-const s (Set Int))
//!               (assert (= (set.card s) 1))
//!               (assert (set.member 7 s))
//!               (check-sat)
//!               (get-value (s))";
//! let mut responses = Vec::new();
//! relowl_smtlib::run(script.as_bytes(), &Budget::unlimited(), &mut responses)?;
//! assert_eq!(responses, b"sat\n((s (set.singleton 7)))\n");
//! # Ok::<(), relowl_smtlib::Error>(())
//! ```

mod answers;
mod elaborate;
mod error;
mod scope;
mod script;
mod sexp;
mod sort;
mod values;

use std::io::Write;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
pub use error::Error;
use relowl_reasoner::Budget;

/// Runs a script to its end or its first error, and writes each response as it comes.
///
/// Once the budget is spent, every `check-sat` answers `unknown`.
pub fn run(script: &[u8], budget: &Budget, responses: &mut (dyn Write + Send)) -> Result<(), Error> {
    let (text, _, _) = encoding_of(script).decode(script);
    std::thread::scope(|scope| {
        let work = || script::run(&text, budget, responses).map_err(|fault| fault.locate(&text));
        let worker =
            std::thread::Builder::new().stack_size(relowl_reasoner::stack_bytes()).spawn_scoped(scope, work);
        let worker = worker
            .map_err(|cause| error::Fault::new(0, format!("cannot start a thread: {cause}")).locate(&text))?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// For when there is no byte-order mark.
fn encoding_of(script: &[u8]) -> &'static Encoding {
    match script {
        [0, _, ..] => UTF_16BE,
        [_, 0, ..] => UTF_16LE,
        _ if str::from_utf8(script).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
