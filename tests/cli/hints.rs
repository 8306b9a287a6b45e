//! Hints for input that a new user means differently than it is read. Correct use gets none.

use crate::sandbox::Sandbox;
use crate::terminal::on_terminal;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("some/directory/numbers", "2 10 1\n3 4\n");
    sandbox.write("accents", "bañana\nné\n");
    sandbox.write("russian", "привет");
    sandbox
}

#[test]
fn a_likely_misreading_gets_one_hint_and_keeps_its_exit_status() {
    let sandbox = sandbox();
    for (script, status, hint) in [
        ("galois check aba baa", 2, "use --word aba"),
        ("galois rotate $(printf 'ab%.0s' {1..200})", 2, "use --word abab"),
        ("galois index 'to be' -o i", 2, "use --word 'to be'"),
        ("galois bwt --extended nana", 2, "use --word nana"),
        ("galois unbwt --raw --row 3 bnnaaa", 2, "use --word bnnaaa"),
        ("galois bench --offline some/directory", 2, "`galois factor some/directory`"),
        ("galois bench --offline accents", 2, "`galois factor accents`"),
        ("galois bench --offline pizza-chili/dna.50MB", 2, "pizza-chili/dna --prefix 50MiB"),
        ("galois corpus fetch --offline english.1024MB", 2, "/english --prefix 1024MiB"),
        ("galois bench --offline calgry/bib", 2, "calgary/bib"),
        ("galois rotate -w 'a b a'", 0, "each character is a symbol"),
        ("galois bench --offline alice29.txt", 2, "canterbury/alice29.txt"),
        ("galois enumerate --length 2 --alphabet 4", 0, "has read '4';"),
        ("galois enumerate --length 2 --alphabet 0,1", 0, "has read '0' ',' '1';"),
        ("galois enumerate --length 2 --letter-order b,a", 0, "--letter-order takes each"),
        ("galois factor -w ab --letter-order z-a", 0, "has read 'z' '-' 'a';"),
        ("galois generate fibonacci --length 9 --alphabet 0,1", 2, "has read '0' ',' '1';"),
        ("galois rotate -w 2,10,1,1 -w 3,1", 0, "Python package takes lists of numbers"),
        ("galois factor -w '[3, -1, 2.5]'", 0, "each character is a symbol"),
        ("galois bwt --raw -w a,b,a", 0, "each character is a symbol"),
        ("printf '1 2 3' | galois array factors", 0, "each character is a symbol"),
        ("galois rotate --lines some/directory", 0, "each character is a symbol"),
        ("galois array rotations -w bañana", 0, "counts and sorts bytes"),
        ("galois array suffixes --lines accents", 0, "counts and sorts bytes"),
        ("galois bwt --stats -w bañana", 0, "counts and sorts bytes"),
        (r"printf '>p\nMKV*\n' | galois index -o i", 0, "use --fasta"),
        (r"printf '>a\nac--gt\n' | galois factor", 0, "use --fasta"),
        ("galois rotate russian", 0, "counts and sorts bytes"),
        ("galois rotate --offset <russian", 0, "use --symbols chars"),
        ("galois check russian", 1, "counts and sorts bytes"),
        ("galois factor --show russian russian", 0, "counts and sorts bytes"),
        ("galois factor --list russian", 0, "counts and sorts bytes"),
        ("galois factor --list --json russian", 0, "counts and sorts bytes"),
        ("galois grammar --show russian", 0, "counts and sorts bytes"),
        ("galois array factors --show russian", 0, "counts and sorts bytes"),
        ("galois bwt --raw russian", 0, "counts and sorts bytes"),
        ("galois bwt --extended --lines accents", 0, "counts and sorts bytes"),
        ("galois rotate --prefix 3 accents", 0, "counts and sorts bytes"),
        (r"printf '\xef\xbb\xbfaba' | galois factor", 0, "byte-order mark"),
        (r"printf '\xff\xfea\0b\0' | galois index -o i", 0, "byte-order mark"),
        (r"printf 'ab\r\nb\r\n' | galois factor", 0, "each CR counts"),
        (r"printf 'ab\rb' | galois grammar", 0, "each CR counts"),
        (r"printf 'aba\r' | galois factor", 0, "trailing newline"),
        (r"printf 'aba\r\n\r\n' | galois factor", 0, "trailing newline"),
        ("(galois generate fibonacci --length 1MB; echo) | galois factor", 0, "trailing newline"),
        ("echo 'annb$aa' | galois unbwt --raw --bijective", 0, "stdin has a trailing newline"),
        ("echo bnnaaa | galois unbwt --extended", 2, "stdin has a trailing newline"),
    ] {
        let stderr = sandbox.run(script).exits(status).stderr;
        let hints = Vec::from_iter(stderr.lines().filter(|line| line.starts_with("hint: ")));
        assert!(hints.len() == 1 && hints[0].contains(hint), "{script}: {stderr}");
    }
    for alphabet in [
        "a-z",
        "[a-zA-Z0-9]",
        "0..3",
        "a-z0-9_",
        "a-z ",
        "A,C,G,T",
        "A C G T",
        "{a, b}",
        "26",
        "256",
        "DNA",
        r"ab\n",
    ] {
        let script = format!("galois generate random --length 9 --alphabet '{alphabet}'");
        sandbox.run(&script).exits(0).says("hint: --alphabet");
    }
}

#[test]
fn correct_use_gets_no_hint() {
    let sandbox = sandbox();
    let alphabets =
        ["01", "10", "12", "0123", "123", "0001", "ACGT", "ACGTN-", "+-", "abc ", "()", "FFF:,#"];
    let generated = alphabets
        .map(|letters| format!("galois generate random --length 9 --alphabet '{letters}'"));
    let others = [
        "galois array factors -w ab -o x.txt; galois array factors -w ab -o x.npy",
        "galois array factors -w ab --as u32 -o x.u32; galois array factors -w ab --as text -o x.bin",
        "galois factor -w ab --plot x.svg -o x.txt; galois rotate -w ab -o x.json",
        "galois factor -w ab --list -o x.tsv; galois factor -w ab --list --json -o x.csv",
        "galois check book.txt some/thing; galois search absent A; galois bench --offline calgray",
        "galois factor -w 0110 -w 3.14 -w 'to be, or not' -w 'a b' -w 1-2 --letter-order 10",
        "galois factor some/directory; galois index --lines some/directory -o i; galois search i '2 10'",
        "galois search i --patterns some/directory",
        "galois array factors -w bañana; galois array rotations accents",
        "galois array rotations -w bañana --symbols bytes",
        "galois rotate accents; galois factor russian; galois bwt --stats russian",
        "galois rotate russian --symbols bytes; galois rotate russian --symbols chars",
        r"printf 'caf\xe9\xa0' | galois rotate --symbols signed-bytes; printf '\xd0\xbf\xff' | galois rotate",
        r"printf '\xef\xbb\xbfab\r\nb\r\n' >windows; galois check --lines windows; galois bwt windows",
        "galois factor --list --lines accents -o x.json",
        "galois bwt -w bañana | galois unbwt; galois index --lines accents -o i",
        r"printf 'z\na\n' | galois unbwt --raw --bijective",
        // This text stands in the last row, so its column ends in the text's own newline.
        r"printf 'baz\n' | galois unbwt --raw --kind lyndon --row 3",
    ];
    for script in generated.iter().map(String::as_str).chain(others) {
        let stderr = sandbox.run(script).stderr;
        assert!(!stderr.contains("hint:") && !stderr.contains("Usage:"), "{script}: {stderr}");
    }
}

#[test]
fn a_terminal_shows_an_error_once() {
    let alone = on_terminal("NO_COLOR=1 galois check aba");
    assert!(alone.matches("No such file").count() == 1 && !alone.contains("length"), "{alone}");
    let batch = on_terminal("NO_COLOR=1 galois check -w ab missing.txt");
    assert_eq!(batch.matches("No such file").count(), 1, "{batch}");
    assert!(batch.contains("missing.txt  error (see above)"), "{batch}");
    let redirected = on_terminal("galois check aba 2>/dev/null");
    assert!(redirected.contains("aba   error: No such file"), "{redirected}");
}

#[test]
fn a_missing_row_leads_to_the_terminator() {
    Sandbox::new().refuses("galois unbwt --raw -w 'annb$aa'", "--row…--terminator…--kind lyndon");
}
