//! The proxies and the root certificates that the environment names.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};
use hyper_util::client::proxy::matcher::Matcher;
use reqwest::Url;
use rustls::{ClientConfig, RootCertStore};
use rustls_native_certs::{load_certs_from_paths, load_native_certs};

use crate::terminal::message;

/// The name and the value of the first of the variables `names` that is not empty, in lower or upper case.
fn variable(names: &[&str]) -> Option<(String, String)> {
    let mut names = names.iter().flat_map(|name| [name.to_lowercase(), name.to_uppercase()]);
    names
        .find_map(|name| Some((name.clone(), env::var(name).ok().filter(|text| !text.is_empty())?)))
}

/// The name of a variable that sets a proxy, if any does.
pub fn proxy_variable() -> Option<String> {
    Some(variable(&["http_proxy", "https_proxy", "all_proxy"])?.0)
}

/// The proxy for a request to `url`, if any.
///
/// `reqwest` can read these variables too, but it connects directly if it cannot use a value.
pub fn proxy_for(url: &Url) -> Result<Option<Url>> {
    let setting = variable(&[&format!("{}_proxy", url.scheme()), "all_proxy"]);
    let Some((name, value)) = setting.filter(|_| !is_exempt(url)) else { return Ok(None) };
    // The value may hold a password, so the error does not show it.
    let failure = || format!("{name} names no valid URL of an http, https or socks proxy");
    parse_proxy(value.trim()).map(Some).with_context(failure)
}

/// Whether `no_proxy` lists the host of `url`. A `Matcher` tells only whether it would use its proxy, so it gets
/// a made-up proxy, to which nothing connects.
fn is_exempt(url: &Url) -> bool {
    // A `Matcher` wants commas between the hosts, and no brackets around an IPv6 address.
    let hosts = variable(&["no_proxy"]).unwrap_or_default().1.replace([' ', '\t', '[', ']'], ",");
    let matcher = Matcher::builder().all("proxy.invalid").no(hosts).build_lossy();
    url.origin().ascii_serialization().parse().is_ok_and(|uri| matcher.intercept(&uri).is_none())
}

/// Parses a proxy with curl's defaults: the scheme `http`, and port 1080 for every scheme but `https`.
fn parse_proxy(value: &str) -> Option<Url> {
    let (scheme, rest) = value.split_once("://").unwrap_or(("http", value));
    let (scheme, port) = match &*scheme.to_lowercase() {
        "https" => ("https".into(), 443),
        "socks" => ("socks5".into(), 1080),
        known @ ("http" | "socks4" | "socks4a" | "socks5" | "socks5h") => (known.to_owned(), 1080),
        _ => return None,
    };
    // Parsing as `http` would drop a written `:80`, and the port would then seem to be missing.
    let mut url = Url::parse(&format!("proxy://{rest}")).ok()?;
    url.set_port(url.port().or(Some(port))).ok()?;
    Url::parse(&format!("{scheme}://{}", url.authority())).ok()
}

/// Trusts the certificates in `SSL_CERT_FILE` and `SSL_CERT_DIR`, or else the system's, or else Mozilla's.
///
/// `reqwest`'s own choice ignores these variables outside Linux, and fails in a container without certificates.
pub fn tls() -> Result<ClientConfig> {
    // A pipe is not checked, because it can be read only once.
    let file = env::var_os("SSL_CERT_FILE").filter(|name| !name.is_empty()).map(PathBuf::from);
    if let Some(file) = file.filter(|file| file.is_file() || !file.exists())
        && load_certs_from_paths(Some(&file), None).certs.is_empty()
    {
        message::note(format_args!("SSL_CERT_FILE names {file:?}, which is no readable PEM file"));
    }
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(load_native_certs().certs);
    if roots.is_empty() {
        roots.extend(webpki_roots::TLS_SERVER_ROOTS.iter().cloned());
    }
    // `ring` builds in seconds. It lacks post-quantum key exchange, which public files do not need.
    #[allow(deprecated)]
    let builder =
        ClientConfig::builder_with_provider(rustls::crypto::ring::default_provider().into());
    Ok(builder
        .with_safe_default_protocol_versions()?
        .with_root_certificates(roots)
        .with_no_client_auth())
}

#[test]
fn a_proxy_has_the_defaults_of_curl() {
    for (value, proxy) in [
        ("cache.test", Some("http://cache.test:1080/")),
        ("http://[::1]:80/", Some("http://[::1]/")),
        ("HTTPS://cache.test", Some("https://cache.test/")),
        (r"socks://CAMPUS\me:a^@cache.test", Some("socks5://CAMPUS%5Cme:a%5E@cache.test:1080")),
        ("cache.test:port", None),
        ("http://", None),
    ] {
        assert_eq!(parse_proxy(value).as_ref().map(Url::as_str), proxy);
    }
}
