//! Estimates how repetitive a text is, in a small fraction of the time of any transform.
//!
//! The time of a grammar grows with the number of distinct *grams*, the substrings of 32 bytes. To
//! estimate their number, hash the gram at each offset, and count the distinct grams whose hash is below a
//! threshold. The first part of the text would not do as a sample, because the first copy in a repetitive
//! text looks like any other text.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x64, u32x16};

use super::hash;
use crate::scan::{Scanner, is_scalar};
use crate::threads;

const GRAM: usize = 32;
/// The size that the sample has at the limit in question. The estimate is then good to about 6%.
const SAMPLE: usize = 256;
/// The number of offsets that vectors test together.
const BLOCK: usize = 256;
/// The number of offsets in a job for a thread.
const JOB: usize = 64 * BLOCK;
/// A multiple of the periods from 1 to 8.
const PERIODS: usize = 840;
/// Where [`quick_hash`] reads four bytes of a gram, and the odd number that mixes them.
const OFFSETS: [usize; 4] = [0, 8, 20, 28];
const FACTOR: u32 = 0x9e37_79b1;

/// An estimate of the number of distinct grams in `text`, or `None` as soon as it exceeds `limit`.
pub(crate) fn distinct_grams(text: &[u8], limit: usize, threads: usize) -> Option<usize> {
    let limit = limit.max(2 * SAMPLE);
    let threshold = (((SAMPLE as u64) << u32::BITS) / limit as u64) as u32;
    let sample = Sample { threshold, seen: [const { AtomicBool::new(false) }; _], size: 0.into() };
    let is_small = || sample.size.load(Relaxed) <= SAMPLE;
    let (level, threads) = (Scanner::new().level.0, threads.min(text.len() >> 22));
    // Each thread takes long stretches, which the CPU prefetches well.
    let stretches = (0..text.len()).step_by(64 * JOB).take_while(|_| is_small());
    threads::for_each(threads, stretches, |start| {
        for start in (start..text.len()).step_by(JOB).take(64).take_while(|_| is_small()) {
            dispatch!(level, simd => sample.add(simd, &text[start..]));
        }
    });
    is_small().then(|| sample.size.load(Relaxed) * (limit / SAMPLE))
}

/// An estimate of the number of distinct grams in `text`, however many they are.
pub(super) fn substrings(text: &[u8]) -> usize {
    // `distinct_grams` is accurate only just below its limit. So the limit is raised until it suffices.
    let mut limits = std::iter::successors(Some(1usize << 12), |limit| limit.checked_mul(4));
    limits.find_map(|limit| distinct_grams(text, limit, 1)).unwrap_or(text.len())
}

struct Sample {
    threshold: u32,
    /// Whether a gram with this hash is in the sample. The table is so sparse that few grams collide.
    seen: [AtomicBool; 32 * SAMPLE],
    size: AtomicUsize,
}

impl Sample {
    /// Tests the first [`JOB`] grams of `text`, in whole blocks.
    #[inline(always)]
    fn add<S: Simd>(&self, simd: S, text: &[u8]) {
        // In a long run, the same grams come again in the next job.
        if text.get(PERIODS..PERIODS + JOB + GRAM).is_some_and(|later| text.starts_with(later)) {
            return;
        }
        for start in (0..JOB).step_by(BLOCK) {
            let Some(block) = text[start..].first_chunk::<{ BLOCK + GRAM }>() else { return };
            if is_scalar(simd) || has_hash_below(simd, block, self.threshold) {
                self.add_block(block);
            }
        }
    }

    #[inline(never)]
    fn add_block(&self, block: &[u8; BLOCK + GRAM]) {
        for gram in block.windows(GRAM).take(BLOCK).filter(|gram| quick_hash(gram) < self.threshold)
        {
            let hash = hash(gram.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)));
            let seen = &self.seen[(hash >> 16) as usize % self.seen.len()];
            if !seen.load(Relaxed) && !seen.swap(true, Relaxed) {
                self.size.fetch_add(1, Relaxed);
            }
        }
    }
}

/// The hash that selects grams for the sample, of the gram at the start of `bytes`. It reads only half of
/// the gram, which makes the sample no less fair.
#[inline(always)]
fn quick_hash(bytes: &[u8]) -> u32 {
    let number = |at: usize| u32::from_le_bytes(std::array::from_fn(|index| bytes[at + index]));
    OFFSETS.iter().fold(FACTOR, |hash, &at| (hash ^ number(at)).wrapping_mul(FACTOR))
}

/// Whether the [`quick_hash`] of any gram that starts in the block is below `threshold`.
#[inline(always)]
fn has_hash_below<S: Simd>(simd: S, block: &[u8; BLOCK + GRAM], threshold: u32) -> bool {
    let mut least = u32x16::splat(simd, u32::MAX);
    // One vector holds the grams at every fourth of 64 offsets.
    for start in (0..BLOCK).step_by(64) {
        for start in start..start + 4 {
            let mut hashes = u32x16::splat(simd, FACTOR);
            for at in OFFSETS {
                let numbers: u32x16<S> =
                    u8x64::from_slice(simd, &block[start + at..][..64]).bitcast();
                hashes = (hashes ^ numbers) * FACTOR;
            }
            least = least.min(hashes);
        }
    }
    least.simd_lt(threshold).any_true()
}
