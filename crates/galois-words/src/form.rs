//! The choice between the plain and the bijective transform.

/// Whether a BWT is plain or bijective. Together with an [`Order`](crate::Order), the form selects the
/// transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// Sorts the rotations of the whole text. This gives the alternating BWT (ABWT), or in the
    /// lexicographic order the classic BWT. No terminator is added.
    Plain,
    /// Sorts the rotations of the text's Galois (or Lyndon) factors, by their infinite repetitions. This
    /// gives the bijective BWT (BBWT), whose inverse needs no row.
    Bijective,
}
