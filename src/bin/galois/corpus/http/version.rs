//! Which version of a file a reply holds, so that a download is not pieced together from two.

use ureq::http::{HeaderMap, HeaderValue, header};

#[derive(Default)]
pub struct Version {
    etag: Option<HeaderValue>,
    modified: Option<HeaderValue>,
    /// Whether the reply is of a later second. If not, the file may have changed again under that date.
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

    /// By RFC 9110, 13.1.5: a strong tag, or where there is no tag at all, a strong date.
    pub fn if_range(&self) -> Option<HeaderValue> {
        match &self.etag {
            Some(etag) if etag.as_bytes().starts_with(b"W/") => None,
            Some(etag) => Some(etag.clone()),
            None => self.modified.clone().filter(|_| self.has_strong_date),
        }
    }

    /// Whether nothing that a `later` reply says of its version differs. It may leave things out.
    pub fn agrees_with(&self, later: &Self) -> bool {
        (later.etag.is_none() || later.etag == self.etag)
            && (later.modified.is_none() || later.modified == self.modified)
    }
}
