//! gzip as bgzip writes it: a member for each 64 KB, which threads can pack side by side, and an
//! empty one at the end. The bytes do not depend on the number of threads.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use libdeflater::CompressionLvl;

use crate::system::threads;

/// Even bytes that do not shrink then fit a member.
const BLOCK: usize = 0xff00;
const MEMBER: usize = 1 << 16;
/// Threads are started for so many blocks each, or for so many in all.
const BLOCKS_FOR_A_THREAD: usize = 16;
const MOST_BLOCKS: usize = 64;
/// For its blocks, their members and the compressor.
const MEMORY_FOR_A_THREAD: usize = (2 * BLOCKS_FOR_A_THREAD + 8) * MEMBER;
const MOST_THREADS: NonZeroUsize = NonZeroUsize::new(16).unwrap();
/// The next level halves the speed, for a file 2% smaller.
const LEVEL: i32 = 1;
/// The extra field `BC` ends it, whose value is the member's size less one.
const HEADER: &[u8] = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0";
const TRAILER_LENGTH: usize = 8;
const EMPTY_MEMBER: &[u8] =
    b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";

pub struct Bgzf {
    pub threads: NonZeroUsize,
    pending: Vec<u8>,
    /// One for each thread, from the first write on.
    lanes: Vec<Lane>,
    /// The end of the last member. Without it, output that is cut short would be whole gzip.
    held_back: Vec<u8>,
}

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
            // Only now, since the work before it may have taken most of the memory.
            self.threads =
                threads::that_fit(self.threads.min(MOST_THREADS), MEMORY_FOR_A_THREAD, 0);
            self.lanes.resize_with(self.threads.get(), Lane::new);
        }
        let capacity = MOST_BLOCKS.min(BLOCKS_FOR_A_THREAD * self.lanes.len()) * BLOCK;
        let count = bytes.len().min(capacity - self.pending.len());
        self.pending.try_reserve(count)?;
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
        for members in threads::map(self.threads, shares, |(lane, share)| lane.compress(share)) {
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
        self.members.try_reserve_exact(bytes.len().div_ceil(BLOCK) * MEMBER)?;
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
