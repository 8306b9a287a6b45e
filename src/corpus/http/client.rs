//! Makes GET requests, follows redirects, and classifies each failure by its [`Cause`].

use std::io::ErrorKind;
use std::time::{Duration, SystemTime};

use anyhow::anyhow;
use ureq::http::{HeaderMap, HeaderName, Response, Uri, header};
use ureq::{Agent, Body, Error, Timeout};

use super::address::{Address, resolve};
use super::failure::{Cause, Failure};
use super::{proxy, trust};

const MOST_REDIRECTS: usize = 10;
/// The longest `Retry-After` to obey. A server that asks for more counts as unusable.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

pub struct Client {
    agent: Agent,
    /// The servers that proved unreachable or unusable. They get no further requests.
    pub dead_servers: Vec<DeadServer>,
}

pub struct DeadServer {
    pub name: String,
    pub complaint: String,
}

impl Client {
    pub fn new(timeout: Duration) -> Self {
        let config = Agent::config_builder()
            .user_agent(concat!("galois/", env!("CARGO_PKG_VERSION")))
            .accept_encoding("identity")
            .tls_config(trust::config())
            .http_status_as_error(false)
            // `get` follows redirects itself, because the next URL may need another proxy.
            .max_redirects(0)
            .timeout_resolve(Some(timeout))
            .timeout_connect(Some(timeout))
            .timeout_recv_response(Some(timeout))
            .timeout_per_read(Some(timeout))
            .timeout_per_write(Some(timeout));
        Self { agent: config.build().into(), dead_servers: Vec::new() }
    }

    /// Requests `url`, following redirects. Returns a 2xx response, or a 416 if `headers` has a range
    /// that the server refuses.
    pub fn get(&self, url: &str, headers: &HeaderMap) -> Result<Response<Body>, Failure> {
        let (first, mut url) = (Address::new(url), url.to_owned());
        for _ in 0..=MOST_REDIRECTS {
            let mut address = Address::new(&url);
            let server = address.server();
            // Send the original URL's credentials only to the original server.
            if address.login.is_none() && server == first.server() {
                address.login = first.login;
            }
            let uri: Uri =
                address.to_string().parse().map_err(|error| Cause::Content.with(error))?;
            let response = self
                .request(address, &uri, headers)
                .map_err(|failure| Failure { server: Some(server), ..failure })?;
            match response.headers().get(header::LOCATION) {
                Some(location) if response.status().is_redirection() => {
                    url = resolve(&uri, location)
                }
                _ => return Ok(response),
            }
        }
        Err(Cause::Content.with(anyhow!("too many redirects")))
    }

    /// Makes one request. A redirect is returned, not followed.
    fn request(
        &self,
        address: Address,
        uri: &Uri,
        headers: &HeaderMap,
    ) -> Result<Response<Body>, Failure> {
        if let Some(server) =
            self.dead_servers.iter().find(|server| server.name == address.server())
        {
            return Err(Cause::GivenUp.with(anyhow!("{}", server.complaint)));
        }
        let proxy = proxy::for_address(uri).map_err(|error| Cause::Unusable.with(error))?;
        let mut request = self.agent.get(uri);
        for (name, value) in headers {
            request = request.header(name, value);
        }
        if let Some(value) = address.authorization() {
            request = request.header(header::AUTHORIZATION, value);
        }
        let response = request.config().proxy(proxy.clone()).build().call().map_err(|error| {
            let mut failure = classify(error);
            if let Some(proxy) = proxy {
                failure.error = failure.error.context(format!(
                    "through the proxy {}:{}",
                    proxy.host(),
                    proxy.port()
                ));
            }
            failure
        })?;
        let status = response.status().as_u16();
        let error = anyhow!("HTTP status {status}");
        match (status, retry_after(&response)) {
            (200..300, _) => Ok(response),
            (300..400, _) if response.headers().contains_key(header::LOCATION) => Ok(response),
            (416, _) if headers.contains_key(header::RANGE) => Ok(response),
            (408 | 429 | 500.., Some(pause)) if pause > LONGEST_PAUSE => {
                Err(Cause::Unusable.with(anyhow!(
                    "{error} with a Retry-After of {} s; the longest wait is {} s",
                    pause.as_secs(),
                    LONGEST_PAUSE.as_secs()
                )))
            }
            (408 | 429 | 500.., pause) => Err(pause.map_or(Cause::Broken, Cause::Busy).with(error)),
            _ => Err(Cause::Content.with(error)),
        }
    }
}

fn classify(error: Error) -> Failure {
    let tls_error = match &error {
        Error::Rustls(error) => Some(error),
        Error::Io(error) => error.get_ref().and_then(|inner| inner.downcast_ref()),
        _ => None,
    };
    if let Some(error @ rustls::Error::InvalidCertificate(cause)) = tls_error {
        return Cause::Unusable.with(anyhow!("{error}{}", trust::advice(cause)));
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

pub fn header_text(response: &Response<Body>, name: HeaderName) -> Option<&str> {
    response.headers().get(name)?.to_str().ok()
}

fn retry_after(response: &Response<Body>) -> Option<Duration> {
    let text = header_text(response, header::RETRY_AFTER)?.trim();
    if let Ok(seconds) = text.parse() {
        return Some(Duration::from_secs(seconds));
    }
    let date = httpdate::parse_http_date(text).ok()?;
    Some(date.duration_since(SystemTime::now()).unwrap_or_default())
}
