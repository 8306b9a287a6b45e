//! Building an index of one text, or of all records.

use std::time::Instant;

use anyhow::{Context, Result};
use galois_words::index::{Built, Catalog, Index, IndexFile, Options, Records};

use super::transform;
use crate::input::Input;
use crate::output::Output;
use crate::terminal::progress;
use crate::terminal::units::{self, counted};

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
                summary = build(origin.name(), text, None, options, output)?;
            }
        }
        Ok(())
    })?;
    let Some(kind) = input.args.records.kind() else { return Ok(summary) };
    records.shrink_to_fit();
    build(&input.name(), records.text(), Some(records.catalog(kind)), options, output)
}

fn build(
    name: &str,
    text: &[u8],
    catalog: Option<Catalog>,
    options: Options,
    output: &mut Output,
) -> Result<String> {
    let transform = transform::name(options.order, options.form);
    progress::stop_measuring();
    progress::phase(transform);
    let start = Instant::now();
    let Built { index, runs, .. } =
        Index::counting_runs(text, options).with_context(|| name.to_owned())?;
    let time = units::time(start.elapsed().as_secs_f64());
    let (runs, factors) = (counted(runs, "run"), counted(index.factors(), "factor"));
    let size = IndexFile { index, catalog }.write(|parts| output.write_raw(parts))?;

    let records = catalog.map(|catalog| catalog.labels().len());
    let separators = records.map_or(0, |records| records.saturating_sub(1));
    let symbols = text.len() - separators;
    let mut summary = format!("indexed the {transform} of {}", counted(symbols, "symbol"));
    if let Some(records) = records {
        summary += &format!(" in {}", counted(records, "record"));
    }
    summary += &format!("\n{}", units::size(size as u64));
    if symbols > 0 {
        summary += &format!(", {:.2} bits per symbol", 8.0 * size as f64 / symbols as f64);
    }
    Ok(format!("{summary}, {runs}, {factors}, built in {time}"))
}
