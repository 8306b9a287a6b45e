//! Seeded properties of the readers: any bytes give an answer or an error, and layout never matters.

use std::io::{Cursor, Read};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::records::{Fasta, Lines, Record};
use super::*;
use crate::args::Prefixes;
use crate::system::compression::{Compression, Compressor};
use crate::system::reader::Reader;

/// Gives one byte per call, so that every line break and character straddles two reads.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1);
        self.0.read(&mut buffer[..length])
    }
}

fn trickle(bytes: &[u8]) -> Reader {
    Reader::new(Trickle(Cursor::new(bytes.to_vec())))
}

/// Each record as its header, a colon and its sequence.
fn records_of(reader: Reader, case: Case) -> Result<Vec<String>> {
    let mut fasta = Fasta::new(Lines::new(reader)?, case);
    let describe =
        |record: Record| format!("{}:{}", RecordName::of(&record), record.text.escape_ascii());
    std::iter::from_fn(|| fasta.next_record().map(|record| record.map(describe)).transpose())
        .collect()
}

fn lines_of(bytes: &[u8]) -> Result<Vec<Vec<u8>>> {
    let mut lines = Lines::new(trickle(bytes))?;
    std::iter::from_fn(|| lines.next_record().map(|line| Some(line?.text.to_vec())).transpose())
        .collect()
}

/// Bytes that get past the first check of a reader more often than uniform ones would.
fn hostile_bytes() -> impl Strategy<Value = Vec<u8>> {
    let starts: &[&[u8]] =
        &[b"", b">", b"@", b"@r\nAC\n+", b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf"];
    let byte = prop_oneof![3 => prop::sample::select(&b"\n\r >@+Ac#;1"[..]), 1 => any::<u8>(), 1 => 0xd8..0xe0u8];
    (prop::sample::select(starts), prop::collection::vec(byte, 0..40))
        .prop_map(|(start, rest)| [start, &rest].concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_bytes_give_lines_or_an_error(bytes in hostile_bytes()) {
        match lines_of(&bytes) {
            Ok(lines) => prop_assert!(lines.iter().all(|line| !line.is_empty() && !line.contains(&b'\n') && !line.contains(&b'\r'))),
            Err(error) => prop_assert!(error.to_string().contains("UTF-")),
        }
    }

    #[test]
    fn any_bytes_give_records_or_an_error(bytes in hostile_bytes()) {
        let Ok(lines) = Lines::new(Reader::new(Cursor::new(bytes))) else { return Ok(()) };
        let mut fasta = Fasta::new(lines, Case::AsRead);
        while let Some(record) = fasta.next_record().transpose() {
            match record {
                Ok(record) => {
                    prop_assert!(record.text.iter().all(u8::is_ascii_graphic) && !RecordName::of(&record).to_string().contains(' '));
                    if let Framing::Fastq { scores, .. } = record.framing {
                        prop_assert_eq!(scores.len(), record.text.len());
                    }
                }
                Err(error) => {
                    prop_assert!(error.to_string().starts_with("line ") || error.to_string().contains("UTF-16"));
                    break;
                }
            }
        }
    }

    #[test]
    fn any_bytes_give_chars_or_an_error(bytes in prop_oneof![hostile_bytes(), ".*".prop_map(String::into_bytes)], prefix in 0..20usize) {
        let alphabet = Alphabet::new(SymbolKind::Chars, &SymbolArgs { symbols: None, prefix: Some(Prefixes(vec![prefix as u64])) });
        let mut spool = Spool::default();
        let word = alphabet.word(&bytes, Framing::Raw, &mut spool);
        match (str::from_utf8(&bytes), word) {
            (Ok(text), word) => prop_assert_eq!(word.unwrap().text, text.chars().take(prefix).collect::<String>().into_bytes()),
            (Err(_), Ok(word)) => prop_assert_eq!(word.symbols.byte_length(0..word.symbols.len()), word.text.len()),
            (Err(_), Err(error)) => prop_assert!(error.to_string().contains("--symbols bytes")),
        }
    }

    #[test]
    fn the_size_of_reads_changes_no_record_and_no_error(bytes in hostile_bytes()) {
        let read = |reader| records_of(reader, Case::Upper).map_err(|error| error.to_string());
        let (whole, trickled) = (read(Reader::new(Cursor::new(bytes.clone()))), read(trickle(&bytes)));
        prop_assert!(whole == trickled || whole.is_err_and(|error| error.contains("UTF-16")));
    }

    #[test]
    fn wrapping_blanks_comments_and_case_do_not_change_sequences(
        sequences in prop::collection::vec("[ACGTacgtnz*01-]{0,200}", 0..4),
        width in 1..140usize,
        line_end in prop::sample::select(&["\n", "\r\n", "\r", " \t\n", "\n\n ", "\n#c\n", "\r\n; >x\r\n!\r\n"][..]),
    ) {
        let mut text = line_end.to_owned();
        for (number, sequence) in sequences.iter().enumerate() {
            text += &format!(">r{number} note{line_end}");
            sequence.as_bytes().chunks(width).for_each(|line| text += &format!("{}{line_end}", line.escape_ascii()));
        }
        for (case, fold) in [(Case::AsRead, str::to_owned as fn(&str) -> String), (Case::Upper, str::to_uppercase)] {
            let expected: Vec<_> = sequences.iter().enumerate().map(|(number, sequence)| format!("r{number}:{}", fold(sequence))).collect();
            prop_assert_eq!(&records_of(Reader::new(Cursor::new(text.clone())), case).unwrap(), &expected);
            prop_assert_eq!(&records_of(trickle(text.as_bytes()), case).unwrap(), &expected);
        }
    }

    #[test]
    fn members_and_padding_decompress_and_a_truncated_stream_does_not(
        parts in prop::collection::vec("[ab]{0,40}", 1..3),
        format in prop::sample::select(&[Compression::Gzip, Compression::Bzip2, Compression::Xz, Compression::Zstd][..]),
        zeros in 0..9usize,
        cut in 1..9usize,
    ) {
        let mut compressed = Vec::new();
        for part in &parts {
            let mut compressor = Compressor::new(format, std::num::NonZeroUsize::MIN).unwrap();
            prop_assert_eq!(compressor.compress(part.as_bytes(), &mut compressed).unwrap(), part.len());
            compressor.finish(&mut compressed).unwrap();
        }
        let decompress = |compressed: &[u8]| io::read_to_string(format.decoder(trickle(compressed))?);
        prop_assert!(decompress(&compressed[..compressed.len() - cut]).is_err());
        compressed.resize(compressed.len() + zeros, 0);
        prop_assert_eq!(decompress(&compressed).unwrap(), parts.concat());
        compressed.push(b'x');
        prop_assert!(decompress(&compressed).unwrap_err().to_string().contains("trailing bytes"));
    }

    #[test]
    fn encoding_and_line_breaks_do_not_change_lines(
        words in prop::collection::vec("[a-cαβ😀\u{fffd} ]{1,6}", 0..6),
        separator in prop::sample::select(&["\n", "\r\n", "\r", "\n\n", "\r\n\r\n"][..]),
        ends_with_break: bool,
    ) {
        let text = words.join(separator) + if ends_with_break { separator } else { "" };
        let marked = format!("\u{feff}{text}");
        let utf16 = |bytes_of: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes_of).collect::<Vec<_>>();
        for bytes in [text.as_bytes(), marked.as_bytes(), &utf16(u16::to_le_bytes), &utf16(u16::to_be_bytes)] {
            prop_assert_eq!(lines_of(bytes).unwrap(), words.iter().map(String::as_bytes).collect::<Vec<_>>());
        }
    }
}
