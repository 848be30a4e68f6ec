//! What `psql` would make of a connection string: its own keywords, then those of a service file, then the
//! `PG…` variables.

use std::collections::HashMap;
use std::path::PathBuf;
use std::str::FromStr;

use percent_encoding::percent_decode_str;

/// The keywords of libpq that have a variable.
const VARIABLES: &[(&str, &str)] = &[
    ("application_name", "PGAPPNAME"),
    ("channel_binding", "PGCHANNELBINDING"),
    ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ("dbname", "PGDATABASE"),
    ("gssencmode", "PGGSSENCMODE"),
    ("host", "PGHOST"),
    ("hostaddr", "PGHOSTADDR"),
    ("load_balance_hosts", "PGLOADBALANCEHOSTS"),
    ("options", "PGOPTIONS"),
    ("passfile", "PGPASSFILE"),
    ("password", "PGPASSWORD"),
    ("port", "PGPORT"),
    ("require_auth", "PGREQUIREAUTH"),
    ("requirepeer", "PGREQUIREPEER"),
    ("requiressl", "PGREQUIRESSL"),
    ("service", "PGSERVICE"),
    ("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION"),
    ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION"),
    ("sslcert", "PGSSLCERT"),
    ("sslcertmode", "PGSSLCERTMODE"),
    ("sslcrl", "PGSSLCRL"),
    ("sslcrldir", "PGSSLCRLDIR"),
    ("sslkey", "PGSSLKEY"),
    ("sslmode", "PGSSLMODE"),
    ("sslnegotiation", "PGSSLNEGOTIATION"),
    ("sslrootcert", "PGSSLROOTCERT"),
    ("sslsni", "PGSSLSNI"),
    ("target_session_attrs", "PGTARGETSESSIONATTRS"),
    ("user", "PGUSER"),
];

/// The other keywords. Those of the second list change nothing here.
const WITHOUT_VARIABLE: &str = "fallback_application_name keepalives keepalives_count keepalives_idle \
    keepalives_interval keepalives_retries tcp_user_timeout";
const WITHOUT_EFFECT: &str = "client_encoding gssdelegation gsslib krbsrvname max_protocol_version \
    min_protocol_version sslcompression sslpassword";

type Keywords = HashMap<String, String>;

/// No message quotes a value that could be part of a mistyped password.
pub struct Settings {
    keywords: Keywords,
    home: PathBuf,
}

impl Settings {
    /// Reads a URL, a list of `keyword=value`, or the bare name of a database.
    pub fn read(text: &str, variable: impl Fn(&str) -> Option<String>) -> Result<Self, String> {
        let mut keywords = match text.split_once("://") {
            Some(("postgres" | "postgresql", rest)) => read_url(rest)?,
            _ if text.contains('=') => read_pairs(text)?,
            Some(_) => return Err("a URL must start with postgres:// or postgresql://".to_owned()),
            None if text.is_empty() => Keywords::new(),
            None => Keywords::from([("dbname".to_owned(), text.to_owned())]),
        };
        let home = variable("HOME").map(PathBuf::from).or_else(std::env::home_dir).unwrap_or_default();
        if let Some(service) = keywords.get("service").cloned().or_else(|| variable("PGSERVICE")) {
            let own = variable("PGSERVICEFILE").map_or_else(|| home.join(".pg_service.conf"), PathBuf::from);
            let shared = variable("PGSYSCONFDIR").unwrap_or_else(|| "/etc/postgresql-common".to_owned());
            let files = [own, PathBuf::from(shared).join("pg_service.conf")];
            let section =
                files.iter().find_map(|file| read_service(&std::fs::read_to_string(file).ok()?, &service));
            let mut defaults = section.ok_or_else(|| format!("no service file defines `{service}`"))?;
            defaults.extend(keywords);
            keywords = defaults;
        }
        if let Some(unknown) = keywords.keys().find(|keyword| !is_known(keyword)) {
            return Err(format!("`{unknown}` is not a connection option that relowl knows"));
        }
        for (keyword, name) in VARIABLES {
            if let Some(value) = variable(name) {
                keywords.entry((*keyword).to_owned()).or_insert(value);
            }
        }
        Ok(Self { keywords, home })
    }

    pub fn get(&self, keyword: &str) -> Option<&str> {
        self.keywords.get(keyword).map(String::as_str).filter(|value| !value.is_empty())
    }

    /// The items of a value with commas. Any of them may be empty.
    pub fn list(&self, keyword: &str) -> Vec<&str> {
        self.get(keyword).map_or_else(Vec::new, |value| value.split(',').map(str::trim).collect())
    }

    pub fn number<T: FromStr>(&self, keyword: &str) -> Result<Option<T>, String> {
        let number = self.get(keyword).map(|value| value.trim().parse()).transpose();
        number.map_err(|_| format!("`{keyword}` must be a whole number"))
    }

    /// What the keyword's value stands for among `choices`.
    pub fn choice<T: Copy>(&self, keyword: &str, choices: &[(&str, T)]) -> Result<Option<T>, String> {
        let Some(value) = self.get(keyword) else { return Ok(None) };
        match choices.iter().find(|(name, _)| *name == value) {
            Some((_, meaning)) => Ok(Some(*meaning)),
            None => {
                let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
                Err(format!("`{keyword}` is `{value}`, and relowl takes only {}", names.join(", ")))
            }
        }
    }

    /// The file that the keyword names, or else its usual place in the home folder.
    pub fn file(&self, keyword: &str, usual: &str) -> PathBuf {
        self.get(keyword).map_or_else(|| self.home.join(usual), PathBuf::from)
    }
}

fn is_known(keyword: &str) -> bool {
    VARIABLES.iter().any(|(known, _)| *known == keyword)
        || WITHOUT_VARIABLE.split(' ').chain(WITHOUT_EFFECT.split(' ')).any(|known| known == keyword)
}

/// Reads `user:password@host:port,host:port/dbname?keyword=value&…`, of which any part may be missing.
fn read_url(mut rest: &str) -> Result<Keywords, String> {
    let mut parts = Vec::new();
    if let Some((login, after)) = rest.split_once('@').filter(|(before, _)| is_login(before)) {
        let (user, password) = login.split_once(':').unwrap_or((login, ""));
        parts.extend([("user", user), ("password", password)]);
        rest = after;
    }
    let (place, query) = rest.split_once('?').unwrap_or((rest, ""));
    let (servers, dbname) = place.split_once('/').unwrap_or((place, ""));
    let (hosts, ports): (Vec<_>, Vec<_>) = servers.split(',').map(split_port).unzip();
    let (hosts, ports) = (hosts.join(","), ports.join(","));
    parts.extend([("host", hosts.as_str()), ("port", ports.as_str()), ("dbname", dbname)]);
    parts.retain(|(_, value)| !value.is_empty());
    for pair in query.split('&').filter(|pair| !pair.is_empty()) {
        parts.push(match pair.split_once('=').ok_or("a parameter of the URL has no `=`")? {
            ("ssl", "true") => ("sslmode", "require"),
            pair => pair,
        });
    }
    let decode = |text| match percent_decode_str(text).decode_utf8() {
        Ok(text) => Ok(text.into_owned()),
        Err(_) => Err("the URL's escapes are not UTF-8".to_owned()),
    };
    parts.into_iter().map(|(keyword, value)| Ok((decode(keyword)?, decode(value)?))).collect()
}

/// An `@` after a slash is part of the name of the database or of a parameter, unless that slash can only be
/// part of a password.
fn is_login(before_at: &str) -> bool {
    let Some((servers, _)) = before_at.split_once('/') else { return true };
    servers.split(',').any(|server| !split_port(server).1.bytes().all(|byte| byte.is_ascii_digit()))
}

fn split_port(server: &str) -> (&str, &str) {
    match server.strip_prefix('[').and_then(|server| server.split_once(']')) {
        Some((address, port)) => (address, port.trim_start_matches(':')),
        None => server.split_once(':').unwrap_or((server, "")),
    }
}

/// Reads `keyword = value keyword='a \'quoted\' value'`.
fn read_pairs(text: &str) -> Result<Keywords, String> {
    let mut keywords = Keywords::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let pair = rest.split_once('=').filter(|(keyword, _)| keyword.split_whitespace().count() == 1);
        let (keyword, after) = pair.ok_or("expected `keyword=value`; quote a value that has spaces")?;
        let mut characters = after.trim_start().chars();
        let is_quoted = characters.as_str().starts_with('\'') && characters.next().is_some();
        let mut value = String::new();
        loop {
            match characters.next() {
                None if is_quoted => return Err("a quoted value has no end".to_owned()),
                Some('\\') => value.extend(characters.next()),
                Some('\'') if is_quoted => break,
                Some(character) if is_quoted || !character.is_whitespace() => value.push(character),
                _ => break,
            }
        }
        keywords.insert(keyword.trim().to_owned(), value);
        rest = characters.as_str().trim_start();
    }
    Ok(keywords)
}

/// The `keyword=value` lines under `[service]`.
fn read_service(text: &str, service: &str) -> Option<Keywords> {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.starts_with('#'));
    lines.find(|line| *line == format!("[{service}]"))?;
    let pairs = lines.take_while(|line| !line.starts_with('[')).filter_map(|line| line.split_once('='));
    Some(pairs.map(|(keyword, value)| (keyword.trim().to_owned(), value.to_owned())).collect())
}

/// The password of the first line of a `.pgpass` that matches the host, port, database and user.
pub fn find_password(passfile: &str, login: [&str; 4]) -> Option<String> {
    passfile.lines().filter(|line| !line.starts_with('#')).find_map(|line| {
        let (mut fields, mut characters) = (vec![String::new()], line.chars());
        while let Some(character) = characters.next() {
            match character {
                ':' => fields.push(String::new()),
                '\\' => fields.last_mut()?.push(characters.next().unwrap_or('\\')),
                _ => fields.last_mut()?.push(character),
            }
        }
        let matches = fields.iter().zip(login).all(|(field, wanted)| field == "*" || field == wanted);
        fields.into_iter().nth(login.len()).filter(|_| matches)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, variables: &[(&str, &str)]) -> Result<String, String> {
        let variable =
            |name: &str| variables.iter().find(|(set, _)| *set == name).map(|(_, to)| to.to_string());
        let keywords = Settings::read(text, variable)?.keywords;
        let mut pairs: Vec<_> =
            keywords.iter().map(|(keyword, value)| format!("{keyword}={value}")).collect();
        pairs.sort();
        Ok(pairs.join(" "))
    }

    #[test]
    fn every_form_of_connection_string_is_read() {
        let cases = [
            ("postgresql://", ""),
            ("queue", "dbname=queue"),
            ("postgres://me:p%40ss@db:5433/q", "dbname=q host=db password=p@ss port=5433 user=me"),
            ("postgres://me:a/b+c@db", "host=db password=a/b+c user=me"),
            (
                "postgres://[::1]:1,b/q?user=me@corp&ssl=true",
                "dbname=q host=::1,b port=1, sslmode=require user=me@corp",
            ),
            ("postgres://%2Frun%2Fpg/q?dbname=r", "dbname=r host=/run/pg"),
            (
                r"host = db password='it\'s a b' user=a\ b options=''",
                "host=db options= password=it's a b user=a b",
            ),
            ("password=sslmode=verify-full", "password=sslmode=verify-full"),
        ];
        for (text, keywords) in cases {
            assert_eq!(read(text, &[]).unwrap(), keywords, "{text}");
        }
    }

    #[test]
    fn a_mistake_is_refused_without_the_password() {
        for text in
            ["password='secret", "password=a secret", "mysql://me:secret@db", "password=secret hots=db"]
        {
            assert!(!read(text, &[]).unwrap_err().contains("secret"), "{text}");
        }
    }

    #[test]
    fn the_string_goes_before_its_service_and_that_before_the_variables() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(
            &file,
            "[other]\nport=1\n[ours]\n# port=2\nhost=service\nuser=service\n[last]\nport=3",
        )
        .unwrap();
        let variables = [
            ("PGSERVICEFILE", file.path().to_str().unwrap()),
            ("PGUSER", "variable"),
            ("PGSSLMODE", "require"),
        ];
        let keywords = read("service=ours host=string", &variables).unwrap();
        assert_eq!(keywords, "host=string service=ours sslmode=require user=service");
        assert!(read("service=absent", &variables).is_err());
    }

    #[test]
    fn the_first_matching_password_counts() {
        let passfile = "# *:*:*:*:no\n*:*\ndb:1:*:me:one\n\\:\\:1:*:*:me:t\\:wo\r\n*:*:*:me:three";
        for (host, password) in [("db", "one"), ("::1", "t:wo"), ("other", "three")] {
            assert_eq!(find_password(passfile, [host, "1", "q", "me"]).as_deref(), Some(password));
        }
        assert_eq!(find_password(passfile, ["db", "1", "q", "you"]), None);
    }
}
