//! Files, directories, streams and compression.

use std::io::Read;

use serde_json::json;

use crate::sandbox::{Sandbox, gzip};

#[test]
fn every_way_in_gives_the_same_word() {
    let sandbox = Sandbox::new();
    sandbox.write("word", "banana");
    for script in [
        "galois rotate word",
        "galois rotate <word",
        "cat word | galois rotate -",
        "cat word | galois rotate /dev/stdin",
        "galois rotate <(cat word)",
    ] {
        assert_eq!(sandbox.stdout(script), "ananab", "{script}");
    }
    // Stdin is read from where the last reader left it.
    assert_eq!(sandbox.stdout("(read -n 3; galois rotate) <word"), "ana");
    assert_eq!(
        sandbox
            .run("touch empty; galois factor empty --format jsonl")
            .exits(0)
            .column("/galois/factors"),
        json!([0])
    );
}

#[test]
fn directories_are_walked_in_order_and_loops_are_reported() {
    let sandbox = Sandbox::new();
    ["d/b", "d/a/z", "d/c"].iter().for_each(|name| sandbox.write(name, "ab"));
    let script = "ln -s .. d/a/up; ln -s self d/self; mkfifo d/pipe; galois check d --format jsonl";
    let outcome = sandbox.refuses(script, "d/a/up: …loop").says("skipped d/pipe");
    assert_eq!(outcome.column("/file"), json!(["d/a/up", "d/a/z", "d/b", "d/c", "d/self"]));
    assert_eq!(outcome.column("/holds"), json!([null, true, true, true, null]));
    sandbox.refuses("mkdir e; galois check e", "e: no files");
}

#[test]
#[cfg(target_os = "linux")]
fn files_without_a_size_or_a_unicode_name_are_read() {
    let sandbox = Sandbox::new();
    let length = std::fs::read("/proc/version").unwrap().len();
    assert_eq!(
        sandbox.run("galois factor /proc/version --format jsonl").column("/length"),
        json!([length])
    );
    assert_eq!(
        sandbox
            .run(r"printf ab >$'x\xff'; galois check x* --format jsonl")
            .exits(0)
            .column("/file"),
        json!([r"x\xff"])
    );
}

#[test]
fn prefix_counts_symbols_and_ends_an_endless_stream() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.stdout("galois rotate -w ααβγ --prefix 3"), "αβα\n");
    assert_eq!(
        sandbox
            .run("galois factor /dev/zero --prefix 5MB --format jsonl")
            .exits(0)
            .column("/lyndon/factors"),
        json!([5_000_000])
    );
    assert_eq!(sandbox.stdout("printf aabzz >word; galois rotate word --prefix 3"), "aba");
}

#[test]
fn symbols_decide_the_order_and_never_the_bytes() {
    let sandbox = Sandbox::new();
    sandbox.write("word", b"a\x80");
    assert_eq!(sandbox.stdout("galois rotate --offset word"), "0\n");
    sandbox.stdout("galois rotate --symbols signed-bytes word -o rotated");
    assert_eq!(sandbox.read("rotated"), b"\x80a");
    sandbox.refuses("galois rotate --symbols chars word", "word: …Unicode…byte 1…--symbols bytes");
    assert_eq!(sandbox.run("galois factor -w ααβ --format jsonl").column("/sigma"), json!([2]));
    assert_eq!(
        sandbox.run("galois factor -w ααβ --symbols bytes --format jsonl").column("/length"),
        json!([6])
    );
}

fn packed(extension: &str, bytes: &[u8]) -> Vec<u8> {
    let mut encoder: Box<dyn Read> = match extension {
        "gz" => return gzip(bytes),
        "bz2" => Box::new(bzip2::read::BzEncoder::new(bytes, bzip2::Compression::fast())),
        "xz" => Box::new(liblzma::read::XzEncoder::new(bytes, 1)),
        _ => Box::new(zstd::stream::read::Encoder::new(bytes, 1).unwrap()),
    };
    let mut packed = Vec::new();
    encoder.read_to_end(&mut packed).unwrap();
    packed
}

#[test]
fn compressed_files_are_unpacked_whole_or_not_at_all() {
    let sandbox = Sandbox::new();
    for (extension, format) in [("gz", "gzip"), ("bz2", "bzip2"), ("xz", "xz"), ("zst", "zstd")] {
        let name = format!("word.{extension}");
        let first = packed(extension, b"ban");
        let both = [&first[..], &packed(extension, b"ana")].concat();
        sandbox.write(&name, &both);
        assert_eq!(sandbox.stdout(&format!("galois rotate {name}")), "ananab");
        assert!(
            sandbox
                .stdout(&format!("galois factor {name}"))
                .contains(&format!("{name} (decompressed {format})"))
        );
        assert_eq!(
            sandbox.run(&format!("galois factor {name} --format jsonl")).column("/decompressed"),
            json!([format])
        );
        assert_eq!(
            sandbox
                .run(&format!("galois factor {name} --no-decompress --format jsonl"))
                .column("/length"),
            json!([both.len()])
        );

        for length in (6..both.len()).filter(|&length| length != first.len()) {
            sandbox.write(&name, &both[..length]);
            assert_eq!(
                sandbox.refuses(&format!("galois rotate {name}"), format).stdout,
                "",
                "{name} cut at {length}"
            );
        }
    }
    let mut damaged = gzip(b"banana");
    damaged[12] ^= 1;
    sandbox.write("damaged.gz", damaged);
    sandbox.refuses("galois check damaged.gz", "damaged.gz: cannot decompress gzip");
}

#[test]
fn likely_mistakes_get_a_hint_and_no_change() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.gz", "ab");
    let outcome = sandbox
        .run("echo aba | galois check --format jsonl")
        .exits(1)
        .says("trailing newline")
        .says("--word or --lines");
    assert_eq!(outcome.column("/length"), json!([4]));
    sandbox.run("galois check plain.gz").exits(0).says("plain.gz…gzip");
    sandbox.run(r"printf 'a\0b\0\n\0' | galois factor --lines").exits(0).says("UTF-16 without");
    assert_eq!(sandbox.run(r"printf 'two\nlines\n' | galois factor").stderr, "");
}

#[test]
#[cfg(target_os = "linux")]
fn inputs_larger_than_the_data_limit_fit() {
    let sandbox = Sandbox::new();
    sandbox.stdout("galois generate random --alphabet acgt --length 80MB -o word");
    let offset = sandbox.stdout("galois rotate --offset word");
    for script in [
        "galois rotate --offset word",
        "cat word | galois rotate --offset",
        "galois rotate --offset --lines word",
        "(echo '>id'; cat word) | galois rotate --offset --fasta",
    ] {
        assert_eq!(sandbox.stdout(&format!("ulimit -d 65536; {script}")), offset, "{script}");
    }
    sandbox.stdout("ulimit -d 65536; galois factor word --threads 1024 && galois rotate word -o word && galois check word");
    assert_eq!(sandbox.files(), ["word"]);
}
