//! Which servers' certificates to accept.
//!
//! rustls follows the rules of the web. libpq also takes what PostgreSQL's manual has operators make: a
//! certificate that is its own root, one of X.509 version 1, and one with the host only in its common name.

use std::net::IpAddr;
use std::sync::Arc;

use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{self, CryptoProvider, WebPkiSupportedAlgorithms};
use rustls::pki_types::{
    CertificateDer, CertificateRevocationListDer, ServerName, SignatureVerificationAlgorithm, UnixTime,
};
use rustls::{CertificateError, DigitallySignedStruct, Error, RootCertStore, SignatureScheme};
use x509_cert::der::oid::db::rfc4519::COMMON_NAME;
use x509_cert::der::{Decode, Encode};
use x509_cert::ext::pkix::name::GeneralName;
use x509_cert::ext::pkix::{NameConstraints, SubjectAltName};
use x509_cert::{Certificate, Version};

#[derive(Debug)]
pub struct Verifier {
    /// Without it, any certificate will do.
    pub trust: Option<Trust>,
    pub checks_name: bool,
    pub algorithms: WebPkiSupportedAlgorithms,
}

#[derive(Debug)]
pub struct Trust {
    web: Arc<WebPkiServerVerifier>,
    /// The roots that may vouch outside the rules of the web. There are none if revocations must be checked.
    direct: Vec<CertificateDer<'static>>,
}

impl Trust {
    pub fn new(
        roots: Vec<CertificateDer<'static>>,
        revocations: Vec<CertificateRevocationListDer<'static>>,
        provider: Arc<CryptoProvider>,
    ) -> Result<Self, String> {
        let mut store = RootCertStore::empty();
        store.add_parsable_certificates(roots.iter().cloned());
        let direct = if revocations.is_empty() { roots } else { Vec::new() };
        let web = WebPkiServerVerifier::builder_with_provider(store.into(), provider).with_crls(revocations);
        Ok(Self { web: web.build().map_err(|error| format!("cannot verify the server: {error}"))?, direct })
    }
}

impl Verifier {
    /// Whether a current certificate is a root itself, or is of version 1 and signed by a root.
    fn is_vouched_for(&self, leaf: &Certificate, roots: &[CertificateDer], now: UnixTime) -> bool {
        let content = &leaf.tbs_certificate;
        let period = [content.validity.not_before, content.validity.not_after];
        let [start, end] = period.map(|time| time.to_unix_duration().as_secs());
        let has_signed = |root: &Certificate| {
            let own = &root.tbs_certificate;
            own.subject == content.issuer
                && own.subject == own.issuer
                && matches!(own.get::<NameConstraints>(), Ok(None))
                && content.to_der().is_ok_and(|message| {
                    signs(root, self.algorithms.all, &message, leaf.signature.raw_bytes())
                })
        };
        let mut roots = roots.iter().filter_map(|root| Certificate::from_der(root).ok());
        (start..=end).contains(&now.as_secs())
            && roots.any(|root| root == *leaf || (content.version == Version::V1 && has_signed(&root)))
    }

    /// Checks the handshake if the certificate is of version 1, which rustls cannot read.
    fn verify_version_1(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Option<Result<HandshakeSignatureValid, Error>> {
        let certificate = Certificate::from_der(certificate).ok()?;
        let (_, algorithms) = self.algorithms.mapping.iter().find(|(scheme, _)| *scheme == signed.scheme)?;
        (certificate.tbs_certificate.version == Version::V1).then(|| {
            let is_valid = signs(&certificate, algorithms, message, signed.signature());
            is_valid.then(HandshakeSignatureValid::assertion).ok_or(CertificateError::BadSignature.into())
        })
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        leaf: &CertificateDer,
        intermediates: &[CertificateDer],
        host: &ServerName,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let Some(trust) = &self.trust else { return Ok(ServerCertVerified::assertion()) };
        let refusal = match trust.web.verify_server_cert(leaf, intermediates, host, ocsp, now) {
            Err(refusal) => refusal,
            verified => return verified,
        };
        let Ok(leaf) = Certificate::from_der(leaf) else { return Err(refusal) };
        // rustls looks at the name last, so the chain is good if it finds fault with the name.
        let has_chain = matches!(
            refusal,
            Error::InvalidCertificate(
                CertificateError::NotValidForName | CertificateError::NotValidForNameContext { .. }
            )
        );
        if !has_chain && !self.is_vouched_for(&leaf, &trust.direct, now) {
            return Err(refusal);
        }
        if self.checks_name && !is_for_host(&leaf, &host.to_str()) {
            return Err(if has_chain { refusal } else { CertificateError::NotValidForName.into() });
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.verify_version_1(message, certificate, signed)
            .unwrap_or_else(|| crypto::verify_tls12_signature(message, certificate, signed, &self.algorithms))
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.verify_version_1(message, certificate, signed)
            .unwrap_or_else(|| crypto::verify_tls13_signature(message, certificate, signed, &self.algorithms))
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

fn signs(
    signer: &Certificate,
    algorithms: &[&dyn SignatureVerificationAlgorithm],
    message: &[u8],
    signature: &[u8],
) -> bool {
    let key = signer.tbs_certificate.subject_public_key_info.subject_public_key.raw_bytes();
    algorithms.iter().any(|algorithm| algorithm.verify_signature(key, message, signature).is_ok())
}

/// The common name counts only where no alternative name is of the host's kind, be that a name or an address.
fn is_for_host(certificate: &Certificate, host: &str) -> bool {
    let content = &certificate.tbs_certificate;
    let address = host.parse().ok().map(|address| match address {
        IpAddr::V4(address) => address.octets().to_vec(),
        IpAddr::V6(address) => address.octets().to_vec(),
    });
    let Ok(alternatives) = content.get::<SubjectAltName>() else { return false };
    let mut has_own_kind = false;
    for name in alternatives.into_iter().flat_map(|(_, names)| names.0) {
        match name {
            GeneralName::DnsName(name) if covers(name.as_bytes(), host) => return true,
            GeneralName::IpAddress(bytes) if address.as_deref() == Some(bytes.as_bytes()) => return true,
            GeneralName::DnsName(_) => has_own_kind |= address.is_none(),
            GeneralName::IpAddress(_) => has_own_kind |= address.is_some(),
            _ => {}
        }
    }
    let mut attributes = content.subject.0.iter().flat_map(|part| part.0.iter());
    let common = attributes.find(|attribute| attribute.oid == COMMON_NAME);
    !has_own_kind && common.is_some_and(|name| covers(name.value.value(), host))
}

/// A leading `*` stands for one label.
fn covers(name: &[u8], host: &str) -> bool {
    match (name.strip_prefix(b"*."), host.split_once('.')) {
        (Some(domain), Some((_, own))) => domain.eq_ignore_ascii_case(own.as_bytes()),
        _ => name.eq_ignore_ascii_case(host.as_bytes()),
    }
}
