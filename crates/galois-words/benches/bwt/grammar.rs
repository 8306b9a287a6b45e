//! The transforms of repetitive texts against libsais, and the automatic choice of method against sorting.

use std::hint::black_box;
use std::io::{Write, stdout};
use std::path::Path;
use std::{env, thread};

use galois_words::bwt::{self, Form};
use galois_words::grammar::Grammar;
use galois_words::{Config, Method, Order, words};

use crate::common::{self, repetitive};
use crate::{TRANSFORMS, libsais};

const HEADINGS: &str = "Lyndon | Galois | Lyndon, bijective | Galois, bijective";
const REPETITIVE: [&str; 4] = ["versions", "lineage", "star, 0.1%", "Fibonacci"];
/// Ordinary texts, and texts that are meant to mislead the automatic choice.
const OTHERS: [&str; 10] = [
    "HTML",
    "random DNA",
    "star, 1%",
    "star, 0.3%",
    "second half random",
    "shuffled phrases",
    "a^k b",
    "(a^k b)²",
    "ab aab aaab …",
    "32 exact copies",
];

fn text(name: &str, length: usize) -> Vec<u8> {
    let run = |length: usize| [vec![b'a'; length - 1], vec![b'b']].concat();
    match name {
        "versions" => repetitive::versions().flatten().take(length).collect(),
        "lineage" => repetitive::lineage(length),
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
        "(a^k b)²" => run(length / 2).repeat(2),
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

pub fn table() {
    println!(
        "| input | Galois rules | libsais, ns/byte | {HEADINGS} | two threads | two independent jobs | ten times the input |"
    );
    println!("| --- |{}", " ---: |".repeat(9));
    for name in REPETITIVE.into_iter().filter(|name| common::is_selected(name)) {
        let text = &text(name, 100_000_000);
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
        let longer = &self::text(name, 10 * text.len());
        let [short, long] = common::race([&|| by_grammar(TRANSFORMS[1], text, 1), &|| {
            by_grammar(TRANSFORMS[1], longer, 1)
        }]);
        println!(
            "| {name} | {} | {:.1} | {} | {:.2} × | {:.2} × | {:.1} × |",
            Grammar::new(Order::Alternating, text).unwrap().rules().len(),
            libsais * 1e9 / text.len() as f64,
            ours.map(|seconds| format!("{:.1} ×", libsais / seconds)).join(" | "),
            on_one / on_two,
            2.0 * on_one / two_jobs,
            long / short
        );
    }
}

/// The time with the automatic choice, as a multiple of sorting. It includes the files in `GALOIS_BENCH_FILES`.
pub fn choice() {
    println!("| input | {HEADINGS} |\n| --- |{}", " ---: |".repeat(4));
    let generated = OTHERS
        .into_iter()
        .filter(|name| common::is_selected(name))
        .map(|name| (name.to_owned(), text(name, 32 << 20)));
    let directory = env::var_os("GALOIS_BENCH_FILES");
    let files = directory.iter().flat_map(|directory| common::files(Path::new(directory)));
    for (name, text) in generated.chain(files.filter(|(name, _)| common::is_selected(name))) {
        let ratios = TRANSFORMS.map(|(order, form)| {
            let by = |method| common::transform(common::by(method), order, form, &text).row;
            let [auto, sort] = common::race([&|| by(Method::Auto), &|| by(Method::Sort)]);
            format!("{:.3} ×", auto / sort)
        });
        println!("| {name} | {} |", ratios.join(" | "));
    }
}

/// How many times as long the alternating BWT takes on 32 MB as on 3.2 MB, by each method.
pub fn growth() {
    println!("| ten times the input | auto | sort | grammar |\n| --- |{}", " ---: |".repeat(3));
    let (order, form) = (Order::Alternating, Form::Plain);
    for name in OTHERS.into_iter().filter(|name| common::is_selected(name)) {
        let (short, long) = (text(name, 3_200_000), text(name, 32_000_000));
        let ratios = [Method::Auto, Method::Sort, Method::Grammar].map(|method| {
            let transform = |text| common::transform(common::by(method), order, form, text).row;
            let [short, long] = common::race([&|| transform(&short), &|| transform(&long)]);
            format!("{:.1} ×", long / short)
        });
        println!("| {name} | {} |", ratios.join(" | "));
    }
}
