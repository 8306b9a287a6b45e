//! `galois index`.

use std::num::NonZeroU32;

use anyhow::{Result, ensure};
use clap::Args;
use galois_words::index::{Options, Topology};

use crate::args::{
    self, InputArgs, Kind, MemoryArgs, OutputArgs, RecordArgs, SourceArgs, ThreadArgs,
};
use crate::input::{Input, Needs, Subject};
use crate::job::index;
use crate::job::shared::transformer::Transformer;
use crate::status::Status;
use crate::terminal::message;

/// Build an index of a transform, for `galois search`
#[derive(Args)]
#[command(
    mut_arg("threads", |threads| threads.help("Threads for an index in blocks and for packing .gz [default: all cores]")),
    after_help = "\
All four indexes give the same answers. An index does not hold the text. The input is bytes. One that does not fit the memory goes in blocks, through temporary files.

Examples:
  galois index book.txt -o book.idx
  galois index --bijective --fasta --memory 4GiB genome.fa -o genome.idx
  galois index --circular --fasta plasmids/*.fa -o plasmids.idx"
)]
pub struct Index {
    /// The order in which rotations are sorted
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Sort the rotations of the factors
    #[arg(long)]
    bijective: bool,
    /// Each record, or the one text, is a circle: an occurrence may run over its end
    #[arg(long)]
    circular: bool,
    /// Keep every N-th position: a greater N makes the index smaller, and --locate slower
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
    memory: MemoryArgs,
}

impl Index {
    pub fn run(self) -> Result<Status> {
        let input = Input::open(InputArgs::new(self.sources, self.records), Needs::Bytes)?
            .taken_for(Subject::Text);
        ensure!(
            input.is_single() || self.records.fasta,
            "index takes one input, or several with --fasta"
        );
        let mut output = self.target.open_for(&input, self.threads)?;
        output.ensure_takes_binary()?;
        let mut options = Options::new(self.kind.order(), args::form(self.bijective));
        options.sample_rate = self.sample;
        if self.circular {
            options.topology = Topology::Circular;
            if self.bijective {
                message::note(
                    "--bijective changes nothing here: a circular index always sorts the rotations of all its words",
                );
            }
        }
        let transformer = Transformer::new(self.memory, self.threads);
        let summary = index::write(&input, options, transformer, &mut output)?;
        output.finish()?;
        message::plain(summary);
        Ok(Status::Success)
    }
}
