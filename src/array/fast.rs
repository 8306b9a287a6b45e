//! The factor array of bytes, from right to left.
//!
//! ```text
//! cut the text into stretches, for any number of threads                   (seams.rs)
//! in each stretch:
//!     find the factors of up to 16 bytes, 64 positions at a time           (short.rs)
//!     let each other one take in the factors that follow it                (long.rs, matches.rs)
//! do the latter once more, for the few that have run out of their stretch
//! if that has compared too much: hand the text on to the plain algorithm   (ellert.rs)
//! ```

use fearless_simd::{Simd, dispatch};

use super::long::{LongFactors, Unfinished};
use super::seams::{Stretch, stretches};
use super::short::{BLOCK, ShortFactors};
use super::{Array, Error, factors};
use crate::Order;
use crate::memory::push;
use crate::scan::{Scanner, is_scalar};
use crate::threads;

/// The blocks between two turns of the long factors, few enough for the first-level cache.
const TILE: usize = 32;
/// Below this length, one step of the vectors takes longer than the plain algorithm.
const SHORT: usize = 12;

impl Scanner {
    /// The Galois (or Lyndon) array, as [`array::factors`](factors) gives it, in linear time.
    ///
    /// It takes 4 bytes of memory for each byte, and 16 where [`Self::try_factor_array`] gives up.
    ///
    /// ```
    /// use galois_words::{Order, scan::Scanner};
    ///
    /// assert_eq!(*Scanner::new().factor_array(Order::Alternating, b"aabab")?, [1, 2, 1, 2, 1]);
    /// # Ok::<(), galois_words::array::Error>(())
    /// ```
    pub fn factor_array(self, order: Order, bytes: &[u8]) -> Result<Array, Error> {
        self.try_factor_array(order, bytes)?.map_or_else(|| factors(order, bytes), Ok)
    }

    /// The same, for a caller that must know before more memory is taken. `None` where
    /// [`array::factors`](factors) is needed: on a text that would take more than linear time, and
    /// without vector instructions. It is also the quicker one on a few letters.
    ///
    /// ```
    /// use galois_words::{Order, scan::Scanner};
    ///
    /// assert_eq!(Scanner::new().try_factor_array(Order::Alternating, b"aabab"), Ok(None));
    /// ```
    pub fn try_factor_array(self, order: Order, bytes: &[u8]) -> Result<Option<Array>, Error> {
        if bytes.len() < SHORT { Ok(None) } else { Engine::new(self).factors(order, bytes) }
    }
}

/// Tests choose other numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Engine {
    pub scanner: Scanner,
    pub stretch_length: usize,
    /// In bytes compared, for each of the two rounds. Both then take no longer than the plain algorithm.
    pub work_per_byte: usize,
}

impl Engine {
    pub fn new(scanner: Scanner) -> Self {
        // The entries of a stretch fill a huge page.
        Self { scanner, stretch_length: 1 << 19, work_per_byte: 64 }
    }

    pub fn factors(self, order: Order, bytes: &[u8]) -> Result<Option<Array>, Error> {
        if dispatch!(self.scanner.level.0, simd => is_scalar(simd)) {
            return Ok(None);
        }
        let mut array = Array::for_factors(bytes.len())?;
        let is_finished = match order {
            Order::Alternating => self.fill::<true>(bytes, &mut array.0)?,
            Order::Lexicographic => self.fill::<false>(bytes, &mut array.0)?,
        };
        Ok(is_finished.then_some(array))
    }

    /// Whether all entries are final.
    fn fill<const ALTERNATING: bool>(
        self,
        bytes: &[u8],
        lengths: &mut [u32],
    ) -> Result<bool, Error> {
        let whole_stretches = bytes.len() / self.stretch_length;
        let mut left_over = vec![Ok(Vec::new()); whole_stretches + 1];
        let jobs = stretches(bytes, lengths, self.stretch_length).zip(&mut left_over);
        let threads = self.scanner.workers.threads.min(whole_stretches);
        threads::for_each(threads, jobs, |(stretch, result)| {
            *result = self.fill_stretch::<ALTERNATING>(stretch);
        });
        let mut long =
            LongFactors::<ALTERNATING>::new(self.scanner, bytes, lengths, self.work_per_byte);
        for blocks in left_over.into_iter().rev() {
            let mut blocks = blocks?;
            long.finish(&mut blocks);
            if blocks.iter().any(|block| block.bits != 0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Returns what stays unfinished.
    #[inline(never)]
    fn fill_stretch<const ALTERNATING: bool>(
        self,
        stretch: Stretch,
    ) -> Result<Vec<Unfinished>, Error> {
        dispatch!(self.scanner.level.0, simd => self.fill_tiles::<_, ALTERNATING>(simd, stretch))
    }

    #[inline(always)]
    fn fill_tiles<S: Simd, const ALTERNATING: bool>(
        self,
        simd: S,
        Stretch { offset, bytes, lengths }: Stretch,
    ) -> Result<Vec<Unfinished>, Error> {
        // Saying so spares the compiler a copy that would imitate the vectors.
        assert!(!is_scalar(simd));
        let mut end = lengths.len();
        let mut short = ShortFactors::<S, ALTERNATING>::before(simd, &bytes[end..]);
        let mut long =
            LongFactors::<ALTERNATING>::new(self.scanner, bytes, lengths, self.work_per_byte);
        let (mut tile, mut left_over) = ([Unfinished::default(); TILE], Vec::new());
        while end > 0 {
            let blocks = &mut tile[..end.div_ceil(BLOCK).min(TILE)];
            for block in blocks.iter_mut() {
                let start = end.saturating_sub(BLOCK);
                let bits = short.step(simd, &bytes[start..end], &mut long.lengths[start..end]);
                *block = Unfinished { end, bits };
                end = start;
            }
            long.finish(blocks);
            for block in blocks.iter().filter(|block| block.bits != 0) {
                push(&mut left_over, Unfinished { end: offset + block.end, ..*block })?;
            }
        }
        Ok(left_over)
    }
}
