//! The inverse through a grammar, against the inverse that walks from row to row.

use galois_words::bwt::{self, Form, Transform};
use galois_words::{Config, Error, Method, Order, words};

use crate::definitions::{ORDERS, words_up_to};
use crate::grammar::copies;

pub fn by(method: Method) -> Config<'static> {
    Config { method, ..Config::default() }
}

/// The words of an extended BWT, each on a line.
fn lines(config: Config, order: Order, column: &[u8]) -> Vec<u8> {
    let (mut restored, mut lines) =
        (config.invert(order, Form::Bijective, column, 0).unwrap(), Vec::new());
    let take = |piece: &[u8]| std::io::Write::write_all(&mut lines, piece);
    restored.for_each_piece_of_words(b'\n', take).unwrap();
    lines
}

#[test]
fn both_methods_agree_on_every_short_column_and_every_row() {
    let stretched = words_up_to(b"abc", 4)
        .map(|word| Vec::from_iter(word.iter().flat_map(|&letter| [letter; 3])));
    for column in words_up_to(b"ab", 9).chain(words_up_to(b"\0b\xff", 6)).chain(stretched) {
        for order in ORDERS {
            let rows = (0..=column.len()).map(|row| (Form::Plain, row));
            for (form, row) in rows.chain([(Form::Bijective, 0)]) {
                let [ours, walked] = [Method::Grammar, Method::Sort]
                    .map(|method| by(method).invert(order, form, &column, row)?.into_vec());
                assert_eq!(ours, walked, "{order:?} {form:?} {column:?} {row}");
            }
            assert_eq!(
                lines(by(Method::Grammar), order, &column),
                lines(by(Method::Sort), order, &column)
            );
        }
    }
}

/// Long runs make the induction repeat its rounds, and any column is a bijective BWT.
#[test]
fn both_methods_agree_on_random_runs() {
    let lengths = [1, 1, 2, 2, 3, 5, 8, 30, 31, 200, 777];
    for (seed, order) in (0..1500).flat_map(|seed| ORDERS.map(|order| (seed, order))) {
        let runs = words::random(b"abc", seed)
            .zip(words::random(&lengths, !seed))
            .take(2 + seed as usize % 12);
        let column = Vec::from_iter(runs.flat_map(|(letter, length)| vec![letter; length]));
        let invert = |method, form, column: &[u8], row| {
            by(method).invert(order, form, column, row)?.into_vec()
        };
        let text = invert(Method::Sort, Form::Bijective, &column, 0).unwrap();
        assert!(invert(Method::Grammar, Form::Bijective, &column, 0).unwrap() == text, "{seed}");
        let Transform { column, row } = bwt::transform(order, Form::Plain, &text).unwrap();
        assert!(invert(Method::Grammar, Form::Plain, &column, row).unwrap() == text, "{seed}");
    }
}

/// The limit leaves a window that is shorter than each text, and no room for a rule for each letter of a run.
#[test]
fn few_runs_are_inverted_in_less_memory_than_the_text_has() {
    let stairs =
        Vec::from_iter((1..2000).flat_map(|length| [vec![b'a'; length], vec![b'b']].concat()));
    let fibonacci = Vec::from_iter(words::fibonacci().take(2_000_000));
    let long_run = [b"aab".repeat(700_000), vec![b'c']].concat();
    let config = Config { memory: 1 << 20, ..Config::default() };
    for text in [stairs, fibonacci, long_run, copies().repeat(4)] {
        for (order, form) in
            ORDERS.iter().flat_map(|&order| [(order, Form::Plain), (order, Form::Bijective)])
        {
            let Transform { column, row } = bwt::transform(order, form, &text).unwrap();
            let mut restored = config.invert(order, form, &column, row).unwrap();
            for _ in 0..2 {
                let mut rest = &text[..];
                let compare = |piece: &[u8]| {
                    assert!(piece.len() < 1 << 20 && rest.starts_with(piece), "{order:?} {form:?}");
                    rest = &rest[piece.len()..];
                    Ok::<_, Error>(())
                };
                restored.for_each_piece(compare).unwrap();
                assert!(rest.is_empty());
            }
        }
    }
}
