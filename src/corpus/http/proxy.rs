//! Chooses the proxy for a URL from `http_proxy`, `https_proxy`, `all_proxy` and `no_proxy`, as curl
//! does. Unlike curl, it also reads `HTTP_PROXY` in upper case.

use std::env;
use std::net::IpAddr;

use anyhow::{Context, Result};
use percent_encoding::percent_decode_str;
use ureq::http::Uri;
use ureq::{Proxy, ProxyProtocol};

use super::address::Address;

pub fn for_address(address: &Uri) -> Result<Option<Proxy>> {
    let host = address.host().unwrap_or_default();
    if variable("no_proxy").is_some_and(|list| is_listed(host, &list.value)) {
        return Ok(None);
    }
    let own = format!("{}_proxy", address.scheme_str().unwrap_or("http"));
    let Some(Variable { name, value }) = variable(&own).or_else(|| variable("all_proxy")) else {
        return Ok(None);
    };
    // The value may hold a password, and is not shown.
    parse(value.trim())
        .map(Some)
        .with_context(|| format!("{name} names no http, https or socks proxy"))
}

fn parse(text: &str) -> Option<Proxy> {
    let Address { scheme, login, host, port, .. } = Address::new(text);
    let protocol = ProxyProtocol::try_from(scheme.strip_suffix("://").unwrap_or("http")).ok()?;
    let usual_port = if protocol == ProxyProtocol::Https { 443 } else { 1080 };
    let port = port.map_or(Some(usual_port), |port| port.parse().ok())?;
    let mut proxy = Proxy::builder(protocol).host(host).port(port);
    if let Some(login) = login {
        let (user, password) = login.split_once(':').unwrap_or((login, ""));
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy();
        proxy = proxy.username(&decoded(user)).password(&decoded(password));
    }
    proxy.build().ok().filter(|_| !host.is_empty())
}

struct Variable {
    name: String,
    value: String,
}

/// An environment variable, looked up in lower case and then in upper case. An
/// empty value counts as unset.
fn variable(name: &str) -> Option<Variable> {
    [name.to_owned(), name.to_uppercase()].into_iter().find_map(|name| {
        let value = env::var_os(&name).filter(|value| !value.is_empty())?;
        Some(Variable { name, value: value.to_string_lossy().into() })
    })
}

fn is_listed(host: &str, list: &str) -> bool {
    let plain = |name: &str| name.trim_matches(['.', '[', ']']).to_lowercase();
    let host = plain(host);
    list.split([',', ' ', '\t']).map(plain).any(|entry| match host.parse() {
        _ if entry == "*" => true,
        Ok(address) => is_in_network(address, &entry).unwrap_or(false),
        Err(_) => host == entry || host.ends_with(&format!(".{entry}")),
    })
}

/// Whether `address` is in `network`, which is one address or a range such as `10.0.0.0/8`. Returns
/// `None` if `network` is malformed or of the other IP version.
fn is_in_network(address: IpAddr, network: &str) -> Option<bool> {
    let (base, bits) = network.split_once('/').unwrap_or((network, "128"));
    let (shared_bits, width) = match (address, base.parse().ok()?) {
        (IpAddr::V4(ours), IpAddr::V4(base)) => {
            ((ours.to_bits() ^ base.to_bits()).leading_zeros(), 32)
        }
        (IpAddr::V6(ours), IpAddr::V6(base)) => {
            ((ours.to_bits() ^ base.to_bits()).leading_zeros(), 128)
        }
        _ => return None,
    };
    Some(shared_bits >= bits.parse::<u32>().ok()?.min(width))
}

#[test]
fn no_proxy_holds_domains_addresses_and_ranges() {
    let list = "example.org, .Campus.test  10.0.0.0/8,::1,192.168.1.1";
    for host in
        ["example.org", "www.example.org.", "campus.test", "10.9.8.7", "[::1]", "192.168.1.1"]
    {
        assert!(is_listed(host, list) && is_listed(host, "*"), "{host}");
    }
    for host in ["anexample.org", "org", "11.0.0.1", "[::2]", "192.168.1.11"] {
        assert!(!is_listed(host, list), "{host}");
    }
}

#[test]
fn a_proxy_is_read_as_curl_reads_it() {
    for (text, host, port, password) in [
        ("127.0.0.1:3128/", "127.0.0.1", 3128, None),
        ("cache.test", "cache.test", 1080, None),
        ("http://[::1]/", "[::1]", 1080, None),
        ("https://cache.test", "cache.test", 443, None),
        (r"socks5://CAMPUS\me:a^[%40@cache.test:9", "cache.test", 9, Some("a^[@")),
    ] {
        let proxy = parse(text).unwrap();
        assert_eq!((proxy.host(), proxy.port(), proxy.password()), (host, port, password));
    }
    assert!(parse("cache.test:port").is_none() && parse("http://").is_none());
}
