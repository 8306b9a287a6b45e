//! Decompressing a file. It may hold several *members*, which are complete compressed streams one after
//! another, and zeros may follow the last member.
//!
//! The libraries' decoders for several members are not used, because they refuse those zeros, and accept a bgzip
//! file that has lost its last blocks.

use std::io::{self, BufRead, ErrorKind, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use liblzma::bufread::XzDecoder;

use super::Compression;
use crate::system::reader::Reader;

impl Compression {
    /// A reader that decompresses every member of `compressed`. Truncated data is an error.
    pub fn decoder(self, compressed: Reader) -> io::Result<impl Read> {
        let mut members = Members { format: self, member: None, is_bgzf: false, lacks_end: false };
        members.open(compressed).map(|()| members)
    }
}

enum Member {
    Gzip(GzDecoder<Reader>),
    Bzip2(BzDecoder<Reader>),
    Xz(XzDecoder<Reader>),
    Zstd(zstd::Decoder<'static, Reader>),
}

struct Members {
    format: Compression,
    /// The member being read, or `None` after the last.
    member: Option<Member>,
    /// Whether bgzip wrote this member.
    is_bgzf: bool,
    /// Whether the latest block of bgzip held data. bgzip ends a file with an empty block.
    lacks_end: bool,
}

impl Members {
    fn open(&mut self, mut compressed: Reader) -> io::Result<()> {
        // The flag for extra fields is set, and the first field is `BC`.
        let head = compressed.sniff(14);
        self.is_bgzf = head.starts_with(b"\x1f\x8b\x08\x04") && head.get(12..14) == Some(b"BC");
        self.lacks_end &= !self.is_bgzf;
        self.member = Some(match self.format {
            Compression::Gzip => Member::Gzip(GzDecoder::new(compressed)),
            Compression::Bzip2 => Member::Bzip2(BzDecoder::new(compressed)),
            Compression::Xz => Member::Xz(XzDecoder::new(compressed)),
            Compression::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(compressed)?.single_frame();
                // Accept the large windows of `zstd --long`.
                decoder.window_log_max(if usize::BITS < 64 { 30 } else { 31 })?;
                Member::Zstd(decoder)
            }
        });
        Ok(())
    }

    /// Goes on to the next member, if there is one. Zeros at the end are skipped, since tapes and block devices
    /// pad files with them. Only xz allows zeros between members.
    fn advance(&mut self) -> io::Result<()> {
        let mut rest = match self.member.take() {
            Some(Member::Gzip(decoder)) => decoder.into_inner(),
            Some(Member::Bzip2(decoder)) => decoder.into_inner(),
            Some(Member::Xz(decoder)) => decoder.into_inner(),
            Some(Member::Zstd(decoder)) => decoder.finish(),
            None => return Ok(()),
        };
        let may_go_on = rest.fill_buf()?.first() != Some(&0) || self.format == Compression::Xz;
        while let zeros @ 1.. = rest.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
            rest.consume(zeros);
        }
        match rest.peek(Compression::MAGIC_LENGTH)? {
            [] => Ok(()),
            head if may_go_on && Compression::of_magic(head) == Some(self.format) => {
                self.open(rest)
            }
            _ => Err(io::Error::other("there are trailing bytes after its end")),
        }
    }

    fn decompress(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if self.lacks_end && (self.member.is_none() || !self.is_bgzf) {
                let cause = "the empty block with which bgzip ends a file is missing";
                return Err(io::Error::new(ErrorKind::UnexpectedEof, cause));
            }
            let count = match &mut self.member {
                Some(Member::Gzip(decoder)) => decoder.read(buffer)?,
                Some(Member::Bzip2(decoder)) => decoder.read(buffer)?,
                Some(Member::Xz(decoder)) => decoder.read(buffer)?,
                Some(Member::Zstd(decoder)) => decoder.read(buffer)?,
                None => return Ok(0),
            };
            if count > 0 || buffer.is_empty() {
                self.lacks_end = self.is_bgzf;
                return Ok(count);
            }
            self.advance()?;
        }
    }
}

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decompress(buffer).map_err(|error| {
            let is_truncated = error.kind() == ErrorKind::UnexpectedEof;
            let fault = if is_truncated { "truncated" } else { "cannot decompress" };
            io::Error::new(error.kind(), format!("{fault} {} data: {error}", self.format))
        })
    }
}
