//! Counts the distinct bytes of a text: its alphabet size, σ.
//!
//! A histogram would take as long as several factorizations. But a new byte is rare: it comes at most
//! 256 times. So shuffles look up 64 bytes at a time in the set of bytes seen so far, and only a
//! vector with a new byte is read byte by byte.

use std::convert::Infallible;
use std::sync::Mutex;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x16, u8x64};

use super::Scanner;
use super::kernel::{self, ReadAhead};
use crate::threads::lock;

/// Up to this length, marking each byte is quicker than setting the vectors up.
const SHORT: usize = 256;

pub(super) fn alphabet_size(Scanner { level, workers }: Scanner, bytes: &[u8]) -> usize {
    if bytes.len() <= SHORT {
        if let Some(count) = dispatch!(level.0, _ => count_in_one_range(bytes)) {
            return count;
        }
        let mut is_seen = [0u8; 256];
        bytes.iter().for_each(|&byte| is_seen[usize::from(byte)] = 1);
        return is_seen.iter().map(|&seen| u16::from(seen)).sum::<u16>().into();
    }
    let all_seen = Mutex::new(ByteSet::default());
    // No block has a result, so the search visits them all.
    workers.for_length(bytes.len()).find_first::<Infallible>(0..bytes.len(), |block| {
        let mut seen = *lock(&all_seen);
        let mut rest = &bytes[block];
        while !rest.is_empty() {
            let (unknown, after) = rest.split_at(rest.len().min(64));
            for byte in unknown.iter().map(|&byte| usize::from(byte)) {
                seen[byte / 128][byte % 16] |= 1 << (byte / 16 % 8);
            }
            rest = &after[dispatch!(level.0, simd => known_prefix(simd, &seen, after))..];
        }
        for (all, bits) in lock(&all_seen).as_flattened_mut().iter_mut().zip(seen.as_flattened()) {
            *all |= bits;
        }
        None
    });
    lock(&all_seen).as_flattened().iter().map(|bits| bits.count_ones() as usize).sum()
}

/// The number of distinct bytes if all share their three high bits, and else `None`. The letters of
/// one case do, and so do the digits. A set of such bytes fits 32 bits, and these loops compile to
/// vector code.
#[inline(always)]
fn count_in_one_range(bytes: &[u8]) -> Option<usize> {
    let first = *bytes.first()?;
    let differing_bits = bytes.iter().fold(0, |bits, byte| bits | (byte ^ first));
    let set = || bytes.iter().fold(0u32, |set, byte| set | 1 << (byte % 32));
    (differing_bits < 32).then(|| set().count_ones() as usize)
}

/// A set of bytes, laid out for shuffles: byte `b` is bit `b / 16 % 8` of `[b / 128][b % 16]`.
type ByteSet = [[u8; 16]; 2];

/// The length of a prefix of `bytes` whose bytes are all in `set`. It is less than 64 bytes short of
/// the longest such prefix.
#[inline(always)]
fn known_prefix<S: Simd>(simd: S, set: &ByteSet, bytes: &[u8]) -> usize {
    if kernel::is_scalar(simd) {
        let is_known = |&&byte: &&u8| {
            set[usize::from(byte / 128)][usize::from(byte % 16)] >> (byte / 16 % 8) & 1 == 1
        };
        return bytes.iter().take_while(is_known).count();
    }
    let low_table = u8x64::block_splat(u8x16::from_slice(simd, &set[0]));
    let high_table = u8x64::block_splat(u8x16::from_slice(simd, &set[1]));
    let bit_table = u8x64::from_fn(simd, |lane| 1 << (lane % 8));
    let read_ahead = ReadAhead::for_this_cpu();
    let mut offset = 0;
    for chunk in bytes.as_chunks::<64>().0 {
        read_ahead.hint(bytes, offset);
        let values = u8x64::from_slice(simd, chunk);
        let (columns, rows) = (values & 15, values >> 4);
        let members = values.cast_signed().simd_lt(0).select(
            high_table.swizzle_dyn_within_blocks(columns),
            low_table.swizzle_dyn_within_blocks(columns),
        );
        if (members & bit_table.swizzle_dyn_within_blocks(rows)).simd_eq(0).any_true() {
            break;
        }
        offset += 64;
    }
    offset
}

#[test]
fn two_bytes_count_twice_whichever_bits_they_differ_in() {
    let scanner = Scanner::new();
    for first in 0..=u8::MAX {
        for last in 0..=u8::MAX {
            let mut word = [first; 41];
            word[40] = last;
            assert_eq!(scanner.alphabet_size(&word), 1 + usize::from(first != last));
        }
    }
}
