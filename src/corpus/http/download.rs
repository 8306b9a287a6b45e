//! Downloads one URL into a temporary file, with retries. A broken transfer resumes with a range
//! request if the server sent a strong `ETag`. Otherwise the download restarts, because nothing would show that two
//! parts belong to one version of the file (RFC 9110, 15.3.7.3).

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::time::Instant;

use anyhow::anyhow;
use ureq::Body;
use ureq::http::{HeaderMap, HeaderValue, Response, header};

use super::address::Address;
use super::client::{Client, header_text};
use super::failure::{Cause, Failure, cannot_write};
use super::retries::{FailedTry, Retries};
use crate::system::reader::too_large;
use crate::terminal::{message, progress};

/// The number of bytes needed to recognize an HTML page. A download also reads this far past its
/// expected size.
const HEAD_LENGTH: u64 = 256;

pub struct Download<'a> {
    url: &'a str,
    file: File,
    /// The number of bytes downloaded so far, which is where the next request resumes.
    size: u64,
    /// Reading stops at this size, a little past the expected one, since a longer file is certainly
    /// wrong.
    read_limit: u64,
    max_size: u64,
    /// The strong `ETag` of the bytes so far, if they have one.
    etag: Option<HeaderValue>,
    /// How many responses have contributed to the file.
    parts: usize,
    /// Whether the latest try got a response that was not an error.
    has_reply: bool,
}

/// How the end of a response body was recognized.
#[derive(PartialEq, Eq)]
enum Ending {
    /// The response had a length or chunked encoding, or it reached the read limit.
    Announced,
    /// The server closed the connection. A broken transfer looks the same.
    HangUp,
}

impl<'a> Download<'a> {
    pub fn new(url: &'a str, file: File, expected_size: Option<u64>, max_size: u64) -> Self {
        let read_limit = expected_size.map_or(u64::MAX, |size| size.saturating_add(HEAD_LENGTH));
        Self { url, file, size: 0, read_limit, max_size, etag: None, parts: 0, has_reply: false }
    }

    /// Downloads the file and passes it to `accept`. Retries after a failure that may be temporary.
    pub fn run(
        mut self,
        client: &Client,
        mut accept: impl FnMut(&File) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (mut retries, mut furthest) = (Retries::default(), 0);
        loop {
            let start = Instant::now();
            self.has_reply = false;
            let Err(failure) = self.try_once(client, &mut accept) else { return Ok(()) };
            let failed_try = match self.size {
                size if size > furthest => FailedTry::MadeProgress,
                1.. if !self.has_reply => FailedTry::Outage(start.elapsed()),
                _ => FailedTry::NoProgress,
            };
            furthest = furthest.max(self.size);
            let Some(pause) = retries.pause_after(failure.cause, failed_try) else {
                return Err(failure);
            };
            if failure.cause != Cause::Unreachable || self.size > 0 {
                let (url, error) = (Address::new(self.url), message::describe(&failure.error));
                message::note(format_args!(
                    "{url}: {error}; trying again in {:.1} s",
                    pause.as_secs_f64()
                ));
            }
            std::thread::sleep(pause);
        }
    }

    /// Makes one transfer and calls `accept`. Bad content that a broken transfer could explain is
    /// reported as [`Cause::Broken`], so that the download is retried.
    fn try_once(
        &mut self,
        client: &Client,
        accept: &mut impl FnMut(&File) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let ending = self.transfer(client)?;
        let Err(Failure { error, cause, .. }) = accept(&self.file) else { return Ok(()) };
        Err(match cause {
            Cause::Content if self.is_web_page() => {
                cause.with(error.context("the server sent an HTML page"))
            }
            Cause::Content if ending == Ending::HangUp => {
                Cause::Broken.with(error.context("the transfer broke off, it seems"))
            }
            // The remote file may have changed between the parts, so start again from byte 0.
            Cause::Content if self.parts > 1 => {
                self.size = 0;
                Cause::Broken.with(error)
            }
            _ => cause.with(error),
        })
    }

    /// Requests the rest of the file, and appends the response.
    fn transfer(&mut self, client: &Client) -> Result<Ending, Failure> {
        let mut headers = HeaderMap::new();
        if let (1.., Some(etag)) = (self.size, &self.etag) {
            headers.extend(
                format!("bytes={}-", self.size).parse().map(|range| (header::RANGE, range)),
            );
            headers.insert(header::IF_RANGE, etag.clone());
        }
        let response = client.get(self.url, &headers)?;
        self.has_reply = true;
        let etag = response.headers().get(header::ETAG);
        let etag = etag.filter(|etag| !etag.as_bytes().starts_with(b"W/")).cloned();
        let is_same_version = etag.is_some() && etag == self.etag;
        let range = ContentRange::of(&response)
            .filter(|part| part.start <= self.size && (part.start == 0 || is_same_version));
        match (response.status().as_u16(), &range) {
            (206, Some(part)) => self.size = part.start,
            // The server refused the range, or sent one that does not continue our bytes. Start again.
            (206 | 416, _) => {
                self.size = 0;
                if headers.is_empty() {
                    let error = anyhow!("the server sent a part that was not asked for");
                    return Err(Cause::Content.with(error));
                }
                return self.transfer(client);
            }
            _ => self.size = 0,
        }
        if self.size == 0 {
            (self.etag, self.parts) = (etag, 0);
        }
        self.parts += 1;

        let length = response.body().content_length();
        let total = range.and_then(|part| part.total);
        let is_delimited = length.or(total).is_some()
            || response.headers().contains_key(header::TRANSFER_ENCODING);
        progress::phase("downloading");
        progress::count_bytes(length);
        self.append(response.into_body())?;
        if total.is_some_and(|total| self.size < total.min(self.read_limit)) {
            return Err(
                Cause::Broken.with(anyhow!("the transfer broke off: the server sent only a part"))
            );
        }
        Ok(if is_delimited || self.size >= self.read_limit {
            Ending::Announced
        } else {
            Ending::HangUp
        })
    }

    fn append(&mut self, body: Body) -> Result<(), Failure> {
        self.file
            .set_len(self.size)
            .and_then(|()| self.file.seek(std::io::SeekFrom::End(0)))
            .map_err(cannot_write)?;
        let mut body = body.into_reader().take(self.read_limit.saturating_sub(self.size));
        let mut buffer = vec![0; 1 << 16];
        let broken = |error| Cause::Broken.with(anyhow!("the transfer broke off: {error}"));
        while let count @ 1.. = body.read(&mut buffer).map_err(broken)? {
            self.file.write_all(&buffer[..count]).map_err(cannot_write)?;
            self.size += count as u64;
            progress::advance(count as u64);
            if self.size > self.max_size {
                return Err(Cause::Content.with(too_large(self.max_size)));
            }
        }
        Ok(())
    }

    fn is_web_page(&self) -> bool {
        let (mut file, mut head) = (&self.file, Vec::new());
        let is_read =
            file.rewind().and_then(|()| file.take(HEAD_LENGTH).read_to_end(&mut head)).is_ok();
        let head = head.trim_ascii_start().to_ascii_lowercase();
        is_read && (head.starts_with(b"<!doctype html") || head.starts_with(b"<html"))
    }
}

/// The header `Content-Range: bytes START-END/TOTAL`.
struct ContentRange {
    start: u64,
    total: Option<u64>,
}

impl ContentRange {
    fn of(response: &Response<Body>) -> Option<Self> {
        let (start, rest) = header_text(response, header::CONTENT_RANGE)?
            .strip_prefix("bytes ")?
            .split_once('-')?;
        Some(Self { start: start.parse().ok()?, total: rest.split_once('/')?.1.parse().ok() })
    }
}
