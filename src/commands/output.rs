//! A report as text, Markdown or JSON, and as an exit code.

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use relowl::{Error, Reason, Report, Step, Verdict, Warning};

const BAD_INPUT: u8 = 2;

/// The places of the steps line up, unless an axiom is longer than this.
const WIDEST_COLUMN: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Text,
    Markdown,
    Json,
}

impl Style {
    pub fn json_or_text(json: bool) -> Self {
        if json { Self::Json } else { Self::Text }
    }
}

/// Prints the outcome of a command, and gives its exit code.
pub fn finish(outcome: &Result<Report, Error>, style: Style) -> ExitCode {
    let report = match outcome {
        Ok(report) => report,
        Err(error) => {
            to_stderr(&format!("error: {error}"));
            let json = if style == Style::Json {
                format!("{}\n", serde_json::json!({ "error": error }))
            } else {
                String::new()
            };
            return print(&json, BAD_INPUT.into());
        }
    };
    warn(&report.warnings);
    let text = match style {
        Style::Json => serde_json::to_string(report).expect("a report is plain data") + "\n",
        _ => Page { markdown: style == Style::Markdown, lines: Vec::new() }.write(report),
    };
    let code = print(&text, exit_code(report).into());
    if style != Style::Json && report.reason == Some(Reason::SkippedInput) {
        note("--lenient accepts the rest as the whole");
    }
    code
}

fn exit_code(report: &Report) -> u8 {
    let has_empty_class = report.unsatisfiable_classes.as_ref().is_some_and(|classes| !classes.is_empty());
    match report.verdict {
        _ if !report.denied.is_empty() => 1,
        Verdict::Consistent | Verdict::Entailed => has_empty_class.into(),
        Verdict::Inconsistent | Verdict::NotEntailed => 1,
        _ => 3,
    }
}

/// Gives `code`, unless the text could not be written. A reader that has gone away is no failure.
pub fn print(text: &str, code: ExitCode) -> ExitCode {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            to_stderr(&format!("error: cannot write the result: {cause}"));
            BAD_INPUT.into()
        }
        _ => code,
    }
}

pub fn warn(warnings: &[Warning]) {
    warnings.iter().for_each(|warning| to_stderr(&warning.to_string()));
}

pub fn note(text: &str) {
    to_stderr(&format!("note: {}", plain(text)));
}

fn to_stderr(text: &str) {
    // There is nowhere left to report a failure to.
    drop(std::io::stderr().write_all(format!("{text}\n").as_bytes()));
}

/// Text from the input must not steer a terminal.
fn plain(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }).collect()
}

struct Page {
    markdown: bool,
    lines: Vec<String>,
}

impl Page {
    fn write(mut self, report: &Report) -> String {
        self.lines.push(
            report
                .reason
                .map_or(report.verdict.to_string(), |reason| format!("{} ({reason})", report.verdict)),
        );
        if let Some(message) = &report.message {
            self.lines.extend(self.markdown.then(String::new));
            self.lines.push(self.prose(message));
        }
        self.classes(report);
        self.denied(&report.denied);
        let caveat = if report.minimal == Some(false) { ", not minimal" } else { "" };
        for (number, steps) in (1..).zip(&report.justifications) {
            let axioms = count(steps.len(), "axiom", "axioms");
            self.section(&format!("Justification {number} ({axioms}{caveat})"), steps);
        }
        for (number, steps) in (1..).zip(&report.repairs) {
            self.section(
                &format!("Repair {number}: remove {}", count(steps.len(), "axiom", "axioms")),
                steps,
            );
        }
        if !report.not_entailed.is_empty() {
            self.section("Not entailed", &report.not_entailed);
        }
        self.lines.join("\n") + "\n"
    }

    fn classes(&mut self, report: &Report) {
        let Some(classes) = &report.unsatisfiable_classes else { return };
        let Some(roots) = &report.root_unsatisfiable_classes else {
            return self.class_list("Unsatisfiable", classes.iter(), report);
        };
        self.lines.push(count(classes.len(), "unsatisfiable class", "unsatisfiable classes"));
        self.class_list("Root causes", roots.iter(), report);
        self.class_list(
            "Inheriting the fault",
            classes.iter().filter(|class| roots.binary_search(class).is_err()),
            report,
        );
    }

    fn denied(&mut self, findings: &[Warning]) {
        for gate in findings.chunk_by(|one, next| one.code == next.code) {
            let row = |finding: &Warning| {
                let file = finding.file.clone().unwrap_or_default();
                (
                    0,
                    finding.message.clone(),
                    finding.line.map_or(file.clone(), |line| format!("{file}:{line}")),
                )
            };
            self.table(&format!("Denied ({})", gate[0].code), &gate.iter().map(row).collect::<Vec<_>>());
        }
    }

    fn class_list<'a>(&mut self, title: &str, classes: impl Iterator<Item = &'a String>, report: &Report) {
        let rows: Vec<_> = classes
            .map(|iri| (0, report.names.get(iri).unwrap_or(iri).clone(), format!("<{iri}>")))
            .collect();
        if !rows.is_empty() {
            self.table(title, &rows);
        }
    }

    fn section(&mut self, title: &str, steps: &[Step]) {
        let place = |step: &Step| step.line.map_or(step.file.clone(), |line| format!("{}:{line}", step.file));
        self.table(
            title,
            &steps
                .iter()
                .map(|step| (step.depth as usize, step.axiom.clone(), place(step)))
                .collect::<Vec<_>>(),
        );
    }

    /// Each row has a depth, a text and a place.
    fn table(&mut self, title: &str, rows: &[(usize, String, String)]) {
        self.lines.push(String::new());
        self.lines.push(if self.markdown { format!("**{title}**\n") } else { format!("{title}:") });
        let widths = rows.iter().map(|(depth, text, _)| 2 * depth + text.chars().count());
        let width = widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0);
        for (depth, text, place) in rows {
            let indent = "  ".repeat(*depth);
            self.lines.push(match self.markdown {
                true => format!("{indent}- {} ({})", code_span(text), code_span(place)),
                false => format!("  {:width$}  {}", indent + &plain(text), plain(place)),
            });
        }
    }

    fn prose(&self, text: &str) -> String {
        let escape = |c: char| {
            if self.markdown && "\\`*_[]<>&#@!|~$".contains(c) { format!("\\{c}") } else { c.to_string() }
        };
        plain(text).chars().map(escape).collect()
    }
}

/// Fenced by more backticks than the text has in a row, so that it stays text.
fn code_span(text: &str) -> String {
    match text.split(|c| c != '`').map(str::len).max().unwrap_or(0) {
        0 => format!("`{}`", plain(text)),
        longest => format!("{0} {1} {0}", "`".repeat(longest + 1), plain(text)),
    }
}

fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}
