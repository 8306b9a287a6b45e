//! The run-length index with walks of a few rows, and with positions beyond 32 bits.

use proptest::prelude::*;

use crate::bwt::Form;
use crate::grammar::tests::repetitive_words;
use crate::index::{Body, Index, Kind};
use crate::rank::RankQuery;
use crate::testing::{ORDERS, seeded};
use crate::{Config, Method, Order};

fn by(method: Method, text: &[u8], order: Order) -> Index<'static> {
    Config { method, ..Config::default() }.index(order, Kind::RunLength, text, None).unwrap()
}

proptest! {
    #![proptest_config(seeded(600, 1))]

    #[test]
    fn the_grammar_and_the_sort_give_the_same_tables(words in repetitive_words(), copies in 1..4usize) {
        let text = words.concat().repeat(copies);
        for order in ORDERS {
            prop_assert!(by(Method::Sort, &text, order).tables() == by(Method::Grammar, &text, order).tables());
        }
    }

    #[test]
    fn the_stored_and_the_unpacked_runs_give_the_ranks_of_the_column(words in repetitive_words(), copies in 1..4usize) {
        // The long run makes the chunks wide, so that some have more runs than one comparison takes.
        let text = [words.concat().repeat(copies), vec![b'z'; 900]].concat();
        let column = crate::bwt::transform(Order::Alternating, Form::Plain, &text).unwrap().column;
        let Body::RunLength(mut body) = by(Method::Sort, &text, Order::Alternating).body else { panic!() };
        for unpacked in [None, Some(super::unpacked::unpack(&body.layout.bytes, &body.ranks).unwrap())] {
            body.unpacked.bytes = unpacked.into();
            for byte in [text[0], b'z', b'?'] {
                let (total, mut rank) = (column.iter().filter(|&&other| other == byte).count(), 0);
                for (row, &last) in column.iter().enumerate() {
                    let mut queries = [RankQuery { byte, places: [row, column.len()] }];
                    body.rank_all(&mut queries, &mut Vec::new());
                    prop_assert_eq!(queries[0].places, [rank, total]);
                    rank += usize::from(last == byte);
                }
            }
        }
    }

    /// A bijective index takes part too, because its corrections give a pattern several ranges of rows.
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
        let bijective = Kind::Sampled { form: Form::Bijective, rate: Kind::default().rate() };
        let both_kinds = |order| [by(Method::Grammar, &text, order), Index::new(order, bijective, &text).unwrap()];
        for index in ORDERS.into_iter().flat_map(both_kinds) {
            let (mut found, mut parts) = (index.occurrences(&[pattern.clone().into()]).unwrap().remove(0), Vec::new());
            while found.count() > part_size {
                parts.push(found.take(part_size));
            }
            prop_assert!(parts.iter().all(|part| part.count() == part_size));
            prop_assert_eq!(found.clone().take(part_size).count(), found.count());
            parts.push(found);
            parts.chunks_mut(turn + 1).for_each(<[_]>::reverse);
            let mut located = Vec::new();
            for part in parts.chunks(1) {
                let positions = index.positions(part).unwrap().remove(0);
                prop_assert_eq!(positions.len(), part[0].count());
                located.extend(positions);
            }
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
    use crate::index::{Options, Width};

    let (root, copies) = (b"banana", 1 << 33);
    for order in ORDERS {
        let mut runs = SampledRuns::by_sorting(order, root).unwrap();
        (runs.roots.repeats, runs.row) = (copies, runs.row * copies);
        let options =
            Options { order, kind: Kind::RunLength, width: Width::for_length(6 * copies) };
        let index = super::build::from_runs(&runs, options, usize::MAX).unwrap();
        assert_eq!((index.len(), options.width.bytes()), (6 * copies, 5));
        assert_eq!(index.count_many(&["ana", "nab", "bb"]), Ok(vec![2 * copies, copies - 1, 0]));
        // The rows of `nan` and `anan` hold the copies in opposite orders, if the order is alternating.
        let located = ["nan", "anan"].map(|pattern| {
            let part = index.occurrences(&[pattern.as_bytes().into()]).unwrap()[0].take(1);
            index.positions(&[part]).unwrap()[0][0]
        });
        let last_copy = if order == Order::Alternating { 6 * (copies - 1) } else { 0 };
        assert_eq!(located, [2, last_copy + 1]);
    }
}

/// The pattern's rows are one run with one sample. Were each part to walk from there, this would take hours.
#[test]
fn the_parts_of_one_long_run_are_located_in_linear_time() {
    let text = [vec![b'a'; 2_000_000], vec![b'b']].concat();
    for order in ORDERS {
        let index = by(Method::Auto, &text, order);
        let (mut found, mut sum) = (index.occurrences(&[b"aa".into()]).unwrap().remove(0), 0);
        while found.count() > 0 {
            sum += index.positions(&[found.take(10)]).unwrap()[0].iter().sum::<usize>();
        }
        assert_eq!(sum, (0..1_999_999).sum());
    }
}
