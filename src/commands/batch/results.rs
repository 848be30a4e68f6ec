//! The results file: one line for each row, written whole as soon as the row is known.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::row::Row;

/// What makes a spreadsheet run a cell as a formula.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

/// The columns that every version has written.
const FIRST_COLUMNS: &str = "file,verdict,reason,bytes,axioms,expressivity,read_ms,map_ms,solve_ms,wall_ms,\
    peak_memory_bytes,format,warnings,unsatisfiable_classes,message";

pub struct Results {
    sink: Box<dyn Write>,
    is_json: bool,
    pub rows: Vec<Row>,
}

impl Results {
    /// Starts the results anew. Those that it replaces are backed up.
    pub fn create(path: &Path, is_json: bool) -> Result<Self> {
        if has_content(path) {
            back_up(path)?;
        }
        Self::start(Box::new(File::create(path).with_context(|| cannot_write(path))?), is_json)
    }

    pub fn start(mut sink: Box<dyn Write>, is_json: bool) -> Result<Self> {
        if !is_json {
            writeln!(sink, "{}", header()?)?;
        }
        Ok(Self { sink, is_json, rows: Vec::new() })
    }

    /// Goes on from `rows`. They replace the file in one step, so that a crash leaves the old rows or the new.
    pub fn resume(path: &Path, is_json: bool, rows: Vec<Row>) -> Result<Self> {
        let rewrite = || -> Result<Self> {
            let path = path.canonicalize()?;
            let draft = path.with_added_extension("relowl-draft");
            let file = File::create(&draft)?;
            file.set_permissions(path.metadata()?.permissions())?;
            let mut results = Self::start(Box::new(file.try_clone()?), is_json)?;
            rows.into_iter().try_for_each(|row| results.add(row))?;
            file.sync_all()?;
            fs::rename(draft, path)?;
            Ok(results)
        };
        rewrite().with_context(|| cannot_write(path))
    }

    pub fn add(&mut self, row: Row) -> Result<()> {
        let line =
            if self.is_json { serde_json::to_string(&row)? + "\n" } else { to_csv(&defused(&row), false)? };
        self.sink
            .write_all(line.as_bytes())
            .and_then(|()| self.sink.flush())
            .context("cannot write a result")?;
        self.rows.push(row);
        Ok(())
    }
}

/// The rows that a run left. A last line without its end was cut by a crash, and is dropped.
pub fn read(path: &Path, is_json: bool) -> Result<Vec<Row>> {
    let bytes = fs::read(path)?;
    let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
    let text = str::from_utf8(&bytes[..whole])?.trim_start_matches('\u{feff}');
    let start = if is_json { "{\"file\":" } else { FIRST_COLUMNS };
    let is_ours = if whole == 0 {
        start.as_bytes().starts_with(&bytes) || bytes.starts_with(start.as_bytes())
    } else {
        text.starts_with(start)
    };
    ensure!(is_ours, "it does not hold the results of `relowl batch`");
    let mut rows: Vec<Row> = if is_json {
        serde_json::Deserializer::from_str(text).into_iter().collect::<Result<_, _>>()?
    } else {
        csv::Reader::from_reader(text.as_bytes()).deserialize().collect::<Result<_, _>>()?
    };
    rows.iter_mut().for_each(|row| row.file = row.file.trim_start_matches("./").to_owned());
    Ok(rows)
}

pub fn is_named_as_json(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    ["jsonl", "ndjson", "json"].iter().any(|known| extension == *known)
}

pub fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
}

/// Keeps a copy as `NAME.bak`.
pub fn back_up(path: &Path) -> Result<()> {
    let backup = path.with_added_extension("bak");
    fs::copy(path, &backup).with_context(|| cannot_write(&backup))?;
    eprintln!("note: the earlier results are now in {}", backup.display());
    Ok(())
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

fn header() -> Result<String> {
    Ok(to_csv(&Row::default(), true)?.lines().next().unwrap_or_default().to_owned())
}

fn to_csv(row: &Row, with_header: bool) -> Result<String> {
    let mut writer = csv::WriterBuilder::new().has_headers(with_header).from_writer(Vec::new());
    writer.serialize(row)?;
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// Keeps the user's text from being a formula. With `./` before it, a file's name is still its path.
fn defused(row: &Row) -> Row {
    let guard = |text: &str, prefix: &str| {
        if text.trim_start().starts_with(FORMULA_STARTS) {
            format!("{prefix}{text}")
        } else {
            text.to_owned()
        }
    };
    let message = row.message.as_deref().map(|message| guard(message, "'"));
    Row { file: guard(&row.file, "./"), message, ..row.clone() }
}
