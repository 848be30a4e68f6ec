//! Which files make up a corpus, and what its rows call them.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use super::table;

const ONTOLOGY_EXTENSIONS: &[&str] =
    &["owl", "ofn", "fss", "owx", "omn", "obo", "rdf", "rdfs", "ttl", "n3", "nt", "nq", "trig", "jsonld"];

/// Files that may quote an ontology without being one.
const PROSE_EXTENSIONS: &[&str] =
    &["md", "rst", "html", "csv", "tsv", "jsonl", "bak", "rq", "ru", "sparql", "py", "rs", "java", "sh"];

/// What shows a file with any other name to be an ontology, when it is near the start.
#[rustfmt::skip]
const SIGNS: &[&str] = &[
    "Prefix(", "Ontology(", "Prefix: ", "Ontology: <", "@prefix", "@base", "PREFIX ", "<rdf:RDF", "<Ontology",
    "format-version:", "[Term]", "\"@context\"", "\"@id\"", "\"graphs\"", "<http://www.w3.org/",
];

/// The ORE corpus keeps its ontologies in this folder, and lists them without it.
pub const ORE_FOLDER: &str = "files";

pub struct Entry {
    /// The path from the corpus's folder.
    pub name: String,
    pub path: PathBuf,
}

/// The ontologies under `folder`, by name. What cannot be opened is included, to be reported in its row.
pub fn found(folder: &Path) -> Result<Vec<Entry>> {
    ensure!(folder.is_dir(), "{} is not a folder", folder.display());
    let (paths, others): (Vec<_>, Vec<_>) = files_under(folder).partition(|path| is_ontology(path));
    if let [first, ..] = &others[..] {
        let example = name_of(first.strip_prefix(folder)?);
        eprintln!("note: passed over {} that did not look like an ontology, such as {example}", others.len());
    }
    paths.into_iter().map(|path| Ok(Entry { name: name_of(path.strip_prefix(folder)?), path })).collect()
}

/// The files that `list` names.
pub fn listed(folder: &Path, list: &Path) -> Result<Vec<Entry>> {
    ensure!(folder.is_dir(), "{} is not a folder", folder.display());
    let text = table::read_text(list).with_context(|| format!("cannot read {}", list.display()))?;
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let mut seen = HashSet::new();
    let entries = lines.map(|line| {
        let is_below = !folder.join(line).exists() && folder.join(ORE_FOLDER).join(line).exists();
        let relative = Path::new(if is_below { ORE_FOLDER } else { "" }).join(line);
        Entry { name: name_of(&relative), path: folder.join(relative) }
    });
    Ok(entries.filter(|entry| seen.insert(entry.name.clone())).collect())
}

/// Every file that is not hidden, and every path that cannot be looked at.
fn files_under(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let is_hidden = |name: &[u8]| name.starts_with(b".") || name == b"__MACOSX";
    let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
    walk.filter_entry(move |entry| entry.depth() == 0 || !is_hidden(entry.file_name().as_encoded_bytes()))
        .filter_map(|entry| match entry {
            Ok(entry) => entry.file_type().is_file().then(|| entry.into_path()),
            Err(error) => error.path().filter(|_| error.loop_ancestor().is_none()).map(Path::to_owned),
        })
}

fn is_ontology(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let extension = name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension);
    if ONTOLOGY_EXTENSIONS.contains(&extension) || name.ends_with(".xml.gz") {
        return true;
    } else if PROSE_EXTENSIONS.contains(&extension) || name.ends_with('~') || name.starts_with("readme") {
        return false;
    }
    let mut start = Vec::new();
    let is_read = File::open(path).and_then(|file| file.take(16 << 10).read_to_end(&mut start)).is_ok();
    // Without its zero bytes, UTF-16 reads as ASCII.
    start.retain(|&byte| byte != 0);
    let start = String::from_utf8_lossy(&start);
    !is_read || SIGNS.iter().any(|sign| start.contains(sign))
}

/// A path as one printable line. Distinct paths get distinct names, which resuming relies on.
pub fn name_of(path: &Path) -> String {
    let mut name = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                _ if std::path::is_separator(c) => name.push('/'),
                _ if c.is_control() || c == '\\' => name.extend(c.escape_default()),
                _ => name.push(c),
            }
        }
        name.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    name.trim_start_matches("./").to_owned()
}
