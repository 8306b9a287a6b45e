//! Following chosen rotations through the merges, to learn their final rows. A plain transform needs the
//! row of its input, and an index the rows of its samples and its factors.
//!
//! A *mark* is the current row of such a rotation. The marks form a list, ascending by row. Like the
//! BWT, the list is merged in place, and is only ever read and written in order.
//!
//! Equal factors have equal rotations, which share one mark at the first of their rows, the *top row*.
//! When a block holds further copies of a finished factor, the merge may interleave the equal rotations
//! in any way. But the rows before them all are exactly the smaller rotations of the finished BWT and
//! of the block. So the new top row is the sum of the two top rows.

use super::gaps::Gaps;
use super::rows::Rows;
use crate::Run;
use crate::rank::table::item;

/// Says whether a rotation gets a mark, given its run of equal factors in the input and its offset in
/// one of these factors.
pub(crate) trait Wanted: Fn(Run, usize) -> bool {}

impl<F: Fn(Run, usize) -> bool> Wanted for F {}

/// The stored form of a mark: its row and its position, in 8 bytes each.
pub(crate) type Slot = [u8; 16];

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub row: usize,
    /// Where in the input the rotation starts, in the first of the equal factors.
    pub position: usize,
}

impl Mark {
    /// A sentinel that follows the last mark.
    const END: Self = Self { row: usize::MAX, position: usize::MAX };

    fn read(slot: &Slot) -> Self {
        let [row, position] = [0, 1].map(|field| u64::from_le_bytes(*item(slot, field)) as usize);
        Self { row, position }
    }

    fn slot(self) -> Slot {
        ((self.position as u128) << 64 | self.row as u128).to_le_bytes()
    }
}

pub(super) struct Marks<'a, W> {
    slots: &'a mut [Slot],
    /// The number of marks, which fill the first slots.
    count: usize,
    is_wanted: W,
}

impl<'a, W: Wanted> Marks<'a, W> {
    pub fn new(slots: &'a mut [Slot], is_wanted: W) -> Self {
        Self { slots, count: 0, is_wanted }
    }

    /// Moves the finished marks as the `gaps` move their rows, and inserts the marks of the block.
    pub fn merge(&mut self, rows: &Rows, gaps: &Gaps) {
        let Self { slots, count, is_wanted } = self;
        // In a plain transform only one piece has a mark. A pass over the positions of a piece shows that it has
        // none, and is quicker than a pass over its rows.
        let may_have_marks = !slots.is_empty()
            && rows.block.long_factor.is_none_or(|factor| {
                let run = rows.whole_run(factor);
                let mut offsets = rows.block.range.clone().map(|position| position - factor.offset);
                offsets.any(|offset| is_wanted(run, rows.text.unturned(run, offset)))
            });
        if !may_have_marks && *count == 0 {
            return;
        }
        // The finished marks move to the last slots, so that the merge overwrites none before it is read.
        let (mut read, mut written) = (slots.len() - *count, 0);
        slots.copy_within(..*count, read);
        let at = |slots: &[Slot], index: usize| slots.get(index).map_or(Mark::END, Mark::read);

        // `copy` is the block's last mark in a further copy of a finished factor.
        let (mut finished, mut copy) = (at(slots, read), Mark::END);
        let (mut finished_rows, mut next_top_row) = (0, 0);
        for (row, gap) in gaps.lengths().enumerate() {
            finished_rows += gap;
            while finished.row < finished_rows {
                let above = if finished.position == copy.position { copy.row } else { row };
                slots[written] = Mark { row: finished.row + above, ..finished }.slot();
                (read, written) = (read + 1, written + 1);
                finished = at(slots, read);
            }
            if row == rows.len() || written == slots.len() {
                break;
            } else if !may_have_marks || row < next_top_row {
                continue;
            }
            let (copies, offset) = rows.rotation(row);
            next_top_row += copies.repeats;
            let run = rows.whole_run(copies);
            let offset = rows.text.unturned(run, offset);
            if is_wanted(run, offset) {
                let position = run.offset + offset;
                if run.offset == copies.offset {
                    slots[written] = Mark { row: row + finished_rows, position }.slot();
                    written += 1;
                } else {
                    copy = Mark { row, position };
                }
            }
        }
        *count = written;
    }

    /// The marks, with their rows in the BWT of an input that is `exponent` copies of the sorted text.
    pub fn finish(self, exponent: usize) -> impl Iterator<Item = Mark> {
        let marks = self.slots[..self.count].iter().map(Mark::read);
        marks.map(move |mark| Mark { row: mark.row * exponent, ..mark })
    }
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_merge_keeps_rows_and_positions_beyond_32_bits() {
    use super::{Block, Form, Order, Sides, Text, sparse_zeros};
    const FAR: usize = 1 << 32;
    let (mut input, mut bits) = (sparse_zeros(FAR + 6), sparse_zeros(FAR / 8 + 1));
    input[FAR..].copy_from_slice(b"banana");
    let text = Text::new(Order::Lexicographic, Form::Bijective, &input);
    // Until `finish` is called, all overflow entries are zeros, which puts `FAR` rows before row 0.
    let mut gaps = Gaps::new(6, FAR).unwrap();
    gaps.add(&[2]);

    // The block is first the factors b, an, an, a, and then the last piece of one long factor.
    // The expected rows and positions are relative to `FAR`. The mark at position 9 is an old one.
    let run = |offset, length| Run { offset, length, repeats: 1 };
    let (factors, piece) = ([run(FAR, 1), run(FAR + 5, 1)], [run(0, FAR + 6); 2]);
    for (long_factor, outer_runs, expected) in [
        (None, factors, &[(0, 5), (1, 1), (2, 9), (4, 0), (5, 2)][..]),
        (Some(piece[0]), piece, &[(0, 5), (1, 3), (2, 9), (3, 1), (4, 0), (5, 4), (6, 2)]),
    ] {
        let block = Block { range: FAR..FAR + 6, long_factor, outer_runs };
        let rows = Rows::sort(text, &block, &mut [0; 6], &mut Sides::new(&mut bits)).unwrap();
        let mut slots = vec![Mark { row: FAR, position: FAR + 9 }.slot(); expected.len()];
        let mut marks = Marks::new(&mut slots, |run: Run, offset| run.offset + offset >= FAR);
        marks.count = 1;
        marks.merge(&rows, &gaps);
        assert_eq!(
            Vec::from_iter(marks.finish(3).map(|mark| (mark.row, mark.position))),
            Vec::from_iter(expected.iter().map(|(row, at)| (3 * (FAR + row), FAR + at)))
        );
    }
}
