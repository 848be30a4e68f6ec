//! Opening a connection as libpq does: to each server in turn, with and without TLS as `sslmode` allows.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use tokio::time::timeout;
use tokio_postgres::config::{ChannelBinding, LoadBalanceHosts, SslMode, SslNegotiation, TargetSessionAttrs};
use tokio_postgres::tls::MakeTlsConnect;
use tokio_postgres::{Client, Config, Socket};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::describe;
use super::settings::{Settings, find_password};
use super::tls::{self, Mode};
use crate::os::{self, blocking};

/// How long to wait for a server that is silent, unless the settings say.
const PATIENCE: Duration = Duration::from_secs(10);

/// Where builds of libpq look for the server's socket.
const SOCKET_FOLDERS: [&str; 2] = ["/var/run/postgresql", "/tmp"];

pub type Connection =
    tokio_postgres::Connection<Socket, <MakeRustlsConnect as MakeTlsConnect<Socket>>::Stream>;

struct Server {
    /// Its host and port, for messages.
    name: String,
    config: Config,
    /// Whether to encrypt, for each attempt in order.
    attempts: &'static [SslMode],
}

/// Files are read anew each time, so that a renewed certificate or password needs no restart.
pub async fn connect(settings: Arc<Settings>) -> Result<(Client, Connection), String> {
    let (servers, tls) = blocking(move || {
        let servers = servers(&settings)?;
        let may_encrypt = servers.iter().any(|server| server.attempts != [SslMode::Disable]);
        tls::configure(&settings, may_encrypt).map(|tls| (servers, MakeRustlsConnect::new(tls)))
    })
    .await?;
    let mut failures = Vec::new();
    for Server { name, mut config, attempts } in servers {
        let patience = config.get_connect_timeout().copied().unwrap_or(PATIENCE);
        for mode in attempts {
            match timeout(patience, config.ssl_mode(*mode).connect(tls.clone())).await {
                Ok(Ok(connected)) => return Ok(connected),
                Ok(Err(error)) => failures.push(format!("{name}: {}", describe(&error))),
                Err(_) => {
                    failures.push(format!("{name}: no answer in {patience:?}"));
                    break;
                }
            }
        }
    }
    failures.dedup();
    Err(failures.join("; "))
}

fn servers(settings: &Settings) -> Result<Vec<Server>, String> {
    let (hosts, addresses, ports) = (settings.list("host"), settings.list("hostaddr"), settings.list("port"));
    let count = hosts.len().max(addresses.len()).max(1);
    let fits = |list: &[&str]| list.is_empty() || list.len() == count;
    if !(fits(&hosts) && fits(&addresses) && (fits(&ports) || ports.len() == 1)) {
        return Err("the lists of hosts, addresses and ports differ in length".to_owned());
    }
    let (common, mode) = (common_config(settings)?, Mode::of(settings)?);
    let mut servers = Vec::new();
    for index in 0..count {
        let [host, address, port] =
            [hosts.get(index), addresses.get(index), ports.get(index).or(ports.first())]
                .map(|item| item.copied().filter(|item| !item.is_empty()));
        let port = port.unwrap_or("5432");
        let host = host.or(address).unwrap_or_else(|| local_host(port));
        let mut config = common.clone();
        config.host(host).port(port.parse().map_err(|_| "a port is not a number up to 65535")?);
        if let Some(address) = address {
            config.hostaddr(address.parse().map_err(|_| format!("`{address}` is not an IP address"))?);
        }
        let filed = || filed_password(settings, &common, host, port);
        if let Some(password) = settings.get("password").map(str::to_owned).or_else(filed) {
            config.password(password);
        }
        let attempts: &[_] = match mode {
            _ if host.starts_with('/') && address.is_none() => &[SslMode::Disable],
            Mode::Disable => &[SslMode::Disable],
            Mode::Allow => &[SslMode::Disable, SslMode::Require],
            Mode::Prefer => &[SslMode::Prefer, SslMode::Disable],
            Mode::Require | Mode::VerifyCa | Mode::VerifyFull => &[SslMode::Require],
        };
        servers.push(Server { name: format!("{host}:{port}"), config, attempts });
    }
    if common.get_load_balance_hosts() == LoadBalanceHosts::Random {
        servers.sort_by_cached_key(|_| uuid::Uuid::new_v4());
    }
    Ok(servers)
}

fn local_host(port: &str) -> &'static str {
    let has_socket = |folder: &&str| Path::new(folder).join(format!(".s.PGSQL.{port}")).exists();
    if cfg!(unix) {
        SOCKET_FOLDERS.into_iter().find(has_socket).unwrap_or(SOCKET_FOLDERS[0])
    } else {
        "localhost"
    }
}

fn filed_password(settings: &Settings, config: &Config, host: &str, port: &str) -> Option<String> {
    let path = settings.file("passfile", ".pgpass");
    let passfile = std::fs::read_to_string(&path).ok()?;
    if !os::is_private(&path) {
        tracing::warn!(file = %path.display(), "ignored a password file that others may read");
        return None;
    }
    let host = if SOCKET_FOLDERS.contains(&host) { "localhost" } else { host };
    find_password(&passfile, [host, port, config.get_dbname()?, config.get_user()?])
}

/// What holds for every server.
fn common_config(settings: &Settings) -> Result<Config, String> {
    // A safeguard that cannot be given is refused, not passed over.
    settings.choice("gssencmode", &[("disable", ()), ("prefer", ())])?;
    if let Some(keyword) =
        ["require_auth", "requirepeer"].iter().find(|keyword| settings.get(keyword).is_some())
    {
        return Err(format!("relowl cannot enforce `{keyword}`"));
    }
    let user = match settings.get("user") {
        Some(user) => user.to_owned(),
        None => {
            whoami::username().map_err(|error| format!("name a user, since this one is unknown: {error}"))?
        }
    };
    let name = settings.get("application_name").or(settings.get("fallback_application_name"));
    let mut config = Config::new();
    config
        .dbname(settings.get("dbname").unwrap_or(&user))
        .user(user)
        .application_name(name.unwrap_or("relowl"));
    if let Some(options) = settings.get("options") {
        config.options(options);
    }
    let bindings = [
        ("disable", ChannelBinding::Disable),
        ("prefer", ChannelBinding::Prefer),
        ("require", ChannelBinding::Require),
    ];
    config.channel_binding(settings.choice("channel_binding", &bindings)?.unwrap_or(ChannelBinding::Prefer));
    let negotiations = [("postgres", SslNegotiation::Postgres), ("direct", SslNegotiation::Direct)];
    config.ssl_negotiation(settings.choice("sslnegotiation", &negotiations)?.unwrap_or_default());
    if config.get_ssl_negotiation() == SslNegotiation::Direct && Mode::of(settings)? < Mode::Require {
        return Err("`sslnegotiation=direct` needs an `sslmode` of `require` or more".to_owned());
    }
    let orders = [("disable", LoadBalanceHosts::Disable), ("random", LoadBalanceHosts::Random)];
    config.load_balance_hosts(
        settings.choice("load_balance_hosts", &orders)?.unwrap_or(LoadBalanceHosts::Disable),
    );
    // The queue writes, so a primary must be a writable one, and a standby is of no use.
    let targets = [
        ("any", TargetSessionAttrs::Any),
        ("read-write", TargetSessionAttrs::ReadWrite),
        ("primary", TargetSessionAttrs::ReadWrite),
    ];
    config.target_session_attrs(
        settings.choice("target_session_attrs", &targets)?.unwrap_or(TargetSessionAttrs::Any),
    );
    set_timers(settings, &mut config)?;
    Ok(config)
}

fn set_timers(settings: &Settings, config: &mut Config) -> Result<(), String> {
    // Zero or less stands for the default.
    let positive = |keyword| {
        let number = settings.number::<i32>(keyword)?;
        Ok::<_, String>(number.filter(|number| *number > 0).map(i32::unsigned_abs))
    };
    let time = |keyword, unit: Duration| positive(keyword).map(|count| count.map(|count| count * unit));
    let second = Duration::from_secs(1);
    config.connect_timeout(time("connect_timeout", second)?.unwrap_or(PATIENCE));
    config.tcp_user_timeout(time("tcp_user_timeout", second / 1000)?.unwrap_or(3 * PATIENCE));
    config.keepalives(settings.number::<i32>("keepalives")? != Some(0));
    config.keepalives_idle(time("keepalives_idle", second)?.unwrap_or(PATIENCE));
    if let Some(interval) = time("keepalives_interval", second)? {
        config.keepalives_interval(interval);
    }
    if let Some(count) = positive("keepalives_count")?.or(positive("keepalives_retries")?) {
        config.keepalives_retries(count);
    }
    Ok(())
}
