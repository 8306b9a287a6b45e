//! A set of positions in a text, with one bit for each position. The sorts keep the starts of their words
//! in it.

use std::ops::Range;

use crate::bwt::Form;
use crate::bwt::circular::factorize;
use crate::memory::zeroed;
use crate::prefetch::prefetch;
use crate::{Error, Order, Run};

/// The number of positions that share an entry of [`PositionSet::pages`].
const PAGE: usize = 4096;

pub struct PositionSet {
    bits: Vec<u64>,
    /// Whether each page has any member. In a sparse set, this small table answers most queries without a
    /// cache miss.
    pages: Vec<bool>,
}

impl PositionSet {
    /// A set that holds only 0 and `text_length`. These are the bounds of a text that is one word.
    pub fn new(text_length: usize) -> Result<Self, Error> {
        let (bits, pages) = (zeroed(text_length / 64 + 1)?, zeroed(text_length / PAGE + 1)?);
        let mut set = Self { bits, pages };
        set.insert(0);
        set.insert(text_length);
        Ok(set)
    }

    /// The starts of the words whose rotations `form` sorts: the whole `text`, or its factors.
    pub fn of_words(order: Order, form: Form, text: &[impl Ord]) -> Result<Self, Error> {
        let mut starts = Self::new(text.len())?;
        if form == Form::Bijective {
            factorize(order, text).for_each(|run| starts.insert_starts(run));
        }
        Ok(starts)
    }

    #[inline]
    pub fn insert(&mut self, position: usize) {
        self.insert_bits(position / 64, 1 << (position % 64));
    }

    /// Inserts where each factor starts.
    #[inline]
    pub fn insert_starts(&mut self, run: Run) {
        run.factors().for_each(|factor| self.insert(factor.start));
    }

    /// Inserts `64 * index + i` for each bit `i`.
    #[inline]
    pub fn insert_bits(&mut self, index: usize, bits: u64) {
        self.bits[index] |= bits;
        self.pages[index * 64 / PAGE] = true;
    }

    /// The members among the 64 positions from `64 * index` on, as bits.
    pub fn bits_at(&self, index: usize) -> u64 {
        self.bits[index]
    }

    #[inline(always)]
    pub fn contains(&self, position: usize) -> bool {
        self.pages[position / PAGE] && self.bits[position / 64] >> (position % 64) & 1 == 1
    }

    /// Whether `contains` will often miss the cache.
    pub fn is_dense(&self) -> bool {
        self.pages.iter().filter(|&&has_member| has_member).count() > self.pages.len() / 16
    }

    #[inline(always)]
    pub fn prefetch(&self, position: usize) {
        prefetch(&self.bits, position / 64);
    }

    /// The members after `position`, ascending.
    #[inline(always)]
    fn after(&self, position: usize) -> impl Iterator<Item = usize> + Clone {
        let mut index = position / 64;
        let mut bits = self.bits[index] & (u64::MAX << 1) << (position % 64);
        std::iter::from_fn(move || {
            while bits == 0 {
                index += 1;
                bits = *self.bits.get(index)?;
            }
            let member = 64 * index + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(member)
        })
    }

    /// The first member after `position`. The end of the text has none, and is returned as it is.
    #[inline]
    pub fn next_after(&self, position: usize) -> usize {
        self.after(position).next().unwrap_or(position)
    }

    /// One past the position that precedes `position` in its cyclic word, if the members are the starts.
    #[inline(always)]
    pub fn after_predecessor(&self, position: usize) -> usize {
        if self.contains(position) { self.next_after(position) } else { position }
    }

    /// The ranges between consecutive members, from position 0 to the end of the text.
    #[inline(always)]
    pub fn ranges(&self) -> impl Iterator<Item = Range<usize>> + Clone {
        self.after(0).scan(0, |start, end| Some(std::mem::replace(start, end)..end))
    }
}
