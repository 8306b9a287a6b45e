//! The transforms and the inverse of bytes, as jobs for the planner. Each [`Work`] here names the three
//! methods of its job, and `plan/` chooses among them.

use std::ops::Range;

use super::blocks::{Blocks, Inverse};
use super::column::Storage;
use super::inverse::{OfColumn, induction, rules::Rules, speller::Speller};
use super::letter::restore_letters;
use super::restored::Text;
use super::sort::{PositionSet, cyclic, primitive, short};
use super::{CircularWord, Column, Form, LeastRotations, Restored, Transform, count_runs, inverse};
use crate::grammar::{Forest, Stop, memory_to_ask_for};
use crate::memory::Space;
use crate::plan::{External, GrammarLimits, Needs, Work};
use crate::scan::Scanner;
use crate::{Config, Error, Job, Order, Run};

impl Config<'_> {
    /// The plain or the bijective BWT of `text`, as [`bwt::transform`](super::transform) defines it.
    ///
    /// The text may have more than 2,000,000,000 bytes, if this configuration limits the memory, has scratch
    /// space or asks for the grammar.
    pub fn transform(
        &self,
        order: Order,
        form: Form,
        text: &[u8],
    ) -> Result<Transform<Column>, Error> {
        self.run(OfText { order, form, text })
    }

    /// The extended BWT, as [`bwt::extended`](super::extended) defines it, of the `words` at these ranges of
    /// `text`. The ranges must ascend and must not overlap. Bytes between them are left out.
    ///
    /// Pass `text` by value to let a job in external memory free it early.
    ///
    /// ```
    /// use galois_words::{Config, Order};
    ///
    /// let column = Config::default().extended(Order::Alternating, "nana b", [0..4, 5..6])?;
    /// assert_eq!(column.into_vec()?, b"nnbaa");
    /// # Ok::<(), galois_words::Error>(())
    /// ```
    pub fn extended(
        &self,
        order: Order,
        text: impl AsRef<[u8]> + Sync,
        words: impl IntoIterator<Item = Range<usize>, IntoIter: Clone + Sync>,
    ) -> Result<Column, Error> {
        self.run(OfWords::new(order, text, words.into_iter())?)
    }

    /// The text whose BWT is `column` and `row`, as [`bwt::invert`](super::invert) defines it.
    ///
    /// A BWT with few runs is inverted through a grammar, in about 8 MiB and 100 bytes for each run. Any other
    /// BWT of `n` bytes takes 6.1`n` of memory. With a lower limit it takes 2.6`n` (DNA) to 3.6`n`
    /// (random bytes) of [scratch space](Self::scratch) instead, and reads a part of that space at random.
    ///
    /// As for [`Self::transform`], more than 2,000,000,000 bytes need a limit, scratch space or
    /// [`Method::Grammar`](crate::Method::Grammar).
    pub fn invert(
        &self,
        order: Order,
        form: Form,
        column: &[u8],
        row: usize,
    ) -> Result<Restored, Error> {
        self.run(OfColumn::new(order, form, column, row)?)
    }

    /// The number of [runs](super::count_runs) in the [extended BWT](Self::extended), in each of the `orders`. The transforms
    /// run side by side, as far as the threads and the memory allow.
    pub fn count_extended_runs(
        &self,
        orders: &[Order],
        text: &[u8],
        words: impl IntoIterator<Item = Range<usize>, IntoIter: Clone + Sync>,
    ) -> Result<Vec<usize>, Error> {
        let words = words.into_iter();
        let works = orders.iter().map(|&order| OfWords::new(order, text, words.clone()));
        self.run_all(works.collect::<Result<_, _>>()?, |column| column.count_runs())
    }
}

/// The plain or the bijective BWT.
pub(crate) struct OfText<'a> {
    pub order: Order,
    pub form: Form,
    pub text: &'a [u8],
}

impl Work for OfText<'_> {
    type Output = Transform<Column>;

    fn memory_for_grammar(&self, refused: usize) -> usize {
        memory_to_ask_for(self.text, 1, refused)
    }

    #[inline]
    fn needs(&self) -> Needs {
        Job::Transform(self.order, self.form).needs(self.text.len())
    }

    fn by_grammar(&self, limits: GrammarLimits) -> Result<Self::Output, Stop> {
        let Self { order, form, text } = *self;
        let forest = match form {
            Form::Plain => CircularWord::with_grammar(order, text, limits)?.1,
            Form::Bijective => Forest::of_text(limits.source(order, form, text, text.len())?)?,
        };
        let runs = forest.transform()?;
        Ok(Transform { row: runs.row, column: Column(Storage::Runs(runs, limits.threads)) })
    }

    fn in_memory(&self) -> Result<Self::Output, Error> {
        let Self { order, form, text } = *self;
        if form == Form::Plain {
            let short = short::transform(order, text, || std::iter::once(0..text.len()));
            let Transform { column, row } =
                short.map_or_else(|| primitive::transform(order, text), Ok)?;
            return Ok(Transform { column: Column::of_bytes(column), row });
        }
        let factors = || Scanner::new().factorize(order, text).flat_map(Run::factors);
        let column = match short::transform(order, text, factors) {
            Some(short) => short.column,
            None => cyclic::column(order, text.into(), PositionSet::of_words(order, form, text)?)?,
        };
        Ok(Transform { column: Column::of_bytes(column), row: 0 })
    }

    fn temporary(&self) -> usize {
        Job::Transform(self.order, self.form).temporary(self.text.len())
    }

    fn in_external_memory(self, mut external: External) -> Result<Self::Output, Error> {
        let blocks = Blocks::planned(self.order, self.form, self.text, &mut external.plan);
        let (mut space, length) = (external.reserve(self.temporary())?, self.text.len());
        external.report(0.0);
        let row = blocks.transform(&mut space, &|share| external.report(share))?;
        Ok(Transform { column: Column(Storage::Bytes(space.truncated(length))), row })
    }
}

/// The extended BWT of the non-empty words at `places` in `text`.
struct OfWords<X, I> {
    order: Order,
    text: X,
    places: I,
    count: usize,
    /// The length of all words together.
    length: usize,
}

impl<X: AsRef<[u8]>, I: Iterator<Item = Range<usize>> + Clone> OfWords<X, I> {
    fn new(order: Order, text: X, places: I) -> Result<Self, Error> {
        let (mut count, mut length, mut end) = (0, 0, 0);
        for place in places.clone() {
            if place.start < end || text.as_ref().get(place.clone()).is_none() {
                return Err(Error::Invalid("the words must lie in the text, in ascending order"));
            }
            (count, length, end) = (count + 1, length + place.len(), place.end);
        }
        Ok(Self { order, text, places, count, length })
    }

    fn text(&self) -> &[u8] {
        self.text.as_ref()
    }

    fn places(&self) -> impl Iterator<Item = Range<usize>> {
        self.places.clone().filter(|place| !place.is_empty())
    }

    fn words(&self) -> impl Iterator<Item = CircularWord> {
        self.places().map(|place| CircularWord::new(self.order, self.text(), place))
    }
}

impl<X, I> Work for OfWords<X, I>
where
    X: AsRef<[u8]> + Sync,
    I: Iterator<Item = Range<usize>> + Clone + Sync,
{
    type Output = Column;

    fn memory_for_grammar(&self, refused: usize) -> usize {
        memory_to_ask_for(self.text(), self.count, refused)
    }

    fn needs(&self) -> Needs {
        Job::Extended { words: self.count }.needs(self.length)
    }

    fn by_grammar(&self, limits: GrammarLimits) -> Result<Column, Stop> {
        let (text, words) = (self.text(), self.words().map(|word| (word.roots, word.turn)));
        // The eBWT is sorted as a bijective BWT is.
        let source = limits.source(self.order, Form::Bijective, text, text.len())?;
        let forest = Forest::of_rotations(source, words)?;
        Ok(Column(Storage::Runs(forest.transform()?, limits.threads)))
    }

    /// Sorts the rotations of the words as they come. Only external memory needs the words themselves sorted.
    fn in_memory(&self) -> Result<Column, Error> {
        let (order, text) = (self.order, self.text());
        if self.length == text.len()
            && let Some(short) = short::transform(order, text, || self.places())
        {
            return Ok(Column::of_bytes(short.column));
        }
        let (turned, starts) = cyclic::least_rotations(text, self.words(), self.length)?;
        cyclic::column(order, turned.into(), starts).map(Column::of_bytes)
    }

    fn temporary(&self) -> usize {
        Job::Extended { words: self.count }.temporary(self.length)
    }

    /// Joins the words into a text whose bijective BWT is their extended BWT (`joined.rs`).
    fn in_external_memory(self, external: External) -> Result<Column, Error> {
        let (order, mut joined) = (self.order, external.reserve(self.length)?);
        LeastRotations::new(order, self.text(), self.places(), self.count)?
            .join(self.text(), &mut joined);
        drop(self);
        let bijective = OfText { order, form: Form::Bijective, text: &joined };
        Ok(bijective.in_external_memory(external)?.column)
    }
}

/// The bytes that a walk allocates for each terminator.
const PER_STRING: usize = 160;

impl Work for OfColumn<'_> {
    type Output = Restored;

    #[inline]
    fn needs(&self) -> Needs {
        let (needs, for_strings) = (Needs::new(self.column.len(), 6.1), PER_STRING * self.strings);
        let in_memory = needs.in_memory + for_strings;
        let in_external_memory = needs.in_external_memory.map(|least| least + for_strings);
        Needs { has_grammar: true, in_memory, in_external_memory, ..needs }
    }

    fn memory_for_grammar(&self, refused: usize) -> usize {
        (100 * count_runs(self.column) + (1 << 20)).max(refused.saturating_mul(2))
    }

    fn by_grammar(&self, limits: GrammarLimits) -> Result<Restored, Stop> {
        let (length, runs) = (self.column.len(), count_runs(self.column));
        let mut rules = Rules::new(limits.inverse_memory(self.needs(), runs, self.exponent)?);
        induction::induce(*self, runs, &mut rules)?;
        // The window should reach the previous copy of a word. More runs mean more new text between two copies.
        let speller = Speller::new(&mut rules, (length + 1).min((8 << 20) + 16 * runs))?;
        Ok(Restored(Text::Grammar(speller, rules.cycles, length)))
    }

    fn in_memory(&self) -> Result<Restored, Error> {
        let mut text = inverse::of_letters(*self)?;
        restore_letters(&mut text, self.least);
        Ok(Restored(Text::Bytes(Space::Heap(text), self.order)))
    }

    fn temporary(&self) -> usize {
        Inverse::new(*self, 0).scratch_length()
    }

    fn in_external_memory(self, mut external: External) -> Result<Restored, Error> {
        // The inverse moves as much of its scratch space into memory as fits.
        let inverse = Inverse::new(self, external.plan.memory - PER_STRING * self.strings);
        external.plan.temporary = inverse.scratch_length();
        let mut space = external.reserve(external.plan.temporary)?;
        external.report(0.0);
        inverse.restore(&mut space, &|share| external.report(share))?;
        Ok(Restored(Text::Bytes(space.truncated(self.column.len()), self.order)))
    }
}
