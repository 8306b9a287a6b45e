//! The planner: any limits give the same result, and a refusal names an amount that works.

use std::io;
use std::ops::DerefMut;
use std::sync::Mutex;

use galois_words::bwt::{self, Form};
use galois_words::index::{Kind, Label, RecordKind, RecordTable};
use galois_words::{Config, Error, Job, Measure, Method, Order, Plan, Scratch, array, words};

use crate::grammar::copies;
use crate::index::file_of;

const ORDER: Order = Order::Alternating;

/// Scratch space on the heap, which begins as noise and notes the reports.
#[derive(Default)]
struct Notes(Mutex<Vec<(Plan, f64)>>);

impl Scratch for Notes {
    fn reserve(&self, length: usize) -> io::Result<Box<dyn DerefMut<Target = [u8]> + Send + Sync>> {
        Ok(Box::new(vec![0xa5; length]))
    }

    fn report(&self, plan: &Plan, share: f64) {
        self.0.lock().unwrap().push((*plan, share));
    }
}

fn noise(length: usize) -> Vec<u8> {
    words::random(&Vec::from_iter(0..=255), 1).take(length).collect()
}

type Task<'a> = &'a dyn Fn(Config, &[u8]) -> Result<Vec<u8>, Error>;

/// Each job that can use the grammar, with its result as bytes.
const WITH_GRAMMAR: [Task; 6] = [
    &|config, text| config.transform(ORDER, Form::Plain, text)?.column.into_vec(),
    &|config, text| {
        config.transform(Order::Lexicographic, Form::Bijective, text)?.column.into_vec()
    },
    &|config, text| {
        config
            .extended(ORDER, text, (0..text.len() / 10).map(|word| 10 * word..10 * word + 9))?
            .into_vec()
    },
    &|config, text| {
        let counts = config.measure(
            &[
                Measure::Runs(Order::Lexicographic, Form::Plain),
                Measure::Runs(ORDER, Form::Bijective),
            ],
            text,
        )?;
        Ok(format!("{counts:?}").into())
    },
    &|config, text| Ok(file_of(&config.index(ORDER, Kind::RunLength, text, None)?)),
    &|config, text| config.invert(ORDER, Form::Bijective, text, 0)?.into_vec(),
];

const OTHERS: [Task; 3] = [
    &|config, text| Ok(config.grammar(ORDER, text)?.rules().len().to_le_bytes().into()),
    &|config, text| Ok(file_of(&config.index(ORDER, Kind::default(), text, None)?)),
    &|config, text| {
        let (mut records, mut text) =
            (RecordTable::new(RecordKind::Named), text[..text.len() / 20 * 20 - 1].to_vec());
        for record in text.chunks_mut(20) {
            records.push(Label::Name(b""), 19)?;
            record[19..].fill(RecordKind::Named.separator());
        }
        let kind = Kind::Circular { rate: 32.try_into().unwrap() };
        Ok(file_of(&config.index(ORDER, kind, text, Some(records))?))
    },
];

/// Runs `task` in too little memory, and then in the memory that its refusal names.
fn assert_advice_works(config: Config, task: Task, text: &[u8]) {
    let refusal = task(Config { memory: 1000, ..config }, text).err();
    let Some(Error::OutOfMemory { memory, .. }) = refusal else { panic!("{refusal:?}") };
    let result =
        task(Config { memory, ..config }, text).unwrap_or_else(|error| panic!("{memory}: {error}"));
    assert!(result == task(Config::default(), text).unwrap());
}

#[test]
fn the_memory_that_a_refusal_names_gives_the_same_result() {
    let (notes, long_run) = (Notes::default(), [vec![b'a'; 600_000], noise(1000)].concat());
    for text in [noise(600_000), copies(), long_run, noise(1000)] {
        for scratch in [None, Some(&notes as &dyn Scratch)] {
            let config = Config { scratch, threads: 2.try_into().unwrap(), ..Config::default() };
            WITH_GRAMMAR
                .iter()
                .chain(&OTHERS)
                .for_each(|task| assert_advice_works(config, task, &text));
        }
        for method in [Method::Sort, Method::Grammar] {
            let config = Config { method, ..Config::default() };
            WITH_GRAMMAR.iter().for_each(|task| assert_advice_works(config, task, &text));
        }
    }
}

/// None of these texts has many distinct substrings, or a long run of a short word.
#[test]
fn the_estimate_for_a_grammar_allows_for_shuffled_lines_short_runs_and_many_words() {
    let config = Config { method: Method::Grammar, ..Config::default() };
    let lines = Vec::from_iter(noise(500).chunks(50).map(Vec::from));
    let log = Vec::from_iter(words::random(&lines, 1).flatten().take(30_000_000));
    assert_advice_works(config, WITH_GRAMMAR[4], &log);
    let mostly_a = [&[b'a'; 40][..], b"b"].concat();
    let runs = Vec::from_iter(words::random(&mostly_a, 1).take(10_000_000));
    assert_advice_works(config, WITH_GRAMMAR[1], &runs);
    let runs = Vec::from_iter(words::random(&mostly_a[25..], 1).take(10_000_000));
    let index: Task = &|config, text| {
        Ok(file_of(&config.index(Order::Lexicographic, Kind::RunLength, text, None)?))
    };
    assert_advice_works(Config::default(), index, &runs);
    assert_advice_works(config, WITH_GRAMMAR[2], &noise(5000).repeat(2000));
}

#[test]
fn only_a_text_that_neither_repeats_nor_fits_uses_external_memory() {
    let (noise, copies) = (noise(500_000), copies());
    for (text, method, memory, is_external) in [
        (&noise, Method::Auto, 4_250_000, false),
        (&noise, Method::Auto, 4_249_999, true),
        (&copies, Method::Auto, 2_000_000, false),
        (&copies, Method::Sort, 2_000_000, true),
    ] {
        let notes = Notes::default();
        let config = Config { method, memory, scratch: Some(&notes), ..Config::default() };
        config
            .measure(&[Form::Bijective, Form::Plain].map(|form| Measure::Runs(ORDER, form)), text)
            .unwrap();
        let (plans, shares): (Vec<_>, Vec<_>) = notes.0.into_inner().unwrap().into_iter().unzip();
        assert_eq!(!plans.is_empty(), is_external, "{method:?} in {memory}");
        if let Some(plan) = plans.first() {
            assert_eq!((plan.memory, plan.temporary), (memory, 562_500));
            assert!(plan.blocks.is_some() && shares.is_sorted());
            assert_eq!((shares.first(), shares.last()), (Some(&0.0), Some(&1.0)));
        }
    }
}

#[test]
fn a_text_beyond_the_limit_of_a_sort_needs_a_limit_or_scratch_space() {
    let (job, notes) = (Job::Transform(ORDER, Form::Plain), Notes::default());
    let plan = |config: Config| config.plan(job, job.max_length() + 8).map(|plan| plan.temporary);
    assert_eq!(plan(Config::default()), Err(Error::TooLong { limit: 2_000_000_000 }));
    assert_eq!(plan(Config { memory: 3 << 30, ..Config::default() }), Ok(2_250_000_009));
    assert_eq!(plan(Config { scratch: Some(&notes), ..Config::default() }), Ok(2_250_000_009));
}

#[test]
fn an_argument_that_cannot_be_followed_is_an_error() {
    let by_grammar = Config { method: Method::Grammar, ..Config::default() };
    for error in [
        OTHERS[0](Config { method: Method::Sort, ..by_grammar }, b"ab").err(),
        OTHERS[1](by_grammar, &copies()).err(),
        OTHERS[2](by_grammar, &copies()).err(),
        by_grammar.plan(Job::SuffixArray(ORDER), 9).err(),
        bwt::invert(ORDER, Form::Bijective, b"ab", 1).err(),
        Config::default().extended(ORDER, "abc", [1..3, 0..1]).err(),
        Config::default().extended(ORDER, "abc", [0..1, 1..4]).err(),
        array::extended_rotations(ORDER, b"abc", [1, 1]).err(),
    ] {
        assert!(matches!(error, Some(Error::Invalid(_))), "{error:?}");
    }
}
