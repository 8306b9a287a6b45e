//! The measures of repetitiveness. `kind.rs` defines them, and this file gives each to the job that computes it.
//!
//! Four measures need the sorted suffixes: r, z, v and δ. They have two methods, and `plan/` chooses between them:
//!
//! | text | r | z | v and δ |
//! | --- | --- | --- | --- |
//! | repetitive (`by_runs.rs`) | the grammar | Rauzy induction on Φ | the pieces of the PLCP array (`pieces.rs`) |
//! | any other (`by_sorting.rs`) | the suffix array | the algorithm KKP2 | the same |
//!
//! `docs/internals/measures.md` has the arguments.

mod by_runs;
mod by_sorting;
mod kind;
mod pieces;

pub use kind::Measure;

use crate::Order::{self, Alternating, Lexicographic};
use crate::bwt::letter::{Letter, counts};
use crate::bwt::{self, Form, Ranks};
use crate::bytes::as_bytes;
use crate::grammar::{Grammar, Stop, distinct_grams, memory_to_ask_for};
use crate::plan::{GrammarLimits, Needs, Work};
use crate::scan::Scanner;
use crate::{Config, Error, Job, Method, Run, factorize};

/// The bytes for each symbol that a grammar takes at most, and so does any measure of other symbols than bytes.
const MOST_MEMORY: usize = 32;

/// Measures, each with its value.
type Values = Vec<(Measure, f64)>;

/// The value of each of the `measures` for `text`. All values are exact; a count is an integer.
///
/// [`Config::measure`] does the same within a memory limit, or on several threads.
///
/// ```
/// use galois_words::{Measure, Order, measure};
///
/// let measures = [Measure::Z, Measure::Delta, Measure::R(Order::Alternating)];
/// assert_eq!(measure(&measures, b"banana")?, [4.0, 3.0, 5.0]);
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn measure<T: Ord + Clone>(measures: &[Measure], text: &[T]) -> Result<Vec<f64>, Error> {
    Config::default().measure(measures, text)
}

impl Config<'_> {
    /// The value of each of the `measures` for `text`, as [`measure()`] gives them.
    ///
    /// A repetitive text of bytes may have any length, and takes the memory of its grammar. Any other text has the limits
    /// of each measure's [job](Measure::job), and is refused before the work if it exceeds them.
    pub fn measure<T: Ord + Clone>(
        &self,
        measures: &[Measure],
        text: &[T],
    ) -> Result<Vec<f64>, Error> {
        let for_symbols = text.len().saturating_mul(MOST_MEMORY);
        let values = match as_bytes(text) {
            Some(bytes) => self.measure_letters(measures, bytes)?,
            None if for_symbols > self.memory => return Err(Error::needing_about(for_symbols)),
            None => match Ranks::of(text)? {
                Ranks::Bytes(bytes, _) => self.measure_letters(measures, &bytes)?,
                Ranks::Wide(ranks) => self.measure_letters(measures, &ranks)?,
            },
        };
        let value = |measure| {
            values.iter().find(|(other, _)| other == measure).expect("a job has each measure").1
        };
        Ok(measures.iter().map(value).collect())
    }

    /// The values of the `measures`, and of any others that come with them.
    fn measure_letters<L: Letter + Sync>(
        &self,
        measures: &[Measure],
        text: &[L],
    ) -> Result<Values, Error> {
        let (bytes, mut values) = (as_bytes(text), vec![(Measure::Length, text.len() as f64)]);
        let wants = |any: &[Measure]| any.iter().any(|measure| measures.contains(measure));
        if let Some(bytes) = bytes {
            self.ensure_measurable(measures, bytes)?;
        }
        // The grammars come first, because only their memory is not known beforehand.
        for order in [Alternating, Lexicographic] {
            let has_rules = wants(&[Measure::Rules(order), Measure::G(order)]);
            let factors = if wants(&[Measure::Factors(order), Measure::G(order)]) {
                count_factors(order, text)
            } else {
                0
            };
            let rules = match bytes {
                _ if !has_rules => 0,
                Some(bytes) => Grammar::within(order, bytes, self.memory)?.rules().len(),
                None => Grammar::new(order, text)?.rules().len(),
            };
            let counts = [
                (Measure::Factors(order), factors),
                (Measure::Rules(order), rules),
                (Measure::G(order), rules + factors),
            ];
            values.extend(counts.map(|(measure, count)| (measure, count as f64)));
        }

        let has_parses = wants(&[Measure::Z, Measure::V, Measure::Delta]);
        let sorts = [(Lexicographic, has_parses), (Alternating, false)].into_iter();
        let sorts = sorts.filter(|&(order, has_parses)| has_parses || wants(&[Measure::R(order)]));
        let sorts = sorts.map(|(order, has_parses)| OfSuffixes { order, text, has_parses });
        values.extend(self.run_all(sorts.collect(), |values| values)?.concat());

        // The slowest transforms come first, so that the threads end together.
        let transforms =
            [Form::Bijective, Form::Plain].map(|form| [(Alternating, form), (Lexicographic, form)]);
        let mut transforms = transforms.concat();
        transforms.retain(|&(order, form)| wants(&[Measure::Runs(order, form)]));
        let of_ranks =
            |&(order, form): &_| Ok(bwt::count_runs(&bwt::transform(order, form, text)?.column));
        let runs = match bytes {
            Some(bytes) => self.count_runs(&transforms, bytes)?,
            None => transforms.iter().map(of_ranks).collect::<Result<_, Error>>()?,
        };
        values.extend(
            transforms
                .iter()
                .zip(runs)
                .map(|(&(order, form), runs)| (Measure::Runs(order, form), runs as f64)),
        );

        if wants(&[Measure::Sigma, Measure::H0]) {
            let (mut counts, length) = (counts(text)?, text.len() as f64);
            counts.retain(|&count| count > 0);
            let add_bits =
                |sum, &count: &usize| sum + count as f64 / length * (length / count as f64).log2();
            values.extend([
                (Measure::Sigma, counts.len() as f64),
                (Measure::H0, counts.iter().fold(0.0, add_bits)),
            ]);
        }
        Ok(values)
    }

    /// Refuses a text that is neither repetitive nor fits a sort in memory. Its grammar would only fill the memory first.
    fn ensure_measurable(&self, measures: &[Measure], text: &[u8]) -> Result<(), Error> {
        /// A text counts as repetitive if it has this many bytes for each distinct substring of 32 bytes.
        const REPETITIVE: usize = 4;
        let jobs = measures
            .iter()
            .filter_map(|measure| measure.job())
            .map(|job| (job.needs(text.len()), job));
        let largest = jobs
            .filter(|(needs, _)| needs.in_external_memory.is_none())
            .max_by_key(|(needs, _)| needs.in_memory);
        let Some(Err(refusal)) = largest
            .filter(|_| self.method != Method::Grammar)
            .map(|(_, job)| self.plan(job, text.len()))
        else {
            return Ok(());
        };
        if self.method == Method::Auto
            && distinct_grams(text, text.len() / REPETITIVE, self.threads.get()).is_some()
        {
            return Ok(());
        }
        let has_grammar = measures.iter().any(|measure| matches!(measure, Measure::G(_)));
        Err(if has_grammar {
            refusal.or_refusal(|| Error::needing_about(MOST_MEMORY * text.len()))
        } else {
            refusal
        })
    }
}

fn count_factors<L: Letter>(order: Order, text: &[L]) -> usize {
    let repeats = |run: Run| run.repeats;
    match as_bytes(text) {
        Some(bytes) => Scanner::new().factorize(order, bytes).map(repeats).sum(),
        None => factorize(order, text).map(repeats).sum(),
    }
}

/// The measures that need the sorted suffixes in one order, as a job for the planner.
#[derive(Clone, Copy)]
struct OfSuffixes<'a, L> {
    order: Order,
    text: &'a [L],
    /// Whether z, v and δ are wanted beside r. They need the lexicographic order.
    has_parses: bool,
}

impl<L: Letter + Sync> Work for OfSuffixes<'_, L> {
    type Output = Values;

    fn needs(&self) -> Needs {
        let job = if self.has_parses { Job::LcpArray } else { Job::SuffixArray(self.order) };
        Needs { has_grammar: as_bytes(self.text).is_some(), ..job.needs(self.text.len()) }
    }

    fn memory_for_grammar(&self, refused: usize) -> usize {
        as_bytes(self.text).map_or(usize::MAX, |text| memory_to_ask_for(text, 1, refused))
    }

    fn by_grammar(&self, limits: GrammarLimits) -> Result<Values, Stop> {
        by_runs::measure(
            self.order,
            as_bytes(self.text).ok_or(Stop::SortingIsFaster)?,
            self.has_parses,
            limits,
        )
    }

    fn in_memory(&self) -> Result<Values, Error> {
        by_sorting::measure(self.order, self.text, self.has_parses)
    }
}
