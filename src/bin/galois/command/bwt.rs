//! `galois bwt`.

use anyhow::{Context, Result, ensure};
use clap::Args;
use galois_words::bwt::{MAX_LENGTH, Transform};
use serde::Serialize;

use super::Status;
use crate::args::{InputArgs, Kind, ReportArgs, SymbolKind};
use crate::container::{self, Variant};
use crate::input::{Input, Symbols, Word};
use crate::message;
use crate::report::{Column, Environment, Labels, Layout, Report};

/// Compute the alternating Burrows-Wheeler transform, or one of its three relatives
#[derive(Args)]
#[command(
    mut_arg("symbols", |symbols| symbols.hide(true)),
    after_help = "\
Transforms work on bytes, 2 GB at most. --format, --lines and --fasta go with --stats.

Examples:
  galois bwt book.txt -o book.abwt
  galois bwt --raw --bijective --word banana
  galois bwt --stats corpora/calgary"
)]
pub struct Bwt {
    /// The order in which rotations are sorted
    #[arg(long, default_value = "galois")]
    kind: Kind,
    /// Sort the rotations of the factors, so that no row is needed
    #[arg(long)]
    bijective: bool,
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
}

#[derive(Serialize)]
struct Row {
    length: usize,
    galois_runs: usize,
    galois_bijective_runs: usize,
    lyndon_runs: usize,
    lyndon_bijective_runs: usize,
}

impl Bwt {
    pub fn run(mut self) -> Result<Status> {
        let symbols = &mut self.input.symbols;
        ensure!(
            *symbols.symbols.get_or_insert(SymbolKind::Bytes) == SymbolKind::Bytes,
            "transforms work on bytes only; leave out --symbols"
        );
        let input = Input::open(self.input)?.reading_at_most(MAX_LENGTH as u64 + 1);
        if self.stats {
            return stats(input, &self.report);
        }
        ensure!(
            self.report.format().is_none() && !input.has_records(),
            "--format, --json, --lines and --fasta go with --stats"
        );
        ensure!(input.is_single(), "bwt transforms one input; only --stats takes several");

        let variant = Variant { kind: self.kind, is_bijective: self.bijective };
        super::write_each(input.without_hints(), &self.report.target, |output, origin, word| {
            if let Some(format) = origin.decompressed {
                message::note(format_args!(
                    "{origin} is unpacked ({format}) first; --no-decompress takes it as it is"
                ));
            }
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

fn stats(input: Input, args: &ReportArgs) -> Result<Status> {
    let columns = vec![
        Column::count("length", |row: &Row| Some(row.length)),
        Column::count("plain", |row: &Row| Some(row.galois_runs)).under("Galois runs"),
        Column::count("bijective", |row: &Row| Some(row.galois_bijective_runs))
            .under("Galois runs"),
        Column::count("plain", |row: &Row| Some(row.lyndon_runs)).under("Lyndon runs"),
        Column::count("bijective", |row: &Row| Some(row.lyndon_bijective_runs))
            .under("Lyndon runs"),
    ];
    let fields =
        ["length", "galois_runs", "galois_bijective_runs", "lyndon_runs", "lyndon_bijective_runs"];
    let mut report = Report::new(
        args,
        Layout::new(Labels::of(&input), columns, &fields),
        Environment::default(),
    )?;
    input.for_each_word(|origin, word| {
        report.add(origin, word.and_then(|word| count_runs(&word)))
    })?;
    report.finish(&[])
}

fn count_runs(word: &Word) -> Result<Row> {
    // Not `word.text`: a FASTA sequence counts in upper case.
    let bytes = match word.symbols() {
        Symbols::Bytes(bytes) => bytes,
        Symbols::Chars(_) => word.text,
    };
    let runs = |kind, is_bijective| {
        let transform = Variant { kind, is_bijective }.transform(bytes)?;
        anyhow::Ok(transform.column.chunk_by(PartialEq::eq).count())
    };
    Ok(Row {
        length: bytes.len(),
        galois_runs: runs(Kind::Galois, false)?,
        galois_bijective_runs: runs(Kind::Galois, true)?,
        lyndon_runs: runs(Kind::Lyndon, false)?,
        lyndon_bijective_runs: runs(Kind::Lyndon, true)?,
    })
}
