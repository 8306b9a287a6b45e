//! `galois grammar`, and the choice of method in `galois bwt`.

use serde_json::json;

use crate::sandbox::Sandbox;
use crate::texts::{Sizes, copies_and_noise};

/// `copies` has 250 lines of 40 kB, which differ in a few letters. `noise` is not repetitive.
fn with_texts() -> Sandbox {
    copies_and_noise(Sizes { line: 40_000, between_changes: 31_010, noise: 600_000 })
}

#[test]
fn rules_are_counted_in_the_orders_that_are_asked_for() {
    let sandbox = Sandbox::new();
    let script = r"printf 'banana\nabaabab\na\n' | galois grammar --lines --format jsonl";
    let both = sandbox.run(script).exits(0);
    assert_eq!(both.column("/length"), json!([6, 7, 1]));
    assert_eq!(both.column("/galois_rules"), json!([3, 2, 0]));
    assert_eq!(both.column("/lyndon_rules"), json!([1, 3, 0]));
    let one = sandbox.stdout("galois grammar --kind lyndon -w banana --format csv");
    assert!(one.contains("length,lyndon_rules") && !one.contains("galois_rules"), "{one}");
    let chars = sandbox.run("galois grammar --symbols chars -w βανανα --format jsonl").exits(0);
    assert_eq!(chars.column("/galois_rules"), json!([3]));
}

#[test]
fn the_bracketing_shows_the_letters_as_they_were_read() {
    let sandbox = Sandbox::new();
    for (arguments, expected) in [
        ("-w banana -w abaabab", "b [[a,n],[[a,n],a]]\n[[a,b],a] [a,b] [a,b]\n"),
        ("--kind lyndon -w banana -w abaabab", "b [a,n] [a,n] a\n[a,b] [[a,[a,b]],[a,b]]\n"),
        ("--kind lyndon --symbols chars -w éaé", "é [a,é]\n"),
        ("--kind lyndon --letter-order ba -w ba", "[b,a]\n"),
        (r"--kind lyndon -w ']\[, '", "\\] \\\\ \\[ \\, \\ \n"),
        ("-w ''", "\n"),
    ] {
        assert_eq!(sandbox.stdout(&format!("galois grammar --show {arguments}")), expected);
    }
    sandbox.write("deep", [&vec![b'a'; 500_000][..], b"b"].concat());
    let script = "ulimit -s 512; galois grammar --show --kind lyndon deep | wc -c";
    assert_eq!(sandbox.stdout(script).trim(), "2000002");
}

#[test]
fn all_methods_write_the_same_bytes() {
    let sandbox = with_texts();
    sandbox.stdout("head -c 1000000 copies > some");
    for variant in [
        "",
        "--raw --kind lyndon",
        "--bijective",
        "--extended --lines",
        "--stats",
        "--stats --extended --lines",
    ] {
        for file in ["some", "noise"] {
            let sorted = sandbox
                .run(&format!("galois bwt {variant} {file} --method sort -o sorted"))
                .exits(0);
            for method in ["auto", "grammar"] {
                let script =
                    format!("galois bwt {variant} {file} --method {method} | cmp - sorted");
                assert_eq!(sandbox.run(&script).exits(0).stderr, sorted.stderr);
            }
        }
    }
    sandbox.stdout("galois bwt copies --threads 2 --method grammar | galois unbwt | cmp - copies");
}

#[test]
#[cfg(target_os = "linux")]
fn a_repetitive_input_needs_neither_its_size_in_memory_nor_a_temporary_file() {
    let sandbox = with_texts();
    for variant in ["", "--stats", "--extended", "--extended --lines", "--extended --lines --stats"]
    {
        let command = format!("galois bwt {variant} copies");
        let unlimited = sandbox.run(&format!("{command} -o whole")).exits(0);
        let script = format!("export TMPDIR=missing; ulimit -d 20000; {command} | cmp - whole");
        assert_eq!(sandbox.run(&script).exits(0).stderr, unlimited.stderr);
    }

    std::fs::File::create(sandbox.path("zeros")).unwrap().set_len(40 << 20).unwrap();
    for variant in ["", "--extended"] {
        let script = format!("galois bwt {variant} --stats --memory 1MiB zeros --format jsonl");
        assert_eq!(sandbox.run(&script).exits(0).column("/galois_bijective_runs"), json!([1]));
        sandbox.refuses(&format!("{script} --method sort"), "--memory 2MiB");
    }
    sandbox.stdout("cat noise >> zeros");
    for variant in ["", "--stats", "--extended", "--extended --stats"] {
        let script = format!("galois bwt {variant} --memory 1MiB zeros -o out");
        sandbox.refuses(&script, "--memory 2MiB");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_repetitive_input_is_restored_without_its_size_in_memory_or_a_temporary_file() {
    let (sandbox, limits) = (with_texts(), "export TMPDIR=missing; ulimit -d 12000");
    for variant in ["", "--bijective", "--kind lyndon", "--kind lyndon --bijective"] {
        sandbox.stdout(&format!("galois bwt {variant} copies -o stored"));
        let script = format!("{limits}; galois unbwt stored | cmp - copies");
        assert_eq!(sandbox.run(&script).exits(0).stderr, "");

        let mut stored = sandbox.read("stored");
        stored[999] ^= 1;
        sandbox.write("stored", stored);
        let refusal = sandbox.refuses(&format!("{limits}; galois unbwt stored"), "stored: damaged");
        assert!(refusal.stdout.is_empty());
    }
    sandbox.stdout("galois bwt --extended --lines copies -o stored; galois rotate --lines copies | sort > words");
    sandbox.stdout(&format!("({limits}; galois unbwt --extended stored) | sort | cmp - words"));
}

/// A pipe is always copied. A file is read in place up to the first byte that belongs to no word.
#[test]
fn a_file_of_lines_has_the_extended_bwt_of_the_same_lines_from_a_pipe() {
    let sandbox = with_texts();
    for (edit, more) in [
        ("cat", ""),
        ("head -c -1", ""),
        ("sed 200G", ""),
        (r"sed 's/$/\r/'", ""),
        ("cat", "--prefix 1000"),
        ("cat", "copies"),
    ] {
        let command = "galois bwt --extended --lines";
        sandbox.stdout(&format!(
            "{edit} copies > lines; cat lines | {command} - {more} -o piped && {command} lines {more} | cmp - piped"
        ));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_grammar_that_does_not_fit_is_refused_with_a_limit_that_works() {
    let sandbox = with_texts();
    for variant in ["", "--extended"] {
        let job = format!("galois bwt {variant} noise --method grammar");
        let refusal =
            sandbox.refuses(&format!("{job} --memory 1MiB -o out"), "noise: out of memory");
        let memory = refusal.stderr.split_once("run with").unwrap().1.split(',').next().unwrap();
        sandbox.stdout(&format!("{job} {memory} | cmp - <(galois bwt {variant} noise)"));
    }
    for job in ["bwt --method grammar", "grammar", "index --run-length"] {
        let job = format!("galois {job} noise >/dev/null");
        let refusal = sandbox.refuses(&format!("ulimit -d 9000; {job}"), "ulimit -d");
        sandbox.stdout(&format!("{}; {job}", refusal.stderr.split('`').nth(1).unwrap()));
    }
    assert_eq!(sandbox.files(), ["copies", "noise"]);
    sandbox.refuses("galois bench --offline --method sort", "--method…--transforms");
}

/// Two words in random order pass the sample. Their grammar fills the memory, and gives up. The allocator must not keep that memory.
#[test]
#[cfg(target_os = "linux")]
fn a_sort_gets_the_memory_of_a_grammar_that_has_given_up() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let sandbox = Sandbox::new();
    let words = galois_words::words::random(&["true,", "false,"], 1);
    sandbox.write("words", String::from_iter(words.take(7_000_000)));
    let most_of_it = regex::Regex::new(r"in (1[5-9]|2\d)\.\d MB of memory").unwrap();
    for limit in [36_000, 42_000] {
        let script = format!("ulimit -d {limit}; exec galois bwt --stats --memory 25MB words");
        let mut command = sandbox.command(&script);
        command.env("TMPDIR", crate::sandbox::DISK).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let note = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(most_of_it.is_match(&note), "{note}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_wide_ulimit_leaves_a_job_its_threads() {
    let sandbox = with_texts();
    let most_threads = |ulimit: &str, threads: usize| {
        let script = format!("{ulimit}; exec galois bwt --stats copies --threads {threads} >out");
        let (mut child, mut most) = (sandbox.command(&script).spawn().unwrap(), 0);
        while child.try_wait().unwrap().is_none() {
            let tasks = std::fs::read_dir(format!("/proc/{}/task", child.id()));
            most = most.max(tasks.map_or(0, Iterator::count));
        }
        most
    };
    for ulimit in ["ulimit -d 4000000", "ulimit -v 4000000"] {
        assert_eq!(most_threads(ulimit, 1), 1);
        assert!(most_threads(ulimit, 4) >= 4, "{ulimit}");
    }
}
