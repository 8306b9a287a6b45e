//! `galois measure`.

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn banana_has_every_field() {
    assert_eq!(
        Sandbox::new()
            .stdout(r"galois measure -w banana --format csv | sed -E 's/(1\.459147917)[0-9]*/\1/'"),
        "file,length,sigma,h0,z,v,delta,galois_factors,lyndon_factors,galois_g,lyndon_g,galois_r,lyndon_r,\
         galois_bijective_runs,lyndon_bijective_runs,decompressed,error\n\
         banana,6,3,1.459147917,4,4,3.0,2,4,5,5,5,5,4,4,,\n"
    );
}

#[test]
fn only_and_kind_leave_fields_out() {
    let sandbox = Sandbox::new();
    let rows = |flags: &str| {
        sandbox.run(&format!("galois measure -w banana --format jsonl {flags}")).exits(0).rows()
    };
    let expected = json!({"file": "banana", "length": 6, "sigma": 3, "z": 4, "lyndon_r": 5});
    for only in ["--only z,r", "--only r --only z,z"] {
        assert_eq!(rows(&format!("{only} --kind lyndon"))[0], expected);
    }
    assert_eq!(
        rows("--only delta --kind galois"),
        [json!({"file": "banana", "length": 6, "sigma": 3, "delta": 3.0})]
    );
    sandbox.refuses("galois measure -w banana --only z,gamma", "gamma");
}

#[test]
fn the_flags_of_the_input_apply() {
    let sandbox = Sandbox::new();
    sandbox.write("records.fa", ">one\r\nbanana\r\n\r\n>two\r\n>three\r\nNABANA\r\n");
    let column = |flags: &str, field| {
        sandbox.run(&format!("galois measure --format jsonl {flags}")).exits(0).column(field)
    };
    assert_eq!(column("--fasta records.fa", "/z"), json!([4, 0, 5]));
    assert_eq!(column("--fasta records.fa --prefix 3", "/length"), json!([3, 0, 3]));
    assert_eq!(column("-w banana --letter-order bn", "/lyndon_factors"), json!([1]));
    assert_eq!(column("-w été", "/z"), json!([3]));
    assert_eq!(column("-w été --symbols bytes", "/z"), json!([4]));
}

#[test]
fn a_terminator_changes_the_runs_of_a_fibonacci_word() {
    let script =
        "galois generate fibonacci --length 1346269 | galois measure --memory 1MiB --format jsonl";
    assert_eq!(Sandbox::new().run(script).exits(0).column("/lyndon_r"), json!([29]));
}

#[test]
fn a_refusal_names_the_memory_and_the_measures_that_fit() {
    let sandbox = Sandbox::new();
    sandbox.stdout("galois generate random --alphabet ACGT --length 1MB -o text");
    for (flags, memory, only) in [
        ("--memory 2MiB", "13MiB", "h0,factors,bijective"),
        ("--memory 6MiB --kind lyndon", "13MiB", "h0,factors,r,bijective"),
    ] {
        let measure = format!("TMPDIR={} galois measure text", crate::sandbox::DISK);
        sandbox.refuses(
            &format!("{measure} {flags}"),
            &format!("text: out of memory…--memory {memory}…--only {only}\n"),
        );
        sandbox.stdout(&format!("{measure} --memory {memory} && {measure} {flags} --only {only}"));
    }
}

#[test]
fn latex_leaves_out_the_directory_that_all_files_share() {
    let sandbox = Sandbox::new();
    ["corpora/ab/one", "corpora/ac/two"].iter().for_each(|name| sandbox.write(name, "banana"));
    for (inputs, label) in [
        ("corpora", "{ab/one}"),
        ("corpora/ac", "{two}"),
        ("-w corpora/a corpora/ac", "{corpora/ac/two}"),
    ] {
        let table = sandbox.stdout(&format!("galois measure {inputs} --format latex"));
        assert!(table.replace(r"\slash{}", "/").contains(label), "{table}");
    }
}

#[test]
#[ignore = "needs pdflatex with booktabs"]
fn latex_compiles_measures_in_8_points() {
    let sandbox = Sandbox::new();
    sandbox.stdout("galois generate random --alphabet ACGT --length 2MB -o releases.tar; galois measure releases.tar -o row.tex");
    let table = String::from_utf8(sandbox.read("row.tex")).unwrap();
    assert!(
        table.contains(r"$n$ & $\sigma$ & $H_0$ & $z$ & $v$ & $\delta$") && table.contains("{$r$}")
    );
    // Each name in the table logs the size of its type.
    let start = r"\documentclass{article}\usepackage{booktabs}\begin{document}\makeatletter";
    sandbox.write(
        "all.tex",
        format!(r"{start}\def\textsc{{\typeout{{size=\f@size}}}}\input{{row}}\end{{document}}"),
    );
    let log = sandbox.stdout("HOME=$PWD pdflatex -halt-on-error -interaction=nonstopmode all.tex");
    assert!(
        log.contains("size=8")
            && log.lines().all(|line| !line.starts_with("size=") || line == "size=8"),
        "{log}"
    );
    assert!(!log.contains("Overfull"), "{log}");
}
