//! The grammar against its definition, and the transforms through it against sorting.

use std::collections::HashSet;

use galois_words::bwt::{self, Form};
use galois_words::grammar::{Grammar, Symbol};
use galois_words::{Config, Error, Method, Order, words};

use crate::bwt::{last_column, sorted_rotations};
use crate::definitions::{ORDERS, compare, factors, is_least, words_up_to};

const FORMS: [Form; 2] = [Form::Plain, Form::Bijective];

fn by(method: Method) -> Config<'static> {
    Config { method, ..Config::default() }
}

fn transform(
    config: Config,
    order: Order,
    form: Form,
    text: &[u8],
) -> Result<(Vec<u8>, usize), Error> {
    let transform = config.transform(order, form, text)?;
    Ok((transform.column.into_vec()?, transform.row))
}

fn assert_as_sorted(config: Config, order: Order, form: Form, text: &[u8]) {
    let sorted = transform(by(Method::Sort), order, form, text).unwrap();
    assert!(
        transform(config, order, form, text) == Ok(sorted),
        "{order:?} {form:?} {:?}",
        text.get(..12)
    );
}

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

/// Seeded words of runs within runs, to a depth of three.
fn nested_runs() -> impl Iterator<Item = Vec<u8>> {
    fn nested(depth: usize, dice: &mut impl Iterator<Item = usize>) -> Vec<u8> {
        let [letter, parts] = [3, 3].map(|limit| dice.next().unwrap() % limit);
        if depth == 0 {
            return vec![b'a' + letter as u8];
        }
        let part = |_| nested(depth - 1, dice).repeat(1 + dice.next().unwrap());
        (0..=parts).flat_map(part).take(150).collect()
    }
    let mut dice = words::random(&[0, 1, 2, 3, 4, 5], 1);
    (0..400).map(move |number| nested(2 + number % 2, &mut dice))
}

#[test]
fn the_rules_and_the_roots_are_those_of_the_definition() {
    for (word, order) in short_words()
        .chain(nested_runs())
        .flat_map(|word| ORDERS.map(|order| (word.clone(), order)))
    {
        let grammar = Grammar::new(order, &word).unwrap();
        let spell = |symbol| spelled(&grammar, symbol);
        let rules =
            Vec::from_iter(grammar.rules().map(|(left, right)| (spell(left), spell(right))));
        assert_eq!(rules, defined_rules(order, &word), "{order:?} {word:?}");
        assert_eq!(Vec::from_iter(grammar.roots().map(spell)), factors(order, &word));
        let words = HashSet::<Vec<u8>>::from_iter(
            rules.iter().map(|(left, right)| [&left[..], right].concat()),
        );
        assert!(words.len() == rules.len() && words.iter().all(|word| is_least(order, word)));

        // Other letters than bytes take another algorithm.
        let wide = Grammar::new(order, word.as_chunks::<1>().0).unwrap();
        let narrow = |symbol: Symbol<[u8; 1]>| match symbol {
            Symbol::Letter([letter]) => Symbol::Letter(letter),
            Symbol::Rule(index) => Symbol::Rule(index),
        };
        assert!(
            wide.rules().map(|(left, right)| (narrow(left), narrow(right))).eq(grammar.rules())
        );
        assert!(wide.roots().map(narrow).eq(grammar.roots()));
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
fn the_transforms_are_those_of_the_definition() {
    for word in short_words().chain(nested_runs()).filter(|word| !word.is_empty()) {
        for (order, form) in ORDERS.into_iter().flat_map(|order| FORMS.map(|form| (order, form))) {
            let cycles = if form == Form::Plain { vec![&word[..]] } else { factors(order, &word) };
            let doubled = Vec::from_iter(cycles.iter().map(|cycle| cycle.repeat(2)));
            let rotations = sorted_rotations(order, &doubled);
            let row =
                rotations.iter().position(|&rotation| form == Form::Plain && rotation == word);
            let expected = Ok((last_column(&rotations), row.unwrap_or(0)));
            assert_eq!(
                transform(by(Method::Grammar), order, form, &word),
                expected,
                "{order:?} {word:?}"
            );
        }
    }
}

#[test]
fn long_runs_take_little_memory() {
    let (a, b) = (vec![b'a'; 300_000], vec![b'b'; 300_000]);
    let texts = [
        [&a[..], b"b", &a, b"bc"].concat(),
        [b"a", &b[..]].concat(),
        [&b"aab".repeat(100_000)[..], b"c"].concat(),
        [&b"ab".repeat(200_000)[..], b"c"].concat(),
    ];
    for (text, order) in texts.iter().flat_map(|text| ORDERS.map(|order| (text, order))) {
        for form in FORMS {
            assert_as_sorted(Config { memory: 30_000, ..by(Method::Grammar) }, order, form, text);
        }
    }
}

/// Ascending numbers nest to the right, and descending numbers after a least letter nest to the left.
#[test]
fn deep_trees_need_no_deep_stack() {
    let numbers = Vec::from_iter((0..40_000).map(|number| format!("#{number:05}").into_bytes()));
    let descending = Vec::from_iter(numbers.iter().rev().flatten().copied());
    let texts = [numbers.concat(), [b"\0", &descending[..]].concat()];
    let check = move || {
        for (text, order) in texts.iter().flat_map(|text| ORDERS.map(|order| (text, order))) {
            for form in FORMS {
                assert_as_sorted(by(Method::Grammar), order, form, text);
            }
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

/// Copies of 5 kB of random DNA, with a few substitutions in each.
pub fn copies() -> Vec<u8> {
    let mut text = Vec::from_iter(words::random(b"ACGT", 1).take(5_000)).repeat(100);
    (0..text.len()).step_by(2_347).for_each(|offset| text[offset] = b'N');
    text
}

#[test]
fn the_automatic_choice_changes_no_result() {
    let text = copies();
    let widened = |bytes: &[u8]| Vec::from_iter(bytes.iter().map(|&byte| 1000 * i32::from(byte)));
    for order in ORDERS {
        for form in FORMS {
            let (column, row) = transform(by(Method::Sort), order, form, &text).unwrap();
            let wide = bwt::transform(order, form, &widened(&text)).unwrap();
            assert!(wide.column == widened(&column) && wide.row == row);
            assert_as_sorted(by(Method::Auto), order, form, &text);
        }
        let places = (0..100).map(|word| 5_000 * word..5_000 * (word + 1));
        let column = by(Method::Sort).extended(order, &text, places).unwrap().into_vec().unwrap();
        let words = Vec::from_iter(text.chunks(5_000));
        assert!(bwt::extended(order, &words).unwrap() == column);
        assert!(
            bwt::extended(order, &Vec::from_iter(words.into_iter().map(widened))).unwrap()
                == widened(&column)
        );
    }
}

#[test]
fn any_limit_on_memory_gives_the_transform_or_an_error() {
    let (order, text) = (Order::Alternating, copies());
    let within = |memory| Config { memory, ..by(Method::Grammar) };
    let fits = |&memory: &usize| {
        !matches!(
            transform(within(memory), order, Form::Plain, &text),
            Err(Error::OutOfMemory { .. })
        )
    };
    let least = (0..).step_by(40_000).find(fits).unwrap();
    assert_as_sorted(within(least), order, Form::Plain, &text);
    let rules = Grammar::new(order, &text).unwrap().rules().len();
    assert!((20 * rules..200 * rules).contains(&least), "{least} bytes for {rules} rules");
}

#[test]
fn runs_of_many_lengths_take_little_memory() {
    let text = Vec::from_iter((1..1_000).flat_map(|run| [&vec![b'a'; run][..], b"b"].concat()));
    assert_as_sorted(
        Config { memory: 500_000, ..by(Method::Grammar) },
        Order::Alternating,
        Form::Plain,
        &text,
    );
}

#[test]
fn threads_change_no_transform() {
    let text = copies().repeat(26);
    let text = &text[..text.len() - 1];
    for form in FORMS {
        let on_three = Config { threads: 3.try_into().unwrap(), ..by(Method::Grammar) };
        let expected = transform(by(Method::Grammar), Order::Alternating, form, text).unwrap();
        assert!(transform(on_three, Order::Alternating, form, text).unwrap() == expected);
        let mut written = Vec::new();
        on_three
            .transform(Order::Alternating, form, text)
            .unwrap()
            .column
            .write_to(&mut written)
            .unwrap();
        assert!(written == expected.0);
    }
}
