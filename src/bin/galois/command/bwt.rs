//! `galois bwt`.

use anyhow::{Context, Result, ensure};
use clap::Args;
use galois_words::bwt::{self, Collection, MAX_LENGTH, Transform};
use serde::Serialize;

use crate::args::{InputArgs, Kind, ReportArgs, SymbolKind, ThreadArgs};
use crate::container::{self, Variant};
use crate::input::{Input, Needs, Origin};
use crate::job::runs::RunCounts;
use crate::report::{Column, Environment, Labels, Layout, Report};
use crate::status::Status;
use crate::terminal::{message, progress};

/// Compute the alternating Burrows-Wheeler transform, or one of its relatives
#[derive(Args)]
#[command(
    mut_arg("symbols", |symbols| symbols.hide(true)),
    mut_arg("letter_order", |order| order.requires("stats")),
    mut_arg("threads", |threads| threads.help("With --stats: transforms at a time, as far as memory allows [default: all cores]")),
    after_help = "\
Transforms work on bytes, 2 GB at most. --format goes with --stats; --lines and --fasta go with --stats or --extended.

Examples:
  galois bwt book.txt -o book.abwt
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
    /// Take all words as one collection of circular words, and write the bare column. It keeps no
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
}

#[derive(Serialize)]
struct Row {
    length: usize,
    #[serde(flatten)]
    runs: RunCounts,
}

impl Bwt {
    pub fn run(mut self) -> Result<Status> {
        let symbols = &mut self.input.symbols;
        ensure!(
            *symbols.symbols.get_or_insert(SymbolKind::Bytes) == SymbolKind::Bytes,
            "transforms work on bytes only; leave out --symbols"
        );
        let input = Input::open(self.input, Needs::Symbols)?.reading_at_most(MAX_LENGTH as u64 + 1);
        let (report, threads) = (&self.report, self.threads.get());
        if self.stats && self.extended {
            let mut report = open_stats(&input, report, true)?;
            let words = collect(&input)?;
            let runs = RunCounts::of_collection(&words, threads).map_err(Into::into);
            report.add(
                &Origin::named(&input.name()),
                runs.map(|runs| Row { length: words.total_length(), runs }),
            )?;
            return report.finish(&[]);
        }
        if self.stats {
            let mut report = open_stats(&input, report, false)?;
            input.for_each_word(|origin, word| {
                let text = word.map(|word| word.symbols.bytes());
                report.add(
                    origin,
                    text.and_then(|text| {
                        Ok(Row { length: text.len(), runs: RunCounts::of_text(text, threads)? })
                    }),
                )
            })?;
            return report.finish(&[]);
        }

        ensure!(report.format().is_none(), "--format and --json go with --stats");
        let variant = Variant { kind: self.kind, is_bijective: self.bijective };
        if self.extended {
            let mut output = super::open_output(&input, &report.target)?;
            let words = collect(&input)?;
            progress::phase("extended transform");
            let column =
                bwt::extended_transform(self.kind.order(), &words).with_context(|| input.name())?;
            output.write_raw(&[&column])?;
            output.end_line_on_terminal()?;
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
        super::write_each(&input, &report.target, |output, origin, word| {
            origin.tell_if_unpacked();
            progress::phase(variant.name());
            let Transform { column, row } =
                variant.transform(word.text).with_context(|| origin.to_string())?;
            if !self.raw {
                return output.write_raw(&[&container::header(variant, word.text, row), &column]);
            }
            if !self.bijective {
                message::plain(format_args!("row {row}"));
            }
            output.write_raw(&[&column])?;
            Ok(output.end_line_on_terminal()?)
        })
    }
}

/// A collection that lacks a word has another transform, so any error ends the command.
fn collect(input: &Input) -> Result<Collection> {
    let mut words = Collection::default();
    input.for_each_word(|origin, word| {
        word.and_then(|word| Ok(words.push(word.symbols.bytes())?))
            .with_context(|| origin.name().to_owned())
    })?;
    progress::stop_measuring();
    Ok(words)
}

fn open_stats(input: &Input, args: &ReportArgs, is_collection: bool) -> Result<Report<Row>> {
    let (mut columns, mut fields) =
        (vec![Column::count("length", |row: &Row| Some(row.length))], vec!["length"]);
    for (field, column) in
        RunCounts::FIELDS.into_iter().zip(RunCounts::columns(|row: &Row| Some(row.runs)))
    {
        if !is_collection || field.contains("bijective") {
            fields.push(field);
            columns.push(column);
        }
    }
    let labels = if is_collection { Labels::File } else { Labels::of(input) };
    super::open_report(input, args, Layout::new(labels, columns, &fields), Environment::default())
}
