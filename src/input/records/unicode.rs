//! Converting text that begins with a byte-order mark, in UTF-8 or UTF-16, to UTF-8 without the mark.

use std::io::{self, BufRead, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

use crate::system::reader::Reader;

/// Drops a byte-order mark, and transcodes UTF-16 if the mark says so.
pub fn decoded(mut reader: Reader) -> io::Result<Reader> {
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = reader.sniff(4) {
        return Err(io::Error::other("UTF-32 text is not supported; save it as UTF-8"));
    }
    let (encoding, mark_length) = Encoding::for_bom(reader.sniff(0)).unwrap_or((UTF_8, 0));
    reader.consume(mark_length);
    if encoding == UTF_8 {
        return Ok(reader);
    }
    let decoder = Some(encoding.new_decoder_without_bom_handling());
    Ok(Reader::new(Utf16 { reader, decoder, text: Cursor::default() }))
}

/// UTF-16, read as UTF-8. `encoding_rs_io` would turn a lone surrogate into U+FFFD, which a valid file can hold
/// too. Here it becomes an invalid byte, so that its line is reported like any other broken line.
struct Utf16 {
    reader: Reader,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    text: Cursor<Vec<u8>>,
}

impl Read for Utf16 {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.text.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let (units, mut text) = (self.reader.peek(1)?, vec![0; 4096]);
            let has_ended = units.is_empty();
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(units, &mut text, has_ended);
            self.reader.consume(read);
            self.decoder.take_if(|_| has_ended);
            text.truncate(written);
            match result {
                DecoderResult::Malformed(..) if has_ended => {
                    return Err(io::Error::other(
                        "truncated: the UTF-16 text ends in half a character",
                    ));
                }
                DecoderResult::Malformed(..) => text.push(0xff),
                _ => {}
            }
            self.text = Cursor::new(text);
        }
        self.text.read(buffer)
    }
}
