//! `galois unbwt`.

use anyhow::{Result, bail, ensure};
use clap::{ArgGroup, Args};
use galois_words::bwt::Form;

use crate::args::{
    BudgetArgs, InputArgs, Kind, MemoryArgs, OrderArgs, OutputArgs, RecordArgs, SourceArgs,
    ThreadArgs,
};
use crate::input::{Input, Needs, Subject};
use crate::job::shared::budget::Budget;
use crate::job::unbwt::{self, InputFormat, Terminated};
use crate::status::Status;
use crate::terminal::letters;

#[derive(Args)]
#[command(
    group = ArgGroup::new("bare").args(["raw", "extended", "terminator"]).multiple(true),
    mut_arg("files", |files| files.help("The file to invert; `-`, or no input at all, reads stdin")),
    mut_arg("letter_order", |order| order.help("Invert a BWT that was sorted with the letters of TEXT as the smallest, in that order (needs --terminator)").long_help(None)),
    mut_arg("words", |words| words.help("Take TEXT itself as the BWT to invert")),
    after_help = "\
By default `galois bwt` writes a header that says how to invert the file. A BWT without that header needs --raw, --extended or --terminator. The BWT of most other tools needs --terminator and --kind lyndon. The primary index of libdivsufsort or libsais is not a row: as --row it can give a wrong text.

Examples:
  galois unbwt book.abwt -o book.txt
  galois unbwt --raw --row 3 --word bnnaaa
  galois unbwt --kind lyndon --terminator '$' --word 'annb$aa'
  galois unbwt --extended plasmids.ebwt"
)]
pub struct Unbwt {
    /// Read a BWT that has no header; add --row or --bijective
    #[arg(long)]
    raw: bool,
    /// Invert an extended BWT (eBWT), and print one word per line
    ///
    /// Each word comes back as its least rotation, and a power such as nana as several words. The eBWT keeps
    /// neither the FASTA headers, nor the order of the words, nor where each word starts.
    #[arg(long, conflicts_with = "row")]
    extended: bool,
    /// Invert a BWT that holds a terminator, which is less than all letters and is written as BYTE
    ///
    /// With --kind lyndon, several terminators mean a multi-string BWT. Its strings are printed one to a line, in their order.
    /// White space after the BWT is dropped if the BWT is invalid with it. With --raw, every byte is a letter.
    #[arg(long, value_name = "BYTE", allow_hyphen_values = true, value_parser = letters::one_byte, conflicts_with_all = ["extended", "row", "bijective"])]
    terminator: Option<u8>,
    /// Restore the text in row N, the number that `galois bwt --raw` printed (needs --raw)
    #[arg(long, value_name = "N", requires = "raw", conflicts_with = "bijective")]
    row: Option<usize>,
    /// Invert a BWT that was sorted in this order (needs --raw, --extended or --terminator) [default: galois]
    #[arg(long, requires = "bare")]
    kind: Option<Kind>,
    /// Invert a bijective BWT (BBWT), which has no row (needs --raw)
    #[arg(long, requires = "bare")]
    bijective: bool,
    #[command(flatten)]
    sources: SourceArgs,
    #[command(flatten)]
    order: OrderArgs,
    #[command(flatten)]
    target: OutputArgs,
    #[command(flatten)]
    memory: MemoryArgs,
}

impl Unbwt {
    pub fn run(self) -> Result<Status> {
        let budget = Budget::new(BudgetArgs { limit: self.memory, method: None }, ThreadArgs::ONE);
        let format = self.format(budget)?;
        ensure!(
            self.order.letter_order.is_none() || self.terminator.is_some(),
            "--letter-order goes with --terminator only"
        );
        let args =
            InputArgs { order: self.order, ..InputArgs::new(self.sources, RecordArgs::default()) };
        let mut input = Input::open(args, Needs::Bytes)?;
        ensure!(input.is_single(), "unbwt takes one input; run it once for each file");
        input.subject = match format {
            InputFormat::Container | InputFormat::Terminated(_) => Subject::Container,
            _ => Subject::Column { row: self.row },
        };
        let output = self.target.open_in_place(&mut input, ThreadArgs::default())?;
        super::write_each(&input, output, |output, origin, word| {
            unbwt::write(format, budget, origin, word, output)
        })
    }

    fn format(&self, budget: Budget) -> Result<InputFormat> {
        let order = self.kind.unwrap_or_default().order();
        Ok(match *self {
            Self { terminator: Some(terminator), raw, .. } => {
                InputFormat::Terminated(Terminated { order, terminator, is_raw: raw, budget })
            }
            Self { extended: true, .. } => InputFormat::Extended(order),
            Self { raw: false, .. } => InputFormat::Container,
            Self { bijective: true, .. } => InputFormat::Bare(order, Form::Bijective, 0),
            Self { row: Some(row), .. } => InputFormat::Bare(order, Form::Plain, row),
            _ => bail!(
                "--raw needs --row N, unless the transform is --bijective; if the BWT holds a terminator, add --terminator '$', and --kind lyndon for the BWT of other tools"
            ),
        })
    }
}
