//! The transforms through the grammar against sorting, with windows and parts so small that the grammar's
//! speed tricks act on short words.

use proptest::prelude::*;

use super::jobs::OfText;
use super::{CircularWord, Column, Form};
use crate::Order::{self, Alternating, Lexicographic};
use crate::grammar::runs::RunColumn;
use crate::grammar::tests::{repetitive_words, tiny};
use crate::grammar::{Forest, Source, Stop};
use crate::plan::{Fallback, GrammarLimits, Work};
use crate::testing::{ORDERS, seeded};
use crate::{Config, Method, bwt, words};

fn by_sorting() -> Config<'static> {
    Config { method: Method::Sort, ..Config::default() }
}

/// Reads the column in pieces, the last of which reaches beyond its end.
fn column(runs: &RunColumn) -> Vec<u8> {
    let length = runs.column_length();
    let (mut column, size) = (vec![b'?'; length + 40], [31, 33, 4096][length % 3]);
    for (index, piece) in column.chunks_mut(size).enumerate() {
        runs.read_at(index * size, piece);
    }
    assert_eq!(column.split_off(length), [b'?'; 40]);
    assert_eq!(runs.runs().len(), bwt::count_runs(&column));
    column
}

fn assert_same_transforms(source @ Source { order, text, .. }: Source) {
    let word = CircularWord::whole(order, text);
    for (form, forest) in [
        (Form::Bijective, Forest::of_text(source)),
        (Form::Plain, Forest::of_rotation(source, word.roots, word.turn)),
    ] {
        let runs = forest.unwrap().transform().unwrap();
        let sorted = by_sorting().transform(order, form, text).unwrap();
        let expected = (sorted.column.into_vec().unwrap(), sorted.row);
        assert_eq!((column(&runs), runs.row), expected, "{order:?} {form:?}");
    }
}

proptest! {
    #![proptest_config(seeded(900, 1))]

    #[test]
    fn both_methods_give_the_same_transforms(words in repetitive_words(), tiny in tiny()) {
        for order in ORDERS {
            assert_same_transforms(Source { order, text: &words.concat(), ..tiny });
            assert_same_transforms(Source { order, text: words.last().unwrap(), ..tiny });
        }
    }

    #[test]
    fn both_methods_give_the_same_extended_transform(mut words in repetitive_words(), tiny in tiny()) {
        words.extend([Vec::new(), words[words.len() / 2].clone()]);
        let text = words.concat();
        let places = Vec::from_iter(words.iter().scan(0, |end, word| Some(std::mem::replace(end, *end + word.len())..*end)));
        for order in ORDERS {
            let circles = places.iter().map(|place| CircularWord::new(order, &text, place.clone()));
            let forest = Forest::of_rotations(Source { order, text: &text, ..tiny }, circles.map(|word| (word.roots, word.turn)));
            let sorted = by_sorting().extended(order, &text, places.iter().cloned()).and_then(Column::into_vec);
            prop_assert_eq!(Ok(column(&forest.unwrap().transform().unwrap())), sorted);
        }
    }
}

/// Why the grammar of `text` gives way to a sort in memory, if it does.
fn stop(order: Order, form: Form, text: &[u8]) -> Option<Stop> {
    let (threads, fallback) = (1.try_into().unwrap(), Fallback::SortInMemory);
    let limits = GrammarLimits { memory: usize::MAX, threads, fallback };
    OfText { order, form, text }.by_grammar(limits).err()
}

/// Copies of 5 kB of random DNA, with a few substitutions in each.
fn copies() -> Vec<u8> {
    let mut text = Vec::from_iter(words::random(b"ACGT", 1).take(5_000)).repeat(100);
    (0..text.len()).step_by(2_347).for_each(|offset| text[offset] = b'N');
    text
}

#[test]
fn only_a_repetitive_text_takes_the_grammar() {
    for text in [copies(), [&vec![b'a'; 500_000][..], b"b"].concat()] {
        assert_eq!(stop(Lexicographic, Form::Bijective, &text), None);
    }
    let noise = Vec::from_iter(words::random(b"ACGT", 1).take(500_000));
    for text in [&[copies(), noise.clone()].concat(), &noise] {
        assert_eq!(stop(Lexicographic, Form::Bijective, text), Some(Stop::SortingIsFaster));
    }
}

/// The sample finds few distinct substrings here, so only the count of the steps can stop the grammar.
#[test]
fn few_words_in_random_order_are_sorted() {
    let text = Vec::from_iter(words::random(&["ab", "aab"], 1).take(400_000).flat_map(str::bytes));
    assert_eq!(stop(Lexicographic, Form::Plain, &text), Some(Stop::SortingIsFaster));
}

/// The same random bytes are worth a grammar among copies, but not among zeros, which are quick to sort.
#[test]
fn runs_of_one_letter_make_sorting_cheaper() {
    let noise = Vec::from_iter(words::random(b"ACGT", 1).take(60_000));
    let after = |filling: &[u8]| [&filling.repeat(940_000 / filling.len())[..], &noise].concat();
    assert_eq!(stop(Lexicographic, Form::Plain, &after(&noise[..1000])), None);
    assert_eq!(stop(Lexicographic, Form::Plain, &after(b"\0")), Some(Stop::SortingIsFaster));
}

/// A plain transform sorts only the root of a power, so the copies are no reason to use the grammar.
#[test]
fn a_power_is_judged_by_its_root() {
    let power = Vec::from_iter(words::random(b"ACGT", 1).take(20_000)).repeat(50);
    assert_eq!(stop(Alternating, Form::Plain, &power), Some(Stop::SortingIsFaster));
    assert_eq!(stop(Alternating, Form::Bijective, &power), None);
    assert_eq!(stop(Alternating, Form::Plain, &copies().repeat(2)), None);
}
