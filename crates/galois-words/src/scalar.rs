//! Factorization, detection and rotation of any ordered symbols, in an order that is chosen at run
//! time. This file is the one place that picks between [`galois`] and [`lyndon`].

use either::Either::{Left, Right};

use crate::{Order, Rotation, Run, Verdict, cut, galois, lyndon};

/// The Galois (or Lyndon) factorization of `word`, lazily, as maximal runs of equal factors.
///
/// This function takes linear time and constant extra space. **For bytes, use
/// [`Scanner::factorize`](crate::scan::Scanner::factorize),** which gives the same runs many times as fast.
///
/// ```
/// use galois_words::{Order, factorize};
///
/// let lengths = |order| Vec::from_iter(factorize(order, &[1, 2, 1, 1, 2]).map(|run| run.length));
/// assert_eq!(lengths(Order::Alternating), [3, 2]);
/// assert_eq!(lengths(Order::Lexicographic), [2, 3]);
/// ```
#[inline]
pub fn factorize<T: Ord>(order: Order, word: &[T]) -> impl Iterator<Item = Run> {
    match order {
        Order::Alternating => Left(galois::factorize(word)),
        Order::Lexicographic => Right(lyndon::factorize(word)),
    }
}

/// Whether `word` is a Galois (or Lyndon) word, and if it is not, the reason.
///
/// This function takes linear time and constant extra space. **For bytes, use
/// [`Scanner::check`](crate::scan::Scanner::check),** which gives the same answer many times as fast.
///
/// ```
/// use galois_words::{Order, Verdict, check};
///
/// assert_eq!(check(Order::Alternating, &[1, 2, 1]), Verdict::Holds);
/// assert_eq!(check(Order::Lexicographic, &[1, 2, 1]), Verdict::SmallerRotation { offset: 2 });
/// ```
#[inline]
pub fn check<T: Ord>(order: Order, word: &[T]) -> Verdict {
    match order {
        Order::Alternating if galois::is_galois(word) => Verdict::Holds,
        Order::Alternating => cut::verdict(word.len(), || galois::cyclic_cut(word, 0)),
        Order::Lexicographic => cut::verdict(word.len(), || lyndon::cyclic_cut(word, 0)),
    }
}

/// The least rotation of `word` in `order`.
///
/// This function takes linear time and constant extra space. **For bytes, use
/// [`Scanner::least_rotation`](crate::scan::Scanner::least_rotation),** which gives the same answer many times
/// as fast.
///
/// ```
/// use galois_words::{Order, least_rotation};
///
/// assert_eq!(least_rotation(Order::Alternating, &[1, 1, 2]).offset, 1);
/// assert_eq!(least_rotation(Order::Lexicographic, &[1, 1, 2]).offset, 0);
/// ```
#[inline]
pub fn least_rotation<T: Ord>(order: Order, word: &[T]) -> Rotation {
    match order {
        Order::Alternating => galois::least_rotation(word),
        Order::Lexicographic => lyndon::least_rotation(word),
    }
}
