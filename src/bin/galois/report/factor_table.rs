//! The columns of the paper's table, which `factor` and `bench` share, and those of any timing.

use super::{Column, Importance, Quantity};
use crate::args::Kind;
use crate::job::measure::{Measurement, Timing};

/// Finds the measurement in a row.
type Get<B> = fn(&B) -> Option<&Measurement>;

pub fn input_columns<B: 'static>(counts_chars: bool, get: Get<B>) -> Vec<Column<B>> {
    let (title, quantity) =
        if counts_chars { ("length", Quantity::Count) } else { ("size", Quantity::Bytes) };
    vec![
        Column::for_programs("length"),
        Column::count("σ", move |row| Some(get(row)?.sigma)).field("sigma").of(Importance::High),
        Column::number(title, quantity, move |row| Some(get(row)?.length as f64))
            .for_people()
            .of(Importance::High),
    ]
}

pub fn kind_columns<B: 'static>(kind: Kind, runs: usize, get: Get<B>) -> Vec<Column<B>> {
    let factorization = move |row: &B| get(row)?.factorizations.get(kind);
    let object = format!("{}/", kind.title().to_lowercase());
    let mut columns = vec![
        Column::count("factors", move |row| Some(factorization(row)?.counts.factors))
            .field(format!("{object}factors")),
        Column::for_programs(format!("{object}distinct")),
        Column::for_programs(format!("{object}longest")),
    ];
    let timing = timing_columns(&object, runs, move |row| Some(factorization(row)?.timing));
    columns.extend(timing.map(|column| column.of(Importance::Medium)));
    let speed = Column::number("speed", Quantity::BytesPerSecond, move |row| get(row)?.speed(kind));
    columns.push(speed.for_people().of(Importance::Derived));
    columns.into_iter().map(|column| column.under(kind.title())).collect()
}

/// The median, and after several runs the extremes. Their fields begin with `object`.
pub fn timing_columns<B>(
    object: &str,
    runs: usize,
    get: impl Fn(&B) -> Option<Timing> + 'static,
) -> impl Iterator<Item = Column<B>> {
    let median = Column::number("time", Quantity::Seconds, move |row| Some(get(row)?.seconds));
    [median.field(format!("{object}seconds"))].into_iter().chain(extreme_columns(object, runs))
}

pub fn extreme_columns<B>(object: &str, runs: usize) -> impl Iterator<Item = Column<B>> {
    let fields: &[&str] = if runs > 1 { &["min_seconds", "max_seconds"] } else { &[] };
    fields.iter().map(move |field| Column::for_programs(format!("{object}{field}")))
}
