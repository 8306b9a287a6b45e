//! `galois bwt`.

use anyhow::{Result, ensure};
use clap::Args;

use crate::args::{self, BudgetArgs, Kind, ReportArgs, ReversibleArgs, ThreadArgs};
use crate::input::{Needs, Splitting, Subject};
use crate::job::shared::budget::Budget;
use crate::job::shared::measures::RUNS;
use crate::job::{bwt, measure};
use crate::status::Status;
use crate::terminal::letters;

#[derive(Args)]
#[command(
    mut_arg("symbols", |symbols| symbols.hide(true)),
    mut_arg("files", |files| files.help("The file to transform, or several with --stats or --extended; `-`, or no input at all, reads stdin")),
    mut_arg("threads", |threads| threads.help("Use up to N threads for the grammar, in external memory, for --stats, and to compress gzip [default: all cores]")),
    after_help = "\
The Burrows-Wheeler transform (BWT) works on bytes, and adds no terminator unless you pass --terminator. The default is the alternating BWT (ABWT), in a file that `galois unbwt` inverts without further flags.

--format, --json and --reverse need --stats, and --letter-order needs --stats or --terminator. --lines and --fasta need --stats or --extended. Without --stats or --extended, the input is taken as it is, even if it is FASTA, and is decompressed only if its name says so.

Examples:
  galois bwt book.txt -o book.abwt
  galois bwt --memory 4GB genome.txt -o genome.abwt
  galois bwt --method grammar versions.txt -o versions.abwt
  galois bwt --raw --bijective --word banana
  galois bwt --kind lyndon --terminator '$' --word banana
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
    /// Append a terminator that is less than all letters, and write it as BYTE, such as '$' or '\x00'
    ///
    /// This implies --raw, and the result needs no row. The input must not hold BYTE.
    #[arg(long, value_name = "BYTE", allow_hyphen_values = true, value_parser = letters::one_byte, conflicts_with_all = ["bijective", "extended", "stats", "lines", "fasta"])]
    terminator: Option<u8>,
    /// Count the runs in the plain and the bijective BWT, in both orders
    #[arg(long, conflicts_with_all = ["kind", "bijective", "raw"])]
    stats: bool,
    #[command(flatten)]
    input: ReversibleArgs,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    budget: BudgetArgs,
}

impl Bwt {
    pub fn run(self) -> Result<Status> {
        let mut input = self.input.open(Needs::Bytes)?;
        let budget = Budget::new(self.budget, self.threads);
        if self.stats {
            input.splitting = Splitting::Counted;
            let destination = self.report.open_for(&input, self.threads)?;
            if self.extended {
                return measure::report_collection(budget, &input, destination);
            }
            return measure::report_by_order(&RUNS, budget, &input, destination);
        }
        // clap cannot refuse these flags, because it waives a requirement where another flag conflicts with the
        // required flag.
        ensure!(
            input.args.order.letter_order.is_none() || self.terminator.is_some(),
            "--letter-order goes with --stats or --terminator only, because a stored BWT does not record it; leave out --letter-order"
        );
        ensure!(
            self.report.format().is_none(),
            "--format and --json go with --stats only; leave them out to write the BWT"
        );
        ensure!(
            !input.is_reversed,
            "--reverse goes with --stats only, because a stored BWT does not record it; leave out --reverse"
        );
        let (target, order) = (&self.report.target, self.kind.order());
        if self.extended {
            input.splitting = Splitting::Shown;
            let output = target.open_for(&input, self.threads)?;
            return bwt::write_extended(budget, order, &input, output);
        }
        ensure!(
            !input.has_records(),
            "--lines and --fasta go with --stats or --extended only; add --extended to get the eBWT of all records, or use --stats to count the runs of each record in both orders"
        );
        ensure!(
            input.is_single(),
            "bwt transforms one input; only --stats and --extended take several"
        );
        input.subject = Subject::Original;
        // A BWT without its header does not say how to invert it, so it must not replace the text.
        let is_raw = self.raw || self.terminator.is_some();
        let output = if is_raw {
            input.splitting = Splitting::Shown;
            target.open_for(&input, self.threads)?
        } else {
            target.open_in_place(&mut input, self.threads)?
        };
        let (form, terminator) = (args::form(self.bijective), self.terminator);
        let request = bwt::Request { order, form, terminator, has_header: !is_raw, budget };
        super::write_each(&input, output, |output, origin, word| {
            origin.tell_if_decompressed();
            bwt::write(request, origin, word, output)
        })
    }
}
