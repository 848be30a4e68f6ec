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

pub use error::Error;
use relowl_reasoner::Budget;

/// Runs a script to its end or its first error, and writes each response as it comes.
///
/// Once the budget is spent, every `check-sat` answers `unknown`.
pub fn run(script: &[u8], budget: &Budget, responses: &mut (dyn Write + Send)) -> Result<(), Error> {
    let text = relowl_encoding::decode(script.into(), None).text;
    relowl_budget::on_deep_stack(|| script::run(&text, budget, responses))
        .unwrap_or_else(|cause| Err(error::Fault::new(0, format!("cannot start a thread: {cause}"))))
        .map_err(|fault| fault.locate(&text))
}
