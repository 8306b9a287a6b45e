//! The inputs, from the ordinary to the worst known.

use std::iter::repeat_n;

use galois_words::{Order, words};

use crate::common::{random, real_text};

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
        input("cut every 4", PaperEngine, |order, n| dense_cuts(order, 0, n)),
        input("cut every 13", PaperEngine, |order, n| dense_cuts(order, 9, n)),
        input("cut every 70", PaperEngine, |order, n| dense_cuts(order, 66, n)),
        input("survivors, 3", PaperEngine, |order, n| near_misses(order, &[2], n)),
        input("survivors, 17", PaperEngine, |order, n| near_misses(order, &[16], n)),
        input("survivors, 34", PaperEngine, |order, n| near_misses(order, &[33], n)),
        input("survivors, mixed", PaperEngine, |order, n| {
            near_misses(order, &[12, 15, 16, 17, 24, 33], n)
        }),
    ]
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

/// Distinct factors in descending order: a least byte, `padding` shared bytes, a 3-byte counter.
fn dense_cuts(order: Order, padding: usize, length: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(length + padding + 4);
    for first in (0..64).rev() {
        for counter in (0..192 * 192 * 192u32).rev() {
            if bytes.len() >= length {
                bytes.truncate(length);
                return bytes;
            }
            bytes.push(first);
            bytes.extend(repeat_n(b'x', padding));
            for (index, digit) in
                [counter / 192 / 192, counter / 192 % 192, counter % 192].into_iter().enumerate()
            {
                let reversed = order == Order::Alternating && (1 + padding + index) % 2 == 1;
                bytes.push(if reversed { 255 - digit as u8 } else { 64 + digit as u8 });
            }
        }
    }
    panic!("too few factors for {length} bytes");
}

/// A periodic start, then short copies of it that each lose at their last byte. Every position that
/// can match the start does, for up to one of `match_lengths`, chosen at random.
fn near_misses(order: Order, match_lengths: &[usize], length: usize) -> Vec<u8> {
    let period: &[u8] = if order == Order::Alternating { b"az" } else { b"a" };
    let piece = |matched: usize| period.iter().copied().cycle().take(matched).chain(*b"m");
    piece(100).chain(words::random(match_lengths, 3).flat_map(piece)).take(length).collect()
}
