//! What the queue needs of a database: to run one statement, atomically.
//!
//! The queue's SQL is written once, in the language that SQLite and PostgreSQL share. Each store replaces
//! `{now}` by its clock in milliseconds, and `{skip_locked}` by what keeps two claims off one row.

mod postgres;
mod sqlite;

use std::path::Path;
use std::sync::Arc;

pub use sqlite::FILE as SQLITE_FILE;

use super::QueueError;
use super::signals::Signals;

pub enum Database {
    Sqlite(sqlite::Sqlite),
    Postgres(postgres::Postgres),
}

impl Database {
    pub fn sqlite(folder: &Path) -> Result<Self, QueueError> {
        sqlite::Sqlite::open(folder).map(Self::Sqlite)
    }

    pub async fn postgres(url: &str, signals: Arc<Signals>) -> Result<Self, QueueError> {
        postgres::Postgres::connect(url, signals).await.map(Self::Postgres)
    }

    /// Runs a statement with its `$1`, `$2`, … and returns its rows.
    pub async fn run(&self, sql: &str, parameters: Vec<Value>) -> Result<Vec<Row>, QueueError> {
        match self {
            Self::Sqlite(database) => database.run(sql, parameters).await,
            Self::Postgres(database) => database.run(sql, parameters).await,
        }
    }

    /// Runs a statement that returns one row at most.
    pub async fn one(&self, sql: &str, parameters: Vec<Value>) -> Result<Option<Row>, QueueError> {
        Ok(self.run(sql, parameters).await?.pop())
    }

    /// Returns when all that was run so far would survive a power cut.
    pub async fn flush(&self) -> Result<(), QueueError> {
        match self {
            Self::Sqlite(database) => database.flush().await,
            Self::Postgres(_) => Ok(()),
        }
    }

    /// Takes what was deleted out of the files, where the database does not see to that itself.
    pub async fn purge(&self) -> Result<(), QueueError> {
        match self {
            Self::Sqlite(database) => database.purge().await,
            Self::Postgres(_) => Ok(()),
        }
    }

    /// False if the file has been deleted, so that what is written now would end with the process.
    pub async fn exists(&self) -> bool {
        match self {
            Self::Sqlite(database) => database.exists().await,
            Self::Postgres(_) => true,
        }
    }
}

/// The script that brings a schema from `version` to the last of `migrations`.
fn upgrade(migrations: &[&str], version: i64) -> Result<String, QueueError> {
    let latest = migrations.len();
    let pending = usize::try_from(version).ok().and_then(|done| migrations.get(done..)).ok_or_else(|| {
        QueueError::Broken(format!("its schema has version {version}, and this relowl knows up to {latest}"))
    })?;
    if pending.is_empty() {
        return Ok(String::new());
    }
    Ok(format!("{}\nINSERT INTO relowl_schema VALUES ({latest});", pending.join("\n")))
}

const CREATE_VERSION: &str = "CREATE TABLE IF NOT EXISTS relowl_schema (version BIGINT NOT NULL)";
const READ_VERSION: &str = "SELECT coalesce(max(version), 0) FROM relowl_schema";

/// A parameter or a column. As a parameter, `Null` is of the type text.
#[derive(Debug)]
pub enum Value {
    Null,
    NullInteger,
    Integer(i64),
    Text(String),
    /// Text in which `\uXXXX` may stand for a character, in a database whose encoding lacks it: JSON, or the
    /// name of a file, which never has a backslash of its own.
    Escapable(String),
    Blob(Vec<u8>),
}

impl Value {
    fn escape(&mut self) {
        let Self::Escapable(text) = self else { return };
        let mut escaped = String::with_capacity(text.len());
        for unit in text.encode_utf16() {
            match u8::try_from(unit) {
                Ok(byte) if byte.is_ascii() => escaped.push(byte.into()),
                _ => escaped += &format!("\\u{unit:04x}"),
            }
        }
        *text = escaped;
    }
}

macro_rules! value_from {
    ($($source:ty => |$value:ident| $conversion:expr;)*) => {$(
        impl From<$source> for Value {
            fn from($value: $source) -> Self {
                $conversion
            }
        }
    )*};
}

value_from! {
    i64 => |number| Self::Integer(number);
    std::time::Duration => |time| Self::Integer(i64::try_from(time.as_millis()).unwrap_or(i64::MAX));
    Option<i64> => |number| number.map_or(Self::NullInteger, Self::Integer);
    bool => |truth| Self::Integer(truth.into());
    String => |text| Self::Text(text);
    &str => |text| Self::Text(text.to_owned());
    Option<String> => |text| text.map_or(Self::Null, Self::Text);
    crate::job::JobId => |id| Self::Text(id.to_string());
    &crate::job::Owner => |owner| Self::Text(owner.0.clone());
    Vec<u8> => |bytes| Self::Blob(bytes);
}

/// The parameters of a statement.
macro_rules! values {
    ($($value:expr),* $(,)?) => { vec![$($crate::queue::database::Value::from($value)),*] };
}
pub(super) use values;

/// A row of a result. Its columns are taken from left to right.
pub struct Row(std::vec::IntoIter<Value>);

impl Row {
    pub fn maybe_integer(&mut self) -> Option<i64> {
        if let Some(Value::Integer(number)) = self.0.next() { Some(number) } else { None }
    }

    pub fn maybe_text(&mut self) -> Option<String> {
        if let Some(Value::Text(text)) = self.0.next() { Some(text) } else { None }
    }

    pub fn integer(&mut self) -> Result<i64, QueueError> {
        self.maybe_integer().ok_or_else(mistyped)
    }

    pub fn text(&mut self) -> Result<String, QueueError> {
        self.maybe_text().ok_or_else(mistyped)
    }

    /// The name of a file that was stored as [`Value::Escapable`].
    pub fn name(&mut self) -> Result<String, QueueError> {
        let name = self.text()?;
        if !name.contains('\\') {
            return Ok(name);
        }
        Ok(serde_json::from_str(&format!("\"{}\"", name.replace('"', "\\\"")))?)
    }

    pub fn id(&mut self) -> Result<crate::job::JobId, QueueError> {
        self.text()?.parse().map_err(|_| mistyped())
    }

    pub fn blob(&mut self) -> Result<Vec<u8>, QueueError> {
        if let Some(Value::Blob(bytes)) = self.0.next() { Ok(bytes) } else { Err(mistyped()) }
    }
}

fn mistyped() -> QueueError {
    QueueError::Broken("a column does not hold what the schema says".to_owned())
}
