//! `galois bwt`.

use anyhow::{Result, ensure};
use clap::Args;

use crate::args::{self, InputArgs, Kind, MemoryArgs, MethodArgs, ReportArgs, ThreadArgs};
use crate::input::{Input, Needs, Splitting, Subject};
use crate::job::bwt;
use crate::job::shared::budget::Budget;
use crate::status::Status;

/// Compute the alternating or the classic BWT: plain, bijective or extended
#[derive(Args)]
#[command(
    mut_arg("symbols", |symbols| symbols.hide(true)),
    mut_arg("files", |files| files.help("The file to transform, or several with --stats or --extended; `-`, or no input at all, reads stdin")),
    mut_arg("threads", |threads| threads.help("Use up to N threads for the grammar, in external memory, for --stats, and to compress gzip [default: all cores]")),
    after_help = "\
The Burrows-Wheeler transform (BWT) works on bytes, and adds no terminator. The default is the alternating BWT (ABWT), in a file that `galois unbwt` inverts without further flags.

--format, --json and --letter-order need --stats. --lines and --fasta need --stats or --extended. Without --stats or --extended, the input is taken as it is, even if it is FASTA, and is decompressed only if its name says so.

Examples:
  galois bwt book.txt -o book.abwt
  galois bwt --memory 4GB genome.txt -o genome.abwt
  galois bwt --method grammar versions.txt -o versions.abwt
  galois bwt --raw --bijective --word banana
  galois bwt --extended --fasta plasmids.fa -o plasmids.ebwt
  galois bwt --stats corpora/calgary"
)]
pub struct Bwt {
    /// Sort the rotations in this order; lyndon gives the classic BWT
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Compute the bijective BWT (BBWT), which sorts the rotations of the factors
    #[arg(long)]
    bijective: bool,
    /// Compute the extended BWT (eBWT) of all words, as circular sequences
    ///
    /// This implies --bijective and --raw. The result keeps neither the FASTA headers, nor the order of the words,
    /// nor where each word starts.
    #[arg(long)]
    extended: bool,
    /// Write the BWT without a header, and print on stderr the row that inverting it needs
    #[arg(long)]
    raw: bool,
    /// Count the runs in the plain and the bijective BWT, in both orders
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
    #[command(flatten)]
    method: MethodArgs,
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
        ensure!(
            self.input.order.letter_order.is_none(),
            "--letter-order goes with --stats only, because a stored BWT does not record it; leave out --letter-order"
        );
        ensure!(
            self.report.format().is_none(),
            "--format and --json go with --stats only; leave them out to write the BWT"
        );
        if self.extended {
            return Ok(Mode::Extended);
        }
        ensure!(
            self.input.records.kind().is_none(),
            "--lines and --fasta go with --stats or --extended only; add --extended to get the eBWT of all records, or use --stats to count the runs of each record in both orders"
        );
        Ok(if self.raw { Mode::Raw } else { Mode::Container })
    }

    pub fn run(self) -> Result<Status> {
        // If both fail, report the input's error and not the mode's.
        let (mode, input) = (self.mode(), Input::open(self.input, Needs::Bytes)?);
        let mode = mode?;
        let mut input = match mode {
            Mode::Container => input.taken_for(Subject::Original),
            Mode::Raw => input.taken_for(Subject::Original).splitting(Splitting::Shown),
            Mode::Extended => input.splitting(Splitting::Shown),
            Mode::Stats | Mode::ExtendedStats => input.splitting(Splitting::Counted),
        };
        let budget = Budget::new(self.memory, self.threads, self.method);
        let table = |input| self.report.open_for(input, self.threads);
        let (target, order) = (&self.report.target, self.kind.order());
        match mode {
            Mode::Stats => bwt::report_words(budget, &input, table(&input)?),
            Mode::ExtendedStats => bwt::report_collection(budget, &input, table(&input)?),
            Mode::Extended => {
                let output = target.open_for(&input, self.threads)?;
                bwt::write_extended(budget, order, &input, output)
            }
            Mode::Container | Mode::Raw => {
                ensure!(
                    input.is_single(),
                    "bwt transforms one input; only --stats and --extended take several"
                );
                // A BWT without its header does not say how to invert it, so it must not replace the text.
                let output = match mode {
                    Mode::Raw => target.open_for(&input, self.threads)?,
                    _ => target.open_in_place(&mut input, self.threads)?,
                };
                let (form, has_header) = (args::form(self.bijective), mode == Mode::Container);
                let request = bwt::Request { order, form, has_header, budget };
                super::write_each(&input, output, |output, origin, word| {
                    origin.tell_if_decompressed();
                    bwt::write(request, origin, word.text, output)
                })
            }
        }
    }
}
