//! The four transforms against libsais's plain BWT, on one thread.
//!
//! Prints a Markdown table. Each ratio is a time divided by libsais's in the same row.

mod common;

use std::hint::black_box;

use galois_words::Order::{Alternating, Lexicographic};
use galois_words::{bwt, words};
use libsais::BwtConstruction;

fn main() {
    println!(
        "| input | MiB | libsais, ns/byte | Lyndon | Galois | Lyndon, bijective | Galois, bijective |"
    );
    println!("| --- |{}", " ---: |".repeat(6));
    measure("HTML", common::real_text);
    measure("random DNA", |length| common::random(b"ACGT", length));
    measure("Fibonacci", |length| words::fibonacci().take(length).collect());
    measure("one letter", |length| vec![b'a'; length]);
}

fn measure(name: &str, build: fn(usize) -> Vec<u8>) {
    if !common::is_selected(name) {
        return;
    }
    for mebibytes in [8, 32] {
        let text = build(mebibytes << 20);
        let text = || black_box(&text[..]);
        let [libsais, ours @ ..] = common::race([
            &|| {
                let construction =
                    BwtConstruction::for_text(text()).with_owned_temporary_array_buffer32();
                construction.single_threaded().run().unwrap().primary_index()
            },
            &|| black_box(bwt::transform(Lexicographic, text()).unwrap()).row,
            &|| black_box(bwt::transform(Alternating, text()).unwrap()).row,
            &|| black_box(bwt::bijective_transform(Lexicographic, text()).unwrap()).len(),
            &|| black_box(bwt::bijective_transform(Alternating, text()).unwrap()).len(),
        ]);
        let ratios = ours.map(|seconds| format!("{:.2} ×", seconds / libsais)).join(" | ");
        println!(
            "| {name} | {mebibytes} | {:.1} | {ratios} |",
            libsais * 1e9 / text().len() as f64
        );
    }
}
