//! Building an index of one text, or of all records.

use std::collections::HashSet;
use std::time::Instant;

use anyhow::{Context, Result};
use galois_words::Order;
use galois_words::index::{
    Built, Catalog, Error, Index, IndexFile, Options, RecordKind, Records, Topology,
};

use super::transform;
use crate::input::{Input, RecordName};
use crate::output::Output;
use crate::terminal::units::{self, counted};
use crate::terminal::{message, progress};

/// Writes the index, and says what it is.
pub fn write(input: &Input, options: Options, output: &mut Output) -> Result<String> {
    let (mut records, mut summary) = (Records::default(), String::new());
    input.for_each_word(|origin, word| {
        let name = || origin.name().to_owned();
        let text = word.with_context(name)?.symbols.bytes();
        match origin.record {
            Some(record) => records.push(record.label(), text).with_context(name)?,
            None => {
                origin.tell_if_unpacked();
                summary = build(
                    origin.name(),
                    || Index::counting_runs(text, options),
                    None,
                    options,
                    output,
                )?;
            }
        }
        Ok(())
    })?;
    let Some(kind) = input.args.records.kind() else { return Ok(summary) };
    records.shrink_to_fit();
    let catalog = records.catalog(kind);
    tell_of_repeated_ids(catalog);
    build(&input.name(), || Index::of_records(&records, options), Some(catalog), options, output)
}

fn tell_of_repeated_ids(catalog: Catalog) {
    let mut seen = HashSet::new();
    if catalog.kind != RecordKind::Fasta || seen.try_reserve(catalog.labels().len()).is_err() {
        return;
    }
    let mut repeated = catalog.labels().filter(|&label| !seen.insert(label));
    if let Some(first) = repeated.next() {
        let others = match repeated.count() {
            0 => String::new(),
            count => format!(" (and {} more)", counted(count, "repetition")),
        };
        message::note(format_args!(
            "the id \"{}\" occurs twice{others}; hits cannot tell such records apart, since an id ends at the first blank",
            RecordName::from(first)
        ));
    }
}

fn build(
    name: &str,
    index: impl FnOnce() -> Result<Built<'static>, Error>,
    catalog: Option<Catalog>,
    options: Options,
    output: &mut Output,
) -> Result<String> {
    let transform = match (options.topology, options.order) {
        (Topology::Linear, order) => transform::name(order, options.form),
        (Topology::Circular, Order::Alternating) => "extended Galois transform",
        (Topology::Circular, Order::Lexicographic) => "extended Lyndon transform",
    };
    progress::stop_measuring();
    progress::phase(transform);
    let start = Instant::now();
    let Built { index, runs, .. } = index().with_context(|| name.to_owned())?;
    let time = units::time(start.elapsed().as_secs_f64());
    let (runs, factors) = (counted(runs, "run"), counted(index.factors(), "factor"));
    let length = index.len();
    let size = IndexFile { index, catalog }.write(|parts| output.write_raw(parts))?;

    let records = catalog.map(|catalog| catalog.labels().len());
    let (symbols, unit) = match options.topology {
        Topology::Linear => (length - records.unwrap_or(0).saturating_sub(1), "record"),
        Topology::Circular => (length, "circle"),
    };
    let mut summary = format!("indexed the {transform} of {}", counted(symbols, "symbol"));
    if let Some(records) = records {
        summary += &format!(" in {}", counted(records, unit));
    }
    summary += &format!("\n{}", units::size(size as u64));
    if symbols > 0 {
        summary += &format!(", {:.2} bits per symbol", 8.0 * size as f64 / symbols as f64);
    }
    Ok(format!("{summary}, {runs}, {factors}, built in {time}"))
}
