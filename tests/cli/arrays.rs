//! `galois array`.

use std::io::Read;

use galois_words::{Order, array, words};

use crate::sandbox::Sandbox;
use crate::terminal::{on_terminal, on_terminal_of_width};

#[test]
fn the_arrays_of_three_words() {
    let sandbox = Sandbox::new();
    for (flags, expected) in [
        ("factors", "1 5 1 3 1 1\n2 1 2 1\n1 2 1 2 1\n"),
        ("factors --kind lyndon", "1 2 1 2 1 1\n2 1 2 1\n5 2 1 2 1\n"),
        ("rotations", "1 3 5 0 4 2\n0 2 1 3\n1 3 0 4 2\n"),
        ("rotations --bijective", "1 3 5 0 4 2\n0 2 1 3\n1 3 0 2 4\n"),
        ("rotations --kind lyndon", "5 3 1 0 4 2\n0 2 1 3\n0 3 1 4 2\n"),
    ] {
        assert_eq!(
            sandbox.stdout(&format!("galois array {flags} -w banana -w abab -w aabab")),
            expected
        );
    }
}

#[test]
fn records_get_a_line_each_or_form_a_collection() {
    let sandbox = Sandbox::new();
    sandbox.write("lines", "nana\nb\n");
    sandbox.write("fasta", ">x\nNa\nnA\n>empty\n>z\nb\n");
    for (input, empty) in [("--lines lines", ""), ("--fasta fasta", "\n")] {
        let array = |flags| sandbox.stdout(&format!("galois array {flags} {input}"));
        assert_eq!(array("factors"), format!("1 3 1 1\n{empty}1\n"));
        assert_eq!(array("rotations"), format!("1 3 0 2\n{empty}0\n"));
        assert_eq!(array("rotations --extended"), "1 3 4 0 2\n");
    }
}

#[test]
fn symbols_are_those_of_factor() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.stdout("galois array factors -w βαναπα"), "1 2 1 3 1 1\n");
    assert_eq!(sandbox.stdout("galois array factors -w αβ --symbols bytes"), "1 3 1 1\n");
    assert_eq!(sandbox.stdout("galois array factors -w ba --letter-order b"), "2 1\n");
    assert_eq!(sandbox.stdout("galois array rotations -w ab --letter-order b"), "1 0\n");
    sandbox.refuses("galois array rotations -w αβ --symbols chars", "bytes only");
}

#[test]
fn every_format_engine_and_number_of_threads_writes_the_same_numbers() {
    let sandbox = Sandbox::new();
    let text = Vec::from_iter(words::random(b"ACGT", 1).take(1_200_000));
    sandbox.write("dna", &text);
    let numbers = array::factors(Order::Alternating, &text).unwrap();
    let line = Vec::from_iter(numbers.iter().map(u32::to_string)).join(" ") + "\n";
    let narrow = Vec::from_iter(numbers.iter().flat_map(|number| number.to_le_bytes()));
    let wide = Vec::from_iter(numbers.iter().flat_map(|&number| u64::from(number).to_le_bytes()));
    let header =
        b"\x93NUMPY\x01\x00\x76\x00{'descr': '<u4', 'fortran_order': False, 'shape': (1200000,), }";
    let npy = [&header[..], &b" ".repeat(127 - header.len()), b"\n", &narrow].concat();
    for (flags, name, expected) in [
        ("--threads 1", "out", line.as_bytes()),
        ("--threads 3 --as text", "out.npy", line.as_bytes()),
        ("--engine paper --as u32", "out", &narrow),
        ("--as u64", "out", &wide),
        ("--as npy", "out", &npy),
        ("", "out.NPY", &npy),
    ] {
        sandbox.stdout(&format!("galois array factors dna {flags} -o {name}"));
        assert!(sandbox.read(name) == expected, "{flags} -o {name}");
    }
    sandbox.stdout("galois array factors dna -o out.npy.gz");
    let mut unpacked = Vec::new();
    flate2::read::MultiGzDecoder::new(&sandbox.read("out.npy.gz")[..])
        .read_to_end(&mut unpacked)
        .unwrap();
    assert!(unpacked == npy);
}

#[test]
fn binary_formats_take_one_array_and_leave_nothing_half_written() {
    let sandbox = Sandbox::new();
    sandbox.write("one", ">x\nAC\n");
    sandbox.write("two", ">x\nAC\n>y\nG\n");
    assert_eq!(sandbox.stdout("galois array factors --fasta one --as u32"), "\x02\0\0\0\x01\0\0\0");
    assert_eq!(sandbox.stdout("galois array rotations --fasta two --extended --as u32").len(), 12);
    for input in ["--fasta two", "one two", "-w a -w b"] {
        for target in ["--as u64", "-o out.npy"] {
            let script = format!("galois array factors {input} {target}");
            assert_eq!(sandbox.refuses(&script, "take one array").stdout, "");
        }
    }
    assert_eq!(sandbox.refuses("galois array factors missing --as npy", "missing").stdout, "");
    sandbox.refuses("galois array factors --show -w a -o out.npy", "--show draws text");
    assert_eq!(sandbox.files(), ["one", "two"]);
}

#[test]
fn binary_formats_are_not_written_to_a_terminal() {
    for flags in ["factors --as npy", "rotations --as u32", "rotations --extended --as u64"] {
        let screen = on_terminal(&format!("galois array {flags} -w banana"));
        assert!(screen.contains("use -o FILE") && screen.contains("status 2"), "{screen}");
    }
}

#[test]
fn what_is_too_long_is_refused() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("long")).unwrap().set_len(1 << 32).unwrap();
    sandbox
        .refuses("galois array factors long -o out", "long: longer than 4294967295 symbols")
        .says("18.3 GB");
    sandbox
        .refuses("galois array rotations long -o out", "long: longer than 2000000000 symbols")
        .says("17.0 GB");
    assert_eq!(sandbox.files(), ["long"]);
}

#[test]
fn what_does_not_fit_is_refused_with_a_limit_that_does() {
    let sandbox = Sandbox::new();
    // The fast engine hands this text on.
    let root = [&b"a~".repeat(40)[..], b"b~", &b"a~".repeat(38), b"c~"].concat();
    sandbox.write("hard", [root.repeat(12_500), vec![b'z'; 16]].concat().repeat(2));
    sandbox.stdout("galois generate random --length 4MB -o text");
    for (kibibytes, job, need) in [
        (12_000, "factors text", "needs 17.0 MB"),
        (40_000, "factors --engine paper text", "needs 64.0 MB"),
        (40_000, "factors hard", "Ellert…out of memory…64.0 MB"),
        (20_000, "rotations text", "needs 34.0 MB"),
        (20_000, "rotations --extended text", "needs 34.0 MB"),
    ] {
        let job = format!("galois array {job} --as u32");
        let refusal = sandbox.refuses(&format!("ulimit -d {kibibytes}; {job}"), need);
        assert_eq!(refusal.stdout, "");
        let ulimit = refusal.stderr.split('`').nth(1).unwrap();
        sandbox.stdout(&format!("({ulimit}; {job}) | cmp - <({job})"));
    }
}

#[test]
fn factors_are_drawn_as_nested_bars() {
    let sandbox = Sandbox::new();
    let drawn = sandbox.stdout("galois array factors --show --kind lyndon -w aabab -w $'日\\t'");
    let expected = [
        "a a b a b",
        "5 2 1 2 1",
        "└───────┘",
        "  └─┘ └─┘",
        "    ╵   ╵",
        "",
        "日 \\t",
        "1  1",
        "╵  ╵",
    ];
    assert_eq!(Vec::from_iter(drawn.lines()), expected);
    sandbox.stdout("galois generate fibonacci --length 501 -o long; galois array factors --show --prefix 500 long");
    sandbox.refuses("galois array factors --show long", "long: …--show…500");
}

#[test]
fn a_drawing_goes_on_in_bands_where_the_terminal_is_narrow() {
    let screen = on_terminal_of_width(7, "galois array factors --show --kind lyndon -w aabab");
    let expected =
        ["a a b", "5 2 1", "└─────", "  └─┘", "    ╵", "", "a b", "2 1", "──┘", "└─┘", "  ╵"];
    assert_eq!(Vec::from_iter(screen.lines().take(11)), expected);
}

#[test]
fn a_slow_reader_shows_the_share_that_is_written() {
    let screen = on_terminal(
        "galois generate random --length 1MB -o text; galois array factors text | (sleep 2; wc -l)",
    );
    assert!(screen.contains('%') && screen.contains("writing  text"), "{screen}");
}

#[test]
fn suffix_arrays_in_both_orders() {
    let sandbox = Sandbox::new();
    let suffixes = |flags: &str| sandbox.stdout(&format!("galois array suffixes {flags}"));
    assert_eq!(suffixes("-w banana -w abaabab -w ''"), "1 3 5 0 4 2\n5 3 0 2 1 4 6\n\n");
    assert_eq!(suffixes("--kind lyndon -w banana -w abab"), "5 3 1 0 4 2\n2 0 3 1\n");
    assert_eq!(suffixes("--kind lyndon -w ab --letter-order b --as u32"), "\x01\0\0\0\0\0\0\0");
}

#[test]
#[ignore = "needs the right to make namespaces"]
fn in_a_namespace_a_collection_is_refused_before_it_is_copied_and_its_words_count() {
    let sandbox = Sandbox::new();
    sandbox.write("meminfo", "MemAvailable: 40000 kB\n");
    sandbox.write("letters", "a\n".repeat(3_000_000));
    sandbox.write("long", ("ACGT".repeat(250) + "\n").repeat(60_000));
    // Under the limit of 30 MB, a copy of the long input would fail with another message.
    for (name, need) in
        [("letters", "needs 25.5 MB, beside 15.0 MB"), ("long", "needs 510 MB, beside 60.2 MB")]
    {
        let job = format!("ulimit -d 30000; galois array rotations --extended --lines {name}");
        let script = format!("unshare -Urm bash -c 'mount --bind meminfo /proc/meminfo; {job}'");
        sandbox.refuses(&script, need);
    }
}

#[test]
fn a_collection_too_large_to_copy_is_refused_with_a_limit_that_works() {
    let sandbox = Sandbox::new();
    sandbox.write("letters", "a\n".repeat(3_000_000));
    let job = "galois array rotations --extended --lines letters --as u32 | wc -c";
    let refusal = sandbox.refuses(&format!("ulimit -d 12000; {job}"), "beside 15.0 MB");
    let ulimit = refusal.stderr.split('`').nth(1).unwrap();
    assert_eq!(sandbox.stdout(&format!("{ulimit}; {job}")).trim(), "12000000");
}
