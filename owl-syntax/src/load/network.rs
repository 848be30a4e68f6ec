//! The proxy and the certificates that the environment sets for a request, read as curl reads them.

use std::env;
use std::net::IpAddr;
use std::sync::Arc;

use ureq::config::ConfigBuilder;
use ureq::http::Uri;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::typestate::AgentScope;
use ureq::{Agent, Proxy, ProxyProtocol};

/// The settings of a client for `url`. It follows no redirect, since another URL may need another proxy.
pub fn client(url: &Uri) -> Result<ConfigBuilder<AgentScope>, String> {
    let proxy = proxy_for(url, &|name| env::var(name).ok())?;
    #[expect(deprecated, reason = "ring has no post-quantum key exchange, but builds far faster than AWS-LC")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let mut tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider);
    if is_https(url) || proxy.as_ref().is_some_and(|proxy| proxy.protocol() == ProxyProtocol::Https) {
        tls = tls.root_certs(trusted_roots()?);
    }
    Ok(Agent::config_builder()
        .tls_config(tls.build())
        .proxy(proxy)
        .user_agent(concat!("relowl/", env!("CARGO_PKG_VERSION")))
        .max_redirects(0))
}

fn is_https(url: &Uri) -> bool {
    url.scheme_str() == Some("https")
}

/// Those that `SSL_CERT_FILE` and `SSL_CERT_DIR` name, or else the system's, or else Mozilla's, which are built in.
fn trusted_roots() -> Result<RootCerts, String> {
    let found = rustls_native_certs::load_native_certs();
    if !found.certs.is_empty() {
        return Ok(found.certs.iter().map(|der| Certificate::from_der(der).to_owned()).into());
    }
    for name in ["SSL_CERT_FILE", "SSL_CERT_DIR"] {
        if let Some(path) = env::var_os(name).filter(|path| !path.is_empty()) {
            return Err(format!("{name} is {}, where no certificate could be read", path.display()));
        }
    }
    Ok(RootCerts::WebPki)
}

fn proxy_for(url: &Uri, environment: &dyn Fn(&str) -> Option<String>) -> Result<Option<Proxy>, String> {
    let setting = |name: &str| {
        let spellings = [name.to_ascii_lowercase(), name.to_owned()];
        spellings.iter().find_map(|name| environment(name).filter(|value| !value.trim().is_empty()))
    };
    let host = url.host().unwrap_or_default().trim_matches(['[', ']', '.']).to_ascii_lowercase();
    let port = url.port_u16().unwrap_or(if is_https(url) { 443 } else { 80 });
    let exceptions = setting("NO_PROXY").unwrap_or_default().to_ascii_lowercase();
    let mut exceptions = exceptions.split([',', ' ']).chain(LOOPBACK);
    if exceptions.any(|exception| covers(exception, &host, port)) {
        return Ok(None);
    }
    for name in [if is_https(url) { "HTTPS_PROXY" } else { "HTTP_PROXY" }, "ALL_PROXY"] {
        let Some(value) = setting(name) else { continue };
        // The value may hold a password, so the message leaves it out.
        return match Proxy::new(value.trim()) {
            Ok(proxy) if matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https) => {
                Ok(Some(proxy))
            }
            _ => Err(format!("{name} is not the URL of an HTTP or HTTPS proxy")),
        };
    }
    Ok(None)
}

/// This machine, which to a proxy would be another.
const LOOPBACK: [&str; 4] = ["localhost", "127.0.0.0/8", "::1", "0.0.0.0"];

/// An entry of `NO_PROXY` is `*`, a network, or an address or a domain with or without a port.
fn covers(exception: &str, host: &str, port: u16) -> bool {
    let exception = exception.strip_suffix(&format!(":{port}")).unwrap_or(exception);
    let name = exception.trim_start_matches("*.").trim_matches(['[', ']', '.']);
    match host.parse() {
        _ if name == "*" => true,
        Ok(address) => is_in_network(address, name).unwrap_or(false),
        Err(_) => host.strip_suffix(name).is_some_and(|rest| rest.is_empty() || rest.ends_with('.')),
    }
}

fn is_in_network(address: IpAddr, network: &str) -> Option<bool> {
    let (base, length) = network.split_once('/').unwrap_or((network, "128"));
    let (shared_bits, all_bits) = match (address.to_canonical(), base.parse().ok()?) {
        (IpAddr::V4(one), IpAddr::V4(other)) => ((one.to_bits() ^ other.to_bits()).leading_zeros(), 32),
        (IpAddr::V6(one), IpAddr::V6(other)) => ((one.to_bits() ^ other.to_bits()).leading_zeros(), 128),
        _ => return None,
    };
    Some(shared_bits >= length.parse::<u32>().ok()?.min(all_bits))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The proxy's host, under settings such as `A=b;C=d`. No connection is made.
    fn route(url: &str, settings: &str) -> String {
        let environment = |name: &str| {
            settings.split(';').find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
        };
        match proxy_for(&url.parse().unwrap(), &environment) {
            Ok(proxy) => proxy.map_or("direct".to_owned(), |proxy| proxy.host().to_owned()),
            Err(why) => why,
        }
    }

    #[test]
    fn each_scheme_has_its_own_proxy() {
        for (settings, plain, secure) in [
            ("HTTPS_PROXY=http://s:1", "direct", "s"),
            ("http_proxy=p:1", "p", "direct"),
            ("ALL_PROXY=a:1;HTTPS_PROXY=s:1", "a", "s"),
            ("HTTP_PROXY=p:1;http_proxy=q:1;https_proxy=;HTTPS_PROXY=s:1", "q", "s"),
            (
                "HTTP_PROXY=socks5://u:secret@p",
                "HTTP_PROXY is not the URL of an HTTP or HTTPS proxy",
                "direct",
            ),
        ] {
            let routes = ["http://a.test/", "https://a.test/"].map(|url| route(url, settings));
            assert_eq!(routes, [plain, secure], "{settings}");
        }
    }

    #[test]
    fn loopback_and_the_exceptions_are_reached_directly() {
        let settings =
            "ALL_PROXY=p:1;no_proxy=A.test, .b.test,*.c.test,d.test:81,192.0.2.0/25,[2001:db8::1],";
        let route = |host| route(&format!("http://{host}/"), settings);
        let loopback = ["localhost", "LOCALHOST:8", "a.localhost", "127.0.0.1", "127.1.2.3:8", "[::1]:8"];
        let excepted =
            ["a.test", "x.a.test", "b.test", "x.c.test", "d.test:81", "192.0.2.9", "[2001:db8::1]"];
        for host in loopback.into_iter().chain(excepted) {
            assert_eq!(route(host), "direct", "{host}");
        }
        for host in ["xa.test", "d.test", "192.0.2.200", "localhost.test", "127.0.0.1.test", "[2001:db8::2]"]
        {
            assert_eq!(route(host), "p", "{host}");
        }
        assert_eq!(self::route("https://e.test/", "ALL_PROXY=p:1;NO_PROXY=*"), "direct");
    }
}
