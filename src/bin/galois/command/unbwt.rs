//! `galois unbwt`.

use anyhow::{Context, Result, ensure};
use clap::{ArgGroup, Args};
use galois_words::bwt::{self, MAX_LENGTH};

use crate::args::{InputArgs, Kind, OutputArgs, RecordArgs, SourceArgs};
use crate::container::{self, Variant};
use crate::input::{Input, Needs};
use crate::status::Status;
use crate::terminal::progress;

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
    row: Option<u64>,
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
}

impl Unbwt {
    pub fn run(self) -> Result<Status> {
        ensure!(
            !self.raw || self.extended || self.bijective || self.row.is_some(),
            "--raw needs --row N, unless the transform is --bijective"
        );
        let input =
            Input::open(InputArgs::of_bytes(self.sources, RecordArgs::default()), Needs::Symbols)?;
        ensure!(input.is_single(), "unbwt takes one input");
        let input = input
            .without_word_hints()
            .reading_at_most((container::HEADER_LENGTH + MAX_LENGTH + 1) as u64);

        let variant = Variant { kind: self.kind.unwrap_or_default(), is_bijective: self.bijective };
        super::write_each(&input, &self.target, |output, origin, word| {
            progress::phase("inverting");
            if self.extended {
                ensure!(
                    !word.text.contains(&b'\n'),
                    "{origin}: the column holds a newline, so its words cannot be lines; --raw --bijective gives them end to end"
                );
                let words = bwt::extended_invert(variant.kind.order(), word.text)
                    .with_context(|| origin.to_string())?;
                return words.words().try_for_each(|word| output.write_raw(&[word, b"\n"]));
            }
            let original = if self.raw {
                variant.invert(word.text, self.row.unwrap_or(0)).map_err(Into::into)
            } else {
                container::restore(word.text)
            };
            let original = original.with_context(|| origin.to_string())?;
            output.leave_unpacked_if_packed(&original);
            output.write_raw(&[&original])?;
            Ok(output.end_line_on_terminal()?)
        })
    }
}
