//! Identifies the version of a remote file by `ETag` and `Last-Modified`, so that a resumed download
//! does not mix two versions.

use ureq::http::{HeaderMap, HeaderValue, header};

#[derive(Default)]
pub struct Version {
    etag: Option<HeaderValue>,
    modified: Option<HeaderValue>,
    /// Whether `Date` is later than `Last-Modified`. Dates count whole seconds, so otherwise the file
    /// may have changed again within the same second.
    has_strong_date: bool,
}

impl Version {
    pub fn of(headers: &HeaderMap) -> Self {
        let time = |name| httpdate::parse_http_date(headers.get(name)?.to_str().ok()?).ok();
        let times = time(header::LAST_MODIFIED).zip(time(header::DATE));
        Self {
            etag: headers.get(header::ETAG).cloned(),
            modified: headers.get(header::LAST_MODIFIED).cloned(),
            has_strong_date: times.is_some_and(|(modified, sent)| modified < sent),
        }
    }

    /// The value for `If-Range`, by RFC 9110, 13.1.5: a strong `ETag`, or a strong date if there is no
    /// `ETag` at all.
    pub fn if_range(&self) -> Option<HeaderValue> {
        match &self.etag {
            Some(etag) if etag.as_bytes().starts_with(b"W/") => None,
            Some(etag) => Some(etag.clone()),
            None => self.modified.clone().filter(|_| self.has_strong_date),
        }
    }

    /// Whether a `later` response can be of the same version. A header that it omits is no difference.
    pub fn agrees_with(&self, later: &Self) -> bool {
        (later.etag.is_none() || later.etag == self.etag)
            && (later.modified.is_none() || later.modified == self.modified)
    }
}
