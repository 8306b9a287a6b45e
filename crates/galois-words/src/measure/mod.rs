//! The measures of repetitiveness. `kind.rs` defines them, and this file gives each to the job that computes it.
//!
//! Four measures need the sorted suffixes: r, z, v and δ. `suffixes.rs` offers two methods for them to the planner:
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
mod suffixes;

pub use kind::Measure;

use Measure::{Factors, G, H0, Length, R, Rules, Runs, Sigma};
use suffixes::{OfSuffixes, sizes};

use crate::Order::{Alternating, Lexicographic};
use crate::bwt::letter::{Letter, counts};
use crate::bwt::{self, Form, OfText, Ranks};
use crate::bytes::as_bytes;
use crate::grammar::{Grammar, distinct_grams, memory_of_random_text};
use crate::{Config, Error, Job, Method};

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
            Some(bytes) => self.values(measures, bytes)?,
            None if for_symbols > self.memory => return Err(Error::needing_about(for_symbols)),
            None => match Ranks::of(text)? {
                Ranks::Bytes(bytes, _) => self.values(measures, &bytes)?,
                Ranks::Wide(ranks) => self.values(measures, &ranks)?,
            },
        };
        let value = |measure| find(&values, measure).expect("a job has each measure");
        Ok(measures.iter().map(value).collect())
    }

    /// The values of the `measures`, and of any others that come with them.
    fn values<L: Letter + Sync>(&self, measures: &[Measure], text: &[L]) -> Result<Values, Error> {
        self.ensure_measurable(measures, text)?;
        let sorts = [Lexicographic, Alternating].map(|order| OfSuffixes { order, text, measures });
        let sorts = sorts.into_iter().filter(|sort| sort.has_parses() || sort.wants(R(sort.order)));
        let mut values = self.run_all(sorts.collect(), |values| values)?.concat();
        // The grammar of a repetitive text has given further measures.
        let lacks = |values: &Values, any: &[Measure]| {
            any.iter().any(|measure| measures.contains(measure) && find(values, measure).is_none())
        };

        for order in [Alternating, Lexicographic] {
            if lacks(&values, &[Rules(order), G(order)]) {
                values.extend(sizes(order, &Grammar::within(order, text, self.memory)?));
            } else if lacks(&values, &[Factors(order)]) {
                let factors: usize = bwt::factorize(order, text).map(|run| run.repeats).sum();
                values.push((Factors(order), factors as f64));
            }
        }

        // The slowest transforms come first, so that the threads end together.
        let mut transforms = Vec::new();
        for form in [Form::Bijective, Form::Plain] {
            let both = [(Alternating, form), (Lexicographic, form)].into_iter();
            transforms.extend(both.filter(|&(order, form)| lacks(&values, &[Runs(order, form)])));
        }
        let of_ranks =
            |&(order, form): &_| Ok(bwt::count_runs(&bwt::transform(order, form, text)?.column));
        let runs = match as_bytes(text) {
            Some(text) => {
                let works = transforms.iter().map(|&(order, form)| OfText { order, form, text });
                self.run_all(works.collect(), |transform| transform.column.count_runs())?
            }
            None => transforms.iter().map(of_ranks).collect::<Result<_, Error>>()?,
        };
        for ((order, form), runs) in transforms.into_iter().zip(runs) {
            values.push((Runs(order, form), runs as f64));
        }

        let length = text.len() as f64;
        values.push((Length, length));
        if lacks(&values, &[Sigma, H0]) {
            let mut counts = counts(text)?;
            counts.retain(|&count| count > 0);
            let add_bits =
                |sum, &count: &usize| sum + count as f64 / length * (length / count as f64).log2();
            values.extend([(Sigma, counts.len() as f64), (H0, counts.iter().fold(0.0, add_bits))]);
        }
        Ok(values)
    }

    /// Refuses a text of bytes that is neither repetitive nor fits a sort in memory. Its grammar would only fill the memory first.
    fn ensure_measurable<L>(&self, measures: &[Measure], text: &[L]) -> Result<(), Error> {
        /// A text counts as repetitive if it has this many bytes for each distinct substring of 32 bytes.
        const REPETITIVE: usize = 4;
        let jobs = measures.iter().filter_map(|measure| measure.job());
        let in_memory = jobs.filter(|job| !matches!(job, Job::Transform(..)));
        if self.method != Method::Grammar
            && let Some(text) = as_bytes(text)
            && let Some(largest) = in_memory.max_by_key(|job| job.needs(text.len()).in_memory)
            && let Err(refusal) = self.plan(largest, text.len())
            && distinct_grams(text, text.len() / REPETITIVE, self.threads.get()).is_none()
        {
            let for_grammar = || Error::needing_about(memory_of_random_text(text));
            return Err(if has_g(measures) { refusal.or_refusal(for_grammar) } else { refusal });
        }
        Ok(())
    }
}

fn find(values: &Values, measure: &Measure) -> Option<f64> {
    values.iter().find(|(other, _)| other == measure).map(|&(_, value)| value)
}

fn has_g(measures: &[Measure]) -> bool {
    measures.iter().any(|measure| matches!(measure, G(_)))
}
