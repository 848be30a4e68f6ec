//! The queue in PostgreSQL, shared by any number of processes.

use std::error::Error;
use std::future::poll_fn;
use std::sync::Arc;
use std::time::Duration;

use deadpool_postgres::{Manager, Pool, PoolError, Runtime};
use tokio_postgres::config::SslMode;
use tokio_postgres::error::SqlState;
use tokio_postgres::types::{ToSql, Type};
use tokio_postgres::{AsyncMessage, Config};
use tokio_postgres_rustls::MakeRustlsConnect;
use tokio_util::task::AbortOnDropHandle;

use super::{CREATE_VERSION, READ_VERSION, Row, Value, upgrade};
use crate::queue::QueueError;
use crate::queue::signals::Signals;

const MIGRATIONS: &[&str] =
    &[include_str!("../../../migrations/postgres/1.sql"), include_str!("../../../migrations/postgres/2.sql")];

/// The advisory lock under which processes that start together migrate one at a time: "relowl" in ASCII.
const MIGRATION_LOCK: i64 = 0x7265_6c6f_776c;

const CONNECTIONS: usize = 8;

/// How long to wait for a connection, or for a peer that has gone silent.
const PATIENCE: Duration = Duration::from_secs(10);

pub struct Postgres {
    pool: Pool,
    _listener: AbortOnDropHandle<()>,
}

impl Postgres {
    pub async fn connect(url: &str, signals: Arc<Signals>) -> Result<Self, QueueError> {
        let (config, tls) = configure(url)?;
        let pool = Pool::builder(Manager::new(config.clone(), tls.clone()))
            .max_size(CONNECTIONS)
            .runtime(Runtime::Tokio1)
            .wait_timeout(Some(PATIENCE))
            .create_timeout(Some(PATIENCE))
            .build()
            .map_err(|error| QueueError::Broken(error.to_string()))?;
        migrate(&pool).await?;
        let listener = tokio::spawn(async move {
            loop {
                if let Err(error) = listen(&config, tls.clone(), &signals).await {
                    tracing::debug!(%error, "not receiving notifications");
                }
                tokio::time::sleep(Duration::from_secs(1)).await;
            }
        });
        Ok(Self { pool, _listener: AbortOnDropHandle::new(listener) })
    }

    pub async fn run(&self, sql: &str, parameters: Vec<Value>) -> Result<Vec<Row>, QueueError> {
        let sql = sql
            .replace("{now}", "(extract(epoch FROM now()) * 1000)::bigint")
            .replace("{skip_locked}", "FOR UPDATE SKIP LOCKED");
        let (parameters, types): (Vec<_>, Vec<_>) = parameters.iter().map(typed).unzip();
        let client = self.pool.get().await?;
        let statement = client.prepare_typed_cached(&sql, &types).await?;
        client.query(&statement, &parameters).await?.iter().map(read_row).collect()
    }
}

/// TLS is used when the URL requires it, and then the certificate is always verified.
fn configure(url: &str) -> Result<(Config, MakeRustlsConnect), QueueError> {
    let mut config: Config = url
        .replace("sslmode=verify-full", "sslmode=require")
        .parse()
        .map_err(|error| QueueError::Broken(describe(&error)))?;
    config.application_name("relowl").connect_timeout(PATIENCE);
    config.keepalives_idle(PATIENCE).tcp_user_timeout(3 * PATIENCE);
    let mut roots = rustls::RootCertStore::empty();
    if config.get_ssl_mode() == SslMode::Require {
        roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
    } else {
        config.ssl_mode(SslMode::Disable);
    }
    #[expect(deprecated, reason = "it lacks post-quantum key exchange, but is far lighter to build")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let tls = rustls::ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(|error| QueueError::Broken(error.to_string()))?
        .with_root_certificates(roots)
        .with_no_client_auth();
    Ok((config, MakeRustlsConnect::new(tls)))
}

async fn migrate(pool: &Pool) -> Result<(), QueueError> {
    let mut client = pool.get().await?;
    let transaction = client.transaction().await?;
    transaction.execute("SELECT pg_advisory_xact_lock($1)", &[&MIGRATION_LOCK]).await?;
    transaction.batch_execute(CREATE_VERSION).await?;
    let version = transaction.query_one(READ_VERSION, &[]).await?.try_get(0)?;
    transaction.batch_execute(&upgrade(MIGRATIONS, version)?).await?;
    Ok(transaction.commit().await?)
}

/// Passes on the notifications of the schema's trigger until the connection ends.
async fn listen(config: &Config, tls: MakeRustlsConnect, signals: &Signals) -> Result<(), QueueError> {
    let (client, mut connection) = config.connect(tls).await?;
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
        Value::Text(text) => (text, Type::TEXT),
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
            _ => Self::Unavailable(describe(&error)),
        }
    }
}

impl From<PoolError> for QueueError {
    fn from(error: PoolError) -> Self {
        match error {
            PoolError::Backend(error) => error.into(),
            other => Self::Unavailable(other.to_string()),
        }
    }
}
