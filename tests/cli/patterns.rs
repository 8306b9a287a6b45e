//! Patterns as users have them, both strands, and circles.

use std::collections::BTreeSet;

use galois_words::words;
use serde_json::json;

use crate::sandbox::Sandbox;

pub fn with_index(options: &str, text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("text", text);
    sandbox.stdout(&format!("galois index {options} text -o i"));
    sandbox
}

fn search(patterns: &str, options: &str) -> String {
    format!("printf '{patterns}' | galois search i --patterns - {options} --format jsonl")
}

#[test]
fn fasta_and_fastq_patterns_are_records() {
    let sandbox = with_index("--fasta", ">s\nAAAACCCCGGGG\n");
    let outcome = sandbox.run(&search(r">q1 x\nAAAA\nGGGG\n", "")).exits(1);
    assert_eq!(
        (outcome.rows(), &outcome.stderr[..]),
        (vec![json!({"name": "q1", "pattern": "AAAAGGGG", "count": 0})], "")
    );
    let fastq = search(r"\n# reads\n@r\naccc\n+\nAAAA\n", "");
    assert_eq!(sandbox.run(&fastq).rows(), [json!({"name": "r", "pattern": "accc", "count": 1})]);
    assert_eq!(
        sandbox.stdout(&fastq.replace("jsonl", "csv CG")),
        "name,pattern,count\n,CG,1\nr,accc,1\n"
    );
    assert_eq!(
        sandbox
            .refuses(&search(r">e\n>f\nAC\n", ""), r#"pattern "" (e): it is empty"#)
            .column("/name"),
        json!(["f"])
    );

    let sandbox = with_index("", "a>b ab");
    assert_eq!(
        sandbox.run(&search(r">b\na\n", "")).says("use --fasta").column("/count"),
        json!([1, 2])
    );
    assert_eq!(sandbox.run(&search(r">b\nab\n", "--fasta")).column("/name"), json!(["b"]));
    sandbox.refuses("galois search i a --fasta", "--patterns");
}

#[test]
fn the_columns_do_not_depend_on_the_first_patterns() {
    let sandbox = with_index("--fasta", ">s\nGATTACA\n");
    sandbox.write("p/a.txt", "G\n".repeat(5000));
    sandbox.write("p/b.fa", ">named\nTT\n");
    for patterns in ["$(cat p/a.txt) --patterns p/b.fa", "--patterns p"] {
        assert_eq!(
            sandbox.stdout(&format!("galois search i {patterns} --format csv")),
            format!("name,pattern,count\n{}named,TT,1\n", ",G,1\n".repeat(5000))
        );
    }
}

#[test]
fn pizza_chili_patterns_take_any_bytes() {
    let sandbox = with_index("", "accct\n\r ttgac");
    let header = r"# number=2 length=5 file=x forbidden=\n";
    assert_eq!(
        sandbox.run(&search(&format!("{header}accctttgac"), "")).exits(0).column("/pattern"),
        json!(["accct", "ttgac"])
    );
    assert_eq!(
        sandbox
            .run(&search(&format!(r"{header}t\n\r t\xff\xfe\0\0\0\n"), ""))
            .exits(0)
            .column("/count"),
        json!([1, 0])
    );
    let edited = sandbox.run(&search(&format!(r"\xef\xbb\xbf{header}accctttgac\r\n\n"), ""));
    assert_eq!(edited.exits(0).column("/pattern"), json!(["accct", "ttgac"]));
    sandbox.refuses(&search(&format!("{header}accctttga"), ""), "stdin: truncated…1 of the 2");
    sandbox.refuses(&search(&format!("{header}accctttgacaccct"), ""), "more than…2");
    let utf16 = sandbox.run(&search(r"\xff\xfea\0c\0", "")).says("UTF-16").says("# number=");
    assert_eq!(utf16.column("/count"), json!([2]));
}

#[test]
fn a_pizza_chili_header_is_read_with_any_blanks_or_refused() {
    let sandbox = with_index("", "abcabd");
    for header in ["# number=2  length=3", r"#\tnumber=2\tlength=3 \r", "#number=2 length=3"] {
        let outcome = sandbox.run(&search(&format!(r"{header}\nabcabd"), "")).exits(0);
        assert_eq!(outcome.column("/pattern"), json!(["abc", "abd"]), "{header}");
    }
    for (header, cause) in [
        ("# number=2 length=3x", r#"stdin: its Pizza&Chili header has "length=3x" where length="#),
        ("# number=-2 length=3", r#""number=-2" where number="#),
        ("# number=2, length=3", r#""number=2," where"#),
        ("# number=99999999999999999999 length=3", "where number="),
        (r"# number=2 length=3\rabcabd", "lone CR"),
        ("# number=2", r#""" where length="#),
        (&format!("# number=2 length=3 file={}", "x".repeat(5000)), "4096"),
    ] {
        assert_eq!(sandbox.refuses(&search(&format!(r"{header}\nabcabd"), ""), cause).stdout, "");
    }
    let saved = "\u{feff}# number=2 length=3\r\nabcabd".encode_utf16().flat_map(u16::to_le_bytes);
    sandbox.write("utf16", Vec::from_iter(saved));
    assert_eq!(
        sandbox.stdout("galois search i --patterns utf16 --format csv"),
        "pattern,count\nabc,1\nabd,1\n"
    );
    let lines = sandbox.run(&search(r"# numbers\nab", "")).exits(0);
    assert_eq!(lines.column("/pattern"), json!(["# numbers", "ab"]));
}

#[test]
fn blanks_are_dropped_and_foreign_letters_get_one_note() {
    let sandbox = with_index("--fasta", ">s\nGATTACA\n");
    let outcome = sandbox.run(&search(r"GATT \n \n\tTA CA\n", "'ga t'")).exits(0);
    assert_eq!((outcome.column("/count"), &outcome.stderr[..]), (json!([1, 1, 1]), ""));
    let outcome = sandbox.run("galois search i GAUU GRTT GGGG").exits(1);
    assert_eq!(outcome.says("no letter U").stderr.lines().count(), 1);
}

#[test]
fn line_ends_are_dropped_against_sequences_and_cross_no_lines() {
    let sandbox = with_index("--fasta", ">s\nGATTACA\n>t\nGG\n");
    for strands in ["", "--both-strands"] {
        let search =
            format!(r"galois search i $'TTA\r' $'TA\r\nCA\n' $'A\nG' {strands} --format jsonl");
        assert_eq!(sandbox.run(&search).exits(0).column("/count"), json!([1, 1, 0]));
    }
    let lines = with_index("--lines", "ab\nab\n").run(r"galois search i b $'b\na' --format jsonl");
    assert_eq!(lines.column("/count"), json!([2, 0]));
}

#[test]
fn both_strands_are_counted_and_merged() {
    let sandbox = with_index("", "TTGAATTCAA");
    let outcome =
        sandbox.run("galois search i GAATTC CAA --both-strands --locate --format jsonl").exits(0);
    let hit = |offset: usize, strand: &str| json!({"offset": offset, "strand": strand});
    assert_eq!(
        outcome.column("/hits"),
        json!([[hit(2, "+"), hit(2, "-")], [hit(0, "-"), hit(7, "+")]])
    );
    assert_eq!(outcome.column("/count"), json!([2, 2]));
    let outcome = sandbox.refuses(
        "galois search i AXT TT --both-strands --format csv",
        r#"pattern "AXT": 'X'…offset 1…complement"#,
    );
    assert_eq!(outcome.stdout, "pattern,count\nTT,4\n");
    let rna = with_index("--fasta", ">r\nAGUCC\n");
    assert!(rna.stdout("galois search i ggac --both-strands --locate").contains("r:1(-)"));
}

#[test]
fn a_cell_of_places_is_guarded_once_at_its_start() {
    for (fasta, cell) in [
        (">-x\nAA\n", "'-x:0 -x:1"),
        (">x\nA\n>=y\nA\n", "x:0 =y:0"),
        (">@x,\nAA\n", "\"'@x,:0 @x,:1\""),
    ] {
        let csv = with_index("--fasta", fasta).stdout("galois search i A --locate --format csv");
        assert_eq!(csv, format!("pattern,count,hits\nA,2,{cell}\n"));
    }
}

#[test]
fn only_a_circular_index_is_version_2() {
    for (options, version, places) in
        [("", 1, "0,"), ("--circular", 2, "1,4"), ("--circular --lines --kind lyndon", 2, "1,1:4")]
    {
        let sandbox = with_index(options, "TACAGAT");
        assert_eq!(sandbox.read("i")[8..10], [version, 0]);
        assert_eq!(
            sandbox.run("galois search i GATTACAGA --locate --format csv").stdout,
            format!(
                "pattern,count,{}\nGATTACAGA,{places}\n",
                if options.contains("lines") { "hits" } else { "offsets" }
            )
        );
    }
}

#[test]
#[ignore = "needs seqkit"]
fn with_seqkit_circles_have_the_same_places_on_both_strands() {
    let mut letters = words::random(&['A', 'C', 'G', 'T'], 1);
    let mut fasta = |prefix: &str, lengths: std::ops::Range<usize>, copies: usize| -> String {
        let lengths = lengths.cycle().take(copies).enumerate();
        lengths
            .map(|(number, length)| {
                format!(">{prefix}{number}\n{}\n", String::from_iter(letters.by_ref().take(length)))
            })
            .collect()
    };
    let sandbox =
        with_index("--fasta --circular", &(fasta("c", 7..90, 60) + ">power\nACGACGACG\n"));
    sandbox.write("patterns.fa", fasta("p", 1..8, 140));
    let mut ours = BTreeSet::new();
    for row in sandbox
        .run("galois search i --patterns patterns.fa --both-strands --locate --format jsonl")
        .exits(0)
        .rows()
    {
        for hit in row["hits"].as_array().unwrap() {
            let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
            ours.insert([
                text(&hit["record"]),
                text(&row["name"]),
                text(&hit["strand"]),
                (hit["offset"].as_u64().unwrap() + 1).to_string(),
            ]);
        }
    }
    let table = sandbox.stdout("seqkit locate --circular -f patterns.fa text");
    let place =
        |line: &str| [0, 1, 3, 4].map(|column| line.split('\t').nth(column).unwrap().to_owned());
    let theirs: BTreeSet<_> = table.lines().skip(1).map(place).collect();
    assert!(ours.len() > 10_000);
    assert_eq!(
        ours.symmetric_difference(&theirs).take(5).collect::<Vec<_>>(),
        Vec::<&[String; 4]>::new()
    );
}
