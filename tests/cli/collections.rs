//! Indexes and extended transforms of what does not fit the memory.
#![cfg(target_os = "linux")]

use galois_words::bwt::{self, Form};

use crate::sandbox::{DISK, Sandbox};

/// `lines` has equal, conjugate, periodic and empty ones among others, and `fasta` has the same records.
fn with_records(length: &str, width: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.stdout(&format!(
        r"galois generate random --alphabet ACGT --length {length} | fold -w {width} >some
        (cat some; echo; head -n 40 some; printf 'ACAC\n\nCA\nAC\nT\n'; head -n 9 some | galois rotate --lines) >lines
        awk '{{ print {header} NR; print }}' lines >fasta",
        header = "\">r\""
    ));
    sandbox
}

#[test]
fn an_index_in_blocks_is_the_same_file_with_one_more_note() {
    let sandbox = with_records("400kB", 500);
    for input in ["lines", "--lines lines", "--fasta fasta", "--lines --sample 3 <lines"] {
        for variant in [
            "",
            "--bijective",
            "--kind lyndon",
            "--kind lyndon --bijective",
            "--circular",
            "--circular --kind lyndon",
        ] {
            let index = format!("TMPDIR={DISK} galois index {variant} {input}");
            let whole = sandbox.run(&format!("{index} -o whole")).exits(0);
            let outcome =
                sandbox.run(&format!("{index} --memory 1200kB --threads 3 | cmp - whole")).exits(0);
            let (notes, rest): (Vec<_>, Vec<_>) =
                outcome.stderr.lines().partition(|line| line.contains(" blocks, in "));
            let untimed = |text: &str| text.split("built in").next().unwrap().to_owned();
            assert_eq!(
                (notes.len(), untimed(&rest.join("\n"))),
                (1, untimed(&whole.stderr)),
                "{index}"
            );
        }
    }
}

#[test]
fn a_collection_goes_through_blocks_and_back() {
    // More words than the inverse turns round at a time.
    let sandbox = with_records("600kB", 30);
    for kind in ["galois", "lyndon"] {
        let galois = |job: &str| format!("TMPDIR={DISK} galois {job} --extended --kind {kind}");
        let (bwt, unbwt) = (galois("bwt --fasta fasta"), galois("unbwt column"));
        assert_eq!(sandbox.run(&format!("{bwt} -o column; {unbwt} -o words")).exits(0).stderr, "");
        sandbox.run(&format!("{bwt} --memory 2500kB | cmp - column")).exits(0).says(" blocks");
        sandbox
            .run(&format!("{unbwt} --memory 1MiB | cmp - words"))
            .exits(0)
            .says("external memory: inverting");

        let order = if kind == "galois" {
            galois_words::Order::Alternating
        } else {
            galois_words::Order::Lexicographic
        };
        let inverse = bwt::invert(order, Form::Bijective, &sandbox.read("column"), 0).unwrap();
        let lines: Vec<_> =
            bwt::extended_words(order, &inverse).flat_map(|word| [word, b"\n"]).collect();
        assert!(lines.concat() == sandbox.read("words"));
    }
    let stats = format!("TMPDIR={DISK} galois bwt --stats --extended --lines lines");
    let outcome = sandbox.run(&format!("{stats} --memory 2500kB")).exits(0).says(" blocks");
    assert_eq!(outcome.stdout, sandbox.stdout(&stats));
}

#[test]
fn a_limit_on_data_alone_sends_records_to_blocks() {
    let sandbox = with_records("6MB", 100_000);
    sandbox.stdout("head -n 61 lines >fewer");
    for job in ["index --lines", "index --lines --circular", "bwt --extended --lines"] {
        let job = format!("TMPDIR={DISK} galois {job} fewer");
        sandbox
            .run(&format!("{job} -o whole; ulimit -d 24000; {job} | cmp - whole"))
            .exits(0)
            .says(" blocks");
    }
}

#[test]
fn a_table_that_does_not_fit_is_refused_with_what_would_do() {
    let sandbox = Sandbox::new();
    sandbox.stdout("yes ab | head -n 400000 >lines || true");
    for (job, need) in
        [("index", "11.2 MB"), ("index --circular", "22.4 MB"), ("bwt --extended", "22.4 MB")]
    {
        let job = format!("TMPDIR={DISK} galois {job} --lines lines");
        let cause = format!("beside {need} for the records");
        let refusal = sandbox.refuses(&format!("{job} --memory 8MiB -o out"), &cause);
        let memory = refusal
            .stderr
            .split("; ")
            .nth(1)
            .unwrap()
            .strip_prefix("run with ")
            .unwrap()
            .trim_end();
        let refusal = sandbox.refuses(&format!("ulimit -d 12000; {job} -o out"), &cause);
        let ulimit = refusal.stderr.split('`').nth(1).unwrap();
        assert_eq!(sandbox.files(), ["lines"]);
        sandbox
            .stdout(&format!("cmp <({job}) <({job} {memory}) && cmp <({job}) <({ulimit}; {job})"));
    }
}

#[test]
fn in_a_ram_disk_the_copy_of_the_records_counts_towards_the_limit() {
    let sandbox = with_records("6MB", 1000);
    let job = "TMPDIR=/dev/shm galois index --lines lines -o out";
    // The index needs 11 MB of temporary files, and the copy 6 MB more.
    let refusal = sandbox.refuses(&format!("{job} --memory 15MB"), "count as memory").stderr;
    let memory = refusal.split_once("run with").unwrap().1;
    sandbox.run(&format!("{job} {memory}")).exits(0).says(" blocks");
}

/// The work would take minutes, so it is stopped where it asks for its temporary space.
#[test]
fn more_than_two_gigabytes_go_in_blocks() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("sparse")).unwrap().set_len(2_000_000_001).unwrap();
    // The runs of these letters do not fit the memory, so the inverse cannot use a grammar.
    sandbox.stdout(
        "galois generate random --alphabet ab --length 9MB | dd of=sparse conv=notrunc status=none",
    );
    for job in ["index", "unbwt --extended --memory 100MB"] {
        sandbox.refuses(
            &format!("ulimit -f 9; TMPDIR={DISK} galois {job} sparse -o out"),
            "GB of temporary files",
        );
    }
}

#[test]
#[ignore = "needs the right to make namespaces"]
fn in_a_namespace_little_free_memory_sends_records_to_blocks_or_refuses_them() {
    let sandbox = with_records("6MB", 1000);
    sandbox.stdout("galois index --lines lines -o whole; seq 500000 >many");
    let with_free = |kibibytes: usize, job: &str| {
        sandbox.write("meminfo", format!("MemAvailable: {kibibytes} kB\n"));
        format!("unshare -Urm bash -c 'mount --bind meminfo /proc/meminfo; TMPDIR={DISK} {job}'")
    };
    sandbox
        .run(&with_free(24_000, "galois index --lines lines | cmp - whole"))
        .exits(0)
        .says(" blocks");
    sandbox
        .refuses(&with_free(16_000, "galois index --lines many -o out"), "beside 14.0 MB")
        .says("only 16.4 MB is free");
    // Before the text is written there, so the figure is that of the text alone.
    let in_memory = with_free(11_000, "TMPDIR=/dev/shm galois index --lines lines -o out");
    sandbox.refuses(&in_memory, "(6.06 MB) count as memory");
}
