//! Each fault at its line, for a pull request: as SARIF 2.1.0, or as annotations for GitHub Actions.

use std::collections::BTreeSet;
use std::path::Path;

use relowl::{Error, Report, Step, Verdict, Warning};
use serde_json::{Value, json};

use super::page::place;
use super::sections::headline;

pub struct Finding<'a> {
    rule: &'a str,
    /// `error` or `warning`, which both formats know.
    level: &'static str,
    message: String,
    file: &'a str,
    line: Option<u32>,
    /// The justification. The finding is at its first step, which is on the subject.
    steps: &'a [Step],
}

impl<'a> Finding<'a> {
    fn error(rule: &'a str, message: String, file: &'a str) -> Self {
        Self { rule, level: "error", message, file, line: None, steps: &[] }
    }

    fn justified(rule: &'a str, headline: &str, steps: &'a [Step], main: &'a str) -> Self {
        let mut message = format!("{headline}, because:");
        for step in steps {
            let indent = "  ".repeat(step.depth as usize);
            message += &format!("\n{indent}{}  ({})", step.axiom, place(&step.file, step.line));
        }
        let (file, line) = steps.first().map_or((main, None), |first| (&first.file, first.line));
        Self { line, steps, ..Self::error(rule, message, file) }
    }

    fn of_warning(warning: &'a Warning, level: &'static str, main: &'a str) -> Self {
        let file = warning.file.as_deref().unwrap_or(main);
        Self { level, line: warning.line, ..Self::error(&warning.code, warning.message.clone(), file) }
    }
}

/// All that makes the check fail, and then the warnings. What has no place of its own is put on `main`.
pub fn findings<'a>(outcome: &'a Result<Report, Error>, main: &'a str) -> Vec<Finding<'a>> {
    let report = match outcome {
        Ok(report) => report,
        Err(error) => {
            let file = error.file.as_deref().unwrap_or(main);
            return vec![Finding {
                line: error.line,
                ..Finding::error("unreadable", error.message.clone(), file)
            }];
        }
    };
    let mut findings = Vec::new();
    if report.verdict == Verdict::Inconsistent {
        let headline = "The ontology is inconsistent";
        let justified = report
            .justifications
            .iter()
            .map(|steps| Finding::justified("inconsistent", headline, steps, main));
        findings.extend(justified);
        findings
            .extend(findings.is_empty().then(|| Finding::error("inconsistent", headline.to_owned(), main)));
    }
    let mut unexplained: BTreeSet<&String> = report.root_unsatisfiable_classes.iter().flatten().collect();
    for explanation in &report.explanations {
        unexplained.remove(&explanation.subject);
        let steps = explanation.justifications.first().map_or(&[][..], Vec::as_slice);
        findings.push(Finding::justified("unsatisfiable-class", &headline(report, explanation), steps, main));
    }
    for root in unexplained {
        let message = format!("{} is unsatisfiable", report.names.get(root).unwrap_or(root));
        findings.push(Finding::error("unsatisfiable-class", message, main));
    }
    findings.extend(report.denied.iter().map(|denied| Finding::of_warning(denied, "error", main)));
    if let Some(reason) = report.reason {
        findings.push(Finding::error(
            "undecided",
            report.message.clone().unwrap_or(reason.to_string()),
            main,
        ));
    }
    findings.extend(report.warnings.iter().map(|warning| Finding::of_warning(warning, "warning", main)));
    findings
}

/// A workflow command for each finding.
pub fn github(findings: &[Finding<'_>]) -> String {
    let mut commands = String::new();
    for Finding { rule, level, message, file, line, .. } in findings {
        let file = percent_encode(&relative(file), |c| c.is_control() || "%:,".contains(c));
        let line = line.map_or(String::new(), |line| format!(",line={line}"));
        let message = percent_encode(message, |c| c.is_control() || c == '%');
        commands += &format!("::{level} file={file}{line},title=relowl {rule}::{message}\n");
    }
    commands
}

pub fn sarif(findings: &[Finding<'_>]) -> String {
    let rules: BTreeSet<&str> = findings.iter().map(|finding| finding.rule).collect();
    let rule = |id: &str| json!({ "id": id, "shortDescription": { "text": id.replace('-', " ") } });
    let driver = json!({
        "name": "relowl",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": rules.into_iter().map(rule).collect::<Value>(),
    });
    let log = json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{ "tool": { "driver": driver }, "results": findings.iter().map(result).collect::<Value>() }],
    });
    format!("{log:#}\n")
}

fn result(finding: &Finding<'_>) -> Value {
    // In a message, square brackets make a link and braces a placeholder.
    let message = |text: &str| {
        let escaped = text.replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}");
        json!({ "text": escaped })
    };
    let related = |(id, step): (u32, &Step)| json!({ "id": id, "physicalLocation": location(&step.file, step.line), "message": message(&step.axiom) });
    json!({
        "ruleId": finding.rule,
        "level": finding.level,
        "message": message(&finding.message),
        "locations": [{ "physicalLocation": location(finding.file, finding.line) }],
        "relatedLocations": (1..).zip(finding.steps).map(related).collect::<Value>(),
    })
}

fn location(file: &str, line: Option<u32>) -> Value {
    let path = relative(file);
    let uri = if path.contains("://") {
        path
    } else {
        let scheme = if path.starts_with('/') { "file://" } else { "" };
        scheme.to_owned() + &percent_encode(&path, |c| !c.is_ascii_alphanumeric() && !"/-._~".contains(c))
    };
    json!({ "artifactLocation": { "uri": uri }, "region": { "startLine": line.unwrap_or(1) } })
}

/// Both formats want a path from the root of the checkout, which is where a workflow runs its commands.
fn relative(file: &str) -> String {
    let here = std::env::current_dir().and_then(|here| here.canonicalize());
    let inside = here.ok().zip(Path::new(file).canonicalize().ok()).and_then(|(here, path)| {
        let parts = path.strip_prefix(here).ok()?.iter().map(|part| part.to_string_lossy());
        Some(parts.collect::<Vec<_>>().join("/"))
    });
    inside.unwrap_or_else(|| file.to_owned())
}

fn percent_encode(text: &str, is_special: fn(char) -> bool) -> String {
    let mut encoded = String::new();
    for c in text.chars() {
        if is_special(c) {
            encoded.extend(c.to_string().bytes().map(|byte| format!("%{byte:02X}")));
        } else {
            encoded.push(c);
        }
    }
    encoded
}
