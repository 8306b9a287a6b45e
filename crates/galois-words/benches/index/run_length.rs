//! The run-length index against the ordinary index and against the transform, on the texts in `GALOIS_BENCH_REPETITIVE`.

use std::hint::black_box;

use galois_words::Order::{Alternating, Lexicographic};
use galois_words::bwt::{self, Form};
use galois_words::index::{Index, Kind};

use crate::{PATTERNS, common, joined_patterns, located};

const PATTERN_LENGTH: usize = 32;
/// The number of patterns that the benchmark locates.
const LOCATED: usize = 10_000;
/// A pattern with more occurrences is not located. A few runs of one letter would make up most occurrences.
const MOST_OCCURRENCES: usize = 10_000;

pub fn table() {
    println!(
        "| input | order | runs | MB | ordinary, MB | bytes per run | build, against the transform | count, a pattern | against the ordinary | locate, an occurrence | speed against the ordinary |"
    );
    println!("| --- | --- |{}", " ---: |".repeat(9));
    for (name, text) in common::files_in("GALOIS_BENCH_REPETITIVE") {
        measure(&name, &text);
    }
}

fn measure(name: &str, text: &[u8]) {
    let joined = joined_patterns(text, PATTERN_LENGTH);
    let patterns = Vec::from_iter(joined.chunks(PATTERN_LENGTH));
    for order in [Lexicographic, Alternating] {
        let build = || Index::new(order, Kind::RunLength, black_box(text)).unwrap();
        let transform =
            || black_box(bwt::transform(order, Form::Plain, black_box(text)).unwrap()).row;
        let [building, transforming] = common::race([&|| build().info().length, &transform]);

        let (ours, ordinary) = (&build(), Index::new(order, Kind::default(), text).unwrap());
        let runs = ours.info().runs.unwrap();
        let count = |index: &Index| index.count_many(black_box(&patterns)).unwrap();
        let counted = patterns.iter().zip(count(ours));
        let (rare, counts): (Vec<&[u8]>, Vec<_>) =
            counted.filter(|&(_, count)| count <= MOST_OCCURRENCES).take(LOCATED).unzip();
        let locate = |index: &Index| located(index, &rare);
        assert!(count(ours) == count(&ordinary), "the indexes disagree");
        assert!(locate(ours) == locate(&ordinary), "the indexes disagree");
        let occurrences: usize = counts.iter().sum();
        let counting = common::race([&|| count(ours).len(), &|| count(&ordinary).len()]);
        let locating = common::race([&|| locate(ours), &|| locate(&ordinary)]);

        let [size, ordinary_size] = [ours, &ordinary].map(|index| index.info().size as f64);
        println!(
            "| {name} | {} | {runs} | {:.1} | {:.1} | {:.1} | {:.2} × | {:.0} ns | {:.2} × | {:.1} ns | {:.1} × |",
            common::kind(order),
            size / 1e6,
            ordinary_size / 1e6,
            size / runs as f64,
            building / transforming,
            counting[0] * 1e9 / PATTERNS as f64,
            counting[0] / counting[1],
            locating[0] * 1e9 / occurrences as f64,
            locating[1] / locating[0],
        );
    }
}
