//! The four indexes against the crate `genedex`, on one thread: `cargo bench --features peers --bench index`.
//!
//! Both keep every 32nd position, and genedex's lookup table is turned off. Prints Markdown tables.
//! `-- --run-length` measures the run-length index instead.

mod circles;
#[path = "../common/mod.rs"]
mod common;
mod run_length;

use std::collections::BTreeSet;
use std::hint::black_box;
use std::num::NonZeroU32;

use galois_words::Order::{self, Alternating, Lexicographic};
use galois_words::bwt::Form;
use galois_words::index::{Index, Kind};
use galois_words::words;
use genedex::{Alphabet, FmIndexConfig};

const PATTERNS: usize = 200_000;
/// Patterns are located until they have so many occurrences, and none that has more than a hundredth.
const OCCURRENCES: usize = 300_000;

const RATE: NonZeroU32 = NonZeroU32::new(32).unwrap();
const TRANSFORMS: [(Order, Form); 4] = [
    (Lexicographic, Form::Plain),
    (Alternating, Form::Plain),
    (Lexicographic, Form::Bijective),
    (Alternating, Form::Bijective),
];

fn index_of((order, form): (Order, Form), text: &[u8]) -> Index<'static> {
    Index::new(order, Kind::Sampled { form, rate: RATE }, text).unwrap()
}

fn titles() -> [String; 4] {
    TRANSFORMS.map(|(order, form)| {
        common::kind(order).to_owned() + if form == Form::Plain { "" } else { ", bijective" }
    })
}

fn main() {
    if std::env::args().any(|argument| argument == "--run-length") {
        return run_length::table();
    }
    println!("| input | job | genedex | {} |", titles().join(" | "));
    println!("| --- | --- |{}", " ---: |".repeat(5));
    let length = common::setting("GALOIS_BENCH_MIB").unwrap_or(32) << 20;
    measure("random DNA", || common::random(b"ACGT", length));
    measure("HTML", || common::real_text(length));
    if common::is_selected("circles") {
        circles::searching();
    }
    if common::is_selected("collections") {
        circles::building();
    }
    if common::is_selected("periodic") {
        periodic();
    }
}

/// The sum of the offsets of all `patterns`.
fn located(index: &Index, patterns: &[&[u8]]) -> usize {
    index.find(black_box(patterns)).unwrap().flat_map(|part| part.locate().unwrap()).sum()
}

/// [`PATTERNS`] substrings of one `length`. They are copied, so that reading one is no cache miss of its own.
fn joined_patterns(text: &[u8], length: usize) -> Vec<u8> {
    let starts = (0..PATTERNS as u64).map(|number| {
        (number.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 20) as usize % (text.len() - length)
    });
    starts.flat_map(|start| &text[start..start + length]).copied().collect()
}

fn measure(name: &str, build: impl Fn() -> Vec<u8>) {
    if !common::is_selected(name) {
        return;
    }
    let text = build();
    let row = |job: &str, theirs: String, ours: [String; 4]| {
        println!("| {name} | {job} | {theirs} | {} |", ours.join(" | "))
    };
    let ratios = |job: &str, count: usize, [theirs, ours @ ..]: [f64; 5]| {
        row(
            job,
            format!("{:.0} ns", theirs * 1e9 / count as f64),
            ours.map(|seconds| format!("{:.2} ×", seconds / theirs)),
        )
    };
    let alphabet = Alphabet::from_io_symbols(BTreeSet::from_iter(text.iter().copied()), 0);
    let config = FmIndexConfig::<i32>::new().suffix_array_sampling_rate(32).lookup_table_depth(0);
    let theirs = config.construct_index([&text], alphabet);
    let ours = TRANSFORMS.map(|transform| index_of(transform, &text));

    let mut saved = Vec::new();
    theirs.save_to_writer(&mut saved).unwrap();
    let per_byte = |size: usize| format!("{:.2}", size as f64 / text.len() as f64);
    let sizes = ours.each_ref().map(|index| per_byte(index.info().size));
    row("bytes per byte", per_byte(saved.len()), sizes);

    let joined = joined_patterns(&text, 20);
    let patterns: Vec<_> = joined.chunks(20).collect();
    let counts: Vec<_> = theirs.count_many(patterns.iter().copied()).collect();
    for index in &ours {
        assert!(index.count_many(&patterns).as_ref() == Ok(&counts), "the indexes disagree");
    }
    let count_in =
        |index: &Index| index.count_many(black_box(&patterns)).unwrap().into_iter().sum();
    let count = |at: usize| count_in(&ours[at]);
    let count_theirs = || theirs.count_many(black_box(&patterns).iter().copied()).sum();
    ratios(
        "count, a pattern",
        PATTERNS,
        common::race([&count_theirs, &|| count(0), &|| count(1), &|| count(2), &|| count(3)]),
    );

    let (mut rare, mut total) = (Vec::new(), 0);
    for (&pattern, &count) in patterns.iter().zip(&counts) {
        if count <= OCCURRENCES / 100 && total < OCCURRENCES {
            rare.push(pattern);
            total += count;
        }
    }
    let locate = |at: usize| located(&ours[at], &rare);
    let locate_theirs = || {
        theirs.locate_many(black_box(&rare).iter().copied()).flatten().map(|hit| hit.position).sum()
    };
    assert_eq!([0, 1, 2, 3].map(locate), [locate_theirs(); 4], "the indexes disagree");
    ratios(
        "locate, an occurrence",
        total,
        common::race([&locate_theirs, &|| locate(0), &|| locate(1), &|| locate(2), &|| locate(3)]),
    );

    let building = TRANSFORMS.map(|(order, form)| {
        let [transform, index] = common::race([&|| common::sort(order, form, &text).row, &|| {
            index_of((order, form), &text).info().length
        }]);
        format!("{:.2} ×", index / transform)
    });
    row("build, against the transform", String::new(), building);
}

/// How much longer a pattern of 100,000 takes than one of 10,000.
fn periodic() {
    println!("\n| text | {} |\n| --- |{}", titles().join(" | "), " ---: |".repeat(4));
    let power = |root: &[u8]| root.repeat(3_000_000 / root.len());
    for (name, text) in [
        ("one letter", power(b"a")),
        ("(ab)^n", power(b"ab")),
        ("(aba)^n", power(b"aba")),
        ("Fibonacci", words::fibonacci().take(3_000_000).collect()),
    ] {
        let ratios = TRANSFORMS.map(|transform| {
            let index = index_of(transform, &text);
            let count = |length: usize| index.count(black_box(&text[..length])).unwrap();
            let [short, long] = common::race([&|| count(10_000), &|| count(100_000)]);
            format!("{:.1} ×", long / short)
        });
        println!("| {name} | {} |", ratios.join(" | "));
    }
}
