//! Writing gzip in the BGZF layout of `bgzip`: each block of about 64 KB is a gzip member, and an empty member
//! ends the file. The output does not depend on the number of threads.
//!
//! The multithreaded writer of `noodles` is not used, because it panics where `ulimit` has no room for its threads.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use noodles_bgzf::io::writer::{Builder, CompressionLevel};
use rayon::prelude::*;

use crate::system::{memory, threads};

/// The input bytes in a block, as in `bgzip`.
const BLOCK: usize = 0xff00;
/// The input bytes that are compressed at a time, for each of up to four threads.
const SHARE: usize = 16 * BLOCK;

pub struct Bgzf {
    threads: NonZeroUsize,
    /// The size at which `pending` is compressed.
    batch: usize,
    pending: Vec<u8>,
    pub compressed: Vec<u8>,
}

impl Bgzf {
    pub fn new(threads: NonZeroUsize) -> Self {
        Self { threads, batch: SHARE, pending: Vec::new(), compressed: Vec::new() }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = bytes.len().min(self.batch - self.pending.len());
        memory::reserve(&mut self.pending, count)?;
        self.pending.extend_from_slice(&bytes[..count]);
        if self.pending.len() == self.batch {
            self.compress_pending()?;
        }
        Ok(count)
    }

    pub fn finish(mut self) -> io::Result<Vec<u8>> {
        self.compress_pending()?;
        Builder::default().build_from_writer(self.compressed).finish()
    }

    fn compress_pending(&mut self) -> io::Result<()> {
        // The encoder panics if it cannot allocate, so first see that there is room for it and for its output.
        memory::reserve(&mut self.compressed, self.pending.len() + BLOCK)?;
        memory::reserve(&mut Vec::<u8>::new(), self.pending.len() + 8 * BLOCK)?;
        let blocks = self.pending.par_chunks(BLOCK);
        let pool =
            threads::pool(self.threads.min(blocks.len().try_into().unwrap_or(NonZeroUsize::MIN)));
        for member in pool.install(|| Vec::from_par_iter(blocks.map(member))) {
            self.compressed.extend(member?);
        }
        self.batch = SHARE * pool.current_num_threads().min(4);
        self.pending.clear();
        Ok(())
    }
}

fn member(block: &[u8]) -> io::Result<Vec<u8>> {
    // The next level halves the speed, for a file 2% smaller.
    let builder = Builder::default().set_compression_level(CompressionLevel::FAST);
    let mut writer = builder.build_from_writer(Vec::with_capacity(1 << 16));
    writer.write_all(block).and_then(|()| writer.flush())?;
    Ok(writer.into_inner())
}
