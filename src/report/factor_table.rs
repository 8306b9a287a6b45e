//! The columns of Table 1 of Hendrian et al., which `factor` and `bench` share, and the timing columns
//! of `check` and `rotate`.

use super::layout::{Column, Importance, Quantity};
use crate::args::Kind;
use crate::measurement::{Measurement, Timing};

/// Finds the measurement in a row.
pub type Get<B> = fn(&B) -> Option<&Measurement>;

/// The columns for the alphabet size σ and the size of the input. `importance` says how soon a narrow
/// terminal drops them.
pub fn input_columns<B: 'static>(
    counts_chars: bool,
    importance: Importance,
    get: Get<B>,
) -> Vec<Column<B>> {
    let (title, quantity) =
        if counts_chars { ("length", Quantity::Count) } else { ("size", Quantity::Bytes) };
    let sigma = Column::count("σ", move |row| Some(get(row)?.sigma)).field("sigma");
    let size = Column::number(title, quantity, move |row| Some(get(row)?.length as f64));
    let columns = [Column::for_programs("length"), sigma, size.for_people()];
    columns.map(|column| column.with_importance(importance)).into()
}

/// The columns of one factorization, Galois or Lyndon, under one heading.
pub fn kind_columns<B: 'static>(kind: Kind, runs: usize, get: Get<B>) -> Vec<Column<B>> {
    let (object, found) =
        (format!("{}/", kind.field()), move |row: &B| get(row)?.factorizations.get(kind));
    let mut columns = vec![
        Column::count("factors", move |row| Some(found(row)?.counts.factors))
            .field(format!("{object}factors")),
        Column::for_programs(format!("{object}distinct")),
        Column::for_programs(format!("{object}longest")),
        Column::number("time", Quantity::Seconds, move |row| Some(found(row)?.timing.seconds))
            .field(format!("{object}seconds"))
            .with_importance(Importance::Medium),
        Column::number("speed", Quantity::BytesPerSecond, move |row| get(row)?.speed(kind))
            .for_people()
            .with_importance(Importance::Derived),
    ];
    columns.extend(extreme_columns(&object, runs));
    columns.into_iter().map(|column| column.under(kind.title())).collect()
}

/// The column for the median time, followed by the [`extreme_columns`].
pub fn timing_columns<B: 'static>(runs: usize, get: fn(&B) -> Option<Timing>) -> Vec<Column<B>> {
    let median = Column::number("time", Quantity::Seconds, move |row| Some(get(row)?.seconds));
    [median.field("seconds")].into_iter().chain(extreme_columns("", runs)).collect()
}

/// The CSV columns for the least and the greatest time, if there are several `runs`. `object` is the
/// JSON path to put before their names, such as `galois/`.
pub fn extreme_columns<B>(object: &str, runs: usize) -> impl Iterator<Item = Column<B>> {
    let fields: &[&str] = if runs > 1 { &["min_seconds", "max_seconds"] } else { &[] };
    fields.iter().map(move |field| Column::for_programs(format!("{object}{field}")))
}
