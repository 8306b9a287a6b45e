//! Bit-packed arrays, of which the tables of a run-length index consist.

use crate::prefetch::prefetch;
use crate::rank::table::window;

/// A number is read with one load of eight bytes, which may begin up to 7 bits before the number.
pub const MOST_BITS: u32 = u64::BITS - 7;
/// The zero bytes at the end of a table, which keep the load of its last number in bounds.
const PADDING: u64 = 8;

/// The layout of an array whose items have `N` numbers each, with no unused bit between them. Several
/// arrays can share one table, so each method takes the bytes of that table.
#[derive(Clone, Copy)]
pub struct Packed<const N: usize> {
    /// For each field, the bit of the table at which the first item has this field.
    starts: [u64; N],
    masks: [u64; N],
    /// The bits of one item.
    stride: u64,
    /// The number of items.
    pub count: usize,
}

impl<const N: usize> Packed<N> {
    /// An array of `count` items that begins at the bit `start`. Each field gets as many bits as its
    /// `greatest` value needs.
    pub fn new(start: u64, count: usize, greatest: [usize; N]) -> Self {
        let widths = greatest.map(|greatest| usize::BITS - greatest.leading_zeros());
        let bits_before = |field| u64::from(widths[..field].iter().sum::<u32>());
        Self {
            starts: std::array::from_fn(|field| start.saturating_add(bits_before(field))),
            masks: widths.map(|width| (1 << width) - 1),
            stride: bits_before(N),
            count,
        }
    }

    /// The bit after the array. The arithmetic saturates, because the counts may come from a damaged file.
    pub fn end(&self) -> u64 {
        self.starts[0].saturating_add(self.stride.saturating_mul(self.count as u64))
    }

    /// The bytes of a table that ends with this array.
    pub fn table_size(&self) -> usize {
        usize::try_from(self.end().div_ceil(8) + PADDING).unwrap_or(usize::MAX)
    }

    #[inline(always)]
    fn bit(&self, index: usize, field: usize) -> u64 {
        self.starts[field].wrapping_add(self.stride.wrapping_mul(index as u64))
    }

    #[inline(always)]
    pub fn prefetch(&self, table: &[u8], index: usize) {
        prefetch(table, (self.bit(index, 0) / 8) as usize);
    }

    /// One field of the item at `index`. Beyond the array, the result is an arbitrary number of that width.
    #[inline(always)]
    pub fn get(&self, table: &[u8], index: usize, field: usize) -> usize {
        let bit = self.bit(index, field);
        let word = u64::from_le_bytes(*window(table, (bit / 8) as usize));
        (word >> (bit % 8) & self.masks[field]) as usize
    }

    #[inline(always)]
    pub fn set(&self, table: &mut [u8], index: usize, field: usize, number: usize) {
        debug_assert!(index < self.count && number as u64 <= self.masks[field]);
        let bit = self.bit(index, field);
        let (byte, shift) = ((bit / 8) as usize, bit % 8);
        let others = u64::from_le_bytes(*window(table, byte)) & !(self.masks[field] << shift);
        table[byte..byte + 8].copy_from_slice(&(others | (number as u64) << shift).to_le_bytes());
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn fields_of_every_width_keep_their_numbers_apart() {
    for (start, width) in (0..8).flat_map(|start| (0..=MOST_BITS).map(move |width| (start, width)))
    {
        let greatest = [(1 << width) - 1, 5];
        let number = |index: usize, field: usize| greatest[field] / (1 + index % 3);
        let packed = Packed::new(start, 9, greatest);
        assert_eq!(packed.end(), start + 9 * u64::from(width + 3));
        let mut table = vec![0xff; packed.table_size()];
        let places = || [4, 0, 8, 1, 3, 2, 7, 5, 6].into_iter().flat_map(|at| [(at, 1), (at, 0)]);
        places().for_each(|(at, field)| packed.set(&mut table, at, field, number(at, field)));
        assert!(places().all(|(at, field)| packed.get(&table, at, field) == number(at, field)));
    }
}
