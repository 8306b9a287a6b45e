//! `galois bwt`.

use anyhow::{Result, ensure};
use clap::Args;

use crate::args::{self, InputArgs, Kind, MemoryArgs, ReportArgs, ThreadArgs};
use crate::input::{Input, Needs, RecordFlags};
use crate::job::bwt;
use crate::job::shared::transformer::{Task, Transformer};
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

/// What the flags ask for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Container,
    Raw,
    Extended,
    Stats,
    ExtendedStats,
}

impl Bwt {
    /// Refuses the flags that do not go with the mode. clap cannot do so, because it waives a requirement
    /// where another flag conflicts with the required flag.
    fn mode(&self) -> Result<Mode> {
        if self.stats {
            return Ok(if self.extended { Mode::ExtendedStats } else { Mode::Stats });
        }
        ensure!(self.input.order.letter_order.is_none(), "--letter-order goes with --stats");
        ensure!(self.report.format().is_none(), "--format and --json go with --stats");
        if self.extended {
            return Ok(Mode::Extended);
        }
        ensure!(
            self.input.records.kind().is_none(),
            "--lines and --fasta go with --stats, or with --extended, which transforms all records as one collection"
        );
        Ok(if self.raw { Mode::Raw } else { Mode::Container })
    }

    pub fn run(self) -> Result<Status> {
        // If both fail, report the input's error and not the mode's.
        let (mode, mut input) = (self.mode(), Input::open(self.input, Needs::Bytes)?);
        let mode = mode?;
        // A count of bytes, or a bare column of a typed word, surprises a user who thinks in characters.
        let is_bare = matches!(mode, Mode::Raw | Mode::Extended);
        if self.stats || is_bare && input.is_all_literal() {
            input = input.counted_in_bytes();
        }
        let transformer = Transformer::new(self.memory, self.threads);
        let table = |input| self.report.open_for(input, self.threads);
        let output = |input| self.report.target.open_for(input, self.threads);
        let (order, form) = (self.kind.order(), args::form(self.bijective));
        match mode {
            Mode::Stats => bwt::report_words(transformer, &input, table(&input)?),
            Mode::ExtendedStats => bwt::report_collection(transformer, &input, table(&input)?),
            Mode::Extended => bwt::write_extended(transformer, order, &input, output(&input)?),
            Mode::Container | Mode::Raw => {
                ensure!(
                    input.is_single(),
                    "bwt transforms one input; only --stats and --extended take several"
                );
                let write = if mode == Mode::Raw { bwt::write_bare } else { bwt::write_container };
                let input = input.with_record_flags(RecordFlags::NeedExtended);
                super::write_each(&input, output(&input)?, |output, origin, word| {
                    origin.tell_if_decompressed();
                    write(transformer, Task { order, form, text: word.text }, origin, output)
                })
            }
        }
    }
}
