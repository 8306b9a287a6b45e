//! `galois unbwt`.

use anyhow::{Context, Result, ensure};
use clap::Args;
use galois_words::bwt::MAX_LENGTH;

use super::Status;
use crate::args::{InputArgs, Kind, OutputArgs, RecordArgs, SourceArgs, SymbolArgs, SymbolKind};
use crate::container::{self, Variant};
use crate::input::Input;

/// Restore the original from what `galois bwt` wrote
#[derive(Args)]
#[command(after_help = "\
Examples:
  galois unbwt book.abwt -o book.txt
  galois unbwt --raw --row 3 --word bnnaaa")]
pub struct Unbwt {
    /// The input is a bare last column, as from `bwt --raw`
    #[arg(long)]
    raw: bool,
    /// With --raw: the row that `bwt --raw` reported
    #[arg(long, value_name = "N", requires = "raw", conflicts_with = "bijective")]
    row: Option<u64>,
    /// With --raw: the order in which rotations were sorted [default: galois]
    #[arg(long, requires = "raw")]
    kind: Option<Kind>,
    /// With --raw: the transform is the bijective one
    #[arg(long, requires = "raw")]
    bijective: bool,
    #[command(flatten)]
    sources: SourceArgs,
    #[command(flatten)]
    target: OutputArgs,
}

impl Unbwt {
    pub fn run(self) -> Result<Status> {
        ensure!(
            !self.raw || self.bijective || self.row.is_some(),
            "--raw needs --row N, unless the transform is --bijective"
        );
        let symbols = SymbolArgs { symbols: Some(SymbolKind::Bytes), prefix: None };
        let input = Input::open(InputArgs {
            sources: self.sources,
            records: RecordArgs::default(),
            symbols,
        })?;
        ensure!(input.is_single(), "unbwt takes one input");
        let input = input
            .without_hints()
            .reading_at_most((container::HEADER_LENGTH + MAX_LENGTH + 1) as u64);

        let variant = Variant { kind: self.kind.unwrap_or_default(), is_bijective: self.bijective };
        super::write_each(input, &self.target, |output, origin, word| {
            let original = if self.raw {
                variant.invert(word.text, self.row.unwrap_or(0)).map_err(Into::into)
            } else {
                container::restore(word.text)
            };
            output.write_raw(&[&original.with_context(|| origin.to_string())?])?;
            Ok(output.end_line_on_terminal()?)
        })
    }
}
