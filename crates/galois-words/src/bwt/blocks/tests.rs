//! The transforms in tiny blocks, against those in memory. `tests/library/` holds the latter against the definition.

use std::num::NonZeroUsize;

use proptest::prelude::*;

use super::{Blocks, Inverse, Limits};
use crate::bwt::{self, Form, Transform};
use crate::testing::{ORDERS, nested_repeats, seeded, words_up_to};
use crate::{Error, Order, words};

const FORMS: [Form; 2] = [Form::Plain, Form::Bijective];

/// Blocks of up to `length` bytes.
pub fn blocks_of(
    order: Order,
    form: Form,
    text: &[u8],
    length: usize,
    threads: usize,
) -> Blocks<'_> {
    Blocks::new(order, form, text, Limits::of_length(length), threads.try_into().unwrap())
}

/// The slices begin as noise, as those of a file that is used again would.
fn run(blocks: &Blocks, length: usize) -> Transform<Vec<u8>> {
    let (mut column, mut bits) = (vec![0xa5; length], vec![0x5a; length.div_ceil(8)]);
    let row = blocks.transform(&mut column, &mut bits, &|_| {}).unwrap();
    Transform { column, row }
}

fn restore(
    order: Order,
    form: Form,
    transform: &Transform<Vec<u8>>,
    memory: usize,
) -> Result<Vec<u8>, Error> {
    let inverse = Inverse::new(
        bwt::inverse::OfColumn::new(order, form, &transform.column, transform.row).unwrap(),
        memory,
    );
    let (mut text, mut scratch) =
        (vec![0xa5; transform.column.len()], vec![0x5a; inverse.scratch_length()]);
    inverse.restore(&mut text, &mut scratch, &|_| {}).map(|()| text)
}

#[test]
fn all_short_words_at_all_short_block_lengths() {
    for word in words_up_to(b"ab", 10).chain(words_up_to(&[0x00, 0x80, 0xff], 6)) {
        for (order, form) in ORDERS.into_iter().flat_map(|order| FORMS.map(|form| (order, form))) {
            let expected = bwt::transform(order, form, &word).unwrap();
            for length in 1..=5 {
                let found = run(&blocks_of(order, form, &word, length, 1), word.len());
                assert_eq!(found, expected, "{order:?} {form:?} {word:?} {length}");
            }
            assert_eq!(restore(order, form, &expected, 0).unwrap(), word);
        }
    }
}

fn assert_as_in_memory(text: &[u8], blocks: usize, threads: usize) {
    for (order, form) in ORDERS.into_iter().flat_map(|order| FORMS.map(|form| (order, form))) {
        let expected = bwt::transform(order, form, text).unwrap();
        let by_length = Limits::of_length(text.len() / blocks + 1);
        for limits in [by_length, Limits::of_memory(order, text, 8 * text.len() / blocks)] {
            let blocks = Blocks::new(order, form, text, limits, threads.try_into().unwrap());
            assert!(
                run(&blocks, text.len()) == expected,
                "{order:?} {form:?} in {} blocks",
                blocks.blocks.len()
            );
        }
        let memory = [0, text.len() / 4, usize::MAX][threads - 1];
        assert!(restore(order, form, &expected, memory).unwrap() == text, "{order:?} {form:?}");
    }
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
    let run = |byte: u8| vec![byte; 9000];
    let fibonacci = words::fibonacci().take(40_000).collect();
    for (text, threads) in [
        run(b'a'),
        [run(b'a'), vec![b'b'], run(b'a')].concat(),
        [run(b'b'), run(b'a'), run(b'c')].concat(),
        fibonacci,
    ]
    .iter()
    .zip([1, 2, 3, 2])
    {
        assert_as_in_memory(text, 9, threads);
    }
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
        let factor = |number: usize| {
            let mut bytes = vec![255; width];
            bytes[..3].copy_from_slice(
                &[number >> 14, 128 + (number >> 7) % 128, 128 + number % 128]
                    .map(|byte| byte as u8),
            );
            bytes
        };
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
        let blocks = Blocks::new(order, form, text, limits, NonZeroUsize::MIN).blocks.len() as f64;
        let found = blocks * MEMORY as f64 / LENGTH as f64;
        assert!((found / stated - 1.0).abs() < 0.03, "{found} for {stated}");
    }
}

#[test]
fn a_column_that_no_word_has_is_refused() {
    let transform = Transform { column: b"ab".into(), row: 0 };
    assert_eq!(
        restore(Order::Lexicographic, Form::Plain, &transform, 0),
        Err(Error::NotATransform)
    );
}
