//! The grammar against its definition, and the transforms through it against sorting.

use std::collections::HashSet;

use galois_words::bwt::{self, ByGrammar, Fallback, Form, generic};
use galois_words::grammar::{Error, Grammar, Symbol};
use galois_words::{Order, words};

use crate::definitions::{ORDERS, compare, factors, is_least, words_up_to};

const FORMS: [Form; 2] = [Form::Plain, Form::Bijective];

type Rule = (Vec<u8>, Vec<u8>);

/// The rules of the definition as pairs of words, in the order in which they are first used.
fn defined_rules(order: Order, text: &[u8]) -> Vec<Rule> {
    let (mut stack, mut rules) = (Vec::<Vec<u8>>::new(), Vec::new());
    for &letter in text.iter().rev() {
        let mut word = vec![letter];
        while let Some(top) = stack.pop_if(|top| compare(order, &word, top).is_lt()) {
            let rule = (word.clone(), top.clone());
            if !rules.contains(&rule) {
                rules.push(rule);
            }
            word.extend(top);
        }
        stack.push(word);
    }
    rules
}

fn spelled(grammar: &Grammar, symbol: Symbol) -> Vec<u8> {
    match symbol {
        Symbol::Letter(letter) => vec![letter],
        Symbol::Rule(index) => {
            let (left, right) = grammar.rule(index).unwrap();
            [spelled(grammar, left), spelled(grammar, right)].concat()
        }
    }
}

fn short_words() -> impl Iterator<Item = Vec<u8>> {
    words_up_to(b"ab", 12).chain(words_up_to(b"\0a\xff", 7))
}

#[test]
fn the_rules_and_the_roots_are_those_of_the_definition() {
    for (word, order) in short_words().flat_map(|word| ORDERS.map(|order| (word.clone(), order))) {
        for grammar in
            [Grammar::new(order, &word).unwrap(), Grammar::generic(order, &word).unwrap()]
        {
            let spell = |symbol| spelled(&grammar, symbol);
            let rules =
                Vec::from_iter(grammar.rules().map(|(left, right)| (spell(left), spell(right))));
            assert_eq!(rules, defined_rules(order, &word), "{order:?} {word:?}");
            assert_eq!(Vec::from_iter(grammar.roots().map(spell)), factors(order, &word));
            let words = HashSet::<Vec<u8>>::from_iter(
                rules.iter().map(|(left, right)| [&left[..], right].concat()),
            );
            assert!(words.len() == rules.len() && words.iter().all(|word| is_least(order, word)));
        }
    }
}

#[test]
fn two_galois_words_join_if_the_right_child_of_the_first_is_at_least_the_second() {
    let mut exceptions = Vec::new();
    for (word, order) in short_words().flat_map(|word| ORDERS.map(|order| (word.clone(), order))) {
        for (u, v) in (1..word.len()).map(|middle| word.split_at(middle)) {
            if !(is_least(order, u) && is_least(order, v) && compare(order, u, v).is_lt()) {
                continue;
            }
            let joins = is_least(order, &word) && compare(order, &word, v).is_lt();
            let right_child = factors(order, &u[1..]).pop();
            if right_child.is_none_or(|child| compare(order, child, v).is_ge()) {
                assert!(joins, "{order:?} {u:?} {v:?}");
            } else if !joins {
                exceptions.push((order, word.clone()));
            }
        }
    }
    assert!(exceptions.contains(&(Order::Alternating, b"abab".into())));
    assert!(exceptions.iter().all(|(order, _)| *order == Order::Alternating));
}

#[test]
fn the_right_child_is_the_longest_proper_suffix_that_is_a_galois_word() {
    for (word, order) in short_words().flat_map(|word| ORDERS.map(|order| (word.clone(), order))) {
        let longest = (1..word.len()).map(|start| &word[start..]).find(|end| is_least(order, end));
        assert_eq!(longest, factors(order, word.get(1..).unwrap_or_default()).pop());
    }
}

#[test]
fn short_words_have_the_same_transforms_by_both_methods() {
    for word in short_words() {
        for (order, form) in ORDERS.into_iter().flat_map(|order| FORMS.map(|form| (order, form))) {
            let sorted = form.sort(order, &word).unwrap();
            assert_eq!(
                ByGrammar::new().whole_transform(order, form, &word),
                Ok(sorted),
                "{order:?} {form:?} {word:?}"
            );
        }
    }
}

#[test]
fn deep_trees_need_no_deep_stack() {
    let (a, b) = (vec![b'a'; 300_000], vec![b'b'; 300_000]);
    let texts = [
        [&a[..], b"b"].concat().repeat(2),
        [b"a", &b[..]].concat(),
        [&b"ab".repeat(200_000)[..], b"c"].concat(),
    ];
    let check = move || {
        for (text, order) in texts.iter().flat_map(|text| ORDERS.map(|order| (text, order))) {
            for form in FORMS {
                assert!(
                    ByGrammar::new().whole_transform(order, form, text).unwrap()
                        == form.sort(order, text).unwrap()
                );
            }
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

/// Copies of 5 kB of random DNA, with a few substitutions in each.
fn copies() -> Vec<u8> {
    let mut text = Vec::from_iter(words::random(b"ACGT", 1).take(5_000)).repeat(100);
    (0..text.len()).step_by(2_347).for_each(|offset| text[offset] = b'N');
    text
}

#[test]
fn only_a_repetitive_text_takes_the_grammar() {
    let method = ByGrammar::new().with_fallback(Fallback::SortInMemory);
    let error = |text: &[u8]| method.transform(Order::Lexicographic, Form::Bijective, text).err();
    assert_eq!(error(&copies()), None);
    let noise = Vec::from_iter(words::random(b"ACGT", 1).take(500_000));
    // The run looks repetitive to the sample, and is found out by the count of its rules.
    let run = [&vec![b'a'; 500_000][..], b"b"].concat();
    for text in [&copies()[..50_000], &[copies(), noise.clone()].concat(), &noise, &run] {
        assert_eq!(error(text), Some(Error::SortingIsFaster));
    }
}

/// A plain transform sorts only the root of a power, so the copies are no reason to use the grammar.
#[test]
fn a_power_is_judged_by_its_root() {
    let method = ByGrammar::new().with_fallback(Fallback::SortInMemory);
    let error = |form, text: &[u8]| method.transform(Order::Alternating, form, text).err();
    let power = Vec::from_iter(words::random(b"ACGT", 1).take(20_000)).repeat(50);
    assert_eq!(error(Form::Plain, &power), Some(Error::SortingIsFaster));
    assert_eq!(error(Form::Bijective, &power), None);
    assert_eq!(error(Form::Plain, &copies().repeat(2)), None);
}

#[test]
fn the_automatic_choice_changes_no_result() {
    let text = copies();
    let widened = |bytes: &[u8]| Vec::from_iter(bytes.iter().map(|&byte| 1000 * i32::from(byte)));
    let mut collection = bwt::Collection::default();
    text.chunks(5_000).for_each(|word| collection.push(word).unwrap());
    for order in ORDERS {
        for form in FORMS {
            let sorted = form.sort(order, &text).unwrap();
            let generic = generic::transform(order, form, &widened(&text)).unwrap();
            assert!(generic.column == widened(&sorted.column) && generic.row == sorted.row);
            assert!(form.transform(order, &text).unwrap() == sorted);
        }
        let places = (0..100).map(|word| 5_000 * word..5_000 * (word + 1));
        let rotations = bwt::LeastRotations::new(order, &text, places).unwrap();
        let sorted = Form::Bijective.sort(order, &Vec::from_iter(rotations.joined(&text)).concat());
        let column = sorted.unwrap().column;
        let words = Vec::from_iter(collection.words().map(widened));
        assert!(generic::extended_transform(order, &words).unwrap() == widened(&column));
        assert!(bwt::extended_transform(order, &collection).unwrap() == column);
    }
}

#[test]
fn any_limit_on_memory_gives_the_transform_or_an_error() {
    let (order, text) = (Order::Alternating, copies());
    let sorted = Form::Plain.sort(order, &text).unwrap();
    let within =
        |memory| ByGrammar::new().within(memory).whole_transform(order, Form::Plain, &text);
    let least =
        (0..).step_by(10_000).find(|&memory| within(memory) != Err(Error::OutOfMemory)).unwrap();
    assert!(within(least) == Ok(sorted));
    let rules = Grammar::new(order, &text).unwrap().rules().len();
    assert!((20 * rules..200 * rules).contains(&least), "{least} bytes for {rules} rules");
}

#[test]
fn runs_of_many_lengths_take_little_memory() {
    let text = Vec::from_iter((1..1_000).flat_map(|run| [&vec![b'a'; run][..], b"b"].concat()));
    let found =
        ByGrammar::new().within(500_000).whole_transform(Order::Alternating, Form::Plain, &text);
    assert!(found == Ok(Form::Plain.sort(Order::Alternating, &text).unwrap()));
}

#[test]
fn a_column_is_read_in_pieces_of_any_size() {
    let text = &copies()[..20_000];
    let runs = ByGrammar::new().transform(Order::Alternating, Form::Plain, text).unwrap();
    let column = Form::Plain.sort(Order::Alternating, text).unwrap().column;
    for size in [1, 31, 33, 4_096, 30_000] {
        let mut read = vec![b'?'; 20_040];
        read.chunks_mut(size)
            .enumerate()
            .for_each(|(index, piece)| runs.read_at(index * size, piece));
        assert!(read == [&column[..], &[b'?'; 40]].concat(), "{size}");
    }
}

#[test]
fn threads_change_no_transform() {
    let (text, method) = (copies().repeat(26), ByGrammar::new());
    let text = &text[..text.len() - 1];
    for form in FORMS {
        let on_three = method.with_threads(3.try_into().unwrap());
        let expected = method.whole_transform(Order::Alternating, form, text).unwrap();
        assert!(on_three.whole_transform(Order::Alternating, form, text).unwrap() == expected);
    }
}
