//! Which file of the corpus a table from elsewhere means by a name.
//!
//! A name is never matched by its end alone, or `pets.ofn` would answer for a missing `broken/pets.ofn`.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::corpus::{ORE_FOLDER, name_of};
use super::row::Row;

/// The rows of a run, under the names that one table may have for them.
pub struct Names<'a> {
    rows: HashMap<&'a str, &'a Row>,
    folder: &'a Path,
    /// What the folder is called, as it was given and with its links resolved.
    folder_names: Vec<String>,
    /// The folders within the corpus from which the table may start its paths.
    starts: Vec<PathBuf>,
    /// The table's own names, each of which keeps the row of that very name for itself.
    taken: HashSet<String>,
}

impl<'a> Names<'a> {
    pub fn new(folder: &'a Path, rows: &'a [Row], table_path: &Path, table: &[Row]) -> Self {
        let real_folder = folder.canonicalize().unwrap_or_default();
        let real_table = table_path.canonicalize().unwrap_or_default();
        let beside_table = real_table.parent().and_then(|parent| parent.strip_prefix(&real_folder).ok());
        let folder_names = [folder, &real_folder].into_iter().filter_map(Path::file_name);
        Self {
            rows: rows.iter().map(|row| (row.file.as_str(), row)).collect(),
            folder,
            folder_names: folder_names.map(|name| name_of(name.as_ref())).collect(),
            starts: beside_table.into_iter().chain([Path::new(ORE_FOLDER)]).map(Path::to_owned).collect(),
            taken: table.iter().map(|row| tidy(&row.file)).collect(),
        }
    }

    pub fn find(&self, name: &str) -> Option<&'a Row> {
        let tidied = tidy(name);
        let exact = [name.trim_start_matches("./"), &tidied].into_iter().find_map(|name| self.rows.get(name));
        if let Some(row) = exact {
            return Some(row);
        }
        let lower = self.starts.iter().map(|start| format!("{}/{tidied}", name_of(start)));
        let mut readings = self.past_the_folder(&tidied).into_iter().chain(lower);
        readings
            .find_map(|name| self.rows.get(name.as_str()).filter(|_| !self.taken.contains(&name)))
            .copied()
    }

    /// The rest of a path that leads through the corpus's folder, on this machine or another.
    fn past_the_folder(&self, path: &str) -> Option<String> {
        let segments: Vec<&str> = path.split('/').collect();
        let is_inside = !matches!(segments[0], "" | "..") && self.folder.join(segments[0]).is_dir();
        let position =
            segments.iter().position(|segment| self.folder_names.iter().any(|name| name == segment));
        position.filter(|_| !is_inside).map(|position| segments[position + 1..].join("/"))
    }
}

fn tidy(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches("./").to_owned()
}
