//! `galois index`.

use std::num::NonZeroU32;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Args;
use galois_words::bwt::MAX_LENGTH;
use galois_words::index::{self, Built, Form, Options};

use crate::args::{InputArgs, Kind, OutputArgs, RecordArgs, SourceArgs};
use crate::catalog::{Catalog, Joiner};
use crate::container::Variant;
use crate::index_file::IndexFile;
use crate::input::{Input, Needs};
use crate::output::Output;
use crate::status::Status;
use crate::terminal::units::{self, counted};
use crate::terminal::{message, progress};

/// Build an index of a transform, for `galois search`
#[derive(Args)]
#[command(after_help = "\
All four indexes give the same answers. An index does not hold the text. The input is bytes, 2 GB at most.

Examples:
  galois index book.txt -o book.idx
  galois index --bijective --fasta genome.fa -o genome.idx")]
pub struct Index {
    /// The order in which rotations are sorted
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Sort the rotations of the factors
    #[arg(long)]
    bijective: bool,
    /// Keep every N-th position: a greater N makes the index smaller, and --locate slower
    #[arg(long, value_name = "N", default_value = "32")]
    sample: NonZeroU32,
    #[command(flatten)]
    sources: SourceArgs,
    #[command(flatten)]
    records: RecordArgs,
    #[command(flatten)]
    target: OutputArgs,
}

impl Index {
    pub fn run(self) -> Result<Status> {
        let input = Input::open(InputArgs::of_bytes(self.sources, self.records), Needs::Symbols)?;
        let input = input.reading_at_most(MAX_LENGTH as u64 + 1);
        ensure!(input.is_single(), "index takes one input");
        let mut output = super::open_output(&input, &self.target)?;
        ensure!(
            !output.is_terminal(),
            "an index is binary and would garble the terminal; use -o FILE"
        );

        let variant = Variant { kind: self.kind, is_bijective: self.bijective };
        let (mut joiner, mut summary) = (Joiner::default(), String::new());
        input.for_each_word(|origin, word| {
            let text = word.with_context(|| origin.name().to_owned())?.symbols.bytes();
            match origin.record {
                Some(name) => joiner.add(name, text)?,
                None => {
                    origin.tell_if_unpacked();
                    summary = build(text, None, variant, self.sample, &mut output, origin.name())?;
                }
            }
            ensure!(
                joiner.text.size() <= MAX_LENGTH as u64,
                "{}: {}",
                origin.name(),
                index::Error::TooLong
            );
            Ok(())
        })?;
        if let Some(kind) = self.records.kind() {
            let catalog = Catalog {
                kind,
                entries: joiner.entries.bytes()?.as_chunks().0,
                names: joiner.names.bytes()?,
            };
            summary = build(
                joiner.text.bytes()?,
                Some(catalog),
                variant,
                self.sample,
                &mut output,
                &input.name(),
            )?;
        }
        output.finish()?;
        message::plain(summary);
        Ok(Status::Success)
    }
}

/// Writes the index, and says what it is.
fn build(
    text: &[u8],
    catalog: Option<Catalog>,
    variant: Variant,
    sample_rate: NonZeroU32,
    output: &mut Output,
    name: &str,
) -> Result<String> {
    progress::stop_measuring();
    progress::phase(variant.name());
    let form = if variant.is_bijective { Form::Bijective } else { Form::Plain };
    let mut options = Options::new(variant.kind.order(), form);
    options.sample_rate = sample_rate;
    let start = Instant::now();
    let Built { index, runs, .. } =
        index::Index::counting_runs(text, options).with_context(|| name.to_owned())?;
    let time = units::time(start.elapsed().as_secs_f64());

    let factors = counted(index.factors(), "factor");
    let size = IndexFile { index, catalog }.write(|parts| output.write_raw(parts))?;
    let records =
        catalog.map(|catalog| format!(" in {}", counted(catalog.entries.len(), "record")));
    let bits = (!text.is_empty())
        .then(|| format!(", {:.2} bits per symbol", 8.0 * size as f64 / text.len() as f64));
    Ok(format!(
        "indexed the {} of {}{}\n{}{}, {}, {factors}, built in {time}",
        variant.name(),
        counted(text.len(), "symbol"),
        records.unwrap_or_default(),
        units::size(size as u64),
        bits.unwrap_or_default(),
        counted(runs, "run"),
    ))
}
