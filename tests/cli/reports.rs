//! The report formats and the plot.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, gzip};

/// Names that mean something in one format or another.
const HOSTILE: &str =
    r#"-w '=1+2' -w '<b>&|*_`' -w '\input{x}%$#^~' -w $'\e[2J\n' -w 'a,"b"' -w '[αé]--' missing"#;

fn hostile_report(sandbox: &Sandbox, options: &str) -> String {
    let report = sandbox.run(&format!("galois factor {HOSTILE} {options}")).exits(2).stdout;
    assert!(!report.contains('\u{1b}'), "{report}");
    report
}

#[test]
fn the_table_is_aligned() {
    let table = Sandbox::new().stdout("galois rotate -w ab -w 漢字 -w aaaaaaaaaab --format table");
    let expected = "\
file         length  offset  primitive
ab                2       0  yes
漢字              2       1  yes
aaaaaaaaaab      11       9  yes
";
    assert_eq!(table, expected);
    assert!(hostile_report(&Sandbox::new(), "").contains(r"\x1b[2J\n"));
}

#[test]
fn csv_holds_exact_values_and_no_formula() {
    let report = hostile_report(&Sandbox::new(), "--format csv");
    let mut reader = csv::Reader::from_reader(report.as_bytes());
    assert!(reader.headers().unwrap().iter().take(4).eq([
        "file",
        "length",
        "sigma",
        "galois_factors"
    ]));
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    assert_eq!([&rows[0][0], &rows[0][1], &rows[4][0]], ["'=1+2", "4", "a,\"b\""]);
    assert_eq!(rows[6].iter().next_back(), Some("No such file or directory"));
}

#[test]
fn markdown_keeps_its_columns() {
    let report = hostile_report(&Sandbox::new(), "--format markdown");
    assert!(report.contains(r"| \<b\>\&\|\*\_\` |"), "{report}");
    assert!(
        report.lines().take_while(|line| !line.is_empty()).all(|line| line
            .replace(r"\|", "")
            .matches('|')
            .count()
            == 10),
        "{report}"
    );
}

#[test]
fn latex_is_laid_out_like_the_paper() {
    let report = hostile_report(&Sandbox::new(), "--format latex");
    for expected in [
        r"& \multicolumn{2}{c}{Galois} & \multicolumn{2}{c}{Lyndon} \\",
        r"\cmidrule(lr){4-5}\cmidrule(lr){6-7}",
        r"\textsc{\textbackslash{}input\{x\}\%\$\#\textasciicircum{}\textasciitilde{}}",
    ] {
        assert!(report.contains(expected), "{report}");
    }
    let sizes = Sandbox::new().stdout("head -c 3999 /dev/zero | galois factor --format latex");
    assert!(
        sizes.contains(r"file & $\sigma$ & \shortstack[r]{size\\{[KB]}} & \# & \shortstack[r]{time\\{[$\mu$s]}}")
            && sizes.contains("} & 1 & 3 & 3999 & "),
        "{sizes}"
    );
}

#[test]
fn latex_rounds_no_size_to_zero() {
    let table = Sandbox::new().stdout("head -c 987 /dev/zero | galois factor --format latex");
    assert!(table.contains("} & 1 & 0.987 & 987 & "), "{table}");
}

#[test]
fn latex_and_markdown_name_their_settings() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "banana");
    for format in ["latex", "markdown"] {
        for (command, settings) in [
            (
                "factor text",
                &["Engine: fast", "Symbols: bytes", "Prefix: none", "order: natural"][..],
            ),
            (
                "factor text --engine paper --symbols signed-bytes",
                &["Engine: paper", "signed bytes"],
            ),
            ("factor -w é text", &["characters in typed words", "fall back"]),
            ("bwt --stats text --prefix 4 --letter-order nb", &["first 4 symbols", "nb first"]),
            ("bench builtin/fibonacci --offline --prefix 9", &["first 9 symbols"]),
        ] {
            let table = sandbox.stdout(&format!("galois {command} --format {format}"));
            assert!(settings.iter().all(|setting| table.contains(setting)), "{command}: {table}");
        }
    }
}

#[test]
fn our_own_texts_need_no_placeholder_in_latex() {
    for command in ["corpus list", "bench paper paper-large repetitive --transforms --offline"] {
        let table = Sandbox::new().run(&format!("galois {command} --format latex")).stdout;
        assert!(table.contains("tabular") && !table.contains("U+"), "{table}");
    }
}

#[test]
#[ignore = "needs pdflatex with booktabs"]
fn latex_compiles() {
    let sandbox = Sandbox::new();
    sandbox.write("factor.tex", hostile_report(&sandbox, "--format latex"));
    sandbox.run("galois bench builtin/one-letter calgary/bib --offline --runs 1 --format latex -o bench.tex").exits(2);
    sandbox.stdout("galois bwt --stats -w banana --format latex -o stats.tex");
    sandbox.write("all.tex", r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{factor}\input{bench}\input{stats}\end{document}");
    sandbox.stdout("HOME=$PWD pdflatex -halt-on-error -interaction=nonstopmode all.tex");
    assert!(sandbox.read("all.pdf").starts_with(b"%PDF"));
}

#[test]
#[ignore = "needs pdflatex with booktabs"]
fn latex_compiles_with_run_counts_and_fits_the_page() {
    let sandbox = Sandbox::new();
    let file = "{ name = 'dblp.xml.00001.1', size = 3000000, generate = { family = 'random' } }";
    sandbox.write("mine.toml", format!("[[corpus]]\nname = 'repetitive'\nfile = [{file}]"));
    sandbox.stdout("galois bench repetitive --offline --manifest mine.toml --transforms --runs 1 --format latex -o bench.tex");
    sandbox.write(
        "all.tex",
        r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{bench}\end{document}",
    );
    let log = sandbox.stdout("HOME=$PWD pdflatex -halt-on-error -interaction=nonstopmode all.tex");
    assert!(!log.contains("Overfull"), "{log}");
}

#[test]
fn the_plot_is_xml_with_a_mark_at_each_cut() {
    let sandbox = Sandbox::new();
    hostile_report(&sandbox, "--plot names.svg");
    let svg = String::from_utf8(sandbox.read("names.svg")).unwrap();
    assert!(
        roxmltree::Document::parse(&svg)
            .unwrap()
            .descendants()
            .any(|node| node.text() == Some("<b>&|*_`"))
    );

    sandbox.stdout("galois factor -w cbab --kind lyndon --plot cuts.svg");
    let svg = String::from_utf8(sandbox.read("cuts.svg")).unwrap();
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let marks = svg.descendants().filter(|node| node.attribute("width") == Some("1"));
    // A quarter and a half of the way along a strip that runs from 250 to 650.
    assert_eq!(marks.filter_map(|mark| mark.attribute("x")).collect::<Vec<_>>(), ["350", "450"]);
}

#[test]
fn the_plot_keeps_the_end_of_a_long_name() {
    let sandbox = Sandbox::new();
    let file = "experiments/2026/run1/chromosome_01_assembly.txt";
    sandbox.stdout(&format!("mkdir -p $(dirname {file}); printf banana >{file}"));
    let plot = sandbox.stdout("galois factor experiments --plot p.svg >table; cat p.svg");
    assert!(plot.contains(">…run1/chromosome_01_assembly.txt<"), "{plot}");
}

#[test]
fn the_plot_stays_small() {
    let sandbox = Sandbox::new();
    sandbox.stdout("head -c 1000000 /dev/zero | galois factor --plot million.svg");
    assert!(sandbox.read("million.svg").len() < 5000);
    sandbox.run("seq 300 | galois factor --lines --plot many.svg").exits(0).says("leaves out 100");
}

#[test]
fn the_name_of_the_output_chooses_the_format_of_a_table() {
    let sandbox = Sandbox::new();
    for (name, format) in [
        ("out.json", "json"),
        ("out.jsonl", "jsonl"),
        ("OUT.CSV", "csv"),
        ("out.md", "markdown"),
        ("out.tex", "latex"),
        ("out.json.txt", "table"),
    ] {
        for command in ["check -w ab", "bwt --stats -w ab", "corpus list"] {
            let expected = format!("<(galois {command} --format {format})");
            sandbox.stdout(&format!("galois {command} -o {name} && cmp {name} {expected}"));
            sandbox.stdout(&format!(
                "galois {command} -o {name}.gz && zcat {name}.gz | cmp - {expected}"
            ));
        }
    }
    sandbox.stdout("galois check -w ab --format csv -o a.json; galois rotate -w aab -o b.json");
    assert!(sandbox.read("a.json").starts_with(b"file,length,"));
    assert_eq!(sandbox.read("b.json"), b"aba\n");
}

#[test]
fn factors_are_rows_in_every_format() {
    let sandbox = Sandbox::new();
    sandbox.write("two.fa", ">x\nbanana\n>y\nab\n");
    let list = "galois factor --list --kind lyndon --fasta two.fa missing";
    let listed = |format: &str| sandbox.run(&format!("{list} {format}")).exits(2).stdout;
    let expected = "\
file,record,offset,length,repeats,decompressed,error
two.fa,x,0,1,1,,
two.fa,x,1,2,2,,
two.fa,x,5,1,1,,
two.fa,y,0,2,1,,
missing,,,,,,No such file or directory
";
    assert_eq!(listed("--format csv"), expected);
    let json: Value = serde_json::from_str(&listed("--json")).unwrap();
    let run = json!({"file": "two.fa", "record": "x", "offset": 1, "length": 2, "repeats": 2});
    assert_eq!(json["rows"][1], run);
    for (format, row) in [
        ("table", "two.fa   x            1       2        2\n"),
        ("markdown", "| two.fa | x | 1 | 2 | 2 |\n"),
        ("latex", r"\textsc{x} & 1 & 2 & 2 \\"),
    ] {
        assert!(listed(&format!("--format {format}")).contains(row), "{format}");
    }
    sandbox.refuses(list, "add --format");
}

/// The names of all values in `json`, with `_` between levels.
fn leaves(name: &str, json: &Value) -> Vec<(String, Value)> {
    let Value::Object(members) = json else { return vec![(name[1..].into(), json.clone())] };
    members.iter().flat_map(|(key, value)| leaves(&format!("{name}_{key}"), value)).collect()
}

/// The columns of CSV are listed by hand, so one could be missing.
#[test]
fn csv_and_json_have_the_same_fields() {
    let sandbox = Sandbox::new();
    sandbox.write("a\"b.gz", gzip(b">x\\y\nbanana\n"));
    let published = "{ source = 'paper', sigma = 2, galois_factors = 1, lyndon_factors = 1, galois_seconds = 2.0, \
        lyndon_seconds = 1.0, lyndon_bijective_runs = 9, runs_source = 'bbwt' }";
    sandbox.write(
        "mine.toml",
        format!(
            "[[corpus]]\nname = 'c'\nfile = [{{ name = 'f', size = 2, published = {published} }}]"
        ),
    );
    sandbox.write("data/c/f", "ab");
    for (command, absent) in [
        ("factor --fasta *.gz --runs 2", &["error"][..]),
        ("factor --kind lyndon -w aab", &["decompressed", "error"]),
        ("bench c --offline --manifest mine.toml --transforms", &["decompressed", "error"]),
    ] {
        let rows = sandbox.run(&format!("galois {command} --format jsonl")).rows();
        let mut json = BTreeMap::from_iter(leaves("", &rows[0]));
        let csv = sandbox.run(&format!("galois {command} --format csv")).stdout;
        let cells: BTreeMap<String, String> =
            csv::Reader::from_reader(csv.as_bytes()).deserialize().next().unwrap().unwrap();
        for (field, cell) in cells.iter().filter(|(field, _)| !absent.contains(&field.as_str())) {
            match json.remove(field).unwrap_or_else(|| panic!("{command}: no {field} in JSON")) {
                Value::String(text) => assert_eq!(&text, cell),
                time if field.ends_with("seconds") => assert!(time.is_f64(), "{field}"),
                number => assert_eq!(&number.to_string(), cell, "{field}"),
            }
        }
        assert!(json.is_empty(), "{command}: CSV lacks {json:?}");
    }
}

#[test]
fn one_long_cell_does_not_pad_the_other_rows() {
    let sandbox = Sandbox::new();
    let long = "a".repeat(50_000);
    sandbox.write("patterns", format!("{long}\n{}", "ab\n".repeat(10_000)));
    sandbox.write("records", format!(">{long}\nA\n{}", ">r\nA\n".repeat(10_000)));
    sandbox.stdout("galois index -w abab -o i");
    for command in ["search i --patterns patterns", "check --fasta records"] {
        let table = sandbox.stdout(&format!("galois {command}"));
        assert!(table.len() < 400_000 && table.contains(&long), "{command}: {}", table.len());
    }
}

#[test]
fn an_error_that_ends_the_command_leaves_no_half_of_a_json_object() {
    let script = "galois bwt --stats --extended -w ab missing --json";
    assert_eq!(Sandbox::new().refuses(script, "missing: No such file").stdout, "");
}
