//! The examples in the README, the manual and the help.

use std::path::Path;

use regex::Regex;

use crate::corpora::tsv_rows;
use crate::help;
use crate::manual::{Page, ROOT};
use crate::sandbox::{Sandbox, gzip};

/// Hides what depends on the machine: timings, the widths that they cause, and the environment.
fn comparable(text: &str) -> String {
    let measured =
        Regex::new(r#"[\d.]+ ([nµm]?s|[kMG]?B/s)\b|seconds":[\d.e-]+|"environment": .*|─+"#)
            .unwrap();
    let text = measured.replace_all(text, "~");
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect()
}

#[test]
fn console_examples_print_what_they_show() {
    let mut examples = 0;
    for page in Page::all() {
        // A page's examples share a directory, so that one can use the files of another.
        let sandbox = Sandbox::new();
        for block in page.blocks("console") {
            for example in format!("\n{block}").split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                assert!(
                    !command.contains("fetch")
                        && (!command.contains("bench") || command.contains("--offline")),
                    "{command} could download"
                );
                let printed = sandbox.run(&format!("exec 2>&1; {command}")).stdout;
                assert_eq!(
                    comparable(&printed),
                    comparable(shown),
                    "{}: {command}",
                    page.path.display()
                );
                examples += 1;
            }
        }
    }
    assert!(examples > 15);
}

/// A sandbox with a small stand-in for each file that the examples without output read.
fn with_stand_ins() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in
        ["file.txt", "book.txt", "genome.txt", "versions.txt", "corpus/a", "corpora/calgary/a"]
    {
        sandbox.write(name, "Alice and the Rabbit");
    }
    for name in ["genes.fa", "genome.fa", "plasmids.fa", "plasmids/a.fa", "primers.fa", "reads.fa"]
    {
        sandbox.write(name, ">one\nGATTACA\n");
    }
    sandbox.write("words.txt", "a\nab\n");
    sandbox.write("book.txt.gz", gzip(b"Alice"));
    sandbox.write("reads.fastq.gz", gzip(b"@one\nGATTACA\n+\n1234567\n"));
    sandbox.write("data/calgary/a", "Alice");
    let corpora = Page::read(Path::new(ROOT).join("docs/corpora.md"));
    sandbox.write("mine.toml", &corpora.blocks("toml")[0]);
    sandbox.stdout(
        "galois bwt book.txt -o book.abwt && galois bwt --extended --fasta plasmids.fa -o plasmids.ebwt &&
        galois index book.txt -o book.idx && galois index --fasta genome.fa -o genome.idx",
    );
    sandbox
}

/// Runs the `lines` that start with `galois`, offline and with small sizes, and returns their number. None may
/// fail, except that a corpus may be missing.
fn run_on_stand_ins<'a>(sandbox: &Sandbox, lines: impl Iterator<Item = &'a str>) -> usize {
    let setup = r#"export HOME=$PWD; man() { cat; }
        galois() { case $1 in bench|corpus) [[ $* = *--offline* ]] || set -- "$@" --offline;; esac; command galois "$@"; }"#;
    let length = Regex::new(r"--length[ =](\d+[MGT]i?B|\d{7,})").unwrap();
    let mut count = 0;
    for line in lines.map(str::trim).filter(|line| line.starts_with("galois ")) {
        let outcome = sandbox.run(&format!("{setup}\n{}", length.replace(line, "--length 1000")));
        let mut errors = outcome.stderr.lines().filter(|line| line.starts_with("error:"));
        let is_fine = match line.split(' ').nth(1) {
            Some("bench" | "corpus") => errors.all(|error| error.contains("--offline forbids")),
            Some("check") => outcome.status < 2,
            _ => outcome.status == 0,
        };
        assert!(is_fine, "{line}: {outcome:?}");
        count += 1;
    }
    count
}

#[test]
fn no_example_hides_under_another_language() {
    for page in Page::all() {
        for language in ["", "bash", "shell", "zsh"] {
            let blocks = page.blocks(language);
            assert!(blocks.is_empty(), "{}: mark {blocks:?} as sh or console", page.path.display());
        }
    }
}

#[test]
fn shell_examples_run() {
    let blocks: Vec<_> = Page::all().iter().flat_map(|page| page.blocks("sh")).collect();
    assert!(
        run_on_stand_ins(&with_stand_ins(), blocks.iter().flat_map(|block| block.lines())) > 15
    );
}

#[test]
fn examples_in_the_help_run() {
    let sandbox = with_stand_ins();
    for (command, help) in help::of_all_commands() {
        let (_, examples) = help.split_once("\nExamples:").unwrap();
        assert!(run_on_stand_ins(&sandbox, examples.lines()) > 0, "{command}");
    }
}

#[test]
fn the_counts_in_the_readme_are_the_expected_ones() {
    let expected = tsv_rows(include_str!("../data/expected.tsv"));
    let rows = include_str!("../../README.md").lines().filter(|line| line.ends_with("| match |"));
    assert!(rows.clone().count() > 2);
    for row in rows {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        let file = expected.iter().find(|file| file["file"] == cells[1]).unwrap();
        let counts = ["sigma", "galois_factors", "lyndon_factors"].map(|name| file[name].as_str());
        assert_eq!([cells[2], cells[4], cells[7]], counts, "{row}");
    }
}
