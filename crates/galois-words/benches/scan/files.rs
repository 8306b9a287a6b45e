//! Real files against a plain read of a buffer that no cache holds.

use std::hint::black_box;
use std::path::Path;

use galois_words::scan::Scanner;
use galois_words::{Order, Verdict};

use crate::baselines::plain_read;
use crate::{common, count, kind};

/// Runs of a file in one round. Only the first finds the cache as the read has left it.
const RUNS: usize = 8;

pub fn table(scanner: Scanner, directory: &Path, buffer_length: usize) {
    println!("| file | order | read | factor | check | rotate | slowest of the three |");
    println!("| --- | --- |{}", " ---: |".repeat(5));
    let buffer = common::random(b"ACGT", buffer_length);
    for (name, text) in common::files(directory) {
        for order in [Order::Alternating, Order::Lexicographic] {
            let mut least = text.clone();
            least.rotate_left(scanner.least_rotation(order, &text).offset);
            let repeated = |job: &dyn Fn() -> usize| (0..RUNS).map(|_| job()).sum();
            let [read, ours @ ..] = common::race([
                &|| plain_read(black_box(&buffer)),
                &|| repeated(&|| count(scanner.factorize(order, black_box(&text)))),
                &|| {
                    repeated(&|| {
                        usize::from(scanner.check(order, black_box(&least)) == Verdict::Holds)
                    })
                },
                &|| repeated(&|| scanner.least_rotation(order, black_box(&text)).offset),
            ]);
            let read = buffer_length as f64 / read / 1e9;
            let [factor, check, rotate] =
                ours.map(|seconds| (RUNS * text.len()) as f64 / seconds / 1e9);
            println!(
                "| {name} | {} | {read:.1} | {factor:.1} | {check:.1} | {rotate:.1} | {:.0}% of read |",
                kind(order),
                100.0 * factor.min(check).min(rotate) / read
            );
        }
    }
}
