//! An array of pairs of numbers, in which a pair takes as few whole bytes as its two numbers need.
//!
//! On the texts of the benchmark, packing the pairs to the bit made the index 3 to 8% smaller, but counting about
//! 15% slower.

use crate::rank::table::window;

/// A number is read with one load of eight bytes, which may begin up to 7 bits before the number.
pub const MOST_BITS: u32 = u64::BITS - 7;
/// The zero bytes at the end of a table, which keep the load of its last number in bounds.
const PADDING: usize = 8;

/// The offset of a pair in its table. Hot loops keep this instead of the pair's index, which saves a
/// multiplication in each access.
pub type Address = usize;

/// The two numbers of a pair. The first lies in the pair's lowest bits, and the second directly above it.
#[derive(Clone, Copy)]
pub enum Field {
    First,
    Second,
}

/// The layout of an array of pairs. Several arrays can share one table, so the methods take that table.
#[derive(Clone, Copy)]
pub struct Pairs {
    start: Address,
    /// The number of pairs.
    pub count: usize,
    /// The bytes of one pair.
    pub stride: usize,
    /// The place of the second number: the whole bytes before it, and the further bits.
    bytes_before: u8,
    bits_before: u8,
    masks: [u64; 2],
}

impl Pairs {
    /// An array of `count` pairs that begins at `start`. Each field has room for its `greatest` number.
    pub fn new(start: Address, count: usize, greatest: [usize; 2]) -> Self {
        let bits = greatest.map(|greatest| (usize::BITS - greatest.leading_zeros()) as u8);
        let ([first, second], masks) = (bits, bits.map(|bits| (1 << bits) - 1));
        let stride = (first + second).div_ceil(8).into();
        Self { start, count, stride, bytes_before: first / 8, bits_before: first % 8, masks }
    }

    /// The address after the array. The arithmetic saturates, because the counts may come from a damaged file.
    pub fn end(&self) -> Address {
        self.start.saturating_add(self.stride.saturating_mul(self.count))
    }

    /// The bytes of a table that ends with this array.
    pub fn table_size(&self) -> usize {
        self.end().saturating_add(PADDING)
    }

    #[inline(always)]
    pub fn address(&self, index: usize) -> Address {
        self.start + self.stride * index
    }

    /// The index of the pair at `address`.
    pub fn index(&self, address: Address) -> usize {
        address.wrapping_sub(self.start).checked_div(self.stride).unwrap_or(0)
    }

    /// The offset of the eight bytes that hold a field, and the bits of those bytes that come before it.
    #[inline(always)]
    fn place(&self, address: Address, field: Field) -> (usize, u8) {
        match field {
            Field::First => (address, 0),
            Field::Second => (address.wrapping_add(self.bytes_before.into()), self.bits_before),
        }
    }

    /// One field of the pair at `address`. Outside the array, the result is an arbitrary number of that width.
    #[inline(always)]
    pub fn at(&self, table: &[u8], address: Address, field: Field) -> usize {
        let (offset, shift) = self.place(address, field);
        (u64::from_le_bytes(window(table, offset)) >> shift & self.masks[field as usize]) as usize
    }

    /// One field of the pair at `index`.
    #[inline(always)]
    pub fn get(&self, table: &[u8], index: usize, field: Field) -> usize {
        self.at(table, self.address(index), field)
    }

    #[inline(always)]
    pub fn set(&self, table: &mut [u8], index: usize, field: Field, number: usize) {
        let ((offset, shift), mask) =
            (self.place(self.address(index), field), self.masks[field as usize]);
        debug_assert!(index < self.count && number as u64 <= mask);
        let others = u64::from_le_bytes(window(table, offset)) & !(mask << shift);
        let word = others | (number as u64) << shift;
        table[offset..offset + 8].copy_from_slice(&word.to_le_bytes());
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn fields_of_every_width_keep_their_numbers_apart() {
    for (first, second) in itertools::iproduct!(0..=MOST_BITS, 0..=MOST_BITS) {
        let greatest = [first, second].map(|bits| (1 << bits) - 1);
        let number = |index: usize, field| greatest[field as usize] / (1 + index % 3);
        let pairs = Pairs::new(3, 5, greatest);
        assert_eq!(pairs.end(), 3 + 5 * (first + second).div_ceil(8) as usize);
        let mut table = vec![0xff; pairs.table_size()];
        let places = [4, 0, 1, 3, 2].map(|index| [(index, Field::Second), (index, Field::First)]);
        for &(index, field) in places.as_flattened() {
            pairs.set(&mut table, index, field, number(index, field));
        }
        for &(index, field) in places.as_flattened() {
            assert_eq!(pairs.get(&table, index, field), number(index, field));
        }
    }
}
