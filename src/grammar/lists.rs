//! The storage for the list of each symbol in `rows.rs`.
//!
//! Most lists have a single entry, and most appends only raise the count of the last entry. So each symbol
//! has a slot for its last entry, and only a longer list borrows a vector for its earlier ones.

use super::allowance::Allowance;
use super::{Error, Id};
use crate::memory::Array;
use crate::prefetch::prefetch;

/// A vector of up to this many entries is kept for the next list, which saves allocating it again.
const REUSED: usize = 8;

/// Neighbouring rows of the BWT that are all preceded by the word of one symbol.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub symbol: Id,
    /// The number of rows.
    pub count: usize,
    /// Whether these rows lie on the way to the row of the input. Such an entry is never merged.
    pub is_marked: bool,
}

impl Entry {
    /// Adds the rows of the `next` entry to this one, if they are alike.
    #[inline(always)]
    pub fn merge(&mut self, next: Self) -> bool {
        let is_alike = self.symbol == next.symbol && !self.is_marked && !next.is_marked;
        if is_alike {
            self.count += next.count;
        }
        is_alike
    }
}

/// The end of a list.
#[derive(Clone, Copy)]
struct Slot {
    /// Its count is 0 in an empty list.
    last: Entry,
    /// The index of the vector with the earlier entries, or 0 for none.
    earlier: usize,
}

impl Slot {
    #[inline(always)]
    fn unpack([ids, rows]: [u64; 2]) -> Self {
        let last =
            Entry { symbol: ids as Id, count: (rows >> 1) as usize, is_marked: rows & 1 == 1 };
        Self { last, earlier: (ids >> 32) as usize }
    }

    #[inline(always)]
    fn pack(self) -> [u64; 2] {
        let Entry { symbol, count, is_marked } = self.last;
        [
            (self.earlier as u64) << 32 | u64::from(symbol),
            (count as u64) << 1 | u64::from(is_marked),
        ]
    }
}

pub(super) struct Lists {
    slots: Array<[u64; 2]>,
    vectors: Vec<Vec<Entry>>,
    /// The indexes of the vectors that no list has borrowed.
    unused: Vec<usize>,
}

impl Lists {
    pub fn new(symbols: usize, allowance: &mut Allowance) -> Result<Self, Error> {
        let mut vectors = Vec::new();
        allowance.push(&mut vectors, Vec::new())?;
        Ok(Self { slots: allowance.array(symbols)?, vectors, unused: Vec::new() })
    }

    /// Appends `entry` to the list of `owner`, merged with the last entry if possible.
    #[inline(always)]
    pub fn append(
        &mut self,
        owner: Id,
        entry: Entry,
        allowance: &mut Allowance,
    ) -> Result<(), Error> {
        let packed = &mut self.slots[owner as usize];
        let mut slot = Slot::unpack(*packed);
        if !slot.last.merge(entry) {
            let before = std::mem::replace(&mut slot.last, entry);
            if before.count > 0 {
                if slot.earlier == 0 {
                    slot.earlier = self.unused.pop().unwrap_or(self.vectors.len());
                }
                if slot.earlier == self.vectors.len() {
                    allowance.push(&mut self.vectors, Vec::new())?;
                }
                allowance.push(&mut self.vectors[slot.earlier], before)?;
            }
        }
        *packed = slot.pack();
        Ok(())
    }

    /// Moves the list of `owner` into `entries`, which must be empty.
    #[inline(always)]
    pub fn take(
        &mut self,
        owner: Id,
        entries: &mut Vec<Entry>,
        allowance: &mut Allowance,
    ) -> Result<(), Error> {
        let Slot { last, earlier } = Slot::unpack(std::mem::take(&mut self.slots[owner as usize]));
        if earlier != 0 {
            let vector = &mut self.vectors[earlier];
            std::mem::swap(entries, vector);
            if vector.capacity() > REUSED {
                allowance.free(std::mem::take(vector));
            }
            allowance.push(&mut self.unused, earlier)?;
        }
        if last.count > 0 { allowance.push(entries, last) } else { Ok(()) }
    }

    pub fn prefetch(&self, owner: Id) {
        prefetch(&self.slots, owner as usize);
    }

    /// The symbol of the last entry in the list of `owner`, or 0 if the list is empty.
    pub fn last_symbol(&self, owner: Id) -> Id {
        Slot::unpack(self.slots[owner as usize]).last.symbol
    }
}
