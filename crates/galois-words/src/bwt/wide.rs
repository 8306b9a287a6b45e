//! The transforms and their inverses for any ordered symbols, however many of them are distinct.
//!
//! ```text
//! replace each symbol by its rank
//! transform or invert the ranks: as bytes if there are at most 256, and otherwise as u32
//! put the symbols back
//! ```
//!
//! Each function is defined as its namesake for bytes is, and takes up to [`MAX_LENGTH`](super::MAX_LENGTH)
//! symbols. `docs/internals/bwt.md` says how much memory they need.
//!
//! ```
//! use galois_words::Order::Alternating;
//! use galois_words::bwt::{Form, generic};
//!
//! let text = ["to", "be", "or", "not", "to", "be"];
//! let generic::Transform { column, row } = generic::transform(Alternating, Form::Plain, &text)?;
//! assert_eq!(column, ["to", "to", "or", "be", "be", "not"]);
//! assert_eq!(generic::invert(Alternating, Form::Plain, &column, row)?, text);
//! # Ok::<(), galois_words::bwt::Error>(())
//! ```

use super::joined::factors_backwards;
use super::letter::{Letter, Symbol, sigma};
use super::ranking::Ranks;
use super::sort::{LOOKAHEAD, PositionSet, starts};
use super::{ByGrammar, Error, Form, RunLengthTransform, arrays, check_length, inverse};
use crate::memory::{Array, push, reserved, zeroed};
use crate::prefetch::prefetch_far;
use crate::scalar::factorize;
use crate::{Order, array};

/// The last column of a word's sorted rotations, and the word's row among them, for any symbols.
///
/// ```
/// use galois_words::{Order, bwt::Form, bwt::generic};
///
/// let expected = generic::Transform { column: vec![700, 700, 300, 300], row: 2 };
/// assert_eq!(generic::transform(Order::Alternating, Form::Plain, &[700, 300, 700, 300]), Ok(expected));
/// ```
// `bwt::Transform` cannot become an alias of this type: a user's trait may be implemented for both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transform<T> {
    /// The last symbol of each rotation.
    pub column: Vec<T>,
    /// The first row that holds the word itself; 0 for the empty word, and in a bijective transform.
    pub row: usize,
}

/// The plain or bijective BWT of any ordered symbols. [`Form::transform`] is the version for bytes.
///
/// ```
/// use galois_words::{Order, bwt::Form, bwt::generic};
///
/// let transform = generic::transform(Order::Lexicographic, Form::Bijective, &['β', 'α', 'γ'])?;
/// assert_eq!(transform.column, ['γ', 'β', 'α']);
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
pub fn transform<T: Ord + Clone>(
    order: Order,
    form: Form,
    text: &[T],
) -> Result<Transform<T>, Error> {
    check_length(text)?;
    let ranks = Ranks::of(text)?;
    if let Ranks::Bytes(ranks) = &ranks
        && let Ok(runs) = ByGrammar::before_sorting(ranks).transform(order, form, ranks)
    {
        return Ok(Transform { column: spell(&runs, text, ranks)?, row: runs.row() });
    }
    let words = word_starts(order, form, text)?;
    let positions = sorted_starts(order, ranks, &words)?;
    let row = match form {
        Form::Plain => positions.iter().position(|&position| position == 0).unwrap_or(0),
        Form::Bijective => 0,
    };
    Ok(Transform { column: column(text, &words, positions)?, row })
}

/// For each row of a transform, the position in `text` at which the row's rotation starts.
/// [`array::rotations`] is the version for bytes.
///
/// ```
/// use galois_words::{Order, bwt::Form, bwt::generic};
///
/// assert_eq!(*generic::rotations(Order::Alternating, Form::Plain, &[-1, -1, 7])?, [1, 0, 2]);
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
pub fn rotations<T: Ord + Clone>(
    order: Order,
    form: Form,
    text: &[T],
) -> Result<array::Array, Error> {
    let words = word_starts(order, form, text)?;
    sorted_starts(order, Ranks::of(text)?, &words).map(array::Array)
}

/// The suffix array of any ordered symbols, as [`array::suffix_array`] defines it for bytes.
///
/// ```
/// use galois_words::{Order, bwt::generic};
///
/// assert_eq!(*generic::suffix_array(Order::Lexicographic, &[700, -1, 700])?, [1, 2, 0]);
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
pub fn suffix_array<T: Ord + Clone>(order: Order, text: &[T]) -> Result<array::Array, Error> {
    check_length(text)?;
    // Wide ranks are raised by 1, so that 0 is free for the terminator.
    let terminated = match Ranks::of(text)? {
        Ranks::Bytes(ranks) => return arrays::suffix_array(order, &ranks),
        Ranks::Wide(ranks) => {
            Array::of(text.len() + 1, ranks.iter().map(|rank| rank + 1).chain([0]))?
        }
    };
    let mut starts = starts::of_ranks(order, &terminated, std::iter::once(0..terminated.len()))?;
    // The terminator's own suffix is the least in either order.
    starts.copy_within(1.., 0);
    starts.truncate(text.len());
    Ok(array::Array(starts))
}

/// The word whose [`transform`] is `column` and `row`. The bijective form ignores `row`.
///
/// ```
/// use galois_words::{Order, bwt::Form, bwt::generic};
///
/// assert_eq!(generic::invert(Order::Alternating, Form::Plain, &[-1, 7, -1], 2), Ok(vec![7, -1, -1]));
/// ```
pub fn invert<T: Ord + Clone>(
    order: Order,
    form: Form,
    column: &[T],
    row: usize,
) -> Result<Vec<T>, Error> {
    check_length(column)?;
    match Ranks::of(column)? {
        Ranks::Bytes(ranks) => invert_ranks(order, form, column, &ranks, row),
        Ranks::Wide(ranks) => invert_ranks(order, form, column, &ranks, row),
    }
}

fn invert_ranks<T: Clone, L: Letter>(
    order: Order,
    form: Form,
    column: &[T],
    ranks: &[L],
    row: usize,
) -> Result<Vec<T>, Error> {
    let word = inverse::of_letters(order, form, ranks, row)?;
    let mut row_of_rank: Vec<u32> = zeroed(sigma(ranks))?;
    for (rank, row) in ranks.iter().zip(0..) {
        row_of_rank[rank.index()] = row;
    }
    gather(&gather(column, &row_of_rank)?, &word)
}

/// The extended BWT (eBWT) of circular words over any ordered symbols.
/// [`bwt::extended_transform`](super::extended_transform) is the version for bytes.
///
/// ```
/// use galois_words::{Order, bwt::generic};
///
/// let column = generic::extended_transform(Order::Lexicographic, &[[5, 9, -1], [5, 9, -2]])?;
/// assert_eq!(column, [9, 9, -2, -1, 5, 5]);
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
pub fn extended_transform<T: Ord + Clone>(
    order: Order,
    words: &[impl AsRef<[T]>],
) -> Result<Vec<T>, Error> {
    let length = words.iter().map(|word| word.as_ref().len()).fold(0, usize::saturating_add);
    if length > super::MAX_LENGTH {
        return Err(Error::TooLong);
    }
    let (mut text, mut starts) = (reserved(length)?, PositionSet::new(length)?);
    for word in words {
        starts.insert(text.len());
        text.extend_from_slice(word.as_ref());
    }
    let ranks = Ranks::of(&text)?;
    if let Ranks::Bytes(ranks) = &ranks
        && let Ok(runs) =
            ByGrammar::before_sorting(ranks).extended_transform(order, ranks, starts.ranges())
    {
        return spell(&runs, &text, ranks);
    }
    column(&text, &starts, sorted_starts(order, ranks, &starts)?)
}

/// The Galois (or Lyndon) words whose [`extended_transform`] is `column`, from the least to the greatest.
///
/// ```
/// use galois_words::{Order, bwt::generic};
///
/// let words = generic::extended_invert(Order::Lexicographic, &[9, 9, -2, -1, 5, 5])?;
/// assert_eq!(words, [[-2, 5, 9], [-1, 5, 9]]);
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
pub fn extended_invert<T: Ord + Clone>(order: Order, column: &[T]) -> Result<Vec<Vec<T>>, Error> {
    let (joined, mut words) = (invert(order, Form::Bijective, column, 0)?, Vec::new());
    for factor in factors_backwards(&joined, |part| factorize(order, part)) {
        let mut word = reserved(factor.len())?;
        word.extend_from_slice(factor);
        push(&mut words, word)?;
    }
    Ok(words)
}

/// The starts of the words whose rotations `form` sorts: the whole text, or its factors.
fn word_starts<T: Ord>(order: Order, form: Form, text: &[T]) -> Result<PositionSet, Error> {
    check_length(text)?;
    let mut starts = PositionSet::new(text.len())?;
    starts.insert(0);
    if form == Form::Bijective {
        factorize(order, text).for_each(|run| starts.insert_starts(run));
    }
    Ok(starts)
}

/// Where each of the sorted rotations starts, for the words that begin at `words`.
fn sorted_starts(order: Order, ranks: Ranks, words: &PositionSet) -> Result<Array<u32>, Error> {
    match ranks {
        Ranks::Bytes(ranks) if words.next_after(0) == ranks.len() => starts::plain(order, &ranks),
        Ranks::Bytes(ranks) => starts::of_collection(order, &ranks, words.ranges()),
        Ranks::Wide(ranks) => starts::of_ranks(order, &ranks, words.ranges()),
    }
}

/// The last column: the symbol that cyclically precedes each of the `positions` in its word.
fn column<T: Clone>(
    text: &[T],
    words: &PositionSet,
    mut positions: Array<u32>,
) -> Result<Vec<T>, Error> {
    for position in positions.iter_mut() {
        *position = words.after_predecessor(*position as usize) as u32 - 1;
    }
    gather(text, &positions)
}

/// The last column of `text`, given the `runs` in the last column of its `ranks`.
fn spell<T: Clone>(runs: &RunLengthTransform, text: &[T], ranks: &[u8]) -> Result<Vec<T>, Error> {
    let mut position_of_rank = [0; 1 << u8::BITS];
    for (position, &rank) in ranks.iter().enumerate() {
        position_of_rank[rank.index()] = position;
    }
    let mut column = reserved(text.len())?;
    for (rank, length) in runs.runs() {
        column.resize(column.len() + length, text[position_of_rank[rank.index()]].clone());
    }
    Ok(column)
}

fn gather<T: Clone>(symbols: &[T], positions: &[impl Symbol]) -> Result<Vec<T>, Error> {
    let mut gathered = reserved(positions.len())?;
    gathered.extend(positions.iter().enumerate().map(|(index, &position)| {
        prefetch_far(symbols, positions.get(index + LOOKAHEAD).map_or(0, |ahead| ahead.index()));
        symbols[position.index()].clone()
    }));
    Ok(gathered)
}
