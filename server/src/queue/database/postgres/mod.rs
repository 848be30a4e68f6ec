//! The queue in PostgreSQL, shared by any number of processes.

mod connect;
mod settings;
mod tls;
mod verifier;

use std::error::Error;
use std::future::poll_fn;
use std::sync::Arc;
use std::time::Duration;

use connect::connect;
use deadpool::Runtime;
use deadpool::managed::{self, Metrics, Object, PoolError, RecycleError, RecycleResult};
use deadpool_postgres::ClientWrapper;
use settings::Settings;
use tokio::time::timeout;
use tokio_postgres::AsyncMessage;
use tokio_postgres::error::SqlState;
use tokio_postgres::types::{ToSql, Type};
use tokio_util::task::AbortOnDropHandle;
use tracing::{debug, warn};

use super::{CREATE_VERSION, READ_VERSION, Row, Value, upgrade};
use crate::queue::QueueError;
use crate::queue::signals::Signals;

const MIGRATIONS: &[&str] = &[
    include_str!("../../../../migrations/postgres/1.sql"),
    include_str!("../../../../migrations/postgres/2.sql"),
];

/// The advisory lock under which processes that start together migrate one at a time: "relowl" in ASCII.
const MIGRATION_LOCK: i64 = 0x7265_6c6f_776c;

const CONNECTIONS: usize = 8;

/// How long a statement waits for one of the connections.
const TURN: Duration = Duration::from_secs(5);

/// Limits for each session, unless the operator has set others. They turn a locked table into a 503.
const TIMEOUTS: &str = "
    SELECT set_config(name, wanted, false)
    FROM (VALUES ('lock_timeout', '3s'), ('statement_timeout', '30s')) AS limits (name, wanted)
    WHERE current_setting(name) = '0'";

/// How long to wait for a server that does not even keep to those limits.
const PATIENCE: Duration = Duration::from_secs(35);

/// The classes of SQLSTATE for which the same statement would fail again: an unsupported feature, bad data, a
/// constraint, a missing object or right, a limit of the program, and an error raised by a trigger.
const PERMANENT: [&str; 6] = ["0A", "22", "23", "42", "54", "P0"];

type Pool = managed::Pool<Sessions>;

pub struct Postgres {
    pool: Pool,
    _listener: AbortOnDropHandle<()>,
}

impl Postgres {
    pub async fn connect(url: &str, signals: Arc<Signals>) -> Result<Self, QueueError> {
        let settings =
            Arc::new(Settings::read(url, |name| std::env::var(name).ok()).map_err(QueueError::Broken)?);
        if tls::is_unverified(&settings) {
            warn!(
                "without a root certificate, sslmode=require does not verify the database; verify-full does"
            );
        }
        let pool = Pool::builder(Sessions(settings.clone()))
            .max_size(CONNECTIONS)
            .runtime(Runtime::Tokio1)
            .wait_timeout(Some(TURN))
            .build()
            .map_err(|error| QueueError::Broken(error.to_string()))?;
        migrate(&pool).await?;
        let listener = tokio::spawn(async move {
            loop {
                if let Err(error) = listen(settings.clone(), &signals).await {
                    debug!(%error, "not receiving notifications");
                }
                tokio::time::sleep(Duration::from_secs(1)).await;
            }
        });
        Ok(Self { pool, _listener: AbortOnDropHandle::new(listener) })
    }

    pub async fn run(&self, sql: &str, mut parameters: Vec<Value>) -> Result<Vec<Row>, QueueError> {
        let sql = sql
            .replace("{now}", "(extract(epoch FROM now()) * 1000)::bigint")
            .replace("{skip_locked}", "FOR UPDATE SKIP LOCKED");
        let client = self.pool.get().await?;
        let asking = async {
            match query(&client, &sql, &parameters).await {
                Err(error) if error.code() == Some(&SqlState::UNTRANSLATABLE_CHARACTER) => {
                    parameters.iter_mut().for_each(Value::escape);
                    query(&client, &sql, &parameters).await
                }
                rows => rows,
            }
        };
        let error = match timeout(PATIENCE, asking).await {
            Ok(Ok(rows)) => return rows.iter().map(read_row).collect(),
            Ok(Err(error)) if error.code() != Some(&SqlState::READ_ONLY_SQL_TRANSACTION) => {
                return Err(error.into());
            }
            Ok(Err(error)) => error.into(),
            Err(_) => QueueError::Unavailable(format!("no answer in {PATIENCE:?}")),
        };
        // A new connection may find the server that has taken over.
        drop(Object::take(client));
        Err(error)
    }
}

async fn query(
    client: &ClientWrapper,
    sql: &str,
    parameters: &[Value],
) -> Result<Vec<tokio_postgres::Row>, tokio_postgres::Error> {
    let (parameters, types): (Vec<_>, Vec<_>) = parameters.iter().map(typed).unzip();
    client.query(&client.prepare_typed_cached(sql, &types).await?, &parameters).await
}

/// Makes the pool's connections.
struct Sessions(Arc<Settings>);

impl managed::Manager for Sessions {
    type Type = ClientWrapper;
    type Error = QueueError;

    async fn create(&self) -> Result<ClientWrapper, QueueError> {
        let (client, connection) = connect(self.0.clone()).await.map_err(QueueError::Unavailable)?;
        let talking = tokio::spawn(async move {
            if let Err(error) = connection.await {
                warn!(error = describe(&error), "lost a connection to the database");
            }
        });
        let client = ClientWrapper::new(client, talking);
        let set = timeout(PATIENCE, client.batch_execute(TIMEOUTS)).await;
        set.map_err(|elapsed| QueueError::Unavailable(elapsed.to_string()))??;
        Ok(client)
    }

    async fn recycle(&self, client: &mut ClientWrapper, _: &Metrics) -> RecycleResult<QueueError> {
        if client.is_closed() { Err(RecycleError::message("closed")) } else { Ok(()) }
    }
}

async fn migrate(pool: &Pool) -> Result<(), QueueError> {
    let mut client = pool.get().await?;
    let transaction = client.transaction().await?;
    transaction.batch_execute("SET LOCAL lock_timeout = 0; SET LOCAL statement_timeout = 0").await?;
    transaction.execute("SELECT pg_advisory_xact_lock($1)", &[&MIGRATION_LOCK]).await?;
    transaction.batch_execute(CREATE_VERSION).await?;
    let version = transaction.query_one(READ_VERSION, &[]).await?.try_get(0)?;
    transaction.batch_execute(&upgrade(MIGRATIONS, version)?).await?;
    Ok(transaction.commit().await?)
}

/// Passes on the notifications of the schema's trigger until the connection ends.
async fn listen(settings: Arc<Settings>, signals: &Signals) -> Result<(), QueueError> {
    let (client, mut connection) = connect(settings).await.map_err(QueueError::Unavailable)?;
    let relay = async {
        while let Some(message) = poll_fn(|context| connection.poll_message(context)).await {
            if let AsyncMessage::Notification(notification) = message? {
                match notification.payload().parse() {
                    Ok(id) => signals.ended(id).notify_waiters(),
                    Err(_) => signals.work.notify_one(),
                }
            }
        }
        Ok(())
    };
    tokio::try_join!(client.batch_execute("LISTEN relowl"), relay)?;
    Ok(())
}

fn typed(value: &Value) -> (&(dyn ToSql + Sync), Type) {
    match value {
        Value::Null => (&None::<&str>, Type::TEXT),
        Value::NullInteger => (&None::<i64>, Type::INT8),
        Value::Integer(number) => (number, Type::INT8),
        Value::Text(text) | Value::Escapable(text) => (text, Type::TEXT),
        Value::Blob(bytes) => (bytes, Type::BYTEA),
    }
}

fn read_row(row: &tokio_postgres::Row) -> Result<Row, QueueError> {
    let columns = row.columns().iter().enumerate().map(|(index, column)| {
        let value = match *column.type_() {
            Type::INT8 => row.try_get::<_, Option<_>>(index)?.map(Value::Integer),
            Type::BYTEA => row.try_get::<_, Option<_>>(index)?.map(Value::Blob),
            _ => row.try_get::<_, Option<_>>(index)?.map(Value::Text),
        };
        Ok(value.unwrap_or(Value::Null))
    });
    Ok(Row(columns.collect::<Result<Vec<_>, QueueError>>()?.into_iter()))
}

/// The driver's own message is as bare as "db error"; the cause is in its source.
fn describe(error: &tokio_postgres::Error) -> String {
    error.source().map_or_else(|| error.to_string(), |cause| format!("{error}: {cause}"))
}

impl From<tokio_postgres::Error> for QueueError {
    fn from(error: tokio_postgres::Error) -> Self {
        match error.code() {
            Some(&SqlState::DISK_FULL) => Self::DiskFull,
            Some(state) if PERMANENT.iter().any(|class| state.code().starts_with(class)) => {
                Self::Broken(describe(&error))
            }
            _ => Self::Unavailable(describe(&error)),
        }
    }
}

impl From<PoolError<Self>> for QueueError {
    fn from(error: PoolError<Self>) -> Self {
        match error {
            PoolError::Backend(error) => error,
            other => Self::Unavailable(other.to_string()),
        }
    }
}
