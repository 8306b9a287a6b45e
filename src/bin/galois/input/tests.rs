//! Seeded properties of the readers: any bytes give an answer or an error, and layout never matters.

use std::io::{Cursor, Read};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Gives one byte per call, so that every line break and character straddles two reads.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1);
        self.0.read(&mut buffer[..length])
    }
}

fn lines_of(bytes: &[u8]) -> Result<Vec<Vec<u8>>> {
    let mut lines = Lines::new(Box::new(Trickle(Cursor::new(bytes.to_vec()))))?;
    std::iter::from_fn(|| lines.next_line().transpose()).map(|line| Ok(line?.to_vec())).collect()
}

/// Bytes that get past the first check of a reader more often than uniform ones would.
fn hostile_bytes() -> impl Strategy<Value = Vec<u8>> {
    let starts: &[&[u8]] =
        &[b"", b">", b"@", b"@r\nAC\n+", b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf"];
    let byte = prop_oneof![3 => prop::sample::select(&b"\n\r >@+Ac"[..]), 1 => any::<u8>(), 1 => 0xd8..0xe0u8];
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
        let Ok(mut lines) = Lines::new(Box::new(Cursor::new(bytes))) else { return Ok(()) };
        while let Some(record) = fasta::next_record(&mut lines).transpose() {
            match record {
                Ok(record) => {
                    prop_assert!(record.sequence.iter().all(u8::is_ascii_graphic) && !record.id().contains(' '));
                    if let Framing::Fastq { scores, .. } = record.framing() {
                        prop_assert_eq!(scores.len(), record.sequence.len());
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
        let word = Word::new(&bytes, SymbolKind::Chars, Some(prefix as u64), Framing::Raw);
        match (str::from_utf8(&bytes), word) {
            (Ok(text), word) => prop_assert_eq!(word.unwrap().text, text.chars().take(prefix).collect::<String>().into_bytes()),
            (Err(_), Ok(word)) => prop_assert_eq!(word.symbols().byte_length(0..word.symbols().len()), word.text.len()),
            (Err(_), Err(error)) => prop_assert!(error.to_string().contains("--symbols bytes")),
        }
    }

    #[test]
    fn noise_after_a_magic_number_does_not_unpack(noise in prop::collection::vec(any::<u8>(), 40..200)) {
        for magic in [&b"\x1f\x8b\x08"[..], b"BZh9", b"\xfd7zXZ\0", b"\x28\xb5\x2f\xfd"] {
            let packed = [magic, &noise].concat();
            let format = Compression::of_magic(&packed).unwrap();
            let error = format.decoder(&packed[..]).unwrap().read_to_end(&mut Vec::new()).unwrap_err();
            prop_assert!(error.to_string().contains(&format.to_string()));
        }
    }

    #[test]
    fn encoding_and_line_breaks_do_not_change_lines(
        words in prop::collection::vec("[a-cαβ😀 ]{1,6}", 0..6),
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
