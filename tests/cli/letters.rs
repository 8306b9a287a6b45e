//! `--letter-order` and `--both-strands`.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

#[test]
fn a_letter_order_is_a_renaming_with_every_engine_and_symbol() {
    let sandbox = Sandbox::new();
    for options in ["", "--engine paper", "--symbols bytes", "--symbols signed-bytes"] {
        let factor = format!(
            "galois factor --show --kind lyndon {options} --letter-order ba -w abbababbaababba"
        );
        assert!(sandbox.stdout(&factor).contains("a|bbababbaaba|bba\n"), "{options}");
    }
    assert_eq!(sandbox.stdout("galois rotate --kind lyndon --letter-order βb -w abαβ"), "βabα\n");
    assert_eq!(
        sandbox.stdout(r"printf '>r\nAcGt\n' | galois rotate --fasta --letter-order gT"),
        ">r\nGtAc\n"
    );
    sandbox.stdout("galois check --kind lyndon --letter-order c -w cab");
    assert_eq!(
        sandbox.stdout("galois enumerate --length 6 --letter-order ba"),
        sandbox.stdout("galois enumerate --length 6 | tr ab ba")
    );
    let runs = |script| sandbox.stdout(&format!("{script} --stats --format csv | cut -d , -f 2-"));
    assert_ne!(runs("galois bwt -w cabbacbaab"), runs("galois bwt -w abccbacbbc"));
    assert_eq!(
        runs("galois bwt -w cabbacbaab --letter-order cab"),
        runs("galois bwt -w abccbacbbc")
    );
}

#[test]
fn a_letter_order_is_recorded_and_checked() {
    let sandbox = Sandbox::new();
    let report: Value =
        serde_json::from_str(&sandbox.stdout("galois factor -w ab --json --letter-order ba"))
            .unwrap();
    assert_eq!(report["environment"]["letter_order"], "ba");
    sandbox.refuses("galois factor -w ab --letter-order aba", "twice");
    sandbox.refuses("galois factor --fasta -w '>' --letter-order aA", "twice");
    sandbox.refuses("galois bwt -w ab --letter-order ba", "--stats");
}

#[test]
fn a_letter_order_takes_the_escapes_of_show() {
    let sandbox = Sandbox::new();
    sandbox.write("bytes", b"\0\n\\\xa9\xc3\xff|\t\rn");
    let least = |order: &str, input: &str| {
        let script =
            format!("galois rotate --kind lyndon --offset --letter-order '{order}' {input}");
        sandbox.stdout(&script).trim().parse::<usize>().unwrap()
    };
    let orders = [r"\x00", r"\n", r"\\", r"\xa9", r"\xc3\xa9", r"\xFF\n", r"\|", r"\t", r"\r", "n"];
    assert_eq!(orders.map(|order| least(order, "bytes")), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    assert_eq!(least(r"\u{e9}", "-w abé"), 2);
    assert_eq!(sandbox.stdout(r"galois enumerate --length 1 --letter-order '\x62'"), "b\na\n");
    for order in [r"a\", r"\q", r"\x1", r"\x+1", r"\u{d800}", r"\u{e9"] {
        sandbox.refuses(&format!("galois check bytes --letter-order '{order}'"), "escape");
    }
    sandbox.refuses(r"galois check bytes --letter-order '\u{e9}'", "several bytes");
    sandbox.refuses("galois bwt --stats -w ab --letter-order é", "bytes only");
}

#[test]
fn both_strands_give_one_form() {
    let sandbox = Sandbox::new();
    let rotate = "galois rotate --both-strands --kind lyndon";
    assert_eq!(
        sandbox.stdout(&format!("{rotate} -w TTATG -w CATAA -w UUAUG -w YKBD")),
        "AACAT\nAACAT\nAACAU\nBDYK\n"
    );
    let rows = sandbox.run(&format!("{rotate} -w TTATG -w CATAA -w ACGT --format jsonl"));
    assert_eq!(
        [rows.column("/strand"), rows.column("/offset")],
        [json!(["-", "+", "+"]), json!([3, 3, 0])]
    );
    assert_eq!(
        sandbox.stdout(&format!(r"printf '@r\nTtATg\n+\n12345\n' | {rotate} --fasta")),
        "@r\naAcAT\n+\n21543\n"
    );
    let galois = sandbox.stdout("galois rotate --both-strands -w AACAG -w TTCTG -w GAACA");
    assert_eq!(galois, "AGAAC\n".repeat(3));
    sandbox.refuses(&format!(r"printf '>p53\nACXT\n' | {rotate} --fasta"), "record p53: 'X'");
}
