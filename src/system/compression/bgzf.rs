//! Writing gzip in the BGZF layout of `bgzip`. Each block of about 64 KB becomes a gzip member (a
//! complete gzip stream), and an empty member ends the file. Threads compress blocks in parallel, and
//! the output does not depend on their number.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use libdeflater::CompressionLvl;
use rayon::prelude::*;

use crate::system::{memory, threads};

/// The input bytes in a block: few enough that even incompressible data fits a member.
const BLOCK: usize = 0xff00;
/// The largest size of a member that BGZF allows.
const MEMBER: usize = 1 << 16;
/// Blocks are compressed in batches of this many per thread, and at most [`MOST_BLOCKS`] in all.
const BLOCKS_FOR_A_THREAD: usize = 16;
const MOST_BLOCKS: usize = 64;
const MOST_THREADS: NonZeroUsize = NonZeroUsize::new(16).unwrap();
/// The next level halves the speed, for a file 2% smaller.
const LEVEL: i32 = 1;
/// A member's header up to the value of its extra field `BC`, which is the member's size minus one.
const HEADER: &[u8] = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0";
const TRAILER_LENGTH: usize = 8;
const EMPTY_MEMBER: &[u8] =
    b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";

pub struct Bgzf {
    pub threads: NonZeroUsize,
    /// The input of the next batch.
    pending: Vec<u8>,
    /// One lane for each thread, made on the first write.
    lanes: Vec<Lane>,
    /// The trailer of the latest member, withheld until more follows. Otherwise the output of a command
    /// that failed would be valid gzip.
    held_back: Vec<u8>,
}

/// One thread's compressor and output buffer.
struct Lane {
    deflater: libdeflater::Compressor,
    members: Vec<u8>,
}

impl Bgzf {
    pub fn new() -> Self {
        Self {
            threads: NonZeroUsize::MIN,
            pending: Vec::new(),
            lanes: Vec::new(),
            held_back: Vec::new(),
        }
    }

    pub fn compress(&mut self, bytes: &[u8], target: &mut dyn Write) -> io::Result<usize> {
        if self.lanes.is_empty() {
            // Count the threads this late, since the work before the output may have taken most of the
            // memory.
            self.threads = memory::threads_that_fit(self.threads.min(MOST_THREADS), 0);
            self.lanes.resize_with(self.threads.get(), Lane::new);
        }
        let capacity = MOST_BLOCKS.min(BLOCKS_FOR_A_THREAD * self.lanes.len()) * BLOCK;
        let count = bytes.len().min(capacity - self.pending.len());
        memory::reserve(&mut self.pending, count)?;
        self.pending.extend_from_slice(&bytes[..count]);
        if self.pending.len() == capacity {
            self.write_pending(target)?;
        }
        Ok(count)
    }

    pub fn finish(mut self, target: &mut dyn Write) -> io::Result<()> {
        if !self.pending.is_empty() {
            self.write_pending(target)?;
        }
        target.write_all(&[&self.held_back, EMPTY_MEMBER].concat())
    }

    fn write_pending(&mut self, target: &mut dyn Write) -> io::Result<()> {
        let share = self.pending.len().div_ceil(self.lanes.len()).next_multiple_of(BLOCK);
        let shares = self.lanes.iter_mut().zip(self.pending.chunks(share));
        let shares =
            Vec::from_iter(shares).into_par_iter().map(|(lane, share)| lane.compress(share));
        for members in threads::pool(self.threads).install(|| shares.collect::<Vec<_>>()) {
            let members = members?;
            let (body, trailer) = members.split_at(members.len() - TRAILER_LENGTH);
            target.write_all(&self.held_back)?;
            target.write_all(body)?;
            trailer.clone_into(&mut self.held_back);
        }
        self.pending.clear();
        Ok(())
    }
}

impl Lane {
    fn new() -> Self {
        let level = CompressionLvl::new(LEVEL).unwrap_or_default();
        Self { deflater: libdeflater::Compressor::new(level), members: Vec::new() }
    }

    fn compress(&mut self, bytes: &[u8]) -> io::Result<&[u8]> {
        self.members.clear();
        memory::reserve(&mut self.members, bytes.len().div_ceil(BLOCK) * MEMBER)?;
        for block in bytes.chunks(BLOCK) {
            self.add_member(block);
        }
        Ok(&self.members)
    }

    fn add_member(&mut self, block: &[u8]) {
        let start = self.members.len();
        self.members.extend(HEADER);
        self.members.resize(start + MEMBER - TRAILER_LENGTH, 0);
        let (size, data) = self.members[start + HEADER.len()..].split_at_mut(2);
        let deflated = self.deflater.deflate_compress(block, data).expect("a block fits a member");
        let length = HEADER.len() + size.len() + deflated;
        size.copy_from_slice(&((length + TRAILER_LENGTH - 1) as u16).to_le_bytes());
        self.members.truncate(start + length);
        self.members.extend(crc32fast::hash(block).to_le_bytes());
        self.members.extend((block.len() as u32).to_le_bytes());
    }
}
