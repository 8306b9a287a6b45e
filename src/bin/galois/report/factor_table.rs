//! The columns of the paper's table, which `factor` and `bench` share.

use super::{Column, Importance, Quantity};
use crate::args::Kind;
use crate::job::measure::{Experiment, Measurement, Timing};

/// Finds the measurement in a row.
type Get<B> = fn(&B) -> Option<&Measurement>;

pub fn input_columns<B: 'static>(counts_chars: bool, get: Get<B>) -> Vec<Column<B>> {
    let (title, quantity) =
        if counts_chars { ("length", Quantity::Count) } else { ("size", Quantity::Bytes) };
    vec![
        Column::count("σ", move |row| Some(get(row)?.sigma)).of(Importance::High),
        Column::number(title, quantity, move |row| Some(get(row)?.length as f64))
            .of(Importance::High),
    ]
}

pub fn kind_columns<B: 'static>(kind: Kind, get: Get<B>) -> [Column<B>; 3] {
    let factorization = move |row: &B| get(row)?.factorizations.get(kind);
    [
        Column::count("factors", move |row| Some(factorization(row)?.counts.factors)),
        Column::number("time", Quantity::Seconds, move |row| {
            Some(factorization(row)?.timing.seconds)
        })
        .of(Importance::Medium),
        Column::number("speed", Quantity::BytesPerSecond, move |row| get(row)?.speed(kind))
            .of(Importance::Derived),
    ]
    .map(|column| column.under(kind.title()))
}

pub fn fields(experiment: Experiment) -> Vec<String> {
    let mut fields = vec!["length".into(), "sigma".into()];
    for kind in experiment.kinds {
        let names =
            ["factors", "distinct", "longest"].iter().chain(Timing::fields(experiment.runs));
        fields.extend(names.map(|name| format!("{}/{name}", kind.title().to_lowercase())));
    }
    fields
}
