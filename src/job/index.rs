//! The work of `galois index`: indexing one text or all records, in memory or in external memory.

mod run_length;

use std::ops::{Deref, Range};
use std::time::Instant;

use anyhow::{Context, Result};
use galois_words::Order;
use galois_words::index::{Builder, Built, Catalog, IndexFile, Options, Topology, Variant};

use super::shared::collection::{Joined, Purpose, SpooledWords};
use super::shared::names;
use super::shared::transformer::{self, Task, Transformer};
use crate::input::{Input, Origin};
use crate::output::Output;
use crate::terminal::progress;
use crate::terminal::units::{self, counted};

struct Indexer<'a> {
    origin: &'a Origin<'a>,
    options: Options,
    transformer: Transformer,
    catalog: Option<Catalog<'a>>,
    output: &'a mut Output,
}

/// The messages for the user about a finished index.
#[derive(Default)]
pub struct Summary {
    pub figures: String,
    pub hint: Option<String>,
}

/// Builds and writes the index.
pub fn write(
    input: &Input,
    options: Options,
    mut transformer: Transformer,
    output: &mut Output,
) -> Result<Summary> {
    let Some(kind) = names::kind_of(input) else {
        let mut summary = Summary::default();
        input.for_each_word(|origin, word| {
            let text = word.with_context(|| origin.to_string())?.symbols.bytes();
            origin.tell_if_decompressed();
            let indexer = Indexer { origin, options, transformer, catalog: None, output };
            let whole = std::iter::once(0..text.len());
            summary = indexer.write(text, whole).map_err(|error| origin.blame(error))?;
            Ok(())
        })?;
        return Ok(summary);
    };
    let purpose = match (options.variant, options.topology) {
        (Variant::RunLength, _) => Purpose::RunLengthIndex,
        (_, Topology::Linear) => Purpose::LinearIndex,
        (_, Topology::Circular) => Purpose::CircularIndex,
    };
    let SpooledWords { text, table, memory } =
        SpooledWords::gather(input, purpose, transformer.budget)?;
    transformer.budget = transformer.budget.after_table(memory).with_spooled([&text]);
    let (name, catalog) = (input.name(), table.catalog(kind));
    let origin = &Origin::named(&name);
    let indexer = Indexer { origin, options, transformer, catalog: Some(catalog), output };
    if purpose != Purpose::RunLengthIndex {
        return indexer.write(text, table.places()).map_err(|error| origin.blame(error));
    }
    // The text may be the mapped input file, and not a copy. If that file changes meanwhile, the index is wrong.
    let summary = indexer.write(&*text, table.places());
    text.ensure_unchanged()?;
    summary.map_err(|error| origin.blame(error))
}

impl Indexer<'_> {
    /// Indexes `text`, whose records lie at `records`, and returns the summary. Takes the `text` by
    /// value, so that its temporary file is deleted as soon as a circular index has joined the least
    /// rotations.
    fn write(
        mut self,
        text: impl Deref<Target = [u8]>,
        records: impl ExactSizeIterator<Item = Range<usize>>,
    ) -> Result<Summary> {
        progress::stop_counting_bytes();
        let (start, options) = (Instant::now(), self.options);
        if options.variant == Variant::RunLength {
            progress::phase(self.transform_name());
            let (built, hint) = run_length::build(&text, options, self.transformer)?;
            return Ok(Summary { hint, ..self.store(built, start)? });
        }
        if options.topology == Topology::Linear {
            return self.build(&text, &Builder::linear(&text, options), start);
        }
        self.transformer.budget.ensure_suffices(text.len() as u64)?;
        let joined = Joined::new(options.order, &text, records)?;
        drop(text);
        self.transformer.budget = self.transformer.budget.with_spooled([&joined.text]);
        self.build(
            &joined.text,
            &Builder::circular(&joined.text, &joined.rotations, options)?,
            start,
        )
    }

    fn build(self, text: &[u8], builder: &Builder, start: Instant) -> Result<Summary> {
        let task = Task { order: self.options.order, form: builder.form(), text };
        progress::phase(self.transform_name());
        let needed = task.memory() + builder.memory_beside_transform() as u64;
        let budget = self.transformer.budget;
        if let Some(built) = budget.try_in_memory(text.len(), needed, |_| builder.in_memory())? {
            return self.store(built, start);
        }
        let (plans, mut space) =
            self.transformer.begin_blocks(&[task], self.origin, builder.scratch_length())?;
        self.store(builder.in_blocks(&plans[0], &mut space, &progress::share)?, start)
    }

    fn transform_name(&self) -> &'static str {
        match (self.options.topology, self.options.order) {
            (Topology::Linear, order) => transformer::name(order, self.options.form),
            (Topology::Circular, Order::Alternating) => "extended alternating BWT",
            (Topology::Circular, Order::Lexicographic) => "extended BWT",
        }
    }

    fn store(self, Built { index, runs, .. }: Built, start: Instant) -> Result<Summary> {
        let (transform, time) = (self.transform_name(), units::time(start.elapsed().as_secs_f64()));
        let factors = counted(index.factors(), "factor");
        let Self { options, catalog, output, .. } = self;
        let length = index.len();
        let without_records: usize = index.tables().iter().map(|table| table.len()).sum();
        progress::phase("writing");
        let size = IndexFile { index, catalog }.write(|parts| output.write_raw(parts))?;

        let records = catalog.map(|catalog| catalog.labels().len());
        let (symbols, unit) = match options.topology {
            Topology::Linear => (length - records.unwrap_or(0).saturating_sub(1), "record"),
            Topology::Circular => (length, "circular sequence"),
        };
        let mut summary = format!("indexed the {transform} of {}", counted(symbols, "symbol"));
        if let Some(records) = records {
            summary += &format!(" in {}", counted(records, unit));
        }
        summary += &format!("\n{}", units::size(size as u64));
        if options.variant == Variant::RunLength {
            summary += &format!(", {}", counted(runs, "run"));
            if runs > 0 {
                summary += &format!(", {:.1} bytes per run", without_records as f64 / runs as f64);
            }
        } else {
            if symbols > 0 {
                summary += &format!(", {:.2} bits per symbol", 8.0 * size as f64 / symbols as f64);
            }
            summary += &format!(", {}, {factors}", counted(runs, "run"));
        }
        Ok(Summary { figures: format!("{summary}, built in {time}"), hint: None })
    }
}
