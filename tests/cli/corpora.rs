//! The right answers on real corpora. They need the files:
//!
//! ```sh
//! galois corpus fetch canterbury calgary artificial
//! GALOIS_DATA_DIR="$(galois corpus path)" cargo test --test cli corpora:: -- --ignored
//! ```

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use galois_words::Order;
use galois_words::bwt::Form;
use galois_words::index::{Index, Kind};
use galois_words::scan::Scanner;
use serde_json::{Value, json};

use crate::sandbox::{Outcome, Sandbox};

fn in_corpora(script: &str) -> Outcome {
    let directory =
        std::env::var("GALOIS_DATA_DIR").expect("GALOIS_DATA_DIR must name the corpora");
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(std::fs::canonicalize(directory).unwrap(), sandbox.path("data"))
        .unwrap();
    sandbox.run(&format!("cd data; {script} --format jsonl")).exits(0)
}

/// The rows of a tab-separated `table`, each by the names in its header.
pub fn tsv_rows(table: &str) -> Vec<HashMap<String, String>> {
    let mut reader = csv::ReaderBuilder::new().delimiter(b'\t').from_reader(table.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

/// Runs `command` on every file of `table`, and holds JSON fields against the table's columns.
fn assert_matches(table: &str, command: &str, columns: &[(String, String)]) {
    let rows = tsv_rows(table);
    assert!(rows.len() >= 18);
    let files: Vec<_> = rows.iter().map(|row| row["file"].as_str()).collect();
    let outcome = in_corpora(&format!("galois {command} {}", files.join(" ")));
    for (pointer, column) in columns {
        let expected: Value = rows.iter().map(|row| row[column].parse::<u64>().unwrap()).collect();
        assert_eq!(outcome.column(pointer), expected, "{command}: {column}");
    }
}

#[test]
#[ignore = "needs the corpora in GALOIS_DATA_DIR"]
fn both_engines_give_every_expected_value() {
    let table = include_str!("../data/expected.tsv");
    for engine in ["fast", "paper"] {
        for kind in ["galois", "lyndon"] {
            let mut columns =
                vec![("/length".into(), "bytes".into()), ("/sigma".into(), "sigma".into())];
            columns.extend(
                ["factors", "distinct", "longest"]
                    .map(|field| (format!("/{kind}/{field}"), format!("{kind}_{field}"))),
            );
            assert_matches(table, &format!("factor --engine {engine}"), &columns);
            assert_matches(
                table,
                &format!("rotate --engine {engine} --kind {kind}"),
                &[("/offset".into(), format!("{kind}_rotation"))],
            );
        }
    }
}

#[test]
#[ignore = "needs the corpora in GALOIS_DATA_DIR"]
fn transforms_give_every_expected_run_count() {
    let columns = ["galois_runs", "galois_bijective_runs", "lyndon_runs", "lyndon_bijective_runs"]
        .map(|name| (format!("/{name}"), name.into()));
    for command in ["bwt --stats", "bwt --stats --method sort", "bwt --stats --method grammar"] {
        assert_matches(include_str!("../data/expected-bwt.tsv"), command, &columns);
    }
}

#[test]
#[ignore = "needs the corpora in GALOIS_DATA_DIR"]
fn both_methods_give_the_same_transforms_and_the_known_numbers_of_rules() {
    let outcome = in_corpora(
        r#"for file in {artificial,calgary,canterbury}/*; do
            for variant in --kind={galois,lyndon}{," --bijective"," --extended --lines"}; do
                cmp <(galois bwt $variant $file --method sort || echo) <(galois bwt $variant $file --method grammar) || exit 1
            done
        done
        galois grammar calgary/bib calgary/pic"#,
    );
    assert_eq!(outcome.column("/galois_rules"), json!([27_667, 214_677]));
    assert_eq!(outcome.column("/lyndon_rules"), json!([28_559, 290_039]));
}

#[test]
#[ignore = "needs the corpora in GALOIS_DATA_DIR"]
fn both_methods_give_every_expected_measure() {
    let expected = tsv_rows(include_str!("../data/expected-measures.tsv"));
    let files = Vec::from_iter(expected.iter().map(|row| row["file"].as_str())).join(" ");
    for method in ["sort", "grammar"] {
        let rows = in_corpora(&format!("galois measure --method {method} {files}")).rows();
        assert_eq!(rows.len(), 18);
        for (row, expected) in rows.iter().zip(&expected) {
            for field in ["z", "v", "lyndon_r", "galois_r"] {
                assert_eq!(row[field].to_string(), expected[field], "{method} {field} {row}");
            }
            assert_eq!(format!("{:.4}", row["h0"].as_f64().unwrap()), expected["h0"]);
            let delta = expected["delta"]
                .split('/')
                .map(|part| part.parse::<f64>().unwrap())
                .reduce(|count, k| count / k);
            assert!(
                (row["delta"].as_f64().unwrap() - delta.unwrap()).abs() < 1e-9,
                "{method} {row}"
            );
        }
    }
}

#[test]
#[ignore = "needs the corpora in GALOIS_DATA_DIR"]
fn the_papers_table_reproduces() {
    let outcome = in_corpora("galois bench paper --offline --data-dir .").says("20 of 20 match");
    assert_eq!(outcome.column("/status"), Value::from(vec!["match"; 20]));
    let verified = in_corpora("galois corpus verify canterbury calgary artificial --data-dir .");
    assert_eq!(verified.column("/status"), Value::from(vec!["ok"; 33]));
}

#[test]
#[ignore = "needs the corpora in GALOIS_DATA_DIR"]
fn signed_bytes_change_a_count() {
    let outcome =
        in_corpora("galois bench calgary/geo --symbols signed-bytes --offline --data-dir .");
    assert_eq!(outcome.column("/lyndon/factors"), json!([12]));
}

#[test]
#[ignore = "needs the corpora in GALOIS_DATA_DIR"]
fn all_four_indexes_agree_with_a_plain_search_on_calgary() {
    let calgary = Path::new(&std::env::var("GALOIS_DATA_DIR").unwrap()).join("calgary");
    let files: Vec<_> = fs::read_dir(calgary).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 18);
    for file in files {
        let text = fs::read(&file).unwrap();
        for order in [Order::Alternating, Order::Lexicographic] {
            // Across each cut, round each factor, and round the text.
            let runs: Vec<_> = Scanner::new().factorize(order, &text).collect();
            let wrapping = |word: &[u8]| {
                [&word[word.len().saturating_sub(3)..], &word[..word.len().min(4)]].concat()
            };
            let mut patterns = vec![wrapping(&text)];
            for run in runs {
                patterns.push(
                    text[run.offset.saturating_sub(3)..text.len().min(run.offset + 4)].into(),
                );
                patterns.push(wrapping(&text[run.offset..][..run.length]));
            }
            patterns.extend(
                text.chunks(text.len() / 20).map(|chunk| chunk[..chunk.len().min(12)].into()),
            );
            patterns.sort();
            patterns.dedup();
            let offsets = |pattern: &Vec<u8>| {
                Ok((0..text.len()).filter(|&offset| text[offset..].starts_with(pattern)).collect())
            };
            let expected: Vec<_> = patterns.iter().map(offsets).collect();
            for form in [Form::Plain, Form::Bijective] {
                let index =
                    Index::new(order, Kind::Sampled { form, rate: 32.try_into().unwrap() }, &text)
                        .unwrap();
                assert!(
                    patterns.iter().map(|pattern| index.locate(pattern)).eq(expected.clone()),
                    "{file:?} {order:?} {form:?}"
                );
            }
        }
    }
}
