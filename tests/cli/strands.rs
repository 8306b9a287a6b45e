//! A molecule is the same whichever strand of it was written down.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::patterns::with_index;
use crate::sandbox::Outcome;

fn search(records: &[String], options: &str, patterns: &str) -> Outcome {
    let fasta: String = records.iter().map(|record| format!(">r\n{record}\n")).collect();
    with_index(&format!("--fasta {options}"), &fasta)
        .run(&format!("galois search i {patterns} --both-strands --format jsonl"))
}

fn other_strand(sequence: &str, of_adenine: char) -> String {
    let complement = |letter| match letter {
        'A' => of_adenine,
        'C' => 'G',
        'G' => 'C',
        'T' | 'U' => 'A',
        other => other,
    };
    sequence.chars().rev().map(complement).collect()
}

#[test]
fn a_letter_of_the_other_molecule_is_on_neither_strand() {
    for (text, pattern, letter) in [
        ("CCAAACC", "UUU", 'U'),
        ("GGTTTGG", "UUU", 'U'),
        ("UCCAAACC", "TTT", 'T'),
        ("GGUUUGGA", "ttt", 'T'),
    ] {
        let outcome = search(&[text.into()], "", pattern).exits(1);
        let outcome = outcome.says(&format!("no letter {letter}"));
        assert_eq!((outcome.column("/count"), outcome.stderr.lines().count()), (json!([0]), 1));
    }
    // The other strand has a T.
    assert_eq!(search(&["CCAAACC".into()], "", "TTTT").exits(1).stderr, "");
    let mixed = search(&["TTT".into(), "UUU".into(), "AAA".into()], "", "TTT UUU");
    assert_eq!(mixed.says("both T and U").column("/count"), json!([2, 1]));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(10), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn counts_do_not_depend_on_the_strand_that_was_written(
        records in prop::collection::vec((prop_oneof!["[ACGTN]{1,30}", "[AC]{1,9}", "[GT]{1,9}"], any::<bool>()), 1..4),
        of_adenine in prop::sample::select(&['T', 'U'][..]),
        patterns in prop::collection::vec(prop_oneof!["[ACGTN]{1,3}", "[ACGUN]{1,3}"], 20),
        is_circular: bool,
    ) {
        let (mut written, mut turned) = (Vec::new(), Vec::new());
        for (record, is_turned) in records {
            let record = record.replace('T', &of_adenine.to_string());
            turned.push(if is_turned { other_strand(&record, of_adenine) } else { record.clone() });
            written.push(record);
        }
        // Nothing but a U shows that a text is RNA.
        prop_assume!(of_adenine == 'T' || [&written, &turned].iter().all(|records| records.concat().contains('U')));

        let count = |pattern: &String| {
            let strands = written.iter().flat_map(|record| [record.clone(), other_strand(record, of_adenine)]);
            let on_strand = |strand: String| {
                let read = strand.repeat(if is_circular { 4 } else { 1 });
                (0..strand.len()).filter(|&offset| read[offset..].starts_with(pattern)).count()
            };
            strands.map(on_strand).sum::<usize>()
        };
        let expected: Value = patterns.iter().map(count).collect();
        for records in [&written, &turned] {
            let outcome = search(records, if is_circular { "--circular" } else { "" }, &patterns.join(" "));
            prop_assert_eq!(&outcome.column("/count"), &expected, "{:?}", records);
        }
    }
}
