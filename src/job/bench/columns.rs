//! The columns of `galois bench`. They answer two questions: do the counts agree with the published
//! ones, and how do the times compare?

use super::Benchmark;
use super::row::Row;
use crate::args::{Kind, SymbolKind};
use crate::corpus::{Entry, Figures};
use crate::job::shared::measures::{self, RUNS};
use crate::report::{Column, Heading, Importance, Quantity, factor_table};

const MEASUREMENT: factor_table::Get<Row> = |row| row.measurement.as_ref();

impl Benchmark<'_> {
    /// The columns for these `entries`.
    pub fn columns(&self, entries: &[Entry], has_status: bool) -> Vec<Column<Row>> {
        let whole = entries.iter().filter(|entry| entry.file.size <= self.alphabet.prefix as u64);
        let figures: Vec<_> = whole.filter_map(|&entry| self.published(entry)).collect();
        let counts_chars = self.alphabet.kind == SymbolKind::Chars;
        let mut columns = factor_table::input_columns(counts_chars, Importance::Low, MEASUREMENT);
        columns.extend(Kind::BOTH.into_iter().flat_map(|kind| self.kind_columns(kind, &figures)));
        let paper_engine = Kind::BOTH.map(|kind| format!("paper_engine/{}/", kind.field()));
        for object in &paper_engine {
            columns.extend(fields(object, "seconds"));
            columns.extend(factor_table::extreme_columns(object, self.fast.runs));
        }
        let has_runs = self.transforms.is_some();
        let apart = |measure| Heading { is_apart: true, ..measures::heading_by_order(measure) };
        let runs = if has_runs { &RUNS[1..] } else { &[] };
        columns.extend(measures::columns(runs, apart, Row::runs));
        columns.extend(fields("published/", "source sigma galois_factors lyndon_factors"));
        columns.extend(fields("published/", "lyndon_bijective_runs").filter(|_| has_runs));
        let status = Column::text("status", |row: &Row| Some(row.status_text()));
        columns.extend(has_status.then_some(status));
        // A script may count the columns of CSV, so their order must not change.
        columns.extend(fields("", "note decompressed error"));
        columns.extend(fields("published/", "galois_seconds lyndon_seconds"));
        columns.extend(fields("published/", "runs_source").filter(|_| has_runs));
        let counts = paper_engine.iter().map(|object| fields(object, "factors distinct longest"));
        columns.extend(counts.flatten());
        columns
    }

    /// The factor count, and the times of the fast engine, the published algorithm and the publication.
    fn kind_columns(&self, kind: Kind, figures: &[Figures]) -> Vec<Column<Row>> {
        let algorithm = match kind {
            Kind::Galois => "state machine",
            Kind::Lyndon => "Duval",
        };
        let measured = move |row: &Row| Some(row.paper_engine?.get(kind)?.timing.seconds);
        let mut times = vec![Column::number(algorithm, Quantity::Seconds, measured)];
        if figures.iter().any(|figures| figures.seconds(kind).is_some()) {
            let published = move |row: &Row| row.published.as_ref()?.seconds(kind);
            let column = Column::number("published", Quantity::QuotedSeconds, published);
            times.push(column.with_importance(Importance::Medium));
        }
        let mut shared = factor_table::kind_columns(kind, self.fast.runs, MEASUREMENT);
        for Column { heading, .. } in &mut shared {
            match heading.title {
                "factors" => heading.abbreviation = Some("#"),
                "time" => (heading.title, heading.importance) = ("fast", Importance::Essential),
                _ => {}
            }
        }
        shared.extend(times.into_iter().map(|column| column.for_people().under(kind.title())));
        shared
    }
}

/// The columns of CSV for the members `names` of a JSON `object`.
fn fields(object: &str, names: &str) -> impl Iterator<Item = Column<Row>> {
    names.split(' ').map(move |name| Column::for_programs(format!("{object}{name}")))
}
