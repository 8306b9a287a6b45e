//! The measures, and their names in the program and in Python.

use std::fmt;

use crate::Job;
use crate::Order::{self, Alternating, Lexicographic};
use crate::bwt::Form;

/// A figure that [`measure`](crate::measure()) computes. A measure displays as the name of its field, such as `galois_r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The number of symbols.
    Length,
    /// The number of distinct symbols.
    Sigma,
    /// The entropy of order 0, in bits for each symbol.
    H0,
    /// The phrases of LZ77. A phrase is the longest prefix of the rest that also starts earlier, with overlap
    /// allowed, or else one new letter.
    Z,
    /// The phrases of the lex-parse. A phrase is the common prefix of the rest and the next smaller suffix, or else one letter.
    V,
    /// The substring complexity δ: the greatest `d(k) / k`, where `d(k)` counts the distinct substrings of length `k`.
    Delta,
    /// The Galois (or Lyndon) factors.
    Factors(Order),
    /// The rules of the [grammar](crate::grammar).
    Rules(Order),
    /// The rules and the factors together. That is the size of the grammar of a terminator followed by the text.
    G(Order),
    /// The runs in the BWT of the text and a terminator. The terminator is a run, and differs from all symbols.
    R(Order),
    /// The runs in the plain or the bijective BWT, without a terminator.
    Runs(Order, Form),
}

impl Measure {
    /// The row that `galois measure` prints.
    pub fn row() -> impl Iterator<Item = Self> {
        let ordered = [Self::Factors, Self::G, Self::R, |order| Self::Runs(order, Form::Bijective)];
        let ordered = ordered.into_iter().flat_map(|of| [Alternating, Lexicographic].map(of));
        let unordered = [Self::Length, Self::Sigma, Self::H0, Self::Z, Self::V, Self::Delta];
        unordered.into_iter().chain(ordered)
    }

    /// The [row](Self::row) with `only` the measures of these [names](Self::name), and in only one `order`. The length
    /// and σ are always there.
    pub fn select(only: Option<&[String]>, order: Option<Order>) -> Vec<Self> {
        let is_selected = |&measure: &Self| {
            let is_named = only.is_none_or(|only| only.iter().any(|name| name == measure.name()));
            let is_in_order = order.zip(measure.order()).is_none_or(|(one, other)| one == other);
            is_named && is_in_order || matches!(measure, Self::Length | Self::Sigma)
        };
        Self::row().filter(is_selected).collect()
    }

    /// The name that `galois measure --only` knows the measure by, whatever its order.
    pub fn name(self) -> &'static str {
        match self {
            Self::Length => "length",
            Self::Sigma => "sigma",
            Self::H0 => "h0",
            Self::Z => "z",
            Self::V => "v",
            Self::Delta => "delta",
            Self::Factors(_) => "factors",
            Self::Rules(_) => "rules",
            Self::G(_) => "g",
            Self::R(_) => "r",
            Self::Runs(_, Form::Plain) => "runs",
            Self::Runs(_, Form::Bijective) => "bijective",
        }
    }

    /// The order, for a measure that exists in both.
    pub fn order(self) -> Option<Order> {
        match self {
            Self::Factors(order) | Self::Rules(order) | Self::G(order) => Some(order),
            Self::R(order) | Self::Runs(order, _) => Some(order),
            _ => None,
        }
    }

    /// Whether every value of the measure is an integer.
    pub fn is_count(self) -> bool {
        !matches!(self, Self::H0 | Self::Delta)
    }

    /// The job whose limits hold for this measure on a text that is not repetitive. `None` if the measure needs no sort.
    ///
    /// A grammar of such a text has about the needs of the LCP array, but can take up to 32 bytes for each byte.
    pub fn job(self) -> Option<Job> {
        match self {
            Self::Z | Self::V | Self::Delta | Self::G(_) => Some(Job::LcpArray),
            Self::R(order) => Some(Job::SuffixArray(order)),
            Self::Runs(order, form) => Some(Job::Transform(order, form)),
            _ => None,
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let prefix = |order| if order == Alternating { "galois_" } else { "lyndon_" };
        let runs = if matches!(self, Self::Runs(_, Form::Bijective)) { "_runs" } else { "" };
        write!(formatter, "{}{}{runs}", self.order().map_or("", prefix), self.name())
    }
}
