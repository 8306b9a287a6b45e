//! Following chosen rotations through the merges, to learn their final rows. A plain transform needs the
//! row of its input, and an index the rows of its samples and its factors.
//!
//! A *mark* is the current row of such a rotation. The marks form a list, ascending by row. Like the
//! BWT, the list grows from the end of a slice towards its start, and is only ever scanned.
//!
//! Equal factors have equal rotations, which share one mark at the first of their rows, the *top row*.
//! When a block holds further copies of a finished factor, the merge may interleave the equal rotations
//! in any way. But the rows before them all are exactly the smaller rotations of the finished BWT and
//! of the block. So the new top row is the sum of the two top rows.

use super::gaps::Gaps;
use super::rows::Rows;
use super::text::Repetition;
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
    /// The slot at which the list starts.
    first: usize,
    is_wanted: W,
}

impl<'a, W: Wanted> Marks<'a, W> {
    pub fn new(slots: &'a mut [Slot], is_wanted: W) -> Self {
        Self { first: slots.len(), slots, is_wanted }
    }

    /// Moves the finished marks as the `gaps` move their rows, and inserts the marks of the block.
    pub fn merge(&mut self, rows: &Rows, gaps: &Gaps) {
        let Self { slots, first, is_wanted } = self;
        if slots.is_empty() {
            return;
        }
        let (all, new) = count_own(rows, is_wanted);
        let mut read = *first;
        *first = read - new;
        let mut written = *first;
        let mut own_marks = own_marks(rows, is_wanted).take(all);
        let mut next_own = || own_marks.next().unwrap_or((Mark::END, false));
        let at = |slots: &[Slot], index: usize| slots.get(index).map_or(Mark::END, Mark::read);

        let ((mut own, mut is_new), mut finished) = (next_own(), at(slots, read));
        let (mut copy, mut finished_rows) = (Mark::END, 0);
        for (row, gap) in gaps.lengths().enumerate() {
            finished_rows += gap;
            while finished.row < finished_rows {
                let above = if finished.position == copy.position { copy.row } else { row };
                slots[written] = Mark { row: finished.row + above, ..finished }.slot();
                (read, written) = (read + 1, written + 1);
                finished = at(slots, read);
            }
            if own.row == row {
                if is_new {
                    slots[written] = Mark { row: row + finished_rows, ..own }.slot();
                    written += 1;
                } else {
                    copy = own;
                }
                (own, is_new) = next_own();
            }
            if written == slots.len() {
                break;
            }
        }
    }

    /// The marks, with their rows in the BWT of an input that is `exponent` copies of the sorted text.
    pub fn finish(self, exponent: usize) -> impl Iterator<Item = Mark> {
        let marks = self.slots[self.first..].iter().map(Mark::read);
        marks.map(move |mark| Mark { row: mark.row * exponent, ..mark })
    }
}

/// Counts the marks of a block, and how many of them are new. This goes by text position, which spares
/// the random accesses of going by row.
fn count_own(rows: &Rows, is_wanted: &impl Wanted) -> (usize, usize) {
    let (mut all, mut new, block) = (0, 0, &rows.block.range);
    for copies in rows.runs(block.clone()) {
        // A piece holds only some offsets of its factor.
        let [start, end] = [block.start, block.end].map(|edge| edge.saturating_sub(copies.offset));
        let run = rows.whole_run(copies);
        let offsets = (start..end.min(run.length)).map(|offset| rows.text.unturned(run, offset));
        let count = offsets.filter(|&offset| is_wanted(run, offset)).count();
        all += count;
        new += if run.offset == copies.offset { count } else { 0 };
    }
    (all, new)
}

/// The marks of a block, in the order of its rows, and whether each is new. A mark is not new if an earlier block
/// holds the first copy of its factor, and so has already made the mark.
fn own_marks(rows: &Rows, is_wanted: &impl Wanted) -> impl Iterator<Item = (Mark, bool)> {
    let at = |row| (row < rows.len()).then(|| (row, rows.rotation(row)));
    let distinct = std::iter::successors(at(0), move |(row, top)| at(row + top.run.repeats));
    distinct.filter_map(|(row, Repetition { run: copies, offset })| {
        let run = rows.whole_run(copies);
        let offset = rows.text.unturned(run, offset);
        let mark = Mark { row, position: run.offset + offset };
        is_wanted(run, offset).then_some((mark, run.offset == copies.offset))
    })
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_merge_keeps_rows_and_positions_beyond_32_bits() {
    use super::{Block, Form, Order, Sides, Text};
    use crate::testing::sparse_zeros;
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
        marks.first -= 1;
        marks.merge(&rows, &gaps);
        let expected = Vec::from_iter(expected.iter().map(|(row, at)| (3 * (FAR + row), FAR + at)));
        assert_eq!(Vec::from_iter(marks.finish(3).map(|mark| (mark.row, mark.position))), expected);
    }
}
