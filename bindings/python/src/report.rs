//! A report stays in Rust until Python asks for its parts, as a hierarchy may be large.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use relowl_owl_mapping::text::page::Medium;
use relowl_owl_mapping::text::{sections, tree};

use crate::call::exception;

#[pyclass(frozen, module = "relowl._native")]
pub struct Report {
    pub report: relowl_owl_mapping::Report,
    pub only_new: bool,
}

#[pymethods]
impl Report {
    /// For `pickle`, which a pool of processes needs to return a report.
    #[new]
    fn restore(json: &str, model: Option<String>, only_new: bool) -> PyResult<Self> {
        let mut report: relowl_owl_mapping::Report =
            serde_json::from_str(json).map_err(|cause| PyValueError::new_err(cause.to_string()))?;
        report.model = model;
        Ok(Self { report, only_new })
    }

    fn __getnewargs__(&self, py: Python<'_>) -> (String, Option<&str>, bool) {
        (self.json(py), self.model(), self.only_new)
    }

    fn verdict(&self) -> String {
        self.report.verdict.to_string()
    }

    fn model(&self) -> Option<&str> {
        self.report.model.as_deref()
    }

    fn json(&self, py: Python<'_>) -> String {
        py.detach(|| serde_json::to_string(&self.report).expect("a report is plain data"))
    }

    /// As the command prints it, with the warnings last.
    fn text(&self) -> String {
        let report = &self.report;
        let mut blocks = sections::blocks(report, Medium::Plain);
        blocks.extend(report.inferences.iter().map(|all| tree::write(all, &report.names, self.only_new)));
        blocks.extend(report.answers.iter().map(|answers| tree::answers(answers, &report.names)));
        blocks.extend(report.warnings.iter().map(|warning| format!("\n{warning}")));
        blocks.concat().trim_end().to_owned()
    }

    fn axioms(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        py.detach(|| self.report.axioms(format.parse()?)).map_err(|error| exception(py, &error))
    }
}
