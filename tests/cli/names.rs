//! The names of the records in an index, and files as records.

use galois_words::words;
use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// The record of each hit of `A`, in an index built with these `arguments`.
fn records(sandbox: &Sandbox, arguments: &str) -> Value {
    let script = format!("galois index {arguments} | galois search - A --locate --format jsonl");
    let hits = &sandbox.run(&script).exits(0).rows()[0]["hits"];
    hits.as_array().unwrap().iter().map(|hit| hit["record"].clone()).collect()
}

#[test]
fn each_hit_names_exactly_one_record() {
    let sandbox = Sandbox::new();
    sandbox.write("flu.fa", ">hCoV-19/Hong Kong/A1\nA\n>own id\nA\n> hCoV-19/Hong Kong/B2 \r\nA\n");
    sandbox.write("a.fa", ">chr1\nA\n>chr2 a\nA\n");
    sandbox.write("b.fa", ">chr1\nA\n>chr2 b\nA\n>chr1\nA\n");
    sandbox.write("twins.fa", ">x\nA\n>x\nA\n>x#1\nA\n");
    for variant in ["", "--run-length", "--circular"] {
        let records = |files| records(&sandbox, &format!("--fasta {variant} {files}"));
        assert_eq!(
            records("flu.fa"),
            json!(["hCoV-19/Hong Kong/A1", "own", "hCoV-19/Hong Kong/B2"])
        );
        assert_eq!(
            records("a.fa b.fa"),
            json!(["a.fa:chr1", "chr2 a", "b.fa:chr1#3", "chr2 b", "b.fa:chr1#5"])
        );
        assert_eq!(records("twins.fa"), json!(["x#1#1", "x#2", "x#1#3"]));
    }
    let table = sandbox.stdout("galois index --fasta flu.fa | galois search - A --locate");
    assert!(table.contains("hCoV-19/Hong Kong/A1:0 own:0"), "{table}");
    sandbox.refuses("galois index --fasta a.fa missing -o new", "missing");
}

#[test]
fn longer_names_keep_to_the_memory_limit() {
    let sandbox = Sandbox::new();
    let header = |number| format!(">read {} {number}\nA\n", "x".repeat(100));
    sandbox.write("reads.fa", String::from_iter((0..30_000).map(header)));
    let index = "galois index --fasta reads.fa -o i";
    let refusal = sandbox.refuses(&format!("{index} --memory 3MiB"), "for the records").stderr;
    sandbox.stdout(&format!("{index} {}", refusal.split_once("run with").unwrap().1));
}

#[test]
fn files_are_named_by_their_paths() {
    let sandbox = Sandbox::new();
    sandbox.write("d/my file", "A");
    sandbox.write("v,2", "x\r\n\r\nAA");
    assert_eq!(records(&sandbox, "d"), json!(["d/my file"]));
    assert_eq!(records(&sandbox, "d d"), json!(["d/my file#1", "d/my file#2"]));
    assert_eq!(records(&sandbox, "--lines d v,2"), json!(["d/my file:1", "v,2:3", "v,2:3"]));
    assert_eq!(
        sandbox.stdout("galois index d v,2 | galois search - AA --locate --format csv"),
        "pattern,count,hits\nAA,1,\"v,2:5\"\n"
    );
}

#[test]
fn files_may_hold_any_bytes_and_no_hit_spans_two() {
    // The index joins files by the byte 0xf5, and lines by a newline.
    const LETTERS: &[u8] = b"a\n\xf5";
    let sandbox = Sandbox::new();
    let random = |length| Vec::from_iter(words::random(LETTERS, length).take(length as usize));
    let files =
        [random(9), Vec::new(), vec![0xf5], random(60_000), Vec::from_iter(0..=255), random(5)];
    for (number, file) in files.iter().enumerate() {
        sandbox.write(&format!("d/{number}"), file);
    }
    for length in 1..=3u32 {
        let spell =
            |code: usize| (0..length).map(|place| LETTERS[code / 3usize.pow(place) % 3]).collect();
        let patterns: Vec<Vec<u8>> = (0..3usize.pow(length)).map(spell).collect();
        let header = format!("# number={} length={length}\n", patterns.len());
        sandbox.write("patterns", [header.into_bytes(), patterns.concat()].concat());
        for variant in ["", "--bijective --kind lyndon", "--run-length", "--circular"] {
            let hits =
                |pattern: &Vec<u8>| {
                    let mut hits = Vec::new();
                    for (number, file) in files.iter().enumerate() {
                        let turns = if variant == "--circular" { 4 } else { 1 };
                        let text = file.repeat(turns);
                        let offsets =
                            (0..file.len()).filter(|&offset| text[offset..].starts_with(pattern));
                        hits.extend(offsets.map(
                            |offset| json!({"record": format!("d/{number}"), "offset": offset}),
                        ));
                    }
                    hits
                };
            let expected = Vec::from_iter(patterns.iter().map(hits));
            sandbox.stdout(&format!("galois index d {variant} --threads 1 -o i"));
            let search = "galois search i --patterns patterns --format jsonl";
            let counts = Vec::from_iter(expected.iter().map(Vec::len));
            assert_eq!(sandbox.run(search).column("/count"), json!(counts), "{variant}");
            let located = sandbox.run(&format!("{search} --locate")).column("/hits");
            assert!(located == json!(expected), "{variant}");
        }
    }
}

#[test]
fn version_5_files_open() {
    let sandbox = Sandbox::new();
    sandbox.write("ordinary", include_bytes!("../data/v5-files.idx"));
    sandbox.write("run-length", include_bytes!("../data/v5-run-length.idx"));
    sandbox.write("circular", include_bytes!("../data/v5-circular.idx"));
    for name in ["ordinary", "run-length", "circular"] {
        let table = sandbox.stdout(&format!(r"galois search {name} abra $'a\nc' $'\xf5' --locate"));
        for hits in ["3  one:0 one:8 two:0\n", "1  one:3\n", "1  two:4\n"] {
            assert!(table.contains(hits), "{name}: {table}");
        }
    }
}
