//! The file that `index` writes and `search` reads. `docs/index.md` gives the layout.

use std::num::NonZeroU32;

use anyhow::{Result, bail, ensure};
use galois_words::Order;
use galois_words::index::{Form, Index, Options};

use crate::args::RecordKind;
use crate::catalog::Catalog;
use crate::container::{self, take};

const MAGIC: &[u8; 8] = b"\x89GALIDX\n";
const VERSION: u16 = 1;
/// The index's own, then the catalog's entries and names.
const TABLES: usize = 9;
const HEADER_LENGTH: usize = 20 + 8 * TABLES;
/// Each table begins a cache line.
const ALIGNMENT: usize = 64;

pub struct IndexFile<'a> {
    pub index: Index<'a>,
    pub catalog: Option<Catalog<'a>>,
}

impl<'a> IndexFile<'a> {
    /// Hands the file to `write` in parts, and returns its size.
    pub fn write(&self, write: impl FnOnce(&[&[u8]]) -> Result<()>) -> Result<usize> {
        let Options { order, form, sample_rate, .. } = self.index.options();
        let mut tables = self.index.tables().to_vec();
        tables.extend(
            self.catalog
                .map_or([&[][..]; 2], |catalog| [catalog.entries.as_flattened(), catalog.names]),
        );
        let records = match self.catalog.map(|catalog| catalog.kind) {
            None => 0u32,
            Some(RecordKind::Lines) => 1,
            Some(RecordKind::Fasta) => 2,
        };
        let mut header = MAGIC.to_vec();
        header.extend(VERSION.to_le_bytes());
        header.extend([u8::from(order == Order::Lexicographic), u8::from(form == Form::Bijective)]);
        header.extend(records.to_le_bytes());
        header.extend(sample_rate.get().to_le_bytes());
        header.extend(tables.iter().flat_map(|table| (table.len() as u64).to_le_bytes()));

        let padded = |part| [part, &[0; ALIGNMENT][..<[u8]>::len(part).wrapping_neg() % ALIGNMENT]];
        let mut parts: Vec<&[u8]> =
            [&header[..]].into_iter().chain(tables).flat_map(padded).collect();
        let mut hasher = crc32fast::Hasher::new();
        parts.iter().for_each(|part| hasher.update(part));
        let checksum = hasher.finalize().to_le_bytes();
        parts.push(&checksum);
        write(&parts)?;
        Ok(parts.iter().map(|part| part.len()).sum())
    }

    /// The tables are borrowed, so nothing is allocated for what the header claims.
    pub fn read(file: &'a [u8]) -> Result<Self> {
        ensure!(
            !file.starts_with(container::MAGIC),
            "a transform, not an index; restore it with `galois unbwt`, and give that to `galois index`"
        );
        let mut rest =
            container::after_version(file, MAGIC, VERSION, "not written by `galois index`")?;
        let transform = take(&mut rest)?;
        let records = u32::from_le_bytes(take(&mut rest)?);
        let sample_rate = NonZeroU32::new(u32::from_le_bytes(take(&mut rest)?));
        let lengths: [u8; 8 * TABLES] = take(&mut rest)?;
        let lengths = lengths.as_chunks().0.iter().map(|&length| u64::from_le_bytes(length));

        let padded = |length: u64| u128::from(length).next_multiple_of(ALIGNMENT as u128);
        let expected = padded(HEADER_LENGTH as u64) + lengths.clone().map(padded).sum::<u128>() + 4;
        let found = file.len() as u128;
        ensure!(found >= expected, "truncated or damaged: it holds {found} of {expected} bytes");
        ensure!(
            found == expected,
            "damaged: it holds {found} bytes where the header says {expected}"
        );
        let (content, checksum) = file.split_at(file.len() - 4);
        ensure!(
            crc32fast::hash(content).to_le_bytes() == checksum,
            "damaged: the index does not match its checksum"
        );

        let ([order @ 0..=1, form @ 0..=1], 0..=2, Some(sample_rate)) =
            (transform, records, sample_rate)
        else {
            bail!("damaged: the header names no known index");
        };
        let mut options = Options::new(
            if order == 1 { Order::Lexicographic } else { Order::Alternating },
            if form == 1 { Form::Bijective } else { Form::Plain },
        );
        options.sample_rate = sample_rate;
        let (mut tables, mut end) = ([&[][..]; TABLES], HEADER_LENGTH);
        for (table, length) in tables.iter_mut().zip(lengths) {
            let start = end.next_multiple_of(ALIGNMENT);
            end = start + length as usize;
            *table = &file[start..end];
        }
        let [tables @ .., entries, names] = tables;
        let kind = [None, Some(RecordKind::Lines), Some(RecordKind::Fasta)][records as usize];
        let catalog = kind.map(|kind| Catalog { kind, entries: entries.as_chunks().0, names });
        Ok(Self { index: Index::from_tables(options, tables)?, catalog })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn file_of(text: &[u8], options: Options) -> Vec<u8> {
        let entries = [[0; 12], [9, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0]];
        let catalog = Some(Catalog { kind: RecordKind::Fasta, entries: &entries, names: b"id" });
        let mut file = Vec::new();
        let keep = |parts: &[&[u8]]| {
            file = parts.concat();
            Ok(())
        };
        IndexFile { index: Index::new(text, options).unwrap(), catalog }.write(keep).unwrap();
        file
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn a_mutated_file_gives_an_error_or_answers_within_the_text(
            text in prop::collection::vec(prop_oneof![9 => 0..2u8, 1 => 0..20u8], 1..300),
            order in sample::select(&[Order::Alternating, Order::Lexicographic][..]),
            form in sample::select(&[Form::Plain, Form::Bijective][..]),
            mutations in prop::collection::vec((any::<sample::Index>(), 0..4usize, prop_oneof![any::<u8>(), 0..3u8, Just(0xff)]), 1..5),
        ) {
            let mut file = file_of(&text, Options::new(order, form));
            let end = file.len() - 4;
            // Most of a small file is zeros that nothing reads.
            let telling: Vec<_> = (8..end - 4).filter(|&offset| file[offset] != 0).collect();
            for (place, beside, byte) in mutations {
                file[place.get(&telling) + beside] = byte;
            }
            let checksum = crc32fast::hash(&file[..end]);
            file[end..].copy_from_slice(&checksum.to_le_bytes());

            let Ok(IndexFile { index, catalog }) = IndexFile::read(&file) else { return Ok(()) };
            let patterns: Vec<_> = [1, 2, 5, 40].into_iter().flat_map(|length| text.chunks(length).take(5)).collect();
            for (count, offsets) in index.count_many(&patterns).into_iter().zip(index.locate_many(&patterns)) {
                prop_assert!(count.unwrap_or(0) <= index.len());
                for offset in offsets.unwrap_or_default() {
                    prop_assert!(offset < index.len());
                    prop_assert!(catalog.and_then(|catalog| catalog.place(offset)).is_none_or(|place| place.offset <= offset));
                }
            }
        }
    }
}
