//! Short words against the scalar algorithms. Each is seen once per round: a branch predictor would
//! learn a word that is repeated.

use std::hint::black_box;

use galois_words::scan::Scanner;
use galois_words::{Order, Verdict, galois, lyndon};

use crate::{common, count, kind};

const TOTAL_LENGTH: usize = 4 << 20;
const LENGTHS: [usize; 11] = [8, 12, 16, 30, 64, 100, 150, 256, 400, 1024, 4096];

pub fn table(scanner: Scanner) {
    let titles = LENGTHS.map(|length| length.to_string()).join(" | ");
    println!("| letters | order | job | {titles} |");
    println!("| --- | --- | --- |{}", " ---: |".repeat(LENGTHS.len()));
    for (name, alphabet) in [("DNA", &b"ACGT"[..]), ("a-z", b"abcdefghijklmnopqrstuvwxyz")] {
        let text = common::random(alphabet, TOTAL_LENGTH);
        for order in [Order::Alternating, Order::Lexicographic] {
            let gains = LENGTHS.map(|length| gains(scanner, order, &text, length));
            for (index, job) in ["factor", "rotate", "check, yes", "check, no"].iter().enumerate() {
                let cells = gains.map(|gains| format!("{:.1}", gains[index])).join(" | ");
                println!("| {name} | {} | {job} | {cells} |", kind(order));
            }
        }
    }
}

/// How many times as fast as the scalar algorithm each job is, on `text` cut into words of `length`.
fn gains(scanner: Scanner, order: Order, text: &[u8], length: usize) -> [f64; 4] {
    let mut least = text.to_vec();
    for word in least.chunks_exact_mut(length) {
        word.rotate_left(scanner.least_rotation(order, word).offset);
    }
    let is_galois = order == Order::Alternating;
    let holds = |verdict| usize::from(verdict == Verdict::Holds);
    let check = |text| {
        gain(
            text,
            length,
            |word| holds(galois_words::check(order, word)),
            |word| holds(scanner.check(order, word)),
        )
    };
    [
        gain(
            text,
            length,
            |word| if is_galois { count(galois::factorize(word)) } else { count(lyndon::factorize(word)) },
            |word| count(scanner.factorize(order, word)),
        ),
        gain(
            text,
            length,
            |word| if is_galois { galois::least_rotation(word) } else { lyndon::least_rotation(word) }.offset,
            |word| scanner.least_rotation(order, word).offset,
        ),
        check(&least),
        check(text),
    ]
}

fn gain(
    text: &[u8],
    length: usize,
    paper: impl Fn(&[u8]) -> usize,
    fast: impl Fn(&[u8]) -> usize,
) -> f64 {
    let words = || black_box(text).chunks_exact(length);
    let (paper, fast) = (|| words().map(&paper).sum(), || words().map(&fast).sum());
    assert_eq!(paper(), fast(), "the engines disagree");
    let [paper, fast] = common::race([&paper, &fast]);
    paper / fast
}
