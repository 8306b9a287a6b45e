//! gzip as bgzip writes it: a member for each 64 KB, which threads can pack side by side, and an
//! empty one at the end. The bytes do not depend on the number of threads.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::sync::{Mutex, PoisonError};
use std::thread;

use libdeflater::{CompressionLvl, Compressor};

/// Even bytes that do not shrink then fit a member.
const BLOCK: usize = 0xff00;
const MEMBER: usize = 1 << 16;
/// Threads are started for so many blocks at a time, and so never run beside a timed job.
const BLOCKS_AT_A_TIME: usize = 64;
const MOST_THREADS: usize = 16;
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
    members: Vec<Vec<u8>>,
    /// The end of the last member. Without it, output that is cut short would be whole gzip.
    held_back: Vec<u8>,
}

impl Bgzf {
    pub fn new() -> Self {
        Self {
            threads: NonZeroUsize::MIN,
            pending: Vec::new(),
            members: Vec::new(),
            held_back: Vec::new(),
        }
    }

    pub fn pack(&mut self, bytes: &[u8], target: &mut dyn Write) -> io::Result<usize> {
        let count = bytes.len().min(BLOCKS_AT_A_TIME * BLOCK - self.pending.len());
        self.pending.try_reserve(count)?;
        self.pending.extend_from_slice(&bytes[..count]);
        if self.pending.len() == BLOCKS_AT_A_TIME * BLOCK {
            self.write_pending(target)?;
        }
        Ok(count)
    }

    pub fn finish(mut self, target: &mut dyn Write) -> io::Result<()> {
        self.write_pending(target)?;
        target.write_all(&[&self.held_back, EMPTY_MEMBER].concat())
    }

    fn write_pending(&mut self, target: &mut dyn Write) -> io::Result<()> {
        let blocks = self.pending.len().div_ceil(BLOCK);
        self.members.resize_with(blocks, Vec::new);
        for member in &mut self.members {
            member.try_reserve_exact(MEMBER - member.len())?;
        }
        let jobs = Mutex::new(self.pending.chunks(BLOCK).zip(&mut self.members));
        let next_job = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || {
            let mut compressor = Compressor::new(CompressionLvl::new(LEVEL).unwrap_or_default());
            while let Some((block, member)) = next_job() {
                write_member(&mut compressor, block, member);
            }
        };
        thread::scope(|scope| {
            for _ in 1..self.threads.get().min(blocks).min(MOST_THREADS) {
                // A thread that cannot be had leaves its share to the others.
                let _ = thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, work);
            }
            work();
        });
        self.pending.clear();
        for member in &self.members {
            let (body, trailer) = member.split_at(member.len() - TRAILER_LENGTH);
            target.write_all(&[&self.held_back, body].concat())?;
            trailer.clone_into(&mut self.held_back);
        }
        Ok(())
    }
}

fn write_member(compressor: &mut Compressor, block: &[u8], member: &mut Vec<u8>) {
    let start = HEADER.len() + 2;
    member.resize(MEMBER - TRAILER_LENGTH, 0);
    let length =
        compressor.deflate_compress(block, &mut member[start..]).expect("a block fits a member");
    member.truncate(start + length);
    member[..HEADER.len()].copy_from_slice(HEADER);
    member[HEADER.len()..start]
        .copy_from_slice(&((start + length + TRAILER_LENGTH - 1) as u16).to_le_bytes());
    member.extend(crc32fast::hash(block).to_le_bytes());
    member.extend((block.len() as u32).to_le_bytes());
}
