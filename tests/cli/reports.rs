//! The report formats and the plot.

use crate::sandbox::Sandbox;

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
        report.lines().all(|line| line.replace(r"\|", "").matches('|').count() == 10),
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
fn the_plot_stays_small() {
    let sandbox = Sandbox::new();
    sandbox.stdout("head -c 1000000 /dev/zero | galois factor --plot million.svg");
    assert!(sandbox.read("million.svg").len() < 5000);
    sandbox.run("seq 300 | galois factor --lines --plot many.svg").exits(0).says("leaves out 100");
}
