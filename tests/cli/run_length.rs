//! `index --run-length`, and `search` on its files.

use galois_words::words;
use regex::Regex;
use serde_json::json;

use crate::sandbox::Sandbox;
use crate::texts::{Sizes, copies_and_noise};

/// `copies` has 250 lines of 8 kB, which differ in a few letters. `noise` is not repetitive.
fn with_texts() -> Sandbox {
    copies_and_noise(Sizes { line: 8_000, between_changes: 6_010, noise: 300_000 })
}

#[test]
fn search_prints_the_same_rows_as_for_the_ordinary_index() {
    let sandbox = with_texts();
    sandbox.stdout(
        r#"awk '{ print ">r" NR "\n" $0 } NR % 100 == 0 { print ">empty" NR }' copies >fasta
        (echo A; echo GN; head -c 60000 copies | fold -w 23; head -c 900 noise | fold -w 9) >patterns"#,
    );
    let search = "--patterns patterns --locate --both-strands";
    for input in ["copies", "--lines copies", "--fasta fasta", "noise"] {
        sandbox.stdout(&format!("galois index {input} -o i; galois search i {search} >expected"));
        for (kind, threads) in [("galois", 3), ("lyndon", 1)] {
            sandbox.stdout(&format!(
                "galois index --run-length --kind {kind} --threads {threads} {input} -o r &&
                galois search r {search} --threads {threads} | cmp - expected"
            ));
            assert_eq!(sandbox.read("r")[8], 4);
        }
    }
}

#[test]
fn no_occurrence_runs_over_the_end_of_the_text_or_of_a_record() {
    let sandbox = Sandbox::new();
    for kind in ["galois", "lyndon"] {
        let search = |text: &str, flags: &str, question: &str| {
            let index =
                format!("printf '{text}' | galois index --run-length --kind {kind} {flags}");
            sandbox
                .run(&format!(r"{index} | galois search - ab ba $'b\na' {question} --format jsonl"))
        };
        let offsets = search("ababab", "", "--locate").column("/offsets");
        assert_eq!(offsets, json!([[0, 2, 4], [1, 3], []]));
        for question in ["", "--locate"] {
            let equal_and_empty = search(r">1\nab\n>2\nab\n>3\n>4\nab\n>5\n", "--fasta", question);
            assert_eq!(equal_and_empty.column("/count"), json!([3, 0, 0]));
            assert_eq!(search(r"ab\nab\n", "--lines", question).column("/count"), json!([2, 0, 0]));
            assert_eq!(search("", "", question).exits(1).column("/count"), json!([0, 0, 0]));
        }
    }
}

#[test]
fn a_hint_says_if_the_ordinary_index_would_be_smaller() {
    let sandbox = with_texts();
    let index = |input| sandbox.run(&format!("galois index --run-length {input} -o r")).exits(0);
    assert!(!index("copies").says("bytes per run").stderr.contains("hint"));
    let hint = index("noise").stderr;
    sandbox.stdout("galois index noise -o i");
    let difference = (sandbox.read("r").len() - sandbox.read("i").len()) as f64 / 1e6;
    let said =
        Regex::new(r"hint: .* would be ([\d.]+) MB smaller").unwrap().captures(&hint).unwrap();
    assert!((said[1].parse::<f64>().unwrap() - difference).abs() < 0.02, "{hint}");
}

#[test]
fn the_flags_of_the_ordinary_index_are_refused() {
    let sandbox = Sandbox::new();
    for flag in ["--bijective", "--circular", "--sample 32"] {
        let script = format!("galois index -w banana --run-length {flag} -o i");
        sandbox.refuses(&script, "'--run-length' cannot be used with");
    }
    assert!(sandbox.files().is_empty());
}

#[test]
fn a_refusal_names_a_memory_that_gives_the_same_file() {
    let sandbox = with_texts();
    let remedy = Regex::new(r"run with (--memory \d+MiB)").unwrap();
    // The grammar does not fit; neither method fits; the sort fits, but the tables do not.
    for (input, memory, needs) in [
        ("copies", "100kB", "needs an estimated"),
        ("noise", "1MiB", "needs an estimated"),
        ("noise", "3MiB", "needs 4."),
    ] {
        let index = format!("galois index --run-length {input}");
        let refusal =
            sandbox.refuses(&format!("{index} --memory {memory} -o no"), needs).says(input);
        let enough = &remedy.captures(&refusal.stderr).unwrap()[1];
        sandbox.stdout(&format!("{index} {enough} | cmp - <({index})"));
    }
    assert_eq!(sandbox.files(), ["copies", "noise"]);
}

/// A sort of this text would take more than 200 MB, and its 3.6 million hits would not fit the heap either.
#[test]
#[cfg(target_os = "linux")]
fn a_repetitive_text_is_indexed_and_its_hits_are_listed_in_little_memory() {
    let sandbox = Sandbox::new();
    sandbox.stdout("galois generate fibonacci --length 40MB -o text");
    sandbox.stdout("ulimit -d 20000; galois index --run-length text -o i");
    assert!(sandbox.read("i").len() < 2000);
    let count = sandbox.read("text").windows(5).filter(|window| window == b"aabaa").count();
    let listed =
        "(ulimit -d 20000; galois search i aabaa --locate --format csv) | tail -n 1 | wc -w";
    assert_eq!(sandbox.stdout(listed).trim(), count.to_string());
}

#[test]
fn a_periodic_text_is_indexed_in_little_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("periodic", [b"ab".repeat(1 << 20), b"c".into()].concat());
    let index = "galois index --run-length --kind lyndon periodic --memory 1MiB";
    sandbox.stdout(&format!("{index} -o i"));
    // The index is tiny, so the refusal names only the memory of the sort.
    sandbox.refuses(&format!("{index} --method sort -o no"), "run with --memory 12MiB");
}

#[test]
fn both_methods_write_the_same_file() {
    let sandbox = with_texts();
    for input in ["copies", "noise", "--lines copies"] {
        let index = format!("galois index --run-length {input} --method");
        sandbox.stdout(&format!("{index} grammar -o i; {index} sort | cmp - i"));
    }
    sandbox.refuses(
        "galois index --run-length noise --method grammar --memory 8MiB -o no",
        "needs an estimated",
    );
    sandbox.stdout("galois index --run-length noise --method sort --memory 8MiB -o i");
    sandbox.refuses("galois index copies --method sort -o no", "arguments were not provided");
}

#[test]
fn version_4_files_open_and_their_damage_is_named() {
    let sandbox = Sandbox::new();
    let text = include_bytes!("../data/v4-galois.idx");
    sandbox.write("text", text);
    sandbox.write("fasta", include_bytes!("../data/v4-lyndon-fasta.idx"));
    let found = sandbox.run("galois search text abra b --locate --format jsonl").exits(0);
    assert_eq!(found.rows()[0]["offsets"], json!([2000, 2007, 2012, 2019]));
    let letters = words::fibonacci().take(2000).chain(*b"abracadabra abracadabra").enumerate();
    let places = Vec::from_iter(letters.filter(|&(_, letter)| letter == b'b').map(|(at, _)| at));
    assert_eq!(found.rows()[1]["offsets"], json!(places));
    assert!(sandbox.stdout("galois search fasta tta --locate").contains("one:2 one:9 two:0"));

    let mut flipped = text.to_vec();
    flipped[text.len() / 2] ^= 1;
    for (bytes, cause) in [(&flipped[..], "checksum"), (&text[..text.len() - 64], "truncated")] {
        sandbox.write("bad", bytes);
        sandbox.refuses("galois search bad a", cause);
    }
}
