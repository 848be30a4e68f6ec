//! Analyses Alloy models, within a scope and without one.
//!
//! ```
//! use relowl_alloy::Model;
//! use relowl_reasoner::Budget;
//!
//! let model = Model::parse("sig Box { inside: lone Box } check { no inside & iden } for 3")?;
//! let answer = model.solve(&model.commands()[0], &Budget::unlimited())?;
//! assert_eq!(answer.verdict(), "sat");
//! # Ok::<(), relowl_alloy::Error>(())
//! ```

mod error;
mod evaluate;
mod instance;
mod limits;
mod model;
mod outcome;
mod pictures;
mod report;
mod resolve;
mod scoped;
mod syntax;
mod unbounded;

use std::io::Read;
use std::path::Path;

pub use error::Error;
pub use model::{Command, Model};
use outcome::Outcome;
use relowl_reasoner::Budget;
pub use report::{Answer, Fact, Instance, Relation};
use syntax::Source;

impl Model {
    /// Reads a model from a file, with the modules that it opens.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let source = Source::open(path)?;
        on_deep_stack(|| resolve::model(source, Some(path)))
    }

    /// Reads a model that opens only the util modules. Errors call its file `name`.
    pub fn read(name: &str, input: impl Read) -> Result<Self, Error> {
        let source = Source::read(name, input)?;
        on_deep_stack(|| resolve::model(source, None))
    }

    /// The same, from text.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::read("model", text.as_bytes())
    }

    /// The commands of the main module. If it has none, there is one that runs the model.
    pub fn commands(&self) -> &[Command] {
        &self.commands
    }

    /// Answers one of its commands within that command's scope. It fails if the scope contradicts the model.
    pub fn solve(&self, command: &Command, budget: &Budget) -> Result<Answer, Error> {
        self.answer(command, || scoped::solve(self, command, &command.scope, budget))
    }

    /// Answers one of its commands for signatures of every finite size, and mathematical integers.
    pub fn solve_unbounded(&self, command: &Command, budget: &Budget) -> Result<Answer, Error> {
        self.answer(command, || Ok(unbounded::solve(self, command, budget)))
    }

    fn answer(
        &self,
        command: &Command,
        solve: impl FnOnce() -> Result<Outcome, String> + Send,
    ) -> Result<Answer, Error> {
        on_deep_stack(|| match command.refusal.clone().map_or_else(solve, |why| Ok(Outcome::Unknown(why))) {
            Ok(outcome) => Ok(Answer::new(self, outcome)),
            Err(message) => Err(self.files[0].locate(error::Fault::new(command.at, message))),
        })
    }
}

fn on_deep_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    relowl_budget::on_deep_stack(work)
        .map_err(|cause| Error::of_file("", format!("cannot start a thread: {cause}")))?
}
