//! Downloads one URL into a temporary file, with retries.
//!
//! A broken transfer resumes with a range request if the server sent a strong `ETag`. Otherwise the download
//! restarts, because nothing would show that two parts belong to one version of the file (RFC 9110, 15.3.7.3).

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Result, anyhow, bail, ensure};
use reqwest::Url;
use reqwest::blocking::Response;
use reqwest::header::{self, HeaderMap, HeaderName, HeaderValue};

use super::client::{Client, Setback, without_login};
use crate::corpus::store::CannotWrite;
use crate::system::reader::too_large;
use crate::terminal::{message, progress};

/// The pause after each failed try. The last pause repeats during an outage.
const PAUSES: [Duration; 3] =
    [Duration::from_millis(300), Duration::from_millis(1200), Duration::from_secs(3)];
/// The longest outage to wait for once a part of the file has arrived, and the longest `Retry-After` to obey.
const LONGEST_WAIT: Duration = Duration::from_secs(60);

pub struct Download<'a> {
    url: &'a Url,
    file: File,
    /// Reading stops at this size, beyond which the file is certainly wrong.
    read_limit: u64,
    /// `--max-size`, beyond which the download is an error.
    max_size: u64,
    /// The number of bytes so far, which is where the next request resumes.
    size: u64,
    /// The strong `ETag` of the bytes so far, if they have one.
    etag: Option<HeaderValue>,
    /// Whether the bytes so far come from more than one response.
    is_resumed: bool,
}

impl<'a> Download<'a> {
    pub fn new(url: &'a Url, file: File, read_limit: u64, max_size: u64) -> Self {
        Self { url, file, read_limit, max_size, size: 0, etag: None, is_resumed: false }
    }

    /// Downloads the file, and passes it to `accept`.
    ///
    /// A download gets three tries, and more during an outage. Any progress resets the count, which the crates for
    /// retries cannot do.
    pub fn run(
        mut self,
        client: &mut Client,
        mut accept: impl FnMut(&File) -> Result<()>,
    ) -> Result<()> {
        let (mut tries, mut furthest, mut last_progress) = (0, 0, Instant::now());
        loop {
            let Err(error) = self.try_once(client, &mut accept) else { return Ok(()) };
            if self.size > furthest {
                (tries, furthest, last_progress) = (0, self.size, Instant::now());
            }
            let Some(&setback) = error.downcast_ref::<Setback>() else { return Err(error) };
            let is_unreachable = setback == Setback::Unreachable;
            let is_outage = setback != Setback::BrokeOff
                && self.size > 0
                && last_progress.elapsed() < LONGEST_WAIT;
            if tries >= 2 && !is_outage {
                return Err(if is_unreachable { client.give_up(error) } else { error });
            }
            let asked =
                if let Setback::Unavailable(pause) = setback { pause } else { Duration::ZERO };
            let pause = PAUSES[tries.min(2)].max(asked);
            if !is_unreachable || is_outage {
                let (url, error) = (without_login(self.url), message::describe(&error));
                let seconds = pause.as_secs_f64();
                message::note(format_args!("{url}: {error}; trying again in {seconds:.1} s"));
            }
            std::thread::sleep(pause);
            tries += 1;
        }
    }

    fn try_once(
        &mut self,
        client: &mut Client,
        accept: impl FnOnce(&File) -> Result<()>,
    ) -> Result<()> {
        let response = self.request_rest(client)?;
        let total = content_range(&response).and_then(|(_, total)| total);
        // Without a length or chunks, a broken transfer looks like the end of the file.
        let is_delimited = response.content_length().or(total).is_some()
            || response.headers().contains_key(header::TRANSFER_ENCODING);
        self.append(response)?;
        if total.is_some_and(|total| self.size < total.min(self.read_limit)) {
            bail!(Setback::BrokeOff);
        }
        accept(&self.file).map_err(|error| match error {
            _ if error.is::<CannotWrite>() => error,
            _ if self.is_web_page() => error.context("the server sent an HTML page"),
            _ if !is_delimited && self.size < self.read_limit => error.context(Setback::BrokeOff),
            // The file may have changed between the parts although its tag did not, so start again.
            _ if self.is_resumed => {
                self.size = 0;
                error.context(Setback::BrokeOff)
            }
            _ => error,
        })
    }

    /// Requests the bytes that are missing, and sets `size` to the offset at which the response begins.
    fn request_rest(&mut self, client: &mut Client) -> Result<Response> {
        let mut headers = HeaderMap::new();
        headers.insert(header::ACCEPT_ENCODING, HeaderValue::from_static("identity"));
        let resumed_tag = self.etag.clone().filter(|_| self.size > 0);
        if let Some(etag) = &resumed_tag {
            headers.insert(header::RANGE, format!("bytes={}-", self.size).parse()?);
            headers.insert(header::IF_RANGE, etag.clone());
        }
        let response = client.get(self.url, &headers)?;
        let etag = response.headers().get(header::ETAG);
        let etag = etag.filter(|etag| !etag.as_bytes().starts_with(b"W/")).cloned();
        let continues = |start| start <= self.size && resumed_tag.is_some() && etag == resumed_tag;
        let error = anyhow!("HTTP status {}", response.status().as_u16());
        self.size = match (response.status().as_u16(), content_range(&response)) {
            (206, Some((start, _))) if start == 0 || continues(start) => start,
            (200..206, _) => 0,
            (408 | 429 | 500 | 502.., _) => match retry_after(&response).unwrap_or_default() {
                pause if pause <= LONGEST_WAIT => return Err(error.context(Setback::Unavailable(pause))),
                pause => bail!(client.give_up(anyhow!(
                    "{error} with a Retry-After of {pause:.0?}; the longest wait is {LONGEST_WAIT:?}"
                ))),
            },
            // The server has refused the range, or has sent one that does not continue our bytes.
            _ if resumed_tag.is_some() => {
                self.size = 0;
                return self.request_rest(client);
            }
            _ => return Err(error),
        };
        (self.etag, self.is_resumed) = (etag, self.size > 0);
        Ok(response)
    }

    fn append(&mut self, response: Response) -> Result<()> {
        progress::phase("downloading");
        progress::count_bytes(response.content_length());
        self.file.set_len(self.size).and(self.file.seek(SeekFrom::End(0))).context(CannotWrite)?;
        let mut body = response.take(self.read_limit.saturating_sub(self.size));
        let mut buffer = vec![0; 1 << 16];
        while let count @ 1.. = body.read(&mut buffer).context(Setback::BrokeOff)? {
            self.file.write_all(&buffer[..count]).context(CannotWrite)?;
            self.size += count as u64;
            progress::advance(count as u64);
            ensure!(self.size <= self.max_size, too_large(self.max_size));
        }
        Ok(())
    }

    /// Whether the download is HTML, such as the login page of a public network.
    fn is_web_page(&mut self) -> bool {
        let mut head = [0; 256];
        let _ = self.file.rewind().and_then(|()| self.file.read(&mut head));
        let head = head.trim_ascii_start().to_ascii_lowercase();
        head.starts_with(b"<!doctype html") || head.starts_with(b"<html")
    }
}

fn header_text(response: &Response, name: HeaderName) -> Option<&str> {
    response.headers().get(name)?.to_str().ok()
}

/// START and TOTAL of the header `Content-Range: bytes START-END/TOTAL`.
fn content_range(response: &Response) -> Option<(u64, Option<u64>)> {
    let range = header_text(response, header::CONTENT_RANGE)?.strip_prefix("bytes ")?;
    Some((range.split_once('-')?.0.parse().ok()?, range.split_once('/')?.1.parse().ok()))
}

fn retry_after(response: &Response) -> Option<Duration> {
    let text = header_text(response, header::RETRY_AFTER)?;
    let until_date =
        || httpdate::parse_http_date(text).ok()?.duration_since(SystemTime::now()).ok();
    text.parse().ok().map(Duration::from_secs).or_else(until_date)
}
