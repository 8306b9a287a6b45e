//! The kinds of index.

use std::num::NonZeroU32;

use crate::bwt::Form;

/// The data structure of an [`Index`](super::Index). The default is [`Kind::Sampled`] on the plain BWT, with a rate
/// of 32.
///
/// A sampled and a run-length index give the same answers, in either order and either form.
///
/// ```
/// use galois_words::Order;
/// use galois_words::index::{Index, Kind};
///
/// let index = Index::new(Order::Alternating, Kind::Circular { rate: 32.try_into()? }, b"TACAGAT")?;
/// assert_eq!(index.locate(b"GATTACA")?, [4]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// The ordinary FM-index: a wavelet tree and a sampled suffix array. Their size follows the length of
    /// the text.
    Sampled {
        /// Whether the plain or the bijective BWT is indexed.
        form: Form,
        /// The distance between the text positions that the index stores. Locating an occurrence takes fewer
        /// LF steps than this, so a lower rate gives a faster but larger index.
        rate: NonZeroU32,
    },
    /// A sampled index of the extended BWT, in which the text, or each record, is a circular sequence. An
    /// occurrence may wrap round from the end of a sequence to its beginning, any number of times.
    Circular {
        /// The distance between the stored positions, as in [`Kind::Sampled`].
        rate: NonZeroU32,
    },
    /// An r-index, whose size follows the number of runs in the plain BWT. For a repetitive text it is much
    /// smaller than a sampled index, and locates faster. Its construction cannot use external memory.
    RunLength,
}

impl Default for Kind {
    fn default() -> Self {
        Self::Sampled { form: Form::Plain, rate: const { NonZeroU32::new(32).unwrap() } }
    }
}

impl Kind {
    /// The form of the transform that a build computes. The extended BWT is a bijective one (`circles.rs`).
    pub(super) fn form(self) -> Form {
        match self {
            Self::Sampled { form, .. } => form,
            Self::Circular { .. } => Form::Bijective,
            Self::RunLength => Form::Plain,
        }
    }

    /// A bound on the steps that locate one occurrence.
    pub(super) fn rate(self) -> NonZeroU32 {
        match self {
            Self::Sampled { rate, .. } | Self::Circular { rate } => rate,
            Self::RunLength => NonZeroU32::MIN,
        }
    }

    pub(super) fn is_circular(self) -> bool {
        matches!(self, Self::Circular { .. })
    }
}
