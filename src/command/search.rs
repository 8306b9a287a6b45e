//! `galois search`.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueHint};

use crate::args::{ReportArgs, ThreadArgs};
use crate::input::{self, Origin, PatternFormat, Patterns, Source};
use crate::job::search::{self, Request};
use crate::status::Status;
use crate::terminal::units::parse_size;

#[derive(Args)]
#[command(
    mut_arg("threads", |threads| threads.help("Use up to N threads to search and to compress gzip [default: all cores]")),
    after_help = "\
Patterns match byte for byte, and overlapping occurrences all count. In an index of FASTA, case is ignored, and so are blanks and line ends in a pattern. Only the indexed strand is searched, unless --both-strands is given. Put -- before a pattern that begins with -.

Exit status 1 means that no pattern occurs.

Examples:
  galois search book.idx Alice Rabbit
  galois search genome.idx --locate GATTACA
  galois search genome.idx --patterns primers.fa --both-strands --locate --format csv"
)]
pub struct Search {
    /// The index file; `-` reads stdin
    #[arg(value_hint = ValueHint::FilePath)]
    index: PathBuf,
    /// The patterns to search for
    #[arg(value_name = "PATTERN", required_unless_present = "patterns")]
    literals: Vec<OsString>,
    /// Read patterns from FILE, one per line or in Pizza&Chili's format; `-` reads stdin
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    patterns: Option<PathBuf>,
    /// Read the file of --patterns as FASTA or FASTQ
    ///
    /// With an index of FASTA, both formats are recognized without this flag.
    #[arg(long)]
    fasta: bool,
    /// Also find the reverse complement of each pattern
    #[arg(long)]
    both_strands: bool,
    /// Also print the offset of each occurrence, in bytes from 0
    #[arg(long)]
    locate: bool,
    /// Refuse a pipe or a decompressed input that is larger than SIZE
    #[arg(long, value_name = "SIZE", default_value = "16GiB", value_parser = parse_size)]
    max_size: u64,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    threads: ThreadArgs,
}

impl Search {
    pub fn run(self) -> Result<Status> {
        ensure!(
            self.literals.iter().all(|pattern| !pattern.is_empty()),
            "a pattern is empty; check the quotes and the shell variables in the arguments"
        );
        ensure!(
            !self.fasta || self.patterns.is_some(),
            "--fasta goes with --patterns only, and names the format of that file; to search an index of FASTA, leave out --fasta"
        );
        let is_stdin = |path: &PathBuf| path.as_os_str() == "-";
        ensure!(
            !(is_stdin(&self.index) && self.patterns.as_ref().is_some_and(is_stdin)),
            "stdin cannot give both the index and the patterns; name a file for one of them"
        );
        ensure!(!self.index.is_dir(), "{} is a directory, not an index", self.index.display());

        let sources = |path: &PathBuf| Source::files(std::slice::from_ref(path));
        let [source] = &sources(&self.index)[..] else { bail!("search takes one index") };
        let files = self.patterns.as_ref().map(sources).unwrap_or_default();
        let destination = self.report.open(files.iter().chain([source]), self.threads)?;

        let name = source.name();
        let origin = Origin::named(&name);
        let bytes = input::read_index(source, self.max_size).with_context(|| origin.to_string())?;
        let index = search::open_index(&bytes).with_context(|| origin.to_string())?;
        let format = match (self.fasta, search::holds_sequences(&index)) {
            (true, _) => PatternFormat::Fasta,
            (false, true) => PatternFormat::ForSequences,
            (false, false) => PatternFormat::ForText,
        };
        let patterns = Patterns::open(&files, format, self.max_size)?;
        let Self { locate, both_strands, threads, .. } = self;
        let request = Request { origin: &origin, index: &index, locate, both_strands, threads };
        request.answer(&bytes, &self.literals, patterns, destination)
    }
}
