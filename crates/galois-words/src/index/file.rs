//! The file that `galois index` writes. `docs/internals/formats.md` gives the layout.

use std::borrow::Cow;
use std::io;
use std::num::NonZeroU32;

use super::catalog::Entries;
use super::{Catalog, Error, Found, Index, Options, RecordKind, Topology, Variant, Width};
use crate::stored::{FileError, Format, check_size, order_and_form, take};

const FORMAT: Format = Format { magic: b"\x89GALIDX\n", latest_version: 5, command: "index" };
/// The seven tables of the index, and then the entries and the names of the catalog.
const TABLES: usize = 9;
const HEADER_LENGTH: usize = 22 + 8 * TABLES;
/// Each table starts at a cache line.
const ALIGNMENT: usize = 64;
/// The kinds of record, in the order of their numbers in the header.
const KINDS: [Option<RecordKind>; 4] =
    [None, Some(RecordKind::Lines), Some(RecordKind::Fasta), Some(RecordKind::Named)];

/// The contents of an index file: an index and, if its text consists of records, their catalog.
///
/// ```
/// use galois_words::Order;
/// use galois_words::index::{Form, Index, IndexFile, Options};
///
/// let index = Index::new(b"banana", Options::new(Order::Alternating, Form::Plain))?;
/// let mut file = Vec::new();
/// IndexFile { index, catalog: None }.write(|parts| Ok(file = parts.concat()))?;
/// assert_eq!(IndexFile::read(&file)?.index.locate(b"ana")?, [1, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct IndexFile<'a> {
    /// The index of the text, or of the joined records.
    pub index: Index<'a>,
    /// The starts and the labels of the records, or `None` if the text does not consist of records.
    pub catalog: Option<Catalog<'a>>,
}

impl<'a> IndexFile<'a> {
    /// The first bytes of every index file.
    pub const MAGIC: &'static [u8] = FORMAT.magic;

    /// Searches for each of the `patterns` without locating it. Unlike [`Index::find_many`], this finds
    /// no occurrence that spans two records.
    pub fn find_many<P: AsRef<[u8]>>(&self, patterns: &[P]) -> Vec<Result<Found, Error>> {
        let mut found = self.index.find_many(patterns);
        for (found, pattern) in found.iter_mut().zip(patterns) {
            if self.may_span_records(pattern.as_ref()) {
                let mut positions = Vec::new();
                *found = self
                    .locate_within_records(pattern.as_ref(), |part| {
                        positions.try_reserve(part.len())?;
                        positions.extend(part);
                        Ok(())
                    })
                    .map(|_| Found::of_positions(positions));
            }
        }
        found
    }

    /// How often each of the `patterns` occurs. Unlike [`Index::count_many`], this counts no occurrence that
    /// spans two records.
    pub fn count_many<P: AsRef<[u8]>>(&self, patterns: &[P]) -> Vec<Result<usize, Error>> {
        let mut counts = self.index.count_many(patterns);
        for (count, pattern) in counts.iter_mut().zip(patterns) {
            if self.may_span_records(pattern.as_ref()) {
                *count = self.locate_within_records(pattern.as_ref(), |_| Ok(()));
            }
        }
        counts
    }

    /// Whether the index may find `pattern` across a separator. A circular index holds no separators.
    fn may_span_records(&self, pattern: &[u8]) -> bool {
        self.catalog.is_some_and(|catalog| pattern.contains(&catalog.kind.separator()))
            && self.index.options().topology == Topology::Linear
    }

    /// Counts the occurrences that lie within one record, for a `pattern` that contains the separator. Only
    /// their positions tell them from the others, so they are located, and given to `take` a part at a time.
    fn locate_within_records(
        &self,
        pattern: &[u8],
        mut take: impl FnMut(&[usize]) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        const PART: usize = 1 << 14;
        let Some(catalog @ Catalog { kind: RecordKind::Named, .. }) = self.catalog else {
            // No line or sequence contains its separator.
            return Ok(0);
        };
        let (mut found, mut count) = (self.index.find_many(&[pattern]).remove(0)?, 0);
        while found.count() > 0 {
            let mut part = self.index.locate_found([&found.take(PART)]).remove(0)?;
            part.retain(|&position| catalog.is_in_one_record(position, pattern.len()));
            count += part.len();
            take(&part)?;
        }
        Ok(count)
    }

    /// Serializes the file, and returns its size in bytes. `write` is called once, with slices whose
    /// concatenation is the file, so that the index need not be copied.
    pub fn write(&self, write: impl FnOnce(&[&[u8]]) -> io::Result<()>) -> io::Result<usize> {
        let Options { order, form, sample_rate, topology, width, variant } = self.index.options();
        let kind = self.catalog.map(|catalog| catalog.kind);
        let records = KINDS.iter().take_while(|&&other| other != kind).count() as u32;
        let (entries, names) = match self.catalog {
            None => (Cow::default(), &[][..]),
            Some(Catalog { entries, names, .. }) => (entries.in_width(width)?, names),
        };
        let mut tables = self.index.tables().to_vec();
        tables.extend([&entries, names]);

        // Use the earliest version that can hold the index, so that older releases can read the file.
        let (is_named, is_circular) =
            (kind == Some(RecordKind::Named), topology == Topology::Circular);
        let (version, details) = match (variant, width, topology) {
            (Variant::RunLength, ..) if is_named => (5, [width.0, 2]),
            _ if is_named => (5, [width.0, u8::from(is_circular)]),
            (Variant::RunLength, ..) => (4, [width.0, 0]),
            (_, Width::NARROW, Topology::Linear) => (1, [0, 0]),
            (_, Width::NARROW, Topology::Circular) => (2, [0, 0]),
            _ => (3, [width.0, u8::from(is_circular)]),
        };
        let mut header = FORMAT.begin(version, order, form);
        header.extend(records.to_le_bytes());
        header.extend(sample_rate.get().to_le_bytes());
        header.extend(tables.iter().flat_map(|table| (table.len() as u64).to_le_bytes()));
        header.extend(details);

        let (mut parts, mut hasher) = (Vec::new(), crc32fast::Hasher::new());
        for part in [&header[..]].into_iter().chain(tables) {
            let padding = &[0; ALIGNMENT][..part.len().wrapping_neg() % ALIGNMENT];
            hasher.update(part);
            hasher.update(padding);
            parts.extend([part, padding]);
        }
        let checksum = hasher.finalize().to_le_bytes();
        parts.push(&checksum);
        write(&parts)?;
        Ok(parts.iter().map(|part| part.len()).sum())
    }

    /// Opens an index from the bytes of its `file`, after checking the version,
    /// the size and the checksum.
    ///
    /// The tables are borrowed, so a damaged header cannot cause a large allocation.
    pub fn read(file: &'a [u8]) -> Result<Self, FileError> {
        let mut rest = file;
        let version = FORMAT.take_version(&mut rest)?;
        let transform = take(&mut rest)?;
        let records = u32::from_le_bytes(take(&mut rest)?);
        let sample_rate = NonZeroU32::new(u32::from_le_bytes(take(&mut rest)?));
        let mut lengths = [0; TABLES];
        for length in &mut lengths {
            *length = u64::from_le_bytes(take(&mut rest)?);
        }
        let [tables @ .., entries, names] = checked_tables(file, lengths)?;

        let (order, form) = order_and_form(transform)?;
        let (ordinary, linear, circular) =
            (Variant::Ordinary, Topology::Linear, Topology::Circular);
        let layout = match (version, take(&mut rest)?) {
            (1, _) => Some((ordinary, Width::NARROW, linear)),
            (2, _) => Some((ordinary, Width::NARROW, circular)),
            (3, [bytes @ 5..=8, 0]) | (5, [bytes @ 4..=8, 0]) => {
                Some((ordinary, Width(bytes), linear))
            }
            (3, [bytes @ 5..=8, 1]) | (5, [bytes @ 4..=8, 1]) => {
                Some((ordinary, Width(bytes), circular))
            }
            (4, [bytes @ 4..=8, 0]) | (5, [bytes @ 4..=8, 2]) => {
                Some((Variant::RunLength, Width(bytes), linear))
            }
            _ => None,
        };
        let (Some(kind), Some(sample_rate), Some((variant, width, topology))) =
            (KINDS.get(records as usize), sample_rate, layout)
        else {
            return Err(FileError::damaged("the header names no known index"));
        };
        let index = Index::from_tables(
            Options { order, form, sample_rate, topology, width, variant },
            tables,
        )
        .map_err(|error| FileError::Damaged(error.to_string()))?;
        let catalog =
            kind.map(|kind| Catalog { kind, entries: Entries { bytes: entries, width }, names });
        if catalog.is_some_and(|catalog| !catalog.covers(index.len())) {
            return Err(FileError::damaged("the records are out of order"));
        }
        Ok(Self { index, catalog })
    }
}

/// Splits `file` into its tables, after checking its size against their `lengths`, and its checksum.
fn checked_tables(file: &[u8], lengths: [u64; TABLES]) -> Result<[&[u8]; TABLES], FileError> {
    let padded = |length: u64| u128::from(length).next_multiple_of(ALIGNMENT as u128);
    let expected = padded(HEADER_LENGTH as u64) + lengths.into_iter().map(padded).sum::<u128>() + 4;
    check_size(file, expected, "truncated or damaged")?;
    let (content, checksum) = file.split_at(file.len() - 4);
    if crc32fast::hash(content).to_le_bytes() != checksum {
        return Err(FileError::damaged("the index does not match its checksum"));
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
    use proptest::prelude::*;
    use proptest::sample;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::Order;
    use crate::index::{Form, Label, RecordTable, Records};

    fn bytes_of(index: Index, catalog: Catalog) -> Vec<u8> {
        let mut file = Vec::new();
        let keep = |parts: &[&[u8]]| io::Write::write_all(&mut file, &parts.concat());
        IndexFile { index, catalog: Some(catalog) }.write(keep).unwrap();
        file
    }

    /// A nonzero byte of the file, a distance from that byte, and the value to write there.
    type Mutation = (sample::Index, usize, u8);

    fn mutations() -> impl Strategy<Value = Vec<Mutation>> {
        let byte = prop_oneof![any::<u8>(), 0..3u8, Just(0xff)];
        prop::collection::vec((any::<sample::Index>(), 0..8usize, byte), 1..5)
    }

    /// Damages `file`, and repairs its checksum so that the damage reaches the tables.
    fn mutate(file: &mut [u8], mutations: Vec<Mutation>) {
        let end = file.len() - 4;
        // Most of a small file is zeros that nothing reads.
        let nonzero: Vec<_> = (8..end - 8).filter(|&offset| file[offset] != 0).collect();
        for (place, beside, byte) in mutations {
            file[place.get(&nonzero) + beside] = byte;
        }
        let checksum = crc32fast::hash(&file[..end]);
        file[end..].copy_from_slice(&checksum.to_le_bytes());
    }

    fn widths() -> impl Strategy<Value = Width> {
        sample::select(&[Width::NARROW, Width::NARROW, Width(5), Width(8)][..])
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 8000, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn a_mutated_file_gives_an_error_or_answers_within_the_text(
            text in prop::collection::vec(prop_oneof![9 => 0..2u8, 1 => 0..20u8], 1..300),
            order in sample::select(&[Order::Alternating, Order::Lexicographic][..]),
            form in sample::select(&[Form::Plain, Form::Bijective][..]),
            width in widths(),
            mutations in mutations(),
        ) {
            let mut table = RecordTable::default();
            table.push(Label::Name(b""), 8).unwrap();
            table.push(Label::Name(b"id"), 0).unwrap();
            let index = Index::new(&text, Options { width, ..Options::new(order, form) }).unwrap();
            let mut file = bytes_of(index, table.catalog(RecordKind::Fasta));
            mutate(&mut file, mutations);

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

        #[test]
        fn a_mutated_run_length_file_gives_an_error_or_answers_within_the_text(
            root in prop::collection::vec(prop_oneof![9 => 0..2u8, 1 => 0..20u8], 0..300),
            copies in prop_oneof![Just(1), 2..4usize],
            order in sample::select(&[Order::Alternating, Order::Lexicographic][..]),
            width in widths(),
            mutations in mutations(),
        ) {
            let (text, mut table) = (root.repeat(copies), RecordTable::default());
            table.push(Label::Line(1), text.len()).unwrap();
            let index = Index::new(&text, Options { width, ..Options::run_length(order) }).unwrap();
            let mut file = bytes_of(index, table.catalog(RecordKind::Lines));
            mutate(&mut file, mutations);

            let Ok(IndexFile { index, .. }) = IndexFile::read(&file) else { return Ok(()) };
            let patterns = [1, 2, 5, 40].into_iter().flat_map(|length| text.chunks(length).take(5));
            for mut found in index.find_many(&Vec::from_iter(patterns.chain([&[0][..]]))).into_iter().flatten() {
                prop_assert!(found.count() <= index.len());
                let parts = [found.take(7), found.take(1000)];
                for (part, offsets) in parts.iter().zip(index.locate_found(&parts)) {
                    let offsets = offsets.unwrap();
                    prop_assert_eq!(offsets.len(), part.count());
                    prop_assert!(offsets.iter().all(|&offset| offset < index.len()));
                }
            }
        }

        #[test]
        fn a_mutated_circular_file_gives_an_error_or_places(
            words in prop::collection::vec(prop::collection::vec(0..3u8, 0..30), 1..9),
            width in widths(),
            order in sample::select(&[Order::Alternating, Order::Lexicographic][..]),
            mutations in mutations(),
        ) {
            let mut records = Records::default();
            for word in &words {
                records.push(Label::Name(b"id"), word).unwrap();
            }
            let options = Options { topology: Topology::Circular, width, ..Options::new(order, Form::Plain) };
            let index = Index::of_records(&records, options).unwrap().index;
            let mut file = bytes_of(index, records.catalog(RecordKind::Fasta));
            mutate(&mut file, mutations);

            let Ok(IndexFile { index, catalog }) = IndexFile::read(&file) else { return Ok(()) };
            let patterns: Vec<_> = words.iter().flat_map(|word| [word.repeat(2), word[..word.len().min(2)].into()]).collect();
            for offsets in index.locate_many(&patterns).into_iter().flatten() {
                prop_assert!(offsets.len() <= index.len());
                prop_assert!(offsets.iter().all(|&offset| catalog.is_none_or(|catalog| catalog.place(offset).is_some())));
            }
        }
    }
}
