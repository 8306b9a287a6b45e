//! The transforms in blocks, with one byte of memory per byte, against ours in memory. The column
//! and the bits are on the heap here; `scripts/performance.sh` has the whole process, with files.

use std::hint::black_box;
use std::io::Write;
use std::num::NonZeroUsize;

use galois_words::Order::{Alternating, Lexicographic};
use galois_words::bwt::Form;
use galois_words::bwt::blocks::Plan;
use galois_words::words;

use crate::common;

pub fn table() {
    println!(
        "| input | transform | in memory, ns/byte | blocks | in blocks, ns/byte | 1 thread | 2 threads |"
    );
    println!("| --- | --- |{}", " ---: |".repeat(5));
    measure("HTML", common::real_text);
    measure("random DNA", |length| common::random(b"ACGT", length));
    measure("Fibonacci", |length| words::fibonacci().take(length).collect());
    measure("one letter", |length| vec![b'a'; length]);
    measure("a^k b a^k", |length| {
        [vec![b'a'; length / 2], vec![b'b'], vec![b'a'; length / 2]].concat()
    });
    measure("descending numbers", |length| {
        let mut text = Vec::new();
        for number in (0..length / 9).rev() {
            writeln!(text, "{}", 10_000_000 + number).unwrap();
        }
        text
    });
}

fn measure(name: &str, build: fn(usize) -> Vec<u8>) {
    if !common::is_selected(name) {
        return;
    }
    let text = build(common::setting("GALOIS_BENCH_MIB").unwrap_or(256) << 20);
    for form in [Form::Plain, Form::Bijective] {
        for order in [Lexicographic, Alternating] {
            let plan = || Plan::within(order, form, black_box(&text), text.len());
            let expected = std::cell::OnceCell::new();
            let in_blocks = |threads| {
                let plan = plan().with_threads(NonZeroUsize::new(threads).unwrap());
                let (mut column, mut bits) = (vec![0; text.len()], vec![0; plan.bits_length()]);
                let row = plan.transform(&mut column, &mut bits, &|_| {}).unwrap();
                assert!(
                    expected.get() == Some(&galois_words::bwt::Transform { column, row }),
                    "the transforms differ"
                );
                row
            };
            let in_memory = || {
                let transform = form.transform(order, black_box(&text)).unwrap();
                expected.get_or_init(|| transform).row
            };
            let [whole, one, two] = common::race([&in_memory, &|| in_blocks(1), &|| in_blocks(2)])
                .map(|seconds| seconds * 1e9 / text.len() as f64);
            let kind = common::kind(order).to_owned()
                + if form == Form::Plain { "" } else { ", bijective" };
            println!(
                "| {name} | {kind} | {whole:.0} | {} | {one:.0} | {:.2} × | {:.2} × |",
                plan().blocks(),
                one / whole,
                two / whole
            );
        }
    }
}
