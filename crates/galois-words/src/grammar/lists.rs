//! The storage for the list of each symbol in `rows.rs`.
//!
//! Most lists have a single entry, and most appends only raise the count of the last entry. So each symbol
//! has a slot for its last entry. The earlier entries of all lists share one pool, in which each entry links
//! to the entry before it. A list takes the cells of the pool in blocks, so that most links stay in the cache.

use super::allowance::{Allowance, Growing};
use super::positions::Positions;
use super::{Id, Stop};
use crate::memory::Array;
use crate::prefetch::prefetch;

/// The number of cells in a block.
const BLOCK: u32 = 8;
/// The index of the empty cell that comes before the first entry of each list. That cell ends the first block of the
/// pool, which no list takes.
const EMPTY_CELL: u32 = BLOCK - 1;

/// Neighbouring rows of the BWT that are all preceded by the word of one symbol.
#[derive(Clone, Copy)]
pub(super) struct Entry<P> {
    pub symbol: Id,
    /// The number of rows.
    pub count: usize,
    /// Whether these rows lie on the way to the row of the input. Such an entry is never merged.
    pub is_marked: bool,
    pub positions: P,
    /// The copies that remain of a tail run that has passed through some levels (`levels.rs`). This is 0 for any
    /// other entry, and so in every list.
    pub copies_left: usize,
}

impl<P: Positions> Entry<P> {
    #[inline(always)]
    pub fn new(symbol: Id, count: usize, positions: P) -> Self {
        Self { symbol, count, is_marked: false, positions, copies_left: 0 }
    }

    /// Adds the rows of the `next` entry to this one, if they are alike.
    #[inline(always)]
    fn merge(&mut self, next: Self) -> bool {
        let is_alike = (self.symbol, self.copies_left) == (next.symbol, next.copies_left)
            && !self.is_marked
            && !next.is_marked;
        if is_alike {
            self.count += next.count;
            self.positions = self.positions.joined(next.positions);
        }
        is_alike
    }

    /// Appends this entry to a `list`, merged with the last entry if possible.
    #[inline(always)]
    pub fn add_to(self, list: &mut Growing<Self>, allowance: &mut Allowance) -> Result<(), Stop> {
        let is_merged = list.last_mut().is_some_and(|last| last.merge(self));
        if is_merged { Ok(()) } else { allowance.push(list, self) }
    }

    /// The *cell* that stores this entry, with the index in the pool of the cell that comes `earlier` in its list.
    #[inline(always)]
    fn pack(self, earlier: u32) -> P::Packed {
        let ids = u64::from(earlier) << 32 | u64::from(self.symbol);
        self.positions.pack([ids, (self.count as u64) << 1 | u64::from(self.is_marked)])
    }

    /// The entry in a `cell`, and the index of the cell before it.
    #[inline(always)]
    fn unpack(cell: P::Packed) -> (Self, u32) {
        let ([ids, rows], positions) = P::unpack(cell);
        let (count, is_marked) = ((rows >> 1) as usize, rows & 1 == 1);
        (Self { is_marked, ..Self::new(ids as Id, count, positions) }, (ids >> 32) as u32)
    }
}

pub(super) struct Lists<P: Positions> {
    /// The last cell of each symbol's list. Its count is 0 if the list is empty.
    slots: Array<P::Packed>,
    pool: Growing<P::Packed>,
    /// The first cell of each block that belongs to no list.
    unused: Growing<u32>,
    /// The memory that is left for the lists, and for the rest of the derivation.
    pub allowance: Allowance,
}

impl<P: Positions> Lists<P> {
    pub fn new(symbols: usize, mut allowance: Allowance) -> Result<Self, Stop> {
        let pool = allowance.copy(&[P::Packed::default(); BLOCK as usize])?;
        Ok(Self { slots: allowance.array(symbols)?, pool, unused: Growing::default(), allowance })
    }

    /// Appends `entry` to the list of `owner`, merged with the last entry if possible.
    #[inline(always)]
    pub fn append(&mut self, owner: Id, entry: Entry<P>) -> Result<(), Stop> {
        let (mut last, mut earlier) = Entry::unpack(self.slots[owner as usize]);
        if last.count == 0 {
            (last, earlier) = (entry, EMPTY_CELL);
        } else if !last.merge(entry) {
            let cell = if earlier % BLOCK == BLOCK - 1 { self.new_block()? } else { earlier + 1 };
            self.pool[cell as usize] = last.pack(earlier);
            (last, earlier) = (entry, cell);
        }
        self.slots[owner as usize] = last.pack(earlier);
        Ok(())
    }

    /// The first cell of a block that no list has.
    #[inline(always)]
    fn new_block(&mut self) -> Result<u32, Stop> {
        if let Some(block) = self.unused.pop() {
            return Ok(block);
        }
        let block = u32::try_from(self.pool.len()).map_err(|_| Stop::TooManyRules)?;
        (0..BLOCK).try_for_each(|_| self.allowance.push(&mut self.pool, P::Packed::default()))?;
        Ok(block)
    }

    /// Moves the list of `owner` into `entries`, which must be empty.
    #[inline(always)]
    pub fn take(&mut self, owner: Id, entries: &mut Growing<Entry<P>>) -> Result<(), Stop> {
        let last = std::mem::take(&mut self.slots[owner as usize]);
        let (mut entry, mut earlier) = Entry::unpack(last);
        while entry.count > 0 {
            self.allowance.push(entries, entry)?;
            if earlier.is_multiple_of(BLOCK) {
                self.allowance.push(&mut self.unused, earlier)?;
            }
            (entry, earlier) = Entry::unpack(self.pool[earlier as usize]);
        }
        entries.reverse();
        Ok(())
    }

    #[inline(always)]
    pub fn prefetch(&self, owner: Id) {
        prefetch(&self.slots, owner as usize);
    }

    /// The last entry in the list of `owner`. Its symbol and its count are 0 if the list is empty. The cell before that
    /// entry is prefetched.
    #[inline(always)]
    pub fn last(&self, owner: Id) -> Entry<P> {
        let (last, earlier) = Entry::unpack(self.slots[owner as usize]);
        prefetch(&self.pool, earlier as usize);
        last
    }
}
