//! Connecting to PostgreSQL as `psql` does, and living with a database that is in trouble.
//!
//! `RELOWL_TEST_DATABASE_FILES` is the folder with the server's socket and with what `certificates.sh` makes.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::UNIX_EPOCH;

use crate::client::{CONSISTENT, INCONSISTENT};
use crate::cluster::{DATABASE, setting};
use crate::harness::{Server, command, folder, until};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Link {
    Encrypted,
    Plain,
    Refused,
}
use Link::{Encrypted, Plain, Refused};

/// A new database, in which anyone may do anything.
struct Database {
    name: String,
    url: String,
}

fn psql(url: &str) -> Command {
    let mut psql = Command::new("psql");
    psql.args(["--no-psqlrc", "--no-password", "--quiet", "--tuples-only", "--no-align", "--dbname", url]);
    psql
}

fn sql(url: &str, statement: &str) -> String {
    let output = psql(url).args(["--command", statement]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap().trim().to_owned()
}

/// Runs a statement in the database that the server started with.
fn administer(statement: &str) -> String {
    sql(&setting("RELOWL_TEST_DATABASE_URL"), statement)
}

impl Database {
    fn new(encoding: &str) -> Self {
        let name = format!("test_{}", UNIX_EPOCH.elapsed().unwrap().as_nanos());
        administer(&format!("CREATE DATABASE {name} TEMPLATE template0 ENCODING '{encoding}' LOCALE 'C'"));
        Self { url: format!("{}?dbname={name}", setting("RELOWL_TEST_DATABASE_URL")), name }
    }

    fn serve(&self) -> Server {
        Server::start(&["--database-url", &self.url])
    }

    /// How relowl connects, after checking that `psql` does the same. Words in capitals are variables.
    fn link(&self, settings: &str) -> Link {
        let files = setting("RELOWL_TEST_DATABASE_FILES");
        let (home, port) = (folder(), administer("SHOW port"));
        // Both refuse a file of passwords that is not private, and libpq a key that is another user's.
        for name in ["client.key", "passwords"] {
            fs::copy(format!("{files}/{name}"), home.path().join(name)).unwrap();
        }
        let settings = settings.replace('@', &files).replace('~', home.path().to_str().unwrap());
        let (variables, keywords): (Vec<_>, Vec<_>) =
            settings.split("; ").partition(|word| word.starts_with("PG"));
        let usual =
            [("PGHOST", "127.0.0.1"), ("PGPORT", &port), ("PGUSER", "postgres"), ("PGDATABASE", &self.name)];
        let label = home.path().to_str().unwrap();
        let text = format!("application_name={label} {}", keywords.join(" "));
        let set_up = |command: &mut Command| {
            command
                .envs(usual)
                .envs(variables.iter().filter_map(|word| word.split_once('=')))
                .env("HOME", label);
        };
        let query = format!(
            "SELECT DISTINCT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) WHERE application_name = '{label}'"
        );
        let read = |ssl: &str| if ssl.trim() == "t" { Encrypted } else { Plain };

        let mut relowl = command("serve", home.path());
        set_up(relowl.args(["--workers=0", "--database-url", &text]));
        let ours = Server::try_spawn(&mut relowl, home.clone()).map(|_server| read(&administer(&query)));
        let mut peer = psql(&text);
        set_up(peer.args(["--command", "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()"]));
        let peer = peer.output().unwrap();
        let theirs =
            if peer.status.success() { read(&String::from_utf8_lossy(&peer.stdout)) } else { Refused };
        assert_eq!(ours.clone().unwrap_or(Refused), theirs, "{settings}\n{ours:?}\n{peer:?}");
        theirs
    }

    #[track_caller]
    fn assert_links(&self, cases: &[(&str, Link)]) {
        for (settings, expected) in cases {
            assert_eq!(self.link(settings), *expected, "{settings}");
        }
    }
}

/// Changes a setting of the server until it is dropped.
struct Changed(&'static str);

impl Changed {
    fn to(name: &'static str, value: &str) -> Self {
        administer(&format!("ALTER SYSTEM SET {name} = '{value}'"));
        administer("SELECT pg_reload_conf()");
        until("the server has reloaded", || (administer(&format!("SHOW {name}")) == value).then_some(()));
        Self(name)
    }
}

impl Drop for Changed {
    fn drop(&mut self) {
        let changed = administer(&format!("SHOW {}", self.0));
        administer(&format!("ALTER SYSTEM RESET {}", self.0));
        administer("SELECT pg_reload_conf()");
        until("the server has reloaded", || {
            (administer(&format!("SHOW {}", self.0)) != changed).then_some(())
        });
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn connections_are_made_as_psql_makes_them() {
    let (_turn, database) = (DATABASE.lock(), Database::new("UTF8"));
    for role in ["only_tls", "only_plain", "with_password", "with_certificate"] {
        administer(&format!(
            "DROP ROLE IF EXISTS {role}; CREATE ROLE {role} LOGIN SUPERUSER PASSWORD 'open sesame'"
        ));
    }
    database.assert_links(&[
        ("", Encrypted),
        ("sslmode=disable", Plain),
        ("PGSSLMODE=disable; sslmode=require", Encrypted),
        ("sslmode=allow", Plain),
        ("sslmode=allow user=only_tls", Encrypted),
        ("sslmode=prefer user=only_plain", Plain),
        ("PGSSLMODE=require; user=only_plain", Refused),
        ("sslmode=requier", Refused),
        ("sslmode=require host=@", Plain),
        ("sslmode=require sslrootcert=@/stranger.crt", Refused),
        ("sslmode=verify-ca", Refused),
        ("PGSSLROOTCERT=@/root.crt; sslmode=verify-ca", Encrypted),
        ("sslmode=verify-ca sslrootcert=@/root.crt sslcrl=@/revoked.crl", Refused),
        ("sslmode=verify-full sslrootcert=@/root.crt", Refused),
        ("sslmode=verify-full sslrootcert=@/root.crt host=localhost", Encrypted),
        ("sslmode=verify-full sslrootcert=@/root.crt host=other.example hostaddr=127.0.0.1", Refused),
        ("sslmode=verify-full host=localhost", Refused),
        ("user=with_password", Refused),
        ("PGPASSWORD=open sesame; user=with_password channel_binding=require", Encrypted),
        ("PGPASSFILE=~/passwords; user=with_password", Encrypted),
        ("user=with_certificate", Refused),
        ("user=with_certificate sslcert=@/client.crt sslkey=~/client.key", Encrypted),
        ("host=~,127.0.0.1 target_session_attrs=primary gssencmode=disable keepalives_count=3", Encrypted),
    ]);
    let _off = Changed::to("ssl", "off");
    database.assert_links(&[("", Plain), ("PGSSLMODE=require", Refused)]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn home_made_certificates_are_verified_as_psql_verifies_them() {
    let (_turn, database) = (DATABASE.lock(), Database::new("UTF8"));
    let files = setting("RELOWL_TEST_DATABASE_FILES");
    for (name, root, verified) in [
        ("self-signed", "self-signed", Encrypted),
        ("common-name", "root", Encrypted),
        ("version-1", "root", Encrypted),
        ("expired", "root", Refused),
    ] {
        let _presented = Changed::to("ssl_cert_file", &format!("{files}/{name}.crt"));
        database.assert_links(&[
            ("sslmode=require ssl_max_protocol_version=TLSv1.2", Encrypted),
            (&format!("sslmode=verify-full sslrootcert=@/{root}.crt host=localhost"), verified),
            (&format!("sslmode=verify-full sslrootcert=@/{root}.crt"), Refused),
            ("sslmode=verify-ca sslrootcert=@/stranger.crt", Refused),
        ]);
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn without_a_root_verify_full_trusts_the_system() {
    let (_turn, database, data) = (DATABASE.lock(), Database::new("UTF8"), folder());
    for more in ["sslmode=verify-full", "sslrootcert=system"] {
        let mut relowl = command("serve", data.path());
        relowl
            .env("SSL_CERT_FILE", setting("RELOWL_TEST_DATABASE_FILES") + "/root.crt")
            .env("HOME", data.path());
        relowl.env("RELOWL_DATABASE_URL", format!("{}&host=localhost&{more}", database.url));
        assert_eq!(Server::spawn(&mut relowl, data.clone()).check("", CONSISTENT).verdict(), "consistent");
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_locked_table_holds_up_no_request() {
    let (_turn, database) = (DATABASE.lock(), Database::new("UTF8"));
    let server = database.serve();
    let mut holder = psql(&database.url).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    writeln!(holder.stdin.as_ref().unwrap(), "BEGIN; LOCK relowl_jobs; SELECT 'locked';").unwrap();
    assert_eq!(BufReader::new(holder.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "locked");
    // The lock stays until all of them are answered.
    std::thread::scope(|scope| {
        for _ in 0..12 {
            scope.spawn(|| drop(server.check("", CONSISTENT).problem(503).to_owned()));
        }
        server.get("/readyz").problem(503);
        assert!(server.get("/metrics").text.contains("relowl_resident_memory_bytes"));
    });
    holder.wait().unwrap();
    server.until_readiness(200);
    assert_eq!(server.check("", CONSISTENT).verdict(), "consistent");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_read_only_database_is_not_ready() {
    let (_turn, database) = (DATABASE.lock(), Database::new("UTF8"));
    let (server, name) = (database.serve(), &database.name);
    administer(&format!("ALTER DATABASE {name} SET default_transaction_read_only = on"));
    administer(&format!(
        "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = '{name}'"
    ));
    until("the server finds out", || {
        server.get("/readyz").problem(503);
        server.logged("not ready").pop().filter(|event| event.to_string().contains("read-only"))
    });
    server.check("", CONSISTENT).problem(503);
    administer(&format!("ALTER DATABASE {name} RESET default_transaction_read_only"));
    server.until_readiness(200);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn text_outside_the_encoding_of_the_database_is_kept() {
    let (_turn, database) = (DATABASE.lock(), Database::new("LATIN1"));
    let server = database.serve();
    let answer = server.check("explain&name=%D9%82%22%F0%9F%90%88.ofn", INCONSISTENT.replace("Cat", "قطة"));
    assert!(answer.json["justifications"][0][0]["axiom"].as_str().unwrap().contains("قطة"), "{answer:?}");
    assert_eq!(server.jobs(9)[0]["name"], "ق\"🐈.ofn");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_result_that_the_database_refuses_fails_its_job_at_once() {
    let (_turn, database) = (DATABASE.lock(), Database::new("UTF8"));
    let server = database.serve();
    sql(&database.url, "ALTER TABLE relowl_jobs ADD CHECK (verdict <> 'inconsistent' AND name <> 'refused')");
    let job = server.wait(&server.submit("", INCONSISTENT));
    assert_eq!((&job["status"], &job["attempts"]), (&"failed".into(), &1.into()));
    assert!(job["error"]["detail"].as_str().unwrap().contains("refused to store"));
    server.check("name=refused", CONSISTENT).problem(500);
    assert_eq!(server.check("", CONSISTENT).verdict(), "consistent");
}
