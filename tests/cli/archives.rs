//! What is taken out of a download.

use std::fs;
use std::io::Write;

use serde_json::Value;

use crate::fetch::{FETCH, WORD, archive, assert_stored, sandbox_with_sources};
use crate::sandbox::{Sandbox, gzip};
use crate::server::{Reply, Server};

/// A corpus of `files`, known by size only, in one tar archive.
fn with_tar(files: &str, archive: Vec<u8>) -> Sandbox {
    let server = Server::start([("/all.tar.gz", vec![Reply::Body(archive)])]);
    let sandbox = Sandbox::new();
    let source = format!("{{ url = '{}/all.tar.gz', packing = 'tar.gz' }}", server.url);
    sandbox.write(
        "mine.toml",
        format!("[[corpus]]\nname = 'mine'\nsources = [{source}]\nfile = [{files}]"),
    );
    sandbox
}

#[test]
fn the_exact_path_wins_and_an_ambiguous_name_is_an_error() {
    let x = "{ name = 'x', size = 3 }";
    let sandbox = with_tar(x, archive(&[("old/x", b"old"), ("./x", b"new")]));
    sandbox.stdout(FETCH);
    assert_eq!(sandbox.read("data/mine/x"), b"new");

    let twins = archive(&[("top/old/x", b"old"), ("top/x", b"new")]);
    let sandbox = with_tar(x, twins.clone());
    sandbox.refuses(FETCH, "x is ambiguous").says("top/old/x");
    assert_eq!(sandbox.files(), ["mine.toml"]);

    let sandbox = with_tar(&format!("{x}, {{ name = 'y', path = 'old/x', size = 3 }}"), twins);
    assert_eq!(sandbox.stdout(&format!("{FETCH} && cat data/mine/{{x,y}}")), "newold");
}

#[test]
fn a_link_is_not_taken_for_its_file() {
    let mut builder = tar::Builder::new(Vec::new());
    let mut header = tar::Header::new_gnu();
    header.set_entry_type(tar::EntryType::Link);
    header.set_size(0);
    builder.append_link(&mut header, "x", "original").unwrap();
    with_tar("{ name = 'x', size = 3 }", gzip(&builder.into_inner().unwrap()))
        .refuses(FETCH, "link");
}

#[test]
fn many_members_need_few_open_files() {
    let names: Vec<_> = (0..600).map(|number| format!("file{number}")).collect();
    let members: Vec<_> = names.iter().rev().map(|name| (name.as_str(), &b"abc"[..])).collect();
    let files: Vec<_> =
        names.iter().map(|name| format!("{{ name = '{name}', size = 3 }}")).collect();
    let sandbox = with_tar(&files.join(", "), archive(&members));
    sandbox.stdout(&format!("ulimit -n 64; {FETCH}"));
    assert_eq!(sandbox.files().len(), 601);
}

fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in members {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn bz2_and_zip_are_unpacked_and_checked() {
    let mut bz2 = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    bz2.write_all(WORD).unwrap();
    let zipped = zip(&[("old/word", b"other"), ("word", WORD)]);
    for (packing, packed) in [("bz2", bz2.finish().unwrap()), ("zip", zipped)] {
        let half = Reply::Body(packed[..packed.len() / 2].into());
        let server = Server::start([("/word", vec![half, Reply::Body(packed)])]);
        let sandbox = sandbox_with_sources(&format!(
            "{{ url = '{}/{{path}}', packing = '{packing}' }}",
            server.url
        ));
        sandbox.refuses(FETCH, "no source gave");
        assert_eq!(sandbox.files(), ["mine.toml"]);
        sandbox.stdout(FETCH);
        assert_stored(&sandbox);
    }
}

/// The directory holds some files as Silesia's second source serves them.
#[test]
#[ignore = "needs the archives in GALOIS_SILESIA_ZIPS"]
fn silesia_is_fetched_from_a_mirror_and_matches() {
    let directory =
        std::env::var("GALOIS_SILESIA_ZIPS").expect("GALOIS_SILESIA_ZIPS must name a directory");
    let (mut names, mut routes) = (Vec::new(), Vec::new());
    for path in fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()) {
        if let Some(name) = path.file_name().unwrap().to_str().unwrap().strip_suffix(".zip") {
            names.push(format!("silesia/{name}"));
            routes.push((
                &*format!("/silesia/{name}.zip").leak(),
                vec![Reply::Body(fs::read(&path).unwrap())],
            ));
        }
    }
    assert!(!names.is_empty());
    let mirror = Server::start(routes);
    let bench = format!(
        "galois bench {} --transforms --runs 1 --mirror {} --format jsonl",
        names.join(" "),
        mirror.url
    );
    let outcome = Sandbox::new().run(&bench).exits(0);
    assert_eq!(outcome.column("/status"), Value::from(vec!["match"; names.len()]));
    assert_eq!(
        outcome.column("/lyndon_bijective_runs"),
        outcome.column("/published/lyndon_bijective_runs")
    );
    assert!(outcome.column("/galois_runs")[0].is_u64());
}

#[test]
fn dots_repeated_members_and_shared_members_are_found() {
    let files = "{ name = 'a', path = './d/f', size = 3 }, { name = 'b', path = 'd/f', size = 3 }, { name = 'g', size = 1 }";
    let sandbox =
        with_tar(files, archive(&[("top/d/f", b"old"), ("top/d/f", b"new"), ("g", b"!")]));
    assert_eq!(sandbox.stdout(&format!("{FETCH} && cat data/mine/{{a,b,g}}")), "newnew!");
}

#[test]
fn a_zip_may_have_backslashes_or_lack_the_directory_of_its_only_file() {
    for (path, zipped) in [
        ("word", zip(&[(r"top\word", WORD), (r"top\other", WORD)])),
        ("real/word", zip(&[("word", WORD)])),
    ] {
        let server = Server::start([("/all.zip", vec![Reply::Body(zipped)])]);
        let sandbox =
            sandbox_with_sources(&format!("{{ url = '{}/all.zip', packing = 'zip' }}", server.url));
        sandbox.stdout(&format!("sed -i \"s|size =|path = '{path}', size =|\" mine.toml; {FETCH}"));
        assert_stored(&sandbox);
    }
}
