//! The queue in one SQLite file.
//!
//! Commits go to the write-ahead log without waiting for the disk, which is enough to survive `kill -9`.
//! [`Sqlite::flush`] syncs the log outside the connection's lock, so that a submission that waits for the
//! disk holds up no worker, and the syncs of concurrent submissions overlap.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rusqlite::types::{Assign, ValueRef};
use rusqlite::{Connection, ErrorCode, ToSql, TransactionBehavior, params_from_iter};
use tokio::sync::Mutex;

use super::{CREATE_VERSION, READ_VERSION, Row, Value, upgrade};
use crate::os::blocking;
use crate::queue::QueueError;

const MIGRATIONS: &[&str] =
    &[include_str!("../../../migrations/sqlite/1.sql"), include_str!("../../../migrations/sqlite/2.sql")];

const SETTINGS: &str = "
    PRAGMA auto_vacuum = INCREMENTAL;
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = NORMAL;
    PRAGMA temp_store = MEMORY;
    PRAGMA journal_size_limit = 16777216;";

pub struct Sqlite {
    connection: Arc<Mutex<Connection>>,
    /// SQLite keeps this file in place while any connection is open, and holds no lock on it.
    log: Arc<File>,
}

impl Sqlite {
    pub fn open(folder: &Path) -> Result<Self, QueueError> {
        let mut connection = Connection::open(folder.join("queue.sqlite"))?;
        connection.busy_timeout(Duration::from_secs(10))?;
        connection.set_prepared_statement_cache_capacity(32);
        connection.execute_batch(SETTINGS)?;
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        transaction.execute_batch(CREATE_VERSION)?;
        let version = transaction.query_row(READ_VERSION, [], |row| row.get(0))?;
        transaction.execute_batch(&upgrade(MIGRATIONS, version)?)?;
        transaction.commit()?;
        let log = File::options().write(true).open(folder.join("queue.sqlite-wal"))?;
        crate::os::sync_folder(folder)?;
        Ok(Self { connection: Arc::new(Mutex::new(connection)), log: Arc::new(log) })
    }

    pub async fn run(&self, sql: &str, parameters: Vec<Value>) -> Result<Vec<Row>, QueueError> {
        let sql = sql
            .replace('$', "?")
            .replace("{now}", "CAST(unixepoch('subsec') * 1000 AS INTEGER)")
            .replace("{skip_locked}", "");
        let connection = self.connection.clone().lock_owned().await;
        blocking(move || {
            let mut statement = connection.prepare_cached(&sql)?;
            let width = statement.column_count();
            let rows = statement.query_map(params_from_iter(parameters), |row| {
                let columns = (0..width).map(|index| row.get_ref(index).map(Value::from));
                Ok(Row(columns.collect::<Result<Vec<_>, _>>()?.into_iter()))
            })?;
            Ok(rows.collect::<Result<_, _>>()?)
        })
        .await
    }

    pub async fn flush(&self) -> Result<(), QueueError> {
        let log = self.log.clone();
        Ok(blocking(move || log.sync_data()).await?)
    }
}

impl ToSql for Value {
    fn to_sql(&self, target: Assign) -> rusqlite::Result<()> {
        match self {
            Self::Null | Self::NullInteger => target.assign_null(),
            Self::Integer(number) => number.to_sql(target),
            Self::Text(text) => text.to_sql(target),
            Self::Blob(bytes) => bytes.to_sql(target),
        }
    }
}

impl From<ValueRef<'_>> for Value {
    fn from(column: ValueRef<'_>) -> Self {
        match column {
            ValueRef::Null | ValueRef::Real(_) => Self::Null,
            ValueRef::Integer(number) => Self::Integer(number),
            ValueRef::Text(text) => Self::Text(String::from_utf8_lossy(text).into_owned()),
            ValueRef::Blob(bytes) => Self::Blob(bytes.to_vec()),
        }
    }
}

impl From<rusqlite::Error> for QueueError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => Self::DiskFull,
            Some(ErrorCode::DatabaseBusy | ErrorCode::SystemIoFailure) => {
                Self::Unavailable(error.to_string())
            }
            _ => Self::Broken(error.to_string()),
        }
    }
}
