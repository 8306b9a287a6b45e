//! `bwt`, `unbwt` and the container.

use serde_json::json;

use crate::sandbox::Sandbox;

const VARIANTS: [&str; 4] = ["", "--bijective", "--kind lyndon", "--kind lyndon --bijective"];

const VERSION_1_FILES: [&[u8]; 4] = [
    include_bytes!("../data/v1-galois.bwt"),
    include_bytes!("../data/v1-galois-bijective.bwt"),
    include_bytes!("../data/v1-lyndon.bwt"),
    include_bytes!("../data/v1-lyndon-bijective.bwt"),
];

#[test]
fn any_bytes_come_back() {
    let sandbox = Sandbox::new();
    for original in
        [vec![], vec![0], b"abaaba".into(), (0..=255).rev().cycle().take(1000).collect()]
    {
        sandbox.write("original", &original);
        for variant in VARIANTS {
            sandbox.stdout(&format!("galois bwt {variant} original | galois unbwt -o restored"));
            assert_eq!(sandbox.read("restored"), original, "{variant}");
        }
    }
}

#[test]
fn version_1_files_open() {
    let sandbox = Sandbox::new();
    for file in VERSION_1_FILES {
        sandbox.write("stored", file);
        assert_eq!(sandbox.stdout("galois unbwt stored"), "abracadabra abracadabra");
    }
}

#[test]
fn raw_is_the_last_column_alone() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("galois bwt --raw -w banana").exits(0).says("row 3").stdout, "bnnaaa");
    assert_eq!(sandbox.stdout("galois unbwt --raw --row 3 -w bnnaaa"), "banana");
    assert_eq!(sandbox.stdout("galois bwt --raw --bijective -w banana"), "annbaa");
    assert_eq!(sandbox.stdout("galois unbwt --raw --row 3 --kind lyndon -w nnbaaa"), "banana");
    assert_eq!(sandbox.stdout("galois unbwt --raw --bijective -w annbaa"), "banana");
    sandbox.refuses("galois unbwt --raw -w bnnaaa", "--row");
    sandbox.refuses("galois unbwt --raw --row 6 -w bnnaaa", "beyond the end").says("has 6 rows");
    sandbox.refuses("galois unbwt --raw --row 0 -w ab", "last column").says("check --kind");
}

#[test]
fn every_damaged_or_shortened_container_is_refused() {
    let sandbox = Sandbox::new();
    let refuses = |bytes: &[u8], cause| {
        sandbox.write("bad", bytes);
        sandbox.refuses("galois unbwt bad -o out", cause);
        assert_eq!(sandbox.files(), ["bad"]);
    };
    for file in &VERSION_1_FILES[..2] {
        for index in 0..file.len() {
            let mut damaged = file.to_vec();
            damaged[index] ^= 2;
            refuses(
                &damaged,
                match index {
                    0..8 => "not written by",
                    8..10 => "newer",
                    _ => "damaged",
                },
            );
            refuses(&file[..index], if index == 0 { "not written by" } else { "truncated" });
        }
        refuses(&[file, &b"x"[..]].concat(), "damaged");
    }

    let mut boastful = VERSION_1_FILES[0].to_vec();
    boastful[12..20].copy_from_slice(&u64::MAX.to_le_bytes());
    let checksum = crc32fast::hash(&boastful[..32]);
    boastful[32..36].copy_from_slice(&checksum.to_le_bytes());
    refuses(&boastful, "truncated…23");
}

#[test]
fn stats_count_runs_in_every_format() {
    let sandbox = Sandbox::new();
    let row = json!({"file": "banana", "length": 6, "galois_runs": 3, "galois_bijective_runs": 4, "lyndon_runs": 3, "lyndon_bijective_runs": 4});
    assert_eq!(sandbox.run("galois bwt --stats -w banana --format jsonl").exits(0).rows(), [row]);
    for (format, row) in [
        ("csv", "banana,6,3,4,3,4,"),
        ("markdown", "| 6 | 3 | 4 | 3 | 4 |"),
        ("latex", "& 6 & 3 & 4 & 3 & 4 "),
    ] {
        assert!(
            sandbox
                .stdout(&format!("galois bwt --stats -w banana --format {format}"))
                .contains(row),
            "{format}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn nine_bytes_per_byte_suffice_beside_the_input_and_too_few_are_an_error() {
    let sandbox = Sandbox::new();
    let all_bytes: Vec<u8> = (0..=255).collect();
    sandbox.write(
        "noise",
        galois_words::words::random(&all_bytes, 1).take(8 << 20).collect::<Vec<_>>(),
    );
    for variant in VARIANTS {
        // The program itself gets 4 MiB. A note would mean that the work went in blocks.
        let limit = (9 * 8 + 4) << 10;
        let limited = format!("(ulimit -d {limit}; galois bwt {variant} noise -o out)");
        let outcome = sandbox.run(&format!("{limited} && galois unbwt out | cmp - noise"));
        assert_eq!(outcome.exits(0).stderr, "", "{variant}");
        sandbox.refuses(
            &format!("ulimit -d {}; galois bwt {variant} noise -o out", 8 << 10),
            "out of memory",
        );
    }
}
