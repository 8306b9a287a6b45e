//! The transforms through the grammar against sorting, with windows and parts so small that the grammar's
//! speed tricks act on short words.

use proptest::prelude::*;

use super::{CircularWord, Form, RunLengthTransform};
use crate::Order::{self, Alternating, Lexicographic};
use crate::bwt;
use crate::grammar::tests::{repetitive_words, seeded, tiny};
use crate::grammar::{Forest, Settings};

fn column(runs: &RunLengthTransform) -> Vec<u8> {
    let column = runs.column().unwrap();
    assert_eq!(runs.runs().len(), bwt::count_runs(&column));
    column
}

fn assert_same_transforms(order: Order, text: &[u8], settings: Settings) {
    let word = CircularWord::whole(order, text);
    for (form, forest) in [
        (Form::Bijective, Forest::of_text(order, text, settings)),
        (Form::Plain, Forest::of_rotation(order, text, word.roots, word.turn, settings)),
    ] {
        let runs = forest.unwrap().transform().unwrap();
        let found = bwt::Transform { column: column(&runs), row: runs.row() };
        assert_eq!(found, form.sort(order, text).unwrap(), "{order:?} {form:?}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn both_methods_give_the_same_transforms(words in repetitive_words(), settings in tiny()) {
        for order in [Alternating, Lexicographic] {
            assert_same_transforms(order, &words.concat(), settings);
            assert_same_transforms(order, words.last().unwrap(), settings);
        }
    }

    #[test]
    fn both_methods_give_the_same_extended_transform(mut words in repetitive_words(), settings in tiny()) {
        words.extend([Vec::new(), words[words.len() / 2].clone()]);
        let text = words.concat();
        let places = Vec::from_iter(words.iter().scan(0, |end, word| Some(std::mem::replace(end, *end + word.len())..*end)));
        for order in [Alternating, Lexicographic] {
            let circles = places.iter().map(|place| CircularWord::new(order, &text, place.clone()));
            let forest = Forest::of_rotations(order, &text, circles.map(|word| (word.roots, word.turn)), settings);
            let rotations = bwt::LeastRotations::new(order, &text, places.iter().cloned()).unwrap();
            let sorted = Form::Bijective.sort(order, &Vec::from_iter(rotations.joined(&text)).concat()).unwrap();
            prop_assert_eq!(column(&forest.unwrap().transform().unwrap()), sorted.column);
        }
    }
}
