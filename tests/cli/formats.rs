//! Inputs that are recognized by their content, and outputs whose format follows from their name.

use serde_json::json;

use crate::sandbox::{Sandbox, gzip};

/// The commands that analyse a word.
const ANALYSES: [&str; 11] = [
    "factor --format jsonl",
    "factor --show",
    "check",
    "rotate",
    "rotate --lines",
    "grammar",
    "array factors",
    "array suffixes",
    "bwt --stats",
    "bwt --extended",
    "index",
];

#[test]
fn fasta_is_refused_until_a_flag_says_how_to_read_it() {
    let sandbox = Sandbox::new();
    let fasta = ">c\nACGTAC\nGTTTGA\n";
    sandbox.write("g.fa", fasta);
    for command in ANALYSES {
        sandbox.refuses(&format!("galois {command} g.fa"), "g.fa: it is FASTA").says("--no-fasta");
        assert!(sandbox.run(&format!("galois {command} g.fa --no-fasta")).status < 2, "{command}");
    }
    sandbox.refuses("galois rotate g.fa -o g.fa", "--fasta");
    assert_eq!(sandbox.read("g.fa"), fasta.as_bytes());
    sandbox.stdout("galois index --fasta g.fa | galois search - ACGTTT");
    sandbox.stdout("galois index --no-fasta g.fa | galois search - '>c'");
    sandbox.refuses("galois factor --fasta --no-fasta g.fa", "cannot be used with");

    sandbox.write("text", "banana");
    let batch = sandbox.run("galois factor g.fa text -w $'>c\\nACGT' --format jsonl").exits(2);
    assert_eq!(batch.column("/length"), json!([7, null, 6]));
}

#[test]
fn fasta_is_recognized_however_it_was_saved() {
    let sandbox = Sandbox::new();
    let utf16 = "\u{feff}>a\r\nACGT\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    for (name, bytes) in [
        ("short.FAA", b">p\nMKV*\n".to_vec()),
        ("aligned.fasta.gz", gzip(b">p\nAC-GT\n")),
        ("x", b">a\nacgun".into()),
        ("x", b"@r\nAC\n+\n!!\n".into()),
        ("x", b">p\nMKVLAAGIVGLLLAQWERTY\n".into()),
        ("x", b"\xef\xbb\xbf\r\n; note\r\n>a b\r\n\r\nACGT \r\n".into()),
        ("x", b">a\rACGT\r".into()),
        ("x", utf16.collect()),
        ("x", gzip(b">a\nACGT\n")),
        ("x", format!(">{}\n{}\n", "long ".repeat(9000), "A".repeat(200_000)).into()),
    ] {
        sandbox.write(name, &bytes);
        sandbox.refuses(&format!("galois factor --prefix 1 {name}"), "it is FASTA");
        sandbox.stdout(&format!("galois factor --fasta {name}"));
        if name == "x" {
            sandbox.refuses("(head -c 5000; sleep 0.05; cat) <x | galois factor", "it is FASTA");
        }
    }
}

#[test]
fn text_that_only_begins_like_fasta_or_bzip2_is_read_in_silence() {
    let sandbox = Sandbox::new();
    for (name, text) in [
        ("mail", "> Shall we meet?\nYes\n"),
        ("refs.bib", "@article{key,\ntitle\n}\n"),
        ("transcript", ">>> 1 < 2\nTrue\n"),
        ("nineteen", ">p\nNineteenlettersonly\n"),
        ("headless.fa", "ACGT\nACGT\n"),
        ("bzip", "BZh91 is how\nit begins\n"),
    ] {
        sandbox.write(name, text);
        let outcome = sandbox.run(&format!("galois factor --format jsonl {name}")).exits(0);
        assert_eq!((outcome.column("/length"), &*outcome.stderr), (json!([text.len()]), ""));
    }
}

#[test]
fn magic_bytes_alone_decide_what_is_decompressed() {
    let sandbox = Sandbox::new();
    sandbox.write("plain", "ab");
    for extension in ["gz", "bz2", "xz", "zst"] {
        sandbox.stdout(&format!("galois rotate plain -o s.{extension}; cp s.{extension} s.dat"));
        for input in ["s.dat", "<s.dat", "<(cat s.dat)", "--lines --symbols bytes s.dat"] {
            assert_eq!(sandbox.stdout(&format!("galois rotate {input}")).trim(), "ab", "{input}");
        }
        let as_it_is = sandbox.run("galois factor --no-decompress --format jsonl <s.dat");
        assert_eq!(as_it_is.column("/length"), json!([sandbox.read("s.dat").len()]));
        sandbox.refuses("head -c 12 s.dat | galois factor", "truncated");
    }
    for command in ANALYSES.iter().filter(|command| !command.contains("factor --format")) {
        let result = |input| sandbox.stdout(&format!("galois {command} <{input} | tail -n 1"));
        let digits = |text: String| text.replace(|letter: char| !letter.is_ascii_digit(), "");
        assert_eq!(digits(result("s.dat")), digits(result("plain")), "{command}");
    }
    sandbox.stdout("galois index plain -o i.gz; galois search - ab <i.gz");
}

#[test]
fn an_archive_is_refused_unless_its_bytes_are_asked_for() {
    let sandbox = Sandbox::new();
    for (bytes, format) in [
        (b"PK\x03\x04rest".to_vec(), "zip"),
        (b"\x1f\x9d\x90rest".into(), "compress"),
        (b"\x5d\0\0\x80\0\xff\xff\xff\xff\xff\xff\xff\xff".into(), "lzma"),
        (b"7z\xbc\xaf\x27\x1crest".into(), "7z"),
        (gzip(&gzip(b"word")), "gzip"),
    ] {
        sandbox.write("x", bytes);
        for flags in ["", "--prefix 2", "--lines --symbols bytes"] {
            sandbox.refuses(&format!("galois factor {flags} x"), &format!("holds {format} data"));
            sandbox.stdout(&format!("galois factor {flags} x --no-decompress"));
        }
    }
    // The number 93 in four bytes begins as lzma does.
    sandbox.stdout(r"printf '\x5d\0\0\0\1\0\0\0\2\0\0\0' | galois factor");
}

#[test]
fn a_round_trip_through_the_bwt_keeps_any_bytes() {
    let sandbox = Sandbox::new();
    for (name, bytes, hint) in [
        ("a.tgz", gzip(b"banana"), "looks compressed"),
        ("a.zip", b"PK\x03\x04rest".into(), "looks compressed"),
        ("g.fa", b">c\nACGT\n".into(), "use --fasta with --extended"),
    ] {
        sandbox.write(name, bytes);
        for pipeline in [
            format!("galois bwt <{name} | galois unbwt"),
            format!("galois bwt --raw --bijective {name} | galois unbwt --raw --bijective"),
        ] {
            sandbox.run(&format!("{pipeline} | cmp - {name}")).exits(0).says(hint);
        }
        // Any bytes are the bijective BWT of some text.
        let back = "galois bwt --raw --bijective";
        sandbox.stdout(&format!("galois unbwt --raw --bijective {name} | {back} | cmp - {name}"));
    }
}

#[test]
fn a_stored_file_is_not_inverted_as_a_bare_bwt() {
    let sandbox = Sandbox::new();
    sandbox
        .stdout("galois bwt -w banana -o c.abwt; head -c 20 c.abwt >cut; galois index -w ab -o i");
    for flags in ["--extended", "--raw --bijective", "--raw --row 3", "--terminator a"] {
        for name in ["c.abwt", "cut"] {
            let outcome = sandbox.refuses(&format!("galois unbwt {flags} {name}"), "has a header");
            assert_eq!(outcome.says("leave out the flags").stdout, "");
        }
        sandbox.refuses(&format!("galois unbwt {flags} i"), "an index, not a BWT");
    }
}

#[test]
fn the_name_of_the_output_chooses_its_format() {
    let sandbox = Sandbox::new();
    sandbox
        .stdout("for name in x.u32 x.U64 y.u32.gz; do galois array factors -w ab -o $name; done");
    assert_eq!(sandbox.read("x.u32"), [2u32, 1].map(u32::to_le_bytes).concat());
    assert_eq!(sandbox.read("x.U64"), [2u64, 1].map(u64::to_le_bytes).concat());
    sandbox.stdout("gzip -dc y.u32.gz | cmp - x.u32");
    assert_eq!(sandbox.stdout("galois array factors -w ab --as text -o x.u32; cat x.u32"), "2 1\n");
    let list = |name| sandbox.stdout(&format!("galois factor --list -w ab -o {name}; cat {name}"));
    assert!(list("x.csv").starts_with("file,offset,length,repeats"));
    assert_eq!(list("x.tsv"), "0\t2\t1\n");
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let sandbox = Sandbox::new();
    for (command, remedy) in [
        ("array factors -o x.npz", "--as"),
        ("array suffixes -o x.bin", "--as"),
        ("array factors --show -o x.u32", "--show"),
        ("array factors --show -o x.json", "--show"),
        ("factor -o x.xlsx", "--format"),
        ("check -o x.tsv", "--format"),
        ("factor --plot x.png", "*.svg"),
    ] {
        sandbox.refuses(&format!("galois {command} -w ab"), remedy);
    }
    assert_eq!(sandbox.files(), [""; 0]);
    sandbox
        .stdout("galois array factors -w ab --as u32 -o x.bin; galois check -w ab --json -o x.tsv");
}
