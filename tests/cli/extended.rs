//! The transforms of collections, and several transforms side by side.

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn a_collection_has_one_column_however_it_is_given() {
    let sandbox = Sandbox::new();
    for (kind, words) in [("galois", "AN\nAN\nABA\nC\n"), ("lyndon", "AAB\nAN\nAN\nC\n")] {
        let bwt = format!("galois bwt --extended --kind {kind}");
        let column = sandbox.stdout(&format!("{bwt} -w NANA -w C -w BAA"));
        assert_eq!(
            sandbox.stdout(&format!(r"printf 'AAB\nAN\n\nC\nNA\n' | {bwt} --lines")),
            column
        );
        assert_eq!(
            sandbox.stdout(&format!(r"printf '>x\nc\n>y\nAn\nAN\n>\n>z\naba' | {bwt} --fasta")),
            column
        );
        assert_eq!(
            sandbox.stdout(&format!("galois unbwt --extended --kind {kind} -w {column}")),
            words
        );
    }
}

#[test]
fn stats_have_one_row_for_the_collection() {
    let outcome = Sandbox::new()
        .run(r"printf 'nana\nb\n' | galois bwt --stats --extended --lines --format jsonl")
        .exits(0);
    assert_eq!(
        outcome.rows(),
        [json!({"file": "-", "length": 5, "galois_bijective_runs": 3, "lyndon_bijective_runs": 3})]
    );
}

#[test]
fn what_cannot_be_done_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.refuses("galois bwt --fasta -w '>a'", "--extended");
    assert_eq!(sandbox.refuses("galois bwt --extended -w ab missing", "missing").stdout, "");
    sandbox.refuses("echo ab | galois unbwt --extended", "newline");
}

#[test]
#[cfg(target_os = "linux")]
fn threads_change_no_count_and_give_way_to_a_memory_limit() {
    let sandbox = Sandbox::new();
    let alone = sandbox.stdout(
        "galois generate random --length 4MiB -o word; galois bwt --stats word --threads 1",
    );
    assert_eq!(sandbox.stdout("galois bwt --stats word --threads 4"), alone);
    assert_eq!(sandbox.stdout("ulimit -d 45000; galois bwt --stats word --threads 4"), alone);
}

#[test]
#[cfg(target_os = "linux")]
fn an_inverse_takes_six_bytes_per_byte_beside_the_input() {
    let sandbox = Sandbox::new();
    sandbox.stdout("galois generate random --length 8MiB -o word");
    for variant in ["", "--bijective"] {
        // The program itself gets 8 MiB. A note would mean that the work went through files.
        let outcome = sandbox.run(&format!(
            "galois bwt {variant} word -o stored; ulimit -d {}; galois unbwt stored | cmp - word",
            (6 * 8 + 8) << 10
        ));
        assert_eq!(outcome.exits(0).stderr, "", "{variant}");
    }
}
