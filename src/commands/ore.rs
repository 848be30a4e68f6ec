//! `relowl ore`: the interface that the ORE 2015 competition framework calls.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use relowl::{Format, Inferences, Node, Report};
use serde_json::Value;

use super::batch::local::{self, Settings, Task};
use super::batch::refuse;
use super::batch::row::{Row, is_answer, located};
use super::common::{parse_duration, parse_size};

const USAGE: &str = "relowl ore [OPTIONS] [TIMEOUT_SECONDS [MEMORY_BYTES]] <OPERATION> <INPUT> <OUTPUT>";

/// The hierarchy and the types of an inconsistent ontology, as the framework wants them.
const INCONSISTENT: &str =
    "Prefix(owl:=<http://www.w3.org/2002/07/owl#>)\nOntology(\nSubClassOf(owl:Thing owl:Nothing)\n)\n";

/// Stands for no time limit.
const FOREVER: Duration = Duration::from_hours(24 * 365);

#[derive(clap::Args)]
#[command(override_usage = USAGE)]
pub struct Args {
    /// The limits, if any; the task, which is `consistency`, `classification` or `realisation`; the ontology; and the file for the answer.
    /// Problems go to OUTPUT_err
    #[arg(required = true, value_name = "ARGUMENT")]
    arguments: Vec<PathBuf>,

    /// Read the time limit as milliseconds, as the framework gives it
    #[arg(long)]
    milliseconds: bool,

    /// Where something had to be left out, accept the rest as the whole
    #[arg(long)]
    lenient: bool,
}

impl Args {
    fn settings(&self, limits: &[PathBuf]) -> Result<Settings> {
        let limit = |index: usize| limits.get(index).map(|word| word.to_string_lossy());
        let mut settings = Settings { timeout: FOREVER, lenient: self.lenient, ..Settings::default() };
        if let Some(time) = limit(0) {
            let timeout =
                parse_duration(&time).map_err(|why| anyhow!("the time limit is {time:?}: {why}"))?;
            let has_unit = time.ends_with(char::is_alphabetic);
            settings.timeout = if self.milliseconds && !has_unit { timeout / 1000 } else { timeout };
        }
        if let Some(size) = limit(1) {
            settings.memory =
                Some(parse_size(&size).map_err(|why| anyhow!("the memory limit is {size:?}: {why}"))?);
        }
        Ok(settings)
    }
}

pub fn run(args: &Args) -> ExitCode {
    answer(args).unwrap_or_else(refuse)
}

fn answer(args: &Args) -> Result<ExitCode> {
    let (limits, [operation, input, output]) = match args.arguments.split_last_chunk() {
        Some(parts) if args.arguments.len() <= 5 => parts,
        _ => bail!("usage: {USAGE}"),
    };
    let (operation, settings) = (operation.to_string_lossy(), args.settings(limits)?);
    let mut problems_path = output.clone().into_os_string();
    problems_path.push("_err");
    let problems_path = Path::new(&problems_path);
    ensure!(!is_same_file(input, output), "OUTPUT is the ontology itself");
    // An answer from an earlier run must not pass for this one's.
    for stale in [output, problems_path].into_iter().filter(|path| path.is_file()) {
        fs::remove_file(stale).with_context(|| format!("cannot replace {}", stale.display()))?;
    }

    println!("Started {operation} on {}", input.display());
    let (row, report) = match task(&operation) {
        Some(task) => local::check(input, &Settings { task, ..settings })?,
        None => {
            let message = format!("relowl does consistency, classification and realisation, not {operation}");
            (Row::without_answer("error", "unsupported", &message), Value::Null)
        }
    };

    let warnings = report["warnings"].as_array().into_iter().flatten();
    let mut problems: String = warnings.map(|warning| format!("warning: {}\n", located(warning))).collect();
    if !is_answer(&row.verdict) {
        let cause = row.message.as_deref().or(row.reason.as_deref()).unwrap_or_default();
        let problem = format!("{} ({}): {cause}\n", row.verdict, row.reason.as_deref().unwrap_or_default());
        eprint!("{problem}");
        problems += &problem;
    }
    if !problems.is_empty() {
        write(problems_path, &problems)?;
    }
    if !is_answer(&row.verdict) {
        return Ok(ExitCode::from(if row.verdict == "unknown" { 3 } else { 2 }));
    }
    let text = match (task(&operation), row.verdict == "consistent") {
        (Some(Task::Consistency), is_consistent) => is_consistent.to_string(),
        (_, false) => INCONSISTENT.to_owned(),
        (task, true) => {
            let mut report: Report = serde_json::from_value(report)?;
            if let (Some(Task::Realisation), Some(inferences)) = (task, &mut report.inferences) {
                keep_all_types(inferences);
            }
            report.axioms(Format::Functional)?
        }
    };
    write(output, &text)?;
    println!("Operation time: {:.0}", row.map_ms.unwrap_or(0.0) + row.solve_ms.unwrap_or(0.0));
    println!("Completed {operation} on {}", input.display());
    Ok(ExitCode::SUCCESS)
}

fn task(operation: &str) -> Option<Task> {
    match operation {
        "consistency" => Some(Task::Consistency),
        "classification" => Some(Task::Classification),
        "realisation" | "realization" => Some(Task::Realisation),
        _ => None,
    }
}

/// The framework wants the indirect types too, and no hierarchy.
fn keep_all_types(inferences: &mut Inferences) {
    let classes = std::mem::take(&mut inferences.classes);
    let nodes: HashMap<&str, &Node> = classes.iter().map(|node| (node.iri.as_str(), node)).collect();
    for individual in &mut inferences.individuals {
        let (mut open, mut seen) = (std::mem::take(&mut individual.types), HashSet::new());
        while let Some(class) = open.pop() {
            if let Some(node) = nodes.get(class.iri.as_str()).filter(|node| seen.insert(&node.iri)) {
                open.extend_from_slice(&node.parents);
                individual.types.extend_from_slice(&node.equivalents);
                individual.types.push(class);
            }
        }
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
}
