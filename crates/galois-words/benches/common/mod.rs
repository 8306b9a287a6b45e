//! What the benchmarks share: inputs and the clock.
#![allow(dead_code, reason = "no benchmark needs all of it")]

pub mod repetitive;

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use galois_words::bwt::{Form, Transform};
use galois_words::scan::{Scanner, VectorLevel};
use galois_words::{Config, Method, Order};

/// The median time of each job in seconds. Jobs take turns, so that a slow moment hits them alike.
pub fn race<const N: usize>(jobs: [&dyn Fn() -> usize; N]) -> [f64; N] {
    let rounds = rounds();
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (job, times) in jobs.iter().zip(&mut times) {
            let start = Instant::now();
            black_box(job());
            times.push(start.elapsed().as_secs_f64());
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    })
}

pub fn rounds() -> usize {
    setting("GALOIS_BENCH_ROUNDS").unwrap_or(5).max(1)
}

pub fn setting(name: &str) -> Option<usize> {
    let value = env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// Whether the command line, as in `cargo bench -- DNA`, asks for this input.
pub fn is_selected(name: &str) -> bool {
    let filters: Vec<_> =
        env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    filters.is_empty() || filters.iter().any(|filter| name.contains(filter))
}

/// A scanner with the best vector level, or the one that `GALOIS_BENCH_LEVEL` names.
pub fn scanner() -> Scanner {
    let wanted = std::env::var("GALOIS_BENCH_LEVEL").ok();
    let is_wanted = |level: &VectorLevel| wanted.as_ref().is_none_or(|name| name == level.name());
    let level = VectorLevel::available().into_iter().find(is_wanted);
    Scanner::new().with_level(level.expect("GALOIS_BENCH_LEVEL must name a level of this CPU"))
}

/// The name and the bytes of each file in a directory.
pub fn files(directory: &Path) -> impl Iterator<Item = (String, Vec<u8>)> {
    let entries = walkdir::WalkDir::new(directory).follow_links(true).sort_by_file_name();
    let entries = entries.into_iter().map(|entry| entry.expect("the directory must be readable"));
    entries.filter(|entry| entry.file_type().is_file()).map(|entry| {
        let bytes = fs::read(entry.path()).expect("each file must be readable");
        (entry.file_name().display().to_string(), bytes)
    })
}

/// The selected [`files`] of the directory that an environment `variable` names.
pub fn files_in(variable: &str) -> impl Iterator<Item = (String, Vec<u8>)> {
    let directory =
        env::var_os(variable).unwrap_or_else(|| panic!("{variable} must name a directory"));
    Vec::from_iter(files(Path::new(&directory)).filter(|(name, _)| is_selected(name))).into_iter()
}

/// The first `length` bytes of the file `GALOIS_BENCH_TEXT`, or of the toolchain's HTML manuals.
pub fn real_text(length: usize) -> Vec<u8> {
    let mut text = Vec::new();
    if let Some(path) = env::var_os("GALOIS_BENCH_TEXT") {
        text = fs::read(path).expect("GALOIS_BENCH_TEXT must name a file");
    } else {
        let sysroot =
            Command::new("rustc").args(["--print", "sysroot"]).output().expect("rustc must run");
        let manuals =
            PathBuf::from(String::from_utf8_lossy(&sysroot.stdout).trim()).join("share/doc");
        for entry in walkdir::WalkDir::new(manuals).sort_by_file_name().into_iter().flatten() {
            if text.len() < length
                && entry.path().extension().is_some_and(|extension| extension == "html")
            {
                text.extend(fs::read(entry.path()).expect("the manuals must be readable"));
            }
        }
    }
    assert!(
        text.len() >= length,
        "too little text: run `rustup component add rust-docs` or set GALOIS_BENCH_TEXT"
    );
    text.truncate(length);
    text
}

pub fn random(alphabet: &[u8], length: usize) -> Vec<u8> {
    galois_words::words::random(alphabet, 1).take(length).collect()
}

/// Lines of eight digits, as `seq` counts down.
pub fn descending_numbers(length: usize) -> Vec<u8> {
    (0..length / 9)
        .rev()
        .flat_map(|number| format!("{}\n", 10_000_000 + number).into_bytes())
        .collect()
}

pub fn kind(order: Order) -> &'static str {
    if order == Order::Alternating { "Galois" } else { "Lyndon" }
}

/// The default configuration, but for its method.
pub fn by(method: Method) -> Config<'static> {
    Config { method, ..Config::default() }
}

/// A transform with its whole column in memory.
pub fn transform(config: Config, order: Order, form: Form, text: &[u8]) -> Transform<Vec<u8>> {
    let Transform { column, row } = config.transform(order, form, black_box(text)).unwrap();
    black_box(Transform { column: column.into_vec().unwrap(), row })
}

pub fn sort(order: Order, form: Form, text: &[u8]) -> Transform<Vec<u8>> {
    transform(by(Method::Sort), order, form, text)
}
