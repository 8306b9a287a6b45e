//! The transforms of repetitive texts against libsais, and the automatic choice against both methods.

use std::hint::black_box;
use std::io::{Write, stdout};
use std::{env, thread};

use galois_words::bwt::{self, Form};
use galois_words::grammar::Grammar;
use galois_words::{Config, Method, Order, words};

use crate::common::{self, repetitive};
use crate::{TRANSFORMS, libsais};

const HEADINGS: &str = "Lyndon | Galois | Lyndon, bijective | Galois, bijective";
/// Repetitive texts, ordinary texts, and texts that are meant to mislead the automatic choice.
const GENERATED: [&str; 18] = [
    "star, 0.1%",
    "Fibonacci",
    "gaps",
    "log",
    "disk, 1%",
    "(aab)^k c",
    "(a^k b)² c",
    "ab aab aaab …",
    "HTML",
    "random DNA",
    "star, 1%",
    "star, 0.3%",
    "disk, 10%",
    "second half random",
    "shuffled phrases",
    "two words",
    "a^k b",
    "32 exact copies",
];

fn text(name: &str, length: usize) -> Vec<u8> {
    let run = |length: usize| [vec![b'a'; length - 1], vec![b'b']].concat();
    match name {
        "versions" => repetitive::versions().flatten().take(length).collect(),
        "star, 0.1%" => repetitive::star(1000, length),
        "star, 0.3%" => repetitive::star(333, length),
        "star, 1%" => repetitive::star(100, length),
        "gaps" => repetitive::gaps(length),
        "log" => repetitive::log(length),
        "disk, 1%" => repetitive::disk(50, length),
        "disk, 10%" => repetitive::disk(5, length),
        "(aab)^k c" => [b"aab".repeat(length / 3), vec![b'c']].concat(),
        "(a^k b)² c" => [run(length / 2).repeat(2), vec![b'c']].concat(),
        "Fibonacci" => words::fibonacci().take(length).collect(),
        "HTML" => common::real_text(length),
        "random DNA" => common::random(b"ACGT", length),
        "a^k b" => run(length),
        "two words" => words::random(&["ab", "aab"], 1).flat_map(str::bytes).take(length).collect(),
        "ab aab aaab …" => (2..).flat_map(run).take(length).collect(),
        "32 exact copies" => text("random DNA", length / 32).repeat(32),
        "second half random" => {
            [text("versions", length / 2), text("random DNA", length / 2)].concat()
        }
        "shuffled phrases" => {
            let phrases = Vec::from_iter(text("random DNA", 6400).chunks(100).map(Vec::from));
            words::random(&phrases, 1).flatten().take(length).collect()
        }
        _ => panic!("no text is named {name}"),
    }
}

/// Writes the text that the command line names. Only `versions` may be longer than the memory.
pub fn write() {
    let arguments = Vec::from_iter(env::args().skip(2));
    let (name, mut length) =
        (&arguments[0], arguments[1].parse().expect("the length must be a number"));
    if name != "versions" {
        return stdout().write_all(&text(name, length)).unwrap();
    }
    for version in repetitive::versions() {
        let piece = &version[..version.len().min(length)];
        stdout().write_all(piece).unwrap();
        length -= piece.len();
        if length == 0 {
            break;
        }
    }
}

/// Transforms a repetitive text on so many `threads`. The work includes the sample, the grammar, and writing out
/// the whole column.
fn by_grammar((order, form): (Order, Form), text: &[u8], threads: usize) -> usize {
    common::transform(
        Config { threads: threads.try_into().unwrap(), ..Config::default() },
        order,
        form,
        text,
    )
    .row
}

/// The real texts in `GALOIS_BENCH_REPETITIVE`, against libsais.
pub fn table() {
    println!(
        "| input | Galois rules | libsais, ns/byte | {HEADINGS} | two threads | two independent jobs |"
    );
    println!("| --- |{}", " ---: |".repeat(8));
    for (name, text) in common::files_in("GALOIS_BENCH_REPETITIVE") {
        let text = &text[..];
        let one = TRANSFORMS.map(|(order, form)| {
            move || black_box(bwt::transform(order, form, black_box(text)).unwrap()).row
        });
        let [libsais, ours @ ..] =
            common::race([&|| libsais(text), &one[0], &one[1], &one[2], &one[3]]);
        let all_four =
            |text, threads| TRANSFORMS.map(|transform| by_grammar(transform, text, threads)).len();
        // Two independent jobs show how much the machine's second CPU can give at all.
        let side_by_side =
            || thread::scope(|scope| (scope.spawn(|| all_four(text, 1)), all_four(text, 1)).1);
        let [on_one, on_two, two_jobs] =
            common::race([&|| all_four(text, 1), &|| all_four(text, 2), &side_by_side]);
        println!(
            "| {name} | {} | {:.1} | {} | {:.2} × | {:.2} × |",
            Grammar::new(Order::Alternating, text).unwrap().rules().len(),
            libsais * 1e9 / text.len() as f64,
            ours.map(|seconds| format!("{:.1} ×", libsais / seconds)).join(" | "),
            on_one / on_two,
            2.0 * on_one / two_jobs
        );
    }
}

/// The time of the automatic choice as a multiple of the faster method's, and in brackets the time of the grammar as
/// a multiple of the sort's. The inputs include the files in `GALOIS_BENCH_REPETITIVE` and `GALOIS_BENCH_FILES`.
pub fn choice() {
    println!("| input | {HEADINGS} |\n| --- |{}", " ---: |".repeat(4));
    let generated = GENERATED
        .into_iter()
        .filter(|name| common::is_selected(name))
        .map(|name| (name.to_owned(), text(name, 32 << 20)));
    let files =
        ["GALOIS_BENCH_REPETITIVE", "GALOIS_BENCH_FILES"].into_iter().flat_map(common::files_in);
    for (name, text) in generated.chain(files) {
        let ratios = TRANSFORMS.map(|(order, form)| {
            let by = |method| common::transform(common::by(method), order, form, &text).row;
            let [sort, grammar] = common::race([&|| by(Method::Sort), &|| by(Method::Grammar)]);
            // A sort is slower directly after a large grammar, so the slower method stays out of the second race.
            let faster = if grammar < sort { Method::Grammar } else { Method::Sort };
            let [auto, best] = common::race([&|| by(Method::Auto), &|| by(faster)]);
            format!("{:.2} × ({:.2})", auto / best, grammar / sort)
        });
        println!("| {name} | {} |", ratios.join(" | "));
    }
}

/// How many times as long each transform takes on 50 MB as on 5 MB.
pub fn growth() {
    println!("| ten times the input | {HEADINGS} |\n| --- |{}", " ---: |".repeat(4));
    for name in GENERATED.into_iter().filter(|name| common::is_selected(name)) {
        let (short, long) = (text(name, 5_000_000), text(name, 50_000_000));
        let ratios = TRANSFORMS.map(|(order, form)| {
            let runs =
                |text| Config::default().transform(order, form, black_box(text)).unwrap().row;
            let [short, long] = common::race([&|| runs(&short), &|| runs(&long)]);
            format!("{:.1} ×", long / short)
        });
        println!("| {name} | {} |", ratios.join(" | "));
    }
}
