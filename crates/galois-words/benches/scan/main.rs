//! Factor, check and rotate against a plain read, textbook Duval and the scalar algorithms of `--engine paper`.
//!
//! Prints a Markdown table. Speeds are in GB/s, and each ratio comes from its own row. Other tables:
//!
//! - `-- --scaling` compares two lengths.
//! - `-- --short` takes words of 8 to 4096 letters.
//! - `-- --files DIRECTORY` takes real files.

mod baselines;
#[path = "../common/mod.rs"]
mod common;
mod files;
mod inputs;
mod short;

use std::hint::black_box;
use std::num::NonZeroUsize;

use baselines::{plain_read, plain_read_on_two_threads, textbook_duval};
use common::{kind, scanner};
use galois_words::scan::Scanner;
use galois_words::{Order, Run, Verdict, galois, lyndon};
use inputs::{Baseline, Input};

fn main() {
    let length = common::setting("GALOIS_BENCH_MIB").unwrap_or(256) << 20;
    let mut arguments = std::env::args().skip(1);
    match arguments.next().as_deref() {
        Some("--scaling") => scaling(),
        Some("--short") => short::table(scanner()),
        Some("--files") => {
            let directory = arguments.next().expect("--files must name a directory");
            files::table(scanner(), directory.as_ref(), length);
        }
        _ => table(length),
    }
}

fn table(length: usize) {
    println!(
        "| input | order | read | Duval | paper | factor | check | rotate | slowest of the three | read, 2 threads | factor, 2 threads |"
    );
    println!("| --- | --- |{} --- |{}", " ---: |".repeat(6), " ---: |".repeat(2));
    for input in inputs::all().iter().filter(|input| common::is_selected(input.name)) {
        measure(input, Order::Alternating, length);
        measure(input, Order::Lexicographic, length);
    }
}

/// How much longer ten times the input takes. Both lengths are well beyond the caches.
fn scaling() {
    let length = common::setting("GALOIS_BENCH_MIB").unwrap_or(48) << 20;
    println!("| input | Galois | Lyndon |\n| --- | ---: | ---: |");
    for input in inputs::all().iter().filter(|input| common::is_selected(input.name)) {
        let ratios = [Order::Alternating, Order::Lexicographic].map(|order| {
            let [short, long] = [length, 10 * length].map(|length| (input.build)(order, length));
            let factor = |text| count(scanner().factorize(order, black_box(text)));
            let [short, long] = common::race([&|| factor(&short), &|| factor(&long)]);
            format!("{:.1} ×", long / short)
        });
        println!("| {} | {} |", input.name, ratios.join(" | "));
    }
}

fn count(runs: impl Iterator<Item = Run>) -> usize {
    runs.map(|run| run.repeats).sum()
}

fn measure(input: &Input, order: Order, length: usize) {
    let text = (input.build)(order, length);
    let one = scanner();
    let two = one.with_threads(NonZeroUsize::MIN.saturating_add(1));
    // A check stops at the first smaller rotation, so it gets the word that has none.
    let mut least = text.clone();
    least.rotate_left(one.least_rotation(order, &text).offset);

    let text = || black_box(&text[..]);
    let paper = || match order {
        Order::Alternating => count(galois::factorize(text())),
        Order::Lexicographic => count(lyndon::factorize(text())),
    };
    let factor = |scanner: Scanner| count(scanner.factorize(order, text()));
    assert_eq!([factor(one), factor(two)], [paper(); 2], "the engines disagree");

    let seconds = common::race([
        &|| plain_read(text()),
        &|| textbook_duval(text()),
        &paper,
        &|| factor(one),
        &|| usize::from(one.check(order, black_box(&least)) == Verdict::Holds),
        &|| one.least_rotation(order, text()).offset,
        &|| plain_read_on_two_threads(text()),
        &|| factor(two),
    ]);
    let [read, duval, paper, factor, check, rotate, read_two, factor_two] =
        seconds.map(|seconds| text().len() as f64 / seconds / 1e9);
    let slowest = factor.min(check).min(rotate);
    let ratio = match input.baseline {
        Baseline::Read => format!("{:.0}% of read", 100.0 * slowest / read),
        Baseline::Duval => format!("{:.1} × Duval", slowest / duval),
        Baseline::PaperEngine => format!("{:.2} × paper", slowest / paper),
    };
    let kind = kind(order);
    println!(
        "| {} | {kind} | {read:.1} | {duval:.2} | {paper:.2} | {factor:.1} | {check:.1} | {rotate:.1} | {ratio} | {read_two:.1} | {factor_two:.1} |",
        input.name
    );
}
