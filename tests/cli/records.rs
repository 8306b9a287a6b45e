//! `--lines` and `--fasta`.

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn lines_are_numbered_as_an_editor_numbers_them() {
    let sandbox = Sandbox::new();
    sandbox.write("words", "\u{feff}aab\r\n\r\nααβ\r b");
    let outcome = sandbox.run("galois rotate --lines words --format jsonl").exits(0);
    assert_eq!(
        [outcome.column("/record"), outcome.column("/length")],
        [json!([1, 3, 4]), json!([3, 3, 2])]
    );
    assert_eq!(sandbox.stdout("galois rotate --lines words"), "aba\nαβα\n b\n");
}

#[test]
fn a_trailing_blank_counts_and_gets_a_hint() {
    let outcome = Sandbox::new()
        .run(r"printf 'ab\nab \n' | galois factor --lines --format jsonl")
        .exits(0)
        .says("stdin:2…space");
    assert_eq!(outcome.column("/length"), json!([2, 3]));
}

#[test]
fn a_line_that_is_not_unicode_is_named_and_the_rest_go_on() {
    let sandbox = Sandbox::new();
    sandbox.write("latin1", b"ab\ncaf\xe9\nab\n");
    sandbox.write("surrogate", b"\xff\xfea\0\n\0\x00\xd8\n\0a\0");
    for name in ["latin1", "surrogate"] {
        let outcome = sandbox
            .refuses(&format!("galois check --lines {name} --format jsonl"), "line 2")
            .says("--symbols bytes");
        assert_eq!(outcome.column("/holds"), json!([true, null, true]));
    }
    assert_eq!(
        sandbox
            .run("galois factor --lines --symbols bytes latin1 --format jsonl")
            .exits(0)
            .column("/length"),
        json!([2, 4, 2])
    );
}

#[test]
fn fasta_is_compared_in_upper_case_and_written_as_read() {
    let sandbox = Sandbox::new();
    sandbox.write("a.fa", "\n>one first\r\nTa\r\n\r\nC G\r\n>empty\n>two\nGTAC");
    assert_eq!(
        sandbox.stdout("galois rotate --fasta a.fa"),
        ">one first\naCGT\n>empty\n\n>two\nACGT\n"
    );
    assert_eq!(
        sandbox.run("galois factor --fasta a.fa --format jsonl").column("/record"),
        json!(["one", "empty", "two"])
    );
}

#[test]
fn fastq_qualities_rotate_with_their_letters() {
    let sandbox = Sandbox::new();
    sandbox.write("a.fq", "@r1 x\nGT\nAC\n+r1\n@+\n12\n\n@r2\nCA\n+\n+@\n");
    assert_eq!(
        sandbox.stdout("galois rotate --fasta a.fq"),
        "@r1 x\nACGT\n+r1\n12@+\n@r2\nAC\n+\n@+\n"
    );
    assert_eq!(
        sandbox.stdout("galois rotate --fasta --prefix 1 a.fq"),
        "@r1 x\nG\n+r1\n@\n@r2\nC\n+\n+\n"
    );
}

#[test]
fn a_broken_record_names_its_line() {
    let sandbox = Sandbox::new();
    for (text, cause) in [
        ("ACGT\n", "line 1…header"),
        (">a\nAC>b\nGT\n", "line 2: '>'…sequence"),
        ("@a\nACGT\n", "FASTQ…'+'"),
        ("@a\nACGT\n+\n!!!!!\n", "line 4…5 quality…4 letters"),
    ] {
        sandbox.write("bad", text);
        sandbox.refuses("galois factor --fasta bad", cause);
    }
}

#[test]
fn records_are_streamed() {
    let sandbox = Sandbox::new();
    for format in ["table", "json", "jsonl", "csv", "markdown", "latex"] {
        // The input never ends, so output that waited for its end would never come.
        let script = format!(
            "galois factor --lines --max-size 1MB --format {format} <(yes aba) | head -n 2000"
        );
        let outcome = sandbox.run(&script).exits(0);
        assert_eq!((outcome.stdout.lines().count(), &outcome.stderr[..]), (2000, ""), "{format}");
    }
}

#[test]
fn an_input_without_records_gets_one_note_and_the_same_status() {
    let sandbox = Sandbox::new();
    sandbox.write("empty", "");
    sandbox.write("blank", "\u{feff}\r\n\n");
    sandbox.stdout(r"galois rotate empty -o packed.gz && printf '>r\nA' | tee full | galois index --fasta -o i");
    let notes = |script: &str, status| {
        let stderr = sandbox.run(&format!("galois {script}")).exits(status).stderr;
        Vec::from_iter(
            stderr.lines().filter_map(|line| Some(line.strip_prefix("note: ")?.to_owned())),
        )
    };
    for name in ["empty", "blank", "packed.gz"] {
        for command in
            ["check", "factor", "factor --list", "rotate", "bwt --stats", "bwt --extended", "index"]
        {
            for mode in ["--lines", "--fasta"] {
                assert_eq!(
                    notes(&format!("{command} {mode} {name}"), 0),
                    [format!("{name} has no records")]
                );
            }
        }
        for mode in ["", "--fasta"] {
            assert_eq!(
                notes(&format!("search i --patterns {name} {mode}"), 1),
                [format!("{name} has no patterns")]
            );
        }
    }
    assert_eq!(notes("check --fasta full - full", 0), ["stdin has no records"]);
    for patterns in [r" \n\t", "# number=0 length=3"] {
        assert_eq!(
            notes(&format!("search i A --patterns - < <(printf '{patterns}')"), 0),
            ["stdin has no patterns"]
        );
    }
}
