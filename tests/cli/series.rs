//! Growth curves: families of words, series of prefixes, `--reverse`, and the plot of `measure`.

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn generate_writes_the_words_of_each_family() {
    let sandbox = Sandbox::new();
    for (arguments, words) in [
        ("fibonacci --iterations 0..3", "a\nab\naba\nabaab\n"),
        ("fibonacci --iterations 3", "abaab"),
        ("fibonacci --iterations 2 --alphabet ba", "bab"),
        ("tribonacci --length 7 --alphabet 01γ", "010γ010"),
        ("morphism --rules 'β=βa, a=β' --length 5", "βaββa"),
        ("morphism --rules a=ba,b=a --length 4", "baab"),
        ("standard --directive '2, 1' --iterations 1..3", "aab\naaba\naabaaabaaab\n"),
    ] {
        assert_eq!(sandbox.stdout(&format!("galois generate {arguments}")), words, "{arguments}");
    }
    let script = "ulimit -d 65536; galois generate morphism --rules a=ab,b=b --length 80MB | wc -c";
    assert_eq!(sandbox.stdout(script).trim(), "80000000");
}

#[test]
fn generate_refuses_before_it_writes() {
    for (arguments, cause) in [
        ("morphism --rules a=ab --length 1", "no rule for 'b'"),
        ("morphism --rules a=b,b=a --length 2", "never reach"),
        ("morphism --rules ab=a --length 2", "'ab=a' is no rule"),
        ("morphism --rules 'a=ab;b=a' --length 2", "commas between"),
        ("morphism --length 2", "needs --rules"),
        ("morphism --rules a=aa --alphabet xy --length 2", "leave out --alphabet"),
        ("standard --length 2", "needs a --directive"),
        ("tribonacci --alphabet xy --length 2", "three letters"),
        ("fibonacci --rules a=aa --length 2", "only a morphism"),
        ("fibonacci --iterations 5..60", "2^40"),
        ("fibonacci --iterations 5..4", "ends before it starts"),
        ("fibonacci", "--length"),
        ("random --length 2TB", "2^40"),
        ("random --iterations 2", "--length"),
    ] {
        assert_eq!(
            Sandbox::new().refuses(&format!("galois generate {arguments}"), cause).stdout,
            ""
        );
    }
}

#[test]
fn a_manifest_takes_the_new_families() {
    let sandbox = Sandbox::new();
    let files = "{ name = 'm', size = 9, generate = { family = 'morphism', rules = 'a=abc,b=b,c=c' } }, \
                 { name = 's', size = 9, generate = { family = 'standard', directive = [2, 1] } }";
    sandbox.write("mine.toml", format!("[[corpus]]\nname = 'c'\nfile = [{files}]"));
    let rows = sandbox.run("galois bench --offline --manifest mine.toml c --format jsonl").exits(0);
    assert_eq!(rows.column("/sigma"), json!([3, 2]));
}

#[test]
fn a_series_has_the_rows_of_its_prefixes() {
    let sandbox = Sandbox::new();
    sandbox.stdout("galois generate random --alphabet aβc --length 1000 -o text");
    for flags in
        ["--symbols bytes", "--symbols chars", "--lines --reverse", "--symbols bytes --reverse"]
    {
        let measure = format!("cat text | galois measure --format jsonl {flags} --prefix");
        for (series, sizes) in [("300..", "300 600 1200 9999"), ("7,3,5..12", "7 3 5 10 12")] {
            let mut singly =
                sandbox.run(&format!("for size in {sizes}; do {measure} $size; done")).rows();
            singly.dedup();
            assert_eq!(
                sandbox.run(&format!("{measure} {series}")).exits(0).rows(),
                singly,
                "{flags}"
            );
        }
    }
    // An endless pipe is read as far as the longest prefix.
    let rows = sandbox.run("galois measure --format jsonl --prefix 1kB,2 </dev/zero");
    assert_eq!(rows.column("/length"), json!([1000, 2]));
    sandbox.refuses("galois measure text --prefix 0..", "above 0");
    sandbox.refuses("galois measure text --prefix 9..3", "end before");
    sandbox.refuses("galois measure text --prefix 1,000", "commas separate");
    let table = sandbox.stdout("galois measure text --prefix 300.. --format markdown");
    assert!(table.contains("Prefix: each row is for the prefix of its length."), "{table}");
    sandbox.refuses("galois factor text --prefix 1,2", "--prefix");
}

#[test]
fn reverse_reads_the_prefix_backwards() {
    let sandbox = Sandbox::new();
    for command in ["factor --show", "check", "measure", "grammar --show", "bwt --stats"] {
        for (forwards, backwards, flags) in [
            ("abaacbxx", "bcaaba", "--prefix 6 --letter-order cb"),
            (r">r\nAcg\nTTA", r">r\nATTgcA", "--fasta"),
            (r"aβab\nγγa", r"baβa\naγγ", "--lines"),
        ] {
            if command == "bwt --stats" && flags == "--lines" {
                continue;
            }
            let run = |text, flag| {
                sandbox.run(&format!("printf '{text}' | galois {command} {flags} {flag}")).stdout
            };
            assert_ne!(run(backwards, ""), "");
            assert_eq!(run(forwards, "--reverse"), run(backwards, ""), "{command} {flags}");
        }
    }
    assert!(sandbox.stdout("galois check -w aba --reverse --format latex").contains("is reversed"));
    assert!(sandbox.stdout("galois check -w aba --reverse --json").contains(r#""reverse":true"#));
    sandbox.refuses("galois bwt -w ab --reverse", "--reverse goes with --stats");
}

/// The text of a picture, and the points of each line in its first panel.
fn picture(sandbox: &Sandbox) -> (Vec<String>, Vec<Vec<[f64; 2]>>) {
    let svg = String::from_utf8(sandbox.read("plot.svg")).unwrap();
    assert!(!svg.contains("NaN") && !svg.contains("inf"));
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let texts = svg.descendants().filter(|node| node.has_tag_name("text"));
    let panel = svg.descendants().find(|node| node.has_tag_name("g")).unwrap();
    let point =
        |point: &str| <[&str; 2]>::from(point.split_once(',').unwrap()).map(|x| x.parse().unwrap());
    let lines = panel.descendants().filter(|node| node.has_tag_name("polyline"));
    let lines =
        lines.map(|line| line.attribute("points").unwrap().split_whitespace().map(point).collect());
    (texts.filter_map(|node| node.text().map(String::from)).collect(), lines.collect())
}

#[test]
fn the_plot_has_a_line_for_each_input_on_logarithmic_axes() {
    let sandbox = Sandbox::new();
    // The word a^n has n Lyndon factors, which makes a diagonal.
    sandbox.write("<a&b>", "a".repeat(100));
    sandbox.stdout(
        "galois measure '<a&b>' --only factors --kind lyndon --prefix 100,1,10 --plot plot.svg",
    );
    let (texts, lines) = picture(&sandbox);
    assert_eq!(lines, [[[0.0, 170.0], [100.0, 85.0], [200.0, 0.0]]]);
    for label in ["length", "factors", "Lyndon", "<a&b>"] {
        assert!(texts.contains(&label.into()), "{label}");
    }
    assert!(!texts.contains(&"Galois".into()));

    sandbox.write("twins", ">x\nAC\n>x\nACGT");
    sandbox.write("words", "ab\nabab\nabbab");
    for (flags, points) in [
        ("--lines words '<a&b>'", &[3, 1][..]),
        ("--lines --prefix 2.. words", &[1, 2, 3]),
        ("--fasta --prefix 2.. twins", &[1, 2]),
    ] {
        sandbox.stdout(&format!("galois measure --only z {flags} --plot plot.svg"));
        assert_eq!(Vec::from_iter(picture(&sandbox).1.iter().map(Vec::len)), points, "{flags}");
    }
}

#[test]
fn the_plot_leaves_out_zeros_and_says_when_it_is_full() {
    let sandbox = Sandbox::new();
    sandbox.stdout("galois measure -w '' -w aa --plot plot.svg");
    assert_eq!(picture(&sandbox).1.concat().len(), 0);
    sandbox
        .run("seq 2003 | galois measure --lines --only z --plot plot.svg")
        .exits(0)
        .says("leaves out 3");
    assert_eq!(picture(&sandbox).1[0].len(), 2000);
    sandbox.refuses("galois measure missing.txt --plot plot.svg", "plot.svg was not written");
    assert_eq!(picture(&sandbox).1[0].len(), 2000);
    sandbox.stdout(": | galois measure --lines --plot plot.svg");
    assert!(picture(&sandbox).1.is_empty());
    sandbox.refuses("galois measure -w a --plot - -o /dev/stdout", "stdout");
    sandbox.refuses("galois measure -w a --plot plot.pdf", "draws SVG");
}
