//! The options that every reasoning command takes.

use std::path::{Path, PathBuf};
use std::time::Duration;

use relowl::{Error, Format, Input, Options};
pub use relowl_owl_mapping::units::{parse_duration, parse_size};

#[derive(clap::Args)]
pub struct Common {
    /// Print the report as JSON
    #[arg(long)]
    pub json: bool,
    /// Answer `unknown` after this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_duration)]
    timeout: Option<Duration>,
    /// Answer `unknown` rather than use more memory than this, such as 512M or 4G
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,
    /// The syntax of the files, if it is not to be recognised by content
    #[arg(long, value_name = "NAME")]
    format: Option<Format>,
    /// An XML catalog that says where imports are
    #[arg(long, value_name = "FILE")]
    catalog: Option<PathBuf>,
    /// Download the imports that are not found on disk
    #[arg(long)]
    fetch_imports: bool,
    /// Of several files, read only the one that looks like the main file, with its imports
    #[arg(long)]
    pick_main: bool,
    /// Read nothing outside this folder, and use no network
    #[arg(long, value_name = "DIR", conflicts_with = "fetch_imports")]
    confine_to: Option<PathBuf>,
    /// Accept what could be read as the whole ontology
    #[arg(long)]
    lenient: bool,
}

impl Common {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.format = self.format;
        options.catalog.clone_from(&self.catalog);
        options.fetch_imports = self.fetch_imports;
        options.confine_to.clone_from(&self.confine_to);
        options.timeout = self.timeout;
        options.memory = self.memory;
        options.pick_main = self.pick_main;
        options.lenient = self.lenient;
        options
    }
}

/// The file, or for `-` standard input.
pub fn input(path: &Path) -> Input {
    if path == Path::new("-") { Input::standard_input() } else { Input::file(path) }
}

pub fn error(message: String) -> Error {
    let mut error = Error::default();
    error.message = message;
    error
}

pub fn write_file(path: &Path, text: &str) -> Result<(), Error> {
    std::fs::write(path, text).map_err(|cause| error(format!("cannot write {}: {cause}", path.display())))
}
