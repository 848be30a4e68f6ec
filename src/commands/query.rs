//! `relowl query`.

use std::path::PathBuf;
use std::process::ExitCode;

use relowl::{Query, Relatives, Report};

use super::common::{Common, input};
use super::output::{self, Style};
use super::{progress, tree};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("question").required(true)))]
pub struct Args {
    /// Ontologies in any syntax; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The individuals in a class expression, such as "Pizza and hasTopping some 'goat cheese'"
    #[arg(long, value_name = "EXPRESSION", group = "question")]
    instances: Option<String>,
    /// The classes strictly below it
    #[arg(long, value_name = "EXPRESSION", group = "question")]
    subclasses: Option<String>,
    /// The classes strictly above it
    #[arg(long, value_name = "EXPRESSION", group = "question")]
    superclasses: Option<String>,
    /// The classes equivalent to it
    #[arg(long, value_name = "EXPRESSION", group = "question")]
    equivalents: Option<String>,
    /// Only the answers with no named class between them and the expression
    #[arg(long)]
    direct: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> ExitCode {
    let questions = [
        (Relatives::Instances, args.instances),
        (Relatives::Subclasses, args.subclasses),
        (Relatives::Superclasses, args.superclasses),
        (Relatives::Equivalents, args.equivalents),
    ];
    let mut asked = questions.into_iter().filter_map(|(relatives, text)| Some(Query::new(relatives, text?)));
    let mut query = asked.next().expect("the group requires one");
    query.direct = args.direct;
    let inputs = args.files.iter().map(|file| input(file));
    let outcome = progress::show(args.common.options(), |options| relowl::query(inputs, &query, options));
    let style = Style::json_or_text(args.common.json);
    let code = output::finish(&outcome, style);
    match &outcome {
        Ok(report @ Report { answers: Some(answers), .. }) if style == Style::Text => {
            output::print(&tree::answers(answers, &report.names), code)
        }
        _ => code,
    }
}
