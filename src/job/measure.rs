//! The work of `galois measure`, and of the tables of `grammar` and `bwt --stats`: a row of measures for each word.

use anyhow::{Result, anyhow};
use galois_words::{Error, Measure, Order};

use super::shared::budget::{self, Budget};
use super::shared::collection::SpooledWords;
use super::shared::measures::{EXTENDED_RUNS, Measures, columns, heading_by_order};
use crate::args::{Format, Method};
use crate::input::{Input, Origin, Source, Symbols};
use crate::report::{Destination, Heading, Plot, Series};
use crate::status::Status;

/// More measures than this do not fit the line of a paper, so those of the two orders get a second table.
const MOST_IN_ONE_TABLE: usize = 9;

/// The report of `galois measure`, with a row for each prefix of each word. The `measures` begin with the length and σ.
pub fn report(
    measures: &[Measure],
    budget: Budget,
    input: &Input,
    to: Destination,
    mut plot: Option<Plot<Series>>,
) -> Result<Status> {
    let columns = columns(measures, |measure| heading(measure, measures.len()), Measures::get);
    // To keep its type large, LaTeX leaves out the directory that all files share.
    let hidden = if to.format == Format::Latex { shared_directory(input) } else { 0 };
    let prefixes = input.args.symbols.prefixes();
    let status = to.begin(columns)?.fill(|report| {
        input.for_each_word(|origin, word| {
            let shown = Origin { file: &origin.file[hidden..], ..*origin };
            let word = match word {
                Ok(word) => word.symbols,
                Err(error) => return report.add(&shown, &Err(error)),
            };
            let cut = |&prefix: &u64| prefix.min(word.len() as u64) as usize;
            for (index, length) in prefixes.iter().map(cut).enumerate() {
                // All prefixes that pass the end of the word are the same word, which gets one row.
                if prefixes[..index].iter().any(|earlier| cut(earlier) == length) {
                    continue;
                }
                // The longest prefix has been reversed, so each shorter one is at its end.
                let start = if input.is_reversed { word.len() - length } else { 0 };
                let prefix = word.part(start..start + length);
                let row = Measures::of_word(measures, budget, origin, prefix)
                    .map_err(|error| suggest_fewer(error, measures, budget, prefix));
                if let (Some(plot), Ok(row)) = (&mut plot, &row) {
                    // The records of a file share a line, unless each has prefixes of its own.
                    let is_series = prefixes.len() > 1;
                    let name = Origin { record: origin.record.filter(|_| is_series), ..*origin };
                    plot.add(name.to_string(), is_series && index == 0, row.values.clone());
                }
                report.add(&shown, &row)?;
            }
            Ok(())
        })
    })?;
    let label = |measure| names(measure).0;
    plot.map_or(Ok(status), |plot| plot.finish(status, measures, label))
}

/// The length of the longest directory, with its last slash, that begins the names of all sources.
fn shared_directory(input: &Input) -> usize {
    let first = input.sources().next().map(Source::name).unwrap_or_default();
    let is_in =
        |source: &Source, end| !source.is_literal() && source.name().starts_with(&first[..end]);
    let is_shared = |&end: &usize| input.sources().all(|source| is_in(source, end));
    first.rmatch_indices('/').map(|(slash, _)| slash + 1).find(is_shared).unwrap_or(0)
}

/// The report of `grammar` or of `bwt --stats`.
pub fn report_by_order(
    measures: &[Measure],
    budget: Budget,
    input: &Input,
    to: Destination,
) -> Result<Status> {
    to.begin(columns(measures, heading_by_order, Measures::get))?
        .add_each(input, |origin, word| Measures::of_word(measures, budget, origin, word.symbols))
}

/// Reports the run counts of the extended BWT in both orders, in one row for all words.
pub fn report_collection(budget: Budget, input: &Input, to: Destination) -> Result<Status> {
    let name = input.name();
    let origin = Origin::named(&name);
    let row = Measures::of_collection(&origin, &SpooledWords::gather(input, None, budget)?);
    let columns = columns(&EXTENDED_RUNS, heading_by_order, Measures::get);
    to.labelled_by_file().begin(columns)?.fill(|report| report.add(&origin, &row))
}

/// The name of a measure in any order, and its symbol in LaTeX.
fn names(measure: Measure) -> (&'static str, &'static str) {
    match measure {
        Measure::Length => ("length", "$n$"),
        Measure::Sigma => ("σ", r"$\sigma$"),
        Measure::H0 => ("H0", "$H_0$"),
        Measure::Z => ("z", "$z$"),
        Measure::V => ("v", "$v$"),
        Measure::Delta => ("δ", r"$\delta$"),
        Measure::G(_) => ("g", "$g$"),
        Measure::R(_) => ("r", "$r$"),
        Measure::Runs(..) => ("bijective runs", "$r_B$"),
        _ => (measure.name(), measure.name()),
    }
}

/// The heading of a measure, in a row of so many `measures`. The two orders of a measure stand side by side.
fn heading(measure: Measure, measures: usize) -> Heading {
    let (name, symbol) = names(measure);
    let heading = Heading { title: name, symbol: Some(symbol), ..Heading::default() };
    let Some(order) = measure.order() else { return heading };
    let title = if order == Order::Alternating { "Galois" } else { "Lyndon" };
    Heading { group: name, title, is_apart: measures > MOST_IN_ONE_TABLE, ..heading }
}

/// Adds to the refusal of a `word` of bytes the `measures` that would fit. Any other `error` stays as it is.
fn suggest_fewer(
    error: anyhow::Error,
    measures: &[Measure],
    mut budget: Budget,
    word: Symbols,
) -> anyhow::Error {
    let Symbols::Bytes(bytes) = word else { return error };
    let length = bytes.len();
    let cause = match error.downcast_ref() {
        Some(Error::TooLong { limit }) => format!(
            "longer than {limit} symbols, the most that z, v, delta, g and r take unless the text is repetitive; add --prefix {limit}"
        ),
        _ if budget::is_out_of_memory(&error) => error.to_string(),
        _ => return error,
    };
    budget.method = Method::Sort;
    let fits = |measure: &Measure| {
        let is_planned = |job| budget.run(&"", length, |config| config.plan(job, length)).is_ok();
        !matches!(measure, Measure::G(_)) && measure.job().is_none_or(is_planned)
    };
    // A name selects its measure in both orders. The length and σ need no name.
    let groups = measures[2..].chunk_by(|one, other| one.name() == other.name());
    let names =
        Vec::from_iter(groups.filter(|group| group.iter().all(fits)).map(|group| group[0].name()));
    let only = if names.is_empty() { "h0,factors".into() } else { names.join(",") };
    anyhow!("{cause}. Or run with --only {only}")
}
