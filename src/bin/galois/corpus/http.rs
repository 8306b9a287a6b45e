//! One download, retried while there is hope.

use std::io::{self, BufRead, BufReader, Read};
use std::time::Duration;

use anyhow::anyhow;
use ureq::{Agent, BodyReader};

use crate::message;

const PAUSES_BEFORE_RETRIES: [Duration; 2] =
    [Duration::from_millis(300), Duration::from_millis(1200)];

pub enum Failure {
    /// The connection or the server failed. Another try may succeed.
    Network(anyhow::Error),
    /// The server does not have the file, or has the wrong one.
    Content(anyhow::Error),
    /// The data directory failed, which no other source would mend.
    Local(anyhow::Error),
}

pub struct Client(Agent);

impl Client {
    /// Follows redirects, and takes proxies from the environment.
    pub fn new(timeout: Duration) -> Self {
        let config = Agent::config_builder()
            .user_agent(concat!("galois/", env!("CARGO_PKG_VERSION")))
            .timeout_resolve(Some(timeout))
            .timeout_connect(Some(timeout))
            .timeout_recv_response(Some(timeout))
            .timeout_per_read(Some(timeout))
            .timeout_per_write(Some(timeout));
        Self(config.build().into())
    }

    /// Hands the body at `url` to `consume`, from its start on each try.
    pub fn download(
        &self,
        url: &str,
        mut consume: impl FnMut(&mut dyn Read) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        for pause in PAUSES_BEFORE_RETRIES {
            match self.try_once(url, &mut consume) {
                Err(Failure::Network(error)) => message::note(format_args!(
                    "{url}: {}; trying again",
                    message::describe(&error)
                )),
                result => return result,
            }
            std::thread::sleep(pause);
        }
        self.try_once(url, &mut consume)
    }

    fn try_once(
        &self,
        url: &str,
        consume: &mut impl FnMut(&mut dyn Read) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let response = self.0.get(url).call().map_err(|error| match error {
            ureq::Error::StatusCode(status @ (408 | 429 | 500..)) => {
                Failure::Network(anyhow!("HTTP status {status}"))
            }
            ureq::Error::StatusCode(status) => Failure::Content(anyhow!("HTTP status {status}")),
            ureq::Error::BadUri(_) | ureq::Error::Http(_) | ureq::Error::TooManyRedirects => {
                Failure::Content(error.into())
            }
            _ => Failure::Network(error.into()),
        })?;
        let mut body = BufReader::with_capacity(
            1 << 16,
            Body { reader: response.into_body().into_reader(), broken_by: None },
        );
        let is_web_page =
            is_web_page(body.fill_buf().map_err(|error| Failure::Network(error.into()))?);
        match (consume(&mut body), body.into_inner().broken_by) {
            (Err(Failure::Content(_)), Some(cause)) => {
                Err(Failure::Network(anyhow!("the transfer broke off: {cause}")))
            }
            (Err(Failure::Content(error)), None) if is_web_page => {
                Err(Failure::Content(error.context("the server sent an HTML page")))
            }
            (result, _) => result,
        }
    }
}

fn is_web_page(start: &[u8]) -> bool {
    let start = start.trim_ascii_start();
    [&b"<!doctype html"[..], b"<html"]
        .iter()
        .any(|tag| start.get(..tag.len()).is_some_and(|text| text.eq_ignore_ascii_case(tag)))
}

/// Remembers a failure of the connection, which the layers above would take for bad data.
struct Body {
    reader: BodyReader<'static>,
    broken_by: Option<String>,
}

impl Read for Body {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer).inspect_err(|error| self.broken_by = Some(error.to_string()))
    }
}
