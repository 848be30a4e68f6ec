//! HTTPS and proxies, for `--fetch-imports` and `--server`. The certificates are made by `openssl`.

use std::io::{self, Write};
use std::net::TcpStream;
use std::sync::Arc;

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::mock::{Mock, exchange, job, read_request, reply};
use crate::{CLASH, FINE, Folder, RELOWL, outcome};

/// A name that only the proxy knows.
const HIDDEN_HOST: &str = "ontologies.test";

/// An ontology at `/clash`, and a service.
fn answer(request: &str) -> String {
    if request.starts_with("GET /clash") { reply("200 OK", CLASH) } else { job("done") }
}

/// A server whose certificate comes from the authority in the folder's `ca.pem`.
fn https(folder: &Folder) -> Mock {
    folder.write("extensions", &format!("subjectAltName=IP:127.0.0.1,DNS:{HIDDEN_HOST}"));
    let new_key = "req -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1";
    for arguments in [
        format!("{new_key} -x509 -subj /CN=authority -keyout ca.key -out ca.pem"),
        format!("{new_key} -x509 -subj /CN=stranger -keyout stranger.key -out stranger.pem"),
        format!("{new_key} -subj /CN=server -keyout key.pem -out request.pem"),
        "x509 -req -in request.pem -CA ca.pem -CAkey ca.key -set_serial 1 -extfile extensions -out own.pem"
            .to_owned(),
    ] {
        let (code, _, said) = outcome(&mut folder.command("openssl", &arguments));
        assert_eq!(code, 0, "{said}");
    }
    let certificate = CertificateDer::from_pem_slice(folder.read("own.pem").as_bytes()).unwrap();
    let key = PrivateKeyDer::from_pem_slice(folder.read("key.pem").as_bytes()).unwrap();
    #[expect(deprecated, reason = "the provider that the client uses")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions().unwrap();
    let config = Arc::new(config.with_no_client_auth().with_single_cert(vec![certificate], key).unwrap());
    Mock::listen(move |stream, log| {
        exchange(StreamOwned::new(ServerConnection::new(Arc::clone(&config)).unwrap(), stream), log, &answer);
    })
}

/// Tunnels every connection to one mock, whatever host is asked for.
fn proxy(target: &Mock) -> Mock {
    let port = target.port;
    Mock::listen(move |client, log| {
        log(&read_request(&client).unwrap());
        (&client).write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
        let server = TcpStream::connect(("127.0.0.1", port)).unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| io::copy(&mut &client, &mut &server));
            let _ = io::copy(&mut &server, &mut &client);
        });
    })
}

/// For `--fetch-imports` and then `--server`: `reached`, or the complaint.
fn visit(folder: &Folder, origin: &str, environment: &[(&str, &str)]) -> [String; 2] {
    let _ = std::fs::remove_dir_all(folder.0.path().join(".cache"));
    folder.write("importer.ofn", &format!("Ontology(Import(<{origin}/clash>))"));
    folder.write("c/a.ofn", FINE);
    [("check --fetch-imports importer.ofn".to_owned(), 1), (format!("batch c --server {origin}"), 0)].map(
        |(arguments, success)| {
            let (code, _, said) =
                outcome(folder.command(RELOWL, &arguments).envs(environment.iter().copied()));
            if code == success { "reached".to_owned() } else { said }
        },
    )
}

fn address(mock: &Mock) -> String {
    format!("http://127.0.0.1:{}", mock.port)
}

#[test]
fn https_trusts_the_certificates_that_the_environment_names() {
    let folder = Folder::with(&[]);
    let origin = format!("https://127.0.0.1:{}", https(&folder).port);
    assert_eq!(visit(&folder, &origin, &[("SSL_CERT_FILE", "ca.pem")]), ["reached"; 2]);
    folder.write("trusted/ca.pem", &folder.read("ca.pem"));
    assert_eq!(visit(&folder, &origin, &[("SSL_CERT_DIR", "trusted")]), ["reached"; 2]);
    for (environment, cause) in [
        (&[][..], "UnknownIssuer"),
        (&[("SSL_CERT_FILE", "stranger.pem")], "UnknownIssuer"),
        (&[("SSL_CERT_FILE", "absent.pem")], "SSL_CERT_FILE is absent.pem"),
    ] {
        for said in visit(&folder, &origin, environment) {
            assert!(said.contains(cause), "{said}");
        }
    }
}

#[test]
fn each_scheme_takes_its_own_proxy_and_loopback_takes_none() {
    let folder = Folder::with(&[]);
    let (plain, secure) = (Mock::http(answer), https(&folder));
    let (plain_proxy, secure_proxy) = (proxy(&plain), proxy(&secure));
    let (http_proxy, https_proxy) = (address(&plain_proxy), address(&secure_proxy));
    let environment =
        [("HTTP_PROXY", &*http_proxy), ("HTTPS_PROXY", &https_proxy), ("SSL_CERT_FILE", "ca.pem")];
    let proxied = || [&plain_proxy, &secure_proxy].map(|proxy| !proxy.requests("CONNECT").is_empty());

    for origin in [address(&plain), format!("https://127.0.0.1:{}", secure.port)] {
        assert_eq!(visit(&folder, &origin, &environment), ["reached"; 2]);
    }
    assert_eq!(proxied(), [false, false]);
    assert_eq!(visit(&folder, &format!("http://{HIDDEN_HOST}"), &environment), ["reached"; 2]);
    assert_eq!(proxied(), [true, false]);

    let redirector =
        Mock::http(|_| reply(&format!("302 Found\r\nLocation: https://{HIDDEN_HOST}/clash"), ""));
    assert_eq!(visit(&folder, &address(&redirector), &environment)[0], "reached");
    assert_eq!(proxied(), [true, true]);
    assert_eq!(visit(&folder, &format!("https://{HIDDEN_HOST}"), &environment), ["reached"; 2]);
}
