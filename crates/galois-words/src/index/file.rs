//! The file that `galois index` writes. `docs/internals/formats.md` gives the layout.

use std::io::{self, Write};
use std::num::NonZeroU32;

use super::{Index, Kind, Options, RecordKind, RecordTable, Width};
use crate::Error;
use crate::bwt::Form;
use crate::rank::table::{Table, item};
use crate::stored::{Format, check_size, order_and_form, take};

const FORMAT: Format = Format { magic: b"\x89GALIDX\n", latest_version: 5, command: "index" };
/// The seven tables of the index, and then the entries and the names of its records.
pub(super) const TABLES: usize = 9;
const HEADER_LENGTH: usize = 22 + 8 * TABLES;
/// Each table starts at a cache line.
const ALIGNMENT: usize = 64;
/// The kinds of record, in the order of their numbers in the header.
const KINDS: [Option<RecordKind>; 4] =
    [None, Some(RecordKind::Lines), Some(RecordKind::Fasta), Some(RecordKind::Named)];

impl<'a> Index<'a> {
    /// The first bytes of every index file.
    pub const MAGIC: &'static [u8] = FORMAT.magic;

    /// Writes the index as a file, which [`Self::read`] and `galois search` can open.
    pub fn write(&self, mut writer: impl Write) -> io::Result<()> {
        let (header, mut hasher) = (self.header(), crc32fast::Hasher::new());
        for part in [&header[..]].into_iter().chain(self.tables()) {
            for bytes in [part, &[0; ALIGNMENT][..part.len().wrapping_neg() % ALIGNMENT]] {
                hasher.update(bytes);
                writer.write_all(bytes)?;
            }
        }
        writer.write_all(&hasher.finalize().to_le_bytes())
    }

    fn header(&self) -> Vec<u8> {
        let Options { order, kind, width } = self.options;
        let records = self.records.as_ref().map(|records| records.kind);
        // Use the earliest version that can hold the index, so that older releases can read the file.
        let is_named = records == Some(RecordKind::Named);
        let (version, details) = match (kind, width) {
            (Kind::RunLength, _) if is_named => (5, [width.0, 2]),
            _ if is_named => (5, [width.0, kind.is_circular().into()]),
            (Kind::RunLength, _) => (4, [width.0, 0]),
            (Kind::Sampled { .. }, Width::NARROW) => (1, [0, 0]),
            (Kind::Circular { .. }, Width::NARROW) => (2, [0, 0]),
            _ => (3, [width.0, kind.is_circular().into()]),
        };
        // The form of a circular index is not read.
        let form = if kind.is_circular() { Form::Plain } else { kind.form() };
        let mut header = FORMAT.begin(version, order, form);
        let records = KINDS.iter().take_while(|&&other| other != records).count() as u32;
        header.extend([records, kind.rate().get()].map(u32::to_le_bytes).as_flattened());
        header.extend(self.tables().map(|table| (table.len() as u64).to_le_bytes()).as_flattened());
        header.extend(details);
        header
    }

    /// Opens an index from the bytes of its `file`, after checking the version, the size and the checksum.
    ///
    /// The tables are borrowed, so `file` may be mapped, and a damaged header cannot cause a large allocation.
    pub fn read(file: &'a [u8]) -> Result<Self, Error> {
        let mut rest = file;
        let version = FORMAT.take_version(&mut rest)?;
        let transform = take(&mut rest)?;
        let records = u32::from_le_bytes(take(&mut rest)?);
        let rate = NonZeroU32::new(u32::from_le_bytes(take(&mut rest)?));
        let lengths = take::<{ 8 * TABLES }>(&mut rest)?;
        let lengths = std::array::from_fn(|table| u64::from_le_bytes(*item(&lengths, table)));
        let [tables @ .., entries, names] = checked_tables(file, lengths)?;

        let unknown = || Error::damaged("the header names no known index");
        let ((order, form), rate) = (order_and_form(transform)?, rate.ok_or_else(unknown)?);
        let (sampled, circular) = (Kind::Sampled { form, rate }, Kind::Circular { rate });
        let (kind, width) = match (version, take(&mut rest)?) {
            (1, _) => (sampled, Width::NARROW),
            (2, _) => (circular, Width::NARROW),
            (3, [bytes @ 5..=8, 0]) | (5, [bytes @ 4..=8, 0]) => (sampled, Width(bytes)),
            (3, [bytes @ 5..=8, 1]) | (5, [bytes @ 4..=8, 1]) => (circular, Width(bytes)),
            (4, [bytes @ 4..=8, 0]) | (5, [bytes @ 4..=8, 2]) if form == Form::Plain => {
                (Kind::RunLength, Width(bytes))
            }
            _ => return Err(unknown()),
        };
        let records = KINDS.get(records as usize).ok_or_else(unknown)?;
        let index = Self::from_tables(Options { order, kind, width }, tables.map(Table::Borrowed))?;
        let (entries, names, text_length) = (entries.into(), names.into(), index.len());
        let records = records.map(|kind| RecordTable { kind, entries, width, names, text_length });
        let records = records.map(|records| records.opened(kind.is_circular())).transpose()?;
        Ok(Self { records, ..index })
    }
}

/// The size of a file whose tables have these `lengths`: the padded header and tables, and the checksum.
pub(super) fn file_size(lengths: [u64; TABLES]) -> u128 {
    let padded = |length: u64| u128::from(length).next_multiple_of(ALIGNMENT as u128);
    padded(HEADER_LENGTH as u64) + lengths.into_iter().map(padded).sum::<u128>() + 4
}

/// Splits `file` into its tables, after checking its size against their `lengths`, and its checksum.
fn checked_tables(file: &[u8], lengths: [u64; TABLES]) -> Result<[&[u8]; TABLES], Error> {
    check_size(file, file_size(lengths), "truncated or damaged")?;
    let (content, checksum) = file.split_at(file.len() - 4);
    if crc32fast::hash(content).to_le_bytes() != checksum {
        return Err(Error::damaged("the index does not match its checksum"));
    }
    let mut end = HEADER_LENGTH;
    Ok(lengths.map(|length| {
        let start = end.next_multiple_of(ALIGNMENT);
        end = start + length as usize;
        &file[start..end]
    }))
}

#[cfg(test)]
mod tests {
    use proptest::sample::{Index as Choice, select};
    use proptest::{collection::vec, prelude::*};

    use super::*;
    use crate::index::large_tests::{any_options, file_of};
    use crate::testing::seeded;

    /// Whatever a damaged index answers must have a place, and lie within the text unless the index is circular.
    /// The patterns are pieces of `word`, and its square, which only a circular index finds.
    fn assert_harmless(index: &Index, word: &[u8]) {
        let pieces = [1, 2, 5, 40].into_iter().flat_map(|length| word.chunks(length).take(5));
        for pattern in pieces.map(Vec::from).chain([word.repeat(2), vec![0]]) {
            assert!(index.count(&pattern).unwrap_or(0) <= index.len());
            let Ok(mut all) = index.occurrences(&[pattern.into()]) else { continue };
            assert!(all[0].count() <= index.len());
            let parts = [all[0].take(7), all[0].take(1000)];
            for (part, offsets) in parts.iter().zip(index.positions(&parts).unwrap_or_default()) {
                assert_eq!(offsets.len(), part.count());
                for offset in offsets {
                    assert!(offset < index.len() || index.options.kind.is_circular());
                    assert!(index.records().is_none_or(|records| records.place(offset).is_some()));
                }
            }
        }
    }

    /// Damages `file`, and repairs its checksum so that the damage reaches the tables. A mutation has a nonzero
    /// byte of the file, a distance from that byte, and the value to write there.
    fn mutate(file: &mut [u8], mutations: Vec<(Choice, usize, u8)>) {
        let end = file.len() - 4;
        // Most of a small file is zeros that nothing reads.
        let nonzero: Vec<_> = (8..end - 8).filter(|&offset| file[offset] != 0).collect();
        for (place, beside, byte) in mutations {
            file[place.get(&nonzero) + beside] = byte;
        }
        let checksum = crc32fast::hash(&file[..end]);
        file[end..].copy_from_slice(&checksum.to_le_bytes());
    }

    /// One long record, which may be a power, or several short ones.
    fn records() -> impl Strategy<Value = Vec<Vec<u8>>> {
        let word = |lengths| vec(prop_oneof![9 => 0..2u8, 1 => 0..20u8], lengths);
        let power = (word(0..300), prop_oneof![Just(1), 2..4usize]);
        let power = power.prop_map(|(root, copies)| vec![root.repeat(copies)]);
        prop_oneof![power, vec(word(0..30), 1..9)]
    }

    proptest! {
        #![proptest_config(seeded(24_000, 6))]

        #[test]
        fn a_mutated_file_gives_an_error_or_answers_within_the_text(
            words in records(),
            kind in select(&[RecordKind::Lines, RecordKind::Fasta, RecordKind::Named][..]),
            options in any_options(&[4, 4, 5, 8]),
            mutations in vec((any::<Choice>(), 0..8usize, prop_oneof![any::<u8>(), 0..3u8, Just(0xff)]), 1..5),
        ) {
            let mut file = file_of(options, &words, kind);
            mutate(&mut file, mutations);
            let Ok(index) = Index::read(&file) else { return Ok(()) };
            words.iter().for_each(|word| assert_harmless(&index, word));
        }
    }
}
