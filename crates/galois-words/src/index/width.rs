//! Reading and writing the little-endian numbers of 4 to 8 bytes in the tables of an index.

use crate::plan::MAX_LENGTH;
use crate::rank::table::item;

/// The number of bytes in which an index stores a row, a position or a count. The bit-packed positions
/// of the samples do not depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Width(pub(super) u8);

impl Width {
    /// Four bytes, enough for a text of up to [`MAX_LENGTH`] bytes. Any other width makes an ordinary
    /// index a file of format version 3.
    pub const NARROW: Self = Self(4);

    /// The least width for a text of this `length`.
    pub(super) fn for_length(length: usize) -> Self {
        if length <= MAX_LENGTH {
            Self::NARROW
        } else {
            Self((length.ilog2() as u8 / 8 + 1).max(5))
        }
    }

    #[inline(always)]
    pub(super) fn bytes(self) -> usize {
        self.0.into()
    }

    /// The number at `index` of a table. Bytes beyond the table's end read as zeros.
    #[inline(always)]
    pub(super) fn number(self, table: &[u8], index: usize) -> usize {
        // Only for speed: locating reads three numbers in each step.
        if self == Self::NARROW {
            return u32::from_le_bytes(*item(table, index)) as usize;
        }
        let rest = table.get(index * self.bytes()..).unwrap_or_default();
        let eight = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        (u64::from_le_bytes(eight) & u64::MAX >> (64 - 8 * self.0)) as usize
    }

    /// Writes `numbers` from `index` on.
    pub(super) fn write(self, table: &mut [u8], index: usize, numbers: &[usize]) {
        let slots = table.chunks_exact_mut(self.bytes()).skip(index);
        for (slot, &number) in slots.zip(numbers) {
            slot.copy_from_slice(&(number as u64).to_le_bytes()[..self.bytes()]);
        }
    }

    /// A small table that holds these `numbers`.
    pub(super) fn table(self, numbers: &[usize]) -> Vec<u8> {
        let mut table = vec![0; numbers.len() * self.bytes()];
        self.write(&mut table, 0, numbers);
        table
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 8] {
    std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0))
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_length_fits_its_width_and_narrow_ends_at_two_billion() {
    let lengths = [0, 2_000_000_000, 2_000_000_001, (1 << 40) - 1, 1 << 40, usize::MAX];
    for (length, bytes) in lengths.into_iter().zip([4, 4, 5, 5, 6, 8]) {
        let (width, mut table) = (Width::for_length(length), vec![0xff; 3 * bytes]);
        assert_eq!(width.bytes(), bytes);
        width.write(&mut table, 1, &[length, length / 3]);
        assert_eq!([1, 2, 3].map(|index| width.number(&table, index)), [length, length / 3, 0]);
    }
}
