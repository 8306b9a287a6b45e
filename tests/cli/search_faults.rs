//! `search` when its patterns break off, or its memory runs out.

use serde_json::Value;

use crate::patterns::with_index;
use crate::sandbox::{DISK, Sandbox, gzip};

#[test]
fn every_row_before_a_fault_is_written_in_every_format() {
    let sandbox = with_index("--fasta", ">s\nGATTACA\n");
    let compressed = gzip(b"GAT\nTTA\n");
    sandbox.write("bad.fa", ">a\nGAT\n>b\nTTA\n>c\nGA@T\n>d\nA\n");
    sandbox.write("cut.fq", "@a\nGAT\n+\nIII\n@b\nTTA\n+\nIII\n@c\nGAT\n+\nI");
    sandbox.write("cut.gz", &compressed[..compressed.len() - 4]);
    sandbox.write("cut.pizza", "# number=3 length=3\nGATTTAG");
    sandbox.write("several/a", "GAT\n");
    sandbox.write("several/b", "# number=x\n");
    sandbox.write("several/c", "TTA\n");
    for (name, cause) in [
        ("bad.fa", "bad.fa: line 6: '@'"),
        ("cut.fq", "cut.fq: line 12: 1 quality"),
        ("cut.gz", "cut.gz: truncated gzip"),
        ("cut.pizza", "cut.pizza: truncated"),
        ("several", "several/b: its Pizza&Chili header"),
    ] {
        let search = |flags: &str| {
            sandbox.refuses(&format!("galois search i ACA --patterns {name} {flags}"), cause).stdout
        };
        let json: Value = serde_json::from_str(&search("--json")).unwrap();
        let patterns = json["rows"].as_array().unwrap().iter().map(|row| &row["pattern"]);
        assert!(patterns.eq(["ACA", "GAT", "TTA"]), "{name}: {json}");
        for (format, lines) in [("table", 4), ("csv", 4), ("jsonl", 3), ("markdown", 5)] {
            assert_eq!(search(&format!("--format {format}")).lines().count(), lines, "{name}");
        }
        assert!(search("--format latex").contains(r"\end{tabular}"));
        search("-o out.jsonl");
        assert_eq!(sandbox.stdout("wc -l <out.jsonl; rm out.jsonl").trim(), "3");
    }
}

/// An index in which `A` has 2.6 million hits, and `CC` has 47,000.
fn with_many_hits() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.stdout(
        "galois generate random --alphabet AAAAAAAC --length 3MB | galois index --sample 1 -o i",
    );
    sandbox
}

#[test]
#[cfg(target_os = "linux")]
fn under_any_limit_a_search_works_or_names_a_limit_that_does() {
    let sandbox = with_many_hits();
    sandbox.stdout("galois generate random --alphabet AC --length 900kB | fold -w 30 >patterns");
    sandbox.stdout("galois generate random --alphabet AC --length 1MB -o long");
    // Just below the least limit, Rust's runtime panics before the program begins.
    let starts = |limit: &usize| {
        sandbox.run(&format!("ulimit -v {limit}; galois check -w a 2>/dev/null")).status == 0
    };
    let least = (4000..).step_by(1000).find(starts).unwrap();
    for job in ["--locate CC CAC AAC", "--locate --patterns patterns", "--patterns long"] {
        let search = |ulimit: &str| {
            sandbox.run(&format!("{ulimit}; TMPDIR={DISK} galois search i {job} >out"))
        };
        let mut suggested = std::collections::BTreeSet::new();
        for limit in (least + 1000..).step_by(700) {
            let outcome = search(&format!("ulimit -v {limit}"));
            if (0..2).contains(&outcome.status) {
                break;
            }
            let refusal = outcome.exits(2).stderr;
            suggested
                .extend(refusal.split_once("run with `").map(|(_, rest)| rest.replace("`\n", "")));
        }
        assert!(!suggested.is_empty(), "{job}");
        for ulimit in suggested {
            assert!((0..2).contains(&search(&ulimit).status), "{job} under {ulimit}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn hits_that_fit_nowhere_name_the_temporary_directory_and_keep_the_rows_before() {
    let sandbox = with_many_hits();
    let search = "TMPDIR=nowhere galois search i CCCCC A --locate --json";
    let refusal = sandbox.refuses(&format!("ulimit -d 20000; {search}"), "nowhere (set TMPDIR)");
    assert!(!refusal.stderr.contains("building"), "{}", refusal.stderr);
    let json: Value = serde_json::from_str(&refusal.stdout).unwrap();
    assert_eq!(json["rows"][0]["pattern"], "CCCCC");
    sandbox.stdout(&format!("{}; {search} >out", refusal.stderr.split('`').nth(1).unwrap()));
}
