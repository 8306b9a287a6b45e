//! The work of `galois index`: indexing one text or all records, and summing up the result.

use std::time::Instant;

use anyhow::{Context, Result};
use galois_words::Order;
use galois_words::bwt::Form;
use galois_words::index::{Index, Info, Kind, RecordTable};

use super::bwt;
use super::shared::budget::Budget;
use super::shared::collection::SpooledWords;
use super::shared::names;
use crate::input::{Input, Origin};
use crate::output::Output;
use crate::terminal::units::{self, counted};
use crate::terminal::{message, progress};

/// The difference in size below which no hint names the ordinary index.
const WORTH_A_HINT: usize = 4096;

/// The index that `galois index` builds.
#[derive(Clone, Copy)]
pub struct Request {
    pub order: Order,
    pub kind: Kind,
    pub budget: Budget,
}

impl Request {
    /// Builds and writes the index, and returns a summary for stderr.
    pub fn write(self, input: &Input, output: &mut Output) -> Result<String> {
        if names::kind_of(input).is_none() {
            let mut summary = String::new();
            input.for_each_word(|origin, word| {
                let text = word.with_context(|| origin.to_string())?.symbols.bytes();
                origin.tell_if_decompressed();
                summary = self.write_text(origin, text, None, output)?;
                Ok(())
            })?;
            return Ok(summary);
        }
        let SpooledWords { text, table, budget } =
            SpooledWords::gather(input, Some(self.kind), self.budget)?;
        let (name, request) = (input.name(), Self { budget, ..self });
        text.hand_to(|text| request.write_text(&Origin::named(&name), text, Some(table), output))?
    }

    fn write_text(
        self,
        origin: &Origin,
        text: impl AsRef<[u8]>,
        records: Option<RecordTable>,
        output: &mut Output,
    ) -> Result<String> {
        let (start, length) = (Instant::now(), text.as_ref().len());
        progress::stop_counting_bytes();
        progress::begin(self.transform_name(), length);
        // A circular index keeps the least rotations in a temporary file, in place of any other copy.
        let is_circular = matches!(self.kind, Kind::Circular { .. });
        let budget = if is_circular { self.budget.with_copy(length) } else { self.budget };
        let index = budget
            .run(origin, length, |config| config.index(self.order, self.kind, text, records))
            .map_err(|error| origin.blame(error))?;
        let summary = self.summary(&index, start.elapsed().as_secs_f64());
        progress::phase("writing");
        index.write(output)?;
        Ok(summary)
    }

    fn transform_name(self) -> &'static str {
        let form = match self.kind {
            Kind::Sampled { form, .. } => Some(form),
            Kind::RunLength => Some(Form::Plain),
            _ => None,
        };
        bwt::name(self.order, form)
    }

    /// The figures of a finished `index`, and a hint if the ordinary index would be smaller.
    fn summary(self, index: &Index, seconds: f64) -> String {
        let Info { length, factors, runs, file_size, size, default_size, .. } = index.info();
        let (runs, records) =
            (runs.unwrap_or(0), index.records().map(|records| records.ranges().len()));
        let (symbols, unit) = match self.kind {
            Kind::Circular { .. } => (length, "circular sequence"),
            _ => (length - records.unwrap_or(0).saturating_sub(1), "record"),
        };
        let mut figures =
            format!("indexed the {} of {}", self.transform_name(), counted(symbols, "symbol"));
        figures.extend(records.map(|records| format!(" in {}", counted(records, unit))));
        figures += &format!("\n{}", units::size(file_size as u64));
        if self.kind == Kind::RunLength {
            figures += &format!(", {}", counted(runs, "run"));
            let per_run = size as f64 / runs as f64;
            figures.extend((runs > 0).then(|| format!(", {per_run:.1} bytes per run")));
        } else {
            let bits = 8.0 * file_size as f64 / symbols as f64;
            figures.extend((symbols > 0).then(|| format!(", {bits:.2} bits per symbol")));
            figures += &format!(", {}, {}", counted(runs, "run"), counted(factors, "factor"));
        }
        figures += &format!(", built in {}", units::time(seconds));
        if self.kind == Kind::RunLength && default_size + WORTH_A_HINT <= size {
            let saving = units::size((size - default_size) as u64);
            let hint = format!(
                "the text is not repetitive enough for --run-length; without that flag the index would be {saving} smaller"
            );
            figures += &format!("\n{}", message::as_hint(hint));
        }
        figures
    }
}
