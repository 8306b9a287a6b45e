//! `search` on several threads, and its memory.

use crate::sandbox::{DISK, Sandbox};

/// Many batches of patterns: rare ones, a few that occur thousands of times, and one without a complement.
fn with_patterns() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.stdout(
        r"galois generate random --alphabet ACGT --length 300kB -o text; galois index text --bijective --sample 4 -o i
        fold -w 9 text | awk '{ print } NR % 9000 == 0 { print substr($0, 1, NR / 9000) } NR == 5 { print {bad} }' >patterns"
            .replace("{bad}", "\"AXA\"")
            .as_str(),
    );
    sandbox
}

#[test]
fn rows_are_the_same_on_any_number_of_threads_and_right() {
    let sandbox = with_patterns();
    let search = |flags: &str, status| {
        let search = |threads| {
            sandbox
                .run(&format!("galois search i --patterns patterns {flags} --threads {threads}"))
                .exits(status)
        };
        let alone = search(1);
        for threads in [2, 7] {
            let outcome = search(threads);
            assert!(outcome.stdout == alone.stdout && outcome.stderr == alone.stderr, "{flags}");
        }
        alone
    };
    search("", 0);
    search("--locate --both-strands", 2).says("'X'…offset 1…complement");
    let rows = search("--locate --format jsonl", 0).rows();

    let [text, patterns] =
        ["text", "patterns"].map(|name| String::from_utf8(sandbox.read(name)).unwrap());
    assert!(rows.iter().map(|row| row["pattern"].as_str().unwrap()).eq(patterns.lines()));
    for (number, (row, pattern)) in rows.iter().zip(patterns.lines()).enumerate() {
        if pattern.len() < 9 || number % 1000 < 6 {
            let offsets = (0..text.len()).filter(|&offset| text[offset..].starts_with(pattern));
            assert!(row["offsets"] == serde_json::Value::from_iter(offsets), "{pattern}");
        }
    }
}

#[test]
fn the_rows_before_a_fault_do_not_depend_on_the_threads() {
    let sandbox = with_patterns();
    let [alone, together] = [1, 4].map(|threads| {
        let patterns = r"(sed 's/^/>p\n/' patterns; printf '\n>q\n\1\n')";
        let search =
            format!("galois search i --fasta --patterns - --format csv --threads {threads}");
        sandbox.refuses(&format!("{patterns} | {search}"), "line…sequence").stdout
    });
    assert!(alone == together && alone.lines().count() > 30_000);
}

#[test]
#[cfg(target_os = "linux")]
fn memory_grows_neither_with_the_hits_nor_with_the_index() {
    let sandbox = Sandbox::new();
    // A million factors, and 9 million bytes.
    sandbox.stdout(
        "seq 10999999 -1 10000000 | galois index --kind lyndon --bijective --sample 2 -o i",
    );
    assert!(
        sandbox.stdout("ulimit -d 6000; galois search i 10500000 --locate").ends_with(" 4499991\n")
    );

    // In an array, the positions of either case would take more than the limit.
    sandbox.stdout(
        "galois generate random --alphabet AAAAAAAC --length 3MB | galois index --sample 1 -o i",
    );
    for (patterns, limit) in [("A", 12_000), ("$(yes CC | head -n 100)", 32_000)] {
        let search = format!("TMPDIR={DISK} galois search i {patterns} --locate --format jsonl");
        sandbox.stdout(&format!(
            "(ulimit -d {limit}; {search} --threads 2) >out && TMPDIR=nowhere {} | cmp - out",
            search.split_once(' ').unwrap().1
        ));
        assert!(sandbox.read("out").len() > 15_000_000);
    }
}
