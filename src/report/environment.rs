//! The `environment` of a report: the version, engine, CPU and settings that its times and counts
//! depend on.

use std::fs::File;
use std::io::{BufRead, BufReader};

use galois_words::scan::VectorLevel;
use serde::Serialize;

use crate::args::EngineKind;
use crate::terminal::units::counted;

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Serialize)]
pub struct Environment {
    version: &'static str,
    engine: EngineKind,
    simd: &'static str,
    threads: usize,
    cpu: String,
    #[serde(flatten)]
    reading: Reading,
}

/// The letter order and the direction in which the words are read.
#[derive(Default, Serialize)]
pub struct Reading {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub letter_order: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub reverse: bool,
}

impl Environment {
    /// Looks up the processor, which is too slow to do for a report that does not name it.
    pub fn new((engine, threads): (EngineKind, usize), reading: Reading) -> Self {
        let simd = if engine == EngineKind::Fast { VectorLevel::best().name() } else { "scalar" };
        let cpu = processor().unwrap_or(std::env::consts::ARCH.into());
        Self { version: VERSION, engine, simd, threads, cpu, reading }
    }

    /// The version and the machine on which an `engine` runs, in words.
    pub fn describe(engine: (EngineKind, usize)) -> String {
        let Self { simd, threads, cpu, .. } = Self::new(engine, Reading::default());
        // A debug build is several times slower, so its times must be marked.
        let build = if cfg!(debug_assertions) { ", a debug build," } else { "" };
        format!("galois {VERSION}{build} on {cpu}, {simd}, {}", counted(threads, "thread"))
    }
}

fn processor() -> Option<String> {
    let mut lines = BufReader::new(File::open("/proc/cpuinfo").ok()?).lines().map_while(Result::ok);
    Some(lines.find(|line| line.starts_with("model name"))?.split_once(':')?.1.trim().into())
}

/// A footnote that names the `engine` and its threads, or only the version for a command that has no engine.
pub(super) fn footnote(engine: Option<(EngineKind, usize)>, has_chars: bool) -> String {
    let Some(engine) = engine else { return format!("Computed by galois {VERSION}.") };
    let machine = Environment::describe(engine);
    match engine.0 {
        EngineKind::Paper => format!("Engine: paper, the published algorithms ({machine})."),
        EngineKind::Fast if has_chars => format!(
            "Engine: fast ({machine}). Words beyond ASCII fall back to the published algorithms."
        ),
        EngineKind::Fast => format!("Engine: fast ({machine})."),
    }
}
