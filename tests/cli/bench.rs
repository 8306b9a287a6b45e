//! `galois bench` and manifests, with no server.

use serde_json::json;

use crate::sandbox::{DISK, Outcome, Sandbox, sha256};

const TEXT: &str = "ban\nana\r\n";

/// A corpus `mine` whose files should all hold `TEXT`.
fn with_corpus(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    let mut manifest = String::from(
        "references = { a = 'Source A', b = 'Source B' }\n[[corpus]]\nname = 'mine'\n",
    );
    for (name, extra) in files {
        manifest += &format!(
            "[[corpus.file]]\nname = '{name}'\nsize = {}\nsha256 = '{}'\n{extra}\n",
            TEXT.len(),
            sha256(TEXT.as_bytes())
        );
        sandbox.write(&format!("data/mine/{name}"), TEXT);
    }
    sandbox.write("mine.toml", manifest);
    sandbox
}

const BENCH: &str = "galois bench --offline --manifest mine.toml";

#[track_caller]
fn assert_same_run_counts(bench: &Outcome, stats: &Outcome) {
    for field in
        ["/galois_runs", "/galois_bijective_runs", "/lyndon_runs", "/lyndon_bijective_runs"]
    {
        assert!(stats.column(field)[0].is_u64(), "{stats:?}");
        assert_eq!(bench.column(field), stats.column(field), "{field}");
    }
}

#[test]
fn the_default_set_needs_no_files() {
    let sandbox = Sandbox::new();
    let outcome = sandbox
        .run("galois bench --offline --runs 1 --format jsonl")
        .exits(0)
        .says("7 of 7 unpublished");
    let row = &outcome.rows()[0];
    assert_eq!([&row["file"], &row["sigma"]], [&json!("builtin/fibonacci"), &json!(2)]);
    assert_eq!(row["galois"]["factors"], row["paper_engine"]["galois"]["factors"]);
    assert_eq!(sandbox.files(), [""; 0]);
}

#[test]
fn each_row_gets_its_status() {
    let sandbox = with_corpus(&[
        ("right", "published = { source = 'a', sigma = 5, lyndon_factors = 4 }"),
        (
            "doubtful",
            "published = { source = 'a', sigma = 9 }\nerratum.figures = { source = 'b', sigma = 5 }",
        ),
        ("new", ""),
        (
            "wrong",
            "published = { source = 'a', sigma = 9, lyndon_factors = 1 }\nerratum.figures = { source = 'b', sigma = 5 }",
        ),
        ("absent", ""),
    ]);
    std::fs::remove_file(sandbox.path("data/mine/absent")).unwrap();
    let outcome = sandbox.run(&format!("{BENCH} mine --format jsonl")).exits(2);
    assert_eq!(
        outcome.column("/status"),
        json!(["match", "erratum", "unpublished", "mismatch", "missing"])
    );
    assert_eq!(
        outcome.rows()[0]["published"],
        json!({"source": "a", "sigma": 5, "lyndon_factors": 4})
    );

    let table = sandbox.stdout(&format!("{BENCH} mine/right mine/doubtful mine/new"));
    assert!(
        table.contains("Erratum, mine/doubtful: σ is 5, published as 9; [b] has our value.")
            && table.contains("[b] Source B"),
        "{table}"
    );
    assert!(
        sandbox
            .run(&format!("{BENCH} mine/wrong"))
            .exits(1)
            .stdout
            .contains("the Lyndon count is 4, published as 1")
    );
    assert_eq!(
        sandbox
            .run(&format!("{BENCH} mine/wrong --prefix 3 --format jsonl"))
            .exits(0)
            .column("/status"),
        json!(["unpublished"])
    );
    assert!(
        sandbox
            .run("galois bench calgary/bib --offline")
            .exits(2)
            .stdout
            .contains("missing: run `galois corpus fetch calgary/bib`")
    );
}

#[test]
fn a_changed_file_is_reported_with_the_likely_cause() {
    let sandbox = with_corpus(&[("file", "")]);
    for (content, cause) in [
        ("ban", "truncated"),
        ("ban\nanA\r\n", "another SHA-256"),
        ("ban\r\nana\r\n\r\n!", "not 9\n"),
    ] {
        sandbox.write("data/mine/file", content);
        for command in [&format!("{BENCH} mine"), "galois corpus verify --manifest mine.toml"] {
            let report = sandbox.run(command).exits(1).stdout;
            assert!(report.contains("differs") && report.contains(cause), "{report}");
        }
    }
    for (content, cause) in [
        ("abc\r\ndefg\r\n", "converted to CRLF"),
        ("abc\ndef", "truncated"),
        ("abc\ndefg", "converted to LF"),
    ] {
        sandbox.write("data/mine/file", content);
        assert!(
            sandbox.run(&format!("{BENCH} mine")).exits(1).stdout.contains(cause),
            "{content:?}"
        );
    }
}

#[test]
fn corpora_are_listed_verified_and_located() {
    let sandbox = with_corpus(&[("file", "")]);
    let list = sandbox.run("galois corpus list --manifest mine.toml --format jsonl").exits(0);
    assert_eq!(
        list.column("/set"),
        json!([
            "paper",
            "paper-large",
            "builtin",
            "canterbury",
            "calgary",
            "artificial",
            "pizza-chili",
            "silesia",
            "repetitive",
            "mine"
        ])
    );
    assert_eq!(
        [list.column("/files"), list.column("/present")],
        [json!([20, 4, 7, 11, 18, 4, 6, 12, 20, 1]), json!([0, 0, 7, 0, 0, 0, 0, 0, 0, 1])]
    );
    assert_eq!(
        sandbox
            .run("galois corpus verify --manifest mine.toml --format jsonl")
            .exits(0)
            .column("/status"),
        json!(["ok"])
    );
    sandbox.run("galois corpus verify calgary").exits(2);
    assert_eq!(
        sandbox.stdout("galois corpus path; galois corpus path calgary/bib --data-dir elsewhere"),
        "data\nelsewhere/calgary/bib\n"
    );
    sandbox.refuses("galois corpus fetch calgary --offline", "--offline");
    sandbox.refuses("galois bench calgray --offline", "the sets are paper,");
}

#[test]
fn a_bad_manifest_is_refused_with_its_cause() {
    let sandbox = Sandbox::new();
    let corpus = |name: &str, file: &str| {
        format!("[[corpus]]\nname = '{name}'\n[[corpus.file]]\nsize = 1\n{file}")
    };
    for (manifest, cause) in [
        (corpus("..", "name = 'a'"), "line 2…\"..\""),
        (corpus("c", "name = '../a'"), "line 5…\"../a\""),
        (corpus("c", "name = '/a'"), "not a plain name"),
        (corpus("calgary", "name = 'a'"), "\"calgary\" is defined twice"),
        (corpus("c", "name = 'a'\nsha256 = 'abc'"), "64 hexadecimal digits"),
        (corpus("c", "name = 'a'\nsha265 = 'abc'"), "unknown field"),
        (corpus("c", "name = 'a'\npublished = { source = 'x' }"), "not under [references]"),
        ("[[set]]\nname = 's'\nfiles = ['no/such']".into(), "no corpus or file"),
    ] {
        sandbox.write("mine.toml", manifest);
        sandbox.refuses(BENCH, cause).says("mine.toml");
    }
}

#[test]
fn transforms_add_run_counts_and_hold_one_against_its_figure() {
    let sandbox = with_corpus(&[
        ("right", "published = { source = 'a', lyndon_bijective_runs = 8, runs_source = 'b' }"),
        ("wrong", "published = { source = 'a', lyndon_bijective_runs = 2 }"),
    ]);
    let outcome = sandbox
        .run(&format!("{BENCH} mine --transforms --format jsonl"))
        .exits(1)
        .says("[b] Source B");
    assert_eq!(outcome.column("/status"), json!(["match", "mismatch"]));
    assert_eq!(outcome.column("/published/lyndon_bijective_runs"), json!([8, 2]));
    assert_same_run_counts(&outcome, &sandbox.run("galois bwt --stats data/mine --format jsonl"));
    for format in ["table", "csv", "markdown", "latex", "json"] {
        assert!(
            sandbox
                .stdout(&format!("{BENCH} mine/right --transforms --format {format}"))
                .contains("bijective"),
            "{format}"
        );
    }
    sandbox.stdout(&format!("{BENCH} mine"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_too_large_to_transform_keeps_the_rest_of_its_row() {
    let bench = "ulimit -d 9000; galois bench --offline builtin/random-dna --transforms --runs 1 --threads 1 --format jsonl";
    let row =
        &Sandbox::new().run(bench).exits(0).says("Note, builtin/random-dna: too large").rows()[0];
    assert!(
        row["galois"]["factors"].is_u64()
            && row["galois_runs"].is_null()
            && row["note"].is_string(),
        "{row}"
    );
}

#[test]
fn only_a_lack_of_memory_is_a_caveat() {
    let bench = "galois bench --offline builtin/random-dna --prefix 1MB --transforms --memory 2MiB --format jsonl";
    for (setting, cause) in [
        ("TMPDIR=nowhere", "nowhere (set TMPDIR)"),
        (&format!("ulimit -f 9; TMPDIR={DISK}"), "ulimit -f"),
    ] {
        let outcome = Sandbox::new().refuses(&format!("{setting} {bench}"), cause);
        assert!(
            outcome.rows()[0]["error"].is_string() && !outcome.stderr.contains("too large"),
            "{outcome:?}"
        );
    }
}

#[test]
fn a_file_with_another_checksum_than_an_unconfirmed_one_differs_and_is_measured() {
    let sandbox = with_corpus(&[("file", "published = { source = 'a', sigma = 5 }")]);
    sandbox.write("data/mine/file", TEXT.to_uppercase());
    let manifest = String::from_utf8(sandbox.read("mine.toml")).unwrap();
    sandbox.write(
        "mine.toml",
        manifest.replace("name = 'mine'", "name = 'mine'\nchecksums_are_unconfirmed = true"),
    );
    let bench = sandbox.run(&format!("{BENCH} mine --format jsonl")).exits(1);
    assert_eq!(
        [bench.column("/status"), bench.column("/sigma")],
        [json!(["mismatch"]), json!([5])]
    );
    let verify = sandbox.run("galois corpus verify --manifest mine.toml --format jsonl").exits(1);
    assert_eq!(verify.column("/status"), json!(["differs"]));
    assert!(bench.stdout.contains("unconfirmed") && verify.stdout.contains("unconfirmed"));
    let fetch = sandbox.run("galois corpus fetch mine --offline --manifest mine.toml").exits(0);
    assert!(!fetch.says("unconfirmed").stderr.contains("verified"));
}

#[test]
fn corpus_files_of_zeros_differ_with_or_without_a_checksum() {
    let sandbox = Sandbox::new();
    std::fs::create_dir_all(sandbox.path("data/repetitive")).unwrap();
    for (name, size) in [("einstein.de.txt", 92_758_441), ("world_leaders", 46_968_181)] {
        let path = sandbox.path(&format!("data/repetitive/{name}"));
        std::fs::File::create(path).unwrap().set_len(size).unwrap();
    }
    let verify = sandbox.run("galois corpus verify --format jsonl").exits(1);
    assert_eq!(verify.column("/status"), json!(["differs", "differs"]));
}

#[test]
fn an_endless_manifest_is_refused() {
    let script = "ulimit -d 100000; galois corpus list --manifest /dev/zero";
    Sandbox::new().refuses(script, "/dev/zero…16 MiB");
}

#[test]
fn the_summary_names_the_counts_that_were_compared() {
    let sandbox = with_corpus(&[
        ("one", "published = { source = 'a', sigma = 5, lyndon_bijective_runs = 8 }"),
        ("two", "published = { source = 'a', sigma = 5 }"),
    ]);
    let summary = sandbox.stdout(&format!("{BENCH} mine --transforms"));
    assert!(
        summary.contains(": σ in 2 files, the bijective Lyndon run count in 1 file."),
        "{summary}"
    );
    assert!(sandbox.stdout(&format!("{BENCH} mine")).contains(": σ in 2 files."));
}

#[test]
fn a_users_name_wins_over_a_built_in_one() {
    let sandbox = Sandbox::new();
    sandbox.write("data/silesia/dickens", "ab");
    let own = "[[corpus]]\nname = 'silesia'\nfile = [{ name = 'dickens', size = 2 }]\n";
    sandbox.write("mine.toml", format!("{own}[[set]]\nname = 'repetitive'\nfiles = ['silesia']"));
    for name in ["silesia", "silesia/dickens", "repetitive"] {
        assert_eq!(
            sandbox.run(&format!("{BENCH} {name} --format jsonl")).exits(0).column("/length"),
            json!([2])
        );
    }
    assert_eq!(
        sandbox.stdout("galois corpus list --manifest mine.toml").matches("repetitive").count(),
        1
    );
}

#[test]
fn a_manifest_in_another_encoding_is_refused_with_its_line() {
    let sandbox = Sandbox::new();
    for (bytes, line) in
        [(&b"\xff\xfe#\0"[..], "line 1"), (b"#\0\n\0", "line 1"), (b"#\n# K\xf6ppl", "line 2")]
    {
        sandbox.write("mine.toml", bytes);
        sandbox.refuses(BENCH, "UTF-8").says(line);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn transforms_stay_within_the_memory_on_the_hungriest_input() {
    let sandbox = Sandbox::new();
    let all_bytes: Vec<u8> = (0..=255).collect();
    sandbox.write(
        "data/mine/noise",
        Vec::from_iter(galois_words::words::random(&all_bytes, 1).take(4_000_000)),
    );
    sandbox.write(
        "mine.toml",
        "[[corpus]]\nname = 'mine'\nfile = [{ name = 'noise', size = 4000000 }]",
    );
    // The transforms of most texts would fit, and nothing but the estimate sends this one to blocks.
    let bench = format!("{BENCH} mine --transforms --runs 1 --format jsonl");
    let limited = sandbox.run(&format!("ulimit -d 36000; TMPDIR={DISK} {bench}"));
    let limited = limited.exits(0).says("sorting in 4 blocks");
    assert_same_run_counts(&limited, &sandbox.run("galois bwt --stats data/mine --format jsonl"));
}
