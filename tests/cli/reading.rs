//! Ordinary files that are easy to misread.

use std::io::Write;

use serde_json::json;

use crate::sandbox::{Sandbox, gzip};

/// A block as bgzip writes it, but for the size in its extra field.
fn bgzf_block(bytes: &[u8]) -> Vec<u8> {
    let mut encoder =
        flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0").write(Vec::new(), Default::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn fasta_comments_are_skipped_with_one_note() {
    let sandbox = Sandbox::new();
    sandbox.write("in", ";first\n>a\nGT\n!b\nCA\n#c\n");
    let outcome = sandbox.run("galois rotate --fasta --kind lyndon in in").exits(0);
    assert_eq!(outcome.stdout, ">a\nAGTC\n".repeat(2));
    assert_eq!(outcome.stderr.matches("skipped comments").count(), 1);
    assert_eq!(
        sandbox.stdout(r"printf '@q\nCA\n+\n#!\n' | galois rotate --fasta"),
        "@q\nAC\n+\n!#\n"
    );
}

#[test]
fn digits_stay_symbols_with_a_hint_among_letters() {
    let factor = |fasta: &str| {
        Sandbox::new()
            .run(&format!("printf '{fasta}' | galois factor --fasta --format jsonl"))
            .exits(0)
    };
    assert_eq!(factor(r">a\n1 gtca\n//\n").says("digits").column("/length"), json!([7]));
    assert_eq!(factor(r">w\n0110\n").stderr, "");
}

#[test]
fn packed_records_are_known_by_their_magic_bytes_and_other_extensions_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("word", ">a\nGTCA\n");
    for (usual, other) in
        [("gz", "bgz"), ("gz", "gzip"), ("zst", "zstd"), ("bz2", "bzip2"), ("xz", "XZ")]
    {
        sandbox.stdout(&format!(
            "galois rotate --fasta word -o x.{usual}; cp x.{usual} x.{other}; cp x.{usual} bare"
        ));
        for input in ["bare", "<bare", "<(cat bare)"] {
            assert_eq!(sandbox.stdout(&format!("galois rotate --fasta {input}")), ">a\nAGTC\n");
            assert_eq!(
                sandbox.stdout(&format!("galois rotate --lines --no-fasta --offset {input}")),
                "0\n0\n"
            );
        }
        assert_eq!(
            sandbox
                .run(&format!("galois factor --no-fasta --format jsonl x.{other}"))
                .column("/length"),
            json!([8])
        );
    }
    assert_eq!(sandbox.stdout("echo BZh9 | galois rotate --lines --kind lyndon"), "9BZh\n");
}

#[test]
fn bgzip_must_end_in_its_empty_block() {
    let sandbox = Sandbox::new();
    let blocks = [bgzf_block(b"ab"), bgzf_block(b"c"), bgzf_block(b"")];
    sandbox.write("whole.gz", blocks.concat());
    sandbox.write("cut.gz", blocks[..2].concat());
    assert_eq!(sandbox.stdout("galois rotate --kind lyndon whole.gz"), "abc");
    sandbox.refuses("galois rotate cut.gz", "cut.gz: truncated").says("bgzip");
}

#[test]
fn zeros_may_follow_packed_data_and_nothing_else() {
    let sandbox = Sandbox::new();
    for name in ["z.gz", "z.bz2"] {
        for zeros in [4, 512] {
            let script = format!(
                "printf ab | galois rotate -o {name}; head -c {zeros} /dev/zero >>{name}; galois rotate {name}"
            );
            assert_eq!(sandbox.stdout(&script), "ab");
        }
        sandbox.refuses(&format!("echo x >>{name}; galois rotate {name}"), "trailing bytes");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_limit_on_address_space_is_named() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("sparse")).unwrap().set_len(3_000_000_000).unwrap();
    sandbox
        .refuses("ulimit -v 1500000; galois factor sparse", "cannot be mapped")
        .says("address space");
}

#[test]
fn a_word_may_begin_with_a_dash() {
    assert_eq!(Sandbox::new().stdout("galois rotate --kind lyndon -w -GT-AC"), "-AC-GT\n");
}

#[test]
fn packed_lines_are_unpacked_by_every_command() {
    let sandbox = Sandbox::new();
    sandbox.write("plain", "abc\nbanana\n");
    sandbox.write("packed", gzip(b"abc\nbanana\n"));
    sandbox.stdout("galois index --lines plain -o i");
    for command in ["index --lines", "bwt --extended --lines", "search i --patterns -"] {
        sandbox.stdout(&format!(
            "galois {command} <plain >expected && cat packed | galois {command} | cmp - expected"
        ));
    }
}

#[test]
fn an_empty_file_with_a_packed_name_is_truncated() {
    let sandbox = Sandbox::new();
    for (name, bytes) in [("z.gz", &b""[..]), ("z.bz2", b""), ("z.zst", b""), ("z.xz", b"\xfd7z")] {
        sandbox.write(name, bytes);
        for command in ["check --fasta", "rotate --lines", "factor", "bwt", "index --fasta"] {
            sandbox.refuses(&format!("galois {command} {name}"), &format!("{name}: truncated"));
        }
        sandbox.stdout(&format!("galois factor --no-decompress {name}"));
    }
}

#[test]
fn broken_utf16_is_an_error_and_a_line_with_a_zero_byte_gets_a_hint() {
    let sandbox = Sandbox::new();
    let rotate = |bytes: &str| format!("printf '{bytes}' | galois rotate --lines");
    let lone_surrogate = rotate(r"\xff\xfea\0\n\0\0\xd8b\0\n\0\xfd\xff");
    assert_eq!(sandbox.refuses(&lone_surrogate, "line 2").stdout, "a\n\u{fffd}\n");
    for cut_short in [r"\xfe\xff\0a\0\n\0", r"\xfe\xff\0a\0\n\xd8\x3d"] {
        assert_eq!(sandbox.refuses(&rotate(cut_short), "truncated").stdout, "a\n");
    }
    let outcome = sandbox.run(&rotate(r"abc\nab\0c\nd\0\n")).exits(0).says("stdin:2…zero");
    assert_eq!(outcome.stderr.lines().count(), 1);
}
