//! The fast engine for the factor array of bytes. It works from right to left.
//!
//! Most factors are short, and vectors find those without a branch. A long factor is made of the
//! factors after it, which are known by then, so it can hop over them.
//!
//! ```text
//! split the text into stretches, which threads share                       (seams.rs)
//! in each stretch:
//!     find the factors of up to 16 bytes, 64 positions at a time           (short.rs)
//!     extend each longer factor over the factors that follow it            (long.rs, matches.rs)
//! extend the few factors that have reached the end of their stretch        (long.rs again)
//! if that has compared too many bytes: fall back to Ellert's algorithm     (ellert.rs)
//! ```
//!
//! Hopping alone is not linear on every text, so the fallback is what keeps the engine linear.

use fearless_simd::{Simd, dispatch};

use super::long::{LongFactors, Unfinished};
use super::seams::{Stretch, stretches};
use super::short::{BLOCK, ShortFactors};
use super::{Array, FAST_MEMORY, factors};
use crate::memory::push;
use crate::scan::{Scanner, is_scalar};
use crate::{Error, Order, threads};

/// The number of blocks whose short factors are found before their long ones. It is small enough that
/// their entries stay in the first-level cache.
const TILE: usize = 32;
/// Below this length, one vector step takes longer than Ellert's algorithm.
const SHORT: usize = 12;

/// The blocks of a stretch that stay unfinished, or the lack of memory to list them.
type LeftOver = Result<Vec<Unfinished>, Error>;

impl Scanner {
    /// The Galois (or Lyndon) array: for each position, the length of the first factor of the suffix
    /// there.
    ///
    /// It takes linear time, and 4 to 4.25 bytes of memory for each byte. Where
    /// [`Self::try_factor_array`] gives up, it falls back to [`array::factors`](factors), which gives
    /// the same array and needs 16 bytes of memory for each byte.
    ///
    /// ```
    /// use galois_words::{Order, scan::Scanner};
    ///
    /// assert_eq!(*Scanner::new().factor_array(Order::Alternating, b"aabab")?, [1, 2, 1, 2, 1]);
    /// # Ok::<(), galois_words::Error>(())
    /// ```
    pub fn factor_array(self, order: Order, bytes: &[u8]) -> Result<Array, Error> {
        self.try_factor_array(order, bytes)?.map_or_else(|| factors(order, bytes), Ok)
    }

    /// The Galois (or Lyndon) array by the fast engine alone, for a caller that must know before the
    /// fallback of [`Self::factor_array`] takes more memory.
    ///
    /// Returns `None` where [`array::factors`](factors) should be used instead:
    ///
    /// - on a highly periodic text that would take more than linear time;
    /// - without vector instructions;
    /// - on a word of only a few bytes, for which that function is quicker.
    ///
    /// ```
    /// use galois_words::{Order, scan::Scanner};
    ///
    /// assert_eq!(Scanner::new().try_factor_array(Order::Alternating, b"aabab"), Ok(None));
    /// ```
    pub fn try_factor_array(self, order: Order, bytes: &[u8]) -> Result<Option<Array>, Error> {
        if bytes.len() < SHORT {
            return Ok(None);
        }
        let refusal = || Error::needing((bytes.len() as f64 * FAST_MEMORY) as usize);
        Engine::new(self).factors(order, bytes).map_err(|error| error.or_refusal(refusal))
    }
}

/// The settings of the fast engine. They are fields so that tests can choose other values.
#[derive(Clone, Copy, Debug)]
pub(super) struct Engine {
    pub scanner: Scanner,
    pub stretch_length: usize,
    /// The limit on the work for long factors, in bytes compared per byte of text. It applies once
    /// within the stretches and once across them. Both rounds then take no longer than Ellert's
    /// algorithm.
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
        match order {
            Order::Alternating => self.fill::<true>(bytes),
            Order::Lexicographic => self.fill::<false>(bytes),
        }
    }

    /// The factor array, or `None` if the work limit has left some entries unfinished.
    fn fill<const ALTERNATING: bool>(self, bytes: &[u8]) -> Result<Option<Array>, Error> {
        let mut array = Array::for_factors(bytes.len())?;
        let whole_stretches = bytes.len() / self.stretch_length;
        let mut left_over = vec![Ok(Vec::new()); whole_stretches + 1];
        let jobs = stretches(bytes, &mut array.0, self.stretch_length).zip(&mut left_over);
        let threads = self.scanner.workers.threads.min(whole_stretches);
        threads::for_each(threads, jobs, |(stretch, result)| {
            *result = self.fill_stretch::<ALTERNATING>(stretch);
        });
        let mut long =
            LongFactors::<ALTERNATING>::new(self.scanner, bytes, &mut array.0, self.work_per_byte);
        for blocks in left_over.into_iter().rev() {
            let mut blocks = blocks?;
            long.finish(&mut blocks);
            if blocks.iter().any(|block| block.bits != 0) {
                return Ok(None);
            }
        }
        Ok(Some(array))
    }

    /// Fills in the entries of one stretch, and returns the positions that stay unfinished.
    #[inline(never)]
    fn fill_stretch<const ALTERNATING: bool>(self, stretch: Stretch) -> LeftOver {
        dispatch!(self.scanner.level.0, simd => self.fill_tiles::<_, ALTERNATING>(simd, stretch))
    }

    #[inline(always)]
    fn fill_tiles<S: Simd, const ALTERNATING: bool>(self, simd: S, stretch: Stretch) -> LeftOver {
        // The assertion spares the compiler a copy of this function with emulated vectors.
        assert!(!is_scalar(simd));
        let Stretch { offset, bytes, lengths } = stretch;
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
