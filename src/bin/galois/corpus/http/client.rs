//! One request: certificates, proxies, redirects, and what a failure means.

use std::io::ErrorKind;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use anyhow::anyhow;
use ureq::http::{HeaderMap, HeaderName, Response, Uri, header};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body, Error, Timeout};

use super::proxy;
use crate::terminal::message;

const MOST_REDIRECTS: usize = 10;
/// A server that asks for a longer pause is given up.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

pub struct Failure {
    pub error: anyhow::Error,
    pub cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// No connection came about. Another try may succeed, but no other file would.
    Unreachable,
    /// The server cannot be trusted or used, however often it is asked.
    Unusable,
    /// The server asks for a pause.
    Busy(Duration),
    /// This transfer failed. Another try may succeed.
    Broken,
    /// The server does not have the file, or has the wrong one.
    Content,
    /// The data directory failed, which no other source would mend.
    Local,
}

impl Cause {
    pub fn with(self, error: impl Into<anyhow::Error>) -> Failure {
        Failure { error: error.into(), cause: self }
    }
}

pub struct Client(Agent);

impl Client {
    pub fn new(timeout: Duration) -> Self {
        // It lacks post-quantum key exchange, which public files do not need, and builds in seconds.
        #[allow(deprecated)]
        let provider = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .root_certs(trusted_roots())
            .unversioned_rustls_crypto_provider(Arc::new(provider));
        let config = Agent::config_builder()
            .user_agent(concat!("galois/", env!("CARGO_PKG_VERSION")))
            .accept_encoding("identity")
            .tls_config(tls.build())
            .http_status_as_error(false)
            // The next address may need another proxy, so redirects are followed here.
            .max_redirects(0)
            .timeout_resolve(Some(timeout))
            .timeout_connect(Some(timeout))
            .timeout_recv_response(Some(timeout))
            .timeout_per_read(Some(timeout))
            .timeout_per_write(Some(timeout));
        Self(config.build().into())
    }

    /// A reply that is a success, or that refuses the range in `headers`.
    pub fn get(&self, url: &str, headers: &HeaderMap) -> Result<Response<Body>, Failure> {
        let mut url = url.to_owned();
        for _ in 0..=MOST_REDIRECTS {
            let address: Uri = url.parse().map_err(|error| Cause::Content.with(error))?;
            let proxy =
                proxy::for_address(&address).map_err(|error| Cause::Unusable.with(error))?;
            let through = proxy
                .as_ref()
                .map(|proxy| format!("through the proxy {}:{}", proxy.host(), proxy.port()));
            let request = headers
                .iter()
                .fold(self.0.get(&address), |request, (name, value)| request.header(name, value));
            let response = request.config().proxy(proxy).build().call().map_err(|error| {
                let Failure { error, cause } = explain(error);
                cause.with(through.into_iter().fold(error, anyhow::Error::context))
            })?;
            let status = response.status().as_u16();
            let error = anyhow!("HTTP status {status}");
            match (status, text_of(&response, header::LOCATION), pause_asked_by(&response)) {
                (200..300, ..) => return Ok(response),
                (416, ..) if headers.contains_key(header::RANGE) => return Ok(response),
                (300..400, Some(location), _) => url = resolve(&address, location),
                (408 | 429 | 500.., _, Some(pause)) if pause > LONGEST_PAUSE => {
                    return Err(Cause::Unusable.with(anyhow!(
                        "{error} with a Retry-After of {} s; the longest wait is {} s",
                        pause.as_secs(),
                        LONGEST_PAUSE.as_secs()
                    )));
                }
                (408 | 429 | 500.., _, pause) => {
                    return Err(pause.map_or(Cause::Broken, Cause::Busy).with(error));
                }
                _ => return Err(Cause::Content.with(error)),
            }
        }
        Err(Cause::Content.with(anyhow!("too many redirects")))
    }
}

/// The system's, or those in `SSL_CERT_FILE` and `SSL_CERT_DIR`; else the built-in ones.
fn trusted_roots() -> RootCerts {
    let found = rustls_native_certs::load_native_certs();
    if found.certs.is_empty() {
        found.errors.first().inspect(|error| {
            message::note(format_args!("{error}; using the built-in certificates"))
        });
        return RootCerts::WebPki;
    }
    found.certs.iter().map(|der| Certificate::from_der(der).to_owned()).into()
}

fn explain(error: Error) -> Failure {
    let tls_error = match &error {
        Error::Rustls(error) => Some(error),
        Error::Io(error) => error.get_ref().and_then(|inner| inner.downcast_ref()),
        _ => None,
    };
    if let Some(error @ rustls::Error::InvalidCertificate(_)) = tls_error {
        return Cause::Unusable
            .with(anyhow!("{error}; to trust another CA, name its file in SSL_CERT_FILE"));
    }
    match error {
        Error::BadUri(_) | Error::Http(_) => Cause::Content.with(error),
        Error::Io(error) => match error.kind() {
            ErrorKind::UnexpectedEof | ErrorKind::ConnectionReset | ErrorKind::BrokenPipe => {
                Cause::Broken.with(error)
            }
            _ => Cause::Unreachable.with(error),
        },
        Error::Protocol(_) | Error::Timeout(Timeout::RecvBody) => Cause::Broken.with(error),
        _ => Cause::Unreachable.with(error),
    }
}

pub fn text_of(response: &Response<Body>, name: HeaderName) -> Option<&str> {
    response.headers().get(name)?.to_str().ok()
}

fn pause_asked_by(response: &Response<Body>) -> Option<Duration> {
    let text = text_of(response, header::RETRY_AFTER)?.trim();
    text.parse().map(Duration::from_secs).ok().or_else(|| {
        Some(
            httpdate::parse_http_date(text)
                .ok()?
                .duration_since(SystemTime::now())
                .unwrap_or_default(),
        )
    })
}

/// The address that `location` means in a reply from `base`.
fn resolve(base: &Uri, location: &str) -> String {
    let scheme = base.scheme_str().unwrap_or_default();
    let origin =
        format!("{scheme}://{}", base.authority().map_or("", |authority| authority.as_str()));
    let location = location.split('#').next().unwrap_or_default().replace(' ', "%20");
    match location.as_bytes() {
        _ if location.split('/').next().is_some_and(|first| first.ends_with(':')) => location,
        [b'/', b'/', ..] => format!("{scheme}:{location}"),
        [b'/', ..] => origin + &location,
        [b'?', ..] => origin + base.path() + &location,
        _ => {
            let mut segments: Vec<_> = base.path().split('/').skip(1).collect();
            segments.pop();
            for segment in location.split('/') {
                match segment {
                    "." => {}
                    ".." => drop(segments.pop()),
                    _ => segments.push(segment),
                }
            }
            format!("{origin}/{}", segments.join("/"))
        }
    }
}

#[test]
fn locations_are_resolved_against_the_request() {
    let base = Uri::from_static("https://a.test:8/b/c/d?q");
    for (location, expected) in [
        ("http://e.test/f#g", "http://e.test/f"),
        ("//e.test/f", "https://e.test/f"),
        ("/e f", "https://a.test:8/e%20f"),
        ("?r", "https://a.test:8/b/c/d?r"),
        ("./../e?u=http://f", "https://a.test:8/b/e?u=http://f"),
    ] {
        assert_eq!(resolve(&base, location), expected);
    }
}
