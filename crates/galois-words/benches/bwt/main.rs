//! The four transforms by sorting, against libsais's plain BWT, on one thread.
//!
//! Prints a Markdown table. Each ratio is a time divided by libsais's in the same row. Other tables:
//!
//! - `-- --grammar` has the transforms of repetitive texts, against libsais.
//! - `-- --choice` has the automatic choice of method, against sorting.
//! - `-- --growth` has the time of each method on ten times the input.
//! - `-- --inverse` has the inverses, against `libsais_unbwt_aux`.
//! - `-- --blocks` has the transforms in external memory, against those in memory.
//! - `-- --short` has short words, against a comparison sort, and their enumeration.
//! - `-- --extended` has a million reads, against one text of their size.
//!
//! `-- --write NAME LENGTH` writes a repetitive text to stdout, for `scripts/performance.sh`.

mod blocks;
#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod inverse;
mod short;

use std::cell::OnceCell;
use std::hint::black_box;

use galois_words::Order::{self, Alternating, Lexicographic};
use galois_words::bwt::Form;
use galois_words::{Config, bwt, words};
use libsais::BwtConstruction;

const TRANSFORMS: [(Order, Form); 4] = [
    (Lexicographic, Form::Plain),
    (Alternating, Form::Plain),
    (Lexicographic, Form::Bijective),
    (Alternating, Form::Bijective),
];

fn main() {
    match std::env::args().nth(1).as_deref() {
        Some("--grammar") => grammar::table(),
        Some("--choice") => grammar::choice(),
        Some("--growth") => grammar::growth(),
        Some("--write") => grammar::write(),
        Some("--inverse") => inverse::table(),
        Some("--blocks") => blocks::table(),
        Some("--short") => short::table(),
        Some("--extended") => extended(),
        _ => forward(),
    }
}

fn extended() {
    println!(
        "| order | one text, ns/byte | reads | inverse of one text, ns/byte | of the reads |\n| --- |{}",
        " ---: |".repeat(4)
    );
    let text = common::random(b"ACGT", 150_000_000);
    let reads = (0..text.len()).step_by(150).map(|start| start..start + 150);
    for order in [Alternating, Lexicographic] {
        let (of_text, of_reads) = (OnceCell::new(), OnceCell::new());
        let keep = |cell: &OnceCell<_>, column: Vec<u8>| cell.get_or_init(|| column).len();
        let invert = |cell: &OnceCell<Vec<u8>>| {
            black_box(bwt::invert(order, Form::Bijective, cell.get().unwrap(), 0).unwrap())
        };
        let [forward, forward_reads, inverse, inverse_reads] = common::race([
            &|| {
                keep(
                    &of_text,
                    black_box(bwt::transform(order, Form::Bijective, &text).unwrap().column),
                )
            },
            &|| {
                let column = Config::default().extended(order, &text, reads.clone()).unwrap();
                keep(&of_reads, black_box(column.into_vec().unwrap()))
            },
            &|| invert(&of_text).len(),
            &|| bwt::extended_words(order, &invert(&of_reads)).map(black_box).count(),
        ]);
        let cells = |one: f64, reads: f64| {
            format!("{:.1} | {:.2} ×", one * 1e9 / text.len() as f64, reads / one)
        };
        println!(
            "| {} | {} | {} |",
            common::kind(order),
            cells(forward, forward_reads),
            cells(inverse, inverse_reads)
        );
    }
}

fn forward() {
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
        let sorts = TRANSFORMS.map(|(order, form)| {
            let text = &text;
            move || common::sort(order, form, text).row
        });
        let [libsais, ours @ ..] =
            common::race([&|| libsais(&text), &sorts[0], &sorts[1], &sorts[2], &sorts[3]]);
        let ratios = ours.map(|seconds| format!("{:.2} ×", seconds / libsais)).join(" | ");
        println!("| {name} | {mebibytes} | {:.1} | {ratios} |", libsais * 1e9 / text.len() as f64);
    }
}

/// The plain BWT by libsais on one thread. Returns its primary index.
fn libsais(text: &[u8]) -> usize {
    let construction =
        BwtConstruction::for_text(black_box(text)).with_owned_temporary_array_buffer32();
    construction.single_threaded().run().unwrap().primary_index()
}
