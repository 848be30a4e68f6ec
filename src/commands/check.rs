//! `relowl check`.

use std::path::PathBuf;
use std::process::ExitCode;

use relowl::{Error, Gate, Notation, Report, Verdict};

use super::common::{Common, error, input, write_file};
use super::output::{self, Style};

#[derive(clap::Args)]
pub struct Args {
    /// Ontologies in any syntax; `-` is standard input
    #[arg(required_unless_present = "dump_constraints", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Also list the classes that can have no member
    #[arg(long)]
    coherence: bool,
    /// Show the axioms behind an inconsistency
    #[arg(long)]
    explain: bool,
    /// Exit with 1 on any of: unsatisfiable-properties, inferred-equivalences, outside-dl, undeclared
    #[arg(long, value_name = "LIST", value_delimiter = ',', conflicts_with = "dump_constraints")]
    deny: Vec<Gate>,
    /// Write a finite model as Turtle, if one can be found
    #[arg(long, value_name = "FILE.ttl")]
    model: Option<PathBuf>,
    /// Print the relational constraints instead of solving them: as `calculus` (the default) or as `smt2`
    #[arg(long, value_name = "NOTATION", conflicts_with_all = ["coherence", "explain", "model", "json"])]
    dump_constraints: Option<Option<PathBuf>>,
    /// Exit when standard input closes, as it does when the process that holds it dies
    #[arg(long, hide = true)]
    exit_with_stdin: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> ExitCode {
    if args.exit_with_stdin {
        super::serve::exit_with_stdin();
    }
    if let Some(word) = &args.dump_constraints {
        return dump(&args, word.as_ref());
    }
    let style = Style::json_or_text(args.common.json);
    let report = check(&args);
    let code = output::finish(&report, style);
    if let (Ok(report), Style::Text) = (&report, style) {
        suggest(report, &args.files);
    }
    code
}

fn check(args: &Args) -> Result<Report, Error> {
    let mut options = args.common.options();
    options.coherence = args.coherence;
    options.deny.clone_from(&args.deny);
    options.justifications = args.explain.into();
    options.model = args.model.is_some();
    let report = relowl::check(args.files.iter().map(|file| input(file)), &options)?;
    if let (Some(path), Some(model)) = (&args.model, &report.model) {
        write_file(path, model)?;
    } else if let Some(path) = &args.model {
        output::note(&format!("no model was written to {}", path.display()));
    }
    Ok(report)
}

/// The word after the option is a notation, or else the first file.
fn dump(args: &Args, word: Option<&PathBuf>) -> ExitCode {
    let (notation, first_file) = match word.and_then(|word| word.to_str()) {
        Some("smt2") => (Notation::SmtLib, None),
        Some("calculus") => (Notation::Calculus, None),
        _ => (Notation::Calculus, word),
    };
    let inputs: Vec<_> = first_file.into_iter().chain(&args.files).map(|file| input(file)).collect();
    if inputs.is_empty() {
        return output::finish(&Err(error("no file was given".to_owned())), Style::Text);
    }
    match relowl::constraints(inputs, notation, &args.common.options()) {
        Ok((text, warnings)) => {
            output::warn(&warnings);
            output::print(&text, ExitCode::SUCCESS)
        }
        Err(error) => output::finish(&Err(error), Style::Text),
    }
}

/// Names the command that takes the user further.
fn suggest(report: &Report, files: &[PathBuf]) {
    let files: Vec<String> = files.iter().map(|file| shell_word(&file.to_string_lossy())).collect();
    let files = files.join(" ");
    if report.verdict == Verdict::Inconsistent && report.justifications.is_empty() {
        output::note(&format!("to see why, run: relowl explain {files}"));
    } else if let Some(class) = report.root_unsatisfiable_classes.iter().flatten().next() {
        output::note(&format!("to see why, run: relowl explain --class {} {files}", shell_word(class)));
    }
}

fn shell_word(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || "_-./:".contains(c)) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
