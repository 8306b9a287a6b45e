//! Following some rotations through the merges, to learn their rows: that of the input, or all that
//! an index keeps.
//!
//! The marks are a list, ascending by row. Like the column, it grows from the end of a slice towards
//! its start, and is only ever scanned.
//!
//! Equal factors have equal rotations, which share one mark: that of their top row. A merge lets
//! their ties go either way, but the rows above them are just the lesser ones of the finished column
//! and of the block. So where a block has further copies, the two top rows are added.

use super::gaps::Gaps;
use crate::bwt::Error;
use crate::rank::table::item;

/// A mark as it lies in a slice.
pub(crate) type Slot = [u8; 16];

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub row: usize,
    /// Where in the input the rotation starts, in the first of the equal factors.
    pub position: usize,
}

/// A mark among the rows of a block.
#[derive(Clone, Copy)]
pub(super) enum OwnMark {
    New(Mark),
    /// An earlier block has the first copy of its factor.
    Again(Mark),
}

pub(super) struct Marks<'a> {
    slots: &'a mut [Slot],
    first: usize,
}

impl Mark {
    fn read(slot: &Slot) -> Self {
        let [row, position] = [0, 1].map(|field| u64::from_le_bytes(*item(slot, field)) as usize);
        Self { row, position }
    }

    fn slot(self) -> Slot {
        ((self.position as u128) << 64 | self.row as u128).to_le_bytes()
    }
}

impl OwnMark {
    fn row(self) -> usize {
        let (Self::New(mark) | Self::Again(mark)) = self;
        mark.row
    }
}

impl<'a> Marks<'a> {
    pub fn new(slots: &'a mut [Slot]) -> Self {
        Self { first: slots.len(), slots }
    }

    pub fn have_slots(&self) -> bool {
        !self.slots.is_empty()
    }

    /// Moves the marks as the `gaps` move their rows, and adds the block's `own`, which ascend.
    pub fn merge(
        &mut self,
        own: impl Iterator<Item = OwnMark> + Clone,
        gaps: &Gaps,
    ) -> Result<(), Error> {
        let mut read = self.first;
        let new = own.clone().filter(|own| matches!(own, OwnMark::New(_))).count();
        self.first = read.checked_sub(new).ok_or(Error::WrongLength)?;
        let (mut own, mut written) = (own.peekable(), self.first);
        let (mut finished_rows, mut again) = (0, None::<Mark>);
        for (row, gap) in gaps.lengths().enumerate() {
            finished_rows += gap;
            while let Some(mark) = self.slots.get(read).map(Mark::read)
                && mark.row < finished_rows
            {
                let copy = again.filter(|again| again.position == mark.position);
                let row = mark.row + copy.map_or(row, |copy| copy.row);
                self.slots[written] = Mark { row, ..mark }.slot();
                (read, written) = (read + 1, written + 1);
            }
            match own.next_if(|own| own.row() == row) {
                Some(OwnMark::New(mark)) => {
                    self.slots[written] = Mark { row: row + finished_rows, ..mark }.slot();
                    written += 1;
                }
                Some(OwnMark::Again(mark)) => again = Some(mark),
                None => {}
            }
        }
        Ok(())
    }

    pub fn finish(self) -> impl Iterator<Item = Mark> {
        self.slots[self.first..].iter().map(Mark::read)
    }
}
