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
/// The input bytes that are compressed at a time.
const BATCH: usize = 32 * BLOCK;

pub struct Bgzf {
    pub threads: NonZeroUsize,
    pub pending: Vec<u8>,
    pub compressed: Vec<u8>,
}

impl Bgzf {
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = bytes.len().min(BATCH - self.pending.len());
        memory::reserve(&mut self.pending, count)?;
        self.pending.extend_from_slice(&bytes[..count]);
        if self.pending.len() == BATCH {
            self.compress_pending()?;
        }
        Ok(count)
    }

    pub fn finish(mut self) -> io::Result<Vec<u8>> {
        self.compress_pending()?;
        Builder::default().build_from_writer(self.compressed).finish()
    }

    fn compress_pending(&mut self) -> io::Result<()> {
        let blocks = self.pending.par_chunks(BLOCK);
        let threads =
            self.threads.min(NonZeroUsize::new(blocks.len()).unwrap_or(NonZeroUsize::MIN));
        for member in threads::pool(threads).install(|| Vec::from_par_iter(blocks.map(member))) {
            self.compressed.extend(member?);
        }
        self.pending.clear();
        Ok(())
    }
}

fn member(block: &[u8]) -> io::Result<Vec<u8>> {
    // The next level halves the speed, for a file 2% smaller.
    let builder = Builder::default().set_compression_level(CompressionLevel::FAST);
    let mut writer = builder.build_from_writer(Vec::new());
    writer.write_all(block).and_then(|()| writer.flush())?;
    Ok(writer.into_inner())
}
