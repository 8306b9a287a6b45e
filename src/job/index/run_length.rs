//! Building a run-length index within the memory budget: through the grammar, or else by sorting in memory.
//!
//! Neither method has a form in external memory, so an index that does not fit is refused.

use anyhow::{Error, Result, anyhow};
use galois_words::bwt::{ByGrammar, Fallback};
use galois_words::grammar;
use galois_words::index::{self, Built, MemoryEstimate, Options, RunLengthBuilder};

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

    let builder = match RunLengthBuilder::by_grammar(text, options, method) {
        Ok(builder) => Ok(builder),
        Err(_) if can_sort => RunLengthBuilder::by_sorting(text, options),
        Err(grammar::Error::OutOfMemory) => Err(index::Error::OutOfMemory),
        Err(error) => return Err(error.into()),
    };
    let builder = match builder {
        Err(index::Error::OutOfMemory) => {
            return Err(estimated_refusal(text, options, budget, memory));
        }
        result => result?,
    };
    let (needed, size, ordinary_size) = (builder.memory(), builder.size(), builder.ordinary_size());
    let built = match (needed <= memory).then(|| builder.build()) {
        None | Some(Err(index::Error::OutOfMemory)) => {
            return Err(refusal(budget, &units::size(needed as u64), needed));
        }
        Some(result) => result?,
    };
    let hint = (ordinary_size + WORTH_A_HINT <= size).then(|| {
        format!(
            "the text is not repetitive enough for --run-length; without that flag the index would be {} smaller",
            units::size((size - ordinary_size) as u64)
        )
    });
    Ok((built, hint))
}

/// The refusal of a text for which neither the grammar nor the sort fits the memory that was `tried`. The size
/// of the index is then unknown.
fn estimated_refusal(text: &[u8], options: Options, budget: Budget, tried: usize) -> Error {
    let MemoryEstimate { by_grammar, by_sorting, .. } =
        RunLengthBuilder::estimate_memory(text, options.order);
    let estimates = by_sorting.into_iter().chain([by_grammar]);
    match estimates.filter(|&bytes| bytes > tried).min() {
        Some(bytes) => {
            refusal(budget, &format!("an estimated {}", units::size(bytes as u64)), bytes)
        }
        None => refusal(
            budget,
            &format!("more than {}", units::size(tried as u64)),
            tried.saturating_mul(2),
        ),
    }
}

/// Says that the build `needs` some amount, and how to allow the `suggested` bytes.
fn refusal(budget: Budget, needs: &str, suggested: usize) -> Error {
    anyhow!(OutOfMemory(format!(
        "building the run-length index needs {needs}; {}, or leave out --run-length",
        budget.remedy(suggested as u64, OVERHEAD)
    )))
}
