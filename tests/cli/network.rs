//! Certificates, proxies, busy servers and broken transfers, all on loopback.

use std::net::TcpListener;

use crate::fetch::{FETCH, WORD, assert_stored, sandbox_with_sources};
use crate::sandbox::Sandbox;
use crate::server::Reply::{self, Body, Cut, Raw, Redirect, Silence, Status};
use crate::server::{Authority, Server};

fn source(url: &str) -> String {
    format!("{{ url = '{url}/{{path}}' }}")
}

fn serving(replies: Vec<Reply>) -> (Sandbox, Server) {
    let server = Server::start([("/word", replies)]);
    (sandbox_with_sources(&source(&server.url)), server)
}

/// An address on loopback at which nothing listens any more.
fn closed_port() -> String {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string()
}

fn part(range: &str, tag: &str, body: &[u8]) -> Reply {
    Raw(format!("206 Partial\r\nContent-Range: bytes {range}/11\r\nETag: \"{tag}\""), body.into())
}

#[test]
fn https_trusts_the_named_authority_and_no_other() {
    let authority = Authority::new();
    let server = Server::start_with(Some(&authority), [("/word", vec![Body(WORD.into())])]);
    let sandbox = sandbox_with_sources(&source(&server.url));
    sandbox.write("stranger.pem", Authority::new().pem);
    sandbox.write("ours.pem", &authority.pem);
    sandbox
        .refuses(&format!("SSL_CERT_FILE=stranger.pem {FETCH}"), "certificate")
        .says("SSL_CERT_FILE");
    sandbox.refuses(&format!("SSL_CERT_FILE=/dev/null {FETCH}"), "PEM");
    assert_eq!(server.requests(), ["TLS"; 2]);
    sandbox.stdout(&format!("SSL_CERT_FILE=ours.pem {FETCH} && rm *.pem"));
    assert_stored(&sandbox);
}

#[test]
fn a_redirect_to_https_goes_through_the_proxy_for_https() {
    let authority = Authority::new();
    let proxy = Server::start_with(Some(&authority), [("/word", vec![Body(WORD.into())])]);
    let target = closed_port();
    let (sandbox, _server) = serving(vec![Redirect(format!("https://{target}/word").leak())]);
    sandbox.write("ca.pem", &authority.pem);
    sandbox.stdout(&format!(
        "SSL_CERT_FILE=ca.pem https_proxy={} {FETCH} && rm ca.pem",
        proxy.url.replace("https", "http")
    ));
    assert_stored(&sandbox);
    assert_eq!(proxy.requests(), [&target, "TLS", "/word"]);
}

#[test]
fn proxy_variables_are_read_as_curl_reads_them() {
    for (variables, is_proxied) in [
        ("https_proxy=http://@", false),
        ("ALL_PROXY=socks5://@", true),
        ("all_proxy=@", true),
        ("http_proxy=@ ALL_PROXY=ftp://@", true),
        ("http_proxy=@ no_proxy='example.org, 127.0.0.1'", false),
        ("http_proxy=@ NO_PROXY=127.0.0.0/8", false),
        ("http_proxy=@ no_proxy=example.org", true),
        ("http_proxy=@ no_proxy='*'", false),
        ("all_proxy=ftp://@ no_proxy=127.0.0.1", false),
        ("http_proxy= HTTP_PROXY=@", true),
    ] {
        let (sandbox, server) = serving(vec![Body(WORD.into())]);
        let proxy = Server::start([("/word", vec![Body(WORD.into())])]);
        sandbox
            .stdout(&format!("{} {FETCH}", variables.replace('@', &proxy.url["http://".len()..])));
        assert_eq!(
            [server.requests().is_empty(), !proxy.requests().is_empty()],
            [is_proxied; 2],
            "{variables}"
        );
    }
}

#[test]
fn a_proxy_that_cannot_be_used_is_not_bypassed() {
    let (sandbox, server) = serving(vec![Body(WORD.into())]);
    sandbox.refuses(&format!("ALL_PROXY=ftp://{} {FETCH}", closed_port()), "ALL_PROXY names no");
    sandbox.refuses(&format!("http_proxy={} {FETCH}", closed_port()), "http_proxy");
    let strict = Server::start([("/word", vec![Status(407)])]);
    sandbox.refuses(&format!("http_proxy={} {FETCH}", strict.url), "407").says("http_proxy");
    assert_eq!(server.requests(), [""; 0]);
}

#[test]
fn a_server_that_stalls_on_three_files_is_given_up() {
    let server = Server::start(["/a", "/b", "/c", "/d"].map(|path| (path, vec![Silence])));
    let files =
        ["a", "b", "c", "d"].map(|name| format!("{{ name = '{name}', size = 1 }}")).join(", ");
    let sandbox = Sandbox::new();
    let corpus = format!("name = 'mine'\nsources = [{}]\nfile = [{files}]", source(&server.url));
    sandbox.write("mine.toml", format!("[[corpus]]\n{corpus}"));
    sandbox.refuses(FETCH, &format!("no source gave…{}: …timed out", server.url));
    assert_eq!(server.requests(), [["/a"; 3], ["/b"; 3], ["/c"; 3]].concat());
}

#[test]
fn plain_http_goes_through_the_proxy_as_a_get_with_its_password_on_every_hop() {
    let [first, second] = [(); 2].map(|()| format!("http://{}", closed_port()));
    let moved = format!("{second}/moved");
    let proxy = Server::start([
        ("/word", vec![Redirect(moved.clone().leak())]),
        ("/moved", vec![Body(WORD.into())]),
    ]);
    let sandbox = sandbox_with_sources(&source(&first));
    sandbox.stdout(&format!("http_proxy={} {FETCH}", proxy.url.replace("://", "://me:s%40cret@")));
    assert_stored(&sandbox);
    assert_eq!(proxy.requests(), [format!("{first}/word"), moved]);
    assert_eq!(proxy.headers("proxy-authorization"), ["Basic bWU6c0BjcmV0"; 2]);
}

#[test]
fn early_hints_may_arrive_together_with_the_file() {
    let head = "103 Early Hints\r\nLink: </a.css>\r\n\r\nHTTP/1.1 200 OK\r\nContent-Length: 300000";
    let (sandbox, _server) = serving(vec![Raw(head.into(), vec![b'a'; 300_000])]);
    sandbox.stdout(&format!("sed -i 's/size = 11.*/size = 300000 }}]/' mine.toml; {FETCH}"));
    assert_eq!(sandbox.read("data/mine/word").len(), 300_000);
}

#[test]
fn a_reply_may_have_hundreds_of_headers() {
    let cookies = "\r\nSet-Cookie: a=b".repeat(300);
    let (sandbox, _server) = serving(vec![Raw(format!("200 OK{cookies}"), WORD.into())]);
    sandbox.stdout(FETCH);
    assert_stored(&sandbox);
}

#[test]
fn retry_after_is_obeyed_up_to_a_cap() {
    let busy = |after: &str| {
        Raw(format!("429 Busy\r\nContent-Length: 0\r\nRetry-After: {after}"), Vec::new())
    };
    let (sandbox, _server) =
        serving(vec![busy("2"), busy("Sun, 06 Nov 1994 08:49:37 GMT"), Body(WORD.into())]);
    sandbox.run(FETCH).exits(0).says("429…2.0 s");
    let (sandbox, server) = serving(vec![busy("3600")]);
    sandbox.refuses(FETCH, "Retry-After");
    assert_eq!(server.requests(), ["/word"]);
}

#[test]
fn a_broken_transfer_goes_on_where_it_stopped() {
    let start = |head: &str| Raw(format!("200 OK\r\nETag: \"a\"{head}"), WORD[..4].into());
    let announced = || start("\r\nContent-Length: 11");
    let whole = || Body(WORD.into());
    let a_byte_at_a_time =
        (4..11).map(|offset| part(&format!("{offset}-10"), "a", &WORD[offset..=offset]));
    for (replies, ranges) in [
        (vec![announced(), part("4-10", "a", &WORD[4..])], &["", "4"][..]),
        (vec![start(""), part("4-10", "a", &WORD[4..])], &["", "4"]),
        (
            [announced()].into_iter().chain(a_byte_at_a_time).collect(),
            &["", "4", "5", "6", "7", "8", "9", "10"],
        ),
        // Servers that ignore the range, send another, ignore If-Range, or lie.
        (vec![announced(), whole()], &["", "4"]),
        (vec![announced(), part("2-10", "a", &WORD[2..])], &["", "4"]),
        (vec![announced(), part("6-10", "a", &WORD[6..]), whole()], &["", "4", ""]),
        (vec![announced(), Status(416), whole()], &["", "4", ""]),
        (vec![announced(), Status(400), whole()], &["", "4", ""]),
        (vec![announced(), Status(501), whole()], &["", "4", ""]),
        (vec![announced(), part("4-10", "b", b"ISSIPPI"), whole()], &["", "4", ""]),
        (vec![announced(), part("4-10", "a", b"ISSIPPI"), whole()], &["", "4", ""]),
    ] {
        let (sandbox, server) = serving(replies);
        sandbox.stdout(FETCH);
        assert_stored(&sandbox);
        let asked = server.headers("range");
        assert_eq!(
            Vec::from_iter(asked.iter().map(|range| range.trim_matches(|c: char| !c.is_numeric()))),
            ranges
        );
        assert_eq!(server.headers("if-range")[1], "\"a\"");
        assert_eq!(server.headers("accept-encoding")[0], "identity");
    }
}

#[test]
fn one_failing_file_spares_the_others_and_paths_are_encoded() {
    let server = Server::start([
        ("/bad", vec![Status(500)]),
        ("/silent", vec![Silence]),
        ("/d/a%20%23%3F%25%C3%A9", vec![Body(WORD.into())]),
    ]);
    let sandbox = Sandbox::new();
    let files = "{ name = 'bad', size = 1 }, { name = 'silent', size = 1 }, { name = 'word', path = 'd/a #?%é', size = 11 }";
    sandbox.write(
        "mine.toml",
        format!("[[corpus]]\nname = 'mine'\nsources = [{}]\nfile = [{files}]", source(&server.url)),
    );
    sandbox.refuses(FETCH, "no source gave mine/bad, mine/silent;");
    assert_stored(&sandbox);
}

#[test]
fn a_mirror_is_not_asked_again_for_a_second_source() {
    let mirror = Server::start([("/mine/word", vec![Cut(WORD.into())])]);
    let sandbox = sandbox_with_sources(
        &[&mirror.url, &format!("{}/other", mirror.url)].map(|url| source(url)).join(", "),
    );
    sandbox.refuses(&format!("{FETCH} --mirror {}", mirror.url), "no source gave");
    assert_eq!(mirror.requests(), ["/mine/word"; 3]);
}

#[test]
fn no_network_gives_one_message_and_short_rows() {
    let outcome = Sandbox::new().refuses(
        &format!("galois bench paper --mirror http://{}", closed_port()),
        "onnection refused",
    );
    let messages: Vec<_> = outcome.stderr.lines().skip(1).collect();
    assert!(
        matches!(messages[..], [message] if message.contains("put a copy at data/<corpus>/<file>")),
        "{outcome:?}"
    );
    assert_eq!(outcome.stdout.lines().filter(|row| row.ends_with("  missing")).count(), 20);
}

#[test]
fn progress_resets_the_tries_and_earns_patience() {
    let start = Raw("200 OK\r\nETag: \"a\"\r\nContent-Length: 11".into(), WORD[..9].into());
    let rest = part("9-10", "a", &WORD[9..]);
    let busy = |times| vec![Status(503); times];
    let (sandbox, server) = serving([busy(2), vec![start], busy(4), vec![rest]].concat());
    sandbox.stdout(FETCH);
    assert_stored(&sandbox);
    assert_eq!(server.headers("range")[3..], ["bytes=9-"; 5]);
}

#[test]
fn a_redirect_to_a_dead_host_blames_that_host() {
    let dead = format!("http://{}", closed_port());
    let server = Server::start([
        ("/bad", vec![Redirect(format!("{dead}/bad").leak())]),
        ("/word", vec![Redirect("/wört")]),
        ("/w%C3%B6rt", vec![Body(WORD.into())]),
    ]);
    let sandbox = Sandbox::new();
    let files = "{ name = 'bad', size = 1 }, { name = 'word', size = 11 }";
    sandbox.write(
        "mine.toml",
        format!("[[corpus]]\nname = 'mine'\nsources = [{}]\nfile = [{files}]", source(&server.url)),
    );
    sandbox.refuses(FETCH, &format!("no source gave mine/bad ({dead}: "));
    assert_stored(&sandbox);
}

#[test]
fn a_password_is_decoded_and_goes_to_its_own_server_alone() {
    let other = Server::start([]);
    let elsewhere = Redirect(format!("{}/word", other.url).leak());
    let server = Server::start([
        ("/word", vec![Status(503), Redirect("/moved")]),
        ("/moved", vec![elsewhere]),
    ]);
    let urls = [server.url.clone(), format!("http://{}", closed_port())];
    let sources = urls.map(|url| source(&url.replace("://", "://me:s%40cret@")));
    let outcome = sandbox_with_sources(&sources.join(", "))
        .refuses(FETCH, "trying again")
        .says("404")
        .says("refused");
    let unparsed =
        sandbox_with_sources(&source("http://me:se/cret@127.0.0.1")).refuses(FETCH, "URL");
    assert!(!(outcome.stderr + &unparsed.stderr).contains("cret"));
    assert_eq!(server.headers("authorization"), ["Basic bWU6c0BjcmV0"; 3]);
    assert_eq!(other.headers("authorization"), [""]);
}

#[test]
fn a_useless_certificate_file_gets_its_true_cause() {
    let authority = Authority::self_signed();
    let server = Server::start_with(Some(&authority), []);
    let sandbox = sandbox_with_sources(&source(&server.url));
    sandbox.write("own.pem", &authority.pem);
    let outcome = sandbox.refuses(&format!("SSL_CERT_FILE=own.pem {FETCH}"), "self-signed");
    assert!(!outcome.stderr.contains("SSL_CERT_FILE"), "{outcome:?}");
    sandbox.write("own.der", b"\x30\x82\x01\x00");
    sandbox.refuses(&format!("SSL_CERT_FILE=own.der {FETCH}"), "own.der…PEM");
    sandbox.refuses(&format!("SSL_CERT_DIR=. SSL_CERT_FILE=typo {FETCH}"), "SSL_CERT_FILE…typo");
}

#[test]
fn without_a_strong_etag_a_download_restarts() {
    let dated =
        "Last-Modified: Sun, 06 Nov 1994 08:49:37 GMT\r\nDate: Mon, 07 Nov 1994 08:49:37 GMT";
    for head in ["Server: x", "ETag: W/\"a\"", dated] {
        // The file changes after the first, broken transfer.
        let start = Raw(format!("200 OK\r\nContent-Length: 11\r\n{head}"), b"MISS".into());
        let (sandbox, server) = serving(vec![start, Body(WORD.into())]);
        sandbox.stdout(FETCH);
        assert_stored(&sandbox);
        assert_eq!(server.headers("range"), ["", ""], "{head}");
    }
    // A part without the tag may come from a server that ignores If-Range.
    let start = Raw("200 OK\r\nContent-Length: 11\r\nETag: \"a\"".into(), WORD[..4].into());
    let rest = Raw("206 Partial\r\nContent-Range: bytes 4-10/11".into(), WORD[4..].into());
    let (sandbox, server) = serving(vec![start, rest, Body(WORD.into())]);
    sandbox.stdout(FETCH);
    assert_eq!(server.headers("range"), ["", "bytes=4-", ""]);
}
