//! The experiment on all short words: transforming them against a comparison sort of the rotations,
//! and listing them against the textbook loop. Each word is seen once per round.

use std::cmp::Ordering;
use std::hint::black_box;

use galois_words::bwt::{self, Form};
use galois_words::index::{Index, Kind};
use galois_words::scan::Scanner;
use galois_words::words::{self, Selection};
use galois_words::{Order, Run};

use crate::{TRANSFORMS, common};

const TOTAL_LENGTH: usize = 1 << 19;
const LENGTHS: [usize; 7] = [8, 20, 32, 64, 256, 1024, 4096];

pub fn table() {
    println!("| letters | transform | {} |", LENGTHS.map(|length| length.to_string()).join(" | "));
    println!("| --- | --- |{}", " ---: |".repeat(LENGTHS.len()));
    for (name, alphabet) in
        [("ab", &b"ab"[..]), ("DNA", b"ACGT"), ("a-z", b"abcdefghijklmnopqrstuvwxyz")]
    {
        let text = common::random(alphabet, TOTAL_LENGTH);
        for (order, form) in TRANSFORMS {
            let gains = LENGTHS.map(|length| format!("{:.1}", gain(order, form, &text, length)));
            println!("| {name} | {} {form:?} | {} |", common::kind(order), gains.join(" | "));
        }
    }
    let fibonacci: Vec<u8> = words::fibonacci().take(TOTAL_LENGTH).collect();
    let in_nanoseconds = |name: &str, job: &dyn Fn(&[u8]) -> usize| {
        let time = |length| common::race([&|| fibonacci.chunks_exact(length).map(job).sum()])[0];
        let times =
            LENGTHS.map(|length| format!("{:.0}", time(length) * 1e9 / TOTAL_LENGTH as f64));
        println!("| Fibonacci | {name}, ns/letter | {} |", times.join(" | "));
    };
    let (order, form) = TRANSFORMS[3];
    in_nanoseconds("Galois Bijective", &|word| {
        black_box(bwt::transform(order, form, word).unwrap()).row
    });
    in_nanoseconds("its inverse", &|word| {
        black_box(bwt::invert(order, form, word, 0).unwrap()).len()
    });
    in_nanoseconds("its index", &|word| {
        let kind = Kind::Sampled { form, rate: 32.try_into().unwrap() };
        usize::from(black_box(Index::new(order, kind, word)).is_ok())
    });
    enumeration();
    contents();
}

fn gain(order: Order, form: Form, text: &[u8], length: usize) -> f64 {
    let words = || black_box(text).chunks_exact(length);
    let ours = |word| bwt::transform(order, form, word).unwrap().column;
    assert!(
        words().all(|word| ours(word) == by_comparisons(order, form, word)),
        "the transforms differ"
    );
    let [plain, ours] = common::race([
        &|| words().map(|word| black_box(by_comparisons(order, form, word)).len()).sum(),
        &|| words().map(|word| black_box(ours(word)).len()).sum(),
    ]);
    plain / ours
}

/// Each cycle is written out often enough for its rotations to be slices of the word's length.
fn by_comparisons(order: Order, form: Form, word: &[u8]) -> Vec<u8> {
    let (mut unrolled, mut starts) =
        (Vec::with_capacity(4 * word.len()), Vec::with_capacity(word.len()));
    let mut add = |cycle: &[u8]| {
        let first = unrolled.len();
        starts.extend(first + 1..=first + cycle.len());
        while unrolled.len() < first + cycle.len() + word.len() {
            unrolled.extend_from_slice(cycle);
        }
    };
    match form {
        Form::Plain => add(word),
        Form::Bijective => Scanner::new()
            .factorize(order, word)
            .flat_map(Run::factors)
            .for_each(|factor| add(&word[factor])),
    }
    let rotation = |start: usize| &unrolled[start..start + word.len()];
    starts.sort_unstable_by(|&left, &right| match order {
        Order::Lexicographic => rotation(left).cmp(rotation(right)),
        Order::Alternating => {
            let difference =
                rotation(left).iter().zip(rotation(right)).position(|(left, right)| left != right);
            difference.map_or(Ordering::Equal, |at| {
                order.at(at, unrolled[left + at].cmp(&unrolled[right + at]))
            })
        }
    });
    starts.iter().map(|start| unrolled[start - 1]).collect()
}

fn enumeration() {
    println!(
        "\n| alphabet, length | textbook Lyndon, ns/word | Lyndon | Galois |\n| --- |{}",
        " ---: |".repeat(3)
    );
    for (alphabet, length) in [(&b"ab"[..], 28), (b"abcd", 13)] {
        let selection = || Selection::of_length(alphabet.len(), length);
        let count = selection().count().unwrap() as usize;
        let ours = |order| {
            let (mut words, mut seen) = (selection().enumerate(order, |rank| alphabet[rank]), 0);
            while black_box(words.next_word()).is_some() {
                seen += 1;
            }
            assert_eq!(seen, count);
            seen
        };
        let textbook = || {
            let seen = textbook_lyndon_words(alphabet[alphabet.len() - 1], length);
            assert_eq!(seen, count);
            seen
        };
        let [textbook, lyndon, galois] =
            common::race([&textbook, &|| ours(Order::Lexicographic), &|| ours(Order::Alternating)]);
        let time = textbook * 1e9 / count as f64;
        println!(
            "| {}, {length} | {time:.1} | {:.2} × | {:.2} × |",
            alphabet.len(),
            lyndon / textbook,
            galois / textbook
        );
    }
}

fn contents() {
    println!(
        "\n| content | order | ns/word | against all words of 28 letters | ns/word over n² |\n| --- | --- |{}",
        " ---: |".repeat(3)
    );
    let all = Selection::of_length(2, 28);
    for content in [&[14, 14][..], &[445, 1, 1], &[40, 3, 2]] {
        let selection = Selection::of_content(content.to_vec());
        for order in [Order::Lexicographic, Order::Alternating] {
            let [plain, ours] = common::race([&|| list(order, &all), &|| list(order, &selection)]);
            let plain = plain * 1e9 / all.count().unwrap() as f64;
            let ours = ours * 1e9 / selection.count().unwrap() as f64;
            println!(
                "| {content:?} | {} | {ours:.0} | {:.1} × | {:.2} |",
                common::kind(order),
                ours / plain,
                ours / content.iter().sum::<usize>().pow(2) as f64
            );
        }
    }
}

fn list(order: Order, selection: &Selection) -> usize {
    let (mut words, mut seen) = (selection.enumerate(order, |rank| b'a' + rank as u8), 0);
    while black_box(words.next_word()).is_some() {
        seen += 1;
    }
    assert_eq!(selection.count(), Some(seen as u128));
    seen
}

/// Duval's loop over the letters from `a` to `greatest`.
fn textbook_lyndon_words(greatest: u8, length: usize) -> usize {
    let (mut word, mut seen) = (vec![b'a' - 1], 0);
    while let Some(last) = word.last_mut() {
        *last += 1;
        let period = word.len();
        if period == length {
            black_box(&word);
            seen += 1;
        }
        while word.len() < length {
            word.push(word[word.len() - period]);
        }
        while word.last() == Some(&greatest) {
            word.pop();
        }
    }
    seen
}
