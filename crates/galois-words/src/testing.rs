//! The words and settings that the unit tests of several modules share.

use itertools::{Itertools, repeat_n};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Order;

pub const ORDERS: [Order; 2] = [Order::Alternating, Order::Lexicographic];

/// The settings of a property test that tries the same `cases` on every run.
pub fn seeded(cases: u32, seed: u64) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(seed);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// All words over `alphabet` of up to `longest` letters.
pub fn words_up_to(alphabet: &[u8], longest: usize) -> impl Iterator<Item = Vec<u8>> {
    let words = |length| repeat_n(alphabet.iter().copied(), length).multi_cartesian_product();
    (0..=longest).flat_map(words)
}

/// Powers and concatenations of powers, to any depth, with odd and even periods.
pub fn nested_repeats(letter: impl Strategy<Value = u8> + 'static) -> BoxedStrategy<Vec<u8>> {
    let power = |(parts, exponent, extra): (Vec<Vec<u8>>, usize, usize)| {
        let root = parts.concat();
        let length = (root.len() * exponent + extra).min(3000);
        root.into_iter().cycle().take(length).collect()
    };
    let nest =
        move |part| (prop::collection::vec(part, 1..4), 1..14usize, 0..40usize).prop_map(power);
    prop::collection::vec(letter, 1..6).prop_recursive(4, 24, 3, nest).boxed()
}

/// Zeros for tests of positions beyond 32 bits. Only the pages that a test writes to take memory.
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
pub fn sparse_zeros(length: usize) -> memmap2::MmapMut {
    memmap2::MmapOptions::new().len(length).no_reserve_swap().map_anon().unwrap()
}
