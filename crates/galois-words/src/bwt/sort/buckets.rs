//! The buckets of induced sorting: for each symbol, the range of rows whose rotations begin with it.

use crate::Error;
use crate::bwt::letter::Letter;
use crate::memory::Array;

pub(super) struct Buckets<'a, T> {
    symbols: &'a [T],
    cursors: Array<u32>,
    /// The size of each bucket. `None` if the alphabet is so large that this array would break the memory
    /// bound. The symbols are then counted again for each pass.
    sizes: Option<Array<u32>>,
}

impl<'a, T: Letter> Buckets<'a, T> {
    pub fn new(symbols: &'a [T], alphabet_size: usize) -> Result<Self, Error> {
        let mut sizes = None;
        if alphabet_size <= symbols.len() / 2 {
            count(symbols, sizes.insert(Array::zeroed(alphabet_size)?));
        }
        Ok(Self { symbols, cursors: Array::zeroed(alphabet_size)?, sizes })
    }

    /// Where each bucket starts.
    pub fn heads(&mut self) -> &mut [u32] {
        let tails = self.tails();
        tails.rotate_right(1);
        tails[0] = 0;
        tails
    }

    /// Where each bucket ends.
    pub fn tails(&mut self) -> &mut [u32] {
        match &self.sizes {
            Some(sizes) => self.cursors.copy_from_slice(sizes),
            None => count(self.symbols, &mut self.cursors),
        }
        let mut total = 0;
        for cursor in self.cursors.iter_mut() {
            total += *cursor;
            *cursor = total;
        }
        &mut self.cursors
    }
}

fn count<T: Letter>(symbols: &[T], sizes: &mut [u32]) {
    sizes.fill(0);
    symbols.iter().for_each(|symbol| sizes[symbol.index()] += 1);
}
