//! The transforms in external memory, with one byte of memory per byte. The column and the bits are on the
//! heap here; `scripts/performance.sh` has the whole process, with files.

use std::cell::OnceCell;
use std::io;
use std::ops::DerefMut;

use galois_words::bwt::{Form, Transform};
use galois_words::{Config, Method, Order, Scratch, words};

use crate::{TRANSFORMS, common};

pub fn table() {
    let length = common::setting("GALOIS_BENCH_MIB").unwrap_or(256) << 20;
    println!("| input | time | Lyndon | Galois | Lyndon, bijective | Galois, bijective |");
    println!("| --- | --- |{}", " ---: |".repeat(4));
    let on_html = against_memory("HTML", &common::real_text(length));
    against_memory("random DNA", &common::random(b"ACGT", length));

    let against_html = |name: &str, text: Vec<u8>| {
        let seconds =
            TRANSFORMS.map(|transform| common::race([&|| in_blocks(transform, &text, 1).row])[0]);
        row(name, "against HTML", |index| format!("{:.2} ×", seconds[index] / on_html[index]));
    };
    against_html("Fibonacci", words::fibonacci().take(length).collect());
    against_html("one letter", vec![b'a'; length]);
    against_html(
        "a^k b a^k",
        [vec![b'a'; length / 2], vec![b'b'], vec![b'a'; length / 2]].concat(),
    );
    against_html("descending numbers", common::descending_numbers(length));
}

fn row(input: &str, time: &str, cell: impl Fn(usize) -> String) {
    println!("| {input} | {time} | {} |", [0, 1, 2, 3].map(cell).join(" | "));
}

struct Heap;

impl Scratch for Heap {
    fn reserve(&self, length: usize) -> io::Result<Box<dyn DerefMut<Target = [u8]> + Send + Sync>> {
        Ok(Box::new(vec![0; length]))
    }
}

fn in_blocks((order, form): (Order, Form), text: &[u8], threads: usize) -> Transform<Vec<u8>> {
    let (memory, threads) = (text.len(), threads.try_into().unwrap());
    common::transform(
        Config { method: Method::Sort, memory, threads, scratch: Some(&Heap) },
        order,
        form,
        text,
    )
}

/// Returns the seconds in external memory on one thread.
fn against_memory(name: &str, text: &[u8]) -> [f64; 4] {
    let seconds = TRANSFORMS.map(|(order, form)| {
        let first = OnceCell::new();
        let check = |transform: Transform<Vec<u8>>| {
            assert!(*first.get_or_init(|| transform.clone()) == transform, "the transforms differ");
            transform.row
        };
        common::race([
            &|| check(common::sort(order, form, text)),
            &|| check(in_blocks((order, form), text, 1)),
            &|| check(in_blocks((order, form), text, 2)),
        ])
    });
    row(name, "in memory, ns/byte", |index| {
        format!("{:.0}", seconds[index][0] * 1e9 / text.len() as f64)
    });
    for (title, job) in [("1 thread", 1), ("2 threads", 2)] {
        row(name, title, |index| format!("{:.2} ×", seconds[index][job] / seconds[index][0]));
    }
    seconds.map(|seconds| seconds[1])
}
