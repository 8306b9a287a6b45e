//! Indexes of any size, in small: tiny blocks against memory, and wide numbers against narrow ones.

use galois_words::bwt::blocks::Plan;
use galois_words::bwt::{self, Collection, LeastRotations};
use galois_words::index::{
    Builder, Error, Form, Index, IndexFile, Label, Options, Place, RecordKind, RecordTable,
    Records, Topology, Width,
};
use galois_words::{FileError, Order};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::blocks::nested_repeats;
use crate::definitions::{ORDERS, words_up_to};

#[derive(Clone, Copy, Debug)]
struct Setting {
    blocks: usize,
    threads: usize,
    sample_rate: u32,
    width: u8,
}

fn settings() -> impl Strategy<Value = Setting> {
    let sample_rate = prop_oneof![9 => 1..40u32, 1 => Just(u32::MAX)];
    (1..14usize, 1..=3usize, sample_rate, 4..=8u8).prop_map(
        |(blocks, threads, sample_rate, width)| Setting { blocks, threads, sample_rate, width },
    )
}

impl Setting {
    fn options(self, order: Order, form: Form) -> Options {
        let mut options = Options::new(order, form);
        options.sample_rate = self.sample_rate.try_into().unwrap();
        options.width = Width::new(self.width).unwrap();
        options
    }

    /// `builder` is that of `text`.
    fn assert_builds(self, builder: &Builder, text: &[u8], expected: &Index) {
        let block_length = text.len().div_ceil(self.blocks).max(1).try_into().unwrap();
        let plan = Plan::new(expected.options().order, builder.form(), text, block_length)
            .with_threads(self.threads.try_into().unwrap());
        // Noise, as in a file that is used again.
        let mut scratch = vec![0xa5; builder.scratch_length()];
        let index = builder.in_blocks(&plan, &mut scratch, &|_| {}).unwrap().index;
        assert_eq!(index.options(), expected.options());
        assert!(index.tables() == expected.tables(), "{self:?} {:?} {text:?}", index.options());
    }

    fn assert_as_in_memory(self, text: &[u8]) {
        for order in ORDERS {
            for options in [Form::Plain, Form::Bijective].map(|form| self.options(order, form)) {
                let expected = Index::new(text, options).unwrap();
                self.assert_builds(&Builder::linear(text, options), text, &expected);
            }
        }
    }
}

#[test]
fn all_short_texts_at_all_short_block_lengths() {
    for text in words_up_to(b"ab", 9) {
        for block_length in 1..=4 {
            let (blocks, sample_rate) =
                (text.len().div_ceil(block_length).max(1), 2 + block_length as u32 % 3);
            Setting { blocks, threads: 1, sample_rate, width: 4 }.assert_as_in_memory(&text);
        }
    }
}

/// Equal, conjugate, periodic and empty words, and others.
fn collections() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let roots = prop::collection::vec(prop::collection::vec(0..3u8, 1..30), 1..6);
    let choices =
        prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, 0..30usize), 0..40);
    (roots, choices).prop_map(|(roots, choices)| {
        let word = |(root, exponent, turn): (prop::sample::Index, usize, usize)| {
            let root = root.get(&roots);
            root.iter().copied().cycle().skip(turn).take(exponent * root.len()).collect()
        };
        choices.into_iter().map(word).collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(10), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn nested_repeats_and_their_powers(root in nested_repeats(), exponent in 1..4usize, setting in settings()) {
        setting.assert_as_in_memory(&root.repeat(exponent));
    }

    #[test]
    fn dense_cuts(lines in prop::collection::vec(("[a-c]{0,7}", 1..9usize), 1..200), setting in settings()) {
        let mut lines: Vec<_> = lines.into_iter().map(|(line, copies)| format!("\n{line}").repeat(copies)).collect();
        lines.sort_by(|left, right| right.cmp(left));
        setting.assert_as_in_memory(lines.concat().as_bytes());
    }

    #[test]
    fn any_bytes(text in prop::collection::vec(any::<u8>(), 0..3000), setting in settings()) {
        setting.assert_as_in_memory(&[text, Vec::from_iter(0..=255)].concat());
    }

    #[test]
    fn collections_as_records_as_circles_and_extended(words in collections(), setting in settings()) {
        let (mut records, mut table, mut collection) = (Records::default(), RecordTable::default(), Collection::default());
        for word in &words {
            records.push(Label::Line(1), word).unwrap();
            table.push(Label::Line(1), word.len()).unwrap();
            collection.push(word).unwrap();
        }
        setting.assert_as_in_memory(records.text());
        for order in ORDERS {
            let rotations = LeastRotations::new(order, records.text(), table.places()).unwrap();
            let joined = Vec::from_iter(rotations.joined(records.text())).concat();
            prop_assert_eq!(bwt::bijective_transform(order, &joined), bwt::extended_transform(order, &collection));

            let mut options = setting.options(order, Form::Plain);
            options.topology = Topology::Circular;
            let expected = Index::of_records(&records, options).unwrap().index;
            setting.assert_builds(&Builder::circular(&joined, &rotations, options).unwrap(), &joined, &expected);
        }
    }

    #[test]
    fn a_wide_file_answers_as_a_plain_search(
        words in collections(),
        setting in settings(),
        order in prop::sample::select(&ORDERS[..]),
        form in prop::sample::select(&[Form::Plain, Form::Bijective][..]),
        topology in prop::sample::select(&[Topology::Linear, Topology::Circular][..]),
    ) {
        let mut options = Setting { width: setting.width.max(5), ..setting }.options(order, form);
        options.topology = topology;
        let bytes = file_of(&words, options);
        prop_assert_eq!(bytes[8], 3);
        let file = IndexFile::read(&bytes).unwrap();
        prop_assert_eq!(file.index.options(), options);

        let longer = words.iter().take(4).map(|word| [&word[..], word].concat());
        for pattern in words_up_to(&[0, 1, 2], 3).chain(longer).filter(|pattern| !pattern.is_empty()) {
            let mut expected = Vec::new();
            for (word, line) in words.iter().zip(1..) {
                let rounds = if topology == Topology::Circular { pattern.len() + 1 } else { 1 };
                let text = word.repeat(rounds);
                let offsets = (0..word.len()).filter(|&offset| text[offset..].starts_with(&pattern));
                expected.extend(offsets.map(|offset| Place { record: Label::Line(line), offset }));
            }
            let positions = file.index.locate(&pattern).unwrap();
            prop_assert_eq!(file.index.count(&pattern), Ok(expected.len()));
            prop_assert_eq!(Vec::from_iter(positions.iter().filter_map(|&at| file.catalog?.place(at))), expected);
        }
    }

    #[test]
    fn occurrences_are_located_in_parts(text in nested_repeats(), length in 1..9usize, part in 1..9usize) {
        let index = Index::new(&text, Options::new(Order::Alternating, Form::Bijective)).unwrap();
        let pattern = &text[..length.min(text.len())];
        let (mut found, mut positions) = (index.find_many(&[pattern]).remove(0).unwrap(), Vec::new());
        while let left @ 1.. = found.count() {
            let located = index.locate_found([&found.take(part)]).remove(0).unwrap();
            prop_assert_eq!(located.len(), part.min(left));
            positions.extend(located);
        }
        positions.sort_unstable();
        prop_assert_eq!(Ok(positions), index.locate(pattern));
    }
}

fn file_of(words: &[Vec<u8>], options: Options) -> Vec<u8> {
    let (mut records, mut bytes) = (Records::default(), Vec::new());
    for (word, line) in words.iter().zip(1..) {
        records.push(Label::Line(line), word).unwrap();
    }
    let index = Index::of_records(&records, options).unwrap().index;
    let file = IndexFile { index, catalog: Some(records.catalog(RecordKind::Lines)) };
    file.write(|parts| std::io::Write::write_all(&mut bytes, &parts.concat())).unwrap();
    bytes
}

#[test]
fn every_cut_and_every_flipped_byte_of_a_wide_file_is_an_error() {
    let file = include_bytes!("../data/v3-circular.idx");
    for offset in 0..file.len() {
        let mut flipped = file.to_vec();
        flipped[offset] ^= 4;
        assert!(IndexFile::read(&flipped).is_err() && IndexFile::read(&file[..offset]).is_err());
    }
    // The width and the topology, under a checksum that agrees.
    for (offset, byte) in [(92, 0), (92, 4), (92, 6), (92, 9), (93, 2)] {
        let mut changed = file[..file.len() - 4].to_vec();
        changed[offset] = byte;
        changed.extend(crc32fast::hash(&changed).to_le_bytes());
        assert!(matches!(IndexFile::read(&changed), Err(FileError::Damaged(_))), "{offset} {byte}");
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_table_of_records_widens_as_it_grows() {
    let (mut table, mut expected) = (RecordTable::default(), Vec::new());
    let mut start = 0;
    for (name, length) in
        [("a", 1_999_999_999), ("bb", 0), ("", 0), ("c", 1 << 32), ("d", 1 << 40), ("e", 7)]
    {
        table.push(Label::Name(name.as_bytes()), length).unwrap();
        expected.push((Label::Name(name.as_bytes()), start..start + length));
        start += length + 1;
        let catalog = table.catalog(RecordKind::Fasta);
        assert_eq!(Vec::from_iter(catalog.labels().zip(table.places())), expected);
        for (record, place) in expected.iter().cloned() {
            assert_eq!(catalog.place(place.end), Some(Place { record, offset: place.len() }));
        }
    }
    assert_eq!(table.push(Label::Name(b"f"), usize::MAX), Err(Error::TooLong));
}

#[test]
fn parts_of_another_index_are_refused() {
    let (text, options) = (b"banana".to_vec(), Options::new(Order::Alternating, Form::Plain));
    let builder = Builder::linear(&text, options);
    let build = |order, form, text, missing| {
        let mut scratch = vec![0; builder.scratch_length() - missing];
        let plan = Plan::within(order, form, text, 99);
        builder.in_blocks(&plan, &mut scratch, &|_| {}).map(|built| built.runs)
    };
    assert_eq!(build(Order::Alternating, Form::Plain, &text, 0), Ok(3));
    for refused in [
        build(Order::Alternating, Form::Plain, &text, 1),
        build(Order::Lexicographic, Form::Plain, &text, 0),
        build(Order::Alternating, Form::Bijective, &text, 0),
        build(Order::Alternating, Form::Plain, b"ananas", 0),
    ] {
        assert_eq!(refused, Err(Error::Mismatch));
    }
    for (order, joined) in [(Order::Lexicographic, &text[..]), (Order::Alternating, &text[1..])] {
        let rotations = LeastRotations::new(order, &text, std::iter::once(0..6)).unwrap();
        assert_eq!(Builder::circular(joined, &rotations, options).err(), Some(Error::Mismatch));
    }
}
