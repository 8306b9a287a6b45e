//! What the engines are measured against.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u8x64};

/// Loads every byte once, in vectors, and does next to nothing with it.
pub fn plain_read(bytes: &[u8]) -> usize {
    let level = Level::new();
    // AVX2 reads faster than AVX-512, and a baseline should be hard to reach.
    #[cfg(target_arch = "x86_64")]
    let level = level.as_avx2().map_or(level, Level::Avx2);
    dispatch!(level, simd => {
        let mut sum = u8x64::splat(simd, 0);
        for chunk in bytes.as_chunks::<64>().0 {
            sum += u8x64::from_slice(simd, chunk);
        }
        usize::from(sum.reduce_max())
    })
}

pub fn plain_read_on_two_threads(bytes: &[u8]) -> usize {
    let (front, back) = bytes.split_at(bytes.len() / 2);
    std::thread::scope(|scope| {
        let helper = scope.spawn(|| plain_read(back));
        plain_read(front) + helper.join().expect("reading cannot panic")
    })
}

/// Duval's algorithm as textbooks print it. It only counts the factors, and copies nothing.
pub fn textbook_duval(text: &[u8]) -> usize {
    let (mut factors, mut start) = (0, 0);
    while start < text.len() {
        let (mut behind, mut ahead) = (start, start + 1);
        while ahead < text.len() && text[behind] <= text[ahead] {
            behind = if text[behind] < text[ahead] { start } else { behind + 1 };
            ahead += 1;
        }
        while start <= behind {
            factors += 1;
            start += ahead - behind;
        }
    }
    factors
}
