//! `galois bwt`.

use anyhow::{Result, ensure};
use clap::Args;

use crate::args::{self, InputArgs, Kind, MemoryArgs, ReportArgs, ThreadArgs};
use crate::input::{Input, Needs, RecordFlags};
use crate::job::bwt as stats;
use crate::job::shared::transformer::{Task, Transformer, Wrapping};
use crate::status::Status;

/// Compute the alternating Burrows-Wheeler transform, or one of its relatives
#[derive(Args)]
#[command(
    mut_arg("symbols", |symbols| symbols.hide(true)),
    mut_arg("threads", |threads| threads.help("Threads for a transform in blocks and for packing .gz; with --stats also transforms at a time [default: all cores]")),
    after_help = "\
Transforms work on bytes. An input that does not fit the memory goes in blocks, through temporary files. --format and --letter-order go with --stats; --lines and --fasta go with --stats or --extended.

Examples:
  galois bwt book.txt -o book.abwt
  galois bwt --memory 4GiB genome.txt -o genome.abwt
  galois bwt --raw --bijective --word banana
  galois bwt --extended --fasta plasmids.fa -o plasmids.ebwt
  galois bwt --stats corpora/calgary"
)]
pub struct Bwt {
    /// The order in which rotations are sorted
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Sort the rotations of the factors, so that no row is needed
    #[arg(long)]
    bijective: bool,
    /// Take all words as one collection of circular words, which implies --bijective and --raw. It keeps no
    /// headers, no order of the words and no starting points
    #[arg(long)]
    extended: bool,
    /// Write only the last column; the row goes to stderr
    #[arg(long)]
    raw: bool,
    /// Count the runs of equal bytes under all four transforms
    #[arg(long, conflicts_with_all = ["kind", "bijective", "raw"])]
    stats: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    memory: MemoryArgs,
}

impl Bwt {
    pub fn run(self) -> Result<Status> {
        let mut input = Input::open(self.input, Needs::Bytes)?;
        if self.stats || (self.raw || self.extended) && input.is_all_literal() {
            input = input.counted_in_bytes();
        }
        let transformer = Transformer { budget: self.memory.into(), threads: self.threads.get() };
        if self.stats {
            let report = if self.extended { stats::report_collection } else { stats::report_words };
            return report(&input, self.report.open_for(&input, self.threads)?, transformer);
        }

        // Not left to clap, which waives a requirement where a flag conflicts with what is required.
        ensure!(input.args.order.letter_order.is_none(), "--letter-order goes with --stats");
        ensure!(self.report.format().is_none(), "--format and --json go with --stats");
        let (order, form) = (self.kind.order(), args::form(self.bijective));
        if self.extended {
            let mut output = self.report.target.open_for(&input, self.threads)?;
            transformer.write_extended(order, &input, &mut output)?;
            return output.finish_with(Status::Success);
        }
        ensure!(
            !input.has_records(),
            "--lines and --fasta go with --stats, or with --extended, which transforms all records as one collection"
        );
        ensure!(
            input.is_single(),
            "bwt transforms one input; only --stats and --extended take several"
        );
        let wrapping = if self.raw { Wrapping::Bare } else { Wrapping::Container };
        let input = input.with_record_flags(RecordFlags::NeedExtended);
        let output = self.report.target.open_for(&input, self.threads)?;
        super::write_each(&input, output, |output, origin, word| {
            origin.tell_if_unpacked();
            transformer.write(Task { order, form, text: word.text }, wrapping, origin, output)
        })
    }
}
