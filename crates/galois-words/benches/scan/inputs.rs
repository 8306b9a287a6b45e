//! The inputs, from the ordinary to the worst known.

use std::iter::repeat_n;

use galois_words::{Order, words};

use crate::common::{descending_numbers, random, real_text};

/// What an input's speed is held against.
#[derive(Clone, Copy)]
pub enum Baseline {
    Read,
    Duval,
    PaperEngine,
}

pub struct Input {
    pub name: &'static str,
    pub baseline: Baseline,
    pub build: fn(Order, usize) -> Vec<u8>,
}

pub fn all() -> Vec<Input> {
    use Baseline::{Duval, PaperEngine, Read};
    let input = |name, baseline, build| Input { name, baseline, build };
    vec![
        input("HTML", Read, |_, n| real_text(n)),
        input("random DNA", Read, |_, n| random(b"ACGT", n)),
        input("random protein", Read, |_, n| random(b"ACDEFGHIKLMNPQRSTVWY", n)),
        input("random binary", Read, |_, n| random(b"ab", n)),
        input("Fibonacci", Duval, |_, n| words::fibonacci().take(n).collect()),
        input("Thue-Morse", Duval, |_, n| words::thue_morse().take(n).collect()),
        input("period-doubling", Duval, |_, n| words::period_doubling().take(n).collect()),
        input("one letter", Duval, |_, n| vec![b'a'; n]),
        input("(aba)^k c", Duval, |_, n| [&b"aba".repeat((n - 1) / 3)[..], b"c"].concat()),
        input("zero runs", Duval, |_, n| zero_runs(n)),
        input("descending numbers", Duval, |_, n| descending_numbers(n)),
        input("descending words", Duval, |_, n| descending_words(n)),
        input("cut every 4", PaperEngine, |order, n| dense_cuts(order, Padding::None, n)),
        input("cut every 8", PaperEngine, |order, n| dense_cuts(order, Padding::NearMisses(1), n)),
        input("cut every 13", PaperEngine, |order, n| dense_cuts(order, Padding::Shared(9), n)),
        input("cut every 24", PaperEngine, |order, n| dense_cuts(order, Padding::NearMisses(5), n)),
        input("cut every 400", PaperEngine, |order, n| {
            dense_cuts(order, Padding::NearMisses(99), n)
        }),
        input("near-copies of 16", PaperEngine, |order, n| near_misses(order, &[16], n)),
        input("near-copies of 65", PaperEngine, |order, n| near_misses(order, &[65], n)),
        input("near-copies, mixed", PaperEngine, |order, n| {
            near_misses(order, &[12, 15, 16, 17, 24, 33], n)
        }),
    ]
}

/// Distinct words of 3 to 16 letters, a line each, as `sort -r` leaves them.
fn descending_words(length: usize) -> Vec<u8> {
    let lengths: Vec<usize> = (3..=16).collect();
    let mut letters = words::random(b"eeeeeettttaaaaooooiiinnnssshhrrdllcumwfgypbvk", 1);
    let word = |length| letters.by_ref().take(length).chain(*b"\n").collect();
    let mut lines: Vec<Vec<u8>> = words::random(&lengths, 2).map(word).take(length / 10).collect();
    lines.sort_unstable_by(|left, right| right.cmp(left));
    lines.dedup();
    lines.concat()
}

/// Random bytes and runs of zeros in turn, each up to 4 KiB long.
fn zero_runs(length: usize) -> Vec<u8> {
    let mut bytes = random(&(0..=255).collect::<Vec<_>>(), length);
    let run_lengths: Vec<usize> = (1..=4096).collect();
    let mut run_lengths = words::random(&run_lengths, 2);
    let mut offset = 0;
    while let Some(run) = run_lengths.next()
        && let Some(zeros) = bytes.get_mut(offset..offset + run)
    {
        zeros.fill(0);
        offset += run + run_lengths.next().unwrap_or(0);
    }
    bytes
}

/// What makes a factor longer than its first byte and its counter.
#[derive(Clone, Copy)]
enum Padding {
    None,
    /// So many bytes before the counter, which neighbouring factors then share.
    Shared(usize),
    /// So many groups of four after the counter, each of which matches the start for three bytes.
    NearMisses(usize),
}

/// Distinct factors in descending order, each with a least first byte and a 3-digit counter.
fn dense_cuts(order: Order, padding: Padding, length: usize) -> Vec<u8> {
    const BASE: usize = 190;
    let mut bytes = Vec::new();
    for number in (0..64 * BASE.pow(3)).rev() {
        let start = bytes.len();
        if start >= length {
            break;
        }
        let push_digit = |bytes: &mut Vec<u8>, digit: usize| {
            let is_reversed = order == Order::Alternating && (bytes.len() - start) % 2 == 1;
            bytes.push(if is_reversed { 255 - digit as u8 } else { 64 + digit as u8 });
        };
        let first = (number / BASE.pow(3)) as u8;
        bytes.push(first);
        if let Padding::Shared(count) = padding {
            bytes.extend(repeat_n(b'x', count));
        }
        for place in [BASE * BASE, BASE, 1] {
            push_digit(&mut bytes, number / place % BASE);
        }
        if let Padding::NearMisses(count) = padding {
            for _ in 0..count {
                bytes.extend_from_within(start..start + 3);
                push_digit(&mut bytes, BASE);
            }
        }
    }
    bytes.truncate(length);
    bytes
}

/// A periodic start, then short copies of it that each lose at their last byte. Every position that
/// can match the start does, for up to one of `match_lengths`, chosen at random.
fn near_misses(order: Order, match_lengths: &[usize], length: usize) -> Vec<u8> {
    let period: &[u8] = if order == Order::Alternating { b"az" } else { b"a" };
    let piece = |matched: usize| period.iter().copied().cycle().take(matched).chain(*b"m");
    piece(100).chain(words::random(match_lengths, 3).flat_map(piece)).take(length).collect()
}
