//! The text positions that the derivation in `rows.rs` can carry along, for a run-length index.
//!
//! A list entry stands for many neighbouring rows. The index needs positions only where a run of the BWT
//! begins or ends, and a run consists of whole entries. So an entry carries the positions of just its top
//! and its bottom row. A transform alone carries `()` instead, which costs nothing.

use bytemuck::Pod;

/// The text positions that an entry carries for its rows.
pub(crate) trait Positions: Copy + Default {
    /// The stored form of a list cell: the two numbers of the cell itself, and then the positions.
    type Packed: Pod + Default;

    fn pack(self, cell: [u64; 2]) -> Self::Packed;

    fn unpack(packed: Self::Packed) -> ([u64; 2], Self);

    /// The positions of these rows together with the rows directly `below` them.
    fn joined(self, below: Self) -> Self;

    /// The positions of the same rows, upside down.
    fn reversed(self) -> Self;

    /// The positions that lie `distance` bytes later in the text, or earlier if `distance` is negative.
    fn moved(self, distance: isize) -> Self;
}

impl Positions for () {
    type Packed = [u64; 2];

    fn pack(self, cell: [u64; 2]) -> Self::Packed {
        cell
    }

    fn unpack(packed: Self::Packed) -> ([u64; 2], Self) {
        (packed, ())
    }

    fn joined(self, (): Self) {}

    fn reversed(self) {}

    fn moved(self, _: isize) {}
}

/// The text positions of the top and the bottom row of some neighbouring rows.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ends {
    pub top: usize,
    pub bottom: usize,
}

impl Positions for Ends {
    type Packed = [u64; 4];

    fn pack(self, [first, second]: [u64; 2]) -> Self::Packed {
        [first, second, self.top as u64, self.bottom as u64]
    }

    fn unpack([first, second, top, bottom]: Self::Packed) -> ([u64; 2], Self) {
        ([first, second], Self { top: top as usize, bottom: bottom as usize })
    }

    fn joined(self, below: Self) -> Self {
        Self { top: self.top, bottom: below.bottom }
    }

    fn reversed(self) -> Self {
        Self { top: self.bottom, bottom: self.top }
    }

    fn moved(self, distance: isize) -> Self {
        let [top, bottom] = [self.top, self.bottom].map(|end| end.wrapping_add_signed(distance));
        debug_assert!(top.max(bottom) <= isize::MAX as usize, "a position moved below 0");
        Self { top, bottom }
    }
}
