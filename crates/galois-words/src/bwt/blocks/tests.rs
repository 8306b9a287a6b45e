//! The transforms in tiny blocks, against those in memory. `tests/library/` holds the latter against the definition.

use itertools::iproduct;
use proptest::prelude::*;

use super::{Blocks, Inverse, Limits};
use crate::bwt::inverse::OfColumn;
use crate::bwt::{self, Form, Transform};
use crate::testing::{ORDERS, nested_repeats, seeded, words_up_to};
use crate::{Error, Order, words};

/// Blocks of up to `size` bytes.
pub fn blocks_of(order: Order, form: Form, text: &[u8], size: usize, threads: usize) -> Blocks<'_> {
    Blocks::new(order, form, text, Limits::of_length(size), threads)
}

fn restore(bwt: OfColumn, memory: usize) -> Result<Vec<u8>, Error> {
    let inverse = Inverse::new(bwt, memory);
    let mut space = vec![0xa5; inverse.scratch_length()];
    inverse.restore(&mut space, &|_| {}).map(|()| space[..bwt.column.len()].into())
}

/// Checks each transform within each of the `limits`, and its inverse in a memory that depends on the `threads`. The space
/// begins as noise, as a file that is used again would.
fn assert_within(text: &[u8], limits: impl Fn(Order) -> Vec<Limits>, threads: usize) {
    for (order, form) in iproduct!(ORDERS, [Form::Plain, Form::Bijective]) {
        let expected = bwt::transform(order, form, text).unwrap();
        let case = format!("{order:?} {form:?} {:?}", &text[..text.len().min(12)]);
        for limits in limits(order) {
            let mut space = vec![0xa5; text.len() + text.len().div_ceil(8)];
            let blocks = Blocks::new(order, form, text, limits, threads);
            let row = blocks.transform(&mut space, &|_| {}).unwrap();
            let found = Transform { column: space[..text.len()].to_vec(), row };
            assert!(found == expected, "{case} in {} blocks", blocks.blocks.len());
        }
        let bwt = OfColumn::new(order, form, &expected.column, expected.row).unwrap();
        let memory = [0, text.len() / 4, usize::MAX][threads - 1];
        assert!(restore(bwt, memory).unwrap() == text, "{case}");
    }
}

#[test]
fn all_short_words_at_all_short_block_lengths() {
    for word in words_up_to(b"ab", 10).chain(words_up_to(&[0x00, 0x80, 0xff], 6)) {
        assert_within(&word, |_| (1..=5).map(Limits::of_length).collect(), 1);
    }
}

fn assert_as_in_memory(text: &[u8], blocks: usize, threads: usize) {
    let by_length = Limits::of_length(text.len() / blocks + 1);
    let limits = |order| vec![by_length, Limits::of_memory(order, text, 8 * text.len() / blocks)];
    assert_within(text, limits, threads);
}

proptest! {
    #![proptest_config(seeded(150, 8))]

    #[test]
    fn nested_repeats_and_their_powers(root in nested_repeats(0..3u8), exponent in 1..4usize, blocks in 1..12usize, threads in 1..=3usize) {
        assert_as_in_memory(&root.repeat(exponent), blocks, threads);
    }

    #[test]
    fn dense_cuts(lines in prop::collection::vec(("[a-c]{0,7}", 1..4usize), 1..600), blocks in 1..12usize, threads in 1..=3usize) {
        let mut lines: Vec<_> = lines.into_iter().map(|(line, copies)| format!("\n{line}").repeat(copies)).collect();
        lines.sort_by(|left, right| right.cmp(left));
        assert_as_in_memory(lines.concat().as_bytes(), blocks, threads);
    }

    #[test]
    fn any_bytes(text in prop::collection::vec(any::<u8>(), 0..3000), blocks in 1..7usize, threads in 1..=3usize) {
        assert_as_in_memory(&text, blocks, threads);
    }
}

/// Thousands of finished rotations fall into one gap, and its counter has one byte.
#[test]
fn counters_overflow() {
    let [a, b, c] = [b'a', b'b', b'c'].map(|byte| vec![byte; 9000]);
    assert_as_in_memory(&a, 9, 1);
    assert_as_in_memory(&[&a[..], b"b", &a].concat(), 9, 2);
    assert_as_in_memory(&[b, a, c].concat(), 9, 3);
    assert_as_in_memory(&Vec::from_iter(words::fibonacci().take(40_000)), 9, 2);
}

#[test]
fn a_piece_may_hold_every_pair_of_bytes() {
    let all_bytes: Vec<u8> = (0..=255).collect();
    let pairs = Vec::from_iter((0..=u16::MAX).flat_map(u16::to_be_bytes));
    let noise: Vec<u8> = words::random(&all_bytes, 1).take(999).collect();
    assert_as_in_memory(&[&pairs[..], &pairs, &noise, &pairs, &pairs].concat(), 2, 2);
}

#[test]
fn there_are_as_many_blocks_as_the_manual_says() {
    const LENGTH: usize = 900_000;
    const MEMORY: usize = 100_000;
    // Distinct Lyndon words of one width, descending.
    let short_factors = |width: usize| -> Vec<u8> {
        let digits = |number: usize| [number >> 14, 128 + (number >> 7) % 128, 128 + number % 128];
        let factor =
            |number| [&digits(number).map(|byte| byte as u8)[..], &vec![255; width - 3]].concat();
        (0..LENGTH / width).rev().flat_map(factor).collect()
    };
    let noise: Vec<u8> = words::random(&Vec::from_iter(0..=255), 1).take(LENGTH).collect();
    for (order, form, text, stated) in [
        (Order::Lexicographic, Form::Plain, &noise, 6.6),
        (Order::Alternating, Form::Plain, &noise, 8.1),
        (Order::Lexicographic, Form::Bijective, &short_factors(9), 10.5),
        (Order::Lexicographic, Form::Bijective, &short_factors(4), 84.0 / 4.0),
        (Order::Lexicographic, Form::Bijective, &short_factors(3), 28.0),
    ] {
        let limits = Limits::of_memory(order, text, MEMORY + LENGTH / 64);
        let blocks = Blocks::new(order, form, text, limits, 1).blocks.len() as f64;
        let found = blocks * MEMORY as f64 / LENGTH as f64;
        assert!((found / stated - 1.0).abs() < 0.03, "{found} for {stated}");
    }
}

#[test]
fn a_column_that_no_word_has_is_refused() {
    let bwt = OfColumn::new(Order::Lexicographic, Form::Plain, b"ab", 0).unwrap();
    assert_eq!(restore(bwt, 0), Err(Error::NotATransform));
}
