//! A scratch directory with `galois` on the path.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use serde_json::Value;
use tempfile::TempDir;

/// For large temporary files. The usual directory may lie in memory.
pub const DISK: &str = env!("CARGO_TARGET_TMPDIR");

const GALOIS: &str = env!("CARGO_BIN_EXE_galois");

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Every file in the sandbox, hidden ones too.
    pub fn files(&self) -> Vec<String> {
        let entries =
            walkdir::WalkDir::new(self.0.path()).sort_by_file_name().into_iter().flatten();
        let files = entries.filter(|entry| !entry.file_type().is_dir());
        files
            .map(|entry| entry.path().strip_prefix(self.0.path()).unwrap().display().to_string())
            .collect()
    }

    /// A `program` that knows no proxy, no user's corpora and no colour setting.
    fn isolated(&self, program: &str) -> Command {
        let programs = Path::new(GALOIS).parent().unwrap();
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null()).env_clear();
        command.env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()));
        command.env("GALOIS_DATA_DIR", "data").env("TMPDIR", self.0.path());
        command
    }

    pub fn command(&self, script: &str) -> Command {
        let mut command = self.isolated("bash");
        command.args(["-o", "pipefail", "-c", script]);
        command
    }

    #[track_caller]
    pub fn run(&self, script: &str) -> Outcome {
        Self::outcome(script, &mut self.command(script))
    }

    /// Runs `galois` without a shell, which is quicker. Blanks separate the `arguments`.
    #[track_caller]
    pub fn run_galois(&self, arguments: &str) -> Outcome {
        Self::outcome(arguments, self.isolated(GALOIS).args(arguments.split_whitespace()))
    }

    #[track_caller]
    fn outcome(script: &str, command: &mut Command) -> Outcome {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let outcome = Outcome {
            status: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        };
        assert!(!outcome.stderr.contains("panicked"), "{script}: {outcome:?}");
        outcome
    }

    /// The stdout of a script that succeeds.
    #[track_caller]
    pub fn stdout(&self, script: &str) -> String {
        self.run(script).exits(0).stdout
    }

    /// Asserts exit status 2 and a message that holds `cause`.
    #[track_caller]
    pub fn refuses(&self, script: &str, cause: &str) -> Outcome {
        self.run(script).exits(2).says(cause)
    }
}

impl Outcome {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{self:?}");
        self
    }

    /// Asserts that a line of stderr holds each part of `text`. A `…` separates the parts, so that a test can hold
    /// the input and the cause, and leave the wording between them free.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let has_all = |line: &str| text.split('…').all(|part| line.contains(part));
        let is_said = self.stderr.split_inclusive('\n').any(has_all);
        assert!(is_said, "expected {text:?} on stderr: {self:?}");
        self
    }

    /// The rows of `--format jsonl`.
    #[track_caller]
    pub fn rows(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One field of each row, by its JSON pointer.
    #[track_caller]
    pub fn column(&self, pointer: &str) -> Value {
        self.rows().iter().map(|row| row.pointer(pointer).cloned().unwrap_or_default()).collect()
    }
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn sha256(bytes: &[u8]) -> String {
    <sha2::Sha256 as sha2::Digest>::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
