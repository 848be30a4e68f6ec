//! Who may call: bearer tokens, and the rules that keep a foreign page away from a local server.

use std::collections::HashMap;
use std::net::{IpAddr, SocketAddr};
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use axum::extract::{Request, State};
use axum::http::header::{AUTHORIZATION, CONTENT_LOCATION, HOST, LOCATION, RETRY_AFTER};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, StatusCode};
use axum::middleware::Next;
use axum::response::Response;
use tower_http::cors::{AllowHeaders, CorsLayer};
use tower_http::csrf::CsrfLayer;

use super::parameters::digest;
use crate::error::{Context, Error};
use crate::job::Owner;
use crate::options::AccessOptions;
use crate::problem::Problem;

/// How much of its digest names a token that has no name in the log.
const SHORT_DIGEST: usize = 8;

/// By the digest of the token, so that the time of a look-up says nothing about any token.
type Owners = HashMap<String, Owner>;

pub struct Access {
    owners: RwLock<Owners>,
    tokens_file: Option<PathBuf>,
    /// Nothing but being on this machine stands between a caller and the jobs.
    local_only: bool,
    origins: Vec<HeaderValue>,
    pub(super) csrf: CsrfLayer,
}

impl Access {
    pub fn new(options: &AccessOptions, address: SocketAddr) -> Result<Self, Error> {
        let owners = load_tokens(options.tokens_file.as_deref())?;
        let local_only = owners.is_empty() && !options.no_auth;
        if local_only && !address.ip().to_canonical().is_loopback() {
            return Err(Error(format!(
                "other machines could reach {address}: give tokens with --tokens-file or RELOWL_TOKENS, or pass --no-auth"
            )));
        }
        let (mut csrf, mut origins) = (CsrfLayer::new(), Vec::new());
        for origin in &options.cors_origin {
            let attempt = format!("--cors-origin `{origin}` should look like https://editor.example.org");
            let origin = origin.trim().trim_end_matches('/').to_ascii_lowercase();
            csrf = csrf.add_trusted_origin(&origin).context(&attempt)?;
            origins.push(origin.parse().context(&attempt)?);
        }
        Ok(Self {
            owners: owners.into(),
            tokens_file: options.tokens_file.clone(),
            local_only,
            origins,
            csrf,
        })
    }

    /// Reads the tokens again. A file that cannot be used leaves them as they were.
    pub fn reload(&self) {
        match load_tokens(self.tokens_file.as_deref()) {
            Ok(owners) => {
                let tokens = owners.len();
                *self.owners.write().unwrap_or_else(PoisonError::into_inner) = owners;
                tracing::info!(tokens, "reloaded the tokens");
            }
            Err(error) => tracing::error!(%error, "kept the old tokens"),
        }
    }

    fn identify(&self, headers: &HeaderMap) -> Result<Owner, Problem> {
        let owners = self.owners.read().unwrap_or_else(PoisonError::into_inner);
        if owners.is_empty() {
            return Ok(Owner::default());
        }
        let refuse = |detail| Problem::new(StatusCode::UNAUTHORIZED, detail);
        let header = headers.get(AUTHORIZATION).and_then(|value| value.to_str().ok());
        let (_, token) = header
            .and_then(|header| header.split_once(' '))
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
            .ok_or_else(|| refuse("this server needs the header `Authorization: Bearer TOKEN`"))?;
        let digest = digest(token.trim());
        let owner = owners.get(&digest).ok_or_else(|| refuse("the token is not valid"))?;
        let name = if owner.0 == digest { &digest[..SHORT_DIGEST] } else { &owner.0 };
        tracing::Span::current().record("token", name);
        Ok(owner.clone())
    }

    pub(super) fn cors(&self) -> CorsLayer {
        CorsLayer::new()
            .allow_origin(self.origins.clone())
            .allow_methods([Method::GET, Method::POST, Method::DELETE])
            .allow_headers(AllowHeaders::mirror_request())
            .expose_headers([
                LOCATION,
                CONTENT_LOCATION,
                RETRY_AFTER,
                HeaderName::from_static("x-request-id"),
            ])
            .max_age(Duration::from_secs(600))
    }
}

fn load_tokens(file: Option<&Path>) -> Result<Owners, Error> {
    let mut owners = Owners::new();
    if let Some(path) = file {
        let source = format!("cannot use the tokens in {}", path.display());
        owners.extend(read_tokens(&std::fs::read_to_string(path).context(&source)?).context(&source)?);
    }
    if let Some(list) = std::env::var_os("RELOWL_TOKENS") {
        let lines = list.to_string_lossy().replace(',', "\n");
        owners.extend(read_tokens(&lines).context("cannot use RELOWL_TOKENS")?);
    }
    Ok(owners)
}

/// Reads lines of `TOKEN` or `NAME TOKEN`. Tokens of one name share their jobs, which lets a token be replaced.
///
/// An empty list is an error, since it would otherwise open the server to everyone.
fn read_tokens(text: &str) -> Result<Owners, String> {
    let mut owners = HashMap::new();
    for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
        let words: Vec<_> = line.split_whitespace().take_while(|word| !word.starts_with('#')).collect();
        let (name, token) = match words[..] {
            [] => continue,
            [token] if token.is_ascii() => (digest(token), token),
            [name, token] if token.is_ascii() => (name.to_owned(), token),
            _ => return Err(format!("entry {} is not `TOKEN` or `NAME TOKEN`, in ASCII", index + 1)),
        };
        if owners.insert(digest(token), Owner(name)).is_some() {
            return Err(format!("entry {} repeats a token", index + 1));
        }
    }
    if owners.is_empty() { Err("there are none".to_owned()) } else { Ok(owners) }
}

/// Tells the route whose jobs the request may see.
pub async fn authenticate(
    State(access): State<Arc<Access>>,
    mut request: Request,
    next: Next,
) -> Result<Response, Problem> {
    let owner = access.identify(request.headers())?;
    request.extensions_mut().insert(owner);
    Ok(next.run(request).await)
}

/// A foreign page can point its own domain at 127.0.0.1 and so become same-origin with a local server. Its
/// requests still carry that domain as their host.
pub async fn check_host(
    State(access): State<Arc<Access>>,
    request: Request,
    next: Next,
) -> Result<Response, Problem> {
    if access.local_only && request.headers().get(HOST).is_some_and(|host| !is_local(host.as_bytes())) {
        let detail = "without tokens or --no-auth this server answers only as localhost or by its IP address";
        return Err(Problem::new(StatusCode::FORBIDDEN, detail));
    }
    Ok(next.run(request).await)
}

fn is_local(host: &[u8]) -> bool {
    Authority::try_from(host).is_ok_and(|authority| {
        let name = authority.host().trim_matches(['[', ']']).to_ascii_lowercase();
        name == "localhost" || name.ends_with(".localhost") || name.parse::<IpAddr>().is_ok()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tokens_of_one_name_share_an_owner() {
        let owners = read_tokens("\u{feff}# team\r\nci old\r\nci new # rotated\n\nbare\n").unwrap();
        assert_eq!(owners.len(), 3);
        assert_eq!(owners[&digest("old")], owners[&digest("new")]);
        assert!(!owners[&digest("bare")].0.contains("bare"), "a token must not reach the database");
    }

    #[test]
    fn a_doubtful_token_list_is_refused() {
        for text in ["", "# none", "a b c", "a same\nb same", "clé"] {
            assert!(read_tokens(text).is_err(), "{text}");
        }
    }

    #[test]
    fn only_names_that_dns_cannot_move_are_local() {
        for host in ["localhost", "LOCALHOST:80", "a.localhost:1", "127.0.0.1:8080", "[::1]:8080"] {
            assert!(is_local(host.as_bytes()), "{host}");
        }
        for host in ["example.org", "localhost.example.org", "127.0.0.1.example.org:8080", ""] {
            assert!(!is_local(host.as_bytes()), "{host}");
        }
    }
}
