//! What each command answers.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

#[test]
fn factor_json_has_the_documented_shape() {
    let sandbox = Sandbox::new();
    sandbox.write("banana", "banana");
    let outcome =
        sandbox.refuses("galois factor missing banana --json --threads 3", "missing: No such file");
    let mut report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    for kind in ["galois", "lyndon"] {
        assert!(
            report["rows"][1][kind].as_object_mut().unwrap().remove("seconds").unwrap().is_f64()
        );
    }
    assert_eq!(report["schema"], 1);
    assert_eq!(
        [&report["environment"]["engine"], &report["environment"]["threads"]],
        [&json!("fast"), &json!(3)]
    );
    assert!(
        ["version", "simd", "cpu"].iter().all(|field| report["environment"][field].is_string())
    );
    assert_eq!(
        report["rows"],
        json!([
            {"file": "missing", "error": "No such file or directory"},
            {"file": "banana", "length": 6, "sigma": 3,
             "galois": {"factors": 2, "distinct": 2, "longest": 5},
             "lyndon": {"factors": 4, "distinct": 3, "longest": 2}},
        ])
    );
}

#[test]
fn a_report_names_the_version_of_the_program() {
    let sandbox = Sandbox::new();
    let report: Value = serde_json::from_str(&sandbox.stdout("galois factor -w a --json")).unwrap();
    let version = report["environment"]["version"].as_str().unwrap();
    assert_eq!(sandbox.stdout("galois --version"), format!("galois {version}\n"));
}

#[test]
fn runs_give_a_median_between_the_extremes() {
    for (command, timing) in [("factor --kind lyndon", "/lyndon"), ("check", ""), ("rotate", "")] {
        let row = Sandbox::new()
            .run(&format!("galois {command} -w abb --runs 5 --format jsonl"))
            .exits(0)
            .rows()
            .remove(0);
        let seconds = ["min_seconds", "seconds", "max_seconds"]
            .map(|field| row.pointer(timing).unwrap()[field].as_f64().unwrap());
        assert!(seconds.is_sorted() && row.get("galois").is_none(), "{row}");
    }
}

#[test]
fn factors_are_listed_and_shown() {
    let sandbox = Sandbox::new();
    for engine in ["fast", "paper"] {
        let factor =
            |arguments| sandbox.stdout(&format!("galois factor --engine {engine} {arguments}"));
        assert_eq!(factor("--list --kind lyndon -w banana"), "0\t1\t1\n1\t2\t2\n5\t1\t1\n");
        assert_eq!(factor("--list -w ''"), "");
        assert_eq!(factor("--list -w βαα"), "0\t1\t1\n1\t1\t2\n");
        assert_eq!(factor("--show -w mississippi -w βαβ"), "m|iss|issippi\nβ|αβ\n");
        assert_eq!(
            factor(r"--show <(printf '\xff|\\\x1b\0')"),
            concat!(r"\xff|\||\\|\x1b|\x00", "\n")
        );
    }
    sandbox.refuses("galois factor --list -w a -w b", "--list…one word");
    sandbox.refuses(r"printf 'a\nb' | galois factor --list --lines", "--list…one word");
}

#[test]
fn check_says_why_not() {
    let sandbox = Sandbox::new();
    sandbox.run("galois check -w aba -w a").exits(0);
    sandbox.run("galois check --kind lyndon -w aab").exits(0);
    sandbox.run("galois check -w aab missing").exits(2);
    assert_eq!(
        Value::from(
            sandbox.run("galois check -w aba -w '' -w abab -w aab --format jsonl").exits(1).rows()
        ),
        json!([
            {"file": "aba", "length": 3, "holds": true},
            {"file": "", "length": 0, "holds": false, "reason": "empty"},
            {"file": "abab", "length": 4, "holds": false, "reason": "a power of a word of length 2", "root_length": 2},
            {"file": "aab", "length": 3, "holds": false, "reason": "a smaller rotation at offset 1", "offset": 1},
        ])
    );
}

#[test]
fn rotate_writes_the_rotation_or_its_offset() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.stdout("printf abaab | galois rotate"), "ababa");
    assert_eq!(sandbox.stdout("galois rotate -w ααβ -w ''"), "αβα\n\n");
    assert_eq!(sandbox.stdout("galois rotate --offset --kind lyndon -w banana"), "5\n");
    let power =
        sandbox.run("galois rotate -w baba --format jsonl").exits(0).says("baba is a power");
    assert_eq!(
        power.rows(),
        [json!({"file": "baba", "length": 4, "offset": 1, "primitive": false})]
    );
    sandbox.refuses("touch a b; galois rotate a b", "--offset");
}

#[test]
fn threads_and_engines_agree_on_large_files() {
    let sandbox = Sandbox::new();
    for family in ["fibonacci", "thue-morse", "random --alphabet ACGT", "random --alphabet a"] {
        sandbox.stdout(&format!("galois generate {family} --length 9MB -o word"));
        for command in [
            "factor --list",
            "factor --list --kind lyndon",
            "rotate --offset",
            "rotate --offset --kind lyndon",
        ] {
            let answers = ["--engine paper", "--threads 1", "--threads 2", "--threads 7"]
                .map(|how| sandbox.stdout(&format!("galois {command} {how} word")));
            assert!(
                answers.iter().all(|answer| *answer == answers[0]),
                "{family}, {command}: {answers:?}"
            );
        }
    }
}

#[test]
fn generate_streams_each_family() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.stdout("galois generate fibonacci --length 8"), "abaababa");
    assert_eq!(sandbox.stdout("galois generate thue-morse --length 4 --alphabet 0α"), "0αα0");
    assert_eq!(
        sandbox.stdout("galois generate period-doubling --length 1TB | head -c 6"),
        "abaaab"
    );
    assert_eq!(sandbox.stdout("galois generate random --alphabet ACGT --length 4"), "TCAT");
    assert_ne!(
        sandbox.stdout("galois generate random --length 70kB --seed 1"),
        sandbox.stdout("galois generate random --length 70kB")
    );
    assert_eq!(sandbox.stdout("galois generate random --length 70kB").len(), 70_000);
    sandbox.refuses("galois generate random --length 1 --alphabet ''", "--alphabet is empty");
    sandbox.refuses("galois generate fibonacci --length 1 --alphabet abc", "two letters");
}

#[test]
fn enumerate_lists_and_counts() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.stdout("galois enumerate --length 4 --alphabet ab"), "abaa\nabbb\nabba\n");
    assert_eq!(
        sandbox.stdout("galois enumerate --length 3 --alphabet βαα --kind lyndon"),
        "ααβ\nαββ\n"
    );
    assert_eq!(sandbox.stdout("galois enumerate --length 10 --alphabet ab --count"), "99\n");
    sandbox.refuses("galois enumerate --length 500 --count", "too large");
}

#[test]
fn enumerate_takes_a_content_and_powers() {
    let sandbox = Sandbox::new();
    for (flags, expected) in [
        ("--content 2,2", "abba\n"),
        ("--content 2,2 --length 4 --powers", "abab\nabba\n"),
        ("--length 2 --powers --kind lyndon", "aa\nab\nbb\n"),
        ("--content 2,0,1 --alphabet γβα", "αγγ\n"),
        ("--content 2,1 --letter-order ba", "baa\n"),
        ("--content 2,1,1 --kind lyndon", "aabc\naacb\nabac\n"),
        ("--content 3 --powers", "aaa\n"),
        ("--content 14,14 --count", "1432613\n"),
        ("--content 14,14 --count --powers", "1432860\n"),
        ("--content 99999,1 --count", "1\n"),
        ("--content 0,0 --powers", "\n"),
    ] {
        assert_eq!(sandbox.stdout(&format!("galois enumerate {flags}")), expected, "{flags}");
    }
    for (flags, cause) in [
        ("--content 3,2,1 --alphabet ab", "--alphabet ab…2, not 3"),
        ("--content $(seq -s, 27)", "27…--alphabet"),
        ("--content 3 --alphabet ab", "--alphabet ab…2, not 1"),
        ("--content 3,2 --alphabet aba", "names 'a' twice"),
        ("--content 3,2 --length 6", "--content…5…--length…6"),
        ("--content 100000,1", "--content…100001"),
        ("--content 3,x", "invalid value 'x'"),
        ("--content 3 --content 2", "multiple times"),
        ("--content 70,70 --count", "--content…too large"),
        ("--powers", "--length"),
    ] {
        assert_eq!(sandbox.refuses(&format!("galois enumerate {flags}"), cause).stdout, "");
    }
}

#[test]
fn every_command_has_examples_completions_and_a_manual_section() {
    let sandbox = Sandbox::new();
    let (manual, completions) =
        (sandbox.stdout("galois man"), sandbox.stdout("galois completions bash"));
    let corpus_commands = ["corpus list", "corpus fetch", "corpus verify", "corpus path"];
    let commands = [
        "factor",
        "check",
        "rotate",
        "bench",
        "corpus",
        "generate",
        "enumerate",
        "bwt",
        "unbwt",
        "completions",
        "man",
    ];
    for command in commands.iter().chain(&corpus_commands) {
        assert!(
            sandbox
                .stdout(&format!("galois {command} --help"))
                .contains(&format!("Examples:\n  galois {command}")),
            "{command}"
        );
        assert!(
            manual.contains(&format!(".SH \"GALOIS {}\"", command.to_uppercase())),
            "{command}"
        );
    }
    assert!(completions.contains("--no-decompress"));
}
