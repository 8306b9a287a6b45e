//! Building a run-length index within the memory: through the grammar, or else by sorting in memory.
//!
//! Neither method has a form in external memory, so an index that does not fit is refused.

use anyhow::{Error, Result, anyhow};
use galois_words::bwt::{ByGrammar, Fallback, MAX_LENGTH};
use galois_words::index::{Built, Options, RunLengthBuilder};

use crate::job::shared::budget::{Budget, OVERHEAD, OutOfMemory};
use crate::job::shared::transformer::{Task, Transformer};
use crate::terminal::units;

/// The difference in size below which no hint names the ordinary index.
const WORTH_A_HINT: usize = 4096;

/// Builds the index of `text`. Also returns a hint for the user if the ordinary index would be smaller.
pub fn build(
    text: &[u8],
    options: Options,
    transformer: Transformer,
) -> Result<(Built<'static>, Option<String>)> {
    let (budget, length) = (transformer.budget, text.len());
    let for_sorting = Task { order: options.order, form: options.form, text }.memory();
    let can_sort = budget.fallback(length, for_sorting) == Fallback::SortInMemory;
    let (memory, threads) = transformer.for_grammar(length, for_sorting);
    let method = ByGrammar::new().within(memory).with_threads(threads);
    let method =
        method.with_fallback(if can_sort { Fallback::SortInMemory } else { Fallback::None });

    let by_grammar = RunLengthBuilder::by_grammar(text, options, method).ok();
    let by_sorting = || can_sort.then(|| RunLengthBuilder::by_sorting(text, options).ok())?;
    let Some(builder) = by_grammar.or_else(by_sorting) else {
        return Err(refusal(budget, "needs an estimated", estimate(text, options, memory)));
    };
    let (needed, size, ordinary_size) = (builder.memory(), builder.size(), builder.ordinary_size());
    let Some(Ok(built)) = (needed <= memory).then(|| builder.build()) else {
        return Err(refusal(budget, "needs", needed));
    };
    let hint = (ordinary_size + WORTH_A_HINT <= size).then(|| {
        format!(
            "the text is not repetitive enough for --run-length; without that flag the index would be {} smaller",
            units::size((size - ordinary_size) as u64)
        )
    });
    Ok((built, hint))
}

/// The memory to suggest for a text whose runs could not be found in the memory that was `tried`.
fn estimate(text: &[u8], options: Options, tried: usize) -> usize {
    // The estimate for the grammar can be too low, and the bound for the sort cannot.
    let by_grammar =
        Some(RunLengthBuilder::likely_memory_by_grammar(text)).filter(|&bytes| bytes > tried);
    let by_sorting = (text.len() <= MAX_LENGTH)
        .then(|| RunLengthBuilder::most_memory_by_sorting(text, options.order));
    by_grammar.into_iter().chain(by_sorting).min().unwrap_or(tried.saturating_mul(2))
}

fn refusal(budget: Budget, needs: &str, bytes: usize) -> Error {
    anyhow!(OutOfMemory(format!(
        "building the run-length index {needs} {}; {}, or leave out --run-length",
        units::size(bytes as u64),
        budget.remedy(bytes as u64, OVERHEAD)
    )))
}
