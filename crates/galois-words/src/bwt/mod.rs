//! The Burrows–Wheeler transforms and their inverses, in the alternating and the lexicographic order.
//!
//! | transform | sorts the rotations of | compute | invert |
//! | --- | --- | --- | --- |
//! | the alternating BWT (ABWT), and the classic BWT | one word | [`transform`] with [`Form::Plain`] | [`invert`] |
//! | the bijective BWT (BBWT) | a word's Galois (or Lyndon) factors | [`transform`] with [`Form::Bijective`] | [`invert`] |
//! | the extended BWT (eBWT) | several circular words | [`extended`] | [`invert`], and then [`extended_words`] |
//!
//! The result, here called the *column*, is the last symbol of each sorted rotation. Only [`Config::terminated`] adds a terminator.
//!
//! These functions take up to 2,000,000,000 symbols of any ordered type, and use one thread. Up to 256 distinct
//! symbols are treated as bytes: a repetitive text goes through its [grammar](crate::grammar), and any other is
//! sorted in linear time. **To limit the memory, to use threads or to transform a longer text, call the methods
//! of the same names on a [`Config`].** The functions here work in memory, on one thread.
//!
//! `docs/internals/bwt.md` has the arguments for correctness.

pub(crate) mod blocks;
mod circular;
mod column;
mod inverse;
mod jobs;
mod joined;
pub(crate) mod letter;
mod ranking;
mod restored;
mod sampled_runs;
mod sort;
mod terminated;
#[cfg(test)]
mod tests;
pub(crate) mod wide;

pub(crate) use circular::{CircularWord, factorize};
pub use column::Column;
pub(crate) use jobs::OfText;
pub(crate) use joined::LeastRotations;
pub use joined::extended_words;
pub(crate) use ranking::Ranks;
pub use restored::Restored;
pub(crate) use sampled_runs::{SampledRun, SampledRuns};
pub(crate) use sort::visitor::RotationVisitor;
pub(crate) use sort::{starts, suffixes};

pub use crate::form::Form;

use crate::bytes::as_bytes;
use crate::memory::reserved;
use crate::plan::MAX_LENGTH;
use crate::{Config, Error, Job, Order};
use inverse::OfColumn;
use sort::PositionSet;

/// A BWT: the last column of a word's sorted rotations, and the word's row among them.
///
/// The column is a `Vec` of symbols from [`transform`], and a [`Column`] from [`Config::transform`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transform<C> {
    /// The last symbol of each rotation.
    pub column: C,
    /// The first row that holds the word itself; 0 for the empty word, and in a bijective transform.
    pub row: usize,
}

/// The plain or the bijective BWT of `text`. The plain BWT in the alternating order is the ABWT.
///
/// ```
/// use galois_words::{Order, bwt, bwt::Form};
///
/// let abwt = bwt::transform(Order::Alternating, Form::Plain, b"banana")?;
/// assert_eq!((&abwt.column[..], abwt.row), (&b"bnnaaa"[..], 3));
///
/// let bbwt = bwt::transform(Order::Lexicographic, Form::Bijective, &["to", "be", "or", "not"])?;
/// assert_eq!(bbwt.column, ["not", "or", "be", "to"]);
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn transform<T: Ord + Clone>(
    order: Order,
    form: Form,
    text: &[T],
) -> Result<Transform<Vec<T>>, Error> {
    let transform = Ranks::of(text).and_then(|ranks| match ranks {
        Ranks::Bytes(bytes, letters) => {
            let Transform { column, row } = Config::default().transform(order, form, &bytes)?;
            Ok(Transform { column: letters.spell(column.into_vec()?)?, row })
        }
        Ranks::Wide(ranks) => {
            let words = PositionSet::of_words(order, form, &ranks)?;
            let Transform { column, row } = wide::of_words(order, text, ranks, &words)?;
            Ok(Transform { column, row: if form == Form::Plain { row } else { 0 } })
        }
    });
    transform.map_err(refusal(Job::Transform(order, form), text))
}

/// The word whose [`transform`] is `column` and `row`. A bijective transform has no row, so pass 0.
///
/// Every column is the bijective BWT of exactly one word. A column that is no plain BWT gives
/// [`Error::NotATransform`].
///
/// ```
/// use galois_words::{Order, bwt, bwt::Form};
///
/// assert_eq!(bwt::invert(Order::Alternating, Form::Plain, b"bnnaaa", 3)?, b"banana");
/// assert_eq!(bwt::invert(Order::Alternating, Form::Bijective, b"annbaa", 0)?, b"banana");
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn invert<T: Ord + Clone>(
    order: Order,
    form: Form,
    column: &[T],
    row: usize,
) -> Result<Vec<T>, Error> {
    let word = Ranks::of(column).and_then(|ranks| match ranks {
        Ranks::Bytes(bytes, letters) => {
            letters.spell(Config::default().invert(order, form, &bytes, row)?.into_vec()?)
        }
        Ranks::Wide(ranks) => wide::invert(OfColumn::new(order, form, &ranks, row)?, column),
    });
    // No inverse needs more memory than this transform.
    word.map_err(refusal(Job::Transform(Order::Alternating, form), column))
}

/// The extended BWT (eBWT) of circular `words`: the last symbols of the rotations of all words, sorted by their
/// infinite repetitions.
///
/// This is the transform of Gessel, Restivo and Reutenauer in the alternating order, and of Mantaci, Restivo,
/// Rosone and Sciortino in the lexicographic one. Permuting the words, or rotating any of them, does not
/// change the result. A power counts as that many copies of its root.
///
/// ```
/// use galois_words::{Order, bwt};
///
/// assert_eq!(bwt::extended(Order::Alternating, &["nana", "b"])?, b"nnbaa");
/// assert_eq!(bwt::extended(Order::Lexicographic, &[[5, 9, -1], [5, 9, -2]])?, [9, 9, -2, -1, 5, 5]);
/// # Ok::<(), galois_words::Error>(())
/// ```
pub fn extended<T: Ord + Clone>(order: Order, words: &[impl AsRef<[T]>]) -> Result<Vec<T>, Error> {
    let length = words.iter().map(|word| word.as_ref().len()).fold(0, usize::saturating_add);
    check_length(length)?;
    let (mut text, mut starts) = (reserved(length)?, PositionSet::new(length)?);
    for word in words {
        starts.insert(text.len());
        text.extend_from_slice(word.as_ref());
    }
    let column = Ranks::of(&text).and_then(|ranks| match ranks {
        Ranks::Bytes(bytes, letters) => {
            letters.spell(Config::default().extended(order, bytes, starts.ranges())?.into_vec()?)
        }
        Ranks::Wide(ranks) => Ok(wide::of_words(order, &text, ranks, &starts)?.column),
    });
    column.map_err(refusal(Job::Extended { words: words.len() }, &text))
}

/// The number of runs of equal symbols in a BWT. This is the usual measure *r* of how well it compresses.
///
/// ```
/// assert_eq!(galois_words::bwt::count_runs(b"bnnaaa"), 3);
/// ```
pub fn count_runs<T: PartialEq>(column: &[T]) -> usize {
    match as_bytes(column) {
        Some(bytes @ [_, rest @ ..]) => 1 + count_matching(bytes, rest, |byte, next| byte != next),
        _ => column.chunk_by(PartialEq::eq).count(),
    }
}

/// Counts the indexes at which the bytes of `left` and `right` satisfy `is_counted`. Each chunk is summed in
/// a `u8`, which the compiler turns into vector code.
fn count_matching(left: &[u8], right: &[u8], is_counted: impl Fn(u8, u8) -> bool) -> usize {
    let count_chunk = |(left, right): (&[u8], &[u8])| {
        left.iter().zip(right).map(|(&left, &right)| u8::from(is_counted(left, right))).sum::<u8>()
    };
    left.chunks(224).zip(right.chunks(224)).map(count_chunk).map(usize::from).sum()
}

fn check_length(length: usize) -> Result<(), Error> {
    if length > MAX_LENGTH { Err(Error::TooLong { limit: MAX_LENGTH }) } else { Ok(()) }
}

/// Makes a failed allocation name the memory of the whole `job` on `text`.
pub(crate) fn refusal<T>(job: Job, text: &[T]) -> impl FnOnce(Error) -> Error {
    /// Ranking and sorting other symbols than bytes takes two copies of each symbol, and this much more.
    const PER_WIDE_SYMBOL: usize = 24;
    move |error| {
        error.or_refusal(|| match as_bytes(text) {
            Some(_) => Error::needing(job.needs(text.len()).in_memory),
            None => Error::needing_about(text.len() * (2 * size_of::<T>() + PER_WIDE_SYMBOL)),
        })
    }
}
