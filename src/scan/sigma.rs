//! Counting distinct bytes. A histogram would cost several factorizations, so vectors are tested
//! against the bytes seen so far, and only those with a new byte are read one by one.

use std::convert::Infallible;
use std::sync::Mutex;

use fearless_simd::dispatch;

use super::VectorLevel;
use super::kernel::{self, ByteSet};
use super::parallel::{Workers, lock};

pub(super) fn alphabet_size(level: VectorLevel, workers: Workers, bytes: &[u8]) -> usize {
    let all_seen = Mutex::new(ByteSet::default());
    workers.find_first::<Infallible>(0..bytes.len(), |block| {
        let mut seen = *lock(&all_seen);
        let mut rest = &bytes[block];
        while !rest.is_empty() {
            let (unknown, after) = rest.split_at(rest.len().min(64));
            for byte in unknown.iter().map(|&byte| usize::from(byte)) {
                seen[byte / 128][byte % 16] |= 1 << (byte / 16 % 8);
            }
            rest = &after[dispatch!(level.0, simd => kernel::known_prefix(simd, &seen, after))..];
        }
        for (all, bits) in lock(&all_seen).as_flattened_mut().iter_mut().zip(seen.as_flattened()) {
            *all |= bits;
        }
        None
    });
    lock(&all_seen).as_flattened().iter().map(|bits| bits.count_ones() as usize).sum()
}
