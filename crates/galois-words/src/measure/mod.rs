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
use crate::grammar::{
    Forest, Grammar, Stop, distinct_grams, memory_of_random_text, memory_to_ask_for,
};
use crate::plan::{GrammarLimits, Needs, Work};
use crate::scan::Scanner;
use crate::{Config, Error, Job, Method, Run, factorize};

/// The bytes that the measures take for each symbol that is no byte, without g and with it.
const MEMORY_PER_SYMBOL: [usize; 2] = [32, 72];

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
        let for_symbols =
            text.len().saturating_mul(MEMORY_PER_SYMBOL[usize::from(has_g(measures))]);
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
        let bytes = as_bytes(text);
        if let Some(bytes) = bytes {
            self.ensure_measurable(measures, bytes)?;
        }
        let sorts = [Lexicographic, Alternating].map(|order| OfSuffixes { order, text, measures });
        let sorts = sorts
            .into_iter()
            .filter(|sort| sort.has_parses() || sort.wants(Measure::R(sort.order)));
        let mut values = self.run_all(sorts.collect(), |values| values)?.concat();
        // The grammar of a repetitive text has given further measures.
        let mut missing = measures.to_vec();
        missing.retain(|measure| values.iter().all(|(found, _)| found != measure));
        let lacks = |any: &[Measure]| any.iter().any(|measure| missing.contains(measure));

        for order in [Alternating, Lexicographic] {
            if lacks(&[Measure::Rules(order), Measure::G(order)]) {
                values.extend(match bytes {
                    Some(bytes) => sizes(order, &Grammar::within(order, bytes, self.memory)?),
                    None => sizes(order, &Grammar::new(order, text)?),
                });
            } else if lacks(&[Measure::Factors(order)]) {
                let repeats = |run: Run| run.repeats;
                let factors: usize = match bytes {
                    Some(bytes) => Scanner::new().factorize(order, bytes).map(repeats).sum(),
                    None => factorize(order, text).map(repeats).sum(),
                };
                values.push((Measure::Factors(order), factors as f64));
            }
        }

        // The slowest transforms come first, so that the threads end together.
        let transforms =
            [Form::Bijective, Form::Plain].map(|form| [(Alternating, form), (Lexicographic, form)]);
        let mut transforms = transforms.concat();
        transforms.retain(|&(order, form)| lacks(&[Measure::Runs(order, form)]));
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

        let length = text.len() as f64;
        values.push((Measure::Length, length));
        if lacks(&[Measure::Sigma, Measure::H0]) {
            let mut counts = counts(text)?;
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
        if distinct_grams(text, text.len() / REPETITIVE, self.threads.get()).is_some() {
            return Ok(());
        }
        let for_grammar = || Error::needing_about(memory_of_random_text(text));
        Err(if has_g(measures) { refusal.or_refusal(for_grammar) } else { refusal })
    }
}

fn has_g(measures: &[Measure]) -> bool {
    measures.iter().any(|measure| matches!(measure, Measure::G(_)))
}

/// The three measures that count the rules and the roots of a `grammar`.
fn sizes<T: Ord + Clone>(order: Order, grammar: &Grammar<T>) -> [(Measure, f64); 3] {
    let (rules, factors) = (grammar.rules().len() as f64, grammar.roots().count() as f64);
    [
        (Measure::Rules(order), rules),
        (Measure::Factors(order), factors),
        (Measure::G(order), rules + factors),
    ]
}

/// Those of the `measures` that need the sorted suffixes in one order, as a job for the planner.
#[derive(Clone, Copy)]
struct OfSuffixes<'a, L> {
    order: Order,
    text: &'a [L],
    measures: &'a [Measure],
}

impl<L> OfSuffixes<'_, L> {
    fn wants(&self, measure: Measure) -> bool {
        self.measures.contains(&measure)
    }

    /// Whether the job computes z, v and δ beside r.
    fn has_parses(&self) -> bool {
        self.order == Lexicographic
            && [Measure::Z, Measure::V, Measure::Delta]
                .into_iter()
                .any(|measure| self.wants(measure))
    }
}

impl<L: Letter + Sync> Work for OfSuffixes<'_, L> {
    type Output = Values;

    fn needs(&self) -> Needs {
        let job = if self.has_parses() { Job::LcpArray } else { Job::SuffixArray(self.order) };
        Needs { has_grammar: as_bytes(self.text).is_some(), ..job.needs(self.text.len()) }
    }

    fn memory_for_grammar(&self, refused: usize) -> usize {
        as_bytes(self.text).map_or(usize::MAX, |text| memory_to_ask_for(text, 1, refused))
    }

    /// Also gives the other measures that follow from the grammar, so that the text is read only once.
    fn by_grammar(&self, limits: GrammarLimits) -> Result<Values, Stop> {
        let (order, text) = (self.order, as_bytes(self.text).ok_or(Stop::SortingIsFaster)?);
        let (has_rules, bijective) =
            (self.wants(Measure::G(order)), Measure::Runs(order, Form::Bijective));
        let mut settings = limits.settings(order, Form::Plain, text, text.len())?;
        if has_rules {
            // Threads would leave rules that the text does not use.
            settings.threads = 1;
        }
        let (forest, mut values) = (Forest::of_text(order, text, settings)?, Vec::new());
        if has_rules {
            values.extend(sizes(order, &Grammar::of_forest(forest.try_clone()?)?));
        }
        if self.wants(bijective) {
            values.push((bijective, forest.try_clone()?.transform()?.runs().len() as f64));
        }
        let forest = forest.terminated()?;
        if self.has_parses() {
            values.extend(by_runs::measure(text, forest, limits.memory)?);
        } else {
            values.push((Measure::R(order), forest.transform()?.runs().len() as f64));
        }
        Ok(values)
    }

    fn in_memory(&self) -> Result<Values, Error> {
        by_sorting::measure(self.order, self.text, self.has_parses())
    }
}
