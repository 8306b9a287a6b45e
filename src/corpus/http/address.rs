//! Lenient URL parsing. Users and servers write URLs that the `Uri` type of the HTTP library rejects.

use std::fmt;

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};
use ureq::http::Uri;

const NOT_IN_A_URL: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`');

/// A URL, split into its parts. `Display` omits the login, so that no password is printed.
#[derive(Clone, Copy)]
pub struct Address<'a> {
    /// The scheme including `://`, or empty.
    pub scheme: &'a str,
    /// `USER` or `USER:PASSWORD`, still percent-encoded.
    pub login: Option<&'a str>,
    pub host: &'a str,
    pub port: Option<&'a str>,
    path: &'a str,
}

impl<'a> Address<'a> {
    pub fn new(url: &'a str) -> Self {
        let (scheme, rest) = url.split_at(url.find("://").map_or(0, |start| start + 3));
        let end_of_authority = |text: &str| text.find(['/', '?', '#']).unwrap_or(text.len());
        let authority = &rest[..end_of_authority(rest)];
        let at_sign = match (authority.rfind('@'), split_port(authority).1) {
            // In `me:p/ss@host`, the text after the colon is no port. It begins a password with a
            // slash.
            (None, Some(port)) if port.parse::<u16>().is_err() => rest.find('@'),
            (at_sign, _) => at_sign,
        };
        let (login, rest) = at_sign.map_or((None, rest), |at| (Some(&rest[..at]), &rest[at + 1..]));
        let (authority, path) = rest.split_at(end_of_authority(rest));
        let (host, port) = split_port(authority);
        Self { scheme, login, host, port, path }
    }

    pub fn server(self) -> String {
        let port = self.port.map(|port| format!(":{port}"));
        format!("{}{}{}", self.scheme, self.host, port.unwrap_or_default())
    }

    /// The value of the `Authorization` header, if the URL has a login.
    pub fn authorization(self) -> Option<String> {
        let login = self.login?;
        let mut decoded: Vec<u8> = percent_decode_str(login).collect();
        if !login.contains(':') {
            decoded.push(b':');
        }
        Some(format!("Basic {}", BASE64_STANDARD.encode(decoded)))
    }
}

/// Splits `host:port`. A colon within the brackets of an IPv6 address starts no port.
fn split_port(authority: &str) -> (&str, Option<&str>) {
    match authority.rsplit_once(':') {
        Some((host, "")) => (host, None),
        Some((host, port)) if !port.ends_with(']') => (host, Some(port)),
        _ => (authority, None),
    }
}

impl fmt::Display for Address<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}{}", self.server(), self.path)
    }
}

/// Resolves the `Location` of a redirect against the request URL `base`, by RFC 3986, 5.2. The existing
/// crates for this reject characters that servers do send, such as `|` and `[`.
pub fn resolve(base: &Uri, location: impl AsRef<[u8]>) -> String {
    let location = location.as_ref().split(|&byte| byte == b'#').next().unwrap_or_default();
    let location = percent_encode(location, NOT_IN_A_URL).to_string();
    let (rest, query) = location.split_at(location.find('?').unwrap_or(location.len()));
    let (scheme, rest) = match rest.split_once(':') {
        Some((scheme, rest)) if is_scheme(scheme) => (Some(scheme), rest),
        _ => (None, rest),
    };
    let (server, path) = match rest.strip_prefix("//") {
        Some(after) => rest.split_at(2 + after.find('/').unwrap_or(after.len())),
        None => ("", rest),
    };
    let base_scheme = base.scheme_str().unwrap_or_default();
    if scheme.is_some() || !server.is_empty() {
        return format!("{}:{server}{}{query}", scheme.unwrap_or(base_scheme), remove_dots(path));
    }
    let origin =
        format!("{base_scheme}://{}", base.authority().map_or("", |server| server.as_str()));
    match (path, query) {
        ("", "") => origin + base.path_and_query().map_or("", |target| target.as_str()),
        ("", _) => origin + base.path() + query,
        _ if path.starts_with('/') => origin + &remove_dots(path) + query,
        _ => {
            let directory = base.path().rsplit_once('/').unwrap_or_default().0;
            origin + &remove_dots(&format!("{directory}/{path}")) + query
        }
    }
}

fn is_scheme(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.chars().all(|next| next.is_ascii_alphanumeric() || "+-.".contains(next))
}

/// Resolves the `.` and `..` segments of a path, by RFC 3986, 5.2.4.
fn remove_dots(path: &str) -> String {
    let mut segments = path.split('/');
    let mut kept = Vec::from_iter(segments.next());
    for segment in segments {
        match segment {
            "." => {}
            ".." => kept.truncate((kept.len() - 1).max(1)),
            _ => kept.push(segment),
        }
    }
    if path.ends_with("/.") || path.ends_with("/..") {
        kept.push("");
    }
    kept.join("/")
}

#[test]
fn locations_are_resolved_as_in_the_examples_of_rfc_3986() {
    let base = Uri::from_static("http://a/b/c/d;p?q");
    for (location, expected) in [
        ("g:h", "g:h"),
        ("//g", "http://g"),
        ("", "http://a/b/c/d;p?q"),
        ("#s", "http://a/b/c/d;p?q"),
        ("g/", "http://a/b/c/g/"),
        (".", "http://a/b/c/"),
        ("..", "http://a/b/"),
        ("../..", "http://a/"),
        ("../../../g", "http://a/g"),
        ("/./g", "http://a/g"),
        ("/../g", "http://a/g"),
        ("g..", "http://a/b/c/g.."),
        ("./g/.", "http://a/b/c/g/"),
        ("g;x=1/../y", "http://a/b/c/y"),
        ("g?y/../x", "http://a/b/c/g?y/../x"),
        // The remaining cases are not from the RFC.
        ("g?u=http://h/f", "http://a/b/c/g?u=http://h/f"),
        ("g//../h", "http://a/b/c/g/h"),
        ("https://h/i/../j?k=/./[|]", "https://h/j?k=/./[|]"),
        ("//h/i/./j", "http://h/i/j"),
    ] {
        assert_eq!(resolve(&base, location), expected, "{location}");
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

#[test]
fn a_login_is_never_shown() {
    for (url, shown) in [
        ("http://me:p%40ss@a.test:8/b@c", "http://a.test:8/b@c"),
        ("http://me:p@ss@[::1]/b", "http://[::1]/b"),
        ("http://me:p/ss@a.test", "http://a.test"),
        ("me:pass@a.test/b", "a.test/b"),
        ("http://a.test/b@c", "http://a.test/b@c"),
    ] {
        assert_eq!(Address::new(url).to_string(), shown);
    }
}
