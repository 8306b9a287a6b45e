//! The array of factors against the textbook loop, and the sorted rotations against their transforms.
//!
//! Prints Markdown tables. The first takes HTML, DNA and the files of the directory `GALOIS_BENCH_FILES`.

#[path = "../common/mod.rs"]
mod common;
mod textbook;

use std::cell::RefCell;
use std::hint::black_box;
use std::iter::repeat_n;
use std::num::NonZeroUsize;
use std::thread;

use common::{kind, race, random, real_text, scanner};
use galois_words::bwt::Form;
use galois_words::scan::Scanner;
use galois_words::{Config, Order, array, words};

const ORDERS: [Order; 2] = [Order::Alternating, Order::Lexicographic];

fn main() {
    let length = common::setting("GALOIS_BENCH_MIB").unwrap_or(32) << 20;
    let mut texts = std::env::var_os("GALOIS_BENCH_FILES")
        .map_or(Vec::new(), |directory| common::files(directory.as_ref()).collect());
    texts.push(("HTML".into(), real_text(length)));
    texts.push(("random DNA".into(), random(b"ACGT", length)));
    if common::is_selected("real") {
        real(&texts);
    }
    if common::is_selected("repeats") {
        let prose = texts.iter().find(|(name, _)| name == "dickens").unwrap_or(&texts[0]);
        repeats(prose, length / 2);
    }
    if common::is_selected("short") {
        short();
    }
    if common::is_selected("rotations") {
        rotations(&texts[texts.len() - 2..]);
    }
}

fn fast(scanner: Scanner, order: Order, text: &[u8]) -> usize {
    scanner.factor_array(order, black_box(text)).unwrap().len()
}

fn ellert(order: Order, text: &[u8]) -> usize {
    array::factors(order, black_box(text)).unwrap().len()
}

/// The loop as a job. It writes into pages that it has already, where ours must get theirs.
fn textbook_job(order: Order, text: &[u8]) -> impl Fn() -> usize {
    let mut lengths = vec![0; text.len()];
    textbook::fill(order, text, &mut lengths);
    assert!(lengths == *scanner().factor_array(order, text).unwrap(), "the arrays differ");
    let lengths = RefCell::new(lengths);
    move || {
        textbook::fill(order, black_box(text), &mut lengths.borrow_mut());
        black_box(&lengths).borrow().len()
    }
}

/// Times are in ns per byte. What two whole jobs gain side by side is what the second core can give.
fn real(texts: &[(String, Vec<u8>)]) {
    println!(
        "| input | order | textbook | fast | against textbook | against Ellert | 2 threads | 2 jobs |"
    );
    println!("| --- | --- |{}", " ---: |".repeat(6));
    let (one, two) = (scanner(), scanner().with_threads(NonZeroUsize::MIN.saturating_add(1)));
    let cells = |gains: [f64; 4]| gains.map(|gain| format!("{gain:.2} ×")).join(" | ");
    for order in ORDERS {
        let mut products = [1.0; 4];
        for (name, text) in texts {
            let job = || fast(one, order, text);
            let [textbook, ellert, ours] =
                race([&textbook_job(order, text), &|| ellert(order, text), &job]);
            let two_jobs = || thread::scope(|scope| (scope.spawn(job), job()).1);
            let [alone, on_two, twice] = race([&job, &|| fast(two, order, text), &two_jobs]);
            let gains = [textbook / ours, ellert / ours, alone / on_two, 2.0 * alone / twice];
            let [textbook, ours] =
                [textbook, ours].map(|seconds| 1e9 * seconds / text.len() as f64);
            println!("| {name} | {} | {textbook:.1} | {ours:.1} | {} |", kind(order), cells(gains));
            products = std::array::from_fn(|index| products[index] * gains[index]);
        }
        let means = products.map(|product: f64| product.powf(1.0 / texts.len() as f64));
        println!("| geometric mean | {} | | | {} |", kind(order), cells(means));
    }
    println!();
}

/// The time per byte, as a multiple of others.
fn repeats((prose_name, prose): &(String, Vec<u8>), length: usize) {
    fn run(length: usize) -> impl Iterator<Item = u8> {
        repeat_n(b'a', length).chain(*b"b")
    }
    type Build = fn(usize) -> Vec<u8>;
    let inputs: [(&str, Build); 6] = [
        ("one letter", |n| vec![b'a'; n]),
        ("`(ab)^n`", |n| b"ab".repeat(n / 2)),
        ("Fibonacci", |n| words::fibonacci().take(n).collect()),
        ("`a^k b a^k b`", |n| [n / 2; 2].into_iter().flat_map(run).collect()),
        ("`ab aab aaab …`", |n| (1..).flat_map(run).take(n).collect()),
        ("fallback", |n| {
            let root = [&b"a~".repeat(40)[..], b"b~", &b"a~".repeat(38), b"c~"].concat();
            [root.repeat(n / 2 / root.len()), vec![b'z'; 16]].concat().repeat(2)
        }),
    ];
    println!(
        "| input | order | fast | against textbook on {prose_name} | against Ellert | ten times the input |"
    );
    println!("| --- | --- |{}", " ---: |".repeat(4));
    for (name, build) in inputs {
        let [text, long] = [length, 10 * length].map(build);
        for order in ORDERS {
            let job = || fast(scanner(), order, &text);
            let [textbook, ellert, ours] =
                race([&textbook_job(order, prose), &|| ellert(order, &text), &job]);
            // A race of its own: a virtual machine's host takes back memory that lies idle for seconds.
            let [shorter, longer] = race([&job, &|| fast(scanner(), order, &long)]);
            let per_byte = ours / text.len() as f64;
            println!(
                "| {name} | {} | {:.1} | {:.2} × | {:.2} × | {:.1} × |",
                kind(order),
                1e9 * per_byte,
                per_byte / (textbook / prose.len() as f64),
                ours / ellert,
                longer / shorter
            );
        }
    }
    println!();
}

/// How many times as fast as Ellert's algorithm, on different words.
fn short() {
    println!("| letters | order | 12 | 20 | 150 |\n| --- | --- | ---: | ---: | ---: |");
    let scanner = scanner();
    for (name, alphabet) in [("DNA", &b"ACGT"[..]), ("a-z", b"abcdefghijklmnopqrstuvwxyz")] {
        let text = random(alphabet, 4 << 20);
        for order in ORDERS {
            let gains = [12, 20, 150].map(|length| {
                let [ellert, fast] =
                    race([&|| text.chunks(length).map(|word| ellert(order, word)).sum(), &|| {
                        text.chunks(length).map(|word| fast(scanner, order, word)).sum()
                    }]);
                format!("{:.1} ×", ellert / fast)
            });
            println!("| {name} | {} | {} |", kind(order), gains.join(" | "));
        }
    }
    println!();
}

/// As a multiple of the transform. The collection is the text in pieces of 150.
fn rotations(texts: &[(String, Vec<u8>)]) {
    println!(
        "| input | order | plain | bijective | extended |\n| --- | --- | ---: | ---: | ---: |"
    );
    for (name, text) in texts {
        let words = (0..text.len()).step_by(150).map(|start| start..text.len().min(start + 150));
        for order in ORDERS {
            let [plain, bijective] = [Form::Plain, Form::Bijective].map(|form| {
                race([&|| common::sort(order, form, text).row, &|| {
                    array::rotations(order, form, text).unwrap().len()
                }])
            });
            let extended = race([
                &|| {
                    Config::default()
                        .extended(order, text, words.clone())
                        .unwrap()
                        .into_vec()
                        .unwrap()
                        .len()
                },
                &|| {
                    array::extended_rotations(order, text, words.clone().map(|word| word.len()))
                        .unwrap()
                        .len()
                },
            ]);
            let ratios = [plain, bijective, extended]
                .map(|[column, rows]| format!("{:.2} ×", rows / column));
            println!("| {name} | {} | {} |", kind(order), ratios.join(" | "));
        }
    }
}
