//! The types that name a transform and hold its result.

/// Whose rotations a transform sorts. A form and an [`Order`](crate::Order) name one of the four
/// transforms.
///
/// ```
/// use galois_words::{Order, bwt::Form};
///
/// let transform = Form::Bijective.transform(Order::Alternating, b"banana")?;
/// assert_eq!(Form::Bijective.invert(Order::Alternating, &transform.column, transform.row)?, b"banana");
/// # Ok::<(), galois_words::bwt::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// The rotations of the whole text: the ABWT, or the classic BWT.
    Plain,
    /// The rotations of the text's Galois (or Lyndon) factors: the bijective BWT.
    Bijective,
}

/// The last column of a word's sorted rotations, and the word's row among them, for any symbols.
///
/// ```
/// use galois_words::{Order, bwt::Form, bwt::generic};
///
/// let expected = generic::Transform { column: vec![700, 700, 300, 300], row: 2 };
/// assert_eq!(generic::transform(Order::Alternating, Form::Plain, &[700, 300, 700, 300]), Ok(expected));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transform<T> {
    /// The last symbol of each rotation.
    pub column: Vec<T>,
    /// The first row that holds the word itself; 0 for the empty word, and in a bijective transform.
    pub row: usize,
}
