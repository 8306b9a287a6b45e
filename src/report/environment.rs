//! The `environment` of a report: the version, engine, CPU and settings that its times and counts
//! depend on.

use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader};

use galois_words::scan::VectorLevel;
use serde::{Serialize, Serializer};

use crate::args::{EngineKind, OrderArgs};
use crate::input::Input;
use crate::terminal::escape;
use crate::terminal::units::counted;

#[derive(Clone, Serialize)]
pub struct Environment {
    version: &'static str,
    engine: EngineKind,
    simd: &'static str,
    threads: usize,
    cpu: Cpu,
    #[serde(skip_serializing_if = "Option::is_none")]
    letter_order: Option<String>,
    /// False for a command that has no `--engine`.
    #[serde(skip)]
    has_engine: bool,
}

impl Environment {
    pub fn new(engine: EngineKind, threads: usize) -> Self {
        let usual = Self::default();
        let simd = if engine == EngineKind::Fast { usual.simd } else { "scalar" };
        Self { engine, simd, threads, has_engine: true, ..usual }
    }

    pub fn with_letter_order(self, args: &OrderArgs) -> Self {
        let letter_order =
            args.letter_order.as_ref().map(|order| escape::utf8(&order.bytes).into());
        Self { letter_order, ..self }
    }

    /// A footnote that names the engine, and the settings with which `input` is read.
    pub(super) fn footnote(&self, input: &Input) -> String {
        let mut note = match (self.has_engine, self.engine) {
            (false, _) => format!("Computed by galois {}.", self.version),
            (_, EngineKind::Paper) => format!("Engine: paper, the published algorithms ({self})."),
            (_, EngineKind::Fast) => format!("Engine: fast ({self})."),
        };
        if self.has_engine && self.engine == EngineKind::Fast && input.has_chars() {
            note += " Words beyond ASCII fall back to the published algorithms.";
        }
        format!("{note} {}", input.settings())
    }
}

impl Default for Environment {
    fn default() -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION"),
            engine: EngineKind::Fast,
            simd: VectorLevel::best().name(),
            threads: 1,
            cpu: Cpu,
            letter_order: None,
            has_engine: false,
        }
    }
}

impl fmt::Display for Environment {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { version, simd, threads, cpu, .. } = self;
        // A debug build is several times slower, so its times must be marked.
        let build = if cfg!(debug_assertions) { ", a debug build," } else { "" };
        write!(
            formatter,
            "galois {version}{build} on {cpu}, {simd}, {}",
            counted(*threads, "thread")
        )
    }
}

/// The processor's name, looked up only if it is printed.
#[derive(Clone, Copy)]
struct Cpu;

impl fmt::Display for Cpu {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut lines = File::open("/proc/cpuinfo")
            .into_iter()
            .flat_map(|file| BufReader::new(file).lines().map_while(Result::ok));
        let model = lines.find(|line| line.starts_with("model name"));
        let name =
            model.as_ref().and_then(|line| line.split_once(':')).map(|(_, name)| name.trim());
        formatter.write_str(name.unwrap_or(std::env::consts::ARCH))
    }
}

impl Serialize for Cpu {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
