//! How `galois bench` lays out its counts and times beside the published ones.

use regex::Regex;

use crate::sandbox::Sandbox;
use crate::terminal::on_terminal_of_width;

/// A corpus `c` of three generated files. The first two have published times.
const MANIFEST: &str = "references = { a = 'Source A' }
[[corpus]]
name = 'c'
file = [
  { name = 'first', size = 9000, generate = { family = 'random' }, published = { source = 'a', sigma = 2, galois_seconds = 3070e-6, lyndon_seconds = 192e-6 } },
  { name = 'second', size = 9000, generate = { family = 'fibonacci' }, published = { source = 'a', sigma = 2, galois_seconds = 930e-6, lyndon_seconds = 8e-6 } },
  { name = 'a-third-with-a-long-name', size = 9000, generate = { family = 'thue-morse' } },
]";

fn bench(arguments: &str) -> String {
    format!(
        "echo \"{MANIFEST}\" >mine.toml; NO_COLOR=1 galois bench --offline --manifest mine.toml {arguments}"
    )
}

/// `pattern` is a regular expression, in which a space stands for any spaces and `TIME` for a time.
#[track_caller]
fn assert_has(text: &str, pattern: &str) {
    let pattern = pattern.replace(' ', r"\s+").replace("TIME", r"[\d.]+ [nµm]?s");
    assert!(Regex::new(&pattern).unwrap().is_match(text), "no {pattern} in\n{text}");
}

#[test]
fn a_row_has_each_count_and_three_times() {
    let table = Sandbox::new().stdout(&bench("c"));
    assert_has(
        &table,
        "factors fast speed state machine published factors fast speed Duval published status",
    );
    assert_has(
        &table,
        r"c/first 2 9.00 kB \d+ TIME \S+ \S+ TIME 3.07 ms \d+ TIME \S+ \S+ TIME 192 µs match",
    );
    assert_has(&table, "published: these times come from another machine");
    assert_has(&Sandbox::new().stdout(&bench("c --format markdown")), r"\| 3.07 ms \|");
    assert_has(&Sandbox::new().stdout(&bench("c --format latex")), r"& 3070 & .* & 192 & match");
}

#[test]
fn totals_compare_the_same_files_and_agree_with_the_rows() {
    let outcome = Sandbox::new().run(&bench("c --format jsonl")).exits(0);
    let total = |pointer: &str, files: usize| -> f64 {
        outcome.rows()[..files]
            .iter()
            .map(|row| row.pointer(pointer).unwrap().as_f64().unwrap())
            .sum()
    };
    let [galois, lyndon] = ["/paper_engine/galois/seconds", "/paper_engine/lyndon/seconds"];
    for (pattern, expected) in [
        (r"engine is (\S+) times", total(galois, 3) / total("/galois/seconds", 3)),
        (r"and (\S+) times as fast as Duval", total(lyndon, 3) / total("/lyndon/seconds", 3)),
        (r"on 2 files: the state machine takes (\S+)", total(galois, 2) / total(lyndon, 2)),
        (r"published ratio is (\S+) \[a\]", 20.0),
    ] {
        let found = Regex::new(pattern).unwrap().captures(&outcome.stderr).expect(pattern);
        let shown: f64 = found[1].parse().unwrap();
        assert!((shown - expected).abs() <= 0.005 + expected / 190.0, "{shown} {expected}");
    }
    assert_has(&outcome.stderr, r"fast 3 TIME TIME \S+ state machine, Duval 3 TIME TIME \S+");
    assert_has(
        &outcome.stderr,
        r"files of \[a\] 2 TIME TIME \S+ published \[a\] 2 4.00 ms 200 µs 20.0",
    );
}

#[test]
fn nothing_mentions_published_times_where_none_apply() {
    for arguments in ["c/a-third-with-a-long-name", "c --prefix 100"] {
        let table = Sandbox::new().stdout(&bench(arguments));
        assert_has(&table, "state machine factors fast speed Duval status");
        assert!(!table.contains("another machine") && !table.contains("[a]"), "{table}");
    }
}

#[test]
fn eighty_columns_keep_the_counts_the_local_times_and_the_status() {
    for arguments in ["c", "c --transforms", "builtin --runs 1"] {
        let screen = on_terminal_of_width(80, &bench(arguments));
        let mut lines = screen.lines().map(|line| line.rsplit("\u{1b}[2K").next().unwrap());
        assert!(lines.all(|line| line.chars().count() <= 80), "{screen}");
        assert_has(&screen, "state file # fast machine # fast Duval status");
        assert_has(&screen, r"/(first|fibonacci) \d+ TIME TIME \d+ TIME TIME (match|unpublished)");
        assert_has(&screen, "# is the number of factors");
        assert_eq!(screen.contains("bijective"), arguments.contains("--transforms"));
    }
    let wide = on_terminal_of_width(130, &bench("c/first"));
    assert_has(&wide, "size factors fast (speed )?state machine published factors");
    assert!(!wide.contains('#'), "{wide}");
}

#[test]
fn the_columns_of_the_csv_keep_their_places() {
    let csv = Sandbox::new().stdout(&bench("c --runs 1 --format csv"));
    let released = "file,length,sigma,galois_factors,galois_distinct,galois_longest,galois_seconds,\
        lyndon_factors,lyndon_distinct,lyndon_longest,lyndon_seconds,paper_engine_galois_seconds,\
        paper_engine_lyndon_seconds,published_source,published_sigma,published_galois_factors,\
        published_lyndon_factors,status,note,decompressed,error";
    assert!(csv.starts_with(&format!("{released},published_galois_seconds,")), "{csv}");
}

#[test]
fn latex_leaves_out_what_all_rows_share() {
    let latex =
        |sets: &str| Sandbox::new().stdout(&bench(&format!("{sets} --runs 1 --format latex")));
    let matching = latex("c/first c/second");
    assert!(matching.contains(r"\textsc{first}") && !matching.contains("status"), "{matching}");
    assert!(matching.contains("2 of 2 match") && latex("c").contains("status"));
}

#[test]
#[ignore = "needs pdflatex with booktabs"]
fn latex_compiles_a_table_as_wide_as_the_papers_in_8_points() {
    let sandbox = Sandbox::new();
    let figures = "source = 'a', sigma = 2, galois_seconds = 12345e-6, lyndon_seconds = 1234e-6";
    let file = format!(
        "{{ name = 'plrabn12.txt', size = 481861, generate = {{ family = 'fibonacci' }}, published = {{ {figures} }} }}"
    );
    let corpus = format!("[[corpus]]\nname = 'canterbury2'\nfile = [{file}]");
    sandbox.write("mine.toml", format!("references = {{ a = 'Piątkowski' }}\n{corpus}"));
    sandbox.stdout("galois bench --offline --manifest mine.toml canterbury2 -o bench.tex");
    // Each name in the table logs the size of its type.
    let probe = r"\makeatletter\let\name\textsc\def\textsc{\typeout{size=\f@size}\name}";
    let start = r"\documentclass{article}\usepackage{booktabs}\begin{document}";
    sandbox.write("all.tex", [start, probe, r"\input{bench}\end{document}"].concat());
    let log = sandbox.stdout("HOME=$PWD pdflatex -halt-on-error -interaction=nonstopmode all.tex");
    assert_eq!(log.lines().rfind(|line| line.starts_with("size=")), Some("size=8"), "{log}");
    assert!(!log.contains("Overfull"), "{log}");
}

#[test]
#[ignore = "needs pdflatex with booktabs"]
fn latex_compiles_with_published_times_and_long_remarks_and_fits_the_page() {
    let sandbox = Sandbox::new();
    sandbox.write("data/calgary/bib", "truncated");
    sandbox.run(&bench("c paper paper-large builtin --runs 1 -o bench.tex")).exits(2);
    let document =
        r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{bench}\end{document}";
    sandbox.write("all.tex", document);
    let log = sandbox.stdout("HOME=$PWD pdflatex -halt-on-error -interaction=nonstopmode all.tex");
    assert!(!log.contains("Overfull"), "{log}");
    assert_has(&String::from_utf8(sandbox.read("bench.tex")).unwrap(), r"bib\}, mismatch: ");
}
