//! Circular indexes against the linear ones of the same records.

use std::hint::black_box;

use galois_words::Config;
use galois_words::Order::{self, Alternating, Lexicographic};
use galois_words::index::{Index, Kind, Label, RecordKind, RecordTable};

use crate::{RATE, common, located};

/// The bytes of each hard collection, about. It is also built at ten times this size.
const SIZE: usize = 400_000;

const CIRCULAR: Kind = Kind::Circular { rate: RATE };

type Records = (Vec<u8>, RecordTable<'static>);

fn records_of(words: Words) -> Records {
    let mut table = RecordTable::new(RecordKind::Lines);
    for (word, number) in words.iter().zip(1..) {
        table.push(Label::Line(number), word.len()).unwrap();
    }
    (words.join(&b'\n'), table)
}

fn index_of((text, table): &Records, order: Order, kind: Kind) -> Index<'static> {
    Config::default().index(order, kind, black_box(text), Some(table.clone())).unwrap()
}

/// In 100,000 circles of 400.
pub fn searching() {
    println!(
        "\n| circular, against linear | size | count | locate |\n| --- |{}",
        " ---: |".repeat(3)
    );
    let text = common::random(b"ACGT", 40_000_000);
    let records = records_of(text.chunks(400).map(Vec::from).collect());
    let joined: Vec<u8> = text
        .chunks(200)
        .enumerate()
        .flat_map(|(number, half)| &half[number % 180..][..20])
        .copied()
        .collect();
    let patterns: Vec<_> = joined.chunks(20).collect();
    for order in [Lexicographic, Alternating] {
        let indexes = [Kind::default(), CIRCULAR].map(|kind| index_of(&records, order, kind));
        let size = |at: usize| indexes[at].info().file_size as f64;
        let count =
            |at: usize| indexes[at].count_many(black_box(&patterns)).unwrap().into_iter().sum();
        let locate = |at: usize| located(&indexes[at], &patterns);
        let seconds = common::race([&|| count(0), &|| count(1), &|| locate(0), &|| locate(1)]);
        println!(
            "| {} | {:.2} × | {:.2} × | {:.2} × |",
            common::kind(order),
            size(1) / size(0),
            seconds[1] / seconds[0],
            seconds[3] / seconds[2]
        );
    }
}

type Words = Vec<Vec<u8>>;

/// `count` copies of a `short` word, but for a `b` and one `long` word. That stands where a sort
/// would look for its first pivot.
fn beside(short: &[u8], count: usize, long: Vec<u8>) -> Words {
    let mut words = vec![short.to_vec(); count];
    words[1] = b"b".into();
    words[count / 7 * 4] = long;
    words
}

/// `root` once, twice and so on, each time with `end` after it, in a scattered order.
fn staircase(root: &[u8], end: &[u8], size: usize) -> Words {
    let count = (2 * size / root.len()).isqrt();
    (0..count).map(|step| [&root.repeat(step * 7919 % count + 1), end].concat()).collect()
}

fn hard_collections(size: usize) -> Vec<(&'static str, Words)> {
    let near_power =
        |root: &[u8], size: usize| [&root.repeat(size / root.len())[..], b"c"].concat();
    let dna = common::random(b"ACGT", size);
    let turned = |turn: usize| [&dna[turn % 100..100], &dna[..turn % 100]].concat();
    vec![
        ("one power", vec![b"ab".repeat(size / 2)]),
        ("powers of `a`", staircase(b"a", b"", size)),
        ("powers of `aba`", staircase(b"aba", b"", size)),
        ("one near-power", vec![near_power(b"a", size)]),
        ("near-powers of `a`", staircase(b"a", b"b", size)),
        ("near-powers of `ab`", staircase(b"ab", b"c", size)),
        ("copies of `a` beside a long power", beside(b"a", size / 50, vec![b'a'; size])),
        (
            "copies of `ab` beside a long near-power",
            beside(b"ab", size / 6, near_power(b"ab", size / 2)),
        ),
        (
            "copies of a read beside a genome",
            beside(&dna[..100], size / 200, dna[..size / 2].into()),
        ),
        ("copies of `a`", vec![b"a".into(); size / 2]),
        ("`a` and `b` in turns", (0..size / 2).map(|turn| vec![b"ab"[turn % 2]]).collect()),
        ("rotations of a read", (0..size / 100).map(turned).collect()),
        ("random words of 4", dna.chunks(4).map(Vec::from).collect()),
    ]
}

/// The time to build, on the collections that are hard to put in order.
pub fn building() {
    println!(
        "\n| circular, against linear | Lyndon | Galois | Lyndon, 10 times the size | Galois, 10 times the size |"
    );
    println!("| --- |{}", " ---: |".repeat(4));
    for ((name, small), (_, large)) in
        hard_collections(SIZE).into_iter().zip(hard_collections(10 * SIZE))
    {
        let ratios = [small, large].map(records_of).map(|records| {
            [Lexicographic, Alternating].map(|order| {
                let build = |kind| index_of(&records, order, kind).info().length;
                let [linear, circular] =
                    common::race([&|| build(Kind::default()), &|| build(CIRCULAR)]);
                format!("{:.2} ×", circular / linear)
            })
        });
        println!("| {name} | {} |", ratios.as_flattened().join(" | "));
    }
}
