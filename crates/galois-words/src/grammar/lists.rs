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
/// The index that links to no cell. It ends the first block of the pool, which stays unused.
const NO_CELL: u32 = BLOCK - 1;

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
    pub fn merge(&mut self, next: Self) -> bool {
        let is_alike = (self.symbol, self.copies_left) == (next.symbol, next.copies_left)
            && !self.is_marked
            && !next.is_marked;
        if is_alike {
            self.count += next.count;
            self.positions = self.positions.joined(next.positions);
        }
        is_alike
    }
}

/// An entry of a list, with the link to the rest of the list.
#[derive(Clone, Copy)]
struct Cell<P> {
    /// Its count is 0 in the slot of an empty list.
    entry: Entry<P>,
    /// The index in the pool of the cell before this one.
    earlier: u32,
}

impl<P: Positions> Cell<P> {
    #[inline(always)]
    fn unpack(packed: P::Packed) -> Self {
        let ([ids, rows], positions) = P::unpack(packed);
        let (count, is_marked) = ((rows >> 1) as usize, rows & 1 == 1);
        let entry = Entry { is_marked, ..Entry::new(ids as Id, count, positions) };
        Self { entry, earlier: (ids >> 32) as u32 }
    }

    #[inline(always)]
    fn pack(self) -> P::Packed {
        let Entry { symbol, count, is_marked, positions, .. } = self.entry;
        positions.pack([
            u64::from(self.earlier) << 32 | u64::from(symbol),
            (count as u64) << 1 | u64::from(is_marked),
        ])
    }
}

pub(super) struct Lists<P: Positions> {
    /// The last cell of each symbol's list.
    slots: Array<P::Packed>,
    pool: Growing<P::Packed>,
    /// The first cell of each block that belongs to no list.
    unused: Growing<u32>,
    /// The memory that is left for the lists, and for the rest of the derivation.
    pub allowance: Allowance,
}

impl<P: Positions> Lists<P> {
    pub fn new(symbols: usize, mut allowance: Allowance) -> Result<Self, Stop> {
        let (slots, (pool, unused)) = (allowance.array(symbols)?, Default::default());
        let mut lists = Self { slots, pool, unused, allowance };
        lists.new_block()?;
        Ok(lists)
    }

    /// Appends `entry` to the list of `owner`, merged with the last entry if possible.
    #[inline(always)]
    pub fn append(&mut self, owner: Id, entry: Entry<P>) -> Result<(), Stop> {
        let mut last = Cell::unpack(self.slots[owner as usize]);
        if last.entry.count == 0 {
            last = Cell { entry, earlier: NO_CELL };
        } else if !last.entry.merge(entry) {
            let is_block_full = last.earlier % BLOCK == BLOCK - 1;
            let earlier = if is_block_full { self.new_block()? } else { last.earlier + 1 };
            self.pool[earlier as usize] = last.pack();
            last = Cell { entry, earlier };
        }
        self.slots[owner as usize] = last.pack();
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
        let mut cell = Cell::unpack(std::mem::take(&mut self.slots[owner as usize]));
        if cell.entry.count == 0 {
            return Ok(());
        }
        self.allowance.push(entries, cell.entry)?;
        while cell.earlier != NO_CELL {
            if cell.earlier.is_multiple_of(BLOCK) {
                self.allowance.push(&mut self.unused, cell.earlier)?;
            }
            cell = Cell::unpack(self.pool[cell.earlier as usize]);
            self.allowance.push(entries, cell.entry)?;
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
        let last = Cell::unpack(self.slots[owner as usize]);
        prefetch(&self.pool, last.earlier as usize);
        last.entry
    }
}
