//! `index`, `search` and the index file.

use serde_json::json;

use crate::sandbox::Sandbox;

const VARIANTS: [&str; 4] = ["", "--bijective", "--kind lyndon", "--kind lyndon --bijective"];

fn version_1_file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/data/v1-{name}.idx", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn all_four_indexes_give_the_occurrences_in_the_text() {
    let sandbox = Sandbox::new();
    for variant in VARIANTS {
        sandbox
            .run(&format!("printf mississippi | galois index {variant} --sample 3 -o i"))
            .exits(0)
            .says("bits per symbol")
            .says(" runs, ")
            .says(" factor");
        let outcome = sandbox.run(r"printf 'im\r\n\nmis' | galois search i ssi i --patterns - --locate --format jsonl").exits(0);
        assert_eq!(outcome.rows()[0], json!({"pattern": "ssi", "count": 2, "offsets": [2, 5]}));
        assert_eq!(outcome.column("/offsets"), json!([[2, 5], [1, 4, 7, 10], [], [0]]));
        assert_eq!(
            sandbox.run("galois search i im --format jsonl").exits(1).rows(),
            [json!({"pattern": "im", "count": 0})]
        );
        sandbox.run(&format!("galois index {variant} /dev/null | galois search - a")).exits(1);
    }
}

#[test]
fn hits_name_their_records_and_stay_inside_them() {
    let sandbox = Sandbox::new();
    for variant in VARIANTS {
        sandbox.stdout(&format!(
            r"printf '>a one\nGAt\ntaca\n>empty\n>b\nTTA\n' | galois index --fasta {variant} -o i"
        ));
        let outcome =
            sandbox.run(r"galois search i tTa CAT $'CA\nT' --locate --format jsonl").exits(0);
        let hits = json!([{"record": "a", "offset": 2}, {"record": "b", "offset": 0}]);
        assert_eq!(outcome.rows()[0], json!({"pattern": "tTa", "count": 2, "hits": hits}));
        assert_eq!(outcome.column("/count"), json!([2, 0, 0]));
    }
    sandbox.stdout(r"printf 'ab\n\nAbab\n' | galois index --lines -o i.gz");
    for (format, row) in [
        ("table", "ab           2  1:0 3:2\n"),
        ("csv", "ab,2,1:0 3:2\n"),
        ("markdown", "| 2 | 1:0 3:2 |"),
        ("latex", "ab & 2 & 1:0 3:2"),
    ] {
        let report = sandbox.stdout(&format!("galois search i.gz ab --locate --format {format}"));
        assert!(report.contains(row), "{report}");
    }
}

#[test]
fn many_patterns_keep_their_order() {
    let sandbox = Sandbox::new();
    sandbox.stdout(
        "seq 9000 | tr '\n' , | galois index --bijective -o i; seq -f ,%g, 2 9000 >patterns",
    );
    let outcome =
        sandbox.run("galois search i --patterns patterns --locate --format jsonl").exits(0);
    let offsets: Vec<_> =
        outcome.rows().iter().map(|row| row["offsets"][0].as_u64().unwrap()).collect();
    assert!(offsets.len() == 8999 && offsets.is_sorted());
    assert_eq!(
        sandbox.run("galois search i --patterns <(yes x) | head -n 1").exits(141).stderr,
        ""
    );
}

#[test]
fn version_1_files_open() {
    let sandbox = Sandbox::new();
    for (name, places) in [
        ("galois", "0 7 12 19"),
        ("galois-bijective", "0 7 12 19"),
        ("lyndon", "0 7 12 19"),
        ("lyndon-bijective", "0 7 12 19"),
        ("lines", "1:0 1:7 3:0"),
        ("fasta", "one:0 one:7 two:0"),
    ] {
        sandbox.write("stored", version_1_file(name));
        assert!(sandbox.stdout("galois search stored abra --locate").contains(places), "{name}");
    }
}

#[test]
fn version_3_files_open() {
    let sandbox = Sandbox::new();
    sandbox.write("lines", include_bytes!("../data/v3-lines.idx"));
    sandbox.write("circles", include_bytes!("../data/v3-circular.idx"));
    assert!(sandbox.stdout("galois search lines abra --locate").contains("1:0 1:7 3:0"));
    assert!(sandbox.stdout("galois search circles gattaca --locate").contains("one:6 two:1"));
}

#[test]
fn a_wrong_file_or_pattern_is_refused() {
    let sandbox = Sandbox::new();
    let file = version_1_file("galois-bijective");
    let changed = |offset: usize| {
        let mut changed = file.clone();
        changed[offset] ^= 2;
        changed
    };
    for (bytes, cause) in [
        (changed(0), "not written by `galois index`"),
        ([&file[..8], &[99], &file[9..]].concat(), "format version 99 is newer"),
        (changed(27), "truncated or damaged"),
        (changed(file.len() / 2), "checksum"),
        (file[..30].into(), "truncated"),
        (file[..file.len() - 1].into(), "truncated"),
        ([&file[..], b"x"].concat(), "damaged"),
        (include_bytes!("../data/v1-galois.bwt").into(), "a transform, not an index"),
    ] {
        sandbox.write("bad", bytes);
        assert_eq!(sandbox.refuses("galois search bad a", cause).says("bad: ").stdout, "");
    }
    sandbox.write("good", file);
    sandbox.refuses("galois search good a ''", "pattern…empty");
    sandbox.refuses("galois search good --patterns missing", "missing: No such file");
    sandbox.refuses("galois index good --sample 0 -o new", "--sample");
    sandbox.refuses("galois index --fasta good -o new", "good: line 1");
    assert_eq!(sandbox.files(), ["bad", "good"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_million_hits_are_streamed_in_every_format() {
    let sandbox = Sandbox::new();
    sandbox.stdout("(echo '>a,\"long-name'; galois generate random --alphabet ACGT --length 4MB) >dna; galois index --fasta --sample 2 dna -o i");
    let count = sandbox.stdout("tail -n 1 dna | tr -cd A | wc -c");
    for format in ["table", "json", "csv", "markdown", "latex"] {
        let search = format!("(ulimit -d 20000; galois search i --locate A --format {format})");
        assert_eq!(
            sandbox
                .stdout(&format!("{search} | tr -cd - | wc -c | xargs expr {} '<='", count.trim())),
            "1\n"
        );
    }
    let refused = sandbox
        .refuses("ulimit -d 4000; galois search i --locate A --json >found", "i: out of memory");
    assert!(sandbox.read("found").is_empty(), "{refused:?}");
    sandbox.refuses("ulimit -d 6000; galois search i --locate A", "i: out of memory");
    sandbox.stdout(r#"printf '>a,"b\nAA' | galois index --fasta -o i"#);
    assert_eq!(
        sandbox.stdout("galois search i A --locate --format csv"),
        "pattern,count,hits\nA,2,\"a,\"\"b:0 a,\"\"b:1\"\n"
    );
}

#[test]
fn separators_are_not_symbols() {
    let index = |fasta| {
        Sandbox::new().run(&format!("printf '{fasta}' | galois index --fasta -o i")).exits(0)
    };
    index(r">a\nGAT\n>b\n>c\nTA\n").says("of 5 symbols in 3 records");
    index("").says("of 0 symbols in 0 records");
}
