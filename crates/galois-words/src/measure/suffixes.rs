//! The measures that need the sorted suffixes in one order, as a job for the planner.

use super::Measure::{self, Delta, Factors, G, R, Rules, Runs, V, Z};
use super::{Values, by_runs, by_sorting};
use crate::Order::{self, Lexicographic};
use crate::bwt::Form;
use crate::bwt::letter::Letter;
use crate::bytes::as_bytes;
use crate::grammar::{Forest, Grammar, Source, Stop, memory_to_ask_for};
use crate::plan::{GrammarLimits, Needs, Work};
use crate::{Error, Job};

/// The job for one `order`. `measures` lists all that the caller wants, in either order.
pub struct OfSuffixes<'a, L> {
    pub order: Order,
    pub text: &'a [L],
    pub measures: &'a [Measure],
}

impl<L> OfSuffixes<'_, L> {
    pub fn wants(&self, measure: Measure) -> bool {
        self.measures.contains(&measure)
    }

    /// Whether the job computes z, v and δ beside r.
    pub fn has_parses(&self) -> bool {
        self.order == Lexicographic && (self.wants(Z) || self.wants(V) || self.wants(Delta))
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
        let (has_rules, bijective) = (self.wants(G(order)), Runs(order, Form::Bijective));
        let source = limits.source(order, Form::Plain, text, text.len())?;
        // Threads would leave rules that the text does not use.
        let source = if has_rules { Source { threads: 1, ..source } } else { source };
        let (forest, mut values) = (Forest::of_text(source)?, Vec::new());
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
            values.push((R(order), forest.transform()?.runs().len() as f64));
        }
        Ok(values)
    }

    fn in_memory(&self) -> Result<Values, Error> {
        by_sorting::measure(self.order, self.text, self.has_parses())
    }
}

/// The three measures that count the rules and the roots of a `grammar`.
pub fn sizes<T: Ord + Clone>(order: Order, grammar: &Grammar<T>) -> [(Measure, f64); 3] {
    let (rules, factors) = (grammar.rules().len() as f64, grammar.roots().count() as f64);
    [(Rules(order), rules), (Factors(order), factors), (G(order), rules + factors)]
}
