//! The memory that each job needs, as far as the length of its input tells.

use crate::Order::{self, Lexicographic};
use crate::factor_array;
use crate::form::Form::{self, Bijective, Plain};

/// The longest input of a sort or an inverse in memory, in symbols: its positions must fit 31 bits.
pub(crate) const MAX_LENGTH: usize = 2_000_000_000;
/// The bytes that the extended BWT keeps for each word, while it sorts the words for external memory.
pub(crate) const MEMORY_PER_WORD: usize = 40;

/// A job on bytes whose needs follow from the length of its input. [`Config::plan`](crate::Config::plan)
/// says whether it fits.
///
/// Each variant gives its peak memory on a worst-case input of `n` symbols. The figure includes
/// the result, but not the input. Only the two transforms can use external memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Job {
    /// [`Config::transform`](crate::Config::transform): 8.5`n` bytes in the alternating order. In the
    /// lexicographic order 5.5`n`, or 7.5`n` if bijective.
    Transform(Order, Form),
    /// [`Config::extended`](crate::Config::extended): 8.5`n` bytes. External memory takes 40 bytes for each word
    /// instead, and one more byte of scratch space for each symbol.
    Extended {
        /// The number of words.
        words: usize,
    },
    /// [`array::factors`](crate::array::factors): 16`n` bytes.
    FactorArray,
    /// [`Scanner::try_factor_array`](crate::scan::Scanner::try_factor_array): 4.25`n` bytes.
    FastFactorArray,
    /// [`array::suffix_array`](crate::array::suffix_array): as the plain transform.
    SuffixArray(Order),
    /// [`array::lcp_array`](crate::array::lcp_array): 8.5`n` bytes.
    LcpArray,
    /// [`array::rotations`](crate::array::rotations): as its transform, but at least 6`n` bytes.
    Rotations(Order, Form),
    /// [`array::extended_rotations`](crate::array::extended_rotations): 8.5`n` bytes.
    ExtendedRotations,
}

/// The length of a job's input, the methods that the job supports, and the memory that each method needs.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    /// The length of the input.
    pub length: usize,
    /// The longest input that the job takes in memory.
    pub max_length: usize,
    /// The bytes that the job allocates if it works in memory.
    pub in_memory: usize,
    /// The least bytes that the job allocates in external memory. `None` if it cannot work there.
    pub in_external_memory: Option<usize>,
    pub has_grammar: bool,
}

impl Needs {
    /// The needs of a job that can use external memory, and has no method through the grammar.
    #[inline]
    pub fn new(length: usize, bytes_per_symbol: f64) -> Self {
        let in_memory = (length as f64 * bytes_per_symbol) as usize;
        // With less, the blocks would be so many that the work would not end in any useful time.
        let in_external_memory = Some(length.div_ceil(32).max(1 << 20));
        Self { length, max_length: MAX_LENGTH, in_memory, in_external_memory, has_grammar: false }
    }
}

impl Job {
    /// The most symbols that the job takes in memory: 2^32 − 1 for a factor array, and otherwise
    /// 2,000,000,000. The grammar and external memory have no such limit.
    pub fn max_length(self) -> usize {
        match self {
            Self::FactorArray | Self::FastFactorArray => factor_array::MAX_LENGTH,
            _ => MAX_LENGTH,
        }
    }

    #[inline]
    pub(crate) fn needs(self, length: usize) -> Needs {
        let bytes_per_symbol = match self {
            Self::Transform(Lexicographic, Plain) | Self::SuffixArray(Lexicographic) => 5.5,
            // The rotations of a power such as `ww` are allocated beside those of `w`.
            Self::Rotations(Lexicographic, Plain) => 6.0,
            Self::Transform(Lexicographic, Bijective) | Self::Rotations(Lexicographic, _) => 7.5,
            Self::Transform(..) | Self::SuffixArray(_) | Self::Rotations(..) => 8.5,
            Self::Extended { .. } | Self::ExtendedRotations | Self::LcpArray => 8.5,
            Self::FactorArray => factor_array::ELLERT_MEMORY,
            Self::FastFactorArray => factor_array::FAST_MEMORY,
        };
        let needs = Needs::new(length, bytes_per_symbol);
        match self {
            Self::Transform(..) => Needs { has_grammar: true, ..needs },
            Self::Extended { words } => {
                // The sorted words are freed before the first block is sorted.
                let for_words = words.saturating_mul(MEMORY_PER_WORD);
                let least = needs.in_external_memory.max(Some(for_words));
                Needs { in_external_memory: least, has_grammar: true, ..needs }
            }
            _ => Needs { max_length: self.max_length(), in_external_memory: None, ..needs },
        }
    }

    /// The scratch space of a transform in external memory: the BWT, and a bit for each position. The
    /// extended BWT also keeps the joined words there.
    pub(crate) fn temporary(self, length: usize) -> usize {
        let copies = if matches!(self, Self::Extended { .. }) { 2 } else { 1 };
        length.saturating_mul(copies).saturating_add(length.div_ceil(8))
    }
}
