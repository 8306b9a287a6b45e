//! The work of `galois measure`, and of the tables of `grammar` and `bwt --stats`: a row of measures for each word.

use anyhow::{Result, anyhow};
use galois_words::{Error, Measure, Order};

use super::shared::budget::{self, Budget};
use super::shared::collection::SpooledWords;
use super::shared::measures::{EXTENDED_RUNS, Measures, columns, heading_by_order};
use crate::args::{Format, Method};
use crate::input::{Input, Origin, Source, Symbols, Word};
use crate::report::{Destination, Heading};
use crate::status::Status;

/// More measures than this do not fit the line of a paper, so those of the two orders get a second table.
const MOST_IN_ONE_TABLE: usize = 9;

/// The report of `galois measure`.
pub fn report(
    measures: &[Measure],
    budget: Budget,
    input: &Input,
    to: Destination,
) -> Result<Status> {
    let columns = columns(measures, |measure| heading(measure, measures.len()), Measures::get);
    // To keep its type large, LaTeX leaves out the directory that all files share.
    let hidden = if to.format == Format::Latex { shared_directory(input) } else { 0 };
    to.begin(columns)?.fill(|report| {
        input.for_each_word(|origin, word| {
            let row = word.and_then(|Word { symbols, .. }| {
                Measures::of_word(measures, budget, origin, symbols)
                    .map_err(|error| suggest_fewer(error, measures, budget, symbols))
            });
            report.add(&Origin { file: &origin.file[hidden..], ..*origin }, &row)
        })
    })
}

/// The length of the longest directory, with its last slash, that begins the names of all sources.
fn shared_directory(input: &Input) -> usize {
    let first = input.sources().next().map(Source::name).unwrap_or_default();
    let is_shared = |&end: &usize| {
        input
            .sources()
            .all(|source| !source.is_literal() && source.name().starts_with(&first[..end]))
    };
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

/// The heading of a measure, in a row of so many `measures`. The two orders of a measure stand side by side.
fn heading(measure: Measure, measures: usize) -> Heading {
    let (name, symbol) = match measure {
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
    };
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
