//! The `ssl…` settings, with the meanings that libpq gives them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustls::ClientConfig;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, CertificateRevocationListDer};
use rustls::version::{TLS12, TLS13};

use super::settings::Settings;
use super::verifier::{Trust, Verifier};

/// From the least strict to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Disable,
    Allow,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

impl Mode {
    pub fn of(settings: &Settings) -> Result<Self, String> {
        let modes = [
            ("disable", Self::Disable),
            ("allow", Self::Allow),
            ("prefer", Self::Prefer),
            ("require", Self::Require),
            ("verify-ca", Self::VerifyCa),
            ("verify-full", Self::VerifyFull),
        ];
        match (settings.choice("sslmode", &modes)?, settings.get("sslrootcert")) {
            // Anyone can have a certificate from the system's roots, for a name of their own.
            (None | Some(Self::VerifyFull), Some("system")) => Ok(Self::VerifyFull),
            (_, Some("system")) => Err("`sslrootcert=system` needs `sslmode=verify-full`".to_owned()),
            (Some(mode), _) => Ok(mode),
            (None, _) if settings.get("requiressl") == Some("1") => Ok(Self::Require),
            (None, _) => Ok(Self::Prefer),
        }
    }
}

/// Whether the settings insist on encryption, and yet take any server's word for who it is.
pub fn is_unverified(settings: &Settings) -> bool {
    Mode::of(settings) == Ok(Mode::Require) && !root_file(settings).exists()
}

fn root_file(settings: &Settings) -> PathBuf {
    settings.file("sslrootcert", ".postgresql/root.crt")
}

/// No file is read unless a connection `may_encrypt`.
pub fn configure(settings: &Settings, may_encrypt: bool) -> Result<ClientConfig, String> {
    #[expect(deprecated, reason = "it lacks post-quantum key exchange, but is far lighter to build")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let trust = match may_encrypt.then(|| roots(settings)).transpose()?.flatten() {
        Some(roots) => Some(Trust::new(roots, revocations(settings)?, provider.clone())?),
        None => None,
    };
    let checks_name = Mode::of(settings)? == Mode::VerifyFull;
    let verifier = Verifier { trust, checks_name, algorithms: provider.signature_verification_algorithms };

    let minors = [("TLSv1", 0), ("TLSv1.1", 1), ("TLSv1.2", 2), ("TLSv1.3", 3)];
    let least = settings.choice("ssl_min_protocol_version", &minors)?.unwrap_or(0);
    let most = settings.choice("ssl_max_protocol_version", &minors)?.unwrap_or(3);
    let allowed = [(3, &TLS13), (2, &TLS12)].into_iter().filter(|(minor, _)| (least..=most).contains(minor));
    let builder = ClientConfig::builder_with_provider(provider)
        .with_protocol_versions(&allowed.map(|(_, version)| version).collect::<Vec<_>>())
        .map_err(|_| "relowl speaks only TLSv1.2 and TLSv1.3")?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(verifier));

    let certificate = settings.file("sslcert", ".postgresql/postgresql.crt");
    let may_present = settings.choice("sslcertmode", &[("disable", false), ("allow", true)])?.unwrap_or(true);
    let mut config = if may_encrypt && may_present && certificate.exists() {
        let path = settings.file("sslkey", ".postgresql/postgresql.key");
        let key =
            read_pem(&path)?.pop().ok_or_else(|| format!("{} has no unencrypted key", path.display()))?;
        builder
            .with_client_auth_cert(read_pem(&certificate)?, key)
            .map_err(|error| format!("cannot use {}: {error}", certificate.display()))?
    } else {
        builder.with_no_client_auth()
    };
    config.enable_sni = settings.get("sslsni") != Some("0");
    config.alpn_protocols = vec![b"postgresql".to_vec()];
    Ok(config)
}

/// A file of roots counts in every mode. Without one, `verify-full` has the system's, where libpq would refuse.
fn roots(settings: &Settings) -> Result<Option<Vec<CertificateDer<'static>>>, String> {
    let file = root_file(settings);
    let system = || Ok(Some(rustls_native_certs::load_native_certs().certs));
    match (Mode::of(settings)?, settings.get("sslrootcert")) {
        (_, Some("system")) => system(),
        _ if file.exists() => read_pem(&file).map(Some),
        (Mode::VerifyFull, None) => system(),
        (Mode::VerifyCa | Mode::VerifyFull, _) => Err(format!(
            "the root certificate {} does not exist; name one with `sslrootcert`",
            file.display()
        )),
        _ => Ok(None),
    }
}

fn revocations(settings: &Settings) -> Result<Vec<CertificateRevocationListDer<'static>>, String> {
    let mut files = vec![settings.file("sslcrl", ".postgresql/root.crl")];
    if let Some(folder) = settings.get("sslcrldir") {
        let entries = std::fs::read_dir(folder).map_err(|error| format!("cannot read {folder}: {error}"))?;
        files.extend(entries.flatten().map(|entry| entry.path()));
    }
    let mut lists = Vec::new();
    for file in files.iter().filter(|file| file.is_file()) {
        lists.extend(read_pem(file)?);
    }
    Ok(lists)
}

fn read_pem<T: PemObject>(path: &Path) -> Result<Vec<T>, String> {
    let items = T::pem_file_iter(path).and_then(Iterator::collect);
    items.map_err(|error| format!("cannot read {}: {error}", path.display()))
}
