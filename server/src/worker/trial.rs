//! Finding out whether a checker can start and answer, by giving one a small ontology.

use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use tokio::sync::Mutex;

use super::checker::{Checker, Exit};
use crate::job::Outcome;
use crate::os::blocking;
use crate::task::Task;

const FILE: &str = "trial.ofn";
const ONTOLOGY: &str = "Ontology(ClassAssertion(<urn:relowl:Trial> <urn:relowl:trial>))";
const TIME_LIMIT: Duration = Duration::from_secs(10);

/// How long a result stands. Anyone may ask for one, and each takes a process.
const VALIDITY: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Trial {
    last: Mutex<Option<Finding>>,
}

struct Finding {
    made: Instant,
    result: Result<(), String>,
}

impl Trial {
    pub async fn pass(&self, checker: &Checker, scratch: &Path) -> Result<(), String> {
        let mut last = self.last.lock().await;
        if let Some(finding) = last.as_ref().filter(|finding| finding.made.elapsed() < VALIDITY) {
            return finding.result.clone();
        }
        let result = match run(checker, scratch).await {
            Ok(Exit::Answered(Outcome::Done { verdict, .. })) if verdict == "consistent" => Ok(()),
            Ok(Exit::Answered(Outcome::Done { report, .. })) => Err(format!("it answered {report}")),
            Ok(Exit::Answered(Outcome::Failed(problem))) => Err(problem.detail),
            Ok(Exit::Crashed(cause)) => Err(cause),
            Err(error) => Err(error.to_string()),
        };
        *last = Some(Finding { made: Instant::now(), result: result.clone() });
        result
    }
}

/// In a new process, since a warm one says nothing of whether it could be replaced.
async fn run(checker: &Checker, scratch: &Path) -> io::Result<Exit> {
    let folder = scratch.join("trial");
    let path = folder.join(FILE);
    blocking(move || {
        std::fs::create_dir_all(path.parent().unwrap_or(&path))?;
        std::fs::write(path, ONTOLOGY)
    })
    .await?;
    let task = Task { roots: vec![FILE.to_owned()], timeout: TIME_LIMIT, ..Task::default() };
    checker.watch(checker.start_cold(&task, &folder)?, &task).await
}
