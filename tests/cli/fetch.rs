//! Downloads, from a server on loopback.

use std::process::Stdio;

use serde_json::json;

use crate::sandbox::{Sandbox, gzip, sha256};
use crate::server::Reply::{self, Body, Cut, Redirect, Stall, Status};
use crate::server::Server;

pub const FETCH: &str = "galois corpus fetch mine --manifest mine.toml --timeout 1";
pub const WORD: &[u8] = b"mississippi";

pub fn archive(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (path, content) in members {
        let mut header = tar::Header::new_gnu();
        // Not through `set_path`, which refuses the hostile names.
        header.as_old_mut().name[..path.len()].copy_from_slice(path.as_bytes());
        header.set_size(content.len() as u64);
        header.set_cksum();
        builder.append(&header, *content).unwrap();
    }
    gzip(&builder.into_inner().unwrap())
}

fn good_archive() -> Vec<u8> {
    archive(&[("word", WORD)])
}

pub fn sandbox_with_sources(sources: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let file = format!("{{ name = 'word', size = {}, sha256 = '{}' }}", WORD.len(), sha256(WORD));
    sandbox.write(
        "mine.toml",
        format!("[[corpus]]\nname = 'mine'\nsources = [{sources}]\nfile = [{file}]"),
    );
    sandbox
}

/// A corpus with an archive as its first source, and single files as its second.
fn scenario(first: Vec<Reply>, second: Reply) -> (Sandbox, Server) {
    let server = Server::start([
        ("/all.tar.gz", first),
        ("/files/word", vec![second]),
        ("/moved", vec![Body(good_archive())]),
    ]);
    let url = &server.url;
    (
        sandbox_with_sources(&format!(
            "{{ url = '{url}/all.tar.gz', packing = 'tar.gz' }}, {{ url = '{url}/files/{{path}}' }}"
        )),
        server,
    )
}

#[track_caller]
pub fn assert_stored(sandbox: &Sandbox) {
    assert_eq!(sandbox.files(), ["data/mine/word", "mine.toml"]);
    assert_eq!(sandbox.read("data/mine/word"), WORD);
}

#[test]
fn bench_fetches_what_is_missing_once() {
    let (sandbox, server) = scenario(vec![Body(good_archive())], Status(404));
    let bench = "galois bench mine --manifest mine.toml --format jsonl";
    sandbox.run(&format!("{bench} --offline")).exits(2);
    assert_eq!(server.requests(), [""; 0]);
    assert_eq!(
        sandbox.run(bench).exits(0).says("fetching 1 file, 11 B").column("/galois/factors"),
        json!([3])
    );
    sandbox.stdout(&format!("{bench} && {FETCH}"));
    assert_eq!(server.requests(), ["/all.tar.gz"]);
    assert_stored(&sandbox);
}

#[test]
fn redirects_retries_and_the_second_source_lead_to_the_file() {
    const FIRST: &str = "/all.tar.gz";
    for (first, expected_requests) in [
        (vec![Redirect("/moved")], &[FIRST, "/moved"][..]),
        (vec![Status(404)], &[FIRST, "/files/word"]),
        (vec![Status(503), Cut(good_archive()), Body(good_archive())], &[FIRST; 3]),
        (vec![Stall(good_archive()), Body(good_archive())], &[FIRST; 2]),
        (vec![Cut(good_archive())], &[FIRST, FIRST, FIRST, "/files/word"]),
    ] {
        let (sandbox, server) = scenario(first, Body(WORD.into()));
        sandbox.stdout(FETCH);
        assert_stored(&sandbox);
        assert_eq!(server.requests(), expected_requests);
    }
}

#[test]
fn a_bad_download_leaves_nothing() {
    let page = Body(b"<!DOCTYPE html><title>Sign in</title>".into());
    for (first, second, cause) in [
        (Cut(good_archive()), Status(404), "broke off"),
        (Status(404), Stall(WORD.into()), "timed out"),
        (page.clone(), Status(404), "HTML"),
        (Status(404), page, "HTML"),
        (Body(archive(&[("word", b"MISSISSIPPI")])), Status(404), "wrong SHA-256"),
        (Body(archive(&[("word", &[0; 5000])])), Status(404), "longer…11"),
        (Body(archive(&[("../word", WORD), ("/word", WORD)])), Status(404), "no file word"),
        (Status(404), Body(WORD[..5].into()), "has 5 bytes, not 11"),
        (Redirect("/all.tar.gz"), Status(404), "redirect"),
    ] {
        let (sandbox, _server) = scenario(vec![first], second);
        sandbox.refuses(FETCH, cause).says("no source gave mine/word");
        assert_eq!(sandbox.files(), ["mine.toml"]);
    }
}

#[test]
fn only_the_named_files_are_taken_and_only_from_the_right_archive() {
    let archive = archive(&[("../../escaped", b"x"), ("extra", b"x"), ("./mine/word", WORD)]);
    let server = Server::start([("/a.tar.gz", vec![Body(archive.clone())])]);
    let with_checksum = |checksum| {
        sandbox_with_sources(&format!(
            "{{ url = '{}/a.tar.gz', packing = 'tar.gz', sha256 = '{checksum}' }}",
            server.url
        ))
    };
    let sandbox = with_checksum(sha256(b"another archive"));
    sandbox.refuses(FETCH, "archive…SHA-256");
    assert_eq!(sandbox.files(), ["mine.toml"]);
    let sandbox = with_checksum(sha256(&archive));
    sandbox.refuses(&format!("{FETCH} --max-size 1kB"), "--max-size");
    sandbox.stdout(FETCH);
    assert_stored(&sandbox);
}

#[test]
fn mirrors_and_proxies_stand_in_for_the_source() {
    let server = Server::start([
        ("/mine/word.gz", vec![Body(gzip(WORD))]),
        ("/texts/word.gz", vec![Body(gzip(WORD))]),
    ]);
    let source = Server::start([]);
    for script in
        [format!("{FETCH} --mirror {}/", server.url), format!("http_proxy={} {FETCH}", server.url)]
    {
        let sandbox = sandbox_with_sources(&format!(
            "{{ url = '{}/texts/{{path}}.gz', packing = 'gz' }}",
            source.url
        ));
        sandbox.stdout(&script);
        assert_stored(&sandbox);
    }
    assert_eq!(source.requests(), [""; 0]);
}

#[test]
fn fetch_mends_a_damaged_file_and_reports_an_unusable_directory() {
    let (sandbox, _server) = scenario(vec![Body(good_archive())], Status(404));
    sandbox.write("data/mine/word", "miss");
    sandbox.run(FETCH).exits(0).says("truncated");
    assert_stored(&sandbox);
    sandbox.refuses(
        &format!("ln -s nowhere dangling; {FETCH} --data-dir dangling"),
        "cannot write…dangling",
    );
    sandbox.refuses(&format!("ulimit -f 0; {FETCH} --data-dir small"), "ulimit -f");
}

#[test]
#[cfg(target_os = "linux")]
fn a_second_fetch_and_a_kill_leave_only_the_whole_file() {
    let server = Server::start([("/word", vec![Stall(WORD.into()), Body(WORD.into())])]);
    let sandbox = sandbox_with_sources(&format!("{{ url = '{}/{{path}}' }}", server.url));
    let mut stalled = sandbox
        .command("exec galois corpus fetch mine --manifest mine.toml")
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while !sandbox.path("data/mine").exists() {
        assert!(stalled.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert_eq!(sandbox.files(), ["mine.toml"]);
    sandbox.stdout(FETCH);
    stalled.kill().unwrap();
    stalled.wait().unwrap();
    assert_stored(&sandbox);
}
