//! The choice between the plain and the bijective transform. [`Form`] has further methods where their
//! algorithms are: in `forward.rs`, `inverse/mod.rs` and `sort/visitor.rs`.

use crate::{Order, cost};

/// Whether a transform is plain or bijective. Together with an [`Order`], the form selects the
/// transform.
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

impl Form {
    /// The most bytes that [`Self::transform`] allocates for each byte of the text. See [`cost`].
    pub fn memory_per_byte(self, order: Order) -> f64 {
        match (order, self) {
            (Order::Lexicographic, Self::Plain) => cost::BWT,
            (Order::Lexicographic, Self::Bijective) => cost::BIJECTIVE_BWT,
            (Order::Alternating, _) => cost::ALTERNATING_BWT,
        }
    }
}
