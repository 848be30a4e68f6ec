//! What a job asks, and the command that answers it.

use std::num::NonZeroU16;
use std::time::Duration;

use relowl_owl_mapping::Gate;
use serde::{Deserialize, Serialize};

/// Everything a worker needs besides the bytes.
///
/// It is stored as JSON, and that JSON is part of an idempotent request's fingerprint. So a new field takes
/// `#[serde(default)]`, and a `skip_serializing_if` that leaves its default out. A worker that does not know a
/// field refuses the job, rather than answer another question.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Task {
    /// The uploaded files, in the order in which their bytes are stored.
    pub files: Vec<Member>,
    /// The files to check. The others are there to be imported.
    pub roots: Vec<String>,
    /// The checker finds catalogs itself. This is part of the stored fingerprints of idempotent requests.
    pub catalog: Option<String>,
    pub timeout: Duration,
    pub format: Option<String>,
    pub lenient: bool,
    pub coherence: bool,
    pub explain: bool,
    /// Whether the files stay for as long as the job does, for further questions.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub keep: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub deny: Vec<Gate>,
    /// Makes it a classification.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub classify: Option<Classification>,
    /// Whether only the likeliest of the roots is checked.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub pick_main: bool,
    /// Makes it an explanation of this.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub subject: Option<Subject>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max: Option<NonZeroU16>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub repairs: Option<u16>,
}

/// What `relowl explain` is to explain, as its option takes it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Subject {
    Class(String),
    Property(String),
    Axiom(String),
    Unsatisfiable(Which),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Which {
    Roots,
    All,
}

impl Subject {
    fn option(&self) -> String {
        match self {
            Self::Class(name) => format!("--class={name}"),
            Self::Property(name) => format!("--property={name}"),
            Self::Axiom(text) => format!("--axiom={text}"),
            Self::Unsatisfiable(Which::Roots) => "--unsatisfiable=roots".to_owned(),
            Self::Unsatisfiable(Which::All) => "--unsatisfiable=all".to_owned(),
        }
    }
}

/// The switches of `relowl classify`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Classification {
    pub types: bool,
    pub properties: bool,
    pub values: bool,
    pub new: bool,
}

/// One uploaded file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    /// A relative path that stays inside the upload.
    pub name: String,
    pub size: u64,
}

impl Task {
    /// What lists call the job. A main file is picked only once it runs.
    pub fn name(&self) -> String {
        let first = self.roots.first().cloned().unwrap_or_default();
        if !self.pick_main || self.roots.len() == 1 {
            return first;
        }
        let folder = first
            .split_inclusive('/')
            .next()
            .filter(|top| self.roots.iter().all(|root| root.starts_with(top)));
        folder.map_or_else(|| format!("{} files", self.roots.len()), str::to_owned)
    }

    /// The bytes in all its files.
    pub fn size(&self) -> u64 {
        self.files.iter().map(|file| file.size).sum()
    }

    /// The arguments for `relowl` in the folder of the files. The command prints one JSON document.
    ///
    /// A client's text always follows a `=` or the `--`, so that it is never taken for an option.
    pub fn command_line(&self, memory: u64) -> Vec<String> {
        let mut line = self.question();
        line.extend(["--json", "--confine-to=."].map(str::to_owned));
        line.push(format!("--timeout={}", self.timeout.as_secs_f64()));
        line.push(format!("--memory={memory}"));
        line.extend(self.format.iter().map(|format| format!("--format={format}")));
        line.extend(self.deny.iter().map(|gate| format!("--deny={gate}")));
        line.extend(switch(self.lenient, "--lenient"));
        line.extend(switch(self.pick_main, "--pick-main"));
        line.push("--".to_owned());
        line.extend_from_slice(&self.roots);
        line
    }

    /// The command, and the options that not every command has.
    fn question(&self) -> Vec<String> {
        if let Some(Classification { types, properties, values, new }) = self.classify {
            let switches =
                [(types, "--types"), (properties, "--properties"), (values, "--values"), (new, "--new")];
            let switches = switches.into_iter().filter_map(|(is_on, option)| switch(is_on, option));
            return ["classify".to_owned()].into_iter().chain(switches).collect();
        }
        let mut line = match &self.subject {
            Some(subject) => vec!["explain".to_owned(), subject.option()],
            None => {
                let switches = [switch(self.coherence, "--coherence"), switch(self.explain, "--explain")];
                ["check".to_owned()].into_iter().chain(switches.into_iter().flatten()).collect()
            }
        };
        line.extend(self.max.map(|max| format!("--max={max}")));
        line.extend(self.repairs.map(|repairs| format!("--repairs={repairs}")));
        line
    }
}

fn switch(is_on: bool, option: &str) -> Option<String> {
    is_on.then(|| option.to_owned())
}
