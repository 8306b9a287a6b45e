//! Makes GET requests, and remembers the servers that cannot be reached.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use derive_more::Display;
use reqwest::blocking::{self, Response};
use reqwest::header::{HeaderMap, LOCATION};
use reqwest::{Error, Proxy, Url, redirect};

use super::settings;
use crate::terminal::message;

const MOST_REDIRECTS: usize = 10;
/// The most header lines in a reply. A server that sets many cookies can exceed `reqwest`'s default of 100.
const MOST_HEADERS: usize = 1000;
/// A server is given up after this many timeouts in a row, which are all the tries of three files.
const MOST_TIMEOUTS: usize = 9;

/// The context of a temporary error, after which a download is tried again.
#[derive(Clone, Copy, Debug, Display, PartialEq)]
pub enum Setback {
    #[display("cannot connect")]
    Unreachable,
    #[display("no reply")]
    NoReply,
    /// Holds the pause that `Retry-After` asks for.
    #[display("unavailable")]
    Unavailable(Duration),
    #[display("the transfer broke off")]
    BrokeOff,
}

pub struct Client {
    inner: blocking::Client,
    /// The server of the latest request, such as `https://example.org`. A redirect can change it.
    server: String,
    /// The number of requests to that server that have timed out in a row.
    timeouts: usize,
    /// The servers that get no further requests, each with the reason.
    pub dead_servers: BTreeMap<String, String>,
}

impl Client {
    pub fn new(timeout: Duration) -> Result<Self> {
        let inner = blocking::Client::builder()
            // This replaces the system's proxies. `ok()` hides no error, since `Self::request` sends nothing
            // under a faulty setting.
            .proxy(Proxy::custom(|url| settings::proxy_for(url).ok()?))
            .http1_max_headers(MOST_HEADERS)
            .user_agent(concat!("galois/", env!("CARGO_PKG_VERSION")))
            .tls_backend_preconfigured(settings::tls()?)
            .redirect(redirect::Policy::none())
            .timeout(timeout)
            // The limit on connecting must expire first, to tell an unreachable server from one that stalls on a file.
            .connect_timeout(timeout.mul_f64(0.9))
            .build()
            .context("cannot start downloading")?;
        Ok(Self { inner, server: String::new(), timeouts: 0, dead_servers: BTreeMap::new() })
    }

    /// Requests `first`, and follows redirects. `reqwest` would follow them without the password of a proxy,
    /// and would not say which server has failed.
    pub fn get(&mut self, first: &Url, headers: &HeaderMap) -> Result<Response> {
        let mut url = first.clone();
        for _ in 0..=MOST_REDIRECTS {
            let response = self.request(&url, headers)?;
            let location = response.headers().get(LOCATION);
            let Some(location) = location.filter(|_| response.status().is_redirection()) else {
                return Ok(response);
            };
            url =
                url.join(&String::from_utf8_lossy(location.as_bytes())).context("bad redirect")?;
            if url.origin() == first.origin() && url.username().is_empty() {
                let _ = (url.set_username(first.username()), url.set_password(first.password()));
            }
        }
        bail!("too many redirects")
    }

    fn request(&mut self, url: &Url, headers: &HeaderMap) -> Result<Response> {
        let previous = std::mem::replace(&mut self.server, url.origin().ascii_serialization());
        if let Some(reason) = self.dead_servers.get(&self.server) {
            bail!("{reason}");
        }
        settings::proxy_for(url).map_err(|error| self.give_up(error))?;
        let response = self.inner.get(url.clone()).headers(headers.clone()).send();
        let earlier = if previous == self.server { self.timeouts } else { 0 };
        self.timeouts =
            if response.as_ref().is_err_and(Error::is_timeout) { earlier + 1 } else { 0 };
        response.map_err(|error| {
            let setback = if error.is_connect() { Setback::Unreachable } else { Setback::NoReply };
            let cause = anyhow!(error.without_url()).root_cause().to_string();
            let advice = if cause.contains("CaUsedAsEndEntity") {
                "a server's certificate needs CA:FALSE, which a self-signed one often lacks"
            } else if cause.contains("certificate") {
                "to trust another CA, name its PEM file in SSL_CERT_FILE"
            } else if self.timeouts == MOST_TIMEOUTS {
                "it has not replied for three files"
            } else {
                return anyhow!(cause).context(setback);
            };
            self.give_up(anyhow!("{cause}; {advice}"))
        })
    }

    /// Sends no further requests to the latest server, because of this `error`.
    pub fn give_up(&mut self, error: anyhow::Error) -> anyhow::Error {
        self.dead_servers.insert(self.server.clone(), message::describe(&error));
        error
    }

    pub fn has_given_up(&self) -> bool {
        self.dead_servers.contains_key(&self.server)
    }
}

/// `url` for a message, which must show no password.
pub fn without_login(url: &Url) -> String {
    url.origin().ascii_serialization() + url.path()
}
