//! `galois index`.

use std::num::NonZeroU32;

use anyhow::Result;
use clap::Args;
use galois_words::index::Kind as IndexKind;

use crate::args::{
    self, BudgetArgs, InputArgs, Kind, OutputArgs, RecordArgs, SourceArgs, ThreadArgs,
};
use crate::input::{Input, Needs, Subject};
use crate::job::index::Request;
use crate::job::shared::budget::Budget;
use crate::status::Status;
use crate::terminal::message;

#[derive(Args)]
#[command(
    mut_arg("files", |files| files.help("The files or directories to index; `-`, or no input at all, reads stdin")),
    mut_arg("lines", |lines| lines.help("Index each line as a record, so that no occurrence spans two lines")),
    mut_arg("fasta", |fasta| fasta.help("Index each FASTA or FASTQ record in upper case; no occurrence spans two records")),
    mut_arg("threads", |threads| threads.help("Use up to N threads to build a run-length index, to sort in external memory, and to compress gzip [default: all cores]")),
    mut_arg("method", |method| method.requires("run_length").help("Find the runs of a run-length index by sorting, or from the grammar of a repetitive input [default: auto]").long_help(None)),
    mut_arg("memory", |memory| {
        let shared = memory.get_long_help().map(ToString::to_string).unwrap_or_default();
        memory.long_help(shared + "\n\nWith --run-length, an input that does not fit is refused instead, and SIZE may be less than 1/32 of the input.")
    }),
    after_help = "\
The input is read as bytes, and the index holds no copy of it. If you pass several files or a directory, each file becomes a record, and hits name it by its path. --kind, --bijective and --run-length choose what is inside the index, and do not change the answers.

Examples:
  galois index book.txt -o book.idx
  galois index --run-length versions.txt -o versions.idx
  galois index --run-length corpus/ -o corpus.idx
  galois index --bijective --fasta --memory 4GB genome.fa -o genome.idx
  galois index --circular --fasta plasmids/*.fa -o plasmids.idx"
)]
pub struct Index {
    /// Sort the rotations in this order; lyndon indexes the classic BWT
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Build an r-index, which is smaller and locates faster if the input is repetitive
    ///
    /// Its size follows the number of runs in the BWT, and not the length of the input. Choose it for many
    /// versions of a document or many genomes of one species. It uses no external memory, so an input that does
    /// not fit --memory is refused.
    #[arg(long, conflicts_with_all = ["bijective", "circular", "sample"])]
    run_length: bool,
    /// Index the bijective BWT (BBWT), which sorts the rotations of the factors
    #[arg(long)]
    bijective: bool,
    /// Index circular sequences, so that an occurrence may wrap from the end to the start
    #[arg(long)]
    circular: bool,
    /// Store every N-th text position; a greater N makes the index smaller and locating slower
    #[arg(long, value_name = "N", default_value = "32")]
    sample: NonZeroU32,
    #[command(flatten)]
    sources: SourceArgs,
    #[command(flatten)]
    records: RecordArgs,
    #[command(flatten)]
    target: OutputArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

impl Index {
    pub fn run(self) -> Result<Status> {
        let mut input = Input::open(InputArgs::new(self.sources, self.records), Needs::Bytes)?;
        input.subject = Subject::Text;
        let mut output = self.target.open_for(&input, self.threads)?;
        output.ensure_takes_binary()?;
        let kind = match self {
            Self { run_length: true, .. } => IndexKind::RunLength,
            Self { circular: true, .. } => IndexKind::Circular { rate: self.sample },
            _ => IndexKind::Sampled { form: args::form(self.bijective), rate: self.sample },
        };
        if self.circular && self.bijective {
            message::note(
                "--bijective changes nothing here: a circular index always uses the extended BWT",
            );
        }
        let budget = Budget::new(self.budget, self.threads);
        let summary =
            Request { order: self.kind.order(), kind, budget }.write(&input, &mut output)?;
        output.finish()?;
        message::plain(summary);
        Ok(Status::Success)
    }
}
