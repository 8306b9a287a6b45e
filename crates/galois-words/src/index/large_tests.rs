//! Indexes of any size, in small: tiny blocks against memory, and wide numbers against narrow ones.

use itertools::iproduct;
use proptest::sample::{Index as Choice, select};
use proptest::{collection::vec, prelude::*};

use super::build::Builder;
use super::{Index, Kind, Label, Options, RecordKind, RecordTable, Width};
use crate::bwt::blocks::tests::blocks_of;
use crate::bwt::{self, Form, LeastRotations};
use crate::memory::Space;
use crate::plan::Work;
use crate::testing::{ORDERS, nested_repeats, seeded, words_up_to};
use crate::{Config, Error};

pub fn sampled(form: Form, rate: u32) -> Kind {
    Kind::Sampled { form, rate: rate.try_into().unwrap() }
}

pub fn circular(rate: u32) -> Kind {
    Kind::Circular { rate: rate.try_into().unwrap() }
}

/// The text and the table of `words` as records, which are numbered from 1 or all named `id`.
fn joined(words: &[Vec<u8>], kind: RecordKind) -> (Vec<u8>, RecordTable<'static>) {
    let mut table = RecordTable::new(kind);
    for (word, line) in words.iter().zip(1..) {
        let label = if kind == RecordKind::Lines { Label::Line(line) } else { Label::Name(b"id") };
        table.push(label, word.len()).unwrap();
    }
    (words.join(&kind.separator()), table)
}

/// The file of an index of `words` as records. An index is at least as wide as its table of records.
pub fn file_of(options: Options, words: &[Vec<u8>], kind: RecordKind) -> Vec<u8> {
    let (text, table) = joined(words, kind);
    let table = table.finish(&text, options.width).unwrap();
    let index = Config::default().index(options.order, options.kind, text, Some(table)).unwrap();
    let mut file = Vec::new();
    index.write(&mut file).unwrap();
    assert_eq!(file.len(), index.info().file_size);
    file
}

fn sample_rates() -> impl Strategy<Value = u32> {
    prop_oneof![9 => 1..40u32, 1 => Just(u32::MAX)]
}

/// A sampled, a circular or a run-length index with equal chances, in either order.
pub fn any_options(widths: &'static [u8]) -> impl Strategy<Value = Options> {
    let form = select(&[Form::Plain, Form::Bijective][..]);
    let sampled = (form, sample_rates()).prop_map(|(form, rate)| sampled(form, rate));
    let kind = prop_oneof![sampled, sample_rates().prop_map(circular), Just(Kind::RunLength)];
    let options = |(order, kind, bytes)| Options { order, kind, width: Width(bytes) };
    (select(&ORDERS[..]), kind, select(widths)).prop_map(options)
}

#[derive(Clone, Copy, Debug)]
struct Setting {
    blocks: usize,
    threads: usize,
    rate: u32,
    width: u8,
}

fn settings() -> impl Strategy<Value = Setting> {
    let setting = |(blocks, threads, rate, width)| Setting { blocks, threads, rate, width };
    (1..14usize, 1..=3usize, sample_rates(), 4..=8u8).prop_map(setting)
}

impl Setting {
    /// Builds the index in blocks and in memory, checks that both are the same, and returns it.
    fn build_both_ways(self, builder: Builder) -> Index<'static> {
        let Builder { text, options, .. } = builder;
        let length = text.len().div_ceil(self.blocks).max(1);
        let blocks = blocks_of(options.order, options.kind.form(), text, length, self.threads);
        // Noise, as in a file that is used again.
        let space = Space::Heap(vec![0xa5; builder.temporary()]);
        let index = builder.in_blocks(&blocks, space, &|_| {}).unwrap();
        let expected = builder.in_memory().unwrap();
        assert!(index.tables() == expected.tables(), "{self:?} {options:?} {text:?}");
        assert_eq!(index.runs, expected.runs);
        index
    }

    fn assert_as_in_memory(self, text: &[u8]) {
        for (order, form) in iproduct!(ORDERS, [Form::Plain, Form::Bijective]) {
            let (kind, width) = (sampled(form, self.rate), Width(self.width));
            self.build_both_ways(Builder::new(text, Options { order, kind, width }, None));
        }
    }
}

#[test]
fn all_short_texts_at_all_short_block_lengths() {
    for (text, length) in iproduct!(words_up_to(b"ab", 9), 1..=4) {
        let (blocks, rate) = (text.len().div_ceil(length).max(1), 2 + length as u32 % 3);
        Setting { blocks, threads: 1, rate, width: 4 }.assert_as_in_memory(&text);
    }
}

/// Equal, conjugate, periodic and empty words, and others.
fn collections() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let roots = vec(vec(0..3u8, 1..30), 1..6);
    (roots, vec((any::<Choice>(), 0..4usize, 0..30usize), 0..40)).prop_map(|(roots, choices)| {
        let word = |(root, exponent, turn): (Choice, usize, usize)| {
            let root = root.get(&roots);
            root.iter().copied().cycle().skip(turn).take(exponent * root.len()).collect()
        };
        choices.into_iter().map(word).collect()
    })
}

proptest! {
    #![proptest_config(seeded(150, 10))]

    #[test]
    fn nested_repeats_and_their_powers(root in nested_repeats(0..3u8), exponent in 1..4usize, setting in settings()) {
        setting.assert_as_in_memory(&root.repeat(exponent));
    }

    #[test]
    fn dense_cuts(lines in vec(("[a-c]{0,7}", 1..9usize), 1..200), setting in settings()) {
        let mut lines: Vec<_> = lines.into_iter().map(|(line, copies)| format!("\n{line}").repeat(copies)).collect();
        lines.sort_by(|left, right| right.cmp(left));
        setting.assert_as_in_memory(lines.concat().as_bytes());
    }

    #[test]
    fn any_bytes(text in vec(any::<u8>(), 0..3000), setting in settings()) {
        setting.assert_as_in_memory(&[text, Vec::from_iter(0..=255)].concat());
    }

    #[test]
    fn collections_as_records_as_circles_and_extended(words in collections(), setting in settings()) {
        let (text, table) = joined(&words, RecordKind::Lines);
        setting.assert_as_in_memory(&text);
        for order in ORDERS {
            let rotations = LeastRotations::new(order, &text, table.ranges(), words.len()).unwrap();
            let mut joined = words.concat();
            rotations.join(&text, &mut joined);
            let bijective = bwt::transform(order, Form::Bijective, &joined).unwrap();
            prop_assert_eq!(Ok(bijective.column), bwt::extended(order, &words));

            let options = Options { order, kind: circular(setting.rate), width: Width(setting.width) };
            let index = setting.build_both_ways(Builder::new(&joined, options, Some(&rotations)));
            let file = file_of(options, &words, RecordKind::Lines);
            prop_assert!(Index::read(&file).unwrap().tables()[..7] == index.tables()[..7]);
        }
    }

    #[test]
    fn a_wide_file_answers_as_a_plain_search(words in collections(), options in any_options(&[5, 6, 7, 8])) {
        let bytes = file_of(options, &words, RecordKind::Lines);
        prop_assert_eq!(bytes[8], if options.kind == Kind::RunLength { 4 } else { 3 });
        let index = Index::read(&bytes).unwrap();
        prop_assert_eq!(index.options, options);

        let longer = words.iter().take(4).map(|word| [&word[..], word].concat());
        for pattern in words_up_to(&[0, 1, 2], 3).chain(longer).filter(|pattern| !pattern.is_empty()) {
            let mut expected = Vec::new();
            for (word, line) in words.iter().zip(1..) {
                let rounds = if options.kind.is_circular() { pattern.len() + 1 } else { 1 };
                let text = word.repeat(rounds);
                let offsets = (0..word.len()).filter(|&offset| text[offset..].starts_with(&pattern));
                expected.extend(offsets.map(|offset| (Label::Line(line), offset)));
            }
            let positions = index.locate(&pattern).unwrap();
            prop_assert_eq!(index.count(&pattern), Ok(expected.len()));
            prop_assert_eq!(Vec::from_iter(positions.iter().filter_map(|&at| index.records()?.place(at))), expected);
        }
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_table_of_records_widens_as_it_grows() {
    let (mut table, mut expected, mut start) = (RecordTable::new(RecordKind::Fasta), Vec::new(), 0);
    let lengths = [1_999_999_999, 0, 0, 1 << 32, 1 << 40, 7];
    for (name, length) in ["a", "bb", "", "c", "d", "e"].into_iter().zip(lengths) {
        table.push(Label::Name(name.as_bytes()), length).unwrap();
        expected.push((Label::Name(name.as_bytes()), start..start + length));
        start += length + 1;
        let labels = (0..expected.len()).map(|record| table.label(record));
        assert_eq!(Vec::from_iter(labels.zip(table.ranges())), expected);
        for (record, place) in expected.iter().cloned() {
            assert_eq!(table.place(place.end), Some((record, place.len())));
        }
    }
    assert!(matches!(table.push(Label::Name(b"f"), usize::MAX), Err(Error::TooLong { .. })));
}

/// Equal and conjugate records stand in the order in which they were given, as in every release.
#[test]
fn copies_keep_their_order_in_the_file() {
    let words = ["ab", "b", "baba", "ba", "abababababc"].repeat(30).into_iter().map(Vec::from);
    let (text, table) = joined(&Vec::from_iter(words), RecordKind::Lines);
    let checksums = ORDERS.map(|order| {
        let index = Config::default().index(order, circular(3), &text, Some(table.clone()));
        crc32fast::hash(&index.unwrap().tables()[..7].concat())
    });
    assert_eq!(checksums, [1_459_539_316, 2_132_470_756]);
}
