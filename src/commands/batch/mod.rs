//! `relowl batch`: checks every ontology of a corpus, each in a process or a job of its own.

pub mod closure;
mod corpus;
mod expect;
mod fingerprint;
mod inferences;
pub mod local;
mod names;
mod parallel;
mod remote;
mod report;
mod results;
mod resume;
pub mod row;
mod table;
mod upload;

use std::collections::HashSet;
use std::io::IsTerminal;
use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, bail, ensure};
use closure::Closure;
use corpus::Entry;
use expect::Gate;
use indicatif::{ProgressBar, ProgressStyle};
use local::{Settings, Task};
use parallel::in_parallel;
use relowl::Format;
use remote::Server;
use results::Results;
use resume::Earlier;
use row::{Row, tally};
use serde_json::Value;

use super::common::{error, parse_duration, parse_size};
use super::output::{self, Style};
use super::stop;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("hierarchy").multiple(true))]
pub struct Args {
    /// The folder to search, with its subfolders
    #[arg(value_name = "DIR")]
    folder: PathBuf,

    /// Where the rows go: FILE.csv or FILE.jsonl [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write JSON lines, whatever the output is called
    #[arg(long)]
    json: bool,

    /// Keep the rows of the output that still hold, and check only the other files
    #[arg(long, requires = "output")]
    resume: bool,

    /// Check only the files named here, one a line, in this order
    #[arg(long, value_name = "FILE")]
    list: Option<PathBuf>,

    /// A table of files and verdicts; any disagreement is listed, and gives exit code 1
    #[arg(long, value_name = "FILE")]
    expect: Option<PathBuf>,

    /// Let --expect also fail on a crash, and on incoherence or any other fault that the table does not name
    #[arg(long, requires = "expect")]
    strict: bool,

    /// Write a summary page, with a cactus plot and a sortable table
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,

    /// The results of another run, to draw beside this one in the report
    #[arg(long, alias = "overlay", value_name = "FILE", requires = "report")]
    compare: Vec<PathBuf>,

    /// How many files to check at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,

    /// Send the files to a relowl service; RELOWL_TOKEN gives its bearer token
    #[arg(long, value_name = "URL", conflicts_with_all = ["memory", "catalog", "fetch_imports"])]
    server: Option<String>,

    /// The time for each file
    #[arg(long, value_name = "SECONDS", default_value = "300", value_parser = parse_duration)]
    timeout: Duration,

    /// The memory for each file, such as 512M or 4G
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,

    /// The syntax of the files, where it should not be detected
    #[arg(long, value_name = "NAME")]
    format: Option<Format>,

    /// An XML catalog that says where imports are
    #[arg(long, value_name = "FILE")]
    catalog: Option<PathBuf>,

    /// Download imports that are not on disk
    #[arg(long)]
    fetch_imports: bool,

    /// Where something had to be left out, accept the rest as the whole
    #[arg(long)]
    lenient: bool,

    /// Also count the unsatisfiable classes
    #[arg(long)]
    coherence: bool,

    /// Also compute the class hierarchy
    #[arg(long, group = "hierarchy")]
    classify: bool,

    /// Also compute the class hierarchy and the direct types of individuals
    #[arg(long, group = "hierarchy", aliases = ["realise", "realize"])]
    types: bool,

    /// Write each hierarchy under this folder, as FILE.ofn
    #[arg(long, value_name = "DIR", requires = "hierarchy")]
    inferences: Option<PathBuf>,
}

pub fn run(args: &Args) -> ExitCode {
    let stop = if args.server.is_some() {
        stop::Request::catch(remote::GRACE)
    } else {
        stop::at_once();
        Ok(stop::Request::default())
    };
    stop.map_err(Into::into).and_then(|stop| check_corpus(args, &stop)).unwrap_or_else(refuse)
}

pub fn refuse(cause: anyhow::Error) -> ExitCode {
    output::finish(&Err(error(format!("{cause:#}"))), Style::Text)
}

fn check_corpus(args: &Args, stop: &stop::Request) -> Result<ExitCode> {
    // Everything that can be refused is read first, so that a mistake costs no run and no earlier results.
    args.refuse_overwriting_inputs()?;
    let entries = match &args.list {
        Some(list) => corpus::listed(&args.folder, list)?,
        None => corpus::found(&args.folder)?,
    };
    ensure!(!entries.is_empty(), "found no ontology under {}", args.folder.display());
    let settings = args.settings();
    let gate = args.expect.as_deref().map(|path| Gate::read(path, args.strict, settings.counts_classes()));
    let gate = gate.transpose()?;
    let others = args.compare.iter().map(|path| Ok((path.as_path(), table::read(path)?)));
    let others = others.collect::<Result<Vec<_>>>()?;
    let server = args.server.as_deref().map(|url| Server::connect(url, &settings, stop)).transpose()?;

    let rows = args.check_all(&entries, server.as_ref(), &settings);
    stop.obey();
    let rows = rows?;

    eprintln!("{}", tally(&rows));
    if let Some(path) = &args.report {
        let page = report::page(&args.folder, &rows, &others);
        std::fs::write(path, page).with_context(|| format!("cannot write {}", path.display()))?;
    }
    if let Some(row) = rows.iter().find(|row| row.reason.as_deref() == Some(remote::FAULT)) {
        let cause = row.message.as_deref().unwrap_or_default();
        bail!("not every file was checked, and --resume tries the others again. For {}, {cause}", row.file);
    }
    let passes = gate.is_none_or(|gate| gate.passes(&args.folder, &rows, args.list.is_some()));
    Ok(if passes { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn check(entry: &Entry, server: Option<&Server>, settings: &Settings) -> Result<Row> {
    let start = SystemTime::now();
    let find_closure = || Closure::of(&entry.path, settings).context("cannot start a check");
    let ((mut row, json), closure) = match server {
        Some(server) => match find_closure()? {
            Ok(closure) => (server.check(&entry.path, &closure)?, Some(closure)),
            Err(row) => ((Row { peak_memory_bytes: None, ..row }, Value::Null), Some(Closure::default())),
        },
        None => {
            let (row, json) = local::check(&entry.path, settings).context("cannot start a check")?;
            let closure =
                if Closure::may_matter(&json) { find_closure()?.ok() } else { Some(Closure::default()) };
            ((row, json), closure)
        }
    };
    row.file.clone_from(&entry.name);
    row.bytes = entry.path.metadata().ok().map(|file| file.len());
    row.fingerprint = Some(match closure {
        Some(closure) => fingerprint::take(&entry.path, &closure, &row, settings, start),
        None => fingerprint::UNSURE.to_owned(),
    });
    inferences::record(&mut row, &json, settings)?;
    Ok(row)
}

impl Args {
    /// Every row of the results, those that an earlier run left included.
    fn check_all(&self, entries: &[Entry], server: Option<&Server>, settings: &Settings) -> Result<Vec<Row>> {
        let jobs = self.jobs.or(std::thread::available_parallelism().ok()).map_or(1, NonZero::get);
        let output = self.output.as_deref().filter(|&path| path != "-");
        let is_json = self.json || output.is_some_and(results::is_named_as_json);
        let mut earlier = Earlier::default();
        let mut results = match output {
            Some(path) if self.resume && results::has_content(path) => {
                earlier = Earlier::read(path, is_json, &self.folder, entries, settings, jobs)?;
                if !earlier.is_all_kept() {
                    eprintln!("note: some rows may no longer hold, and are left out or checked again");
                    results::back_up(path)?;
                }
                Results::resume(path, is_json, std::mem::take(&mut earlier.kept))?
            }
            Some(path) => Results::create(path, is_json)?,
            None => Results::start(Box::new(std::io::stdout()), is_json)?,
        };

        let done: HashSet<&str> = results.rows.iter().map(|row| row.file.as_str()).collect();
        let pending: Vec<&Entry> =
            entries.iter().filter(|entry| !done.contains(entry.name.as_str())).collect();
        let progress = self.progress_bar(entries.len(), entries.len() - pending.len())?;
        let outcome = in_parallel(
            &pending,
            jobs,
            |entry| check(entry, server, settings),
            |row| {
                progress.inc(1);
                results.add(earlier.settle(row))
            },
        );
        progress.finish_and_clear();
        outcome.map(|()| results.rows)
    }

    fn settings(&self) -> Settings {
        let Self { timeout, memory, format, fetch_imports, lenient, .. } = *self;
        let task = match self {
            Self { types: true, .. } => Task::Realisation,
            Self { classify: true, .. } => Task::Classification,
            Self { coherence: true, .. } => Task::Coherence,
            _ => Task::Consistency,
        };
        let (catalog, inferences) = (self.catalog.clone(), self.inferences.clone());
        Settings { timeout, memory, format, catalog, fetch_imports, lenient, task, inferences }
    }

    fn refuse_overwriting_inputs(&self) -> Result<()> {
        let real = |path: &PathBuf| path.canonicalize().unwrap_or_else(|_| path.clone());
        let mut taken: Vec<_> = self.list.iter().chain(&self.expect).chain(&self.compare).map(real).collect();
        for path in self.output.iter().chain(&self.report) {
            if taken.contains(&real(path)) {
                bail!("{} is given twice, and would be overwritten", path.display());
            }
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            ensure!(
                folder.is_none_or(|folder| folder.is_dir()),
                "the folder of {} does not exist",
                path.display()
            );
            taken.push(real(path));
        }
        if let Some(folder) = &self.inferences {
            let absolute = std::path::absolute(folder)?;
            let existing =
                absolute.ancestors().find_map(|folder| folder.canonicalize().ok()).unwrap_or_default();
            ensure!(
                !existing.starts_with(real(&self.folder)),
                "{} is in the corpus, where the hierarchies would be taken for its files",
                folder.display()
            );
        }
        Ok(())
    }

    /// Rows that scroll by on the terminal show progress well enough.
    fn progress_bar(&self, total: usize, done: usize) -> Result<ProgressBar> {
        if self.output.is_none() && std::io::stdout().is_terminal() {
            return Ok(ProgressBar::hidden());
        }
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {elapsed}")?;
        let bar = ProgressBar::new(total as u64).with_style(style).with_position(done as u64);
        bar.enable_steady_tick(Duration::from_millis(250));
        Ok(bar)
    }
}
