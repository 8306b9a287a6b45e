//! `bwt --terminator` and `unbwt --terminator`.

use crate::sandbox::Sandbox;

const UNBWT: &str = "galois unbwt --kind lyndon --terminator '$'";

#[test]
fn the_terminator_is_less_than_all_letters() {
    let sandbox = Sandbox::new();
    for (flags, text, column) in [
        ("--kind lyndon --terminator '$'", "banana", "annb$aa"),
        ("--terminator '$'", "banana", "abnn$aa"),
        (r"--kind lyndon --terminator '\x00'", "banana", "annb\0aa"),
        ("--kind lyndon --terminator z", "banana", "annbzaa"),
        ("--kind lyndon --terminator '$'", "to be or", "roe bt o$"),
        ("--kind lyndon --terminator '$'", "", "$"),
        ("--kind lyndon --terminator '$' --letter-order ACGTN", "NTT", "TTN$"),
        ("--kind lyndon --terminator '$' --letter-order 'ACGTN$'", "NTT", "TTN$"),
    ] {
        for method in ["sort", "grammar"] {
            let outcome = sandbox
                .run(&format!("galois bwt {flags} --method {method} -w '{text}' | tee column"))
                .exits(0);
            assert_eq!((&*outcome.stdout, &*outcome.stderr), (column, ""));
        }
        assert_eq!(sandbox.stdout(&format!("galois unbwt {flags} column")), text);
    }
}

#[test]
fn a_multi_string_bwt_gives_its_strings_in_their_order() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.stdout(&format!("{UNBWT} -w 'ATCTCG$G$AT$'")), "TTA\nCAT\nGGC\n");
    assert_eq!(sandbox.stdout(&format!("{UNBWT} -w '$a$'")), "\na\n");
    assert_eq!(sandbox.stdout(&format!("{UNBWT} --letter-order ACGTN -w 'TNN$T$'")), "NT\nTN\n");
    sandbox.refuses(
        "galois unbwt --terminator '$' -w 'ATCTCG$G$AT$'",
        "several terminators…--kind lyndon",
    );
    sandbox.refuses(&format!(r"printf 'ATCTCG\n$G$AT$\n' | {UNBWT}"), "several lines");
}

#[test]
fn a_final_line_end_is_dropped_unless_it_is_a_letter() {
    let sandbox = Sandbox::new();
    for end in [r"\n", r"\r\n", r"\r", r"\n\n"] {
        for (column, text) in [("ATCTCG$G$AT$", "TTA\nCAT\nGGC\n"), ("annb$aa", "banana")] {
            let outcome = sandbox.run(&format!("printf '{column}{end}' | {UNBWT}")).exits(0);
            assert_eq!((&*outcome.stdout, &*outcome.stderr), (text, ""));
        }
    }
    assert_eq!(sandbox.stdout(&format!("{UNBWT} -w 'cba$$ '")), "a c\nb\n");
    let round_trip =
        format!(r"printf 'a\nb\n' | galois bwt --kind lyndon --terminator '$' | {UNBWT}");
    assert_eq!(sandbox.run(&round_trip).exits(0).says("trailing newline").stdout, "a\nb\n");
}

#[test]
fn a_line_that_is_valid_with_and_without_its_line_end_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("bwt", "ipssm$pissii\n");
    sandbox.refuses(&format!("{UNBWT} bwt -o bwt"), "with and without its trailing newline…--raw");
    assert_eq!(sandbox.stdout(&format!(r#"{UNBWT} --word "$(cat bwt)""#)), "mississippi");
    assert_eq!(sandbox.stdout(&format!("{UNBWT} --raw bwt")), "ispmisip\nssi");
}

#[test]
fn dna_with_an_n_gets_a_hint_unless_it_has_a_letter_order() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{UNBWT} -w 'TTN$'")).says("ropebwt3…--letter-order ACGTN");
    for letters in ["ACGTN", "ACGNT"] {
        assert!(
            !sandbox
                .run(&format!("{UNBWT} --letter-order {letters} -w 'T$N'"))
                .stderr
                .contains("hint")
        );
    }
}

#[test]
fn a_wrong_terminator_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.refuses("galois bwt --terminator '$' -w 'a$b' -o out", "a$b…holds the terminator");
    sandbox.refuses(&format!("{UNBWT} -w ab -o out"), "does not hold the terminator");
    sandbox.refuses(&format!("{UNBWT} -w '$ab' -o out"), "no word has this last column");
    for terminator in ["''", "ab", "é"] {
        sandbox.refuses(&format!("galois bwt --terminator {terminator} -w a"), "one byte");
    }
    assert_eq!(sandbox.files(), [""; 0]);
}

#[test]
fn a_repetitive_file_is_not_copied_and_any_other_may_use_external_memory() {
    let sandbox = Sandbox::new();
    let round_trip = "galois bwt text $flags -o column && galois unbwt column $flags | cmp - text";
    let flags = "flags='--terminator z --memory 2MiB'";
    sandbox.stdout(&format!("galois generate fibonacci --length 20MB -o text; {flags}; export TMPDIR=missing; {round_trip}"));
    let script = format!(
        "galois generate random --length 500kB -o text; {flags}; export TMPDIR={}; {round_trip}",
        crate::sandbox::DISK
    );
    sandbox.run(&script).exits(0).says("sorting in").says("inverting");
}
