//! The run-length index with walks of a few rows, and with positions beyond 32 bits.

use proptest::prelude::*;

use super::RunLengthBuilder;
use crate::Order;
use crate::bwt::ByGrammar;
use crate::grammar::tests::{repetitive_words, seeded};
use crate::index::{Index, Options};

const ORDERS: [Order; 2] = [Order::Alternating, Order::Lexicographic];

fn by_grammar(text: &[u8], order: Order) -> Index<'static> {
    let builder = RunLengthBuilder::by_grammar(text, Options::run_length(order), ByGrammar::new());
    builder.unwrap().build().unwrap().index
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_grammar_and_the_sort_give_the_same_tables(words in repetitive_words(), copies in 1..4usize) {
        let text = words.concat().repeat(copies);
        for order in ORDERS {
            let sorted = RunLengthBuilder::by_sorting(&text, Options::run_length(order)).unwrap();
            prop_assert!(sorted.build().unwrap().index.tables() == by_grammar(&text, order).tables());
        }
    }

    #[test]
    fn the_parts_of_a_frequent_pattern_are_located_in_any_order(
        words in repetitive_words(),
        copies in 1..4usize,
        (start, length) in (any::<prop::sample::Index>(), 1..6usize),
        (part_size, turn) in (1..40usize, 0..5usize),
    ) {
        let text = words.concat().repeat(copies);
        let pattern = Vec::from_iter(text.iter().cycle().skip(start.index(text.len())).take(length).copied());
        let expected = Vec::from_iter((0..text.len()).filter(|&at| text[at..].starts_with(&pattern)));
        for order in ORDERS {
            let index = by_grammar(&text, order);
            let (mut found, mut parts) = (index.find_many(&[&pattern]).remove(0).unwrap(), Vec::new());
            while found.count() > part_size {
                parts.push(found.take(part_size));
            }
            parts.push(found);
            parts.chunks_mut(turn + 1).for_each(<[_]>::reverse);
            let located = parts.iter().flat_map(|part| index.locate_found([part]).remove(0).unwrap());
            let mut located = Vec::from_iter(located);
            located.sort_unstable();
            prop_assert_eq!(&located, &expected);
        }
    }
}

/// A power has the runs of its root, only longer, so the test needs no long text.
#[test]
#[cfg(target_pointer_width = "64")]
fn a_power_of_more_than_32_bits_is_counted_and_located() {
    use crate::bwt::SampledRuns;

    let (root, copies) = (b"banana", 1 << 33);
    for order in ORDERS {
        let mut runs = SampledRuns::by_sorting(order, root).unwrap();
        (runs.roots.repeats, runs.row) = (copies, runs.row * copies);
        let index =
            RunLengthBuilder::of_runs(runs, Options::run_length(order)).build().unwrap().index;
        assert_eq!((index.len(), index.options().width.bytes()), (6 * copies, 5));
        assert_eq!(
            index.count_many(&["ana", "nab", "bb"]),
            [Ok(2 * copies), Ok(copies - 1), Ok(0)]
        );
        // The rows of `nan` and `anan` hold the copies in opposite orders, if the order is alternating.
        let located = ["nan", "anan"].map(|pattern| {
            let part = index.find_many(&[pattern]).remove(0).unwrap().take(1);
            index.locate_found([&part]).remove(0).unwrap()[0]
        });
        let last_copy = if order == Order::Alternating { 6 * (copies - 1) } else { 0 };
        assert_eq!(located, [2, last_copy + 1]);
    }
}
