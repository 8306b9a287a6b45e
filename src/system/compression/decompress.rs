//! Decompressing a file. It may hold several *members*, which are complete compressed streams one after
//! another, and zeros may follow the last member.

use std::io::{self, BufRead, ErrorKind, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use liblzma::bufread::XzDecoder;
use liblzma::stream::Stream;

use super::Compression;
use crate::system::reader::Reader;

impl Compression {
    /// A reader that decompresses every member of `compressed`. Truncated data is an error.
    pub fn decoder(self, compressed: Reader) -> io::Result<impl Read> {
        let member = Some(Member::new(self, compressed)?);
        Ok(Members { format: self, member, is_member_empty: true, is_inside_bgzf: false })
    }
}

enum Member {
    Gzip(GzDecoder<Reader>),
    Bzip2(BzDecoder<Reader>),
    Xz(XzDecoder<Reader>),
    Zstd(zstd::Decoder<'static, Reader>),
}

impl Member {
    fn new(format: Compression, compressed: Reader) -> io::Result<Self> {
        Ok(match format {
            Compression::Gzip => Self::Gzip(GzDecoder::new(compressed)),
            Compression::Bzip2 => Self::Bzip2(BzDecoder::new(compressed)),
            Compression::Xz => {
                let stream = Stream::new_stream_decoder(u64::MAX, 0)?;
                Self::Xz(XzDecoder::new_stream(compressed, stream))
            }
            Compression::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(compressed)?.single_frame();
                // Accept the large windows of `zstd --long`.
                decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
                Self::Zstd(decoder)
            }
        })
    }

    fn data(&mut self) -> &mut dyn Read {
        match self {
            Self::Gzip(decoder) => decoder,
            Self::Bzip2(decoder) => decoder,
            Self::Xz(decoder) => decoder,
            Self::Zstd(decoder) => decoder,
        }
    }

    fn into_rest(self) -> Reader {
        match self {
            Self::Gzip(decoder) => decoder.into_inner(),
            Self::Bzip2(decoder) => decoder.into_inner(),
            Self::Xz(decoder) => decoder.into_inner(),
            Self::Zstd(decoder) => decoder.finish(),
        }
    }

    /// Whether this is a block that bgzip wrote: its header has the extra field `BC`.
    fn is_bgzf(&self) -> bool {
        let Self::Gzip(decoder) = self else { return false };
        let mut fields = decoder.header().and_then(|header| header.extra()).unwrap_or_default();
        while let Some((&[first, second, low, high], rest)) = fields.split_first_chunk() {
            if [first, second] == *b"BC" {
                return true;
            }
            fields = rest.get(u16::from_le_bytes([low, high]).into()..).unwrap_or_default();
        }
        false
    }
}

struct Members {
    format: Compression,
    /// The member being read, or `None` after the last.
    member: Option<Member>,
    is_member_empty: bool,
    /// Whether the last finished member was a BGZF block with data. bgzip ends a file with an empty
    /// block, so that truncation between two blocks can be detected.
    is_inside_bgzf: bool,
}

impl Members {
    fn decompress(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.data().read(buffer)?;
            if count > 0 || buffer.is_empty() {
                self.is_member_empty = false;
                return Ok(count);
            }
            let is_empty = std::mem::replace(&mut self.is_member_empty, true);
            if self.is_inside_bgzf && !is_empty && !member.is_bgzf() {
                break;
            }
            self.is_inside_bgzf = !is_empty && member.is_bgzf();
            if let Some(finished) = self.member.take() {
                self.member = next_member(self.format, finished.into_rest())?;
            }
        }
        if self.is_inside_bgzf {
            let cause = "the empty block with which bgzip ends a file is missing";
            return Err(io::Error::new(ErrorKind::UnexpectedEof, cause));
        }
        Ok(0)
    }
}

/// Opens the next member, if there is one. Zeros at the end are skipped, since tapes and block devices
/// pad files with them. Only xz allows zeros between members.
fn next_member(format: Compression, mut rest: Reader) -> io::Result<Option<Member>> {
    let mut is_padded = false;
    while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
        rest.consume(zeros);
        is_padded = true;
    }
    match rest.peek(Compression::MAGIC_LENGTH)? {
        [] => Ok(None),
        head if Compression::of_magic(head) == Some(format)
            && (!is_padded || format == Compression::Xz) =>
        {
            Member::new(format, rest).map(Some)
        }
        _ => Err(io::Error::other("there are trailing bytes after its end")),
    }
}

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decompress(buffer).map_err(|error| {
            let message = match error.kind() {
                ErrorKind::UnexpectedEof => format!("truncated {} data: {error}", self.format),
                _ => format!("cannot decompress {} data: {error}", self.format),
            };
            io::Error::new(error.kind(), message)
        })
    }
}
