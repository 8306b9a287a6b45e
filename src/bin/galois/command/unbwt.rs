//! `galois unbwt`.

use anyhow::{Result, ensure};
use clap::{ArgGroup, Args};
use galois_words::bwt::Form;

use crate::args::{InputArgs, Kind, MemoryArgs, OutputArgs, RecordArgs, SourceArgs, ThreadArgs};
use crate::input::{Input, Needs, Subject};
use crate::job::unbwt::{self, InputFormat, Inversion};
use crate::status::Status;

/// Restore the original from what `galois bwt` wrote
#[derive(Args)]
#[command(group(ArgGroup::new("bare").args(["raw", "extended"]).multiple(true)), after_help = "\
Examples:
  galois unbwt book.abwt -o book.txt
  galois unbwt --raw --row 3 --word bnnaaa
  galois unbwt --extended plasmids.ebwt")]
pub struct Unbwt {
    /// The input is a bare last column, as from `bwt --raw`
    #[arg(long)]
    raw: bool,
    /// The input is a bare column from `bwt --extended`. Prints a word a line, from the least to the
    /// greatest; the column keeps no headers, no order of the words and no starting points
    #[arg(long, conflicts_with = "row")]
    extended: bool,
    /// With --raw: the row that `bwt --raw` reported
    #[arg(long, value_name = "N", requires = "raw", conflicts_with = "bijective")]
    row: Option<usize>,
    /// With --raw or --extended: the order in which rotations were sorted [default: galois]
    #[arg(long, requires = "bare")]
    kind: Option<Kind>,
    /// With --raw: the transform is the bijective one
    #[arg(long, requires = "bare")]
    bijective: bool,
    #[command(flatten)]
    sources: SourceArgs,
    #[command(flatten)]
    target: OutputArgs,
    #[command(flatten)]
    memory: MemoryArgs,
}

impl Unbwt {
    pub fn run(self) -> Result<Status> {
        let format = self.format();
        let input = Input::open(InputArgs::new(self.sources, RecordArgs::default()), Needs::Bytes)?;
        ensure!(input.is_single(), "unbwt takes one input");
        let input = input.taken_for(match format {
            InputFormat::Container => Subject::Stored,
            _ => Subject::Column { row: self.row },
        });
        let output = self.target.open_for(&input, ThreadArgs::default())?;
        super::write_each(&input, output, |output, origin, word| {
            unbwt::write(format, self.memory.into(), origin, word.text, output)
        })
    }

    fn format(&self) -> InputFormat {
        let order = self.kind.unwrap_or_default().order();
        match *self {
            Self { extended: true, .. } => InputFormat::Extended(order),
            Self { raw: false, .. } => InputFormat::Container,
            Self { bijective: true, .. } => {
                InputFormat::Bare(Inversion { order, form: Form::Bijective, row: 0 })
            }
            Self { row: Some(row), .. } => {
                InputFormat::Bare(Inversion { order, form: Form::Plain, row })
            }
            Self { row: None, kind, .. } => InputFormat::WithoutRow { has_kind: kind.is_some() },
        }
    }
}
